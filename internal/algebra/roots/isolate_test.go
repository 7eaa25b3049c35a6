package roots

import (
	"math/big"
	"slices"
	"testing"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
)

// stretched returns f(x/π)·πⁿ, whose roots are π times those of f.
func stretched(f []*big.Int) *Poly {
	return FromBalls(func(prec uint) []ball.Ball {
		balls := make([]ball.Ball, len(f))
		for k, c := range f {
			balls[k] = ball.FromInt(c, prec).Mul(ball.Pi(prec).Pow(uint64(len(f)-1-k), prec), prec)
		}
		return balls
	})
}

func TestIsolate(t *testing.T) {
	const prec, work = 500, 1000
	tiny := 0x1p-200
	cluster := compose(ints(-1, 0, 1), scaled(ints(-1, 1), power(2, 200)))
	for _, c := range []struct {
		f    []*big.Int
		want [][2]complex128 // each root as a sum
	}{
		{ints(3), nil},
		{ints(1, 2), [][2]complex128{{-0.5}}},
		{product(ints(5, 2, 1), ints(-1, 1)), [][2]complex128{{1}, {-1 + 2i}}},
		{product(ints(1, 0, 1), ints(9, 0, 1), ints(-4, 0, 1)), [][2]complex128{{1i}, {2}, {-2}, {3i}}},
		{ints(0, 4, 0, 1), [][2]complex128{{0}, {2i}}},
		{cluster, [][2]complex128{{1, complex(tiny, 0)}, {1, complex(-tiny, 0)}}},
	} {
		p := stretched(c.f)
		roots, err := Isolate(t.Context(), p, nil)
		if err != nil || len(roots) != len(c.want) {
			t.Fatalf("%v: %d roots, %v", c.f, len(roots), err)
		}
		for _, parts := range c.want {
			want := ball.FromComplex128(parts[0]).Add(ball.FromComplex128(parts[1]), work).Mul(ball.Pi(work), work)
			i := slices.IndexFunc(roots, func(r *Root) bool { return agree(r.Ball(prec), want) })
			if i < 0 {
				t.Fatalf("%v: no root at %v", c.f, want)
			}
			r, isReal := roots[i], imag(parts[0]) == 0
			if r.Ball(prec).Accuracy() < prec || r.IsReal() != isReal || r.IsImaginary() != (!isReal && real(parts[0]) == 0) {
				t.Errorf("%v: root %v is misdescribed", c.f, r.Ball(prec))
			}
			if got := r.Slope(prec); got.Accuracy() < prec || !agree(got, p.derivative().Eval(want, work)) {
				t.Errorf("%v: the slope at %v is %v", c.f, want, got)
			}
		}
	}
}

func TestIsolateRefusesBadInput(t *testing.T) {
	hiddenZero := FromBalls(func(prec uint) []ball.Ball {
		return []ball.Ball{ball.Pi(prec).Sub(ball.Pi(prec), prec), ball.FromInt64(1)}
	})
	for i, p := range []*Poly{stretched(ints(1, 2, 1)), stretched(ints(0, 0, 1)), stretched(ints(0)), hiddenZero} {
		if _, err := Isolate(t.Context(), p, nil); err == nil {
			t.Errorf("case %d is accepted", i)
		}
	}
}

func TestCoefficientsThatCancel(t *testing.T) {
	// x − ((2¹⁰⁰⁰ + π) − 2¹⁰⁰⁰)
	huge := ball.FromInt64(1).Scale2(1000)
	roots, err := Isolate(t.Context(), FromBalls(func(prec uint) []ball.Ball {
		return []ball.Ball{huge.Sub(huge.Add(ball.Pi(prec), prec), prec), ball.FromInt64(1)}
	}), nil)
	if err != nil {
		t.Fatal(err)
	}
	if got := roots[0].Ball(2000); got.Accuracy() < 2000 || !agree(got, ball.Pi(2100)) {
		t.Errorf("the root is %v, want π", got)
	}
}
