package netlist

import (
	"slices"
	"strings"
)

// A deck is a netlist's cards, with its includes in place and each subcircuit's cards nested.
type deck struct {
	file, title string
	cards       []*card
	first       *card // a first line that is an element if it connects to the circuit
	doubtful    *card // a first line read as a card, which is the title if that fails
	loader      *loader
	fromYAML    bool
	start       string // "ic" or "op", where a YAML netlist says
}

// A loader reads the files of one deck.
type loader struct {
	*log
	folder          string
	confine         bool
	misread         bool // a file may be in another code page
	files           []string
	reading         []string // the chain of includes that leads here
	bytes           int
	cards, includes int
}

const notUTF8 = "the file is not UTF-8, and is read as Windows-1252; if its letters look wrong, save it as UTF-8"

// load reads the main file. With titled set, its first line is the title whatever it looks like.
func (l *loader) load(name string, data []byte, titled bool) *deck {
	d := &deck{file: name, loader: l}
	l.files, l.reading = []string{name}, []string{chainName(name, "")}
	text, err := l.text(fileAt(name), data)
	switch {
	case err != nil:
		_ = l.stop(err)
	case isYAML(name, text):
		l.loadYAML(d, text)
	case strings.HasPrefix(text, "Version 4") && strings.Contains(text, "\nSHEET "), strings.HasPrefix(text, "(kicad_sch"):
		_ = l.stop(fileAt(name).errorf("this is a schematic; export its SPICE netlist and read that"))
	default:
		d.cards = l.nest(l.splice(l.untilEnd(l.takeTitle(d, text, titled)), false))
	}
	return d
}

func (l *loader) text(at place, data []byte) (string, error) {
	if l.bytes += len(data); l.bytes > maxBytes {
		return "", l.stop(at.errorf("the netlist is past the size limit of %d MiB", maxBytes>>20))
	}
	text, doubt, err := decode(data)
	if doubt {
		l.misread = true
		l.notef(at, notUTF8)
	}
	if err != nil {
		return "", at.errorf("%v", err)
	}
	return text, nil
}

// takeTitle returns the cards of the main file without its title.
func (l *loader) takeTitle(d *deck, text string, titled bool) []*card {
	body := strings.TrimLeft(text, " \t\n")
	number := 1 + strings.Count(text[:len(text)-len(body)], "\n")
	line, _, _ := strings.Cut(body, "\n")
	d.title = strings.TrimSpace(strings.TrimLeft(line, "*"))
	cards := splitCards(d.file, text, 1)
	if len(cards) == 0 || cards[0].pos(0).Line != number {
		return cards
	}
	switch first := cards[0]; {
	case titled:
	case first.keyword == "":
		d.first = first
	case first.keyword == ".title", first.keyword == expectKeyword:
		d.title = ""
		return cards
	case roleOf(first.keyword) != unknownCard:
		if d.title = ""; number == 1 {
			l.notef(place{card: first}, "the first line is read as a card; SPICE would take it for the title")
		}
		if number == 1 && roleOf(first.keyword) != fileCard {
			d.doubtful = first
		}
		return cards
	}
	return cards[1:]
}

func (l *loader) untilEnd(cards []*card) []*card {
	end := slices.IndexFunc(cards, func(c *card) bool { return c.keyword == ".end" })
	if end < 0 {
		return cards
	}
	kept := cards[:end]
	for _, c := range cards[end+1:] {
		if c.keyword == expectKeyword {
			kept = append(kept, c)
		} else {
			l.notef(place{card: c}, "what follows .end is not read")
		}
	}
	return kept
}

// splice puts included files in place and takes out what is not netlist: control blocks, tables
// of data or aliases, and the sections of a library. From a library it keeps only definitions.
func (l *loader) splice(cards []*card, library bool) []*card {
	if l.cards += len(cards); l.cards > maxCards && len(cards) > 0 {
		_ = l.stop(place{card: cards[len(cards)-1]}.errorf("the netlist is past the limit of %d lines", maxCards))
	}
	out := make([]*card, 0, len(cards))
	sections, depth := sectionEnds(cards), 0
	for i := 0; i < len(cards) && !l.stopped; i++ {
		switch c := cards[i]; {
		case c.keyword == ".control":
			block := l.block(cards[i:], ".endc")
			out, i = append(out, l.controlCards(block)...), i+len(block)+1
		case c.keyword == ".data":
			i += len(l.block(cards[i:], ".enddata")) + 1
		case c.keyword == ".aliases":
			i += len(l.block(cards[i:], ".endaliases")) + 1
		case sections[i] > 0:
			i = sections[i]
		case roleOf(c.keyword) == fileCard:
			out = append(out, l.include(c)...)
		case library && depth == 0 && c.keyword == "":
			l.notef(place{card: c}, "an element outside the subcircuits of a .lib file is not read; use .include")
		default:
			depth += nestingStep(c)
			out = append(out, c)
		}
	}
	return out
}

// block returns the cards between the first one and its closing keyword.
func (l *loader) block(cards []*card, closer string) []*card {
	end := slices.IndexFunc(cards, func(c *card) bool { return c.keyword == closer })
	if end < 0 {
		l.report(place{card: cards[0]}.errorf("%s has no %s", cards[0].keyword, closer))
		return cards[1:]
	}
	return cards[1:end]
}

// controlCards turns the tran, plot and print commands of a control block into cards.
func (l *loader) controlCards(block []*card) (cards []*card) {
	for _, c := range block {
		s := scanner{card: c}
		switch command := s.keyword("tran", "plot", "print", "alter", "altermod", "alterparam"); {
		case c.keyword == expectKeyword:
			cards = append(cards, c)
		case strings.HasPrefix(command, "alter"):
			l.notef(place{card: c}, "a .control block is never run, so %s does not change the circuit; use --set", command)
		case command != "" && hasPrefixFold(c.text, command):
			c.keyword, c.control = command, true
			cards = append(cards, c)
		}
	}
	return cards
}

func nestingStep(c *card) int {
	switch c.keyword {
	case ".subckt", ".macro":
		return 1
	case ".ends", ".eom":
		return -1
	}
	return 0
}

// nest moves the cards of each subcircuit into the body of its .subckt card.
func (l *loader) nest(cards []*card) []*card {
	open := []*card{{body: make([]*card, 0, len(cards))}}
	for _, c := range cards {
		inner := open[len(open)-1]
		switch step := nestingStep(c); {
		case step < 0 && len(open) == 1:
			l.report(place{card: c}.errorf("%s has no .subckt", c.keyword))
		case step < 0:
			open = open[:len(open)-1]
		case step > 0:
			open = append(open, c)
			fallthrough
		default:
			inner.body = append(inner.body, c)
		}
	}
	if len(open) > 1 {
		_ = l.stop(place{card: open[1]}.errorf(".subckt has no .ends"))
	}
	return open[0].body
}
