// Package measure makes a circuit's .meas measurements from its closed-form responses, and judges its
// expectations.
package measure

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/internal/transfer"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

// Outcome is a solved circuit with its measurements and the verdicts on its expectations, each in the
// order of the netlist. The Result has only the outputs that were asked for, and its Notes say why a
// measurement has no value.
type Outcome struct {
	*solver.Result
	Measurements []Measurement
	Verdicts     []Verdict
}

// Measurement is the result of a .meas card.
type Measurement struct {
	Name, Unit string
	Value      *float64 // nil where it never happens or cannot be made
}

// Verdict says whether an expectation is met.
type Verdict struct {
	Text   string // the expectation as written
	Pos    netlist.Pos
	Met    bool
	Detail string // what was found, such as "rise is 2.197 ms"
}

// Run solves the circuit once, for the outputs in options and for those that the measurements read. It
// fails only where solver.Solve would, or when ctx ends.
//
// Measurements in time end at the .tran stop time; without one at options.Until; and without that,
// where signal.Span ends.
func Run(ctx context.Context, c *netlist.Circuit, options solver.Options) (*Outcome, error) {
	return RunThrough(ctx, c, options, nil)
}

// RunThrough is Run with outputs that are known at least through the time last, if that is not nil,
// even where switches never come to rest. The measurements are those of Run, whatever last is.
func RunThrough(ctx context.Context, c *netlist.Circuit, options solver.Options, last *big.Rat) (*Outcome, error) {
	r := &run{
		circuit: c, options: options,
		cards: map[string]*netlist.Measurement{}, results: map[string]result{}, phasors: map[string]*transfer.Phasor{},
	}
	for i := range c.Measurements {
		r.cards[c.Measurements[i].Name] = &c.Measurements[i]
	}
	if err := r.solve(ctx); err != nil {
		return nil, err
	}
	solverNotes := len(r.outcome.Notes)
	for i := range c.Measurements {
		m := &c.Measurements[i]
		measured := Measurement{Name: m.Name, Unit: r.unitOf(m)}
		if found := r.resultOf(ctx, m); found.err != nil {
			r.note(m.Pos, "%s has no value: %s", m.Name, reason(found.err))
		} else {
			measured.Value = &found.rounded
		}
		r.outcome.Measurements = append(r.outcome.Measurements, measured)
	}
	for _, x := range c.Expectations {
		r.outcome.Verdicts = append(r.outcome.Verdicts, r.judge(ctx, x))
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if last != nil && slices.ContainsFunc(r.outcome.Outputs, func(o solver.Response) bool { return endsBy(o.Total, last) }) {
		options.Until = last
		longer, err := solver.Solve(ctx, c, options)
		if err != nil {
			return nil, err
		}
		longer.Notes = append(longer.Notes, r.outcome.Notes[solverNotes:]...)
		r.outcome.Result = longer
	}
	return r.outcome, nil
}

// endsBy reports whether a signal is not known at a time.
func endsBy(s *signal.Signal, t *big.Rat) bool {
	eras := s.Eras()
	end := eras[len(eras)-1].Until
	return end != nil && end.Cmp(exact.Rat(t)) <= 0
}

// run is the state of one Run.
type run struct {
	circuit *netlist.Circuit
	options solver.Options
	outcome *Outcome

	cards   map[string]*netlist.Measurement
	results map[string]result

	responses map[string]solver.Response // by the output's name
	starts    map[string]exact.Value     // see valueBeforeEdges
	phasors   map[string]*transfer.Phasor
}

// result is a measurement's value, or why it has none.
type result struct {
	value   exact.Value
	rounded float64
	err     error
}

func (r *run) note(pos netlist.Pos, format string, args ...any) {
	if note := (netlist.Diagnostic{Pos: pos, Message: fmt.Sprintf(format, args...)}); !slices.Contains(r.outcome.Notes, note) {
		r.outcome.Notes = append(r.outcome.Notes, note)
	}
}

// reason returns an error's message without its place.
func reason(err error) string {
	if fault := new(netlist.Diagnostic); errors.As(err, fault) {
		return fault.Message
	}
	return err.Error()
}

// resultOf makes a measurement, once.
func (r *run) resultOf(ctx context.Context, m *netlist.Measurement) result {
	found, known := r.results[m.Name]
	if known {
		return found
	}
	r.results[m.Name] = result{err: errors.New("it rests on itself")}
	found.err = guarded(func() (err error) {
		if found.value, err = r.measure(ctx, m); err != nil {
			return err
		}
		if found.rounded = found.value.Float64(); math.IsInf(found.rounded, 0) || math.IsNaN(found.rounded) {
			return errors.New("it is past 1e308, the range of a number")
		}
		return nil
	})
	r.results[m.Name] = found
	return found
}

// guarded turns a failure of exact arithmetic into an error.
func guarded(work func() error) (err error) {
	defer exact.Recover(&err)
	return work()
}

func (r *run) measure(ctx context.Context, m *netlist.Measurement) (exact.Value, error) {
	switch m.Kind {
	case netlist.Param:
		return r.evaluate(ctx, m.Formula)
	case netlist.When:
		return r.event(ctx, m, m.At)
	case netlist.Interval:
		trigger, err := r.event(ctx, m, m.At)
		if err != nil {
			return exact.Value{}, err
		}
		target, err := r.event(ctx, m, m.Target)
		return target.Sub(trigger), err
	}
	of, err := r.trace(ctx, m, m.Of, nil)
	if err != nil {
		return exact.Value{}, err
	}
	if m.Kind != netlist.Find && m.Kind != netlist.Derivative {
		return r.overWindow(ctx, m, of)
	}
	at, err := r.event(ctx, m, m.At)
	switch {
	case err != nil:
		return exact.Value{}, err
	case m.Kind == netlist.Find:
		return of.valueAt(at)
	}
	return of.slopeAt(at)
}

// overWindow makes a measurement that sums up a trace between FROM and TO.
func (r *run) overWindow(ctx context.Context, m *netlist.Measurement, of trace) (exact.Value, error) {
	w, err := r.window(ctx, m, of, nil)
	if err != nil {
		return exact.Value{}, err
	}
	width := w.to.Sub(w.from)
	if width.IsZero() && (m.Kind == netlist.Average || m.Kind == netlist.RMS) {
		return exact.Value{}, errors.New("its window has no width")
	}
	switch m.Kind {
	case netlist.Integral:
		return of.integral(ctx, w)
	case netlist.Average:
		integral, err := of.integral(ctx, w)
		return integral.Quo(width), err
	}
	if wave, inTime := of.(*waveform); inTime && wave.form.HasImpulse(w.from, w.to) {
		r.note(m.Pos, "%s leaves out the impulses of %s, which have no finite height", m.Name, m.Of.Output.Name)
	}
	if m.Kind == netlist.RMS {
		energy, err := of.energy(ctx, w)
		return energy.Quo(width).Sqrt(), err
	}
	return extreme(ctx, m.Kind, of, w)
}

func extreme(ctx context.Context, kind netlist.MeasureKind, of trace, w window) (exact.Value, error) {
	low, high := kind != netlist.Max && kind != netlist.MaxAt, kind != netlist.Min && kind != netlist.MinAt
	least, greatest, err := of.extremes(ctx, w, low, high)
	switch kind {
	case netlist.Max:
		return greatest.Value, err
	case netlist.MaxAt:
		return greatest.At, err
	case netlist.Min:
		return least.Value, err
	case netlist.MinAt:
		return least.At, err
	}
	return greatest.Value.Sub(least.Value), err
}

// axisUnit returns the unit of what a measurement's traces are functions of.
func axisUnit(m *netlist.Measurement) string {
	if m.AC {
		return "Hz"
	}
	return "s"
}

func (r *run) unitOf(m *netlist.Measurement) string {
	unit := r.traceUnit(m.Of)
	switch m.Kind {
	case netlist.Param:
		return ""
	case netlist.When, netlist.Interval, netlist.MaxAt, netlist.MinAt:
		return axisUnit(m)
	case netlist.Derivative:
		if unit != "" {
			return unit + "/" + axisUnit(m)
		}
	case netlist.Integral:
		if unit != "" {
			return unit + "·" + axisUnit(m)
		}
	}
	return unit
}
