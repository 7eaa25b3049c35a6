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
	peakBits = 72 // two values that have been found
	skipBits = 42 // a stretch that is passed over from the best so far; also in bits of its own terms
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

	ahead   *peakSearch // what scouts have found; nil before the first
	isScout bool
}

// consider reports whether the value is a new extreme.
func (search *peakSearch) consider(at, value exact.Value) bool {
	switch candidate := (Extreme{at, value}); {
	case !search.begun:
		search.least, search.greatest, search.begun = candidate, candidate, true
	case search.exceeds(value, search.greatest.Value):
		search.greatest = candidate
	case search.exceeds(search.least.Value, value):
		search.least = candidate
	default:
		return false
	}
	return true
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
	const manyRecords, fewRecords = 16, 4
	moving, base, err := s.moving(w.curve.prec)
	if err != nil {
		return err
	}
	room := search.room(base, moving.prec)
	var records []float64 // where the latest extremes were set
	for !w.done() {
		zeros, err := w.advanceOutside(ctx, room, moving)
		if err != nil {
			return err
		}
		for _, z := range zeros {
			if search.consider(s.start.Add(*z.exact), s.valueAt(*z.exact)) {
				records = append(records, z.lo)
			}
		}
		if n := len(records); n >= manyRecords && !search.isScout {
			if err := search.scout(ctx, s, w.at.lo, records[n-1]-records[n-1-fewRecords], w.end.lo); err != nil {
				return err
			}
			records = records[:0]
		}
		if len(zeros) > 0 {
			room = search.room(base, moving.prec)
		}
	}
	return nil
}

// moving splits the signal on the stretch into a curve and a constant.
func (s *stretch) moving(prec uint) (moving *curve, base ball.Ball, err error) {
	moving, err = boundedCurve(prec, func(prec uint) []Term {
		terms := s.fromStart(slices.Clone(s.terms(prec)), prec)
		terms[0].Coefficients = slices.Concat([]ball.Ball{{}}, terms[0].Coefficients[1:])
		return terms
	})
	return moving, Segment{Terms: s.terms(prec)[:1]}.Value(s.lead.Ball(prec), prec), err
}

// scout searches short parts of the stretch, ever further ahead of τ and at its end. Where each cycle
// outdoes the one before, what it finds lets the search pass over most of them.
func (search *peakSearch) scout(ctx context.Context, s *stretch, tau, width, end float64) error {
	if search.ahead == nil {
		search.ahead = &peakSearch{isScout: true, log2Swing: search.log2Swing}
	}
	for reach, more := 4*width, width > 0 && tau+8*width < end; more; reach *= 2 {
		more = tau+reach+width < end
		offset := exact.Float(min(tau+reach, end-width))
		part := &stretch{start: s.start.Add(offset), lead: s.lead.Add(offset), terms: s.terms}
		stop := part.start.Add(exact.Float(width))
		part.end = *earlier(&stop, &s.end)
		if err := search.ahead.pass(ctx, part); err != nil {
			return err
		}
	}
	return nil
}

// advanceOutside is advance, except that it leaps without looking for zeros where another curve stays
// in the room.
func (w *walk) advanceOutside(ctx context.Context, r room, c *curve) ([]zero, error) {
	to, h := w.target()
	switch {
	case r.holds(c, w.at.lo, (w.end.hi-w.at.lo)*(1+2*roundoff), false):
		w.at = w.end
	case h > 16*roundoff*w.at.lo && r.holds(c, w.at.lo, h, true):
		w.at, w.step = to, 2*w.step
	case w.at.lo > 0 && w.step > w.at.lo/64 && w.isLost() && r.holds(c, w.at.lo, w.step/3, true):
		w.step /= 4 // a shorter leap is still much quicker than following a slope that is lost in its terms
	case w.at.lo == 0:
		if _, err := w.start(ctx); err != nil {
			return nil, err
		}
		fallthrough
	default:
		return w.advance(ctx)
	}
	return nil, ctx.Err()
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
	r := room{edge(search.least, 1), edge(search.greatest, -1), unit}
	if ahead := search.ahead; ahead != nil && ahead.begun {
		// These are yet to be found in their turn, so the room stops short of them by more than its slack.
		short := math.Exp2(2 - skipBits)
		lo, hi := edge(ahead.least, 1), edge(ahead.greatest, -1)
		r.lo, r.hi = min(r.lo, lo+short*(1+math.Abs(lo))), max(r.hi, hi-short*(1+math.Abs(hi)))
	}
	return r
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
