package pencil

import (
	"context"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
)

// schur replays the pivots that do not meet s. What remains, the Schur
// complement, is again a bordered pencil, with the same C.
//
// It goes row by row: a row is spread out by column, multiples of earlier pivot
// rows are taken from it, and it is stored.
type schur struct {
	matrix *matrix
	rows   []schurRow // the pivot rows in order, then those that remain
	pivots int
	cols   []int32 // of the cells stored, row by row, without the pivots
	kept   int     // cols[kept:] are those of the slots
	slots  []slot
	work   int // products for one prime
}

type schurRow struct {
	index, pivotCol int32
	from, to        int32   // its range of cols
	uses            []int32 // the pivot rows that update it, in order
	flush           bool    // it needs the inverse of a pivot found since the last flush
}

// slot is a cell of the Schur complement.
type slot struct {
	row, col int32
	charges  []int32 // the values that add up to its coefficient of s
}

func newSchur(m *matrix, e *elimination) *schur {
	sc := &schur{matrix: m, pivots: len(e.steps), work: e.work + 8*len(e.steps) + len(m.terms)}
	sc.rows, sc.cols = make([]schurRow, 0, m.height()), make([]int32, 0, len(m.terms))
	for _, s := range e.steps {
		sc.addRow(s.row, s.col, s.upper)
	}
	sc.kept = len(sc.cols)
	for r, row := range e.rows {
		if len(row) > 0 {
			sc.addRow(int32(r), -1, row)
		}
	}
	sc.listSlots()
	sc.link(e.steps)
	return sc
}

func (sc *schur) addRow(index, pivotCol int32, cells []cell) {
	from := len(sc.cols)
	for _, c := range cells {
		sc.cols = append(sc.cols, c.col)
	}
	sc.rows = append(sc.rows, schurRow{index: index, pivotCol: pivotCol, from: int32(from), to: int32(len(sc.cols))})
}

func (sc *schur) listSlots() {
	sc.slots = make([]slot, 0, len(sc.cols)-sc.kept)
	place := make([]int, sc.matrix.width())
	for _, row := range sc.rows[sc.pivots:] {
		for _, col := range sc.cols[row.from:row.to] {
			place[col] = len(sc.slots)
			sc.slots = append(sc.slots, slot{row: row.index, col: col})
		}
		for _, t := range sc.matrix.row(row.index) {
			if t.dynamic {
				s := &sc.slots[place[t.col]]
				s.charges = append(s.charges, t.value)
			}
		}
	}
}

// link tells each row which pivot rows update it. Inversions are put off until
// a row needs one, so that many are done together.
func (sc *schur) link(steps []step) {
	uses, start := updatesByRow(steps, sc.matrix.height())
	inverted := 0
	for k := range sc.rows {
		row := &sc.rows[k]
		row.uses = uses[start[row.index]:start[row.index+1]]
		if n := len(row.uses); n > 0 && int(row.uses[n-1]) >= inverted {
			row.flush, inverted = true, min(k, sc.pivots)
		}
	}
}

// updatesByRow lists in uses[start[r]:start[r+1]] the steps that change row r.
func updatesByRow(steps []step, height int32) (uses, start []int32) {
	start = make([]int32, height+1)
	for _, s := range steps {
		for _, r := range s.lower {
			start[r]++
		}
	}
	for r := range height {
		start[r+1] += start[r]
	}
	uses = make([]int32, start[height])
	for k := len(steps) - 1; k >= 0; k-- {
		for _, r := range steps[k].lower {
			start[r]--
			uses[start[r]] = int32(k)
		}
	}
	return uses, start
}

// reducer runs a schur in a bundle of fields, for one goroutine.
type reducer struct {
	*schur
	row      []modular.Pack // the row at hand, by column; zero between rows
	inverses []modular.Pack // by step: the pivot, and once flushed its inverse
	values   []modular.Pack // one for each of cols
	scratch  []modular.Pack
}

func newReducer(sc *schur) *reducer {
	return &reducer{
		schur: sc, row: make([]modular.Pack, sc.matrix.width()), values: make([]modular.Pack, len(sc.cols)),
		inverses: make([]modular.Pack, sc.pivots), scratch: make([]modular.Pack, sc.pivots),
	}
}

// reduce computes the Schur complement, given the matrix's values, and returns
// the product of the pivots. A lane is valid only if that is not zero there.
func (r *reducer) reduce(ctx context.Context, b *modular.Bundle, residues []modular.Pack) modular.Pack {
	det, inverted := b.One(), 0
	for k := range r.rows {
		if ctx.Err() != nil {
			return modular.Pack{}
		}
		row := &r.rows[k]
		if row.flush {
			b.InvAll(r.inverses[inverted:min(k, r.pivots)], r.scratch)
			inverted = min(k, r.pivots)
		}
		r.spread(b, row, residues)
		for j := row.from; j < row.to; j++ {
			r.take(&r.values[j], r.cols[j])
		}
		if k < r.pivots {
			r.take(&r.inverses[k], row.pivotCol)
			b.Mul(&det, &det, &r.inverses[k])
		}
	}
	return det
}

// spread sets the row at hand to a row of G, less its multiples of the pivot rows.
func (r *reducer) spread(b *modular.Bundle, row *schurRow, residues []modular.Pack) {
	for _, t := range r.matrix.row(row.index) {
		if !t.dynamic {
			b.Add(&r.row[t.col], &residues[t.value])
		}
	}
	for _, k := range row.uses {
		pivot := &r.rows[k]
		multiple := &r.row[pivot.pivotCol]
		b.Mul(multiple, multiple, &r.inverses[k])
		b.SubScattered(r.row, r.cols[pivot.from:pivot.to], r.values[pivot.from:], multiple)
		*multiple = modular.Pack{}
	}
}

// take moves one column of the row at hand to dst.
func (r *reducer) take(dst *modular.Pack, col int32) {
	*dst = r.row[col]
	r.row[col] = modular.Pack{}
}
