package modular

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// TestVectorsAgreeWithScalars covers the assembly where the processor runs it,
// its Go twins everywhere, and every length of the masked tail.
func TestVectorsAgreeWithScalars(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	for _, f := range []Field{Prime(0), Prime(500), newField(1<<61 + 15)} {
		edges := []uint64{0, 1, 1<<32 - 1, 1 << 32, f.p - 2, f.p - 1}
		vector := func(n int) []uint64 {
			xs := make([]uint64, n)
			for j := range xs {
				if xs[j] = r.Uint64N(f.p); r.IntN(2) == 0 {
					xs[j] = edges[r.IntN(len(edges))]
				}
			}
			return xs
		}
		for trial := range 1000 {
			n := trial % 50
			start, a, b := vector(n+8), vector(n+1), vector(n+1)
			check := func(name string, want func(j int) uint64, kernels ...func(dst []uint64)) {
				expected := slices.Clone(start)
				for j := range n {
					expected[j] = want(j)
				}
				for k, kernel := range kernels {
					got := slices.Clone(start)
					if kernel(got[:n]); !slices.Equal(got, expected) {
						t.Fatalf("%s, form %d, of length %d modulo %d: got %v, want %v", name, k, n, f.p, got, expected)
					}
				}
			}
			check("MulVec", func(j int) uint64 { return f.Mul(a[j], b[j]) },
				func(dst []uint64) { f.MulVec(dst, a, b) }, func(dst []uint64) { f.mulGo(dst, a, b) })
			check("SubMulVec", func(j int) uint64 { return f.Sub(start[j], f.Mul(a[j], b[j])) },
				func(dst []uint64) { f.SubMulVec(dst, a, b) }, func(dst []uint64) { f.subMulGo(dst, a, b) })
			check("SubScaledVec", func(j int) uint64 { return f.Sub(start[j], f.Mul(a[j], b[0])) },
				func(dst []uint64) { f.SubScaledVec(dst, a, b[0]) }, func(dst []uint64) { f.subScaledGo(dst, a, b[0]) })
		}
	}
}

func TestInvOfWordsWithLongRuns(t *testing.T) {
	for _, f := range []Field{Prime(0), newField(1<<61 + 15)} {
		for k := range 62 {
			for _, x := range []uint64{1 << k, 1<<k + 1, f.p - 1<<k} {
				if y := f.Inv(x); y >= f.p || f.Mul(x, y) != f.One() {
					t.Errorf("the inverse of the word %d modulo %d is not %d", x, f.p, y)
				}
			}
		}
	}
}

func BenchmarkSubMulVec(b *testing.B) {
	f, dst, x := Prime(0), make([]uint64, 1000), make([]uint64, 1000)
	b.Run("dispatched", func(b *testing.B) {
		for b.Loop() {
			f.SubMulVec(dst, x, x)
		}
	})
	b.Run("go", func(b *testing.B) {
		for b.Loop() {
			f.subMulGo(dst, x, x)
		}
	})
}
