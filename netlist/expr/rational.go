package expr

import (
	"math/big"
	"slices"
)

// reduce evaluates a tree from its leaves, visiting a shared subtree once. It stops at the first
// node for which value fails.
func reduce[T any](root *Node, value func(n *Node, args []T) (T, bool)) (T, bool) {
	const smallTree = 32 // visits before remembering pays
	var seen map[*Node]T
	var visit func(*Node) (T, bool)
	visits := 0
	visit = func(n *Node) (T, bool) {
		if result, ok := seen[n]; ok {
			return result, true
		}
		args := make([]T, len(n.Args))
		for i, arg := range n.Args {
			var ok bool
			if args[i], ok = visit(arg); !ok {
				return args[i], false
			}
		}
		result, ok := value(n, args)
		if visits++; visits == smallTree {
			seen = map[*Node]T{}
		}
		if ok && seen != nil && len(args) > 0 {
			seen[n] = result
		}
		return result, ok
	}
	return visit(root)
}

// Rational returns the exact value of a constant expression, as a number that the caller owns.
// It fails if there is a name, an irrational step, a division by zero or a number of over 32,768 bits.
func (n *Node) Rational() (*big.Rat, bool) {
	if n.Op == Number {
		return new(big.Rat).Set(n.Value), true
	}
	value, ok := reduce(n, func(n *Node, args []*big.Rat) (*big.Rat, bool) {
		value := exact(n, args)
		return value, value != nil && bitLength(value) <= maxBits
	})
	if !ok {
		return nil, false
	}
	return new(big.Rat).Set(value), true
}

func bitLength(x *big.Rat) int { return max(x.Num().BitLen(), x.Denom().BitLen()) }

// exact applies one node to rational arguments. It is nil where the result is not rational.
func exact(n *Node, args []*big.Rat) *big.Rat {
	switch n.Op {
	case Number:
		return n.Value
	case Neg:
		return new(big.Rat).Neg(args[0])
	case Add:
		return new(big.Rat).Add(args[0], args[1])
	case Sub:
		return new(big.Rat).Sub(args[0], args[1])
	case Mul:
		return new(big.Rat).Mul(args[0], args[1])
	case Div:
		if args[1].Sign() != 0 {
			return new(big.Rat).Quo(args[0], args[1])
		}
	case Pow:
		return exactPower(args[0], args[1])
	case Call:
		if fewest, most, known := arity(n.Name); known && fewest <= len(args) && len(args) <= most {
			if value := exactElementary(n.Name, args[0]); value != nil {
				return value
			}
			return exactPiecewise(n.Name, args)
		}
	case Name:
	}
	return nil
}

// exactElementary covers the points at which a smooth function is rational.
func exactElementary(function string, x *big.Rat) *big.Rat {
	switch function {
	case "sqrt":
		return exactPower(x, big.NewRat(1, 2))
	case "exp", "cos", "cosh":
		if x.Sign() == 0 {
			return truth(true)
		}
	case "sin", "tan", "sinh", "tanh", "atan":
		if x.Sign() == 0 {
			return x
		}
	case "ln":
		if x.Cmp(truth(true)) == 0 {
			return new(big.Rat)
		}
	case "log10":
		exponent := len(x.Num().String()) - len(x.Denom().String())
		if x.Cmp(powerOfTen(exponent)) == 0 {
			return big.NewRat(int64(exponent), 1)
		}
	}
	return nil
}

