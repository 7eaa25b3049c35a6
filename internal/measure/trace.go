package measure

import (
	"context"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/internal/transfer"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/netlist/expr"
	"github.com/ringdown-go/ringdown/solver"
)

// window is a range of time or of frequency.
type window struct{ from, to exact.Value }

// trace is a real function of time or of frequency.
type trace interface {
	// sides is signal.Form.Sides.
	sides(ctx context.Context, level exact.Value, w window, yield func(at exact.Value, sign int) bool) error
	valueAt(x exact.Value) (exact.Value, error)
	slopeAt(x exact.Value) (exact.Value, error)
	// extremes need give the least value only if low is set, and the greatest only if high is.
	extremes(ctx context.Context, w window, low, high bool) (least, greatest signal.Extreme, err error)
	integral(ctx context.Context, w window) (exact.Value, error)
	energy(ctx context.Context, w window) (exact.Value, error) // the integral of the square
	// span returns the window to use where the netlist gives none.
	span(ctx context.Context) (window, error)
}

// trace returns what a measurement reads: one trace, less another if that is given.
func (r *run) trace(ctx context.Context, m *netlist.Measurement, of netlist.Trace, less *netlist.Trace) (trace, error) {
	switch {
	case !m.AC:
		return r.waveform(ctx, difference(of, less))
	case of.Part == transfer.PartPhase && less == nil && r.circuit.Dialect != netlist.Ngspice:
		r.note(m.Pos, "%s takes phases in degrees; ngspice, and --dialect ngspice, take radians", m.Name)
	}
	if less != nil {
		return r.gap(ctx, of, *less)
	}
	return r.spectrum(ctx, of)
}

// difference returns the output of one trace, less that of another if that is given.
func difference(of netlist.Trace, less *netlist.Trace) netlist.Output {
	if less == nil {
		return of.Output
	}
	negated := func(n *expr.Node) *expr.Node { return &expr.Node{Op: expr.Neg, Args: []*expr.Node{n}} }
	output := netlist.Output{Name: of.Output.Name + " - (" + less.Output.Name + ")", Offset: of.Output.Offset}
	output.Terms = append(output.Terms, of.Output.Terms...)
	for _, term := range less.Output.Terms {
		output.Terms = append(output.Terms, netlist.Term{Gain: negated(term.Gain), Probe: term.Probe})
	}
	switch offset := less.Output.Offset; {
	case offset != nil && output.Offset != nil:
		output.Offset = &expr.Node{Op: expr.Sub, Args: []*expr.Node{output.Offset, offset}}
	case offset != nil:
		output.Offset = negated(offset)
	}
	return output
}

func (r *run) traceUnit(t netlist.Trace) string {
	switch {
	case t.Part == transfer.PartDecibels:
		return "dB"
	case t.Part == transfer.PartPhase && r.circuit.Dialect == netlist.Ngspice:
		return "rad"
	case t.Part == transfer.PartPhase:
		return "°"
	}
	return solver.UnitOf(t.Output)
}

// traceName writes a trace for a note.
func traceName(t netlist.Trace) string {
	if t.Part == "" {
		return t.Output.Name
	}
	return t.Part + "(" + t.Output.Name + ")"
}
