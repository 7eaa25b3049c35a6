package chart

import "gonum.org/v1/plot/vg"

// longestKey is the most curves of a family that a legend lists one by one.
const longestKey = 8

const sampleWidth = 28

// entry is one item of a legend.
type entry struct {
	label  string
	pen    pen
	symbol symbol
}

type symbol int

const (
	lineSymbol symbol = iota
	crossSymbol
	ringSymbol
	dotSymbol
	diamondSymbol
	breakSymbol
	patchSymbol
	noSymbol
)

// mark draws a symbol, in a legend or on a chart.
func (p *picture) mark(e entry, at vg.Point) {
	switch e.symbol {
	case lineSymbol:
		p.stroke(e.pen, []vg.Point{at.Sub(pt(sampleWidth/2, 0)), at.Add(pt(sampleWidth/2, 0))})
	case crossSymbol:
		p.stroke(e.pen, cross(at, 4.5)...)
	case ringSymbol:
		p.stroke(e.pen, polygon(at, 5.5, 24))
	case dotSymbol:
		p.fill(e.pen.color, polygon(at, 3.8, 16))
	case diamondSymbol:
		p.stroke(e.pen, polygon(at, 6, 4))
	case breakSymbol:
		p.stroke(e.pen, []vg.Point{at.Add(pt(-4.5, -6)), at.Add(pt(0.5, 6))}, []vg.Point{at.Add(pt(-0.5, -6)), at.Add(pt(4.5, 6))})
	case patchSymbol:
		p.fill(e.pen.color, outline(around(at, 7)))
	}
}

func (s symbol) width() vg.Length {
	switch s {
	case lineSymbol:
		return sampleWidth
	case noSymbol:
		return 0
	}
	return 14
}

// legend lists the labelled entries in rows above the next frame, where they can hide nothing.
func (p *picture) legend(left vg.Length, entries []entry) {
	const inner, outer = 5, 16
	x := vg.Length(pageWidth)
	for _, e := range entries {
		if e.label == "" {
			continue
		}
		indent := e.symbol.width() + inner
		text := p.truncate(e.label, smallSize, frameRight-left-indent)
		width := indent + p.measure(text, smallSize)
		if x+width > frameRight {
			x = left
			p.cursor -= lineStep
		}
		p.mark(e, pt(x+e.symbol.width()/2, p.cursor+9))
		p.write(label{text: text, at: pt(x+indent, p.cursor+5), size: smallSize})
		x += width + outer
	}
}

// familyLegend lists a small family, and shows a large one as a bar of its
// colours with as many labels as fit, the first and the last among them.
func (p *picture) familyLegend(left vg.Length, family []entry) {
	if len(family) <= longestKey {
		p.legend(left, family)
		return
	}
	const barHeight = 8
	cell := (frameRight - left) / vg.Length(len(family))
	bottom := p.cursor - lineStep - barHeight - 2
	widest := vg.Length(1)
	for i, e := range family { // each cell runs under the next, so that no seam shows
		x := left + vg.Length(i)*cell
		p.fill(e.pen.color, outline(vg.Rectangle{Min: pt(x, bottom), Max: pt(min(x+2*cell, frameRight), bottom+barHeight)}))
		widest = max(widest, p.measure(e.label, smallSize))
	}
	room := (frameRight - left) / 2.1
	last := len(family) - 1
	steps := max(1, min(int((frameRight-left)/(1.5*widest+16)), 5, last/2))
	for step := range steps + 1 {
		i := (step*last + steps/2) / steps
		x := left + (vg.Length(i)+0.5)*cell
		text := p.truncate(family[i].label, smallSize, room)
		half := p.measure(text, smallSize) / 2
		p.stroke(pen{color: rgb(darkGrey), width: 0.8}, []vg.Point{pt(x, bottom+barHeight), pt(x, bottom+barHeight+3)})
		p.write(label{text: text, at: pt(min(max(x, left+half), frameRight-half), bottom+barHeight+6), size: smallSize, anchor: atMiddle})
	}
	p.cursor = bottom - 4
}
