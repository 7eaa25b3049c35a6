// Package linear solves (G + sC)·x = b over exact values. It hands a system of fractions to the
// modular solver, and one with symbols or irrational numbers to the expansion by minors.
package linear

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/algebra/pencil"
	"github.com/ringdown-go/ringdown/internal/algebra/roots"
)

// Entry is G + s·C at one place of the matrix. Entries at one place add.
type Entry struct {
	Row, Col int
	G, C     exact.Value
}

// Weight is one entry of a Vector.
type Weight struct {
	Index int
	Value exact.Value
}

// Vector is sparse. Weights at one index add.
type Vector []Weight

// Scaled returns by·v.
func (v Vector) Scaled(by exact.Value) Vector {
	scaled := make(Vector, len(v))
	for i, w := range v {
		scaled[i] = Weight{w.Index, w.Value.Mul(by)}
	}
	return scaled
}

// System is the square matrix G + s·C.
type System struct {
	Size    int
	Entries []Entry
}

// Solution holds transfer functions.
type Solution struct {
	// Gains[o][i] is outputs[o]ᵀ·(G + sC)⁻¹·inputs[i], in lowest terms.
	Gains [][]exact.Value
	// Modes is 1/det(G + sC) up to a constant: its poles are all the natural frequencies, hidden or not.
	Modes exact.Value
}

// ErrSingular reports a determinant that is identically 0.
var ErrSingular = errors.New("the equations have no unique solution")

// MaxOrder bounds the degree of the determinant.
const MaxOrder = 1000

// Solve returns the transfer function from each input to each output.
func (sys System) Solve(ctx context.Context, inputs, outputs []Vector) (solution Solution, err error) {
	defer exact.Recover(&err)
	numeric, rational := sys.fractions(inputs, outputs)
	if len(sys.Entries) > MaxOrder {
		if order := pencil.Order(numeric); order > MaxOrder {
			return Solution{}, fmt.Errorf("the order %d is past the limit of %d", order, MaxOrder)
		}
	}
	if !rational {
		return sys.solveByMinors(ctx, inputs, outputs)
	}
	solved, err := pencil.Solve(ctx, numeric)
	if errors.Is(err, pencil.ErrSingular) {
		return Solution{}, ErrSingular
	} else if err != nil {
		return Solution{}, err
	}
	value := func(p pencil.Poly) exact.Value { return exact.FromIntegers(p.Coefficients).Mul(exact.Rat(p.Scale)) }
	solution.Modes = value(solved.Denominator).Inv()
	solution.Gains, err = table(ctx, solved.Numerators, func(p pencil.Poly) exact.Value { return value(p).Mul(solution.Modes) })
	return solution, err
}

func table[T any](ctx context.Context, numerators [][]T, gain func(T) exact.Value) ([][]exact.Value, error) {
	gains := make([][]exact.Value, len(numerators))
	for o, row := range numerators {
		for _, numerator := range row {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			gains[o] = append(gains[o], gain(numerator))
		}
	}
	return gains, nil
}

// fractions returns the system in fractions, and whether that is exact. Where it is not, irrational
// numbers are rounded and symbols take arbitrary values.
func (sys System) fractions(inputs, outputs []Vector) (numeric pencil.System, rational bool) {
	rational = true
	fraction := func(v exact.Value) *big.Rat {
		r, ok := v.Rat()
		if !ok {
			const bits = 60
			r, _ = v.Rounded(bits).Rat()
			rational = false
		}
		return r
	}
	vectors := func(from []Vector) []pencil.Vector {
		to := make([]pencil.Vector, len(from))
		for i, vector := range from {
			for _, w := range vector {
				to[i] = append(to[i], pencil.Weight{Index: w.Index, Value: fraction(w.Value)})
			}
		}
		return to
	}
	numeric = pencil.System{Size: sys.Size, Entries: make([]pencil.Entry, len(sys.Entries)), Inputs: vectors(inputs), Outputs: vectors(outputs)}
	for i, e := range sys.Entries {
		numeric.Entries[i] = pencil.Entry{Row: e.Row, Col: e.Col, G: fraction(e.G), C: fraction(e.C)}
	}
	return numeric, rational
}

// Deficiency returns one minimal set of equations that depend on one another, and one of unknowns
// that are left open. Both are nil where the system has a unique solution.
func (sys System) Deficiency() (rows, cols []int) {
	numeric, _ := sys.fractions(nil, nil)
	return pencil.Deficiency(numeric)
}

// Static returns the system at s = 0.
func (sys System) Static() System {
	static := System{sys.Size, slices.Clone(sys.Entries)}
	for i := range static.Entries {
		static.Entries[i].C = exact.Value{}
	}
	return static
}

// Eigenvalues estimates the roots of the determinant in floating point.
func (sys System) Eigenvalues() []complex128 {
	entries := make([]roots.PencilEntry, len(sys.Entries))
	for i, e := range sys.Entries {
		entries[i] = roots.PencilEntry{Row: e.Row, Col: e.Col, G: e.G.Float64(), C: e.C.Float64()}
	}
	return roots.PencilHints(sys.Size, entries)
}

// Superpose rewrites Σ weights[i]·columns[i] with fewer columns: those whose weights are fractions
// become one, so that only symbols and irrational numbers cost a solution of their own.
func Superpose(columns []Vector, weights []exact.Value) ([]Vector, []exact.Value) {
	var merged Vector
	var rest []Vector
	var restWeights []exact.Value
	for i, weight := range weights {
		if r, rational := weight.Rat(); !rational {
			rest, restWeights = append(rest, columns[i]), append(restWeights, weight)
		} else if r.Sign() != 0 {
			merged = append(merged, columns[i].Scaled(weight)...)
		}
	}
	if len(merged) == 0 {
		return rest, restWeights
	}
	return append(rest, merged), append(restWeights, exact.Int(1))
}
