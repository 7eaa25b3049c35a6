package minors

import (
	"context"
	"errors"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
)

// A solver holds the state of one Solve.
type solver struct {
	a               matrix
	inputs, outputs []Vector
	s               *mpoly.Var

	blocks   []block // of a
	sign     int     // det a = sign·Π det blocks
	known    map[string]determinant
	solution Solution

	expansionWork, gridWork, resultBytes float64 // spent so far
}

// A determinant is that of a block, with the work that it took.
type determinant struct {
	value mpoly.Poly
	work  float64
}

// A transfer is one numerator to be found.
type transfer struct {
	output, input int
	bordered      matrix
	blocks        []block // of bordered
}

// A route is the blocks of A that lie between an input and an output, with the transfers that have just those.
// Every other block is a factor of their numerators.
type route struct {
	inside, outside []block
	transfers       []transfer
}

func newSolver(system System) *solver {
	return &solver{
		a:       newMatrix(system.Size, system.Entries),
		inputs:  normalisedAll(system.Inputs),
		outputs: normalisedAll(system.Outputs),
		s:       system.S,
		known:   map[string]determinant{},
	}
}

func (s *solver) solve(ctx context.Context) (*Solution, error) {
	var ok bool
	if s.blocks, ok = irreducibleBlocks(s.a); !ok {
		return nil, ErrSingular
	}
	factors, err := s.determinants(ctx, s.a, s.blocks)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(factors, mpoly.Poly.IsZero) {
		return nil, ErrSingular
	}
	_, s.sign = join(s.blocks)
	s.solution.Determinant = newProduct(s.sign, factors)
	for range s.outputs {
		s.solution.Numerators = append(s.solution.Numerators, slices.Repeat([]Product{{mpoly.Poly{}}}, len(s.inputs)))
	}
	routes, err := s.routes(ctx)
	if err != nil {
		return nil, err
	}
	for _, r := range routes {
		if err := s.solveRoute(ctx, r); err != nil {
			return nil, err
		}
	}
	return &s.solution, nil
}

// routes groups the transfers, leaving out those that the pattern of the matrix makes zero.
func (s *solver) routes(ctx context.Context) (routes []*route, err error) {
	byKey := map[string]*route{}
	for o, output := range s.outputs {
		for i, input := range s.inputs {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			t := transfer{output: o, input: i, bordered: s.a.bordered(input, output)}
			var ok bool
			if t.blocks, ok = irreducibleBlocks(t.bordered); !ok {
				continue
			}
			r := s.routeOf(t)
			whole, _ := join(r.inside)
			if byKey[whole.key()] == nil {
				byKey[whole.key()], routes = r, append(routes, r)
			}
			r = byKey[whole.key()]
			r.transfers = append(r.transfers, t)
		}
	}
	return routes, nil
}

// routeOf uses the fact that a block of A survives the bordering exactly if no path from input to output crosses it.
func (s *solver) routeOf(t transfer) *route {
	survives := make(map[string]bool, len(t.blocks))
	for _, b := range t.blocks {
		survives[b.key()] = true
	}
	r := new(route)
	for _, b := range s.blocks {
		if survives[b.key()] {
			r.outside = append(r.outside, b)
		} else {
			r.inside = append(r.inside, b)
		}
	}
	return r
}

// solveRoute finds the numerators one by one, which keeps their factors apart, unless one grid gives them all for
// less work. Each would take about as long as the determinants on the route did, and as long again for
// each symbol in its vectors.
func (s *solver) solveRoute(ctx context.Context, r *route) error {
	const negligible = 1e7
	var once, separately float64
	for _, b := range r.inside {
		once += s.known[b.key()].work
	}
	for _, t := range r.transfers {
		separately += once * float64(s.inputs[t.input].symbolicTerms()+1) * float64(s.outputs[t.output].symbolicTerms()+1)
	}
	if separately > negligible {
		if shared := s.share(r); s.affords(shared.work) && shared.work < separately {
			return s.solveShared(ctx, shared)
		}
	}
	err := s.solveSeparately(ctx, r)
	if errors.As(err, new(mpoly.LimitError)) {
		if shared := s.share(r); s.affords(shared.work) {
			return s.solveShared(ctx, shared)
		}
	}
	return err
}

func (s *solver) solveSeparately(ctx context.Context, r *route) error {
	for _, t := range r.transfers {
		factors, err := s.determinants(ctx, t.bordered, t.blocks)
		if err != nil {
			return err
		}
		_, sign := join(t.blocks)
		s.solution.Numerators[t.output][t.input] = newProduct(-sign, factors)
	}
	return nil
}

// determinants returns the determinants of some blocks of A, or of A with a border.
func (s *solver) determinants(ctx context.Context, m matrix, blocks []block) ([]mpoly.Poly, error) {
	values := make([]mpoly.Poly, len(blocks))
	for i, b := range blocks {
		det, known := s.known[b.key()]
		if !known {
			var err error
			if det, err = s.determinant(ctx, m.sub(b)); err != nil {
				return nil, err
			}
			if err := s.hold(det.value); err != nil {
				return nil, err
			}
		}
		if last := len(b.rows) - 1; b.rows[last] < len(s.a) && b.cols[last] < len(s.a) {
			s.known[b.key()] = det
		}
		values[i] = det.value
	}
	return values, nil
}

// determinant expands an irreducible matrix, but turns to a grid once that would have been quicker.
func (s *solver) determinant(ctx context.Context, m matrix) (determinant, error) {
	if len(m) == 1 {
		return determinant{value: m[0][0].Value}, nil
	}
	g := newGrid(m, s.s, nil, nil)
	budget := maxExpansionWork - s.expansionWork
	if s.affords(g.work()) {
		budget = min(budget, g.work())
	}
	value, work, err := expand(ctx, m, budget)
	s.expansionWork += work
	if !errors.As(err, new(mpoly.LimitError)) || !s.affords(g.work()) {
		return determinant{value, work}, err
	}
	s.gridWork += g.work()
	values, err := g.solve(ctx)
	switch {
	case errors.Is(err, ErrSingular):
		return determinant{}, nil
	case err != nil:
		return determinant{}, err
	}
	return determinant{values[0], work + g.work()}, nil
}

func (s *solver) affords(gridWork float64) bool { return s.gridWork+gridWork <= maxGridWork }

// hold accounts for the memory of a result.
func (s *solver) hold(p mpoly.Poly) error {
	if s.resultBytes += bytes(p); s.resultBytes > maxResultBytes {
		return errTooLarge
	}
	return nil
}
