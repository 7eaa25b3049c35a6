package modular

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func poly(coefficients ...int64) []*big.Int {
	a := make([]*big.Int, len(coefficients))
	for k, c := range coefficients {
		a[k] = big.NewInt(c)
	}
	return a
}

func randomPoly(r *rand.Rand, degree, size int) []*big.Int {
	a := make([]*big.Int, degree+1)
	for k := range a {
		a[k] = randomInt(r, size)
	}
	if a[degree].Sign() == 0 {
		a[degree].SetInt64(1)
	}
	return a
}

func product(a, b []*big.Int) []*big.Int {
	c := poly(make([]int64, len(a)+len(b)-1)...)
	for i, x := range a {
		for j, y := range b {
			c[i+j].Add(c[i+j], new(big.Int).Mul(x, y))
		}
	}
	return c
}

func equal(a, b []*big.Int) bool {
	return slices.EqualFunc(a, b, func(x, y *big.Int) bool { return x.Cmp(y) == 0 })
}

func TestPrimitive(t *testing.T) {
	content, part := Primitive(poly(60, 0, -30, 42, 120, -60))
	if content.Int64() != -6 || !equal(part, poly(-10, 0, 5, -7, -20, 10)) {
		t.Errorf("got %v·%v", content, part)
	}
}

func TestGCD(t *testing.T) {
	p0, p1 := int64(Prime(0).Modulus()), int64(Prime(1).Modulus())
	common := []*big.Int{new(big.Int).Lsh(big.NewInt(1), 200), big.NewInt(3)}
	// Modulo the first two primes this is s + 1.
	disguised := []*big.Int{new(big.Int).Mul(big.NewInt(p0), big.NewInt(p1)), big.NewInt(1)}
	disguised[0].Add(disguised[0], big.NewInt(1))
	for name, c := range map[string]struct{ a, b, want []*big.Int }{
		"zeros":           {nil, nil, nil},
		"one zero":        {nil, poly(4, -6), poly(-2, 3)},
		"constants":       {poly(6), poly(4), poly(1)},
		"powers of s":     {poly(0, 0, 0, 2), poly(0, 0, 4, 4), poly(0, 0, 1)},
		"one divides":     {poly(-1, 0, 1), poly(-3, -3), poly(1, 1)},
		"false factor":    {poly(1, 1), poly(1+p0, 1), poly(1)},
		"vanishing lead":  {product(poly(1, p0), poly(2, 1)), product(poly(1, p0), poly(3, 1)), poly(1, p0)},
		"unlucky first":   {product(common, poly(1, 1)), product(common, disguised), common},
		"unlucky second":  {product(common, poly(1, 1)), product(common, poly(1+p1, 1)), common},
		"settles falsely": {product(disguised, poly(2, 1)), product(disguised, poly(3, 1)), disguised},
	} {
		if got := GCD(c.a, c.b); !equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestGCDFindsAPlantedFactor(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for range 200 {
		g := randomPoly(r, r.IntN(8), 1+r.IntN(400))
		u := randomPoly(r, 1+r.IntN(8), 1+r.IntN(400))
		v := product(u, randomPoly(r, 1, 20))
		v[0].Add(v[0], big.NewInt(1)) // v ≡ 1 modulo u
		a, b := product(g, u), product(g, v)
		if got := GCD(a, b); !equal(got, primitivePart(g)) {
			t.Fatalf("GCD(%v, %v) = %v, want a multiple of %v", a, b, got, g)
		}
		if got, ok := Quo(a, g); !ok || !equal(got, u) {
			t.Fatalf("Quo(%v, %v) = %v, %t", a, g, got, ok)
		}
		if !equal(a, product(g, u)) || !equal(b, product(g, v)) {
			t.Fatal("an argument was modified")
		}
	}
}

func TestQuoRefuses(t *testing.T) {
	p0 := int64(Prime(0).Modulus())
	for name, c := range map[string][2][]*big.Int{
		"zero divisor":         {poly(1), nil},
		"zero by zero":         {nil, nil},
		"higher degree":        {poly(1), poly(1, 1)},
		"remainder":            {poly(1, 0, 1), poly(1, 1)},
		"fractional quotient":  {poly(1, 1), poly(2, 2)},
		"remainder is a prime": {poly(p0-1, 0, 1), poly(1, 1)},
	} {
		if q, ok := Quo(c[0], c[1]); ok {
			t.Errorf("%s: got %v", name, q)
		}
	}
	if q, ok := Quo(nil, poly(2)); !ok || len(q) != 0 {
		t.Errorf("0/2 = %v, %t", q, ok)
	}
}

func BenchmarkGCD(b *testing.B) {
	r := rand.New(rand.NewPCG(6, 6))
	u, v, g := randomPoly(r, 400, 3000), randomPoly(r, 399, 3000), randomPoly(r, 4, 100)
	run := func(name string, u, v []*big.Int) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				GCD(u, v)
			}
		})
	}
	run("coprime", u, v)
	run("quartic", product(u, g), product(v, g))
}
