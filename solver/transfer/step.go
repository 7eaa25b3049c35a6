package transfer

import (
	"context"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/solver/pfe"
	"github.com/ringdown-go/ringdown/solver/signal"
)

// Step holds the figures of the response to a unit step. One that does not exist, or that symbols
// leave without a formula, is nil. Sizes are taken in the direction of Final, whatever its sign.
type Step struct {
	Final *exact.Value // nil where the response does not settle
	// RiseTime runs from the first time at 10 % of Final or beyond to the first at 90 %.
	RiseTime *exact.Value
	// Peak is the value furthest beyond Final, first reached at PeakTime. Where Final is 0, it is the
	// value furthest from 0.
	Peak, PeakTime *exact.Value
	// Overshoot is how far the response goes beyond Final, and Undershoot how far it goes the other
	// way from 0, as fractions of Final.
	Overshoot, Undershoot *exact.Value
	// SettlingTime is when the response comes to stay within 2 % of Final; where that is 0, of Peak.
	SettlingTime *exact.Value

	// Impulsive is set where the response starts with an impulse, and so has no peak. The times are
	// those of the rest.
	Impulsive bool
	// Assumes is "stable" or "underdamped" where the formulas hold only for symbols that make it so.
	Assumes string
}

// Step finds the figures of the step response from its formula.
func (f *Function) Step(ctx context.Context) (step Step, err error) {
	defer exact.Recover(&err)
	verdict, err := f.Judge(ctx)
	if err != nil || verdict.Class != Stable && verdict.Best != Stable {
		return step, err
	}
	final, _ := f.DCGain()
	step = Step{Final: &final, Impulsive: f.Properness() == Improper}
	if verdict.Class != Stable {
		step.Assumes = string(Stable)
	}
	if f.h.IsZero() {
		return step, nil
	}
	if f.h.Degree() == 0 {
		f.textbookFigures(&step)
	}
	// A gain that is a symbol scales the response, and changes no time and no fraction.
	shape, scale := f, f.Gain()
	if scale.IsNumber() {
		scale = exact.Int(1)
	} else {
		shape = New(f.space, f.h.Quo(scale))
	}
	if step.SettlingTime != nil || len(shape.h.Symbols()) > 0 {
		return step, nil
	}
	form, err := shape.step.Numeric(ctx)
	if err != nil {
		return step, err
	}
	search := stepSearch{form: form, final: final.Quo(scale), scale: scale}
	search.shortest, search.longest = timeScales(form.Poles())
	return step, search.complete(ctx, &step)
}

// textbookFigures gives those figures that have closed forms: of up to two poles, and no zeros.
func (f *Function) textbookFigures(step *Step) {
	zero := new(exact.Value)
	if first := f.FirstOrder(); first != nil {
		rise, settling := first.Tau.Mul(exact.Int(9).Ln()), first.Tau.Mul(exact.Int(50).Ln())
		step.RiseTime, step.SettlingTime, step.Overshoot, step.Undershoot = &rise, &settling, zero, zero
	}
	if !f.h.HasS() {
		step.RiseTime, step.SettlingTime, step.Overshoot, step.Undershoot = zero, zero, zero, zero
	}
	second := f.SecondOrder()
	if second == nil {
		return
	}
	if step.Overshoot, step.Undershoot = zero, zero; second.Wd.IsZero() {
		return
	}
	time := exact.Pi().Quo(second.Wd)
	overshoot := second.Zeta.Mul(second.Wn).Mul(time).Neg().Exp()
	peak := step.Final.Mul(overshoot.Add(exact.Int(1)))
	step.PeakTime, step.Overshoot, step.Peak = &time, &overshoot, &peak
	if second.Damping != string(pfe.Underdamped) {
		step.Assumes = string(pfe.Underdamped)
	}
}

// stepSearch finds figures on a response without symbols that settles to final. The response asked
// about is scale times that one.
type stepSearch struct {
	form              *signal.Form
	final, scale      exact.Value
	shortest, longest exact.Value // its time scales
}

// complete adds the figures that the step lacks.
func (s stepSearch) complete(ctx context.Context, step *Step) error {
	size := s.final.Abs()
	if step.Overshoot == nil && (!step.Impulsive || size.IsZero()) {
		peak, err := s.peakFigures(ctx, step)
		if err != nil {
			return err
		}
		if size.IsZero() {
			size = peak.Abs()
		}
	}
	if step.Impulsive {
		step.Peak, step.PeakTime = nil, nil
	}
	if size.IsZero() { // nothing but impulses
		step.SettlingTime = new(exact.Value)
		return nil
	}
	band := size.Quo(exact.Int(50))
	settled, err := s.form.SettledBy(ctx, band)
	if err != nil {
		return err
	}
	if !s.final.IsZero() {
		if step.RiseTime, err = s.riseTime(ctx, settled); err != nil {
			return err
		}
	}
	settling, err := s.settlingTime(ctx, band, settled)
	step.SettlingTime = &settling
	return err
}

func (s stepSearch) riseTime(ctx context.Context, settled exact.Value) (*exact.Value, error) {
	var times [2]exact.Value
	for i, tenths := range []int64{1, 9} {
		err := s.form.Sides(ctx, s.final.Mul(exact.Ratio(tenths, 10)), exact.Value{}, settled.Add(s.shortest), func(at exact.Value, sign int) bool {
			times[i] = at
			return sign == -s.final.Sign()
		})
		if err != nil {
			return nil, err
		}
	}
	rise := times[1].Sub(times[0])
	return &rise, nil
}

