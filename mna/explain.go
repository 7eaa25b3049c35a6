package mna

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ringdown-go/ringdown/netlist"
)

// Explain returns, as a netlist.Diagnostic, why a singular system has no unique solution.
func (sys *System) Explain() error {
	rows, cols := sys.Deficiency()
	var nodes []string
	var fixing []*netlist.Element // those whose laws fix a voltage
	for _, row := range rows {
		switch unknown := sys.Unknowns[row]; {
		case unknown.Element == nil:
			nodes = append(nodes, unknown.Node)
		case !sys.fixesCurrent(unknown.Element):
			fixing = append(fixing, unknown.Element)
		}
	}
	switch {
	case len(nodes) > 0 && len(fixing) == 0:
		return sys.explainCutSet(nodes)
	case len(nodes) == 0 && len(fixing) > 0 && isLoop(fixing):
		if len(fixing) == 1 {
			return at(fixing[0], "%s has both ends on node %s, which leaves it no voltage to set", fixing[0].Name, fixing[0].Nodes[0])
		}
		return at(fixing[len(fixing)-1], "%s form a loop in which every voltage is fixed, so nothing sets its current: "+
			"add a resistor to the loop", listed("", names(fixing)))
	}
	var open []string
	for _, col := range cols {
		open = append(open, sys.Unknowns[col].Name)
	}
	message := "the circuit has no unique solution"
	if len(open) > 0 {
		message += ": nothing sets " + listed("", open)
	}
	if len(nodes) > 0 {
		message += "; look at " + listed("node", nodes)
	}
	if len(fixing) > 0 {
		return at(fixing[0], "%s; look at the gains and connections of %s", message, listed("", names(fixing)))
	}
	return sys.fault("%s", message)
}

func (sys *System) fixesCurrent(e *netlist.Element) bool {
	return e.Kind == netlist.CurrentSource || sys.isGap(e)
}

// isLoop reports whether the elements close on themselves: each node has an even number of ends.
func isLoop(elements []*netlist.Element) bool {
	odd := map[string]bool{}
	for _, e := range elements {
		if e.Kind == netlist.OpAmp {
			return false
		}
		odd[e.Nodes[0]] = !odd[e.Nodes[0]]
		odd[e.Nodes[1]] = !odd[e.Nodes[1]]
	}
	for _, isOdd := range odd {
		if isOdd {
			return false
		}
	}
	return true
}

// explainCutSet explains nodes whose current laws add up to nothing.
func (sys *System) explainCutSet(nodes []string) error {
	inside := map[string]bool{}
	for _, node := range nodes {
		inside[node] = true
	}
	var crossing, within, sensing []*netlist.Element
	for i := range sys.circuit.Elements {
		switch e := &sys.circuit.Elements[i]; {
		case inside[e.Nodes[0]] != inside[e.Nodes[1]]:
			crossing = append(crossing, e)
		case inside[e.Nodes[0]]:
			within = append(within, e)
		case inside[e.Inputs[0]] || inside[e.Inputs[1]] || slices.ContainsFunc(e.Controls, func(term netlist.Term) bool {
			return inside[term.Probe.Plus] || inside[term.Probe.Minus]
		}):
			sensing = append(sensing, e)
		}
	}
	place := listed("node", nodes)
	switch {
	case slices.ContainsFunc(crossing, func(e *netlist.Element) bool { return !sys.fixesCurrent(e) }):
		return at(crossing[0], "the admittances of %s cancel, so nothing sets the voltage of %s", listed("", names(crossing)), place)
	case len(crossing) > 0:
		return at(crossing[len(crossing)-1], "every current in the cut set %s is fixed, so nothing sets the voltage of %s: "+
			"add a resistor across it", "{"+strings.Join(names(crossing), ", ")+"}", place)
	case len(within) > 0:
		return at(within[0], "the part with %s (%s) floats: it has no path to ground, so tie one of its nodes to 0",
			place, listed("", names(within)))
	case len(sensing) > 0:
		return at(sensing[0], "%s senses %s, which nothing drives", sensing[0].Name, place)
	}
	return sys.fault("nothing sets the voltage of %s", place)
}

func at(e *netlist.Element, format string, args ...any) error {
	return netlist.Diagnostic{Pos: e.Pos, Message: fmt.Sprintf(format, args...)}
}

func names(elements []*netlist.Element) []string {
	list := make([]string, len(elements))
	for i, e := range elements {
		list[i] = e.Name
	}
	return list
}

// listed writes "node a", "nodes a and b" or "nodes a, b and c", cutting a long list short.
func listed(noun string, items []string) string {
	const most = 12
	if noun != "" && len(items) > 1 {
		noun += "s"
	}
	if len(items) > most {
		items = append(items[:most-1:most-1], fmt.Sprintf("%d more", len(items)-most+1))
	}
	text := items[len(items)-1]
	if len(items) > 1 {
		text = strings.Join(items[:len(items)-1], ", ") + " and " + text
	}
	return strings.TrimSpace(noun + " " + text)
}
