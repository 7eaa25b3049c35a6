package mpoly

import (
	"math/big"
	"slices"
)

// Coefficients returns the coefficients of v⁰, v¹, … up to the degree of p. The zero polynomial has none.
func (p Poly) Coefficients(v *Var) []Poly {
	j := p.index(v)
	switch {
	case p.IsZero():
		return nil
	case j < 0:
		return []Poly{p}
	}
	powers := make([]int, p.Len())
	for i := range powers {
		powers[i] = int(p.row(i)[j])
	}
	return p.distribute(slices.Delete(slices.Clone(p.vars), j, j+1), powers, slices.Max(powers)+1)
}

// distribute deals term i to part owners[i], keeping only the inner variables. The terms of one part must
// agree in the other variables, and so stay in order.
func (p Poly) distribute(inner []*Var, owners []int, count int) []Poly {
	sizes := make([]int, count)
	for _, k := range owners {
		sizes[k]++
	}
	parts := make([]Poly, count)
	coefs, exps := make([]*big.Int, p.Len()), make([]uint16, p.Len()*len(inner))
	for k, size := range sizes {
		parts[k] = Poly{vars: inner, coefs: coefs[:0:size], exps: exps[: 0 : size*len(inner)]}
		coefs, exps = coefs[size:], exps[size*len(inner):]
	}
	runs := spans(nil, p.vars, inner)
	for i, k := range owners {
		part, row := &parts[k], p.row(i)
		part.coefs = append(part.coefs, p.coefs[i])
		for _, run := range runs {
			part.exps = append(part.exps, row[run.from:run.from+run.n]...)
		}
	}
	for k := range parts {
		parts[k] = parts[k].trim()
	}
	return parts
}

// Ints returns a copy of the ascending coefficients of p, if it has no variable but v. The zero polynomial has none.
func (p Poly) Ints(v *Var) ([]*big.Int, bool) {
	if len(p.vars) > 1 || len(p.vars) == 1 && !sameVar(p.vars[0], v) {
		return nil, false
	}
	return cloneInts(p.dense()), true
}

// Group is one summand Monomial·Coefficient of a collected polynomial.
type Group struct{ Monomial, Coefficient Poly }

// Collect writes p as Σ Monomial·Coefficient, where the Monomials are distinct monic monomials in the outer
// variables, in descending lexicographic order, and the Coefficients are free of those variables and not zero.
func (p Poly) Collect(outer func(*Var) bool) []Group {
	var outers, inners []*Var
	for _, v := range p.vars {
		if outer(v) {
			outers = append(outers, v)
		} else {
			inners = append(inners, v)
		}
	}
	switch {
	case p.IsZero():
		return nil
	case outers == nil:
		return []Group{{Int(1), p}}
	}
	keys, coefficients := p.collect(outers, inners)
	order := make([]int, len(coefficients))
	for k := range order {
		order[k] = k
	}
	slices.SortFunc(order, func(i, j int) int { return compareRows(keys.row(j), keys.row(i)) })
	groups := make([]Group, len(order))
	for i, k := range order {
		groups[i] = Group{monomial(outers, keys.row(k)), coefficients[k]}
	}
	return groups
}

// collect returns the distinct rows of p in the outer variables, unsorted, and the coefficient of each.
func (p Poly) collect(outer, inner []*Var) (keys Poly, coefficients []Poly) {
	projected := Poly{vars: outer, exps: p.columns(outer)}
	seen := newTable(outer, min(p.Len(), 16), 0)
	owners := make([]int, p.Len())
	for i := range owners {
		row := projected.row(i)
		owners[i] = seen.index(row, hashRow(row))
	}
	return seen.terms, p.distribute(inner, owners, seen.terms.Len())
}

// Primitive returns p as content·primitive, where primitive has coprime coefficients of which the leading one
// is positive. Both are zero for the zero polynomial.
func (p Poly) Primitive() (content *big.Int, primitive Poly) {
	content = new(big.Int)
	if p.IsZero() {
		return content, p
	}
	content.Abs(p.coefs[p.Len()-1])
	for _, c := range p.coefs[:p.Len()-1] {
		if isUnit(content) {
			break
		}
		content.GCD(nil, nil, content, c)
	}
	if p.coefs[0].Sign() < 0 {
		content.Neg(content)
	}
	if isUnit(content) {
		return content, p.MulInt(content)
	}
	return content, p.mapCoefs(func(c *big.Int) *big.Int { return new(big.Int).Quo(c, content) })
}

func (p Poly) primitive() Poly {
	_, primitive := p.Primitive()
	return primitive
}

// Derivative returns ∂p/∂v, with every other variable held constant.
func (p Poly) Derivative(v *Var) Poly {
	j := p.index(v)
	if j < 0 {
		return Poly{}
	}
	result := newPoly(p.vars, p.Len())
	for i, c := range p.coefs {
		e := p.row(i)[j]
		if e == 0 {
			continue
		}
		if e > 1 {
			c = new(big.Int).Mul(c, big.NewInt(int64(e)))
		}
		result.push(c, p.row(i))
		result.row(result.Len() - 1)[j]--
	}
	return result.trim()
}

// Conjugate returns p with v replaced by −v.
func (p Poly) Conjugate(v *Var) Poly {
	j := p.index(v)
	if j < 0 {
		return p
	}
	coefs := slices.Clone(p.coefs)
	for i, c := range coefs {
		if p.row(i)[j]%2 == 1 {
			coefs[i] = negated(c)
		}
	}
	return Poly{vars: p.vars, coefs: coefs, exps: p.exps}
}

// lowest returns the lowest exponent in each column of p, which is not zero.
func (p Poly) lowest() []uint16 {
	lowest := slices.Clone(p.row(p.Len() - 1))
	for j := range lowest {
		for i := j; lowest[j] > 0 && i < len(p.exps); i += len(p.vars) {
			lowest[j] = min(lowest[j], p.exps[i])
		}
	}
	return lowest
}

// lower divides p by the monomial with the given exponents, which must divide it.
func (p Poly) lower(shift []uint16) Poly {
	if !slices.ContainsFunc(shift, func(e uint16) bool { return e > 0 }) {
		return p
	}
	exps := slices.Clone(p.exps)
	for j, e := range shift {
		for i := j; e > 0 && i < len(exps); i += len(shift) {
			exps[i] -= e
		}
	}
	return Poly{vars: p.vars, coefs: p.coefs, exps: exps}.trim()
}
