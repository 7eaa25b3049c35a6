package netlist

import (
	"strings"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

// controlled reads an E, F, G, H or B source in any of its linear forms.
func (r *reader) controlled(e Element) {
	var a attributes
	var level value
	if r.card.letter == 'e' && r.keyword("opamp") != "" {
		e.Kind, e.Inputs = OpAmp, r.inputs()
		r.end()
		r.add(e)
		return
	}
	if r.card.letter == 'b' {
		level = r.behavioural(&e)
	} else {
		level = r.dependence(e)
	}
	for r.more() {
		if r.keyword("laplace") != "" {
			r.accept('=')
			level = r.filtered(e, level, r.laplaceGain(r.single(r.expression(), "a function of s")))
		} else {
			a.read(r)
		}
	}
	copies := a.multiplier(r)
	r.applyDrive(&e, drive{level: &level}, copies)
	if e.Kind == CurrentSource {
		r.addWithParasitics(e, &a, copies, "Rpar", "Cpar")
	} else {
		r.addWithParasitics(e, &a, copies)
	}
}

// behavioural reads V=expression or I=expression.
func (r *reader) behavioural(e *Element) value {
	kind := r.keyword("v", "i")
	if kind == "" || !r.accept('=') {
		r.expected("V=expression or I=expression")
	}
	if kind == "i" {
		e.Kind = CurrentSource
	}
	if ahead := r.scanner; ahead.keyword("table") != "" && ahead.peek() == '{' {
		r.scanner = ahead
		return r.tableSource()
	}
	level := r.formula(r.single(r.expression(), "an expression"))
	if len(level.terms) == 0 && !level.has(timeVarying) {
		return r.override(e.Name, level)
	}
	return level
}

// form reads a word such as VALUE or POLY if what follows shows that it is not a node's name.
func (r *reader) form() string {
	ahead := r.scanner
	word := ahead.keyword("value", "vol", "cur", "table", "laplace", "poly", "freq", "chebyshev", "pwl", "vcvs", "vccs", "cccs", "ccvs")
	next := ahead.peek()
	switch {
	case word == "":
	case strings.IndexByte("={('", next) >= 0, word == "poly" && isDigit(next) && len(ahead.list()) > 3,
		word == "laplace", len(word) == 4 && word[1] == 'c':
		r.scanner = ahead
		return word
	}
	return ""
}

// dependence reads what an E, F, G or H source depends on.
func (r *reader) dependence(e Element) value {
	at := r.here()
	switch r.form() {
	case "value", "vol", "cur":
		r.accept('=')
		return r.formula(r.single(r.expression(), "an expression"))
	case "poly":
		return r.polynomial()
	case "laplace":
		return r.laplace(e)
	case "table":
		return r.tableSource()
	case "pwl":
		r.failf(at, nonlinear)
	case "freq", "chebyshev":
		r.failf(at, "a gain given by frequency is not supported; use LAPLACE with a rational function of s")
	}
	control := r.control()
	if r.atKeyword("laplace") {
		return control
	}
	if r.atKeyword("table", "tbl") {
		r.failf(r.here(), nonlinear)
	}
	if ahead := r.scanner; ahead.keyword("gain", "value") != "" && ahead.accept('=') {
		r.scanner = ahead
	}
	return times(control, r.valueOrName(e.Name))
}

// control reads two nodes for E and G, or an element's name for F and H.
func (r *reader) control() value {
	if r.card.letter == 'f' || r.card.letter == 'h' {
		name := r.word("the controlling source")
		r.skip(")")
		return r.scope.current(name.text)
	}
	nodes := r.inputs()
	return probed(Probe{Plus: nodes[0], Minus: nodes[1]})
}

// polynomial reads "(n) controls... p0 p1 ... pn", whose further coefficients must be 0.
func (r *reader) polynomial() value {
	const mostControls = 10_000
	r.accept('(')
	controls := make([]value, r.count(r.single(r.item(), "the number of controls"), mostControls))
	r.accept(')')
	for i := range controls {
		controls[i] = r.control()
	}
	bracketed := r.accept('(')
	coefficients := r.list()
	if bracketed && !r.accept(')') || len(coefficients) == 0 {
		r.expected("the coefficients")
	}
	if len(coefficients) == 1 && len(controls) == 1 {
		r.notef(coefficients[0].place, "a lone coefficient of POLY(1) is the gain, as in SPICE 2; in ngspice (--dialect ngspice) it is a constant")
		if r.options.Dialect != Ngspice {
			return times(controls[0], r.constant(coefficients[0]))
		}
	}
	sum := whole(0)
	for i, f := range coefficients {
		switch p := r.constant(f); {
		case i == 0:
			sum = p
		case i <= len(controls):
			sum = plus(sum, times(controls[i-1], p))
		case !p.isZero():
			r.failf(f.place, nonlinear)
		}
	}
	return sum
}

// tableSource reads "{input} = (x,y) ...", which is linear only if the input is not a circuit's.
func (r *reader) tableSource() value {
	input := r.single(r.item(), "an expression")
	args := []value{r.formula(input)}
	if len(args[0].terms) > 0 {
		r.failf(input.place, nonlinear)
	}
	r.accept('=')
	for r.skip("(),"); r.more(); r.skip("(),") {
		f := r.item()
		if f.text == "" {
			r.expected("a number")
		}
		args = append(args, r.constant(f))
	}
	v, err := evaluation{builder: r.builder, text: input}.table(&expr.Node{Name: "table"}, args)
	if !r.check(err) {
		return whole(1)
	}
	return v
}

// laplace reads PSpice's "{input} = {gain}" or HSPICE's "controls b0 b1 ... / a0 a1 ...".
func (r *reader) laplace(e Element) value {
	ahead := r.scanner
	if next := r.peek(); next == '{' || next == '\'' || ahead.keyword("v", "i") != "" && ahead.accept('(') {
		f := r.item()
		if end := strings.Index(f.text, "}{"); end >= 0 {
			f.text, r.at = f.text[:end+1], f.offset+end+1
		}
		input := r.formula(f)
		r.accept('=')
		return r.filtered(e, input, r.laplaceGain(r.single(r.expression(), "a function of s")))
	}
	input, at := r.control(), r.here()
	slash := strings.IndexByte(r.rest(), '/')
	if slash < 0 {
		r.expected("{input} = {gain}, or coefficients, a / and more coefficients")
		return input
	}
	head := *r.card
	head.text = head.text[:r.at+slash]
	numerator := scanner{card: &head, at: r.at}
	r.at += slash + 1
	above, below := r.inPowersOfS(numerator.list()), r.inPowersOfS(r.list())
	if numerator.end(); !r.check(numerator.err) || below.isZero() {
		r.failf(at, "the denominator is zero")
		return input
	}
	return r.filtered(e, input, over(above, below))
}

// inPowersOfS builds a polynomial from its coefficients, lowest power first.
func (r *reader) inPowersOfS(coefficients []field) value {
	sum := whole(0)
	for i := len(coefficients) - 1; i >= 0; i-- {
		sum = plus(times(sum, named("s", laplacian)), r.constant(coefficients[i]))
	}
	return sum
}

func (r *reader) laplaceGain(f field) value {
	gain := r.compute(f, evaluation{mode: inLaplace})
	if len(gain.terms) > 0 || gain.has(timeVarying) {
		r.failf(f.place, notRational+", without time, voltages or currents")
		return whole(1)
	}
	return gain
}

// filtered multiplies an input by a gain in s. The part of the input that is a signal of its own
// is moved to a source on an inner node, so that it can be probed like the rest.
func (r *reader) filtered(e Element, input, gain value) value {
	if !isWhole(input.node, 0) {
		node := r.innerNode(e.Name, "input")
		source := Element{Kind: VoltageSource, Name: e.Name + ".input", Nodes: [2]string{node, Ground}, Pos: e.Pos}
		r.applyDrive(&source, drive{level: &value{node: input.node, traits: input.traits}}, whole(1))
		r.add(source)
		input = plus(value{node: whole(0).node, terms: input.terms, size: input.size}, probed(Probe{Plus: node, Minus: Ground}))
	}
	return times(input, gain)
}
