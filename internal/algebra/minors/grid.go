package minors

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
)

// A grid finds a determinant and its numerators from their values where every variable but s is a small integer.
// Radicals are free variables until the interpolation is done.
type grid struct {
	m               matrix
	s               *mpoly.Var
	inputs, outputs []Vector // of integers
	axes            []axis
	points          float64
}

// An axis is a variable, with a bound on its degree in every minor. One with a scaling needs a single value, as
// if of degree 0, and comes after the others so that it is restored before any radical is reduced.
type axis struct {
	v       *mpoly.Var
	degree  int
	scaling *scaling
}

// newGrid stops adding axes once the grid is too large to be of any use.
func newGrid(m matrix, s *mpoly.Var, inputs, outputs []Vector) grid {
	g := grid{m: m, s: s, inputs: inputs, outputs: outputs, points: 1}
	vars := map[string]*mpoly.Var{}
	for _, w := range slices.Concat(m...) {
		for _, v := range w.Value.Vars() {
			vars[v.Name] = v
		}
	}
	delete(vars, s.Name)
	for _, name := range slices.Sorted(maps.Keys(vars)) {
		if g.points*minPointWork > maxGridWork {
			break
		}
		a := axis{v: vars[name], degree: degreeBound(m, vars[name])}
		if a.degree > 1 {
			a.scaling = g.scalingOf(a.v)
		}
		if a.scaling != nil {
			a.degree, g.axes = 0, append(g.axes, axis{v: a.v, scaling: a.scaling})
		} else {
			g.axes = slices.Insert(g.axes, 0, a)
		}
		g.points *= float64(a.degree + 1)
	}
	return g
}

// degreeBound bounds the degree in v of the minors of m. Where the terms in v of two rows are proportional, as
// in the stamp of one element, subtracting one row from the other leaves v in just one. No term of a minor has
// more of the entries that still hold v than a matching does.
func degreeBound(m matrix, v *mpoly.Var) int {
	remaining, seen, degree := make(matrix, len(m)), map[string]bool{}, 0
	for i, row := range m {
		var part Vector
		for _, w := range row {
			if w.Value.Has(v) {
				part, degree = append(part, Weight{w.Index, w.Value.Derivative(v)}), max(degree, w.Value.Degree(v))
			}
		}
		if key := direction(part); !seen[key] {
			remaining[i], seen[key] = part, true
		}
	}
	_, matched := match(remaining)
	return matched * degree
}

// direction returns a key that two normalised vectors share exactly if one is a rational multiple of the other.
func direction(v Vector) string {
	var key strings.Builder
	var first *big.Int
	for _, w := range v {
		content, primitive := w.Value.Primitive()
		if first == nil {
			first = content
		}
		text := primitive.Key()
		fmt.Fprintf(&key, "%d %v %d %s", w.Index, new(big.Rat).SetFrac(content, first), len(text), text)
	}
	return key.String()
}

// solve returns the determinant, and then the numerators output by output. It returns ErrSingular if the
// determinant is zero with radicals free.
func (g grid) solve(ctx context.Context) ([]mpoly.Poly, error) {
	if len(g.axes) == 0 {
		return g.solvePoint(ctx)
	}
	a, slice := g.axes[0], g
	slice.axes = g.axes[1:]
	var nodes []int64
	var samples [][]mpoly.Poly
	for x, singular := int64(1), 0; len(nodes) <= a.degree; x++ {
		slice.m = g.m.substitute(a.v, x)
		sample, err := slice.solve(ctx)
		switch {
		case err == nil:
			nodes, samples = append(nodes, x), append(samples, sample)
		case errors.Is(err, ErrSingular) && singular < a.degree:
			singular++ // a determinant that is not zero has no more roots than its degree
		default:
			return nil, err
		}
	}
	results, values := make([]mpoly.Poly, len(samples[0])), make([]mpoly.Poly, len(nodes))
	for k := range results {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for i, sample := range samples {
			values[i] = sample[k]
		}
		if a.scaling != nil {
			results[k] = a.scaling.restore(k, values[0], a.v, g.s)
		} else {
			results[k] = mpoly.FromCoefficients(a.v, interpolate(nodes, values))
		}
	}
	return results, nil
}

// substitute returns m with v = x. An entry may become zero.
func (m matrix) substitute(v *mpoly.Var, x int64) matrix {
	result := make(matrix, len(m))
	for i, row := range m {
		result[i] = slices.Clone(row)
		for j, w := range row {
			var value mpoly.Poly
			for _, c := range slices.Backward(w.Value.Coefficients(v)) {
				value = value.MulInt(big.NewInt(x)).Add(c)
			}
			result[i][j].Value = value
		}
	}
	return result
}

// interpolate turns values at the nodes into ascending coefficients, in place, by Newton's method. The divided
// differences of an integer polynomial at integer nodes are integers.
func interpolate(nodes []int64, values []mpoly.Poly) []mpoly.Poly {
	last := len(nodes) - 1
	for gap := 1; gap <= last; gap++ {
		for i := last; i >= gap; i-- {
			var exact bool
			if values[i], exact = mpoly.Quo(values[i].Sub(values[i-1]), mpoly.Int(nodes[i]-nodes[i-gap])); !exact {
				panic("minors: the samples do not lie on an integer polynomial")
			}
		}
	}
	for k := last - 1; k >= 0; k-- {
		for i := k; i < last; i++ {
			values[i] = values[i].Add(values[i+1].MulInt(big.NewInt(-nodes[k])))
		}
	}
	return values
}
