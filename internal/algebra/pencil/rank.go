package pencil

import (
	"context"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
)

// Order returns the rank of C, or slightly more where entries cancel. It bounds
// the degree of the determinant and of every numerator.
func Order(sys System) int {
	dynamic := System{Size: sys.Size}
	for _, e := range sys.Entries {
		if e.C != nil {
			dynamic.Entries = append(dynamic.Entries, Entry{Row: e.Row, Col: e.Col, C: e.C})
		}
	}
	order, _ := newMatrix(dynamic).order(context.Background()) // only cancellation fails
	return order
}

func (m *matrix) order(ctx context.Context) (int, error) {
	if count, ok := m.simpleOrder(); ok {
		return count, nil
	}
	f, _, all := m.atRandomPoint(modular.RandomPrime)
	triplets := all[:0]
	for k, t := range m.terms {
		if t.dynamic {
			triplets = append(triplets, all[k])
		}
	}
	e := newElimination(f, m.size, m.size, m.size, triplets)
	err := e.run(ctx, strategy{})
	return len(e.steps), err
}

// simpleOrder counts the columns of C, which is its rank if no row meets two.
func (m *matrix) simpleOrder() (count int, ok bool) {
	seen := make([]bool, m.size)
	last := term{row: -1}
	for _, t := range m.terms {
		if !t.dynamic {
			continue
		}
		if t.row == last.row && t.col != last.col {
			return 0, false
		}
		if last = t; !seen[t.col] {
			seen[t.col] = true
			count++
		}
	}
	return count, true
}

// Deficiency returns nil, nil if the pencil is regular. Otherwise it returns, in
// ascending order, a minimal set of rows and a minimal set of columns that are
// linearly dependent for every s: equations that repeat or contradict one
// another, and unknowns that can change together unnoticed.
func Deficiency(sys System) (rows, cols []int) {
	m := newMatrix(System{Size: sys.Size, Entries: sys.Entries})
	// Full rank in any field proves regularity. A fixed prime proves no more.
	f := modular.Prime(0)
	if triplets, ok := m.at(f, randomUnit(f)); ok && dependentColumns(f, m.size, triplets) == nil {
		return nil, nil
	}
	f, _, triplets := m.atRandomPoint(modular.RandomPrime)
	cols = dependentColumns(f, m.size, triplets)
	for k, t := range triplets {
		triplets[k].row, triplets[k].col = t.col, t.row
	}
	return dependentColumns(f, m.size, triplets), cols
}

// dependentColumns returns the support of the null vector that is 1 in the first
// column without a pivot and 0 in the others, or nil if the rank is full.
func dependentColumns(f modular.Field, size int32, triplets []triplet) []int {
	e := newElimination(f, size, size, size, triplets)
	if err := e.run(context.Background(), strategy{}); err != nil || len(e.steps) == int(size) {
		return nil
	}
	var free int32
	for e.states[colLine(free)] == gone {
		free++
	}
	x := make([]uint64, size)
	x[free] = f.One()
	support := []int{int(free)}
	for _, s := range slices.Backward(e.steps) {
		var sum uint64
		for _, u := range s.upper {
			sum = f.Sub(sum, f.Mul(u.value, x[u.col]))
		}
		if sum != 0 {
			x[s.col] = f.Mul(sum, f.Inv(s.pivot))
			support = append(support, int(s.col))
		}
	}
	slices.Sort(support)
	return support
}
