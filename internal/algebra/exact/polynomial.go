package exact

import (
	"math/big"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
)

// Polynomial holds the coefficients of a polynomial in s, ascending, the last one not zero.
type Polynomial []Value

// Factor is a power of a polynomial in s.
type Factor struct {
	Base     Value
	Exponent int
}

// Fraction writes v as a polynomial in s over a product of others, each of degree 1 or more.
func (v Value) Fraction() (num Value, den []Factor) {
	num = v
	num.den = nil
	for _, f := range v.den {
		if f.Base.Has(sVariable()) {
			den = append(den, Factor{Value{scale: one, num: f.Base}, f.Exponent})
		} else {
			num.den = append(num.den, f)
		}
	}
	return num, den
}

// Degree returns the degree in s of v's numerator.
func (v Value) Degree() int {
	if holds(v.num, isDoubtful) { // the leading coefficient may be e·e - e², and so 0
		return max(len(Value{scale: one, num: v.num}.Coefficients())-1, 0)
	}
	return v.num.Degree(sVariable())
}

// Coefficients returns the coefficients of a v that is a polynomial in s.
func (v Value) Coefficients() Polynomial {
	switch {
	case v.isNil():
		return nil
	case !v.num.Has(sVariable()):
		return Polynomial{v}
	}
	rest := Value{scale: v.scale, den: v.den}
	parts := v.num.Coefficients(sVariable())
	coefficients := make(Polynomial, len(parts))
	for k, part := range parts {
		coefficients[k] = FromPoly(part).Mul(rest)
	}
	return coefficients.trimmed()
}

// Leading returns the leading coefficient of a nonzero polynomial in s.
func Leading(p Value) Value {
	coefficients := p.Coefficients()
	return coefficients[len(coefficients)-1]
}

// Part is Weight·Σ Integers[k]·sᵏ, with a Weight that is free of s.
type Part struct {
	Weight   Value
	Integers []*big.Int
}

// Parts writes a polynomial in s as a sum of multiples of integer polynomials. One whose
// coefficients are fractions has a single part.
func (v Value) Parts() []Part {
	if !v.num.Has(sVariable()) {
		return []Part{{v, []*big.Int{big.NewInt(1)}}}
	}
	rest := Value{scale: v.scale, den: v.den}
	if integers, ok := v.num.Ints(sVariable()); ok {
		return []Part{{rest, integers}}
	}
	var parts []Part
	for _, group := range v.num.Collect(func(x *mpoly.Var) bool { return x.Name != sVariable().Name }) {
		integers, _ := group.Coefficient.Ints(sVariable())
		parts = append(parts, Part{FromPoly(group.Monomial).Mul(rest), integers})
	}
	return parts
}

// FromIntegers returns Σ integers[k]·sᵏ.
func FromIntegers(integers []*big.Int) Value {
	return FromPoly(mpoly.Univariate(sVariable(), integers))
}

// Derivative returns the derivative in s of a polynomial.
func (v Value) Derivative() Value {
	if !v.num.Has(sVariable()) {
		return Value{}
	}
	return FromPoly(v.num.Derivative(sVariable())).Mul(Value{scale: v.scale, den: v.den})
}

// DivExact returns v/divisor for polynomials in s of which the second divides the first.
func (v Value) DivExact(divisor Value) Value {
	if quotient, ok := mpoly.Quo(v.numerator(), divisor.numerator()); ok {
		return FromPoly(quotient).Mul(Value{scale: v.scale, den: v.den}).Quo(Value{scale: divisor.scale, den: divisor.den})
	}
	quotient, _ := v.Coefficients().QuoRem(divisor.Coefficients())
	return quotient.Value()
}

// At returns the rational function v at s = z. The result is false at a pole.
func (v Value) At(z Complex) (Complex, bool) {
	num, den := v.Fraction()
	result := num.Coefficients().At(z)
	for _, f := range den {
		divisor := f.Base.Coefficients().At(z)
		if divisor.IsZero() {
			return Complex{}, false
		}
		result = result.Mul(divisor.Inv().Pow(f.Exponent))
	}
	return result, true
}

// At returns p(z).
func (p Polynomial) At(z Complex) Complex {
	var sum Complex
	for _, c := range slices.Backward(p) {
		sum = sum.Mul(z).Add(Complex{Re: c})
	}
	return sum
}

// Value returns p as a Value.
func (p Polynomial) Value() Value {
	terms, power := make([]Value, len(p)), Int(1)
	for k, c := range p {
		terms[k], power = c.Mul(power), power.Mul(S())
	}
	return Sum(terms...)
}

// Monic returns p divided by its leading coefficient.
func (p Polynomial) Monic() Polynomial {
	monic, inverse := make(Polynomial, len(p)), p[len(p)-1].Inv()
	for k, c := range p[:len(p)-1] {
		monic[k] = c.Mul(inverse)
	}
	monic[len(p)-1] = Int(1)
	return monic
}

// QuoRem divides p by a nonzero divisor.
func (p Polynomial) QuoRem(divisor Polynomial) (quotient, remainder Polynomial) {
	degree := len(divisor) - 1
	if len(p) <= degree {
		return nil, p
	}
	quotient, remainder = make(Polynomial, len(p)-degree), slices.Clone(p)
	inverse := divisor[degree].Inv()
	for k := len(quotient) - 1; k >= 0; k-- {
		quotient[k] = remainder[k+degree].Mul(inverse)
		for j, c := range divisor[:degree] {
			remainder[k+j] = remainder[k+j].Sub(quotient[k].Mul(c))
		}
	}
	return quotient, remainder[:degree].trimmed()
}

func (p Polynomial) trimmed() Polynomial {
	for len(p) > 0 && p[len(p)-1].IsZero() {
		p = p[:len(p)-1]
	}
	return p
}

// Order returns the greater of the degrees in s of v's numerator and denominator.
func (v Value) Order() int {
	below := 0
	for _, f := range v.den {
		below += f.Base.Degree(sVariable()) * f.Exponent
	}
	return max(v.Degree(), below)
}
