package roots

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
)

// Isolate returns the real roots of a square-free polynomial and the upper one
// of each conjugate pair, by ascending modulus. Imaginary roots are recognised
// if every other coefficient is exactly 0. It fails on roots that agree to
// more than 300 digits. Hints are as for Find.
func Isolate(ctx context.Context, p *Poly, hints func() []complex128) ([]*Root, error) {
	const deepest = 1024
	t, ok := p.tableWhere(hiddenBits, (*table).endsAreKnown)
	if !ok {
		return nil, errors.New("the first or last coefficient of a polynomial cannot be told from zero")
	}
	if t.balls[0].IsZero() {
		return isolateWithZero(ctx, p, hints)
	}
	roots, err := isolate(ctx, p, hints, deepest)
	if err != nil {
		return nil, err
	}
	if t.isEven() {
		for _, r := range roots {
			if r.nearImaginaryAxis() {
				r.setImaginary()
			}
		}
	}
	return roots, nil
}

// endsAreKnown reports whether the coefficients are bounded, and the highest
// and the lowest that is not exactly 0 are accurate.
func (t *table) endsAreKnown() bool {
	lowest := slices.IndexFunc(t.balls, func(c ball.Ball) bool { return !c.IsZero() })
	return lowest >= 0 && !slices.Contains(t.log2Abs, math.Inf(1)) &&
		min(t.balls[lowest].Accuracy(), t.balls[len(t.balls)-1].Accuracy()) >= roughPrec
}

func (t *table) isEven() bool {
	for k := 1; k < len(t.balls); k += 2 {
		if !t.balls[k].IsZero() {
			return false
		}
	}
	return true
}

// isolateWithZero isolates the roots of p = x·q through those of q.
func isolateWithZero(ctx context.Context, p *Poly, hints func() []complex128) ([]*Root, error) {
	if p.table(0).balls[1].IsZero() {
		return nil, errInseparable
	}
	roots, err := Isolate(ctx, FromBalls(func(prec uint) []ball.Ball { return p.table(prec).balls[1:] }), hints)
	if err != nil {
		return nil, err
	}
	for _, r := range roots {
		r.poly, r.slope = p, r.slope.Mul(r.value, uint(r.value.Accuracy()))
	}
	return slices.Insert(roots, 0, &Root{poly: p, axis: realAxis}), nil
}

// nearImaginaryAxis reports whether the root is so near the axis that its
// mirror image −z̄ can be no other root.
func (r *Root) nearImaginaryAxis() bool {
	_, known := r.value.Sign()
	return !known
}

func (r *Root) setImaginary() {
	r.axis = imaginaryAxis
	r.value = r.axis.project(r.value)
}

// isolate finds the roots of p, whose constant term is not 0.
func isolate(ctx context.Context, p *Poly, hints func() []complex128, deepest float64) ([]*Root, error) {
	if p.degree() == 0 {
		return nil, nil
	}
	a, err := prove(ctx, p, hints, deepest)
	if err != nil {
		return nil, err
	}
	roots := a.roots()
	// Nearly every caller goes on to ask for this much; here it is done on all cores.
	const usualPrec = 128
	if err := forEach(ctx, len(roots), 6*evaluationCost(p), func(i int) { roots[i].Slope(usualPrec) }); err != nil {
		return nil, err
	}
	slices.SortStableFunc(roots, func(r, s *Root) int {
		side, _ := s.value.Center().Sub(r.value.Center(), roughPrec).Center().Sign()
		return cmp.Or(cmp.Compare(r.value.Center().Log2Abs(), s.value.Center().Log2Abs()), side)
	})
	return roots, nil
}

// prove returns an isolated estimate of every root.
func prove(ctx context.Context, p *Poly, hints func() []complex128, deepest float64) (*aberth, error) {
	starts, scale, fitsFloat := polygonStarts(p)
	if fitsFloat {
		points, err := hintedStarts(ctx, p, hints, scale)
		if err != nil {
			return nil, err
		}
		for _, z := range starts[len(points):] {
			points = append(points, z.Scale2(-scale).Complex128())
		}
		if err := approachRoots(ctx, p, points, scale); err != nil {
			return nil, err
		}
		if a, err := proveInPairs(ctx, p, points, scale); a != nil || err != nil {
			return a, err
		}
		for i, x := range points {
			starts[i] = jostle(ball.FromComplex128(x).Scale2(scale), i)
		}
	}
	a := newAberth(p, starts, scale)
	return a, a.separate(ctx, deepest)
}

// proveInPairs is the short way for points that are already at the roots: it
// makes them symmetric about the real axis and evaluates only the upper half.
// It returns nil if that does not isolate them all.
func proveInPairs(ctx context.Context, p *Poly, points []complex128, scale int) (*aberth, error) {
	var upper, lower []ball.Ball
	for _, x := range points {
		switch z := ball.FromComplex128(x).Scale2(scale); {
		case math.Abs(imag(x)) < 0x1p-38*math.Abs(real(x)):
			upper = append(upper, ball.FromFloat64(real(x)).Scale2(scale))
		case imag(x) > 0:
			z = z.Round(53).Center() // a short point is a cheap one
			upper, lower = append(upper, z), append(lower, z.Conj())
		}
	}
	if len(upper)+len(lower) != len(points) {
		return nil, nil
	}
	a := newAberth(p, slices.Concat(upper, lower), scale)
	if err := forEach(ctx, len(upper), 2*evaluationCost(p), a.probe); err != nil {
		return nil, err
	}
	for i := range upper {
		if !a.isolated(i) {
			return nil, nil
		}
	}
	a.estimates = a.estimates[:len(upper)]
	return a, nil
}
