package signal

import (
	"context"
	"math"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
	"github.com/ringdown-go/ringdown/internal/algebra/exact"
)

// Extreme is a least or greatest value, and where it is taken.
type Extreme struct{ At, Value exact.Value }

// How closely, in bits of the signal's swing, extremes are told apart.
const (
	peakBits = 100 // two values that have been found
	skipBits = 42  // a stretch that is passed over from the best so far; also in bits of its own terms
)

// Extremes returns the least and the greatest value of a form without symbols from one time to
// another, without impulses. Both sides of a jump count, except the outer side of one at either end.
// Of peaks that are level to within 3e-13 of the swing, it may give the earliest.
func (f *Form) Extremes(ctx context.Context, from, to exact.Value) (least, greatest Extreme, err error) {
	defer exact.Recover(&err)
	search := peakSearch{log2Swing: math.Inf(-1)}
	if err := f.eachStretch(ctx, from, to, func(s *stretch) (bool, error) { return true, search.pass(ctx, s) }); err != nil {
		return Extreme{}, Extreme{}, err
	}
	if !search.begun {
		search.consider(from, f.ValueAt(from))
	}
	return search.least, search.greatest, nil
}

// peakSearch looks at the ends of each stretch and at the zeros of its slope, except where an
// enclosure shows that the signal stays between the extremes found so far.
type peakSearch struct {
	least, greatest Extreme
	begun           bool
	log2Swing       float64 // a lower bound
}

func (search *peakSearch) consider(at, value exact.Value) {
	switch candidate := (Extreme{at, value}); {
	case !search.begun:
		search.least, search.greatest, search.begun = candidate, candidate, true
	case search.exceeds(value, search.greatest.Value):
		search.greatest = candidate
	case search.exceeds(search.least.Value, value):
		search.least = candidate
	}
}

// exceeds reports whether a is above b, and learns of the swing from their difference.
func (search *peakSearch) exceeds(a, b exact.Value) bool {
	for prec := uint(exact.BasePrecision); prec <= maxSearchPrecision; prec *= 2 {
		gap := a.Ball(prec).Sub(b.Ball(prec), prec)
		if sign, known := gap.Sign(); known {
			search.log2Swing = max(search.log2Swing, gap.Log2AbsLower())
			return sign > 0
		}
		if gap.Log2Radius() < search.log2Swing-peakBits || math.IsInf(search.log2Swing, -1) && prec > tieBits && gap.Log2Radius() < -tieBits {
			break
		}
	}
	return false
}

func (search *peakSearch) pass(ctx context.Context, s *stretch) error {
	length := s.end.Sub(s.start)
	first, last := s.valueAt(exact.Value{}), s.valueAt(length)
	search.consider(s.start, first)
	slope, err := s.signCurve(byPrecision(func(prec uint) []Term { return differentiated(s.terms(prec), prec) }))
	if slope == nil {
		return err
	}
	search.exceeds(last, first) // for the swing
	if len(slope.monomials) > 1 || imag(slope.monomials[0].pole) != 0 {
		if err := search.turns(ctx, s, newWalk(slope, length)); err != nil {
			return err
		}
	}
	search.consider(s.end, last)
	return nil
}

// turns considers the zeros of the slope, along which w walks.
func (search *peakSearch) turns(ctx context.Context, s *stretch, w *walk) error {
	moving, err := boundedCurve(w.curve.prec, func(prec uint) []Term {
		terms := s.fromStart(slices.Clone(s.terms(prec)), prec)
		terms[0].Coefficients = slices.Concat([]ball.Ball{{}}, terms[0].Coefficients[1:])
		return terms
	})
	if err != nil {
		return err
	}
	base := Segment{Terms: s.terms(moving.prec)[:1]}.Value(s.lead.Ball(moving.prec), moving.prec)
	room := search.room(base, moving.prec)
	for !w.done() && ctx.Err() == nil {
		if room.holds(moving, w.at.lo, (w.end.hi-w.at.lo)*(1+2*roundoff), false) {
			break
		}
		if to, h := w.target(); room.holds(moving, w.at.lo, h, true) {
			w.at, w.step = to, 2*w.step
			continue
		}
		if w.at.lo == 0 {
			if _, err := w.start(ctx); err != nil {
				return err
			}
		} else if w.step > w.at.lo/64 && w.isLost() && room.holds(moving, w.at.lo, w.step/3, true) {
			w.step /= 4 // a shorter leap is still much quicker than following a slope that is lost in its terms
			continue
		}
		zeros, err := w.advance(ctx)
		if err != nil {
			return err
		}
		for _, z := range zeros {
			search.consider(s.start.Add(*z.exact), s.valueAt(*z.exact))
			room = search.room(base, moving.prec)
		}
	}
	return ctx.Err()
}

// isLost reports whether the curve is too small here for float64 to tell its sign.
func (w *walk) isLost() bool {
	value, _, fault := w.curve.estimate(w.at.lo, w.at.hi)
	return math.Abs(value) < 1024*fault
}

// room is the range in which a stretch's moving terms make no new extreme, in units of 2^log2Swing.
type room struct{ lo, hi, log2Swing float64 }

func (search *peakSearch) room(base ball.Ball, prec uint) room {
	if math.IsInf(search.log2Swing, 0) {
		return room{lo: math.Inf(1), hi: math.Inf(-1)}
	}
	unit := math.Floor(search.log2Swing)
	edge := func(e Extreme, inwards float64) float64 {
		gap := e.Value.Ball(prec).Sub(base, prec).Scale2(-int(unit))
		return gap.Float64() + inwards*(math.Exp2(gap.Log2Radius())+roundoff*math.Abs(gap.Float64()))
	}
	return room{edge(search.least, 1), edge(search.greatest, -1), unit}
}

// holds reports whether the curve stays in the room from a to a + h. With persist, it goes beyond
// float64 where rounding alone leaves that open.
func (r room) holds(c *curve, a, h float64, persist bool) bool {
	const maxPrecision = 512
	slack := math.Exp2(min(0, c.log2Size(a, a+h)-r.log2Swing)-skipBits) + math.Exp2(-peakBits)
	at := pointAt(a)
	for prec := uint(0); prec <= maxPrecision; prec = max(2*prec, c.prec) {
		t := c.expand(at, h, prec, 0)
		unit := math.Exp2(t.scale - r.log2Swing)
		lo, hi := t.bounds(0)
		if lo*unit >= r.lo-slack && hi*unit <= r.hi+slack {
			return true
		}
		outside := max(r.lo-t.mid[0]*unit, t.mid[0]*unit-r.hi) > slack+t.fault[0]*unit
		if !persist || outside || len(t.fast) > 0 && prec > 0 || t.rounding(0)*unit < slack/4 || !t.blurred(1) {
			break
		}
	}
	return false
}
