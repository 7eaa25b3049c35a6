package schematic

import (
	"fmt"
	"io"
	"math"
	"strings"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/ringdown-go/ringdown/internal/chart"
)

// Write saves the drawing as a picture. PNG and PDF have Latin, Greek and Cyrillic letters, and show
// others by their code points.
func (d *Drawing) Write(w io.Writer, format chart.Format) error {
	switch format {
	case chart.SVG:
		_, err := io.WriteString(w, d.SVG())
		return err
	case chart.PNG:
		return d.writePNG(w)
	case chart.PDF:
		return d.writePDF(w)
	}
	return fmt.Errorf("unknown picture format %q", format)
}

// writePNG uses two pixels to the unit, or fewer where that would take too much memory.
func (d *Drawing) writePNG(w io.Writer) error {
	const pointsPerInch, maxPixels = 72, 60e6
	scale := min(2, math.Sqrt(maxPixels/float64(d.Size.X*d.Size.Y)))
	if scale < 1 {
		return fmt.Errorf("%w as a PNG, at %d by %d pixels: use SVG or PDF", ErrTooLarge, d.Size.X, d.Size.Y)
	}
	canvas := vgimg.NewWith(vgimg.UseWH(vg.Length(d.Size.X), vg.Length(d.Size.Y)), vgimg.UseDPI(int(scale*pointsPerInch)))
	if err := d.Paint(canvas); err != nil {
		return err
	}
	_, err := vgimg.PngCanvas{Canvas: canvas}.WriteTo(w)
	return err
}

var loadFont = sync.OnceValues(func() (*sfnt.Font, error) { return sfnt.Parse(liberationsansregular.TTF) })

// setting returns a label's text in letters that the font has, and the face in which it fits its box.
func (l Label) setting(f *sfnt.Font) (string, font.Face) {
	var text strings.Builder
	var buffer sfnt.Buffer
	for _, r := range l.Text {
		if glyph, err := f.GlyphIndex(&buffer, r); err != nil || glyph == 0 {
			fmt.Fprintf(&text, "[U+%04X]", r)
		} else {
			text.WriteRune(r)
		}
	}
	face := font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: fontSize}, Face: f}
	if width, room := face.Width(text.String()), vg.Length(l.Box.Dx()); width > room {
		face.Font.Size *= room / width
	}
	return text.String(), face
}

// Paint draws on a canvas, between its origin and d.Size, at one point to the unit.
func (d *Drawing) Paint(c vg.Canvas) error {
	c.Push()
	defer c.Pop()
	c.SetLineWidth(strokeWidth)
	return d.paint(c)
}

func (d *Drawing) paint(c painter) error {
	f, err := loadFont()
	if err != nil {
		return fmt.Errorf("reading the schematic's font: %w", err)
	}
	paths := canvasPen{height: float64(d.Size.Y)}
	d.trace(&paths)
	paths.paint(c)
	for _, l := range d.Labels {
		text, face := l.setting(f)
		at := paths.point(toVector(l.anchor()))
		at.X -= face.Width(text) * vg.Length(l.Align) / 2
		c.SetColor(l.Role.colour())
		c.FillString(face, at, text)
	}
	return nil
}
