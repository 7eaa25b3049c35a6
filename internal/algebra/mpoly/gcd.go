package mpoly

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
)

// GCD returns the greatest common divisor of a and b without its integer content, and with a positive leading
// coefficient. It is 1 for coprime polynomials, and 0 only if both are 0. Radicals count as free variables.
//
// Chance decides only how long it takes: a degree is bounded by a modular image, which can only overstate it,
// and a candidate is confirmed by division.
func GCD(a, b Poly) Poly {
	switch {
	case a.IsZero():
		return b.primitive()
	case b.IsZero():
		return a.primitive()
	case !shareVar(a, b):
		return Int(1)
	}
	aLow, bLow := a.lowest(), b.lowest()
	common := Poly{vars: b.vars, coefs: b.coefs[:1], exps: bLow}.columns(a.vars)
	for j, e := range aLow {
		common[j] = min(common[j], e)
	}
	if a.Len() == 1 || b.Len() == 1 {
		return monomial(a.vars, common)
	}
	return mulFree(gcdStripped(a.lower(aLow), b.lower(bLow)), monomial(a.vars, common))
}

func shareVar(a, b Poly) bool {
	var buffer [8]span
	return len(spans(buffer[:0], a.vars, b.vars)) > 0
}

// gcdStripped is GCD for polynomials that no variable divides.
func gcdStripped(a, b Poly) Poly {
	switch {
	case !shareVar(a, b):
		return Int(1)
	case a.Equal(b):
		return a.primitive()
	case len(a.vars) == 1 && len(b.vars) == 1:
		new(meter).spend(euclidWork(int(a.exps[0]), int(b.exps[0])))
		return univariate(a.vars[0], modular.GCD(a.dense(), b.dense())).primitive()
	}
	random := newSampler()
	for range maxAttempts {
		bounds, ok := degreeBounds(a, b, random)
		if !ok {
			continue
		}
		if g, ok := gcdWithin(a, b, bounds, random); ok {
			return g
		}
	}
	panic(LimitError{"no usable evaluation point for a common factor"})
}

// gcdWithin finds the GCD of a and b, given a monomial that bounds its degree in each variable. It fails if
// the bounds are not tight, or on an unlucky prime or point.
func gcdWithin(a, b, bounds Poly, random *sampler) (Poly, bool) {
	if bounds.isConstant() {
		return Int(1), true
	}
	for _, pair := range [][2]Poly{{a, b}, {b, a}} {
		if divisor := pair[0]; len(divisor.vars) == len(bounds.vars) && slices.Equal(divisor.degrees(), bounds.exps) {
			divisor = divisor.primitive()
			_, ok := Quo(pair[1], divisor)
			return divisor, ok
		}
	}
	if len(a.vars) > len(bounds.vars) || len(b.vars) > len(bounds.vars) {
		return gcdAll(append(a.coefficientsIn(bounds.vars), b.coefficientsIn(bounds.vars)...)), true
	}
	return gcdInterpolated(a.primitive(), b.primitive(), bounds.exps, random)
}

// coefficientsIn returns the coefficients of p that are polynomials in inner, a subset of its variables.
func (p Poly) coefficientsIn(inner []*Var) []Poly {
	outer := slices.DeleteFunc(slices.Clone(p.vars), Poly{vars: inner}.Has)
	_, coefficients := p.collect(outer, inner)
	return coefficients
}

// gcdAll returns the GCD of a list, which it reorders to start with the shortest.
func gcdAll(ps []Poly) Poly {
	ps = slices.DeleteFunc(ps, Poly.IsZero)
	slices.SortStableFunc(ps, func(a, b Poly) int { return cmp.Compare(a.Len(), b.Len()) })
	g := ps[0].primitive()
	for _, p := range ps[1:] {
		if g.isConstant() {
			break
		}
		if _, ok := Quo(p, g); !ok {
			g = GCD(g, p)
		}
	}
	return g
}

