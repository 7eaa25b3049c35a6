package modular

import "math/big"

// marginBits is by how much |num|·den must fall short of the modulus for a
// fraction to be taken as more than chance.
const marginBits = 40

// reconstruct finds num/den ≡ x modulo m, with den > 0 and |num|·den far below m.
//
// Euclid's algorithm on (m, x) keeps r ≡ t·x, and |r·t| is about m over the next
// quotient: the fraction is the pair that precedes a huge quotient.
func reconstruct(x, m *big.Int) (num, den *big.Int, ok bool) {
	e := euclid{r0: new(big.Int).Set(m), r1: new(big.Int).Abs(x), t0: new(big.Int), t1: big.NewInt(1)}
	for e.r1.Sign() != 0 {
		if e.r0.BitLen()-e.r1.BitLen() > marginBits {
			if x.Sign()*e.t1.Sign() < 0 {
				e.r1.Neg(e.r1)
			}
			return e.r1, e.t1.Abs(e.t1), true
		}
		if !e.leap() {
			e.step()
		}
	}
	return e.r1, e.t1, x.Sign() == 0
}

// euclid is two consecutive remainders r0 > r1 and their cofactors.
type euclid struct {
	r0, r1, t0, t1 *big.Int
	u, v, w        big.Int // scratch
}

// step advances by one quotient.
func (e *euclid) step() {
	e.u.QuoRem(e.r0, e.r1, e.r0)
	e.t0.Sub(e.t0, e.v.Mul(&e.u, e.t1))
	e.r0, e.r1, e.t0, e.t1 = e.r1, e.r0, e.t1, e.t0
}

// leap advances by all the quotients that the leading 62 bits determine
// (Lehmer's method), and reports whether there were any. They are below 2³²,
// so it never passes the quotient that reconstruct looks for.
func (e *euclid) leap() bool {
	shift := e.r0.BitLen() - 62
	if shift <= 0 {
		return false
	}
	x, y := e.u.Rsh(e.r0, uint(shift)).Int64(), e.v.Rsh(e.r1, uint(shift)).Int64()
	var a, b, c, d int64 = 1, 0, 0, 1
	for y+c > 0 && y+d > 0 {
		q := (x + a) / (y + c)
		if q != (x+b)/(y+d) {
			break
		}
		a, b, c, d = c, d, a-q*c, b-q*d
		x, y = y, x-q*y
	}
	if b == 0 {
		return false
	}
	e.transform(e.r0, e.r1, a, b, c, d)
	e.transform(e.t0, e.t1, a, b, c, d)
	return true
}

// transform sets (x, y) to (a·x + b·y, c·x + d·y).
func (e *euclid) transform(x, y *big.Int, a, b, c, d int64) {
	e.u.Mul(x, e.w.SetInt64(c))
	e.v.Mul(y, e.w.SetInt64(b))
	x.Add(x.Mul(x, e.w.SetInt64(a)), &e.v)
	y.Add(y.Mul(y, e.w.SetInt64(d)), &e.u)
}
