// Package transfer gives the properties of a transfer function H(s): its poles and zeros, its
// stability, the figures of its step response, and its frequency response.
package transfer

import (
	"context"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// Function is a rational transfer function in lowest terms. It is safe for concurrent use.
type Function struct {
	space         *signal.Space
	h             exact.Value
	modes         exact.Value // has a pole at each mode before cancellation; 0 where they are not known
	impulse, step *signal.Signal
}

// New returns the transfer function h. Its signals belong to the space.
func New(space *signal.Space, h exact.Value) *Function {
	return &Function{space: space, h: h, impulse: space.Inverse(h), step: space.Inverse(h.Quo(exact.S())).DrivenBy(space.Step(exact.Int(1), exact.Value{}))}
}

// Value returns H(s).
func (f *Function) Value() exact.Value { return f.h }

// ImpulseResponse returns the response to δ(t).
func (f *Function) ImpulseResponse() *signal.Signal { return f.impulse }

// StepResponse returns the response to u(t).
func (f *Function) StepResponse() *signal.Signal { return f.step }

// Poles returns the real poles and one of each pair. Where symbols leave them no one form, the error
// is a *signal.UnsetError or a *pfe.NoClosedFormError.
func (f *Function) Poles(ctx context.Context) ([]signal.Pole, error) { return f.space.Poles(ctx, f.h) }

// Zeros returns the finite zeros, as Poles does the poles. The function 0 has none.
func (f *Function) Zeros(ctx context.Context) (zeros []signal.Pole, err error) {
	defer exact.Recover(&err)
	num, _ := f.h.Fraction()
	return rootsOf(ctx, num)
}

// rootsOf returns the roots of a polynomial, in a space of their own: a circuit's space holds hints
// that suit only its poles.
func rootsOf(ctx context.Context, p exact.Value) ([]signal.Pole, error) {
	if p.Degree() == 0 {
		return nil, nil
	}
	return new(signal.Space).Poles(ctx, p.Inv())
}

// denominatorOf multiplies out the factors in s below the bar.
func denominatorOf(h exact.Value) exact.Value {
	_, factors := h.Fraction()
	product := exact.Int(1)
	for _, factor := range factors {
		product = product.Mul(factor.Base.Pow(factor.Exponent))
	}
	return product
}

// Polynomials returns the numerator and the denominator, multiplied out. The denominator is monic
// unless it has symbols, which then stay clear of fractions.
func (f *Function) Polynomials() (num, den exact.Polynomial) {
	above, _ := f.h.Fraction()
	below := denominatorOf(f.h)
	scale := exact.Leading(below).Inv()
	if len(below.Symbols()) > 0 {
		scale = above.Denominator()
	}
	return above.Mul(scale).Coefficients(), below.Mul(scale).Coefficients()
}

// Degrees returns the degrees of the numerator and of the denominator.
func (f *Function) Degrees() (zeros, poles int) {
	_, factors := f.h.Fraction()
	for _, factor := range factors {
		poles += factor.Base.Degree() * factor.Exponent
	}
	return f.h.Degree(), poles
}

// Properness says how the numerator's degree compares with the denominator's.
type Properness string

// The numerator's degree is less, equal or greater.
const (
	StrictlyProper Properness = "strictly proper"
	Proper         Properness = "proper"
	Improper       Properness = "improper"
)

// Properness classifies the function by its degrees.
func (f *Function) Properness() Properness {
	switch zeros, poles := f.Degrees(); {
	case zeros < poles || f.h.IsZero():
		return StrictlyProper
	case zeros == poles:
		return Proper
	}
	return Improper
}

// Gain returns K in H(s) = K·Π(s - zero)/Π(s - pole).
func (f *Function) Gain() exact.Value {
	if f.h.IsZero() {
		return exact.Value{}
	}
	num, _ := f.h.Fraction()
	return exact.Leading(num).Quo(exact.Leading(denominatorOf(f.h)))
}

// DCGain returns H(0), or false where 0 is a pole.
func (f *Function) DCGain() (exact.Value, bool) {
	gain, finite := f.h.At(exact.Complex{})
	return gain.Re, finite
}

// Dominant returns the poles that lie furthest right, whose terms outlast the others, and how many
// times as fast the next ones decay. That ratio is 0 unless there are others, and all poles decay.
// With symbols, only a lone pole or pair is known to be dominant.
func Dominant(poles []signal.Pole) (dominant []signal.Pole, ratio exact.Value) {
	if len(poles) <= 1 {
		return poles, ratio
	}
	if slices.ContainsFunc(poles, func(p signal.Pole) bool { return !p.At.Re.IsNumber() }) {
		return nil, ratio
	}
	edge := slices.MaxFunc(poles, byRealPart)
	var others []signal.Pole
	for _, pole := range poles {
		if byRealPart(pole, edge) == 0 {
			dominant = append(dominant, pole)
		} else {
			others = append(others, pole)
		}
	}
	if len(others) > 0 && edge.Side == pfe.Left {
		ratio = slices.MaxFunc(others, byRealPart).At.Re.Inexact().Quo(edge.At.Re.Inexact())
	}
	return dominant, ratio
}

func byRealPart(a, b signal.Pole) int { return a.At.Re.Cmp(b.At.Re) }
