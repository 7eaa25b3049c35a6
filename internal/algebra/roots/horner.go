package roots

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
	"sync"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
)

const wordBits = bits.UintSize

// A fixed is ±words·2^(wordBits·exp). Counting the exponent in words turns
// every shift into a reslicing.
type fixed struct {
	words    []big.Word
	exp      int
	negative bool
}

// newFixed returns x·2^(wordBits·exp), sharing x's words.
func newFixed(x *big.Int, exp int) fixed {
	zeros := int(x.TrailingZeroBits() / wordBits)
	return fixed{x.Bits()[zeros:], exp + zeros, x.Sign() < 0}
}

// top is the exponent, in words, of a power that exceeds |x|.
func (x *fixed) top() int {
	if len(x.words) == 0 {
		return math.MinInt / 4
	}
	return x.exp + len(x.words)
}

func (x *fixed) ball() ball.Ball {
	var mant, zero big.Int
	if mant.SetBits(x.words); x.negative {
		mant.Neg(&mant)
	}
	return ball.FromFixed(&mant, &zero, x.exp*wordBits)
}

// splitMidpoint sets (re + i·im)·2^(wordBits·exp) to the midpoint of z, which
// has at most prec bits.
func splitMidpoint(re, im *big.Int, z ball.Ball, prec uint) (exp int) {
	if z = z.Center(); !z.IsZero() {
		exp = int(math.Floor((z.Log2Abs() - float64(prec) - 2) / wordBits))
	}
	z.Fixed(re, im, exp*wordBits)
	return exp
}

// A horner is the working memory of one evaluation.
type horner struct {
	re, im, square, norm big.Int
	trace, negatedNorm   fixed
	partial              [3]fixed
	sums                 []big.Word
}

var hornerPool = sync.Pool{New: func() any { return new(horner) }}

// evaluate returns Σ aₖzᵏ to within about 2^log2Error, for an exact z of at
// most prec bits with |z| ≤ 2^log2Z.
//
// It stays in real arithmetic by dividing by (x−z)(x−z̄):
//
//	bₖ = aₖ + 2·Re z·bₖ₊₁ − |z|²·bₖ₊₂,   Σ aₖzᵏ = b₀ − z̄·b₁.
//
// An error made in step k is the same as a change of aₖ, so it reaches the
// result multiplied by zᵏ and by nothing else. Each step therefore computes
// just the words that matter.
func evaluate(a []fixed, z ball.Ball, log2Z, log2Error float64, prec uint) ball.Ball {
	h := hornerPool.Get().(*horner)
	defer hornerPool.Put(h)
	isReal := h.setDivisor(z, prec)
	unitsLost := 2 + 2*(len(h.trace.words)+len(h.negatedNorm.words)) // per step, with one to spare
	log2Unit := log2Error - math.Log2(float64(unitsLost*len(a)))
	b0, b1, b2 := &h.partial[0], &h.partial[1], &h.partial[2]
	b0.words, b1.words = b0.words[:0], b1.words[:0]
	for k := len(a) - 1; k >= 0; k-- {
		b0, b1, b2 = b2, b0, b1
		b0.exp = int(math.Floor((log2Unit - float64(k)*log2Z) / wordBits))
		h.step(b0, b1, b2, &a[k])
	}
	value := b0.ball()
	if !isReal {
		work := prec + 2*wordBits
		value = value.Sub(z.Conj().Mul(b1.ball(), work), work)
	}
	return value.Widen(log2Error)
}

// setDivisor prepares division by (x−z)(x−z̄), or by x−z if z is real.
func (h *horner) setDivisor(z ball.Ball, prec uint) (isReal bool) {
	exp := splitMidpoint(&h.re, &h.im, z, prec)
	h.norm.SetUint64(0)
	if isReal = h.im.Sign() == 0; !isReal {
		h.norm.Add(h.norm.Mul(&h.re, &h.re), h.square.Mul(&h.im, &h.im)).Neg(&h.norm)
		h.re.Lsh(&h.re, 1)
	}
	h.trace, h.negatedNorm = newFixed(&h.re, exp), newFixed(&h.norm, 2*exp)
	return isReal
}

// step sets b0 to a + trace·b1 + negatedNorm·b2, in units of its own exponent.
// It sums the positive and the negative terms apart.
func (h *horner) step(b0, b1, b2, a *fixed) {
	top := max(a.top(), b1.top()+h.trace.top(), b2.top()+h.negatedNorm.top())
	length := max(top-b0.exp, 0) + 1
	h.sums = slices.Grow(h.sums[:0], 2*length)[:2*length]
	clear(h.sums)
	side := func(negative bool) []big.Word {
		if negative {
			return h.sums[length:]
		}
		return h.sums[:length]
	}
	if at := a.exp - b0.exp; a.top() > b0.exp {
		copy(side(a.negative)[max(at, 0):], a.words[max(-at, 0):])
	}
	addProduct(side(b1.negative != h.trace.negative), b1.words, h.trace.words, b1.exp+h.trace.exp-b0.exp)
	addProduct(side(b2.negative != h.negatedNorm.negative), b2.words, h.negatedNorm.words, b2.exp+h.negatedNorm.exp-b0.exp)
	b0.setDifference(side(false), side(true))
}

// addProduct adds x·y·2^(wordBits·at) to sum, which has room for the result.
// It skips what falls below the units, losing under 2 for each word of y.
func addProduct(sum, x, y []big.Word, at int) {
	if len(x) == 0 {
		return
	}
	for j := max(-at-len(x), 0); j < len(y); j++ {
		var carry uint
		row, from := x, at+j
		if from < 0 {
			carry, _ = bits.Mul(uint(x[-from-1]), uint(y[j]))
			row, from = x[-from:], 0
		}
		carry = addRow(sum[from:], row, uint(y[j]), carry)
		for i := from + len(row); carry != 0; i++ {
			var word uint
			word, carry = bits.Add(uint(sum[i]), carry, 0)
			sum[i] = big.Word(word)
		}
	}
}

// addRow adds x·y + carry to the first len(x) words of sum and returns the
// carry out. Inlined, its loop would run short of registers.
//
//go:noinline
func addRow(sum, x []big.Word, y, carry uint) uint {
	sum = sum[:len(x)]
	for i, word := range x {
		hi, lo := bits.Mul(uint(word), y)
		lo, c := bits.Add(lo, uint(sum[i]), 0)
		hi, _ = bits.Add(hi, 0, c)
		lo, c = bits.Add(lo, carry, 0)
		carry, _ = bits.Add(hi, 0, c)
		sum[i] = big.Word(lo)
	}
	return carry
}

// setDifference sets the words and the sign of x to a − b, which are equally long.
func (x *fixed) setDifference(a, b []big.Word) {
	n := len(a)
	for n > 0 && a[n-1] == b[n-1] {
		n--
	}
	if x.negative = n > 0 && a[n-1] < b[n-1]; x.negative {
		a, b = b, a
	}
	words := slices.Grow(x.words[:0], n)[:n]
	a, b = a[:n], b[:n]
	var word, borrow uint
	for i := range words {
		word, borrow = bits.Sub(uint(a[i]), uint(b[i]), borrow)
		words[i] = big.Word(word)
	}
	x.words = words
}
