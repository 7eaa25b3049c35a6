package schematic

import (
	"image/color"
	"io"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"github.com/ringdown-go/ringdown/internal/chart"
)

// pdfPage is a painter on a PDF page.
type pdfPage struct {
	doc    *fpdf.Fpdf
	height float64
}

func (d *Drawing) writePDF(w io.Writer) error {
	const pointsPerPixel, maxPoints = 0.75, 14400 // the longest side that PDF readers and TeX accept
	size := toVector(d.Size)
	scale := min(pointsPerPixel, maxPoints/max(size.x, size.y))
	doc := chart.NewPDF(size.x*scale, size.y*scale)
	doc.SetLineCapStyle("round")
	doc.SetLineJoinStyle("round")
	doc.SetLineWidth(strokeWidth)
	doc.TransformBegin()
	doc.TransformScaleXY(100*scale, 0, 0)
	if err := d.paint(pdfPage{doc, size.y}); err != nil {
		return err
	}
	doc.TransformEnd()
	return doc.Output(w)
}

func (p pdfPage) xy(at vg.Point) (x, y float64) { return float64(at.X), p.height - float64(at.Y) }

func (p pdfPage) SetColor(c color.Color) {
	r, g, b, _ := c.RGBA()
	for _, set := range []func(r, g, b int){p.doc.SetDrawColor, p.doc.SetFillColor, p.doc.SetTextColor} {
		set(int(r>>8), int(g>>8), int(b>>8))
	}
}

func (p pdfPage) Stroke(path vg.Path) { p.draw(path, "D") }

func (p pdfPage) Fill(path vg.Path) { p.draw(path, "F") }

func (p pdfPage) draw(path vg.Path, operator string) {
	for _, step := range path {
		x, y := p.xy(step.Pos)
		switch step.Type {
		case vg.MoveComp:
			p.doc.MoveTo(x, y)
		case vg.CurveComp:
			x1, y1 := p.xy(step.Control[0])
			x2, y2 := p.xy(step.Control[1])
			p.doc.CurveBezierCubicTo(x1, y1, x2, y2, x, y)
		default:
			p.doc.LineTo(x, y)
		}
	}
	p.doc.DrawPath(operator)
}

func (p pdfPage) FillString(face font.Face, at vg.Point, text string) {
	p.doc.SetFont("sans", "", float64(face.Font.Size))
	x, y := p.xy(at)
	p.doc.Text(x, y, text)
}