// degreeBounds returns a monomial whose exponents bound the degrees of gcd(a, b). With all variables but one
// fixed, the image of the GCD divides both images, and it keeps its degree if either of them does.
func degreeBounds(a, b Poly, random *sampler) (Poly, bool) {
	f := random.field()
	vars := union(a.vars, b.vars)
	point := random.point(f, len(vars))
	aImages, bImages := a.images(f, vars, point), b.images(f, vars, point)
	bounds := make([]uint16, len(vars))
	for j, x := range aImages {
		y := bImages[j]
		if x == nil || y == nil {
			continue
		}
		if x[len(x)-1] == 0 && y[len(y)-1] == 0 {
			return Poly{}, false
		}
		random.spend(euclidWork(len(x), len(y)))
		bounds[j] = uint16(commonDegree(f, x, y))
	}
	return monomial(vars, bounds), true
}

// gcdInterpolated finds the GCD g of two primitive polynomials, where all three have the same variables.
// In a main variable x, lc(g) divides γ = gcd(lc(a), lc(b)), so γ times the monic GCD of two images is an image
// of the polynomial γ·g/lc(g). That is interpolated, and its primitive part in x is the primitive part of g.
func gcdInterpolated(a, b Poly, bounds []uint16, random *sampler) (Poly, bool) {
	main := mainColumn(a, b)
	x, degree := a.vars[main], int(bounds[main])
	scale := fullGCD(a.leading(main), b.leading(main)).over(a.vars)
	limits := make([]int, len(bounds))
	for j, d := range scale.degrees() {
		limits[j] = int(bounds[j]) + int(d)
	}
	scaled, ok := interpolate(a.vars, main, limits, gcdImages(a, b, scale, main, degree, random), random)
	if !ok || scaled.Degree(x) != degree {
		return Poly{}, false
	}
	g := exactQuo(scaled, scaled.content(x)).primitive()
	if a, ok = Quo(a, g); !ok {
		return Poly{}, false
	}
	if b, ok = Quo(b, g); !ok {
		return Poly{}, false
	}
	return mulFree(g, GCD(a, b)), true
}

// gcdImages is the black box for scale times the monic GCD of a and b, whose degree in the main column is known.
func gcdImages(a, b, scale Poly, main, degree int, random *sampler) blackBox {
	return func(f field, start, ratio []uint64, count int) ([][]uint64, bool) {
		x, y := a.progression(f, main, start, ratio), b.progression(f, main, start, ratio)
		factor := scale.progression(f, main, start, ratio)
		terms := float64(a.Len() + b.Len())
		random.spend(terms*float64(8*len(start)) + float64(count)*(4*terms+euclidWork(x.length, y.length)))
		images := make([][]uint64, count)
		for i := range images {
			g := f.GCD(trimMod(x.next()), trimMod(y.next()))
			if len(g) != degree+1 {
				return nil, false
			}
			images[i] = scaleMod(f, g, factor.next()[0])
		}
		return images, true
	}
}

// fullGCD is GCD with the integer content kept.
func fullGCD(a, b Poly) Poly {
	x, a := a.Primitive()
	y, b := b.Primitive()
	return GCD(a, b).MulInt(new(big.Int).GCD(nil, nil, x, y))
}

// leading returns the leading coefficient of p in the variable of column j.
func (p Poly) leading(j int) Poly {
	coefficients := p.Coefficients(p.vars[j])
	return coefficients[len(coefficients)-1]
}

// mainColumn chooses the variable with the shortest leading coefficient in a or b, which share a layout.
func mainColumn(a, b Poly) int {
	lengths, others := a.leadingLengths(), b.leadingLengths()
	for j, n := range others {
		lengths[j] = min(lengths[j], n)
	}
	return slices.Index(lengths, slices.Min(lengths))
}

// leadingLengths returns the number of terms in the leading coefficient for each variable.
func (p Poly) leadingLengths() []int {
	degrees, lengths := p.degrees(), make([]int, len(p.vars))
	for i := range p.coefs {
		for j, e := range p.row(i) {
			if e == degrees[j] {
				lengths[j]++
			}
		}
	}
	return lengths
}
