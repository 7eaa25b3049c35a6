// Package mpoly implements immutable sparse multivariate polynomials over the integers.
//
// Arithmetic returns no errors. An operation whose result or work would be unreasonably large panics with a
// [LimitError], which the caller recovers at its own boundary.
package mpoly

import (
	"encoding/binary"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// Var is a variable. Its identity and its order are those of its Name.
type Var struct {
	Name string
	// Square, if not nil, makes the variable a radical: v² = *Square. Constructors and products reduce a
	// radical to its first power; Quo, GCD, Factor and SplitSmall treat it as a free variable.
	Square *Poly
	// Meaning belongs to the caller.
	Meaning any
}

// Poly is a polynomial. Its zero value is 0, and it is safe to copy and to share between goroutines.
type Poly struct {
	vars  []*Var     // sorted by name; each occurs in some term
	coefs []*big.Int // not zero, never modified, shared between polynomials
	exps  []uint16   // a row of len(vars) exponents for each term, in descending lexicographic order
	base  bool       // Factor returned this value, and so cannot split it further
}

// Const returns the constant c.
func Const(c *big.Int) Poly { return constant(new(big.Int).Set(c)) }

// Int returns the constant n.
func Int(n int64) Poly { return constant(big.NewInt(n)) }

// constant is Const without the copy.
func constant(c *big.Int) Poly {
	if c.Sign() == 0 {
		return Poly{}
	}
	return Poly{coefs: []*big.Int{c}}
}

// FromVar returns the polynomial v.
func FromVar(v *Var) Poly { return monomial([]*Var{v}, []uint16{1}) }

// monomial returns Π vars[j]^exps[j]. It keeps its arguments.
func monomial(vars []*Var, exps []uint16) Poly {
	return Poly{vars: vars, coefs: []*big.Int{big.NewInt(1)}, exps: exps}.trim()
}

// Univariate returns Σ ascending[k]·vᵏ.
func Univariate(v *Var, ascending []*big.Int) Poly {
	return univariate(v, cloneInts(ascending)).reduce()
}

// univariate is Univariate without the copy, and with v free. A nil coefficient is zero.
func univariate(v *Var, ascending []*big.Int) Poly {
	p := newPoly([]*Var{v}, len(ascending))
	for k, c := range slices.Backward(ascending) {
		if c != nil && c.Sign() != 0 {
			p.push(c, []uint16{exponent(k)})
		}
	}
	return p.trim()
}

// FromCoefficients returns Σ ascending[k]·vᵏ.
func FromCoefficients(v *Var, ascending []Poly) Poly {
	return fromCoefficients(v, ascending).reduce()
}

// fromCoefficients is FromCoefficients with every variable free.
func fromCoefficients(v *Var, ascending []Poly) Poly {
	terms := make([]Poly, 0, len(ascending))
	for k, c := range slices.Backward(ascending) {
		if !c.IsZero() {
			terms = append(terms, mulFree(c, monomial([]*Var{v}, []uint16{exponent(k)})))
		}
	}
	return Sum(terms...)
}

// IsZero reports whether p is 0.
func (p Poly) IsZero() bool { return len(p.coefs) == 0 }

func (p Poly) isConstant() bool { return len(p.vars) == 0 }

// Constant returns a copy of the value of p, if p has no variable.
func (p Poly) Constant() (*big.Int, bool) {
	switch {
	case p.IsZero():
		return new(big.Int), true
	case p.isConstant():
		return new(big.Int).Set(p.coefs[0]), true
	}
	return nil, false
}

// Len returns the number of terms.
func (p Poly) Len() int { return len(p.coefs) }

// Vars returns the variables that occur in p, sorted by name. The slice is read-only.
func (p Poly) Vars() []*Var { return slices.Clip(p.vars) }

// Has reports whether v occurs in p.
func (p Poly) Has(v *Var) bool { return p.index(v) >= 0 }

// Degree returns the highest power of v in p. It is 0 where v does not occur, even in the zero polynomial.
func (p Poly) Degree(v *Var) int {
	j := p.index(v)
	if j < 0 {
		return 0
	}
	degree := p.exps[j]
	for i := j; j > 0 && i < len(p.exps); i += len(p.vars) {
		degree = max(degree, p.exps[i])
	}
	return int(degree)
}

// Term returns term i in descending lexicographic order, its exponents aligned with Vars. Both results are read-only.
func (p Poly) Term(i int) (coefficient *big.Int, exponents []uint16) { return p.coefs[i], p.row(i) }

// Equal reports whether p and q are the same polynomial.
func (p Poly) Equal(q Poly) bool {
	return len(p.coefs) == len(q.coefs) &&
		slices.EqualFunc(p.vars, q.vars, sameVar) &&
		slices.Equal(p.exps, q.exps) &&
		slices.EqualFunc(p.coefs, q.coefs, func(a, b *big.Int) bool { return a == b || a.Cmp(b) == 0 })
}

// Key returns a binary string that is the same for two polynomials exactly when they are Equal.
func (p Poly) Key() string {
	key := make([]byte, 0, 16+8*len(p.vars)+2*len(p.coefs)+len(p.exps))
	key = binary.AppendUvarint(key, uint64(len(p.vars)))
	for _, v := range p.vars {
		key = append(binary.AppendUvarint(key, uint64(len(v.Name))), v.Name...)
	}
	for i, c := range p.coefs {
		key = binary.AppendVarint(key, int64(c.Sign()*len(c.Bits())))
		for _, word := range c.Bits() {
			key = binary.AppendUvarint(key, uint64(word))
		}
		for _, e := range p.row(i) {
			key = binary.AppendUvarint(key, uint64(e))
		}
	}
	return string(key)
}

// String writes p out plainly, for diagnostics.
func (p Poly) String() string {
	if p.IsZero() {
		return "0"
	}
	terms := make([]string, p.Len())
	for i, c := range p.coefs {
		terms[i] = c.String()
		for j, e := range p.row(i) {
			if e > 0 {
				terms[i] += "*" + p.vars[j].Name
			}
			if e > 1 {
				terms[i] += "^" + strconv.Itoa(int(e))
			}
		}
	}
	return strings.Join(terms, " + ")
}

// cloneInts copies a list of integers, taking nil as zero.
func cloneInts(ints []*big.Int) []*big.Int {
	values := make([]big.Int, len(ints))
	clones := make([]*big.Int, len(ints))
	for i, c := range ints {
		clones[i] = &values[i]
		if c != nil {
			clones[i].Set(c)
		}
	}
	return clones
}
