package transfer

import (
	"context"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/signal"
)

// negligible returns the fraction of a response by which an overshoot, or a later peak, must stand out.
func negligible() exact.Value { return exact.Int(10).Pow(-13) }

// findPeak sets the peak, the overshoot and the undershoot. It returns the size to which the settling
// band refers.
func (s stepSearch) findPeak(ctx context.Context, step *Step) (size exact.Value, err error) {
	first := s.longest
	if s.resonant {
		first = s.ringing
	}
	least, greatest, err := s.form.Extremes(ctx, exact.Value{}, first)
	if size = s.final.Abs(); err != nil {
		return size, err
	}
	unit := size
	if size.IsZero() {
		if unit = exact.Max(greatest.Value, least.Value.Neg()); unit.IsZero() {
			return size, nil
		}
	}
	// What lies between 0 and the final value is neither overshoot nor undershoot.
	var zero exact.Value
	floor, ceiling, tolerance := exact.Max(zero, s.final.Neg()).Neg(), exact.Max(zero, s.final), coarse(unit).Mul(negligible())
	if size.IsZero() {
		floor, ceiling = unit.Neg(), unit
	}
	if greatest, err = (recordSearch{s, 1, ceiling, tolerance}).run(ctx, greatest, first); err != nil {
		return size, err
	}
	if least, err = (recordSearch{s, -1, floor, tolerance}).run(ctx, least, first); err != nil {
		return size, err
	}
	peak, trough := greatest, least
	if s.final.Sign() < 0 || size.IsZero() && least.Value.Neg().Cmp(greatest.Value) > 0 {
		peak, trough = least, greatest
	}
	if size.IsZero() {
		size = peak.Value.Abs()
	} else {
		step.Overshoot, step.Undershoot = unlessNegligible(peak.Value.Quo(s.final).Sub(exact.Int(1))), unlessNegligible(trough.Value.Quo(s.final).Neg())
	}
	if scaled := peak.Value.Mul(s.scale); !step.Impulsive && (step.Overshoot == nil || !step.Overshoot.IsZero()) {
		step.Peak, step.PeakTime = &scaled, &peak.At
	}
	return size, nil
}

// unlessNegligible returns a fraction of the final value, or 0 where it is negative or negligible.
func unlessNegligible(fraction exact.Value) *exact.Value {
	if fraction.Cmp(negligible()) <= 0 {
		return new(exact.Value)
	}
	return &fraction
}

// recordSearch finds the value furthest in one direction over all time, if that is past a threshold.
type recordSearch struct {
	stepSearch
	direction            int // 1 or -1
	threshold, tolerance exact.Value
}

func (r recordSearch) beats(a, b exact.Value) bool { return a.Cmp(b) == r.direction }

// within returns the extreme of one window.
func (r recordSearch) within(ctx context.Context, from, width exact.Value) (signal.Extreme, error) {
	least, greatest, err := r.form.Extremes(ctx, from, from.Add(width))
	if r.direction < 0 {
		return least, err
	}
	return greatest, err
}

// levelPast returns a fraction just past both the record and the threshold.
func (r recordSearch) levelPast(record exact.Value) exact.Value {
	if r.beats(r.threshold, record) {
		record = r.threshold
	}
	return record.Rounded(128).Add(r.tolerance.Mul(exact.Int(int64(r.direction))))
}

// run improves on the record of the time up to from, until the response is proven never to beat it.
func (r recordSearch) run(ctx context.Context, record signal.Extreme, from exact.Value) (signal.Extreme, error) {
	for width, sounded := from, !r.resonant; ; width = width.Mul(exact.Int(2)) {
		level := r.levelPast(record.Value)
		end, err := r.settledBy(ctx, level.Sub(r.final).Abs())
		if err != nil || end.Cmp(from) <= 0 {
			return record, err
		}
		if !sounded && from.Cmp(r.ringing.Mul(exact.Int(16))) > 0 {
			if record, err = r.sound(ctx, record, from, end); err != nil {
				return record, err
			}
			sounded = true
			continue
		}
		beyond, err := r.firstBeyond(ctx, level, r.direction, from, end)
		if beyond == nil {
			return record, err
		}
		// The window starts a little early, so that it holds the crossing whatever the rounding.
		start := exact.Max(from, exact.BigInt(beyond.Quo(width).Floor()).Mul(width))
		found, err := r.within(ctx, start, width.Mul(exact.Int(2)))
		if err != nil {
			return record, err
		}
		if from = start.Add(width).Add(width); r.beats(found.Value, record.Value) {
			record = found
		}
	}
}

// sound looks for the crest of a resonator's envelope, which a million cycles may climb, each a new
// record. It tries single cycles at times that double, then closes in on the best by halving the
// distance to its neighbours. This is only a guess, which run goes on to prove or to improve.
func (r recordSearch) sound(ctx context.Context, record signal.Extreme, from, end exact.Value) (signal.Extreme, error) {
	var crest signal.Extreme
	var center exact.Value
	try := func(t exact.Value) error {
		found, err := r.within(ctx, t, r.ringing)
		if err == nil && (center.IsZero() || r.beats(found.Value, crest.Value)) {
			crest, center = found, t
		}
		return err
	}
	for t := from; t.Cmp(end) < 0; t = t.Mul(exact.Int(2)) {
		if err := try(t); err != nil {
			return record, err
		}
	}
	for reach := center.Quo(exact.Int(2)); reach.Mul(exact.Int(4)).Cmp(r.ringing) > 0; reach = reach.Quo(exact.Int(2)) {
		for _, t := range []exact.Value{center.Sub(reach), center.Add(reach)} {
			if err := try(exact.Max(t, from)); err != nil {
				return record, err
			}
		}
	}
	if r.beats(crest.Value, record.Value) {
		return crest, nil
	}
	return record, nil
}
