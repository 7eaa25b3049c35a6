package exact

import (
	"fmt"
	"math/big"
	"slices"
	"unicode/utf8"

	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
	"github.com/ringdown-go/ringdown/internal/formula"
)

// Style says how values are written.
type Style struct {
	Digits   int  // significant digits of a rounded number
	Longest  int  // an exact number longer than this many characters is rounded; 0 rounds none
	SpellOut bool // write what α, ω_d and the like stand for
	Limit    int  // a sum with more terms than this is cut short; 0 cuts none
}

// Sum writes the terms that term gives, or as many of the first as the limit allows and the last.
func (st Style) Sum(count int, term func(i int) *formula.Node) *formula.Node {
	return formula.Sum(st.terms(count, term)...)
}

func (st Style) terms(count int, term func(i int) *formula.Node) []*formula.Node {
	shown := count
	if st.Limit > 0 && count > st.Limit {
		shown = max(st.Limit/2, 1)
	}
	terms := make([]*formula.Node, shown)
	for i := range terms {
		terms[i] = term(i)
	}
	if shown < count {
		terms = append(terms, formula.Elided(fmt.Sprintf("%d more terms", count-shown-1)), term(count-1))
	}
	return terms
}

// Readable is the style of text: a number that would not read at a glance is rounded.
func Readable(digits int) Style { return Style{Digits: digits, Longest: 12} }

// String writes v for a reader.
func (v Value) String() string { return Readable(7).Of(v).Text() }

// Of writes v.
func (st Style) Of(v Value) *formula.Node { return st.Times(v) }

// Times writes the product of v and the other factors, which go above any fraction bar that has
// symbols under it: R·t/(2·L).
func (st Style) Times(v Value, others ...*formula.Node) *formula.Node {
	if v.IsNumber() {
		return formula.Product(append([]*formula.Node{st.number(v)}, others...)...)
	}
	return st.fraction(v, others)
}

// Rate is Times for the argument of a function, where a fraction takes the other factors too:
// 1000t/3.
func (st Style) Rate(v Value, others ...*formula.Node) *formula.Node {
	if !v.IsNumber() {
		return st.fraction(v, others)
	}
	return over(st.number(v), others, nil)
}

// over writes weight·Π top/Π bottom as one fraction.
func over(weight *formula.Node, top, bottom []*formula.Node) *formula.Node {
	if weight.Op == formula.OpNeg {
		return formula.Neg(over(weight.Args[0], top, bottom))
	}
	if weight.Op == formula.OpQuotient {
		weight, bottom = weight.Args[0], append([]*formula.Node{weight.Args[1]}, bottom...)
	}
	return formula.Quotient(formula.Product(append([]*formula.Node{weight}, top...)...), formula.Product(bottom...))
}

// Whole is the style that rounds only what has no exact form.
func (st Style) Whole() Style {
	st.Longest = 0
	return st
}

func (st Style) number(v Value) *formula.Node {
	if node := st.exactNumber(v); node != nil {
		return node
	}
	const bitsPerDigit = 4
	mid, _ := v.Accurate(st.Digits*bitsPerDigit + 8).Mid()
	return formula.Decimal(mid, st.Digits)
}

// exactNumber writes the number v exactly, or returns nil where the style rounds it.
func (st Style) exactNumber(v Value) *formula.Node {
	if v.IsApproximate() || st.Longest > 0 && (v.bits() > 1000+4*st.Longest || v.Terms() > st.Longest) {
		return nil
	}
	var node *formula.Node
	if r, ok := v.Rat(); ok {
		node = formula.Rat(r)
	} else {
		node = st.Whole().fraction(v, nil)
	}
	if st.Longest > 0 && node.Size() > st.Longest && utf8.RuneCountInString(node.Text()) > st.Longest {
		return nil
	}
	return node
}

// layout is a fraction taken apart for writing: weight·Π atoms·Π above/Π below.
type layout struct {
	weight       Value
	atoms        []atomPower
	above, below []*formula.Node
}

// maxFactored bounds the numerators that are searched for factors to show.
const maxFactored = 2000

