package roots

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"
)

// A PencilEntry adds G + s·C to one place of a matrix.
type PencilEntry struct {
	Row, Col int
	G, C     float64
}

// PencilHints estimates the roots of det(G + sC) for an n×n pencil, as hints
// for Find and Isolate. It returns nil if the pencil is singular, or so large
// that they are faster without.
//
// With M = (G + σC)⁻¹C for a shift σ, the roots are σ − 1/μ for the nonzero
// eigenvalues μ of M, which all belong to its rows and columns where C has a
// nonzero column.
func PencilHints(n int, entries []PencilEntry) []complex128 {
	dynamic, position := dynamicColumns(entries)
	const mostUnknowns, mostPerState = 2000, 4
	if len(dynamic) == 0 || n > min(mostUnknowns, mostPerState*len(dynamic)) {
		return nil
	}
	shift := typicalRate(entries)
	shifted, c := mat.NewDense(n, n, nil), mat.NewDense(n, len(dynamic), nil)
	scales := rowScales(n, entries, shift)
	for _, e := range entries {
		shifted.Set(e.Row, e.Col, shifted.At(e.Row, e.Col)+(e.G+shift*e.C)/scales[e.Row])
		if e.C != 0 {
			c.Set(e.Row, position[e.Col], c.At(e.Row, position[e.Col])+e.C/scales[e.Row])
		}
	}
	var solution mat.Dense
	if sum := mat.Sum(shifted) + mat.Sum(c); math.IsNaN(sum) || math.IsInf(sum, 0) || solution.Solve(shifted, c) != nil {
		return nil
	}
	m := mat.NewDense(len(dynamic), len(dynamic), nil)
	for i, col := range dynamic {
		m.SetRow(i, solution.RawRowView(col))
	}
	var eigen mat.Eigen
	if !eigen.Factorize(m, mat.EigenNone) {
		return nil
	}
	var hints []complex128
	for _, mu := range eigen.Values(nil) {
		if cmplx.Abs(mu)*shift > epsilon {
			hints = append(hints, complex(shift, 0)-1/mu)
		}
	}
	return hints
}

// dynamicColumns lists the columns where C is not 0, and the place of each in the list.
func dynamicColumns(entries []PencilEntry) (columns []int, position map[int]int) {
	position = map[int]int{}
	for _, e := range entries {
		if _, seen := position[e.Col]; e.C != 0 && !seen {
			position[e.Col] = len(columns)
			columns = append(columns, e.Col)
		}
	}
	return columns, position
}

// typicalRate is the ratio of the geometric means of |G| and |C|. Being
// positive, it is not a pole of a stable circuit.
func typicalRate(entries []PencilEntry) float64 {
	logMean := func(part func(PencilEntry) float64) float64 {
		var sum, count float64
		for _, e := range entries {
			if x := part(e); x != 0 {
				sum, count = sum+math.Log(math.Abs(x)), count+1
			}
		}
		return sum / max(count, 1)
	}
	// Without the odd factor, a one-element pencil would be shifted onto its own root.
	return math.Exp(logMean(func(e PencilEntry) float64 { return e.G })-logMean(func(e PencilEntry) float64 { return e.C })) / math.Phi
}

// rowScales returns the size of each row of G + shift·C.
func rowScales(n int, entries []PencilEntry, shift float64) []float64 {
	scales := make([]float64, n)
	for _, e := range entries {
		scales[e.Row] = max(scales[e.Row], math.Abs(e.G), shift*math.Abs(e.C), math.SmallestNonzeroFloat64)
	}
	return scales
}
