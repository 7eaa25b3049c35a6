package mpoly

import (
	"cmp"
	"math/big"
	"slices"
)

// Power is Base^Exponent.
type Power struct {
	Base     Poly
	Exponent int
}

// Factor writes p as content·Π Base^Exponent, as far as greatest common divisors reach: it separates single
// variables, factors that lack some variable, and factors of different multiplicity. So every irreducible
// factor of a base has all the variables of that base, and a base of degree 1 in any variable is irreducible.
//
// The bases are primitive, positive-leading, square-free and pairwise coprime, and the shortest come first.
// Zero has content 0 and no factors. Radicals count as free variables.
func Factor(p Poly) (content *big.Int, factors []Power) {
	if p.base {
		return big.NewInt(1), []Power{{p, 1}}
	}
	content, p = p.Primitive()
	if p.isConstant() {
		return content, nil
	}
	lowest := p.lowest()
	for j, e := range lowest {
		if e > 0 {
			factors = append(factors, Power{FromVar(p.vars[j]), int(e)})
		}
	}
	factors = appendFactors(factors, p.lower(lowest))
	slices.SortFunc(factors, func(a, b Power) int { return compare(a.Base, b.Base) })
	for i := range factors {
		factors[i].Base.base = true
	}
	return content, factors
}

// appendFactors factors p, which is primitive, positive-leading and divisible by no variable.
func appendFactors(factors []Power, p Poly) []Power {
	if p.isConstant() {
		return factors
	}
	if len(p.vars) == 1 {
		return appendSquareFree(factors, p, p.vars[0])
	}
	degrees := p.degrees()
	if j := slices.Index(degrees, 1); j >= 0 {
		// A·x + B is gcd(A, B) times an irreducible polynomial.
		content := p.content(p.vars[j])
		return appendFactors(append(factors, Power{exactQuo(p, content), 1}), content)
	}
	for _, v := range p.vars {
		if content := p.content(v); !content.isConstant() {
			return appendFactors(appendFactors(factors, content), exactQuo(p, content))
		}
	}
	return appendSquareFree(factors, p, p.vars[slices.Index(degrees, slices.Min(degrees))])
}

// content returns the primitive part of the greatest factor of p that lacks v.
func (p Poly) content(v *Var) Poly { return gcdAll(p.Coefficients(v)) }

// appendSquareFree is Yun's algorithm, for a polynomial whose every factor has v. With p = Π fₖᵏ, round i has
// rest = Π fₖ over k ≥ i, and slope − rest′ = Σ (k−i)·fₖ′·rest/fₖ, which fᵢ alone divides.
func appendSquareFree(factors []Power, p Poly, v *Var) []Power {
	if p.Degree(v) == 1 {
		return append(factors, Power{p, 1})
	}
	slope := p.Derivative(v)
	repeated := GCD(p, slope)
	if repeated.isConstant() {
		return append(factors, Power{p, 1})
	}
	rest, slope := exactQuo(p, repeated), exactQuo(slope, repeated)
	for i := 1; !rest.isConstant(); i++ {
		slope = slope.Sub(rest.Derivative(v))
		if f := GCD(rest, slope); !f.isConstant() {
			factors = append(factors, Power{f, i})
			rest, slope = exactQuo(rest, f), exactQuo(slope, f)
		}
	}
	return factors
}

// compare is a total order that puts short polynomials first.
func compare(a, b Poly) int {
	return cmp.Or(
		cmp.Compare(a.Len(), b.Len()),
		slices.CompareFunc(a.vars, b.vars, compareVars),
		slices.Compare(a.exps, b.exps),
		slices.CompareFunc(a.coefs, b.coefs, (*big.Int).Cmp),
	)
}
