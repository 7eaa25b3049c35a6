package expr

import (
	"math"
	"math/big"
)

// Float returns the value of an expression whose only name is pi, if it is real and finite.
func (n *Node) Float() (float64, bool) {
	if value, ok := n.Rational(); ok {
		nearest, _ := value.Float64()
		return nearest, !math.IsInf(nearest, 0)
	}
	return reduce(n, func(n *Node, args []float64) (float64, bool) {
		value := approximate(n, args)
		return value, !math.IsNaN(value) && !math.IsInf(value, 0)
	})
}

// approximate applies one node to its arguments. It is NaN where there is no value.
func approximate(n *Node, args []float64) float64 {
	switch n.Op {
	case Number:
		value, _ := n.Value.Float64()
		return value
	case Name:
		if n.Name == "pi" {
			return math.Pi
		}
	case Neg:
		return -args[0]
	case Add:
		return args[0] + args[1]
	case Sub:
		return args[0] - args[1]
	case Mul:
		return args[0] * args[1]
	case Div:
		return args[0] / args[1]
	case Pow:
		return math.Pow(args[0], args[1])
	case Call:
		return approximateCall(n, args)
	}
	return math.NaN()
}

func approximateCall(n *Node, args []float64) float64 {
	if f := elementary(n.Name); f != nil && len(args) == 1 {
		return f(args[0])
	}
	rationals := make([]*big.Rat, len(args))
	for i, arg := range args {
		rationals[i] = new(big.Rat).SetFloat64(arg)
	}
	if value := exact(n, rationals); value != nil {
		nearest, _ := value.Float64()
		return nearest
	}
	return math.NaN()
}

func elementary(function string) func(float64) float64 {
	switch function {
	case "exp":
		return math.Exp
	case "sin":
		return math.Sin
	case "cos":
		return math.Cos
	case "tan":
		return math.Tan
	case "sinh":
		return math.Sinh
	case "cosh":
		return math.Cosh
	case "tanh":
		return math.Tanh
	case "atan":
		return math.Atan
	case "sqrt":
		return math.Sqrt
	case "ln":
		return math.Log
	case "log10":
		return math.Log10
	}
	return nil
}
