package exact

import (
	"cmp"
	"math/big"
)

// Most fractions in a small circuit fit a word, where big.Rat's general GCD costs several times the
// arithmetic. These functions take that case first.

// smallBits bounds the numerators and denominators for which products and sums fit an int64.
const smallBits = 62

// words returns r as num/den, where both fit.
func words(r *big.Rat) (num, den int64, numBits, denBits int, ok bool) {
	numBits, den, denBits = r.Num().BitLen(), 1, 1
	if !r.IsInt() {
		den, denBits = r.Denom().Int64(), r.Denom().BitLen()
	}
	return r.Num().Int64(), den, numBits, denBits, numBits <= smallBits && denBits <= smallBits
}

// fromWords returns num/den for den > 0.
func fromWords(num, den int64) *big.Rat {
	a, b := max(num, -num), den
	for b != 0 {
		a, b = b, a%b
	}
	r := new(big.Rat).SetInt64(num / a)
	if den != a {
		r.Denom().SetInt64(den / a)
	}
	return r
}

func mulRat(x, y *big.Rat) *big.Rat {
	a, b, aBits, bBits, okX := words(x)
	c, d, cBits, dBits, okY := words(y)
	switch {
	case okX && a == 1 && b == 1:
		return y
	case okY && c == 1 && d == 1:
		return x
	case okX && okY && aBits+cBits <= smallBits && bBits+dBits <= smallBits:
		return fromWords(a*c, b*d)
	}
	return new(big.Rat).Mul(x, y)
}

func addRat(x, y *big.Rat) *big.Rat {
	a, b, aBits, bBits, okX := words(x)
	c, d, cBits, dBits, okY := words(y)
	switch {
	case okX && okY && b == d:
		return fromWords(a+c, b)
	case okX && okY && max(aBits+dBits, cBits+bBits, bBits+dBits) <= smallBits:
		return fromWords(a*d+c*b, b*d)
	}
	return new(big.Rat).Add(x, y)
}

func cmpRat(x, y *big.Rat) int {
	a, b, aBits, bBits, okX := words(x)
	c, d, cBits, dBits, okY := words(y)
	if okX && okY && max(aBits+dBits, cBits+bBits) <= smallBits {
		return cmp.Compare(a*d, c*b)
	}
	return x.Cmp(y)
}

// one and minusOne are shared: no Value's scale ever changes.
var one, minusOne = big.NewRat(1, 1), big.NewRat(-1, 1)