// fraction writes an exact value that is not a fraction of integers.
func (st Style) fraction(v Value, others []*formula.Node) *formula.Node {
	isTerm := isVariable
	if v.IsNumber() {
		isTerm = func(*mpoly.Var) bool { return true }
	}
	parts := layout{weight: Rat(v.scale)}
	for _, f := range v.den {
		st.place(&parts, mpoly.Power{Base: f.Base, Exponent: -f.Exponent}, isTerm)
	}
	if v.IsApproximate() && v.num.Len() > 1 {
		parts.above = []*formula.Node{st.polynomial(v.num, parts.weight, isTerm)}
		parts.weight = Int(1)
	} else {
		for _, f := range numeratorFactors(v.numerator(), &parts.weight) {
			st.place(&parts, f, isTerm)
		}
	}

	top, bottom := st.monomial(parts.atoms)
	return over(st.number(parts.weight), slices.Concat(top, parts.above, others), append(bottom, parts.below...))
}

// numeratorFactors factors p for show. A minus sign moves from the weight into a difference, so that
// -(v0 - A) reads A - v0.
func numeratorFactors(p mpoly.Poly, weight *Value) []mpoly.Power {
	factors := []mpoly.Power{{Base: p, Exponent: 1}}
	if p.Len() <= maxFactored {
		var content *big.Int
		content, factors = mpoly.Factor(p)
		*weight = weight.Mul(BigInt(content))
	}
	for i, f := range factors {
		if f.Exponent&1 == 1 && !f.Base.Has(sVariable()) && weight.LooksNegative() && hasNegativeTerm(f.Base) {
			factors[i].Base, *weight = f.Base.Neg(), weight.Neg()
		}
	}
	return factors
}

func hasNegativeTerm(p mpoly.Poly) bool {
	for i := range p.Len() {
		if coefficient, _ := p.Term(i); coefficient.Sign() < 0 {
			return true
		}
	}
	return false
}

// place puts one factor where it belongs in a layout.
func (st Style) place(parts *layout, f mpoly.Power, isTerm func(*mpoly.Var) bool) {
	if !slices.ContainsFunc(f.Base.Vars(), isTerm) {
		parts.weight = parts.weight.Mul(FromPoly(f.Base).Pow(f.Exponent))
		return
	}
	if f.Base.Len() == 1 {
		coefficient, exponents := f.Base.Term(0)
		parts.weight = parts.weight.Mul(BigInt(coefficient).Pow(f.Exponent))
		for j, x := range f.Base.Vars() {
			parts.atoms = append(parts.atoms, atomPower{x, int(exponents[j]) * f.Exponent})
		}
		return
	}
	lead := st.lead(f, isTerm)
	if isNegated(f.Base, lead, isTerm) {
		lead = lead.Neg()
	}
	parts.weight = parts.weight.Mul(lead.Pow(f.Exponent))
	node := formula.Power(st.polynomial(f.Base, lead.Inv(), isTerm), formula.Int(int64(max(f.Exponent, -f.Exponent))))
	if f.Exponent > 0 {
		parts.above = append(parts.above, node)
	} else {
		parts.below = append(parts.below, node)
	}
}

// isNegated reports whether a short polynomial in s, divided by lead, has a negative term at its
// highest power and only such terms below it, and so reads better with the other sign.
func isNegated(p mpoly.Poly, lead Value, isTerm func(*mpoly.Var) bool) bool {
	const short = 50
	if !p.Has(sVariable()) || p.Len() > short {
		return false
	}
	highest := false
	for _, group := range p.Collect(isTerm) {
		negative := FromPoly(group.Coefficient).Sign() != lead.Sign()
		if group.Monomial.Degree(sVariable()) == p.Degree(sVariable()) {
			highest = highest || negative
		} else if !negative {
			return false
		}
	}
	return highest
}

