package schematic

import (
	"image"
	"slices"
	"strings"
	"unicode"

	"github.com/ringdown-go/ringdown/netlist"
)

const (
	labelGap  = 4  // between a label and what it names
	clearance = 12 // between things that are unrelated
	rowGap    = 28
)

// sheet is a drawing in the making.
type sheet struct {
	circuit  *netlist.Circuit
	opts     Options
	marks    marks
	elements map[string]*netlist.Element
	coupled  map[string][]*netlist.Element // the couplings of each coil
	shown    map[*netlist.Element]bool     // the couplings drawn between their coils

	row  Drawing // the row being drawn, in its own coordinates
	page Drawing
}

func newSheet(c *netlist.Circuit, opts Options) *sheet {
	s := &sheet{
		circuit: c, opts: opts, marks: newMarks(c, opts),
		elements: map[string]*netlist.Element{},
		coupled:  map[string][]*netlist.Element{},
		shown:    map[*netlist.Element]bool{},
		page:     Drawing{Title: printable(c.Title), Size: image.Pt(0, pageMargin)},
	}
	for i := range c.Elements {
		e := &c.Elements[i]
		s.elements[e.Name] = e
		if e.Kind == netlist.Coupling {
			for _, coil := range e.Coils {
				s.coupled[coil] = append(s.coupled[coil], e)
			}
		}
	}
	return s
}

// endRow moves the row to the foot of the page and leaves a gap below it.
func (s *sheet) endRow(gap int) {
	bounds := s.row.bounds()
	s.page.add(&s.row, image.Pt(pageMargin, s.page.Size.Y).Sub(bounds.Min))
	s.page.Size = image.Pt(max(s.page.Size.X, bounds.Dx()+2*pageMargin), s.page.Size.Y+bounds.Dy()+gap)
	s.row = Drawing{}
}

// finish adds the notes and returns the drawing.
func (s *sheet) finish() *Drawing {
	s.page.Size.Y += pageMargin - rowGap
	if notes := s.notes(); len(notes) > 0 {
		s.text(notes, image.Point{}, Left)
		s.endRow(pageMargin)
	}
	d := s.page
	d.findJoints()
	return &d
}

// notes returns what the picture alone does not say.
func (s *sheet) notes() []line {
	var notes []line
	for i := range s.circuit.Elements {
		if k := &s.circuit.Elements[i]; k.Kind == netlist.Coupling && !s.shown[k] {
			values := strings.Join(s.couplingValues(k), ", ")
			notes = append(notes, line{k.Name + " couples " + k.Coils[0] + " and " + k.Coils[1] + ": " + values, Note})
		}
	}
	notes = append(notes, s.marks.notes...)
	named := map[string]bool{netlist.Ground: true}
	if slices.ContainsFunc(s.page.Labels, func(l Label) bool {
		if l.Role != NodeName {
			return false
		}
		repeated := named[l.Text]
		named[l.Text] = true
		return repeated
	}) {
		notes = append(notes, line{"Wires with the same name are joined.", Note})
	}
	return notes
}

// frame gives coordinates along an axis (u) and across it (v, which grows downwards or to the right).
type frame struct {
	origin   image.Point
	vertical bool
}

func (f frame) direction(u, v int) image.Point {
	if f.vertical {
		return image.Pt(v, u)
	}
	return image.Pt(u, v)
}

func (f frame) at(u, v int) image.Point { return f.origin.Add(f.direction(u, v)) }

func (f frame) moved(u, v int) frame { return frame{f.at(u, v), f.vertical} }

// wire draws a wire through the points.
func (s *sheet) wire(points ...image.Point) {
	for i := 1; i < len(points); i++ {
		if points[i-1] != points[i] {
			s.row.Wires = append(s.row.Wires, Wire{points[i-1], points[i]})
		}
	}
}

// symbol places a symbol at (u, v). It lies along the frame unless it has directions of its own.
func (s *sheet) symbol(f frame, sym Symbol, u, v int) {
	sym.Centre = f.at(u, v)
	if sym.Along == (image.Point{}) {
		sym.Along = f.direction(1, 0)
	}
	if sym.Across == (image.Point{}) {
		sym.Across = f.direction(0, 1)
	}
	s.row.Symbols = append(s.row.Symbols, sym)
}

// line is a label that has no place yet.
type line struct {
	text string
	role Role
}

func linesWidth(lines []line) int {
	width := 0
	for _, l := range lines {
		width = max(width, textWidth(l.text))
	}
	return width
}

func linesHeight(lines []line) int { return len(lines) * lineHeight }

// text sets lines downwards from a point.
func (s *sheet) text(lines []line, top image.Point, align Align) {
	for i, l := range lines {
		width := textWidth(l.text)
		x, y := top.X-width*int(align)/2, top.Y+i*lineHeight
		s.row.Labels = append(s.row.Labels, Label{printable(l.text), l.role, image.Rect(x, y, x+width, y+lineHeight), align})
	}
}

// printable replaces the characters that have no picture, some of which XML forbids.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r) || r == 0xfffe || r == 0xffff:
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// nodeLines returns the label of a node: the outputs that are marked on it, and then its name.
func (s *sheet) nodeLines(node string) []line {
	return append(slices.Clone(s.marks.nodes[node]), line{node, NodeName})
}
