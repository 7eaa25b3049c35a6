package mna

import (
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/algebra/linear"
	"github.com/ringdown-go/ringdown/netlist"
)

// Ideal switches and wires make two kinds of circuit that are singular and yet have clear answers:
// wires in parallel, and parts that open switches cut off. This file mends both.

// partition groups nodes, by union and find.
type partition map[string]string

func (p partition) find(node string) string {
	for {
		parent, ok := p[node]
		if !ok {
			return node
		}
		if grandparent, ok := p[parent]; ok {
			p[node] = grandparent
		}
		node = parent
	}
}

// join reports whether the two nodes were apart.
func (p partition) join(nodes [2]string) bool {
	a, b := p.find(nodes[0]), p.find(nodes[1])
	if a != b {
		p[a] = b
	}
	return a != b
}

func (sys *System) isGap(e *netlist.Element) bool {
	return e.Kind == netlist.Switch && e.Contact.Model == nil && !sys.closed[e.Name]
}

// findRedundantWires marks each wire that closes a loop of wires, unless a current among those wires
// is asked for: how they share it is not defined.
func (b *builder) findRedundantWires(probed map[string]bool) {
	wires, loops := partition{}, map[string]string{}
	var asked []string
	for i := range b.circuit.Elements {
		e := &b.circuit.Elements[i]
		isWire := e.Kind == netlist.Switch && e.Contact.Model == nil && b.closed[e.Name] ||
			e.Kind == netlist.Resistor && b.values[i].IsZero()
		if isWire && !wires.join(e.Nodes) {
			loops[e.Name] = e.Nodes[0]
		}
		if isWire && probed[e.Name] {
			asked = append(asked, e.Nodes[0])
		}
	}
	b.redundant = map[string]bool{}
	for name, node := range loops {
		b.redundant[name] = !slices.ContainsFunc(asked, func(other string) bool { return wires.find(other) == wires.find(node) })
	}
}

// anchorAdrift ties to ground each part that only open switches lead to. No current can flow in the
// tie, and nothing may read the part's level, so it changes no result.
func (b *builder) anchorAdrift() {
	elements := b.circuit.Elements
	if !slices.ContainsFunc(elements, func(e netlist.Element) bool { return b.isGap(&e) }) {
		return
	}
	parts, whole := partition{}, partition{}
	for i := range elements {
		if e := &elements[i]; e.Kind != netlist.Coupling {
			whole.join(e.Nodes)
			if !b.isGap(e) {
				parts.join(e.Nodes)
			}
		}
	}
	var roots []string
	members := map[string][]string{}
	for _, unknown := range b.Unknowns[:len(b.nodes)] {
		root := parts.find(unknown.Node)
		if root != parts.find(netlist.Ground) && whole.find(root) == whole.find(netlist.Ground) {
			if members[root] == nil {
				roots = append(roots, root)
			}
			members[root] = append(members[root], unknown.Node)
		}
	}
	for _, root := range roots {
		if !b.controlsSomething(members[root]) {
			b.adrift = append(b.adrift, members[root])
			b.addStatic(b.Voltage(root, ""), b.Voltage(root, ""), exact.Int(1))
		}
	}
}

func (b *builder) controlsSomething(part []string) bool {
	for _, e := range b.circuit.Elements {
		if e.Inputs[0] != "" && b.dependsOnLevel(b.Voltage(e.Inputs[0], e.Inputs[1]), part) {
			return true
		}
		for _, term := range e.Controls {
			if b.dependsOnLevel(b.probe(term.Probe), part) {
				return true
			}
		}
	}
	return false
}

// dependsOnLevel reports whether a reading changes when all the part's voltages rise together.
func (sys *System) dependsOnLevel(reading linear.Vector, part []string) bool {
	var sum exact.Value
	for _, w := range reading {
		if slices.Contains(part, sys.Unknowns[w.Index].Node) {
			sum = sum.Add(w.Value)
		}
	}
	return !sum.IsZero()
}
