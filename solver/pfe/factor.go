package pfe

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
	"github.com/ringdown-go/ringdown/internal/algebra/roots"
)

// factor is a square-free polynomial in s with its roots: linear, an irreducible quadratic, or one of
// higher degree whose roots are approximate.
type factor struct {
	*expandable
	poles []*Pole // each real root and one of each pair; for a quadratic with symbols, none

	center, delta exact.Value // the roots of a linear or quadratic factor are center ± √delta
	offset        exact.Value // √|delta|
	quadratic     *Quadratic  // set where symbols hide the roots' nature

	roots []*roots.Root // of a factor of higher degree, in the order of poles
}

type factorPower struct {
	*factor
	exponent int
}

// expandable is a polynomial in s with the forms in which it is evaluated, made when first needed.
type expandable struct {
	value        exact.Value
	coefficients func() exact.Polynomial

	mu          sync.Mutex
	derivatives [][]weightedPoly
}

func newExpandable(value exact.Value) *expandable {
	return &expandable{value: value, coefficients: sync.OnceValue(value.Coefficients)}
}

// Factor writes f as a polynomial over a product of pairwise coprime factors, split as far as their
// roots are exact.
func (e *Expander) Factor(ctx context.Context, f exact.Value) (num exact.Value, den []exact.Factor, err error) {
	defer exact.Recover(&err)
	num, powers, err := e.factored(ctx, f)
	for _, power := range powers {
		den = append(den, exact.Factor{Base: power.value, Exponent: power.exponent})
	}
	return num, den, err
}

func (e *Expander) factored(ctx context.Context, f exact.Value) (exact.Value, []factorPower, error) {
	num, given := f.Fraction()
	var den []factorPower
	num, coprime := coprimeFactors(num, given)
	for _, power := range coprime {
		parts, err := e.split(ctx, power.Base)
		if err != nil {
			return exact.Value{}, nil, err
		}
		// The parts' product differs from the base by a factor that is free of s.
		if len(parts) > 1 || parts[0].value.Key() != power.Base.Key() {
			excess := exact.Leading(power.Base).Inv()
			for _, part := range parts {
				excess = excess.Mul(exact.Leading(part.value))
			}
			num = num.Mul(excess.Pow(power.Exponent))
		}
		for _, part := range parts {
			den = append(den, factorPower{part, power.Exponent})
		}
	}
	return num, den, nil
}

// coprimeFactors rewrites num/Π pending with square-free, pairwise coprime factors.
func coprimeFactors(num exact.Value, pending []exact.Factor) (exact.Value, []exact.Factor) {
	var done []exact.Factor
	for len(pending) > 0 {
		f := pending[0]
		pending = pending[1:]
		if f.Base.Degree() == 0 {
			num = num.Mul(f.Base.Pow(-f.Exponent))
			continue
		}
		var common exact.Value
		i := slices.IndexFunc(done, func(g exact.Factor) bool {
			common = exact.GCD(f.Base, g.Base)
			return common.Degree() > 0
		})
		if i >= 0 {
			g := done[i]
			done = slices.Delete(done, i, i+1)
			pending = append(pending, exact.Factor{Base: common, Exponent: f.Exponent + g.Exponent},
				exact.Factor{Base: f.Base.DivExact(common), Exponent: f.Exponent},
				exact.Factor{Base: g.Base.DivExact(common), Exponent: g.Exponent})
		} else if common = repeatedPart(f.Base); common.Degree() > 0 {
			pending = append(pending, exact.Factor{Base: common, Exponent: f.Exponent},
				exact.Factor{Base: f.Base.DivExact(common), Exponent: f.Exponent})
		} else {
			done = append(done, f)
		}
	}
	return num, done
}

// repeatedPart returns gcd(p, p′). A denominator's factors are square-free already, but for what
// their irrational numbers hide: s² + 2√2·s + 2.
func repeatedPart(p exact.Value) exact.Value {
	if p.Degree() < 2 || !p.HasRadical() && !p.IsTranscendental() {
		return exact.Int(1)
	}
	return exact.GCD(p, p.Derivative())
}

// maxSurdTerms bounds a quadratic that has both symbols and square roots. Clearing each root from a
// denominator squares the size of its residues.
const maxSurdTerms = 12

// splitting is a polynomial's factors, or why they have no closed form.
type splitting struct {
	parts []*factor
	err   error
}

