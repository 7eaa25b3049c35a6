package pencil

import (
	"context"
	"errors"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
)

// plan is all that the primes have in common. It is read-only once made.
type plan struct {
	matrix  *matrix
	scaling *scaling
	schur   *schur   // eliminates what does not meet s, once a prime
	program *program // solves the rest, once a point
	odd     bool     // the determinant is minus the product of the pivots
	points  int      // one more than the bound on the degree
}

func newPlan(ctx context.Context, m *matrix) (*plan, error) {
	p, err := (*plan)(nil), ErrSingular
	// A fixed prime can prove a pencil regular, but not singular.
	f := modular.Prime(0)
	if triplets, ok := m.at(f, randomUnit(f)); ok {
		p, err = analyse(ctx, m, f, triplets)
	}
	if errors.Is(err, ErrSingular) {
		f, _, triplets := m.atRandomPoint(modular.RandomPrime)
		p, err = analyse(ctx, m, f, triplets)
	}
	if err != nil {
		return nil, err
	}
	order, err := m.order(ctx)
	p.points, p.scaling = order+1, newScaling(m)
	return p, err
}

// analyse chooses pivots for m, given its terms at one point of f.
func analyse(ctx context.Context, m *matrix, f modular.Field, triplets []triplet) (*plan, error) {
	static, err := eliminateStatic(ctx, m, f, triplets)
	if err != nil {
		return nil, err
	}
	var core []triplet
	for r, row := range static.rows[:m.size] {
		for _, c := range row {
			if c.col < m.size {
				core = append(core, triplet{int32(r), c.col, c.value})
			}
		}
	}
	dynamic := newElimination(f, m.size, m.size, m.size, core)
	if err := dynamic.run(ctx, strategy{}); err != nil {
		return nil, err
	}
	if len(static.steps)+len(dynamic.steps) < int(m.size) {
		return nil, ErrSingular
	}
	p := &plan{matrix: m, schur: newSchur(m, static), odd: isOdd(m.size, static.steps, dynamic.steps)}
	p.program, err = compile(ctx, m, p.schur.slots, dynamic.steps)
	return p, err
}

// eliminateStatic pivots in the rows and columns that are empty in C. It takes
// them all, unless that leaves a block so dense that each point would cost more
// than if only the pivots without fill were taken.
func eliminateStatic(ctx context.Context, m *matrix, f modular.Field, triplets []triplet) (*elimination, error) {
	sparing := func() (*elimination, error) {
		e := newElimination(f, m.size, m.height(), m.width(), triplets)
		for _, t := range m.terms {
			if t.dynamic {
				e.states[rowLine(t.row)], e.states[colLine(t.col)] = barred, barred
			}
		}
		return e, e.run(ctx, strategy{thrifty: true, wide: true})
	}
	e, err := sparing()
	if err != nil {
		return nil, err
	}
	sparseCost, spent := e.remainingWork(m.size), e.work
	if err := e.run(ctx, strategy{wide: true}); err != nil {
		return nil, err
	}
	if e.remainingWork(m.size) > sparseCost+e.work-spent {
		return sparing()
	}
	return e, nil
}

// remainingWork estimates the products needed to eliminate the rest of the core.
// It is right for a dense block.
func (e *elimination) remainingWork(size int32) int {
	var work int
	for _, row := range e.rows[:size] {
		work += len(row) * len(row)
	}
	return work / 3
}

// work estimates the time that one prime takes, in products. Those of the Schur
// complement are shared between primes.
func (p *plan) work() int {
	const transform = 12 // for each coefficient
	return p.schur.work/4 + p.points*(len(p.program.code)+transform*p.matrix.polys())
}
