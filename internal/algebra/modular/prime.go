package modular

import (
	"math/bits"
	"math/rand/v2"
	"sync"
)

// TwoAdicity is the power of two that divides p − 1 for every p of [Prime].
const TwoAdicity = 32

// firstSteps holds the first k for which candidate(k) is prime, so that small
// problems need no search.
var firstSteps = [...]uint64{18, 76, 96, 163, 183, 186, 208, 216, 228, 232, 298, 309, 313, 328, 333, 406}

// laterSteps continues firstSteps as far as it has been needed.
var laterSteps struct {
	sync.Mutex
	found []uint64
}

func candidate(step uint64) uint64 { return 1<<62 - step<<TwoAdicity + 1 }

// Prime returns the field of the i-th largest prime below 2⁶² that is 1 modulo
// 2^TwoAdicity, counting from 0. It is safe for concurrent use.
func Prime(i int) Field {
	if i < len(firstSteps) {
		return newField(candidate(firstSteps[i]))
	}
	i -= len(firstSteps)
	laterSteps.Lock()
	defer laterSteps.Unlock()
	step := firstSteps[len(firstSteps)-1]
	if n := len(laterSteps.found); n > 0 {
		step = laterSteps.found[n-1]
	}
	for len(laterSteps.found) <= i {
		if step++; isPrime(candidate(step)) {
			laterSteps.found = append(laterSteps.found, step)
		}
	}
	return newField(candidate(laterSteps.found[i]))
}

// RandomPrime returns the field of a prime drawn afresh from about 2⁵⁴, for
// checks that no choice of input can defeat. The prime is 3 modulo 4, so it is
// none of those of [Prime].
func RandomPrime() Field {
	for {
		if n := rand.Uint64()>>3 | 1<<61 | 3; isPrime(n) {
			return newField(n)
		}
	}
}

// RootOfUnity returns an element of order 2ⁿ, which must divide p − 1.
func (f Field) RootOfUnity(n int) uint64 {
	if n == 0 {
		return f.one
	}
	for base := uint64(3); ; base += 2 {
		root := f.Pow(f.From(base), (f.p-1)>>n)
		if f.Pow(root, uint64(1)<<(n-1)) != f.one {
			return root
		}
	}
}

// isPrime decides whether an odd n between 2⁶¹ and 2⁶² is prime, by the
// Miller–Rabin test with Sinclair's bases, which no 64-bit composite passes.
func isPrime(n uint64) bool {
	if n%3 == 0 || n%5 == 0 || n%7 == 0 || n%11 == 0 || n%13 == 0 || n%17 == 0 || n%19 == 0 || n%23 == 0 {
		return false
	}
	f := newField(n)
	for _, base := range [...]uint64{2, 325, 9375, 28178, 450775, 9780504, 1795265022} {
		if !f.isStrongProbablePrime(base) {
			return false
		}
	}
	return true
}

func (f Field) isStrongProbablePrime(base uint64) bool {
	twos := bits.TrailingZeros64(f.p - 1)
	x := f.Pow(f.From(base), (f.p-1)>>twos)
	if x == f.one {
		return true
	}
	for range twos {
		if x == f.Neg(f.one) {
			return true
		}
		x = f.Mul(x, x)
	}
	return false
}
