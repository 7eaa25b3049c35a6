package netlist

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

// measurementHead reads ".meas [analysis] name".
func (r *reader) measurementHead() (analysis string, name field) {
	ahead := r.scanner
	analysis = ahead.keyword("tran", "ac", "dc", "op", "noise", "tf", "fft", "sp", "tran_cont", "ac_cont", "dc_cont")
	if analysis != "" {
		r.scanner = ahead
	} else if analysis = "tran"; r.circuit.Tran == nil && r.circuit.AC != nil {
		analysis = "ac"
	}
	return analysis, r.word("the measurement's name")
}

// nameMeasurements lists the names first, since a measurement may use a later one.
func (b *builder) nameMeasurements() {
	for _, q := range b.requests {
		if strings.HasPrefix(q.card.keyword, ".meas") {
			if _, name := b.reader(q.card, q.scope).measurementHead(); b.measurements[name.key()] == "" {
				put(&b.measurements, name.key(), name.text)
			}
		}
	}
}

func (b *builder) suggestMeasurement(at place, name string) string {
	if b.work > maxWork/2 {
		return ""
	}
	return b.suggest(at, name, slices.Collect(maps.Values(b.measurements)))
}

func (r *reader) measurement() {
	r.subject = ""
	analysis, name := r.measurementHead()
	m := Measurement{Name: name.text, AC: analysis == "ac", Pos: r.card.pos(0)}
	switch first, twice := r.measured[name.key()]; {
	case analysis != "tran" && analysis != "ac":
		r.failf(name.place, "only tran and ac are measured, not %s", analysis)
	case r.scope != r.top:
		r.failf(name.place, "it is inside a subcircuit")
	case twice:
		r.failf(name.place, "its name is taken by the measurement at %s", first.pos())
	}
	r.measureBody(&m)
	for r.more() {
		r.qualifier(&m, m.At)
	}
	if r.err != nil {
		r.refuse(name.place, "the measurement "+clip(name.text), r.err)
		put(&r.unmeasured, name.key(), r.err)
		return
	}
	m.Name = r.measurements[name.key()]
	put(&r.measured, name.key(), name.place)
	r.circuit.Measurements = append(r.circuit.Measurements, m)
}

func (r *reader) measureBody(m *Measurement) {
	word := r.keyword("find", "deriv", "derivative", "when", "trig", "max", "min", "max_at", "min_at",
		"pp", "avg", "rms", "integ", "integral", "param", "eqn")
	r.accept('=')
	switch m.Kind = MeasureKind(word); word {
	case "":
		r.expected("FIND, WHEN, TRIG, MAX, MIN, PP, AVG, RMS, INTEG, DERIV or PARAM")
	case "param", "eqn":
		m.Kind, m.Formula = Param, r.measureValue(r.expression())
	case "when":
		m.At = r.event(m)
	case "trig":
		m.At = r.event(m)
		for r.more() && !r.atKeyword("targ") {
			r.qualifier(m, m.At)
		}
		if r.keyword("targ") == "" {
			r.expected("TARG")
		}
		r.accept('=')
		for m.Target = r.event(m); r.more(); {
			r.qualifier(m, m.Target)
		}
	case "find", "deriv", "derivative":
		if m.Of = r.measuredTrace(m); word != "find" {
			m.Kind = Derivative
		}
		if r.keyword("when") == "" && !r.atKeyword("at") {
			r.expected("AT or WHEN")
		}
		r.accept('=')
		m.At = r.event(m)
	default:
		if m.Of = r.measuredTrace(m); word == "integral" {
			m.Kind = Integral
		}
	}
}

func (r *reader) measuredTrace(m *Measurement) Trace {
	f := r.single(r.expression(), "an output")
	if r.err != nil {
		return Trace{}
	}
	t, err := r.trace(f, r.scope, m.AC)
	if r.check(err); m.AC && t.Part == "" {
		t.Part = "mag"
	}
	return t
}

// measureValue evaluates a number that may rest on other measurements.
func (r *reader) measureValue(f field) *expr.Node {
	v := r.compute(r.single(f, "a value"), evaluation{mode: inMeasure})
	if len(v.terms) > 0 || v.has(timeVarying) {
		r.failf(f.place, "expected a number or a formula in other measurements")
	}
	return v.node
}

