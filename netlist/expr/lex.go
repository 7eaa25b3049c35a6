package expr

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind int

const (
	endToken tokenKind = iota
	numberToken
	nameToken
	probeToken       // v(a,b) or i(V1), with the names in args
	superscriptToken // ² or ⁻¹, with text in plain digits
	operatorToken
)

type token struct {
	kind   tokenKind
	text   string
	args   []string
	primes int
	offset int
	spaced bool // white space comes before it
}

func (t token) is(operator string) bool { return t.kind == operatorToken && t.text == operator }

func (t token) describe() string {
	if t.kind == endToken {
		return "the end"
	}
	return `"` + clip(t.text) + `"`
}

// A lexer yields the tokens of one expression.
type lexer struct {
	text   string
	at     int
	syntax Syntax
}

func (l *lexer) next() (token, *Error) {
	start := l.at
	l.skipSpace()
	t := token{offset: l.at, spaced: l.at > start}
	rest := l.text[l.at:]
	r, _ := utf8.DecodeRuneInString(rest)
	var err *Error
	switch {
	case rest == "":
	case decimalLength(rest, "") > 0:
		t.kind, t.text = numberToken, l.number()
	case r == 'π':
		l.at += len("π")
		t.kind, t.text = nameToken, "pi"
	case superscript(r) != 0:
		t.kind, t.text = superscriptToken, strings.Map(superscript, l.run(func(r rune) bool { return superscript(r) != 0 }))
	case isLetter(r) && l.syntax == Textbook:
		t.kind = nameToken
		t.text, t.primes = l.textbookName()
	case isLetter(r):
		err = l.netlistName(&t)
	default:
		t.kind = operatorToken
		t.text, err = l.operator()
	}
	return t, err
}

func (l *lexer) skipSpace() { l.run(unicode.IsSpace) }

// run takes the longest prefix whose runes all pass the test.
func (l *lexer) run(test func(rune) bool) string {
	start := l.at
	for l.at < len(l.text) {
		r, size := utf8.DecodeRuneInString(l.text[l.at:])
		if !test(r) {
			break
		}
		l.at += size
	}
	return l.text[start:l.at]
}

func isLetter(r rune) bool   { return r == '_' || unicode.IsLetter(r) }
func isNameRune(r rune) bool { return isLetter(r) || '0' <= r && r <= '9' }

// superscript maps a raised digit or sign to the plain one, and all else to 0.
func superscript(r rune) rune {
	switch {
	case r == '¹':
		return '1'
	case r == '²', r == '³':
		return '2' + r - '²'
	case r == '⁰', '⁴' <= r && r <= '⁹':
		return '0' + r - '⁰'
	case r == '⁻':
		return '-'
	}
	return 0
}

func (l *lexer) number() string {
	start := l.at
	if l.syntax == Netlist {
		l.at += decimalLength(l.text[start:], spiceExponents)
		l.run(func(r rune) bool { return r == '.' || r != 'π' && isNameRune(r) })
	} else {
		l.at += decimalLength(l.text[start:], "eE")
	}
	return l.text[start:l.at]
}

func (l *lexer) operator() (string, *Error) {
	rest := l.text[l.at:]
	if len(rest) >= 2 {
		switch pair := rest[:2]; pair {
		case "**":
			l.at += 2
			return "^", nil
		case "<=", ">=", "==", "!=", "&&", "||", "<>":
			if l.syntax == Netlist {
				l.at += 2
				return strings.Replace(pair, "<>", "!=", 1), nil
			}
		}
	}
	r, size := utf8.DecodeRuneInString(rest)
	l.at += size
	switch {
	case strings.ContainsRune("+-*/^()[]{},|=<>?:!&%'√", r):
		return rest[:size], nil
	case strings.ContainsRune("−–‐‑", r):
		return "-", nil
	case strings.ContainsRune("·×⋅∙∗", r):
		return "*", nil
	case strings.ContainsRune("÷⁄∕", r):
		return "/", nil
	}
	return "", errorAt(l.at-size, "unexpected character %q", r)
}

// IsProbe reports whether a function, such as v, i or vdb, takes the names of nodes or elements.
func IsProbe(function string) bool {
	if function == "" || function[0] != 'v' && function[0] != 'i' {
		return false
	}
	switch function[1:] {
	case "", "m", "db", "p", "r", "i":
		return true
	}
	return false
}

// netlistName reads a name or, with its arguments, a probe.
func (l *lexer) netlistName(t *token) *Error {
	t.kind, t.text = nameToken, l.run(func(r rune) bool { return isNameRune(r) || r == '.' })
	rest := strings.TrimLeft(l.text[l.at:], " \t")
	if !strings.HasPrefix(rest, "(") || !IsProbe(strings.ToLower(t.text)) {
		return nil
	}
	depth := 0
	for i := range len(rest) {
		switch rest[i] {
		case '(':
			depth++
		case ')':
			depth--
		}
		if depth == 0 {
			t.kind, t.text = probeToken, strings.ToLower(t.text)
			t.args = strings.FieldsFunc(rest[1:i], func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
			l.at = len(l.text) - len(rest) + i + 1
			return nil
		}
	}
	return errorAt(t.offset, `missing ")" after %s(`, t.text)
}
