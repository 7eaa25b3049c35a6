// Package minors solves sparse linear systems whose entries are polynomials, by Cramer's rule.
//
// A determinant is split into its irreducible blocks, so that independent stages stay factors. A block is
// expanded by minors, which needs no division and suits many symbols; a wide block with few symbols is instead
// solved numerically on a grid of their values and interpolated.
package minors

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
)

// ErrSingular reports that the determinant is the zero polynomial.
var ErrSingular = errors.New("the system is singular")

// Entry is one contribution to the matrix. Entries at the same place add.
type Entry struct {
	Row, Col int
	Value    mpoly.Poly
}

// Weight is one contribution to a vector. Weights at the same index add.
type Weight struct {
	Index int
	Value mpoly.Poly
}

// Vector is a sparse vector.
type Vector []Weight

// System is a square matrix A with right-hand sides, and the combinations of unknowns that are wanted.
type System struct {
	Size            int
	Entries         []Entry  // of degree at most 1 in S
	Inputs, Outputs []Vector // free of S
	S               *mpoly.Var
}

// Product is the product of its factors, signs and constants included. The empty product is 1, and zero has
// one factor.
type Product []mpoly.Poly

// Solution holds Outputs[o]ᵀ·A⁻¹·Inputs[i] as Numerators[o][i]/Determinant, where Determinant is det A. A block
// that a numerator shares with the determinant is an Equal factor of both.
type Solution struct {
	Determinant Product
	Numerators  [][]Product
}

// Solve returns the solution of a system. The error is [ErrSingular], a [mpoly.LimitError] if the solution is
// too large, the error of the context, or a description of a malformed system.
func Solve(ctx context.Context, system System) (solution *Solution, err error) {
	if err := system.validate(); err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case mpoly.LimitError:
			solution, err = nil, failure
		default:
			panic(failure)
		}
	}()
	return newSolver(system).solve(ctx)
}

func (s System) validate() error {
	if s.Size < 0 || s.S == nil {
		return errors.New("a system needs a size and a variable S")
	}
	outside := func(i int) bool { return i < 0 || i >= s.Size }
	for _, e := range s.Entries {
		switch {
		case outside(e.Row) || outside(e.Col):
			return fmt.Errorf("entry (%d, %d) is outside a matrix of size %d", e.Row, e.Col, s.Size)
		case e.Value.Degree(s.S) > 1:
			return fmt.Errorf("entry (%d, %d) is not linear in %s", e.Row, e.Col, s.S.Name)
		}
	}
	for _, w := range slices.Concat(slices.Concat(s.Inputs, s.Outputs)...) {
		switch {
		case outside(w.Index):
			return fmt.Errorf("index %d is outside a vector of size %d", w.Index, s.Size)
		case w.Value.Has(s.S):
			return fmt.Errorf("the weight at index %d depends on %s", w.Index, s.S.Name)
		}
	}
	return nil
}

// newProduct returns sign·Π factors, with the constants gathered in front.
func newProduct(sign int, factors []mpoly.Poly) Product {
	constant, product := mpoly.Int(int64(sign)), Product{}
	for _, f := range factors {
		if len(f.Vars()) == 0 {
			constant = constant.Mul(f)
		} else {
			product = append(product, f)
		}
	}
	switch {
	case constant.IsZero():
		return Product{constant}
	case constant.Equal(mpoly.Int(1)):
		return product
	}
	return slices.Insert(product, 0, constant)
}
