package netlist

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

// element reads an element's card and adds what it stands for to the circuit.
func (r *reader) element() {
	word := r.word("an element's name")
	name := r.scope.prefix + word.text
	if r.err != nil {
		return
	}
	r.subject = name
	if first, twice := r.declared[strings.ToLower(name)]; twice {
		spelling := scan(first.card)
		r.failf(word.place, "this name is already taken by %s at %s", clip(spelling.word("").text), first.pos())
		return
	}
	r.declared[strings.ToLower(name)] = word.place
	e := Element{Name: name, Pos: word.pos()}
	switch letter := r.card.letter; letter {
	case 'x':
		r.instance(name)
		r.incomplete = r.incomplete || r.err != nil
	case 'k':
		r.coupling(e)
	case 'r', 'l', 'c':
		r.passive(r.twoTerminal(e))
	case 'v', 'i':
		r.independent(r.twoTerminal(e))
	case 'e', 'f', 'g', 'h', 'b':
		r.controlled(r.twoTerminal(e))
	case 's':
		r.contact(r.twoTerminal(e))
	default:
		r.presumeNodes()
		r.unsupported(word)
	}
}

// presumeNodes takes each word of a refused element for a node, so that what refers to one is not blamed.
func (r *reader) presumeNodes() {
	for r.skip("()="); r.more(); r.skip("()=") {
		if f := r.item(); f.text != "" {
			r.node(r.scope, f.text).connected = true
		} else {
			r.at = min(r.at+1, len(r.card.text))
		}
	}
}

func (r *reader) unsupported(name field) {
	switch r.card.letter {
	case 'd':
		r.failf(name.place, "only linear elements are supported, and this is a diode")
	case 'q', 'm', 'j', 'z':
		r.failf(name.place, "only linear elements are supported, and this is a transistor")
	case 't', 'o':
		r.failf(name.place, "a transmission line has no rational transform; model it with L and C sections")
	case 'w':
		r.failf(name.place, "only linear elements are supported, and this is a current-controlled switch; use an S switch")
	case 'a', 'n', 'p', 'u', 'y':
		r.failf(name.place, "only linear elements R, L, C, K, V, I, E, F, G, H, B, S and X are supported")
	default:
		r.failf(name.place, "expected an element, a dot card or a comment, which starts with *")
	}
}

// twoTerminal reads an element's nodes and sets its kind.
func (r *reader) twoTerminal(e Element) Element {
	for i, what := range [...]string{"two nodes", "a second node"} {
		if name := r.word(what); r.err == nil {
			n := r.node(r.scope, name.text)
			e.Nodes[i], n.connected = n.name, true
		}
	}
	r.skip(")")
	switch r.card.letter {
	case 'r':
		e.Kind = Resistor
	case 'l':
		e.Kind = Inductor
	case 'c':
		e.Kind = Capacitor
	case 'i', 'f', 'g':
		e.Kind = CurrentSource
	case 's':
		e.Kind = Switch
	default:
		e.Kind = VoltageSource
	}
	return e
}

// inputs reads the two nodes that control an element.
func (r *reader) inputs() (nodes [2]string) {
	for i := range nodes {
		if name := r.word("two controlling nodes"); r.err == nil {
			if nodes[i] = r.qualified(r.scope, name.text); !strings.Contains(name.text, ":") {
				r.node(r.scope, name.text)
			}
		}
	}
	r.skip(")")
	return nodes
}

// add appends an element. One with an error is added too, so that what refers to it is not blamed.
func (r *reader) add(e Element) {
	at, key := place{card: r.card}, strings.ToLower(e.Name)
	if len(r.circuit.Elements) == maxElements {
		r.check(r.stop(at.errorf("the circuit expands past the limit of %d elements", maxElements)))
		return
	}
	if _, taken := r.elements[key]; taken {
		r.failf(at, "the name %s is already taken", clip(e.Name))
	}
	if r.err != nil {
		e.Controls, e.Inputs = nil, [2]string{}
	}
	r.check(r.spend(at, 4+len(e.Name)/8+4*len(e.Controls)))
	r.elements[key] = len(r.circuit.Elements)
	r.circuit.Elements = append(r.circuit.Elements, e)
	r.origins = append(r.origins, at)
}

// ownName is the value of an element that has none written.
func (r *reader) ownName(name string) value {
	at := r.here()
	if local := strings.TrimPrefix(name, r.scope.prefix); local == symbolName(local) {
		if p, _ := find(r.scope, strings.ToLower(local), parameters); p != nil {
			return r.constant(field{local, place{card: r.card}})
		}
	}
	v, err := r.symbol(at, name, inCircuit)
	if !r.check(err) {
		return whole(1)
	}
	return v
}

// valueOrName reads a value if one comes next.
func (r *reader) valueOrName(name string) value {
	if !r.more() || r.atAssignment() {
		return r.override(name, r.ownName(name))
	}
	return r.override(name, r.constant(r.single(r.item(), "a value")))
}

