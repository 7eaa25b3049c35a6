package modular

import (
	"math/big"
	"math/bits"
)

// Images collects the residues of one vector of integers modulo distinct
// primes. The zero value holds none.
type Images struct {
	fields   []Field
	residues [][]uint64
	modulus  big.Int // the product of the primes
	probe    big.Int // a fixed combination of the entries, lifted prime by prime
	settled  bool
}

// Add records the vector's image in f, and keeps the slice.
func (m *Images) Add(f Field, residues []uint64) {
	if len(m.fields) == 0 {
		m.modulus.SetUint64(1)
	}
	m.fields = append(m.fields, f)
	m.residues = append(m.residues, residues)

	// Garner's step: the next mixed-radix digit of the probe, in (−p/2, p/2).
	gap := f.Sub(f.mix(residues), f.Reduce(&m.probe))
	digit := int64(f.To(f.Mul(gap, f.Inv(f.Reduce(&m.modulus)))))
	if digit > int64(f.p/2) {
		digit -= int64(f.p)
	}
	m.settled = digit == 0
	var t big.Int
	m.probe.Add(&m.probe, t.Mul(&m.modulus, big.NewInt(digit)))
	m.modulus.Mul(&m.modulus, t.SetUint64(f.p))
}

// mix returns a combination of xs with scattered 16-bit weights that are the
// same for every prime.
func (f Field) mix(xs []uint64) uint64 {
	var sum uint64
	state := uint64(1)
	for _, x := range xs {
		state = state*6364136223846793005 + 1442695040888963407
		sum = f.Add(sum, f.Mul(x, state>>48+1))
	}
	return f.From(sum) // the weights were not in Montgomery form
}

// Len returns the number of primes.
func (m *Images) Len() int { return len(m.fields) }

// Bits returns the length of the product of the primes.
func (m *Images) Bits() int { return m.modulus.BitLen() }

// Settled reports whether the last prime seems to have changed nothing. That is
// a reason to lift and check the result, and no proof.
func (m *Images) Settled() bool { return m.settled }

// Lift recovers integers from the images it was made of. It is safe for
// concurrent use.
//
// With M the product of the primes, x ≡ Σ yᵢ·M/pᵢ where yᵢ = x·(M/pᵢ)⁻¹ mod pᵢ.
type Lift struct {
	fields   []Field
	residues [][]uint64
	weights  []uint64 // (M/pᵢ)⁻¹ mod pᵢ, not in Montgomery form
	tree     *productTree
	half     *big.Int // ⌊M/2⌋
}

// Lift prepares the Chinese remaindering of the images so far, at least one.
func (m *Images) Lift() *Lift {
	l := &Lift{fields: m.fields, residues: m.residues, tree: newProductTree(m.fields)}
	l.half = new(big.Int).Rsh(l.tree.product, 1)
	l.weights = make([]uint64, len(m.fields))
	for i, f := range m.fields {
		// Each product below also divides by 2⁶⁴, which the start makes up for.
		cofactor := f.Pow(f.square, uint64(len(m.fields)-1))
		for j, other := range m.fields {
			if j != i {
				cofactor = f.Mul(cofactor, other.p)
			}
		}
		l.weights[i] = f.To(f.Inv(cofactor))
	}
	return l
}

// Range returns, for the entries from ≤ k < to of the vector, the integers of
// least magnitude that have their residues.
func (l *Lift) Range(from, to int) []*big.Int {
	integers := make([]*big.Int, to-from)
	values := make([]big.Int, to-from)
	digits := make([]uint64, len(l.fields))
	scratch := make([]big.Int, 2*bits.Len(uint(len(l.fields)))+4)
	sum, quotient := &scratch[0], &scratch[1]
	for k := range integers {
		integers[k] = &values[k]
		var seen uint64
		for i, f := range l.fields {
			digits[i] = f.Mul(l.residues[i][from+k], l.weights[i])
			seen |= digits[i]
		}
		if seen == 0 {
			continue
		}
		l.tree.combine(sum, digits, scratch[2:])
		quotient.QuoRem(sum, l.tree.product, sum)
		if sum.Cmp(l.half) > 0 {
			sum.Sub(sum, l.tree.product)
		}
		values[k].Set(sum)
	}
	return integers
}

// Ratios recovers the vector up to a constant factor, by rational
// reconstruction of its entries over the entry at anchor, which must be nonzero
// in every image. The primes it needs follow the size of the primitive vector,
// however large the common factor. It reports false if they are too few; a
// result is very probably right, and must be checked.
func (m *Images) Ratios(anchor int) ([]*big.Int, bool) {
	l := m.Lift()
	for i, f := range l.fields {
		l.weights[i] = f.Mul(l.weights[i], f.Inv(l.residues[i][anchor]))
	}
	vector := make([]*big.Int, 0, len(m.residues[0]))
	for k := range m.residues[0] {
		num, den, ok := reconstruct(l.Range(k, k+1)[0], l.tree.product)
		if !ok {
			return nil, false
		}
		if den.BitLen() > 1 {
			for _, x := range vector {
				x.Mul(x, den)
			}
			for i, f := range l.fields {
				l.weights[i] = f.Mul(l.weights[i], f.Reduce(den))
			}
		}
		vector = append(vector, num)
	}
	return vector, true
}

// leafPrimes is the most primes that a productTree combines directly.
const leafPrimes = 16

// productTree holds the products of halves, quarters, … of a list of primes.
type productTree struct {
	product     *big.Int
	left, right *productTree
	cofactors   []big.Int // at a leaf, product/pᵢ
}

func newProductTree(fields []Field) *productTree {
	if len(fields) > leafPrimes {
		left, right := newProductTree(fields[:len(fields)/2]), newProductTree(fields[len(fields)/2:])
		return &productTree{product: new(big.Int).Mul(left.product, right.product), left: left, right: right}
	}
	t := &productTree{product: big.NewInt(1), cofactors: make([]big.Int, len(fields))}
	var p big.Int
	for _, f := range fields {
		t.product.Mul(t.product, p.SetUint64(f.p))
	}
	for i, f := range fields {
		t.cofactors[i].Quo(t.product, p.SetUint64(f.p))
	}
	return t
}

// combine sets sum to Σ digitsᵢ·product/pᵢ, using two scratch integers a level.
func (t *productTree) combine(sum *big.Int, digits []uint64, scratch []big.Int) {
	part, term := &scratch[0], &scratch[1]
	if t.left == nil {
		sum.SetUint64(0)
		for i, digit := range digits {
			sum.Add(sum, term.Mul(&t.cofactors[i], part.SetUint64(digit)))
		}
		return
	}
	t.left.combine(part, digits[:len(digits)/2], scratch[2:])
	sum.Mul(part, t.right.product)
	t.right.combine(part, digits[len(digits)/2:], scratch[2:])
	sum.Add(sum, term.Mul(part, t.left.product))
}
