package mpoly

import (
	"context"
	"math/big"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
)

// SmallFactors returns the irreducible factors of degree 1 and 2 of a square-free integer polynomial whose
// constant term is not zero. Coefficients ascend.
type SmallFactors = func(ctx context.Context, ascending []*big.Int) (small [][]*big.Int, err error)

// SplitSmall writes p as rest·Π small, where small holds every irreducible factor of degree 1 or 2 in v, each
// primitive and positive-leading, and as often as it divides p. It is quickest on a base that Factor returned.
// Radicals count as free variables.
func SplitSmall(ctx context.Context, p Poly, v *Var, univariate SmallFactors) (small []Poly, rest Poly, err error) {
	if !p.Has(v) {
		return nil, p, nil
	}
	content, factors := Factor(p)
	rest = constant(content)
	for _, factor := range factors {
		s := splitter{univariate: univariate, v: v, rest: factor.Base}
		if err := s.split(ctx); err != nil {
			return nil, Poly{}, err
		}
		for range factor.Exponent {
			small, rest = append(small, s.small...), mulFree(rest, s.rest)
		}
	}
	slices.SortFunc(small, compare)
	return small, rest, nil
}

// A splitter moves the small factors of a base of Factor from rest to small.
//
// It gives the other variables small integer values, and lifts each small factor of that specialisation to a
// factor of the base. A true small factor specialises to a product of these candidates, so none is left once
// they have all lifted. Otherwise some factor has split by accident, and larger values are tried.
type splitter struct {
	univariate SmallFactors
	v          *Var
	small      []Poly
	rest       Poly
	random     *sampler
}

func (s *splitter) split(ctx context.Context) error {
	if !s.rest.Has(s.v) {
		return nil
	}
	if slices.Contains(s.rest.degrees(), 1) {
		if s.rest.Degree(s.v) <= 2 {
			s.take(s.rest)
		}
		return nil
	}
	s.random = newSampler()
	for attempt := range maxAttempts {
		if done, err := s.attempt(ctx, 64<<(3*attempt)); done || err != nil {
			return err
		}
	}
	panic(LimitError{"no usable evaluation point for factoring"})
}

// take moves a factor from rest to small, if it divides.
func (s *splitter) take(factor Poly) bool {
	rest, ok := Quo(s.rest, factor)
	if ok {
		s.small, s.rest = append(s.small, factor), rest
	}
	return ok
}

// attempt tries one specialisation with values of about the given size, and reports whether it settled rest.
func (s *splitter) attempt(ctx context.Context, size uint64) (done bool, err error) {
	main := s.rest.index(s.v)
	point := make([]*big.Int, len(s.rest.vars))
	for j := range point {
		point[j] = new(big.Int).SetUint64(2 + s.random.below(size))
	}
	image := s.rest.specialise(main, point, &s.random.meter)
	if !isGeneric(s.v, image) {
		return false, nil
	}
	candidates, err := s.univariate(ctx, image)
	if err != nil {
		return false, err
	}
	done = true
	for _, candidate := range candidates {
		switch {
		case len(candidate)-1 == s.rest.Degree(s.v):
			s.take(s.rest)
		case len(point) == 1:
			s.take(univariate(s.v, candidate).primitive())
		case !s.lift(ctx, main, point, candidate):
			done = false
		}
		if err := ctx.Err(); err != nil {
			return false, err
		}
	}
	return done, nil
}

// specialise returns the ascending coefficients of p in its main column, with the other variables at the point.
func (p Poly) specialise(main int, point []*big.Int, work *meter) []*big.Int {
	image := cloneInts(make([]*big.Int, p.Degree(p.vars[main])+1))
	var term, power, e big.Int
	for i, c := range p.coefs {
		term.Set(c)
		row := p.row(i)
		for j, k := range row {
			if j != main && k > 0 {
				power.Exp(point[j], e.SetInt64(int64(k)), nil)
				work.spend(2 * productWork(len(term.Bits())+len(power.Bits()), len(power.Bits())))
				term.Mul(&term, &power)
			}
		}
		image[row[main]].Add(image[row[main]], &term)
	}
	return image
}

// isGeneric reports whether a specialisation kept its degree and its constant term, and is square-free.
func isGeneric(v *Var, image []*big.Int) bool {
	if image[0].Sign() == 0 || image[len(image)-1].Sign() == 0 {
		return false
	}
	return len(modular.GCD(image, univariate(v, image).Derivative(v).dense())) == 1
}

// lift takes from rest the factor g that specialises to the candidate, if there is one. It interpolates
// γ·g/lc(g), where lc(g) must divide γ. The leading coefficient of rest would do for γ, but in a circuit of
// equal sections it is a high power, so a low power of each of its factors is tried first.
func (s *splitter) lift(ctx context.Context, main int, point, candidate []*big.Int) bool {
	p := s.rest
	lead := p.leading(main)
	content, factors := Factor(lead)
	for most := 2; ; most *= 4 {
		scale := constant(content)
		for _, factor := range factors {
			for range min(factor.Exponent, most) {
				scale = mulFree(scale, factor.Base)
			}
		}
		order := p.totalDegree(main) - lead.totalDegree(-1) + scale.totalDegree(-1)
		l := lifter{p, scale.over(p.vars), main, order, point, candidate}
		scaled, ok := interpolate(p.vars, main, slices.Repeat([]int{order}, len(p.vars)), l.box(ctx, s.random), s.random)
		if ok && scaled.Degree(s.v) == len(candidate)-1 {
			if g := exactQuo(scaled, scaled.content(s.v)).primitive(); l.specialisesToCandidate(g, s.random) {
				return s.take(g)
			}
		}
		if scale.Equal(lead) {
			return false
		}
	}
}

// totalDegree returns the highest total degree of a term, leaving out one column (or none, for −1).
func (p Poly) totalDegree(except int) (degree int) {
	for i := range p.coefs {
		total := 0
		for j, e := range p.row(i) {
			if j != except {
				total += int(e)
			}
		}
		degree = max(degree, total)
	}
	return degree
}
