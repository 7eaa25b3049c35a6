package signal

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
	"github.com/ringdown-go/ringdown/internal/algebra/exact"
)

// stretch is the part of a Segment that lies in a window of time.
type stretch struct {
	start, end exact.Value
	lead       exact.Value            // start less the segment's Start
	terms      func(prec uint) []Term // the segment's; the first is at the pole 0
}

// cursors has a cursor for each precision. It is safe for concurrent use, since the numbers that a
// search gives out are refined long after it.
type cursors struct {
	form *Form
	mu   sync.Mutex
	each map[uint]*Cursor
}

func (cs *cursors) seek(t exact.Value, prec uint) (Segment, error) {
	cs.mu.Lock()
	defer cs.mu.Unlock()
	if cs.each[prec] == nil {
		cs.each[prec] = cs.form.Cursor(prec)
	}
	return cs.each[prec].Seek(t)
}

var errSymbols = errors.New("numbers need a value for every symbol: give them with --set")

// checkWindow fails unless the form has numbers for all times from one to the other.
func (f *Form) checkWindow(from, to exact.Value) error {
	switch end := f.lastWindow().end; {
	case !f.numeric || !from.IsNumber() || !to.IsNumber():
		return errSymbols
	case from.Cmp(to) > 0:
		return fmt.Errorf("the window ends at t = %s, before it starts at t = %s", to, from)
	case end != nil && to.Cmp(*end) > 0:
		return fmt.Errorf("the switches were followed only up to t = %s: give a later --tstop", *end)
	}
	return nil
}

// eachStretch visits the stretches from one time to another in order, until visit returns false.
func (f *Form) eachStretch(ctx context.Context, from, to exact.Value, visit func(*stretch) (bool, error)) error {
	if err := f.checkWindow(from, to); err != nil {
		return err
	}
	all := &cursors{form: f, each: map[uint]*Cursor{}}
	for more := from.Cmp(to) < 0; more; {
		segment, err := all.seek(from, exact.BasePrecision)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		s := &stretch{start: from, end: to, lead: from.Sub(segment.Start), terms: all.termsFrom(from, segment.Terms)}
		if more = segment.End != nil && segment.End.Cmp(to) < 0; more {
			s.end, from = *segment.End, *segment.End
		}
		if wanted, err := visit(s); err != nil || !wanted {
			return err
		}
	}
	return nil
}

// termsFrom returns the terms of the segment at t in one order at every precision, the pole 0 first.
func (cs *cursors) termsFrom(t exact.Value, base []Term) func(prec uint) []Term {
	return byPrecision(func(prec uint) []Term {
		found := map[string]Term{}
		if prec != exact.BasePrecision {
			segment, _ := cs.seek(t, prec) // it has not failed at the base precision
			for _, term := range segment.Terms {
				found[term.source.Key()] = term
			}
		}
		terms := make([]Term, 1, len(base)+1)
		terms[0].Coefficients = []ball.Ball{{}}
		for _, term := range base {
			if prec != exact.BasePrecision {
				term = found[term.source.Key()]
			}
			if term.source.AtOrigin() {
				terms[0].Coefficients = term.Coefficients
			} else {
				terms = append(terms, term)
			}
		}
		return terms
	})
}

// valueAt returns the signal at start + τ.
func (s *stretch) valueAt(tau exact.Value) exact.Value {
	return exact.Approximate(func(prec uint) ball.Ball {
		return Segment{Terms: s.terms(prec)}.Value(s.lead.Ball(prec).Add(tau.Ball(prec), prec), prec)
	})
}

// less returns the terms of the signal less a level.
func (s *stretch) less(level exact.Value) func(prec uint) []Term {
	return byPrecision(func(prec uint) []Term {
		terms := slices.Clone(s.terms(prec))
		terms[0].Coefficients = slices.Clone(terms[0].Coefficients)
		terms[0].Coefficients[0] = terms[0].Coefficients[0].Sub(level.Ball(prec), prec)
		return terms
	})
}

// trimmed drops the highest coefficients of each term where they have cancelled, as a ramp's do when it
// ends, and then the terms that have none. It also returns a precision that leaves the rest accurate.
func trimmed(terms func(prec uint) []Term) (func(prec uint) []Term, uint) {
	const accurate = 56
	lengths, enough := make([]int, len(terms(exact.BasePrecision))), uint(exact.BasePrecision)
	for i, term := range terms(exact.BasePrecision) {
		for k, prec := len(term.Coefficients)-1, uint(exact.BasePrecision); k >= 0 && lengths[i] == 0; {
			switch c := terms(prec)[i].Coefficients[k]; {
			case c.IsZero() || prec > tieBits && c.HasZero() && c.Log2Radius() < -tieBits+64:
				k--
			case c.Accuracy() >= accurate || prec >= maxSearchPrecision:
				lengths[i], enough = k+1, max(enough, prec)
			default:
				prec *= 2
			}
		}
	}
	return func(prec uint) []Term {
		var kept []Term
		for i, term := range terms(prec) {
			if lengths[i] > 0 {
				term.Coefficients = term.Coefficients[:lengths[i]]
				kept = append(kept, term)
			}
		}
		return kept
	}, enough
}

// fromStart rewrites a segment's terms, in place, in the time since the stretch's start.
func (s *stretch) fromStart(terms []Term, prec uint) []Term {
	if s.lead.IsZero() {
		return terms
	}
	lead := s.lead.Ball(prec)
	for i, growth := range growthsAt(terms, lead, prec) {
		terms[i].Coefficients = shiftBalls(terms[i].Coefficients, lead, growth, prec)
	}
	return terms
}

// signCurve returns a curve with the signs and zeros of the terms on the stretch, or nil if they all
// cancel. It is their sum over the slowest exponential, which levels off where the sum dies away.
func (s *stretch) signCurve(all func(prec uint) []Term) (*curve, error) {
	terms, prec := trimmed(all)
	base := terms(prec)
	if len(base) == 0 {
		return nil, nil
	}
	slowest := 0
	for i, term := range base {
		if term.Pole.Float64() > base[slowest].Pole.Float64() {
			slowest = i
		}
	}
	return boundedCurve(prec, func(prec uint) []Term {
		shifted := terms(prec)
		if rate := shifted[slowest].Pole.Re(); !rate.HasZero() {
			for i := range shifted {
				shifted[i].Pole = shifted[i].Pole.Sub(rate, prec)
			}
			if !shifted[slowest].Pair {
				shifted[slowest].Pole = ball.Ball{}
			}
		}
		return s.fromStart(shifted, prec)
	})
}

// boundedCurve returns the curve of the terms, at the first precision from prec on that bounds them.
func boundedCurve(prec uint, terms func(prec uint) []Term) (*curve, error) {
	terms = byPrecision(terms)
	unbounded := func(b ball.Ball) bool { return !b.Bounded() }
	for ; prec <= maxSearchPrecision; prec *= 2 {
		if !slices.ContainsFunc(terms(prec), func(t Term) bool { return unbounded(t.Pole) || slices.ContainsFunc(t.Coefficients, unbounded) }) {
			return newCurve(prec, terms), nil
		}
	}
	return nil, errOverflow
}
