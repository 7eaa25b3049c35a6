package expr

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// textbookName reads a name with its order of derivative.
func (l *lexer) textbookName() (name string, primes int) {
	if name, order, ok := l.leibniz(); ok {
		return name, order
	}
	name = l.word()
	for _, r := range l.run(func(r rune) bool { return strings.ContainsRune(`'’′″"‴`, r) }) {
		switch r {
		case '″', '"':
			primes += 2
		case '‴':
			primes += 3
		default:
			primes++
		}
	}
	return name, primes
}

// word reads a name. A Greek letter is a name by itself, with its subscript, so ωt is a product.
func (l *lexer) word() string {
	start := l.at
	first, size := utf8.DecodeRuneInString(l.text[start:])
	l.at += size
	if isGreek(first) && !strings.HasPrefix(l.text[l.at:], "_") {
		l.run(func(r rune) bool { return '0' <= r && r <= '9' || isSubscript(r) })
	} else {
		l.run(func(r rune) bool { return isNameRune(r) && !isGreek(r) || isSubscript(r) })
		l.at = start + firstFactor(l.text[start:l.at], l.text[l.at:])
	}
	return strings.Map(func(r rune) rune {
		if isSubscript(r) {
			return '0' + r - '₀'
		}
		return r
	}, l.text[start:l.at])
}

func isGreek(r rune) bool     { return r > unicode.MaxLatin1 && unicode.Is(unicode.Greek, r) }
func isSubscript(r rune) bool { return '₀' <= r && r <= '₉' }

// firstFactor is the length of the first name in a word that runs two together: te^(-t), tu(t),
// Asin(t), cos3t, sint. For any other word it is the whole length.
func firstFactor(word, after string) int {
	if _, ok := textbookFunction(word); ok && word == strings.ToLower(word) {
		return len(word)
	}
	for _, function := range [...]string{"sinh", "cosh", "sin", "cos"} {
		if rest, ok := strings.CutPrefix(word, function); ok && (rest == "t" || digitRun(rest) > 0) {
			return len(function)
		}
	}
	if word[0] >= utf8.RuneSelf {
		return len(word)
	}
	switch rest := word[1:]; {
	case rest == "e" && strings.HasPrefix(after, "^"):
		r, _ := utf8.DecodeRuneInString(strings.TrimLeft(after, "^({-−.0123456789* "))
		if word == "te" || word == "se" || isLetter(r) && digitRun(after[1:]) == 0 {
			return 1
		}
	case strings.HasPrefix(after, "(") && word != "mu" && word != "nu":
		switch rest {
		case "u", "exp", "sin", "cos", "sinh", "cosh", "delta":
			return 1
		}
	}
	return len(word)
}

// leibniz reads dy/dt, d^2y/dt^2 or d²y/dt², if that is what comes next.
func (l *lexer) leibniz() (name string, order int, ok bool) {
	ahead := *l
	if !ahead.accept("d") {
		return "", 0, false
	}
	if order = ahead.order(); order > 1 {
		ahead.skipSpace()
	}
	name = ahead.run(isNameRune)
	ahead.accept("(t)")
	ahead.skipSpace()
	if name == "" || isDigit(name[0]) || !ahead.accept("/") {
		return "", 0, false
	}
	ahead.skipSpace()
	if !ahead.accept("dt") || ahead.order() != order || ahead.run(isNameRune) != "" {
		return "", 0, false
	}
	*l = ahead
	return name, order, true
}

// order reads the 2 of d^2, d2 or d²; it is 1 if none is written.
func (l *lexer) order() int {
	start := l.at
	digits := strings.Map(superscript, l.run(func(r rune) bool { return superscript(r) != 0 }))
	if digits == "" {
		_ = l.accept("^") || l.accept("**")
		digits = l.run(func(r rune) bool { return '0' <= r && r <= '9' })
	}
	order, err := strconv.ParseUint(digits, 10, 16)
	if err != nil {
		l.at = start
		return 1
	}
	return int(order)
}

func (l *lexer) accept(text string) bool {
	ok := strings.HasPrefix(l.text[l.at:], text)
	if ok {
		l.at += len(text)
	}
	return ok
}

// textbookFunction says whether a name followed by "(" is a function rather than a factor.
func textbookFunction(name string) (string, bool) {
	if name == "H" || name == "δ" {
		return canonical(name), true
	}
	name = strings.ToLower(name)
	switch name {
	case "erf", "erfc", "sinc", "rect", "tri", "cot", "sec", "csc", "coth", "sech", "besselj":
		return name, true // not evaluated, but never to be mistaken for a product
	case "if", "limit", "int", "inv", "buf":
		return name, false
	}
	_, _, ok := arity(canonical(name))
	return name, ok
}

