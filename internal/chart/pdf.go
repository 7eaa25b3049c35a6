package chart

import (
	"bytes"
	"io"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
)

// NewPDF starts a page of the given size in points, with the font "sans" and no date of its own.
// It uses the library beneath gonum's vgpdf, which itself can only write Western European text:
// it has no Ω, δ or minus sign.
func NewPDF(width, height float64) *fpdf.Fpdf {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width, Ht: height}})
	doc.SetCatalogSort(true)
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.AddUTF8FontFromBytes("sans", "", bytes.Clone(liberationsansregular.TTF)) // subsetting writes into it
	doc.AddPage()
	return doc
}

func (p *picture) pdf(w io.Writer) error {
	doc := NewPDF(pageWidth, float64(p.height()))
	doc.SetTitle(p.title, true)
	doc.SetLineJoinStyle("round")
	for _, s := range p.shapes {
		s.drawPDF(doc)
	}
	c := rgb(ink)
	doc.SetTextColor(int(c.R), int(c.G), int(c.B))
	for _, l := range p.labels {
		l.drawPDF(doc)
	}
	return doc.Output(w)
}

func (s shape) drawPDF(doc *fpdf.Fpdf) {
	c, operator := s.pen.color, "F"
	if s.pen.width == 0 {
		doc.SetFillColor(int(c.R), int(c.G), int(c.B))
	} else {
		operator = "D"
		var dashes []float64
		for _, length := range s.pen.dashes() {
			dashes = append(dashes, float64(length))
		}
		doc.SetDrawColor(int(c.R), int(c.G), int(c.B))
		doc.SetLineWidth(float64(s.pen.width))
		doc.SetDashPattern(dashes, 0)
	}
	for _, line := range s.lines {
		doc.MoveTo(float64(line[0].X), float64(-line[0].Y))
		for _, point := range line[1:] {
			doc.LineTo(float64(point.X), float64(-point.Y))
		}
		if len(line) > 2 && line[0] == line[len(line)-1] {
			doc.ClosePath()
		}
	}
	doc.DrawPath(operator)
}

func (l label) drawPDF(doc *fpdf.Fpdf) {
	x, y := float64(l.at.X), float64(-l.at.Y)
	doc.SetFont("sans", "", float64(l.size))
	if l.upright {
		doc.TransformBegin()
		defer doc.TransformEnd()
		doc.TransformRotate(90, x, y)
	}
	doc.Text(x-float64(l.anchor)*doc.GetStringWidth(l.text), y, l.text)
}
