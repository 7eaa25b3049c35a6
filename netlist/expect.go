package netlist

import (
	"errors"
	"slices"
	"strings"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

// expectation reads "*@expect name relation value [± tolerance[%]]" or "*@expect stability = class".
func (r *reader) expectation() {
	r.at, r.subject = strings.IndexByte(r.card.text, '@')+1, "expect"
	if r.keyword("expect") == "" {
		r.expected("*@expect")
	}
	r.accept(':')
	x := Expectation{Text: strings.TrimSpace(r.rest()), Pos: r.card.pos(0)}
	at := r.here()
	length := strings.IndexAny(r.rest()+" ", " \t<>=!≤≥≠≈")
	subject := r.take(r.at + length)
	_, measured := r.measured[subject.key()]
	switch key := subject.key(); {
	case r.scope != r.top:
		r.failf(at, "an expectation must be outside any subcircuit")
	case measured:
		x.Subject = r.measurements[key]
		r.comparison(&x)
	case key == "stability", key == "damping":
		r.keyword("is")
		x.Subject, x.Relation = key, r.relation("=")
		r.class(&x, r.here())
	case classSubject(className(x.Text)) != "":
		x.Subject, x.Relation = classSubject(className(x.Text)), "="
		r.class(&x, at)
	default:
		r.unknownSubject(subject)
	}
	r.circuit.Expectations = append(r.circuit.Expectations, x)
}

func (r *reader) unknownSubject(name field) {
	var why Diagnostic
	if errors.As(r.unmeasured[name.key()], &why) {
		r.failf(name.place, "the measurement %s cannot be made: %s", clip(name.text), why.Message)
	}
	r.failf(name.place, "there is no measurement %q%s", clip(name.text), r.suggestMeasurement(name.place, name.text))
}

func (r *reader) relation(otherwise string) string {
	r.skip("")
	for _, spelling := range [...][2]string{
		{"<=", "<="}, {">=", ">="}, {"==", "="}, {"!=", "!="}, {"<>", "!="}, {"≤", "<="}, {"≥", ">="}, {"≠", "!="},
		{"≈", "="}, {"<", "<"}, {">", ">"}, {"=", "="},
	} {
		if strings.HasPrefix(r.rest(), spelling[0]) {
			r.at += len(spelling[0])
			return spelling[1]
		}
	}
	return otherwise
}

func (r *reader) comparison(x *Expectation) {
	if x.Relation = r.relation(""); x.Relation == "" {
		r.expected("<, <=, >, >=, = or !=")
	}
	r.skip("")
	for _, sign := range [...]string{"±", "+/-", "+-"} {
		i := strings.Index(r.rest(), sign)
		if i < 0 {
			continue
		}
		x.Value = r.expectedValue(r.take(r.at + i))
		if r.err != nil {
			return
		}
		r.at += len(sign)
		tolerance := r.take(len(r.card.text))
		tolerance.text, x.Relative = strings.CutSuffix(tolerance.text, "%")
		if x.Tolerance = r.expectedValue(tolerance); x.Relative {
			x.Tolerance = operate(expr.Div, x.Tolerance, whole(100).node)
		}
		if size, ok := x.Tolerance.Float(); ok && size < 0 || x.Relation != "=" {
			r.failf(tolerance.place, "a tolerance goes with = and cannot be negative")
		}
		return
	}
	x.Value = r.expectedValue(r.take(len(r.card.text)))
}

// expectedValue evaluates a number, in which 5% is 0.05.
func (r *reader) expectedValue(f field) *expr.Node {
	text, percent := strings.CutSuffix(strings.TrimRight(f.text, " \t"), "%")
	f.text = text
	n := r.measureValue(f)
	for _, name := range n.Names() {
		if _, ok := r.measured[strings.ToLower(name)]; !ok && r.unmeasured[strings.ToLower(name)] != nil {
			r.unknownSubject(field{name, f.place})
		}
	}
	if percent {
		return operate(expr.Div, n, whole(100).node)
	}
	return n
}

func classes(subject string) []string {
	if subject == "stability" {
		return []string{"stable", "marginal", "unstable"}
	}
	return []string{"undamped", "underdamped", "critically damped", "overdamped"}
}

// className tidies the ways in which a class is written.
func className(text string) string {
	name := strings.Join(strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return strings.ContainsRune(" \t-_\"'", r) }), "")
	switch name {
	case "critical", "criticallydamped":
		return "critically damped"
	case "marginallystable":
		return "marginal"
	}
	return name
}

func classSubject(class string) string {
	for _, subject := range [...]string{"stability", "damping"} {
		if slices.Contains(classes(subject), class) {
			return subject
		}
	}
	return ""
}

func (r *reader) class(x *Expectation, at place) {
	if x.Class = className(r.card.text[at.offset:]); classSubject(x.Class) != x.Subject {
		r.failf(at, "%s is one of: %s", x.Subject, strings.Join(classes(x.Subject), ", "))
	}
	if x.Relation != "=" && x.Relation != "!=" {
		r.failf(at, "a class is compared with = or !=")
	}
}
