package pencil

import (
	"context"
	"math"
)

// strategy adjusts the choice of pivots.
type strategy struct {
	// thrifty refuses pivots that could add more cells than they remove.
	thrifty bool
	// wide accepts a little fill to have many pivots in each round. A round's
	// pivots do not depend on one another, so they can share one inversion.
	wide bool
}

const (
	// narrowRound is the number of pivots below which a wide strategy relaxes.
	narrowRound = 8
	// cliqueSize is the row length from which a pivot's twins follow it at once.
	cliqueSize = 8
)

// run eliminates until no open row and column share a nonzero cell that the
// strategy accepts.
//
// It is multiple minimum degree, for unsymmetric matrices: each round takes the
// shortest lines that the round has not yet changed, and pivots each on its
// shortest crossing line.
func (e *elimination) run(ctx context.Context, how strategy) error {
	for l := line(len(e.states)) - 1; l >= 0; l-- {
		if e.states[l] == open {
			e.queue.push(l, e.count(l))
		}
	}
	var slack int32
	for e.queue.first(math.MaxInt32) != noLine {
		before, limit := len(e.steps), e.queue.least+slack
		for l := e.queue.first(limit); l != noLine; l = e.queue.first(limit) {
			if err := ctx.Err(); err != nil {
				return err
			}
			e.queue.remove(l)
			for l != noLine && e.pivotIn(l, how) {
				l = e.twin()
			}
		}
		e.requeue()
		if slack = 0; how.wide && len(e.steps)-before < narrowRound && len(e.steps) > narrowRound*narrowRound {
			slack = 1
		}
	}
	return nil
}

func (e *elimination) count(l line) int32 {
	if l.isRow() {
		return int32(len(e.rows[l.index()]))
	}
	return e.colCount[l.index()]
}

// touch sets a changed line aside until the next round.
func (e *elimination) touch(l line) {
	if e.states[l] == open {
		e.states[l] = touched
		e.queue.remove(l)
		e.touched = append(e.touched, l)
	}
}

func (e *elimination) requeue() {
	for _, l := range e.touched {
		if e.states[l] == touched {
			e.states[l] = open
			e.queue.push(l, e.count(l))
		}
	}
	e.touched = e.touched[:0]
}

// twin returns a column that lies wholly within the block that the last pivot
// filled, or noLine. Such a column is as cheap as that pivot's was.
func (e *elimination) twin() line {
	last := e.steps[len(e.steps)-1]
	if len(last.upper) >= cliqueSize {
		for _, u := range last.upper {
			if int(e.colCount[u.col]) == len(last.lower) && e.states[colLine(u.col)] < barred {
				return colLine(u.col)
			}
		}
	}
	return noLine
}

// pivotIn eliminates with the best cell of l, and reports whether it had one.
func (e *elimination) pivotIn(l line, how strategy) bool {
	cross := e.bestCross(l)
	if cross == noLine {
		return false
	}
	if a, b := int64(e.count(l)), int64(e.count(cross)); how.thrifty && (a-1)*(b-1) > a+b-1 {
		return false
	}
	if l.isRow() {
		e.eliminate(l.index(), cross.index())
	} else {
		e.eliminate(cross.index(), l.index())
	}
	return true
}

// bestCross returns a short open line that meets l in a nonzero cell, or noLine.
// The diagonal is favoured, since it keeps a symmetric pattern symmetric.
func (e *elimination) bestCross(l line) line {
	best, least := noLine, int32(math.MaxInt32)
	cost := func(cross line) int32 {
		count := e.count(cross)
		switch {
		case e.states[cross] >= barred:
			return math.MaxInt32
		case cross.index() == l.index():
			return count
		}
		return 2 * count
	}
	if l.isRow() {
		for _, c := range e.rows[l.index()] {
			if price := cost(colLine(c.col)); price < least && c.value != 0 {
				best, least = colLine(c.col), price
			}
		}
		return best
	}
	for _, r := range e.column(l.index()) {
		if price := cost(rowLine(r)); price < least && e.value(r, l.index()) != 0 {
			best, least = rowLine(r), price
		}
	}
	return best
}
