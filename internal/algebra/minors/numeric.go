package minors

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
	"github.com/ringdown-go/ringdown/internal/algebra/pencil"
)

// minPointWork is the work of solving even the smallest system at one point of a grid.
const minPointWork = 2e5

// work estimates the work of solving at every point and interpolating. At each point and for each prime, the
// numeric solver does one sparse elimination for each power of s. Its fill grows as in a planar network
// with the entries beyond the three a row that a ladder has.
func (g grid) work() float64 {
	var bits, entries, steps float64
	for _, row := range g.m {
		longest := 0
		for _, w := range row {
			c, _ := w.Value.Term(0)
			longest = max(longest, c.BitLen())
		}
		bits, entries = bits+float64(longest), entries+float64(len(row))
	}
	for _, a := range g.axes {
		bits += float64(a.degree) * math.Log2(float64(a.degree+1))
		steps += float64(a.degree)
	}
	size, primes := float64(len(g.m)), 2+bits/60
	powers := float64(degreeBound(g.m, g.s) + 1)
	results := float64(1 + len(g.inputs)*len(g.outputs))
	fill := min(12*math.Pow(max(0, entries-3*size), 1.5), size*size*size)
	elimination := fill + 15*size + 8*entries*float64(len(g.inputs))
	perResult := 3*primes*powers + (500+200*steps)*(2+primes/8)
	return g.points * (minPointWork + 1e4*size + powers*(primes*elimination+results*perResult))
}

// solvePoint is solve for a grid without axes.
func (g grid) solvePoint(ctx context.Context) ([]mpoly.Poly, error) {
	system := pencil.System{Size: len(g.m), Inputs: numericVectors(g.inputs), Outputs: numericVectors(g.outputs)}
	for i, row := range g.m {
		for _, w := range row {
			ints, _ := w.Value.Ints(g.s)
			var parts [2]*big.Rat
			for k, c := range ints {
				parts[k] = new(big.Rat).SetInt(c)
			}
			system.Entries = append(system.Entries, pencil.Entry{Row: i, Col: w.Index, G: parts[0], C: parts[1]})
		}
	}
	solution, err := pencil.Adjugate(ctx, system)
	switch {
	case errors.Is(err, pencil.ErrSingular):
		return nil, ErrSingular
	case err != nil:
		return nil, err
	}
	var results []mpoly.Poly
	for _, p := range slices.Concat([]pencil.Poly{solution.Denominator}, slices.Concat(solution.Numerators...)) {
		// Minors of an integer matrix have integer coefficients, so the scale is an integer.
		results = append(results, mpoly.Univariate(g.s, p.Coefficients).MulInt(p.Scale.Num()))
	}
	return results, nil
}

func numericVectors(vectors []Vector) []pencil.Vector {
	result := make([]pencil.Vector, len(vectors))
	for i, v := range vectors {
		for _, w := range v {
			c, _ := w.Value.Constant()
			result[i] = append(result[i], pencil.Weight{Index: w.Index, Value: new(big.Rat).SetInt(c)})
		}
	}
	return result
}
