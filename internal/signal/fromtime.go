package signal

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/netlist/expr"
)

// Source is a signal from t = 0 on, with the value that it had just before.
type Source struct {
	*Signal
	Before exact.Value
}

// SourceFromTime returns the source that an expression in t describes. An error is an *expr.Error.
func (sp *Space) SourceFromTime(node *expr.Node, scope exact.Scope) (source Source, err error) {
	defer exact.Recover(&err)
	w, err := (&timeReader{scope: scope}).read(node)
	if err != nil {
		return Source{}, err
	}
	return sp.sourceOf(w), nil
}

func (sp *Space) sourceOf(w wave) Source {
	var zero exact.Value
	return Source{sp.fromPieces(w.fromZero().pieces(sp)), valueOf(w.partAt(zero, false).modes(zero))}
}

// FromZero returns the part from t = 0 on of the signal that an expression in t describes, and whether
// the expression speaks of earlier times too.
func (sp *Space) FromZero(node *expr.Node, scope exact.Scope) (result *Signal, earlier bool, err error) {
	defer exact.Recover(&err)
	reader := &timeReader{scope: scope, typed: true}
	w, err := reader.read(node)
	if err != nil {
		return nil, false, err
	}
	return sp.fromPieces(w.fromZero().pieces(sp)).collected(), reader.twoSided && !w.isCausal(), nil
}

// FromTime returns the signal that an expression in t describes. It starts at t = 0, unless the
// expression speaks of earlier times, with u(-t), 1 - u(t), u(t + 1) or |t|: then it holds for all t.
func (sp *Space) FromTime(node *expr.Node, scope exact.Scope) (result *Signal, err error) {
	defer exact.Recover(&err)
	reader := &timeReader{scope: scope, typed: true}
	w, err := reader.read(node)
	if err != nil {
		return nil, err
	}
	if !reader.twoSided || w.isCausal() {
		return sp.fromPieces(w.fromZero().pieces(sp)).collected(), nil
	}
	// What holds from -∞ bounds the region on the right, and what holds until +∞ on the left.
	var strip Strip
	for side, part := range []smooth{w.parts[0], w.parts[len(w.edges)]} {
		for _, mode := range part.modes(exact.Value{}) {
			if strip, err = strip.intersect([]Strip{{Right: &mode.Pole.At.Re}, {Left: &mode.Pole.At.Re}}[side]); err != nil {
				return nil, err
			}
		}
	}
	if strip.isEmpty() {
		return nil, fmt.Errorf("the transform converges nowhere: it needs both Re s > %s and Re s < %s "+
			"(beside a left-sided term, write u(t) on each term that starts at 0)", *strip.Left, *strip.Right)
	}
	result = sp.fromPieces(w.pieces(sp)).collected()
	result.strip = &strip
	return result, nil
}

// timeReader evaluates an expression in t.
type timeReader struct {
	scope    exact.Scope
	typed    bool // not from a netlist, so j would be √-1
	twoSided bool
}

func (r *timeReader) read(node *expr.Node) (wave, error) {
	if node.Op == expr.Name && node.Name == "t" && node.Primes == 0 {
		return smoothWave(smooth{{scale: exact.Complex{Re: exact.Int(1)}, power: 1}}), nil
	}
	if _, hasValue := r.scope.Values["j"]; node.Op == expr.Name && node.Name == "j" && !hasValue && r.typed {
		return wave{}, &expr.Error{Offset: node.Offset, Message: "a function of t is real here: in place of j, use cos and sin"}
	}
	args := make([]wave, len(node.Args))
	var constants []exact.Value
	for i, arg := range node.Args {
		var err error
		if args[i], err = r.read(arg); err != nil {
			return wave{}, err
		}
		if value, ok := args[i].constant(); ok {
			constants = append(constants, value)
		}
	}
	var result wave
	var err error
	if len(constants) == len(args) {
		var value exact.Value
		value, err = r.scope.Apply(node, constants)
		result = smoothWave(constantOf(value))
	} else {
		result, err = r.apply(node, args)
	}
	if err != nil {
		return wave{}, &expr.Error{Offset: node.Offset, Message: err.Error()}
	}
	return result, nil
}

