package ball

import (
	"math/big"
	"math/bits"
)

// Neg returns −b.
func (b Ball) Neg() Ball {
	b.re, b.im = negated(&b.re), negated(&b.im)
	return b
}

// Conj returns the complex conjugate.
func (b Ball) Conj() Ball {
	b.im = negated(&b.im)
	return b
}

func (b Ball) timesI() Ball {
	b.re, b.im = negated(&b.im), b.re
	return b
}

// Scale2 returns b·2ⁿ.
func (b Ball) Scale2(n int) Ball {
	n = min(max(n, -3*maxExponent), 3*maxExponent)
	b.exp += n
	b.rad = b.rad.scale2(n)
	return b.clamped()
}

// Round cuts the midpoint to prec bits.
func (b Ball) Round(prec uint) Ball {
	if b.bitLen() <= int(prec) {
		return b
	}
	return rounded(&b.re, &b.im, b.exp, b.rad, prec)
}

// Add returns b + c.
func (b Ball) Add(c Ball, prec uint) Ball {
	// A term below the last place of the other only widens it, which keeps
	// the cost independent of the gap between the exponents.
	switch gap := b.top() - c.top(); {
	case c.centeredOnZero():
		return b.Round(prec).widen(c.rad)
	case b.centeredOnZero():
		return c.Round(prec).widen(b.rad)
	case gap > int(prec)+2:
		return b.Round(prec).widen(c.upper())
	case -gap > int(prec)+2:
		return c.Round(prec).widen(b.upper())
	}
	high, low := &b, &c
	if b.exp < c.exp {
		high, low = low, high
	}
	s := borrowScratch()
	defer s.release()
	align := uint(high.exp - low.exp)
	s.re.Add(s.re.Lsh(&high.re, align), &low.re)
	s.im.Add(s.im.Lsh(&high.im, align), &low.im)
	return rounded(&s.re, &s.im, low.exp, b.rad.add(c.rad), prec)
}

// Sub returns b − c.
func (b Ball) Sub(c Ball, prec uint) Ball { return b.Add(c.Neg(), prec) }

// Mul returns b·c.
func (b Ball) Mul(c Ball, prec uint) Ball {
	if !b.Bounded() || !c.Bounded() {
		return Unbounded()
	}
	s := borrowScratch()
	defer s.release()
	s.multiply(&b, &c)
	rad := b.upper().mul(c.rad).add(c.midUpper().mul(b.rad))
	return rounded(&s.re, &s.im, b.exp+c.exp, rad, prec)
}

// multiply sets s.re + i·s.im to the product of the mantissas.
func (s *scratch) multiply(b, c *Ball) {
	if b.isReal() {
		b, c = c, b
	}
	s.re.Mul(&b.re, &c.re)
	s.im.Mul(&b.im, &c.re)
	if !c.isReal() {
		s.re.Sub(&s.re, s.t.Mul(&b.im, &c.im))
		s.im.Add(&s.im, s.t.Mul(&b.re, &c.im))
	}
}

// Quo returns b/c, which is unbounded if c holds 0.
func (b Ball) Quo(c Ball, prec uint) Ball {
	least := c.lower()
	if !b.Bounded() || least.isZero() {
		return Unbounded()
	}
	// |(b+δ)/(c+ε) − b/c| ≤ (|δ| + |b/c|·|ε|) / (|c| − |ε|)
	rad := b.midUpper().quo(c.midAbs(roundDown)).mul(c.rad).add(b.rad).quo(least)

	s := borrowScratch()
	defer s.release()
	divisor := &s.u
	if c.isReal() {
		s.re.Set(&b.re)
		s.im.Set(&b.im)
		divisor.Set(&c.re)
	} else {
		conjugate := c.Conj()
		s.multiply(&b, &conjugate)
		divisor.Add(divisor.Mul(&c.re, &c.re), s.t.Mul(&c.im, &c.im))
	}
	extra := max(int(prec)+2+divisor.BitLen()-max(s.re.BitLen(), s.im.BitLen()), 0)
	exp := b.exp - c.exp - extra
	for _, part := range [...]*big.Int{&s.re, &s.im} {
		part.QuoRem(s.t.Lsh(part, uint(extra)), divisor, &s.v)
		if s.v.Sign() != 0 {
			rad = rad.add(powerOfTwo(exp))
		}
	}
	return rounded(&s.re, &s.im, exp, rad, prec)
}

// Pow returns bⁿ.
func (b Ball) Pow(n uint64, prec uint) Ball {
	if n == 0 && b.Bounded() {
		return FromInt64(1)
	}
	length := bits.Len64(n)
	work := prec + uint(length) + 4
	power := b
	for i := length - 2; i >= 0; i-- {
		power = power.Mul(power, work)
		if n>>i&1 == 1 {
			power = power.Mul(b, work)
		}
	}
	return power.Round(prec)
}

// Sqrt returns the square root of the non-negative part of a real ball, and
// the unbounded ball if there is none.
func (b Ball) Sqrt(prec uint) Ball {
	sign, known := b.Sign()
	switch {
	case !b.isReal() || sign < 0:
		return Unbounded()
	case !known || sign == 0:
		return Ball{rad: b.upper().sqrt()}.clamped()
	}
	extra := max(2*int(prec)+4-b.re.BitLen(), 0)
	extra += (b.exp - extra) & 1
	var square, root, back big.Int
	root.Sqrt(square.Lsh(&b.re, uint(extra)))
	exp := (b.exp - extra) / 2
	// |√(m+δ) − √m| ≤ |δ|/√m
	rad := b.rad.quo(b.midAbs(roundDown)).mul(b.midUpper().sqrt())
	if back.Mul(&root, &root).Cmp(&square) != 0 {
		rad = rad.add(powerOfTwo(exp))
	}
	return rounded(&root, new(big.Int), exp, rad, prec)
}
