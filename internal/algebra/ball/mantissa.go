package ball

import (
	"math"
	"math/big"
	"math/bits"
	"sync"
)

// scratch holds the intermediate integers of one operation, so that only its
// result is allocated.
type scratch struct{ re, im, t, u, v big.Int }

var scratchPool = sync.Pool{New: func() any { return new(scratch) }}

func borrowScratch() *scratch { return scratchPool.Get().(*scratch) }

func (s *scratch) release() { scratchPool.Put(s) }

// rounded returns the ball about (re + i·im)·2^exp with its midpoint cut to
// prec bits. It shares no memory with its arguments.
func rounded(re, im *big.Int, exp int, rad magnitude, prec uint) Ball {
	length := max(re.BitLen(), im.BitLen())
	drop := max(length-int(max(prec, 2)), 0)
	for _, part := range [...]*big.Int{re, im} {
		if drop > 0 && part.Sign() != 0 && int(part.TrailingZeroBits()) < drop {
			rad = rad.add(powerOfTwo(exp + drop))
		}
	}
	b := Ball{exp: exp + drop, rad: rad}
	reWords, imWords := wordsAbove(re, drop), wordsAbove(im, drop)
	words := make([]big.Word, reWords+imWords)
	truncate(&b.re, words[:reWords:reWords], re, drop)
	truncate(&b.im, words[reWords:], im, drop)
	return b.clamped()
}

func wordsAbove(x *big.Int, drop int) int {
	return (max(x.BitLen()-drop, 0) + bits.UintSize - 1) / bits.UintSize
}

// truncate sets z to x/2^drop rounded toward zero, stored in words.
func truncate(z *big.Int, words []big.Word, x *big.Int, drop int) {
	if len(words) == 0 {
		return
	}
	from, offset := x.Bits()[drop/bits.UintSize:], uint(drop%bits.UintSize)
	for i := range words {
		words[i] = from[i] >> offset
		if i+1 < len(from) {
			words[i] |= from[i+1] << (bits.UintSize - offset)
		}
	}
	z.SetBits(words)
	if x.Sign() < 0 {
		z.Neg(z)
	}
}

// negated returns −x, sharing x's words.
func negated(x *big.Int) big.Int {
	z := *x
	z.Neg(&z)
	return z
}

// shift sets z to ⌊x·2ⁿ⌋.
func shift(z, x *big.Int, n int) *big.Int {
	if n >= 0 {
		return z.Lsh(x, uint(n))
	}
	return z.Rsh(x, uint(-n))
}

// bitsFrom returns the low 64 bits of ⌊|x|/2^low⌋; low may be negative.
func bitsFrom(x *big.Int, low int) uint64 {
	var out uint64
	words := x.Bits()
	for i := max(low, 0) / bits.UintSize; i < len(words); i++ {
		switch at := i*bits.UintSize - low; {
		case at >= 64:
			return out
		case at >= 0:
			out |= uint64(words[i]) << at
		default:
			out |= uint64(words[i]) >> -at
		}
	}
	return out
}

// doubleDouble splits x·2^exp into the nearest float64 and the remainder.
func doubleDouble(x *big.Int, exp int) (hi, lo float64) {
	if x.Sign() == 0 {
		return 0, 0
	}
	low := x.BitLen() - 62
	lead := int64(bitsFrom(x, low))
	var sticky int64
	if int(x.TrailingZeroBits()) < low {
		sticky = 1
	}
	hi = float64(lead | sticky)
	rest := (lead-int64(hi))<<53 + int64(bitsFrom(x, low-53)&(1<<53-1))
	sign := float64(x.Sign())
	return math.Ldexp(sign*hi, exp+low), math.Ldexp(sign*float64(rest), exp+low-53)
}