func (r *timeReader) apply(node *expr.Node, args []wave) (wave, error) {
	minusOne := smoothWave(constantOf(exact.Int(-1)))
	switch node.Op {
	case expr.Neg:
		return args[0].mul(minusOne)
	case expr.Add:
		return args[0].add(args[1])
	case expr.Sub:
		subtracted, err := args[1].mul(minusOne)
		if err != nil {
			return wave{}, err
		}
		difference, err := args[0].add(subtracted)
		if _, constant := args[0].constant(); constant && err == nil && len(difference.edges) == 1 {
			r.twoSided = r.twoSided || difference.edges[0].IsZero() && len(difference.parts[1]) == 0 // 1 - u(t)
		}
		return difference, err
	case expr.Mul:
		return args[0].mul(args[1])
	case expr.Div:
		inverse, err := raise(args[1], exact.Int(-1))
		if err != nil {
			return wave{}, err
		}
		return args[0].mul(inverse)
	case expr.Pow:
		return r.power(args[0], args[1])
	}
	return r.call(node.Name, args)
}

func notRational(what string) error {
	return fmt.Errorf("%s has no rational transform: use sums and products of powers of t, exp, sin, cos, u and delta", what)
}

func (r *timeReader) power(base, exponent wave) (wave, error) {
	if n, ok := exponent.constant(); ok {
		return raise(base, n)
	}
	b, ok := base.constant()
	if !ok || b.Signs()&exact.Positive == 0 {
		return wave{}, notRational("this power")
	}
	scaledExponent, err := exponent.mul(smoothWave(constantOf(b.Ln())))
	if err != nil {
		return wave{}, err
	}
	return r.call("exp", []wave{scaledExponent})
}

// raise returns wⁿ for a whole n: any w where n ≥ 0, and a single exponential where n < 0.
func raise(w wave, n exact.Value) (wave, error) {
	count, ok := n.Rat()
	switch {
	case !ok || !count.IsInt():
		return wave{}, notRational("a fractional or symbolic power of a signal")
	case n.Abs().Cmp(exact.Int(exact.MaxDegree)) > 0:
		return wave{}, errTooLarge
	case count.Sign() < 0:
		if len(w.edges)+len(w.impulses) == 0 && len(w.parts[0]) == 0 {
			return wave{}, exact.ErrDivisionByZero
		}
		if len(w.edges)+len(w.impulses) > 0 || len(w.parts[0]) > 1 || w.parts[0][0].power > 0 {
			return wave{}, notRational("a division by this signal")
		}
		term, minusOne := w.parts[0][0], exact.Int(-1)
		w = smoothWave(smooth{{term.scale.Inv(), term.rate.Scale(minusOne), term.phase.Scale(minusOne), 0}})
	}
	result := smoothWave(constantOf(exact.Int(1)))
	var err error
	for k := max(count.Num().Int64(), -count.Num().Int64()); k > 0 && err == nil; k >>= 1 {
		if k&1 == 1 {
			result, err = result.mul(w)
		}
		if k > 1 && err == nil {
			w, err = w.mul(w)
		}
	}
	return result, err
}

// call applies a function to an argument that is linear in t between its edges.
func (r *timeReader) call(name string, args []wave) (wave, error) {
	if name == "delta" {
		return r.delta(args)
	}
	arg := args[0]
	if len(args) != 1 || len(arg.impulses) > 0 {
		return wave{}, notRational(name + " of this argument")
	}
	if err := checkOrder(arg.edges); err != nil {
		return wave{}, err
	}
	var result wave
	for i, part := range arg.parts {
		slope, intercept, ok := part.line()
		if !ok {
			return wave{}, notRational(name + " of anything but a·t + b")
		}
		piece, err := r.ofLine(name, slope, intercept)
		if err != nil {
			return wave{}, err
		}
		// Keep what lies between this part's own edges.
		if i > 0 {
			result.edges = append(result.edges, arg.edges[i-1])
		}
		if len(piece.edges) > 1 && len(arg.edges) > 0 {
			return wave{}, notRational(name + " of anything but a·t + b")
		}
		if len(piece.edges) == 1 {
			if err := checkOrder(slices.SortedFunc(slices.Values(slices.Concat(piece.edges, arg.edges)), exact.Value.Cmp)); err != nil {
				return wave{}, err
			}
			if i > 0 && piece.edges[0].Cmp(arg.edges[i-1]) <= 0 {
				piece = smoothWave(piece.parts[1])
			} else if i < len(arg.edges) && piece.edges[0].Cmp(arg.edges[i]) >= 0 {
				piece = smoothWave(piece.parts[0])
			}
		}
		result.edges, result.parts = append(result.edges, piece.edges...), append(result.parts, piece.parts...)
	}
	return result, nil
}

