package pencil

import (
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
)

// triplet adds an element of a field to a cell.
type triplet struct {
	row, col int32
	value    uint64
}

// cell is an entry of a sparse row.
type cell struct {
	col   int32
	value uint64
}

// step records one pivot.
type step struct {
	row, col int32
	pivot    uint64
	upper    []cell  // the rest of the pivot's row
	lower    []int32 // the other rows that had a cell in its column
}

// elimination is sparse Gaussian elimination in one field. A cell that cancels
// to zero is kept, so the steps describe the matrix in every other field and at
// every other point where no pivot vanishes.
type elimination struct {
	field    modular.Field
	rows     [][]cell  // what is left to eliminate
	cols     [][]int32 // the rows with a cell in each column, and some that are gone
	colCount []int32
	steps    []step
	work     int // products so far

	states  []lineState
	queue   queue
	touched []line

	place   []int32                   // by column: 1 + its index in the row at hand, or 0
	updated []bool                    // by index in the pivot's row
	indexes map[int32]map[int32]int32 // for long rows, each column's index
}

// lineState says whether a row or column may hold a pivot.
type lineState uint8

const (
	open    lineState = iota
	touched           // open, and to be queued again for the next round
	barred
	gone
)

// newElimination starts on a matrix whose pivots may lie in the first size
// rows and columns.
func newElimination(f modular.Field, size, height, width int32, triplets []triplet) *elimination {
	lines := 2 * max(height, width)
	e := &elimination{
		field: f, rows: make([][]cell, height), cols: make([][]int32, width), colCount: make([]int32, width),
		states: make([]lineState, lines), queue: queue{links: make([]link, lines)}, place: make([]int32, width),
	}
	for l := 2 * size; l < lines; l++ {
		e.states[l] = barred
	}
	e.assemble(triplets)
	e.steps = make([]step, 0, min(int(size), len(triplets)))
	return e
}

// spare is the room for fill that each row and column starts with.
const spare = 2

func (e *elimination) assemble(triplets []triplet) {
	sorted, start := groupBy(triplets, int32(len(e.rows)), func(t triplet) int32 { return t.row })
	cells := make([]cell, len(sorted)+spare*min(len(e.rows), len(sorted)))
	for r := range e.rows {
		if start[r] == start[r+1] {
			continue
		}
		row := cells[:0]
		for _, t := range sorted[start[r]:start[r+1]] {
			if e.place[t.col] == 0 {
				row = append(row, cell{col: t.col})
				e.place[t.col] = int32(len(row))
				e.colCount[t.col]++
			}
			sum := &row[e.place[t.col]-1].value
			*sum = e.field.Add(*sum, t.value)
		}
		e.unmark(row)
		e.rows[r], cells = row[:len(row):len(row)+spare], cells[len(row)+spare:]
	}
	members := make([]int32, len(sorted)+spare*len(e.cols))
	for c, count := range e.colCount {
		e.cols[c], members = members[:0:count+spare], members[count+spare:]
	}
	for r, row := range e.rows {
		for _, c := range row {
			e.cols[c.col] = append(e.cols[c.col], int32(r))
		}
	}
}

func (e *elimination) unmark(row []cell) {
	for _, c := range row {
		e.place[c.col] = 0
	}
}

// column returns the rows that have a cell in column c.
func (e *elimination) column(c int32) []int32 {
	if len(e.cols[c]) > int(e.colCount[c]) {
		e.cols[c] = slices.DeleteFunc(e.cols[c], func(r int32) bool { return e.states[rowLine(r)] == gone })
	}
	return e.cols[c]
}

// find returns the index of column c in row r, or −1.
func (e *elimination) find(r, c int32) int {
	if index := e.indexes[r]; index != nil {
		return int(index[c]) - 1
	}
	for k, candidate := range e.rows[r] {
		if candidate.col == c {
			return k
		}
	}
	return -1
}

// value returns the entry at (r, c).
func (e *elimination) value(r, c int32) uint64 {
	if k := e.find(r, c); k >= 0 {
		return e.rows[r][k].value
	}
	return 0
}

