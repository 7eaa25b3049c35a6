package transfer

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/netlist/expr"
)

// ErrDelay reports a typed transfer function that is not rational.
var ErrDelay = errors.New("a delay e^(-sT) makes the transfer function irrational: leave it out, as it only shifts " +
	"the responses by T and the phase by -ωT, or use ilt for the time response")

// FromFormula returns the transfer function that an expression in s describes. It remembers the
// poles that cancel in the expression, for Hidden. An error with a place is an *expr.Error.
func FromFormula(space *signal.Space, node *expr.Node, scope exact.Scope) (f *Function, err error) {
	defer exact.Recover(&err)
	response, err := space.FromTransform(node, scope)
	if err != nil {
		return nil, err
	}
	h, rational := response.Rational()
	if !rational {
		return nil, ErrDelay
	}
	// A complex factor that cancels brings its conjugate, which reading j as -j finds.
	modes := exact.Int(1)
	for _, j := range []exact.Value{exact.J(), exact.J().Neg()} {
		values := map[string]exact.Value{"j": j}
		maps.Copy(values, scope.Values)
		values["s"] = exact.S()
		whole, err := readBlock(node, exact.Scope{Values: values, Positive: scope.Positive})
		if err != nil {
			return nil, ErrDelay // FromTransform has taken all else
		}
		if modes = lcm(modes, whole.modes); !slices.Contains(node.Names(), "j") {
			break
		}
	}
	f = New(space, h)
	f.modes = exact.Leading(modes).Quo(modes)
	return f, nil
}

// block is part of an expression, read as a block diagram: a product is a cascade, and keeps the
// modes of both factors whatever cancels.
type block struct {
	value exact.Value
	modes exact.Value // a polynomial: the denominator before cancellation
}

func (b block) numerator() exact.Value { return b.value.Mul(b.modes) }

func readBlock(node *expr.Node, scope exact.Scope) (result block, err error) {
	args, values := make([]block, len(node.Args)), make([]exact.Value, len(node.Args))
	for i, arg := range node.Args {
		if args[i], err = readBlock(arg, scope); err != nil {
			return result, err
		}
		values[i] = args[i].value
	}
	if result.value, err = scope.Apply(node, values); err != nil {
		return result, err
	}
	result.modes = denominatorOf(result.value)
	switch node.Op {
	case expr.Neg:
		result.modes = args[0].modes
	case expr.Add, expr.Sub:
		result.modes = lcm(args[0].modes, args[1].modes)
	case expr.Mul:
		result.modes = args[0].modes.Mul(args[1].modes)
	case expr.Div: // the G above and below the bar of G/(1 + G) is one block
		result.modes = args[0].modes.DivExact(exact.GCD(args[0].modes, args[1].modes)).Mul(args[1].numerator())
	case expr.Pow:
		if n, ok := values[1].Rat(); ok && n.IsInt() && n.Sign() > 0 && args[0].modes.HasS() {
			result.modes = args[0].modes.Pow(int(n.Num().Int64()))
		} else if ok && n.IsInt() && n.Sign() < 0 && args[0].numerator().HasS() {
			result.modes = args[0].numerator().Pow(int(-n.Num().Int64()))
		}
	}
	if !result.modes.HasS() {
		result.modes = exact.Int(1)
	}
	return result, nil
}

// Hidden is the natural modes that a transfer function does not show.
type Hidden struct {
	// Function has a pole at each of them.
	*Function
	// Class is Unstable if one grows, else Marginal if one does not decay; "" where symbols decide.
	Class Stability
}

// Hidden returns the modes that cancel, or that the input does not reach or the output does not see.
// It is nil where there are none.
func (f *Function) Hidden(ctx context.Context) (hidden *Hidden, err error) {
	defer exact.Recover(&err)
	rest := f.modes.Mul(denominatorOf(f.h))
	_, factors := rest.Fraction()
	if len(factors) == 0 {
		return nil, nil
	}
	// A repeated mode on the axis may be two separate ones, which do not grow.
	distinct := exact.Int(1)
	for _, factor := range factors {
		distinct = distinct.Quo(factor.Base)
	}
	class, err := New(f.space, distinct).Stability(ctx)
	return &Hidden{New(f.space, rest), class}, err
}
