package signal

import (
	"math"
	"math/cmplx"
	"slices"
	"sync"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
	"github.com/ringdown-go/ringdown/internal/algebra/exact"
)

// roundoff bounds the relative error of one float64 operation, with room for a library function's.
const roundoff = 0x1p-52

// byPrecision remembers what compute gives at each precision. It is safe for concurrent use.
func byPrecision[T any](compute func(prec uint) T) func(prec uint) T {
	var mu sync.Mutex
	known := map[uint]T{}
	return func(prec uint) T {
		mu.Lock()
		defer mu.Unlock()
		result, ok := known[prec]
		if !ok {
			result = compute(prec)
			known[prec] = result
		}
		return result
	}
}

// curve is a sum of terms in τ ≥ 0, both to any precision and in float64 with bounds on the error.
// The terms have the same shape at every precision, and a derivative keeps the order of the poles.
type curve struct {
	terms      func(prec uint) []Term
	prec       uint // at which the monomials were taken
	monomials  []monomial
	derivative func() *curve
}

// monomial is Re(weight·2^exponent·τ^power·e^(pole·τ)).
type monomial struct {
	weight, pole     complex128
	doubt, poleDoubt float64 // the radii of those two
	size, speed      float64 // bounds on their magnitudes
	exponent         float64
	power            int
}

func newCurve(prec uint, terms func(prec uint) []Term) *curve {
	c := &curve{terms: byPrecision(terms), prec: prec}
	for _, term := range c.terms(prec) {
		for k, coefficient := range term.Coefficients {
			if !coefficient.IsZero() {
				c.monomials = append(c.monomials, newMonomial(term, k))
			}
		}
	}
	c.derivative = sync.OnceValue(func() *curve {
		return newCurve(prec, func(prec uint) []Term { return differentiated(c.terms(prec), prec) })
	})
	return c
}

func newMonomial(term Term, power int) monomial {
	m := monomial{pole: term.Pole.Complex128(), power: power, exponent: math.Ceil(term.Coefficients[power].Log2Abs())}
	weight := term.Coefficients[power].Scale2(-int(m.exponent))
	m.weight, m.doubt = weight.Complex128(), math.Exp2(weight.Log2Radius())
	m.poleDoubt = math.Exp2(term.Pole.Log2Radius())
	m.size, m.speed = cmplx.Abs(m.weight)+m.doubt, speedOf(term.Pole)
	if term.Pair {
		m.exponent++
	}
	return m
}

// differentiated applies (P·e^(pτ))′ = (P′ + p·P)·e^(pτ).
func differentiated(terms []Term, prec uint) []Term {
	result := slices.Clone(terms)
	for i, term := range terms {
		slopes := make([]ball.Ball, len(term.Coefficients))
		for k, c := range term.Coefficients {
			if slopes[k] = c.Mul(term.Pole, prec); k > 0 {
				slopes[k-1] = slopes[k-1].Add(c.Mul(ball.FromInt64(int64(k)), prec), prec)
			}
		}
		if term.Pole.IsZero() && len(slopes) > 0 {
			slopes = slopes[:len(slopes)-1]
		}
		result[i].Coefficients = slopes
	}
	return result
}

// log2Size returns log₂ of 2^exponent·reach^power·|e^(pole·τ)|.
func (m *monomial) log2Size(tau, reach float64) float64 {
	size := m.exponent + real(m.pole)*tau*math.Log2E
	if m.power > 0 {
		size += float64(m.power) * math.Log2(reach)
	}
	return size
}

// at returns weight·2^(exponent - scale)·reach^power·e^(pole·τ), with bounds on its magnitude and error.
func (m *monomial) at(tau, reach, scale float64) (value complex128, size, fault float64) {
	shift, stretch := m.exponent-scale, 0.0
	if m.power > 0 {
		stretch = float64(m.power) * math.Log2(reach)
	}
	gain := math.Exp2(shift + stretch + real(m.pole)*tau*math.Log2E)
	if gain == 0 {
		return 0, 0, 0
	}
	drift := roundoff*(6+math.Abs(shift)+2*math.Abs(stretch)+4*m.speed*tau) + m.poleDoubt*tau
	if value = m.weight * complex(gain, 0); imag(m.pole) != 0 {
		sin, cos := math.Sincos(imag(m.pole) * tau)
		value *= complex(cos, sin)
	}
	fault = gain * (m.doubt + m.size*math.Expm1(min(drift, 700)))
	return value, gain*m.size + fault, fault
}

// underflow covers what float64 drops from a sum whose largest term is near 1.
const underflow = 0x1p-900

