package pencil

import (
	"math/big"
	"math/rand/v2"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
)

// matrix is a system written as one bordered matrix,
//
//	⎡ G + sC    Inputs ⎤
//	⎣ Outputsᵀ  0      ⎦
//
// Eliminating its core G + sC leaves −Outputsᵀ(G + sC)⁻¹Inputs in the corner.
type matrix struct {
	size, inputs, outputs int32
	terms                 []term  // by row
	start                 []int32 // row r has terms[start[r]:start[r+1]]
	values                []value // a circuit repeats few values many times
}

// term adds values[value] to a cell, times s if it is dynamic.
type term struct {
	row, col, value int32
	dynamic         bool
}

// value is a nonzero rational.
type value struct {
	magnitude fraction
	negative  bool
}

func newMatrix(sys System) *matrix {
	m := &matrix{size: int32(sys.Size), inputs: int32(len(sys.Inputs)), outputs: int32(len(sys.Outputs))}
	terms := make([]term, 0, len(sys.Entries)+len(sys.Inputs)+len(sys.Outputs))
	known := map[value]int32{}
	add := func(row, col int, x *big.Rat, dynamic bool) {
		if x == nil || x.Sign() == 0 {
			return
		}
		v := value{fraction{naturalOf(x.Num()), naturalOf(x.Denom())}, x.Sign() < 0}
		index, ok := known[v]
		if !ok {
			index = int32(len(m.values))
			known[v] = index
			m.values = append(m.values, v)
		}
		terms = append(terms, term{int32(row), int32(col), index, dynamic})
	}
	for _, e := range sys.Entries {
		add(e.Row, e.Col, e.G, false)
		add(e.Row, e.Col, e.C, true)
	}
	for i, input := range sys.Inputs {
		for _, w := range input {
			add(w.Index, sys.Size+i, w.Value, false)
		}
	}
	for o, output := range sys.Outputs {
		for _, w := range output {
			add(sys.Size+o, w.Index, w.Value, false)
		}
	}
	m.terms, m.start = groupBy(terms, m.height(), func(t term) int32 { return t.row })
	return m
}

// groupBy sorts items stably by a key below n. Those of key k are then
// sorted[start[k]:start[k+1]].
func groupBy[T any](items []T, n int32, key func(T) int32) (sorted []T, start []int32) {
	start = make([]int32, n+2)
	for _, item := range items {
		start[key(item)+2]++
	}
	for k := range n {
		start[k+2] += start[k+1]
	}
	sorted = make([]T, len(items))
	for _, item := range items {
		next := &start[key(item)+1]
		sorted[*next] = item
		*next++
	}
	return sorted, start[:n+1]
}

func (m *matrix) height() int32 { return m.size + m.outputs }
func (m *matrix) width() int32  { return m.size + m.inputs }

func (m *matrix) row(r int32) []term { return m.terms[m.start[r]:m.start[r+1]] }

// polys counts the determinant and the numerators.
func (m *matrix) polys() int { return 1 + int(m.outputs)*int(m.inputs) }

// residues returns the values in f, or false if its prime divides a denominator.
func (m *matrix) residues(f modular.Field) ([]uint64, bool) {
	n := len(m.values)
	space := make([]uint64, 3*n)
	residues := space[:n]
	for k, v := range m.values {
		residues[k] = v.magnitude.den.reduce(f)
	}
	if !f.InvAll(residues, space[n:]) {
		return nil, false
	}
	for k, v := range m.values {
		residues[k] = f.Mul(residues[k], v.magnitude.num.reduce(f))
		if v.negative {
			residues[k] = f.Neg(residues[k])
		}
	}
	return residues, true
}

// at returns the terms of the matrix at the point s of f, in the order of
// m.terms, or false if the prime divides a denominator.
func (m *matrix) at(f modular.Field, s uint64) ([]triplet, bool) {
	residues, ok := m.residues(f)
	if !ok {
		return nil, false
	}
	triplets := make([]triplet, len(m.terms))
	for k, t := range m.terms {
		triplets[k] = triplet{t.row, t.col, residues[t.value]}
		if t.dynamic {
			triplets[k].value = f.Mul(residues[t.value], s)
		}
	}
	return triplets, true
}

// atRandomPoint returns the terms at a random point of the first field drawn
// whose prime divides no denominator.
func (m *matrix) atRandomPoint(draw func() modular.Field) (f modular.Field, s uint64, triplets []triplet) {
	for ok := false; !ok; triplets, ok = m.at(f, s) {
		f = draw()
		s = randomUnit(f)
	}
	return f, s, triplets
}

// randomUnit returns a random nonzero element.
func randomUnit(f modular.Field) uint64 { return 1 + rand.Uint64N(f.Modulus()-1) }
