package ball

import (
	"math/big"
	"sync/atomic"
)

// A constant keeps the most precise value computed so far.
type constant struct{ best atomic.Pointer[Ball] }

var cachedPi, cachedLn2 constant

// get returns the constant with at least prec accurate bits.
func (c *constant) get(prec uint, compute func(prec uint) Ball) Ball {
	best := c.best.Load()
	if best == nil || best.Accuracy() < int(prec)+2 {
		value := compute(prec + prec/2 + 64)
		c.best.CompareAndSwap(best, &value)
		best = &value
	}
	return best.Round(prec)
}

// Pi returns π.
func Pi(prec uint) Ball {
	return cachedPi.get(prec, func(prec uint) Ball {
		// Machin: π = 16·atan(1/5) − 4·atan(1/239)
		return arccot(5, -1, prec).Scale2(4).Sub(arccot(239, -1, prec).Scale2(2), prec)
	})
}

// ln2 returns log 2 = 2·atanh(1/3).
func ln2(prec uint) Ball {
	return cachedLn2.get(prec, func(prec uint) Ball { return arccot(3, 1, prec).Scale2(1) })
}

// arccot returns Σ signᵏ / ((2k+1)·q^(2k+1)): atan(1/q) for sign −1 and
// atanh(1/q) for sign +1.
func arccot(q, sign int64, prec uint) Ball {
	ratio := big.NewInt(sign * q * q)
	terms := int64(prec)/int64(ratio.BitLen()-1) + 1
	numerator, odd, power := splitSeries(ratio, 0, terms)
	sum := Ball{re: *numerator}.Mul(FromInt64(sign*q), prec)
	return sum.Quo(FromInt(odd.Mul(odd, power), prec), prec).widen(powerOfTwo(-int(prec)))
}

// splitSeries sums 1/((2k+1)·ratio^(k−from+1)) over from ≤ k < to by binary
// splitting. The sum is numerator/(odd·power).
func splitSeries(ratio *big.Int, from, to int64) (numerator, odd, power *big.Int) {
	if to-from == 1 {
		return big.NewInt(1), big.NewInt(2*from + 1), new(big.Int).Set(ratio)
	}
	middle := (from + to) / 2
	numerator, odd, power = splitSeries(ratio, from, middle)
	tail, tailOdd, tailPower := splitSeries(ratio, middle, to)
	numerator.Mul(numerator, tailOdd).Mul(numerator, tailPower).Add(numerator, tail.Mul(tail, odd))
	return numerator, odd.Mul(odd, tailOdd), power.Mul(power, tailPower)
}