// takesBareArgument lists the functions that books write without parentheses: sin 2t.
func takesBareArgument(function string) bool {
	switch function {
	case "sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "ln", "log", "sqrt":
		return true
	}
	return false
}

// textbookOperand parses what a name starts: a call, a power of e or the name itself.
func (p *parser) textbookOperand(name token) *Node {
	function, known := textbookFunction(name.text)
	switch {
	case known && p.token.is("(") && name.primes == 0:
		return p.call(function, name.offset, p.arguments()...)
	case known && p.token.is("(") && canonical(function) == "delta":
		return p.call("delta", name.offset, append(p.arguments(), integer(int64(name.primes)))...)
	case takesBareArgument(name.text) && name.primes == 0:
		return p.bareCall(name)
	case name.text == "e" && name.primes == 0:
		return p.exponential(name.offset)
	}
	if name.text != "t" && name.text != "pi" && p.token.is("(") && !p.token.spaced {
		ahead := p.lexer
		if ahead.skipSpace(); ahead.accept("t") {
			if ahead.skipSpace(); ahead.accept(")") {
				p.lexer = ahead
				p.advance()
			}
		}
	}
	return &Node{Op: Name, Name: name.text, Primes: name.primes, Offset: name.offset}
}

// bareCall parses the rest of sin 2t, sin^2(t) or sin²t.
func (p *parser) bareCall(name token) *Node {
	exponent := p.exponent()
	if exponent != nil && (exponent.Op != Number || exponent.Value.Sign() < 0) {
		p.fail(name.offset, "this power of %s is ambiguous; write %[1]s(x)^n", name.text)
	}
	var argument *Node
	if p.token.is("(") || p.token.is("[") || p.token.is("{") {
		argument = p.primary()
	} else {
		argument = p.power()
		for p.atPlainName() {
			argument = binary(Mul, argument, p.power())
		}
		if p.token.is("/") {
			p.fail(p.token.offset, "put the argument of %s in parentheses", name.text)
		}
	}
	call := p.call(name.text, name.offset, argument)
	if exponent != nil {
		return binary(Pow, call, exponent)
	}
	return call
}

// atPlainName reports whether the next token is a name that starts no call.
func (p *parser) atPlainName() bool {
	_, function := textbookFunction(p.token.text)
	return p.token.kind == nameToken && !function && p.token.text != "e"
}

// exponential parses what follows e. Without brackets, the exponent is a signed number, the names
// that touch it, or both: e^-2t.
func (p *parser) exponential(offset int) *Node {
	if !p.token.is("^") {
		return p.call("exp", offset, integer(1))
	}
	p.advance()
	negative := p.sign()
	var exponent *Node
	switch {
	case p.token.kind == numberToken:
		exponent = p.primary()
	case p.atPlainName():
		exponent = p.power()
	default:
		return p.call("exp", offset, negated(negative, p.power(), offset))
	}
	for p.atPlainName() && !p.token.spaced {
		exponent = binary(Mul, exponent, p.power())
	}
	variable := p.previous.text == "t" || p.previous.text == "s"
	if !p.token.spaced && (p.token.is("(") && !variable || p.token.is("*") && exponent.Op == Number) {
		p.fail(p.token.offset, "it is not clear where the exponent of e ends; put it in parentheses")
	}
	return p.call("exp", offset, negated(negative, exponent, offset))
}

// startsFactor reports whether the next token continues a product that has no sign.
func (p *parser) startsFactor() bool {
	t := p.token
	switch {
	case p.syntax != Textbook:
		return false
	case t.kind == numberToken:
		return p.previous.is(")")
	}
	return t.kind == nameToken || t.is("(") || t.is("[") || t.is("{") || t.is("√") || t.is("|") && !p.inBars
}

// checkDivisor refuses 1/2s and 1/s(s+1), which books read one way and programs another. A number
// and a space, as in 1/2 t^2, are a coefficient to both.
func (p *parser) checkDivisor(divisor *Node) {
	if p.startsFactor() && (divisor.Op != Number || !p.token.spaced) {
		p.fail(p.token.offset, "a product after \"/\" is ambiguous: write a/(b c) or (a/b) c")
	}
}
