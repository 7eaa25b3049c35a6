package transfer

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/mna"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/netlist/expr"
	"github.com/ringdown-go/ringdown/solver"
)

// Phasor is a complex amplitude as a function of frequency. It is safe for concurrent use.
type Phasor struct {
	space *signal.Space
	// The amplitude is h.Re(s) + j·h.Im(s) = num(s)/den(s) at s = jω. Only sources with a phase make
	// h.Im nonzero.
	h, num  exact.Complex
	den     exact.Value
	symbols []string

	enclose func(s ball.Ball, prec uint) ball.Ball
	axis    func() (num, den exact.Complex) // as polynomials in ω
}

func newPhasor(space *signal.Space, h exact.Complex) *Phasor {
	p := &Phasor{space: space, h: h, den: denominatorOf(h.Re), symbols: slices.Concat(h.Re.Symbols(), h.Im.Symbols())}
	slices.Sort(p.symbols)
	p.symbols = slices.Compact(p.symbols)
	if p.num.Re, _ = h.Re.Fraction(); !h.Im.IsZero() {
		p.den = lcm(p.den, denominatorOf(h.Im))
		p.num = h.Scale(p.den)
	}
	re, im, den := evaluator(p.num.Re), evaluator(p.num.Im), evaluator(p.den)
	p.enclose = func(s ball.Ball, prec uint) ball.Ball {
		return re(s, prec).Add(im(s, prec).Mul(ball.FromComplex128(1i), prec), prec).Quo(den(s, prec), prec)
	}
	p.axis = sync.OnceValues(func() (num, den exact.Complex) {
		return onAxis(p.num.Re).Add(onAxis(p.num.Im).Mul(exact.Complex{Im: exact.Int(1)})), onAxis(p.den)
	})
	return p
}

func lcm(a, b exact.Value) exact.Value { return a.Mul(b.DivExact(exact.GCD(a, b))) }

// Phasor returns H(jω): the output's amplitude for an input of amplitude 1.
func (f *Function) Phasor() *Phasor { return newPhasor(f.space, exact.Complex{Re: f.h}) }

// ErrNoACSource reports an AC analysis of a circuit that nothing drives.
var ErrNoACSource = errors.New("no source has an AC value: add one, as in V1 in 0 AC 1")

// AC returns each output's phasor under the circuit's AC sources, with the switches as at 0⁻.
func AC(ctx context.Context, c *netlist.Circuit, outputs []netlist.Output) (phasors []*Phasor, err error) {
	defer exact.Recover(&err)
	network, err := solver.Transfer(ctx, c, outputs)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(network.Sources, hasACValue) {
		return nil, ErrNoACSource
	}
	sums := make([]exact.Complex, len(outputs))
	for i, source := range network.Sources {
		amplitude, err := amplitudeOf(source.Source, mna.Scope(c))
		if err != nil {
			return nil, netlist.Diagnostic{Pos: source.Pos, Message: source.Name + ": " + err.Error()}
		}
		for o := range sums {
			sums[o] = sums[o].Add(amplitude.Scale(network.Gains[o][i]))
		}
	}
	for _, sum := range sums {
		phasors = append(phasors, newPhasor(network.Space, sum))
	}
	return phasors, nil
}

func hasACValue(e *netlist.Element) bool { return e.Source.ACMagnitude != nil }

func amplitudeOf(source *netlist.Source, scope exact.Scope) (exact.Complex, error) {
	magnitude, err := scope.Evaluate(source.ACMagnitude)
	if err != nil {
		return exact.Complex{}, err
	}
	phase, err := scope.Evaluate(source.ACPhase)
	return exact.Complex{Im: phase.Mul(degree())}.Exp().Scale(magnitude), err
}

// degree returns 1° in radians.
func degree() exact.Value { return exact.Pi().Quo(exact.Int(180)) }

// Symbols returns the sorted names of the symbols on which the phasor depends.
func (p *Phasor) Symbols() []string { return p.symbols }

func (p *Phasor) requireNumbers() error {
	if len(p.symbols) > 0 {
		return &signal.UnsetError{Symbols: p.symbols}
	}
	return nil
}

