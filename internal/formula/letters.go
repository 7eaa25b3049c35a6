package formula

import "strings"

// greekLetters pairs each letter with its name, which is also its LaTeX command.
const greekLetters = "α alpha β beta γ gamma δ delta ε epsilon ζ zeta η eta θ theta ι iota κ kappa " +
	"λ lambda μ mu ν nu ξ xi π pi ρ rho σ sigma τ tau υ upsilon φ phi χ chi ψ psi ω omega " +
	"Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega µ mu ∞ infinity "

// greekLetter is the letter with this name, or the name if there is none.
func greekLetter(name string) string {
	before, _, found := strings.Cut(greekLetters, " "+name+" ")
	if !found {
		return name
	}
	return before[strings.LastIndexByte(before, ' ')+1:]
}

// greekName is the name of a letter beyond ASCII, or "".
func greekName(letter rune) string {
	_, after, _ := strings.Cut(greekLetters, string(letter)+" ")
	name, _, _ := strings.Cut(after, " ")
	return name
}

func relationSign(op string) string {
	switch op {
	case "==":
		return "="
	case "!=":
		return "≠"
	case "<=":
		return "≤"
	case ">=":
		return "≥"
	}
	return op
}

func primeMarks(count int) string {
	switch count {
	case 2:
		return "″"
	case 3:
		return "‴"
	}
	return strings.Repeat("′", count)
}

// name is a symbol taken apart for typesetting: R1 is R with the subscript 1.
type name struct {
	stem, subscript string
	primes          int
}

func splitName(n *Node) name {
	stem := strings.TrimRight(n.Token, "'")
	parts := name{stem: stem, primes: len(n.Token) - len(stem)}
	head, tail, _ := strings.Cut(stem, "_")
	letters := strings.TrimRight(stem, "0123456789")
	switch {
	case n.Op == OpGreek:
		parts.stem, parts.subscript = greekLetter(head), tail
	case isOneCharacter(head) && tail != "":
		parts.stem, parts.subscript = head, tail
	case letters != "" && !strings.ContainsAny(letters, "0123456789_.-"):
		parts.stem, parts.subscript = letters, stem[len(letters):]
	}
	return parts
}

func isOneCharacter(s string) bool { return len([]rune(s)) == 1 }

func isDigits(s string) bool { return strings.Trim(s, "0123456789") == "" }

// elementary is the printed name of a function that books set upright.
func elementary(function string) (string, bool) {
	switch function {
	case "sin", "cos", "tan", "sinh", "cosh", "ln":
		return function, true
	case "atan":
		return "arctan", true
	}
	return "", false
}
