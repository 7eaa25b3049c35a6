package schematic

import (
	"slices"

	"github.com/ringdown-go/ringdown/netlist"
)

// part is one two-terminal symbol with all that is written beside it.
type part struct {
	marking
	shape   Shape
	element string
	opposed bool // its + is towards the element's second node
	dotted  bool
}

// parts returns the symbols, in series, that stand for an element.
func (s *sheet) parts(e *netlist.Element) []part {
	main := part{marking: s.marks.elements[e.Name], element: e.Name, dotted: len(s.coupled[e.Name]) > 0}
	var texts []string
	var extra []part
	switch e.Kind {
	case netlist.Resistor:
		main.shape, texts = Resistor, valueTexts(e, "Ω")
	case netlist.Inductor, netlist.Capacitor:
		texts, extra = s.describeStore(e, &main)
	case netlist.Switch:
		main.shape, texts = s.switchShape(e.Contact), switchTexts(e)
	default:
		main.shape, texts = sourceShape(e), s.sourceTexts(e)
	}
	main.lines = append(captions(texts...), main.lines...)
	return append([]part{main}, extra...)
}

// valueTexts returns an element's name and, unless that says the same, its value.
func valueTexts(e *netlist.Element, unit string) []string {
	return slices.Compact([]string{e.Name, quantity(e.Value, unit)})
}

// describeStore completes the part of a coil or a capacitor, and returns its texts and, in the
// s domain, the source for its state.
func (s *sheet) describeStore(e *netlist.Element, main *part) ([]string, []part) {
	isCoil := e.Kind == netlist.Inductor
	unit, state, stateUnit := "F", "v", "V"
	main.shape = Capacitor
	if isCoil {
		main.shape, unit, state, stateUnit = Inductor, "H", "i", "A"
	}
	if s.opts.Domain == Laplace {
		return impedanceTexts(e), s.stateSource(e)
	}
	texts := valueTexts(e, unit)
	if e.IC != nil {
		texts = append(texts, state+"(0−) = "+quantity(e.IC, stateUnit))
		main.current, main.voltage = main.current || isCoil, main.voltage || !isCoil
	}
	return texts, nil
}

// switchShape shows a timed switch as it is at first or, in the s domain, just after t = 0.
func (s *sheet) switchShape(c *netlist.Contact) Shape {
	closed := c.Closed
	for _, at := range c.Times {
		if t, ok := at.Float(); ok && t <= 0 && s.opts.Domain == Laplace {
			closed = !closed
		}
	}
	if closed && c.Model == nil {
		return ClosedSwitch
	}
	return OpenSwitch
}

func switchTexts(e *netlist.Element) []string {
	const maxTimes = 4
	texts, c := []string{e.Name}, e.Contact
	if m := c.Model; m != nil {
		level := quantity(m.Threshold, "V")
		if !isZero(m.Hysteresis) {
			level += " ± " + quantity(m.Hysteresis, "V")
		}
		control := probeName(netlist.Probe{Plus: e.Inputs[0], Minus: e.Inputs[1]}, Time)
		return append(texts, "on if "+control+" > "+level, quantity(m.On, "Ω")+" on, "+quantity(m.Off, "Ω")+" off")
	}
	for i, at := range c.Times {
		if i == maxTimes {
			return append(texts, "…")
		}
		verb := "closes"
		if c.Closed == (i%2 == 0) {
			verb = "opens"
		}
		when := "0"
		if !isZero(at) {
			when = quantity(at, "s")
		}
		texts = append(texts, verb+" at t = "+when)
	}
	return texts
}
