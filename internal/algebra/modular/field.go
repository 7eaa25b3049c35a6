// Package modular computes in word-size prime fields and lifts the results to
// the integers by Chinese remaindering.
//
// Polynomials are slices of coefficients in ascending order with no trailing
// zeros, so the zero polynomial is empty. Arguments are not modified unless a
// function says so.
package modular

import (
	"math/big"
	"math/bits"
)

// Field is the integers modulo a prime p between 2⁶¹ and 2⁶².
//
// An element x is held in Montgomery form, as x·2⁶⁴ mod p in [0, p). Zero is 0
// and equal elements are equal words. From and Reduce make elements; To reads one.
type Field struct {
	p       uint64
	inverse uint64 // p⁻¹ mod 2⁶⁴
	one     uint64 // 2⁶⁴ mod p
	square  uint64 // 2¹²⁸ mod p
}

// newField returns the arithmetic modulo the odd number p.
func newField(p uint64) Field {
	inverse := p // right to 3 bits; each Newton step doubles that
	for range 5 {
		inverse *= 2 - p*inverse
	}
	one := -p % p
	_, square := bits.Div64(one, 0, p)
	return Field{p: p, inverse: inverse, one: one, square: square}
}

// Modulus returns the prime p.
func (f Field) Modulus() uint64 { return f.p }

// One returns the element 1.
func (f Field) One() uint64 { return f.one }

// From returns the element congruent to n, which may be any word.
func (f Field) From(n uint64) uint64 { return f.Mul(n, f.square) }

// To returns the integer in [0, p) that x stands for.
func (f Field) To(x uint64) uint64 { return f.Mul(x, 1) }

// Add returns x + y.
func (f Field) Add(x, y uint64) uint64 { return min(x+y, x+y-f.p) }

// Sub returns x − y.
func (f Field) Sub(x, y uint64) uint64 { return min(x-y, x-y+f.p) }

// Neg returns −x.
func (f Field) Neg(x uint64) uint64 { return min(-x, f.p-x) }

// Mul returns x·y.
func (f Field) Mul(x, y uint64) uint64 {
	hi, lo := bits.Mul64(x, y)
	carry, _ := bits.Mul64(lo*f.inverse, f.p)
	hi -= carry
	return min(hi, hi+f.p)
}

// Pow returns xⁿ.
func (f Field) Pow(x, n uint64) uint64 {
	power := f.one
	for ; n != 0; n >>= 1 {
		if n&1 != 0 {
			power = f.Mul(power, x)
		}
		x = f.Mul(x, x)
	}
	return power
}

// Inv returns 1/x, or 0 if x is 0.
func (f Field) Inv(x uint64) uint64 {
	if x == 0 || x == f.one || x == f.p-f.one {
		return x
	}
	// The binary Euclidean algorithm, with u·s + v·r = p, x·s ≡ ±v·2ᵏ and
	// x·r ≡ ∓u·2ᵏ. The swaps are done by masks, since no branch can predict them.
	k := bits.TrailingZeros64(x)
	u, v, r, s := f.p, x>>k, uint64(0), uint64(1)
	var negative uint64
	for gap := v - u; gap != 0; gap = v - u {
		swap, twos := uint64(int64(gap)>>63), bits.TrailingZeros64(gap)&63
		u, v = u+gap&swap, (gap^swap-swap)>>twos
		r, s = (r^(r^s)&swap)<<twos, r+s
		negative ^= swap
		k += twos
	}
	// The word wanted is 2¹²⁸/x = ±s·2¹²⁸⁻ᵏ, and 60 ≤ k ≤ 124.
	if k <= 64 {
		s = f.From(s)
	}
	if s = f.Mul(s, f.From(1<<((128-k)&63))); negative != 0 {
		return f.Neg(s)
	}
	return s
}

// Reduce returns the element congruent to n.
func (f Field) Reduce(n *big.Int) uint64 {
	radix := f.square
	if bits.UintSize == 32 {
		radix = f.From(1 << 32)
	}
	var x uint64
	words := n.Bits()
	for i := len(words) - 1; i >= 0; i-- {
		x = f.Add(f.Mul(x, radix), f.From(uint64(words[i])))
	}
	if n.Sign() < 0 {
		return f.Neg(x)
	}
	return x
}
