package expr

import (
	"math"
	"math/big"
	"strings"
)

// Constant returns the Number with the given value.
func Constant(value *big.Rat) *Node { return &Node{Op: Number, Value: value} }

func integer(value int64) *Node { return Constant(new(big.Rat).SetInt64(value)) }

// canonical maps the synonyms of a function onto one name.
func canonical(function string) string {
	switch function {
	case "stp", "step", "heaviside", "unitstep", "H":
		return "u"
	case "dirac", "diracdelta", "impulse", "δ":
		return "delta"
	case "uramp":
		return "ramp"
	case "log":
		return "ln"
	case "arctan":
		return "atan"
	case "arcsin":
		return "asin"
	case "arccos":
		return "acos"
	case "power":
		return "pow"
	case "sign":
		return "sgn"
	case "nint":
		return "round"
	case "fmod":
		return "mod"
	case "ternary_fcn":
		return "if"
	}
	return function
}

// arity gives the fewest and the most arguments of a function, by its canonical name.
func arity(function string) (fewest, most int, known bool) {
	switch function {
	case "exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "atan", "sqrt", "ln", "log10", "abs", "u", "ramp",
		"asin", "acos", "asinh", "acosh", "atanh", "sqr", "sgn", "floor", "ceil", "int", "round", "not":
		return 1, 1, true
	case "delta":
		return 1, 2, true
	case "pow", "pwr", "pwrs", "hypot", "atan2", "mod", "<", "<=", ">", ">=", "==", "!=", "&&", "||":
		return 2, 2, true
	case "if", "limit":
		return 3, 3, true
	case "min", "max":
		return 2, math.MaxInt, true
	}
	return 0, 0, false
}

// IsFunction reports whether Apply knows a name, in any letter case.
func IsFunction(name string) bool {
	_, _, known := arity(canonical(strings.ToLower(name)))
	return known
}

// Apply builds a call of a built-in function under its canonical name, or the arithmetic that the
// function stands for.
func Apply(function string, args ...*Node) (*Node, error) {
	name := canonical(function)
	fewest, most, known := arity(name)
	switch {
	case !known:
		return nil, errorAt(0, "unknown function %s", clip(function))
	case len(args) < fewest, len(args) > most:
		return nil, errorAt(0, "%s cannot take %d argument(s)", function, len(args))
	}
	x := args[0]
	switch name {
	case "pow":
		return binary(Pow, x, args[1]), nil
	case "pwr", "pwrs":
		return signedPower(name, x, args[1])
	case "sqr":
		return binary(Pow, x, integer(2)), nil
	case "hypot":
		return call("sqrt", binary(Add, binary(Pow, x, integer(2)), binary(Pow, args[1], integer(2)))), nil
	case "asin":
		return arcsine(x), nil
	case "acos":
		return binary(Sub, binary(Div, pi(), integer(2)), arcsine(x)), nil
	case "asinh":
		return call("ln", binary(Add, x, call("sqrt", binary(Add, binary(Pow, x, integer(2)), integer(1))))), nil
	case "acosh":
		return call("ln", binary(Add, x, call("sqrt", binary(Sub, binary(Pow, x, integer(2)), integer(1))))), nil
	case "atanh":
		return binary(Div, call("ln", binary(Div, binary(Add, integer(1), x), binary(Sub, integer(1), x))), integer(2)), nil
	case "atan2":
		return angle(x, args[1]), nil
	}
	return call(name, args...), nil
}

func call(function string, args ...*Node) *Node { return &Node{Op: Call, Name: function, Args: args} }

func pi() *Node { return &Node{Op: Name, Name: "pi"} }

// signedPower builds pwrs(x, y) = sgn(x)·|x|^y, and pwr, which is that or |x|^y by simulator.
func signedPower(function string, x, y *Node) (*Node, error) {
	value, constant := x.Float()
	switch {
	case x.Op == Name, constant && value >= 0:
		return binary(Pow, x, y), nil
	case constant && function == "pwrs":
		return negated(true, binary(Pow, negated(true, x, 0), y), 0), nil
	}
	return nil, errorAt(0, "simulators differ on %s of a base that may be negative; write x**y or abs(x)**y", function)
}

// arcsine is 2·atan(x / (1 + √(1 − x²))), which holds at ±1 too.
func arcsine(x *Node) *Node {
	cosine := call("sqrt", binary(Sub, integer(1), binary(Pow, x, integer(2))))
	return binary(Mul, integer(2), call("atan", binary(Div, x, binary(Add, integer(1), cosine))))
}

// angle is atan2(y, x) = 2·atan(y / (√(x² + y²) + x)), or π on the negative real axis.
func angle(y, x *Node) *Node {
	if height, ok := y.Float(); ok && height == 0 {
		if width, ok := x.Float(); ok && width < 0 {
			return pi()
		}
	}
	radius := call("sqrt", binary(Add, binary(Pow, x, integer(2)), binary(Pow, y, integer(2))))
	return binary(Mul, integer(2), call("atan", binary(Div, y, binary(Add, radius, x))))
}
