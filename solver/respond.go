package solver

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/algebra/linear"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/mna"
	"github.com/ringdown-go/ringdown/netlist"
)

// stage is the circuit solved with its switches in one position. The inputs of its filters are the
// sources, then the state, then the unit step that carries an output's offset.
type stage struct {
	system  *mna.System
	outputs []*signal.Filter
	states  []*signal.Filter // where a switching follows
	modes   exact.Value
	hints   func() []complex128
}

// newStage solves the system for the given columns of state. With carry, the states are outputs too.
func (p *problem) newStage(ctx context.Context, system *mna.System, outputs []netlist.Output, stateColumns []linear.Vector, carry bool) (*stage, error) {
	var inputs []linear.Vector
	for _, source := range system.Sources {
		inputs = append(inputs, source.Column)
	}
	readings := slices.Clone(system.Outputs)
	for _, state := range system.States {
		if carry {
			readings = append(readings, state.Probe)
		}
	}
	solution, err := solveSystem(ctx, system, append(inputs, stateColumns...), readings)
	if err != nil {
		return nil, err
	}
	st := &stage{system: system, modes: solution.Modes, hints: sync.OnceValue(system.Eigenvalues)}
	for o, gains := range solution.Gains {
		if o >= len(outputs) {
			st.states = append(st.states, p.space.NewFilter(append(gains, exact.Value{})...))
			continue
		}
		offset, err := p.scope.Evaluate(outputs[o].Offset)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", outputs[o].Name, err)
		}
		st.outputs = append(st.outputs, p.space.NewFilter(append(gains, offset)...))
	}
	return st, nil
}

// solveSystem solves the equations, and explains them in the circuit's terms where they are singular.
func solveSystem(ctx context.Context, system *mna.System, inputs, outputs []linear.Vector) (linear.Solution, error) {
	solution, err := system.Solve(ctx, inputs, outputs)
	if errors.Is(err, linear.ErrSingular) {
		err = system.Explain()
	}
	return solution, err
}

// run is one of the three responses as it is carried from interval to interval.
type run struct {
	driven bool // by the sources
	state  []exact.Value
	parts  [][]*signal.Signal // by output, then by interval
}

// respond solves each interval from the state that the one before leaves. That state enters as
// charge and flux, so both are conserved where a switch forces a jump.
func (p *problem) respond(ctx context.Context, outputs []netlist.Output, plan schedule) (*Result, error) {
	system, err := mna.Build(p.circuit, mna.Config{Outputs: outputs, Closed: plan.closed[0]})
	if err != nil {
		return nil, plan.during(0, err)
	}
	if system.Rounded {
		p.note(netlist.Pos{File: p.circuit.File}, "so many element values hold sin, exp or the like that they are rounded to 60 digits")
	}
	if len(plan.starts) > 2 && len(system.States) > maxCarriedOrder {
		return nil, fmt.Errorf("a circuit that switches more than once is past the limit of %d capacitors and inductors", maxCarriedOrder)
	}
	state, err := p.initialState(ctx, system, plan)
	if err != nil {
		return nil, err
	}
	columns, weights := linear.Superpose(stateColumns(system), state)
	st, err := p.newStage(ctx, system, outputs, columns, plan.end(0) != nil)
	if err != nil {
		return nil, plan.during(0, err)
	}
	total, zir, zsr := &run{driven: true, state: weights}, &run{state: weights}, &run{driven: true, state: make([]exact.Value, len(weights))}

	result := &Result{Start: p.options.Start, Space: p.space}
	stages := map[string]*stage{"first": st}
	p.space.Expander.RealPoles = p.realPoles(stages)
	for k, from := range plan.starts {
		if k > 0 {
			if st, err = p.laterStage(ctx, stages, outputs, plan, k); err != nil {
				return nil, plan.during(k, err)
			}
			state = total.state
		}
		p.space.Expander.Hints = st.hints
		interval := Interval{From: from, System: st.system, State: state, Modes: st.modes}
		if interval.Sources, err = p.sourcesDuring(ctx, from, plan.end(k)); err != nil {
			return nil, err
		}
		result.Intervals = append(result.Intervals, interval)
		for _, r := range []*run{total, zir, zsr} {
			if err := p.advance(ctx, r, st, interval, plan.end(k)); err != nil {
				return nil, err
			}
		}
	}

	drive := make([]*signal.Signal, len(p.sources))
	for i, source := range p.sources {
		drive[i] = source.Signal
	}
	for o, output := range outputs {
		join := func(r *run) *signal.Signal { return signal.Join(plan.starts, r.parts[o], plan.horizon) }
		r := Response{Name: output.Name, Unit: UnitOf(output), Total: join(total).DrivenBy(drive...), ZIR: join(zir)}
		if r.ZSR = r.Total; !r.ZIR.IsZero() { // as one signal, they are inverted once
			r.ZSR = join(zsr).DrivenBy(drive...)
		}
		result.Outputs = append(result.Outputs, r)
	}
	result.Notes = p.notes
	return result, nil
}

