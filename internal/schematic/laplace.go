package schematic

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/netlist/expr"
)

// isTidy reports whether x reads well as a plain number.
func isTidy(x float64) bool { return x >= 0.1 && x < 1e5 && isShort(x, 4) }

// impedanceTexts returns the name of a coil or a capacitor, and sL or 1/(sC).
func impedanceTexts(e *netlist.Element) []string {
	if e.Kind == netlist.Inductor {
		return []string{e.Name, coilImpedance(e.Value)}
	}
	if c, ok := e.Value.Float(); ok && isTidy(1/c) {
		return []string{e.Name, number(1/c, "") + "/s"}
	}
	return []string{e.Name, "1/(" + sTimes(e.Value, "F") + ")"}
}

// coilImpedance writes the impedance of an inductance: 2s, s·4.7 µH or sL.
func coilImpedance(inductance *expr.Node) string {
	switch l, ok := inductance.Float(); {
	case ok && l == 1:
		return "s"
	case ok && isTidy(l):
		return number(l, "") + "s"
	}
	return sTimes(inductance, "H")
}

func sTimes(value *expr.Node, unit string) string {
	if value.Op == expr.Name && unicode.IsUpper(rune(value.Name[0])) {
		return "s" + value.Name
	}
	return "s·" + multiplier(quantity(value, unit))
}

// multiplier encloses what cannot follow a multiplication dot as it is.
func multiplier(text string) string {
	if text = factor(text); strings.HasPrefix(text, "−") || strings.HasPrefix(text, "≈") {
		return "(" + text + ")"
	}
	return text
}

// state is a voltage or a current at 0⁻.
type state struct {
	text    string
	value   float64
	numeric bool
}

// stateOf returns an element's state, and whether it is other than zero.
func (s *sheet) stateOf(element string) (state, bool) {
	text := strings.TrimSpace(s.opts.State[element])
	st := state{text: typeset(text)}
	if tree, err := expr.Parse(strings.ReplaceAll(text, "−", "-"), expr.Netlist); err == nil {
		st.value, st.numeric = tree.Float()
	}
	return st, text != "" && (!st.numeric || st.value != 0)
}

// stateSource returns the source, if any, in series with an element's impedance:
//
//	V = I/(sC) + v(0⁻)/s
//	V = sL·I + Σ sM·Iₖ − (L·i(0⁻) + Σ M·iₖ(0⁻))
func (s *sheet) stateSource(e *netlist.Element) []part {
	source := part{shape: VoltageSource, element: e.Name, opposed: e.Kind == netlist.Inductor}
	if source.opposed {
		source.lines = captions(s.fluxTexts(e)...)
	} else if v, ok := s.stateOf(e.Name); ok {
		if v.numeric && isShort(v.value, digits) {
			v.text = number(v.value, "")
		}
		source.lines = captions("v(0−)/s", "= "+factor(v.text)+"/s")
	}
	if source.lines == nil {
		return nil
	}
	return []part{source}
}

// fluxTexts returns a coil's flux linkage at 0⁻ by name and by value, or nothing if no current flows.
func (s *sheet) fluxTexts(coil *netlist.Element) []string {
	var names, values []string
	total, numeric := 0.0, true
	add := func(name string, inductance *expr.Node, of string) {
		i, flows := s.stateOf(of)
		if !flows {
			return
		}
		current := "i(0−)"
		if len(s.coupled[coil.Name]) > 0 {
			current = "i(" + of + ", 0−)"
		}
		names = append(names, name+"·"+current)
		values = append(values, factor(quantity(inductance, "H"))+"·"+multiplier(i.text))
		l, ok := inductance.Float()
		total, numeric = total+l*i.value, numeric && ok && i.numeric
	}
	add(coil.Name, coil.Value, coil.Name)
	for _, k := range s.coupled[coil.Name] {
		add(s.mutualName(k), s.mutual(k), k.Coils[1-slices.Index(k.Coils[:], coil.Name)])
	}
	switch {
	case names == nil:
		return nil
	case numeric && !math.IsInf(total, 0):
		return []string{sum(names), "= " + number(total, "V·s")}
	}
	return []string{sum(names), "= " + sum(values)}
}

// mutual returns M = k·√(L₁L₂).
func (s *sheet) mutual(k *netlist.Element) *expr.Node {
	times := func(a, b *expr.Node) *expr.Node { return &expr.Node{Op: expr.Mul, Args: []*expr.Node{a, b}} }
	product := times(s.elements[k.Coils[0]].Value, s.elements[k.Coils[1]].Value)
	return times(k.Value, &expr.Node{Op: expr.Call, Name: "sqrt", Args: []*expr.Node{product}})
}

// mutualName is M where there is one coupling, and M(K1) where there are several.
func (s *sheet) mutualName(k *netlist.Element) string {
	if len(s.coupled) > 2 || len(s.coupled[k.Coils[0]]) > 1 {
		return "M(" + k.Name + ")"
	}
	return "M"
}

// couplingValues returns k and, in the s domain, the mutual impedance.
func (s *sheet) couplingValues(k *netlist.Element) []string {
	values := []string{"k = " + quantity(k.Value, "")}
	if s.opts.Domain == Time {
		return values
	}
	name, m := "s"+s.mutualName(k), s.mutual(k)
	if henries, rounded := strings.CutPrefix(quantity(m, "H"), "≈"); rounded {
		return append(values, name+" ≈ s·"+multiplier(henries))
	}
	return append(values, name+" = "+coilImpedance(m))
}
