package netlist

import (
	"maps"
	"slices"
	"strings"
)

// attributes are the name=value pairs of an element or a model. Each is taken out as it is used,
// so that what is left over can be refused.
type attributes struct {
	kind   string // a model's type, in lower case
	scope  *scope
	fields map[string]attribute
	asked  []string
}

type attribute struct{ name, text field }

func (a *attributes) set(r *reader, name, text field) {
	if _, twice := a.fields[name.key()]; twice {
		r.failf(name.place, "%s is given twice", clip(name.text))
	}
	put(&a.fields, name.key(), attribute{name, text})
}

// read reads one name=value.
func (a *attributes) read(r *reader) {
	ahead := r.scanner
	if name := ahead.identifier(); name.key() == "tc" && ahead.accept('=') {
		r.scanner = ahead
		coefficients := r.list()
		if len(coefficients) == 0 || len(coefficients) > 2 {
			r.failf(name.place, "expected tc=linear or tc=linear,quadratic")
			return
		}
		for i, f := range coefficients {
			a.set(r, field{"tc" + "12"[i:i+1], name.place}, f)
		}
		return
	}
	name, text := r.assignment()
	a.set(r, name, text)
}

// take removes and returns the first of the names that is given.
func (a *attributes) take(names ...string) (field, bool) {
	if len(a.fields) == 0 {
		return field{}, false
	}
	a.asked = append(a.asked, names...)
	for _, name := range names {
		if found, ok := a.fields[name]; ok {
			delete(a.fields, name)
			return found.text, true
		}
	}
	return field{}, false
}

// lookup evaluates the first of the names that is given.
func (a *attributes) lookup(r *reader, names ...string) (value, bool) {
	f, ok := a.take(names...)
	if !ok {
		return value{}, false
	}
	outer := r.scope
	if a.scope != nil {
		r.scope = a.scope
	}
	v := r.constant(f)
	r.scope = outer
	return v, true
}

func (a *attributes) value(r *reader, name string, otherwise value) value {
	if v, ok := a.lookup(r, name); ok {
		return v
	}
	return otherwise
}

// multiplier is the number of copies in parallel: the element's own m and its subcircuits'.
func (a *attributes) multiplier(r *reader) value {
	if f, ok := a.take("m"); ok {
		return times(r.scope.multiplier, r.multiplier(f))
	}
	return r.scope.multiplier
}

// refuseRest fails on an attribute that was not used, unless it cannot change a linear response:
// ratings, part numbers, noise, tolerances, hints to a numerical solver, or a model's zeros.
func (a *attributes) refuseRest(r *reader) {
	if len(a.fields) == 0 {
		return
	}
	const idle = " noisy noise tol pwr irms ipk mfg pn type bv_max dev lot kf af ef tripdv tripdt window nfft mtol level "
	for _, key := range slices.Sorted(maps.Keys(a.fields)) {
		rest := a.fields[key]
		if isListed(idle, key) || key == "v" && r.card.letter == 'c' || a.kind != "" && strings.Trim(rest.text.text, "0.") == "" {
			continue
		}
		if isListed(" q flux vc1 vc2 il1 il2 hc bs br ilimit ", key) {
			r.failf(rest.name.place, "only linear elements are supported, and %s= makes this one nonlinear", rest.name.text)
		}
		r.failf(rest.name.place, "%s= is not supported here%s", clip(rest.name.text), suggest(key, a.asked))
	}
}

// model reads the .model with a name. It is nil if there is none.
func (r *reader) model(name field) *attributes {
	c, owner := find(r.scope, name.key(), models)
	if c == nil {
		return nil
	}
	r.check(r.spend(name.place, len(c.text)))
	m, definition := &attributes{scope: owner}, r.reader(c, owner)
	definition.word("")
	if m.kind = definition.identifier().key(); m.kind == "" {
		definition.expected("the model's type")
	}
	for definition.skip("(),"); definition.more(); definition.skip("(),") {
		if definition.keyword("dev", "lot") != "" { // PSpice's DEV/GAUSS=5%
			definition.at = operandEnd(c.text, definition.at)
			definition.accept('=')
			definition.item()
			continue
		}
		m.read(definition)
	}
	r.check(definition.err)
	return m
}

// innerNode makes a node inside an element.
func (r *reader) innerNode(element, label string) string {
	name := element + "#" + label
	if r.nodes[strings.ToLower(name)] != nil {
		r.failf(place{card: r.card}, "the name of its inner node %s is already taken", clip(name))
	}
	r.nodes[strings.ToLower(name)] = &node{name, true}
	return name
}

// parasitic returns the element that an attribute such as Rser stands for. LTspice takes 0 as absent.
func (r *reader) parasitic(e *Element, a *attributes, label string, copies value) (Element, bool) {
	if len(a.fields) == 0 {
		return Element{}, false
	}
	v, ok := a.lookup(r, strings.ToLower(label))
	if !ok {
		return Element{}, false
	}
	part := Element{Name: e.Name + "." + label, Kind: Resistor, Nodes: e.Nodes, Pos: e.Pos}
	v = r.override(part.Name, v)
	switch part.Value = over(v, copies).node; label[0] {
	case 'C':
		part.Kind, part.Value = Capacitor, times(v, copies).node
	case 'L':
		part.Kind = Inductor
	}
	return part, !v.isZero()
}

// addWithParasitics adds an element with those of the parasitics that it has. Rpar and Cpar go
// across its terminals, Rser and Lser in series at its second node, and RLshunt across Lser.
func (r *reader) addWithParasitics(e Element, a *attributes, copies value, labels ...string) {
	var parts []Element
	for _, label := range labels {
		part, ok := r.parasitic(&e, a, label, copies)
		switch last := len(parts) - 1; {
		case !ok:
			continue
		case strings.HasSuffix(label, "par"):
			r.shunts[e.Name] = append(r.shunts[e.Name], part.Name)
		case strings.HasSuffix(label, "ser"):
			e.Nodes[1] = r.innerNode(e.Name, strings.ToLower(label))
			part.Nodes[0] = e.Nodes[1]
		case last >= 0 && parts[last].Kind == Inductor:
			part.Nodes = parts[last].Nodes
		default:
			continue // RLshunt across no inductance is shorted
		}
		parts = append(parts, part)
	}
	a.refuseRest(r)
	r.add(e)
	for _, part := range parts {
		r.add(part)
	}
}
