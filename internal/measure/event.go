package measure

import (
	"context"
	"fmt"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/units"
	"github.com/ringdown-go/ringdown/netlist"
)

// event returns the time or the frequency of an event.
func (r *run) event(ctx context.Context, m *netlist.Measurement, e *netlist.Event) (exact.Value, error) {
	if e.Fixed != nil {
		return r.fixedPlace(ctx, m, e)
	}
	s, w, err := r.newSearch(ctx, m, e)
	if err != nil {
		return exact.Value{}, err
	}
	var at exact.Value
	var count int
	if e.Count == netlist.Last {
		at, count, err = s.last(ctx, w)
	} else {
		at, count, err = s.nth(ctx, w, e.Count)
	}
	if err == nil && count < max(e.Count, 1) {
		err = fmt.Errorf("%s from %s to %s", r.shortfall(e, s.level, count), place(m, w.from), place(m, w.to))
	}
	return at, err
}

// shortfall says that an event has happened only so many times.
func (r *run) shortfall(e *netlist.Event, level exact.Value, count int) string {
	verb := [...]string{netlist.Cross: "crosses", netlist.Rise: "rises through", netlist.Fall: "falls through"}[e.Edge]
	object := units.Format(level.Float64(), r.traceUnit(e.Trace), noteDigits)
	if e.Other != nil {
		object = traceName(*e.Other)
	}
	switch count {
	case 0:
		return fmt.Sprintf("%s never %s %s", traceName(e.Trace), verb, object)
	case 1:
		return fmt.Sprintf("%s %s %s only once", traceName(e.Trace), verb, object)
	}
	return fmt.Sprintf("%s %s %s only %d times", traceName(e.Trace), verb, object, count)
}

// search finds where a trace crosses a level in one direction, or in either. A trace crosses when it
// leaves one side, for the other or to rest on the level.
type search struct {
	of    trace
	level exact.Value
	edge  netlist.Edge
	first int // the side that a waveform is on before any edge at t = 0; 0 for none
}

func (r *run) newSearch(ctx context.Context, m *netlist.Measurement, e *netlist.Event) (s search, w window, err error) {
	s.edge = e.Edge
	if s.of, err = r.trace(ctx, m, e.Trace, e.Other); err != nil {
		return s, w, err
	}
	if s.level, err = r.evaluate(ctx, e.Level); err != nil {
		return s, w, err
	}
	if w, err = r.window(ctx, m, s.of, &s.level); err != nil {
		return s, w, err
	}
	delay, err := r.evaluate(ctx, e.Delay)
	if w.from = exact.Max(w.from, delay); err == nil && w.from.Cmp(w.to) > 0 {
		err = fmt.Errorf("TD is %s, past the end of its window at %s", place(m, delay), place(m, w.to))
	}
	if wave, inTime := s.of.(*waveform); inTime && w.from.IsZero() {
		if before, known := r.valueBeforeEdges(ctx, wave.name); known {
			s.first = before.Cmp(s.level)
		}
	}
	return s, w, err
}

// counts reports whether leaving the side is a crossing of the kind that is sought.
func (s search) counts(side int) bool {
	return side < 0 && s.edge != netlist.Fall || side > 0 && s.edge != netlist.Rise
}

// margin returns how far a search looks outside its window, to see a crossing at the very end of it.
func (w window) margin() exact.Value { return w.to.Sub(w.from).Mul(exact.Ratio(1, 1<<40)) }

// each visits the crossings at w.from and after it, but before w.to, until visit returns false.
func (s search) each(ctx context.Context, w window, visit func(at exact.Value) bool) error {
	side, inside := 0, w.from.IsZero()
	if inside {
		side = s.first
	}
	start := w.from.Sub(lesser(w.margin(), w.from.Mul(exact.Ratio(1, 2))))
	return s.of.sides(ctx, s.level, window{start, w.to}, func(at exact.Value, next int) bool {
		left := side
		if side = next; left == next || !s.counts(left) {
			return true
		}
		inside = inside || at.Cmp(w.from) >= 0
		return !inside || visit(at)
	})
}

// endsCrossing reports whether there is a crossing at the very end of the window. A jump there is none,
// since an edge of any width would come after it.
func (s search) endsCrossing(ctx context.Context, w window) (found bool, err error) {
	err = s.each(ctx, window{w.to, w.to.Add(w.margin())}, func(at exact.Value) bool {
		found = at.Equal(w.to)
		return false
	})
	if wave, inTime := s.of.(*waveform); inTime && found && err == nil {
		before, err := wave.signal.ValueBefore(ctx, w.to)
		return before.Equal(s.level), err
	}
	return found, err
}

// nth returns the n-th crossing. The count falls short of n where there are fewer.
func (s search) nth(ctx context.Context, w window, n int) (found exact.Value, count int, err error) {
	err = s.each(ctx, w, func(at exact.Value) bool {
		found, count = at, count+1
		return count < n
	})
	if err != nil || count == n {
		return found, count, err
	}
	atEnd, err := s.endsCrossing(ctx, w)
	if atEnd {
		count++
	}
	return w.to, count, err
}

// last returns the last crossing. The count is 0 where there is none.
func (s search) last(ctx context.Context, w window) (found exact.Value, count int, err error) {
	if atEnd, err := s.endsCrossing(ctx, w); atEnd || err != nil {
		return w.to, 1, err
	}
	return s.lastInside(ctx, w)
}

// lastInside halves a window for as long as it holds many crossings, so as not to visit them all.
func (s search) lastInside(ctx context.Context, w window) (found exact.Value, count int, err error) {
	const many = 16
	err = s.each(ctx, w, func(at exact.Value) bool {
		found, count = at, count+1
		return count < many
	})
	if err != nil || count < many {
		return found, count, err
	}
	middle := w.from.Add(w.to).Mul(exact.Ratio(1, 2))
	if found, count, err = s.lastInside(ctx, window{middle, w.to}); err != nil || count > 0 {
		return found, count, err
	}
	return s.lastInside(ctx, window{w.from, middle})
}
