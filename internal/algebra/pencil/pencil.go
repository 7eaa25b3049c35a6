// Package pencil solves (G + sC)x = b exactly, for sparse rational G and C.
//
// One elimination at a random point chooses the pivots. Then, for each of a run
// of word-size primes, the unknowns that do not meet s are eliminated once, the
// rest are solved for at rank(C) + 1 values of s, and the determinant and the
// numerators are interpolated. Chinese remaindering recovers their coefficients
// and stops when they settle. No result is returned until a separate
// elimination, at a random point modulo a fresh prime, agrees with it.
package pencil

import (
	"context"
	"errors"
	"fmt"
	"math/big"
)

// ErrSingular reports that det(G + sC) is zero for every s.
var ErrSingular = errors.New("the equations have no unique solution")

// Entry adds G + sC to one cell of the matrix. A nil value is 0.
type Entry struct {
	Row, Col int
	G, C     *big.Rat
}

// Weight adds Value to one component of a vector. A nil value is 0.
type Weight struct {
	Index int
	Value *big.Rat
}

// Vector is a sparse vector, the sum of its weights.
type Vector []Weight

// System is a square pencil G + sC, its right-hand sides, and the combinations
// of its unknowns that are wanted. Every index is at least 0 and below Size.
// No function of this package modifies a System.
type System struct {
	Size            int
	Entries         []Entry
	Inputs, Outputs []Vector
}

// Poly is Scale·Σ Coefficients[k]·sᵏ. The coefficients are coprime and the last
// is positive. Zero has no coefficients and the Scale 0.
type Poly struct {
	Scale        *big.Rat
	Coefficients []*big.Int
}

// Solution holds Outputs[o]ᵀ(G + sC)⁻¹Inputs[i] as Numerators[o][i]/Denominator.
// Factors common to a numerator and the denominator are not cancelled.
type Solution struct {
	Denominator Poly
	Numerators  [][]Poly
}

// Solve returns the transfer functions of sys. The Denominator is det(G + sC)
// up to a constant factor, and its Scale is 1.
func Solve(ctx context.Context, sys System) (*Solution, error) {
	polys, err := solve(ctx, sys, upToFactor)
	if err != nil {
		return nil, err
	}
	for _, numerator := range polys[1:] {
		numerator.Scale.Quo(numerator.Scale, polys[0].Scale)
	}
	polys[0].Scale.SetInt64(1)
	return newSolution(sys, polys), nil
}

// Adjugate is like [Solve], but the Denominator is exactly det(G + sC) and the
// numerators are exactly Outputs[o]ᵀ·adj(G + sC)·Inputs[i].
func Adjugate(ctx context.Context, sys System) (*Solution, error) {
	polys, err := solve(ctx, sys, exactly)
	if err != nil {
		return nil, err
	}
	return newSolution(sys, polys), nil
}

// solve returns the determinant, then the numerators output by output.
func solve(ctx context.Context, sys System, want normalisation) ([]Poly, error) {
	if err := sys.validate(); err != nil {
		return nil, err
	}
	p, err := newPlan(ctx, newMatrix(sys))
	if err != nil {
		return nil, err
	}
	return p.polynomials(ctx, want)
}

func newSolution(sys System, polys []Poly) *Solution {
	solution := &Solution{Denominator: polys[0], Numerators: make([][]Poly, len(sys.Outputs))}
	n := len(sys.Inputs)
	for o := range solution.Numerators {
		solution.Numerators[o] = polys[1+o*n:][:n:n]
	}
	return solution
}

func (sys System) validate() error {
	if sys.Size < 0 {
		return fmt.Errorf("pencil: the size %d is negative", sys.Size)
	}
	for k, e := range sys.Entries {
		if min(e.Row, e.Col) < 0 || max(e.Row, e.Col) >= sys.Size {
			return fmt.Errorf("pencil: entry %d is at (%d, %d), outside a matrix of size %d", k, e.Row, e.Col, sys.Size)
		}
	}
	return errors.Join(validateVectors("input", sys.Inputs, sys.Size), validateVectors("output", sys.Outputs, sys.Size))
}

func validateVectors(kind string, vectors []Vector, size int) error {
	for k, vector := range vectors {
		for _, w := range vector {
			if w.Index < 0 || w.Index >= size {
				return fmt.Errorf("pencil: %s %d has the index %d, outside a vector of size %d", kind, k, w.Index, size)
			}
		}
	}
	return nil
}
