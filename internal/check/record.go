package check

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/ringdown-go/ringdown/internal/golden"
	"github.com/ringdown-go/ringdown/internal/measure"
	"github.com/ringdown-go/ringdown/internal/sweep"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

// record solves the deck at each value of its .step, judges its expectations, and describes it as the
// earlier golden does, if there is one.
func (j *job) record(ctx context.Context, before *golden.Golden) (*golden.Golden, error) {
	circuit, err := j.deck.At(ctx, nil)
	if err != nil {
		return nil, err
	}
	axes := sweep.Steps(circuit, j.Read.Set)
	slices.SortFunc(axes, byName)
	steps, err := sweep.Grid(axes)
	if err != nil {
		return nil, err
	}
	after, earlier, recorded := &golden.Golden{}, before.ByStep(), map[string]bool{}
	for _, step := range steps {
		if len(step) > 0 {
			if circuit, err = j.deck.At(ctx, step); err != nil {
				return nil, within(step, err)
			}
		}
		runs, err := j.recordStep(ctx, circuit, step, earlier(step), len(steps))
		if err != nil {
			return nil, within(step, err)
		}
		if !recorded[step.String()] {
			after.Runs, recorded[step.String()] = append(after.Runs, runs...), true
		}
	}
	return after, nil
}

// trials is how many runs with values follow a run with symbols.
const trials = 2

func (j *job) recordStep(ctx context.Context, circuit *netlist.Circuit, step sweep.Point, earlier []*golden.Run, steps int) ([]*golden.Run, error) {
	plan := golden.Plan{Runs: steps}
	if len(earlier) > 0 {
		plan.Like = earlier[0]
	}
	run, outcome, err := j.solve(ctx, circuit, plan)
	if err != nil {
		return nil, err
	}
	run.Step = step
	j.note(circuit.Notes...)
	j.note(outcome.Notes...)
	for _, verdict := range outcome.Verdicts {
		if !verdict.Met {
			j.fail("%v", within(step, netlist.Diagnostic{Pos: verdict.Pos, Message: fmt.Sprintf("expected %s, but %s", verdict.Text, verdict.Detail)}))
		}
	}
	runs := []*golden.Run{run}
	if len(circuit.Symbols) == 0 {
		return runs, nil
	}

	plan.Runs *= trials
	more, err := j.recordTrials(ctx, circuit.Symbols, step, earlier, plan)
	if err == nil && len(more) == 0 && !run.HasEveryFormula() && (len(earlier) == 0 || earlier[0].HasSymbols(circuit.Symbols)) {
		err = errors.New("the formulas cannot be stored, and no values that were tried for the symbols fit: give some with --set")
	}
	return append(runs, more...), err
}

// recordTrials gives the symbols the values of the earlier runs, or else the first that fit.
func (j *job) recordTrials(ctx context.Context, symbols []netlist.Symbol, step sweep.Point, earlier []*golden.Run, plan golden.Plan) (runs []*golden.Run, err error) {
	if len(earlier) == 0 {
		for _, values := range golden.Trials(symbols) {
			if trial, err := j.trial(ctx, step, values, plan); err == nil {
				if runs = append(runs, trial); len(runs) == trials {
					break
				}
			}
		}
		return runs, ctx.Err()
	}
	if !earlier[0].HasSymbols(symbols) { // the comparison says so
		return nil, nil
	}
	for _, plan.Like = range earlier[1:] {
		trial, err := j.trial(ctx, step, plan.Like.Values, plan)
		if err != nil {
			return nil, within(plan.Like.Values, err)
		}
		runs = append(runs, trial)
	}
	return runs, nil
}

// trial records the circuit with values for its symbols.
func (j *job) trial(ctx context.Context, step, values sweep.Point, plan golden.Plan) (*golden.Run, error) {
	circuit, err := j.deck.At(ctx, slices.Concat(step, values))
	if err != nil {
		return nil, err
	}
	if len(circuit.Symbols) > 0 {
		return nil, fmt.Errorf("the symbol %s takes no value", circuit.Symbols[0].Name)
	}
	// They are meant for the real values, and their windows and levels fit no others.
	circuit.Measurements, circuit.Expectations = nil, nil
	run, _, err := j.solve(ctx, circuit, plan)
	if err == nil {
		run.Step, run.Values = step, values
	}
	return run, err
}

func (j *job) solve(ctx context.Context, circuit *netlist.Circuit, plan golden.Plan) (*golden.Run, *measure.Outcome, error) {
	request, err := j.request(circuit, plan.Like.Until())
	if err != nil {
		return nil, nil, err
	}
	outcome, err := measure.Run(ctx, circuit, request)
	if err != nil {
		return nil, nil, err
	}
	plan.Outputs = request.Outputs
	run, err := golden.Record(ctx, circuit, outcome, plan)
	return run, outcome, err
}

func (j *job) request(circuit *netlist.Circuit, until *big.Rat) (request solver.Options, err error) {
	if j.Solve != nil {
		request, err = j.Solve(circuit)
	}
	// Without a stop time of its own, a deck's measurements would take this one for theirs.
	if circuit.Tran != nil && circuit.Tran.Stop != nil || len(circuit.Measurements) == 0 {
		request.Until = until
	}
	return request, err
}
