package minors

import (
	"context"

	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
)

// A sharedGrid gives all the numerators of a route from one grid. A numerator is linear in its two vectors, so
// their symbols need no axes: they multiply the results afterwards.
type sharedGrid struct {
	*route
	grid            grid
	inputs, outputs basis
	sign            int // of the route's determinant against the product of its blocks'
	work            float64
}

// A basis writes vectors of polynomials as sums of monomials times integer vectors.
type basis struct {
	vectors []Vector
	parts   map[int][]part // by the number of the original vector
}

// A part is monomial·vectors[vector].
type part struct {
	monomial mpoly.Poly
	vector   int
}

// add takes in an original vector restricted to some indices, unless it has done so before.
func (b *basis) add(number int, v Vector, indices []int) {
	if b.parts[number] != nil {
		return
	}
	byMonomial := map[string]int{}
	for _, w := range v.restrict(indices) {
		for _, g := range w.Value.Collect(func(*mpoly.Var) bool { return true }) {
			k, known := byMonomial[g.Monomial.Key()]
			if !known {
				k = len(b.vectors)
				byMonomial[g.Monomial.Key()], b.vectors = k, append(b.vectors, nil)
				b.parts[number] = append(b.parts[number], part{g.Monomial, k})
			}
			b.vectors[k] = append(b.vectors[k], Weight{w.Index, g.Coefficient})
		}
	}
}

func (s *solver) share(r *route) sharedGrid {
	whole, sign := join(r.inside)
	g := sharedGrid{route: r, sign: sign, inputs: basis{parts: map[int][]part{}}, outputs: basis{parts: map[int][]part{}}}
	for _, t := range r.transfers {
		g.inputs.add(t.input, s.inputs[t.input], whole.rows)
		g.outputs.add(t.output, s.outputs[t.output], whole.cols)
	}
	g.grid = newGrid(s.a.sub(whole), s.s, g.inputs.vectors, g.outputs.vectors)
	g.work = g.grid.work()
	return g
}

func (s *solver) solveShared(ctx context.Context, g sharedGrid) error {
	s.gridWork += g.work
	values, err := g.grid.solve(ctx)
	if err != nil {
		return err
	}
	outside, err := s.determinants(ctx, s.a, g.outside)
	if err != nil {
		return err
	}
	for _, t := range g.transfers {
		var terms []mpoly.Poly
		for _, out := range g.outputs.parts[t.output] {
			for _, in := range g.inputs.parts[t.input] {
				value := values[1+out.vector*len(g.inputs.vectors)+in.vector]
				terms = append(terms, value.Mul(out.monomial.Mul(in.monomial)))
			}
		}
		numerator := mpoly.Sum(terms...)
		if err := s.hold(numerator); err != nil {
			return err
		}
		s.solution.Numerators[t.output][t.input] = newProduct(s.sign*g.sign, append(outside, numerator))
	}
	return nil
}
