// Package exact is the number type of the solver: a rational function of s, of symbols and of
// constants such as π, √2 and exp(-3), or else a real number that can be computed to any precision.
//
// Arithmetic has no error returns. Dividing by zero or passing a size limit panics with an error
// that Recover, deferred at each entry to the library, turns back into a return value.
package exact

import (
	"errors"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
)

// Value is an immutable real quantity. The zero Value is 0.
//
// An exact Value is scale·num/Π den in lowest terms. num and the bases of den are primitive with
// positive leading coefficients, and a base holds a radical only if it also holds s.
type Value struct {
	scale  *big.Rat   // nil for 0
	num    mpoly.Poly // the zero Poly stands for 1, which keeps fractions cheap
	den    []mpoly.Power
	approx *cell // set, in place of num and den, for a number known only by its approximations
}

// ErrDivisionByZero reports a zero divisor.
var ErrDivisionByZero = errors.New("division by zero")

// fault carries an error from arithmetic to Recover.
type fault struct{ err error }

// Fail abandons the computation. Recover returns the error.
func Fail(err error) { panic(fault{err}) }

// Recover stores in *err the error with which arithmetic panicked, if it did. Defer it directly.
func Recover(err *error) {
	switch cause := recover().(type) {
	case nil:
	case fault:
		*err = cause.err
	case mpoly.LimitError:
		*err = cause
	default:
		panic(cause)
	}
}

// Int returns n.
func Int(n int64) Value {
	switch n {
	case 0:
		return Value{}
	case 1:
		return Value{scale: one}
	case -1:
		return Value{scale: minusOne}
	}
	return Value{scale: new(big.Rat).SetInt64(n)}
}

// Ratio returns a/b.
func Ratio(a, b int64) Value { return Rat(big.NewRat(a, b)) }

// BigInt returns n.
func BigInt(n *big.Int) Value { return Rat(new(big.Rat).SetInt(n)) }

// Rat returns r, which must not change afterwards. A nil r is 0.
func Rat(r *big.Rat) Value {
	if r == nil || r.Sign() == 0 {
		return Value{}
	}
	return Value{scale: r}
}

// Float returns the shortest decimal that rounds to the finite number x, so that 0.1 is 1/10.
func Float(x float64) Value {
	r, ok := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', -1, 64))
	if !ok {
		Fail(errors.New("a number is out of range"))
	}
	return Rat(r)
}

// FromPoly returns p.
func FromPoly(p mpoly.Poly) Value { return scaled(one, p, nil) }

// scaled returns scale·p/Π den, for a p that shares no factor with den.
func scaled(scale *big.Rat, p mpoly.Poly, den []mpoly.Power) Value {
	if p.IsZero() {
		return Value{}
	}
	content, p := p.Primitive()
	if _, constant := p.Constant(); constant {
		p = mpoly.Poly{}
	}
	return Value{scale: mulRat(new(big.Rat).SetInt(content), scale), num: p, den: den}
}

// Rat returns v as a fraction, if it is one. The result must not be changed.
func (v Value) Rat() (*big.Rat, bool) {
	switch {
	case !v.isRational():
		return nil, false
	case v.scale == nil:
		return new(big.Rat), true
	}
	return v.scale, true
}

// Poly returns v as a polynomial with integer coefficients, if it is one.
func (v Value) Poly() (mpoly.Poly, bool) {
	if v.isNil() {
		return mpoly.Poly{}, true
	}
	v = v.asAtom()
	if len(v.den) > 0 || !v.scale.IsInt() {
		return mpoly.Poly{}, false
	}
	return v.numerator().MulInt(v.scale.Num()), true
}

// Denominator returns what v must be multiplied by to become a polynomial with integer coefficients.
func (v Value) Denominator() Value {
	if v.isNil() {
		return Int(1)
	}
	return scaled(new(big.Rat).SetInt(v.scale.Denom()), expand(v.den), nil)
}

func (v Value) isNil() bool { return v.scale == nil }

func (v Value) isRational() bool { return v.approx == nil && v.num.IsZero() && len(v.den) == 0 }

func (v Value) numerator() mpoly.Poly {
	if v.num.IsZero() {
		return mpoly.Int(1)
	}
	return v.num
}

// anyAtom reports whether some atom of v passes the test.
func (v Value) anyAtom(test func(*atom) bool) bool {
	if v.approx != nil {
		return test(atomOf(v.approx.variable()))
	}
	return holds(v.num, test) ||
		slices.ContainsFunc(v.den, func(f mpoly.Power) bool { return holds(f.Base, test) })
}

func holds(p mpoly.Poly, test func(*atom) bool) bool {
	return slices.ContainsFunc(p.Vars(), func(x *mpoly.Var) bool { return test(atomOf(x)) })
}

// IsNumber reports whether v is free of s and of symbols.
func (v Value) IsNumber() bool {
	return v.approx != nil || !v.anyAtom(func(a *atom) bool { return a.hasS || len(a.symbols) > 0 })
}

// HasS reports whether v depends on s.
func (v Value) HasS() bool {
	return v.approx == nil && v.anyAtom(func(a *atom) bool { return a.hasS })
}

// IsApproximate reports whether v, or a part of it, has no exact form.
func (v Value) IsApproximate() bool {
	return v.approx != nil || v.anyAtom(func(a *atom) bool { return a.approximate })
}

// IsTranscendental reports whether v holds a value of a function such as sin or exp.
func (v Value) IsTranscendental() bool {
	return v.anyAtom(func(a *atom) bool { return a.kind == function || a.kind == radical && a.arg.IsTranscendental() })
}

// Symbols returns the sorted names of the symbols in v.
func (v Value) Symbols() []string {
	var names []string
	v.anyAtom(func(a *atom) bool {
		names = append(names, a.symbols...)
		return false
	})
	slices.Sort(names)
	return slices.Compact(names)
}

// Terms counts the terms of v's numerator and denominator, as a measure of its size.
func (v Value) Terms() int {
	count := max(v.num.Len(), 1)
	for _, f := range v.den {
		count += f.Base.Len()
	}
	return count
}

// Key returns a map key. Values with one key are equal; equal fractions have one key.
func (v Value) Key() string {
	switch {
	case v.isNil():
		return "0"
	case v.approx != nil:
		return v.scale.RatString() + v.approx.variable().Name
	case v.isRational():
		return v.scale.RatString()
	}
	parts := make([]string, len(v.den))
	for i, f := range v.den {
		parts[i] = "/(" + f.Base.Key() + ")^" + strconv.Itoa(f.Exponent)
	}
	slices.Sort(parts)
	return v.scale.RatString() + "(" + v.num.Key() + ")" + strings.Join(parts, "")
}

// Divisors returns the factors of v's denominator.
func (v Value) Divisors() []Value {
	divisors := make([]Value, len(v.den))
	for i, f := range v.den {
		divisors[i] = FromPoly(f.Base)
	}
	return divisors
}
