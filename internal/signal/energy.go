package signal

import (
	"context"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
	"github.com/ringdown-go/ringdown/internal/algebra/exact"
)

// Energy returns the integral of the square of a form without symbols from one time to another,
// without impulses.
func (f *Form) Energy(ctx context.Context, from, to exact.Value) (energy exact.Value, err error) {
	defer exact.Recover(&err)
	const accurate = 72
	compute := func(ctx context.Context, prec uint) (sum ball.Ball, err error) {
		err = f.eachStretch(ctx, from, to, func(s *stretch) (bool, error) {
			terms := s.fromStart(slices.Clone(s.terms(prec)), prec)
			sum = sum.Add(squareIntegral(terms, s.end.Sub(s.start).Ball(prec), prec), prec)
			return true, nil
		})
		return sum, err
	}
	// The digits of a float64 are found here, where the work can be cancelled.
	for reached := uint(exact.BasePrecision); reached <= maxSearchPrecision; reached *= 2 {
		sum, err := compute(ctx, reached)
		switch {
		case err != nil:
			return exact.Value{}, err
		case sum.IsZero() || reached > 2*tieBits && sum.HasZero() && sum.Log2Radius() < -2*tieBits:
			return exact.Value{}, nil
		case sum.Accuracy() >= accurate:
			return exact.Approximate(func(prec uint) ball.Ball {
				if prec > reached {
					if finer, err := compute(context.WithoutCancel(ctx), prec); err == nil {
						return finer
					}
				}
				return sum
			}).Nonzero(), nil
		}
	}
	return exact.Value{}, errPrecision
}

// squareIntegral integrates the square of the terms from 0 to length. For complex x and y,
// Re x·Re y = Re(x·y + x·ȳ)/2.
func squareIntegral(terms []Term, length ball.Ball, prec uint) (sum ball.Ball) {
	growths := growthsAt(terms, length, prec)
	for i, a := range terms {
		for j, b := range terms[:i+1] {
			part := productIntegral(a, b, growths[i].Mul(growths[j], prec), length, prec)
			if b.Pair {
				part = part.Add(productIntegral(a, b.conjugate(), growths[i].Mul(growths[j].Conj(), prec), length, prec), prec)
			}
			if part = a.realPart(part); j < i {
				part = part.Scale2(1)
			}
			sum = sum.Add(part, prec)
		}
	}
	return sum
}

func (term Term) conjugate() Term {
	other := Term{Pole: term.Pole.Conj()}
	for _, c := range term.Coefficients {
		other.Coefficients = append(other.Coefficients, c.Conj())
	}
	return other
}

// productIntegral integrates the product of two terms, without their conjugates, from 0 to length.
// Growth is the product's exponential there.
func productIntegral(a, b Term, growth, length ball.Ball, prec uint) (sum ball.Ball) {
	moments := moments(a.Pole.Add(b.Pole, prec), growth, length, len(a.Coefficients)+len(b.Coefficients)-1, prec)
	for k, x := range a.Coefficients {
		for l, y := range b.Coefficients {
			sum = sum.Add(x.Mul(y, prec).Mul(moments[k+l], prec), prec)
		}
	}
	return sum
}

// moments returns Mₖ = ∫ τᵏ·e^(qτ) from 0 to L, for k < count. By parts, q·Mₖ = Lᵏ·e^(qL) - k·Mₖ₋₁;
// where qL is near 0, as it is for a pole and its mirror image, Mₖ = Lᵏ⁺¹·Σ (qL)ⁿ/(n!·(n + k + 1)).
func moments(q, growth, length ball.Ball, count int, prec uint) []ball.Ball {
	const log2Small = -20
	result, z, power := make([]ball.Ball, count), q.Mul(length, prec), ball.FromInt64(1)
	for k := range result {
		if z.Log2Abs() > log2Small {
			below := ball.FromInt64(1)
			if k > 0 {
				below = result[k-1].Mul(ball.FromInt64(int64(k)), prec)
			}
			result[k] = power.Mul(growth, prec).Sub(below, prec).Quo(q, prec)
			power = power.Mul(length, prec)
			continue
		}
		term := ball.FromInt64(1)
		for n := 0; term.Log2Abs() > -float64(prec); n++ {
			result[k] = result[k].Add(term.Quo(ball.FromInt64(int64(n+k+1)), prec), prec)
			term = term.Mul(z, prec).Quo(ball.FromInt64(int64(n+1)), prec)
		}
		power = power.Mul(length, prec)
		result[k] = result[k].Widen(term.Log2Abs()+1).Mul(power, prec)
	}
	return result
}
