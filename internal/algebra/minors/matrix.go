package minors

import (
	"cmp"
	"slices"
)

// A matrix is a square matrix as a list of normalised rows.
type matrix []Vector

// normalised returns v sorted by index, with one weight to an index and none zero.
func (v Vector) normalised() Vector {
	sorted := slices.Clone(v)
	slices.SortFunc(sorted, func(a, b Weight) int { return cmp.Compare(a.Index, b.Index) })
	merged := sorted[:0]
	for _, w := range sorted {
		if last := len(merged) - 1; last >= 0 && merged[last].Index == w.Index {
			merged[last].Value = merged[last].Value.Add(w.Value)
		} else {
			merged = append(merged, w)
		}
	}
	return slices.DeleteFunc(merged, func(w Weight) bool { return w.Value.IsZero() })
}

func normalisedAll(vectors []Vector) []Vector {
	result := make([]Vector, len(vectors))
	for i, v := range vectors {
		result[i] = v.normalised()
	}
	return result
}

// restrict keeps the weights at the given sorted indices, and renumbers them from zero.
func (v Vector) restrict(indices []int) Vector {
	var kept Vector
	for _, w := range v {
		if i, found := slices.BinarySearch(indices, w.Index); found {
			kept = append(kept, Weight{i, w.Value})
		}
	}
	return kept
}

// symbolicTerms counts the terms of the weights that are not constants.
func (v Vector) symbolicTerms() (terms int) {
	for _, w := range v {
		if len(w.Value.Vars()) > 0 {
			terms += w.Value.Len()
		}
	}
	return terms
}

func newMatrix(size int, entries []Entry) matrix {
	rows := make([]Vector, size)
	for _, e := range entries {
		rows[e.Row] = append(rows[e.Row], Weight{e.Col, e.Value})
	}
	return normalisedAll(rows)
}

// bordered returns [A b; cᵀ 0], whose determinant is −cᵀ·adj(A)·b.
func (m matrix) bordered(input, output Vector) matrix {
	result := append(slices.Clip(m), output)
	for _, w := range input {
		result[w.Index] = append(slices.Clip(m[w.Index]), Weight{len(m), w.Value})
	}
	return result
}

func (m matrix) sub(b block) matrix {
	result := make(matrix, len(b.rows))
	for i, row := range b.rows {
		result[i] = m[row].restrict(b.cols)
	}
	return result
}

func (m matrix) transposed() matrix {
	result := make(matrix, len(m))
	for i, row := range m {
		for _, w := range row {
			result[w.Index] = append(result[w.Index], Weight{i, w.Value})
		}
	}
	return result
}

// parity returns the sign of the permutation that sorts some distinct numbers.
func parity(values []int) int {
	sorted := slices.Sorted(slices.Values(values))
	ranks := make([]int, len(values))
	for i, v := range values {
		ranks[i], _ = slices.BinarySearch(sorted, v)
	}
	sign := 1
	for i := range ranks {
		for j := ranks[i]; j != i; j = ranks[i] {
			ranks[i], ranks[j] = ranks[j], ranks[i]
			sign = -sign
		}
	}
	return sign
}
