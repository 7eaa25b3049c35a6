package transfer

import (
	"context"
	"fmt"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/signal"
)

// Curve is one real part of a phasor, as a function of frequency in Hz. Its crossings and extremes
// are roots of polynomials in ω, so none is missed.
type Curve struct {
	phasor *Phasor
	part   string
}

// The parts of a phasor, as netlist.Trace names them.
const (
	PartMagnitude = "mag"
	PartDecibels  = "db"
	PartPhase     = "phase"
	PartReal      = "real"
	PartImaginary = "imag"
)

// Part returns the curve "mag", "db", "phase", "real" or "imag"; any other name gives "mag". As in
// SPICE, the phase jumps to stay above -180 and up to 180 degrees.
func (p *Phasor) Part(name string) *Curve { return &Curve{p, name} }

// ValueAt returns the value at a frequency. Where that is infinite, at a pole or for the dB of 0, it
// panics as a division by zero does.
func (c *Curve) ValueAt(hz exact.Value) exact.Value {
	value, finite := c.at(hz)
	if !finite {
		return exact.Value{}.Inv()
	}
	return value
}

// IsFiniteAt reports whether ValueAt has a value to return.
func (c *Curve) IsFiniteAt(hz exact.Value) bool {
	_, finite := c.at(hz)
	return finite
}

func (c *Curve) at(hz exact.Value) (value exact.Value, finite bool) {
	a, finite := c.phasor.At(hz)
	switch {
	case !finite || c.part == PartDecibels && a.IsZero():
		return exact.Value{}, false
	case c.part == PartDecibels:
		return a.Decibels(), true
	case c.part == PartPhase:
		return a.Phase(), true
	case c.part == PartReal:
		return a.Re, true
	case c.part == PartImaginary:
		return a.Im, true
	}
	return a.Magnitude(), true
}

// ratio returns the polynomials in ω whose quotient is the real or the imaginary part, the tangent
// of the phase, or the square of the magnitude.
func (c *Curve) ratio() (above, below exact.Value) {
	num, den := c.phasor.axis()
	switch c.part {
	case PartPhase:
		product := num.Mul(den.Conj())
		return product.Im, product.Re
	case PartReal:
		return num.Mul(den.Conj()).Re, den.Norm()
	case PartImaginary:
		return num.Mul(den.Conj()).Im, den.Norm()
	}
	return num.Norm(), den.Norm()
}

// SlopeAt returns the derivative per Hz of a curve without symbols. It panics where ValueAt does.
func (c *Curve) SlopeAt(hz exact.Value) exact.Value {
	value := c.ValueAt(hz)
	above, below := c.ratio()
	at := func(p exact.Value) exact.Value {
		evaluate, omega := evaluator(p), hz.Mul(twoPi())
		return exact.Approximate(func(prec uint) ball.Ball { return evaluate(omega.Ball(prec), prec).Re() })
	}
	var divisor exact.Value
	switch a, b := at(above), at(below); c.part {
	case PartReal, PartImaginary:
		divisor = b.Mul(b)
	case PartPhase:
		divisor = a.Mul(a).Add(b.Mul(b)).Mul(degree())
	case PartDecibels:
		divisor = a.Mul(b).Mul(decibel())
	default:
		divisor = b.Mul(b).Mul(value).Mul(exact.Int(2))
	}
	if divisor.IsZero() { // a corner or a jump, at a zero on the axis
		divisor = exact.Value{}
	}
	return at(slopeOf(above, below)).Mul(twoPi()).Quo(divisor)
}

// meets returns a polynomial that is 0 wherever the curve has the level.
func (c *Curve) meets(level exact.Value) exact.Value {
	above, below := c.ratio()
	switch c.part {
	case PartReal, PartImaginary:
	case PartPhase:
		cos, sin := level.Mul(degree()).CosSin()
		return above.Mul(cos).Sub(below.Mul(sin))
	case PartDecibels:
		level = level.Mul(decibel()).Exp()
	default:
		level = level.Mul(level)
	}
	return above.Sub(below.Mul(level))
}

// breaks returns a polynomial that is 0 wherever the curve jumps, has a corner or is infinite.
func (c *Curve) breaks() exact.Value {
	num, den := c.phasor.axis()
	switch c.part {
	case PartReal, PartImaginary:
		return commonRoots(den)
	case PartPhase:
		if product := num.Mul(den.Conj()); product.Im.IsZero() {
			return product.Re
		}
		return num.Mul(den.Conj()).Im
	}
	return commonRoots(num).Mul(commonRoots(den))
}

// commonRoots returns a real polynomial with the real roots of a complex one.
func commonRoots(p exact.Complex) exact.Value {
	if p.Re.IsZero() || p.Im.IsZero() {
		return p.Re.Add(p.Im)
	}
	return exact.GCD(p.Re, p.Im)
}

// rootsBetween returns the frequencies strictly between from and to at which a polynomial in ω is 0.
func rootsBetween(ctx context.Context, from, to exact.Value, polynomials ...exact.Value) ([]exact.Value, error) {
	var found []exact.Value
	for _, p := range polynomials {
		omegas, err := positiveRoots(ctx, p)
		if err != nil {
			return nil, err
		}
		for _, omega := range omegas {
			if hz := omega.Quo(twoPi()); hz.Cmp(from) > 0 && hz.Cmp(to) < 0 {
				found = append(found, hz)
			}
		}
	}
	slices.SortFunc(found, exact.Value.Cmp)
	return slices.CompactFunc(found, exact.Value.Equal), nil
}

