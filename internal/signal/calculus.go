package signal

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// ValueAt returns the value of a form without symbols at t, which can be refined to any precision; at a
// jump, the value just after it. Past the time to which switches were followed, it is not a number.
func (f *Form) ValueAt(t exact.Value) exact.Value {
	return exact.Approximate(func(prec uint) ball.Ball { return f.Cursor(prec).valueAt(t, true) })
}

func (c *Cursor) valueAt(t exact.Value, after bool) ball.Ball {
	segment, err := c.seek(t, after)
	if err != nil {
		return ball.Unbounded()
	}
	return segment.Value(t.Sub(segment.Start).Ball(c.prec), c.prec)
}

// Derivative returns the slope of the form between its edges. It has no impulses.
func (f *Form) Derivative() *Form {
	return f.filtered(func(x pfe.Expansion) pfe.Expansion {
		var modes []pfe.Mode
		for _, mode := range x.Modes {
			slopes := make([]exact.Complex, len(mode.Coefficients))
			for k, c := range mode.Coefficients {
				if slopes[k] = c.Mul(mode.Pole.At); k > 0 {
					slopes[k-1] = slopes[k-1].Add(c.Scale(exact.Int(int64(k))))
				}
			}
			if mode.Pole.AtOrigin() {
				slopes = slopes[:len(slopes)-1]
			}
			if len(slopes) > 0 {
				modes = append(modes, pfe.Mode{Pole: mode.Pole, Coefficients: slopes})
			}
		}
		return pfe.Expansion{Modes: modes}
	})
}

// Integral returns the integral of a form without symbols from one time to another. It includes the
// impulses at from but not those at to, so that the integrals over adjoining windows add up.
func (f *Form) Integral(ctx context.Context, from, to exact.Value) (integral exact.Value, err error) {
	defer exact.Recover(&err)
	if err := f.checkWindow(from, to); err != nil {
		return exact.Value{}, err
	}
	var parts []func(prec uint) ball.Ball
	for i, w := range f.windows {
		lo, hi := from, *earlier(w.end, &to)
		if i > 0 && w.start.Cmp(lo) > 0 {
			lo = w.start
		}
		if err := ctx.Err(); err != nil {
			return exact.Value{}, err
		}
		if lo.Cmp(hi) < 0 {
			w.end = nil
			area := (&Form{windows: []window{w}, left: f.left, twoSided: f.twoSided, numeric: true}).filtered(antiderivative)
			parts = append(parts, func(prec uint) ball.Ball {
				cursor := area.Cursor(prec)
				before := cursor.valueAt(lo, false)
				return cursor.valueAt(hi, false).Sub(before, prec)
			})
		}
	}
	return exact.Approximate(func(prec uint) (sum ball.Ball) {
		for _, part := range parts {
			sum = sum.Add(part(prec), prec)
		}
		return sum
	}), nil
}

// antiderivative returns the integral of an expansion from 0⁻, without impulses.
func antiderivative(x pfe.Expansion) pfe.Expansion {
	var modes []pfe.Mode
	powers := []exact.Complex{{}} // of t, at the pole 0
	for _, mode := range x.Modes {
		if mode.Pole.AtOrigin() {
			for k, c := range mode.Coefficients {
				powers = append(powers, c.Scale(exact.Ratio(1, int64(k+1))))
			}
			continue
		}
		// Q′ + p·Q = P, solved from the highest power down.
		q, inverse := slices.Clone(mode.Coefficients), mode.Pole.At.Inexact().Inv()
		for k := len(q) - 1; k >= 0; k-- {
			if q[k] = q[k].Inexact().Mul(inverse); k > 0 {
				q[k-1] = q[k-1].Sub(q[k].Scale(exact.Int(int64(k))))
			}
		}
		modes = append(modes, pfe.Mode{Pole: mode.Pole, Coefficients: q})
	}
	if powers[0].Re = valueOf(modes).Neg(); len(x.Impulses) > 0 {
		powers[0].Re = powers[0].Re.Add(x.Impulses[0])
	}
	return pfe.Expansion{Modes: append(modes, pfe.Mode{Pole: pfe.NewPole(exact.Complex{}), Coefficients: powers})}
}

// HasImpulse reports whether an impulse lies at from, or after it and before to.
func (f *Form) HasImpulse(from, to exact.Value) bool {
	for _, w := range f.windows {
		end := *earlier(w.end, &to)
		inside := func(t exact.Value) bool { return t.Cmp(from) >= 0 && t.Cmp(end) < 0 }
		if slices.ContainsFunc(w.groups, func(g Group) bool { return len(g.Impulses) > 0 && inside(g.Delay) }) {
			return true
		}
		for _, s := range w.series {
			for _, g := range s.groups {
				if len(g.Impulses) == 0 {
					continue
				}
				first := g.Delay // of its copies from the time from on
				if n := g.Delay.Sub(from).Quo(s.period).Floor(); n.Sign() < 0 {
					first = first.Sub(s.period.Mul(exact.BigInt(n)))
				}
				if inside(first) {
					return true
				}
			}
		}
	}
	return false
}

// SettledBy returns a time after which a form without symbols is proven to stay closer than band to
// its final value. That is not the first such time: Sides finds the first.
func (f *Form) SettledBy(ctx context.Context, band exact.Value) (settled exact.Value, err error) {
	defer exact.Recover(&err)
	if !f.numeric || !band.IsNumber() {
		return exact.Value{}, errSymbols
	}
	if _, fate := f.Final(); fate != Settles || band.Sign() <= 0 {
		return exact.Value{}, errors.New("the signal does not settle within any such band")
	}
	last := f.lastWindow().start
	for _, groups := range [][]Group{f.lastWindow().groups, f.left} {
		if n := len(groups); n > 0 && groups[n-1].Delay.Cmp(last) > 0 {
			last = groups[n-1].Delay
		}
	}
	tail, err := boundedCurve(exact.BasePrecision, func(prec uint) []Term {
		segment, _ := f.Cursor(prec).Seek(last) // a form that settles has no horizon
		terms := slices.DeleteFunc(segment.Terms, func(t Term) bool { return lasts(t.source) })
		return (&stretch{lead: last.Sub(segment.Start)}).fromStart(terms, prec)
	})
	if err = errors.Join(err, ctx.Err()); err != nil {
		return exact.Value{}, err
	}
	wait := tail.timeBelow(band.Accurate(32).Log2AbsLower())
	if math.IsInf(wait, 0) {
		return exact.Value{}, errTooFine
	}
	return last.Add(exact.Float(wait)), nil
}

// timeBelow returns a time from which the magnitudes of a dying curve's terms sum to less than
// 2^log2Band.
func (c *curve) timeBelow(log2Band float64) float64 {
	const margin, growth = 0.01, 1.125
	log2Tail := func(tau float64) float64 {
		sum := math.Inf(-1)
		for _, m := range c.monomials {
			peak := max(tau, float64(m.power)/-real(m.pole)) // τᵏ·e^(pτ) falls from here on
			sum = log2Add(sum, m.log2Size(peak, peak)+math.Log2(m.size))
		}
		return sum + margin
	}
	if log2Tail(0) < log2Band {
		return 0
	}
	tau := math.Inf(1)
	for _, m := range c.monomials {
		tau = min(tau, 1/m.speed)
	}
	for !(log2Tail(tau) < log2Band) && !math.IsInf(tau, 0) {
		tau *= growth
	}
	return tau
}
