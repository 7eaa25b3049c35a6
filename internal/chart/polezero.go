package chart

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"
)

// mostValues is the most points whose values a PoleZero writes beside them.
const mostValues = 10

// PoleZero is a map of poles (×) and zeros (○) in the s-plane.
type PoleZero struct {
	Title        string
	Poles, Zeros []Point
	ROC          *Strip // the region of convergence, shaded unless nil
}

// Point is a pole or a zero. Give both halves of a complex pair.
type Point struct {
	At           complex128
	Multiplicity int
}

// Strip is Left < Re s < Right. Either may be infinite.
type Strip struct{ Left, Right float64 }

func poleEntry() entry { return entry{"pole", pen{color: rgb(vermilion), width: 2}, crossSymbol} }
func zeroEntry() entry { return entry{"zero", pen{color: rgb(blue), width: 1.8}, ringSymbol} }

func (m PoleZero) paint(p *picture) error {
	points := slices.Concat(m.Poles, m.Zeros)
	var e planeExtent
	for _, point := range points {
		if !inPlane(point.At) {
			return fmt.Errorf("the pole or zero at %g is too far out to draw", point.At)
		}
		e.add(point.At)
	}
	if m.converges() {
		e.re.add(m.ROC.Left, m.ROC.Right)
	}

	p.heading(m.Title)
	f := p.addPlane(e, m.legend(points))
	if m.converges() {
		m.ROC.shade(f)
	}
	f.grid()
	if m.converges() {
		m.ROC.edge(f)
	}
	for _, zero := range m.Zeros {
		f.place(zeroEntry(), f.at(zero.At))
	}
	for _, pole := range m.Poles {
		f.place(poleEntry(), f.at(pole.At))
	}
	annotate(f, points)
	f.labelX()
	return nil
}

func (m PoleZero) converges() bool { return m.ROC != nil && m.ROC.Left < m.ROC.Right }

func (m PoleZero) legend(points []Point) []entry {
	var entries []entry
	remark := func(text string) { entries = append(entries, entry{label: text, symbol: noSymbol}) }
	if len(m.Poles) > 0 {
		entries = append(entries, poleEntry())
	}
	if len(m.Zeros) > 0 {
		entries = append(entries, zeroEntry())
	}
	if m.converges() {
		entries = append(entries, entry{"region of convergence", pen{color: rgb(paleBlue)}, patchSymbol})
	} else if m.ROC != nil {
		remark("no region of convergence")
	}
	if len(points) == 0 {
		remark("no poles or zeros")
	}
	if slices.ContainsFunc(points, Point.repeats) {
		remark("(n) multiplicity")
	}
	return entries
}

func (p Point) repeats() bool { return p.Multiplicity > 1 }

// annotate marks every multiplicity, and gives values where there are few and there is room.
func annotate(f *frame, points []Point) {
	few := len(points) <= mostValues
	for _, point := range points {
		if point.repeats() {
			count := fmt.Sprintf("(%d)", point.Multiplicity)
			if !few || !f.note(complexText(point.At)+" "+count, f.at(point.At)) {
				f.insist(count, f.at(point.At))
			}
		}
	}
	for _, point := range points {
		if few && !point.repeats() && point.At != 0 {
			f.note(complexText(point.At), f.at(point.At))
		}
	}
}

func (s Strip) shade(f *frame) {
	left, right := f.atX(max(s.Left, f.x.min)), f.atX(min(s.Right, f.x.max))
	f.fill(rgb(paleBlue), outline(vg.Rectangle{Min: pt(left, f.box.Min.Y), Max: pt(right, f.box.Max.Y)}))
}

// edge is dashed, as the region is open.
func (s Strip) edge(f *frame) {
	for _, x := range [...]float64{s.Left, s.Right} {
		if drawable(x) {
			f.curve(pen{color: rgb(blue), width: 1, dash: 5, gap: 4}, [][]vg.Point{f.vertical(f.atX(x))})
		}
	}
}
