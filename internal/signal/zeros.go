package signal

import (
	"context"
	"errors"
	"math"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
	"github.com/ringdown-go/ringdown/internal/algebra/exact"
)

// The zeros of a curve are found step by step. Each step is made short enough for a Taylor enclosure
// to prove that some derivative has no zero in it. By Rolle's theorem the derivative below that is
// then monotone, so it has at most one zero, which splits the step for the next below, and so on down
// to the curve. No step need be shorter than the curve's own time scale, however close two zeros are.

// tieBits is how far terms must cancel for their sum to count as 0: to some 145 digits.
const tieBits = 480

// maxSearchPrecision bounds the precision of a step's enclosure.
const maxSearchPrecision = 1 << 14

var errTooFine = errors.New("the signal moves too fast to follow for so long: choose a shorter window")

// zero is a zero of a curve, with the sign that follows it.
type zero struct {
	*point
	after int
}

// walk passes along a curve from τ = 0 to an end.
type walk struct {
	curve *curve
	at    *point
	end   *point
	step  float64
	steps int
	prec  uint // of the enclosures; 0 for float64
	flat  int  // the order of the curve's zero at τ = 0, once start has looked
}

func newWalk(c *curve, length exact.Value) *walk {
	// With an irrational first step, no step ends on a zero at a round time.
	const slack, irrational = 4 * roundoff, math.Sqrt2 - 0.5
	span := length.Float64()
	w := &walk{curve: c, at: pointAt(0), end: &point{lo: span * (1 - slack), hi: span * (1 + slack), exact: &length}, step: 2 * span}
	for i := range c.monomials {
		w.step = min(w.step, 1/c.monomials[i].speed)
	}
	w.step *= irrational
	return w
}

func (w *walk) done() bool { return w.at == w.end }

// start returns the sign of the curve just after τ = 0: that of its first derivative that is not 0.
func (w *walk) start(ctx context.Context) (sign int, err error) {
	order := 0 // of the differential equation that the curve obeys, which bounds the order of a zero
	for _, term := range w.curve.terms(w.curve.prec) {
		if order += len(term.Coefficients); term.Pair {
			order += len(term.Coefficients)
		}
	}
	for bits := uint(tieBits + 2*order); bits < maxSearchPrecision; bits *= 2 {
		c := w.curve
		for w.flat = 0; w.flat < order; w.flat, c = w.flat+1, c.derivative() {
			if sign = c.sign(w.at, bits); sign != 0 || ctx.Err() != nil {
				return sign, ctx.Err()
			}
		}
	}
	return 0, errPrecision
}

// target returns where the next step would end, and a length that covers it.
func (w *walk) target() (*point, float64) {
	to := w.end
	if next := w.at.lo + w.step; next < w.end.lo {
		to = pointAt(next)
	}
	return to, (to.hi - w.at.lo) * (1 + 2*roundoff)
}

// advance takes one step and returns the zeros in it. A walk that is at τ = 0 must have started.
func (w *walk) advance(ctx context.Context) ([]zero, error) {
	flat := 0
	if w.at.lo == 0 {
		flat = w.flat
	}
	for growth := 2.0; ctx.Err() == nil; {
		to, h := w.target()
		if !(h > 16*roundoff*w.at.lo) && to != w.end || !(h > 0) || math.IsInf(h, 0) {
			return nil, errTooFine
		}
		t := w.curve.expand(w.at, h, w.prec, flat)
		order, found := 0, flat > 0 && t.leavesZero(flat)
		if flat == 0 {
			order, found = t.steadyOrder()
		}
		switch {
		case found && (order <= 1 || w.prec > 0 || t.sweep < 1): // else a shorter step is less work
			zeros := w.curve.zeros(w.at, to, order, max(tieBits, 2*w.prec))
			w.relax(t, h)
			w.moveTo(to, growth)
			return zeros, nil
		case found || !t.blurred(flat):
			w.step, growth = min(w.step, h)*0.51, 1.25
		case w.prec >= maxSearchPrecision:
			return nil, errPrecision
		default:
			w.prec = max(2*w.prec, w.curve.prec)
		}
	}
	return nil, ctx.Err()
}

// moveTo ends a step and lengthens the next. Now and then it tries a much longer one: over many cycles
// the envelope of a ripple may prove what no polynomial over one or two can.
func (w *walk) moveTo(to *point, growth float64) {
	const often, longer = 24, 32
	if w.steps++; w.steps%often == 0 {
		growth = longer
	}
	w.at, w.step = to, w.step*growth
}

// relax lowers the precision where the terms cancel much less than it allows for.
func (w *walk) relax(t *taylor, h float64) {
	const floatBits, spare = 53, 24
	if w.prec == 0 {
		return
	}
	switch lost := w.curve.log2Size(w.at.lo, w.at.lo+h) - t.scale; {
	case lost < floatBits-spare:
		w.prec = 0
	case w.prec > w.curve.prec && lost < float64(w.prec/2)-spare:
		w.prec /= 2
	}
}

// zeros returns the zeros between a and b, given that the derivative of that order has none.
func (c *curve) zeros(a, b *point, order int, bits uint) []zero {
	if order == 0 {
		return nil
	}
	points := []*point{a}
	for _, turn := range c.derivative().zeros(a, b, order-1, bits) {
		points = append(points, turn.point)
	}
	points = append(points, b)
	signs := make([]int, len(points))
	for i, p := range points {
		if p.exact == nil && p.lo > 0 { // the end of a step is no zero, however small the curve is there
			signs[i] = c.sign(p, maxSearchPrecision)
		} else {
			signs[i] = c.sign(p, bits)
		}
	}
	var zeros []zero
	for i := 1; i < len(points); i++ {
		switch {
		case signs[i-1]*signs[i] < 0:
			zeros = append(zeros, zero{c.root(points[i-1], points[i], signs[i]), signs[i]})
		case signs[i] == 0 && i+1 < len(points) && signs[i+1] != 0:
			zeros = append(zeros, zero{points[i], signs[i+1]})
		}
	}
	return zeros
}

