package formula

import (
	"html"
	"strings"
)

const (
	mathSpace = `<mspace width="0.17em"></mspace>`
	mathDot   = "<mo>⋅</mo>"
)

// MathML writes n as MathML Core, to go inside a <math> element.
func (n *Node) MathML() string {
	m := newMathML()
	m.node(n)
	return m.String()
}

// MathMLLines breaks n as LaTeXLines does. Each line is well formed, to go
// inside a <math> element of its own.
func (n *Node) MathMLLines(width int) []string {
	lines := newMathML().breakLines(n, width)
	for i := 1; i < len(lines); i++ { // a sign that comes first would be spaced as a prefix
		lines[i] = strings.Replace(lines[i], "<mo>", `<mo form="infix">`, 1)
	}
	return lines
}

type mathML struct{ typesetter }

func newMathML() *mathML {
	m := new(mathML)
	m.notation = m
	return m
}

func (m *mathML) element(tag, content string) {
	m.put("<", tag, ">", html.EscapeString(printable(content)), "</", tag, ">")
}

func (m *mathML) row(n *Node) { m.enclose("<mrow>", n, "</mrow>") }

func (m *mathML) leaf(n *Node) {
	m.advance(span(n))
	switch n.Op {
	case OpNumber:
		m.number(n.Token)
	case OpElided:
		m.element("mtext", "[… "+n.Token+" …]")
	default:
		m.name(splitName(n))
	}
}

func (m *mathML) number(token string) {
	mantissa, exponent, ok := splitScientific(token)
	if !ok {
		m.element("mn", token)
		return
	}
	if mantissa != "1" {
		m.put("<mn>", mantissa, "</mn><mo>×</mo>")
	}
	m.put("<msup><mn>10</mn><mn>", strings.Replace(exponent, "-", "−", 1), "</mn></msup>")
}

func (m *mathML) word(s string) {
	if isDigits(s) {
		m.element("mn", s)
	} else {
		m.element("mi", s)
	}
}

func (m *mathML) name(parts name) {
	if parts.subscript == "" {
		m.word(parts.stem)
	} else {
		m.put("<msub>")
		m.word(parts.stem)
		m.word(parts.subscript)
		m.put("</msub>")
	}
	if parts.primes > 0 {
		m.element("mtext", primeMarks(parts.primes))
	}
}

func (m *mathML) operator(op string) {
	switch op {
	case "neg":
		m.put(`<mo form="prefix">−</mo>`)
		m.advance(1)
	case "-":
		m.put("<mo>−</mo>")
	case "and", "or":
		m.put(`<mo lspace="0.5em" rspace="0.5em">`, op, "</mo>")
	default:
		m.element("mo", relationSign(op))
	}
}

func (m *mathML) product(factors []*Node) {
	m.factors(factors, mathDot, func(*Node) { m.put(mathSpace) })
}

func (m *mathML) quotient(top, bottom *Node) {
	m.group(&Node{Op: OpQuotient, Args: []*Node{top, bottom}}, func() {
		if m.inScript {
			m.slash(top, `<mo lspace="0" rspace="0">/</mo>`, bottom)
			return
		}
		m.put("<mfrac>")
		m.row(top)
		m.row(bottom)
		m.put("</mfrac>")
	})
}

func (m *mathML) power(base, exponent *Node) {
	m.group(&Node{Op: OpPower, Args: []*Node{base, exponent}}, func() {
		tag := "msup"
		if parts := splitName(base); (base.Op == OpSymbol || base.Op == OpGreek) && parts.subscript != "" && parts.primes == 0 {
			tag = "msubsup"
			m.put("<msubsup>")
			m.word(parts.stem)
			m.word(parts.subscript)
		} else {
			m.put("<msup><mrow>")
			m.operand(base, rankAtom)
			m.put("</mrow>")
		}
		m.put("<mrow>")
		m.script(exponent)
		m.put("</mrow></", tag, ">")
	})
}

func (m *mathML) call(n *Node) {
	m.group(n, func() {
		switch {
		case n.calls("exp"):
			m.power(Symbol("e"), n.Args[0])
		case n.calls("sqrt"):
			m.enclose("<msqrt>", n.Args[0], "</msqrt>")
		case n.calls("abs"):
			m.fence("|", n.Args, "|")
		case n.calls("floor"):
			m.fence("⌊", n.Args, "⌋")
		default:
			m.fence("(", m.function(n), ")")
		}
	})
}

// function writes the name of a call, and returns what belongs in its brackets.
func (m *mathML) function(n *Node) []*Node {
	if primes, order, ok := impulse(n); ok {
		if order != nil {
			m.put("<msup><mi>δ</mi>")
			m.fence("(", []*Node{order}, ")")
			m.put("</msup>")
		} else {
			m.name(name{stem: "δ", primes: primes})
		}
		return n.Args[:1]
	}
	if name, ok := elementary(n.Token); ok {
		m.element("mi", name)
	} else {
		m.name(splitName(Symbol(n.Token)))
	}
	return n.Args
}

func (m *mathML) series(body, index *Node) {
	m.group(Series(Int(1), index), func() {
		m.enclose("<munderover><mo>∑</mo><mrow>", index, "<mo>=</mo><mn>0</mn></mrow><mn>∞</mn></munderover>")
	})
	m.operand(body, rankQuotient)
}

func (m *mathML) bracket(n *Node) {
	if m.mayBreak(n) { // no row, which could not span lines
		m.enclose(`<mo stretchy="false">(</mo>`, n, `<mo stretchy="false">)</mo>`)
	} else {
		m.group(n, func() { m.fence("(", []*Node{n}, ")") })
	}
	m.advance(2)
}

func (m *mathML) fence(opening string, items []*Node, closing string) {
	mo := `<mo stretchy="false">`
	if m.isTall(&Node{Op: OpSum, Args: items}) {
		mo = "<mo>"
	}
	m.put("<mrow>", mo, opening, "</mo>")
	m.list(items, "<mo>,</mo>")
	m.put(mo, closing, "</mo></mrow>")
}
