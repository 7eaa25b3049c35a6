package roots

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
)

func power(base, exponent int64) *big.Int {
	return new(big.Int).Exp(big.NewInt(base), big.NewInt(exponent), nil)
}

func scaled(f []*big.Int, by *big.Int) []*big.Int { return product(f, []*big.Int{by}) }

// compose returns f(g(x)).
func compose(f, g []*big.Int) []*big.Int {
	result := f[len(f)-1:]
	for k := len(f) - 2; k >= 0; k-- {
		result = plus(product(result, g), f[k:k+1])
	}
	return result
}

func chebyshev(n int) []*big.Int {
	previous, f := ints(1), ints(0, 1)
	for range n - 1 {
		previous, f = f, plus(product(ints(0, 2), f), product(ints(-1), previous))
	}
	return f
}

func wilkinson(n int64) []*big.Int {
	f := ints(1)
	for k := range n {
		f = product(f, ints(-k-1, 1))
	}
	return f
}

func agree(a, b ball.Ball) bool { return a.Bounded() && b.Bounded() && a.Sub(b, 4096).HasZero() }

// plainEval is Horner's rule in ball arithmetic, the reference for Poly.
func plainEval(f []*big.Int, z ball.Ball, prec uint) ball.Ball {
	var sum ball.Ball
	for _, c := range slices.Backward(f) {
		sum = sum.Mul(z, prec).Add(ball.FromInt(c, prec), prec)
	}
	return sum
}

// checkRoots tests that f(x) = aₙ·Π(x − ζ) and 1/f(x) = Σ 1/(f′(ζ)·(x − ζ)) at
// one point, and the promises on accuracy and position.
func checkRoots(t *testing.T, f []*big.Int, roots []*Root) (reals, imaginaries int) {
	t.Helper()
	const prec, work = 200, 2000
	x := ball.FromComplex128(0.7 + 0.3i)
	if len(roots) > 0 {
		x = x.Mul(roots[len(roots)/2].Ball(64).Center(), 64).Center()
	}
	value := plainEval(f, x, work)
	rebuilt, fractions, count := ball.FromInt(f[len(f)-1], work), ball.Ball{}, 0
	include := func(z, slope ball.Ball) {
		rebuilt = rebuilt.Mul(x.Sub(z, work), work)
		fractions = fractions.Add(value.Quo(slope.Mul(x.Sub(z, work), work), work), work)
		count++
	}
	for _, r := range roots {
		slope, z := r.Slope(prec), r.Ball(prec)
		re, im := z.Mid()
		if min(z.Accuracy(), slope.Accuracy()) < prec || im.Sign() < 0 || r.IsReal() != (im.Sign() == 0) || r.IsImaginary() && re.Sign() != 0 {
			t.Fatalf("root %v with slope %v breaks a promise", z, slope)
		}
		if include(z, slope); r.IsReal() {
			reals++
		} else {
			include(z.Conj(), slope.Conj())
		}
		if r.IsImaginary() {
			imaginaries++
		}
	}
	if count != len(f)-1 || !agree(rebuilt, value) || count > 0 && !agree(fractions, ball.FromInt64(1)) {
		t.Fatalf("%d roots for degree %d: product %v, want %v; fractions %v, want 1", count, len(f)-1, rebuilt, value, fractions)
	}
	return reals, imaginaries
}

