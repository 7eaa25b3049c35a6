package roots

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
)

// smallFactors divides out of a square-free f its irreducible factors of degree
// 1 and 2. Modulo a prime that does not divide the leading coefficient, each is
// a linear factor, an irreducible quadratic one, or two linear ones. Those are
// lifted to a power of the prime large enough to read off integer coefficients.
func smallFactors(ctx context.Context, f []*big.Int) (small [][]*big.Int, rest []*big.Int, err error) {
	if len(f) == 1 {
		return nil, f, nil
	}
	p, candidates, err := choosePrime(ctx, f)
	if err != nil || candidates.degree() == 0 {
		return nil, f, err
	}
	linear := p.factorsUpTo(1, candidates)
	factors := append(p.split(linear, 1, 0), p.split(p.quo(candidates, linear), 2, 0)...)

	s := sieve{rest: f, lead: f[len(f)-1], bound: factorBits(f)}
	// The spare bits make a false candidate look like a true one only rarely.
	const spareBits = 32
	lifter := newLifter(f, p, s.bound+spareBits)
	s.modulus = lifter.modulus()
	lifted := make([][]*big.Int, len(factors))
	if err := forEach(ctx, len(factors), 2000*len(f), func(i int) { lifted[i] = lifter.lift(factors[i]) }); err != nil {
		return nil, nil, err
	}
	if err := s.sift(ctx, lifted); err != nil {
		return nil, nil, err
	}
	slices.SortFunc(s.found, func(a, b []*big.Int) int {
		return cmp.Or(cmp.Compare(len(a), len(b)), slices.CompareFunc(a, b, (*big.Int).Cmp))
	})
	return s.found, s.rest, nil
}

// choosePrime returns a prime modulo which f is square-free and has few factors
// of degree 1 and 2, and their product. For a typical f, one prime in five
// leaves none.
func choosePrime(ctx context.Context, f []*big.Int) (best smallField, candidates residuePoly, err error) {
	const mostPrimes, lastJump = 100, 1 << 22
	// Lifting is cheap at low degree, and worth some tries to avoid at high.
	tries := min(1+len(f)/4, 12)
	p := smallField(50)
	for range mostPrimes {
		if err := ctx.Err(); err != nil {
			return 0, nil, err
		}
		p = primeAfter(p)
		image := p.reduce(f)
		if len(image) < len(f) || p.gcd(image, p.derivative(image)).degree() > 0 {
			// Many small factors collide modulo any small prime, so move well on.
			p = max(p, min(2*p, lastJump))
			continue
		}
		if g := p.factorsUpTo(2, image); best == 0 || len(g) < len(candidates) {
			best, candidates = p, g
		}
		if tries--; tries == 0 || candidates.degree() == 0 {
			break
		}
	}
	if best == 0 {
		return 0, nil, errInseparable
	}
	return best, candidates, nil
}

func primeAfter(n smallField) smallField {
	for n++; ; n++ {
		divisor := smallField(2)
		for divisor*divisor <= n && n%divisor != 0 {
			divisor++
		}
		if divisor*divisor > n {
			return n
		}
	}
}

// factorBits bounds the bit length of the coefficients of aₙ·(x − ζ₁)(x − ζ₂)
// and aₙ·(x − ζ₁), for roots ζ of f. It takes the better of Fujiwara's bound
// |ζ| ≤ 2·max |aₙ₋ₖ/aₙ|^(1/k) and Landau's |aₙ|·Π max(1, |ζ|) ≤ ‖f‖₂.
func factorBits(f []*big.Int) int {
	n := len(f) - 1
	log2Root := 0
	for k := 1; k <= n; k++ {
		log2Root = max(log2Root, (f[n-k].BitLen()-f[n].BitLen()+1)/k+2)
	}
	return min(f[n].BitLen()+2*log2Root, height(f)+int(math.Log2(float64(n)))+1) + 1
}

// A sieve tells the true factors among monic factors modulo a prime power.
type sieve struct {
	lead, modulus *big.Int
	bound         int // on the bit length of lead times a true factor's coefficients
	found         [][]*big.Int
	rest          []*big.Int
}

// sift tries each factor alone, and then the remaining linear ones in pairs.
func (s *sieve) sift(ctx context.Context, factors [][]*big.Int) error {
	var single, scaled []*big.Int // c and lead·c for each x + c that is left
	for _, factor := range factors {
		if !s.accept(factor) && len(factor) == 2 {
			single, scaled = append(single, factor[0]), append(scaled, s.integer(factor[0]))
		}
	}
	var sum big.Int
	for i, a := range single {
		for j, b := range single[:i] {
			// Balanced residues sum to a small number outright, or to one near ±modulus.
			sum.Abs(sum.Add(scaled[i], scaled[j]))
			if sum.BitLen() <= s.bound || sum.Sub(s.modulus, &sum).BitLen() <= s.bound {
				s.accept([]*big.Int{new(big.Int).Mul(a, b), new(big.Int).Add(a, b), big.NewInt(1)})
			}
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// integer returns the residue of lead·c that is nearest to 0.
func (s *sieve) integer(c *big.Int) *big.Int {
	x := new(big.Int).Mul(c, s.lead)
	x.Mod(x, s.modulus)
	if below := new(big.Int).Sub(x, s.modulus); below.CmpAbs(x) < 0 {
		return below
	}
	return x
}

// accept divides the factor out if it is the image of a true one.
func (s *sieve) accept(monic []*big.Int) bool {
	factor := make([]*big.Int, len(monic))
	for k, c := range monic {
		if factor[k] = s.integer(c); factor[k].BitLen() > s.bound {
			return false
		}
	}
	factor = primitive(factor)
	quotient, exact := modular.Quo(s.rest, factor)
	if exact {
		s.found, s.rest = append(s.found, factor), quotient
	}
	return exact
}

// primitive returns f over its content, with a positive leading coefficient.
func primitive(f []*big.Int) []*big.Int {
	content := new(big.Int)
	for _, c := range f {
		content.GCD(nil, nil, content, c)
	}
	if f[len(f)-1].Sign() < 0 {
		content.Neg(content)
	}
	reduced := make([]*big.Int, len(f))
	for k, c := range f {
		reduced[k] = new(big.Int).Quo(c, content)
	}
	return reduced
}
