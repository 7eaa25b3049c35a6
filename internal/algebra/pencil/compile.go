package pencil

import (
	"context"
	"slices"
)

// register names a row of values, one for each point that is worked on at once.
type register int32

// zero stands for a value that is zero by structure, and has no storage.
const zero register = 0

type opcode uint8

const (
	opClear    opcode = iota // dst = 0
	opConstant               // dst = g[operand]
	opLinear                 // dst = g[operand] + s·c[operand]
	opSubtract               // dst −= Σ a·b over the first operand pairs
	opScale                  // dst ·= register operand
	opPivot                  // det ·= dst, then dst = 1/dst
	opEmit                   // polynomial number operand has the value −det·dst
)

// maxPairs is how many products one instruction reduces together.
const maxPairs = 4

type pair struct{ a, b register }

type instruction struct {
	op      opcode
	dst     register
	operand int32
	pairs   [maxPairs]pair
}

// program is straight-line code that factorises a Schur complement and solves
// it for every input and output.
type program struct {
	code      []instruction
	registers int
}

// entry is an element of a sparse vector that is indexed by step.
type entry struct {
	step int32
	reg  register
}

// compiler writes a program. The core is factorised as L·U, where U has a unit
// diagonal and L has the pivots.
type compiler struct {
	program
	used         register
	lower, upper [][]entry  // by step: the rows of L and U without their diagonals
	inverses     []register // by step
}

// compile turns the pivots chosen for the core of the slots into a program.
func compile(ctx context.Context, m *matrix, slots []slot, steps []step) (*program, error) {
	n := len(steps)
	c := &compiler{lower: make([][]entry, n), upper: make([][]entry, n), inverses: make([]register, n)}
	c.code = make([]instruction, 0, 4*len(slots))
	l := newLayout(m, slots, steps)
	row, pending := make([]register, n), make([][]pair, n)
	for k, s := range steps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, source := range l.core[k] {
			row[source.step] = c.load(source)
		}
		c.factorRow(int32(k), s, l, row, pending)
	}
	err := c.solveAll(ctx, m, l)
	return &c.program, err
}

// source is a slot as an element of a vector that is indexed by step.
type source struct {
	step, slot int32
	dynamic    bool
}

// layout sorts the slots into the blocks of the bordered matrix.
type layout struct {
	stepOfCol             []int32
	updates               [][]int32 // by step: the earlier steps that change its row
	core, inputs, outputs [][]source
	corner                map[[2]int32]int32 // by output and input
}

func newLayout(m *matrix, slots []slot, steps []step) *layout {
	l := &layout{
		stepOfCol: make([]int32, m.size), updates: make([][]int32, len(steps)), core: make([][]source, len(steps)),
		inputs: make([][]source, m.inputs), outputs: make([][]source, m.outputs), corner: map[[2]int32]int32{},
	}
	stepOfRow := make([]int32, m.size)
	for k, s := range steps {
		stepOfRow[s.row], l.stepOfCol[s.col] = int32(k), int32(k)
	}
	for k, s := range steps {
		for _, r := range s.lower {
			l.updates[stepOfRow[r]] = append(l.updates[stepOfRow[r]], int32(k))
		}
	}
	for k, s := range slots {
		switch output, input := s.row-m.size, s.col-m.size; {
		case output >= 0 && input >= 0:
			l.corner[[2]int32{output, input}] = int32(k)
		case output >= 0:
			l.outputs[output] = append(l.outputs[output], source{l.stepOfCol[s.col], int32(k), false})
		case input >= 0:
			l.inputs[input] = append(l.inputs[input], source{stepOfRow[s.row], int32(k), false})
		default:
			row := &l.core[stepOfRow[s.row]]
			*row = append(*row, source{l.stepOfCol[s.col], int32(k), s.dynamic})
		}
	}
	return l
}

func (c *compiler) emit(op opcode, dst register, operand int32) {
	c.code = append(c.code, instruction{op: op, dst: dst, operand: operand})
}

// define gives a new register its first value.
func (c *compiler) define(op opcode, operand int32) register {
	c.used++
	c.registers = max(c.registers, int(c.used)+1)
	c.emit(op, c.used, operand)
	return c.used
}

func (c *compiler) load(s source) register {
	if s.dynamic {
		return c.define(opLinear, s.slot)
	}
	return c.define(opConstant, s.slot)
}

// subtract takes a sum of products from dst, and returns where the result is.
func (c *compiler) subtract(dst register, pairs []pair) register {
	if dst == zero && len(pairs) > 0 {
		dst = c.define(opClear, 0)
	}
	for len(pairs) > 0 {
		in := instruction{op: opSubtract, dst: dst}
		in.operand = int32(copy(in.pairs[:], pairs))
		c.code, pairs = append(c.code, in), pairs[in.operand:]
	}
	return dst
}

