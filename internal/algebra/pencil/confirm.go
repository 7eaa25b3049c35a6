package pencil

import (
	"context"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
)

// confirm checks that factor·polys are the determinant and the numerators of m,
// by a fresh elimination at a random point modulo a prime drawn. If factor is
// none, it is taken from that point and checked at a second.
//
// Unless the prime divides its error, a wrong polynomial of degree d passes
// with a probability of about d/2⁶¹.
func (m *matrix) confirm(ctx context.Context, draw func() modular.Field, polys []Poly, factor fraction) (bool, error) {
	f, s, triplets := m.atRandomPoint(draw)
	claim, truth, err := m.sample(ctx, f, s, triplets, polys)
	if err != nil {
		return false, err
	}
	num, den := factor.num.reduce(f), factor.den.reduce(f)
	if factor == (fraction{}) {
		num, den = truth.det, claim.det
		s = randomUnit(f)
		triplets, _ = m.at(f, s) // the prime has served once
		if claim, truth, err = m.sample(ctx, f, s, triplets, polys); err != nil {
			return false, err
		}
	}
	return num != 0 && den != 0 && truth.det != 0 &&
		f.Mul(claim.det, num) == f.Mul(truth.det, den) &&
		f.Mul(claim.numerator, num) == f.Mul(truth.numerator, den), nil
}

// reading is the determinant and a combination of the numerators at one point.
type reading struct{ det, numerator uint64 }

// sample reads both polys and the matrix, whose terms at s it consumes, for a
// random combination of the outputs and one of the inputs.
func (m *matrix) sample(ctx context.Context, f modular.Field, s uint64, triplets []triplet, polys []Poly) (claim, truth reading, err error) {
	weights := make([]uint64, m.outputs+m.inputs)
	for k := range weights {
		weights[k] = randomUnit(f)
	}
	outputs, inputs := weights[:m.outputs], weights[m.outputs:]
	claim.det = polys[0].at(f, s)
	for k, p := range polys[1:] {
		if err := ctx.Err(); err != nil {
			return claim, truth, err
		}
		weight := f.Mul(outputs[k/len(inputs)], inputs[k%len(inputs)])
		claim.numerator = f.Add(claim.numerator, f.Mul(weight, p.at(f, s)))
	}
	for k, t := range triplets {
		if t.row >= m.size {
			triplets[k] = triplet{m.size, t.col, f.Mul(t.value, outputs[t.row-m.size])}
		} else if t.col >= m.size {
			triplets[k] = triplet{t.row, m.size, f.Mul(t.value, inputs[t.col-m.size])}
		}
	}
	truth, err = readBordered(ctx, f, m.size, triplets)
	return claim, truth, err
}

// readBordered eliminates a matrix with a border of one row and one column.
func readBordered(ctx context.Context, f modular.Field, size int32, triplets []triplet) (reading, error) {
	e := newElimination(f, size, size+1, size+1, triplets)
	if err := e.run(ctx, strategy{}); err != nil || len(e.steps) < int(size) {
		return reading{}, err
	}
	det := f.One()
	for _, s := range e.steps {
		det = f.Mul(det, s.pivot)
	}
	if isOdd(size, e.steps) {
		det = f.Neg(det)
	}
	return reading{det, f.Neg(f.Mul(det, e.value(size, size)))}, nil
}

// at returns the value of p at the point s of f.
func (p Poly) at(f modular.Field, s uint64) uint64 {
	var sum uint64
	for _, c := range slices.Backward(p.Coefficients) {
		sum = f.Add(f.Mul(sum, s), f.Reduce(c))
	}
	return f.Mul(f.Mul(sum, f.Reduce(p.Scale.Num())), f.Inv(f.Reduce(p.Scale.Denom())))
}
