package linear

import (
	"context"
	"errors"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/algebra/minors"
	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
)

func (sys System) solveByMinors(ctx context.Context, inputs, outputs []Vector) (solution Solution, err error) {
	// Each equation, and each vector, is multiplied through by its denominators.
	rowScales := make([]exact.Value, sys.Size)
	for row := range rowScales {
		rowScales[row] = exact.Int(1)
	}
	for _, e := range sys.Entries {
		rowScales[e.Row] = clearing(clearing(rowScales[e.Row], e.G), e.C)
	}
	system := minors.System{Size: sys.Size, S: exact.SVariable()}
	for _, e := range sys.Entries {
		value, _ := e.G.Add(e.C.Mul(exact.S())).Mul(rowScales[e.Row]).Poly()
		system.Entries = append(system.Entries, minors.Entry{Row: e.Row, Col: e.Col, Value: value})
	}
	inputScales, outputScales := make([]exact.Value, len(inputs)), make([]exact.Value, len(outputs))
	system.Inputs, system.Outputs = make([]minors.Vector, len(inputs)), make([]minors.Vector, len(outputs))
	for i, input := range inputs {
		input = slices.Clone(input)
		for k, w := range input {
			input[k].Value = w.Value.Mul(rowScales[w.Index])
		}
		system.Inputs[i], inputScales[i] = polynomials(input)
	}
	for o, output := range outputs {
		system.Outputs[o], outputScales[o] = polynomials(output)
	}

	solved, err := minors.Solve(ctx, system)
	if errors.Is(err, minors.ErrSingular) {
		return Solution{}, ErrSingular
	} else if err != nil {
		return Solution{}, err
	}
	inverses := make([]exact.Value, len(solved.Determinant))
	solution.Modes = exact.Int(1)
	for k, block := range solved.Determinant {
		if exact.FromPoly(block).IsZero() {
			return Solution{}, ErrSingular
		}
		inverses[k] = exact.FromPoly(block).Inv()
		solution.Modes = solution.Modes.Mul(inverses[k])
	}
	solution.Gains, err = table(ctx, solved.Numerators, func(numerator minors.Product) exact.Value {
		return quotient(numerator, solved.Determinant, inverses)
	})
	for o, row := range solution.Gains {
		for i := range row {
			row[i] = row[i].Quo(inputScales[i].Mul(outputScales[o]))
		}
	}
	return solution, err
}

// quotient divides two products. The blocks that they share cancel before anything is multiplied out.
func quotient(numerator, determinant minors.Product, inverses []exact.Value) exact.Value {
	if slices.ContainsFunc(numerator, mpoly.Poly.IsZero) {
		return exact.Value{}
	}
	result, numerator := exact.Int(1), slices.Clone(numerator)
	for k, block := range determinant {
		if i := slices.IndexFunc(numerator, block.Equal); i >= 0 {
			numerator = slices.Delete(numerator, i, i+1)
		} else {
			result = result.Mul(inverses[k])
		}
	}
	for _, block := range numerator {
		result = result.Mul(exact.FromPoly(block))
	}
	return result
}

// clearing returns the least multiple of scale whose product with v has no denominator.
func clearing(scale, v exact.Value) exact.Value { return scale.Mul(scale.Mul(v).Denominator()) }

// polynomials returns scale·v, which has no denominators.
func polynomials(v Vector) (cleared minors.Vector, scale exact.Value) {
	scale = exact.Int(1)
	for _, w := range v {
		scale = clearing(scale, w.Value)
	}
	for _, w := range v {
		value, _ := w.Value.Mul(scale).Poly()
		cleared = append(cleared, minors.Weight{Index: w.Index, Value: value})
	}
	return cleared, scale
}