// exactPiecewise covers the functions that compare, choose and round.
func exactPiecewise(function string, args []*big.Rat) *big.Rat {
	x := args[0]
	switch function {
	case "abs":
		return new(big.Rat).Abs(x)
	case "sgn":
		return big.NewRat(int64(x.Sign()), 1)
	case "u":
		return truth(x.Sign() >= 0)
	case "ramp":
		return new(big.Rat).Mul(x, truth(x.Sign() >= 0))
	case "min":
		return slices.MinFunc(args, (*big.Rat).Cmp)
	case "max":
		return slices.MaxFunc(args, (*big.Rat).Cmp)
	case "limit":
		return slices.SortedFunc(slices.Values(args), (*big.Rat).Cmp)[1]
	case "if":
		if x.Sign() != 0 {
			return args[1]
		}
		return args[2]
	case "floor", "ceil", "int", "round":
		return rounded(function, x)
	case "mod":
		if args[1].Sign() == 0 {
			return nil
		}
		whole := rounded("int", new(big.Rat).Quo(x, args[1]))
		return whole.Sub(x, whole.Mul(whole, args[1]))
	}
	return exactLogic(function, args)
}

func exactLogic(function string, args []*big.Rat) *big.Rat {
	x, y := args[0], args[len(args)-1]
	switch function {
	case "not":
		return truth(x.Sign() == 0)
	case "&&":
		return truth(x.Sign() != 0 && y.Sign() != 0)
	case "||":
		return truth(x.Sign() != 0 || y.Sign() != 0)
	case "<":
		return truth(x.Cmp(y) < 0)
	case "<=":
		return truth(x.Cmp(y) <= 0)
	case ">":
		return truth(x.Cmp(y) > 0)
	case ">=":
		return truth(x.Cmp(y) >= 0)
	case "==":
		return truth(x.Cmp(y) == 0)
	case "!=":
		return truth(x.Cmp(y) != 0)
	}
	return nil
}

func truth(b bool) *big.Rat {
	if b {
		return big.NewRat(1, 1)
	}
	return new(big.Rat)
}

// rounded goes down (floor), up (ceil), towards zero (int) or to the nearest, halves away from zero.
func rounded(function string, x *big.Rat) *big.Rat {
	if function == "round" {
		x = new(big.Rat).Add(x, big.NewRat(int64(x.Sign()), 2))
	}
	whole := new(big.Int).Quo(x.Num(), x.Denom())
	if !x.IsInt() && (function == "floor" && x.Sign() < 0 || function == "ceil" && x.Sign() > 0) {
		whole.Add(whole, big.NewInt(int64(x.Sign())))
	}
	return new(big.Rat).SetInt(whole)
}

// exactPower is base^(p/q), or nil if that is irrational, undefined or too large.
func exactPower(base, exponent *big.Rat) *big.Rat {
	const mostBits = 20 // in p and q
	if bitLength(exponent) > mostBits || base.Sign() == 0 && exponent.Sign() < 0 {
		return nil
	}
	p, q := new(big.Int).Abs(exponent.Num()), exponent.Denom().Int64()
	num, den := base.Num(), base.Denom()
	if q > 1 {
		if num, den = exactRoot(num, q), exactRoot(den, q); num == nil || den == nil {
			return nil
		}
	}
	if int64(max(num.BitLen(), den.BitLen())-1)*p.Int64() > maxBits {
		return nil
	}
	num, den = new(big.Int).Exp(num, p, nil), new(big.Int).Exp(den, p, nil)
	if exponent.Sign() < 0 {
		num, den = den, num
	}
	return new(big.Rat).SetFrac(num, den)
}

// exactRoot is the q-th root of x if that is a whole number, by Newton's method from above.
func exactRoot(x *big.Int, q int64) *big.Int {
	const highestRoot = 64
	switch {
	case x.Sign() < 0:
		return nil
	case x.BitLen() <= 1:
		return x
	case q > highestRoot:
		return nil
	}
	degree, less := big.NewInt(q), big.NewInt(q-1)
	root := new(big.Int).Lsh(big.NewInt(1), uint(int64(x.BitLen())/q+1))
	for {
		next := new(big.Int).Exp(root, less, nil)
		next.Quo(x, next).Add(next, new(big.Int).Mul(root, less)).Quo(next, degree)
		if next.Cmp(root) >= 0 {
			break
		}
		root = next
	}
	if new(big.Int).Exp(root, degree, nil).Cmp(x) != 0 {
		return nil
	}
	return root
}
