package solver

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/algebra/linear"
	"github.com/ringdown-go/ringdown/mna"
	"github.com/ringdown-go/ringdown/netlist"
)

// condition is a stated initial condition with its value.
type condition struct {
	netlist.Condition
	name  string
	value exact.Value
}

// initialState returns the values of the system's states at 0⁻.
func (p *problem) initialState(ctx context.Context, system *mna.System, plan schedule) ([]exact.Value, error) {
	own, cards, err := p.conditions(system)
	if err != nil {
		return nil, err
	}
	if p.options.Start == StartIC {
		return p.statedState(system, own, cards), nil
	}
	if !maps.Equal(plan.before, plan.closed[0]) {
		if system, err = mna.Build(p.circuit, mna.Config{Closed: plan.before}); err != nil {
			return nil, err
		}
	}
	probes := make([]linear.Vector, len(system.States))
	for i, state := range system.States {
		probes[i] = state.Probe
	}
	values, err := p.steadyBefore(ctx, system, own, cards, probes)
	if err != nil {
		return nil, err
	}
	for _, i := range slices.Sorted(maps.Keys(own)) {
		if c := own[i]; !values[i].Equal(c.value) {
			p.note(c.Pos, "the initial condition of %s conflicts with a source or an earlier one, so the operating point does not hold it; "+
				"it takes effect at t = 0", system.States[i].Element.Name)
		}
		values[i] = own[i].value
	}
	return values, nil
}

// conditions returns the stated values of states, by index, and the .ic voltages. An element's IC=
// wins over .ic.
func (p *problem) conditions(system *mna.System) (own map[int]condition, voltages []condition, err error) {
	own = map[int]condition{}
	coils := map[string]int{}
	for i, state := range system.States {
		e := state.Element
		if e.Kind == netlist.Inductor {
			coils[e.Name] = i
		}
		if e.IC == nil || !p.honoursIC(e, len(own) == 0) {
			continue
		}
		value, err := p.scope.Evaluate(e.IC)
		if err != nil {
			return nil, nil, faultAt(e, err)
		}
		own[i] = condition{netlist.Condition{Pos: e.Pos}, e.Name, value}
	}
	for _, card := range p.circuit.Initial {
		c := condition{Condition: card, name: outputsOf([]netlist.Probe{card.Probe})[0].Name}
		if c.value, err = p.scope.Evaluate(card.Value); err != nil {
			return nil, nil, netlist.Diagnostic{Pos: card.Pos, Message: c.name + ": " + err.Error()}
		}
		i, isCoil := coils[card.Probe.Element]
		switch stated, taken := own[i]; {
		case card.Probe.Element == "":
			voltages = append(voltages, c)
		case !isCoil:
			p.note(card.Pos, ".ic %s is not used: of the currents, only an inductor's can be set", c.name)
		case !taken:
			own[i] = c
		case !stated.value.Equal(c.value):
			p.note(card.Pos, ".ic %s is not used: %s has another initial current, which wins", c.name, card.Probe.Element)
		}
	}
	return own, voltages, nil
}

// honoursIC reports whether an element's IC= counts, with a note where simulators differ on that.
func (p *problem) honoursIC(e *netlist.Element, first bool) bool {
	switch {
	case p.options.Start == StartIC:
	case p.circuit.Dialect == netlist.Ngspice:
		p.note(e.Pos, "IC= on %s is ignored, as ngspice ignores it without UIC: add UIC to .tran, or use --start ic", e.Name)
		return false
	case first && p.circuit.Tran != nil && !p.circuit.Tran.UIC:
		p.note(e.Pos, "IC= is held in the operating point although .tran has no UIC; ngspice would ignore it (--dialect ngspice)")
	}
	return true
}