// factorRow computes row k of L and U from the loaded row, which it leaves zero.
// The products due to each entry wait in pending until the entry is needed.
func (c *compiler) factorRow(k int32, s step, l *layout, row []register, pending [][]pair) {
	finish := func(j int32) register {
		reg := c.subtract(row[j], pending[j])
		row[j], pending[j] = zero, pending[j][:0]
		return reg
	}
	c.lower[k], c.upper[k] = make([]entry, len(l.updates[k])), make([]entry, len(s.upper))
	for n, j := range l.updates[k] {
		multiple := finish(j)
		c.lower[k][n] = entry{j, multiple}
		for _, u := range c.upper[j] {
			pending[u.step] = append(pending[u.step], pair{multiple, u.reg})
		}
	}
	c.inverses[k] = finish(k)
	c.emit(opPivot, c.inverses[k], 0)
	for n, u := range s.upper {
		j := l.stepOfCol[u.col]
		c.upper[k][n] = entry{j, finish(j)}
		c.emit(opScale, c.upper[k][n].reg, int32(c.inverses[k]))
	}
}

// triangle is a triangular matrix by rows. Its diagonal is 1 if inverses is nil.
type triangle struct {
	rows     [][]entry
	inverses []register
}

// solveAll emits the corner less Outputsᵀ(LU)⁻¹Inputs, with one solve for each
// input or one transposed solve for each output, whichever are fewer.
func (c *compiler) solveAll(ctx context.Context, m *matrix, l *layout) error {
	sides, probes := l.inputs, l.outputs
	first, second := triangle{c.lower, c.inverses}, triangle{c.upper, nil}
	transposed := m.outputs < m.inputs
	if transposed {
		sides, probes = probes, sides
		first, second = triangle{transpose(c.upper), nil}, triangle{transpose(c.lower), c.inverses}
	}
	weights, needed := c.loadProbes(probes, second)
	shared, x := c.used, make([]register, len(needed))
	var pairs []pair
	for a, side := range sides {
		if err := ctx.Err(); err != nil {
			return err
		}
		c.used = shared
		c.substitute(x, side, first, second, needed)
		for b, probe := range weights {
			output, input := int32(b), int32(a)
			if transposed {
				output, input = input, output
			}
			solved, result := c.used, zero
			if slot, ok := l.corner[[2]int32{output, input}]; ok {
				result = c.define(opConstant, slot)
			}
			pairs = products(pairs[:0], probe, x)
			if result = c.subtract(result, pairs); result != zero {
				c.emit(opEmit, result, 1+output*m.inputs+input)
			}
			c.used = solved
		}
	}
	return nil
}

// loadProbes loads the vectors that each solution is multiplied by, and finds
// the unknowns that they depend on through the upper triangle.
func (c *compiler) loadProbes(probes [][]source, upper triangle) (weights [][]entry, needed []bool) {
	weights, needed = make([][]entry, len(probes)), make([]bool, len(upper.rows))
	for b, probe := range probes {
		for _, s := range probe {
			weights[b] = append(weights[b], entry{s.step, c.load(s)})
			needed[s.step] = true
		}
	}
	for k, row := range upper.rows {
		for _, e := range row {
			needed[e.step] = needed[e.step] || needed[k]
		}
	}
	return weights, needed
}

// substitute sets the needed entries of x to upper⁻¹·lower⁻¹·side.
func (c *compiler) substitute(x []register, side []source, lower, upper triangle, needed []bool) {
	clear(x)
	for _, s := range side {
		x[s.step] = c.load(s)
	}
	var pairs []pair
	solve := func(t triangle, k int) {
		pairs = products(pairs[:0], t.rows[k], x)
		if x[k] = c.subtract(x[k], pairs); x[k] != zero && t.inverses != nil {
			c.emit(opScale, x[k], int32(t.inverses[k]))
		}
	}
	for k := range x {
		solve(lower, k)
	}
	for k, wanted := range slices.Backward(needed) {
		if wanted {
			solve(upper, k)
		}
	}
}

// products appends the nonzero terms of row·x to pairs.
func products(pairs []pair, row []entry, x []register) []pair {
	for _, e := range row {
		if x[e.step] != zero {
			pairs = append(pairs, pair{e.reg, x[e.step]})
		}
	}
	return pairs
}

func transpose(rows [][]entry) [][]entry {
	cols := make([][]entry, len(rows))
	for k, row := range rows {
		for _, e := range row {
			cols[e.step] = append(cols[e.step], entry{int32(k), e.reg})
		}
	}
	return cols
}
