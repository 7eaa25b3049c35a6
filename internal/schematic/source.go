package schematic

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/netlist/expr"
)

func sourceShape(e *netlist.Element) Shape {
	switch {
	case e.Kind == netlist.VoltageSource && isIndependent(e):
		return VoltageSource
	case e.Kind == netlist.VoltageSource:
		return ControlledVoltage
	case isIndependent(e):
		return CurrentSource
	}
	return ControlledCurrent
}

// sourceTexts returns a source's name and its value or its law.
func (s *sheet) sourceTexts(e *netlist.Element) []string {
	unit := "V"
	if e.Kind == netlist.CurrentSource {
		unit = "A"
	}
	texts := []string{e.Name}
	if len(e.Controls) > 0 {
		texts = append(texts, s.law(e, unit))
	}
	var own []string
	transform := typeset(s.opts.Transforms[e.Name])
	switch {
	case e.Source == nil:
		return texts
	case s.opts.Domain == Time:
		own = waveformTexts(e.Source, unit)
	case transform != "" && utf8.RuneCountInString(transform) <= 2*maxLineRunes:
		own = []string{transform}
	case isIndependent(e):
		return []string{e.Name + "(s)"}
	default:
		own = []string{e.Name + "(s)"}
	}
	if len(e.Controls) > 0 {
		own[0] = strings.TrimSpace(sum([]string{"", own[0]}))
	}
	return append(texts, own...)
}

// law writes the controlled part of a source, whose value is in the given unit.
func (s *sheet) law(e *netlist.Element, unit string) string {
	terms := make([]string, len(e.Controls))
	for i, t := range e.Controls {
		gainUnit := ""
		switch byCurrent := t.Probe.Element != ""; {
		case byCurrent && unit == "V":
			gainUnit = "Ω"
		case !byCurrent && unit == "A":
			gainUnit = "S"
		}
		terms[i] = probeName(t.Probe, s.opts.Domain)
		switch gain := factor(quantity(t.Gain, gainUnit)); gain {
		case "1":
		case "−1":
			terms[i] = "−" + terms[i]
		default:
			terms[i] = gain + "·" + terms[i]
		}
	}
	return sum(terms)
}

// waveformTexts describes a source's value in time, in one line or more.
func waveformTexts(src *netlist.Source, unit string) []string {
	w := src.Waveform
	switch {
	case w == nil && isZero(src.DC) && src.ACMagnitude != nil:
		return append([]string{"AC " + quantity(src.ACMagnitude, unit)}, detail("phase", src.ACPhase, "°")...)
	case w == nil && src.DC == nil:
		return []string{number(0, unit)}
	case w == nil:
		return []string{quantity(src.DC, unit)}
	case w.Shape == netlist.Formula:
		return []string{typeset(w.Args[0].String())}
	case w.Shape == netlist.PWL:
		return pwlTexts(w, unit)
	}
	type field struct{ name, unit string }
	swing := quantity(w.Args[0], unit) + " to " + quantity(w.Args[1], unit)
	var texts []string
	var fields []field // of the arguments from the third on; those without a name are told already
	switch w.Shape {
	case netlist.Sine:
		texts = append([]string{"sine " + quantity(w.Args[1], unit) + ", " + quantity(w.Args[2], "Hz")}, detail("offset", w.Args[0], unit)...)
		fields = []field{{}, {"delay", "s"}, {"decay", "1/s"}, {"phase", "°"}, {"cycles", ""}}
	case netlist.Exp:
		texts = []string{"exp " + swing}
		fields = []field{{"delay", "s"}, {"τ", "s"}, {"back at", "s"}, {"with τ", "s"}}
	default:
		texts = []string{"pulse " + swing}
		fields = []field{{"delay", "s"}, {"rise", "s"}, {"fall", "s"}, {"width", "s"}, {"period", "s"}, {"cycles", ""}}
	}
	for i, f := range fields {
		if f.name != "" && i+2 < len(w.Args) {
			texts = append(texts, detail(f.name, w.Args[i+2], f.unit)...)
		}
	}
	return texts
}

// detail returns a line for a value, or nothing if it is absent or zero.
func detail(name string, value *expr.Node, unit string) []string {
	if isZero(value) {
		return nil
	}
	return []string{name + " " + quantity(value, unit)}
}

func pwlTexts(w *netlist.Waveform, unit string) []string {
	const maxPoints = 5
	texts := []string{"piecewise linear"}
	if points := len(w.Args) / 2; points > maxPoints {
		texts = append(texts, strconv.Itoa(points)+" points")
	} else {
		for i := range points {
			texts = append(texts, quantity(w.Args[2*i+1], unit)+" at "+quantity(w.Args[2*i], "s"))
		}
	}
	if w.RepeatFrom != nil {
		texts = append(texts, "repeats from "+quantity(w.RepeatFrom, "s"))
	}
	return texts
}
