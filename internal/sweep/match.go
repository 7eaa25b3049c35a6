package sweep

import (
	"math"
	"math/cmplx"
)

// match pairs the poles of two samples at the least total cost. The result holds, for each of from, its
// index in to, or -1 where to has too few.
func match(from, to []complex128) []int {
	fellows := make([]int, len(from))
	for i := range fellows {
		fellows[i] = -1
	}
	if len(from) <= len(to) {
		for j, i := range assign(from, to) {
			if i >= 0 {
				fellows[i] = j
			}
		}
		return fellows
	}
	return assign(to, from)
}

// cost is convex in the distance, so that real poles keep their order, and is tempered by size, so that
// the fast poles of a stiff circuit do not drown the slow ones in rounding.
func cost(a, b complex128) float64 {
	distance := cmplx.Abs(a - b)
	if distance == 0 {
		return 0
	}
	return distance * (distance / (cmplx.Abs(a) + cmplx.Abs(b)))
}

// assign is the Hungarian method by shortest augmenting paths, for no more rows than columns. It returns
// each column's row, or -1.
func assign(rows, columns []complex128) []int {
	n := len(columns)
	owner, previous := make([]int, n+1), make([]int, n+1) // column n stands for the new row
	rowPrice, columnPrice := make([]float64, len(rows)), make([]float64, n+1)
	for j := range owner {
		owner[j] = -1
	}
	for row := range rows {
		slack, reached := make([]float64, n+1), make([]bool, n+1)
		for j := range slack {
			slack[j], previous[j] = math.Inf(1), n
		}
		column := n
		for owner[n] = row; owner[column] >= 0; {
			reached[column] = true
			i, next := owner[column], -1
			for j := range n {
				if reached[j] {
					continue
				}
				if reduced := cost(rows[i], columns[j]) - rowPrice[i] - columnPrice[j]; reduced < slack[j] {
					slack[j], previous[j] = reduced, column
				}
				if next < 0 || slack[j] < slack[next] {
					next = j
				}
			}
			step := slack[next]
			for j := range reached {
				if reached[j] {
					rowPrice[owner[j]], columnPrice[j] = rowPrice[owner[j]]+step, columnPrice[j]-step
				} else {
					slack[j] -= step
				}
			}
			column = next
		}
		for ; column != n; column = previous[column] {
			owner[column] = owner[previous[column]]
		}
	}
	return owner[:n]
}
