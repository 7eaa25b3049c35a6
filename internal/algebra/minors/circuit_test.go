package minors

import (
	"fmt"

	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
)

const ground = -1

var (
	laplace = &mpoly.Var{Name: "s"}
	one     = mpoly.Int(1)
)

func symbol(parts ...any) mpoly.Poly { return mpoly.FromVar(&mpoly.Var{Name: fmt.Sprint(parts...)}) }

func sqrt(n int64) mpoly.Poly {
	square := mpoly.Int(n)
	return mpoly.FromVar(&mpoly.Var{Name: fmt.Sprint("√", n), Square: &square})
}

func timesS(p mpoly.Poly) mpoly.Poly { return p.Mul(mpoly.FromVar(laplace)) }

// A circuit builds a system by modified nodal analysis.
type circuit struct{ System }

func newCircuit() *circuit { return &circuit{System{S: laplace}} }

func (c *circuit) unknown() int {
	c.Size++
	return c.Size - 1
}

func (c *circuit) add(row, col int, value mpoly.Poly) {
	if row != ground && col != ground {
		c.Entries = append(c.Entries, Entry{row, col, value})
	}
}

func (c *circuit) admittance(a, b int, y mpoly.Poly) {
	c.add(a, a, y)
	c.add(b, b, y)
	c.add(a, b, y.Neg())
	c.add(b, a, y.Neg())
}

// impedance adds the branch v(a) − v(b) − z·i = 0, and returns the index of i.
func (c *circuit) impedance(a, b int, z mpoly.Poly) int {
	i := c.unknown()
	c.add(a, i, one)
	c.add(b, i, one.Neg())
	c.add(i, a, one)
	c.add(i, b, one.Neg())
	c.add(i, i, z.Neg())
	return i
}

// source returns a node held at the value of a new input.
func (c *circuit) source() int {
	node := c.unknown()
	c.Inputs = append(c.Inputs, Vector{{c.impedance(node, ground, mpoly.Poly{}), one}})
	return node
}

// buffer returns a node held at the voltage of another.
func (c *circuit) buffer(from int) int {
	node := c.unknown()
	c.add(c.impedance(node, ground, mpoly.Poly{}), from, one.Neg())
	return node
}

func (c *circuit) probe(node int) *circuit {
	c.Outputs = append(c.Outputs, Vector{{node, one}})
	return c
}

// section adds a series resistor and a shunt capacitor, and returns the node between them.
func (c *circuit) section(from int, r, capacitance mpoly.Poly) int {
	node := c.unknown()
	c.impedance(from, node, r)
	c.admittance(node, ground, timesS(capacitance))
	return node
}

// values gives the element with each number its value.
type values func(k int) mpoly.Poly

func symbols(prefix string) values { return func(k int) mpoly.Poly { return symbol(prefix, k) } }

func equal(name string) values { return func(int) mpoly.Poly { return symbol(name) } }

// numbers has symbols for the first few elements only.
func numbers(prefix string, symbolic int) values {
	return func(k int) mpoly.Poly {
		if k < symbolic {
			return symbol(prefix, k)
		}
		return mpoly.Int(int64(100 + k*k%371))
	}
}

func ladder(sections int, r, capacitance values) *circuit {
	c := newCircuit()
	node := c.source()
	for k := range sections {
		node = c.section(node, r(k), capacitance(k))
	}
	return c.probe(node)
}

func bufferedStages(stages int) *circuit {
	c := newCircuit()
	node := c.source()
	for k := range stages {
		node = c.buffer(c.section(node, symbol("R", k), symbol("C", k)))
	}
	return c.probe(node)
}

// mesh is a square of nodes with a capacitor at each, driven at one corner and probed at the opposite one.
// A constant value of r is taken as a conductance.
func mesh(side int, r, capacitance values) *circuit {
	c := newCircuit()
	c.Size = side * side
	resistors := 0
	link := func(a, b int) {
		if value := r(resistors); len(value.Vars()) == 0 {
			c.admittance(a, b, value)
		} else {
			c.impedance(a, b, value)
		}
		resistors++
	}
	for node := range side * side {
		c.admittance(node, ground, timesS(capacitance(node)))
		if node%side > 0 {
			link(node, node-1)
		}
		if node >= side {
			link(node, node-side)
		}
	}
	link(c.source(), 0)
	return c.probe(side*side - 1)
}

var primes = []int64{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71}

// coils adds inductors from the nodes to ground, each pair with the coupling 1/3, and inductances 3·primes[k].
func (c *circuit) coils(primes []int64, nodes ...int) {
	var branches []int
	for k, node := range nodes {
		i := c.impedance(node, ground, timesS(mpoly.Int(3*primes[k])))
		for l, j := range branches {
			mutual := timesS(sqrt(primes[k]).Mul(sqrt(primes[l]))).Neg()
			c.add(i, j, mutual)
			c.add(j, i, mutual)
		}
		branches = append(branches, i)
	}
}

func transformerLadder(transformers int) *circuit {
	c := newCircuit()
	node := c.source()
	for k := range transformers {
		primary := c.section(node, mpoly.Int(int64(k+2)), one)
		node = c.unknown()
		c.admittance(node, ground, one)
		c.coils(primes[2*k:], primary, node)
	}
	return c.probe(node)
}

// coupledCoils has a coil at each node of an RC ladder, all coupled to each other.
func coupledCoils(coils int) *circuit {
	c := newCircuit()
	nodes := []int{c.source()}
	for k := range coils {
		nodes = append(nodes, c.section(nodes[k], mpoly.Int(int64(k+2)), one))
	}
	c.coils(primes, nodes[1:]...)
	return c.probe(nodes[coils])
}

// withEveryState probes the first nodes, and adds an input with a symbolic initial charge at each.
func (c *circuit) withEveryState(nodes int) *circuit {
	var charges Vector
	for node := range nodes {
		charges = append(charges, Weight{node, symbol("q", node)})
		c.probe(node)
	}
	c.Inputs = append(c.Inputs, charges)
	return c
}
