package expr

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// Separate reads as products the names in which a textbook runs a coefficient and a variable together:
// at, RCs, sT, ky. The text is what n was parsed from. Names for which keep is true stay whole, and
// each name that is split gets a note.
func Separate(n *Node, text string, variables []string, keep func(name string) bool) (result *Node, notes []string) {
	var walk func(n *Node) *Node
	split := func(n *Node) (left, right *Node) {
		if n.Op != Name || keep(n.Name) || slices.Contains(variables, n.Name) {
			return nil, nil
		}
		first, second := factorsOf(n.Name, variables)
		if first == "" {
			return nil, nil
		}
		note := fmt.Sprintf("%s is read as %s·%s (for one name, write %[2]s_%[3]s)", n.Name, first, second)
		if !slices.Contains(notes, note) {
			notes = append(notes, note)
		}
		return &Node{Op: Name, Name: first, Offset: n.Offset}, &Node{Op: Name, Name: second, Primes: n.Primes, Offset: n.Offset + len(first)}
	}
	walk = func(n *Node) *Node {
		if left, right := split(n); left != nil {
			return binary(Mul, left, right)
		}
		if n.Op == Pow && touchesExponent(n.Args[0], text) { // at^2 is a·t^2, unlike (at)^2
			if left, right := split(n.Args[0]); left != nil {
				return binary(Mul, left, binary(Pow, right, walk(n.Args[1])))
			}
		}
		rebuilt := *n
		rebuilt.Args = make([]*Node, len(n.Args))
		for i, arg := range n.Args {
			rebuilt.Args[i] = walk(arg)
		}
		return &rebuilt
	}
	return walk(n), notes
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

// factorsOf splits a name into a coefficient and one of the variables, or returns empty strings.
func factorsOf(name string, variables []string) (first, second string) {
	if slices.Contains([]string{"Vs", "Is", "vs", "dt", "pi"}, name) || isGreekName(name) {
		return "", ""
	}
	for _, variable := range variables {
		if coefficient, ok := strings.CutSuffix(name, variable); ok && IsCoefficient(coefficient) {
			return coefficient, variable
		}
		if coefficient, ok := strings.CutPrefix(name, "s"); ok && variable == "s" && IsCoefficient(coefficient) {
			return variable, coefficient
		}
	}
	return "", ""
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

// WrittenAsFunction reports whether a Name is followed by "(t)" in the text that it was parsed from.
func (n *Node) WrittenAsFunction(text string) bool {
	if n.Op != Name || n.Offset >= len(text) {
		return false
	}
	l := lexer{text: text, at: n.Offset, syntax: Textbook}
	if t, err := l.next(); err != nil || t.text != n.Name || n.Name == "t" || n.Name == "pi" || !l.accept("(") {
		return false
	}
	l.skipSpace()
	isTime := l.accept("t")
	l.skipSpace()
	return isTime && l.accept(")")
}

// Walk visits n and all that is under it, in the order of the text.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for _, arg := range n.Args {
		arg.Walk(visit)
	}
}
