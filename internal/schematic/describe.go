package schematic

import (
	"strings"

	"github.com/ringdown-go/ringdown/netlist"
)

// Describe returns an element's value or law in time, as a drawing words it but without its name.
func Describe(e *netlist.Element) string {
	var texts []string
	switch s := new(sheet); e.Kind {
	case netlist.OpAmp:
		return "ideal"
	case netlist.Coupling:
		texts = s.couplingValues(e)
	case netlist.Resistor:
		return quantity(e.Value, "Ω")
	case netlist.Inductor:
		return quantity(e.Value, "H")
	case netlist.Capacitor:
		return quantity(e.Value, "F")
	case netlist.Switch:
		texts = switchTexts(e)[1:]
	default:
		texts = s.sourceTexts(e)[1:]
	}
	return strings.ReplaceAll(strings.Join(texts, ", "), "= ≈", "≈ ")
}
