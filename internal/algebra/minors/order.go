package minors

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"
)

// An ordering is a sequence in which to take the rows of a matrix. After k rows, a column is closed if all its
// entries are in them, and open if some are. A useful minor on those rows has every closed column and k − closed
// of the open ones, so few open columns mean few minors.
type ordering struct {
	m      matrix
	rows   []int
	minors float64 // bounds the number of minors over all k
}

// narrowOrdering returns the best of a few greedy orderings of m and of its transpose.
func narrowOrdering(m matrix) ordering {
	const goodEnough = 3 // minors to a row
	best := ordering{m: m, minors: math.Inf(1)}
	transposed := m.transposed()
	for _, sides := range [][2]matrix{{m, transposed}, {transposed, m}} {
		rows, cols := sides[0], sides[1]
		first := 0
		for _, depthFirst := range []bool{false, false, true, true} {
			o := greedyOrdering(rows, cols, first, depthFirst)
			if best.rows == nil || o.minors < best.minors {
				best = o
			}
			if best.minors <= goodEnough*float64(len(m)) {
				return best
			}
			first = o.rows[len(m)-1] // the last row lies at an end of the graph
		}
	}
	return best
}

// A frontier is the state of a greedy ordering.
type frontier struct {
	rows, cols   matrix
	left         []int // for each column, its entries in rows not yet taken
	touched      []int // for each row, when a column of it was first opened, from 1
	candidates   []int // the rows touched and not taken
	open, closed int
}

// greedyOrdering always takes the row that leaves the fewest columns open. Ties go to the row touched first,
// which sweeps across a mesh, or to the one touched last, which finishes one branch of a tree before the next.
// The matrix must be irreducible, so that every row is reached.
func greedyOrdering(rows, cols matrix, first int, depthFirst bool) ordering {
	f := frontier{rows: rows, cols: cols, left: make([]int, len(rows)), touched: make([]int, len(rows))}
	for j, col := range cols {
		f.left[j] = len(col)
	}
	f.touched[first], f.candidates = 1, []int{first}
	o := ordering{m: rows}
	for len(f.candidates) > 0 {
		row := slices.MinFunc(f.candidates, func(a, b int) int {
			age := cmp.Compare(f.touched[a], f.touched[b])
			if depthFirst {
				age = -age
			}
			return cmp.Or(cmp.Compare(f.growth(a), f.growth(b)), age)
		})
		o.rows = append(o.rows, row)
		f.take(row, len(o.rows)+1)
		o.minors += combin.GeneralizedBinomial(float64(f.open), float64(len(o.rows)-f.closed))
	}
	return o
}

// growth returns how many more columns would be open after taking a row.
func (f *frontier) growth(row int) (growth int) {
	for _, w := range f.rows[row] {
		if f.left[w.Index] == len(f.cols[w.Index]) {
			growth++
		}
		if f.left[w.Index] == 1 {
			growth--
		}
	}
	return growth
}

func (f *frontier) take(row, time int) {
	f.open += f.growth(row)
	f.candidates = slices.DeleteFunc(f.candidates, func(r int) bool { return r == row })
	for _, w := range f.rows[row] {
		if f.left[w.Index]--; f.left[w.Index] == 0 {
			f.closed++
		}
		for _, neighbour := range f.cols[w.Index] {
			if f.touched[neighbour.Index] == 0 {
				f.touched[neighbour.Index] = time
				f.candidates = append(f.candidates, neighbour.Index)
			}
		}
	}
}
