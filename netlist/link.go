package netlist

import "strings"

// A node is known by its first spelling.
type node struct {
	name      string
	connected bool // an element ends on it, rather than only sensing it
}

func isGround(key string) bool { return key == Ground || key == "gnd" || key == "gnd!" }

// qualified returns the name that a scope's node has in the flat circuit.
func (b *builder) qualified(s *scope, name string) string {
	key := strings.ToLower(name)
	switch port := s.ports[key]; {
	case port != nil:
		return port.name
	case isGround(key), key == "ground" && b.groundWord:
		return Ground
	case b.globals[key], strings.HasPrefix(key, "$g"):
		return name
	}
	return s.prefix + name
}

// node finds or makes a node of a scope.
func (b *builder) node(s *scope, name string) *node {
	name = b.qualified(s, name)
	key := strings.ToLower(name)
	if b.nodes[key] == nil {
		b.nodes[key] = &node{name: name}
	}
	return b.nodes[key]
}

// spellings lists the keys that a name may stand for: itself, with the dots of a path for its
// colons, and without PSpice's brackets or the letter that ngspice puts before a path.
func spellings(name string) [4]string {
	key := strings.ToLower(name)
	dotted := strings.ReplaceAll(key, ":", ".")
	bare := dotted
	if len(bare) > 2 && bare[1] == '.' && bare[2] == 'x' {
		bare = bare[2:]
	}
	return [...]string{key, dotted, strings.Trim(dotted, `[]"`), bare}
}

func (b *builder) findNode(name string) (string, bool) {
	for _, key := range spellings(name) {
		if isGround(key) {
			return Ground, true
		}
		if n := b.nodes[key]; n != nil && (n.connected || n.name == Ground) {
			return n.name, true
		}
	}
	return "", false
}

func (b *builder) findElement(name string) (*Element, bool) {
	for _, key := range spellings(name) {
		if i, ok := b.elements[key]; ok {
			return &b.circuit.Elements[i], true
		}
	}
	return nil, false
}

// Element finds an element by its name in any letter case, with dots or colons in its path.
func (c *Circuit) Element(name string) (*Element, bool) {
	keys := spellings(name)
	if c.names != nil {
		if i, ok := c.names.elements[keys[0]]; ok && i < len(c.Elements) && strings.EqualFold(c.Elements[i].Name, name) {
			return &c.Elements[i], true
		}
	}
	for _, key := range keys {
		for i := range c.Elements {
			if strings.EqualFold(c.Elements[i].Name, key) {
				return &c.Elements[i], true
			}
		}
	}
	return nil, false
}

// suggest is the function of that name, paid for from the budget while that is plentiful.
func (b *builder) suggest(at place, name string, candidates []string) string {
	if b.work > maxWork/2 || b.spend(at, min(16*len(candidates), maxWork/4)) != nil {
		return ""
	}
	return suggest(name, candidates)
}

func (b *builder) existingNode(at place, name string) (string, error) {
	if found, ok := b.findNode(name); ok {
		return found, nil
	}
	if b.nodes[strings.ToLower(name)] != nil {
		return "", at.errorf("node %s is left open: no element is connected to it", clip(name))
	}
	var known []string
	for _, n := range b.nodes {
		if b.work > maxWork/2 {
			break
		}
		if n.connected {
			known = append(known, n.name)
		}
	}
	return "", at.errorf("there is no node %s%s", clip(name), b.suggest(at, name, known))
}

func (b *builder) existingElement(at place, name string) (*Element, error) {
	if e, ok := b.findElement(name); ok {
		return e, nil
	}
	if _, ok := b.declared[strings.ToLower(name)]; ok {
		return nil, at.errorf("%s is not a single element with a current of its own", clip(name))
	}
	return nil, at.errorf("there is no element %s%s", clip(name), b.suggest(at, name, b.elementNames()))
}

func (b *builder) elementNames() (names []string) {
	for i := 0; i < len(b.circuit.Elements) && b.work < maxWork/2; i++ {
		names = append(names, b.circuit.Elements[i].Name)
	}
	return names
}

// resolve checks that what a probe names exists, and gives it the circuit's own spelling.
func (b *builder) resolve(at place, p Probe) (Probe, error) {
	if p.Element != "" {
		e, err := b.existingElement(at, p.Element)
		if err != nil {
			return p, err
		}
		if e.Kind == Coupling {
			return p, at.errorf("%s is a coupling, and has no current", e.Name)
		}
		return Probe{Element: e.Name}, nil
	}
	plus, err := b.existingNode(at, p.Plus)
	if err != nil {
		return p, err
	}
	minus, err := b.existingNode(at, p.Minus)
	return Probe{Plus: plus, Minus: minus}, err
}

// resolveTerms resolves each probe. An element's current is that at its terminals, so it takes in
// the currents of its Rpar and Cpar.
func (b *builder) resolveTerms(at place, terms []Term) ([]Term, error) {
	var resolved []Term
	for _, term := range terms {
		probe, err := b.resolve(at, term.Probe)
		if err != nil {
			return nil, err
		}
		resolved = append(resolved, Term{term.Gain, probe})
		for _, shunt := range b.shunts[probe.Element] {
			resolved = append(resolved, Term{term.Gain, Probe{Element: shunt}})
		}
	}
	return resolved, nil
}

// link resolves the names by which elements and initial conditions refer to other parts.
func (b *builder) link() {
	coupled := map[[2]string]string{}
	for i := 0; i < len(b.circuit.Elements) && !b.stopped; i++ {
		e, at := &b.circuit.Elements[i], b.origins[i]
		s := scanner{card: at.card, subject: e.Name}
		var err error
		switch {
		case e.Kind == Coupling:
			err = b.linkCoils(at, e, coupled)
		case e.Inputs[0] != "":
			var p Probe
			p, err = b.resolve(at, Probe{Plus: e.Inputs[0], Minus: e.Inputs[1]})
			e.Inputs = [2]string{p.Plus, p.Minus}
		default:
			e.Controls, err = b.resolveTerms(at, e.Controls)
		}
		if !s.check(err) {
			b.reportLink(s.err)
		}
	}
	for i, at := range b.initial {
		if err := b.linkCondition(at, &b.circuit.Initial[i]); err != nil {
			b.reportLink(err)
		}
	}
}

// reportLink reports a missing name, unless a subcircuit that failed to expand may have held it.
func (b *builder) reportLink(err error) {
	if !b.incomplete {
		b.report(err)
	}
}

func (b *builder) linkCoils(at place, k *Element, coupled map[[2]string]string) error {
	for i, name := range k.Coils {
		coil, err := b.existingElement(at, name)
		if err != nil {
			return err
		}
		if coil.Kind != Inductor {
			return at.errorf("%s is not an inductor", coil.Name)
		}
		if k.Coils[i] = coil.Name; b.multiples[coil.Name] {
			b.notef(at, "%s couples the whole of %s, which is L/m; ngspice would couple L", k.Name, coil.Name)
		}
	}
	pair := [2]string{min(k.Coils[0], k.Coils[1]), max(k.Coils[0], k.Coils[1])}
	if pair[0] == pair[1] {
		return at.errorf("%s cannot be coupled to itself", pair[0])
	}
	if other := coupled[pair]; other != "" {
		return at.errorf("%s and %s are already coupled by %s", pair[0], pair[1], other)
	}
	coupled[pair] = k.Name
	return nil
}