// timeScales returns about the times in which the fastest and the slowest term change.
func timeScales(poles []signal.Pole) (shortest, longest exact.Value) {
	var times []exact.Value
	for _, pole := range poles {
		if !pole.AtOrigin() {
			times = append(times, exact.Int(4).Quo(pole.At.Re.Abs().Rounded(8).Add(pole.At.Im.Abs().Rounded(8))))
		}
	}
	if len(times) == 0 {
		return exact.Int(1), exact.Int(1)
	}
	return slices.MinFunc(times, exact.Value.Cmp), slices.MaxFunc(times, exact.Value.Cmp)
}

// settlingTime returns the last time at which the response is a band away from its final value.
// A resonator may cross the band's edges a billion times, so the search halves the stretch that holds
// the last crossing until it holds only a few.
func (s stepSearch) settlingTime(ctx context.Context, band, settled exact.Value) (last exact.Value, err error) {
	const few = 4
	if settled.Sign() <= 0 {
		return last, nil
	}
	from, to := exact.Value{}, settled.Rounded(64).Mul(exact.Ratio(1025, 1024))
	for {
		middle := from.Add(to).Quo(exact.Int(2))
		if from.IsZero() && middle.Cmp(s.shortest) < 0 {
			middle = from
		}
		latest, count, err := s.edgeCrossings(ctx, band, middle, to, few)
		switch {
		case err != nil || count > 0 && count < few || count == 0 && middle.IsZero():
			return latest, err
		case count == 0:
			to = middle
		case middle.IsZero():
			from = latest.Rounded(64).Quo(exact.Int(2))
		default:
			from = middle
		}
	}
}

// edgeCrossings counts the crossings of each edge of the band, up to the most, and returns the greater
// count and the latest that it saw.
func (s stepSearch) edgeCrossings(ctx context.Context, band, from, to exact.Value, most int) (latest exact.Value, count int, err error) {
	for _, level := range []exact.Value{s.final.Add(band), s.final.Sub(band)} {
		seen := -1 // the first call is no crossing
		err := s.form.Sides(ctx, level, from, to, func(at exact.Value, _ int) bool {
			if seen++; seen > 0 && at.Cmp(latest) > 0 {
				latest = at
			}
			return seen < most
		})
		if count = max(count, seen); err != nil || count == most {
			return latest, count, err
		}
	}
	return latest, count, nil
}

// negligible returns the least overshoot or undershoot that is searched for.
func negligible() exact.Value { return exact.Int(10).Pow(-12) }

// peakFigures sets the peak, the overshoot and the undershoot, and returns the peak before scaling.
func (s stepSearch) peakFigures(ctx context.Context, step *Step) (exact.Value, error) {
	peak, trough, err := s.extremes(ctx)
	if err != nil {
		return exact.Value{}, err
	}
	if !s.final.IsZero() {
		over, under := unlessNegligible(peak.Value.Quo(s.final).Sub(exact.Int(1))), unlessNegligible(trough.Value.Quo(s.final).Neg())
		if step.Overshoot, step.Undershoot = &over, &under; over.IsZero() {
			return peak.Value, nil
		}
	}
	scaled := peak.Value.Mul(s.scale)
	step.Peak, step.PeakTime = &scaled, &peak.At
	return peak.Value, nil
}

// unlessNegligible returns a fraction of the final value, or 0 where it is negative or negligible.
func unlessNegligible(fraction exact.Value) exact.Value {
	if fraction.Cmp(negligible()) <= 0 {
		return exact.Value{}
	}
	return fraction
}

// extremes returns the peak over all time, and the extreme the other way as far as it is beyond 0. It
// searches ever further, until the envelope proves that nothing later can beat them.
func (s stepSearch) extremes(ctx context.Context) (peak, trough signal.Extreme, err error) {
	var least, greatest signal.Extreme
	for from, to := (exact.Value{}), s.longest; ; from, to = to, to.Mul(exact.Int(4)) {
		low, high, err := s.form.Extremes(ctx, from, to)
		if err != nil {
			return peak, trough, err
		}
		if from.IsZero() || low.Value.Cmp(least.Value) < 0 {
			least = low
		}
		if from.IsZero() || high.Value.Cmp(greatest.Value) > 0 {
			greatest = high
		}
		peak, trough = greatest, least
		if s.final.Sign() < 0 || s.final.IsZero() && least.Value.Neg().Cmp(greatest.Value) > 0 {
			peak, trough = least, greatest
		}
		margin := s.margin(peak, trough)
		if margin.IsZero() {
			return peak, trough, nil
		}
		if settled, err := s.form.SettledBy(ctx, margin); err != nil || settled.Cmp(to) <= 0 {
			return peak, trough, err
		}
	}
}

// margin returns how near to its final value the response must stay for it to set no new record.
func (s stepSearch) margin(peak, trough signal.Extreme) exact.Value {
	if s.final.IsZero() {
		return peak.Value.Abs()
	}
	margin := peak.Value.Quo(s.final).Sub(exact.Int(1))
	if back := unlessNegligible(trough.Value.Quo(s.final).Neg()).Add(exact.Int(1)); back.Cmp(margin) < 0 {
		margin = back
	}
	if margin.Cmp(negligible()) < 0 {
		margin = negligible()
	}
	return margin.Mul(s.final.Abs())
}
