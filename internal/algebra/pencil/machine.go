package pencil

import (
	"context"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
)

const (
	// More lanes share each inversion and each decoded instruction more widely,
	// but the registers should stay within cacheWords.
	minLanes, maxLanes = 8, 256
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
	if lanes > minLanes {
		lanes = (lanes + minLanes - 1) / minLanes * minLanes // whole cache lines
	}
	space := make([]uint64, (p.registers+3)*lanes)
	return &machine{code: p.code, lanes: lanes, det: space[:lanes], scratch: space[lanes : 3*lanes], memory: space[3*lanes:]}
}

// run evaluates the pencil g + s·c. Polynomial k at points[j] goes to
// values[k·len(points) + j], which must be zero before. It reports false if a pivot vanishes or ctx ends.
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
			broadcast(dst, g[in.a])
		case opLinear:
			broadcast(dst, g[in.a])
			f.SubScaledVec(dst, points, f.Neg(c[in.a]))
		case opSubtract:
			f.SubMulVec(dst, m.register(in.a), m.register(in.b))
		case opScale:
			f.MulVec(dst, dst, m.register(in.a))
		case opPivot:
			if f.MulVec(det, det, dst); !f.InvAll(dst, m.scratch) {
				return false
			}
		case opEmit:
			f.SubMulVec(values[int(in.a)*stride:][:n], dst, det)
		}
	}
	copy(values, det)
	return true
}

func (m *machine) register(r register) []uint64 { return m.memory[int(r)*m.lanes:] }

func broadcast(dst []uint64, x uint64) {
	for ; len(dst) >= 8; dst = dst[8:] {
		dst[0], dst[1], dst[2], dst[3], dst[4], dst[5], dst[6], dst[7] = x, x, x, x, x, x, x, x
	}
	for j := range dst {
		dst[j] = x
	}
}
