package modular

// PackSize is the most fields that a [Bundle] holds.
const PackSize = 8

// Pack holds an element of each field of a [Bundle].
type Pack [PackSize]uint64

// Bundle does the same arithmetic in several fields at once. It suits work too
// sparse for vectors within one field. Lanes beyond its fields hold no meaning.
type Bundle struct {
	fields     []Field
	primes     Pack
	vectorised bool
}

// NewBundle returns the bundle of at most PackSize fields, and keeps the slice.
func NewBundle(fields []Field) *Bundle {
	b := &Bundle{fields: fields, vectorised: len(fields) > 0}
	for lane, f := range fields {
		b.primes[lane] = f.p
		b.vectorised = b.vectorised && f.vectorised(len(fields))
	}
	return b
}

// One returns 1 in every field.
func (b *Bundle) One() (one Pack) {
	for lane, f := range b.fields {
		one[lane] = f.one
	}
	return one
}

// Add adds x to dst.
func (b *Bundle) Add(dst, x *Pack) {
	if b.vectorised {
		packAddAsm(dst, x, &b.primes)
		return
	}
	for lane, f := range b.fields {
		dst[lane] = f.Add(dst[lane], x[lane])
	}
}

// Mul sets dst to x·y.
func (b *Bundle) Mul(dst, x, y *Pack) {
	if b.vectorised {
		packMulAsm(dst, x, y, &b.primes)
		return
	}
	for lane, f := range b.fields {
		dst[lane] = f.Mul(x[lane], y[lane])
	}
}

// SubScattered takes c·xs[j] from dst[indices[j]], for every j. Neither c nor xs
// may overlap the entries that change.
func (b *Bundle) SubScattered(dst []Pack, indices []int32, xs []Pack, c *Pack) {
	xs = xs[:len(indices)]
	if b.vectorised {
		// The assembly stops at an index out of range, and leaves it to the loop below.
		done := packSubScatteredAsm(dst, indices, xs, c, &b.primes)
		indices, xs = indices[done:], xs[done:]
	}
	for j, index := range indices {
		d, x := &dst[index], &xs[j]
		for lane, f := range b.fields {
			d[lane] = f.Sub(d[lane], f.Mul(c[lane], x[lane]))
		}
	}
}

// InvAll inverts every element of xs in place, with scratch space as long as xs.
// A lane that holds a zero becomes zero throughout.
func (b *Bundle) InvAll(xs, scratch []Pack) {
	product := b.One()
	for k := range xs {
		scratch[k] = product
		b.Mul(&product, &product, &xs[k])
	}
	for lane, f := range b.fields {
		product[lane] = f.Inv(product[lane])
	}
	for k := len(xs) - 1; k >= 0; k-- {
		b.Mul(&scratch[k], &scratch[k], &product)
		b.Mul(&product, &product, &xs[k])
	}
	copy(xs, scratch)
}