// lead returns the number to take out of a sum: its leading coefficient where its integers are too
// long to read, or where it is a denominator in s alone that then has plain decimals; else 1.
func (st Style) lead(f mpoly.Power, isTerm func(*mpoly.Var) bool) Value {
	const maxMonicDegree = 12
	first, _ := f.Base.Term(0)
	tidy := f.Exponent < 0 && f.Base.Has(sVariable()) && f.Base.Degree(sVariable()) <= maxMonicDegree &&
		!holds(f.Base, func(a *atom) bool { return len(a.symbols) > 0 }) &&
		formula.Rat(new(big.Rat).SetFrac(big.NewInt(1), first)).Op == formula.OpNumber
	for i := 0; i < f.Base.Len() && !tidy && st.Longest > 0; i++ {
		coefficient, _ := f.Base.Term(i)
		tidy = coefficient.BitLen() > 3*st.Longest && st.exactNumber(BigInt(coefficient)) == nil
	}
	if !tidy && !holds(f.Base, func(a *atom) bool { return a.approximate }) {
		return Int(1)
	}
	lead := FromPoly(f.Base.Collect(isTerm)[0].Coefficient)
	if !lead.isRational() && st.Longest == 0 && !lead.IsApproximate() {
		return Int(1)
	}
	return lead
}

// polynomial writes weight·p, collected in falling powers of s.
func (st Style) polynomial(p mpoly.Poly, weight Value, isTerm func(*mpoly.Var) bool) *formula.Node {
	coefficients := p.Coefficients(sVariable())
	var powers []int
	for k, coefficient := range slices.Backward(coefficients) {
		if !coefficient.IsZero() && (!holds(coefficient, isDoubtful) || !FromPoly(coefficient).IsZero()) {
			powers = append(powers, k)
		}
	}
	if st.Limit == 0 || len(powers) <= st.Limit {
		st.Digits += (len(coefficients) - 1) / 3 * 2 // the roots move by far more than the coefficients do
	}
	return st.Sum(len(powers), func(i int) *formula.Node {
		k := powers[i]
		return formula.Product(st.sum(coefficients[k], weight, isTerm), formula.Power(formula.Symbol("s"), formula.Int(int64(k))))
	})
}

// sum writes weight·p, for a p that is free of s, starting with a positive term if it has one.
func (st Style) sum(p mpoly.Poly, weight Value, isTerm func(*mpoly.Var) bool) *formula.Node {
	var terms []*formula.Node
	if !slices.ContainsFunc(p.Vars(), func(x *mpoly.Var) bool { return atomOf(x).kind != symbol }) {
		terms = st.symbolTerms(p, weight)
	} else {
		for _, group := range p.Collect(isTerm) {
			var atoms []atomPower
			_, exponents := group.Monomial.Term(0)
			for j, x := range group.Monomial.Vars() {
				atoms = append(atoms, atomPower{x, int(exponents[j])})
			}
			factors, _ := st.monomial(atoms)
			number := st.number(FromPoly(group.Coefficient).Mul(weight))
			terms = append(terms, formula.Product(append([]*formula.Node{number}, factors...)...))
		}
	}
	if i := slices.IndexFunc(terms, func(term *formula.Node) bool { return term.Op != formula.OpNeg && term.Op != formula.OpElided }); i > 0 {
		first := terms[i]
		copy(terms[1:], terms[:i])
		terms[0] = first
	}
	return formula.Sum(terms...)
}

// symbolTerms writes the terms of a polynomial in symbols alone, of which there may be very many.
func (st Style) symbolTerms(p mpoly.Poly, weight Value) []*formula.Node {
	vars := p.Vars()
	order, names := make([]int, len(vars)), make([]*formula.Node, len(vars))
	for j, x := range vars {
		order[j], names[j] = j, formula.Symbol(atomOf(x).name)
	}
	slices.SortFunc(order, func(a, b int) int { return compareAtoms(vars[a], vars[b]) })
	var factors []*formula.Node
	return st.terms(p.Len(), func(i int) *formula.Node {
		coefficient, exponents := p.Term(i)
		factors = factors[:0]
		if !weight.isOne() || coefficient.BitLen() != 1 || coefficient.Sign() < 0 {
			factors = append(factors, st.number(BigInt(coefficient).Mul(weight)))
		}
		for _, j := range order {
			switch exponents[j] {
			case 0:
			case 1:
				factors = append(factors, names[j])
			default:
				factors = append(factors, formula.Power(names[j], formula.Int(int64(exponents[j]))))
			}
		}
		return formula.Product(factors...)
	})
}
