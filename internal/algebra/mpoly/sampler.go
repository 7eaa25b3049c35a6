package mpoly

import (
	"math/rand/v2"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
)

type field = modular.Field

// maxAttempts bounds the tries of a randomised method, each of which fails only by rare bad luck.
const maxAttempts = 10

// A sampler supplies one operation with fresh primes and repeatable random points, and meters its work.
type sampler struct {
	meter
	source rand.PCG
	primes int
}

func newSampler() *sampler {
	s := new(sampler)
	s.source.Seed(0x243f6a8885a308d3, 0x13198a2e03707344)
	return s
}

// field returns a field that it has not returned before.
func (s *sampler) field() field {
	s.primes++
	return modular.Prime(s.primes - 1)
}

// below returns a number from 0 to n − 1.
func (s *sampler) below(n uint64) uint64 { return s.source.Uint64() % n }

// element returns an element of f that is not zero.
func (s *sampler) element(f field) uint64 { return 1 + s.below(f.Modulus()-1) }

func (s *sampler) point(f field, n int) []uint64 {
	point := make([]uint64, n)
	for j := range point {
		point[j] = s.element(f)
	}
	return point
}
