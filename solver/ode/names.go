package ode

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

// namesWhere lists, in order of appearance, the names of the statements' nodes that pass a test.
func namesWhere(statements []*statement, test func(s *statement, n *expr.Node) bool) []string {
	var names []string
	seen := map[string]bool{"t": true, "pi": true}
	for _, s := range statements {
		s.walk(func(n *expr.Node) {
			if n.Op == expr.Name && !seen[n.Name] && test(s, n) {
				seen[n.Name], names = true, append(names, n.Name)
			}
		})
	}
	return names
}

func anyName(*statement, *expr.Node) bool { return true }

// showsAsFunction reports whether a name has primes or is followed by (t).
func showsAsFunction(s *statement, n *expr.Node) bool {
	return n.Primes > 0 || n.WrittenAsFunction(s.text, "t")
}

// declared lists the names that are given as inputs, in initial conditions or as whole outputs.
func (m *model) declared() []string {
	var names []string
	for _, input := range m.inputs {
		names = append(names, input.left.Name)
	}
	for _, c := range m.conditions {
		names = append(names, c.Name)
	}
	for _, output := range m.outputs {
		if output.left.Op == expr.Name && output.left.Name != "t" {
			names = append(names, output.left.Name)
		}
	}
	return names
}

func (m *model) hasValue(name string) bool {
	_, ok := m.scope.Values[name]
	return ok
}

// resolveNames settles what the parser cannot know: that u(t) and e(t) are functions of the problem
// where it has them, and that ky is k·y.
func (m *model) resolveNames() error {
	declared := m.declared()
	evident := slices.DeleteFunc(namesWhere(m.equations, showsAsFunction), func(name string) bool { return slices.Contains(declared, name) })
	whole, variables := m.splitFunctions(declared, evident)
	for _, s := range slices.Concat(m.equations, m.outputs) {
		for _, side := range []**expr.Node{&s.left, &s.right} {
			*side = claim(*side, s.text, variables)
			*side = m.separate(*side, s.text, append(variables, "t"), whole)
		}
	}
	for _, input := range m.inputs {
		input.right = m.separate(input.right, input.text, []string{"t"}, whole)
	}
	return m.checkNotation()
}

// checkNotation refuses what is not read, and would otherwise pass for symbols: dy/dx and integrals.
func (m *model) checkNotation() (err error) {
	isDifferential := func(n *expr.Node) bool { return n.Op == expr.Name && len(n.Name) == 2 && n.Name[0] == 'd' }
	for _, s := range m.equations {
		s.walk(func(n *expr.Node) {
			switch {
			case n.Op == expr.Div && isDifferential(n.Args[1]) && !m.hasValue(n.Args[1].Name):
				err = placed(s.text, faultAt(n.Args[1], "this derivative is not read: the variable is t, so write dy/dt, d^2y/dt^2 or primes"))
			case n.Op == expr.Name && slices.Contains([]string{"int", "integral", "integrate", "diff", "Derivative"}, n.Name):
				err = placed(s.text, faultAt(n, "%s is not read: write derivatives with primes, and give an integral a name and an equation, such as q' = i", n.Name))
			}
		})
	}
	return err
}

func (m *model) separate(n *expr.Node, text string, variables, whole []string) *expr.Node {
	n, notes := expr.Separate(n, text, variables, func(name string) bool { return m.hasValue(name) || slices.Contains(whole, name) })
	m.note(notes...)
	return n
}

// splitFunctions tells the evident functions that are whole names from those, such as my' and Li', that
// are a coefficient and a function. It returns the former with the declared ones, and all functions.
func (m *model) splitFunctions(declared, evident []string) (whole, functions []string) {
	names := namesWhere(m.equations, anyName)
	known := slices.Concat(declared, evident)
	unknowns := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(known))), m.isInput)
	surplus := len(unknowns) > len(m.equations)
	whole, functions = slices.Clone(declared), slices.Clone(declared)
	for _, name := range evident {
		tail := tailOf(name, known)
		shared := slices.ContainsFunc(names, func(other string) bool { return other != name && (other == tail || tailOf(other, known) == tail) })
		split := surplus && (shared || slices.Contains(known, tail)) || !surplus && shared && !slices.Contains(known, tail) && len(m.equations) == 1
		if tail == "" || m.hasTwoOrders(name) || !split && !m.isInput(tail) {
			whole, tail = append(whole, name), name
		}
		functions = append(functions, tail)
	}
	return whole, functions
}

// tailOf returns the function that a name may end in, after a coefficient: a known one, or a letter that
// books use for one.
func tailOf(name string, known []string) string {
	for _, tail := range slices.Concat(known, []string{"x", "y", "z", "i", "v", "q"}) {
		if coefficient, ok := strings.CutSuffix(name, tail); ok && expr.IsCoefficient(coefficient) {
			return tail
		}
	}
	return ""
}

func (m *model) hasTwoOrders(name string) bool {
	orders := map[int]bool{}
	for _, s := range m.equations {
		s.walk(func(n *expr.Node) {
			if n.Op == expr.Name && n.Name == name {
				orders[n.Primes] = true
			}
		})
	}
	return len(orders) > 1
}

