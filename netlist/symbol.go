package netlist

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

type symbolTable struct {
	written map[string]string // a name in the deck, in lower case, to its first spelling
	origins map[string]string // a symbol to the name that it was made from
}

// A setting is an entry of Options.Set, with the things that it has been applied to.
type setting struct {
	binding
	parameter       bool
	symbol, element string
}

// A target is what a setting applies to, where a symbol and an element share its name.
type target int

const (
	anyTarget target = iota
	symbolTarget
	elementTarget
)

func optionKey(name string) string {
	return symbolName(strings.ToLower(strings.TrimSpace(name)))
}

func (b *builder) readOptions() {
	for _, name := range slices.Sorted(maps.Keys(b.options.Set)) {
		text := strings.TrimSpace(strings.Map(plain, b.options.Set[name]))
		c := &card{text: text, pieces: []piece{{pos: Pos{File: "--set " + name, Column: 1}, line: text}}}
		if b.settings[optionKey(name)] != nil {
			b.report(fileAt("--set " + name).errorf("that name is set twice"))
		}
		put(&b.settings, optionKey(name), &setting{binding: binding{name: name, text: field{text, place{card: c}}, scope: b.top}})
	}
	for _, name := range b.options.Symbolic {
		put(&b.symbolic, optionKey(name), false)
	}
}

// symbolName makes a name fit to stand in a formula: x1.R1 becomes x1_R1, and exp becomes exp_.
func symbolName(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || '0' <= r && r <= '9' {
			return r
		}
		return '_'
	}, name)
	const reserved = " s t pi u exp sin cos tan sinh cosh tanh atan sqrt ln log10 abs delta ramp and or not if in is as lambda "
	if isListed(reserved, name) {
		return name + "_"
	}
	if name != "" && isDigit(name[0]) {
		return "_" + name
	}
	return name
}

// symbol resolves a name that the deck leaves undefined.
func (b *builder) symbol(at place, name string, m mode) (value, error) {
	key := strings.ToLower(name)
	if b.symbols.written[key] == "" {
		put(&b.symbols.written, key, name)
	}
	name = b.symbols.written[key]
	option := optionKey(name)
	if _, listed := b.symbolic[option]; listed {
		b.symbolic[option] = true
	}
	if s := b.settings[option]; s != nil && b.guesses.targets[option] != elementTarget {
		s.symbol = name
		return b.force(at, &s.binding, m)
	}
	return b.newSymbol(at, name)
}

func (b *builder) newSymbol(at place, origin string) (value, error) {
	name := symbolName(origin)
	if other := b.symbols.origins[name]; other != "" && other != origin {
		return value{}, at.errorf("%s and %s would both be the symbol %s; rename one", clip(other), clip(origin), clip(name))
	}
	if name == origin+"_" {
		b.notef(at, "the symbol %s is written %s, since that name means something else in a formula", origin, name)
	}
	put(&b.symbols.origins, name, origin)
	return named(name, symbolic), nil
}

// overrideParameter returns what the options put in the place of a parameter, if anything.
func (b *builder) overrideParameter(at place, name string, m mode) (v value, ok bool, err error) {
	key := optionKey(name)
	_, listed := b.symbolic[key]
	if listed {
		b.symbolic[key] = true
	}
	if s := b.settings[key]; s != nil {
		s.parameter = true
		v, err = b.force(at, &s.binding, m)
		return v, true, err
	}
	if listed {
		v, err = b.newSymbol(at, name)
	}
	return v, listed, err
}

// override returns an element's value, or what the options put in its place. Only a request by
// name makes a symbol of a zero, which is a wire or an ammeter.
func (r *reader) override(name string, v value) value {
	if len(r.settings)+len(r.symbolic) == 0 && !r.options.AllSymbolic {
		return v
	}
	key, at := optionKey(name), place{card: r.card}
	_, listed := r.symbolic[key]
	if listed {
		r.symbolic[key] = true
	}
	if s := r.settingFor(name); s != nil {
		s.element = name
		return r.setValue(s)
	}
	if !listed && (!r.options.AllSymbolic || v.isZero()) || r.isSetName(name) {
		return v
	}
	symbol, err := r.newSymbol(at, name)
	if !r.check(err) {
		return v
	}
	return symbol
}

// settingFor returns the setting that replaces an element's value, if there is one.
func (b *builder) settingFor(element string) *setting {
	key := optionKey(element)
	if b.top.parameters[strings.ToLower(element)] != nil || b.guesses.targets[key] == symbolTarget {
		return nil
	}
	return b.settings[key]
}

// isSetName reports whether the options give a value to a parameter or a symbol that has an
// element's name, so that the element cannot become a symbol of that name.
func (b *builder) isSetName(element string) bool {
	key := strings.ToLower(element)
	return b.settings[optionKey(element)] != nil && (b.top.parameters[key] != nil || b.symbols.written[key] == element)
}

