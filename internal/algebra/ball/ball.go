// Package ball is rigorous midpoint-radius arithmetic on complex discs.
//
// The result of an operation holds its value at every choice of points from
// the operands. A precision is the number of bits kept of the result's
// midpoint; an operation whose result fits in them adds nothing to the radius.
package ball

import (
	"fmt"
	"math"
	"math/big"
)

// A Ball is the disc of radius rad about (re + i·im)·2^exp. It is immutable,
// so it may be copied and shared. The zero value is exactly 0.
//
// A real ball is one whose midpoint is real. A result that cannot be bounded
// is the unbounded ball, and so is everything computed from it.
type Ball struct {
	re, im big.Int
	exp    int
	rad    magnitude
}

// Unbounded returns the ball that holds every number.
func Unbounded() Ball { return Ball{rad: infinite()} }

// FromInt64 returns n exactly.
func FromInt64(n int64) Ball { return Ball{re: *big.NewInt(n)} }

// FromInt returns n to prec bits.
func FromInt(n *big.Int, prec uint) Ball {
	return rounded(n, new(big.Int), 0, magnitude{}, prec)
}

// FromRat returns r to prec bits.
func FromRat(r *big.Rat, prec uint) Ball {
	if r.IsInt() {
		return FromInt(r.Num(), prec)
	}
	return Ball{re: *r.Num()}.Quo(Ball{re: *r.Denom()}, prec)
}

// FromFloat64 returns x exactly, or the unbounded ball if x is not finite.
func FromFloat64(x float64) Ball {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return Unbounded()
	}
	frac, exp := math.Frexp(x)
	return FromInt64(int64(frac * (1 << 53))).Scale2(exp - 53)
}

// FromComplex128 returns z exactly, or the unbounded ball if z is not finite.
func FromComplex128(z complex128) Ball {
	return Complex(FromFloat64(real(z)), FromFloat64(imag(z)))
}

// FromFixed returns (re + i·im)·2^exp exactly.
func FromFixed(re, im *big.Int, exp int) Ball {
	return rounded(re, im, exp, magnitude{}, maxExponent)
}

// Complex returns re + i·im. It rounds only if one part is smaller than the
// other by thousands of decades.
func Complex(re, im Ball) Ball {
	const widestGap = 1 << 14
	return re.Add(im.timesI(), uint(re.bitLen()+im.bitLen()+widestGap))
}

// Widen adds 2^log2Radius to the radius.
func (b Ball) Widen(log2Radius float64) Ball { return b.widen(exp2(log2Radius)) }

func (b Ball) widen(by magnitude) Ball {
	b.rad = b.rad.add(by)
	return b.clamped()
}

// Center returns the midpoint as an exact ball.
func (b Ball) Center() Ball {
	b.rad = magnitude{}
	return b
}

// Re returns a real ball that holds the real part.
func (b Ball) Re() Ball { return Ball{re: b.re, exp: b.exp, rad: b.rad} }

// Im returns a real ball that holds the imaginary part. It has b's radius
// even if b is real.
func (b Ball) Im() Ball { return Ball{re: b.im, exp: b.exp, rad: b.rad} }

// IsZero reports whether b is exactly 0.
func (b Ball) IsZero() bool { return b.rad.isZero() && b.centeredOnZero() }

// HasZero reports whether 0 may lie in b.
func (b Ball) HasZero() bool { return b.lower().isZero() }

// Bounded reports whether the radius is finite.
func (b Ball) Bounded() bool { return !b.rad.isInfinite() }

// Sign returns the sign of the real part, if it is the same all over b.
func (b Ball) Sign() (sign int, known bool) {
	if b.rad.isZero() || !b.Re().HasZero() {
		return b.re.Sign(), true
	}
	return 0, false
}

