package exact

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
)

// call returns name(v) as an atom, or as an approximation where v is one.
func call(name string, v Value, positive bool, apply func(ball.Ball, uint) ball.Ball) Value {
	if v.approx != nil {
		return Approximate(func(prec uint) ball.Ball { return apply(v.Ball(prec), prec) })
	}
	meaning := derived(function, name, v, apply)
	meaning.positive, meaning.doubtful = positive, true
	return fromVariable(&mpoly.Var{Name: "~" + name + "(" + v.Key() + ")", Meaning: meaning})
}

// argumentOf returns x where v is name(x).
func (v Value) argumentOf(name string) (Value, bool) {
	if vars := v.num.Vars(); len(vars) == 1 {
		if a := atomOf(vars[0]); a.kind == function && a.name == name && v.Key() == fromVariable(vars[0]).Key() {
			return a.arg, true
		}
	}
	return Value{}, false
}

// LooksNegative reports whether v is a negative number or is written with a leading minus sign.
// Exactly one of a nonzero v and -v does.
func (v Value) LooksNegative() bool {
	if v.IsNumber() {
		return v.Signs() == Negative
	}
	return v.scale.Sign() < 0
}

// Exp returns e to the power v.
func (v Value) Exp() Value {
	if v.isNil() {
		return Int(1)
	}
	if x, ok := v.argumentOf("ln"); ok {
		return x
	}
	return call("exp", v, true, ball.Ball.Exp)
}

// Ln returns the natural logarithm of a positive v.
func (v Value) Ln() Value {
	if v.isOne() {
		return Value{}
	}
	if x, ok := v.argumentOf("exp"); ok {
		return x
	}
	return call("ln", v, false, ball.Ball.Log)
}

// CosSin returns the cosine and sine of v, exactly at multiples of 30° and 45°.
func (v Value) CosSin() (cos, sin Value) {
	if v.isNil() {
		return Int(1), Value{}
	}
	if v.approx == nil {
		if turns, ok := v.Quo(Pi()).Rat(); ok {
			return cosSinOfPiTimes(turns)
		}
		if v.LooksNegative() {
			cos, sin = v.Neg().CosSin()
			return cos, sin.Neg()
		}
	}
	return cosSinAtoms(v)
}

func cosSinAtoms(v Value) (cos, sin Value) {
	return call("cos", v, false, func(x ball.Ball, prec uint) ball.Ball { c, _ := x.CosSin(prec); return c }),
		call("sin", v, false, func(x ball.Ball, prec uint) ball.Ball { _, s := x.CosSin(prec); return s })
}

func cosSinOfPiTimes(r *big.Rat) (cos, sin Value) {
	quarters := Rat(r).Mul(Int(2)).Floor()
	rest := Rat(r).Sub(BigInt(quarters).Quo(Int(2)))
	half := Ratio(1, 2)
	switch rest.Key() {
	case "0":
		cos = Int(1)
	case "1/6":
		cos, sin = Int(3).Sqrt().Mul(half), half
	case "1/4":
		cos, sin = half.Sqrt(), half.Sqrt()
	case "1/3":
		cos, sin = half, Int(3).Sqrt().Mul(half)
	default:
		cos, sin = cosSinAtoms(rest.Mul(Pi()))
	}
	for range quarters.Mod(quarters, big.NewInt(4)).Int64() {
		cos, sin = sin.Neg(), cos
	}
	return cos, sin
}

// Atan returns the arctangent of v.
func (v Value) Atan() Value {
	if v.isNil() {
		return v
	}
	if v.LooksNegative() {
		return v.Neg().Atan().Neg()
	}
	if v.approx == nil {
		switch v.Mul(v).Key() {
		case "1/3":
			return Pi().Quo(Int(6))
		case "1":
			return Pi().Quo(Int(4))
		case "3":
			return Pi().Quo(Int(3))
		}
	}
	return call("atan", v, false, ball.Ball.Atan)
}

// Abs returns |v|.
func (v Value) Abs() Value {
	switch signs := v.Signs(); {
	case signs&Negative == 0:
		return v
	case signs&Positive == 0:
		return v.Neg()
	}
	// |v| = √(v²), with v² = scale·N/D written as |scale|·(±N·D)/D².
	square := v.Mul(v)
	den := expand(square.den)
	inside := square.numerator().Mul(den).MulInt(big.NewInt(int64(square.scale.Sign())))
	return radicalOf(inside).Mul(Rat(square.scale).Abs().Sqrt()).Quo(FromPoly(den).absOfDivisor())
}

// absOfDivisor returns |v| for the denominator of a square, which is itself a square unless a radical
// has cancelled into it.
func (v Value) absOfDivisor() Value {
	if v.Signs()&Negative == 0 {
		return v
	}
	return radicalOf(v.Mul(v).numerator())
}

// maxExponent bounds the argument of exp in an input, as the readers bound a number's exponent.
const maxExponent = 1e6

// applyFunction evaluates a function of the expression language.
func applyFunction(name string, x Value) (Value, error) {
	switch name {
	case "exp", "sinh", "cosh", "tanh":
		if x.IsNumber() && x.Abs().Cmp(Int(maxExponent)) > 0 {
			return Value{}, fmt.Errorf("the argument of %s is past the limit of %g", name, maxExponent)
		}
		return exponential(name, x), nil
	case "cos", "sin", "tan":
		return circular(name, x)
	case "atan":
		return x.Atan(), nil
	case "abs":
		return x.Abs(), nil
	case "sqrt":
		if x.Signs() == Negative {
			return Value{}, errors.New("the square root of a negative number is not real")
		}
		return x.Sqrt(), nil
	case "ln", "log10":
		if x.Signs()&Positive == 0 {
			return Value{}, errors.New("a logarithm needs a positive argument")
		}
		if name == "log10" {
			return x.Ln().Quo(Int(10).Ln()), nil
		}
		return x.Ln(), nil
	case "u", "ramp":
		return stepFunction(name, x)
	}
	return Value{}, fmt.Errorf("the function %s cannot be used here", name)
}

func exponential(name string, x Value) Value {
	up, down := x.Exp(), x.Neg().Exp()
	switch name {
	case "sinh":
		return up.Sub(down).Quo(Int(2))
	case "cosh":
		return up.Add(down).Quo(Int(2))
	case "tanh":
		return up.Sub(down).Quo(up.Add(down))
	}
	return up
}

func circular(name string, x Value) (Value, error) {
	cos, sin := x.CosSin()
	switch {
	case name == "cos":
		return cos, nil
	case name == "sin":
		return sin, nil
	case cos.IsZero():
		return Value{}, ErrDivisionByZero
	}
	return sin.Quo(cos), nil
}

func stepFunction(name string, x Value) (Value, error) {
	switch signs := x.Signs(); {
	case signs == Negative:
		return Value{}, nil
	case signs&Negative != 0:
		return Value{}, fmt.Errorf("%s(%s) depends on the sign of a symbol", name, x)
	case name == "ramp":
		return x, nil
	}
	return Int(1), nil
}
