package ball

import (
	"math"
	"math/big"
	"math/bits"
)

// widestAngle is the binary exponent past which an angle is not reduced, and
// its direction counts as unknown.
const widestAngle = 1 << 20

// Exp returns e^b.
func (b Ball) Exp(prec uint) Ball {
	re, im := b.Re().Center(), b.Im().Center()
	if !b.rad.less(powerOfTwo(0)) || math.Abs(re.Float64()) > maxExponent || im.top() > widestAngle {
		return b.expAroundZero()
	}
	work := prec + 8
	value := expReal(re, work)
	if !b.isReal() {
		value = value.Mul(expImaginary(im, work), work)
	}
	// |e^(m+δ) − e^m| ≤ |e^m|·(r + r²) for |δ| ≤ r ≤ 1
	return value.Round(prec).widen(value.upper().mul(b.rad.add(b.rad.mul(b.rad))))
}

// expAroundZero bounds e^b by its modulus alone.
func (b Ball) expAroundZero() Ball {
	if !b.Bounded() {
		return b
	}
	rightmost := b.Re().Center().Add(FromFloat64(b.rad.frac).Scale2(b.rad.exp), 64)
	x := max(rightmost.Float64(), -maxExponent)
	return Ball{}.Widen((x + (math.Abs(x)+1)*0x1p-48) * math.Log2E)
}

// CosSin returns the cosine and sine of a real ball.
func (b Ball) CosSin(prec uint) (cos, sin Ball) {
	size := b.upper()
	switch {
	case !b.isReal() || !b.Bounded():
		return Unbounded(), Unbounded()
	case size.less(powerOfTwo(-int(prec))):
		square := size.mul(size)
		return FromInt64(1).widen(square), b.Round(prec).widen(square.mul(size))
	case !b.rad.less(powerOfTwo(0)) || b.top() > widestAngle:
		anywhere := Ball{rad: powerOfTwo(0)}
		return anywhere, anywhere
	}
	// The extra bits keep the sine of a small angle accurate relative to itself.
	turn := expImaginary(b.Center(), prec+8+uint(max(-size.exp, 0))).widen(b.rad)
	return turn.Re().Round(prec), turn.Im().Round(prec)
}

// A taylor evaluates e^x or e^(ix) for |x| ≤ 2 in fixed point: it sums the
// series at x/2^halvings and squares the sum that many times.
//
// Each term is off by under 3 units in the last place, and so are the tail and
// the argument. A squaring doubles the relative error and adds 2 units. With
// fewer terms than fraction bits and a result below e², the error is under
// 64·fraction·2^halvings units.
type taylor struct {
	*scratch
	fraction, halvings uint
}

func newTaylor(prec uint) taylor {
	halvings := uint(math.Sqrt(float64(prec)))/2 + 2
	return taylor{borrowScratch(), prec + halvings + uint(bits.Len(prec)) + 12, halvings}
}

// reduce writes the exact real x as n·period + r with 0 ≤ r < period < 2,
// leaves r/2^halvings in t.v, and returns n's low bits.
func (t taylor) reduce(x Ball, period func(prec uint) Ball) int {
	extra := max(x.top(), 0) + 8
	scale := int(t.fraction) + extra
	period(uint(scale)+4).Fixed(&t.u, &t.im, -scale)
	t.re.DivMod(shift(&t.t, &x.re, x.exp+scale), &t.u, &t.v)
	t.v.Rsh(&t.v, uint(extra)+t.halvings)
	return t.re.Sign() * int(bitsFrom(&t.re, 0)&math.MaxInt32)
}

// sum adds up the series of e^v, or of e^(iv), in t.re + i·t.im.
func (t taylor) sum(imaginary bool) {
	var index big.Int
	term := t.u.Lsh(t.u.SetUint64(1), t.fraction)
	t.re.SetUint64(0)
	t.im.SetUint64(0)
	for k := uint64(0); term.Sign() != 0; k++ {
		part := &t.re
		if imaginary && k&1 == 1 {
			part = &t.im
		}
		if imaginary && k&2 == 2 {
			part.Sub(part, term)
		} else {
			part.Add(part, term)
		}
		term.Rsh(t.t.Mul(term, &t.v), t.fraction)
		term.QuoRem(term, index.SetUint64(k+1), &t.t)
	}
}

// result undoes the halvings and rounds.
func (t taylor) result(prec uint) Ball {
	for range t.halvings {
		// (a + ib)² = (a+b)(a−b) + 2iab
		t.t.Mul(t.u.Add(&t.re, &t.im), t.v.Sub(&t.re, &t.im))
		t.im.Rsh(t.u.Mul(&t.re, &t.im), t.fraction-1)
		t.re.Rsh(&t.t, t.fraction)
	}
	rad := newMagnitude(64*float64(t.fraction), int(t.halvings)-int(t.fraction))
	return rounded(&t.re, &t.im, -int(t.fraction), rad, prec)
}

// expReal returns e^x for an exact real x no larger than maxExponent.
func expReal(x Ball, prec uint) Ball {
	if x.IsZero() {
		return FromInt64(1)
	}
	t := newTaylor(prec)
	defer t.release()
	doublings := t.reduce(x, ln2)
	t.sum(false)
	return t.result(prec).Scale2(doublings)
}

// expImaginary returns e^(ix) for an exact real x.
func expImaginary(x Ball, prec uint) Ball {
	t := newTaylor(prec)
	defer t.release()
	quarterTurns := t.reduce(x, func(prec uint) Ball { return Pi(prec).Scale2(-1) })
	t.sum(true)
	value := t.result(prec)
	for range quarterTurns & 3 {
		value = value.timesI()
	}
	return value
}
