package chart

import (
	"math"

	"gonum.org/v1/plot/vg"

	"github.com/ringdown-go/ringdown/internal/units"
)

const planeHeight = 330

// planeExtent is the part of the s-plane to show. It always holds the origin.
type planeExtent struct{ re, im extent }

func (e *planeExtent) add(points ...complex128) {
	for _, z := range points {
		e.re.add(real(z))
		e.im.add(imag(z), -imag(z))
	}
}

func inPlane(z complex128) bool { return drawable(real(z)) && drawable(imag(z)) }

// axes has equal scales, so that angles show damping truly, unless that would
// press the points against one axis.
func (e planeExtent) axes(width vg.Length) (x, y *axis) {
	e.add(0)
	if max(e.re.span(), e.im.span()) < smallest {
		e.add(-1, 1)
	}
	re, im := e.re.padded(0.14), e.im.padded(0.14)
	perX, perY := re.span()/float64(width), im.span()/planeHeight
	const unequal = 10
	if min(perX, perY) < smallest/pageWidth || max(perX, perY) < unequal*min(perX, perY) {
		per := max(perX, perY)
		re, im = re.atLeast(per*float64(width)), im.atLeast(per*planeHeight)
		step := roundStep(re.span() / 11)
		scale := units.ScaleOf(max(re.magnitude(), im.magnitude()) / 2)
		if scale == -3 && step >= 0.01 {
			scale = 0
		}
		return steppedAxis(re, step, scale, "Re s", "rad/s"), steppedAxis(im, step, scale, "Im s", "rad/s")
	}
	return linearAxis(re, 10, "Re s", "rad/s"), linearAxis(im, 8, "Im s", "rad/s")
}

// addPlane draws a legend, and makes room below it for the s-plane.
func (p *picture) addPlane(e planeExtent, legend []entry) *frame {
	const left = 68 // enough for the ticks of an axis that is centred on zero
	x, y := e.axes(frameRight - left)
	p.legend(left, legend)
	f := p.addFrame(left, planeHeight, x, y)
	f.curves = append(f.curves, f.vertical(f.atX(0)), f.horizontal(f.atY(0)))
	return f
}

func (f *frame) at(z complex128) vg.Point { return pt(f.atX(real(z)), f.atY(imag(z))) }

// place draws a symbol that notes must keep clear of.
func (f *frame) place(e entry, at vg.Point) {
	f.mark(e, at)
	f.taken = append(f.taken, around(at, 6))
}

// complexText is z to three digits: "−4 + 2j".
func complexText(z complex128) string {
	re, im := units.Format(real(z), "", 3), units.Format(math.Abs(imag(z)), "", 3)+"j"
	switch {
	case imag(z) == 0:
		return minus(re)
	case real(z) == 0:
		return minus(units.Format(imag(z), "", 3)) + "j"
	case imag(z) < 0:
		return minus(re + " - " + im)
	}
	return minus(re + " + " + im)
}
