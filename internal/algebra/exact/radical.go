package exact

import (
	"errors"
	"math/big"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
)

// Sqrt returns the nonnegative square root of a v that is not negative.
func (v Value) Sqrt() Value { return v.AnySqrt().Abs() }

// PlainSqrt returns √v as it stands, without the work of simplifying it.
func (v Value) PlainSqrt() Value { return call("sqrt", v, v.Signs() == Positive, ball.Ball.Sqrt) }

// AnySqrt returns one of the two square roots of v: that of w² is w, whatever its sign.
func (v Value) AnySqrt() Value {
	switch {
	case v.isNil():
		return v
	case v.approx != nil:
		return Approximate(func(prec uint) ball.Ball { return v.Ball(prec).Sqrt(prec) })
	}
	// √(a/b) = √(a·b)/b, and each even power leaves the root.
	content, factors := mpoly.Factor(v.numerator())
	whole := new(big.Int).Mul(v.scale.Num(), v.scale.Denom())
	whole.Mul(whole, content)
	root, inside := BigInt(v.scale.Denom()).Inv(), mpoly.Int(int64(whole.Sign()))
	root = root.Mul(integerSqrt(whole.Abs(whole)))
	for _, f := range v.den {
		factors = append(factors, mpoly.Power{Base: f.Base, Exponent: -f.Exponent})
	}
	for _, f := range factors {
		base := FromPoly(f.Base)
		root = root.Mul(base.Pow(f.Exponent >> 1))
		switch {
		case f.Exponent&1 == 0:
		case f.Base.Len() == 1 && base.Signs() == Positive:
			root = root.Mul(radicalOf(f.Base)) // apart, so that √L₁·√L₂·√L₁ simplifies
		default:
			inside = inside.Mul(f.Base)
		}
	}
	if n, constant := inside.Constant(); constant {
		if n.Sign() < 0 {
			Fail(errors.New("the square root of a negative number is not real"))
		}
		return root.Mul(integerSqrt(n))
	}
	return root.Mul(radicalOf(inside))
}

// trialLimit bounds the divisors tried when a radicand is split into primes.
const trialLimit = 1 << 12

// integerSqrt returns √n as an integer times the roots of distinct primes, which are independent.
func integerSqrt(n *big.Int) Value {
	root, rest := Int(1), new(big.Int).Set(n)
	var divisor, quotient, remainder big.Int
	for p := int64(2); ; p += 1 + p&1 {
		if p == 2 || p >= trialLimit {
			if whole := new(big.Int).Sqrt(rest); quotient.Mul(whole, whole).Cmp(rest) == 0 {
				return root.Mul(BigInt(whole))
			}
		}
		if p >= trialLimit || rest.IsInt64() && p*p > rest.Int64() {
			break
		}
		power := 0
		for divisor.SetInt64(p); ; power++ {
			if quotient.QuoRem(rest, &divisor, &remainder); remainder.Sign() != 0 {
				break
			}
			rest.Set(&quotient)
		}
		if power > 1 {
			root = root.Mul(Int(p).Pow(power / 2))
		}
		if power&1 == 1 {
			root = root.Mul(radicalOf(mpoly.Int(p)))
		}
	}
	if rest.BitLen() == 1 {
		return root
	}
	return root.Mul(radicalOf(mpoly.Const(rest)))
}

// radicalOf returns √p as an atom.
func radicalOf(p mpoly.Poly) Value {
	square := FromPoly(p)
	meaning := derived(radical, "sqrt", square, ball.Ball.Sqrt)
	meaning.positive = square.Signs() == Positive
	n, constant := p.Constant()
	meaning.doubtful = constant && n.Cmp(big.NewInt(trialLimit*trialLimit)) > 0 || !constant && p.Len() > 1
	for _, x := range p.Vars() {
		meaning.depth = max(meaning.depth, atomOf(x).depth+1)
		meaning.doubtful = meaning.doubtful || atomOf(x).doubtful || atomOf(x).kind == radical
	}
	return fromVariable(&mpoly.Var{Name: "~sqrt(" + p.Key() + ")", Square: &p, Meaning: meaning})
}

// rationalInverse returns 1/p with no radical in its denominator: 1/(a + b√r) = (a - b√r)/(a² - b²r).
func rationalInverse(p mpoly.Poly) Value {
	var outermost *mpoly.Var
	for _, x := range p.Vars() {
		if x.Square != nil && (outermost == nil || atomOf(x).depth > atomOf(outermost).depth) {
			outermost = x
		}
	}
	conjugate := p.Conjugate(outermost)
	return FromPoly(conjugate).Quo(FromPoly(p.Mul(conjugate)))
}

// tooManyRadicals reports whether clearing p's radicals from a denominator would take too long:
// each one doubles the size of the result.
func tooManyRadicals(p mpoly.Poly) bool { return p.Len() > 8 && holds(p, isRadical) }

// HasRadical reports whether a square root appears in v.
func (v Value) HasRadical() bool { return v.anyAtom(isRadical) }

// HasRadicalBeyond reports whether v holds a square root that w does not.
func (v Value) HasRadicalBeyond(w Value) bool {
	for _, x := range v.num.Vars() {
		if x.Square != nil && !w.num.Has(x) {
			return true
		}
	}
	return v.approx != nil
}
