package exact

import (
	"fmt"
	"math"
	"math/big"
	"sync"
	"sync/atomic"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
)

// Working precisions, in bits. Callers start at BasePrecision and double it, so that they all
// find one another's cached results.
const (
	BasePrecision = 128
	MaxPrecision  = 1 << 16
)

// cell is a number computed on demand, with its most precise result so far.
type cell struct {
	compute func(prec uint) ball.Ball
	nonzero bool // proven by other means

	whole     *cell // set, in place of compute, for a part of a complex number
	imaginary bool

	mu     sync.Mutex
	prec   uint
	cached ball.Ball
	atom   atomic.Pointer[mpoly.Var]
}

func (c *cell) ball(prec uint) ball.Ball {
	if c.whole != nil && c.imaginary {
		return c.whole.ball(prec).Im()
	} else if c.whole != nil {
		return c.whole.ball(prec).Re()
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.prec < prec {
		c.cached, c.prec = c.compute(prec), prec
	}
	return c.cached
}

var cellCount atomic.Uint64

// variable returns the atom that stands for the cell in a polynomial.
func (c *cell) variable() *mpoly.Var {
	if c.atom.Load() == nil {
		c.atom.CompareAndSwap(nil, &mpoly.Var{
			Name:    fmt.Sprintf("~#%016x", cellCount.Add(1)),
			Meaning: &atom{kind: approximation, approximate: true, doubtful: true, value: c},
		})
	}
	return c.atom.Load()
}

// Approximate returns the real number that compute encloses ever more tightly as prec grows.
func Approximate(compute func(prec uint) ball.Ball) Value {
	return Value{scale: one, approx: &cell{compute: compute}}
}

// Nonzero returns v with the promise that it is not 0, however small it may be.
func (v Value) Nonzero() Value {
	if v.approx == nil || v.approx.nonzero {
		return v
	}
	c := v.approx
	return Value{scale: v.scale, approx: &cell{compute: c.ball, nonzero: true, whole: c.whole, imaginary: c.imaginary}}
}

// Inexact drops the exact form of an irrational number, so that arithmetic on it stays cheap.
// Fractions and values with symbols are returned as they are.
func (v Value) Inexact() Value {
	if v.approx != nil || v.isRational() || !v.IsNumber() {
		return v
	}
	return Approximate(v.Ball)
}

func (v Value) knownNonzero() bool {
	if v.approx != nil {
		return v.approx.nonzero
	}
	return v.scale != nil && !holds(v.num, isDoubtful)
}

// staysApproximate reports whether an operation on v and w gives an approximate number.
func staysApproximate(v, w Value) bool {
	return v.approx != nil && w.IsNumber() || w.approx != nil && v.IsNumber()
}

// asAtom writes an approximate number as a polynomial, to combine it with symbols.
func (v Value) asAtom() Value {
	if v.approx == nil {
		return v
	}
	return Value{scale: v.scale, num: mpoly.FromVar(v.approx.variable())}
}

// Ball encloses v, working with prec bits. Each symbol, and s, takes a fixed arbitrary positive
// value, which serves to test identities.
func (v Value) Ball(prec uint) ball.Ball {
	switch {
	case v.isNil():
		return ball.Ball{}
	case v.approx != nil && v.scale == one:
		return v.approx.ball(prec)
	case v.approx != nil:
		return v.approx.ball(prec).Mul(ball.FromRat(v.scale, prec), prec)
	}
	result := ball.FromRat(v.scale, prec)
	if !v.num.IsZero() {
		result = result.Mul(polyBall(v.num, prec), prec)
	}
	for _, f := range v.den {
		result = result.Quo(polyBall(f.Base, prec).Pow(uint64(f.Exponent), prec), prec)
	}
	return result
}

func polyBall(p mpoly.Poly, prec uint) ball.Ball {
	var sum ball.Ball
	for i := range p.Len() {
		coefficient, exponents := p.Term(i)
		term := ball.FromInt(coefficient, prec)
		for j, x := range p.Vars() {
			if exponents[j] > 0 {
				term = term.Mul(atomOf(x).value.ball(prec).Pow(uint64(exponents[j]), prec), prec)
			}
		}
		sum = sum.Add(term, prec)
	}
	return sum
}

// Accurate encloses v to the given number of relative bits. A value that IsZero gives exactly 0.
func (v Value) Accurate(bits int) ball.Ball {
	prec := uint(BasePrecision)
	for int(prec) < bits {
		prec *= 2
	}
	for ; ; prec *= 2 {
		b := v.Ball(prec)
		switch {
		case b.Accuracy() >= bits || prec >= MaxPrecision:
			return b
		case b.IsZero() || !v.knownNonzero() && vanishes(b, prec):
			return ball.Ball{}
		}
	}
}

// vanishes reports whether a ball still holds 0 after cancelling to 150 digits. Identities among
// transcendental or approximate numbers cannot be decided in general, so this stands for them.
func vanishes(b ball.Ball, prec uint) bool {
	const bits = 500
	return prec > bits && b.Bounded() && b.HasZero() && b.Log2Radius() < -bits
}

// Float64 returns the number v, rounded.
func (v Value) Float64() float64 {
	if r, ok := v.Rat(); ok {
		x, _ := r.Float64()
		return x
	}
	if b := v.Accurate(60); b.Bounded() {
		return b.Float64()
	}
	return math.NaN()
}

// Floor returns the largest integer that is not above the number v.
func (v Value) Floor() *big.Int {
	if r, ok := v.Rat(); ok {
		return new(big.Int).Div(r.Num(), r.Denom())
	}
	mid, _ := v.Accurate(64 + int(max(0, min(v.Ball(BasePrecision).Log2Abs(), MaxPrecision)))).Mid()
	near, _ := mid.Int(nil)
	near.Add(near, big.NewInt(1))
	for v.Cmp(BigInt(near)) < 0 {
		near.Sub(near, big.NewInt(1))
	}
	return near
}

// Rounded returns a fraction that agrees with the number v to the given relative bits.
func (v Value) Rounded(bits int) Value {
	if v.isRational() {
		return v
	}
	mid, _ := v.Accurate(bits).Mid()
	r, _ := new(big.Float).SetPrec(uint(bits)).Set(mid).Rat(nil)
	return Rat(r)
}
