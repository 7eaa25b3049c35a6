package netlist

import (
	"fmt"
	"sort"
	"strings"
	"unicode/utf8"
)

// A card is one statement: a line joined with its continuations, without comments. The YAML reader
// writes cards too, so that both formats mean the same by construction.
type card struct {
	text    string
	pieces  []piece
	keyword string  // ".tran", in lower case; "" for an element
	letter  byte    // an element's kind, in lower case
	body    []*card // of a .subckt
	control bool    // it comes from a .control block
	strict  bool    // what cannot be served is an error rather than a note
}

// A piece says where the text of a card came from, from an offset on.
type piece struct {
	offset int
	pos    Pos
	line   string
}

// classify sets the keyword or the letter from the text.
func (c *card) classify() *card {
	if c.text[0] != '.' {
		c.letter = strings.ToLower(c.text[:1])[0]
		return c
	}
	end := strings.IndexAny(c.text, " \t(/\"'")
	if end < 0 {
		end = len(c.text)
	}
	c.keyword = strings.ToLower(c.text[:end])
	return c
}

func (c *card) pieceAt(offset int) piece {
	after := sort.Search(len(c.pieces), func(i int) bool { return c.pieces[i].offset > offset })
	return c.pieces[max(after-1, 0)]
}

func (c *card) pos(offset int) Pos {
	p := c.pieceAt(offset)
	if offset = min(offset, len(c.text)); offset > p.offset && p.pos.Column > 0 {
		p.pos.Column += utf8.RuneCountInString(c.text[p.offset:offset])
	}
	return p.pos
}

// A place is an offset in a card.
type place struct {
	card   *card
	offset int
}

// fileAt is the place of a file as a whole.
func fileAt(name string) place {
	return place{card: &card{pieces: []piece{{pos: Pos{File: name}}}}}
}

func (p place) pos() Pos { return p.card.pos(p.offset) }

func (p place) plus(offset int) place { return place{p.card, p.offset + offset} }

func (p place) errorf(format string, args ...any) error {
	return Diagnostic{Pos: p.pos(), Message: fmt.Sprintf(format, args...), Source: p.card.pieceAt(p.offset).line}
}

// splitCards cuts SPICE text into cards. Its first line has the given number.
func splitCards(file, text string, number int) []*card {
	var cards []*card
	var open *card // the card that a continuation would extend
	var joined []byte
	finish := func() {
		if joined != nil {
			open.text, joined = string(joined), nil
		}
	}
	continued := false
	for line := range strings.SplitSeq(text, "\n") {
		start, statement := statementOf(line)
		at := piece{pos: Pos{file, number, start + 1}, line: line}
		number++
		statement, continues := strings.CutSuffix(statement, `\\`)
		if !hasPrefixFold(statement, ".title") && !hasPrefixFold(statement, ".inc") && !hasPrefixFold(statement, ".lib") {
			statement = strings.Map(plain, statement)
		}
		switch {
		case len(cards) > maxCards:
			return cards
		case statement == "":
			continue
		case statement[0] == '*':
			cards = append(cards, &card{text: statement, pieces: []piece{at}, keyword: expectKeyword})
		case open != nil && (statement[0] == '+' || continued):
			if joined == nil {
				joined = []byte(open.text)
			}
			if statement[0] == '+' {
				statement = statement[1:]
				at.pos.Column++
			}
			at.offset = len(joined) + 1
			joined = append(append(joined, ' '), statement...)
			if len(open.pieces) < maxCards { // beyond this, only places are lost
				open.pieces = append(open.pieces, at)
			}
		default:
			finish()
			open = (&card{text: statement, pieces: []piece{at}}).classify()
			cards = append(cards, open)
		}
		continued = continues
	}
	finish()
	return cards
}

const expectKeyword = "*@expect"

// statementOf returns a line without its margins and comments, and where that starts.
// Only an expectation is left starting with a star.
func statementOf(line string) (start int, statement string) {
	statement = strings.TrimLeft(line, " \t")
	start = len(line) - len(statement)
	if statement == "" || statement[0] == '#' || statement[0] == '*' && !isExpectation(statement) {
		return start, ""
	}
	quoted := false
	for i := range len(statement) {
		c, alone := statement[i], i == 0 || isSpace(statement[i-1])
		quoted = quoted != (c == '"')
		if !quoted && (c == ';' || alone && startsComment(statement[i:])) {
			statement = statement[:i]
			break
		}
	}
	return start, strings.TrimRight(statement, " \t")
}

// isExpectation also accepts a misspelt *@expect, so that it is refused rather than overlooked.
func isExpectation(comment string) bool {
	rest, ok := strings.CutPrefix(strings.TrimLeft(comment, "* \t"), "@")
	word, _, _ := strings.Cut(strings.ReplaceAll(rest, "\t", " "), " ")
	return ok && suggest(word, []string{"expect"}) != "" && !strings.EqualFold(word, "export")
}

// startsComment tells "// text" and "$ text" from nodes such as $G_VDD and $N_0001.
func startsComment(text string) bool {
	if text[0] != '$' {
		return strings.HasPrefix(text, "//")
	}
	return !strings.HasPrefix(text, "$G") && (len(text) < 3 || text[2] != '_')
}

func isSpace(c byte) bool  { return c == ' ' || c == '\t' }
func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' || c >= utf8.RuneSelf }

func hasPrefixFold(text, prefix string) bool {
	return len(text) >= len(prefix) && strings.EqualFold(text[:len(prefix)], prefix)
}