// maxCarriedOrder bounds the circuits whose whole state is carried through an interval, which takes a
// transfer function from each state to each other.
const maxCarriedOrder = 100

// laterStage returns the stage of an interval after the first. A position that recurs is solved once.
func (p *problem) laterStage(ctx context.Context, stages map[string]*stage, outputs []netlist.Output, plan schedule, k int) (*stage, error) {
	key := fmt.Sprint(plan.closed[k])
	if stages[key] == nil {
		system, err := mna.Build(p.circuit, mna.Config{Outputs: outputs, Closed: plan.closed[k]})
		if err != nil {
			return nil, err
		}
		st, err := p.newStage(ctx, system, outputs, stateColumns(system), plan.end(k) != nil)
		if err != nil {
			return nil, err
		}
		stages[key] = st
	}
	return stages[key], nil
}

func stateColumns(system *mna.System) []linear.Vector {
	columns := make([]linear.Vector, len(system.States))
	for i, state := range system.States {
		columns[i] = state.Column
	}
	return columns
}

func (p *problem) sourcesDuring(ctx context.Context, from exact.Value, until *exact.Value) ([]*signal.Signal, error) {
	signals := make([]*signal.Signal, len(p.sources))
	for i, source := range p.sources {
		signals[i] = source.Signal
		if until != nil || !from.IsZero() {
			var err error
			if signals[i], err = source.Between(ctx, from, until); err != nil {
				return nil, err
			}
		}
	}
	return signals, nil
}

// advance adds one interval to a run, and moves its state to the end, if there is one.
func (p *problem) advance(ctx context.Context, r *run, st *stage, interval Interval, end *exact.Value) error {
	inputs := make([]*signal.Signal, len(interval.Sources), len(interval.Sources)+len(r.state)+1)
	for _, value := range r.state {
		inputs = append(inputs, p.space.Impulse(value, interval.From))
	}
	if inputs = append(inputs, nil); r.driven {
		copy(inputs, interval.Sources)
		inputs[len(inputs)-1] = p.space.Step(exact.Int(1), interval.From)
	}
	if r.parts == nil {
		r.parts = make([][]*signal.Signal, len(st.outputs))
	}
	for o, filter := range st.outputs {
		if err := ctx.Err(); err != nil {
			return err
		}
		r.parts[o] = append(r.parts[o], filter.Apply(inputs...))
	}
	if end == nil {
		return nil
	}
	r.state = make([]exact.Value, len(st.states))
	for i, filter := range st.states {
		var err error
		if r.state[i], err = filter.Apply(inputs...).ValueBefore(ctx, *end); err != nil {
			return err
		}
	}
	return nil
}

// realPoles returns the test for a factor that cannot ring: one of the determinant of a passive
// circuit that stores energy in only one way. It is nil for any other circuit.
func (p *problem) realPoles(stages map[string]*stage) func(exact.Value) bool {
	if len(p.circuit.Symbols) == 0 || len(elementsOf(p.circuit, netlist.Inductor)) > 0 && len(elementsOf(p.circuit, netlist.Capacitor)) > 0 {
		return nil
	}
	for _, e := range p.circuit.Elements {
		value, err := p.scope.Evaluate(e.Value)
		if err != nil || len(e.Controls) > 0 || e.Kind == netlist.OpAmp || e.Kind == netlist.Coupling || value.Signs()&exact.Negative != 0 {
			return nil
		}
	}
	return func(factor exact.Value) bool {
		for _, st := range stages {
			if _, den := st.modes.Fraction(); slices.ContainsFunc(den, func(f exact.Factor) bool { return exact.GCD(f.Base, factor).Degree() > 0 }) {
				return true
			}
		}
		return false
	}
}
