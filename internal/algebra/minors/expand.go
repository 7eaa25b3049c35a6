package minors

import (
	"context"

	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
)

// Work is counted in steps of about a nanosecond, from the sizes of the operands, so that the choice of method
// and the point of refusal are the same on every machine.
const (
	maxExpansionWork = 2e9  // in one Solve
	maxGridWork      = 2e10 // in one Solve; known before it is spent
	maxMoves         = 4e6  // in one plan
	maxStepBytes     = 2e8  // of the minors of one step
	maxResultBytes   = 4e8  // of a solution
	planWork         = 60   // for one move tried
)

var (
	errTooLong  = mpoly.LimitError{Reason: "too many steps in expanding a determinant"}
	errTooLarge = mpoly.LimitError{Reason: "too many terms to hold in memory"}
)

// expand returns the determinant of an irreducible matrix and the work spent. It gives up with a LimitError
// once that would pass the budget.
func expand(ctx context.Context, m matrix, budget float64) (det mpoly.Poly, work float64, err error) {
	o := narrowOrdering(m)
	steps, moves, ok := plan(o, int(min(maxMoves, budget/(4*planWork))))
	work = planWork * float64(moves)
	if !ok {
		return mpoly.Poly{}, work, errTooLong
	}
	minors := []mpoly.Poly{mpoly.Int(int64(parity(o.rows)))}
	for _, s := range steps {
		needed := s.work(minors)
		if work+needed > budget {
			return mpoly.Poly{}, work, errTooLong
		}
		work += needed
		if minors, err = s.apply(ctx, minors); err != nil {
			return mpoly.Poly{}, work, err
		}
	}
	return minors[0], work, nil
}

// work estimates the work of applying a step. Tiny coefficients are mostly shared, and the others allocated.
func (s step) work(minors []mpoly.Poly) (work float64) {
	for _, m := range s.moves {
		minor, entry := minors[m.from], s.row[m.entry].Value
		perTerm := 40 + 3*len(minor.Vars())
		if a, b := typicalBits(minor), typicalBits(entry); a+b > 4 {
			perTerm += 300 + (a/64)*(4+b/64)
		}
		work += 1000 + float64(minor.Len())*float64(entry.Len())*float64(perTerm)
	}
	return work
}

func (s step) apply(ctx context.Context, minors []mpoly.Poly) ([]mpoly.Poly, error) {
	negated := make([]mpoly.Poly, len(s.row))
	for i, w := range s.row {
		negated[i] = w.Value.Neg()
	}
	next, held := make([]mpoly.Poly, s.minors), 0.0
	for _, m := range s.moves {
		entry := s.row[m.entry].Value
		if m.negative {
			entry = negated[m.entry]
		}
		sum := next[m.to].Add(minors[m.from].Mul(entry))
		if held += bytes(sum) - bytes(next[m.to]); held > maxStepBytes {
			return nil, errTooLarge
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		next[m.to] = sum
	}
	return next, nil
}

// typicalBits returns the length of the middle coefficient of p.
func typicalBits(p mpoly.Poly) int {
	if p.IsZero() {
		return 0
	}
	c, _ := p.Term(p.Len() / 2)
	return c.BitLen()
}

// bytes estimates the memory that p takes.
func bytes(p mpoly.Poly) float64 {
	return float64(p.Len()) * float64(40+2*len(p.Vars())+typicalBits(p)/8)
}
