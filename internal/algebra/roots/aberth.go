package roots

import (
	"context"
	"errors"
	"math"
	"math/cmplx"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
)

// errInseparable is the result of roots that stay together at every precision tried.
var errInseparable = errors.New("the roots of a polynomial cannot be told apart: it has a repeated root, or very nearly")

// An aberth proves one estimate per root, moving those that need it by
// Aberth's iteration in multiprecision.
//
// As p′/p = Σ 1/(z − ζⱼ), the disc of radius n·|p/p′| about any z holds a root.
// When the n discs are disjoint, each holds exactly one.
type aberth struct {
	poly      *Poly
	scale     int
	estimates []estimate
}

// An estimate is an exact point, with what is known there.
type estimate struct {
	z     ball.Ball
	rough complex128 // z/2^scale, or NaN if that is out of range

	log2Nearest float64   // distance to the nearest other estimate or to 0
	log2Product float64   // product of the distances to the others
	repulsion   ball.Ball // Σ 1/(z − zⱼ) over the others

	value, slope ball.Ball // p(z) and p′(z)
	log2Radius   float64   // of the disc that holds a root
	extraBits    float64
}

// roughPrec is the precision of quantities that only steer the iteration.
const roughPrec = 64

func newAberth(p *Poly, points []ball.Ball, scale int) *aberth {
	a := &aberth{poly: p, scale: scale, estimates: make([]estimate, len(points))}
	for i, z := range points {
		a.place(i, z)
	}
	return a
}

func (a *aberth) place(i int, z ball.Ball) {
	e := &a.estimates[i]
	e.z, e.rough, e.log2Radius = z, z.Scale2(-a.scale).Complex128(), math.Inf(1)
	if !inFloatRange(e.rough) {
		e.rough = cmplx.NaN()
	}
}

// survey measures estimate i against the others, in float64 where that leaves
// 20 good bits of the distance.
func (a *aberth) survey(i int) {
	e := &a.estimates[i]
	e.log2Nearest, e.log2Product, e.repulsion = e.z.Log2AbsLower(), 0, ball.Ball{}
	nearest, tooClose := math.Inf(1), squaredAbs(e.rough)*0x1p-60
	product := runningProduct{mant: 1}
	var repulsion complex128
	for j := range a.estimates {
		other := &a.estimates[j]
		if d := e.rough - other.rough; squaredAbs(d) > tooClose {
			nearest = min(nearest, squaredAbs(d))
			repulsion += reciprocal(d)
			product.times(d)
			product.exp += a.scale
		} else if j != i {
			d := e.z.Sub(other.z, roughPrec)
			e.log2Nearest = min(e.log2Nearest, d.Log2AbsLower())
			e.repulsion = e.repulsion.Add(ball.FromInt64(1).Quo(d, roughPrec), roughPrec)
			e.log2Product += d.Log2Abs()
		}
	}
	e.log2Nearest = min(e.log2Nearest, math.Log2(nearest)/2+float64(a.scale))
	e.log2Product += product.ball().Log2Abs()
	e.repulsion = e.repulsion.Add(ball.FromComplex128(repulsion).Scale2(-a.scale), roughPrec)
}

// probe surveys estimate i and finds its disc. Near the end p′ ≈ aₙ·Π(z − zⱼ),
// which tells how precisely to evaluate.
func (a *aberth) probe(i int) {
	a.survey(i)
	e, n := &a.estimates[i], len(a.estimates)
	if math.IsInf(e.log2Nearest, -1) {
		return
	}
	log2Error := a.poly.table(0).log2Abs[n] + e.log2Product - roughPrec - e.extraBits
	e.slope = a.poly.derivative().evalWithin(e.z, log2Error)
	e.value = a.poly.evalWithin(e.z, log2Error+e.log2Nearest-roughPrec/2)
	e.log2Radius = math.Log2(float64(n)) + e.value.Quo(e.slope, roughPrec).Log2Abs()
}

