package schematic

import (
	"image"
	"strings"
)

// Drawing is a schematic as plain geometry, in CSS pixels from the top left corner.
//
// Wires join each other, and pins, only at their ends; where three or more meet there is a dot.
// Wires that cross are not joined. Wires that carry the same NodeName, or a Ground symbol, are.
type Drawing struct {
	Title     string
	Size      image.Point
	Wires     []Wire
	Dots      []image.Point
	Terminals []image.Point // the free ends of wires
	Symbols   []Symbol
	Labels    []Label
}

// Wire is a horizontal or vertical line.
type Wire struct{ From, To image.Point }

// Shape is what a Symbol looks like.
type Shape int

// The shapes. Those from Plus on are marks beside a part, and have no pins.
const (
	Resistor Shape = iota
	Inductor
	Capacitor
	VoltageSource
	CurrentSource
	ControlledVoltage
	ControlledCurrent
	OpenSwitch
	ClosedSwitch
	OpAmp // pins: upper input, lower input, output and, unless that is ground, the output's return
	Ground
	Plus
	Minus
	Arrow       // the direction of a current in a lead
	SourceArrow // the same inside a current source
	PhaseDot    // currents that enter coupled coils at their dots aid each other
	Coupling    // a double arrow between two coils
)

// Symbol is a part or a mark.
type Symbol struct {
	Shape   Shape
	Element string // the element it belongs to, if any
	Pins    []image.Point
	Centre  image.Point
	Along   image.Point // the unit vector of its axis: the way an arrow points
	Across  image.Point // the unit vector towards a coil's turns or a switch's blade
	Output  bool        // it marks an output
}

// Role is what a Label says.
type Role int

// The roles.
const (
	Caption    Role = iota // a part's name, value or law
	NodeName               // the name of the wire nearest to it
	OutputName             // a marked output
	Note                   // a line below the circuit
)

// Align is the side of its box to which a label keeps if its font is narrower than expected.
type Align int

// The alignments.
const (
	Left Align = iota
	Centre
	Right
)

// Label is one line of text.
type Label struct {
	Text  string
	Role  Role
	Box   image.Rectangle
	Align Align
}

const (
	fontSize   = 12
	lineHeight = 14
	baseline   = 11 // below the top of a label's box
	pageMargin = 12
)

// Box returns the rectangle that the symbol's strokes stay within.
func (s Symbol) Box() image.Rectangle {
	r := s.Shape.extent()
	corner := func(p image.Point) image.Point {
		return s.Centre.Add(s.Along.Mul(p.X)).Add(s.Across.Mul(p.Y))
	}
	return image.Rectangle{Min: corner(r.Min), Max: corner(r.Max)}.Canon()
}

// findJoints puts a dot where three or more wires and pins meet, and a terminal on each free end.
func (d *Drawing) findJoints() {
	meeting := make(map[image.Point]int, 2*len(d.Wires))
	for _, s := range d.Symbols {
		for _, p := range s.Pins {
			meeting[p]++
		}
	}
	for _, w := range d.Wires {
		meeting[w.From]++
		meeting[w.To]++
	}
	for _, w := range d.Wires {
		for _, p := range [2]image.Point{w.From, w.To} {
			switch n := meeting[p]; {
			case n == 1:
				d.Terminals = append(d.Terminals, p)
			case n > 2:
				d.Dots = append(d.Dots, p)
			}
			delete(meeting, p)
		}
	}
}

func (d *Drawing) bounds() image.Rectangle {
	var r image.Rectangle
	for _, w := range d.Wires {
		r = r.Union(image.Rectangle{Min: w.From, Max: w.To}.Canon().Inset(-1))
	}
	for _, s := range d.Symbols {
		r = r.Union(s.Box())
	}
	for _, l := range d.Labels {
		r = r.Union(l.Box)
	}
	return r
}

// add copies another drawing's wires, symbols and labels into d, moved by an offset.
func (d *Drawing) add(other *Drawing, by image.Point) {
	for _, w := range other.Wires {
		d.Wires = append(d.Wires, Wire{w.From.Add(by), w.To.Add(by)})
	}
	for _, s := range other.Symbols {
		pins := make([]image.Point, len(s.Pins))
		for i, p := range s.Pins {
			pins[i] = p.Add(by)
		}
		s.Centre, s.Pins = s.Centre.Add(by), pins
		d.Symbols = append(d.Symbols, s)
	}
	for _, l := range other.Labels {
		l.Box = l.Box.Add(by)
		d.Labels = append(d.Labels, l)
	}
}

// anchor returns the point of the baseline by which the label is aligned.
func (l Label) anchor() image.Point {
	return image.Pt(l.Box.Min.X+l.Box.Dx()*int(l.Align)/2, l.Box.Min.Y+baseline)
}

// asciiWidths holds the advances from ' ' to '~', in thousandths of the font size, that Liberation
// Sans, Arial and Helvetica share. Loading a font would cost far more than a whole drawing does.
var asciiWidths = [...]int{
	278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278,
	556, 556, 556, 556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556,
	1015, 667, 667, 722, 722, 667, 611, 778, 722, 278, 500, 667, 556, 833, 722, 778,
	667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469, 556,
	333, 556, 556, 500, 556, 556, 278, 556, 556, 222, 222, 500, 222, 833, 556, 556,
	556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
}

// textWidth returns the width of a label, erring on the wide side.
func textWidth(text string) int {
	width := 0
	for _, r := range text {
		switch {
		case r >= ' ' && r <= '~':
			width += asciiWidths[r-' ']
		case strings.ContainsRune("·°", r):
			width += 400
		case strings.ContainsRune("µμ−≈", r):
			width += 600
		case r < 0x500 || r >= 0x2000 && r < 0x2300: // Latin, Greek, Cyrillic, punctuation and operators
			width += 1000
		default: // room for the code point that stands in where the embedded font lacks a letter
			width += 5000
		}
	}
	return width*fontSize/1000 + 1
}
