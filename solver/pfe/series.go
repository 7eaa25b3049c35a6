package pfe

import "github.com/ringdown-go/ringdown/internal/algebra/exact"

// surd is a + b·ρ, in an extension.
type surd struct{ a, b exact.Value }

// extension is arithmetic with ρ² = delta. The roots of a quadratic are -α ± ρ, so one calculation
// gives both residues, real or complex, and no square root is taken until the end. With delta = -1
// it is complex arithmetic.
type extension struct{ delta exact.Value }

func (x surd) add(y surd) surd { return surd{x.a.Add(y.a), x.b.Add(y.b)} }

func (x surd) sub(y surd) surd { return surd{x.a.Sub(y.a), x.b.Sub(y.b)} }

func (x surd) scale(c exact.Value) surd { return surd{x.a.Mul(c), x.b.Mul(c)} }

func (e extension) mul(x, y surd) surd {
	return surd{x.a.Mul(y.a).Add(x.b.Mul(y.b).Mul(e.delta)), x.a.Mul(y.b).Add(x.b.Mul(y.a))}
}

func (e extension) inv(x surd) surd {
	if x.b.Key() == "0" {
		return surd{a: x.a.Inv()}
	}
	norm := x.a.Mul(x.a).Sub(x.b.Mul(x.b).Mul(e.delta))
	return surd{x.a, x.b.Neg()}.scale(norm.Inv())
}

// series is the head of a power series.
type series []surd

// divide returns x/y to as many terms as x has. y[0] is not zero.
func (e extension) divide(x, y series) series {
	quotient, inverse := make(series, len(x)), e.inv(y[0])
	for k, rest := range x {
		for j := 1; j <= k && j < len(y); j++ {
			rest = rest.sub(e.mul(y[j], quotient[k-j]))
		}
		quotient[k] = e.mul(rest, inverse)
	}
	return quotient
}

// divideByPower returns x/yⁿ to as many terms as x has.
func (e extension) divideByPower(x, y series, n int) series {
	if len(y) == 1 || len(x) == 1 { // only y's constant counts
		power := y[0]
		for range n - 1 {
			power = e.mul(power, y[0])
		}
		return e.divide(x, series{power})
	}
	for range n {
		x = e.divide(x, y)
	}
	return x
}

// taylor returns the first n coefficients of p(at + x), by repeated synthetic division.
func (e extension) taylor(p exact.Polynomial, at surd, n int) series {
	work := make(series, len(p))
	for k, c := range p {
		work[k].a = c
	}
	if at.a.Key() != "0" || at.b.Key() != "0" {
		for k := range min(n, len(work)) {
			for j := len(work) - 2; j >= k; j-- {
				work[j] = work[j].add(e.mul(work[j+1], at))
			}
		}
	}
	head := make(series, n)
	copy(head, work)
	return head
}