func TestHardPolynomials(t *testing.T) {
	cubic, lossy := ints(-2, 0, 0, 1), ints(1, 3, 2, 1)      // one real root each
	shifted := func(f []*big.Int, digits int64) []*big.Int { // its roots are 1 + ζ/10^digits
		return compose(f, scaled(ints(-1, 1), power(10, digits)))
	}
	shrunk := func(digits int64) []*big.Int { return compose(cubic, scaled(ints(0, 1), power(10, digits))) }
	rlc, _ := ladder(rlcLadder).denominator(100)
	rc, _ := ladder(rcLadder).denominator(60)
	lc, _ := ladder(lcLadder).denominator(100)
	lossless := ints(1, 0, 3, 0, 1)
	const unknown = -1
	for name, c := range map[string]struct {
		f                         []*big.Int
		small, reals, imaginaries int
	}{
		"constant":            {ints(-7), 0, 0, 0},
		"roots of unity":      {plus(append(ints(make([]int64, 60)...), big.NewInt(1)), ints(-1)), 5, 0, 0},
		"Wilkinson":           {wilkinson(60), 60, 0, 0},
		"Wilkinson plus 1":    {plus(wilkinson(40), ints(1)), 0, 40, 0},
		"cluster":             {product(shifted(cubic, 30), lossy), 0, 2, 0},
		"real cluster":        {shifted(chebyshev(8), 30), 0, 8, 0},
		"nested clusters":     {product(shifted(cubic, 20), shifted(lossy, 100)), 0, 2, 0},
		"close cubics":        {product(cubic, plus(scaled(cubic, power(10, 30)), ints(1))), 0, 2, 0},
		"Mignotte":            {plus(append(ints(make([]int64, 30)...), big.NewInt(1)), ints(-2, 4000, -2e6)), 0, 4, 0},
		"40 decades":          {product(cubic, shrunk(40), shrunk(80)), 0, 3, 0},
		"beyond float64":      {product(cubic, shrunk(400), shrunk(900)), 0, 3, 0},
		"all tiny":            {shrunk(400), 0, 1, 0},
		"RLC ladder":          {rlc, 0, unknown, 0},
		"RC ladder":           {rc, 0, 60, 0},
		"LC ladder":           {lc, 0, 0, 50},
		"uniform RC line":     {compose(chebyshev(64), ints(1, 1)), 0, 64, 0},
		"uniform LC line":     {compose(chebyshev(32), ints(1, 0, 2)), 0, 0, 32},
		"lossless and lossy":  {product(lossless, lossy, ints(1, 0, 0, 0, 1), ints(4, 0, 1)), 1, 1, 2},
		"barely lossy":        {plus(scaled(lossless, power(10, 200)), ints(0, 1)), 0, 0, 0},
		"lossless and barely": {product(ints(1, 0, 5, 0, 1), plus(scaled(lossless, power(10, 200)), ints(0, 1))), 0, 0, 2},
		"even, off the axis":  {plus(scaled(ints(1, 0, 2, 0, 1), power(10, 300)), ints(3)), 0, 0, 0},
		"ladder and small":    {product(rlc, ints(1000, 3), ints(7e12, 5, 11), ints(-2, 0, 1)), 3, unknown, 0},
	} {
		t.Run(name, func(t *testing.T) {
			got := find(t, c.f)
			if fmt.Sprint(product(append(got.Small, got.Rest)...)) != fmt.Sprint(c.f) {
				t.Fatal("the factors do not multiply to the polynomial")
			}
			reals, imaginaries := checkRoots(t, got.Rest, got.Approximate)
			if len(got.Small) != c.small || c.reals != unknown && reals != c.reals || imaginaries != c.imaginaries {
				t.Errorf("%d small factors, %d real and %d imaginary roots; want %d, %d and %d",
					len(got.Small), reals, imaginaries, c.small, c.reals, c.imaginaries)
			}
		})
	}
}

func TestRootsAgainstPARI(t *testing.T) {
	decimal := func(s string) ball.Ball {
		r, _ := new(big.Rat).SetString(s)
		return ball.FromRat(r, 300)
	}
	roots := find(t, ints(1, -1, 0, 0, 0, 1)).Approximate
	for i, want := range [][2]string{
		{"0.7648844336005847260298231877085417303289966519473675670077736161130229", "0.3524715460317262493179470914025810543942064808242473328376925366419547"},
		{"-0.1812324444698753839018002377811206399687164661846230474377323914751970", "1.083954101317710668430344492980766574273640243155115654301132580119528"},
		{"-1.167303978261418684256045899854842180720560371525489039140082449275652", "0"},
	} {
		if got := roots[i].Ball(210); !agree(got, ball.Complex(decimal(want[0]), decimal(want[1]))) {
			t.Errorf("root %d of x⁵ − x + 1 is %v, want %v", i, got, want)
		}
	}
}

