package pencil

import (
	"context"
	"math/bits"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
)

// wide is a sum of products of elements, with hi kept below the prime.
type wide struct{ hi, lo uint64 }

// reducer runs a schur, for one goroutine.
type reducer struct {
	*schur
	field    modular.Field
	sums     []wide   // the row at hand, by column; zero between rows
	inverses []uint64 // by step: the pivot, and once flushed its inverse
	scratch  []uint64
	single   []uint64
	quad     [][panelRows]uint64
	g, c     []uint64 // the result: slot k holds g[k] + s·c[k]
}

func newReducer(sc *schur) *reducer {
	return &reducer{
		schur: sc, sums: make([]wide, sc.matrix.width()),
		inverses: make([]uint64, sc.pivots), scratch: make([]uint64, 2*sc.pivots),
		single: make([]uint64, sc.singles), quad: make([][panelRows]uint64, sc.quads),
		g: make([]uint64, 0, len(sc.slots)), c: make([]uint64, len(sc.slots)),
	}
}

// reduce computes the Schur complement in f and returns the product of the
// pivots. It reports false if that is zero or ctx ends.
func (r *reducer) reduce(ctx context.Context, f modular.Field, residues []uint64) (uint64, bool) {
	r.field, r.g = f, r.g[:0]
	det, inverted, next := f.One(), 0, 0
	for k := range r.rows {
		row := &r.rows[k]
		if k%64 == 0 && ctx.Err() != nil {
			return 0, false
		}
		if row.flush {
			found := min(k, r.pivots)
			if !f.InvAll(r.inverses[inverted:found], r.scratch) {
				return 0, false
			}
			inverted = found
		}
		r.spread(row, residues)
		if k >= r.pivots {
			for _, col := range row.cols {
				r.g = append(r.g, r.take(col))
			}
			continue
		}
		p := &r.panels[next]
		if k+1 == int(p.first+p.count) {
			next++
		}
		r.inverses[k] = r.store(p, k-int(p.first))
		det = f.Mul(det, r.inverses[k])
	}
	clear(r.c)
	for _, ch := range r.charges {
		r.c[ch.slot] = f.Add(r.c[ch.slot], residues[ch.value])
	}
	return det, det != 0
}

// spread sets the sums to a row of G, less its multiples of the pivot rows.
func (r *reducer) spread(row *schurRow, residues []uint64) {
	f, sums := r.field, r.sums
	for _, t := range r.matrix.row(row.index) {
		if !t.dynamic {
			sums[t.col].hi = f.Add(sums[t.col].hi, residues[t.value])
		}
	}
	for _, u := range row.uses {
		p := &r.panels[u.panel]
		if p.count > 1 {
			r.applyPanel(p, int(u.from), int(u.to))
			continue
		}
		multiple := f.Neg(f.Mul(r.take(p.cols[0]), r.inverses[p.first]))
		addRow(sums, p.cols[1:], r.single[p.offset+1:], multiple, f.Modulus())
	}
}

// applyPanel clears the pivot columns from ≤ k < to of a panel of several rows.
func (r *reducer) applyPanel(p *panel, from, to int) {
	f, values := r.field, r.quad[p.offset:]
	var multiples [panelRows]uint64
	for k := from; k < to; k++ {
		entry := r.take(p.cols[k])
		for j := from; j < k; j++ {
			entry = f.Add(entry, f.Mul(multiples[j], values[k][j]))
		}
		multiples[k] = f.Neg(f.Mul(entry, r.inverses[int(p.first)+k]))
	}
	addPanel(r.sums, p.cols[to:], values[to:], &multiples, f.Modulus())
}

// take reduces and clears the sum in one column.
func (r *reducer) take(col int32) uint64 {
	sum := r.sums[col]
	r.sums[col] = wide{}
	return r.field.Fold(sum.hi, sum.lo)
}

// store moves the sums to row k of a panel, and returns the pivot.
func (r *reducer) store(p *panel, k int) uint64 {
	for j := k + 1; j < len(p.cols); j++ {
		if p.count == 1 {
			r.single[p.offset+j] = r.take(p.cols[j])
		} else {
			r.quad[p.offset+j][k] = r.take(p.cols[j])
		}
	}
	return r.take(p.cols[k])
}

// addRow adds multiple·values[j] to sums[cols[j]].
func addRow(sums []wide, cols []int32, values []uint64, multiple, prime uint64) {
	values = values[:len(cols)]
	for j, col := range cols {
		sum := &sums[col]
		hi, lo := mulAdd(sum.hi, sum.lo, multiple, values[j])
		*sum = wide{min(hi, hi-prime), lo}
	}
}

// addPanel adds Σₖ multiples[k]·values[j][k] to sums[cols[j]].
func addPanel(sums []wide, cols []int32, values [][panelRows]uint64, multiples *[panelRows]uint64, prime uint64) {
	values = values[:len(cols)]
	for j, col := range cols {
		sum, v := &sums[col], &values[j]
		hi, lo := mulAdd(sum.hi, sum.lo, multiples[0], v[0])
		hi, lo = mulAdd(hi, lo, multiples[1], v[1])
		hi, lo = mulAdd(hi, lo, multiples[2], v[2])
		hi, lo = mulAdd(hi, lo, multiples[3], v[3])
		*sum = wide{min(hi, hi-prime), lo}
	}
}

// mulAdd returns the 128-bit number (hi, lo) plus x·y.
func mulAdd(hi, lo, x, y uint64) (uint64, uint64) {
	productHi, productLo := bits.Mul64(x, y)
	lo, carry := bits.Add64(lo, productLo, 0)
	hi, _ = bits.Add64(hi, productHi, carry)
	return hi, lo
}
