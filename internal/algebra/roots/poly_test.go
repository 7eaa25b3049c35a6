package roots

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
)

// awkwardInt returns integers of any size, often 0 or with long runs of carries.
func awkwardInt(rng *rand.Rand) *big.Int {
	x := big.NewInt([]int64{0, 1, rng.Int64(), rng.Int64()}[rng.IntN(4)])
	if x.Lsh(x, rng.UintN(300)); rng.IntN(2) == 0 {
		x.Sub(x, big.NewInt(1))
	}
	if rng.IntN(2) == 0 {
		x.Neg(x)
	}
	return x
}

func TestEvalHoldsTheExactValue(t *testing.T) {
	const exactly = 1 << 16
	rng := rand.New(rand.NewPCG(9, 10))
	for range 3000 {
		f := make([]*big.Int, rng.IntN(12))
		for k := range f {
			f[k] = awkwardInt(rng)
		}
		z := ball.FromFixed(awkwardInt(rng), awkwardInt(rng), -rng.IntN(400))
		prec, edge := 2+rng.UintN(500), z
		if rng.IntN(3) == 0 {
			log2Radius := 50 - rng.IntN(400)
			z, edge = z.Widen(float64(log2Radius)), z.Add(ball.FromInt64(1).Scale2(log2Radius), exactly)
		}
		p, want := FromInts(f), plainEval(f, edge, exactly)
		got := p.Eval(z, prec)
		if !agree(got, want) {
			t.Fatalf("%v at %v, %d bits: %v, want %v", f, z, prec, got, want)
		}
		if z.IsZero() || z.Accuracy() < exactly || p.degree() < 1 {
			continue
		}
		// Unrounded, the bound of the word arithmetic is all that covers the error.
		log2Error := p.log2Size(z.Log2Abs()) - float64(prec)
		if got = p.evalWithin(z, log2Error); !agree(got, want) || got.Log2Radius() > log2Error+1 {
			t.Fatalf("%v at %v within 2^%.0f: %v, want %v", f, z, log2Error, got, want)
		}
	}
}

func TestEvalAtARootOutlastsCancellation(t *testing.T) {
	f, _ := ladder(rlcLadder).denominator(12)
	buried := FromInts(plus(scaled(f, power(10, 400)), ints(0, 3)))
	for _, r := range find(t, f).Approximate {
		if got := r.Eval(buried, 128); got.Accuracy() < 128 || !agree(got, r.Ball(200).Mul(ball.FromInt64(3), 200)) {
			t.Errorf("10⁴⁰⁰·f + 3x at %v is %v", r.Ball(64), got)
		}
		if got := r.Eval(FromInts(f), 128); !got.HasZero() || got.Log2Abs() > -4000 {
			t.Errorf("f at its root is %v", got)
		}
		if got := r.Eval(FromInts(nil), 128); !got.IsZero() {
			t.Errorf("the zero polynomial gives %v", got)
		}
	}
}
