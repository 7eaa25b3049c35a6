package exact

import (
	"math/big"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
)

// Neg returns -v.
func (v Value) Neg() Value {
	if !v.isNil() {
		v.scale = new(big.Rat).Neg(v.scale)
	}
	return v
}

// Add returns v + w.
func (v Value) Add(w Value) Value {
	switch {
	case v.isNil():
		return w
	case w.isNil():
		return v
	case v.isRational() && w.isRational():
		return Rat(addRat(v.scale, w.scale))
	case v.approx != nil && v.approx == w.approx:
		return Rat(addRat(v.scale, w.scale)).Mul(Value{scale: one, approx: v.approx})
	case staysApproximate(v, w):
		return Approximate(func(prec uint) ball.Ball { return v.Ball(prec).Add(w.Ball(prec), prec) })
	}
	return addFractions([]Value{v.asAtom(), w.asAtom()})
}

// Sub returns v - w.
func (v Value) Sub(w Value) Value { return v.Add(w.Neg()) }

// Sum adds many values, reducing to lowest terms only once.
func Sum(terms ...Value) Value {
	var number Value
	var fractions []Value
	for _, term := range terms {
		if term.isRational() || term.approx != nil {
			number = number.Add(term)
		} else {
			fractions = append(fractions, term)
		}
	}
	switch len(fractions) {
	case 0:
		return number
	case 1:
		return number.Add(fractions[0])
	}
	return number.Add(addFractions(fractions))
}

// addFractions adds nonzero exact values over their common denominator.
func addFractions(terms []Value) Value {
	var den []mpoly.Power
	common := big.NewInt(1)
	for _, term := range terms {
		den = mergePowers(den, term.den, func(a, b int) int { return max(a, b) })
		shared := new(big.Int).GCD(nil, nil, common, term.scale.Denom())
		common.Mul(common, shared.Quo(term.scale.Denom(), shared))
	}
	numerators := make([]mpoly.Poly, len(terms))
	for i, term := range terms {
		weight := new(big.Int).Quo(common, term.scale.Denom())
		missing := mergePowers(den, term.den, func(a, b int) int { return a - b })
		numerators[i] = term.numerator().MulInt(weight.Mul(weight, term.scale.Num()))
		if len(missing) > 0 {
			numerators[i] = numerators[i].Mul(expand(missing))
		}
	}
	sum := mpoly.Sum(numerators...)
	if sum.IsZero() {
		return Value{}
	}
	sum, den = cancel(sum, den)
	return scaled(new(big.Rat).SetFrac(big.NewInt(1), common), sum, den).cancelOverRadicals()
}

// Mul returns v·w.
func (v Value) Mul(w Value) Value {
	switch {
	case v.isNil() || w.isNil():
		return Value{}
	case w.isRational():
		v.scale = mulRat(v.scale, w.scale)
		return v
	case v.isRational():
		w.scale = mulRat(v.scale, w.scale)
		return w
	case staysApproximate(v, w):
		product := Approximate(func(prec uint) ball.Ball { return v.Ball(prec).Mul(w.Ball(prec), prec) })
		product.approx.nonzero = v.knownNonzero() && w.knownNonzero()
		return product
	}
	v, w = v.asAtom(), w.asAtom()
	scale := mulRat(v.scale, w.scale)
	left, rightDen := cancel(v.numerator(), w.den)
	right, leftDen := cancel(w.numerator(), v.den)
	num, den := left.Mul(right), mergePowers(leftDen, rightDen, addExponents)
	if holds(left, isRadical) && holds(right, isRadical) && !num.IsZero() {
		num, den = cancel(num, den) // √x·√x = x may be a new common factor
	}
	return scaled(scale, num, den).cancelOverRadicals()
}

// Quo returns v/w.
func (v Value) Quo(w Value) Value { return v.Mul(w.Inv()) }

// Inv returns 1/v.
func (v Value) Inv() Value {
	switch {
	case v.isNil():
		Fail(ErrDivisionByZero)
	case v.isRational():
		return Rat(new(big.Rat).Inv(v.scale))
	case v.approx != nil || v.IsNumber() && tooManyRadicals(v.num):
		inverse := Approximate(func(prec uint) ball.Ball { return ball.FromInt64(1).Quo(v.Ball(prec), prec) })
		return inverse.Nonzero()
	}
	content, factors := mpoly.Factor(v.numerator())
	scale := new(big.Rat).SetInt(content)
	scale.Inv(scale.Mul(scale, v.scale))
	var den, surds []mpoly.Power
	for _, f := range factors {
		if holds(f.Base, isRadical) && !f.Base.Has(sVariable()) {
			surds = append(surds, f)
		} else {
			den = append(den, f)
		}
	}
	inverse := scaled(scale, expand(v.den), den)
	for _, f := range surds {
		inverse = inverse.Mul(rationalInverse(f.Base).Pow(f.Exponent))
	}
	return inverse
}

// Pow returns vⁿ.
func (v Value) Pow(n int) Value {
	if n < 0 {
		return v.Inv().Pow(-n)
	}
	result := Int(1)
	for square := v; n > 0; n >>= 1 {
		if n&1 == 1 {
			result = result.Mul(square)
		}
		if n > 1 {
			square = square.Mul(square)
		}
	}
	return result
}

func (v Value) isOne() bool {
	return v.scale != nil && v.isRational() && v.scale.IsInt() && v.scale.Num().IsInt64() && v.scale.Num().Int64() == 1
}

// cancel removes the common factors of a nonzero numerator and a factored denominator.
func cancel(num mpoly.Poly, den []mpoly.Power) (mpoly.Poly, []mpoly.Power) {
	if _, constant := num.Constant(); constant || len(den) == 0 {
		return num, den
	}
	var kept []mpoly.Power
	for pending := slices.Clone(den); len(pending) > 0; {
		f := pending[0]
		pending = pending[1:]
		common := mpoly.GCD(num, f.Base)
		if _, constant := common.Constant(); constant {
			kept = mergePowers(kept, []mpoly.Power{f}, addExponents)
			continue
		}
		num, _ = mpoly.Quo(num, common)
		if f.Exponent > 1 {
			pending = append(pending, mpoly.Power{Base: common, Exponent: f.Exponent - 1})
		}
		rest, _ := mpoly.Quo(f.Base, common)
		if _, constant := rest.Constant(); !constant {
			pending = append(pending, mpoly.Power{Base: rest, Exponent: f.Exponent})
		}
	}
	return num, kept
}

func addExponents(a, b int) int { return a + b }

// mergePowers combines the exponents of equal bases, and drops those that come to 0.
func mergePowers(a, b []mpoly.Power, combine func(a, b int) int) []mpoly.Power {
	merged := slices.Clone(a)
	for _, f := range b {
		i := slices.IndexFunc(merged, func(g mpoly.Power) bool { return g.Base.Equal(f.Base) })
		if i < 0 {
			i, merged = len(merged), append(merged, mpoly.Power{Base: f.Base})
		}
		merged[i].Exponent = combine(merged[i].Exponent, f.Exponent)
	}
	return slices.DeleteFunc(merged, func(f mpoly.Power) bool { return f.Exponent == 0 })
}

func expand(factors []mpoly.Power) mpoly.Poly {
	product := mpoly.Int(1)
	for _, f := range factors {
		product = product.Mul(f.Base.Pow(f.Exponent))
	}
	return product
}
