package mpoly

import (
	"math/big"
	"math/bits"
)

// isDense reports whether p, in one variable, has a fair share of the powers up to its degree.
func (p Poly) isDense() bool { return int(p.exps[0]) < 4*p.Len() }

// dense returns the read-only ascending coefficients of p, which has at most one variable.
func (p Poly) dense() []*big.Int {
	if p.isConstant() {
		return p.coefs
	}
	zero := new(big.Int)
	ascending := make([]*big.Int, int(p.exps[0])+1)
	for k := range ascending {
		ascending[k] = zero
	}
	for i, c := range p.coefs {
		ascending[p.exps[i]] = c
	}
	return ascending
}

// mulDense multiplies two lists of ascending coefficients by the cheaper of two methods.
func mulDense(a, b []*big.Int) []*big.Int {
	terms := int(exponent(len(a)+len(b)-2)) + 1
	aMean, aMost := wordCounts(a)
	bMean, bMost := wordCounts(b)
	checkSize(terms, 1, aMean+bMean)
	width := aMost + bMost + 1
	termwise := float64(len(a)) * float64(len(b)) * productWork(aMean, bMean)
	packed := 2000 + 1.5*productWork(len(a)*width, len(b)*width)
	new(meter).spend(min(termwise, packed))
	if packed < termwise {
		return unpack(new(big.Int).Mul(pack(a, width), pack(b, width)), terms, width)
	}
	product := cloneInts(make([]*big.Int, terms))
	var term big.Int
	for i, x := range a {
		for j, y := range b {
			product[i+j].Add(product[i+j], term.Mul(x, y))
		}
	}
	return product
}

// wordCounts returns the mean and the greatest length of some integers.
func wordCounts(ints []*big.Int) (mean, most int) {
	total := 0
	for _, c := range ints {
		total += len(c.Bits())
		most = max(most, len(c.Bits()))
	}
	return (total + len(ints) - 1) / len(ints), most
}

// pack evaluates a polynomial at the number whose digits are 1 and then width zero words (Kronecker substitution).
func pack(ascending []*big.Int, width int) *big.Int {
	positive, negative := make([]big.Word, len(ascending)*width), make([]big.Word, len(ascending)*width)
	for k, c := range ascending {
		if c.Sign() > 0 {
			copy(positive[k*width:], c.Bits())
		} else {
			copy(negative[k*width:], c.Bits())
		}
	}
	value := new(big.Int).SetBits(positive)
	return value.Sub(value, new(big.Int).SetBits(negative))
}

// unpack undoes pack, for coefficients that leave the top bit of their width clear.
func unpack(value *big.Int, terms, width int) []*big.Int {
	words := make([]big.Word, terms*width)
	copy(words, value.Bits())
	one := big.NewInt(1)
	radix := new(big.Int).Lsh(one, uint(width*bits.UintSize))
	ascending := make([]*big.Int, terms)
	borrowed := false
	for k := range ascending {
		c := new(big.Int).SetBits(words[k*width : (k+1)*width : (k+1)*width])
		if borrowed {
			c.Add(c, one)
		}
		if borrowed = c.BitLen() >= width*bits.UintSize; borrowed {
			c.Sub(c, radix)
		}
		if value.Sign() < 0 {
			c.Neg(c)
		}
		ascending[k] = c
	}
	return ascending
}
