package signal

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/netlist/expr"
)

// lagged is e^(-s·delay)·rational.
type lagged struct{ delay, rational exact.Value }

// FromTransform returns the causal signal whose transform is an expression in s: rational functions
// times delays e^(-sT). In it, j is √-1. An error in the expression is an *expr.Error.
func (sp *Space) FromTransform(node *expr.Node, scope exact.Scope) (result *Signal, err error) {
	defer exact.Recover(&err)
	values := map[string]exact.Value{"j": exact.J()}
	maps.Copy(values, scope.Values)
	values["s"], scope.Values = exact.S(), values
	terms, err := readTransform(node, scope)
	if err != nil {
		return nil, err
	}
	var pieces []piece
	for _, term := range terms {
		rational, isReal := term.rational.Real()
		if _, realDelay := term.delay.Real(); !isReal || !realDelay {
			return nil, errors.New("the transform has complex coefficients: j must come in conjugate pairs")
		}
		if err := checkSign(term.delay, exact.Value{}); err != nil {
			return nil, err
		}
		// Terms that differ by a number share a shape, and are written as (1 - e^(-s))/s.
		p := piece{term.delay, exact.Int(1), &shape{transform: rational}}
		for _, earlier := range pieces[:min(len(pieces), maxExactShifts)] {
			if ratio := rational.Quo(earlier.shape.transform); ratio.IsNumber() {
				p.gain, p.shape = ratio, earlier.shape
				break
			}
		}
		pieces = append(pieces, p)
	}
	result = sp.fromPieces(pieces)
	if slices.ContainsFunc(terms, func(term lagged) bool { return term.delay.Sign() < 0 }) {
		result.strip = &Strip{}
	}
	return result, nil
}

func readTransform(node *expr.Node, scope exact.Scope) ([]lagged, error) {
	args := make([][]lagged, len(node.Args))
	var plain []exact.Value
	for i, arg := range node.Args {
		var err error
		if args[i], err = readTransform(arg, scope); err != nil {
			return nil, err
		}
		if value, ok := withoutDelay(args[i]); ok {
			plain = append(plain, value)
		}
	}
	var terms []lagged
	var err error
	switch {
	case node.Op == expr.Call && node.Name == "exp" && len(plain) == 1 && plain[0].HasS():
		terms, err = delayOf(plain[0], scope)
	case len(plain) == len(args):
		terms = make([]lagged, 1)
		terms[0].rational, err = scope.Apply(node, plain)
	default:
		terms, err = applyDelayed(node.Op, args)
	}
	if err == nil {
		terms, err = collectDelays(terms)
	}
	if err != nil {
		return nil, &expr.Error{Offset: node.Offset, Message: err.Error()}
	}
	return terms, nil
}

func withoutDelay(terms []lagged) (exact.Value, bool) {
	if len(terms) == 0 {
		return exact.Value{}, true
	}
	return terms[0].rational, len(terms) == 1 && terms[0].delay.IsZero()
}

// delayOf returns e to the power c - s·T.
func delayOf(exponent exact.Value, scope exact.Scope) ([]lagged, error) {
	if _, den := exponent.Fraction(); len(den) > 0 || exponent.Degree() != 1 {
		return nil, errors.New("exp of anything but -T·s is not a rational function of s with a delay")
	}
	c := exponent.Coefficients()
	if _, isReal := c[0].Real(); !isReal {
		return nil, errors.New("j cannot be used in an exponent")
	}
	gain, err := scope.Apply(&expr.Node{Op: expr.Call, Name: "exp"}, c[:1])
	return []lagged{{c[1].Neg(), gain}}, err
}

func applyDelayed(op expr.Op, args [][]lagged) ([]lagged, error) {
	minusOne := []lagged{{rational: exact.Int(-1)}}
	switch op {
	case expr.Neg:
		return mulDelayed(args[0], minusOne), nil
	case expr.Add:
		return slices.Concat(args[0], args[1]), nil
	case expr.Sub:
		return slices.Concat(args[0], mulDelayed(args[1], minusOne)), nil
	case expr.Mul:
		return mulDelayed(args[0], args[1]), nil
	case expr.Div:
		inverse, err := powDelayed(args[1], exact.Int(-1))
		return mulDelayed(args[0], inverse), err
	case expr.Pow:
		if n, ok := withoutDelay(args[1]); ok {
			return powDelayed(args[0], n)
		}
	}
	return nil, errors.New("a function of a delay is not a rational function of s")
}

func mulDelayed(a, b []lagged) []lagged {
	var product []lagged
	for _, x := range a {
		for _, y := range b {
			product = append(product, lagged{x.delay.Add(y.delay), x.rational.Mul(y.rational)})
		}
	}
	return product
}

// maxDelays bounds the distinct delays of a typed transform.
const maxDelays = 256

func powDelayed(base []lagged, n exact.Value) ([]lagged, error) {
	count, ok := n.Rat()
	switch {
	case !ok || !count.IsInt():
		return nil, errors.New("only whole powers make a rational function of s")
	case n.Abs().Cmp(exact.Int(maxDelays)) > 0:
		return nil, fmt.Errorf("the power of a delay is past the limit of %d", maxDelays)
	case count.Sign() < 0 && len(base) == 0:
		return nil, exact.ErrDivisionByZero
	case count.Sign() < 0 && len(base) > 1:
		return nil, errors.New("a sum of delays in a denominator, as a periodic signal has, is not a rational function of s with a delay")
	case count.Sign() < 0:
		base = []lagged{{base[0].delay.Neg(), base[0].rational.Inv()}}
	}
	result := []lagged{{rational: exact.Int(1)}}
	var err error
	for k := max(count.Num().Int64(), -count.Num().Int64()); k > 0 && err == nil; k-- {
		result, err = collectDelays(mulDelayed(result, base))
	}
	return result, err
}

// collectDelays adds the terms of equal delay, and checks the limits.
func collectDelays(terms []lagged) ([]lagged, error) {
	slices.SortStableFunc(terms, func(a, b lagged) int { return a.delay.Cmp(b.delay) })
	var result []lagged
	for _, term := range terms {
		if n := len(result) - 1; n >= 0 && result[n].delay.Equal(term.delay) {
			result[n].rational = result[n].rational.Add(term.rational)
		} else {
			result = append(result, term)
		}
	}
	for _, term := range result {
		if term.rational.Order() > exact.MaxDegree || len(result) > maxDelays {
			return nil, fmt.Errorf("the transform is past the limit of degree %d or of %d delays", exact.MaxDegree, maxDelays)
		}
	}
	return slices.DeleteFunc(result, func(term lagged) bool { return term.rational.IsZero() }), nil
}

// Undelayed returns the rational function R of a signal whose transform is R(s)·e^(-sT).
func (s *Signal) Undelayed() (exact.Value, bool) {
	if e := s.epochs[0]; len(s.epochs) == 1 && len(e.trains) == 0 && len(e.once) == 1 && s.horizon == nil {
		return e.once[0].gain.Mul(e.once[0].shape.transform), true
	}
	return s.Rational()
}
