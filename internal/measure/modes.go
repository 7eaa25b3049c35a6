package measure

import (
	"context"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/algebra/linear"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/internal/transfer"
	"github.com/ringdown-go/ringdown/solver"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// class is a stability or a damping, or "" for none, with a sentence that says so.
type class struct{ name, detail string }

// Stability returns "stable", "marginal" or "unstable", by all the natural modes of the circuit with
// its switches in their last position. It is "" where symbols decide.
func (o *Outcome) Stability(ctx context.Context) (name string, err error) {
	defer exact.Recover(&err)
	found, err := o.stability(ctx)
	return found.name, err
}

// Damping returns "undamped", "underdamped", "critically damped" or "overdamped", by the two slowest
// natural modes other than any at s = 0. It is "" where there are no two such modes, where one is real
// and the next rings, where a mode grows, and where symbols decide.
func (o *Outcome) Damping(ctx context.Context) (name string, err error) {
	defer exact.Recover(&err)
	found, err := o.damping(ctx)
	return found.name, err
}

func (o *Outcome) lastInterval() solver.Interval { return o.Intervals[len(o.Intervals)-1] }

func bySymbols(subject string, modes exact.Value) class {
	return class{detail: "the " + subject + " depends on symbols: " + (&signal.UnsetError{Symbols: modes.Symbols()}).Error()}
}

func (o *Outcome) stability(ctx context.Context) (class, error) {
	modes := o.lastInterval().Modes
	found, err := transfer.New(o.Space, modes).Stability(ctx)
	if _, factors := modes.Fraction(); err == nil && found == transfer.Unstable {
		distinct := exact.Int(1)
		for _, factor := range factors {
			distinct = distinct.Mul(factor.Base)
		}
		distinct = distinct.DivExact(exact.GCD(distinct, distinct.Derivative()))
		if found, err = transfer.New(o.Space, distinct.Inv()).Stability(ctx); err == nil && found == transfer.Marginal {
			found, err = o.stabilityOfStates(ctx)
		}
	}
	if found == "" && err == nil {
		return bySymbols("stability", modes), nil
	}
	return class{string(found), "the circuit is " + string(found)}, err
}

// stabilityOfStates judges a circuit with a repeated mode on the axis. That grows only if one copy
// drives another, which shows as a repeated pole in the response of some state to some state.
func (o *Outcome) stabilityOfStates(ctx context.Context) (transfer.Stability, error) {
	system := o.lastInterval().System
	var columns, probes []linear.Vector
	for _, state := range system.States {
		columns, probes = append(columns, state.Column), append(probes, state.Probe)
	}
	for _, source := range system.Sources { // the modes of a LAPLACE gain are seen from these
		columns = append(columns, source.Column)
	}
	solution, err := system.Solve(ctx, columns, slices.Concat(probes, system.Outputs))
	if err != nil {
		return "", err
	}
	for _, gain := range slices.Concat(solution.Gains...) {
		if found, err := transfer.New(o.Space, gain).Stability(ctx); err != nil || found == transfer.Unstable || found == "" {
			return found, err
		}
	}
	return transfer.Marginal, nil
}

func (o *Outcome) damping(ctx context.Context) (class, error) {
	modes := o.lastInterval().Modes
	f := transfer.New(o.Space, modes)
	if second := f.SecondOrder(); second != nil && second.Damping != "" {
		return class{second.Damping, "the circuit is " + second.Damping}, nil
	}
	if _, order := f.Degrees(); order < 2 {
		return noDamping("it has fewer than two modes"), nil
	}
	if len(modes.Denominator().Symbols()) > 0 {
		return bySymbols("damping", modes), nil
	}
	poles, err := f.Poles(ctx)
	return dominantDamping(slices.DeleteFunc(slices.Clone(poles), func(p signal.Pole) bool { return p.AtOrigin() })), err
}

func noDamping(why string) class { return class{detail: "the circuit has no damping class: " + why} }

func dominantDamping(poles []signal.Pole) class {
	dominant := func(name string) class { return class{name, "the circuit's dominant pair of modes is " + name} }
	rings := func(p signal.Pole) bool { return p.Pair }
	if len(poles) == 0 || len(poles) == 1 && !poles[0].Pair && poles[0].Multiplicity == 1 {
		return noDamping("it has fewer than two modes away from s = 0")
	}
	slowest, _ := transfer.Dominant(poles)
	switch first := slowest[0]; {
	case first.Side == pfe.Right:
		return noDamping("a mode grows")
	case first.Side == pfe.Axis:
		return dominant(transfer.Undamped)
	case slices.ContainsFunc(slowest, rings):
		return dominant(string(pfe.Underdamped))
	case first.Multiplicity > 1:
		return dominant(string(pfe.Critical))
	}
	next, _ := transfer.Dominant(slices.DeleteFunc(poles, func(p signal.Pole) bool { return p.Pole == slowest[0].Pole }))
	if slices.ContainsFunc(next, rings) {
		return noDamping("its slowest mode is real and the next one rings, so no pair is dominant")
	}
	return dominant(string(pfe.Overdamped))
}
