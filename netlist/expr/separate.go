package expr

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode"
)

// Separate reads as products the names in which a textbook runs a coefficient and a variable together:
// at, RCs, sT, ky, j2. The text is what n was parsed from. Names for which keep is true stay whole, and
// each name that is split gets a note.
func Separate(n *Node, text string, variables []string, keep func(name string) bool) (result *Node, notes []string) {
	s := separator{text: text, variables: variables, keep: keep}
	return s.rewrite(n, IsCoefficient), s.notes
}

type separator struct {
	text             string
	variables, notes []string
	keep             func(name string) bool
}

func (s *separator) rewrite(n *Node, isCoefficient func(string) bool) *Node {
	if left, right := s.split(n, isCoefficient); left != nil {
		return binary(Mul, left, right)
	}
	if n.Op == Pow && touchesExponent(n.Args[0], s.text) { // at^2 is a·t^2, unlike (at)^2
		if left, right := s.split(n.Args[0], isCoefficient); left != nil {
			return binary(Mul, left, binary(Pow, right, s.rewrite(n.Args[1], isCoefficient)))
		}
	}
	rebuilt := *n
	rebuilt.Args = make([]*Node, len(n.Args))
	for i, arg := range n.Args {
		rebuilt.Args[i] = s.rewrite(arg, isCoefficient)
	}
	// In sin(wnt), which would otherwise be a constant, any letters make a coefficient.
	isVariable := func(name string) bool { return slices.Contains(s.variables, name) }
	if n.Op == Call && takesBareArgument(n.Name) && n.Name != "sqrt" && !slices.ContainsFunc(rebuilt.Names(), isVariable) {
		rebuilt.Args[0] = s.rewrite(n.Args[0], func(name string) bool { return name != "" && !strings.HasSuffix(name, "_") })
	}
	return &rebuilt
}

// split returns the two factors of a Name, or nil.
func (s *separator) split(n *Node, isCoefficient func(string) bool) (left, right *Node) {
	if n.Op != Name || s.keep(n.Name) || slices.Contains(s.variables, n.Name) {
		return nil, nil
	}
	first, second := s.factorsOf(n.Name, isCoefficient)
	if first == "" {
		return nil, nil
	}
	note := fmt.Sprintf("%s is read as %s·%s (for one name, write %[2]s_%[3]s)", n.Name, first, second)
	if !slices.Contains(s.notes, note) {
		s.notes = append(s.notes, note)
	}
	right = &Node{Op: Name, Name: second, Primes: n.Primes, Offset: n.Offset + len(first)}
	if value, ok := new(big.Rat).SetString(second); ok {
		right = &Node{Op: Number, Value: value, Offset: right.Offset}
	}
	return &Node{Op: Name, Name: first, Offset: n.Offset}, s.rewrite(right, IsCoefficient)
}

// factorsOf splits a name in two, or returns empty strings.
func (s *separator) factorsOf(name string, isCoefficient func(string) bool) (first, second string) {
	if slices.Contains([]string{"Vs", "Is", "vs", "dt", "pi"}, name) || isGreekName(name) {
		return "", ""
	}
	if rest, ok := strings.CutPrefix(name, "j"); ok && rest != "" && (digitRun(rest) == len(rest) || IsCoefficient(strings.TrimSuffix(rest, "t"))) {
		return "j", rest
	}
	for _, variable := range s.variables {
		if coefficient, ok := strings.CutSuffix(name, variable); ok && isCoefficient(coefficient) {
			return coefficient, variable
		}
		if coefficient, ok := strings.CutPrefix(name, "s"); ok && variable == "s" && IsCoefficient(coefficient) {
			return variable, coefficient
		}
	}
	return "", ""
}

// touchesExponent reports whether n is a Name that an exponent follows with no bracket between.
func touchesExponent(n *Node, text string) bool {
	if n.Op != Name || n.Offset >= len(text) {
		return false
	}
	l := lexer{text: text, at: n.Offset, syntax: Textbook}
	_, _ = l.next() // the text has been parsed, so it has no faults
	after, _ := l.next()
	return after.is("^") || after.kind == superscriptToken
}

// IsCoefficient reports whether a name is one that books write with no space after it: k, w0, RC, omega.
func IsCoefficient(name string) bool {
	letters := []rune(strings.TrimRight(name, "_0123456789"))
	if strings.HasSuffix(name, "_") || len(letters) == 0 || !unicode.IsLetter(letters[0]) || name == "e" {
		return false
	}
	return len(letters) == 1 || isGreekName(string(letters)) || !strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsUpper(r) && !unicode.IsDigit(r) })
}

func isGreekName(name string) bool {
	return slices.Contains([]string{"alpha", "beta", "gamma", "zeta", "theta", "lambda", "mu", "nu", "xi", "pi", "rho", "sigma", "tau", "phi", "psi", "omega"}, name)
}

// WrittenAsFunction reports whether a Name is followed by a variable in brackets, as in f(t), in the text
// that it was parsed from.
func (n *Node) WrittenAsFunction(text, variable string) bool {
	if n.Op != Name || n.Offset >= len(text) {
		return false
	}
	l := lexer{text: text, at: n.Offset, syntax: Textbook}
	if t, err := l.next(); err != nil || t.text != n.Name || n.Name == variable || n.Name == "pi" || !l.accept("(") {
		return false
	}
	l.skipSpace()
	found := l.accept(variable)
	l.skipSpace()
	return found && l.accept(")")
}

// Walk visits n and all that is under it, in the order of the text.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for _, arg := range n.Args {
		arg.Walk(visit)
	}
}
