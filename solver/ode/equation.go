package ode

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/algebra/linear"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/netlist/expr"
)

// dependence is what an expression varies with.
type dependence struct{ functions, time bool }

// dependenceOf fails unless n is linear in the functions, with constant coefficients.
func dependenceOf(n *expr.Node, isFunction func(string) bool) (dependence, error) {
	if n.Op == expr.Name {
		return dependence{isFunction(n.Name), n.Name == "t"}, nil
	}
	var all dependence
	args := make([]dependence, len(n.Args))
	for i, arg := range n.Args {
		var err error
		if args[i], err = dependenceOf(arg, isFunction); err != nil {
			return all, err
		}
		all = dependence{all.functions || args[i].functions, all.time || args[i].time}
	}
	const nonlinear = "the equation is not linear: "
	switch {
	case !all.functions || n.Op == expr.Neg || n.Op == expr.Add || n.Op == expr.Sub:
	case n.Op == expr.Call:
		return all, faultAt(n, nonlinear+"it takes %s of an unknown or input", n.Name)
	case n.Op == expr.Pow:
		return all, faultAt(n, nonlinear+"it has a power of an unknown or input (a derivative is written with primes)")
	case n.Op == expr.Div && args[1].functions:
		return all, faultAt(n.Args[1], nonlinear+"it divides by an unknown or input")
	case args[0].functions && args[1].functions:
		return all, faultAt(n, nonlinear+"it has a product of unknowns or inputs")
	case args[0].functions && args[1].time, args[1].functions && args[0].time:
		return all, faultAt(n, "the equation is time-varying: only linear equations with constant coefficients, and no delay of an unknown or a named input, are solved")
	}
	return all, nil
}

func (m *model) checkLinear(isFunction func(string) bool) error {
	for _, s := range slices.Concat(m.equations, m.outputs) {
		for _, side := range []*expr.Node{s.left, s.right} {
			if _, err := dependenceOf(side, isFunction); err != nil {
				return placed(s.text, err)
			}
		}
	}
	return nil
}

// gather adds scale times the terms of a linear expression to a list. It returns the expression with 0
// for every function.
func (m *model) gather(n *expr.Node, scale exact.Value, terms *[]Term) (rest *expr.Node, err error) {
	holdsFunction := func(n *expr.Node) bool { return slices.ContainsFunc(n.Names(), m.isFunction) }
	scales := []exact.Value{scale, scale}
	linearArg := -1
	switch n.Op {
	case expr.Add:
	case expr.Sub:
		scales[1] = scale.Neg()
	case expr.Neg:
		scales[0] = scale.Neg()
	default:
		if !holdsFunction(n) {
			return n, nil
		}
		if n.Op == expr.Name {
			*terms = append(*terms, Term{Derivative{n.Name, n.Primes}, scale})
			return &expr.Node{Op: expr.Number, Value: number(0).Value, Offset: n.Offset}, nil
		}
		linearArg = slices.IndexFunc(n.Args, holdsFunction)
		factor, err := m.scope.Evaluate(n.Args[1-linearArg])
		if err != nil {
			return nil, err
		}
		if scales[linearArg], err = m.scope.Apply(n, []exact.Value{scale, factor}); err != nil {
			return nil, faultAt(n, "%v", err)
		}
	}
	rebuilt := *n
	rebuilt.Args = slices.Clone(n.Args)
	for i, arg := range n.Args {
		if linearArg < 0 || i == linearArg {
			if rebuilt.Args[i], err = m.gather(arg, scales[i], terms); err != nil {
				return nil, err
			}
		}
	}
	return &rebuilt, nil
}

// collected adds like terms, and orders them by function and falling derivative.
func collected(terms []Term, names []string) []Term {
	terms = slices.DeleteFunc(slices.Clone(terms), func(t Term) bool { return !slices.Contains(names, t.Name) })
	slices.SortStableFunc(terms, func(a, b Term) int {
		return cmp.Or(cmp.Compare(slices.Index(names, a.Name), slices.Index(names, b.Name)), cmp.Compare(b.Order, a.Order))
	})
	var sum []Term
	for _, t := range terms {
		if last := len(sum) - 1; last >= 0 && sum[last].Derivative == t.Derivative {
			sum[last].Coefficient = sum[last].Coefficient.Add(t.Coefficient)
		} else {
			sum = append(sum, t)
		}
	}
	return slices.DeleteFunc(sum, func(t Term) bool { return t.Coefficient.IsZero() })
}

func negated(terms []Term) []Term {
	result := slices.Clone(terms)
	for i := range result {
		result[i].Coefficient = result[i].Coefficient.Neg()
	}
	return result
}

func (m *model) inputNames() []string {
	names := make([]string, len(m.inputs))
	for i, input := range m.inputs {
		names[i] = input.left.Name
	}
	return names
}

// sumOf reads a - b as Σ Left + Σ Right + Forcing.
func (m *model) sumOf(text string, a, b *expr.Node) (sum Equation, err error) {
	var terms []Term
	rest, err := m.gather(&expr.Node{Op: expr.Sub, Args: []*expr.Node{a, b}}, exact.Int(1), &terms)
	if err != nil {
		return sum, placed(text, err)
	}
	sum.Left, sum.Right = collected(terms, m.Unknowns), collected(terms, m.inputNames())
	for _, t := range slices.Concat(sum.Left, sum.Right) {
		if m.orders[t.Name] = max(m.orders[t.Name], t.Order); t.Order > linear.MaxOrder {
			return sum, fmt.Errorf("the order %d is past the limit of %d", t.Order, linear.MaxOrder)
		}
	}
	sum.Forcing, err = m.signalOf(text, rest)
	return sum, err
}

