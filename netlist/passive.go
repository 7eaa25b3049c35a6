package netlist

import (
	"strings"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

// passive reads "Rname a b [value] [model] name=value...", and L and C likewise.
func (r *reader) passive(e Element) {
	var a attributes
	written, model := r.passiveFields(&a)
	v := r.nominalValue(e, written, &a, model)
	v = r.override(e.Name, times(times(v, a.value(r, "scale", whole(1))), r.temperatureFactor(&a, model)))
	model.refuseRest(r)
	if _, several := a.fields["m"]; several && e.Kind == Inductor {
		put(&r.multiples, e.Name, true)
	}
	copies := a.multiplier(r)
	if e.Kind == Resistor {
		e.Value = over(v, copies).node
		r.addWithParasitics(e, &a, copies)
		return
	}
	ic, hasIC := a.lookup(r, "ic")
	if e.Kind == Capacitor {
		e.Value, e.IC = times(v, copies).node, ic.node
		r.addWithParasitics(e, &a, copies, "Rpar", "Cpar", "Rser", "Lser", "RLshunt")
		return
	}
	if e.Value = over(v, copies).node; hasIC {
		if e.IC = times(ic, r.scope.multiplier).node; !isWhole(r.scope.multiplier.node, 1) && !ic.isZero() {
			r.notef(place{card: r.card}, "%s: IC= is the current in each copy of the subcircuit; ngspice would take it for their sum", e.Name)
		}
	}
	if _, given := a.fields["rser"]; r.ltspice && !given {
		r.notef(place{card: r.card}, "%s is ideal; LTspice gives an inductor Rser=1m unless told otherwise", e.Name)
	}
	r.addWithParasitics(e, &a, copies, "Rpar", "Cpar", "Rser")
}

// passiveFields sorts the rest of the card into a value, a model (empty if none) and attributes.
func (r *reader) passiveFields(a *attributes) (written field, model *attributes) {
	model = &attributes{}
	for r.more() {
		if r.atAssignment() {
			a.read(r)
			continue
		}
		if r.keyword("noiseless") != "" {
			continue
		}
		f := r.single(r.item(), "a value")
		if m := r.model(f); m != nil && model.kind == "" {
			model = m
			r.checkModelKind(f, m)
		} else if written.text == "" {
			written = f
		} else if r.err == nil {
			r.strayField(written, f)
		}
	}
	if written.text == "" {
		written, _ = a.take(passiveNames(r.card.letter)[:2]...)
	}
	return written, model
}

// passiveNames returns an element's letter, the word for its value, and PSpice's type of its model.
func passiveNames(letter byte) []string {
	switch letter {
	case 'r':
		return []string{"r", "resistance", "res"}
	case 'l':
		return []string{"l", "inductance", "ind"}
	}
	return []string{"c", "capacitance", "cap"}
}

func (r *reader) checkModelKind(name field, m *attributes) {
	if names := passiveNames(r.card.letter); m.kind != names[0] && m.kind != names[2] {
		r.failf(name.place, "only linear elements are supported, and model %s is of type %s", clip(name.text), clip(m.kind))
	}
}

func (r *reader) strayField(written, stray field) {
	switch {
	case isLetter(written.text[0]):
		r.failf(written.place, "there is no .model %s, and an element has only one value", clip(written.text))
	case isLetter(stray.text[0]):
		r.failf(stray.place, "%s is not a .model; if it is a unit, write it with no space: %s%[1]s", clip(stray.text), clip(written.text))
	default:
		r.failf(stray.place, "expected name=value after the value, found %q", clip(stray.text))
	}
}

// nominalValue takes a value from the card, the model or the geometry, or else the element's name.
func (r *reader) nominalValue(e Element, written field, a, model *attributes) value {
	names := passiveNames(r.card.letter)
	fromModel, modelHasValue := model.lookup(r, names[0], names[2])
	geometric, hasGeometry := r.geometry(e, a, model)
	switch {
	case written.text != "":
	case modelHasValue && !hasGeometry:
		return fromModel
	case !hasGeometry && model.kind != "":
		r.failf(place{card: r.card}, "neither the element nor its model gives a value")
		return whole(1)
	case !hasGeometry:
		return r.ownName(e.Name)
	}
	v := geometric
	if written.text != "" {
		r.refuseRating(written)
		v = r.constant(written)
	}
	switch {
	case !modelHasValue || isWhole(fromModel.node, 1) || r.options.Dialect == Ngspice:
		return v
	case model.kind == names[0]:
		r.failf(place{card: r.card}, "the element and its model both give a value: Xyce multiplies them, and ngspice "+
			"(--dialect ngspice) takes the element's")
	}
	return times(v, fromModel) // PSpice's RES, CAP and IND hold a multiplier
}

// refuseRating refuses a schematic's 100n/50V or 1k/0.25W, which would pass for a quotient.
func (r *reader) refuseRating(f field) {
	nominal, rating, _ := strings.Cut(f.text, "/")
	if !isDigit(f.text[0]) || rating == "" || !strings.ContainsAny(f.text[len(f.text)-1:], "VvWwAa") {
		return
	}
	if _, err := expr.ParseNumber(rating[strings.LastIndexByte(rating, '/')+1:]); err == nil {
		r.failf(f.plus(len(nominal)), "%s looks like a rating; write %s, or put a quotient in braces", clip(rating), clip(nominal))
	}
}

// geometry is R = RSH·L/W or C = CJ·L·W + 2·CJSW·(L + W).
func (r *reader) geometry(e Element, a, model *attributes) (value, bool) {
	if e.Kind == Inductor || model.kind == "" {
		return value{}, false
	}
	length, hasLength := a.lookup(r, "l")
	width := a.value(r, "w", model.value(r, "defw", over(whole(1), whole(100_000))))
	if hasLength && r.scaled {
		r.failf(place{card: r.card}, "a size with .options scale is not supported")
	}
	if e.Kind == Resistor {
		sheet, ok := model.lookup(r, "rsh")
		if !ok || !hasLength || width.isZero() {
			return value{}, false
		}
		return over(times(sheet, length), width), true
	}
	area, ok := model.lookup(r, "cj")
	edge := model.value(r, "cjsw", whole(0))
	if !ok || !hasLength {
		return value{}, false
	}
	return plus(times(area, times(length, width)), times(times(whole(2), edge), plus(length, width))), true
}

// temperatureFactor is 1 + TC1·ΔT + TC2·ΔT², with ΔT measured from the nominal temperature.
func (r *reader) temperatureFactor(a, model *attributes) value {
	if len(a.fields)+len(model.fields) == 0 {
		return whole(1)
	}
	linear := a.value(r, "tc1", model.value(r, "tc1", whole(0)))
	quadratic := a.value(r, "tc2", model.value(r, "tc2", whole(0)))
	temperature := a.value(r, "temp", plus(r.temperature, a.value(r, "dtemp", whole(0))))
	rise := minus(temperature, model.value(r, "tnom", model.value(r, "t_measured", r.nominal)))
	return plus(whole(1), times(rise, plus(linear, times(quadratic, rise))))
}