// log2Size returns log₂ of the largest monomial, to within a few bits.
func (c *curve) log2Size(tau, reach float64) float64 {
	size := math.Inf(-1)
	for i := range c.monomials {
		size = max(size, c.monomials[i].log2Size(tau, reach))
	}
	return math.Ceil(size)
}

// estimate returns the value and the slope at lo, and how far from that value the curve may be
// anywhere from lo to hi. All three are divided by one power of 2.
func (c *curve) estimate(lo, hi float64) (value, slope, fault float64) {
	scale, width := c.log2Size(lo, hi), hi-lo
	if math.IsInf(scale, -1) {
		return 0, 0, 0
	}
	for i := range c.monomials {
		m := &c.monomials[i]
		z, size, own := m.at(lo, hi, scale)
		rate, spread := m.pole, m.speed*width
		if m.power > 0 && hi > 0 {
			rate, spread = rate+complex(float64(m.power)/hi, 0), spread+float64(m.power)*width/hi
		}
		// Across the width, e^(pτ) moves by at most |p|·width of its largest magnitude.
		spread *= 2 * math.Exp(max(0, real(m.pole)+m.poleDoubt)*width)
		value, slope = value+real(z), slope+real(z*rate)
		fault += own + size*spread + roundoff*math.Abs(value)
	}
	return value, slope, fault + underflow
}

// growthsAt returns e^(pτ) for each term. For one that has died far below the others, a bound will do.
func growthsAt(terms []Term, tau ball.Ball, prec uint) []ball.Ball {
	t, largest := tau.Float64(), math.Inf(-1)
	log2Size := func(term Term) float64 {
		if len(term.Coefficients) == 0 {
			return math.Inf(-1)
		}
		return term.Coefficients[len(term.Coefficients)-1].Log2Abs() + term.Pole.Float64()*t*math.Log2E
	}
	growths, depth := make([]ball.Ball, len(terms)), 4*float64(prec)
	for i, term := range terms {
		exponent := term.Pole.Mul(tau, prec)
		if x := exponent.Float64(); x < -depth && exponent.Log2Radius() < 0 {
			for k := 0; k < len(terms) && log2Size(term) > largest-depth; k++ {
				largest = max(largest, log2Size(terms[k]))
			}
			if log2Size(term) < largest-depth {
				growths[i] = ball.Ball{}.Widen(max(x, math.MinInt32)) // eˣ⁺¹ < 2ˣ here
				continue
			}
		}
		growths[i] = exponent.Exp(prec)
	}
	return growths
}

// sumAt returns the sum of the terms at τ, given their growths there.
func sumAt(terms []Term, tau ball.Ball, growths []ball.Ball, prec uint) ball.Ball {
	var sum ball.Ball
	for i, term := range terms {
		if n := len(term.Coefficients); n > 0 {
			value := term.Coefficients[n-1]
			for _, c := range slices.Backward(term.Coefficients[:n-1]) {
				value = value.Mul(tau, prec).Add(c, prec)
			}
			sum = sum.Add(term.realPart(value.Mul(growths[i], prec)), prec)
		}
	}
	return sum
}

// point is a value of τ, which lies from lo to hi. It serves one curve and its derivatives.
type point struct {
	lo, hi float64
	exact  *exact.Value // nil where the point is lo itself

	prec    uint
	growths []ball.Ball
}

func pointAt(tau float64) *point { return &point{lo: tau, hi: tau} }

func (p *point) ball(prec uint) ball.Ball {
	if p.exact == nil {
		return ball.FromFloat64(p.lo)
	}
	return p.exact.Ball(prec)
}

// growthsOf returns e^(pτ) for each of the curve's terms, to at least the given precision.
func (p *point) growthsOf(c *curve, prec uint) []ball.Ball {
	if p.prec < prec {
		p.prec, p.growths = prec, growthsAt(c.terms(prec), p.ball(prec), prec)
	}
	return p.growths
}

// sign returns the sign of the curve at p. It is 0 where the terms cancel to the given number of bits.
func (c *curve) sign(p *point, bits uint) int {
	if value, _, fault := c.estimate(p.lo, p.hi); math.Abs(value) > fault {
		return int(math.Copysign(1, value))
	}
	size := c.log2Size(p.lo, p.hi)
	for prec := max(c.prec, p.prec); prec <= exact.MaxPrecision && !math.IsInf(size, -1); prec *= 2 {
		value := sumAt(c.terms(prec), p.ball(prec), p.growthsOf(c, prec), prec)
		if sign, known := value.Sign(); known {
			return sign
		}
		if value.Log2Radius() < size-float64(bits) {
			break
		}
	}
	return 0
}

// speedOf bounds the magnitude of a pole.
func speedOf(pole ball.Ball) float64 {
	return cmplx.Abs(pole.Complex128()) + math.Exp2(pole.Log2Radius())
}
