package formula

import (
	"strings"
	"unicode"
)

// Text writes n for a terminal, as a textbook would: 25·e^(-4t)·sin(2t).
func (n *Node) Text() string {
	t := new(text)
	t.notation = t
	t.node(n)
	return t.String()
}

type text struct{ plain }

func (t *text) rank(n *Node) rank { return bookRank(n) }

func (t *text) leaf(n *Node) {
	switch n.Op {
	case OpGreek:
		letter, subscript, _ := strings.Cut(n.Token, "_")
		t.put(greekLetter(letter), textSubscript(subscript))
	case OpElided:
		t.put("[… ", printable(n.Token), " …]")
	default:
		t.put(printable(n.Token))
	}
}

func textSubscript(subscript string) string {
	if !isDigits(subscript) {
		return "_" + subscript
	}
	return strings.Map(func(digit rune) rune { return '₀' + digit - '0' }, subscript)
}

// printable keeps control characters in a name away from the terminal.
func printable(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return unicode.ReplacementChar
	}, name)
}

func (t *text) operator(op string) { t.plain.operator(relationSign(op)) }

func (t *text) product(factors []*Node) {
	for i, factor := range factors {
		if i > 0 && !touches(factors[i-1], factor) {
			t.put("·")
		}
		t.operand(factor, rankProduct)
	}
}

// touches reports whether two factors read rightly with nothing between them:
// 2t, 2j, 3s^2, 2π, 2√3, 2(s + 1), (3/2)t and (s + 1)(s + 2).
func touches(left, right *Node) bool {
	base := powerBase(right)
	variable := base.Op == OpSymbol && (base.Token == "s" || base.Token == "t" || base.Token == "j")
	switch {
	case left.Op == OpNumber && !left.isScientific():
		return variable || base.Op == OpSum || base.Op == OpGreek && base.Token == "pi" || right.calls("sqrt")
	case left.Op == OpQuotient:
		return variable && left.Args[0].Op == OpNumber && left.Args[1].Op == OpNumber
	}
	return left.Op == OpSum && base.Op == OpSum
}

func (t *text) quotient(top, bottom *Node) { t.slash(top, "/", bottom) }

func (t *text) power(base, exponent *Node) {
	t.operand(base, rankAtom)
	t.prefixed("^", exponent)
}

// prefixed writes the operand of ^ or √, which only a name or a plain number may follow bare.
func (t *text) prefixed(sign string, n *Node) {
	t.put(sign)
	if len(n.Args) == 0 && !n.isScientific() {
		t.node(n)
		return
	}
	t.bracket(n)
}

func (t *text) call(n *Node) {
	primes, order, isImpulse := impulse(n)
	switch {
	case n.calls("exp"):
		t.prefixed("e^", n.Args[0])
	case n.calls("sqrt"):
		t.prefixed("√", n.Args[0])
	case n.calls("abs"):
		t.enclose("|", n.Args[0], "|")
	case n.calls("floor"):
		t.enclose("⌊", n.Args[0], "⌋")
	case isImpulse:
		t.put("δ", primeMarks(primes))
		if order != nil {
			t.put("^")
			t.bracket(order)
		}
		t.bracket(n.Args[0])
	default:
		t.plain.call(Call(printable(n.Token), n.Args...))
	}
}

func (t *text) series(body, index *Node) {
	t.enclose("Σ[", index, " ≥ 0] ")
	t.operand(body, rankQuotient)
}