// take removes the cell at (r, c) from its row and returns its value.
func (e *elimination) take(r, c int32) uint64 {
	row, k := e.rows[r], e.find(r, c)
	taken, last := row[k].value, len(row)-1
	row[k] = row[last]
	if index := e.indexes[r]; index != nil {
		index[row[k].col] = int32(k + 1)
		delete(index, c)
	}
	e.rows[r] = row[:last]
	return taken
}

// fill gives row r a new cell.
func (e *elimination) fill(r int32, c cell) {
	e.rows[r] = append(e.rows[r], c)
	e.cols[c.col] = append(e.cols[c.col], r)
	e.colCount[c.col]++
}

// eliminate pivots on the nonzero cell (r, c).
func (e *elimination) eliminate(r, c int32) {
	pivot := e.take(r, c)
	for _, l := range [...]line{rowLine(r), colLine(c)} {
		e.states[l] = gone
		e.queue.remove(l)
	}
	e.colCount[c]--
	s := step{row: r, col: c, pivot: pivot, upper: e.rows[r], lower: e.column(c)}
	e.steps = append(e.steps, s)
	e.rows[r] = nil
	e.work += len(s.lower) * (len(s.upper) + 1)
	for k, u := range s.upper {
		e.place[u.col] = int32(k + 1)
		e.colCount[u.col]--
		e.touch(colLine(u.col))
	}
	var factor uint64
	if len(s.lower) > 0 && len(s.upper) > 0 {
		factor = e.field.Neg(e.field.Inv(pivot))
	}
	for _, i := range s.lower {
		e.touch(rowLine(i))
		// A node with thousands of neighbours must not be walked for each of them.
		if len(e.rows[i]) > 128+32*len(s.upper) {
			e.index(i)
			e.addIndexed(i, e.field.Mul(e.take(i, c), factor), s.upper)
		} else {
			delete(e.indexes, i)
			e.add(i, e.field.Mul(e.take(i, c), factor), s.upper)
		}
	}
	e.unmark(s.upper)
}

// add adds a multiple of upper, whose columns are marked in place, to row r.
func (e *elimination) add(r int32, multiple uint64, upper []cell) {
	e.updated = slices.Grow(e.updated[:0], len(upper))[:len(upper)]
	clear(e.updated)
	f, row, place, updated, missing := e.field, e.rows[r], e.place, e.updated, len(upper)
	for j := range row {
		if k := place[row[j].col] - 1; k >= 0 {
			row[j].value = f.Add(row[j].value, f.Mul(multiple, upper[k].value))
			updated[k] = true
			missing--
		}
	}
	for k := 0; missing > 0; k++ {
		if !updated[k] {
			e.fill(r, cell{upper[k].col, f.Mul(multiple, upper[k].value)})
			missing--
		}
	}
}

// index makes sure that row r has an index.
func (e *elimination) index(r int32) {
	if e.indexes[r] != nil {
		return
	}
	if e.indexes == nil {
		e.indexes = map[int32]map[int32]int32{}
	}
	index := make(map[int32]int32, len(e.rows[r]))
	for k, c := range e.rows[r] {
		index[c.col] = int32(k + 1)
	}
	e.indexes[r] = index
}

// addIndexed is add for a row with an index.
func (e *elimination) addIndexed(r int32, multiple uint64, upper []cell) {
	index := e.indexes[r]
	for _, u := range upper {
		if index[u.col] == 0 {
			e.fill(r, cell{col: u.col})
			index[u.col] = int32(len(e.rows[r]))
		}
		sum := &e.rows[r][index[u.col]-1].value
		*sum = e.field.Add(*sum, e.field.Mul(multiple, u.value))
	}
}

// isOdd reports whether the pivots, which fill a square of the given size, lie
// on an odd permutation. The determinant is then minus their product.
func isOdd(size int32, stages ...[]step) bool {
	colOf := make([]int32, size)
	for _, steps := range stages {
		for _, s := range steps {
			colOf[s.row] = s.col
		}
	}
	odd := false
	for r := range size {
		for c := colOf[r]; c != r; c = colOf[r] {
			colOf[r], colOf[c] = colOf[c], c
			odd = !odd
		}
	}
	return odd
}