// isolated reports whether the disc is far smaller than the distance to the
// nearest estimate. If all are, they are disjoint, the mirror image of one that
// meets an axis touches no other, and Newton's method converges from each.
func (a *aberth) isolated(i int) bool {
	const margin = 10
	e := &a.estimates[i]
	return e.log2Radius+math.Log2(float64(len(a.estimates)))+margin < e.log2Nearest
}

// move applies Aberth's correction p/(p′ − p·Σ 1/(z − zⱼ)), times twist.
func (a *aberth) move(i int, twist complex128) {
	a.survey(i)
	e := &a.estimates[i]
	if math.IsInf(e.log2Nearest, -1) {
		a.place(i, jostle(e.z, i))
		return
	}
	divisor := e.slope.Sub(e.value.Mul(e.repulsion.Center(), roughPrec), roughPrec)
	step := e.value.Quo(divisor, roughPrec).Mul(ball.FromComplex128(twist), roughPrec)
	if step.Accuracy() < 2 {
		e.extraBits += roughPrec
		return
	}
	prec := uint(max(e.z.Log2Abs()-min(step.Log2Abs(), e.log2Nearest), 0)) + roughPrec
	if z := e.z.Sub(step.Center(), prec).Center(); !z.IsZero() {
		a.place(i, z)
	}
}

// jostle moves z by a few float64 roundings, in a direction that depends on k.
func jostle(z ball.Ball, k int) ball.Ball {
	return z.Add(z.Mul(ball.FromComplex128(direction(k)*0x1p-48), roughPrec), 2*roughPrec).Center()
}

// separate iterates until every estimate is isolated. It gives up on roots
// that agree to more than deepest bits.
func (a *aberth) separate(ctx context.Context, deepest float64) error {
	active := a.unproven()
	for sweep := 1; len(active) > 0; sweep++ {
		if err := forEach(ctx, len(active), 2*evaluationCost(a.poly), func(k int) { a.probe(active[k]) }); err != nil {
			return err
		}
		// An occasional sideways step breaks any cycle or symmetry.
		twist := complex(1, 0)
		if sweep%32 == 0 {
			twist += direction(sweep) / 4
		}
		remaining := active[:0]
		for _, i := range active {
			if a.isolated(i) {
				continue
			}
			if a.hopeless(i, sweep, deepest) {
				return errInseparable
			}
			a.move(i, twist)
			remaining = append(remaining, i)
		}
		if active = remaining; len(active) == 0 {
			active = a.unproven()
		}
	}
	return nil
}

// hopeless reports whether estimate i is past the deepest cluster allowed, or
// has had more sweeps or precision than a cluster of all the roots would need.
func (a *aberth) hopeless(i, sweep int, deepest float64) bool {
	e := &a.estimates[i]
	depth := e.z.Log2Abs() - e.log2Nearest
	return depth > deepest && !math.IsInf(depth, 1) ||
		max(float64(sweep), e.extraBits) > deepest*float64(len(a.estimates))
}

// unproven lists the estimates that are not isolated as all now stand.
func (a *aberth) unproven() []int {
	var list []int
	for i := range a.estimates {
		if a.survey(i); !a.isolated(i) {
			list = append(list, i)
		}
	}
	return list
}

// roots turns isolated estimates into the real roots and those above the real
// axis. A disc that meets the axis holds a real root, because the conjugate is
// a root too and no other disc is near.
func (a *aberth) roots() []*Root {
	var roots []*Root
	for i := range a.estimates {
		e := &a.estimates[i]
		disc := e.z.Widen(e.log2Radius)
		r := &Root{poly: a.poly, log2Abs: e.z.Log2Abs(), log2Gap: e.log2Nearest - 1, slope: ball.Unbounded()}
		if side, known := disc.Im().Sign(); !known {
			r.axis = realAxis
		} else if side < 0 {
			continue
		}
		r.value = r.axis.project(disc)
		r.absorb(e.z, e.value, e.slope)
		roots = append(roots, r)
	}
	return roots
}
