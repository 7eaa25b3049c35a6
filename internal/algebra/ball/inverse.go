package ball

import "math"

// Log and Atan take a float64 guess y, divide e^y or e^(iy) out of the
// argument, and get the small correction from a series.

// inverseGuard is the extra precision that covers cancellation against the guess.
const inverseGuard = 48

// Log returns the natural logarithm of a positive real ball, and the unbounded
// ball for any other.
func (b Ball) Log(prec uint) Ball {
	if sign, _ := b.Sign(); sign <= 0 || !b.isReal() {
		return Unbounded()
	}
	work := prec + inverseGuard
	x, power := b.Center(), FromInt64(1)
	var guess Ball
	if y := x.midUpper().log2() * math.Ln2; math.Abs(y) > 0x1p-24 {
		guess = FromFloat64(y)
		power = guess.Exp(work)
	}
	// log(x/p) = 2·atanh((x−p)/(x+p))
	u := x.Sub(power, work).Quo(x.Add(power, work), work)
	return guess.Add(oddSeries(u, u.Mul(u, work), work).Scale2(1), prec).widen(b.rad.quo(b.lower()))
}

// Atan returns the arctangent of a real ball.
func (b Ball) Atan(prec uint) Ball {
	if !b.isReal() || !b.Bounded() {
		return Unbounded()
	}
	work := prec + inverseGuard
	x := b.Center()
	guess := FromFloat64(math.Atan(x.Float64()))
	cos, sin := guess.CosSin(work)
	// tan(atan x − y) = (x·cos y − sin y) / (cos y + x·sin y)
	u := x.Mul(cos, work).Sub(sin, work).Quo(x.Mul(sin, work).Add(cos, work), work)
	// The slope 1/(1+x²) is at most 1 and at most 1/x².
	spread := b.rad
	if least := b.lower(); powerOfTwo(0).less(least) {
		spread = spread.quo(least).quo(least)
	}
	return guess.Add(oddSeries(u, u.Mul(u, work).Neg(), work), prec).widen(spread)
}

// oddSeries returns Σ u·ratioᵏ/(2k+1), or the unbounded ball unless |ratio| < ½.
func oddSeries(u, ratio Ball, prec uint) Ball {
	if !ratio.upper().less(powerOfTwo(-1)) {
		return Unbounded()
	}
	negligible := u.upper().scale2(-int(prec)).add(powerOfTwo(2 - maxExponent))
	sum, term := u, u.Mul(ratio, prec)
	for k := int64(3); negligible.less(term.upper()); k += 2 {
		sum = sum.Add(term.Quo(FromInt64(k), prec), prec)
		term = term.Mul(ratio, prec)
	}
	return sum.widen(term.upper())
}