// ofLine returns name(slope·t + intercept).
func (r *timeReader) ofLine(name string, slope, intercept exact.Value) (wave, error) {
	if slope.IsZero() {
		value, err := r.scope.Apply(&expr.Node{Op: expr.Call, Name: name}, []exact.Value{intercept})
		return smoothWave(constantOf(value)), err
	}
	half, one := exact.Ratio(1, 2), exact.Complex{Re: exact.Int(1)}
	// pair returns a·e^(unit·x) + b·e^(-unit·x).
	pair := func(unit, a, b exact.Complex) wave {
		return smoothWave(smooth{
			{scale: a, rate: unit.Scale(slope), phase: unit.Scale(intercept)},
			{scale: b, rate: unit.Scale(slope.Neg()), phase: unit.Scale(intercept.Neg())},
		}.collected())
	}
	j := exact.Complex{Im: exact.Int(1)}
	line := smooth{{scale: exact.Complex{Re: slope}, power: 1}}.add(constantOf(intercept))
	switch name {
	case "exp":
		return pair(one, one, exact.Complex{}), nil
	case "cosh":
		return pair(one, one.Scale(half), one.Scale(half)), nil
	case "sinh":
		return pair(one, one.Scale(half), one.Scale(half.Neg())), nil
	case "cos":
		return pair(j, one.Scale(half), one.Scale(half)), nil
	case "sin":
		return pair(j, j.Scale(half.Neg()), j.Scale(half)), nil
	case "u":
		return r.bySign(slope, intercept, nil, constantOf(exact.Int(1)))
	case "ramp":
		return r.bySign(slope, intercept, nil, line)
	case "abs":
		return r.bySign(slope, intercept, line.scaled(exact.Int(-1)), line)
	case "sgn":
		return r.bySign(slope, intercept, constantOf(exact.Int(-1)), constantOf(exact.Int(1)))
	case "rect":
		return r.pulse(slope, intercept, half, constantOf(exact.Int(1)), constantOf(exact.Int(1)))
	case "tri":
		peak := constantOf(exact.Int(1))
		return r.pulse(slope, intercept, exact.Int(1), peak.add(line), peak.add(line.scaled(exact.Int(-1))))
	}
	return wave{}, notRational(name + " of t")
}

// pulse returns the wave that, with x = slope·t + intercept, is rising for -reach < x < 0, falling for
// 0 < x < reach, and 0 elsewhere.
func (r *timeReader) pulse(slope, intercept, reach exact.Value, rising, falling smooth) (wave, error) {
	w := wave{parts: []smooth{nil, rising, falling, nil}}
	for _, x := range []exact.Value{reach.Neg(), {}, reach} {
		edge, err := rootOf(slope, intercept.Sub(x))
		if err != nil {
			return wave{}, err
		}
		w.edges = append(w.edges, edge)
	}
	if slope.Sign() < 0 {
		slices.Reverse(w.edges)
		slices.Reverse(w.parts)
	}
	r.twoSided = r.twoSided || w.edges[0].Sign() < 0
	return w, nil
}

// bySign returns the wave that is negative where slope·t + intercept is below 0, and else positive.
func (r *timeReader) bySign(slope, intercept exact.Value, negative, positive smooth) (wave, error) {
	edge, err := rootOf(slope, intercept)
	if err != nil {
		return wave{}, err
	}
	parts := []smooth{negative, positive}
	if slope.Sign() < 0 {
		slices.Reverse(parts)
	}
	r.twoSided = r.twoSided || edge.Sign() < 0 || len(parts[0]) > 0
	return wave{edges: []exact.Value{edge}, parts: parts}, nil
}

// rootOf returns the time at which slope·t + intercept is 0. Symbols in a time are taken as positive.
func rootOf(slope, intercept exact.Value) (exact.Value, error) {
	edge := intercept.Neg().Quo(slope)
	return edge, cmp.Or(checkSign(slope, exact.Value{}), checkSign(edge, exact.Value{}))
}

// delta returns δ⁽ⁿ⁾(a·t + b) = δ⁽ⁿ⁾(t + b/a)/(|a|·aⁿ).
func (r *timeReader) delta(args []wave) (wave, error) {
	slope, intercept, ok := args[0].parts[0].line()
	if !ok || slope.IsZero() || len(args[0].edges)+len(args[0].impulses) > 0 || len(args) > 2 {
		return wave{}, notRational("delta of anything but a·t + b")
	}
	order := 0
	if len(args) == 2 {
		value, _ := args[1].constant()
		n, ok := value.Rat()
		if _, constant := args[1].constant(); !constant || !ok || !n.IsInt() || n.Sign() < 0 || value.Cmp(exact.Int(exact.MaxDegree)) > 0 {
			return wave{}, errors.New("the order of an impulse is a whole number, within the limit of degree")
		}
		order = int(n.Num().Int64())
	}
	at, err := rootOf(slope, intercept)
	r.twoSided = r.twoSided || at.Sign() < 0
	weight := slope.Pow(-order - 1).Mul(exact.Int(int64(slope.Sign())))
	return wave{parts: []smooth{nil}, impulses: []Impulse{{at, weight, order}}}, err
}
