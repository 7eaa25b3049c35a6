package pencil

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
)

// randomSystem returns an unsymmetric pencil that is usually regular.
func randomSystem(r *rand.Rand, size int, value func() *big.Rat) System {
	sys, dynamic := System{Size: size}, r.Float64()*r.Float64()
	add := func(row, col int) {
		e := Entry{Row: row, Col: col, G: value()}
		if r.Float64() < dynamic {
			if e.C = value(); r.IntN(2) == 0 {
				e.G = nil
			}
		}
		sys.Entries = append(sys.Entries, e)
	}
	for row, col := range r.Perm(size) {
		if r.IntN(4*size) > 0 {
			add(row, col)
		}
	}
	for range r.IntN(3*size + 1) {
		add(r.IntN(size), r.IntN(size))
	}
	vectors := func() []Vector {
		list := make([]Vector, r.IntN(4))
		for k := range list {
			for range r.IntN(min(size, 3) + 1) {
				list[k] = append(list[k], Weight{r.IntN(size), value()})
			}
		}
		return list
	}
	sys.Inputs, sys.Outputs = vectors(), vectors()
	return sys
}

func TestRandomPencils(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	prime := func() int64 { return int64(modular.Prime(r.IntN(3)).Modulus()) }
	for _, c := range []struct {
		name        string
		count, size int
		value       func() *big.Rat
	}{
		{"cancelling", 600, 9, func() *big.Rat { return rat(r.Int64N(5)-2, 1) }},
		{"thirty decades", 120, 8, func() *big.Rat {
			x, _ := new(big.Rat).SetString(fmt.Sprintf("%de%d", r.IntN(1999)-999, r.IntN(31)-21))
			if x.Sign() != 0 && r.IntN(2) == 0 {
				x.Inv(x)
			}
			return x
		}},
		{"the solver's own primes", 200, 6, func() *big.Rat {
			return []*big.Rat{rat(prime(), 1), rat(1, prime()), rat(prime()+1, 1), rat(1, 1), rat(-1, 1)}[r.IntN(5)]
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			var regular int
			for range c.count {
				sys := randomSystem(r, r.IntN(c.size+1), c.value)
				before := fmt.Sprint(sys)
				if checkAgainstNaive(t, sys, sys.Size+1) {
					regular++
				}
				if fmt.Sprint(sys) != before {
					t.Fatal("the system was modified")
				}
			}
			if regular < c.count/3 || regular == c.count {
				t.Errorf("%d of %d pencils are regular: the sample is one-sided", regular, c.count)
			}
		})
	}
}
