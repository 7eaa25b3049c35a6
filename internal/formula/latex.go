package formula

import (
	"fmt"
	"strings"
	"unicode"
)

// LaTeX writes n in math mode, for pdflatex with amsmath, MathJax or KaTeX.
func (n *Node) LaTeX() string {
	l := newLaTeX()
	l.node(n)
	return l.String()
}

// LaTeXLines writes n as lines about width characters wide, for an aligned
// environment. Lines break between the terms of sums, bracketed ones included,
// and each further line starts with its sign.
func (n *Node) LaTeXLines(width int) []string {
	lines := newLaTeX().breakLines(n, width)
	for i, line := range lines {
		lines[i] = strings.TrimSpace(line)
	}
	return lines
}

type latex struct{ typesetter }

func newLaTeX() *latex {
	l := new(latex)
	l.notation = l
	return l
}

func (l *latex) leaf(n *Node) {
	l.advance(span(n))
	switch n.Op {
	case OpNumber:
		l.number(n.Token)
	case OpElided:
		l.put(`[\dots\ \mathrm{`, escapeLaTeX(n.Token), `}\ \dots]`)
	default:
		l.name(n)
	}
}

func (l *latex) number(token string) {
	mantissa, exponent, ok := splitScientific(token)
	switch {
	case !ok:
		l.put(token)
	case mantissa == "1":
		l.put("10^{", exponent, "}")
	default:
		l.put(mantissa, `\times10^{`, exponent, "}")
	}
}

func (l *latex) name(n *Node) {
	parts := splitName(n)
	stem := latexWord(parts.stem)
	if len(stem) == 1 && l.endsInCommand() {
		l.put(" ")
	}
	l.put(stem)
	if parts.subscript != "" {
		l.put("_{", latexWord(parts.subscript), "}")
	}
	l.put(strings.Repeat("'", parts.primes))
}

// endsInCommand reports whether a letter written next would join a command's name.
func (l *latex) endsInCommand() bool {
	written := l.String()
	rest := strings.TrimRightFunc(written, unicode.IsLetter)
	return len(rest) < len(written) && strings.HasSuffix(rest, `\`)
}

func latexWord(word string) string {
	if isDigits(word) {
		return word
	}
	if r := []rune(word); len(r) == 1 && (isAlphanumeric(r[0]) || r[0] > unicode.MaxASCII && greekName(r[0]) != "") {
		return strings.TrimSpace(escapeLaTeX(word))
	}
	return `\mathrm{` + escapeLaTeX(word) + "}"
}

func isAlphanumeric(r rune) bool {
	return r <= unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r))
}

// escapeLaTeX makes any text safe in math mode. A character that pdflatex's
// standard fonts lack is shown by its code point.
func escapeLaTeX(s string) string {
	var b strings.Builder
	for _, r := range s {
		switch {
		case isAlphanumeric(r):
			b.WriteRune(r)
		case strings.ContainsRune(`_#$%&{} `, r):
			b.WriteString(`\` + string(r))
		case strings.ContainsRune(`.,:;!?()[]+*/=@`, r):
			b.WriteString("{" + string(r) + "}")
		case r == '-' || r == '\'' || r >= 'À' && r <= 'ÿ' && !strings.ContainsRune("ÐÞðþ×÷", r):
			b.WriteString(`\text{` + string(r) + "}")
		case latexCommand(r) != "":
			b.WriteString(latexCommand(r))
		default:
			fmt.Fprintf(&b, "[U{+}%04X]", r)
		}
	}
	return b.String()
}

func latexCommand(r rune) string {
	switch r {
	case '\\':
		return `\backslash `
	case '^':
		return `{\wedge}`
	case '~':
		return `{\sim}`
	case '|':
		return `\vert `
	case '<', '>':
		return "{" + string(r) + "}"
	case '∞':
		return `\infty `
	}
	if name := greekName(r); r > unicode.MaxASCII && name != "" {
		return `\` + name + " "
	}
	return ""
}

func (l *latex) operator(op string) {
	switch op {
	case "neg":
		l.put("-")
		l.advance(1)
		return
	case "and", "or":
		op = `\text{ ` + op + ` }`
	case "==":
		op = "="
	case "!=":
		op = `\ne`
	case "<=":
		op = `\le`
	case ">=":
		op = `\ge`
	case "≈":
		op = `\approx`
	}
	l.put(" ", op, " ")
}

func (l *latex) product(factors []*Node) {
	l.factors(factors, ` \cdot `, func(next *Node) {
		if _, spacesItself := elementary(next.Token); next.Op != OpCall || !spacesItself {
			l.put(`\,`)
		}
	})
}

func (l *latex) quotient(top, bottom *Node) {
	l.group(&Node{Op: OpQuotient, Args: []*Node{top, bottom}}, func() {
		if l.inScript {
			l.slash(top, "/", bottom)
			return
		}
		l.enclose(`\frac{`, top, "}")
		l.enclose("{", bottom, "}")
	})
}

func (l *latex) power(base, exponent *Node) {
	l.group(&Node{Op: OpPower, Args: []*Node{base, exponent}}, func() {
		if base.Op == OpSymbol && strings.HasSuffix(base.Token, "'") {
			l.bracket(base)
		} else {
			l.operand(base, rankAtom)
		}
		l.put("^{")
		l.script(exponent)
		l.put("}")
	})
}

func (l *latex) call(n *Node) {
	l.group(n, func() {
		switch {
		case n.calls("exp"):
			l.power(Symbol("e"), n.Args[0])
		case n.calls("sqrt"):
			l.enclose(`\sqrt{`, n.Args[0], "}")
		case n.calls("abs"):
			l.fence(`\lvert `, n.Args, `\rvert `)
		case n.calls("floor"):
			l.fence(`\lfloor `, n.Args, `\rfloor `)
		default:
			l.fence("(", l.function(n), ")")
		}
	})
}

// function writes the name of a call, and returns what belongs in its brackets.
func (l *latex) function(n *Node) []*Node {
	if primes, order, ok := impulse(n); ok {
		l.put(`\delta`, strings.Repeat("'", primes))
		if order != nil {
			l.enclose("^{(", order, ")}")
		}
		return n.Args[:1]
	}
	if name, ok := elementary(n.Token); ok {
		l.put(`\`, name)
	} else {
		l.name(Symbol(n.Token))
	}
	return n.Args
}

func (l *latex) series(body, index *Node) {
	l.group(Series(Int(1), index), func() { l.enclose(`\sum_{`, index, `=0}^{\infty} `) })
	l.operand(body, rankQuotient)
}

func (l *latex) bracket(n *Node) {
	switch {
	case !l.mayBreak(n):
		l.group(n, func() { l.fence("(", []*Node{n}, ")") })
	case l.isTall(n): // \left and \right cannot span lines
		l.enclose(`\biggl(`, n, `\biggr)`)
	default:
		l.enclose(`\bigl(`, n, `\bigr)`)
	}
	l.advance(2)
}

func (l *latex) fence(opening string, items []*Node, closing string) {
	if l.isTall(&Node{Op: OpSum, Args: items}) {
		opening, closing = `\left`+opening, `\right`+closing
	}
	l.put(opening)
	l.list(items, ", ")
	l.put(closing)
}
