package schematic

import (
	"image"
	"slices"

	"github.com/ringdown-go/ringdown/netlist"
)

// amplifier is an op-amp. The line enters at its upper input and leaves from its output.
type amplifier struct {
	element      *netlist.Element
	upper, lower string
	inverting    bool // the upper input is the inverting one
	placed       bool

	// Where the lower input leads only to the rail and the output, its arms are drawn underneath.
	local           bool
	shunt, feedback *arm
}

func (n *network) addAmplifier(e *netlist.Element) {
	amp := &amplifier{element: e, upper: e.Inputs[0], lower: e.Inputs[1]}
	n.amps = append(n.amps, amp)
	for _, node := range terminals(e) {
		if v := n.byName[node]; v != nil && !slices.Contains(v.amps, amp) {
			v.amps, v.keep = append(v.amps, amp), true
		}
	}
}

// isFollower reports whether a plain wire leads from the output back to the lower input.
func (amp *amplifier) isFollower() bool {
	return amp.element.Nodes == [2]string{amp.lower, netlist.Ground}
}

// driver returns the first op-amp whose output is v, or nil.
func (v *vertex) driver() *amplifier {
	for _, amp := range v.amps {
		if amp.element.Nodes[0] == v.name {
			return amp
		}
	}
	return nil
}

// settleAmplifiers decides which way up each op-amp of a section lies.
func (n *network) settleAmplifiers(s *section) {
	for _, out := range s.vertices {
		amp := out.driver()
		if amp == nil {
			continue
		}
		isLocal := func(node string) bool {
			v := n.byName[node]
			return v != nil && v != out && v != s.start && len(v.amps) == 1 && amp.upper != amp.lower &&
				amp.element.Nodes[1] == netlist.Ground &&
				(len(v.links) == 0 || len(v.links) == 1 && v.link(out.name) != nil)
		}
		fitsBelow := func(node string) bool { return node == netlist.Ground || node == out.name || isLocal(node) }
		if !fitsBelow(amp.lower) || amp.upper == netlist.Ground {
			amp.upper, amp.lower, amp.inverting = amp.lower, amp.upper, true
		}
		if isLocal(amp.lower) {
			v := n.byName[amp.lower]
			amp.local, amp.shunt, amp.feedback = true, v.shunt, n.takeLink(v, out.name)
			v.gone = true
		}
	}
}

// The dimensions of an op-amp.
const (
	ampHalfLength = 26
	ampHalfHeight = 28
	ampDrop       = 13 // from the upper input to the output, and from there to the lower input
	ampLead       = 16
)

// stage is an op-amp with the wiring of its lower input. Its origin is on the line, at its left edge.
type stage struct {
	amp             *amplifier
	name, lowerName []line
	shunt, feedback block
	column          int // x of the wire down from the lower input
	floor           int // y of the feedback path
	length, height  int // the height is that above the line
}

func (s *sheet) newStage(amp *amplifier) *stage {
	g := &stage{amp: amp, name: []line{{amp.element.Name, Caption}}, column: clearance}
	g.name = append(g.name, s.marks.elements[amp.element.Name].lines...)
	g.height = ampHalfHeight - ampDrop + linesHeight(g.name) + labelGap
	switch {
	case amp.local:
		g.lowerName = s.nodeLines(amp.lower)
	case amp.lower != netlist.Ground && !amp.isFollower():
		g.lowerName = []line{{amp.lower, NodeName}}
	}
	if amp.shunt != nil {
		g.shunt = s.block(amp.shunt, downLabelLeft)
	}
	if amp.feedback != nil {
		g.feedback = s.block(amp.feedback, across)
	}
	g.column += max(g.shunt.before, linesWidth(g.lowerName)+labelGap)
	g.floor = max(ampDrop+ampHalfHeight+clearance+g.feedback.before, 2*ampDrop+linesHeight(g.lowerName)+clearance)
	inner := max(2*(ampLead+ampHalfLength), linesWidth(g.name), g.feedback.length, g.shunt.after)
	if ref := amp.element.Nodes[1]; ref != netlist.Ground {
		inner = max(inner, 2*(textWidth(ref)+labelGap))
	}
	g.length = g.column + inner + 2*clearance
	return g
}

// drawStage draws a stage whose upper input is wired to from and whose output is wired to to.
func (s *sheet) drawStage(g *stage, origin, from, to image.Point, r *rail) {
	left, right := origin.X+g.column, origin.X+g.length-2*clearance
	centre := image.Pt((left+right)/2, origin.Y+ampDrop)
	pins := s.drawOpAmp(g, centre)
	s.wire(from, pins[0])
	corner, tap := image.Pt(left, pins[1].Y), image.Pt(right, centre.Y)
	s.wire(pins[1], corner)
	s.wire(pins[2], tap, to)
	s.text(g.lowerName, corner.Add(image.Pt(-labelGap-1, -lineHeight/2)), Right)

	floor := origin.Y + g.floor
	low, lowRight := image.Pt(left, floor), image.Pt(right, floor)
	r.clear(floor + g.feedback.after + clearance + lineHeight)
	switch {
	case g.amp.lower == netlist.Ground:
		r.hang(corner, block{})
	case g.amp.isFollower():
		s.wire(corner, low, lowRight, tap)
	case g.amp.local:
		s.wire(corner, low)
		if g.amp.feedback != nil {
			s.stretch(g.feedback, frame{origin: low}, right-left, (right-left-g.feedback.length)/2)
			s.wire(lowRight, tap)
		}
		if g.amp.shunt != nil {
			top := low.Add(image.Pt(0, g.feedback.after))
			s.wire(low, top)
			r.hang(top, g.shunt)
		}
	}
}

// drawOpAmp draws the triangle with its signs and its name, and returns its pins.
func (s *sheet) drawOpAmp(g *stage, centre image.Point) []image.Point {
	e, f := g.amp.element, frame{origin: centre}
	pins := []image.Point{f.at(-ampHalfLength, -ampDrop), f.at(-ampHalfLength, ampDrop), f.at(ampHalfLength, 0)}
	if e.Nodes[1] != netlist.Ground {
		end := f.at(0, ampHalfHeight+lineHeight)
		pins = append(pins, f.at(0, ampHalfHeight))
		s.wire(pins[3], end)
		s.text([]line{{e.Nodes[1], NodeName}}, end.Add(image.Pt(labelGap+1, -lineHeight/2)), Left)
	}
	s.symbol(f, Symbol{Shape: OpAmp, Element: e.Name, Pins: pins}, 0, 0)
	plus := -ampDrop
	if g.amp.inverting {
		plus = ampDrop
	}
	s.symbol(f, Symbol{Shape: Plus, Element: e.Name}, 9-ampHalfLength, plus)
	s.symbol(f, Symbol{Shape: Minus, Element: e.Name}, 9-ampHalfLength, -plus)
	if m := s.marks.elements[e.Name]; m.current {
		s.symbol(f, Symbol{Shape: Arrow, Element: e.Name, Along: image.Pt(-1, 0), Output: m.currentIsOutput}, ampHalfLength+8, 0)
	}
	s.text(g.name, f.at(0, -ampDrop-g.height+labelGap-1), Centre)
	return pins
}
