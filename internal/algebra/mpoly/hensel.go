package mpoly

import (
	"context"
	"math/big"
	"slices"
)

// A lifter evaluates a factor of p anywhere, knowing it only at one point (Kaltofen and Trager's method). Along
// the line from that origin to a target, the monic factor is a power series in the line's parameter t, found by
// Hensel lifting. Times scale it is a polynomial in t, whose value at t = 1 is the image wanted.
type lifter struct {
	p, scale  Poly // of one layout
	main      int
	order     int        // bounds the degree in t
	origin    []*big.Int // the point at which the factor is known
	candidate []*big.Int // the factor there, of degree 1 or 2
}

// A series is a list of images of equal length: the coefficients of t⁰, t¹, ….
type series [][]uint64

func (l lifter) box(ctx context.Context, random *sampler) blackBox {
	terms, order := float64(l.p.Len()+l.scale.Len()), float64(l.order+2)
	work := 3 * order * (terms*float64(l.p.totalDegree(l.main)) + order*float64(l.p.Degree(l.p.vars[l.main])))
	return func(f field, start, ratio []uint64, count int) ([][]uint64, bool) {
		target, images := slices.Clone(start), make([][]uint64, count)
		for i := range images {
			random.spend(work)
			var ok bool
			if images[i], ok = l.imageAt(f, target); !ok || ctx.Err() != nil {
				return nil, false
			}
			for j, r := range ratio {
				target[j] = f.Mul(target[j], r)
			}
		}
		return images, true
	}
}

// imageAt returns scale times the monic factor at the target. It lifts one order too far, and fails unless the
// series has ended by then.
func (l lifter) imageAt(f field, target []uint64) ([]uint64, bool) {
	factor, ok := liftFactor(f, l.alongLine(f, l.p, target), reduceAll(f, l.candidate))
	if !ok {
		return nil, false
	}
	scale := l.alongLine(f, l.scale, target)
	image := make([]uint64, len(l.candidate))
	for k := range factor {
		term := make([]uint64, len(image)) // minus the coefficient of tᵏ
		for i := 0; i <= k; i++ {
			subMultiple(f, term, factor[k-i], scale[i][0])
		}
		if k > l.order && len(trimMod(term)) > 0 {
			return nil, false
		}
		subMultiple(f, image, term, f.One())
	}
	return image, true
}

// alongLine expands p at origin + t·(target − origin).
func (l lifter) alongLine(f field, p Poly, target []uint64) series {
	origin := reduceAll(f, l.origin)
	result := zeroImages(slices.Repeat([]uint16{uint16(p.Degree(p.vars[l.main]))}, l.order+2))
	var term []uint64
	for i, c := range p.coefs {
		row := p.row(i)
		term = append(term[:0], f.Reduce(c))
		for j, e := range row {
			for ; j != l.main && e > 0; e-- {
				term = timesLinear(f, term, origin[j], f.Sub(target[j], origin[j]))
				term = term[:min(len(term), len(result))]
			}
		}
		for k, x := range term {
			result[k][row[l.main]] = f.Add(result[k][row[l.main]], x)
		}
	}
	return result
}

// specialisesToCandidate reports whether g is a multiple of the candidate at the origin, and so is irreducible
// if it is primitive.
func (l lifter) specialisesToCandidate(g Poly, random *sampler) bool {
	v := l.p.vars[l.main]
	image := g.over(l.p.vars).specialise(l.main, l.origin, &random.meter)
	return univariate(v, image).primitive().Equal(univariate(v, l.candidate).primitive())
}

// liftFactor solves P = F·G for a monic F that starts as a multiple of first, destroying both arguments. Order k
// reads Fₖ·G₀ + F₀·Gₖ = Pₖ − Σ Fᵢ·Gₖ₋ᵢ over 0 < i < k, which modulo F₀ gives Fₖ, and then Gₖ by division.
func liftFactor(f field, p series, first []uint64) (series, bool) {
	degree := len(first) - 1
	if first[degree] == 0 {
		return nil, false
	}
	factor, cofactor := make(series, len(p)), make(series, len(p))
	factor[0] = scaleMod(f, first, f.Inv(first[degree]))
	cofactor[0], _ = divideMod(f, p[0], first)
	inverse, ok := inverseModSmall(f, cofactor[0], first)
	if !ok {
		return nil, false
	}
	for k := 1; k < len(p); k++ {
		for i := 1; i < k; i++ {
			subProduct(f, p[k], cofactor[k-i], factor[i])
		}
		product := make([]uint64, 2*degree)
		subProduct(f, product, remainderMod(f, p[k], first), inverse)
		factor[k] = scaleMod(f, remainderMod(f, product, first), f.Neg(f.One()))
		subProduct(f, p[k], cofactor[0], factor[k])
		cofactor[k], _ = divideMod(f, p[k], first)
	}
	return factor, true
}

func remainderMod(f field, a, monic []uint64) []uint64 {
	_, remainder := divideMod(f, a, monic)
	return remainder
}

// inverseModSmall inverts a modulo a monic image of degree 1 or 2, as its conjugate over its norm. Modulo
// x² + bx + c, the conjugate of u + wx is (u − bw) − wx, and the norm is u(u − bw) + cw².
func inverseModSmall(f field, a, monic []uint64) ([]uint64, bool) {
	r := remainderMod(f, a, monic)
	conjugate, norm := []uint64{f.One()}, r[0]
	if len(r) == 2 {
		u, w := r[0], r[1]
		conjugate = []uint64{f.Sub(u, f.Mul(monic[1], w)), f.Neg(w)}
		norm = f.Add(f.Mul(u, conjugate[0]), f.Mul(monic[0], f.Mul(w, w)))
	}
	if norm == 0 {
		return nil, false
	}
	return scaleMod(f, conjugate, f.Inv(norm)), true
}

func reduceAll(f field, ints []*big.Int) []uint64 {
	residues := make([]uint64, len(ints))
	for i, c := range ints {
		residues[i] = f.Reduce(c)
	}
	return residues
}