// split returns the factors of a square-free polynomial.
func (e *Expander) split(ctx context.Context, base exact.Value) ([]*factor, error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.splits == nil {
		e.splits, e.factors = map[string]splitting{}, map[string]*factor{}
	}
	key := base.Key()
	if known, ok := e.splits[key]; ok {
		return known.parts, known.err
	}
	small, large, err := e.separate(ctx, base)
	if errors.As(err, new(*NoClosedFormError)) {
		e.splits[key] = splitting{err: err}
	}
	if err != nil {
		return nil, err
	}
	var parts []*factor
	for _, p := range small {
		if p.Degree() == 2 && p.Terms() > maxSurdTerms && p.HasRadical() && len(p.Symbols()) > 0 {
			return nil, mpoly.LimitError{Reason: fmt.Sprintf("a quadratic factor has square roots and more than %d terms", maxSurdTerms)}
		}
		parts = append(parts, e.smallFactors(p)...)
	}
	if large != nil {
		parts = append(parts, large)
	}
	e.splits[key] = splitting{parts: parts}
	return parts, nil
}

// separate divides a polynomial into factors of degree 1 or 2, and the rest with its roots.
func (e *Expander) separate(ctx context.Context, base exact.Value) (small []exact.Value, large *factor, err error) {
	if base.Degree() <= 2 {
		return []exact.Value{base}, nil, nil
	}
	p, _ := base.Mul(base.Denominator()).Poly()
	if integers, ok := p.Ints(exact.SVariable()); ok {
		found, err := roots.Find(ctx, integers, e.Hints)
		for _, integers := range found.Small {
			small = append(small, exact.FromIntegers(integers))
		}
		if len(found.Approximate) > 0 {
			large = approximateFactor(exact.FromIntegers(found.Rest), found.Approximate)
		}
		return small, large, err
	}
	found, rest, err := mpoly.SplitSmall(ctx, p, exact.SVariable(), func(ctx context.Context, integers []*big.Int) ([][]*big.Int, error) {
		found, err := roots.Find(ctx, integers, nil)
		return found.Small, err
	})
	if err != nil {
		return nil, nil, err
	}
	for _, p := range found {
		small = append(small, exact.FromPoly(p))
	}
	switch rest := exact.FromPoly(rest); {
	case rest.Degree() == 0:
	case rest.Degree() <= 2:
		small = append(small, rest)
	default:
		large, err = e.irrationalFactor(ctx, rest)
	}
	return small, large, err
}

// smallFactors returns the factors of a polynomial of degree 1 or 2.
func (e *Expander) smallFactors(p exact.Value) []*factor {
	c := p.Coefficients().Monic()
	if len(c) == 2 {
		return []*factor{e.linearFactor(c[0].Neg())}
	}
	key := c[0].Key() + "," + c[1].Key()
	if known, ok := e.factors[key]; ok {
		return []*factor{known}
	}
	center := c[1].Quo(exact.Int(-2))
	f := &factor{expandable: newExpandable(p), center: center, delta: center.Mul(center).Sub(c[0])}
	signs := f.delta.Signs()
	if signs&exact.Positive != 0 {
		if f.offset = f.delta.AnySqrt(); !f.offset.HasRadicalBeyond(p) {
			return []*factor{e.linearFactor(center.Add(f.offset)), e.linearFactor(center.Sub(f.offset))}
		}
	} else {
		f.offset = f.delta.Neg().AnySqrt()
	}
	if f.offset.IsNumber() {
		f.offset = f.offset.Abs()
	}
	switch {
	case !f.delta.IsNumber() && (signs&exact.Positive != 0 || center.Key() != "0" && f.offset.HasRadicalBeyond(p)):
		f.quadratic = e.newQuadratic(f, signs)
	case signs == exact.Positive:
		f.poles = []*Pole{NewPole(exact.Complex{Re: center.Add(f.offset)}), NewPole(exact.Complex{Re: center.Sub(f.offset)})}
	default:
		f.poles = []*Pole{NewPole(exact.Complex{Re: center, Im: f.offset})}
	}
	e.factors[key] = f
	return []*factor{f}
}

func (e *Expander) linearFactor(root exact.Value) *factor {
	key := root.Key()
	if e.factors[key] == nil {
		p := exact.S().Sub(root)
		e.factors[key] = &factor{
			expandable: newExpandable(p.Mul(p.Denominator())),
			center:     root,
			poles:      []*Pole{NewPole(exact.Complex{Re: root})},
		}
	}
	return e.factors[key]
}
