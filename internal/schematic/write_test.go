package schematic

import (
	"bytes"
	"encoding/xml"
	"image"
	"image/png"
	"slices"
	"testing"

	"gonum.org/v1/plot/font"

	"github.com/ringdown-go/ringdown/internal/chart"
)

const awkward = "<b>&\"é出🙂"

func awkwardDrawing(t *testing.T) *Drawing {
	c := randomCircuit(1)
	c.Title, c.Elements[0].Name = "</svg>\x00"+awkward, awkward
	return mustDraw(t, c, optionsFor(c, Time))
}

func written(t *testing.T, d *Drawing, format chart.Format) []byte {
	t.Helper()
	var first, second bytes.Buffer
	for _, w := range []*bytes.Buffer{&first, &second} {
		if err := d.Write(w, format); err != nil {
			t.Fatal(err)
		}
	}
	if !bytes.Equal(first.Bytes(), second.Bytes()) {
		t.Errorf("a second %s differs from the first", format)
	}
	return first.Bytes()
}

func TestSVGKeepsTextAsText(t *testing.T) {
	d := awkwardDrawing(t)
	var svg struct {
		Title string   `xml:"title"`
		Texts []string `xml:"g>text"`
	}
	if err := xml.Unmarshal(written(t, d, chart.SVG), &svg); err != nil {
		t.Fatal(err)
	}
	if svg.Title != "Schematic: </svg>\ufffd"+awkward || !slices.Contains(svg.Texts, awkward) || len(svg.Texts) != len(d.Labels) {
		t.Errorf("read back %+v", svg)
	}
}

func TestPNGHasInkWhereTheGeometryIs(t *testing.T) {
	d := awkwardDrawing(t)
	picture, err := png.Decode(bytes.NewReader(written(t, d, chart.PNG)))
	if err != nil {
		t.Fatal(err)
	}
	if got := picture.Bounds().Size(); got != d.Size.Mul(2) {
		t.Fatalf("size %v, want twice %v", got, d.Size)
	}
	isDark := func(p image.Point) bool {
		red, _, _, _ := picture.At(p.X, p.Y).RGBA()
		return red < 0x8000
	}
	for _, w := range d.Wires {
		if !isDark(w.From.Add(w.To)) {
			t.Errorf("wire %v is not in the picture", w)
		}
	}
	if isDark(image.Pt(1, 1)) {
		t.Error("the margin is dark")
	}
}

func TestPDFEmbedsItsFont(t *testing.T) {
	pdf := written(t, awkwardDrawing(t), chart.PDF)
	if !bytes.HasPrefix(pdf, []byte("%PDF-")) || !bytes.Contains(pdf, []byte("/FontFile2")) {
		t.Error("not a PDF with an embedded font")
	}
}

func TestUnknownFormat(t *testing.T) {
	if err := awkwardDrawing(t).Write(new(bytes.Buffer), "gif"); err == nil {
		t.Error("no error")
	}
}

func TestLabelBoxesHoldTheirText(t *testing.T) {
	f, err := loadFont()
	if err != nil {
		t.Fatal(err)
	}
	letters := []rune("Ωµτ·°−≈±…出")
	for r := ' '; r <= '~'; r++ {
		letters = append(letters, r)
	}
	for _, r := range letters {
		text := string(slices.Repeat([]rune{r}, 10))
		_, face := Label{Text: text, Box: image.Rect(0, 0, textWidth(text), lineHeight)}.setting(f)
		if face.Font.Size != font.Length(fontSize) {
			t.Errorf("%q had to shrink to %v", text, face.Font.Size)
		}
	}
}
