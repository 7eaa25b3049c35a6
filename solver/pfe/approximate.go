package pfe

import (
	"context"
	"math/big"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/algebra/roots"
)

// irrationalFactor isolates the roots of a polynomial whose coefficients hold π, square roots and the
// like. One that holds symbols has no closed form.
func (e *Expander) irrationalFactor(ctx context.Context, p exact.Value) (*factor, error) {
	if symbols := p.Symbols(); len(symbols) > 0 {
		return nil, &NoClosedFormError{Degree: p.Degree(), Symbols: symbols}
	}
	coefficients := p.Coefficients()
	found, err := roots.Isolate(ctx, roots.FromBalls(func(prec uint) []ball.Ball {
		balls := make([]ball.Ball, len(coefficients))
		for k, c := range coefficients {
			balls[k] = c.Accurate(int(prec))
		}
		return balls
	}), e.Hints)
	if err != nil {
		return nil, err
	}
	return approximateFactor(p, found), nil
}

func approximateFactor(p exact.Value, found []*roots.Root) *factor {
	f := &factor{expandable: newExpandable(p), roots: found}
	rational := len(p.Parts()) == 1
	for _, root := range found {
		at := exact.ApproximateComplex(root.Ball)
		if root.IsImaginary() {
			at.Re = exact.Value{}
		}
		if root.IsReal() {
			at.Im = exact.Value{}
		}
		at.Im = at.Im.Nonzero()
		if rational { // there a root off the axis is proven to be so
			at.Re = at.Re.Nonzero()
		}
		f.poles = append(f.poles, NewPole(at))
	}
	return f
}

// weightedPoly is one of a polynomial's exact.Parts, ready to be evaluated at a root.
type weightedPoly struct {
	weight exact.Value
	poly   *roots.Poly
}

// derivative returns the parts of the k-th derivative divided by k!.
func (p *expandable) derivative(k int) []weightedPoly {
	p.mu.Lock()
	defer p.mu.Unlock()
	for order := len(p.derivatives); order <= k; order++ {
		var parts []weightedPoly
		for _, part := range p.value.Parts() {
			if len(part.Integers) <= order {
				continue
			}
			integers := part.Integers[order:]
			for i := 0; i < len(integers) && order > 0; i++ {
				binomial := new(big.Int).Binomial(int64(i+order), int64(order))
				integers[i] = binomial.Mul(binomial, integers[i])
			}
			parts = append(parts, weightedPoly{part.Weight, roots.FromInts(integers)})
		}
		p.derivatives = append(p.derivatives, parts)
	}
	return p.derivatives[k]
}

// taylorAtRoot returns the k-th Taylor coefficient of p at a root.
func (p *expandable) taylorAtRoot(root *roots.Root, k int) surd {
	var re, im []exact.Value
	for _, part := range p.derivative(k) {
		value := atRoot(root, func(prec uint) ball.Ball { return root.Eval(part.poly, prec) }).scale(part.weight)
		re, im = append(re, value.a), append(im, value.b)
	}
	return surd{exact.Sum(re...), exact.Sum(im...)}
}

// atRoot wraps the value of a real polynomial at a root, which is real if the root is.
func atRoot(root *roots.Root, compute func(prec uint) ball.Ball) surd {
	if root.IsReal() {
		return surd{a: exact.Approximate(compute)}
	}
	value := exact.ApproximateComplex(compute)
	return surd{value.Re, value.Im}
}

// simpleResidue is principalPart for its common case, a simple pole and no symbols: N(p)/D′(p) as one
// number.
func simpleResidue(root *roots.Root, num *expandable, den []factorPower, own int) exact.Complex {
	residue := atRoot(root, func(prec uint) ball.Ball {
		divisor := root.Slope(prec)
		for i, power := range den {
			if i != own {
				divisor = divisor.Mul(power.ballAt(root, prec).Pow(uint64(power.exponent), prec), prec)
			}
		}
		return num.ballAt(root, prec).Quo(divisor, prec)
	})
	return exact.Complex{Re: residue.a, Im: residue.b}
}

func (p *expandable) ballAt(root *roots.Root, prec uint) (sum ball.Ball) {
	for _, part := range p.derivative(0) {
		sum = sum.Add(root.Eval(part.poly, prec).Mul(part.weight.Ball(prec), prec), prec)
	}
	return sum
}
