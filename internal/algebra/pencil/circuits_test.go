package pencil

import (
	"math/big"
	"math/rand/v2"
)

// ground is the node that has no unknown.
const ground = -1

// circuit builds a system by modified nodal analysis.
type circuit struct {
	System
	random *rand.Rand
}

func newCircuit() *circuit { return &circuit{random: rand.New(rand.NewPCG(1, 2))} }

func rat(num, den int64) *big.Rat { return big.NewRat(num, den) }

func unitVector(index int) Vector { return Vector{{index, rat(1, 1)}} }

func (c *circuit) node() int {
	c.Size++
	return c.Size - 1
}

// e12 returns a preferred value between num/den and ten times that.
func (c *circuit) e12(num, den int64) *big.Rat {
	series := [...]int64{10, 12, 15, 18, 22, 27, 33, 39, 47, 56, 68, 82}
	return rat(series[c.random.IntN(len(series))]*num, 10*den)
}

func (c *circuit) kilohms() *big.Rat    { return c.e12(1000, 1) }
func (c *circuit) nanofarads() *big.Rat { return c.e12(1, 1e9) }

func (c *circuit) add(row, col int, g, capacitance *big.Rat) {
	if row != ground && col != ground {
		c.Entries = append(c.Entries, Entry{row, col, g, capacitance})
	}
}

func (c *circuit) admittance(a, b int, g, capacitance *big.Rat) {
	c.add(a, a, g, capacitance)
	c.add(b, b, g, capacitance)
	c.add(a, b, negated(g), negated(capacitance))
	c.add(b, a, negated(g), negated(capacitance))
}

func negated(x *big.Rat) *big.Rat {
	if x == nil {
		return nil
	}
	return new(big.Rat).Neg(x)
}

func (c *circuit) resistor(a, b int, ohms *big.Rat) { c.admittance(a, b, new(big.Rat).Inv(ohms), nil) }

func (c *circuit) capacitor(a, b int, farads *big.Rat) { c.admittance(a, b, nil, farads) }

// branch adds an inductor, or a voltage source if henries is nil, and returns
// the index of its current.
func (c *circuit) branch(a, b int, henries *big.Rat) int {
	k := c.node()
	c.add(a, k, rat(1, 1), nil)
	c.add(b, k, rat(-1, 1), nil)
	c.add(k, a, rat(1, 1), nil)
	c.add(k, b, rat(-1, 1), nil)
	c.add(k, k, nil, negated(henries))
	return k
}

// source returns a new node whose voltage is a new input.
func (c *circuit) source() int {
	n := c.node()
	c.Inputs = append(c.Inputs, unitVector(c.branch(n, ground, nil)))
	return n
}

// series returns a new node behind a resistor.
func (c *circuit) series(from int, ohms *big.Rat) int {
	n := c.node()
	c.resistor(from, n, ohms)
	return n
}

// finish takes the output at a node, and adds a charge there as a second input.
func (c *circuit) finish(output int) System {
	c.Outputs = append(c.Outputs, unitVector(output))
	c.Inputs = append(c.Inputs, Vector{{output, rat(24, 1e10)}})
	return c.System
}

func rlcLadder(order int) System {
	c := newCircuit()
	n := c.series(c.source(), rat(47, 1))
	for range order / 2 {
		m := c.node()
		c.branch(n, m, c.e12(1, 1e3))
		n = c.series(m, c.e12(1, 1))
		c.capacitor(n, ground, c.e12(1, 1e6))
	}
	c.resistor(n, ground, rat(47, 1))
	return c.finish(n)
}

// chain is resistors in series, with a capacitor to ground after every so many.
func chain(resistors, every int) System {
	c := newCircuit()
	n := c.source()
	for k := range resistors {
		if n = c.series(n, c.kilohms()); (k+1)%every == 0 {
			c.capacitor(n, ground, c.nanofarads())
		}
	}
	return c.finish(n)
}

// loaded hangs capacitors on nodes chosen at random, and takes the output at the last node.
func (c *circuit) loaded(nodes []int, capacitors int) System {
	for _, k := range c.random.Perm(len(nodes))[:capacitors] {
		c.capacitor(nodes[k], ground, c.nanofarads())
	}
	return c.finish(nodes[len(nodes)-1])
}

// grid is a square mesh of resistors, all of 1 kΩ if equal is set.
func grid(side, capacitors int, equal bool) System {
	c := newCircuit()
	ohms := c.kilohms
	if equal {
		ohms = func() *big.Rat { return rat(1000, 1) }
	}
	nodes := []int{c.series(c.source(), rat(100, 1))}
	for k := 1; k < side*side; k++ {
		nodes = append(nodes, c.node())
		if k%side > 0 {
			c.resistor(nodes[k-1], nodes[k], ohms())
		}
		if k >= side {
			c.resistor(nodes[k-side], nodes[k], ohms())
		}
	}
	return c.loaded(nodes, capacitors)
}

// tree is a binary tree of resistors, whose leaves are grounded through one more
// if terminated is set.
func tree(size, capacitors int, terminated bool) System {
	c := newCircuit()
	nodes := []int{c.series(c.source(), c.kilohms())}
	for k := 1; k < size; k++ {
		nodes = append(nodes, c.series(nodes[(k-1)/2], c.kilohms()))
		if terminated && 2*k+1 >= size {
			c.resistor(nodes[k], ground, c.kilohms())
		}
	}
	return c.loaded(nodes, capacitors)
}

// star is dividers that all hang from one node.
func star(dividers, capacitors int) System {
	c := newCircuit()
	hub := c.series(c.source(), rat(1, 1))
	var nodes []int
	for k := range dividers {
		nodes = append(nodes, c.series(hub, c.kilohms()))
		c.resistor(nodes[k], ground, c.kilohms())
	}
	return c.loaded(nodes, capacitors)
}

// attenuator is a ladder of series and shunt resistors.
func attenuator(sections, capacitors int) System {
	c := newCircuit()
	nodes := []int{c.source()}
	for k := range sections {
		nodes = append(nodes, c.series(nodes[k], c.e12(1, 1)))
		c.resistor(nodes[k+1], ground, c.kilohms())
	}
	return c.loaded(nodes[1:], capacitors)
}

// withPorts replaces the inputs and outputs with unknowns spread over the system.
func withPorts(sys System, outputs, inputs int) System {
	spread := func(n int) (vectors []Vector) {
		for k := range n {
			vectors = append(vectors, unitVector(sys.Size-1-k*sys.Size/n))
		}
		return vectors
	}
	sys.Outputs, sys.Inputs = spread(outputs), spread(inputs)
	return sys
}
