package present

import (
	"fmt"
	"strings"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/formula"
	"github.com/ringdown-go/ringdown/mna"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

// matrix writes (G + s·C)·X = the sources, by name, plus the state, by value.
func (w *circuitWorking) matrix(interval solver.Interval) document.Matrix {
	sys, style := interval.System, w.Style()
	sums := make([]exact.Polynomial, sys.Size*sys.Size)
	for _, entry := range sys.Entries {
		sum := &sums[entry.Row*sys.Size+entry.Col]
		if *sum == nil {
			*sum = make(exact.Polynomial, 2)
		}
		(*sum)[0], (*sum)[1] = (*sum)[0].Add(entry.G), (*sum)[1].Add(entry.C)
	}
	terms, stored := make([][]*formula.Node, sys.Size), make([]exact.Value, sys.Size)
	for _, source := range sys.Sources {
		for _, weight := range source.Column {
			terms[weight.Index] = append(terms[weight.Index], style.Times(weight.Value, functionOfS(source.Element.Name)))
		}
	}
	for i, state := range sys.States {
		for _, weight := range state.Column {
			stored[weight.Index] = stored[weight.Index].Add(weight.Value.Mul(interval.State[i]))
		}
	}
	var m document.Matrix
	for r, unknown := range sys.Unknowns {
		row := make([]*formula.Node, sys.Size)
		for c := range row {
			row[c] = w.Shorten(w.fallingPowers(sums[r*sys.Size+c]))
		}
		state := formula.Product(style.Of(stored[r]), w.lag(interval.From))
		m.Entries, m.Unknowns = append(m.Entries, row), append(m.Unknowns, transformedName(unknown))
		m.Right = append(m.Right, w.Shorten(formula.Sum(append(terms[r], state)...)))
	}
	return m
}

// transformedName writes V(out) for v(out), and I(L1) for i(L1).
func transformedName(unknown mna.Unknown) *formula.Node {
	switch {
	case unknown.Node != "":
		return formula.Call("V", formula.Symbol(unknown.Node))
	case strings.HasPrefix(unknown.Name, "i("):
		return formula.Call("I", formula.Symbol(unknown.Element.Name))
	}
	return formula.Symbol(unknown.Name)
}

// impedances gives each passive part's impedance, and the source that its state puts in series with it.
func (w *circuitWorking) impedances() {
	first, scope := w.result.Intervals[0], mna.Scope(w.circuit)
	states, values := map[string]exact.Value{}, map[string]exact.Value{}
	for i, state := range first.System.States {
		states[state.Element.Name] = first.State[i]
	}
	var passive []netlist.Element
	present := map[netlist.Kind]bool{}
	for _, e := range w.circuit.Elements {
		switch present[e.Kind] = true; e.Kind {
		case netlist.Resistor, netlist.Inductor, netlist.Capacitor, netlist.Coupling:
			value, err := scope.Evaluate(e.Value)
			w.ok(err)
			passive, values[e.Name] = append(passive, e), value
		}
	}
	w.say("Each part becomes an impedance, with a source in series for the energy that it holds at 0⁻.")
	w.addRows(transformedLaws(present), nil)
	if w.worked(len(passive), workedElements) < len(passive) {
		w.say(fmt.Sprintf("The circuit has %d such parts (--full lists them).", len(passive)))
		return
	}
	table := document.Table{Header: []string{"part", "impedance", "source in series"}}
	for _, e := range passive {
		impedance, source := w.transformedPart(e, values, states)
		table.Rows = append(table.Rows, []document.Line{document.NewLine(e.Name), impedance, source})
	}
	if len(passive) > 0 {
		w.add(table)
	}
}

// transformedLaws states the laws of the kinds of part that a circuit has.
func transformedLaws(present map[netlist.Kind]bool) document.Rows {
	s, V, I := formula.Symbol("s"), formula.Symbol("V"), formula.Symbol("I")
	flux := func(inductance, current, before *formula.Node) *formula.Node {
		return formula.Sum(formula.Product(s, inductance, current), formula.Neg(formula.Product(inductance, before)))
	}
	i0, v0, other, otherBefore := formula.Symbol("I0"), formula.Symbol("V0"), formula.Symbol("I'"), formula.Symbol("I0'")
	own := flux(formula.Symbol("L"), I, i0)
	var rows document.Rows
	for _, law := range []struct {
		kind    netlist.Kind
		label   string
		voltage *formula.Node
		remark  document.Line
	}{
		{netlist.Resistor, "resistor", formula.Product(formula.Symbol("R"), I), nil},
		{netlist.Inductor, "inductor", own, document.NewLine("with ", i0, " its current at 0⁻")},
		{netlist.Coupling, "coupled", formula.Sum(own, flux(formula.Symbol("M"), other, otherBefore)),
			document.NewLine("with ", other, " in the other inductor")},
		{netlist.Capacitor, "capacitor", formula.Sum(formula.Quotient(I, formula.Product(s, formula.Symbol("C"))), formula.Quotient(v0, s)),
			document.NewLine("with ", v0, " its voltage at 0⁻")},
	} {
		if present[law.kind] {
			rows = append(rows, document.Row{Label: law.label, Equation: &document.Equation{Left: V, Right: law.voltage}, Line: law.remark})
		}
	}
	return rows
}

// transformedPart returns the two terms of V = impedance·I + source.
func (w *circuitWorking) transformedPart(e netlist.Element, values, states map[string]exact.Value) (impedance, source document.Line) {
	write := func(v exact.Value) document.Line {
		node := w.Shorten(w.Style().Of(v))
		if node.IsRounded() {
			return document.NewLine("≈ ", node)
		}
		return document.NewLine(node)
	}
	value, s := values[e.Name], exact.S()
	source = document.NewLine("none")
	switch state := states[e.Name]; e.Kind {
	case netlist.Resistor:
		impedance = write(value)
	case netlist.Inductor:
		if impedance = write(value.Mul(s)); !state.IsZero() {
			source = write(value.Mul(state).Neg())
		}
	case netlist.Capacitor:
		if value.IsZero() {
			return document.NewLine("open"), source
		}
		if impedance = write(value.Mul(s).Inv()); !state.IsZero() {
			source = write(state.Quo(s))
		}
	default:
		mutual := value.Mul(values[e.Coils[0]].Sqrt()).Mul(values[e.Coils[1]].Sqrt())
		impedance = document.NewLine(write(mutual.Mul(s)), ", mutual")
		var sources document.Line
		separator := ""
		for side, coil := range e.Coils {
			if other := states[e.Coils[1-side]]; !other.IsZero() {
				sources, separator = document.NewLine(sources, separator, write(mutual.Mul(other).Neg()), " in ", coil), ", "
				source = sources
			}
		}
	}
	return impedance, source
}
