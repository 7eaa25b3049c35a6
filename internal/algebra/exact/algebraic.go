package exact

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
)

// The polynomial GCD takes √2 for a free variable, so it misses that s + √2 divides s² - 2. This
// file finds such factors: a test modulo a prime shows that there is none, as there seldom is, and
// otherwise Euclid's algorithm runs over the coefficients' field.

// GCD returns a greatest common divisor of two nonzero polynomials in s.
func GCD(a, b Value) Value {
	p, q := a.numerator(), b.numerator()
	// No prime tests for an identity such as exp(1)² = exp(2), but at low degree Euclid is cheap.
	const lowDegree = 4
	doubtful := (a.IsTranscendental() || b.IsTranscendental()) && max(a.Degree(), b.Degree()) <= lowDegree
	if doubtful || (holds(p, isRadical) || holds(q, isRadical)) && mayShareRoot(p, q) {
		return euclid(a.Coefficients(), b.Coefficients()).Value()
	}
	return FromPoly(mpoly.GCD(p, q))
}

// cancelOverRadicals removes the common factors in s that only the radicals' squares reveal.
func (v Value) cancelOverRadicals() Value {
	s := sVariable()
	if len(v.den) == 0 || !v.num.Has(s) || !v.HasRadical() {
		return v
	}
	for i, f := range v.den {
		if !f.Base.Has(s) || !holds(v.num, isRadical) && !holds(f.Base, isRadical) || !mayShareRoot(v.num, f.Base) {
			continue
		}
		num, base := FromPoly(v.num).Coefficients(), FromPoly(f.Base).Coefficients()
		common := euclid(num, base)
		if len(common) < 2 {
			continue
		}
		num, _ = num.QuoRem(common)
		base, _ = base.QuoRem(common)
		others := Value{scale: v.scale, den: slices.Delete(slices.Clone(v.den), i, i+1)}
		return num.Value().Mul(others).Mul(base.Value().Pow(-f.Exponent)).Mul(common.Value().Pow(1 - f.Exponent))
	}
	return v
}

// euclid returns the monic greatest common divisor.
func euclid(a, b Polynomial) Polynomial {
	for len(b) > 0 {
		b = b.Monic()
		_, rest := a.QuoRem(b)
		a, b = b, rest
	}
	return a.Monic()
}

// mayShareRoot is false only if p and q are coprime as polynomials in s.
func mayShareRoot(p, q mpoly.Poly) bool {
	random := rand.New(rand.NewPCG(1, 2))
	const attempts = 1 << 14 // each radical halves the share of primes that have its root
	for i := range attempts {
		at := specialisation{field: modular.Prime(i), random: random, values: map[string]uint64{}}
		if !at.assignAll(p) || !at.assignAll(q) {
			continue
		}
		if a, b := at.image(p), at.image(q); a[len(a)-1] != 0 && b[len(b)-1] != 0 {
			return len(at.field.GCD(a, b)) > 1
		}
	}
	return true
}

// specialisation gives every variable but s a value in a prime field.
type specialisation struct {
	field  modular.Field
	random *rand.Rand
	values map[string]uint64
}

// assignAll gives p's variables their values. It fails for a radical whose square has no root.
func (at specialisation) assignAll(p mpoly.Poly) bool {
	for _, x := range p.Vars() {
		if _, done := at.values[x.Name]; done {
			continue
		}
		value := at.random.Uint64()
		if x.Square != nil {
			if !at.assignAll(*x.Square) {
				return false
			}
			root := new(big.Int).SetUint64(at.field.To(at.image(*x.Square)[0]))
			if root.ModSqrt(root, new(big.Int).SetUint64(at.field.Modulus())) == nil {
				return false
			}
			value = root.Uint64()
		}
		at.values[x.Name] = at.field.From(value)
	}
	return true
}

// image returns p's coefficients in s.
func (at specialisation) image(p mpoly.Poly) []uint64 {
	s := sVariable()
	image := make([]uint64, p.Degree(s)+1)
	for i := range p.Len() {
		coefficient, exponents := p.Term(i)
		term, degree := at.field.Reduce(coefficient), 0
		for j, x := range p.Vars() {
			if x.Name == s.Name {
				degree = int(exponents[j])
			} else if exponents[j] > 0 {
				term = at.field.Mul(term, at.field.Pow(at.values[x.Name], uint64(exponents[j])))
			}
		}
		image[degree] = at.field.Add(image[degree], term)
	}
	return image
}
