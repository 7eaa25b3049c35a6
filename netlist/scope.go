package netlist

import (
	"maps"
	"slices"
	"strings"
)

// A scope is the deck or one instance of a subcircuit. It sees the definitions of its callers.
type scope struct {
	caller      *scope
	prefix      string // "x1.x2."
	subcircuit  *card
	ports       map[string]*node
	multiplier  value // how many copies stand in parallel
	parameters  map[string]*binding
	functions   map[string]*function
	models      map[string]*card
	subcircuits map[string]*card
}

// A binding is a parameter, evaluated when it is first used.
type binding struct {
	name    string
	text    field
	scope   *scope // in which text is evaluated
	givenTo *scope // the instance whose X card gives it, and so overrides the subcircuit's own
	active  bool
	used    bool
	results [inMeasure + 1]*result
}

type result struct {
	value value
	err   error
}

// A function is a .func.
type function struct {
	name      string
	arguments []string
	body      field
	active    bool
}

// find looks a name up in one table of a scope and of its callers.
func find[T any](s *scope, key string, table func(*scope) map[string]*T) (*T, *scope) {
	for ; s != nil; s = s.caller {
		if found := table(s)[key]; found != nil {
			return found, s
		}
	}
	return nil, nil
}

func parameters(s *scope) map[string]*binding { return s.parameters }
func functions(s *scope) map[string]*function { return s.functions }
func models(s *scope) map[string]*card        { return s.models }
func subcircuits(s *scope) map[string]*card   { return s.subcircuits }

func put[T any](table *map[string]T, key string, entry T) {
	if *table == nil {
		*table = map[string]T{}
	}
	(*table)[key] = entry
}

// A branch is an open .if.
type branch struct {
	card         *card
	live, chosen bool // its present arm counts; no later arm can
}

// define enters the definitions among cards into a scope, and returns the other cards that count.
func (b *builder) define(s *scope, cards []*card) []*card {
	rest := make([]*card, 0, len(cards))
	var open []branch
	for _, c := range cards {
		live := len(open) == 0 || open[len(open)-1].live
		if c.keyword == "" || roleOf(c.keyword) != definitionCard {
			if live {
				rest = append(rest, c)
			} else if b.spend(place{card: c}, 1) != nil {
				break
			}
			continue
		}
		if b.spend(place{card: c}, 8+len(c.text)/2) != nil {
			break
		}
		r := b.reader(c, s)
		if isListed(" .if .elseif .elif .else .endif ", c.keyword) {
			open = r.conditional(open, live)
		} else if live {
			r.definition()
		}
		b.report(r.err)
	}
	if len(open) > 0 {
		b.report(place{card: open[0].card}.errorf(".if has no .endif"))
	}
	return rest
}

func (r *reader) conditional(open []branch, live bool) []branch {
	keyword := r.card.keyword
	if keyword == ".if" {
		open = append(open, branch{card: r.card, chosen: !live})
	}
	if len(open) == 0 {
		r.failf(place{card: r.card}, "there is no .if before it")
		return nil
	}
	if keyword == ".endif" {
		return open[:len(open)-1]
	}
	last := &open[len(open)-1]
	last.live = !last.chosen && (keyword == ".else" || r.knownNumber(r.take(len(r.card.text))).Sign() != 0)
	last.chosen = last.chosen || last.live
	return open
}

func (r *reader) definition() {
	switch r.card.keyword {
	case ".model":
		r.defineCard(&r.scope.models, "the model's name")
	case ".subckt", ".macro":
		r.defineCard(&r.scope.subcircuits, "the subcircuit's name")
	case ".global":
		for r.more() {
			r.globals[r.word("a node").key()] = true
		}
	default:
		for r.more() {
			r.parameterOrFunction()
		}
	}
}

// defineCard keeps the first of two definitions, as SPICE does.
func (r *reader) defineCard(table *map[string]*card, what string) {
	name := r.word(what)
	if first := (*table)[name.key()]; first == nil {
		put(table, name.key(), r.card)
	} else if first.pos(0) != r.card.pos(0) {
		r.notef(name.place, "%s is defined twice; the definition at %s is used", clip(name.text), first.pos(0))
	}
}

func (r *reader) parameterOrFunction() {
	name := r.identifier()
	if name.text == "" {
		r.expected("a name")
	}
	if !strings.HasPrefix(r.card.keyword, ".func") && !strings.HasPrefix(r.rest(), "(") {
		r.accept('=')
		r.bind(r.scope, name, r.single(r.expression(), "a value"))
		return
	}
	f := &function{name: name.text}
	if r.accept('(') {
		for argument := r.identifier(); argument.text != ""; argument = r.identifier() {
			f.arguments = append(f.arguments, argument.key())
		}
		if !r.accept(')') {
			r.expected(`an argument's name or ")"`)
		}
	}
	r.accept('=')
	f.body = r.single(r.expression(), "the function's body")
	put(&r.scope.functions, name.key(), f)
}

// bind defines a parameter of a scope, with a value that is read in the reader's own scope.
func (r *reader) bind(s *scope, name, text field) {
	earlier := s.parameters[name.key()]
	if r.err != nil || earlier != nil && earlier.givenTo != nil && s == r.scope {
		return
	}
	if earlier != nil && earlier.text.text != text.text {
		if earlier.used {
			r.failf(name.place, "%s is defined again after a .if has used it", clip(name.text))
		}
		r.notef(name.place, "%s is defined twice; the later value is used", clip(name.text))
	}
	p := &binding{name: name.text, text: text, scope: r.scope}
	if s != r.scope {
		p.givenTo = s
	}
	put(&s.parameters, name.key(), p)
}