// statedState gives each state its stated value; else, for a capacitor, the difference of the .ic
// voltages at its ends, an unnamed node being at 0 V; else zero.
func (p *problem) statedState(system *mna.System, own map[int]condition, cards []condition) []exact.Value {
	levels := p.nodeLevels(cards)
	values, used := make([]exact.Value, len(system.States)), map[string]bool{}
	overruled := map[string]string{}
	for i, state := range system.States {
		stated, isStated := own[i]
		values[i] = stated.value
		if e := state.Element; e.Kind == netlist.Capacitor && len(cards) > 0 {
			across := levels[e.Nodes[0]].Sub(levels[e.Nodes[1]])
			if !isStated {
				values[i] = across
			}
			for _, node := range e.Nodes {
				if values[i].Equal(across) {
					used[node] = true
				} else {
					overruled[node] = e.Name
				}
			}
		}
	}
	delete(used, netlist.Ground)
	for _, card := range cards {
		switch plus := card.Probe.Plus; {
		case used[plus] || used[card.Probe.Minus]:
		case overruled[plus] != "":
			p.note(card.Pos, ".ic %s is not used: IC= on %s wins", card.name, overruled[plus])
		default:
			p.note(card.Pos, ".ic %s has no effect: no capacitor connects there, and only capacitors keep a voltage", card.name)
		}
	}
	return values
}

// nodeLevels turns .ic voltages, some of them between two nodes, into voltages above ground.
func (p *problem) nodeLevels(cards []condition) map[string]exact.Value {
	levels := map[string]exact.Value{netlist.Ground: {}, "": {}}
	for pending := slices.Clone(cards); len(pending) > 0; {
		i := slices.IndexFunc(pending, func(c condition) bool {
			_, plus := levels[c.Probe.Plus]
			_, minus := levels[c.Probe.Minus]
			return plus || minus
		})
		c := pending[max(i, 0)]
		pending = slices.Delete(pending, max(i, 0), max(i, 0)+1)
		plus, hasPlus := levels[c.Probe.Plus]
		minus, hasMinus := levels[c.Probe.Minus]
		switch {
		case !hasPlus:
			levels[c.Probe.Plus], levels[c.Probe.Minus] = minus.Add(c.value), minus
		case !hasMinus:
			levels[c.Probe.Minus] = plus.Sub(c.value)
		case !plus.Sub(minus).Equal(c.value):
			p.note(c.Pos, ".ic %s is not used: other .ic entries give it another value", c.name)
		}
	}
	return levels
}

// steadyBefore returns what the probes read in the DC steady state before t = 0, with the stated
// conditions held.
func (p *problem) steadyBefore(ctx context.Context, system *mna.System, own map[int]condition, cards []condition, probes []linear.Vector) ([]exact.Value, error) {
	var holds []hold
	for _, i := range slices.Sorted(maps.Keys(own)) {
		holds = append(holds, hold{system.States[i].Probe, system.States[i].Reaction, own[i].value})
	}
	for _, card := range cards {
		across := system.Voltage(card.Probe.Plus, card.Probe.Minus)
		holds = append(holds, hold{across, across, card.value})
		probes = append(probes, across)
	}
	levels := make([]exact.Value, len(p.sources))
	for i, source := range p.sources {
		levels[i] = source.Before
	}
	values, runaway, err := steadyState(ctx, system, levels, holds, probes)
	if err != nil {
		return nil, err
	}
	if runaway >= 0 {
		return nil, p.noOperatingPoint(system, runaway)
	}
	read := values[len(values)-len(cards):]
	for i, card := range cards {
		if !read[i].Equal(card.value) {
			p.note(card.Pos, ".ic %s is not used: a source or an IC= holds it at %s V", card.name, read[i])
		}
	}
	return values[:len(values)-len(cards)], nil
}

func (p *problem) noOperatingPoint(system *mna.System, probe int) error {
	fault := netlist.Diagnostic{Pos: netlist.Pos{File: p.circuit.File}}
	what := "a voltage or a current"
	if probe < len(system.States) {
		state := system.States[probe]
		fault.Pos, what = state.Element.Pos, fmt.Sprintf("%s in %s", state.Name, state.Element.Name)
	}
	fault.Message = fmt.Sprintf("there is no DC operating point to start from, as %s grows without end: "+
		"add UIC to .tran, or use --start ic", what)
	return fault
}
