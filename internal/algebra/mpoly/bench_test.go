package mpoly

import (
	"math/rand/v2"
	"testing"
)

func benchmark(b *testing.B, name string, operation func()) {
	b.Helper()
	b.Run(name, func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			operation()
		}
	})
}

func BenchmarkTiny(b *testing.B) {
	p, q, two := parse("R*C*s + 1"), parse("L*C*s^2 + R*C*s + 1"), Int(2)
	pq := p.Mul(q)
	benchmark(b, "Constants", func() { two.Mul(two).Add(two) })
	benchmark(b, "Add", func() { p.Add(q) })
	benchmark(b, "Mul", func() { p.Mul(q) })
	benchmark(b, "Quo", func() { Quo(pq, q) })
	benchmark(b, "Coprime", func() { GCD(p, q) })
	benchmark(b, "GCD", func() { GCD(pq, q) })
	benchmark(b, "Factor", func() { Factor(q) })
}

func BenchmarkDegree400(b *testing.B) {
	r := rand.New(rand.NewPCG(8, 8))
	p, q, small := denseUnivariate(r, 400, 3000), denseUnivariate(r, 400, 3000), denseUnivariate(r, 2, 60)
	multiple := p.Mul(small)
	benchmark(b, "Mul", func() { p.Mul(q) })
	benchmark(b, "MulShort", func() { p.Mul(small) })
	benchmark(b, "Quo", func() { Quo(multiple, small) })
	benchmark(b, "Coprime", func() { GCD(p, q) })
	benchmark(b, "Factor", func() { Factor(p) })
}

func BenchmarkLadder(b *testing.B) {
	of := func(n int) Poly { return ladder(n, numbered("R"), numbered("C")) }
	ten, nine, twelve, five := of(10), of(9), of(12), of(5)
	other := five.Add(parse("R1*C5*s"))
	square, mixed := five.Mul(five), five.Mul(other)
	equal, s := ladder(100, always("R"), always("C")), &Var{Name: "s"}
	pair := of(4).Mul(parse("R1*R2*C1*C2*s^2 + R3*C3*s + R4*C4*s + 1"))
	benchmark(b, "Coprime10", func() { GCD(ten, nine) })
	benchmark(b, "Factor10", func() { Factor(ten) })
	benchmark(b, "Factor12", func() { Factor(twelve) })
	benchmark(b, "Coefficients12", func() { twelve.Coefficients(s) })
	benchmark(b, "Mul5", func() { five.Mul(other) })
	benchmark(b, "SharedFactor5", func() { GCD(square, mixed) })
	for name, p := range map[string]Poly{"SplitEqual100": equal, "SplitPair4": pair} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if small, _, err := SplitSmall(b.Context(), p, s, smallFactors); len(small) != 1 {
					b.Fatal(small, err)
				}
			}
		})
	}
}
