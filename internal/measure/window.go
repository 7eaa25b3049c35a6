package measure

import (
	"context"
	"fmt"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/units"
	"github.com/ringdown-go/ringdown/netlist"
)

// noteDigits is the number of digits of a figure in a note.
const noteDigits = 7

// place writes a time or a frequency for a note.
func place(m *netlist.Measurement, x exact.Value) string {
	return units.Format(x.Float64(), axisUnit(m), noteDigits)
}

// analysis returns the range of the netlist's .tran or .ac card, or false where it gives none.
func (r *run) analysis(m *netlist.Measurement) (window, bool) {
	switch tran, ac := r.circuit.Tran, r.circuit.AC; {
	case m.AC && ac != nil && len(ac.List) > 0:
		w := window{exact.Rat(ac.List[0]), exact.Rat(ac.List[0])}
		for _, hz := range ac.List {
			w = window{lesser(w.from, exact.Rat(hz)), exact.Max(w.to, exact.Rat(hz))}
		}
		return w, true
	case m.AC && ac != nil:
		return window{exact.Rat(ac.Start), exact.Rat(ac.Stop)}, true
	case !m.AC && tran != nil && exact.Rat(tran.Stop).Sign() > 0:
		return window{exact.Rat(tran.Start), exact.Rat(tran.Stop)}, true
	}
	return window{}, false
}

func lesser(a, b exact.Value) exact.Value {
	if b.Cmp(a) < 0 {
		return b
	}
	return a
}

// window returns where a measurement looks: from FROM to TO, within the analysis as in SPICE. Where
// the netlist has no analysis, a level that is sought keeps the window open for as long as it may be met.
func (r *run) window(ctx context.Context, m *netlist.Measurement, of trace, level *exact.Value) (w window, err error) {
	limits, limited := r.analysis(m)
	if w = limits; !limited && (m.To == nil || m.AC && m.From == nil) {
		if w, err = r.defaultWindow(ctx, m, of, level); err != nil {
			return w, err
		}
	}
	if m.From != nil {
		if w.from, err = r.evaluate(ctx, m.From); err != nil {
			return w, err
		}
	}
	if m.To != nil {
		if w.to, err = r.evaluate(ctx, m.To); err != nil {
			return w, err
		}
	}
	inside := window{exact.Max(w.from, limits.from), w.to}
	if limited {
		inside.to = lesser(w.to, limits.to)
	}
	if inside.from.Cmp(inside.to) > 0 {
		return w, fmt.Errorf("its window would start at %s and end at %s", place(m, inside.from), place(m, inside.to))
	}
	if w.from.Cmp(inside.from) < 0 || w.to.Cmp(inside.to) > 0 {
		r.note(m.Pos, "%s is measured from %s to %s, the part of its window that the analysis covers", m.Name, place(m, inside.from), place(m, inside.to))
	}
	return inside, nil
}

func (r *run) defaultWindow(ctx context.Context, m *netlist.Measurement, of trace, level *exact.Value) (window, error) {
	if until := exact.Rat(r.options.Until); !m.AC && until.Sign() > 0 {
		return window{to: until}, nil
	}
	w, err := of.span(ctx)
	if wave, inTime := of.(*waveform); inTime && level != nil && err == nil {
		last, err := wave.lastChance(ctx, *level)
		return window{to: exact.Max(w.to, last)}, err
	}
	return w, err
}

// fixedPlace returns the time or the frequency after AT=, which must lie within the analysis.
func (r *run) fixedPlace(ctx context.Context, m *netlist.Measurement, e *netlist.Event) (exact.Value, error) {
	at, err := r.evaluate(ctx, e.Fixed)
	switch limits, limited := r.analysis(m); {
	case err != nil:
		return at, err
	case limited && (at.Cmp(limits.from) < 0 || at.Cmp(limits.to) > 0):
		return at, fmt.Errorf("%s is outside the analysis, which runs from %s to %s", place(m, at), place(m, limits.from), place(m, limits.to))
	case at.Sign() < 0:
		return at, fmt.Errorf("%s is before the analysis starts", place(m, at))
	}
	return at, nil
}
