package netlist

import (
	"math/big"
	"slices"
	"strings"
	"sync"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

// A builder turns a deck into a Circuit. Its maps are keyed by names in lower case.
type builder struct {
	*log
	mutex   sync.Mutex // guards look-ups in the finished Circuit
	options Options
	guesses guesses
	circuit *Circuit
	loader  *loader
	top     *scope

	nodes     map[string]*node
	globals   map[string]bool
	declared  map[string]place    // every element and instance, even one with an error
	elements  map[string]int      // index in circuit.Elements
	origins   []place             // of each of circuit.Elements
	shunts    map[string][]string // the parasitics whose currents are part of an element's
	multiples map[string]bool     // the inductors that have an m of their own
	initial   []place             // of each of circuit.Initial
	requests  []request

	measurements map[string]string // the spelling of each name in a .meas card
	measured     map[string]place  // those that can be made
	unmeasured   map[string]error  // why the others cannot

	settings map[string]*setting
	symbolic map[string]bool // Options.Symbolic, and whether each name has been met
	stepped  map[string]bool // the names in .step cards
	symbols  symbolTable

	capitalTime place // the first T that is read as the time

	parsed      map[string]*expr.Node
	evaluating  []string // the chain of parameters and functions being evaluated
	depth       int
	temperature value
	nominal     value // the temperature at which values are given
	ltspice     bool  // LTspice wrote the deck
	groundWord  bool  // "ground" is node 0
	scaled      bool  // .options scale changes sizes
	incomplete  bool  // an error has left elements out
}

// A request is a card that is read once the circuit is known.
type request struct {
	card  *card
	scope *scope
}

func newBuilder(l *log, options Options, g guesses) *builder {
	b := &builder{
		log: l, options: options, guesses: g,
		circuit:  &Circuit{Dialect: options.Dialect},
		nodes:    map[string]*node{},
		globals:  map[string]bool{},
		elements: map[string]int{},
		shunts:   map[string][]string{},
		parsed:   map[string]*expr.Node{},
	}
	b.circuit.names = b
	b.top = &scope{multiplier: whole(1)}
	b.temperature, b.nominal = whole(27), whole(27)
	return b
}

// A reader reads one card in one scope.
type reader struct {
	scanner
	*builder
	scope *scope
}

func (b *builder) reader(c *card, s *scope) *reader {
	r := &reader{scan(c), b, s}
	r.budget = b.log
	return r
}

func (b *builder) build(d *deck) {
	b.circuit.Title, b.loader, b.incomplete = d.title, d.loader, len(b.errors) > 0
	size := min(len(d.cards)+1, maxElements)
	b.circuit.Elements, b.origins = make([]Element, 0, size), make([]place, 0, size)
	b.declared, b.elements = make(map[string]place, size), make(map[string]int, size)
	b.readOptions()
	cards := b.define(b.top, d.cards)
	for _, c := range cards {
		b.ltspice = b.ltspice || c.keyword == ".backanno"
		if c.keyword != "" && roleOf(c.keyword) == settingCard {
			r := b.reader(c, b.top)
			r.setting()
			b.report(r.err)
		}
	}
	b.expand(b.top, cards)
	b.readFirstLine(d)
	if b.stopped {
		return
	}
	if len(b.circuit.Elements) == 0 && len(b.errors) == 0 {
		b.report(fileAt(d.file).errorf("the netlist is empty: it has no elements"))
	}
	b.checkCapitalT()
	b.link()
	b.settleConditions()
	b.listSymbols()
	b.serveRequests()
	b.checkOptions()
	if d.fromYAML {
		b.chooseStart(d)
	}
}

// expand reads the elements and initial conditions of the deck or of one instance.
func (b *builder) expand(s *scope, cards []*card) {
	for _, c := range cards {
		at := place{card: c}
		if b.spend(at, 8+(len(c.text)+4*len(s.prefix))/16) != nil {
			return
		}
		r := b.reader(c, s)
		if c.keyword == "" {
			r.element()
		} else {
			r.command()
		}
		b.report(r.err)
	}
}

func (r *reader) command() {
	at := place{card: r.card}
	switch roleOf(r.card.keyword) {
	case circuitCard:
		r.initialConditions()
	case requestCard:
		r.requests = append(r.requests, request{r.card, r.scope})
	case settingCard:
		if r.scope == r.top {
			break
		}
		if strings.HasPrefix(r.card.keyword, ".op") {
			r.setting()
		} else {
			r.failf(at, "this card must be outside any subcircuit")
		}
	case analysisCard:
		r.noteOn(r.card.keyword, at, "%s is passed over: that analysis is not made", r.card.keyword)
	case unsupportedCard:
		r.failf(at, "this card is not supported, and would change the answer")
	case unknownCard:
		r.report(unknownKeyword(r.card))
	case fileCard, definitionCard, idleCard:
	}
}

// readFirstLine reads the first line as an element if it is a whole one that connects to the rest.
func (b *builder) readFirstLine(d *deck) {
	if b.guesses.title != "" {
		b.notef(fileAt(d.file), "the first line is taken for the title; as a card it would be wrong (%s)", b.guesses.title)
	}
	if d.first == nil {
		return
	}
	s := scan(d.first)
	name, ends := s.word(""), [2]field{s.word(""), s.word("")}
	designator := strings.ContainsAny(name.text, "0123456789_")
	known := 0
	for _, end := range ends {
		_, coil := b.elements[end.key()]
		if isGround(end.key()) || b.nodes[end.key()] != nil || coil && d.first.letter == 'k' {
			known++
		}
	}
	s.skip(")")
	complete := s.err == nil && (s.more() || designator && known == 2)
	if !complete || known == 0 || !designator && (known == 1 || !strings.ContainsRune("rlckviefghbsxdqm", rune(d.first.letter))) {
		return
	}
	if !designator && len(name.text) > len("Rload") || known == 1 {
		d.doubtful = d.first
	}
	if b.circuit.Title == d.title {
		b.circuit.Title = ""
	}
	if d.first.pos(0).Line == 1 {
		b.notef(name.place, "the first line is read as the element %s; SPICE would take it for the title", clip(name.text))
	}
	count := len(b.circuit.Elements)
	b.expand(b.top, []*card{d.first})
	b.circuit.Elements = slices.Concat(b.circuit.Elements[count:], b.circuit.Elements[:count])
	b.origins = slices.Concat(b.origins[count:], b.origins[:count])
	b.indexElements()
}

func (b *builder) indexElements() {
	for i, e := range b.circuit.Elements {
		b.elements[strings.ToLower(e.Name)] = i
	}
}

// chooseStart applies YAML's rule: from the initial conditions, unless there is a switch or the file says.
func (b *builder) chooseStart(d *deck) {
	c := b.circuit
	if c.Tran == nil && d.start != "" {
		c.Tran = &Tran{Pos: Pos{File: d.file}}
	}
	if c.Tran != nil {
		switched := slices.ContainsFunc(c.Elements, func(e Element) bool { return e.Kind == Switch })
		c.Tran.UIC = d.start == "ic" || d.start == "" && (c.Tran.UIC || !switched)
	}
}

// compute evaluates a field, in the mode that e gives. After an error it gives 1, which every caller can go on with.
func (r *reader) compute(f field, e evaluation) value {
	if r.err != nil {
		return whole(1)
	}
	e.builder, e.text, e.scope = r.builder, f, r.scope
	v, err := e.run()
	if !r.check(err) {
		return whole(1)
	}
	return v
}

// formula evaluates what a source gives, which may depend on time, voltages and currents.
func (r *reader) formula(f field) value { return r.compute(f, evaluation{signal: true}) }

// constant evaluates a field that may hold symbols, but not time, voltages or currents.
func (r *reader) constant(f field) value {
	v := r.compute(f, evaluation{})
	switch {
	case len(v.terms) > 0:
		r.failf(f.place, "only linear elements are supported, and this value depends on a voltage or a current")
	case v.has(timeVarying):
		r.failf(f.place, "only linear elements with constant values are supported, and this value depends on time (t is the time, and T may be a symbol)")
	default:
		return v
	}
	return whole(1)
}

// number evaluates a field to a number, rounding one that is irrational. It is nil for a symbol.
func (r *reader) number(f field) *big.Rat {
	v := r.constant(f)
	if v.node.Op == expr.Number {
		return v.node.Value
	}
	if x, ok := v.node.Float(); ok {
		return rounded(x)
	}
	return nil
}

// knownNumber is number for a place where a symbol will not do.
func (r *reader) knownNumber(f field) *big.Rat {
	x := r.number(f)
	if x == nil {
		r.failf(f.place, "%s must be a number; give its symbols values with .param or --set", clip(f.text))
		return big.NewRat(1, 1)
	}
	return x
}

// count evaluates a field to a whole number from 1 to most.
func (r *reader) count(f field, most int) int {
	x := r.knownNumber(f)
	if !x.IsInt() || x.Sign() <= 0 || x.Cmp(big.NewRat(int64(most), 1)) > 0 {
		r.failf(f.place, "expected a whole number from 1 to the limit of %d, found %s", most, clip(f.text))
		return 1
	}
	return int(x.Num().Int64())
}
