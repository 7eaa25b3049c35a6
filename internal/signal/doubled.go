package signal

import (
	"math"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
	"github.com/ringdown-go/ringdown/internal/algebra/exact"
)

// doubled is the unevaluated sum hi + lo of two floats: about 104 bits, at a few nanoseconds for an
// operation. That leaves room for terms 10¹³ times the signal, and for a long recurrence.
type doubled struct{ hi, lo float64 }

// doubledEpsilon bounds the error of a complex sum or product, relative to its operands' sizes.
const doubledEpsilon = 0x1p-100

// The explicit conversions below keep the compiler from fusing a product with a sum.

func (a doubled) add(b doubled) doubled {
	sum := a.hi + b.hi
	part := sum - a.hi
	rest := (a.hi - (sum - part)) + (b.hi - part) + a.lo + b.lo
	hi := sum + rest
	return doubled{hi, rest - (hi - sum)}
}

// mul leaves its result unnormalised, for add to take.
func (a doubled) mul(b doubled) doubled {
	product := float64(a.hi * b.hi)
	return doubled{product, math.FMA(a.hi, b.hi, -product) + (a.hi*b.lo + a.lo*b.hi)}
}

type doubledComplex struct{ re, im doubled }

func doubledOf(b ball.Ball) doubledComplex {
	reHi, reLo, imHi, imLo := b.DoubleDouble()
	return doubledComplex{doubled{reHi, reLo}, doubled{imHi, imLo}}
}

func (z doubledComplex) mul(w doubledComplex) doubledComplex {
	return doubledComplex{
		z.re.mul(w.re).add(z.im.mul(doubled{-w.im.hi, -w.im.lo})),
		z.re.mul(w.im).add(z.im.mul(w.re)),
	}
}

// Outside these powers of two the low half of a doubled is lost.
const (
	log2Tiny = -900
	log2Huge = 900
)

// runDoubled writes Σ terms at τ = 0, h, 2h, ... by the recurrence e^(p(τ+h)) = growth·e^(pτ). It
// returns false where the numbers are out of range.
func runDoubled(terms []Term, growths []ball.Ball, h ball.Ball, values []float64, result *accuracy) bool {
	sums, steps := make([]doubled, len(values)), float64(len(values))
	var bound float64
	for i, term := range terms {
		log2Growth := growths[i].Log2Abs()
		log2Swell := max(0, log2Growth) * steps
		// With τ = j·h, the term is Σ c[k]·hᵏ·jᵏ·growthʲ.
		var size, radius float64
		coefficients, power := make([]doubledComplex, len(term.Coefficients)), ball.FromInt64(1)
		if term.Pair {
			power = power.Scale2(1)
		}
		for k, c := range term.Coefficients {
			c, power = c.Mul(power, exact.BasePrecision), power.Mul(h, exact.BasePrecision)
			log2Reach := float64(k)*math.Log2(steps) + log2Swell
			if !c.Bounded() || log2Reach > log2Huge || c.Log2Abs()+log2Reach > log2Huge {
				return false
			}
			size += math.Exp2(c.Log2Abs() + log2Reach)
			radius += math.Exp2(c.Log2Radius()+log2Reach) + math.Exp2(log2Tiny+log2Reach)
			coefficients[k] = doubledOf(c)
		}
		operations := steps + float64(2*len(coefficients)+len(terms))
		drift := steps * math.Exp2(growths[i].Log2Radius()-max(0, log2Growth))
		bound += 2 * (radius + size*(operations*doubledEpsilon+drift))

		// A decaying term is followed only until it is below the error allowed for above.
		alive := len(sums)
		if log2Growth < 0 {
			alive = int(min(steps, 1+math.Log2(doubledEpsilon)/log2Growth))
		}
		addTerm(sums[:alive], coefficients, doubledOf(growths[i]))
	}
	for j, sum := range sums {
		values[j] = result.accept(sum.hi, bound)
	}
	return true
}

// addTerm adds Re[Σ coefficients[k]·jᵏ·growthʲ] to each sums[j].
func addTerm(sums []doubled, coefficients []doubledComplex, growth doubledComplex) {
	if len(coefficients) > 1 {
		power := doubledComplex{re: doubled{hi: 1}}
		for j := range sums {
			var value doubledComplex
			for k, x := len(coefficients)-1, (doubled{hi: float64(j)}); k >= 0; k-- {
				value = doubledComplex{value.re.mul(x).add(coefficients[k].re), value.im.mul(x).add(coefficients[k].im)}
			}
			sums[j], power = sums[j].add(value.mul(power).re), power.mul(growth)
		}
		return
	}
	value := coefficients[0]
	if growth.im.hi == 0 {
		for j := range sums {
			sums[j], value.re = sums[j].add(value.re), value.re.mul(growth.re).add(doubled{})
		}
		return
	}
	for j := range sums {
		sums[j], value = sums[j].add(value.re), value.mul(growth)
	}
}
