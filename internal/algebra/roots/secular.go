package roots

import (
	"context"
	"math"
	"math/cmplx"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
)

// A secular finds all roots to float64 accuracy, however ill-conditioned the
// coefficients. For any distinct nodes bⱼ, Lagrange interpolation gives
//
//	p(x) = aₙ·Π(x − bⱼ)·(1 + Σ wⱼ/(x − bⱼ)),   wⱼ = p(bⱼ) / (aₙ·Π_{k≠j}(bⱼ − bₖ)),
//
// a form that is the better conditioned the closer the nodes are to the roots.
// Each round computes the weights from one multiprecision value per node, runs
// Aberth's iteration on that form in float64 until rounding stops it, and takes
// the results as the next nodes (the method of Bini and Robol).
//
// Nothing here is proven: the results are only starting points.
type secular struct {
	poly   *Poly
	scale  int // the roots are points·2^scale
	points []complex128
	values []ball.Ball // p at each point: unbounded if not yet computed, 0 if taken for a root
	terms  []secularTerm
	one    float64 // the 1 of the form, scaled as the weights are
}

// A secularTerm belongs to a point that is not yet at a root. The others have
// weight 0 and cancel out of the iteration.
type secularTerm struct {
	index               int
	node, weight, point complex128
	blur                float64 // how far rounding could displace the root that the point has found
}

const epsilon = 0x1p-52

// approachRoots moves points·2^scale to the roots of p.
func approachRoots(ctx context.Context, p *Poly, points []complex128, scale int) error {
	s := secular{poly: p, scale: scale, points: points, values: make([]ball.Ball, len(points))}
	for i := range s.values {
		s.values[i] = ball.Unbounded()
	}
	for range 20 + len(points)/4 {
		if err := s.weigh(ctx); err != nil {
			return err
		}
		if moved, err := s.iterate(ctx); err != nil || !moved {
			return err
		}
	}
	return nil
}

// weigh takes the points as nodes.
func (s *secular) weigh(ctx context.Context) error {
	weights := make([]ball.Ball, len(s.points))
	if err := forEach(ctx, len(weights), evaluationCost(s.poly), func(i int) { weights[i] = s.weight(i) }); err != nil {
		return err
	}
	const largestWeight = 200
	excess := 0
	for _, w := range weights {
		if !w.HasZero() {
			excess = max(excess, int(w.Log2Abs())-largestWeight)
		}
	}
	s.one, s.terms = math.Ldexp(1, -excess), s.terms[:0]
	for i, w := range weights {
		if x := s.points[i]; !w.HasZero() && taxicab(w.Complex128()) > 4*epsilon*taxicab(x) {
			s.terms = append(s.terms, secularTerm{index: i, node: x, weight: w.Scale2(-excess).Complex128(), point: x})
		}
	}
	return nil
}

func (s *secular) weight(i int) ball.Ball {
	const prec = 64
	if s.values[i].IsZero() {
		return ball.Ball{}
	}
	x, n := s.points[i], len(s.points)
	product := runningProduct{mant: 1, exp: s.scale * n}
	for j, y := range s.points {
		if j != i {
			product.times(x - y)
		}
	}
	if product.mant == 0 {
		return ball.Ball{}
	}
	divisor := s.poly.table(0).balls[n].Round(prec).Mul(product.ball(), prec)
	log2Error := divisor.Log2Abs() + math.Log2(taxicab(x)) - prec
	if s.values[i].Log2Radius() > log2Error+8 {
		s.values[i] = s.poly.evalWithin(ball.FromComplex128(x).Scale2(s.scale), log2Error)
	}
	return s.values[i].Round(prec).Quo(divisor, prec)
}

// iterate runs Aberth's iteration until no point can tell which way to go.
func (s *secular) iterate(ctx context.Context) (moved bool, err error) {
	const mostSweeps = 100
	active := make([]int, len(s.terms))
	for i := range active {
		active[i] = i
	}
	pulls := make([]complex128, len(active))
	for sweep := 0; sweep < mostSweeps && len(active) > 0; sweep++ {
		if err := forEach(ctx, len(active), 5*len(s.terms), func(k int) { pulls[k] = s.logDerivative(active[k]) }); err != nil {
			return false, err
		}
		remaining := active[:0]
		for k, i := range active {
			if s.step(i, pulls[k]) {
				remaining = append(remaining, i)
			}
		}
		active = remaining
	}
	for _, t := range s.terms {
		s.points[t.index] = t.point
		moved = moved || t.point != t.node
		if t.blur < 0x1p-45*taxicab(t.point) {
			s.values[t.index] = ball.Ball{}
		} else if t.point != t.node {
			s.values[t.index] = ball.Unbounded()
		}
	}
	return moved, nil
}

// logDerivative returns p′/p at point i, or NaN if p is lost in rounding there.
// The point's own term is multiplied out, as it starts on its node:
// p ∝ f·Π_{j≠i}(x − bⱼ) with f = wᵢ + (x − bᵢ)·(1 + Σ_{j≠i} wⱼ/(x − bⱼ)).
func (s *secular) logDerivative(i int) complex128 {
	own := &s.terms[i]
	sum, size := complex(s.one, 0), s.one
	var slope, poles complex128
	for j := range s.terms {
		if t := &s.terms[j]; j != i {
			inverse := reciprocal(own.point - t.node)
			term := t.weight * inverse
			sum += term
			size += taxicab(term)
			slope -= term * inverse
			poles += inverse
		}
	}
	offset := own.point - own.node
	f := own.weight + offset*sum
	slope = sum + offset*slope
	noise := 8 * epsilon * (taxicab(own.weight) + taxicab(offset)*size)
	own.blur = max(noise, taxicab(f)) / taxicab(slope)
	if taxicab(f) <= noise {
		return cmplx.NaN()
	}
	return slope/f + poles
}

// step moves point i by Aberth's correction, and reports whether to go on.
func (s *secular) step(i int, logDerivative complex128) bool {
	x := s.terms[i].point
	for j := range s.terms {
		if j != i {
			logDerivative -= reciprocal(x - s.terms[j].point)
		}
	}
	correction := reciprocal(logDerivative)
	if !inFloatRange(x - correction) {
		return false
	}
	s.terms[i].point -= correction
	return taxicab(correction) > 4*epsilon*taxicab(x)
}

// floatRange is the binary exponent up to which points are worked on in
// float64. It leaves room for their squares and products.
const floatRange = 250

func inFloatRange(z complex128) bool {
	const largest = 1 << floatRange
	size := taxicab(z)
	return size < largest && size > 1.0/largest
}

func taxicab(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }

func squaredAbs(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// reciprocal is much faster than complex division, as it does not guard the range.
func reciprocal(z complex128) complex128 {
	inverse := 1 / squaredAbs(z)
	return complex(real(z)*inverse, -imag(z)*inverse)
}

// A runningProduct is mant·2^exp, a product that cannot overflow.
type runningProduct struct {
	mant complex128
	exp  int
}

func (p *runningProduct) times(z complex128) {
	if p.mant *= z; !inFloatRange(p.mant) {
		p.normalize()
	}
}

func (p *runningProduct) normalize() {
	_, exp := math.Frexp(taxicab(p.mant))
	p.mant *= complex(math.Ldexp(1, -exp), 0)
	p.exp += exp
}

func (p *runningProduct) ball() ball.Ball { return ball.FromComplex128(p.mant).Scale2(p.exp) }
