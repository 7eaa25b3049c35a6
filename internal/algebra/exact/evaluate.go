package exact

import (
	"errors"
	"fmt"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

// MaxDegree bounds the degree in s, and any whole exponent, of an input.
const MaxDegree = 2000

// maxBits bounds the size of a power of a fraction.
const maxBits = 1 << 20

// Scope says what the names in an expression mean. "pi" is π, and any other name is a symbol.
type Scope struct {
	Positive map[string]bool  // the symbols that are positive
	Values   map[string]Value // names with a value, such as s
}

// Evaluate returns the value of an expression; nil is 0. An error is an *expr.Error.
func (scope Scope) Evaluate(node *expr.Node) (result Value, err error) {
	if node == nil {
		return Value{}, nil
	}
	args := make([]Value, len(node.Args))
	for i, arg := range node.Args {
		if args[i], err = scope.Evaluate(arg); err != nil {
			return Value{}, err
		}
	}
	if result, err = scope.Apply(node, args); err != nil {
		return Value{}, &expr.Error{Offset: node.Offset, Message: err.Error()}
	}
	return result, nil
}

// Apply returns the value of a node whose arguments have the given values.
func (scope Scope) Apply(node *expr.Node, args []Value) (result Value, err error) {
	defer Recover(&err)
	switch node.Op {
	case expr.Number:
		return Rat(node.Value), nil
	case expr.Name:
		return scope.lookUp(node)
	case expr.Neg:
		return args[0].Neg(), nil
	case expr.Add:
		return args[0].Add(args[1]), nil
	case expr.Sub:
		return args[0].Sub(args[1]), nil
	case expr.Mul:
		return args[0].Mul(args[1]), nil
	case expr.Div:
		if args[1].IsZero() {
			return Value{}, ErrDivisionByZero
		}
		return args[0].Quo(args[1]), nil
	case expr.Pow:
		return power(args[0], args[1])
	}
	if len(args) != 1 {
		return Value{}, fmt.Errorf("%s takes one argument here", node.Name)
	}
	if args[0].HasS() {
		return Value{}, fmt.Errorf("%s(…) of s is not a rational function of s", node.Name)
	}
	return applyFunction(node.Name, args[0])
}

func (scope Scope) lookUp(node *expr.Node) (Value, error) {
	if node.Primes > 0 {
		return Value{}, fmt.Errorf("a derivative of %s cannot be used here", node.Name)
	}
	if value, ok := scope.Values[node.Name]; ok {
		return value, nil
	}
	switch node.Name {
	case "pi":
		return Pi(), nil
	case "s", "t":
		return Value{}, fmt.Errorf("%s cannot be used here", node.Name)
	}
	return Symbol(node.Name, scope.Positive[node.Name]), nil
}

func power(base, exponent Value) (Value, error) {
	r, rational := exponent.Rat()
	switch {
	case rational && r.IsInt():
		n := r.Num().Int64()
		if n < 0 && base.IsZero() {
			return Value{}, ErrDivisionByZero
		}
		if n < 0 {
			base, n = base.Inv(), -n
		}
		if !r.Num().IsInt64() || !base.powerFits(n) {
			return Value{}, fmt.Errorf("the power is past the limit of size or of degree %d", MaxDegree)
		}
		return base.Pow(int(n)), nil
	case base.HasS() || exponent.HasS():
		return Value{}, errors.New("only whole powers of s make a rational function of s")
	case base.IsZero() && exponent.Signs() == Positive:
		return Value{}, nil
	case base.Signs()&Positive == 0:
		return Value{}, errors.New("a fractional power needs a positive base")
	case rational && r.Denom().IsInt64() && r.Denom().Int64() == 2:
		return power(base.Sqrt(), BigInt(r.Num()))
	}
	return applyFunction("exp", exponent.Mul(base.Ln()))
}

// powerFits reports whether vⁿ stays within the limits on degree and size.
func (v Value) powerFits(n int64) bool {
	if n < 0 || n > MaxDegree {
		return false
	}
	// The n-th power of a sum of d + 1 independent terms has C(n + d, d) terms.
	const maxTerms = 50_000
	terms := 1.0
	for d := 1; d <= min(v.num.Len()-1, len(v.num.Vars())); d++ {
		terms *= float64(int(n)+d) / float64(d)
	}
	return int(n)*v.Order() <= MaxDegree && int(n)*v.bits() <= maxBits && (n <= 1 || terms <= maxTerms)
}

// bits returns about how many bits the largest number in v has.
func (v Value) bits() int {
	if v.scale == nil {
		return 0
	}
	size := v.scale.Num().BitLen() + v.scale.Denom().BitLen()
	if !v.num.IsZero() {
		coefficient, _ := v.num.Term(0)
		size += coefficient.BitLen()
	}
	return size
}
