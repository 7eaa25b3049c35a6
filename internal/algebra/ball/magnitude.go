package ball

import "math"

// maxExponent limits every binary exponent. Larger numbers are unbounded;
// smaller ones dissolve into the radius.
const maxExponent = 1 << 28

// roundUp and roundDown outweigh the rounding of a few float64 operations.
const (
	roundUp   = 1 + 0x1p-48
	roundDown = 1 - 0x1p-48
)

// A magnitude is frac·2^exp, where frac is 0, +Inf or in [½, 1).
// Its arithmetic rounds up unless it says otherwise.
type magnitude struct {
	frac float64
	exp  int
}

func infinite() magnitude { return magnitude{frac: math.Inf(1)} }

func powerOfTwo(n int) magnitude { return magnitude{0.5, n + 1} }

// newMagnitude returns x·2^exp for x that is zero, infinite or normal.
func newMagnitude(x float64, exp int) magnitude {
	const fractionBits, halfBias = 52, 1022
	if x == 0 || x > math.MaxFloat64 {
		return magnitude{frac: x}
	}
	b := math.Float64bits(x)
	frac := math.Float64frombits(b&(1<<fractionBits-1) | halfBias<<fractionBits)
	return magnitude{frac, exp + int(b>>fractionBits) - halfBias}
}

// exp2 returns a bound on 2^x.
func exp2(x float64) magnitude {
	switch {
	case math.IsInf(x, -1):
		return magnitude{}
	case x < -maxExponent:
		return powerOfTwo(-maxExponent)
	case x <= maxExponent:
		whole := math.Floor(x)
		return newMagnitude(math.Exp2(x-whole)*roundUp, int(whole))
	}
	return infinite()
}

// smallPower returns 2^-n for n ≥ 0, or a bound on it that is too small to
// survive addition to a fraction.
func smallPower(n int) float64 {
	return math.Float64frombits(uint64(1023-min(n, 200)) << 52)
}

func (m magnitude) isZero() bool { return m.frac == 0 }

func (m magnitude) isInfinite() bool { return m.frac > 1 }

func (m magnitude) add(n magnitude) magnitude {
	switch {
	case m.isZero():
		return n
	case n.isZero():
		return m
	case m.exp < n.exp:
		m, n = n, m
	}
	return newMagnitude((m.frac+n.frac*smallPower(m.exp-n.exp))*roundUp, m.exp)
}

// subDown returns a lower bound on max(m − n, 0).
func (m magnitude) subDown(n magnitude) magnitude {
	switch {
	case n.isZero():
		return m
	case !n.less(m):
		return magnitude{}
	}
	return newMagnitude((m.frac-n.frac*smallPower(m.exp-n.exp))*roundDown, m.exp)
}

func (m magnitude) mul(n magnitude) magnitude {
	if m.isZero() || n.isZero() {
		return magnitude{}
	}
	return newMagnitude(m.frac*n.frac*roundUp, m.exp+n.exp)
}

func (m magnitude) quo(n magnitude) magnitude {
	if n.isZero() {
		return infinite()
	}
	return newMagnitude(m.frac/n.frac*roundUp, m.exp-n.exp)
}

func (m magnitude) sqrt() magnitude {
	return newMagnitude(math.Sqrt(m.frac*float64(1+m.exp&1))*roundUp, m.exp>>1)
}

func (m magnitude) scale2(n int) magnitude { return newMagnitude(m.frac, m.exp+n) }

func (m magnitude) less(n magnitude) bool {
	if m.exp == n.exp || m.isZero() || n.isZero() || m.isInfinite() || n.isInfinite() {
		return m.frac < n.frac
	}
	return m.exp < n.exp
}

// log2 returns an upper bound on the logarithm.
func (m magnitude) log2() float64 {
	x := math.Log2(m.frac) + float64(m.exp)
	if math.IsInf(x, 0) {
		return x
	}
	return x + (math.Abs(x)+1)*0x1p-50
}
