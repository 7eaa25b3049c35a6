package roots

import (
	"math"
	"math/big"
	"slices"
)

// A lifter raises simple factors of f from modulo p to modulo a power of p, by
// Newton's method on their roots (Hensel's lemma).
type lifter struct {
	f, slope []*big.Int
	moduli   []*big.Int // powers of p from p itself, each dividing the square of the last
}

// newLifter prepares to reach a modulus of more than the given bits.
func newLifter(f []*big.Int, p smallField, bits int) *lifter {
	l := &lifter{f: f}
	for k, c := range f[1:] {
		l.slope = append(l.slope, new(big.Int).Mul(c, big.NewInt(int64(k+1))))
	}
	prime := big.NewInt(int64(p))
	for e := int64(float64(bits)/math.Log2(float64(p))) + 2; e > 1; e = (e + 1) / 2 {
		l.moduli = append(l.moduli, new(big.Int).Exp(prime, big.NewInt(e), nil))
	}
	l.moduli = append(l.moduli, prime)
	slices.Reverse(l.moduli)
	return l
}

func (l *lifter) modulus() *big.Int { return l.moduli[len(l.moduli)-1] }

// lift returns the monic factor modulo l.modulus() that reduces to the given
// irreducible one, of degree 1 or 2.
func (l *lifter) lift(factor residuePoly) []*big.Int {
	constant := big.NewInt(int64(factor[0]))
	var ring extension
	root := element{new(big.Int).Neg(constant), new(big.Int)}
	if factor.degree() == 2 {
		ring.b.SetUint64(factor[1])
		ring.c.Set(constant)
		root = element{new(big.Int), big.NewInt(1)}
	}
	for i, modulus := range l.moduli[1:] {
		ring.modulus = l.moduli[i]
		inverse := ring.inverse(ring.eval(l.slope, root))
		ring.modulus = modulus
		step := ring.mul(ring.eval(l.f, root), inverse)
		root = element{ring.reduce(step.u.Sub(root.u, step.u)), ring.reduce(step.v.Sub(root.v, step.v))}
	}
	if factor.degree() == 1 {
		return []*big.Int{root.u.Neg(root.u), big.NewInt(1)}
	}
	trace := ring.trace(root)
	return []*big.Int{ring.norm(root), trace.Neg(trace), big.NewInt(1)}
}

// An extension is the integers modulo modulus, with a root ω of x² + bx + c.
type extension struct {
	b, c    big.Int
	modulus *big.Int
}

// An element is u + vω.
type element struct{ u, v *big.Int }

func times(x, y *big.Int) *big.Int { return new(big.Int).Mul(x, y) }

func (r *extension) reduce(x *big.Int) *big.Int { return x.Mod(x, r.modulus) }

func (r *extension) mul(x, y element) element {
	u, v, square := times(x.u, y.u), times(x.u, y.v), times(x.v, y.v)
	u.Sub(u, times(square, &r.c))
	v.Add(v, times(x.v, y.u)).Sub(v, times(square, &r.b))
	return element{r.reduce(u), r.reduce(v)}
}

// conjugate replaces ω by the other root, −b − ω.
func (r *extension) conjugate(x element) element {
	return element{new(big.Int).Sub(x.u, times(x.v, &r.b)), new(big.Int).Neg(x.v)}
}

func (r *extension) trace(x element) *big.Int { return new(big.Int).Add(x.u, r.conjugate(x).u) }

func (r *extension) norm(x element) *big.Int { return r.mul(x, r.conjugate(x)).u }

func (r *extension) inverse(x element) element {
	return r.mul(r.conjugate(x), element{new(big.Int).ModInverse(r.norm(x), r.modulus), new(big.Int)})
}

// eval returns f(x) by the recurrence of evaluate, which needs no products of elements.
func (r *extension) eval(f []*big.Int, x element) element {
	trace, norm := r.trace(x), r.norm(x)
	b0, b1, b2 := new(big.Int), new(big.Int), new(big.Int)
	var sum, product, quotient big.Int
	for _, a := range slices.Backward(f) {
		b0, b1, b2 = b2, b0, b1
		sum.Add(a, product.Mul(trace, b1))
		sum.Sub(&sum, product.Mul(norm, b2))
		quotient.QuoRem(&sum, r.modulus, b0)
	}
	value := r.mul(r.conjugate(x), element{b1.Neg(b1), new(big.Int)})
	value.u.Add(value.u, b0)
	return value
}
