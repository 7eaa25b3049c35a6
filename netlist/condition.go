package netlist

import (
	"slices"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

func (b *builder) linkCondition(at place, c *Condition) (err error) {
	if c.Probe, err = b.resolve(at, c.Probe); err != nil {
		return err
	}
	if e, ok := b.findElement(c.Probe.Element); ok && e.Kind != Inductor {
		return at.errorf(".ic can set only an inductor's current, and %s is not an inductor", e.Name)
	}
	if c.Probe.Element == "" && c.Probe.Plus == c.Probe.Minus && (c.Value.Op != expr.Number || c.Value.Value.Sign() != 0) {
		return at.errorf(".ic cannot set the voltage of node %s against itself", c.Probe.Plus)
	}
	return nil
}

// initialConditions reads ".ic v(node)=value i(inductor)=value ..." or ".ic node value ...".
func (r *reader) initialConditions() {
	if r.card.keyword == ".nodeset" {
		if r.circuit.Tran == nil || !r.circuit.Tran.UIC || r.atAssignment() { // ngspice's all=value
			r.notef(r.here(), ".nodeset is passed over: it is a first guess, not an initial condition; .ic sets one")
			return
		}
		r.notef(r.here(), ".nodeset counts as .ic, since .tran has UIC, as in ngspice")
	}
	for r.more() {
		at := r.here()
		probe, scale := r.conditionTarget()
		r.accept('=')
		v := times(r.constant(r.single(r.item(), "a value")), scale)
		if r.err == nil {
			r.circuit.Initial = append(r.circuit.Initial, Condition{probe, v.node, at.pos()})
			r.initial = append(r.initial, at)
		}
		r.check(r.spend(at, 8+at.offset/256))
	}
}

func (r *reader) conditionTarget() (Probe, value) {
	ahead := r.scanner
	kind := ahead.keyword("v", "i")
	if kind == "" || !ahead.accept('(') {
		return Probe{Plus: r.qualified(r.scope, r.word("v(node)=value").text), Minus: Ground}, whole(1)
	}
	r.scanner = ahead
	first, second := r.word("a name"), field{text: Ground}
	if kind == "v" && r.peek() != ')' {
		second = r.word(`")"`)
	}
	if !r.accept(')') {
		r.expected(`")"`)
	}
	if kind == "i" {
		return Probe{Element: r.scope.prefix + first.text}, r.scope.multiplier
	}
	return Probe{Plus: r.qualified(r.scope, first.text), Minus: r.qualified(r.scope, second.text)}, whole(1)
}

// settleConditions keeps one condition for each voltage or current: the last .ic, or else the last .nodeset.
func (b *builder) settleConditions() {
	if len(b.initial) < 2 {
		return
	}
	all, winners := slices.Clone(b.circuit.Initial), map[Probe]int{}
	isGuess := func(i int) bool { return b.initial[i].card.keyword == ".nodeset" }
	for i, c := range all {
		if earlier, ok := winners[c.Probe]; !ok || !isGuess(i) || isGuess(earlier) {
			winners[c.Probe] = i
		}
	}
	b.circuit.Initial = b.circuit.Initial[:0]
	for i, c := range all {
		if winner := winners[c.Probe]; winner == i {
			b.circuit.Initial = append(b.circuit.Initial, c)
		} else {
			b.notef(b.initial[i], "%s is set twice; the value at %s is used", c.Probe, all[winner].Pos)
		}
	}
}