// At returns the amplitude at a frequency in Hz, or false at a pole.
func (p *Phasor) At(hz exact.Value) (Amplitude, bool) {
	return p.AtPoint(exact.Complex{Im: hz.Mul(twoPi())})
}

// maxExactOrder is the order up to which a value at a point keeps its exact form.
const maxExactOrder = 16

// AtPoint returns the value at any point of the s-plane, or false at a pole.
func (p *Phasor) AtPoint(s exact.Complex) (Amplitude, bool) {
	_, reIsFraction := s.Re.Rat()
	_, imIsFraction := s.Im.Rat()
	short := reIsFraction && imIsFraction && max(p.h.Re.Order(), p.h.Im.Order()) <= maxExactOrder
	if short || s.IsZero() || !s.IsNumber() || len(p.symbols) > 0 {
		re, reIsFinite := p.h.Re.At(s)
		im, imIsFinite := p.h.Im.At(s)
		return Amplitude(re.Add(im.Mul(exact.Complex{Im: exact.Int(1)}))), reIsFinite && imIsFinite
	}
	value := exact.ApproximateComplex(func(prec uint) ball.Ball { return p.enclose(s.Ball(prec), prec) })
	// A divisor that still holds 0 at this precision is taken for 0, as exact.Value.IsZero would.
	enough := uint(1024 + 8*p.den.Degree())
	for prec := uint(exact.BasePrecision); prec < 2*enough; prec *= 2 {
		if value.Re.Ball(prec).Bounded() {
			return Amplitude(value), true
		}
	}
	return Amplitude{}, false
}

// Amplitude is the value of a phasor.
type Amplitude exact.Complex

// IsZero reports whether the amplitude is 0, and so has no phase and no level in dB.
func (a Amplitude) IsZero() bool { return exact.Complex(a).IsZero() }

// Magnitude returns |a|.
func (a Amplitude) Magnitude() exact.Value {
	if a.IsZero() {
		return exact.Value{}
	}
	return exact.Complex(a).Norm().Nonzero().Sqrt().Nonzero()
}

// Decibels returns 20·log₁₀|a|, for a nonzero amplitude.
func (a Amplitude) Decibels() exact.Value {
	return exact.Complex(a).Norm().Ln().Quo(decibel()).Inexact()
}

// decibel returns the natural logarithm of the ratio of powers that is 1 dB.
func decibel() exact.Value { return exact.Int(10).Ln().Quo(exact.Int(10)) }

// Phase returns the angle in degrees, above -180 and up to 180. That of 0 is 0.
func (a Amplitude) Phase() exact.Value {
	re, im, right := a.Re.Signs(), a.Im.Signs(), exact.Int(90)
	atan := func(y, x exact.Value) exact.Value { return y.Quo(x).Atan().Quo(degree()) }
	switch {
	case im == exact.Zero && re&exact.Negative == 0:
		return exact.Value{}
	case im == exact.Zero && re == exact.Negative:
		return exact.Int(180)
	case im == exact.Zero: // 0 or 180, by the sign of a symbol
		return right.Sub(right.Mul(a.Re).Quo(a.Re.Abs()))
	case re == exact.Positive:
		return atan(a.Im, a.Re)
	case im == exact.Positive:
		return right.Sub(atan(a.Re, a.Im))
	case im == exact.Negative:
		return right.Neg().Sub(atan(a.Re, a.Im))
	}
	return atan(a.Im, a.Magnitude().Add(a.Re)).Mul(exact.Int(2)) // holds in all four quadrants
}

// Point returns the point of the s-plane that an expression such as -1 + 2j describes.
func Point(node *expr.Node) (point exact.Complex, err error) {
	defer exact.Recover(&err)
	if slices.Contains(node.Names(), "s") {
		return point, errors.New("a point cannot depend on s")
	}
	// As a rational function of j, it has the point as its value at √-1.
	value, err := exact.Scope{Values: map[string]exact.Value{"j": exact.S()}}.Evaluate(node)
	if err != nil {
		return point, err
	}
	point, finite := value.At(exact.Complex{Im: exact.Int(1)})
	if !finite {
		return point, exact.ErrDivisionByZero
	}
	return point, nil
}