// event reads "AT=time", "output=level", "output=output" or "output VAL=level".
func (r *reader) event(m *Measurement) *Event {
	if r.keyword("at") != "" {
		r.accept('=')
		return &Event{Fixed: r.measureValue(r.expression())}
	}
	e := &Event{Count: 1}
	if r.keyword("time", "freq", "frequency") != "" && r.accept('=') {
		return &Event{Fixed: r.measureValue(r.expression())}
	}
	e.Trace = r.measuredTrace(m)
	for r.atKeyword("td", "rise", "fall", "cross") {
		r.qualifier(m, e)
	}
	if named := r.keyword("val") != ""; !r.accept('=') && !named && !r.more() {
		r.expected("= and a level")
	}
	ahead := r.scanner
	if tree, err := r.parse(ahead.expression()); err == nil && hasProbe(tree) {
		other := r.measuredTrace(m)
		e.Other = &other
	} else {
		e.Level = r.measureValue(r.expression())
	}
	return e
}

func hasProbe(n *expr.Node) bool {
	return n.Op == expr.Call && expr.IsProbe(n.Name) || slices.ContainsFunc(n.Args, hasProbe)
}

// qualifier reads one of FROM, TO, TD, RISE, FALL, CROSS and LAST. The event may be nil.
func (r *reader) qualifier(m *Measurement, e *Event) {
	at := r.here()
	word := r.keyword("from", "to", "td", "rise", "fall", "cross", "last", "goal", "weight", "minval", "precision", "print", "default_val")
	r.accept('=')
	crossing := e != nil && e.Fixed == nil
	switch {
	case word == "":
		r.expected("FROM, TO, TD, RISE, FALL or CROSS")
	case word == "td" && crossing:
		e.Delay = r.measureValue(r.expression())
	case word == "from", word == "td":
		if m.From != nil {
			r.failf(at, "it has two starts")
		}
		m.From = r.measureValue(r.expression())
	case word == "to":
		m.To = r.measureValue(r.expression())
	case !isListed(" rise fall cross last ", word):
		r.item() // it guides an optimiser or a printer
	case !crossing:
		r.failf(at, "%s needs a crossing to count", strings.ToUpper(word))
	case word == "last":
		e.Count = Last
	default:
		e.Edge = map[string]Edge{"rise": Rise, "fall": Fall, "cross": Cross}[word]
		if f := r.single(r.item(), "a count or LAST"); f.key() == "last" || f.text == "-1" {
			e.Count = Last
		} else {
			e.Count = r.count(f, math.MaxInt32)
		}
	}
}

// uses lists the names in a measurement's numbers.
func (m *Measurement) uses() []string {
	all := &expr.Node{Op: expr.Call, Args: []*expr.Node{m.From, m.To, m.Formula}}
	for _, e := range []*Event{m.At, m.Target} {
		if e != nil {
			all.Args = append(all.Args, e.Fixed, e.Level, e.Delay)
		}
	}
	all.Args = slices.DeleteFunc(all.Args, func(n *expr.Node) bool { return n == nil })
	return all.Names()
}

// dropBrokenMeasurements takes out each measurement that rests on itself or on one that was passed over.
func (b *builder) dropBrokenMeasurements() {
	byName := map[string]*Measurement{}
	for i := range b.circuit.Measurements {
		byName[b.circuit.Measurements[i].Name] = &b.circuit.Measurements[i]
	}
	sound := map[string]bool{} // false while a measurement is being visited, too
	var visit func(name string) bool
	visit = func(name string) bool {
		key, m := strings.ToLower(name), byName[name]
		if ok, seen := sound[name]; seen || m == nil {
			return ok || !seen && b.measurements[key] != name
		}
		sound[name] = false
		for _, used := range m.uses() {
			if !visit(used) {
				at := b.measured[key]
				why := at.errorf("it rests on %s, which is passed over or is in a cycle with it", used)
				b.reader(at.card, b.top).refuse(at, "the measurement "+clip(name), why)
				put(&b.unmeasured, key, why)
				delete(b.measured, key)
				return false
			}
		}
		sound[name] = true
		return true
	}
	for _, m := range b.circuit.Measurements {
		visit(m.Name)
	}
	b.circuit.Measurements = slices.DeleteFunc(b.circuit.Measurements, func(m Measurement) bool { return !sound[m.Name] })
}
