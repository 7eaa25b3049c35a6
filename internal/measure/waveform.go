package measure

import (
	"context"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/mna"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/netlist/expr"
	"github.com/ringdown-go/ringdown/solver"
)

// solve solves for the asked outputs and for those that are measured in time. If that fails, it tries
// the asked ones alone, and leaves each of the others to fail its own measurements.
func (r *run) solve(ctx context.Context) error {
	options := r.options
	if len(options.Outputs) == 0 {
		options.Outputs = solver.DefaultOutputs(r.circuit)
	}
	asked := len(options.Outputs)
	options.Outputs = r.withMeasured(options.Outputs)
	solved, err := solver.Solve(ctx, r.circuit, options)
	if err != nil && len(options.Outputs) > asked && ctx.Err() == nil {
		solved, err = solver.Solve(ctx, r.circuit, r.options)
	}
	if err != nil {
		return err
	}
	r.responses = map[string]solver.Response{}
	for _, response := range solved.Outputs {
		r.responses[response.Name] = response
	}
	solved.Outputs = solved.Outputs[:asked:asked]
	r.outcome = &Outcome{Result: solved}
	return nil
}

// withMeasured adds to a list the outputs that measurements read in time.
func (r *run) withMeasured(outputs []netlist.Output) []netlist.Output {
	outputs = slices.Clone(outputs)
	add := func(output netlist.Output) {
		if output.Name != "" && !slices.ContainsFunc(outputs, func(o netlist.Output) bool { return o.Name == output.Name }) {
			outputs = append(outputs, output)
		}
	}
	for _, m := range r.circuit.Measurements {
		if m.AC {
			continue
		}
		add(m.Of.Output)
		for _, e := range []*netlist.Event{m.At, m.Target} {
			if e != nil && e.Fixed == nil {
				add(difference(e.Trace, e.Other))
			}
		}
	}
	return outputs
}

// waveform is a trace in time.
type waveform struct {
	name   string
	signal *signal.Signal
	form   *signal.Form
}

func (r *run) waveform(ctx context.Context, output netlist.Output) (*waveform, error) {
	if _, known := r.responses[output.Name]; !known {
		options := r.options
		options.Outputs = []netlist.Output{output}
		solved, err := solver.Solve(ctx, r.circuit, options)
		if err != nil {
			return nil, err
		}
		r.responses[output.Name] = solved.Outputs[0]
	}
	total := r.responses[output.Name].Total
	form, err := total.Numeric(ctx)
	return &waveform{output.Name, total, form}, err
}

func (w *waveform) sides(ctx context.Context, level exact.Value, in window, yield func(exact.Value, int) bool) error {
	return w.form.Sides(ctx, level, in.from, in.to, yield)
}

func (w *waveform) valueAt(t exact.Value) (exact.Value, error) { return valueAt(w.form, t) }

func (w *waveform) slopeAt(t exact.Value) (exact.Value, error) {
	return valueAt(w.form.Derivative(), t)
}

func valueAt(form *signal.Form, t exact.Value) (exact.Value, error) {
	_, err := form.Cursor(exact.BasePrecision).Seek(t) // fails past the last switching that was followed
	return form.ValueAt(t), err
}

func (w *waveform) extremes(ctx context.Context, in window, _, _ bool) (least, greatest signal.Extreme, err error) {
	return w.form.Extremes(ctx, in.from, in.to)
}

func (w *waveform) integral(ctx context.Context, in window) (exact.Value, error) {
	return w.form.Integral(ctx, in.from, in.to)
}

func (w *waveform) energy(ctx context.Context, in window) (exact.Value, error) {
	return w.form.Energy(ctx, in.from, in.to)
}

func (w *waveform) span(context.Context) (window, error) {
	_, stop := signal.Span(w.form)
	if _, fate := w.form.Final(); fate == signal.Unknown {
		// The span ends just where the switches are no longer followed, and a search looks a little past its window.
		return window{to: exact.Float(stop).Mul(exact.Ratio(100, 101))}, nil
	}
	return window{to: exact.Float(stop)}, nil
}

// lastChance returns a time after which a waveform that settles cannot reach the level, or else 0.
func (w *waveform) lastChance(ctx context.Context, level exact.Value) (exact.Value, error) {
	if final, fate := w.form.Final(); fate == signal.Settles && !final.Equal(level) {
		return w.form.SettledBy(ctx, final.Sub(level).Abs())
	}
	return exact.Value{}, nil
}

// valueBeforeEdges returns what a simulator has as an output's first point: its value at t = 0 if no
// waveform or switch had moved yet. So an ideal edge at t = 0 crosses a level, as a steep one would,
// but a DC source does not. The result is false where nothing moves at t = 0, or there is no such value.
func (r *run) valueBeforeEdges(ctx context.Context, name string) (exact.Value, bool) {
	if r.starts == nil {
		r.starts = map[string]exact.Value{}
		if slices.ContainsFunc(r.circuit.Elements, mayMoveAtZero) {
			r.solveHeld(ctx)
		}
	}
	value, known := r.starts[name]
	return value, known
}

func mayMoveAtZero(e netlist.Element) bool {
	isLater := func(time *expr.Node) bool {
		t, ok := time.Float()
		return ok && t > 0
	}
	switch {
	case e.Contact != nil:
		return len(e.Contact.Times) > 0 && !isLater(e.Contact.Times[0])
	case e.Source == nil || e.Source.Waveform == nil:
		return false
	}
	return e.Source.Waveform.Shape != netlist.Pulse || !isLater(e.Source.Waveform.Args[2])
}

// solveHeld fills starts from the circuit with its sources and timed switches held as at 0⁻. That
// circuit may have no solution, though the real one has; then there is no first point.
func (r *run) solveHeld(ctx context.Context) {
	const bits = 1024 // more than any comparison looks at
	held := *r.circuit
	held.Elements = slices.Clone(held.Elements)
	for i, e := range held.Elements {
		if e.Contact != nil {
			held.Elements[i].Contact = &netlist.Contact{Closed: e.Contact.Closed, Model: e.Contact.Model}
		}
		if e.Source != nil && e.Source.Waveform != nil {
			source, err := new(signal.Space).SourceOf(e.Source, mna.Scope(r.circuit))
			if err != nil || !source.Before.IsNumber() {
				return
			}
			level, _ := source.Before.Rounded(bits).Rat()
			held.Elements[i].Source = &netlist.Source{DC: expr.Constant(level)}
		}
	}
	solved, err := solver.Solve(ctx, &held, solver.Options{Outputs: r.withMeasured(nil), Start: r.outcome.Start})
	if err != nil {
		return
	}
	for _, response := range solved.Outputs {
		if value, err := response.Total.Initial(ctx); err == nil && value.IsNumber() {
			r.starts[response.Name] = value
		}
	}
}
