package chart

import (
	"io"
	"math"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

const pngDPI = 144

func (p *picture) png(w io.Writer) error {
	height := p.height()
	c := vgimg.NewWith(vgimg.UseWH(pageWidth, height), vgimg.UseDPI(pngDPI))
	c.Translate(pt(0, height))
	for _, s := range p.shapes {
		c.SetColor(s.pen.color)
		if s.pen.width == 0 {
			c.Fill(pathOf(s.lines...))
			continue
		}
		for _, line := range s.lines {
			strokeInPieces(c, s.pen, line)
		}
	}
	c.SetColor(rgb(ink))
	for _, l := range p.labels {
		c.Push()
		c.Translate(l.at)
		if l.upright {
			c.Rotate(math.Pi / 2)
		}
		face := font.Face{Font: font.Font{Size: l.size}, Face: p.typeface.font}
		c.FillString(face, pt(-vg.Length(l.anchor)*face.Width(l.text), 0), l.text)
		c.Pop()
	}
	_, err := vgimg.PngCanvas{Canvas: c}.WriteTo(w)
	return err
}

// strokeInPieces draws a long line as short ones that overlap by a segment:
// the rasteriser's time is quadratic in how often one path crosses a row.
func strokeInPieces(c vg.Canvas, with pen, line []vg.Point) {
	const segments = 24
	c.SetLineWidth(with.width)
	var travelled vg.Length
	for start := 0; start+1 < len(line); start += segments {
		piece := line[start:min(start+segments+2, len(line))]
		c.SetLineDash(with.dashes(), travelled)
		c.Stroke(pathOf(piece))
		for i := 1; i < len(piece)-1; i++ {
			travelled += distance(piece[i-1], piece[i])
		}
	}
}

func pathOf(lines ...[]vg.Point) vg.Path {
	var path vg.Path
	for _, line := range lines {
		path.Move(line[0])
		for _, point := range line[1:] {
			path.Line(point)
		}
	}
	return path
}