// coupling reads "Kname L1 L2 ... k" into one coupling for each pair of coils.
func (r *reader) coupling(e Element) {
	var coils []string
	for r.skip("(),"); r.more() && !r.atAssignment(); r.skip("(),") {
		ahead := r.scanner
		if f := ahead.item(); len(coils) >= 2 && !ahead.more() || f.text != "" && !isLetter(f.text[0]) {
			break
		}
		coils = append(coils, r.scope.prefix+r.word("an inductor").text)
	}
	if r.keyword("k", "coefficient") != "" && !r.accept('=') {
		r.at = strings.LastIndexAny(r.card.text[:r.at], " \t,)") + 1
	}
	at := r.here()
	k := r.valueOrName(e.Name)
	switch {
	case r.more():
		r.failf(r.here(), "only linear elements are supported: expected inductors and a coefficient, without a core model")
	case len(coils) < 2:
		r.failf(at, "expected at least two inductors")
	case minus(k, whole(1)).isPositive() || plus(k, whole(1)).isNegative():
		r.failf(at, "a coupling coefficient must be from -1 to 1, not %s", clip(k.node.String()))
	}
	e.Kind, e.Value = Coupling, k.node
	for i, first := range coils {
		for j := i + 1; j < len(coils) && r.err == nil; j++ {
			pair := e
			if pair.Coils = [2]string{first, coils[j]}; len(coils) > 2 {
				pair.Name += "." + strconv.Itoa(i+1) + "." + strconv.Itoa(j+1)
			}
			r.add(pair)
		}
	}
}

// contact reads "Sname a b closes=t opens=t ..." or "Sname a b plus minus model [on|off]".
func (r *reader) contact(e Element) {
	if e.Contact = new(Contact); !r.more() || r.atAssignment() {
		r.timedContact(e.Contact)
	} else {
		e.Inputs = r.inputs()
		e.Contact.Model = r.switchModel(r.word("a model's name"))
		e.Contact.Closed = r.keyword("on", "off") == "on"
		r.end()
	}
	r.add(e)
}

// A toggle is a time at which a switch closes or opens.
type toggle struct {
	time   value
	closes bool
	at     place
}

func (r *reader) timedContact(c *Contact) {
	var toggles []toggle
	for len(toggles) == 0 && r.err == nil || r.more() {
		action := r.keyword("closes", "opens")
		if action == "" || !r.accept('=') {
			r.expected("closes=time, opens=time, or two controlling nodes and a model")
		}
		for _, f := range r.timeList() {
			toggles = append(toggles, toggle{r.time(f), action == "closes", f.place})
		}
	}
	for i, t := range sortedToggles(toggles) {
		switch {
		case i == 0:
			c.Closed = !t.closes
		case t.closes == toggles[i-1].closes:
			r.failf(t.at, "a switch must close and open by turns")
		case minus(t.time, toggles[i-1].time).isZero():
			r.failf(t.at, "a switch cannot close and open at the same time")
		}
		c.Times = append(c.Times, t.time.node)
	}
}

// timeList reads "1m", "1m,3m" or "(1m 3m)".
func (r *reader) timeList() []field {
	ahead := r.scanner
	bracketed := (ahead.accept('(') || ahead.accept('[')) && len(ahead.list()) > 1
	if bracketed {
		r.at = r.here().offset + 1
	}
	times := r.list()
	if len(times) == 0 {
		r.expected("a time")
	} else if !bracketed && times[0].hasDecimalComma() {
		r.failDecimalComma(times[0])
	}
	if bracketed && !r.accept(')') && !r.accept(']') {
		r.expected(`")"`)
	}
	return times
}

// sortedToggles sorts in place if all the times are known; symbols stay in the order written.
func sortedToggles(toggles []toggle) []toggle {
	keys := map[*expr.Node]*big.Rat{}
	for _, t := range toggles {
		if keys[t.time.node] = t.time.node.Value; t.time.node.Op != expr.Number {
			x, ok := t.time.node.Float()
			if !ok {
				return toggles
			}
			keys[t.time.node] = rounded(x)
		}
	}
	slices.SortStableFunc(toggles, func(a, b toggle) int { return keys[a.time.node].Cmp(keys[b.time.node]) })
	return toggles
}

// time evaluates a field that must not be negative.
func (r *reader) time(f field) value {
	v := r.constant(f)
	if v.isNegative() {
		r.failf(f.place, "a time cannot be negative")
	}
	return v
}

func (r *reader) switchModel(name field) *SwitchModel {
	m := r.model(name)
	if m == nil {
		r.failf(name.place, "there is no .model %s", clip(name.text))
		return nil
	}
	if m.kind != "sw" && m.kind != "vswitch" && m.kind != "switch" {
		r.failf(name.place, "%s is not an SW model", clip(name.text))
	}
	off := whole(1e12)
	if m.kind != "sw" {
		off = whole(1e6)
	}
	_, sharp := m.fields["vt"]
	hysteresis := m.value(r, "vh", whole(0))
	if m.kind != "sw" && !sharp || hysteresis.isNegative() {
		r.failf(name.place, "only linear elements are supported, and this switch changes gradually; use an SW model with VH ≥ 0")
	}
	model := &SwitchModel{
		Threshold: m.value(r, "vt", whole(0)).node, Hysteresis: hysteresis.node,
		On:  over(m.value(r, "ron", whole(1)), r.scope.multiplier).node,
		Off: over(m.value(r, "roff", off), r.scope.multiplier).node,
	}
	m.refuseRest(r)
	return model
}
