package schematic

import (
	"slices"
	"strings"

	"github.com/ringdown-go/ringdown/netlist"
)

// marking is the reference directions that an element shows, and the outputs named in its label.
type marking struct {
	voltage, voltageIsOutput bool // + at its first node and − at its second
	current, currentIsOutput bool // an arrow from its first node to its second
	lines                    []line
}

// marks says where the outputs, and the currents that control sources, are shown.
type marks struct {
	elements map[string]marking
	nodes    map[string][]line
	ports    map[[2]string][]line // those lines of nodes that may move to the end of a row instead
	notes    []line
	railOf   func(node string) string
}

func newMarks(c *netlist.Circuit, opts Options) marks {
	m := marks{elements: map[string]marking{}, nodes: map[string][]line{}, ports: map[[2]string][]line{}}
	m.railOf = chooseRails(c)
	for _, e := range c.Elements {
		for _, t := range e.Controls {
			if t.Probe.Element != "" {
				m.elements[t.Probe.Element] = marking{current: true}
			}
		}
	}
	var seen []netlist.Probe
	for _, o := range opts.Outputs {
		for _, t := range o.Terms {
			if !slices.Contains(seen, t.Probe) {
				seen = append(seen, t.Probe)
				m.addOutput(c, t.Probe, opts)
			}
		}
		if len(o.Terms) != 1 || o.Offset != nil || !isOne(o.Terms[0].Gain) {
			m.notes = append(m.notes, line{"Output: " + o.Name, OutputName})
		}
	}
	return m
}

func (m *marks) addOutput(c *netlist.Circuit, p netlist.Probe, opts Options) {
	name := line{probeName(p, opts.Domain), OutputName}
	if p.Element != "" {
		mark := m.elements[p.Element]
		mark.current, mark.currentIsOutput, mark.lines = true, true, append(mark.lines, name)
		m.elements[p.Element] = mark
		return
	}
	if p.Minus == netlist.Ground || p.Minus == m.railOf(p.Plus) {
		m.nodes[p.Plus] = append(m.nodes[p.Plus], name)
		m.ports[[2]string{p.Plus, p.Minus}] = []line{name}
		return
	}
	for _, e := range c.Elements {
		// In the s domain a coil or a capacitor may be two parts, and the voltage is across both.
		isWhole := opts.Domain == Time || e.Kind != netlist.Inductor && e.Kind != netlist.Capacitor
		if e.Nodes == [2]string{p.Plus, p.Minus} && e.Kind != netlist.OpAmp && isWhole {
			mark := m.elements[e.Name]
			mark.voltage, mark.voltageIsOutput, mark.lines = true, true, append(mark.lines, name)
			m.elements[e.Name] = mark
			return
		}
	}
	plus, minus := line{"+ " + name.text, OutputName}, line{"− " + name.text, OutputName}
	m.nodes[p.Plus], m.nodes[p.Minus] = append(m.nodes[p.Plus], plus), append(m.nodes[p.Minus], minus)
}

// probeName returns v(a), v(a,b) or i(R1), with a capital for the transform.
func probeName(p netlist.Probe, domain Domain) string {
	letter, of := "v", p.Plus
	switch {
	case p.Element != "":
		letter, of = "i", p.Element
	case p.Minus != netlist.Ground:
		of += "," + p.Minus
	}
	if domain == Laplace {
		letter = strings.ToUpper(letter)
	}
	return letter + "(" + of + ")"
}