func (r *reader) setValue(s *setting) value {
	scope := r.scope
	r.scope = r.top
	v := r.constant(s.text)
	r.scope = scope
	return v
}

// contestedSettings settles each setting that met both a symbol and an element: it is the
// symbol's, unless only the element has its exact spelling.
func (b *builder) contestedSettings() (targets map[string]target) {
	for key, s := range b.settings {
		switch {
		case s.symbol == "" || s.element == "":
		case s.name == s.element && s.name != s.symbol:
			put(&targets, key, elementTarget)
		default:
			put(&targets, key, symbolTarget)
		}
	}
	return targets
}

// checkOptions reports each name in the options that matched nothing.
func (b *builder) checkOptions() {
	if len(b.errors) > 0 || len(b.settings)+len(b.symbolic) == 0 {
		return
	}
	for _, key := range slices.Sorted(maps.Keys(b.settings)) {
		if s := b.settings[key]; !s.parameter && s.symbol == "" && s.element == "" {
			b.unmatched("--set", s.name)
			_, err := b.parse(s.text)
			b.report(err)
		}
	}
	for _, name := range b.options.Symbolic {
		if !b.symbolic[optionKey(name)] {
			b.unmatched("--symbolic", name)
		}
	}
}

func (b *builder) unmatched(flag, name string) {
	at, key := fileAt(flag+" "+name), strings.ToLower(strings.TrimSpace(name))
	_, declared := b.declared[spellings(key)[1]]
	switch {
	case b.top.parameters[key] != nil, b.stepped[optionKey(name)]:
		b.notef(at, "nothing in the circuit uses the parameter %s", name)
	case declared:
		b.report(at.errorf("%s has no one value to replace; write a parameter or a symbol into it and name that", name))
	default:
		known := append(b.elementNames(), slices.Collect(maps.Keys(b.symbols.origins))...)
		for _, p := range b.top.parameters {
			known = append(known, p.name)
		}
		b.report(at.errorf("the netlist has no parameter, symbol or element %s%s", clip(name), b.suggest(at, name, known)))
	}
}

// listSymbols fills in Circuit.Symbols from the names that the circuit still holds.
func (b *builder) listSymbols() {
	if len(b.symbols.origins) == 0 || len(b.errors) > 0 {
		return
	}
	all := &expr.Node{Op: expr.Call}
	for _, e := range b.circuit.Elements {
		all.Args = append(all.Args, e.expressions()...)
	}
	for _, c := range b.circuit.Initial {
		all.Args = append(all.Args, c.Value)
	}
	positive := b.positiveSymbols()
	for _, name := range all.Names() {
		if b.symbols.origins[name] != "" {
			b.circuit.Symbols = append(b.circuit.Symbols, Symbol{name, positive[name]})
		}
	}
}

func (e *Element) expressions() []*expr.Node {
	nodes := []*expr.Node{e.Value, e.IC}
	for _, term := range e.Controls {
		nodes = append(nodes, term.Gain)
	}
	if s := e.Source; s != nil {
		if nodes = append(nodes, s.DC, s.ACMagnitude, s.ACPhase); s.Waveform != nil {
			nodes = append(append(nodes, s.Waveform.RepeatFrom), s.Waveform.Args...)
		}
	}
	if c := e.Contact; c != nil {
		if nodes = append(nodes, c.Times...); c.Model != nil {
			nodes = append(nodes, c.Model.Threshold, c.Model.Hysteresis, c.Model.On, c.Model.Off)
		}
	}
	return slices.DeleteFunc(nodes, func(n *expr.Node) bool { return n == nil })
}

// positiveSymbols finds the symbols that must be positive for every R, L and C to be: the one
// factor of unknown sign in a value such as R, R/2 or, once R is known, tau/R.
func (b *builder) positiveSymbols() map[string]bool {
	positive := map[string]bool{"pi": true}
	for range 2 {
		for _, e := range b.circuit.Elements {
			if e.Kind != Resistor && e.Kind != Inductor && e.Kind != Capacitor {
				continue
			}
			const deepest = 4
			if unknown, ok := unsignedFactors(e.Value, positive, deepest); ok && len(unknown) == 1 {
				positive[unknown[0]] = true
			}
		}
	}
	return positive
}

func unsignedFactors(n *expr.Node, positive map[string]bool, depth int) (names []string, ok bool) {
	switch {
	case n.Op == expr.Number:
		return nil, n.Value.Sign() > 0
	case n.Op == expr.Name && positive[n.Name]:
		return nil, true
	case n.Op == expr.Name:
		return []string{n.Name}, true
	case depth == 0 || n.Op != expr.Mul && n.Op != expr.Div:
		return nil, false
	}
	left, leftOK := unsignedFactors(n.Args[0], positive, depth-1)
	right, rightOK := unsignedFactors(n.Args[1], positive, depth-1)
	return append(left, right...), leftOK && rightOK
}
