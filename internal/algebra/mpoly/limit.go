package mpoly

import (
	"fmt"
	"math"
)

// MaxTerms is the most terms that a polynomial may have.
const MaxTerms = 500_000

const (
	maxBytes = 192 << 20 // of one polynomial
	maxWords = 1 << 17   // of one coefficient of a product: about 2.5 million digits
	maxWork  = 3e9       // of one operation, in steps of about a nanosecond
)

// LimitError is the value with which an operation panics rather than exhaust time or memory.
type LimitError struct {
	// Reason says what was too large, as in "more than 500000 terms".
	Reason string
}

func (e LimitError) Error() string { return "the formula is too large: " + e.Reason }

// exponent narrows e to the type of an exponent.
func exponent(e int) uint16 {
	if e > math.MaxUint16 {
		panic(LimitError{fmt.Sprintf("a power above %d", math.MaxUint16)})
	}
	return uint16(e)
}

// checkSize refuses a polynomial with so many terms, variables and words to a coefficient.
func checkSize(terms, vars, words int) {
	switch {
	case terms > MaxTerms:
		panic(LimitError{fmt.Sprintf("more than %d terms", MaxTerms)})
	case words > maxWords:
		panic(LimitError{"a number with millions of digits"})
	case int64(terms)*int64(2*vars+8*words) > maxBytes:
		panic(LimitError{fmt.Sprintf("more than %d MB in one polynomial", maxBytes>>20)})
	}
}

// A meter adds up the work of one operation.
type meter struct{ spent float64 }

// spend accounts for work that is about to be done.
func (m *meter) spend(work float64) {
	if m.spent += work; m.spent > maxWork {
		panic(LimitError{"too many steps in one operation"})
	}
}

// words returns the mean length of the coefficients of p, which is not zero, rounded up.
func (p Poly) words() int {
	total := 0
	for _, c := range p.coefs {
		total += len(c.Bits())
	}
	return (total + p.Len() - 1) / p.Len()
}

// productWork estimates the work of multiplying integers of a and b words. Past a threshold, math/big
// uses Karatsuba's method.
func productWork(a, b int) float64 {
	const threshold = 40
	short, long := float64(min(a, b)), float64(max(a, b))
	if short > threshold {
		short = threshold * math.Pow(short/threshold, math.Log2(3)-1)
	}
	return 30 + short*long
}