// Sides reports on which side of a level a curve without symbols lies between two frequencies. It
// yields the sign of curve - level just above from, then each frequency at which that sign changes,
// with the new sign. A mere touch is no change. It stops when yield returns false.
func (c *Curve) Sides(ctx context.Context, level, from, to exact.Value, yield func(at exact.Value, sign int) bool) (err error) {
	defer exact.Recover(&err)
	if err := c.phasor.requireNumbers(); err != nil {
		return err
	}
	inner, err := rootsBetween(ctx, from, to, c.meets(level), c.breaks())
	if err != nil {
		return err
	}
	edges := slices.Concat([]exact.Value{from}, inner, []exact.Value{to})
	last := 0
	for i, edge := range edges[:len(edges)-1] {
		sign := -1 // of the dB of a phasor that is always 0
		if value, finite := c.at(between(edge, edges[i+1])); finite {
			sign = value.Cmp(level)
		}
		if i == 0 || sign != last && sign != 0 {
			if last = sign; !yield(edge, sign) {
				break
			}
		}
	}
	return nil
}

// between returns a point between a and b, off the middle, where a double root that rounding has
// split or removed is apt to lie.
func between(a, b exact.Value) exact.Value {
	a, b = a.Inexact(), b.Inexact()
	return a.Add(b.Sub(a).Mul(exact.Ratio(377, 987)))
}

// UnboundedError reports that a curve has no least or no greatest value, or neither.
type UnboundedError struct {
	Below, Above bool
	Hz           exact.Value // one of the frequencies at which it is infinite
}

func (e *UnboundedError) Error() string {
	return fmt.Sprintf("the response is infinite at %.6g Hz", e.Hz.Float64())
}

// Extremes returns the least and the greatest value of a curve without symbols, each at its lowest
// frequency. With an *UnboundedError, the extreme that the error does not name is still right.
func (c *Curve) Extremes(ctx context.Context, from, to exact.Value) (least, greatest signal.Extreme, err error) {
	defer exact.Recover(&err)
	if err := c.phasor.requireNumbers(); err != nil {
		return least, greatest, err
	}
	inner, err := rootsBetween(ctx, from, to, slopeOf(c.ratio()), c.breaks())
	if err != nil {
		return least, greatest, err
	}
	var candidates []signal.Extreme
	var unbounded UnboundedError
	edges := slices.Concat([]exact.Value{from}, inner, []exact.Value{to})
	for i, edge := range edges {
		if value, finite := c.at(edge); finite && !c.jumpsAt(edge) {
			candidates = append(candidates, signal.Extreme{At: edge, Value: value})
			continue
		}
		for _, neighbour := range []int{i - 1, i + 1} {
			if neighbour < 0 || neighbour == len(edges) {
				continue
			}
			if limit, infinite := c.limit(edge, edges[neighbour]); infinite == 0 {
				candidates = append(candidates, signal.Extreme{At: edge, Value: limit})
			} else {
				unbounded = UnboundedError{unbounded.Below || infinite < 0, unbounded.Above || infinite > 0, edge}
			}
		}
	}
	if len(candidates) > 0 {
		byValue := func(a, b signal.Extreme) int { return a.Value.Cmp(b.Value) }
		least, greatest = slices.MinFunc(candidates, byValue), slices.MaxFunc(candidates, byValue)
	} else {
		unbounded.Below, unbounded.Above = true, true
	}
	if unbounded.Below || unbounded.Above {
		return least, greatest, &unbounded
	}
	return least, greatest, nil
}

// jumpsAt reports whether the curve is a phase that may jump: the phasor is 0 or negative there, as
// nearly as a rounded root can tell.
func (c *Curve) jumpsAt(hz exact.Value) bool {
	if c.part != PartPhase {
		return false
	}
	a, _ := c.phasor.At(hz)
	return a.IsZero() || a.Phase().Abs().Cmp(exact.Int(179)) > 0
}

// limit returns the curve's limit at a frequency, from the side of another; or else the sign of the
// infinity to which it goes. It compares two points so near that only an infinity tells them apart.
func (c *Curve) limit(hz, side exact.Value) (value exact.Value, infinite int) {
	near := func(bits int) (exact.Value, bool) {
		return c.at(hz.Inexact().Add(side.Sub(hz).Inexact().Mul(exact.Int(2).Pow(-bits))))
	}
	outer, _ := near(100)
	inner, finite := near(140)
	switch {
	case !finite:
		return exact.Value{}, -1
	case inner.Abs().Cmp(outer.Abs().Mul(exact.Ratio(1001, 1000))) > 0:
		return exact.Value{}, inner.Sign()
	case inner.Abs().Cmp(outer.Abs().Mul(exact.Ratio(1, 1000))) < 0 && c.part != PartDecibels:
		return exact.Value{}, 0
	}
	return inner, 0
}
