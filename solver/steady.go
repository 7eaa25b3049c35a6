package solver

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/algebra/linear"
	"github.com/ringdown-go/ringdown/mna"
	"github.com/ringdown-go/ringdown/netlist"
)

// hold keeps what the probe reads at a value, by an ideal source that enters along the reaction.
type hold struct {
	probe, reaction linear.Vector
	value           exact.Value
}

// with returns the system with the hold's equation, and its source as one more unknown.
func (h hold) with(sys linear.System) linear.System {
	for _, w := range h.probe {
		sys.Entries = append(sys.Entries, linear.Entry{Row: sys.Size, Col: w.Index, G: w.Value})
	}
	for _, w := range h.reaction {
		sys.Entries = append(sys.Entries, linear.Entry{Row: w.Index, Col: sys.Size, G: w.Value})
	}
	sys.Size++
	return sys
}

func isRegular(sys linear.System) bool {
	rows, _ := sys.Deficiency()
	return rows == nil
}

// held applies the holds in order, but for any whose quantity is fixed already.
func held(sys linear.System, holds []hold) (linear.System, []hold) {
	sys.Entries = slices.Clone(sys.Entries)
	all := sys
	for _, h := range holds {
		all = h.with(all)
	}
	if len(holds) == 0 || isRegular(all) {
		return all, holds
	}
	var kept []hold
	for _, h := range holds {
		if more := h.with(sys); isRegular(more) {
			sys, kept = more, append(kept, h)
		}
	}
	return sys, kept
}

// steadyState returns what the probes read when the sources have stood at their levels for ever. Where
// the equations at s = 0 leave that open, it is the limit reached from rest: lim H(s) as s goes to 0.
// runaway is the index of a probe that has no such limit, or -1.
func steadyState(ctx context.Context, system *mna.System, levels []exact.Value, holds []hold, probes []linear.Vector) (values []exact.Value, runaway int, err error) {
	sys, holds := held(system.System, holds)
	var columns []linear.Vector
	for _, source := range system.Sources {
		columns = append(columns, source.Column)
	}
	weights := slices.Clone(levels)
	for k, h := range holds {
		columns, weights = append(columns, linear.Vector{{Index: system.Size + k, Value: exact.Int(1)}}), append(weights, h.value)
	}
	values = make([]exact.Value, len(probes))
	if columns, weights = linear.Superpose(columns, weights); len(columns) == 0 || len(probes) == 0 {
		return values, -1, nil
	}
	solution, err := sys.Static().Solve(ctx, columns, probes)
	if errors.Is(err, linear.ErrSingular) {
		solution, err = sys.Solve(ctx, columns, probes)
	}
	if errors.Is(err, linear.ErrSingular) {
		err = system.Explain()
	}
	if err != nil {
		return nil, -1, err
	}
	for o, gains := range solution.Gains {
		for i := range gains {
			gains[i] = gains[i].Mul(weights[i])
		}
		limit, finite := exact.Sum(gains...).At(exact.Complex{})
		if !finite {
			return nil, o, nil
		}
		values[o] = limit.Re
	}
	return values, -1, nil
}

// Reading is the value of one output.
type Reading struct {
	Name, Unit string
	Value      exact.Value
}

// OperatingPoint returns the DC steady state that .op asks for: with each source at its DC value, or
// at its waveform's first, and no initial condition held. Without outputs it reads every node's
// voltage, and the currents of the voltage sources and inductors.
func OperatingPoint(ctx context.Context, c *netlist.Circuit, outputs []netlist.Output) (readings []Reading, err error) {
	defer func() { err = located(c, err) }()
	defer exact.Recover(&err)
	p, err := newProblem(c, Options{Start: StartOP})
	if err != nil {
		return nil, err
	}
	if len(outputs) == 0 {
		probes := nodeProbes(c)
		for _, e := range slices.Concat(elementsOf(c, netlist.VoltageSource), elementsOf(c, netlist.Inductor)) {
			probes = append(probes, netlist.Probe{Element: e.Name})
		}
		outputs = outputsOf(probes)
	}
	system, err := p.systemAtRest(ctx, outputs)
	if err != nil {
		return nil, err
	}
	levels := make([]exact.Value, len(p.sources))
	for i, source := range system.Sources {
		if levels[i] = p.sources[i].Before; source.Element.Source.DC != nil {
			if levels[i], err = p.scope.Evaluate(source.Element.Source.DC); err != nil {
				return nil, faultAt(source.Element, err)
			}
		}
	}
	values, runaway, err := steadyState(ctx, system, levels, nil, system.Outputs)
	if err != nil {
		return nil, err
	}
	if runaway >= 0 {
		return nil, fmt.Errorf("there is no DC operating point, as %s grows without end", outputs[runaway].Name)
	}
	for i, output := range outputs {
		offset, err := p.scope.Evaluate(output.Offset)
		if err != nil {
			return nil, err
		}
		readings = append(readings, Reading{output.Name, UnitOf(output), values[i].Add(offset)})
	}
	return readings, nil
}

// systemAtRest returns the equations with the switches as they are at 0⁻.
func (p *problem) systemAtRest(ctx context.Context, outputs []netlist.Output) (*mna.System, error) {
	controls, err := p.controls(ctx)
	if err != nil {
		return nil, err
	}
	return mna.Build(p.circuit, mna.Config{Outputs: outputs, Closed: p.positionBefore(controls)})
}
