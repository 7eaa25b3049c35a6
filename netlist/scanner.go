package netlist

import (
	"errors"
	"strings"
)

// A field is a piece of a card's text with its place.
type field struct {
	text string
	place
}

func (f field) key() string { return strings.ToLower(f.text) }

// A scanner takes a card apart from left to right. SPICE has no one lexical grammar ("(" is a
// separator between nodes and a bracket in a value), so the caller says what it expects next.
// After its first error a scanner is at the end of the card.
type scanner struct {
	card    *card
	at      int
	subject string // the element or the keyword that messages start with
	err     error
	budget  *log // may be nil
}

// scan starts after the card's keyword.
func scan(c *card) scanner { return scanner{card: c, at: len(c.keyword), subject: c.keyword} }

func (s *scanner) rest() string { return s.card.text[s.at:] }

func (s *scanner) here() place {
	s.skip("")
	return place{s.card, s.at}
}

// skip passes spaces and the given separators.
func (s *scanner) skip(separators string) {
	text := s.card.text
	for s.at < len(text) && (isSpace(text[s.at]) || strings.IndexByte(separators, text[s.at]) >= 0) {
		s.at++
	}
}

// more passes commas and reports whether anything is left.
func (s *scanner) more() bool {
	s.skip(",")
	return s.at < len(s.card.text)
}

// peek returns the next byte after any spaces, or 0.
func (s *scanner) peek() byte {
	if s.skip(""); s.at == len(s.card.text) {
		return 0
	}
	return s.card.text[s.at]
}

func (s *scanner) accept(c byte) bool {
	ok := s.peek() == c
	if ok {
		s.at++
	}
	return ok
}

func (s *scanner) check(err error) bool {
	if err != nil && s.err == nil {
		s.err = err
		var d Diagnostic
		if errors.As(err, &d) && s.subject != "" {
			d.Message = clip(s.subject) + ": " + d.Message
			s.err = d
		}
		s.at = len(s.card.text)
	}
	return s.err == nil
}

func (s *scanner) failf(at place, format string, args ...any) {
	if s.err == nil {
		s.check(at.errorf(format, args...))
	}
}

func (s *scanner) expected(what string) {
	at, found := s.here(), "the end of the line"
	if rest := s.rest(); rest != "" {
		found, _, _ = strings.Cut(rest, " ")
		found = `"` + clip(found) + `"`
	}
	s.failf(at, "expected %s, found %s", what, found)
}

func (s *scanner) end() {
	if s.more() {
		s.expected("the end of the line")
	}
}

func (s *scanner) take(end int) field {
	f := field{s.card.text[s.at:end], place{s.card, s.at}}
	s.at = end
	return f
}

// identifier reads a name such as a parameter's; its text is "" where there is none.
func (s *scanner) identifier() field {
	s.skip(",")
	text, end := s.card.text, s.at
	for end < len(text) && (isLetter(text[end]) || end > s.at && (isDigit(text[end]) || text[end] == '.')) {
		end++
	}
	return s.take(end)
}

// keyword reads the next identifier if it is one of the words, and returns it in lower case.
func (s *scanner) keyword(words ...string) string {
	ahead := *s
	name := ahead.identifier().text
	for _, word := range words {
		if strings.EqualFold(name, word) {
			*s = ahead
			return word
		}
	}
	return ""
}

// atAssignment reports whether "name =" comes next.
func (s *scanner) atAssignment() bool {
	ahead := *s
	return ahead.identifier().text != "" && ahead.accept('=') && ahead.peek() != '='
}

// word reads the name of a node, an element or a model. Brackets and commas around it are
// separators, but a bracket that opens inside it, as in Net-(R1-Pad1), is part of it.
func (s *scanner) word(what string) field {
	s.skip("(),")
	text, end, depth := s.card.text, s.at, 0
	for ; end < len(text); end++ {
		c := text[end]
		if isSpace(c) || c == '=' || depth == 0 && (c == ',' || c == ')') || c == '(' && text[end-1] != '-' {
			break
		}
		switch c {
		case '(':
			depth++
		case ')':
			depth--
		}
	}
	if end == s.at || end < len(text) && text[end] == '=' {
		s.expected(what)
		return s.take(s.at)
	}
	return s.paid(s.take(end), 4)
}

// paid charges a field to the budget, so that no card takes long however it is written.
func (s *scanner) paid(f field, work int) field {
	if s.budget != nil {
		s.check(s.budget.spend(f.place, work+len(f.text)/32))
	}
	return f
}