// claim turns the step u(t) and the number e into names where the problem has functions so called.
// e(t) is always a function.
func claim(n *expr.Node, text string, functions []string) *expr.Node {
	rest := text[min(n.Offset, len(text)):]
	switch {
	case n.Op == expr.Call && n.Name == "u" && strings.HasPrefix(rest, "u(t)") && slices.Contains(functions, "u"):
		return &expr.Node{Op: expr.Name, Name: "u", Offset: n.Offset}
	case n.Op == expr.Call && n.Name == "exp" && strings.HasPrefix(rest, "e") && !strings.HasPrefix(rest, "exp") && n.Args[0].Offset == 0:
		if strings.HasPrefix(rest, "e(t)") || slices.Contains(functions, "e") {
			return &expr.Node{Op: expr.Name, Name: "e", Offset: n.Offset}
		}
	case n.Op == expr.Name && strings.HasPrefix(rest, "t)"):
		before, isE := strings.CutSuffix(text[:n.Offset], "e(")
		if last, _ := utf8.DecodeLastRuneInString(before); isE && !unicode.IsLetter(last) {
			return number(1)
		}
	}
	rebuilt := *n
	rebuilt.Args = make([]*expr.Node, len(n.Args))
	for i, arg := range n.Args {
		rebuilt.Args[i] = claim(arg, text, functions)
	}
	return &rebuilt
}

// chooseUnknowns takes the names that show themselves as functions or are declared so, and then as many
// more as the equations need.
func (m *model) chooseUnknowns() error {
	names, declared := namesWhere(m.equations, anyName), m.declared()
	for _, name := range declared {
		switch {
		case m.hasValue(name):
			return fmt.Errorf("%s is a function of t, and cannot be set to a value", name)
		case !slices.Contains(names, name):
			return fmt.Errorf("%s is not in the equations, which have %s", name, listOr(names, "no names"))
		}
	}
	evident := namesWhere(m.equations, showsAsFunction)
	for _, name := range names {
		if !m.isInput(name) && (slices.Contains(evident, name) || slices.Contains(declared, name)) {
			if m.hasValue(name) {
				return fmt.Errorf("%s is a function of t, and cannot be set to a value", name)
			}
			m.Unknowns = append(m.Unknowns, name)
		}
	}
	if len(m.Unknowns) > len(m.equations) {
		return fmt.Errorf("%s for %s (%s): add an equation, or give an input its signal, as in --input '%s=u(t)'",
			count(len(m.equations), "equation"), count(len(m.Unknowns), "unknown"), strings.Join(m.Unknowns, ", "), m.Unknowns[len(m.Unknowns)-1])
	}
	if err := m.completeUnknowns(names); err != nil {
		return err
	}
	m.Unknowns = slices.DeleteFunc(names, func(name string) bool { return !m.isUnknown(name) })
	return nil
}

// completeUnknowns makes the system square with the likeliest of the names in which it is linear.
func (m *model) completeUnknowns(names []string) error {
	missing := len(m.equations) - len(m.Unknowns)
	if missing == 0 {
		return nil
	}
	if err := m.checkLinear(m.isFunction); err != nil {
		return err
	}
	candidates := slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		return m.isFunction(name) || m.hasValue(name) || m.checkLinear(func(other string) bool { return other == name || m.isFunction(other) }) != nil
	})
	scores := map[string]int{}
	for _, name := range candidates {
		scores[name] = m.likelihood(name)
	}
	slices.SortStableFunc(candidates, func(a, b string) int { return cmp.Compare(scores[b], scores[a]) })
	switch {
	case len(candidates) < missing:
		found := slices.Concat(m.Unknowns, candidates)
		return fmt.Errorf("%s for %s (%s): a system needs as many of each, and an unknown is a function of t such as y or y'",
			count(len(m.equations), "equation"), count(len(found), "unknown"), listOr(found, "none"))
	case len(candidates) > missing && scores[candidates[missing]] == scores[candidates[missing-1]]:
		return fmt.Errorf("it is not clear which of %s are unknowns: write those as functions, such as %s(t), or name them with -o",
			strings.Join(candidates, ", "), candidates[0])
	}
	m.Unknowns = append(m.Unknowns, candidates[:missing]...)
	return nil
}

// likelihood ranks a name as an unknown: one in an output, then one that an equation defines, then one
// that links equations.
func (m *model) likelihood(name string) int {
	isName := func(_ *statement, n *expr.Node) bool { return n.Name == name }
	uses, defined := 0, 0
	for _, s := range m.equations {
		uses += len(namesWhere([]*statement{s}, isName))
		if s.left.Op == expr.Name && s.left.Name == name {
			defined = 1
		}
	}
	return 4*len(namesWhere(m.outputs, isName)) + 2*defined + min(uses-1, 1)
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func listOr(names []string, none string) string { return cmp.Or(strings.Join(names, ", "), none) }
