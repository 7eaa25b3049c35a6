package mpoly

import "math/big"

// Add returns p + q.
func (p Poly) Add(q Poly) Poly {
	switch {
	case p.IsZero():
		return q
	case q.IsZero():
		return p
	}
	vars := union(p.vars, q.vars)
	sum, cancelled := merge(p.over(vars), q.over(vars))
	if cancelled {
		return sum.trim()
	}
	return sum
}

// merge adds two polynomials of one layout, and reports whether a term cancelled.
func merge(p, q Poly) (sum Poly, cancelled bool) {
	sum = newPoly(p.vars, p.Len()+q.Len())
	i, j := 0, 0
	for i < len(p.coefs) && j < len(q.coefs) {
		a, b := p.row(i), q.row(j)
		switch order := compareRows(a, b); {
		case order > 0:
			sum.push(p.coefs[i], a)
			i++
		case order < 0:
			sum.push(q.coefs[j], b)
			j++
		default:
			if c := new(big.Int).Add(p.coefs[i], q.coefs[j]); c.Sign() != 0 {
				sum.push(c, a)
			} else {
				cancelled = true
			}
			i++
			j++
		}
	}
	sum.pushTail(p, i)
	sum.pushTail(q, j)
	checkSize(sum.Len(), len(sum.vars), 0)
	return sum, cancelled
}

// Sub returns p − q.
func (p Poly) Sub(q Poly) Poly { return p.Add(q.Neg()) }

// Sum returns the sum of its arguments, merging them as a balanced tree.
func Sum(ps ...Poly) Poly {
	switch len(ps) {
	case 0:
		return Poly{}
	case 1:
		return ps[0]
	}
	half := len(ps) / 2
	return Sum(ps[:half]...).Add(Sum(ps[half:]...))
}

// Neg returns −p.
func (p Poly) Neg() Poly { return p.mapCoefs(negated) }

// negated returns −c, sharing its digits.
func negated(c *big.Int) *big.Int {
	z := new(big.Int).SetBits(c.Bits())
	if c.Sign() > 0 {
		z.Neg(z)
	}
	return z
}

// mapCoefs replaces each coefficient c by f(c), which must not be zero. The coefficients of a symbolic
// determinant are mostly equal, so a run of equal ones shares one result.
func (p Poly) mapCoefs(f func(*big.Int) *big.Int) Poly {
	coefs := make([]*big.Int, len(p.coefs))
	for i, c := range p.coefs {
		if i > 0 && (c == p.coefs[i-1] || c.Cmp(p.coefs[i-1]) == 0) {
			coefs[i] = coefs[i-1]
		} else {
			coefs[i] = f(c)
		}
	}
	return Poly{vars: p.vars, coefs: coefs, exps: p.exps}
}
