package mpoly

import (
	"math/big"
	"slices"
	"strings"
)

// This file manages the table of exponents. A Poly under construction may list variables that it lacks;
// trim restores the invariant.

func sameVar(a, b *Var) bool { return a == b || a.Name == b.Name }

func compareVars(a, b *Var) int {
	if a == b {
		return 0
	}
	return strings.Compare(a.Name, b.Name)
}

// newPoly returns 0 with room for some terms.
func newPoly(vars []*Var, terms int) Poly {
	return Poly{vars: vars, coefs: make([]*big.Int, 0, terms), exps: make([]uint16, 0, terms*len(vars))}
}

// push appends a term, which must come after all the others.
func (p *Poly) push(c *big.Int, row []uint16) {
	p.coefs = append(p.coefs, c)
	p.exps = append(p.exps, row...)
}

// pushTail appends the terms of q, which has the same variables, from term i on.
func (p *Poly) pushTail(q Poly, i int) {
	p.coefs = append(p.coefs, q.coefs[i:]...)
	p.exps = append(p.exps, q.exps[i*len(q.vars):]...)
}

func (p *Poly) row(i int) []uint16 {
	n := len(p.vars)
	return p.exps[i*n : (i+1)*n : (i+1)*n]
}

// index returns the column of v, or −1.
func (p Poly) index(v *Var) int {
	if j, found := slices.BinarySearchFunc(p.vars, v, compareVars); found {
		return j
	}
	return -1
}

// degrees returns the highest exponent in each column.
func (p Poly) degrees() []uint16 {
	degrees := make([]uint16, len(p.vars))
	for i := range p.coefs {
		for j, e := range p.row(i) {
			degrees[j] = max(degrees[j], e)
		}
	}
	return degrees
}

// union merges two sorted lists of variables. It returns one of them where that holds the other.
func union(a, b []*Var) []*Var {
	if len(a) < len(b) {
		a, b = b, a
	}
	merged, i := a, 0
	for _, v := range b {
		for i < len(merged) && compareVars(merged[i], v) < 0 {
			i++
		}
		if i < len(merged) && sameVar(merged[i], v) {
			continue
		}
		if len(merged) == len(a) {
			merged = append(make([]*Var, 0, len(a)+len(b)), a...)
		}
		merged = slices.Insert(merged, i, v)
	}
	return merged
}

// A span is a run of n columns that moves as one from an old layout to a new one.
type span struct{ from, to, n int }

// spans appends the runs of variables that two sorted lists share.
func spans(runs []span, from, to []*Var) []span {
	for i, j := 0, 0; i < len(from) && j < len(to); {
		order := compareVars(from[i], to[j])
		if order == 0 {
			if last := len(runs) - 1; last >= 0 && runs[last].from+runs[last].n == i && runs[last].to+runs[last].n == j {
				runs[last].n++
			} else {
				runs = append(runs, span{i, j, 1})
			}
		}
		if order <= 0 {
			i++
		}
		if order >= 0 {
			j++
		}
	}
	return runs
}

// columns returns a new table of p's exponents with one column for each of vars.
func (p Poly) columns(vars []*Var) []uint16 {
	checkSize(p.Len(), len(vars), 0)
	var buffer [8]span
	exps := make([]uint16, p.Len()*len(vars))
	runs := spans(buffer[:0], p.vars, vars)
	for i := range p.coefs {
		from, to := p.row(i), exps[i*len(vars):]
		for _, run := range runs {
			copy(to[run.to:], from[run.from:run.from+run.n])
		}
	}
	return exps
}

// over lays p out over vars, which must include its own variables.
func (p Poly) over(vars []*Var) Poly {
	if len(vars) == len(p.vars) {
		return Poly{vars: vars, coefs: p.coefs, exps: p.exps}
	}
	return Poly{vars: vars, coefs: p.coefs, exps: p.columns(vars)}
}

// trim drops the variables that occur in no term.
func (p Poly) trim() Poly {
	if p.IsZero() {
		return Poly{}
	}
	kept, dropped := p.vars, 0
	for j := range p.vars {
		if p.columnUsed(j) {
			continue
		}
		if dropped == 0 {
			kept = slices.Clone(p.vars)
		}
		kept = slices.Delete(kept, j-dropped, j-dropped+1)
		dropped++
	}
	if dropped == 0 {
		return p
	}
	return Poly{vars: kept, coefs: p.coefs, exps: p.columns(kept)}
}

func (p *Poly) columnUsed(j int) bool {
	for i := j; i < len(p.exps); i += len(p.vars) {
		if p.exps[i] != 0 {
			return true
		}
	}
	return false
}

// compareRows orders two rows of equal length lexicographically.
func compareRows(a, b []uint16) int {
	b = b[:len(a)]
	for j, e := range a {
		if e != b[j] {
			return int(e) - int(b[j])
		}
	}
	return 0
}
