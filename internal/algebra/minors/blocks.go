package minors

import (
	"cmp"
	"encoding/binary"
	"slices"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
)

// A block is a square submatrix. Its rows and its columns are sorted.
type block struct{ rows, cols []int }

// key identifies a block within its matrix.
func (b block) key() string {
	key := make([]byte, 0, 4*len(b.rows))
	for i, row := range b.rows {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(row)), uint64(b.cols[i]))
	}
	return string(key)
}

// join returns the block that some blocks of a block triangular form make up. Its determinant is sign times
// the product of theirs.
func join(blocks []block) (whole block, sign int) {
	for _, b := range blocks {
		whole.rows, whole.cols = append(whole.rows, b.rows...), append(whole.cols, b.cols...)
	}
	sign = parity(whole.rows) * parity(whole.cols)
	slices.Sort(whole.rows)
	slices.Sort(whole.cols)
	return whole, sign
}

// irreducibleBlocks returns the diagonal blocks of the finest block triangular form of m, in the order of their
// first rows: the strongly connected components, once a matching has put an entry at each place on the diagonal.
// Without such a matching the determinant is zero, and ok is false.
func irreducibleBlocks(m matrix) (blocks []block, ok bool) {
	rowOf, matched := match(m)
	if matched < len(m) {
		return nil, false
	}
	graph := simple.NewDirectedGraph()
	for col := range m {
		graph.AddNode(simple.Node(col))
	}
	for col, row := range rowOf {
		for _, w := range m[row] {
			if w.Index != col {
				graph.SetEdge(simple.Edge{F: simple.Node(col), T: simple.Node(w.Index)})
			}
		}
	}
	for _, component := range topo.TarjanSCC(graph) {
		var b block
		for _, node := range component {
			b.rows, b.cols = append(b.rows, rowOf[node.ID()]), append(b.cols, int(node.ID()))
		}
		slices.Sort(b.rows)
		slices.Sort(b.cols)
		blocks = append(blocks, b)
	}
	slices.SortFunc(blocks, func(a, b block) int { return cmp.Compare(a.rows[0], b.rows[0]) })
	return blocks, true
}

// match pairs as many columns as it can with distinct rows that have an entry in them, by augmenting paths.
// An unmatched column has the row −1.
func match(m matrix) (rowOf []int, matched int) {
	rowOf = slices.Repeat([]int{-1}, len(m))
	visitedBy := slices.Clone(rowOf)
	var augment func(row, search int) bool
	augment = func(row, search int) bool {
		if i := slices.IndexFunc(m[row], func(w Weight) bool { return rowOf[w.Index] < 0 }); i >= 0 {
			rowOf[m[row][i].Index] = row
			return true
		}
		for _, w := range m[row] {
			if visitedBy[w.Index] == search {
				continue
			}
			if visitedBy[w.Index] = search; augment(rowOf[w.Index], search) {
				rowOf[w.Index] = row
				return true
			}
		}
		return false
	}
	for row := range m {
		if augment(row, row) {
			matched++
		}
	}
	return rowOf, matched
}
