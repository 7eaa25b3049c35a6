package exact

import (
	"github.com/ringdown-go/ringdown/internal/algebra/ball"
	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
)

// Complex is Re + j·Im.
type Complex struct{ Re, Im Value }

// ApproximateComplex returns the number that compute encloses; both parts share each computation.
func ApproximateComplex(compute func(prec uint) ball.Ball) Complex {
	cells := &struct{ whole, re, im cell }{}
	cells.whole.compute = compute
	cells.re.whole, cells.im.whole, cells.im.imaginary = &cells.whole, &cells.whole, true
	return Complex{Value{scale: one, approx: &cells.re}, Value{scale: one, approx: &cells.im}}
}

// Dot returns Σ weights[i]·terms[i]. An approximate result is one number, not a chain of partial sums
// that would each keep their value.
func Dot(weights []Value, terms []Complex) Complex {
	numbers, approximate, isReal := true, false, true
	for i, z := range terms {
		numbers = numbers && weights[i].IsNumber() && z.IsNumber()
		approximate = approximate || weights[i].approx != nil || z.Re.approx != nil || z.Im.approx != nil
		isReal = isReal && z.Im.isNil()
	}
	if !numbers || !approximate || len(terms) == 1 {
		re, im := make([]Value, len(terms)), make([]Value, len(terms))
		for i, z := range terms {
			re[i], im[i] = z.Re.Mul(weights[i]), z.Im.Mul(weights[i])
		}
		return Complex{Sum(re...), Sum(im...)}
	}
	compute := func(prec uint) (sum ball.Ball) {
		for i, z := range terms {
			sum = sum.Add(z.Ball(prec).Mul(weights[i].Ball(prec), prec), prec)
		}
		return sum
	}
	if isReal {
		return Complex{Re: Approximate(compute)}
	}
	return ApproximateComplex(compute)
}

// Add returns z + w.
func (z Complex) Add(w Complex) Complex { return Complex{z.Re.Add(w.Re), z.Im.Add(w.Im)} }

// Sub returns z - w.
func (z Complex) Sub(w Complex) Complex { return Complex{z.Re.Sub(w.Re), z.Im.Sub(w.Im)} }

// Mul returns z·w.
func (z Complex) Mul(w Complex) Complex {
	return Complex{z.Re.Mul(w.Re).Sub(z.Im.Mul(w.Im)), z.Re.Mul(w.Im).Add(z.Im.Mul(w.Re))}
}

// Scale returns x·z.
func (z Complex) Scale(x Value) Complex { return Complex{z.Re.Mul(x), z.Im.Mul(x)} }

// Conj returns the conjugate of z.
func (z Complex) Conj() Complex { return Complex{z.Re, z.Im.Neg()} }

// Norm returns |z|².
func (z Complex) Norm() Value { return z.Re.Mul(z.Re).Add(z.Im.Mul(z.Im)) }

// Inv returns 1/z.
func (z Complex) Inv() Complex {
	if z.Im.isNil() {
		return Complex{Re: z.Re.Inv()}
	}
	return z.Conj().Scale(z.Norm().Inv())
}

// Pow returns zⁿ for n ≥ 0.
func (z Complex) Pow(n int) Complex {
	result := Complex{Re: Int(1)}
	for range n {
		result = result.Mul(z)
	}
	return result
}

// Exp returns e to the power z.
func (z Complex) Exp() Complex {
	if z.IsNumber() && z.IsApproximate() && !z.Im.isNil() {
		return ApproximateComplex(func(prec uint) ball.Ball { return z.Ball(prec).Exp(prec) })
	}
	cos, sin := z.Im.CosSin()
	return Complex{cos, sin}.Scale(z.Re.Exp())
}

// IsZero reports whether z is 0.
func (z Complex) IsZero() bool {
	if z.Re.knownNonzero() || z.Im.knownNonzero() {
		return false
	}
	// One part that is plainly not 0 spares the costly proof that the other is.
	if b := z.Ball(BasePrecision); b.Bounded() && !b.HasZero() {
		return false
	}
	return z.Re.IsZero() && z.Im.IsZero()
}

// IsNumber reports whether z is free of s and of symbols.
func (z Complex) IsNumber() bool { return z.Re.IsNumber() && z.Im.IsNumber() }

// IsApproximate reports whether a part of z has no exact form.
func (z Complex) IsApproximate() bool { return z.Re.IsApproximate() || z.Im.IsApproximate() }

// Inexact drops the exact form of irrational parts.
func (z Complex) Inexact() Complex { return Complex{z.Re.Inexact(), z.Im.Inexact()} }

// Ball encloses z, working with prec bits.
func (z Complex) Ball(prec uint) ball.Ball {
	if z.Im.isNil() {
		return z.Re.Ball(prec)
	}
	if re, im := z.Re.approx, z.Im.approx; re != nil && im != nil && re.whole != nil && re.whole == im.whole &&
		!re.imaginary && im.imaginary && z.Re.scale == z.Im.scale {
		return Value{scale: z.Re.scale, approx: re.whole}.Ball(prec)
	}
	return ball.Complex(z.Re.Ball(prec), z.Im.Ball(prec))
}

// Complex128 returns the number z, rounded.
func (z Complex) Complex128() complex128 { return complex(z.Re.Float64(), z.Im.Float64()) }

// Key returns a map key.
func (z Complex) Key() string { return z.Re.Key() + "," + z.Im.Key() }

// J returns √-1, for typed polynomials such as (s + 2 + j)(s + 2 - j). Real removes it again.
func J() Value { return radicalOf(mpoly.Int(-1)) }

// Real returns v written without J, or false where v is not real.
func (v Value) Real() (Value, bool) {
	j := J().num.Vars()[0]
	num, den := v.numerator(), mpoly.Int(1)
	var others []mpoly.Power
	for _, f := range v.den {
		if f.Base.Has(j) {
			den = den.Mul(f.Base.Pow(f.Exponent))
		} else {
			others = append(others, f)
		}
	}
	if _, constant := den.Constant(); constant {
		return v, !num.Has(j)
	}
	if den.Has(j) {
		num, den = num.Mul(den.Conjugate(j)), den.Mul(den.Conjugate(j))
	}
	return FromPoly(num).Mul(Value{scale: v.scale, den: others}).Quo(FromPoly(den)), !num.Has(j)
}