// Accuracy returns the relative accuracy in bits, ⌊log₂(|midpoint|/radius)⌋.
// It is very large for an exact ball, and at most 0 for any other that holds 0.
func (b Ball) Accuracy() int {
	switch {
	case b.rad.isZero():
		return 2 * maxExponent
	case b.centeredOnZero():
		return -2 * maxExponent
	}
	return b.midUpper().quo(b.rad).exp - 1
}

// Log2Abs returns an upper bound on log₂|z| over b.
func (b Ball) Log2Abs() float64 { return b.upper().log2() }

// Log2AbsLower returns a lower bound on log₂|z| over b.
func (b Ball) Log2AbsLower() float64 {
	x := b.lower().log2()
	return x - (math.Abs(x)+1)*0x1p-48
}

// Log2Radius returns an upper bound on log₂ of the radius.
func (b Ball) Log2Radius() float64 { return b.rad.log2() }

// Mid returns the midpoint exactly.
func (b Ball) Mid() (re, im *big.Float) {
	re, im = new(big.Float).SetInt(&b.re), new(big.Float).SetInt(&b.im)
	return re.SetMantExp(re, b.exp), im.SetMantExp(im, b.exp)
}

// Fixed sets re + i·im to the midpoint over 2^exp, each part rounded down.
func (b Ball) Fixed(re, im *big.Int, exp int) {
	shift(re, &b.re, b.exp-exp)
	shift(im, &b.im, b.exp-exp)
}

// Float64 returns the real part of the midpoint, rounded to nearest.
func (b Ball) Float64() float64 {
	hi, _ := doubleDouble(&b.re, b.exp)
	return hi
}

// Complex128 returns the midpoint, each part rounded to nearest.
func (b Ball) Complex128() complex128 {
	re, _, im, _ := b.DoubleDouble()
	return complex(re, im)
}

// DoubleDouble returns each part of the midpoint as a sum hi + lo, good to
// 106 bits where float64 has the range.
func (b Ball) DoubleDouble() (reHi, reLo, imHi, imLo float64) {
	reHi, reLo = doubleDouble(&b.re, b.exp)
	imHi, imLo = doubleDouble(&b.im, b.exp)
	return reHi, reLo, imHi, imLo
}

// String shows the ball roughly, for diagnostics.
func (b Ball) String() string {
	return fmt.Sprintf("%v ± 2^%.1f", b.Complex128(), b.Log2Radius())
}

func (b *Ball) isReal() bool { return b.im.Sign() == 0 }

func (b *Ball) centeredOnZero() bool { return b.re.Sign() == 0 && b.isReal() }

func (b *Ball) bitLen() int { return max(b.re.BitLen(), b.im.BitLen()) }

// top returns the least n for which both parts of the midpoint are below 2ⁿ.
func (b *Ball) top() int { return b.exp + b.bitLen() }

// midAbs returns |midpoint|·bias, to within a few roundings.
func (b *Ball) midAbs(bias float64) magnitude {
	low := b.bitLen() - 63
	x := float64(int64(bitsFrom(&b.re, low)))
	if !b.isReal() {
		y := float64(int64(bitsFrom(&b.im, low)))
		x = math.Sqrt(x*x + y*y)
	}
	return newMagnitude(x*bias, b.exp+low)
}

func (b *Ball) midUpper() magnitude { return b.midAbs(roundUp) }

func (b *Ball) upper() magnitude { return b.midUpper().add(b.rad) }

func (b *Ball) lower() magnitude { return b.midAbs(roundDown).subDown(b.rad) }

// clamped brings the exponents of b within maxExponent.
func (b Ball) clamped() Ball {
	switch top := b.top(); {
	case b.centeredOnZero():
		b.exp = 0
	case top > maxExponent:
		return Unbounded()
	case top < -maxExponent:
		b = Ball{rad: b.upper()}
	}
	switch {
	case b.rad.isInfinite() || b.rad.exp > maxExponent:
		return Unbounded()
	case b.rad.exp < -maxExponent:
		b.rad = powerOfTwo(-maxExponent)
	}
	return b
}
