package modular

import (
	"math/big"
	"slices"
)

// ReducePoly returns the image of an integer polynomial. It is shorter than a
// if p divides the leading coefficient.
func (f Field) ReducePoly(a []*big.Int) []uint64 {
	image := make([]uint64, len(a))
	for k, c := range a {
		image[k] = f.Reduce(c)
	}
	return trim(image)
}

// GCD returns the monic greatest common divisor of two polynomials over the
// field. It is zero only if both are.
func (f Field) GCD(a, b []uint64) []uint64 {
	a, b = trim(slices.Clone(a)), trim(slices.Clone(b))
	for len(b) > 0 {
		a, b = b, f.remainder(a, b)
	}
	if len(a) > 0 {
		f.scale(a, f.Inv(a[len(a)-1]))
	}
	return a
}

// remainder returns a mod b in the storage of a.
func (f Field) remainder(a, b []uint64) []uint64 {
	degree := len(b) - 1
	inverse := f.Inv(b[degree])
	for len(a) > degree {
		top := len(a) - 1
		f.SubScaledVec(a[top-degree:top], b, f.Mul(a[top], inverse))
		a = trim(a[:top])
	}
	return a
}

// scale multiplies a by a constant in place.
func (f Field) scale(a []uint64, by uint64) {
	for k, c := range a {
		a[k] = f.Mul(c, by)
	}
}

func trim(a []uint64) []uint64 {
	for len(a) > 0 && a[len(a)-1] == 0 {
		a = a[:len(a)-1]
	}
	return a
}
