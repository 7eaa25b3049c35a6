package measure

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/internal/transfer"
	"github.com/ringdown-go/ringdown/internal/units"
	"github.com/ringdown-go/ringdown/netlist"
)

// spectrum is a trace in frequency.
type spectrum struct {
	phasor *transfer.Phasor
	part   string
	curve  *transfer.Curve
	scale  exact.Value // from the curve's unit to the trace's
}

func (r *run) spectrum(ctx context.Context, of netlist.Trace) (*spectrum, error) {
	phasor := r.phasors[of.Output.Name]
	if phasor == nil {
		if of.Output.Offset != nil {
			return nil, fmt.Errorf("%s adds a constant, which has no meaning in ac", of.Output.Name)
		}
		phasors, err := transfer.AC(ctx, r.circuit, []netlist.Output{of.Output})
		if err != nil {
			return nil, err
		}
		phasor = phasors[0]
		r.phasors[of.Output.Name] = phasor
	}
	if symbols := phasor.Symbols(); len(symbols) > 0 {
		return nil, &signal.UnsetError{Symbols: symbols}
	}
	s := &spectrum{phasor, of.Part, phasor.Part(of.Part), exact.Int(1)}
	if of.Part == transfer.PartPhase && r.circuit.Dialect == netlist.Ngspice {
		s.scale = exact.Pi().Quo(exact.Int(180))
	}
	return s, nil
}

func (s *spectrum) sides(ctx context.Context, level exact.Value, w window, yield func(exact.Value, int) bool) error {
	if w.from.Equal(w.to) {
		return nil
	}
	return s.curve.Sides(ctx, level.Quo(s.scale), w.from, w.to, yield)
}

func (s *spectrum) checkFinite(hz exact.Value) error {
	if !s.curve.IsFiniteAt(hz) {
		return fmt.Errorf("the response is infinite at %s", units.Format(hz.Float64(), "Hz", noteDigits))
	}
	return nil
}

func (s *spectrum) valueAt(hz exact.Value) (exact.Value, error) {
	if err := s.checkFinite(hz); err != nil {
		return exact.Value{}, err
	}
	return s.curve.ValueAt(hz).Mul(s.scale), nil
}

func (s *spectrum) slopeAt(hz exact.Value) (exact.Value, error) {
	if err := s.checkFinite(hz); err != nil {
		return exact.Value{}, err
	}
	return s.curve.SlopeAt(hz).Mul(s.scale), nil
}

func (s *spectrum) extremes(ctx context.Context, w window, low, high bool) (least, greatest signal.Extreme, err error) {
	least, greatest, err = s.curve.Extremes(ctx, w.from, w.to)
	var unbounded *transfer.UnboundedError
	if errors.As(err, &unbounded) && (!low || !unbounded.Below) && (!high || !unbounded.Above) {
		err = nil
	}
	least.Value, greatest.Value = least.Value.Mul(s.scale), greatest.Value.Mul(s.scale)
	return least, greatest, err
}

func (s *spectrum) span(ctx context.Context) (window, error) {
	bode, err := s.phasor.Bode(ctx)
	if err != nil {
		return window{}, err
	}
	from, to := transfer.Span(bode)
	return window{transfer.Round(from), transfer.Round(to)}, nil
}

func (s *spectrum) integral(ctx context.Context, w window) (exact.Value, error) {
	return s.integrate(ctx, w, func(y float64) float64 { return y })
}

func (s *spectrum) energy(ctx context.Context, w window) (exact.Value, error) {
	return s.integrate(ctx, w, func(y float64) float64 { return y * y })
}

// integrate integrates a function of the trace over frequency. The integral of a magnitude is
// hyperelliptic, so this is done numerically, between cuts that crowd round each pole and zero.
func (s *spectrum) integrate(ctx context.Context, w window, of func(y float64) float64) (exact.Value, error) {
	bode, err := s.phasor.Bode(ctx)
	if err != nil || w.from.Equal(w.to) {
		return exact.Value{}, err
	}
	const lowest = 1e-12 // of the window's top, for cuts on a logarithmic scale
	from, to, scale := w.from.Float64(), w.to.Float64(), s.scale.Float64()
	cuts := append(bode.Frequencies(max(from, lowest*to), to), from, to)
	if s.part == transfer.PartPhase {
		for _, level := range []int64{0, 90} { // any jump of 180° or 360° passes one of these
			err := s.curve.Sides(ctx, exact.Int(level), w.from, w.to, func(at exact.Value, _ int) bool {
				cuts = append(cuts, at.Float64())
				return true
			})
			if err != nil {
				return exact.Value{}, err
			}
		}
	}
	cuts = slices.DeleteFunc(cuts, func(hz float64) bool { return hz < from || hz > to })
	slices.Sort(cuts)
	sum, err := quadrature(ctx, slices.Compact(cuts), func(hz float64) float64 { return of(scale * s.rounded(bode, hz)) })
	if err != nil {
		return exact.Value{}, err
	}
	return exact.Float(sum), nil
}

// rounded returns the curve's value in float64.
func (s *spectrum) rounded(bode *transfer.Bode, hz float64) float64 {
	decibels, degrees := bode.At(hz)
	switch s.part {
	case transfer.PartDecibels:
		if math.IsInf(decibels, 0) && s.curve.IsFiniteAt(exact.Float(hz*math.Pi)) {
			return 0 // one point, at a pole or a zero, adds nothing to the integral of a logarithm
		}
		return decibels
	case transfer.PartMagnitude:
		return math.Pow(10, decibels/20)
	case transfer.PartPhase:
		return degrees - 360*math.Ceil((degrees-180)/360)
	}
	// A real or an imaginary part may be tiny beside the magnitude, so it is not taken from the angle.
	if value, err := s.valueAt(exact.Float(hz)); err == nil {
		return value.Float64()
	}
	return math.NaN()
}
