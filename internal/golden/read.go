package golden

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"

	"github.com/ringdown-go/ringdown/internal/sweep"
	"github.com/ringdown-go/ringdown/netlist/expr"
)

// NewerError reports a golden in a format that this release does not know.
type NewerError struct{ Version int }

func (e *NewerError) Error() string {
	return fmt.Sprintf("the golden has format version %d, and this ringdown reads up to version %d: install a newer one", e.Version, version)
}

// DamagedError reports a file that is not a whole golden.
type DamagedError struct {
	Line   int
	Reason string
}

func (e *DamagedError) Error() string { return "the golden is damaged: " + e.Reason }

// maxCount bounds the counts that say how much work a comparison does.
const maxCount = 10_000_000

// Parse reads a golden. Line ends, a byte-order mark, indentation and blank lines mean nothing. The error
// is a *NewerError or a *DamagedError.
func Parse(data []byte) (*Golden, error) {
	var p parser
	for line := range strings.Lines(strings.TrimPrefix(string(data), "\ufeff")) {
		p.number++
		if line = strings.TrimSpace(line); line != "" {
			p.line(line)
		}
		if p.err != nil {
			return nil, p.err
		}
	}
	switch {
	case !p.begun:
		p.failf("it is empty")
	case !p.ended:
		p.failf("it is cut short, with no %q line", footer)
	}
	if p.err != nil {
		return nil, p.err
	}
	return &p.golden, nil
}

type parser struct {
	golden       Golden
	run          *Run
	signal       *response
	hasEdges     bool
	number       int      // of the line
	words        []string // that are left of its value
	begun, ended bool
	err          error
}

func (p *parser) failf(format string, args ...any) {
	if p.err == nil {
		p.err = &DamagedError{p.number, fmt.Sprintf(format, args...)}
	}
}

func (p *parser) line(text string) {
	keyword, rest, _ := strings.Cut(text, " ")
	switch {
	case strings.HasPrefix(text, "<<<<<<<"):
		p.failf("it holds a merge conflict")
	case !p.begun:
		p.begin(text)
	case p.ended:
		p.failf("there is text after %q", footer)
	case text == footer:
		if p.ended = true; p.run == nil {
			p.failf("it has no run")
		}
		p.endRun()
	case keyword == "run":
		p.endRun()
		p.beginRun(rest)
	case p.run == nil:
		p.failf("expected a run, found %.40q", text)
	case keyword == zeroInput || keyword == zeroState:
		p.endSignal()
		p.signal, p.hasEdges = &response{name: text}, false
		p.run.signals = append(p.run.signals, p.signal)
	default:
		p.entry(keyword, text)
	}
}

func (p *parser) begin(text string) {
	rest, isGolden := strings.CutPrefix(text, header)
	switch found, err := strconv.Atoi(rest); {
	case !isGolden || err != nil || found < 1:
		p.failf("it does not start with %q and a version", strings.TrimSpace(header))
	case found > version:
		p.err = &NewerError{found}
	}
	p.begun = true
}

func (p *parser) beginRun(label string) {
	p.run = &Run{}
	p.golden.Runs = append(p.golden.Runs, p.run)
	target := &p.run.Step
	for word := range strings.FieldsSeq(label) {
		if word == "with" {
			target = &p.run.Values
			continue
		}
		name, text, _ := strings.Cut(word, "=")
		value, err := expr.ParseNumber(text)
		if err != nil {
			p.failf("expected NAME=VALUE, found %.40q", word)
		}
		*target = append(*target, sweep.Setting{Name: name, Value: value})
	}
}

func (p *parser) endRun() {
	p.endSignal()
	r := p.run
	if r == nil {
		return
	}
	if r.start == "" {
		p.failf("the run before this line has no start")
	}
	for _, v := range r.ac {
		if len(v.values) != len(r.hertz) {
			p.failf("ac %s has %d values for %d frequencies", v.name, len(v.values), len(r.hertz))
		}
	}
}

func (p *parser) endSignal() {
	s := p.signal
	switch p.signal = nil; {
	case s == nil:
	case !p.hasEdges:
		p.failf("%s has no count of edges", s.name)
	case s.edges == 0 && len(s.samples) == 0:
	case len(s.samples) != p.run.times.count || len(s.samples) == 0:
		p.failf("%s has %d samples for %d times", s.name, len(s.samples), p.run.times.count)
	case s.summary == nil && s.edges > len(s.terms), s.summary != nil && s.edges > s.summary.count:
		p.failf("%s has fewer terms than edges", s.name)
	case s.moment == nil && (s.more || s.summary != nil):
		p.failf("%s has no moment", s.name)
	}
}

