package measure

import (
	"context"
	"fmt"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/netlist/expr"
)

// evaluate returns the value of a formula in measurements; nil is 0.
func (r *run) evaluate(ctx context.Context, node *expr.Node) (exact.Value, error) {
	if node == nil {
		return exact.Value{}, nil
	}
	return evaluator{r, map[*expr.Node]exact.Value{}}.value(ctx, node)
}

type evaluator struct {
	run   *run
	known map[*expr.Node]exact.Value // a formula's subtrees may be shared many times over
}

func (e evaluator) value(ctx context.Context, node *expr.Node) (value exact.Value, err error) {
	value, known := e.known[node]
	switch {
	case known:
		return value, nil
	case node.Op == expr.Name:
		value, err = e.run.lookUp(ctx, node.Name)
	case node.Op == expr.Call && node.Name == "if":
		value, err = e.choose(ctx, node.Args[0], node.Args[1], node.Args[2])
	default:
		args := make([]exact.Value, len(node.Args))
		for i, arg := range node.Args {
			if args[i], err = e.value(ctx, arg); err != nil {
				return value, err
			}
		}
		value, err = apply(node, args)
	}
	if err == nil {
		e.known[node] = value
	}
	return value, err
}

// choose evaluates only the branch that is taken, so that a condition can guard a division.
func (e evaluator) choose(ctx context.Context, condition, then, otherwise *expr.Node) (exact.Value, error) {
	holds, err := e.value(ctx, condition)
	switch {
	case err != nil:
		return holds, err
	case holds.IsZero():
		return e.value(ctx, otherwise)
	}
	return e.value(ctx, then)
}

func (r *run) lookUp(ctx context.Context, name string) (exact.Value, error) {
	switch m := r.cards[name]; {
	case m != nil:
		found := r.resultOf(ctx, m)
		if found.err != nil {
			return found.value, fmt.Errorf("it rests on %s, which has none", name)
		}
		return found.value, nil
	case name == "pi":
		return exact.Pi(), nil
	}
	return exact.Value{}, &signal.UnsetError{Symbols: []string{name}}
}

// apply applies a node to its arguments. Functions such as min, floor and the comparisons are defined
// on fractions, so their arguments are rounded, far below the digits of a float64.
func apply(node *expr.Node, args []exact.Value) (exact.Value, error) {
	const bits = 200
	value, err := exact.Scope{}.Apply(node, args)
	if err == nil || node.Op != expr.Call {
		return value, err
	}
	rounded := &expr.Node{Op: expr.Call, Name: node.Name}
	for _, arg := range args {
		fraction, _ := arg.Rounded(bits).Rat()
		rounded.Args = append(rounded.Args, expr.Constant(fraction))
	}
	if fraction, ok := rounded.Rational(); ok {
		return exact.Rat(fraction), nil
	}
	return value, err
}