// path reads a file's name, which may be quoted.
func (s *scanner) path() field {
	closers := " \t"
	quote := s.peek()
	if quote == '"' || quote == '\'' {
		s.at++
		closers = string(quote)
	}
	length := strings.IndexAny(s.rest(), closers)
	if length < 0 {
		return s.take(len(s.card.text))
	}
	f := s.take(s.at + length)
	s.at++
	return f
}

// item reads one expression of a list, in which "1 -2" is two items and "1 - 2" is one.
func (s *scanner) item() field { return s.extent(false) }

// expression reads the expression after an "=", in which spaces may stand anywhere.
func (s *scanner) expression() field { return s.extent(true) }

func (s *scanner) extent(loose bool) field {
	s.skip("")
	text, end := s.card.text, s.at
	for {
		end = operandEnd(text, end)
		next := len(text) - len(strings.TrimLeft(text[end:], " \t"))
		if end == s.at || next == end || next == len(text) || !joins(text[s.at:end], text[next:], loose) {
			return s.paid(s.take(end), 10)
		}
		end = next
	}
}

const operators = "+-*/^<>=!&|?:"

// joins reports whether the text after a space continues the expression before it.
func joins(before, after string, loose bool) bool {
	last, first := before[len(before)-1], after[0]
	switch {
	case strings.IndexByte(operators, last) >= 0:
		return true
	case first == '=':
		return strings.HasPrefix(after, "==")
	case first == '+', first == '-':
		return loose || len(after) > 1 && isSpace(after[1])
	case first == '(':
		return loose && (isLetter(last) || isDigit(last)) && !isDigit(before[0])
	}
	return strings.IndexByte(operators, first) >= 0
}

// operandEnd finds the first space, comma, "=" or closing bracket that is outside brackets and quotes.
func operandEnd(text string, start int) int {
	depth, quote := 0, byte(0)
	for i := start; i < len(text); i++ {
		switch c := text[i]; {
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '\'', c == '"':
			quote = c
		case c == '(', c == '{', c == '[':
			depth++
		case c == ')', c == '}', c == ']':
			if depth--; depth < 0 {
				return i
			}
		case depth > 0:
		case strings.IndexByte("<>=!", c) >= 0 && strings.HasPrefix(text[i+1:], "="):
			i++
		case isSpace(c), c == ',', c == '=':
			return i
		}
	}
	return len(text)
}

// hasDecimalComma reports whether a field ends in a whole number that ",digit" follows.
func (f field) hasDecimalComma() bool {
	rest, head := f.card.text[f.offset+len(f.text):], strings.TrimRight(f.text, "0123456789")
	if len(rest) < 2 || rest[0] != ',' || !isDigit(rest[1]) || head == f.text {
		return false
	}
	return head == "" || strings.IndexByte(operators, head[len(head)-1]) >= 0 && !strings.ContainsAny(head, "eE")
}

func (s *scanner) failDecimalComma(f field) {
	after := f.card.text[f.offset+len(f.text)+1:]
	after = clip(after[:operandEnd(after, 0)])
	s.failf(f.plus(len(f.text)), "%s,%s has a decimal comma; write %[1]s.%[2]s, or a space between two values", clip(f.text), after)
}

// single checks a field that must be present and is not part of a list.
func (s *scanner) single(f field, what string) field {
	if f.text == "" {
		s.expected(what)
	} else if f.hasDecimalComma() {
		s.failDecimalComma(f)
	}
	return f
}

// assignment reads name = expression.
func (s *scanner) assignment() (name, value field) {
	if s.more(); !s.atAssignment() {
		s.expected("name=value")
	}
	name = s.identifier()
	s.accept('=')
	return name, s.single(s.expression(), "a value")
}

// list reads items up to a closing bracket, an assignment or one of the words. A comma between
// digits is a separator only if spaces are not separators too.
func (s *scanner) list(words ...string) (items []field) {
	var doubtful *field
	spaced := false
	for s.more() && !s.atAssignment() && !s.atKeyword(words...) {
		f := s.item()
		if f.text == "" {
			break
		}
		if n := len(items); n > 0 {
			spaced = spaced || !strings.Contains(s.card.text[items[n-1].offset+len(items[n-1].text):f.offset], ",")
		}
		if items = append(items, f); doubtful == nil && f.hasDecimalComma() {
			first := f
			doubtful = &first
		}
	}
	if spaced && doubtful != nil {
		s.failDecimalComma(*doubtful)
	}
	return items
}

func (s *scanner) atKeyword(words ...string) bool {
	ahead := *s
	return ahead.keyword(words...) != ""
}
