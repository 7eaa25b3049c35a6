package netlist

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"sync"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

// A value is an evaluated expression: node + Σ terms, with rational constants folded.
type value struct {
	node   *expr.Node
	terms  []Term
	size   int // nodes in all, counting a shared subtree each time it is used
	traits traits
}

// traits say what a value depends on.
type traits uint8

const (
	symbolic    traits = 1 << iota
	timeVarying        // t
	laplacian          // s
	measured           // the result of a measurement
	logical            // it is 0 or 1; unlike the others, this is not passed on
)

func (v value) has(t traits) bool { return v.traits&t != 0 }

func rational(x *big.Rat) value { return value{node: expr.Constant(x), size: 1} }

// zeroAndOne are shared, since every element needs them several times.
var zeroAndOne = sync.OnceValue(func() [2]value { return [2]value{rational(new(big.Rat)), rational(big.NewRat(1, 1))} })

func whole(x int64) value {
	if x == 0 || x == 1 {
		return zeroAndOne()[x]
	}
	return rational(new(big.Rat).SetInt64(x))
}

func named(name string, t traits) value {
	return value{node: &expr.Node{Op: expr.Name, Name: name}, size: 1, traits: t}
}

func probed(p Probe) value {
	return value{node: whole(0).node, terms: []Term{{whole(1).node, p}}, size: 2}
}

// rounded keeps 15 digits of a finite x.
func rounded(x float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', 14, 64))
	return r
}

func isWhole(n *expr.Node, x int64) bool {
	return n.Op == expr.Number && n.Value.IsInt() && n.Value.Num().IsInt64() && n.Value.Num().Int64() == x
}

func (v value) isZero() bool { return len(v.terms) == 0 && isWhole(v.node, 0) }

// sign is known for a rational constant, and for an irrational one that is clear of zero.
func (v value) sign() (sign int, known bool) {
	if len(v.terms) > 0 || v.traits&^logical != 0 {
		return 0, false
	}
	if v.node.Op == expr.Number {
		return v.node.Value.Sign(), true
	}
	x, ok := v.node.Float()
	scale := 0.0
	if v.node.Op == expr.Add || v.node.Op == expr.Sub {
		scale, _ = v.node.Args[0].Float()
	}
	if !ok || math.Abs(x) <= 1e-12*math.Abs(scale) {
		return 0, false
	}
	return int(math.Copysign(1, x)), true
}

func (v value) isNegative() bool {
	sign, _ := v.sign()
	return sign < 0
}

func (v value) isPositive() bool {
	sign, _ := v.sign()
	return sign > 0
}

// operate builds a binary node, folding numbers and dropping the zeros and ones that do nothing.
func operate(op expr.Op, x, y *expr.Node) *expr.Node {
	sum := op == expr.Add || op == expr.Sub
	switch {
	case sum && isWhole(y, 0), !sum && isWhole(y, 1), op == expr.Mul && isWhole(x, 0):
		return x
	case op == expr.Add && isWhole(x, 0), op == expr.Mul && (isWhole(x, 1) || isWhole(y, 0)):
		return y
	case op == expr.Div && isWhole(x, 0) && !isWhole(y, 0):
		return x
	case op == expr.Sub && isWhole(x, 0):
		return negate(y)
	}
	return folded(&expr.Node{Op: op, Args: []*expr.Node{x, y}})
}

func negate(x *expr.Node) *expr.Node { return folded(&expr.Node{Op: expr.Neg, Args: []*expr.Node{x}}) }

// folded replaces a node whose arguments are all numbers by its value, if that is rational.
func folded(n *expr.Node) *expr.Node {
	if slices.ContainsFunc(n.Args, func(arg *expr.Node) bool { return arg.Op != expr.Number }) {
		return n
	}
	if x, ok := n.Rational(); ok {
		return expr.Constant(x)
	}
	return n
}

// derived is a value made from others.
func derived(n *expr.Node, terms []Term, from ...value) value {
	v := value{node: n, terms: terms, size: 1}
	if n.Op != expr.Number || len(terms) > 0 {
		for _, part := range from {
			v.size = min(v.size+part.size, maxSize+1)
			v.traits |= part.traits &^ logical
		}
	}
	return v
}

// plus may extend x.terms in place, so that a long sum takes linear time. A value that is kept
// for reuse must be clipped with shared.
func plus(x, y value) value {
	return derived(operate(expr.Add, x.node, y.node), append(x.terms, y.terms...), x, y)
}

func (v value) shared() value {
	v.terms = slices.Clip(v.terms)
	return v
}

func minus(x, y value) value {
	terms := x.terms
	for _, term := range y.terms {
		terms = append(terms, Term{negate(term.Gain), term.Probe})
	}
	return derived(operate(expr.Sub, x.node, y.node), terms, x, y)
}

// times multiplies two values, of which at most one has terms.
func times(x, y value) value {
	if len(y.terms) > 0 {
		x, y = y, x
	}
	return scaled(expr.Mul, x, y)
}

// over divides by a value that has no terms.
func over(x, y value) value { return scaled(expr.Div, x, y) }

func scaled(op expr.Op, x, y value) value {
	if isWhole(y.node, 1) {
		return x
	}
	var terms []Term
	for _, term := range x.terms {
		terms = append(terms, Term{operate(op, term.Gain, y.node), term.Probe})
	}
	node := operate(op, x.node, y.node)
	y.size = min(y.size*(1+len(terms)), maxSize+1)
	return derived(node, terms, x, y)
}
