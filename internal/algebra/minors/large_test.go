package minors

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
)

// A point maps polynomials into a prime field.
type point struct {
	modular.Field
	values map[string]uint64
	random *rand.Rand
}

// newPoint finds a field in which every radical of the system has a value.
func newPoint(system System) point {
	for i := 0; ; i++ {
		if at := (point{modular.Prime(i), map[string]uint64{}, rand.New(rand.NewPCG(3, 3))}); at.takeRoots(system) {
			return at
		}
	}
}

func (at point) takeRoots(system System) bool {
	for _, e := range system.Entries {
		for _, v := range e.Value.Vars() {
			if v.Square == nil {
				continue
			}
			square, _ := v.Square.Constant()
			root := new(big.Int).ModSqrt(square, new(big.Int).SetUint64(at.Modulus()))
			if root == nil {
				return false
			}
			at.values[v.Name] = at.Reduce(root)
		}
	}
	return true
}

func (at point) eval(factors ...mpoly.Poly) uint64 {
	product := at.One()
	for _, p := range factors {
		var sum uint64
		for i := range p.Len() {
			c, exps := p.Term(i)
			term := at.Reduce(c)
			for j, v := range p.Vars() {
				if _, ok := at.values[v.Name]; !ok {
					at.values[v.Name] = at.From(at.random.Uint64())
				}
				term = at.Mul(term, at.Pow(at.values[v.Name], uint64(exps[j])))
			}
			sum = at.Add(sum, term)
		}
		product = at.Mul(product, sum)
	}
	return product
}

// gaussJordan returns det A, and the rows of [I | A⁻¹·Inputs].
func (at point) gaussJordan(system System) (det uint64, rows [][]uint64) {
	n := system.Size
	for range n {
		rows = append(rows, make([]uint64, n+len(system.Inputs)))
	}
	for _, e := range system.Entries {
		rows[e.Row][e.Col] = at.Add(rows[e.Row][e.Col], at.eval(e.Value))
	}
	for i, input := range system.Inputs {
		for _, w := range input {
			rows[w.Index][n+i] = at.Add(rows[w.Index][n+i], at.eval(w.Value))
		}
	}
	det = at.One()
	for k := range n {
		if i := k + slices.IndexFunc(rows[k:], func(row []uint64) bool { return row[k] != 0 }); i != k {
			rows[i], rows[k], det = rows[k], rows[i], at.Neg(det)
		}
		pivot, inverse := rows[k], at.Inv(rows[k][k])
		det = at.Mul(det, pivot[k])
		for j := range pivot {
			pivot[j] = at.Mul(pivot[j], inverse)
		}
		for i, row := range rows {
			for j, factor := k, row[k]; i != k && factor != 0 && j < len(row); j++ {
				row[j] = at.Sub(row[j], at.Mul(factor, pivot[j]))
			}
		}
	}
	return det, rows
}

func TestLargeCircuitsMatchEliminationAtAPoint(t *testing.T) {
	for name, c := range map[string]*circuit{
		"ladder with two symbols":  ladder(100, numbers("R", 1), numbers("C", 1)),
		"symbolic mesh":            mesh(3, symbols("R"), symbols("C")),
		"mesh with two symbols":    mesh(8, numbers("R", 1), numbers("C", 1)),
		"mesh with every state":    mesh(5, numbers("R", 1), numbers("C", 0)).withEveryState(25),
		"mesh of equal parts":      mesh(8, equal("R"), equal("C")),
		"equal parts, every state": mesh(5, equal("R"), equal("C")).withEveryState(25),
		"mesh of equal capacitors": mesh(6, numbers("R", 2), equal("C")),
		"transformers":             transformerLadder(4),
		"coupled coils":            coupledCoils(8),
	} {
		t.Run(name, func(t *testing.T) {
			solution, at := mustSolve(t, c.System), newPoint(c.System)
			det, rows := at.gaussJordan(c.System)
			if at.eval(solution.Determinant...) != det {
				t.Fatal("the determinant is wrong")
			}
			for o, output := range c.Outputs {
				for i := range c.Inputs {
					if at.eval(solution.Numerators[o][i]...) != at.Mul(det, rows[output[0].Index][c.Size+i]) {
						t.Errorf("numerator %d, %d is wrong", o, i)
					}
				}
			}
		})
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, c := range []struct {
		name string
		*circuit
		refused bool
	}{
		{"RC", ladder(1, symbols("R"), symbols("C")), false},
		{"Ladder10", ladder(10, symbols("R"), symbols("C")), false},
		{"Ladder12", ladder(12, symbols("R"), symbols("C")), false},
		{"Stages20", bufferedStages(20), false},
		{"Mesh3", mesh(3, symbols("R"), symbols("C")), false},
		{"Ladder100TwoSymbols", ladder(100, numbers("R", 1), numbers("C", 1)), false},
		{"Ladder100EqualSections", ladder(100, equal("R"), equal("C")), false},
		{"Mesh10TwoSymbols", mesh(10, numbers("R", 1), numbers("C", 1)), false},
		{"Mesh10EqualParts", mesh(10, equal("R"), equal("C")), false},
		{"Mesh6EveryState", mesh(6, numbers("R", 1), numbers("C", 0)).withEveryState(36), false},
		{"Transformers10", transformerLadder(10), false},
		{"Coils8", coupledCoils(8), false},
		{"Ladder30Refused", ladder(30, symbols("R"), symbols("C")), true},
		{"Mesh4Refused", mesh(4, symbols("R"), symbols("C")), true},
		{"Mesh10Refused", mesh(10, symbols("R"), symbols("C")), true},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Solve(b.Context(), c.System); (err != nil) != c.refused {
					b.Fatal(err)
				}
			}
		})
	}
}
