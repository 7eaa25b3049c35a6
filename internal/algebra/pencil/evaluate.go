package pencil

import (
	"context"
	"iter"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
)

// evaluator computes a plan's images, for one goroutine.
type evaluator struct {
	*plan
	reducer      *reducer
	machine      *machine
	interpolator *interpolator
	residues     []modular.Pack // of the matrix's values
	g, c         []uint64       // slot k holds g[k] + s·c[k]
}

func newEvaluator(p *plan) *evaluator {
	return &evaluator{
		plan: p, reducer: newReducer(p.schur), machine: newMachine(p.program, p.points),
		interpolator: newInterpolator(p.points), residues: make([]modular.Pack, len(p.matrix.values)),
		g: make([]uint64, len(p.schur.slots)), c: make([]uint64, len(p.schur.slots)),
	}
}

// images yields, for a bundle's worth of fields, the whole coefficients of every
// polynomial, e.points of each. It skips a field whose prime or points are
// unlucky, in that a denominator or a pivot vanishes, and all once ctx ends.
func (e *evaluator) images(ctx context.Context, fields []modular.Field) iter.Seq2[modular.Field, []uint64] {
	return func(yield func(modular.Field, []uint64) bool) {
		usable := make([]modular.Field, 0, len(fields))
		for _, f := range fields {
			if residues, ok := e.matrix.residues(f); ok {
				for k, x := range residues {
					e.residues[k][len(usable)] = x
				}
				usable = append(usable, f)
			}
		}
		dets := e.reducer.reduce(ctx, modular.NewBundle(usable), e.residues)
		for lane, f := range usable {
			if dets[lane] == 0 {
				continue
			}
			e.unpack(f, lane)
			if image, ok := e.image(ctx, f, dets[lane]); ok && !yield(f, image) {
				return
			}
		}
	}
}

// unpack sets g and c from one lane of the Schur complement.
func (e *evaluator) unpack(f modular.Field, lane int) {
	for k, s := range e.schur.slots {
		e.g[k], e.c[k] = e.reducer.values[e.schur.kept+k][lane], 0
		for _, value := range s.charges {
			e.c[k] = f.Add(e.c[k], e.residues[value][lane])
		}
	}
}

// image solves the unpacked pencil, given the product of the static pivots.
func (e *evaluator) image(ctx context.Context, f modular.Field, det uint64) ([]uint64, bool) {
	factors, ok := e.scaling.factors(f)
	if !ok {
		return nil, false
	}
	if e.odd {
		det = f.Neg(det)
	}
	sigma := f.Mul(e.scaling.sigma.num.reduce(f), f.Inv(e.scaling.sigma.den.reduce(f)))
	points := e.interpolator.choose(f, randomUnit(f), sigma)
	image := make([]uint64, e.matrix.polys()*e.points)
	if !e.machine.run(ctx, f, e.g, e.c, points, image) {
		return nil, false
	}
	for k, factor := range factors {
		if ctx.Err() != nil {
			return nil, false
		}
		e.interpolator.interpolate(image[k*e.points:][:e.points], f.Mul(factor, det))
	}
	return image, true
}
