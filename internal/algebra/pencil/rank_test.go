package pencil

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
)

// rankOfColumns returns the rank of some columns of the pencil, at a point that
// is no root of a minor of the small matrices tested.
func rankOfColumns(sys System, cols []int) int {
	a := dense(sys, rat(1000003, 999983))
	for r, row := range a {
		a[r] = nil
		for _, c := range cols {
			a[r] = append(a[r], row[c])
		}
	}
	rank, _ := gaussJordan(a, len(cols))
	return rank
}

func checkMinimalDependent(t *testing.T, sys System, cols []int) {
	t.Helper()
	if !slices.IsSorted(cols) || rankOfColumns(sys, cols) != len(cols)-1 {
		t.Fatalf("columns %v of %v are not a dependent set in order", cols, sys)
	}
	for k := range cols {
		if fewer := slices.Delete(slices.Clone(cols), k, k+1); rankOfColumns(sys, fewer) != len(fewer) {
			t.Fatalf("columns %v of %v are already dependent", fewer, sys)
		}
	}
}

func TestDeficiencyOfRandomPencils(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 500 {
		sys := randomSystem(r, r.IntN(9), func() *big.Rat { return rat(r.Int64N(5)-2, 1) })
		rows, cols := Deficiency(sys)
		if rankOfColumns(sys, r.Perm(sys.Size)) == sys.Size {
			if rows != nil || cols != nil {
				t.Fatalf("the regular %v has the deficiency %v, %v", sys, rows, cols)
			}
			continue
		}
		checkMinimalDependent(t, sys, cols)
		for k, e := range sys.Entries {
			sys.Entries[k].Row, sys.Entries[k].Col = e.Col, e.Row
		}
		checkMinimalDependent(t, sys, rows)
	}
}

func TestDeficiencyOfCircuits(t *testing.T) {
	check := func(name string, c *circuit, want ...int) {
		if rows, cols := Deficiency(c.System); !slices.Equal(rows, want) || !slices.Equal(cols, want) {
			t.Errorf("%s: got %v, %v, want %v for both", name, rows, cols, want)
		}
	}
	c := newCircuit()
	n := c.source()
	c.resistor(n, ground, rat(1, 1))
	check("a loop of sources", c, 1, c.branch(n, ground, nil))

	c = newCircuit()
	c.series(c.source(), rat(1, 1))
	c.capacitor(c.series(c.node(), rat(5, 1)), c.node(), rat(1, 1))
	check("an island", c, 3, 4, 5)

	prime := int64(modular.Prime(0).Modulus())
	for _, ohms := range []*big.Rat{rat(prime, 1), rat(1, prime)} {
		c = newCircuit()
		c.resistor(c.node(), ground, ohms)
		check("a resistor that hides from the first prime", c)
	}
}

func TestOrder(t *testing.T) {
	c := newCircuit()
	a, b, d := c.node(), c.node(), c.node()
	for want, grow := range []func(){
		func() { c.resistor(a, b, rat(1, 1)) },
		func() { c.capacitor(a, b, rat(int64(modular.Prime(0).Modulus()), 1)) },
		func() { c.capacitor(b, d, rat(2, 1)); c.capacitor(d, a, rat(3, 1)) }, // a loop of three has two states
		func() { c.branch(a, ground, rat(1, 1)) },
	} {
		if grow(); Order(c.System) != want {
			t.Errorf("Order = %d, want %d", Order(c.System), want)
		}
	}
	if got := Order(rlcLadder(40)); got != 40 {
		t.Errorf("a ladder of order 40 has the Order %d", got)
	}
}
