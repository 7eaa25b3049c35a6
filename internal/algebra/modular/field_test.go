package modular

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// randomInt returns an integer of either sign below 2^size in magnitude.
func randomInt(r *rand.Rand, size int) *big.Int {
	n := new(big.Int)
	for range size/64 + 1 {
		n.Lsh(n, 64).Add(n, new(big.Int).SetUint64(r.Uint64()))
	}
	n.Rsh(n, uint(64-size%64))
	if r.IntN(2) == 0 {
		n.Neg(n)
	}
	return n
}

func modulusOf(f Field) *big.Int { return new(big.Int).SetUint64(f.Modulus()) }

func TestPrimeListsEveryPrimeOfItsForm(t *testing.T) {
	n := new(big.Int).SetUint64(1<<62 + 1)
	for i := 0; i < 60; {
		if n.Sub(n, big.NewInt(1<<TwoAdicity)).ProbablyPrime(0) {
			if got := Prime(i).Modulus(); got != n.Uint64() {
				t.Fatalf("Prime(%d) = %d, want %v", i, got, n)
			}
			i++
		}
	}
}

func TestRandomPrime(t *testing.T) {
	seen := map[uint64]bool{}
	for range 50 {
		p := modulusOf(RandomPrime())
		if !p.ProbablyPrime(0) || p.BitLen() != 62 || seen[p.Uint64()] {
			t.Fatalf("%v is not a fresh 62-bit prime", p)
		}
		seen[p.Uint64()] = true
	}
	// A strong pseudoprime to every prime base up to 31.
	if isPrime(149491 * 747451 * 34233211) {
		t.Error("a strong pseudoprime passed")
	}
}

func TestArithmeticAgreesWithBigInt(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, f := range []Field{Prime(0), Prime(40), newField(1<<61 + 15)} {
		p := modulusOf(f)
		values := []*big.Int{new(big.Int), big.NewInt(1), big.NewInt(-1), p}
		for range 20 {
			values = append(values, randomInt(r, r.IntN(300)))
		}
		check := func(op string, got uint64, want *big.Int) {
			t.Helper()
			if got >= f.Modulus() || f.To(got) != want.Mod(want, p).Uint64() {
				t.Fatalf("%s modulo %v = %d, want %v", op, p, f.To(got), want)
			}
		}
		for _, a := range values {
			x, n := f.Reduce(a), r.Uint64()
			check("From", f.From(n), new(big.Int).SetUint64(n))
			check("Neg", f.Neg(x), new(big.Int).Neg(a))
			check("Pow", f.Pow(x, n), new(big.Int).Exp(a, new(big.Int).SetUint64(n), p))
			if x != 0 {
				check("Inv", f.Inv(x), new(big.Int).ModInverse(a, p))
			}
			for _, b := range values {
				check("Add", f.Add(x, f.Reduce(b)), new(big.Int).Add(a, b))
				check("Sub", f.Sub(x, f.Reduce(b)), new(big.Int).Sub(a, b))
				check("Mul", f.Mul(x, f.Reduce(b)), new(big.Int).Mul(a, b))
			}
		}
	}
}

func TestInvAll(t *testing.T) {
	f, r := Prime(1), rand.New(rand.NewPCG(2, 2))
	for n := 1; n < 140; n++ {
		xs := make([]uint64, n)
		for i := range xs {
			xs[i] = f.From(r.Uint64())
		}
		inverses := slices.Clone(xs)
		ok := f.InvAll(inverses, make([]uint64, 2*n))
		for i, x := range xs {
			if !ok || f.Mul(x, inverses[i]) != f.One() {
				t.Fatalf("element %d of %d is not inverted", i, n)
			}
		}
		xs[r.IntN(n)] = 0
		if kept := slices.Clone(xs); f.InvAll(xs, make([]uint64, 2*n)) || !slices.Equal(xs, kept) {
			t.Fatalf("a zero among %d elements was not refused cleanly", n)
		}
	}
}

func TestRootOfUnityHasItsOrder(t *testing.T) {
	for n := 1; n <= TwoAdicity; n++ {
		f := Prime(n)
		if f.Pow(f.RootOfUnity(n), 1<<(n-1)) != f.Neg(f.One()) {
			t.Errorf("the root of order 2^%d has another order", n)
		}
	}
}
