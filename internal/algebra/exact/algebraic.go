package exact

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
)

// The polynomial GCD takes √2 for a free variable, so it misses that s + √2 divides s² - 2. This
// file finds such factors: a test modulo a prime shows that there is none, as there seldom is, and
// otherwise Euclid's algorithm runs over the coefficients' field.

// GCD returns a greatest common divisor of two nonzero polynomials in s.
func GCD(a, b Value) Value {
	p, q := a.numerator(), b.numerator()
	if (holds(p, isRadical) || holds(q, isRadical)) && mayShareRoot(p, q) {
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
	const attempts = 1 << 16 // each radical halves the share of primes that have its root
	for range attempts {
		at := specialisation{prime: randomPrime(random), random: random, values: map[string]uint64{}}
		a, okA := at.image(p)
		b, okB := at.image(q)
		if okA && okB {
			return at.gcdDegree(a, b) > 0
		}
	}
	return true
}

func randomPrime(random *rand.Rand) uint64 {
	for {
		candidate := 1<<30 | random.Uint64N(1<<30) | 1
		if new(big.Int).SetUint64(candidate).ProbablyPrime(0) {
			return candidate
		}
	}
}

// specialisation gives every variable but s a value modulo a 31-bit prime.
type specialisation struct {
	prime  uint64
	random *rand.Rand
	values map[string]uint64
}

func (at specialisation) modulus() *big.Int { return new(big.Int).SetUint64(at.prime) }

// assign gives x its value. It fails for a radical whose square has no root.
func (at specialisation) assign(x *mpoly.Var) bool {
	if _, done := at.values[x.Name]; done {
		return true
	}
	if x.Square == nil {
		at.values[x.Name] = at.random.Uint64N(at.prime)
		return true
	}
	square, ok := at.image(*x.Square)
	if !ok {
		return false
	}
	root := new(big.Int).ModSqrt(new(big.Int).SetUint64(square[0]), at.modulus())
	if root != nil {
		at.values[x.Name] = root.Uint64()
	}
	return root != nil
}

// image returns p's coefficients in s. It fails where the degree would drop.
func (at specialisation) image(p mpoly.Poly) ([]uint64, bool) {
	s, modulus := sVariable(), at.modulus()
	for _, x := range p.Vars() {
		if !at.assign(x) {
			return nil, false
		}
	}
	image := make([]uint64, p.Degree(s)+1)
	var residue big.Int
	for i := range p.Len() {
		coefficient, exponents := p.Term(i)
		term, degree := residue.Mod(coefficient, modulus).Uint64(), 0
		for j, x := range p.Vars() {
			if x.Name == s.Name {
				degree = int(exponents[j])
				continue
			}
			for range exponents[j] {
				term = term * at.values[x.Name] % at.prime
			}
		}
		image[degree] = (image[degree] + term) % at.prime
	}
	return image, image[len(image)-1] != 0
}

// gcdDegree runs Euclid's algorithm in place, scaling rather than dividing.
func (at specialisation) gcdDegree(a, b []uint64) int {
	for len(b) > 0 {
		for len(a) >= len(b) {
			shift, leadA, leadB := len(a)-len(b), a[len(a)-1], b[len(b)-1]
			for i := range a {
				a[i] = a[i] * leadB % at.prime
				if i >= shift {
					a[i] = (a[i] + (at.prime-leadA)*b[i-shift]) % at.prime
				}
			}
			for len(a) > 0 && a[len(a)-1] == 0 {
				a = a[:len(a)-1]
			}
		}
		a, b = b, a
	}
	return len(a) - 1
}