// signalOf reads a function of t from t = 0 on.
func (m *model) signalOf(text string, n *expr.Node) (s *signal.Signal, err error) {
	n.Walk(func(n *expr.Node) {
		switch {
		case n.Op != expr.Name:
		case m.isFunction(n.Name):
			err = faultAt(n, "an input is a function of t alone, and cannot use %s", n.Name)
		case n.WrittenAsFunction(text, "t"):
			err = faultAt(n, "%s is not a known function", n.Name)
		}
	})
	if err != nil {
		return nil, placed(text, err)
	}
	s, earlier, err := m.Space.FromZero(n, m.scope)
	if earlier {
		m.note(fmt.Sprintf("in %s, what happens before t = 0 is not used: only the initial conditions stand for it", text))
	}
	return s, placed(text, err)
}

func (m *model) readInputs() error {
	for _, input := range m.inputs {
		s, err := m.signalOf(input.text, input.right)
		if err != nil {
			return err
		}
		m.Inputs = append(m.Inputs, Input{input.left.Name, s})
	}
	return nil
}

func (m *model) readEquations() error {
	if len(m.outputs) == 0 {
		for _, name := range m.Unknowns {
			m.outputs = append(m.outputs, &statement{name, &expr.Node{Op: expr.Name, Name: name}, number(0)})
		}
	}
	if err := m.checkLinear(m.isFunction); err != nil {
		return err
	}
	m.orders = map[string]int{}
	for _, s := range m.equations {
		left, right := s.left, s.right
		if !slices.ContainsFunc(left.Names(), m.isUnknown) {
			left, right = right, left
		}
		e, err := m.sumOf(s.text, right, left)
		if err != nil {
			return err
		}
		e.Left = negated(e.Left)
		m.Equations = append(m.Equations, e)
	}
	for _, s := range m.outputs {
		reading, err := m.sumOf(s.text, s.left, s.right)
		if err != nil {
			return err
		}
		if len(reading.Left)+len(reading.Right) == 0 {
			return fmt.Errorf("the output %s holds none of the unknowns (%s)", s.text, listOr(m.Unknowns, ""))
		}
		m.readings = append(m.readings, reading)
	}
	return m.listSymbols()
}

// listSymbols lists the names that are not functions.
func (m *model) listSymbols() error {
	all := slices.Concat(m.equations, m.inputs, m.outputs)
	for _, c := range m.conditions {
		all = append(all, &statement{c.text, c.value, number(0)})
	}
	m.Names = slices.DeleteFunc(namesWhere(all, anyName), m.isFunction)
	for _, name := range m.Names {
		if value, ok := m.scope.Values[name]; ok {
			m.Symbols = append(m.Symbols, value.Symbols()...)
			continue
		}
		m.Symbols = append(m.Symbols, name)
		if slices.Contains([]string{"x", "y", "u", "f"}, name) {
			m.note(fmt.Sprintf("%s is taken as a constant, and the variable is t; for a signal, use --input '%[1]s=u(t)'", name))
		}
	}
	slices.Sort(m.Symbols)
	m.Symbols = slices.Compact(m.Symbols)
	return nil
}

// readConditions lists the value at 0⁻ of every derivative below a function's highest.
func (m *model) readConditions() error {
	given := map[Derivative]exact.Value{}
	for _, c := range m.conditions {
		value, err := m.scope.Evaluate(c.value)
		_, twice := given[c.Derivative]
		switch order := m.orders[c.Name]; {
		case err != nil:
			return placed(c.text, err)
		case slices.ContainsFunc(c.value.Names(), m.isFunction):
			return fmt.Errorf("%s: an initial condition is a constant", c.text)
		case twice:
			return fmt.Errorf("the initial condition of %s is given twice", c.Derivative)
		case order == 0:
			return fmt.Errorf("%s cannot be used: %s is never differentiated, so it takes no initial condition", c.text, c.Name)
		case c.Order >= order:
			return fmt.Errorf("%s cannot be used: the highest derivative is %s, so initial conditions go up to %s",
				c.text, Derivative{c.Name, order}, Derivative{c.Name, order - 1})
		}
		given[c.Derivative] = value
	}
	for _, name := range slices.Concat(m.Unknowns, m.inputNames()) {
		for order := range m.orders[name] {
			d := Derivative{name, order}
			m.Initial = append(m.Initial, Condition{d, given[d]})
		}
	}
	return nil
}

// Before returns the value of a derivative at 0⁻.
func (r *Result) Before(d Derivative) exact.Value {
	for _, c := range r.Initial {
		if c.Derivative == d {
			return c.Value
		}
	}
	return exact.Value{}
}

// Transform returns the transform of a sum of terms, Σ factors[name]·NAME(s) - initial. That of y⁽ⁿ⁾ is
// sⁿ·Y(s) - Σ sⁿ⁻¹⁻ᵏ·y⁽ᵏ⁾(0⁻).
func (r *Result) Transform(terms []Term) (factors map[string]exact.Value, initial exact.Value) {
	factors = map[string]exact.Value{}
	var parts []exact.Value
	for _, t := range terms {
		factors[t.Name] = factors[t.Name].Add(t.Coefficient.Mul(exact.S().Pow(t.Order)))
		for _, c := range r.Initial {
			if c.Name == t.Name && c.Order < t.Order && !c.Value.IsZero() {
				parts = append(parts, t.Coefficient.Mul(c.Value).Mul(exact.S().Pow(t.Order-1-c.Order)))
			}
		}
	}
	return factors, exact.Sum(parts...)
}
