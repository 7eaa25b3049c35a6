package transfer

import (
	"context"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/solver/pfe"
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
	// Unresolved says why the search for a figure that is missing was given up; it is nil if none was.
	Unresolved error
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
	err = newStepSearch(form, final.Quo(scale), scale).complete(ctx, &step)
	return step, err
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
