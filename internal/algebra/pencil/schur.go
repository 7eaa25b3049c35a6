package pencil

import "slices"

// schur replays the pivots that do not meet s. What remains, the Schur
// complement, is again a bordered pencil, with the same C.
//
// It goes row by row: a row is spread into 128-bit sums, multiples of earlier
// pivot rows are taken from it, and each sum is reduced once.
type schur struct {
	matrix  *matrix
	rows    []schurRow // the pivot rows in order, then those that remain
	pivots  int
	panels  []panel
	slots   []slot // the cells that remain, by row
	charges []charge
	singles int // the room that panels of one row need
	quads   int // and that wider panels need
	work    int // products for one prime
}

type schurRow struct {
	index int32   // in the matrix
	cols  []int32 // for a row that remains, its cells
	uses  []use
	flush bool // it needs the inverse of a pivot found since the last flush
}

// use says that a row is updated by the rows from ≤ k < to of a panel.
type use struct {
	panel    int32
	from, to uint8
}

// panelRows is as many products as a 128-bit sum can take between reductions.
const panelRows = 4

// panel is consecutive pivot rows with the same columns, apart from the pivots'
// own. They update a row together, in one pass over its sums.
type panel struct {
	first, count int32   // its steps
	cols         []int32 // the pivots' columns, then the others
	offset       int     // of its values, one for each of cols
}

// slot is a cell of the Schur complement.
type slot struct {
	row, col int32
	dynamic  bool
}

// charge adds a value to the coefficient of s in a slot.
type charge struct{ slot, value int32 }

func newSchur(m *matrix, e *elimination) *schur {
	sc := &schur{matrix: m, pivots: len(e.steps), work: e.work + 8*len(e.steps) + len(m.terms)}
	sc.rows = make([]schurRow, 0, m.height())
	for _, s := range e.steps {
		sc.rows = append(sc.rows, schurRow{index: s.row})
	}
	for r, row := range e.rows {
		if len(row) > 0 {
			sc.keep(int32(r), row, e.place)
		}
	}
	sc.formPanels(e.steps, e.place)
	sc.link(e.steps)
	return sc
}

// keep adds a row that remains. The marks in place are zero before and after.
func (sc *schur) keep(r int32, cells []cell, place []int32) {
	row := schurRow{index: r, cols: make([]int32, len(cells))}
	for k, c := range cells {
		row.cols[k], place[c.col] = c.col, int32(len(sc.slots))
		sc.slots = append(sc.slots, slot{row: r, col: c.col})
	}
	for _, t := range sc.matrix.row(r) {
		if t.dynamic {
			sc.slots[place[t.col]].dynamic = true
			sc.charges = append(sc.charges, charge{place[t.col], t.value})
		}
	}
	for _, c := range row.cols {
		place[c] = 0
	}
	sc.rows = append(sc.rows, row)
}

func (sc *schur) formPanels(steps []step, place []int32) {
	total := len(steps)
	for _, s := range steps {
		total += len(s.upper)
	}
	cols := make([]int32, 0, total)
	sc.panels = make([]panel, 0, len(steps))
	for first := 0; first < len(steps); {
		end := first + 1
		for end < min(len(steps), first+panelRows) && continues(steps[end-1], steps[end], place) {
			end++
		}
		start := len(cols)
		for _, s := range steps[first:end] {
			cols = append(cols, s.col)
		}
		for _, u := range steps[end-1].upper {
			cols = append(cols, u.col)
		}
		room := &sc.quads
		if end == first+1 {
			room = &sc.singles
		}
		sc.panels = append(sc.panels, panel{int32(first), int32(end - first), cols[start:], *room})
		*room += len(cols) - start
		first = end
	}
}

// continues reports whether the row of next, with its pivot, has just the
// columns of the row of s, without.
func continues(s, next step, place []int32) bool {
	if len(s.upper) != len(next.upper)+1 || len(s.upper) < cliqueSize {
		return false
	}
	for _, u := range s.upper {
		place[u.col] = 1
	}
	same := place[next.col] == 1 && !slices.ContainsFunc(next.upper, func(u cell) bool { return place[u.col] == 0 })
	for _, u := range s.upper {
		place[u.col] = 0
	}
	return same
}

// link lists for each row the panels that update it. Once one row of a panel
// does, it fills the pivot columns of the later ones, so they do too.
func (sc *schur) link(steps []step) {
	position, counts := make([]int32, sc.matrix.height()), make([]int32, sc.matrix.height())
	var total int
	for _, s := range steps {
		total += len(s.lower)
		for _, r := range s.lower {
			counts[r]++
		}
	}
	uses := make([]use, total)
	for k := range sc.rows {
		row := &sc.rows[k]
		position[row.index] = int32(k + 1)
		row.uses, uses = uses[:0:counts[row.index]], uses[counts[row.index]:]
	}
	for n, p := range sc.panels {
		for k, s := range steps[p.first:][:p.count] {
			for _, r := range s.lower {
				if position[r] > 0 { // else it is a row of the border that ends up empty
					sc.rows[position[r]-1].use(int32(n), uint8(k))
				}
			}
		}
	}
	var inverted int32
	for k := range sc.rows {
		if row := &sc.rows[k]; len(row.uses) > 0 {
			if last := row.uses[len(row.uses)-1]; sc.panels[last.panel].first+int32(last.to) > inverted {
				row.flush, inverted = true, int32(min(k, sc.pivots))
			}
		}
	}
}

func (r *schurRow) use(panel int32, k uint8) {
	if n := len(r.uses); n > 0 && r.uses[n-1].panel == panel {
		r.uses[n-1].to = k + 1
	} else {
		r.uses = append(r.uses, use{panel, k, k + 1})
	}
}