// atParameters reports whether the nodes of a .subckt or an X card are over.
func (s *scanner) atParameters() bool {
	s.skip("(),")
	for _, marker := range [...]string{"params:", "param:"} {
		if hasPrefixFold(s.rest(), marker) {
			s.at += len(marker)
			s.skip("(")
			return true
		}
	}
	return !s.more() || s.atAssignment()
}

// instance reads "Xname node... subcircuit [params:] name=value..." and expands it.
func (r *reader) instance(name string) {
	var words []field
	for !r.atParameters() {
		words = append(words, r.word("a node"))
	}
	if len(words) == 0 {
		r.expected("nodes and a subcircuit's name")
		return
	}
	inner := &scope{caller: r.scope, prefix: name + ".", multiplier: r.scope.multiplier}
	inner.subcircuit = r.subcircuit(words[len(words)-1])
	for r.skip(")"); r.more(); r.skip(")") {
		parameter, text := r.assignment()
		r.bind(inner, parameter, text)
	}
	if r.err != nil {
		return
	}
	given := slices.Sorted(maps.Keys(inner.parameters))
	r.connect(inner, words)
	if r.err != nil {
		return
	}
	r.expand(inner, r.define(inner, inner.subcircuit.body))
	for _, key := range given {
		if p := inner.parameters[key]; p != nil && !p.used && len(r.errors) == 0 {
			r.notef(p.text.place, "%s: the subcircuit makes no use of the parameter %s", name, p.name)
		}
	}
}

// subcircuit finds a definition that is not already being expanded.
func (r *reader) subcircuit(name field) *card {
	definition, _ := find(r.scope, name.key(), subcircuits)
	if definition == nil && isListed(" sw_tclose sw_topen ", name.key()) {
		r.failf(name.place, "PSpice's %s changes gradually; write an ideal switch, such as S1 a b closes=1m or S1 a b opens=1m", name.text)
		return nil
	}
	if definition == nil {
		known := slices.Collect(maps.Keys(r.top.subcircuits))
		r.failf(name.place, "there is no subcircuit %s%s", clip(name.text), r.suggest(name.place, name.text, known))
		return nil
	}
	depth := 0
	for s := r.scope; s != r.top; s = s.caller {
		if s.subcircuit == definition {
			r.failf(name.place, "subcircuit %s uses itself: the cycle is %s", clip(name.text), r.scope.chainFrom(s)+name.text)
		}
		if depth++; depth == maxNesting {
			r.check(r.stop(name.errorf("subcircuits are nested past the limit of %d", maxNesting)))
		}
	}
	return definition
}

// chainFrom names the subcircuits from an outer scope in to s.
func (s *scope) chainFrom(outer *scope) string {
	header := scan(s.subcircuit)
	link := clip(header.word("").text) + " → "
	if s == outer {
		return link
	}
	return s.caller.chainFrom(outer) + link
}

// connect reads a .subckt line for an instance, whose last word is the subcircuit's name.
func (r *reader) connect(inner *scope, words []field) {
	header := r.reader(inner.subcircuit, inner)
	header.word("the subcircuit's name")
	r.check(r.spend(words[0].place, 16+len(inner.subcircuit.text)/2))
	var ports []field
	for !header.atParameters() {
		ports = append(ports, header.word("a node"))
	}
	declaresM := false
	for header.skip(")"); header.more(); header.skip(")") {
		name, text := header.assignment()
		header.bind(inner, name, text)
		declaresM = declaresM || name.key() == "m"
	}
	if !r.check(header.err) {
		return
	}
	if last := words[len(words)-1]; len(ports) != len(words)-1 {
		r.failf(last.place, "subcircuit %s has %d node(s), not %d", clip(last.text), len(ports), len(words)-1)
		return
	}
	for i, port := range ports {
		r.connectPort(inner, port, words[i])
	}
	if m := inner.parameters["m"]; m != nil && !declaresM {
		delete(inner.parameters, "m")
		inner.multiplier = times(inner.multiplier, r.multiplier(m.text))
	}
}

func (r *reader) connectPort(inner *scope, port, outside field) {
	outer := r.node(r.scope, outside.text)
	if r.globals[port.key()] && !isGround(port.key()) {
		if global := r.node(r.top, port.text); global != outer {
			r.notef(outside.place, "the subcircuit's node %s is global, so it is not connected to %s, as in ngspice", clip(port.text), clip(outside.text))
			outer = global
		}
	}
	earlier, repeated := inner.ports[port.key()]
	switch {
	case repeated && earlier != outer:
		r.failf(port.place, "the subcircuit lists its node %s twice", clip(port.text))
	case port.text == Ground && outer.name != Ground:
		r.failf(outside.place, "the subcircuit's node 0 is ground, and cannot be %s", clip(outside.text))
	case isGround(port.key()) && outer.name != Ground:
		r.notef(outside.place, "the subcircuit's node %s is connected to %s; ngspice would ground it", port.text, clip(outside.text))
	}
	put(&inner.ports, port.key(), outer)
	if key := strings.ToLower(inner.prefix + port.text); r.nodes[key] == nil {
		r.nodes[key] = outer
	}
}

func (r *reader) multiplier(f field) value {
	m := r.constant(f)
	if sign, known := m.sign(); known && sign <= 0 {
		r.failf(f.place, "m must be positive")
		return whole(1)
	}
	return m
}
