package golden

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

func (t times) end() exact.Value { return exact.Float(t.step).Mul(exact.Int(int64(t.count))) }

func (r *recorder) responses(c *netlist.Circuit, parts []part) error {
	var forms []*signal.Form
	var live []*response
	for _, p := range parts {
		s := &response{name: p.name, unit: p.unit}
		if r.run.signals = append(r.run.signals, s); p.signal.IsZero() {
			continue
		}
		form, err := p.signal.Numeric(r.ctx)
		if err != nil {
			return err
		}
		forms, live = append(forms, form), append(live, s)
	}
	if len(live) == 0 {
		return nil
	}
	if err := r.sampleAll(c, forms, live); err != nil {
		return err
	}
	for i, s := range live {
		if err := r.describe(s, forms[i]); err != nil {
			return err
		}
	}
	return nil
}

// sampleAll samples at the times of the earlier run, or else over the deck's own window or one that
// suits the signals.
func (r *recorder) sampleAll(c *netlist.Circuit, forms []*signal.Form, live []*response) error {
	if r.like != nil && r.like.times.count > 0 {
		return r.sample(r.like.times, forms, live)
	}
	var stop float64
	if c.Tran != nil && c.Tran.Stop != nil {
		stop = float(c.Tran.Stop)
	} else {
		_, stop = signal.Span(forms...)
	}
	// A step that is not round keeps clear of edges, and out of time with a period.
	const unround, tries = 0.98713, 12
	var err error
	for range tries {
		if err = r.sample(times{roundTo(stop*unround/float64(r.samples), 4), r.samples}, forms, live); err == nil || r.ctx.Err() != nil {
			break
		}
		stop /= 10 // a growing signal may have passed the range of a float
	}
	return err
}

func (r *recorder) sample(t times, forms []*signal.Form, live []*response) error {
	r.run.times = t
	step := exact.Float(t.step)
	for i, s := range live {
		s.samples = make([]float64, t.count)
		if _, err := forms[i].Grid(step, step, t.count).Read(r.ctx, s.samples); err != nil {
			return fmt.Errorf("%s up to t = %.4g: %w", s.name, t.end().Float64(), err)
		}
	}
	return nil
}

// describe lists a signal's terms if they are few, and else sums them up.
func (r *recorder) describe(s *response, form *signal.Form) error {
	like, end := r.like.response(s.name), r.run.times.end()
	// What repeats is followed for a period, and on to the first edge of the next.
	limit := len(form.Groups()) + 1
	if like != nil && (like.more || like.edges > limit) {
		limit = like.edges
	}
	var groups []signal.Group
	form.Onsets(end, func(g signal.Group) bool {
		if s.more = len(groups) == limit; !s.more {
			groups = append(groups, g)
		}
		return !s.more && r.ctx.Err() == nil
	})

	var summary summing
	for _, g := range groups {
		if err := r.ctx.Err(); err != nil {
			return err
		}
		summary.add(r, g)
	}
	s.edges = summary.edges
	if like != nil && like.summary != nil || like == nil && !summary.fits(r.terms) {
		s.summary = summary.total()
	} else {
		s.terms = summary.terms
	}
	if s.more || s.summary != nil || like != nil && like.moment != nil {
		moment := realOf(form.Moment(end))
		s.moment = &moment
	}
	return nil
}

// summing collects terms for a list and for a summary alike.
type summing struct {
	edges     int
	last      exact.Value
	terms     []term
	size, gap geometricMean
	outsize   bool // a coefficient is past the range of a float
}

func (s *summing) add(r *recorder, g signal.Group) {
	first, at := len(s.terms), realOf(g.Delay)
	include := func(t term, coefficient ball.Ball) {
		if coefficient.IsZero() {
			return
		}
		if t.coefficient = coefficient.Complex128(); imag(t.pole) < 0 {
			t.pole, t.coefficient = cmplx.Conj(t.pole), cmplx.Conj(t.coefficient)
		}
		s.terms, s.outsize = append(s.terms, t), s.outsize || math.Abs(coefficient.Log2Abs()) > 1000
		s.size.include(coefficient)
	}
	for order, weight := range g.Impulses {
		include(term{at: at, impulse: true, power: order}, weight.Accurate(bits))
	}
	for _, mode := range g.Modes {
		r.poles[mode.Pole] = max(r.poles[mode.Pole], len(mode.Coefficients))
		for power, c := range mode.Coefficients {
			include(term{at: at, pole: r.poleAt(mode.Pole), power: power}, enclose(c))
		}
	}
	slices.SortFunc(s.terms[first:], func(a, b term) int {
		return cmp.Or(cmp.Compare(a.kind(), b.kind()), comparePoles(a.pole, b.pole), a.power-b.power)
	})
	if len(s.terms) == first {
		return
	}
	s.gap.include(g.Delay.Sub(s.last).Accurate(bits))
	s.edges, s.last = s.edges+1, g.Delay
}

func (t term) kind() string {
	if t.impulse {
		return "impulse"
	}
	return "term"
}

func (s *summing) fits(room int) bool { return len(s.terms) <= room && !s.outsize }

func (s *summing) total() *termSummary {
	return &termSummary{len(s.terms), s.size.value(), s.gap.value()}
}

// poleAt returns each part of a pole to its own digits, as a high Q makes the real one small.
func (r *recorder) poleAt(p *pfe.Pole) complex128 {
	at, known := r.met[p]
	if !known {
		at = complex(realOf(p.At.Re), realOf(p.At.Im))
		r.met[p] = at
	}
	return at
}
