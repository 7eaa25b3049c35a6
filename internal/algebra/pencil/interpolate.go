package pencil

import (
	"math/bits"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
)

// interpolator recovers n coefficients from n values in O(n log n), by a
// truncated Fourier transform.
//
// The roots of unity are listed in bit-reversed order, so that roots[2j] and
// roots[2j+1] are the square roots of roots[j]. That makes a tree: node j of
// size h is the modulus xʰ − roots[j], its children 2j and 2j + 1 are its two
// factors, and leaf j is the point roots[j]. The first n leaves are used.
type interpolator struct {
	field           modular.Field
	roots, inverses []uint64
	points          []uint64
	unshift         []uint64 // shift⁻ᵏ
	scratch         []uint64
	half            uint64
}

func newInterpolator(n int) *interpolator {
	size := 1 << bits.Len(uint(n-1))
	space := make([]uint64, 3*size+2*n)
	return &interpolator{
		roots: space[:size], inverses: space[size : 2*size], scratch: space[2*size : 3*size],
		points: space[3*size:][:n], unshift: space[3*size+n:],
	}
}

// choose moves to the field f and to the points t = shift·roots[j]. It returns
// the values of s = σt there.
func (in *interpolator) choose(f modular.Field, shift, sigma uint64) []uint64 {
	in.field, in.half = f, f.From(f.Modulus()/2+1)
	size := len(in.roots)
	root := f.RootOfUnity(bits.Len(uint(size - 1)))
	listRoots(f, in.roots, root)
	listRoots(f, in.inverses, f.Pow(root, uint64(size-1)))
	first, inverse, power := f.Mul(shift, sigma), f.Inv(shift), f.One()
	for j := range in.points {
		in.points[j], in.unshift[j] = f.Mul(first, in.roots[j]), power
		power = f.Mul(power, inverse)
	}
	return in.points
}

// listRoots lists the powers of a root of order len(roots), in bit-reversed order.
func listRoots(f modular.Field, roots []uint64, root uint64) {
	if len(roots) == 1 {
		roots[0] = f.One()
		return
	}
	half := len(roots) / 2
	listRoots(f, roots[:half], f.Mul(root, root))
	for j, x := range roots[:half] {
		roots[half+j] = f.Mul(x, root)
	}
}

// interpolate replaces a polynomial's values with its coefficients in t, times factor.
func (in *interpolator) interpolate(a []uint64, factor uint64) {
	in.invertPrefix(a, 0, len(in.roots))
	f := in.field
	for k, unshift := range in.unshift {
		a[k] = f.Mul(a[k], f.Mul(unshift, factor))
	}
}

// invertPrefix replaces the values at the first len(a) leaves of a node with the
// coefficients of the polynomial of lower degree through them.
//
// If they fill the left child xʰ − w, it is r + (xʰ − w)·q, where r passes
// through those. At the other leaves xʰ = −w, so q = (r − value)/2w there.
func (in *interpolator) invertPrefix(a []uint64, node, size int) {
	f, h := in.field, size/2
	switch {
	case len(a) == size:
		in.invert(a, node)
	case len(a) <= h:
		in.invertPrefix(a, 2*node, h)
	default:
		r, q := a[:h], a[h:]
		in.invert(r, 2*node)
		over2w := f.Mul(in.half, in.inverses[2*node])
		for j, value := range in.evaluatePrefix(r, 2*node+1, len(q)) {
			q[j] = f.Mul(f.Sub(value, q[j]), over2w)
		}
		in.invertPrefix(q, 2*node+1, h)
		for k, c := range q {
			r[k] = f.Sub(r[k], f.Mul(c, in.roots[2*node]))
		}
	}
}

// invert replaces the values at all the leaves of a node with coefficients.
func (in *interpolator) invert(a []uint64, node int) {
	f, scale := in.field, in.field.One()
	for h := 1; h < len(a); h *= 2 {
		nodes := len(a) / (2 * h)
		for n := range nodes {
			w, left, right := in.inverses[2*(node*nodes+n)], a[2*n*h:][:h], a[(2*n+1)*h:][:h]
			for k, x := range left {
				left[k], right[k] = f.Add(x, right[k]), f.Mul(f.Sub(x, right[k]), w)
			}
		}
		scale = f.Mul(scale, in.half)
	}
	for k, x := range a {
		a[k] = f.Mul(x, scale)
	}
}

// evaluatePrefix returns, in scratch space, the values of a polynomial at the
// first n leaves of a node of its own size.
func (in *interpolator) evaluatePrefix(coefficients []uint64, node, n int) []uint64 {
	f, a := in.field, in.scratch[:len(coefficients)]
	copy(a, coefficients)
	for h := len(a) / 2; h > 0; h /= 2 {
		for at, j := 0, node; at < n; at, j = at+2*h, j+1 {
			w, left, right := in.roots[2*j], a[at:][:h], a[at+h:][:h]
			for k, x := range left {
				y := f.Mul(right[k], w)
				left[k], right[k] = f.Add(x, y), f.Sub(x, y)
			}
		}
		node *= 2
	}
	return a[:n]
}
