package roots

import (
	"math"
	"sync"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
)

// A Root is one simple root of a real polynomial, known to any precision on
// demand. It is safe for concurrent use.
type Root struct {
	poly    *Poly
	axis    axis
	log2Abs float64
	// log2Gap bounds from below the distance between any point near this root
	// and every other root. It is below log2Abs.
	log2Gap float64

	mutex        sync.Mutex
	value, slope ball.Ball
}

// An axis is a line on which a root is proven to lie.
type axis int

const (
	neitherAxis axis = iota
	realAxis
	imaginaryAxis
)

// project moves the midpoint of a ball that holds a point of the axis onto it.
func (a axis) project(z ball.Ball) ball.Ball {
	switch a {
	case realAxis:
		return z.Re()
	case imaginaryAxis:
		return ball.Complex(ball.Ball{}, z.Im())
	default:
		return z
	}
}

// guardBits are kept beyond a precision asked for, so that rounding leaves it intact.
const guardBits = 4

// IsReal reports whether the root is real.
func (r *Root) IsReal() bool { return r.axis == realAxis }

// IsImaginary reports whether the root is not 0 and its real part is exactly 0.
func (r *Root) IsImaginary() bool { return r.axis == imaginaryAxis }

// Ball returns the root to at least prec relative bits, in a ball that holds no
// other root, not even its conjugate. The midpoint of a real root is real, and
// that of an imaginary one imaginary.
func (r *Root) Ball(prec uint) ball.Ball {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	want := int(prec) + 1
	for r.value.Accuracy() < want {
		if !r.newton((want + r.lostBits()) / 2) {
			break
		}
	}
	if r.value.IsZero() {
		return r.value
	}
	return r.value.Round(max(prec, uint(r.lostBits())) + guardBits)
}

// Slope returns the derivative of the root's own polynomial at the root, to at
// least prec relative bits.
func (r *Root) Slope(prec uint) ball.Ball {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.value.IsZero() {
		return evalRelative(r.poly.derivative(), prec, 0, func(uint) ball.Ball { return ball.Ball{} })
	}
	for r.slope.Accuracy() <= int(prec) {
		if !r.newton(int(prec) + r.lostBits()) {
			break
		}
	}
	return r.slope.Round(prec + guardBits)
}

// Eval returns p at the root to prec relative bits, whatever cancels. If the
// value is 0, or is hidden under many thousands of bits of cancellation, the
// result is a tiny ball of less accuracy.
func (r *Root) Eval(p *Poly, prec uint) ball.Ball {
	// A polynomial from the same problem tends to cancel as the root's own
	// does, in proportion to its degree.
	share := float64(max(p.degree(), 0)) / float64(r.poly.degree())
	return evalRelative(p, prec, uint(min(share, 1)*r.cancelledBits()), r.Ball)
}

// evalRelative raises the working precision until p(point) has prec bits.
func evalRelative(p *Poly, prec, expectedLoss uint, point func(prec uint) ball.Ball) ball.Ball {
	const margin = 40
	limit := 4*(prec+expectedLoss) + hiddenBits
	for work := prec + expectedLoss + margin; ; {
		value := p.Eval(point(work), work)
		switch accuracy := value.Accuracy(); {
		case accuracy > int(prec) || work > limit:
			return value.Round(prec + guardBits)
		case accuracy > 0:
			work += prec - uint(accuracy) + margin
		default:
			work += max(work/2, prec)
		}
	}
}

// cancelledBits is log₂ of the root's condition number.
func (r *Root) cancelledBits() float64 {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.value.IsZero() {
		return 0
	}
	return max(r.poly.log2Size(r.log2Abs)-r.log2Abs-r.slope.Log2Abs(), 0)
}

// log2Pull bounds |Σ 1/(z − ζ)| over the other roots ζ, for z near this one.
func (r *Root) log2Pull() float64 { return math.Log2(float64(r.poly.degree())) - r.log2Gap }

// lostBits is by how much a Newton step falls short of doubling the accuracy.
func (r *Root) lostBits() int { return int(r.log2Abs+r.log2Pull()) + 16 }

// newton takes one step from the root cut to about the given bits, and reports
// whether it gained anything. The caller holds the mutex.
func (r *Root) newton(bits int) bool {
	bits = min(max(bits, r.lostBits()+guardBits), r.value.Accuracy()+guardBits)
	z := r.value.Round(uint(bits)).Center()
	log2SlopeError := r.slope.Log2Abs() - float64(bits)
	value := r.poly.evalWithin(z, log2SlopeError+r.log2Abs-float64(bits))
	return r.absorb(z, value, r.poly.derivative().evalWithin(z, log2SlopeError))
}

// absorb narrows the root ζ and its slope, given p and p′ at a point z near
// it. With S = Σ 1/(z − ζⱼ) over the other roots, p′/p = 1/(z − ζ) + S, so
//
//	ζ = z − p/(p′ − p·S),
//
// and p′(ζ) = p′(z)·(1 ± 4η) as long as η = |z − ζ|·Σ 1/|z − ζⱼ| ≤ ¼.
func (r *Root) absorb(z, value, slope ball.Ball) (gained bool) {
	prec := uint(max(slope.Accuracy(), 0)) + 32
	pull := r.log2Pull()
	step := value.Quo(slope.Widen(value.Log2Abs()+pull), prec)
	log2Eta := step.Log2Abs() + pull
	if log2Eta > -2 {
		return false
	}
	rootPrec := uint(max(r.log2Abs-step.Log2Radius(), 0)) + 32
	if root := r.axis.project(z.Sub(step, rootPrec)); root.Accuracy() > r.value.Accuracy() {
		r.value, gained = root, true
	}
	if r.IsReal() {
		slope = slope.Re()
	}
	if slope = slope.Widen(slope.Log2Abs() + log2Eta + 2).Round(prec); slope.Accuracy() > r.slope.Accuracy() {
		r.slope, gained = slope, true
	}
	return gained
}
