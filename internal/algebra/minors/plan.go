package minors

import (
	"math/bits"
	"slices"
)

// A step takes one more row, and makes each minor on the rows so far from minors on the rows before (Laplace's
// expansion along the last row). Minors are numbered within their step.
type step struct {
	row    Vector
	minors int
	moves  []move
}

// A move adds ±row[entry] times minor from to minor to.
type move struct {
	from, to, entry int32
	negative        bool
}

// A planner lists the moves from the pattern of the matrix alone. An open column holds one bit of a mask, and a
// minor is known by the mask of its open columns.
type planner struct {
	left   []int    // for each column, its entries in rows not yet taken
	bit    []uint64 // for each column that is open
	inUse  uint64   // the bits of the open columns
	minors []uint64
}

// plan returns the steps of an expansion, unless they take more than so many moves.
func plan(o ordering, maxMoves int) (steps []step, moves int, ok bool) {
	p := planner{left: make([]int, len(o.m)), bit: make([]uint64, len(o.m)), minors: []uint64{0}}
	for _, row := range o.m {
		for _, w := range row {
			p.left[w.Index]++
		}
	}
	for _, i := range o.rows {
		row := o.m[i]
		if moves += len(p.minors) * len(row); moves > maxMoves || !p.open(row) {
			return nil, maxMoves, false
		}
		steps = append(steps, p.step(row))
	}
	prune(steps)
	return steps, moves, true
}

// open gives a bit to each column of a row, if there are enough.
func (p *planner) open(row Vector) bool {
	for _, w := range row {
		if p.bit[w.Index] == 0 {
			free := ^p.inUse & (p.inUse + 1)
			if free == 0 {
				return false
			}
			p.bit[w.Index], p.inUse = free, p.inUse|free
		}
	}
	return true
}

func (p *planner) step(row Vector) step {
	var closing uint64
	for _, w := range row {
		if p.left[w.Index] == 1 {
			closing |= p.bit[w.Index]
		}
	}
	s := step{row: row}
	numbers := make(map[uint64]int32, len(p.minors))
	var next []uint64
	for entry, w := range row {
		bit := p.bit[w.Index]
		openAfter, closedAfter := p.columnsAfter(w.Index)
		for from, mask := range p.minors {
			if mask&bit != 0 || (mask|bit)&closing != closing {
				continue
			}
			key := (mask | bit) &^ closing
			to, known := numbers[key]
			if !known {
				to = int32(len(next))
				numbers[key], next = to, append(next, key)
			}
			negative := (bits.OnesCount64(mask&openAfter)+closedAfter)%2 == 1
			s.moves = append(s.moves, move{int32(from), to, int32(entry), negative})
		}
	}
	for _, w := range row {
		p.left[w.Index]--
	}
	p.minors, p.inUse, s.minors = next, p.inUse&^closing, len(next)
	return s
}

// columnsAfter describes the columns to the right of col. Those in a minor give the sign of its cofactor.
func (p *planner) columnsAfter(col int) (open uint64, closed int) {
	for j := col + 1; j < len(p.left); j++ {
		if p.left[j] == 0 {
			closed++
		} else {
			open |= p.bit[j]
		}
	}
	return open, closed
}

// prune drops the moves to minors that the determinant does not need.
func prune(steps []step) {
	needed := []bool{true}
	for k := len(steps) - 1; k >= 0; k-- {
		s := &steps[k]
		s.moves = slices.DeleteFunc(s.moves, func(m move) bool { return !needed[m.to] })
		if k > 0 {
			needed = make([]bool, steps[k-1].minors)
			for _, m := range s.moves {
				needed[m.from] = true
			}
		}
	}
}
