package modular

// vectorLength is the least length at which the assembly kernels pay.
const vectorLength = 6

// MulVec sets dst[j] to a[j]·b[j]. The operands are at least as long as dst, and
// each is dst itself or does not overlap it; so also for the methods below.
func (f Field) MulVec(dst, a, b []uint64) {
	if a, b = a[:len(dst)], b[:len(dst)]; f.vectorised(len(dst)) {
		mulAsm(dst, a, b, f.p)
	} else {
		f.mulGo(dst, a, b)
	}
}

// SubMulVec takes a[j]·b[j] from dst[j].
func (f Field) SubMulVec(dst, a, b []uint64) {
	if a, b = a[:len(dst)], b[:len(dst)]; f.vectorised(len(dst)) {
		subMulAsm(dst, a, b, f.p)
	} else {
		f.subMulGo(dst, a, b)
	}
}

// SubScaledVec takes c·a[j] from dst[j].
func (f Field) SubScaledVec(dst, a []uint64, c uint64) {
	if a = a[:len(dst)]; f.vectorised(len(dst)) {
		subScaledAsm(dst, a, c, f.p)
	} else {
		f.subScaledGo(dst, a, c)
	}
}

// vectorised reports whether to use the assembly, which needs p ≡ 1 mod 2³².
func (f Field) vectorised(n int) bool {
	return n >= vectorLength && uint32(f.p) == 1 && hasVectorUnit()
}

func (f Field) mulGo(dst, a, b []uint64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for j := range dst {
		dst[j] = f.Mul(a[j], b[j])
	}
}

func (f Field) subMulGo(dst, a, b []uint64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for j := range dst {
		dst[j] = f.Sub(dst[j], f.Mul(a[j], b[j]))
	}
}

func (f Field) subScaledGo(dst, a []uint64, c uint64) {
	for j, x := range a[:len(dst)] {
		dst[j] = f.Sub(dst[j], f.Mul(x, c))
	}
}

// InvAll inverts every element of xs in place, with one call of Inv and three
// products each. If one is zero it reports false and leaves xs unchanged.
// The scratch space must be twice as long as xs.
func (f Field) InvAll(xs, scratch []uint64) bool {
	// 1/x = y/(xy) and 1/y = x/(xy), with x and y in two runs of whole vectors.
	half := len(xs) / (2 * PackSize) * PackSize
	if half == 0 {
		return f.invFew(xs, scratch)
	}
	left, right, rest, pairs := xs[:half], xs[half:2*half], xs[2*half:], scratch[:half]
	f.MulVec(pairs, left, right)
	n := half + copy(scratch[half:], rest)
	if !f.InvAll(scratch[:n], scratch[n:]) {
		return false
	}
	copy(rest, scratch[half:])
	old := scratch[half:][:half]
	copy(old, left)
	f.MulVec(left, pairs, right)
	f.MulVec(right, pairs, old)
	return true
}

// invFew is InvAll by running products.
func (f Field) invFew(xs, scratch []uint64) bool {
	if len(xs) == 0 {
		return true
	}
	product := xs[0]
	for k := 1; k < len(xs); k++ {
		scratch[k], product = product, f.Mul(product, xs[k])
	}
	if product == 0 {
		return false
	}
	inverse := f.Inv(product)
	for k := len(xs) - 1; k > 0; k-- {
		xs[k], inverse = f.Mul(inverse, scratch[k]), f.Mul(inverse, xs[k])
	}
	xs[0] = inverse
	return true
}
