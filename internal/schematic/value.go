package schematic

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/ringdown-go/ringdown/internal/units"
	"github.com/ringdown-go/ringdown/netlist/expr"
)

const (
	digits       = 6
	maxLineRunes = 28 // a longer caption is broken
	maxLines     = 4  // and one that needs more lines is cut short
)

func typeset(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "*", "·"), "-", "−")
}

// isShort reports whether n significant digits give x but for the rounding of a float.
func isShort(x float64, n int) bool {
	rounded, err := strconv.ParseFloat(strconv.FormatFloat(x, 'e', n-1, 64), 64)
	return err == nil && math.Abs(rounded-x) <= 1e-15*math.Abs(x)
}

// number writes a quantity with its unit, marked with ≈ if it is rounded.
func number(x float64, unit string) string {
	text := typeset(units.Format(x, unit, digits))
	if !isShort(x, digits) {
		return "≈" + text
	}
	return text
}

// quantity writes a constant with its unit, and anything else as the formula that it is.
func quantity(value *expr.Node, unit string) string {
	if x, ok := value.Float(); ok {
		return number(x, unit)
	}
	return typeset(value.String())
}

// factor encloses a sum or a quotient, so that it can be multiplied.
func factor(text string) string {
	depth := 0
	for i, r := range text {
		switch {
		case r == '(':
			depth++
		case r == ')':
			depth--
		case depth == 0 && i > 0 && strings.ContainsRune("+−/", r):
			return "(" + text + ")"
		}
	}
	return text
}

// sum adds terms, of which any may start with a minus sign.
func sum(terms []string) string {
	var b strings.Builder
	for i, term := range terms {
		rest, negative := strings.CutPrefix(term, "−")
		switch {
		case i == 0:
			b.WriteString(term)
		case negative:
			b.WriteString(" − " + rest)
		default:
			b.WriteString(" + " + term)
		}
	}
	return b.String()
}

func isZero(value *expr.Node) bool {
	if value == nil {
		return true
	}
	x, ok := value.Rational()
	return ok && x.Sign() == 0
}

func isOne(value *expr.Node) bool {
	x, ok := value.Rational()
	return ok && x.Cmp(big.NewRat(1, 1)) == 0
}

// captions turns texts into lines, breaking the long ones.
func captions(texts ...string) []line {
	var lines []line
	for _, text := range texts {
		rest := []rune(strings.ReplaceAll(text, "= ≈", "≈ "))
		for n := 1; len(rest) > maxLineRunes; n++ {
			cut := breakPoint(rest)
			if n == maxLines {
				rest = append(rest[:cut-1], '…')
				break
			}
			lines = append(lines, line{strings.TrimSpace(string(rest[:cut])), Caption})
			rest = rest[cut:]
		}
		lines = append(lines, line{string(rest), Caption})
	}
	return lines
}

// breakPoint returns where a long text is best broken: before a term, or else after a space or a dot.
func breakPoint(text []rune) int {
	for i := maxLineRunes; i > maxLineRunes/3; i-- {
		if text[i-1] == ' ' && (text[i] == '+' || text[i] == '−') {
			return i
		}
	}
	for i := maxLineRunes; i > maxLineRunes/3; i-- {
		if strings.ContainsRune(" ·/", text[i-1]) {
			return i
		}
	}
	return maxLineRunes
}
