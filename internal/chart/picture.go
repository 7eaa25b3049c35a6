package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
)

// Sizes, in points or SVG units.
const (
	pageWidth = 600
	margin    = 10
	lineStep  = 17

	titleSize = 15
	labelSize = 13
	smallSize = 12
)

// picture is a chart as a list of shapes, ready for any format. The origin is
// the top left corner and y points up, so the page grows into negative y.
type picture struct {
	typeface *typeface
	anyGlyph bool // the viewer supplies the fonts

	title  string
	shapes []shape
	labels []label // above all shapes
	areas  []Area
	cursor vg.Length // the lowest y in use
}

// shape is a set of polylines, stroked, or filled if the pen has no width.
type shape struct {
	pen   pen
	lines [][]vg.Point
}

type pen struct {
	color     color.NRGBA
	width     vg.Length
	dash, gap vg.Length // 0 for a solid line
}

// anchor is the fraction of a label that comes before its position.
type anchor float64

const (
	atStart  anchor = 0
	atMiddle anchor = 0.5
	atEnd    anchor = 1
)

type label struct {
	text    string
	at      vg.Point // on the baseline
	size    vg.Length
	anchor  anchor
	upright bool // reads from bottom to top
}

func pt(x, y vg.Length) vg.Point { return vg.Point{X: x, Y: y} }

func (p *picture) height() vg.Length { return vg.Length(math.Ceil(float64(margin - p.cursor))) }

func (p *picture) stroke(with pen, lines ...[]vg.Point) {
	if len(lines) > 0 {
		p.shapes = append(p.shapes, shape{with, lines})
	}
}

func (p *picture) fill(c color.NRGBA, polygons ...[]vg.Point) { p.stroke(pen{color: c}, polygons...) }

func (p *picture) write(l label) {
	if l.text != "" {
		l.text = p.spell(l.text)
		p.labels = append(p.labels, l)
	}
}

// paragraph writes text across the page below what is there.
func (p *picture) paragraph(text string, size vg.Length) {
	for _, line := range p.wrap(text, size, pageWidth-2*margin) {
		p.write(label{text: line, at: pt(pageWidth/2, p.cursor-size), size: size, anchor: atMiddle})
		p.cursor -= size + 5
	}
}

func (p *picture) heading(title string) {
	p.title = p.spell(title)
	if title != "" {
		p.paragraph(title, titleSize)
		p.cursor -= 3
	}
}

func (p pen) dashes() []vg.Length {
	if p.dash == 0 {
		return nil
	}
	return []vg.Length{p.dash, p.gap}
}

func outline(r vg.Rectangle) []vg.Point {
	return []vg.Point{r.Min, pt(r.Max.X, r.Min.Y), r.Max, pt(r.Min.X, r.Max.Y), r.Min}
}

func around(centre vg.Point, radius vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: centre.Sub(pt(radius, radius)), Max: centre.Add(pt(radius, radius))}
}

func cross(centre vg.Point, radius vg.Length) [][]vg.Point {
	corners := outline(around(centre, radius))
	return [][]vg.Point{{corners[0], corners[2]}, {corners[1], corners[3]}}
}

// polygon is regular and closed; with many sides it serves as a circle.
func polygon(centre vg.Point, radius vg.Length, sides int) []vg.Point {
	points := make([]vg.Point, sides+1)
	for i := range points {
		sin, cos := math.Sincos(2 * math.Pi * float64(i%sides) / float64(sides))
		points[i] = centre.Add(pt(vg.Length(cos), vg.Length(sin)).Scale(radius))
	}
	return points
}

// arrowhead is a triangle at tip, pointing away from tail.
func arrowhead(tail, tip vg.Point, size vg.Length) []vg.Point {
	back := tail.Sub(tip).Scale(size / distance(tail, tip))
	side := pt(-back.Y, back.X).Scale(0.42)
	return []vg.Point{tip, tip.Add(back).Add(side), tip.Add(back).Sub(side)}
}

func distance(a, b vg.Point) vg.Length {
	return vg.Length(math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y)))
}
