package roots

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"
)

func ints(coefficients ...int64) []*big.Int {
	f := make([]*big.Int, len(coefficients))
	for k, c := range coefficients {
		f[k] = big.NewInt(c)
	}
	return f
}

func plus(f, g []*big.Int) []*big.Int {
	if len(f) < len(g) {
		f, g = g, f
	}
	sum := append([]*big.Int(nil), f...)
	for k, c := range g {
		sum[k] = new(big.Int).Add(f[k], c)
	}
	return sum
}

func product(factors ...[]*big.Int) []*big.Int {
	f := ints(1)
	for _, g := range factors {
		next := ints(make([]int64, len(f)+len(g)-1)...)
		for i, a := range f {
			for j, b := range g {
				next[i+j].Add(next[i+j], times(a, b))
			}
		}
		f = next
	}
	return f
}

// A ladder gives the immittance of its k-th arm, series and shunt by turns, as
// a polynomial over a constant.
type ladder func(k int, value func() int64) (numerator []*big.Int, denominator int64)

// rlcLadder has 1–8.2 mH with 1–8.2 Ω in series and 1–8.2 µF in shunt.
func rlcLadder(k int, value func() int64) ([]*big.Int, int64) {
	if k%2 == 0 {
		return ints(0, value()), 1e7
	}
	return ints(1000*value(), value()), 1e4
}

// rcLadder has 1–8.2 kΩ in series and 1–8.2 nF in shunt.
func rcLadder(k int, value func() int64) ([]*big.Int, int64) {
	if k%2 == 0 {
		return ints(0, value()), 1e10
	}
	return ints(100 * value()), 1
}

func lcLadder(_ int, value func() int64) ([]*big.Int, int64) { return ints(0, value()), 1e5 }

func preferredValues() func() int64 {
	rng := rand.New(rand.NewPCG(1, 2))
	series := []int64{10, 12, 15, 18, 22, 27, 33, 39, 47, 56, 68, 82}
	return func() int64 { return series[rng.IntN(len(series))] }
}

// hints returns the eigenvalues of the tridiagonal pencil whose determinant is
// the denominator.
func (arm ladder) hints(order int) []complex128 {
	var entries []PencilEntry
	value, k := preferredValues(), 0
	for ; order > 0 || k%2 == 1; k++ {
		numerator, scale := arm(k, value)
		order -= len(numerator) - 1
		numerator = append(numerator, new(big.Int))
		entries = append(entries, PencilEntry{k, k, float64(numerator[0].Int64()) / float64(scale), float64(numerator[1].Int64()) / float64(scale)})
		if k > 0 {
			entries = append(entries, PencilEntry{k, k - 1, 1, 0}, PencilEntry{k - 1, k, -1, 0})
		}
	}
	return PencilHints(k, entries)
}

// denominator runs the recurrence xₖ₊₁ = armₖ·xₖ + xₖ₋₁ from the open end, and
// returns the voltages at the source and one node along.
func (arm ladder) denominator(order int) (source, next []*big.Int) {
	value := preferredValues()
	source, previous := ints(1), ints(0)
	for k := 0; len(source) <= order || k%2 == 1; k++ {
		numerator, scale := arm(k, value)
		next = previous
		source, previous = plus(product(numerator, source), product(ints(scale), previous)), product(ints(scale), source)
	}
	return primitive(source), primitive(next)
}

func BenchmarkLadder(b *testing.B) {
	for _, c := range []struct {
		name   string
		arm    ladder
		orders []int
	}{
		{"RLC", rlcLadder, []int{2, 20, 50, 100, 200, 400}},
		{"RC", rcLadder, []int{100, 400}},
		{"LC", lcLadder, []int{100}},
	} {
		for _, order := range c.orders {
			b.Run(fmt.Sprint("Find/", c.name, order), func(b *testing.B) {
				f, _ := c.arm.denominator(order)
				for b.Loop() {
					find(b, f)
				}
			})
			if order >= hintedDegree {
				b.Run(fmt.Sprint("Hinted/", c.name, order), func(b *testing.B) {
					f, _ := c.arm.denominator(order)
					for b.Loop() {
						if _, err := Find(b.Context(), f, func() []complex128 { return c.arm.hints(order) }); err != nil {
							b.Fatal(err)
						}
					}
				})
			}
			b.Run(fmt.Sprint("Residues/", c.name, order), func(b *testing.B) {
				f, numerator := c.arm.denominator(order)
				for b.Loop() {
					p := FromInts(numerator)
					for _, r := range find(b, f).Approximate {
						r.Eval(p, 128).Quo(r.Slope(128), 128)
					}
				}
			})
		}
	}
}

func find(t testing.TB, f []*big.Int) Roots {
	t.Helper()
	roots, err := Find(t.Context(), f, nil)
	if err != nil {
		t.Fatal(err)
	}
	return roots
}