// root returns the one zero between two points, between which the curve is monotone and takes the sign
// after.
func (c *curve) root(a, b *point, after int) *point {
	ends := [2]*point{{lo: a.lo, hi: a.hi, exact: a.exact}, {lo: b.lo, hi: b.hi, exact: b.exact}}
	c.narrow(&ends, after)
	var reached ball.Ball
	value := exact.Approximate(func(prec uint) ball.Ball {
		reached = c.refine(ends, reached, after, prec)
		return reached
	}).Nonzero()
	return &point{lo: ends[0].lo, hi: ends[1].hi, exact: &value}
}

// narrow closes in on a zero for as long as float64 can tell the curve's sign, by Newton's steps where
// they stay between the ends.
func (c *curve) narrow(ends *[2]*point, after int) {
	lo, hi := ends[0].hi, ends[1].lo
	var moved [2]bool
	try := func(x float64) (step float64, known bool) {
		value, slope, fault := c.estimate(x, x)
		switch {
		case !(math.Abs(value) > fault):
			return 3*fault/math.Abs(slope) + 2*roundoff*x, false
		case (value > 0) == (after > 0):
			hi, moved[1] = x, true
		default:
			lo, moved[0] = x, true
		}
		return value / slope, true
	}
	const maxSteps = 64
	for i, x := 0, (lo+hi)/2; i < maxSteps && lo < x && x < hi; i++ {
		step, known := try(x)
		if !known {
			for _, side := range [...]float64{x - step, x + step} {
				if lo < side && side < hi {
					try(side)
				}
			}
			break
		}
		if x -= step; !(lo < x && x < hi) {
			x = (lo + hi) / 2
		}
	}
	for i, x := range [...]float64{lo, hi} {
		if moved[i] {
			ends[i] = pointAt(x)
		}
	}
}

// refine encloses the zero between the ends as tightly as the precision allows, starting from an
// earlier enclosure unless that is 0. It takes interval Newton steps, x - f(x)/f′(X), and bisects for
// as long as f′(X) may hold 0.
func (c *curve) refine(ends [2]*point, earlier ball.Ball, after int, prec uint) ball.Ball {
	const spare = 48 // bits left out, so that one step from a float64 does at the base precision
	terms, slopes := c.terms(prec), c.derivative().terms(prec)
	in := bracket{ends[0].ball(prec), ends[1].ball(prec), prec + 64}
	// An end that is not known exactly can be replaced by its centre if the curve has one sign all over it.
	for _, p := range ends {
		if p.exact != nil && (Segment{Terms: terms}).Value(p.ball(prec), prec).HasZero() {
			return in.ball()
		}
	}
	in.lo, in.hi = in.lo.Center(), in.hi.Center()
	if !earlier.IsZero() {
		in.intersect(earlier)
	}
	for range 2 * prec {
		whole, x := in.ball(), in.inner()
		growths := growthsAt(terms, x, prec)
		value := sumAt(terms, x, growths, prec)
		for i, spread := range growthsAt(terms, ball.Ball{}.Widen(whole.Sub(x, prec).Log2Abs()), prec) {
			growths[i] = growths[i].Mul(spread, prec)
		}
		slope := sumAt(slopes, whole, growths, prec)
		sign, known := value.Sign()
		if !slope.HasZero() {
			in.intersect(x.Sub(value.Quo(slope, prec), in.prec))
		}
		switch {
		case !known || sign == 0 || in.ball().Accuracy() >= int(prec)-spare:
			return in.ball()
		case sign == after:
			in.lower(x)
		default:
			in.raise(x)
		}
	}
	return in.ball()
}

// bracket is a real interval.
type bracket struct {
	lo, hi ball.Ball
	prec   uint
}

func (b *bracket) ball() ball.Ball {
	return b.lo.Add(b.hi, b.prec).Scale2(-1).Widen(b.hi.Sub(b.lo, b.prec).Log2Abs() - 1)
}

// inner returns a point near the middle, but not the middle itself, where symmetry may put the zero.
func (b *bracket) inner() ball.Ball {
	return b.lo.Add(b.hi.Sub(b.lo, b.prec).Mul(ball.FromFloat64(0.4871), b.prec), b.prec).Center()
}

func (b *bracket) raise(x ball.Ball) {
	if sign, _ := x.Sub(b.lo, b.prec).Sign(); sign > 0 {
		b.lo = x
	}
}

func (b *bracket) lower(x ball.Ball) {
	if sign, _ := x.Sub(b.hi, b.prec).Sign(); sign < 0 {
		b.hi = x
	}
}

func (b *bracket) intersect(x ball.Ball) {
	if !x.Bounded() {
		return
	}
	// Twice the radius leaves room for the rounding of the two sums.
	reach := max(x.Log2Radius(), x.Log2Abs()-float64(b.prec)+8)
	radius := ball.FromInt64(2).Scale2(int(math.Ceil(max(reach, math.MinInt32))))
	b.raise(x.Center().Sub(radius, b.prec).Center())
	b.lower(x.Center().Add(radius, b.prec).Center())
}
