package golden

import (
	"github.com/ringdown-go/ringdown/internal/algebra/ball"
	"github.com/ringdown-go/ringdown/internal/algebra/exact"
)

// bits is the accuracy of a number before it is rounded to a float64. It is so far past the float's own
// that the result does not depend on how the number was approached, which may differ between machines.
const bits = 80

func realOf(v exact.Value) float64 {
	if _, rational := v.Rat(); rational {
		return v.Float64()
	}
	return v.Accurate(bits).Float64()
}

// enclose returns z with all its bits right beside its modulus.
func enclose(z exact.Complex) ball.Ball {
	const hopeful = 4 * exact.BasePrecision
	for prec := uint(exact.BasePrecision); prec <= hopeful; prec *= 2 {
		if b := z.Ball(prec); b.IsZero() || b.Accuracy() >= bits {
			return b
		}
	}
	return ball.Complex(z.Re.Accurate(bits), z.Im.Accurate(bits))
}

func complexOf(z exact.Complex) complex128 { return enclose(z).Complex128() }

// geometricMean is that of the moduli of numbers, leaving out zeros. Balls have no limit of range.
type geometricMean struct {
	squares ball.Ball // their product
	count   int64
}

func (m *geometricMean) include(z ball.Ball) {
	if z.IsZero() || !z.Bounded() {
		return
	}
	square := z.Center().Mul(z.Center().Conj(), exact.BasePrecision).Re()
	if m.count++; m.count > 1 {
		square = square.Mul(m.squares, exact.BasePrecision)
	}
	m.squares = square
}

func (m *geometricMean) includeFloat(z complex128) { m.include(ball.FromComplex128(z)) }

func (m *geometricMean) value() float64 {
	if m.count == 0 {
		return 0
	}
	const prec = exact.BasePrecision
	return m.squares.Log(prec).Quo(ball.FromInt64(2*m.count), prec).Exp(prec).Float64()
}
