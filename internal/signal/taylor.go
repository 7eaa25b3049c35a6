package signal

import (
	"math"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
)

// taylor encloses a curve on one step, as a function of u = (τ - a)/h in [0, 1] and in units of
// 2^scale. It is a polynomial with a bound on each coefficient's error, whose last coefficient is
// Lagrange's remainder, plus the terms that move too fast for a polynomial and count by size alone.
type taylor struct {
	mid, fault []float64
	fast       []envelope
	scale      float64
	sweep      float64 // the largest |p|·h of a term that shows in the polynomial
}

// envelope says that a term's j-th derivative in u is at most 2^log2Size·rateʲ.
type envelope struct {
	log2Size, rate float64
	speed          float64 // |p|·h, which is part of the rate
}

// log2Bound returns log₂ of the bound on the j-th derivative over j!.
func (e envelope) log2Bound(j int) float64 {
	if j == 0 {
		return e.log2Size
	}
	factorial, _ := math.Lgamma(float64(j + 1))
	return e.log2Size + float64(j)*math.Log2(e.rate) - factorial*math.Log2E + 1e-6
}

// envelope bounds the monomial from a to a + h. By Leibniz's rule each derivative in u brings a factor
// of at most |p|·h + k·h/(a + h).
func (m *monomial) envelope(a, h float64) envelope {
	size := m.log2Size(a, a+h) + math.Log2(m.size) + (m.poleDoubt*(a+h)+max(0, real(m.pole))*h)*math.Log2E
	rounding := roundoff * (8 + 2*math.Abs(m.exponent) + 2*math.Abs(size) + 8*math.Abs(real(m.pole))*a)
	return envelope{size + rounding, m.speed*h + float64(m.power)*h/(a+h), m.speed * h}
}

// expand returns the curve's enclosure from a to a + h, with room for a zero of the given order at a.
// It works in float64 where prec is 0.
func (c *curve) expand(a *point, h float64, prec uint, flat int) *taylor {
	const leastOrder, bitsPerOrder, visibleBits = 14, 6, 8
	highest := 0
	for i := range c.monomials {
		highest = max(highest, c.monomials[i].power)
	}
	order := leastOrder + max(flat, 3*highest, int(prec/bitsPerOrder))
	buffer := make([]float64, 2*order+2)
	t := &taylor{mid: buffer[:order+1], fault: buffer[order+1:]}
	limit := float64(order) / 3 / h // beyond this speed the remainder is as large as the term
	slow := make([]envelope, 0, len(c.monomials))
	for i := range c.monomials {
		if e := c.monomials[i].envelope(a.lo, h); c.monomials[i].speed > limit {
			t.fast = append(t.fast, e)
		} else {
			slow = append(slow, e)
		}
	}
	if prec == 0 {
		t.addFloats(c, a.lo, h, limit)
	} else {
		t.addBalls(c, a, h, c.slowGrowths(a, limit, prec), prec, func(order int, log2Largest float64) bool {
			const negligibleBits = 50
			return order > flat && !slices.ContainsFunc(slow, func(e envelope) bool { return e.log2Bound(order) > log2Largest-negligibleBits })
		})
	}
	order = len(t.mid) - 1
	for _, e := range slow {
		if t.fault[order] += math.Exp2(e.log2Bound(order) - t.scale); e.log2Size > t.scale-visibleBits {
			t.sweep = max(t.sweep, e.speed)
		}
	}
	return t
}

func (t *taylor) addFloats(c *curve, a, h, limit float64) {
	t.scale = c.log2Size(a, a+h)
	series := make([]complex128, len(t.mid)-1)
	for i := range c.monomials {
		m := &c.monomials[i]
		if m.speed > limit {
			continue
		}
		value, size, fault := m.at(a, a+h, t.scale)
		z, old, fresh := m.pole*complex(h, 0), complex(a/(a+h), 0), complex(h/(a+h), 0)
		for j := range series {
			series[j] = value
			value *= z * complex(1/float64(j+1), 0)
		}
		for range m.power { // times τ/(a + h)
			for j := len(series) - 1; j > 0; j-- {
				series[j] = series[j]*old + series[j-1]*fresh
			}
			series[0] *= old
		}
		rate, weight := m.speed*h+float64(m.power)*real(fresh), 1.0
		blur := 4 * roundoff
		if m.poleDoubt > 0 {
			blur += m.poleDoubt / m.speed
		}
		for j, coefficient := range series {
			t.mid[j] += real(coefficient)
			t.fault[j] += weight*(fault+size*blur*float64(j+m.power)) + roundoff*math.Abs(t.mid[j])
			weight *= rate / float64(j+1)
		}
	}
	for j := range t.fault {
		t.fault[j] += underflow
	}
}

