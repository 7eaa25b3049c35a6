// Package pfe expands rational functions of s in partial fractions, and so inverts them.
//
// Poles of linear and quadratic factors, and their coefficients, are exact. Other poles are
// isolated with a proof and refined on demand. Multiplicities come from exact algebra.
package pfe

import (
	"context"
	"fmt"
	"sync"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
)

// Side says where a pole lies, and so whether its terms die out.
type Side int

// The sides of the imaginary axis.
const (
	Unknown Side = iota // it depends on symbols
	Left
	Axis
	Right
)

// Pole is a real pole, or one of a conjugate pair.
type Pole struct {
	At   exact.Complex
	Pair bool
	Side Side
	// Spread is β or -β for the two poles -α ± β of an overdamped Quadratic, and otherwise 0.
	Spread exact.Value
	key    string
}

// NewPole returns the pole at a point, which stands for its conjugate too unless it is real.
func NewPole(at exact.Complex) *Pole {
	pole := &Pole{At: at, Pair: !at.Im.IsZero(), Side: sideOf(at.Re.Signs()), key: at.Key()}
	if !pole.Pair {
		pole.At.Im = exact.Value{}
	}
	return pole
}

func sideOf(signs exact.Signs) Side {
	switch signs {
	case exact.Negative:
		return Left
	case exact.Zero:
		return Axis
	case exact.Positive:
		return Right
	}
	return Unknown
}

// Key identifies the pole among those that one Expander finds.
func (p *Pole) Key() string { return p.key }

// AtOrigin reports whether the pole is 0.
func (p *Pole) AtOrigin() bool { return p.Side == Axis && !p.Pair }

// Mode is Σ Coefficients[k]·tᵏ·e^(pt), plus its conjugate where the pole is one of a pair. Its
// transform is Σ k!·Coefficients[k]/(s - p)^(k+1). The last coefficient is not zero.
type Mode struct {
	Pole         *Pole
	Coefficients []exact.Complex
}

// Expansion is Σ Impulses[k]·δ⁽ᵏ⁾(t) + Σ Modes, whose transform is Σ Impulses[k]·sᵏ plus the modes'.
type Expansion struct {
	Impulses exact.Polynomial
	Modes    []Mode
}

// NoClosedFormError reports a denominator with symbols that does not split into factors of first and
// second order.
type NoClosedFormError struct {
	Degree  int
	Symbols []string // those in the factor
}

func (e *NoClosedFormError) Error() string {
	return fmt.Sprintf("a factor of degree %d with symbols in it has no closed-form roots", e.Degree)
}

// Expander expands related functions, finding the roots of each denominator once. Its zero value is
// ready to use, and it is safe for concurrent use.
type Expander struct {
	// Hints, if set, estimates the poles of the system at hand. It is called only at high order.
	Hints func() []complex128
	// RealPoles, if set, reports whether a factor with symbols is known to have real roots, as those
	// of a passive RC circuit have.
	RealPoles func(factor exact.Value) bool

	mu         sync.Mutex
	splits     map[string]splitting
	factors    map[string]*factor
	quadratics int
}

// Expand returns the partial fractions of f. The choice gives the damping of each of f's
// Quadratics that has more than one.
func (e *Expander) Expand(ctx context.Context, f exact.Value, choice Choice) (result Expansion, err error) {
	defer exact.Recover(&err)
	if f.IsZero() {
		return Expansion{}, nil
	}
	num, den, err := e.factored(ctx, f)
	if err != nil {
		return Expansion{}, err
	}
	numerator := newExpandable(num)
	for i := range den {
		modes, err := modesOf(ctx, numerator, den, i, choice)
		if err != nil {
			return Expansion{}, err
		}
		result.Modes = append(result.Modes, modes...)
	}
	result.Impulses, _ = AtInfinity(f)
	return result, nil
}

// AtInfinity returns the polynomial part of f, and its inverse transform's value at 0⁺: the
// coefficient of 1/s in the rest. It needs no poles.
func AtInfinity(f exact.Value) (impulses exact.Polynomial, initial exact.Value) {
	num, den := f.Fraction()
	excess := num.Degree()
	for _, factor := range den {
		excess -= factor.Base.Degree() * factor.Exponent
	}
	if excess < -1 || f.IsZero() {
		return nil, exact.Value{}
	}
	// With x = 1/s, f = s^excess·N(x)/D(x), where N and D have the coefficients reversed.
	var field extension
	reversed := func(p exact.Value) series {
		coefficients, head := p.Coefficients(), make(series, excess+2)
		for k := range min(len(head), len(coefficients)) {
			head[k].a = coefficients[len(coefficients)-1-k]
		}
		return head
	}
	quotient := reversed(num)
	for _, factor := range den {
		quotient = field.divideByPower(quotient, reversed(factor.Base), factor.Exponent)
	}
	for k := excess; k >= 0; k-- {
		impulses = append(impulses, quotient[k].a)
	}
	return impulses, quotient[excess+1].a
}

// Transform returns the rational function whose expansion x is.
func (x Expansion) Transform() exact.Value {
	terms := []exact.Value{x.Impulses.Value()}
	for _, mode := range x.Modes {
		for k := range mode.Coefficients {
			terms = append(terms, mode.Fraction(k))
		}
	}
	return exact.Sum(terms...)
}

// Fraction returns the transform of the mode's term in tᵏ, in real form.
func (m Mode) Fraction(k int) exact.Value {
	weight := m.Coefficients[k].Scale(factorial(k))
	shifted := exact.Complex{Re: exact.S()}.Sub(m.Pole.At)
	if !m.Pole.Pair {
		return weight.Re.Mul(shifted.Re.Pow(-k - 1))
	}
	// c/(s - p)ⁿ + conjugate = 2·Re[c·(s - p̄)ⁿ]/|s - p|²ⁿ
	return weight.Mul(shifted.Conj().Pow(k + 1)).Re.Mul(exact.Int(2)).Mul(shifted.Norm().Pow(-k - 1))
}

func factorial(n int) exact.Value {
	product := exact.Int(1)
	for k := 2; k <= n; k++ {
		product = product.Mul(exact.Int(int64(k)))
	}
	return product
}
