package pencil

import (
	"context"
	"math/bits"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
)

const (
	// More lanes share each inversion and each decoded instruction more widely,
	// but the registers should stay within cacheWords.
	minLanes, maxLanes = 4, 128
	cacheWords         = 1 << 17
)

// machine runs a program on several points at once, for one goroutine.
type machine struct {
	code         []instruction
	lanes        int
	memory       []uint64 // lanes words for each register
	det, scratch []uint64
}

func newMachine(p *program, points int) *machine {
	most := min(max(cacheWords/max(p.registers, 1), minLanes), maxLanes)
	batches := (points + most - 1) / most
	lanes := (points + batches - 1) / batches
	space := make([]uint64, (p.registers+3)*lanes)
	return &machine{code: p.code, lanes: lanes, det: space[:lanes], scratch: space[lanes : 3*lanes], memory: space[3*lanes:]}
}

// run evaluates the pencil g + s·c. Polynomial k at points[j] goes to
// values[k·len(points) + j]. It reports false if a pivot vanishes or ctx ends.
func (m *machine) run(ctx context.Context, f modular.Field, g, c, points, values []uint64) bool {
	for at := 0; at < len(points); at += m.lanes {
		if !m.runBatch(ctx, f, g, c, points[at:min(at+m.lanes, len(points))], values[at:], len(points)) {
			return false
		}
	}
	return true
}

func (m *machine) runBatch(ctx context.Context, f modular.Field, g, c, points, values []uint64, stride int) bool {
	n := len(points)
	det := m.det[:n]
	broadcast(det, f.One())
	for k := range m.code {
		if k%1024 == 0 && ctx.Err() != nil {
			return false
		}
		in := &m.code[k]
		dst := m.register(in.dst)[:n]
		switch in.op {
		case opClear:
			clear(dst)
		case opConstant:
			broadcast(dst, g[in.operand])
		case opLinear:
			linear(f, dst, points, g[in.operand], c[in.operand])
		case opSubtract:
			m.subtract(f, dst, in.pairs[:in.operand])
		case opScale:
			multiply(f, dst, m.register(register(in.operand)))
		case opPivot:
			if multiply(f, det, dst); !f.InvAll(dst, m.scratch) {
				return false
			}
		case opEmit:
			subtract1(f, values[int(in.operand)*stride:][:n], dst, det)
		}
	}
	copy(values, det)
	return true
}

func (m *machine) register(r register) []uint64 { return m.memory[int(r)*m.lanes:] }

func (m *machine) subtract(f modular.Field, dst []uint64, pairs []pair) {
	for ; len(pairs) >= 2; pairs = pairs[2:] {
		subtract2(f, dst, m.register(pairs[0].a), m.register(pairs[0].b), m.register(pairs[1].a), m.register(pairs[1].b))
	}
	if len(pairs) == 1 {
		subtract1(f, dst, m.register(pairs[0].a), m.register(pairs[0].b))
	}
}

func broadcast(dst []uint64, x uint64) {
	for j := range dst {
		dst[j] = x
	}
}

// linear sets dst to g + c·points.
//
//go:noinline
func linear(f modular.Field, dst, points []uint64, g, c uint64) {
	for j, s := range points[:len(dst)] {
		dst[j] = f.Add(g, f.Mul(c, s))
	}
}

// multiply multiplies dst by a.
//
//go:noinline
func multiply(f modular.Field, dst, a []uint64) {
	for j, x := range a[:len(dst)] {
		dst[j] = f.Mul(dst[j], x)
	}
}

// subtract1 takes a·b from dst.
func subtract1(f modular.Field, dst, a, b []uint64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for j := range dst {
		dst[j] = f.Sub(dst[j], f.Mul(a[j], b[j]))
	}
}

// subtract2 takes a·b + c·d from dst.
func subtract2(f modular.Field, dst, a, b, c, d []uint64) {
	a, b, c, d = a[:len(dst)], b[:len(dst)], c[:len(dst)], d[:len(dst)]
	for j := range dst {
		hi, lo := bits.Mul64(a[j], b[j])
		dst[j] = f.Sub(dst[j], f.Fold(mulAdd(hi, lo, c[j], d[j])))
	}
}
