package netlist

import (
	"math"
	"slices"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

// call evaluates a probe, a .func or a built-in function.
func (e evaluation) call(n *expr.Node) (value, error) {
	f, owner := find(e.scope, n.Name, functions)
	switch {
	case expr.IsProbe(n.Name) && f != nil:
		return value{}, e.errorf(n, "%s() reads a voltage or a current, and cannot be a .func too", n.Name)
	case expr.IsProbe(n.Name):
		return e.probe(n)
	case f == nil && (n.Name == "if" || n.Name == "ternary_fcn") && len(n.Args) == 3:
		return e.choice(n)
	case f == nil && !expr.IsFunction(n.Name) && !isListed(" table tbl pwl par ", n.Name):
		return value{}, e.unknownFunction(n)
	}
	args, err := e.values(n.Args)
	if err != nil {
		return value{}, err
	}
	if f != nil {
		return e.userCall(n, f, owner, args)
	}
	return e.builtin(n, args)
}

func (e evaluation) unknownFunction(n *expr.Node) error {
	switch {
	case isListed(" gauss agauss unif aunif mc flat rand random white ", n.Name):
		return e.errorf(n, "%s() is random, and only fixed values are supported", n.Name)
	case isListed(" ddt idt sdt ", n.Name):
		return e.errorf(n, "%s() is not supported; use a LAPLACE source, a capacitor or an inductor", n.Name)
	}
	return e.errorf(n, "unknown function %s", clip(n.Name))
}

func (e evaluation) probe(n *expr.Node) (value, error) {
	voltage := n.Name == "v"
	switch {
	case len(n.Name) > 1:
		return value{}, e.errorf(n, "%s() is a part of a phasor, and may stand only by itself in .meas ac or .print; write %s()", n.Name, n.Name[:1])
	case voltage && len(n.Args) == 1:
		return probed(Probe{Plus: e.qualified(e.scope, n.Args[0].Name), Minus: Ground}), nil
	case voltage && len(n.Args) == 2:
		return probed(Probe{Plus: e.qualified(e.scope, n.Args[0].Name), Minus: e.qualified(e.scope, n.Args[1].Name)}), nil
	case len(n.Args) == 1:
		return e.scope.current(n.Args[0].Name), nil
	}
	return value{}, e.errorf(n, "expected v(node), v(node,node) or i(element)")
}

// current is the current of one copy of a scope's element.
func (s *scope) current(element string) value {
	return over(probed(Probe{Element: s.prefix + element}), s.multiplier)
}

func (e evaluation) userCall(n *expr.Node, f *function, owner *scope, args []value) (value, error) {
	if len(args) != len(f.arguments) {
		return value{}, e.errorf(n, "%s takes %d argument(s), not %d", f.name, len(f.arguments), len(args))
	}
	if f.active {
		return value{}, e.cycle(e.text.plus(n.Offset), "function", f.name)
	}
	if err := e.spend(e.text.place, 8+len(f.body.text)/64); err != nil {
		return value{}, err
	}
	body := evaluation{builder: e.builder, text: f.body, scope: owner, mode: e.mode, arguments: map[string]value{}}
	if owner == e.top {
		body.scope = e.scope // a function is a macro, and sees the parameters of its caller
	}
	for i, name := range f.arguments {
		body.arguments[name] = args[i].shared()
	}
	f.active, e.evaluating = true, append(e.evaluating, f.name)
	v, err := body.run()
	f.active, e.evaluating = false, e.evaluating[:len(e.evaluating)-1]
	return v, err
}

// choice evaluates if(c, x, y): one arm where c is a constant, and y + c·(x − y) where c is a step.
func (e evaluation) choice(n *expr.Node) (value, error) {
	condition, err := e.value(n.Args[0])
	if err != nil {
		return condition, err
	}
	if sign, known := condition.sign(); known {
		return e.value(n.Args[2-sign*sign])
	}
	arms, err := e.values(n.Args[1:])
	switch {
	case err != nil:
		return condition, err
	case !condition.has(logical):
		return e.builtin(n, []value{condition, arms[0], arms[1]})
	}
	difference := minus(arms[0], arms[1])
	if slices.EqualFunc(arms[0].terms, arms[1].terms, sameTerm) {
		difference.terms = nil
	}
	change, err := e.combine(n, expr.Mul, condition, difference)
	return plus(arms[1], change), err
}

func sameTerm(x, y Term) bool {
	return x.Probe == y.Probe && x.Gain.Op == expr.Number && y.Gain.Op == expr.Number && x.Gain.Value.Cmp(y.Gain.Value) == 0
}

func (e evaluation) builtin(n *expr.Node, args []value) (value, error) {
	if n.Name == "par" && len(args) == 1 {
		return args[0], nil
	}
	nodes := make([]*expr.Node, len(args))
	for i, arg := range args {
		if nodes[i] = arg.node; len(arg.terms) > 0 {
			return arg, e.notLinear(n)
		}
	}
	if isListed(" pow pwr power ", n.Name) && len(args) == 2 && (n.Name != "pwr" || args[0].has(laplacian)) {
		if e.text.card.letter == 'b' { // elsewhere ngspice's pow() keeps the sign
			args[0] = e.base(args[0], args[1])
		}
		return e.power(n, args[0], args[1])
	}
	all := derived(n, nil, args...)
	if err := e.spend(e.text.place, 8*all.size); err != nil {
		return all, err
	}
	if all.has(laplacian) {
		return all, e.errorf(n, notRational)
	}
	if isListed(" table tbl pwl ", n.Name) {
		return e.table(n, args)
	}
	applied, err := expr.Apply(n.Name, nodes...)
	if err != nil {
		return all, e.errorf(n, "%v", err)
	}
	if n.Name == "log" {
		e.notef(e.text.place, "log is the natural logarithm, as in ngspice, LTspice and PSpice; Xyce's is log10")
	}
	return e.applied(n, applied, args)
}

// applied folds a call, or rewrites it in the functions that a Circuit may hold.
func (e evaluation) applied(n, call *expr.Node, args []value) (value, error) {
	v := derived(call, nil, args...)
	if v.traits == 0 {
		if x, ok := call.Rational(); ok && n.Name == "nint" {
			return e.nearest(args[0].node, x), nil
		} else if ok {
			return rational(x), nil
		}
	}
	if call.Op != expr.Call || call.Name != n.Name {
		v.size = min(3*v.size, maxSize+1) // a rewritten call may use an argument three times
	}
	if call.Op == expr.Call && call.Name == "delta" && v.traits == 0 {
		return v, e.errorf(n, "the argument of an impulse must depend on time")
	}
	if call.Op != expr.Call || v.has(measured) ||
		isListed(" exp sin cos tan sinh cosh tanh atan sqrt ln log10 abs u delta ramp ", call.Name) {
		if call.Op == expr.Call && call.Name == "u" && v.has(timeVarying) {
			v.traits |= logical
		}
		return e.real(n, v)
	}
	if result, ok := piecewise(call.Name, args); ok {
		return result, nil
	}
	return v, e.undecided(n, v)
}

func (e evaluation) undecided(n *expr.Node, v value) error {
	switch {
	case v.has(timeVarying):
		return e.errorf(n, "%q of this signal has no rational transform; write it with u() and ramp()", n.Name)
	case v.has(symbolic):
		return e.errorf(n, "%q needs numbers; give its symbols values with .param or --set", n.Name)
	}
	return e.errorf(n, "%q of these values is undefined, or too close to call", n.Name)
}

// piecewise decides a function that compares or rounds, where its arguments are irrational
// constants, or turns it into steps, where they are straight lines in time.
func piecewise(function string, args []value) (value, bool) {
	x, y := args[0], args[len(args)-1]
	switch function {
	case ">", ">=":
		return above(minus(x, y), function == ">=")
	case "<", "<=":
		return above(minus(y, x), function == "<=")
	case "==", "!=":
		sign, known := minus(x, y).sign()
		return truth((sign == 0) == (function == "==")), known
	case "not", "&&", "||":
		return logic(function, x, y)
	case "sgn":
		step, ok := above(x, false)
		return minus(times(whole(2), step), whole(1)), ok
	case "min", "max":
		return extreme(function == "max", args)
	case "limit": // low + (x − low)₊ − (x − high)₊
		low, high := args[1], args[2]
		sign, ordered := minus(high, low).sign()
		if sign < 0 {
			low, high = high, low
		}
		rise, rises := positivePart(minus(x, low))
		excess, exceeds := positivePart(minus(x, high))
		return minus(plus(low, rise), excess), ordered && rises && exceeds
	case "floor", "ceil", "int", "round":
		return roundIrrational(function, x)
	}
	return x, false
}

func truth(b bool) value {
	if b {
		return whole(1)
	}
	return whole(0)
}

// above is 1 where x > 0 and 0 where x < 0. A step in time takes the value just after it.
func above(x value, atZero bool) (value, bool) {
	if sign, known := x.sign(); known {
		return truth(sign > 0 || sign == 0 && atZero), true
	}
	rate, straight := slope(x.node)
	if !straight || rate == 0 {
		return x, false
	}
	if rate < 0 {
		x = minus(whole(0), x)
	}
	step := derived(&expr.Node{Op: expr.Call, Name: "u", Args: []*expr.Node{x.node}}, nil, x)
	if rate < 0 {
		step = minus(whole(1), step)
	}
	step.traits |= logical
	return step, true
}

func positivePart(x value) (value, bool) {
	step, ok := above(x, false)
	return times(x, step), ok
}

// slope is dn/dt, where that is a known constant.
func slope(n *expr.Node) (rate float64, straight bool) {
	if n.Op == expr.Name && n.Name == "t" {
		return 1, true
	}
	var rates [2]float64
	for i, arg := range n.Args {
		if rates[min(i, 1)], straight = slope(arg); !straight {
			return 0, false
		}
	}
	x, y := rates[0], rates[1]
	switch {
	case n.Op == expr.Neg:
		return -x, true
	case n.Op == expr.Add:
		return x + y, true
	case n.Op == expr.Sub:
		return x - y, true
	case x == 0 && y == 0:
		return 0, true
	case n.Op == expr.Mul && x == 0:
		factor, ok := n.Args[0].Float()
		return factor * y, ok
	case n.Op == expr.Mul && y == 0:
		factor, ok := n.Args[1].Float()
		return x * factor, ok
	case n.Op == expr.Div && y == 0:
		divisor, ok := n.Args[1].Float()
		return x / divisor, ok
	}
	return 0, false
}

func logic(function string, x, y value) (value, bool) {
	for _, operand := range []*value{&x, &y} {
		if sign, known := operand.sign(); known {
			*operand = truth(sign != 0)
		} else if !operand.has(logical) {
			return x, false
		}
	}
	v := times(x, y)
	switch function {
	case "not":
		v = minus(whole(1), x)
	case "||":
		v = minus(plus(x, y), v)
	}
	if v.has(timeVarying) {
		v.traits |= logical
	}
	return v, true
}

func extreme(greatest bool, args []value) (value, bool) {
	best := args[0]
	for _, x := range args[1:] {
		lead := minus(x, best)
		if !greatest {
			lead = minus(best, x)
		}
		wins, ok := above(lead, false)
		if !ok {
			return best, false
		}
		if isWhole(wins.node, 1) {
			best = x
		} else {
			best = plus(best, times(minus(x, best), wins))
		}
	}
	return best, true
}

// roundIrrational rounds a constant if both its near neighbours round alike.
func roundIrrational(function string, v value) (value, bool) {
	x, ok := v.node.Float()
	if !ok || math.Abs(x) > 1e9 {
		return v, false
	}
	var results [2]*expr.Node
	for i, neighbour := range [2]float64{x * (1 - 1e-12), x * (1 + 1e-12)} {
		results[i] = folded(&expr.Node{Op: expr.Call, Name: function, Args: []*expr.Node{expr.Constant(rounded(neighbour))}})
	}
	return rational(results[0].Value), results[0].Value.Cmp(results[1].Value) == 0
}

// table interpolates table(x, x0, y0, x1, y1, ...) as y0 + Σ (change of slope at xk)·(x − xk)₊.
// It holds its end values, where ngspice's pwl() carries its end slopes on.
func (e evaluation) table(n *expr.Node, args []value) (value, error) {
	if len(args) < 3 || len(args)%2 == 0 {
		return value{}, e.errorf(n, "%s takes a value and then pairs of numbers", n.Name)
	}
	points := slices.Collect(slices.Chunk(args[1:], 2))
	sum, before := args[2], whole(0)
	for i, p := range points {
		after := whole(0)
		if i+1 < len(points) {
			width := minus(points[i+1][0], p[0])
			if !width.isPositive() {
				return sum, e.errorf(n, "the points of a table must be numbers that ascend")
			}
			after = over(minus(points[i+1][1], p[1]), width)
		}
		if n.Name == "pwl" && (i == 0 || i == len(points)-1) {
			if i == 0 {
				sum, before = plus(sum, times(after, minus(args[0], p[0]))), after
			}
			continue
		}
		beyond, ok := positivePart(minus(args[0], p[0]))
		if !ok {
			return sum, e.undecided(n, args[0])
		}
		sum, before = plus(sum, times(minus(after, before), beyond)), after
		if err := e.spend(e.text.place, 16*args[0].size+4*cost(sum.node)+4*cost(after.node)); err != nil {
			return sum, err
		}
	}
	return sum, nil
}
