package roots

import (
	"math/big"
	"math/bits"
	"slices"
)

// A smallField is the integers modulo an odd prime so small that sums of
// products need reducing only at the end.
type smallField uint64

// A residuePoly has reduced coefficients, in ascending order, the last not 0.
type residuePoly []uint64

func (a residuePoly) degree() int { return len(a) - 1 }

func (a residuePoly) trimmed() residuePoly {
	for len(a) > 0 && a[len(a)-1] == 0 {
		a = a[:len(a)-1]
	}
	return a
}

func (p smallField) reduce(f []*big.Int) residuePoly {
	modulus := big.NewInt(int64(p))
	var quotient, rest big.Int
	a := make(residuePoly, len(f))
	for k, c := range f {
		quotient.DivMod(c, modulus, &rest)
		a[k] = rest.Uint64()
	}
	return a.trimmed()
}

// inverse is x^(p−2).
func (p smallField) inverse(x uint64) uint64 {
	result := uint64(1)
	for e := p - 2; e > 0; e >>= 1 {
		if e&1 == 1 {
			result = result * x % uint64(p)
		}
		x = x * x % uint64(p)
	}
	return result
}

func (p smallField) monic(a residuePoly) residuePoly {
	inverse := p.inverse(a[a.degree()])
	scaled := make(residuePoly, len(a))
	for k, c := range a {
		scaled[k] = c * inverse % uint64(p)
	}
	return scaled
}

func (p smallField) derivative(a residuePoly) residuePoly {
	slope := make(residuePoly, a.degree())
	for k := range slope {
		slope[k] = a[k+1] * uint64(k+1) % uint64(p)
	}
	return slope.trimmed()
}

// minusPower returns a − xᵏ.
func (p smallField) minusPower(a residuePoly, k int) residuePoly {
	difference := make(residuePoly, max(len(a), k+1))
	copy(difference, a)
	difference[k] = (difference[k] + uint64(p) - 1) % uint64(p)
	return difference.trimmed()
}

// addMultiple adds c·a to sum without reducing.
func addMultiple(sum, a []uint64, c uint64) {
	sum = sum[:len(a)]
	for k, x := range a {
		sum[k] += c * x
	}
}

// divide overwrites a, which need not be reduced, with its quotient and
// remainder by b.
func (p smallField) divide(a []uint64, b residuePoly) (quotient, remainder residuePoly) {
	n, modulus := b.degree(), uint64(p)
	inverse := p.inverse(b[n])
	for k := len(a) - 1; k >= n; k-- {
		a[k] = a[k] % modulus * inverse % modulus
		addMultiple(a[k-n:], b[:n], modulus-a[k])
	}
	n = min(n, len(a))
	for k := range n {
		a[k] %= modulus
	}
	return a[n:], residuePoly(a[:n]).trimmed()
}

func (p smallField) quo(a, b residuePoly) residuePoly {
	quotient, _ := p.divide(slices.Clone(a), b)
	return quotient
}

// gcd returns the monic greatest common divisor of a ≠ 0 and b.
func (p smallField) gcd(a, b residuePoly) residuePoly {
	a, b = slices.Clone(a), slices.Clone(b)
	for len(b) > 0 {
		_, remainder := p.divide(a, b)
		a, b = b, remainder
	}
	return p.monic(a)
}

// linearPower returns (x + c)^e modulo f.
func (p smallField) linearPower(c, e uint64, f residuePoly) residuePoly {
	power := residuePoly{1}
	for i := bits.Len64(e) - 1; i >= 0; i-- {
		square := make([]uint64, 2*len(power))
		for k, x := range power {
			square[2*k] += x * x
			addMultiple(square[2*k+1:], power[k+1:], 2*x)
		}
		_, power = p.divide(square, f)
		if e>>i&1 == 1 {
			product := append([]uint64{0}, power...)
			addMultiple(product, power, c)
			_, power = p.divide(product, f)
		}
	}
	return power
}

// order returns the number of elements of the field's extension of degree 1 or 2.
func (p smallField) order(degree int) uint64 {
	if degree == 1 {
		return uint64(p)
	}
	return uint64(p * p)
}

// factorsUpTo returns the product of the distinct irreducible factors of f of
// at most the degree d, 1 or 2. It is gcd(f, x^(pᵈ) − x).
func (p smallField) factorsUpTo(d int, f residuePoly) residuePoly {
	return p.gcd(f, p.minusPower(p.linearPower(0, p.order(d), f), 1))
}

// split factors a monic product of distinct irreducibles of degree d. Modulo
// each, (x + c)^((pᵈ−1)/2) is 1 for about half of all c (Cantor and Zassenhaus).
func (p smallField) split(f residuePoly, d int, c uint64) []residuePoly {
	switch f.degree() {
	case 0:
		return nil
	case d:
		return []residuePoly{f}
	}
	part := p.gcd(f, p.minusPower(p.linearPower(c%uint64(p), p.order(d)/2, f), 0))
	return append(p.split(part, d, c+1), p.split(p.quo(f, part), d, c+1)...)
}
