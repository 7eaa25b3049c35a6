package pencil

import (
	"context"
	"slices"
)

// register names a row of values, one for each point that is worked on at once.
type register = int32

// zero stands for a value that is zero by structure, and has no storage.
const zero register = 0

type opcode uint8

const (
	opClear    opcode = iota // dst = 0
	opConstant               // dst = g in slot a
	opLinear                 // dst = g + s·c in slot a
	opSubtract               // dst −= a·b
	opScale                  // dst ·= a
	opPivot                  // det ·= dst, then dst = 1/dst
	opEmit                   // polynomial number a has the value −det·dst
)

type instruction struct {
	op        opcode
	dst, a, b int32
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
	row := make([]register, n)
	for k, s := range steps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, source := range l.core[k] {
			row[source.step] = c.load(source)
		}
		c.factorRow(int32(k), s, l, row)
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
	uses, start := updatesByRow(steps, m.size)
	for k, s := range steps {
		stepOfRow[s.row], l.stepOfCol[s.col] = int32(k), int32(k)
		l.updates[k] = uses[start[s.row]:start[s.row+1]]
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
			*row = append(*row, source{l.stepOfCol[s.col], int32(k), len(s.charges) > 0})
		}
	}
	return l
}

func (c *compiler) emit(op opcode, dst register, a int32) {
	c.code = append(c.code, instruction{op: op, dst: dst, a: a})
}

// define gives a new register its first value.
func (c *compiler) define(op opcode, a int32) register {
	c.used++
	c.registers = max(c.registers, int(c.used+1))
	c.emit(op, c.used, a)
	return c.used
}

func (c *compiler) load(s source) register {
	if s.dynamic {
		return c.define(opLinear, s.slot)
	}
	return c.define(opConstant, s.slot)
}

// subtract takes a·b from dst, and returns where the result is.
func (c *compiler) subtract(dst, a, b register) register {
	if dst == zero {
		dst = c.define(opClear, 0)
	}
	c.code = append(c.code, instruction{opSubtract, dst, a, b})
	return dst
}

// subtractDot takes row·x from dst, and returns where the result is.
func (c *compiler) subtractDot(dst register, row []entry, x []register) register {
	for _, e := range row {
		if x[e.step] != zero {
			dst = c.subtract(dst, e.reg, x[e.step])
		}
	}
	return dst
}

// factorRow computes row k of L and U from the loaded row, which it leaves zero.
func (c *compiler) factorRow(k int32, s step, l *layout, row []register) {
	take := func(j int32) entry {
		e := entry{j, row[j]}
		row[j] = zero
		return e
	}
	entries := make([]entry, len(l.updates[k])+len(s.upper))
	c.lower[k], c.upper[k] = entries[len(s.upper):], entries[:len(s.upper)]
	for n, j := range l.updates[k] {
		c.lower[k][n] = take(j)
		for _, u := range c.upper[j] {
			row[u.step] = c.subtract(row[u.step], c.lower[k][n].reg, u.reg)
		}
	}
	c.inverses[k] = take(k).reg
	c.emit(opPivot, c.inverses[k], 0)
	for n, u := range s.upper {
		c.upper[k][n] = take(l.stepOfCol[u.col])
		c.emit(opScale, c.upper[k][n].reg, c.inverses[k])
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
			if result = c.subtractDot(result, probe, x); result != zero {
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
	solve := func(t triangle, k int) {
		if x[k] = c.subtractDot(x[k], t.rows[k], x); x[k] != zero && t.inverses != nil {
			c.emit(opScale, x[k], t.inverses[k])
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

func transpose(rows [][]entry) [][]entry {
	cols := make([][]entry, len(rows))
	for k, row := range rows {
		for _, e := range row {
			cols[e.step] = append(cols[e.step], entry{int32(k), e.reg})
		}
	}
	return cols
}
