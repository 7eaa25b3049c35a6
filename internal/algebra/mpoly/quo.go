package mpoly

import (
	"container/heap"
	"math/big"
)

// Quo returns a/b, if b is not zero and divides a over the integers. Radicals count as free variables.
func Quo(a, b Poly) (Poly, bool) {
	switch {
	case b.IsZero():
		return Poly{}, false
	case a.IsZero():
		return Poly{}, true
	case len(union(a.vars, b.vars)) > len(a.vars):
		return Poly{}, false
	case a.Equal(b):
		return Int(1), true
	}
	b = b.over(a.vars)
	if b.Len() == 1 {
		return quoTerm(a, b.coefs[0], b.exps)
	}
	if !mayDivide(a, b) {
		return Poly{}, false
	}
	return quoSparse(a, b)
}

// exactQuo returns a/b where b is known to divide a.
func exactQuo(a, b Poly) Poly {
	q, ok := Quo(a, b)
	if !ok {
		panic("mpoly: a factor does not divide its multiple")
	}
	return q
}

// quoInt returns a/b, if b divides a. The result is read-only.
func quoInt(a, b *big.Int) (*big.Int, bool) {
	if isUnit(b) && b.Sign() > 0 {
		return a, true
	}
	q, r := new(big.Int).QuoRem(a, b, new(big.Int))
	return q, r.Sign() == 0
}

// rowDivides reports whether the monomial with exponents b divides the one with exponents a.
func rowDivides(a, b []uint16) bool {
	for j, e := range b {
		if a[j] < e {
			return false
		}
	}
	return true
}

// quoTerm divides a by c·x^row.
func quoTerm(a Poly, c *big.Int, row []uint16) (Poly, bool) {
	if !rowDivides(a.lowest(), row) {
		return Poly{}, false
	}
	if isUnit(c) {
		return a.MulInt(c).lower(row), true
	}
	coefs := make([]*big.Int, a.Len())
	for i := range coefs {
		var ok bool
		if coefs[i], ok = quoInt(a.coefs[i], c); !ok {
			return Poly{}, false
		}
	}
	return Poly{vars: a.vars, coefs: coefs, exps: a.exps}.lower(row), true
}

// mayDivide tests what b | a implies for the last terms, and for the values where every variable is 1.
func mayDivide(a, b Poly) bool {
	i, j := a.Len()-1, b.Len()-1
	if _, ok := quoInt(a.coefs[i], b.coefs[j]); !ok || i == 0 || !rowDivides(a.row(i), b.row(j)) {
		return false
	}
	x, y := a.sumOfCoefs(), b.sumOfCoefs()
	if y.Sign() == 0 {
		return x.Sign() == 0
	}
	return x.Rem(x, y).Sign() == 0
}

func (p Poly) sumOfCoefs() *big.Int {
	sum := new(big.Int)
	for _, c := range p.coefs {
		sum.Add(sum, c)
	}
	return sum
}

// A remainder is a table whose terms can be taken in descending order. Its methods implement heap.Interface.
type remainder struct {
	*table
	queue []int
}

func (r *remainder) Len() int      { return len(r.queue) }
func (r *remainder) Swap(i, j int) { r.queue[i], r.queue[j] = r.queue[j], r.queue[i] }
func (r *remainder) Push(i any)    { r.queue = append(r.queue, i.(int)) }

func (r *remainder) Less(i, j int) bool {
	return compareRows(r.terms.row(r.queue[i]), r.terms.row(r.queue[j])) > 0
}

func (r *remainder) Pop() any {
	last := r.queue[len(r.queue)-1]
	r.queue = r.queue[:len(r.queue)-1]
	return last
}

// newRemainder starts from a, whose descending terms already form a heap.
func newRemainder(a Poly) *remainder {
	r := &remainder{newTable(a.vars, a.Len(), a.words()), make([]int, a.Len())}
	for i, c := range a.coefs {
		r.at(a.row(i), hashRow(a.row(i))).Set(c)
		r.queue[i] = i
	}
	return r
}

// quoSparse is long division of polynomials of one layout. It stops at the first term that cannot belong to
// an exact quotient, whose degree in each variable is that of a less that of b.
func quoSparse(a, b Poly) (Poly, bool) {
	room, degrees := a.degrees(), b.degrees()
	if !rowDivides(room, degrees) {
		return Poly{}, false
	}
	for j, d := range degrees {
		room[j] -= d
	}
	tail := Poly{vars: b.vars, coefs: b.coefs[1:], exps: b.exps[len(b.vars):]}.Neg()
	hashes, words := tail.hashes(), tail.words()
	rest, quotient := newRemainder(a), newPoly(a.vars, a.Len()/b.Len()+1)
	shift := make([]uint16, len(a.vars))
	var work meter
	for rest.Len() > 0 {
		lead, row := rest.terms.Term(heap.Pop(rest).(int))
		if lead.Sign() == 0 {
			continue
		}
		for j, e := range b.row(0) {
			shift[j] = row[j] - e
		}
		c, ok := quoInt(lead, b.coefs[0])
		if !ok || !rowDivides(row, b.row(0)) || !rowDivides(room, shift) {
			return Poly{}, false
		}
		quotient.push(c, shift)
		checkSize(quotient.Len(), len(shift), len(c.Bits())/2)
		work.spend(float64(b.Len()) * (productWork(len(c.Bits()), words) + float64(2*len(shift))))
		known := rest.terms.Len()
		rest.addMultiple(c, shift, tail, hashes)
		for i := known; i < rest.terms.Len(); i++ {
			heap.Push(rest, i)
		}
	}
	return quotient.trim(), true
}
