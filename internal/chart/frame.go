package chart

import (
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	frameRight = pageWidth - 24
	tickLength = 4
	panelGap   = 14
)

// frame is a rectangle of the picture with a pair of axes.
type frame struct {
	*picture
	box  vg.Rectangle
	x, y *axis

	// What notes keep clear of.
	taken  []vg.Rectangle
	curves [][]vg.Point
}

// leftEdge is where frames must start for the labels of all these axes to fit.
func (p *picture) leftEdge(axes ...*axis) vg.Length {
	widest := vg.Length(24)
	for _, a := range axes {
		for _, t := range a.ticks {
			widest = max(widest, p.measure(t.label, smallSize))
		}
	}
	return vg.Length(math.Ceil(float64(margin + lineStep + widest + 2*tickLength)))
}

// addFrame makes room for a frame below what is there, and titles its y axis.
func (p *picture) addFrame(left, height vg.Length, x, y *axis) *frame {
	title := y.title()
	if p.measure(title, labelSize) > height { // too long to stand beside the frame
		p.paragraph(y.name, labelSize)
		title = p.truncate(y.unit, labelSize, height)
	}
	top := p.cursor - 4
	p.cursor = top - height
	p.write(label{text: title, at: pt(margin+labelSize-2, top-height/2), size: labelSize, anchor: atMiddle, upright: true})
	p.areas = append(p.areas, Area{
		X: float64(left), Y: float64(-top), Width: float64(frameRight - left), Height: float64(height),
		XMin: x.min, XMax: x.max, YMin: y.min, YMax: y.max, LogX: x.log,
	})
	return &frame{picture: p, box: vg.Rectangle{Min: pt(left, p.cursor), Max: pt(frameRight, top)}, x: x, y: y}
}

func (f *frame) atX(x float64) vg.Length {
	return f.box.Min.X + vg.Length(f.x.fraction(x))*f.box.Size().X
}

func (f *frame) atY(y float64) vg.Length {
	return f.box.Min.Y + vg.Length(f.y.fraction(y))*f.box.Size().Y
}

func (f *frame) vertical(x vg.Length) []vg.Point {
	return []vg.Point{pt(x, f.box.Min.Y), pt(x, f.box.Max.Y)}
}

func (f *frame) horizontal(y vg.Length) []vg.Point {
	return []vg.Point{pt(f.box.Min.X, y), pt(f.box.Max.X, y)}
}

// grid draws the grid, the lines through zero, the border and the y axis's numbers.
func (f *frame) grid() {
	var minor, major, zero [][]vg.Point
	border := [][]vg.Point{outline(f.box)}
	rule := func(t tick, line []vg.Point, outward vg.Point) {
		switch {
		case t.label == "":
			minor = append(minor, line)
			return
		case t.at == 0:
			zero = append(zero, line)
		default:
			major = append(major, line)
		}
		border = append(border, []vg.Point{line[0], line[0].Add(outward)})
	}
	for _, t := range f.x.ticks {
		rule(t, f.vertical(f.atX(t.at)), pt(0, -tickLength))
	}
	for _, t := range f.y.ticks {
		y := f.atY(t.at)
		rule(t, f.horizontal(y), pt(-tickLength, 0))
		f.write(label{text: t.label, at: pt(f.box.Min.X-tickLength-3, y-4), size: smallSize, anchor: atEnd})
	}
	f.stroke(pen{color: rgb(faint), width: 0.7}, minor...)
	f.stroke(pen{color: rgb(paleGrey), width: 0.7}, major...)
	f.stroke(pen{color: rgb(darkGrey), width: 0.8}, append(zero, border...)...)
}

// labelX numbers and titles the x axis, below the lowest frame. A number that
// would run into its neighbour is left out.
func (f *frame) labelX() {
	free := vg.Length(0)
	for _, t := range f.x.ticks {
		x, half := f.atX(t.at), f.measure(t.label, smallSize)/2
		if t.label != "" && x-half >= free && x+half <= pageWidth {
			f.write(label{text: t.label, at: pt(x, f.cursor-lineStep), size: smallSize, anchor: atMiddle})
			free = x + half + 6
		}
	}
	f.cursor -= 2*lineStep + 2
	f.write(label{text: f.x.title(), at: pt((f.box.Min.X+f.box.Max.X)/2, f.cursor), size: labelSize, anchor: atMiddle})
	f.cursor -= 3
}

// curve draws lines that notes should keep clear of. A lone point becomes a dot.
func (f *frame) curve(with pen, lines [][]vg.Point) {
	var long, dots [][]vg.Point
	for _, line := range lines {
		if len(line) == 1 {
			dots = append(dots, polygon(line[0], 2, 8))
		} else {
			long = append(long, line)
		}
	}
	f.stroke(with, long...)
	f.fill(with.color, dots...)
	f.curves = append(f.curves, long...)
}

// note writes text beside a point: inside the frame, clear of other notes and
// marks, and if it can be, of curves. It reports whether there was room.
func (f *frame) note(text string, point vg.Point) bool {
	size := pt(f.measure(text, smallSize), smallSize)
	const gap = 7
	var best *vg.Rectangle
	for _, offset := range [...]vg.Point{
		pt(gap, 2), pt(-gap-size.X, 2), pt(gap, -2-size.Y), pt(-gap-size.X, -2-size.Y),
		pt(-size.X/2, gap), pt(-size.X/2, -gap-size.Y), pt(gap, size.Y+4), pt(-gap-size.X, size.Y+4),
	} {
		box := vg.Rectangle{Min: point.Add(offset), Max: point.Add(offset).Add(size)}
		if !f.isFree(box) {
			continue
		}
		if !f.isCrossed(box) {
			best = &box
			break
		}
		if best == nil {
			best = &box
		}
	}
	if best == nil {
		return false
	}
	f.taken = append(f.taken, vg.Rectangle{Min: best.Min.Sub(pt(3, 0)), Max: best.Max.Add(pt(3, 0))})
	f.write(label{text: text, at: best.Min.Add(pt(0, 2)), size: smallSize})
	return true
}

// insist is note for text that must be shown even where it is crowded.
func (f *frame) insist(text string, point vg.Point) {
	text = f.truncate(text, smallSize, f.box.Size().X/2)
	if !f.note(text, point) {
		x := min(point.X+7, f.box.Max.X-f.measure(text, smallSize))
		f.write(label{text: text, at: pt(x, point.Y+4), size: smallSize})
	}
}

func (f *frame) isFree(box vg.Rectangle) bool {
	for _, other := range f.taken {
		if box.Min.X < other.Max.X && other.Min.X < box.Max.X && box.Min.Y < other.Max.Y && other.Min.Y < box.Max.Y {
			return false
		}
	}
	inside := draw.Canvas{Rectangle: f.box}
	return inside.Contains(box.Min) && inside.Contains(box.Max)
}

func (f *frame) isCrossed(box vg.Rectangle) bool {
	window := draw.Canvas{Rectangle: box}
	return len(window.ClipLinesXY(f.curves...)) > 0
}
