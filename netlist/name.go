package netlist

import (
	"slices"
	"strings"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

// name resolves a name: an argument, a parameter, a built-in name, or what the mode makes of it.
func (e evaluation) name(n *expr.Node) (value, error) {
	key := strings.ToLower(n.Name)
	if v, ok := e.arguments[key]; ok {
		return v, nil
	}
	if key == "s" && e.mode == inLaplace {
		return named("s", laplacian), nil
	}
	if name, ok := e.measurements[key]; ok && e.mode == inMeasure && e.defining == nil {
		return named(name, measured), nil
	}
	p, owner := e.visible(n, key)
	if p == nil {
		return e.undefined(n, key)
	}
	if key == "t" {
		if *e.timeAs != "" && *e.timeAs != n.Name {
			return value{}, e.errorf(n, "t and T are one parameter in a netlist; write time for the time")
		}
		*e.timeAs = n.Name
	}
	if n.Name == "t" && p.name == "T" {
		e.notef(e.text.place, "t here is the parameter T; write time for the time")
	}
	return e.parameter(n, p, owner)
}

// visible finds the parameter that a name stands for, with its scope.
func (e evaluation) visible(n *expr.Node, key string) (*binding, *scope) {
	p, owner := find(e.scope, key, parameters)
	switch {
	case e.defining == nil:
	case p == e.defining && owner.caller != nil: // r={r} takes the caller's r
		return find(owner.caller, key, parameters)
	case e.defining.givenTo != nil: // an X card may use another of its own parameters
		sibling := e.defining.givenTo.parameters[key]
		if sibling == nil || sibling == e.defining || sibling.givenTo == nil || strings.Trim(sibling.text.key(), "{}' ") == key {
			break
		}
		if p == nil || e.options.Dialect == Ngspice {
			return sibling, sibling.givenTo
		}
		e.notef(e.text.place, "%s here is the caller's; ngspice would take the one on this line (--dialect ngspice)", n.Name)
	}
	return p, owner
}

func (e evaluation) undefined(n *expr.Node, key string) (value, error) {
	switch key {
	case "pi":
		return named("pi", 0), nil
	case "t", "time":
		if n.Name != "T" || e.capitalIsTime(n) {
			return named("t", timeVarying), nil
		}
	case "temp", "temper":
		return e.temperature, nil
	case "hertz":
		return value{}, e.errorf(n, "a value that depends on frequency is not supported; use a LAPLACE source")
	}
	if e.mode == inCircuit || e.mode == inLaplace {
		if n.Name == "s" {
			return value{}, e.errorf(n, "s is the Laplace variable, and may stand only in the gain of a LAPLACE source")
		}
		return e.symbol(e.text.plus(n.Offset), n.Name, e.mode)
	}
	if e.symbols.written[key] != "" || e.settings[key] != nil && e.settings[key].element == "" {
		return e.symbol(e.text.plus(n.Offset), n.Name, e.mode)
	}
	if name := symbolName(n.Name); e.symbols.origins[name] != "" {
		return named(name, symbolic), nil
	}
	if e.mode == inOutput {
		return probed(Probe{Plus: e.qualified(e.scope, n.Name), Minus: Ground}), nil
	}
	return value{}, e.errorf(n, "there is no measurement or parameter %s%s", clip(n.Name), e.suggestMeasurement(e.text.place, n.Name))
}

// capitalIsTime decides on an undefined T. It is a symbol, such as a period, except in a source's
// formula that has no other name for the time.
func (e evaluation) capitalIsTime(n *expr.Node) bool {
	if e.signal && e.capitalTime.card == nil {
		e.capitalTime = e.text.plus(n.Offset)
		e.notef(e.capitalTime, "T here is the time; it is a symbol in a formula that also has t or time")
	}
	return e.signal
}

// checkCapitalT refuses a deck in which T has both of its meanings.
func (b *builder) checkCapitalT() {
	if b.capitalTime.card != nil && b.symbols.written["t"] != "" {
		b.report(b.capitalTime.errorf("T is a symbol elsewhere, and could be the time here; write t for the time, or rename the symbol"))
	}
}

func namesTime(n *expr.Node) bool {
	return n.Op == expr.Name && (n.Name == "t" || strings.EqualFold(n.Name, "time")) || slices.ContainsFunc(n.Args, namesTime)
}

// parameter evaluates a parameter of a scope, or what the options put in its place.
func (e evaluation) parameter(n *expr.Node, p *binding, owner *scope) (value, error) {
	p.used = true
	if len(e.settings)+len(e.symbolic) > 0 {
		if v, ok, err := e.overrideParameter(e.text.plus(n.Offset), owner.prefix+p.name, e.mode); ok {
			return v, err
		}
	}
	return e.force(e.text.plus(n.Offset), p, e.mode)
}

// force evaluates a binding, once for each mode.
func (b *builder) force(at place, p *binding, m mode) (value, error) {
	if known := p.results[m]; known != nil {
		return known.value, known.err
	}
	if p.active {
		return value{}, b.cycle(at, "parameter", p.name)
	}
	p.active, b.evaluating = true, append(b.evaluating, p.name)
	v, err := evaluation{builder: b, text: p.text, scope: p.scope, mode: m, defining: p}.run()
	p.active, b.evaluating = false, b.evaluating[:len(b.evaluating)-1]
	p.results[m] = &result{v.shared(), err}
	return v.shared(), err
}

func (b *builder) cycle(at place, kind, name string) error {
	chain := b.evaluating[max(slices.Index(b.evaluating, name), 0):]
	const longest = 12
	if len(chain) > longest {
		chain = append(chain[:longest:longest], "…")
	}
	return at.errorf("%s %s depends on itself: the cycle is %s → %[2]s", kind, clip(name), strings.Join(chain, " → "))
}