// slowGrowths returns e^(pτ) at a for each term, but 0 for those that are faster than the limit.
func (c *curve) slowGrowths(a *point, limit float64, prec uint) []ball.Ball {
	growths := slices.Clone(a.growthsOf(c, prec))
	for i, term := range c.terms(c.prec) {
		if speedOf(term.Pole) > limit {
			growths[i] = ball.Ball{}
		}
	}
	return growths
}

// addBalls cuts the polynomial short at the first order that is enough.
func (t *taylor) addBalls(c *curve, a *point, h float64, growths []ball.Ball, prec uint, enough func(order int, log2Largest float64) bool) {
	var coefficients []ball.Ball
	weight := ball.FromInt64(1)
	t.scale = math.Inf(-1)
	for j := 1; ; j, c = j+1, c.derivative() {
		coefficient := sumAt(c.terms(prec), a.ball(prec), growths, prec).Mul(weight, c.prec)
		coefficients, t.scale = append(coefficients, coefficient), max(t.scale, math.Ceil(coefficient.Log2Abs()))
		if j == len(t.mid)-1 || enough(j, t.scale) {
			t.mid, t.fault = t.mid[:j+1], t.fault[:j+1]
			break
		}
		weight = weight.Mul(ball.FromFloat64(h), c.prec).Quo(ball.FromInt64(int64(j)), c.prec)
	}
	if math.IsInf(t.scale, 0) {
		t.scale = 0
	}
	for j, coefficient := range coefficients {
		coefficient = coefficient.Scale2(-int(t.scale))
		t.mid[j] = coefficient.Float64()
		t.fault[j] = math.Exp2(coefficient.Log2Radius()) + roundoff*math.Abs(t.mid[j]) + underflow
	}
}

// horner encloses Σ binomial(j, order)·coefficient[j]·u^(j - first) over j ≥ first, for u in [0, 1].
func (t *taylor) horner(first, order int) (lo, hi float64) {
	last := len(t.mid) - 1
	weight := 1.0 // the binomial over that of the last coefficient, which keeps it in range
	for j := last; j >= first; j-- {
		fault := t.fault[j] + roundoff*float64(2*(last-j)*min(order, 1)+2)*math.Abs(t.mid[j])
		lo = min(lo, 0)*(1+2*roundoff) + weight*(t.mid[j]-fault)
		hi = max(hi, 0)*(1+2*roundoff) + weight*(t.mid[j]+fault)
		if j > first {
			weight *= float64(j-order) / float64(j)
		}
	}
	return lo / weight, hi / weight
}

// bounds encloses the derivative of the given order, over its factorial.
func (t *taylor) bounds(order int) (lo, hi float64) {
	lo, hi = t.horner(order, order)
	var fast float64
	for _, e := range t.fast {
		fast += math.Exp2(e.log2Bound(order) - t.scale)
	}
	fast *= 1 + roundoff*float64(len(t.fast)+2)
	return lo - fast, hi + fast
}

// steadyOrder returns the lowest order of a derivative that has no zero in the step.
func (t *taylor) steadyOrder() (order int, found bool) {
	for order := range len(t.mid) - 1 {
		if math.Abs(t.mid[order]) > t.fault[order] {
			if lo, hi := t.bounds(order); lo > 0 || hi < 0 {
				return order, true
			}
		}
	}
	return 0, false
}

// leavesZero reports whether a curve that starts like u^order has no other zero in the step.
func (t *taylor) leavesZero(order int) bool {
	lo, hi := t.horner(order, 0)
	return len(t.fast) == 0 && (lo > 0 || hi < 0)
}

// rounding returns the error of the coefficients from the first on.
func (t *taylor) rounding(first int) (sum float64) {
	for _, fault := range t.fault[first : len(t.fault)-1] {
		sum += fault
	}
	return sum
}

// blurred reports whether rounding hides the curve, so that more precision would help and a shorter
// step would not.
func (t *taylor) blurred(first int) bool {
	const margin = 1 << 8
	var largest float64
	for _, mid := range t.mid[first:] {
		largest = max(largest, math.Abs(mid))
	}
	for _, e := range t.fast {
		largest = max(largest, math.Exp2(e.log2Size-t.scale))
	}
	return largest < margin*t.rounding(first)
}