func TestChebyshevRootsConcurrently(t *testing.T) {
	const n = 32
	roots := find(t, compose(chebyshev(n), ints(1, 1))).Approximate
	var group sync.WaitGroup
	for _, prec := range []uint{20, 300, 1000, 2500} {
		group.Add(1)
		go func() {
			defer group.Done()
			for k, r := range roots {
				cos, _ := ball.Pi(3000).Mul(ball.FromRat(big.NewRat(int64(2*k+1), 2*n), 3000), 3000).CosSin(3000)
				if got := r.Ball(prec); got.Accuracy() < int(prec) || !agree(got, cos.Sub(ball.FromInt64(1), 3000)) {
					t.Errorf("root %d at %d bits is %v", k, prec, got)
				}
			}
		}()
	}
	group.Wait()
}

// randomIrreducible returns a primitive polynomial that is irreducible by
// Eisenstein's criterion at 2.
func randomIrreducible(rng *rand.Rand, degree int) []*big.Int {
	size := int64(4) << rng.IntN(50)
	c := make([]int64, degree+1)
	for k := range c {
		c[k] = 2 * (rng.Int64N(2*size) - size)
	}
	c[0], c[degree] = 2*c[0]+2, rng.Int64N(size)|1
	return primitive(ints(c...))
}

func TestRandomProducts(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for range 100 {
		var small []string
		f, seen := ints(-6), map[string]bool{}
		for range 1 + rng.IntN(7) {
			factor := randomIrreducible(rng, 1+rng.IntN(5))
			if key := fmt.Sprint(factor); !seen[key] {
				f, seen[key] = product(f, factor), true
				if len(factor) <= 3 {
					small = append(small, key)
				}
			}
		}
		got := find(t, f)
		for _, factor := range got.Small {
			if !slices.Contains(small, fmt.Sprint(factor)) {
				t.Fatalf("%v: found %v, want %v", f, factor, small)
			}
		}
		if len(got.Small) != len(small) {
			t.Fatalf("%v: found %v, want %v", f, got.Small, small)
		}
		checkRoots(t, got.Rest, got.Approximate)
	}
}

func TestFindRefusesBadInput(t *testing.T) {
	cubic := ints(-2, 0, 0, 1)
	for _, f := range [][]*big.Int{nil, ints(0, 1), ints(1, 0), ints(1, 2, 1), product(cubic, cubic)} {
		if _, err := Find(t.Context(), f, nil); err == nil {
			t.Errorf("%v is accepted", f)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Find(ctx, cubic, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled search returns %v", err)
	}
}

func TestHints(t *testing.T) {
	// The roots of xⁿ + 2 are spread evenly round a circle.
	const n = hintedDegree
	f := plus(append(ints(make([]int64, n)...), big.NewInt(1)), ints(2))
	var good, wrong []complex128
	for k := range n {
		sin, cos := math.Sincos(math.Pi * float64(2*k+1) / n)
		good = append(good, complex(cos, sin)*complex(math.Exp2(1.0/n), 0))
		wrong = append(wrong, good[k]*(1+direction(k)/20))
	}
	superset := slices.Concat(wrong[:9], good[:20], good, []complex128{0, 1e18, complex(math.NaN(), 0)})
	chosen, err := hintedStarts(t.Context(), FromInts(f), func() []complex128 { return superset }, 0)
	for _, z := range good {
		if !slices.ContainsFunc(chosen, func(x complex128) bool { return taxicab(x-z) < 1e-12 }) {
			t.Fatalf("the hint %v is dropped (%v)", z, err)
		}
	}
	for _, hints := range [][]complex128{good[:5], wrong} {
		got, err := Find(t.Context(), f, func() []complex128 { return hints })
		if err != nil {
			t.Fatal(err)
		}
		checkRoots(t, f, got.Approximate)
	}
}
