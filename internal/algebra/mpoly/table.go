package mpoly

import (
	"math/big"
	"math/bits"
	"slices"
)

// A table accumulates terms in any order. It is a hash table with linear probing, keyed by rows of exponents.
type table struct {
	terms   Poly // in order of arrival; coefficients may be zero
	hashes  []uint64
	slots   []int32 // 1 + the index of a term, or 0; the length is a power of two
	words   int     // the expected length of a coefficient
	spare   []big.Int
	row     []uint16
	product big.Int
}

func newTable(vars []*Var, terms, words int) *table {
	terms = min(terms, 1<<16)
	return &table{
		terms:  newPoly(vars, terms),
		hashes: make([]uint64, 0, terms),
		slots:  make([]int32, 2<<bits.Len(uint(terms))),
		words:  words,
		row:    make([]uint16, len(vars)),
	}
}

// hashRow is linear in the exponents, so the hash of a product of monomials is the sum of their hashes.
func hashRow(row []uint16) uint64 {
	var hash uint64
	for _, e := range row {
		hash = (hash + uint64(e)) * 0x9e3779b97f4a7c15
	}
	return hash
}

func (p Poly) hashes() []uint64 {
	hashes := make([]uint64, p.Len())
	for i := range hashes {
		hashes[i] = hashRow(p.row(i))
	}
	return hashes
}

// find returns the slot that holds a row, or the empty one where it belongs.
func (t *table) find(row []uint16, hash uint64) *int32 {
	mask := len(t.slots) - 1
	for s := int((hash^hash>>32)*0xd6e8feb86659fd93>>40) & mask; ; s = (s + 1) & mask {
		i := int(t.slots[s]) - 1
		if i < 0 || t.hashes[i] == hash && compareRows(t.terms.row(i), row) == 0 {
			return &t.slots[s]
		}
	}
}

// index returns the position of a row in order of arrival, adding it with a zero coefficient if it is new.
func (t *table) index(row []uint16, hash uint64) int {
	slot := t.find(row, hash)
	if *slot != 0 {
		return int(*slot) - 1
	}
	n := len(t.hashes) + 1
	checkSize(n, len(row), t.words)
	if len(t.spare) == 0 {
		t.spare = make([]big.Int, min(n+3, 256))
	}
	t.terms.push(&t.spare[0], row)
	t.spare = t.spare[1:]
	t.hashes = append(t.hashes, hash)
	*slot = int32(n)
	if 2*n > len(t.slots) {
		t.slots = make([]int32, 4*len(t.slots))
		for i, h := range t.hashes {
			*t.find(t.terms.row(i), h) = int32(i + 1)
		}
	}
	return n - 1
}

// at returns the coefficient of a row, for the caller to update.
func (t *table) at(row []uint16, hash uint64) *big.Int {
	i := t.index(row, hash)
	return t.terms.coefs[i]
}

// addMultiple adds p, whose rows have the given hashes, times the term c·x^shift.
func (t *table) addMultiple(c *big.Int, shift []uint16, p Poly, hashes []uint64) {
	hash := hashRow(shift)
	for i, d := range p.coefs {
		for j, e := range p.row(i) {
			t.row[j] = e + shift[j]
		}
		total := t.at(t.row, hash+hashes[i])
		total.Add(total, t.product.Mul(c, d))
	}
}

// poly returns the sum of the terms.
func (t *table) poly() Poly { return t.terms.sorted() }

// sorted puts distinct terms in order and drops those that are zero.
func (p Poly) sorted() Poly {
	order := make([]int, 0, p.Len())
	for i, c := range p.coefs {
		if c.Sign() != 0 {
			order = append(order, i)
		}
	}
	slices.SortFunc(order, func(i, j int) int { return compareRows(p.row(j), p.row(i)) })
	result := newPoly(p.vars, len(order))
	for _, i := range order {
		result.push(p.coefs[i], p.row(i))
	}
	return result.trim()
}
