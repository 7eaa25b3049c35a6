package pencil

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
)

// natural is an immutable whole number that needs no allocation while it fits
// a word, as nearly all of a circuit's do.
type natural struct {
	word uint64
	long *big.Int // nil if the number is word
}

var one = natural{word: 1}

// naturalOf returns |n|, and may keep n.
func naturalOf(n *big.Int) natural {
	switch {
	case n.IsUint64():
		return natural{word: n.Uint64()}
	case n.IsInt64():
		return natural{word: uint64(-n.Int64())}
	case n.Sign() < 0:
		return naturalOf(new(big.Int).Neg(n))
	}
	return natural{long: n}
}

// big returns a as an integer that must not be modified.
func (a natural) big() *big.Int {
	if a.long != nil {
		return a.long
	}
	return new(big.Int).SetUint64(a.word)
}

func (a natural) mul(b natural) natural {
	if hi, lo := bits.Mul64(a.word, b.word); hi == 0 && a.long == nil && b.long == nil {
		return natural{word: lo}
	}
	return naturalOf(new(big.Int).Mul(a.big(), b.big()))
}

// quo returns a/b for a divisor b.
func (a natural) quo(b natural) natural {
	switch {
	case b == one:
		return a
	case a.long == nil:
		return natural{word: a.word / b.word}
	}
	return naturalOf(new(big.Int).Quo(a.long, b.big()))
}

// gcd returns the greatest common divisor of two positive numbers.
func (a natural) gcd(b natural) natural {
	switch {
	case a == one || b == one:
		return one
	case a.long != nil || b.long != nil:
		return naturalOf(new(big.Int).GCD(nil, nil, a.big(), b.big()))
	}
	twos := bits.TrailingZeros64(a.word | b.word)
	x, y := a.word>>bits.TrailingZeros64(a.word), b.word
	for y != 0 {
		y >>= bits.TrailingZeros64(y)
		x, y = min(x, y), max(x, y)-min(x, y)
	}
	return natural{word: x << twos}
}

func (a natural) pow(n int) natural {
	power := one
	for bit := bits.Len(uint(n)) - 1; bit >= 0; bit-- {
		if power = power.mul(power); n>>bit&1 != 0 {
			power = power.mul(a)
		}
	}
	return power
}

// valuations returns how many times 2 and 5 divide a positive number.
func (a natural) valuations() (twos, fives int) {
	five := natural{word: 5}
	for a.long != nil && a.gcd(five) == five {
		a = a.quo(five)
		fives++
	}
	if a.long != nil {
		return int(a.long.TrailingZeroBits()), fives
	}
	for w := a.word; w%5 == 0; w /= 5 {
		fives++
	}
	return bits.TrailingZeros64(a.word), fives
}

func (a natural) log2() float64 {
	if a.long == nil {
		return math.Log2(float64(a.word))
	}
	shift := a.long.BitLen() - 64
	return float64(shift) + naturalOf(new(big.Int).Rsh(a.long, uint(shift))).log2()
}

func (a natural) reduce(f modular.Field) uint64 {
	if a.long != nil {
		return f.Reduce(a.long)
	}
	return f.From(a.word)
}

// fraction is a positive rational. The zero value stands for none.
type fraction struct{ num, den natural }

var unit = fraction{one, one}

// quo returns a/b, in lowest terms if both are.
func (a fraction) quo(b fraction) fraction {
	nums, dens := a.num.gcd(b.num), a.den.gcd(b.den)
	return fraction{a.num.quo(nums).mul(b.den.quo(dens)), a.den.quo(dens).mul(b.num.quo(nums))}
}

// gcd returns the largest fraction of which a and b are whole multiples, or b
// if a is none.
func (a fraction) gcd(b fraction) fraction {
	if a == (fraction{}) || a == b {
		return b
	}
	return fraction{a.num.gcd(b.num), a.den.mul(b.den.quo(a.den.gcd(b.den)))}
}

func (a fraction) log2() float64 { return a.num.log2() - a.den.log2() }

// product multiplies fractions by halves, and does not reduce the result.
func product(factors []fraction) fraction {
	switch len(factors) {
	case 0:
		return unit
	case 1:
		return factors[0]
	}
	a, b := product(factors[:len(factors)/2]), product(factors[len(factors)/2:])
	return fraction{a.num.mul(b.num), a.den.mul(b.den)}
}