// entry reads "keyword [name] = value". A name may hold the separator, but no value does.
func (p *parser) entry(keyword, text string) {
	i := strings.LastIndex(text, separator)
	if i < 0 {
		p.failf("expected NAME = VALUE, found %.40q", text)
		return
	}
	name, value := strings.TrimSpace(text[len(keyword):i]), text[i+len(separator):]
	p.words = strings.Fields(value)
	var known bool
	switch {
	case name != "":
		known = p.signal == nil && p.namedEntry(keyword, name, value)
	case p.signal == nil:
		known = p.runEntry(keyword)
	default:
		known = p.signalEntry(keyword)
	}
	if !known {
		p.failf("%.40q does not belong here", text[:i])
	} else if len(p.words) > 0 {
		p.failf("expected the end of the line, found %.40q", p.words[0])
	}
}

func (p *parser) runEntry(keyword string) bool {
	switch r := p.run; keyword {
	case "start":
		r.start = p.word()
	case "symbols":
		r.symbols, p.words = p.words, nil
	case "pole":
		found := pole{p.complex(), 1}
		if p.accept("multiplicity") {
			found.multiplicity = p.count()
		}
		r.poles = append(r.poles, found)
	case "poles":
		r.poleSum = &poleSummary{p.count(), p.after("size").real(), p.after("decay").real()}
	case "hertz":
		r.hertz = p.reals(r.hertz)
		if slices.ContainsFunc(r.hertz, func(f float64) bool { return f < 0 || math.IsInf(f, 0) }) {
			p.failf("a frequency is out of range")
		}
	case "times":
		r.times.count, r.times.step = p.count(), p.after("every").real()
		if r.times.step <= 0 || math.IsInf(r.times.step, 0) || r.times.count == 0 {
			p.failf("the times are out of range")
		}
	default:
		return false
	}
	return true
}

func (p *parser) namedEntry(keyword, name, value string) bool {
	switch r := p.run; keyword {
	case "formula":
		if _, err := parseFormula(value); err != nil {
			p.failf("the formula of %s: %v", name, err)
		}
		r.formulas, p.words = append(r.formulas, named{name: name, text: value}), nil
	case "measurement":
		m := named{name: name}
		if !p.accept("none") {
			m.values = []complex128{complex(p.real(), 0)}
		}
		r.measurements = append(r.measurements, m)
	case "dc":
		r.dc = append(r.dc, named{name: name, values: []complex128{complex(p.real(), 0)}})
	case "ac":
		if len(r.ac) == 0 || r.ac[len(r.ac)-1].name != name {
			r.ac = append(r.ac, named{name: name})
		}
		for row := &r.ac[len(r.ac)-1]; len(p.words) > 0; {
			row.values = append(row.values, p.complex())
		}
	default:
		return false
	}
	return true
}

func (p *parser) signalEntry(keyword string) bool {
	switch s := p.signal; keyword {
	case "edges":
		s.more, s.edges, p.hasEdges = p.accept("first"), p.count(), true
	case "term":
		s.terms = append(s.terms, term{coefficient: p.complex(), pole: p.after("pole").complex(), power: p.after("power").count(), at: p.after("at").real()})
	case "impulse":
		s.terms = append(s.terms, term{impulse: true, coefficient: p.complex(), power: p.after("order").count(), at: p.after("at").real()})
	case "terms":
		s.summary = &termSummary{p.count(), p.after("size").real(), p.after("gap").real()}
	case "moment":
		moment := p.real()
		s.moment = &moment
	case "samples":
		if s.samples = p.reals(s.samples); math.IsInf(peakOf(s.samples), 0) {
			p.failf("a sample is out of range")
		}
	default:
		return false
	}
	return true
}

func (p *parser) word() string {
	if len(p.words) == 0 {
		p.failf("the line ends too soon")
		return ""
	}
	word := p.words[0]
	p.words = p.words[1:]
	return word
}

func (p *parser) accept(word string) bool {
	found := len(p.words) > 0 && p.words[0] == word
	if found {
		p.words = p.words[1:]
	}
	return found
}

// after requires a word, and returns the parser for what follows it.
func (p *parser) after(word string) *parser {
	if !p.accept(word) {
		p.failf("expected %q", word)
	}
	return p
}

func (p *parser) count() int {
	word := p.word()
	n, err := strconv.Atoi(word)
	if err != nil || n < 0 || n > maxCount {
		p.failf("expected a count, found %.40q", word)
	}
	return n
}

func (p *parser) real() float64 {
	word := p.word()
	x, err := strconv.ParseFloat(word, 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) || math.IsNaN(x) {
		p.failf("expected a number, found %.40q", word)
	}
	return x
}

func (p *parser) reals(list []float64) []float64 {
	for len(p.words) > 0 {
		list = append(list, p.real())
	}
	return list
}

func (p *parser) complex() complex128 {
	if len(p.words) == 0 || !strings.HasSuffix(p.words[0], "j") {
		return complex(p.real(), 0)
	}
	word := p.word()
	z, err := strconv.ParseComplex(strings.TrimSuffix(word, "j")+"i", 128)
	if err != nil || cmplx.IsNaN(z) {
		p.failf("expected a number, found %.40q", word)
	}
	return z
}
