package transfer

import (
	"context"
	"errors"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/signal"
)

// stepSearch finds figures on a response without symbols that settles to final. The response asked
// about is scale times that one.
type stepSearch struct {
	form         *signal.Form
	final, scale exact.Value
	// The times in which its fastest and its slowest term change, and its slowest ringing does.
	shortest, longest, ringing exact.Value
	resonant                   bool // a term rings for hundreds of cycles
}

func newStepSearch(form *signal.Form, final, scale exact.Value) stepSearch {
	const resonance = 1000 // radians in a time constant
	s := stepSearch{form: form, final: final, scale: scale}
	var times []exact.Value
	for _, pole := range form.Poles() {
		if pole.AtOrigin() {
			continue
		}
		decay, omega := pole.At.Re.Abs().Rounded(16), pole.At.Im.Abs().Rounded(16)
		time := coarse(exact.Int(8).Quo(decay.Add(omega)))
		if times = append(times, time); omega.Cmp(decay.Mul(exact.Int(resonance))) > 0 {
			s.resonant, s.ringing = true, exact.Max(s.ringing, time)
		}
	}
	if len(times) == 0 {
		times = append(times, exact.Int(1))
	}
	s.shortest, s.longest = slices.MinFunc(times, exact.Value.Cmp), slices.MaxFunc(times, exact.Value.Cmp)
	return s
}

// coarse returns a short fraction near a nonzero number.
func coarse(v exact.Value) exact.Value { return exact.Approximate(v.Ball).Nonzero().Rounded(24) }

// budget is a context that ends once it has been polled so many times. The searches of package signal
// poll at each step, so it bounds their work, and does so alike on every machine.
type budget struct {
	context.Context
	polls int
}

var errBudget = errors.New("it rings for too many cycles to search them all")

func (b *budget) Err() error {
	if b.polls--; b.polls < 0 {
		return errBudget
	}
	return b.Context.Err()
}

// complete adds the figures that the step lacks.
func (s stepSearch) complete(ctx context.Context, step *Step) error {
	const maxPolls = 40_000
	size := s.final.Abs()
	for _, search := range []func(context.Context) error{
		func(ctx context.Context) (err error) {
			if step.Overshoot == nil && (!step.Impulsive || size.IsZero()) {
				size, err = s.findPeak(ctx, step)
			}
			return err
		},
		func(ctx context.Context) (err error) {
			if !s.final.IsZero() {
				step.RiseTime, err = s.riseTime(ctx)
			}
			return err
		},
		func(ctx context.Context) (err error) {
			if !size.IsZero() || step.Unresolved == nil {
				step.SettlingTime, err = s.settlingTime(ctx, size.Quo(exact.Int(50)))
			}
			return err
		},
	} {
		if err := search(&budget{ctx, maxPolls}); ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil {
			step.Unresolved = err
		}
	}
	return nil
}

// firstBeyond returns the first time in a window at which the response is past a level, upwards for a
// direction of 1 and downwards for -1.
func (s stepSearch) firstBeyond(ctx context.Context, level exact.Value, direction int, from, to exact.Value) (first *exact.Value, err error) {
	err = s.form.Sides(ctx, level, from, to, func(at exact.Value, sign int) bool {
		if sign != -direction {
			first = &at
		}
		return first == nil
	})
	return first, err
}

func (s stepSearch) riseTime(ctx context.Context) (*exact.Value, error) {
	settled, err := s.form.SettledBy(ctx, s.final.Abs().Quo(exact.Int(20)))
	if err != nil {
		return nil, err
	}
	var times [2]*exact.Value
	for i, tenths := range []int64{1, 9} {
		if times[i], err = s.firstBeyond(ctx, s.final.Mul(exact.Ratio(tenths, 10)), s.final.Sign(), exact.Value{}, settled.Add(s.shortest)); times[i] == nil {
			return nil, err
		}
	}
	rise := times[1].Sub(*times[0])
	return &rise, nil
}

// settledBy returns a time after which the response stays within a band of its final value. For a
// resonator, it is within a cycle of where the envelope meets the band, however many cycles that takes.
func (s stepSearch) settledBy(ctx context.Context, band exact.Value) (exact.Value, error) {
	late, err := s.form.SettledBy(ctx, band)
	if err != nil || !s.resonant || late.IsZero() {
		return late, err
	}
	var early exact.Value
	for late = coarse(late).Mul(exact.Int(2)); late.Sub(early).Cmp(s.ringing) > 0 && err == nil; err = ctx.Err() {
		if middle := early.Add(late).Quo(exact.Int(2)); s.envelope(middle).Quo(band).Cmp(exact.Int(1)) < 0 {
			late = middle
		} else {
			early = middle
		}
	}
	return late, err
}

// envelope bounds |response - final| from a time on, by the sum of each term's greatest size.
func (s stepSearch) envelope(from exact.Value) (bound exact.Value) {
	for _, group := range s.form.Groups() {
		for _, mode := range group.Modes {
			for k, c := range mode.Coefficients {
				if mode.Pole.AtOrigin() {
					continue
				}
				decay := exact.Approximate(mode.Pole.At.Re.Ball).Nonzero()
				t := exact.Max(from, exact.Int(int64(-k)).Quo(decay)) // tᵏ·e^(σt) peaks at -k/σ
				exponent := exact.Max(decay.Mul(t), exact.Int(-1e5))
				size := exact.Approximate(c.Norm().Ball).Sqrt().Mul(t.Pow(k)).Mul(exponent.Exp())
				if bound = bound.Add(size); mode.Pole.Pair {
					bound = bound.Add(size)
				}
			}
		}
	}
	return bound
}

// settlingTime returns the last time at which the response is a band away from its final value. It
// looks back from where the envelope meets the band, in windows that double. One that holds more than
// a few crossings is halved again.
func (s stepSearch) settlingTime(ctx context.Context, band exact.Value) (*exact.Value, error) {
	if band.IsZero() { // nothing but impulses
		return new(exact.Value), nil
	}
	to, err := s.settledBy(ctx, band)
	width := s.longest
	if s.resonant {
		width = s.ringing
	}
	for err == nil && to.Sign() > 0 {
		const few = 4
		var latest exact.Value
		var count int
		from := exact.Max(to.Sub(width), exact.Value{})
		switch latest, count, err = s.edgeCrossings(ctx, band, from, to, few); {
		case count == 0:
			to, width = from, width.Mul(exact.Int(2))
		case count == few:
			width = to.Sub(from).Quo(exact.Int(4))
		case err == nil:
			return &latest, nil
		}
	}
	if err != nil {
		return nil, err
	}
	return new(exact.Value), nil
}

// edgeCrossings counts the crossings of each edge of the band, up to the most, and returns the greater
// count and the latest that it saw.
func (s stepSearch) edgeCrossings(ctx context.Context, band, from, to exact.Value, most int) (latest exact.Value, count int, err error) {
	for _, level := range []exact.Value{s.final.Add(band), s.final.Sub(band)} {
		seen := -1 // the first call is no crossing
		err := s.form.Sides(ctx, level, from, to, func(at exact.Value, _ int) bool {
			if seen++; seen > 0 {
				latest = exact.Max(latest, at)
			}
			return seen < most
		})
		if count = max(count, seen); err != nil || count == most {
			return latest, count, err
		}
	}
	return latest, count, nil
}
