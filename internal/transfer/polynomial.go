package transfer

import (
	"context"
	"slices"
	"sync"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/algebra/roots"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// Polynomials in the angular frequency ω are exact.Values in which s stands for ω.

// onAxis returns the polynomials re and im for which p(jω) = re(ω) + j·im(ω).
func onAxis(p exact.Value) exact.Complex {
	c := p.Coefficients()
	parts := [2]exact.Polynomial{make(exact.Polynomial, len(c)), make(exact.Polynomial, len(c))}
	for k, coefficient := range c {
		if k%4 >= 2 {
			coefficient = coefficient.Neg()
		}
		parts[k%2][k] = coefficient
	}
	return exact.Complex{Re: parts[0].Value(), Im: parts[1].Value()}
}

// slopeOf returns the numerator of the derivative of num/den, whose denominator is den².
func slopeOf(num, den exact.Value) exact.Value {
	return num.Derivative().Mul(den).Sub(num.Mul(den.Derivative()))
}

// evaluator returns a function that encloses the values of a polynomial without symbols.
func evaluator(p exact.Value) func(z ball.Ball, prec uint) ball.Ball {
	prepared := sync.OnceValues(func() (weights []exact.Value, polys []*roots.Poly) {
		for _, part := range p.Parts() {
			weights, polys = append(weights, part.Weight), append(polys, roots.FromInts(part.Integers))
		}
		return weights, polys
	})
	return func(z ball.Ball, prec uint) (sum ball.Ball) {
		weights, polys := prepared()
		for i, poly := range polys {
			sum = sum.Add(poly.Eval(z, prec).Mul(weights[i].Ball(prec), prec), prec)
		}
		return sum
	}
}

// coefficientBits is how much is kept of a coefficient that is not a fraction. Identities among such
// numbers can hide a double root, which cannot be isolated; rounded, it is two roots or none.
const coefficientBits = 192

// positiveRoots returns the distinct positive roots of a polynomial without symbols, ascending.
func positiveRoots(ctx context.Context, p exact.Value) ([]exact.Value, error) {
	c := p.Coefficients()
	if c = c[max(0, slices.IndexFunc(c, func(v exact.Value) bool { return !v.IsZero() })):]; !changesSign(c) {
		return nil, nil
	}
	halved, isEven := inSquares(c)
	if isEven {
		c = halved
	}
	rounded := len(p.Parts()) > 1 && len(c) > 2
	if rounded {
		for k := range c {
			c[k] = c[k].Rounded(coefficientBits)
		}
	}
	all, err := rootsOf(ctx, c.Value())
	var found []exact.Value
	for _, root := range all {
		if root.Pair || root.Side != pfe.Right {
			continue
		}
		x := root.At.Re
		if rounded || x.HasRadical() && isEven {
			x = exact.Approximate(x.Ball)
		}
		if isEven {
			x = x.Sqrt()
		}
		found = append(found, x)
	}
	slices.SortFunc(found, exact.Value.Cmp)
	return found, err
}

// changesSign reports whether Descartes' rule allows a positive root.
func changesSign(c exact.Polynomial) bool {
	return slices.ContainsFunc(c, func(v exact.Value) bool { return v.Sign() == -c[0].Sign() })
}

// inSquares returns q such that p(ω) = q(ω²), if there is one.
func inSquares(p exact.Polynomial) (q exact.Polynomial, ok bool) {
	for k, c := range p {
		if k%2 == 0 {
			q = append(q, c)
		} else if !c.IsZero() {
			return nil, false
		}
	}
	return q, true
}
