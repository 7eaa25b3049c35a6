package roots

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
)

// goldenAngle spreads any number of consecutive multiples evenly round a
// circle, with no symmetry for an iteration to get caught in.
const goldenAngle = 2.399963229728653

func direction(k int) complex128 { return cmplx.Rect(1, goldenAngle*float64(k+1)) }

// polygonStarts returns one starting point per root from the coefficients alone,
// a scale 2^scale for the roots, and whether all then fit in float64.
func polygonStarts(p *Poly) (starts []ball.Ball, scale int, fitsFloat bool) {
	moduli := log2Moduli(p.table(0).log2Abs)
	for i, modulus := range moduli {
		whole, fraction := math.Modf(modulus)
		starts = append(starts, ball.FromComplex128(direction(i)*complex(math.Exp2(fraction), 0)).Scale2(int(whole)))
	}
	if smallest, largest := moduli[0], moduli[len(moduli)-1]; largest-smallest < 1.8*floatRange {
		return starts, int(smallest+largest) / 2, true
	}
	return starts, int(moduli[len(moduli)/2]), false
}

// hintedDegree is where a dense eigenvalue problem costs about as much as the
// rounds of the secular iteration that it saves.
const hintedDegree = 300

// hintedStarts returns one hint per root, over 2^scale, or nil if hints are too
// few or not worth their cost.
func hintedStarts(ctx context.Context, p *Poly, hints func() []complex128, scale int) ([]complex128, error) {
	if hints == nil || p.degree() < hintedDegree {
		return nil, nil
	}
	var points []complex128
	for i, hint := range hints() {
		// The nudge keeps repeated hints apart, and lets real ones leave the axis.
		if x := hint * complex(math.Ldexp(1, -scale), 0) * (1 + direction(i)*0x1p-48); inFloatRange(x) {
			points = append(points, x)
		}
	}
	switch {
	case len(points) < p.degree():
		return nil, nil
	case len(points) == p.degree():
		return points, nil
	}
	return bestPoints(ctx, p, points, scale)
}

// bestPoints keeps as many points as p has roots: those where Newton's step is
// relatively shortest, with repeats last.
func bestPoints(ctx context.Context, p *Poly, points []complex128, scale int) ([]complex128, error) {
	type candidate struct {
		point    complex128
		log2Step float64
	}
	candidates := make([]candidate, len(points))
	err := forEach(ctx, len(points), 2*evaluationCost(p), func(i int) {
		z := ball.FromComplex128(points[i]).Scale2(scale)
		slope := evalRelative(p.derivative(), 2, uint(p.degree()), func(uint) ball.Ball { return z })
		size := slope.Log2Abs() + z.Log2Abs()
		candidates[i] = candidate{points[i], p.evalWithin(z, size-roughPrec).Log2Abs() - size}
	})
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.log2Step, b.log2Step) })
	var distinct, repeats []complex128
	for _, c := range candidates {
		if slices.ContainsFunc(distinct, func(x complex128) bool { return taxicab(x-c.point) < 0x1p-30*taxicab(x) }) {
			repeats = append(repeats, c.point)
		} else {
			distinct = append(distinct, c.point)
		}
	}
	return append(distinct, repeats...)[:p.degree()], nil
}

// log2Moduli estimates the roots' moduli, in ascending order, by the slopes of
// the Newton polygon: the upper convex hull of the points (k, log₂|aₖ|).
func log2Moduli(log2Abs []float64) []float64 {
	descent := func(from, to int) float64 { return (log2Abs[from] - log2Abs[to]) / float64(to-from) }
	var hull []int
	for k, height := range log2Abs {
		if math.IsInf(height, -1) {
			continue
		}
		for n := len(hull); n >= 2 && descent(hull[n-2], hull[n-1]) >= descent(hull[n-1], k); n-- {
			hull = hull[:n-1]
		}
		hull = append(hull, k)
	}
	moduli := make([]float64, 0, len(log2Abs))
	for i := 1; i < len(hull); i++ {
		for range hull[i] - hull[i-1] {
			moduli = append(moduli, descent(hull[i-1], hull[i]))
		}
	}
	return moduli
}
