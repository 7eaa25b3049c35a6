package schematic

import (
	"image"
	"slices"
)

// posture is the way an arm lies and the side on which its labels go.
type posture int

const (
	across posture = iota // left to right, labels above
	acrossLabelBelow
	down // labels on the right
	downLabelLeft
)

// outwards returns the posture of one of several parallel branches. The outer ones have their labels
// outside, because a label between two branches could be taken for either's.
func (p posture) outwards(isLast bool) posture {
	switch vertical := p == down || p == downLabelLeft; {
	case vertical && isLast:
		return down
	case vertical:
		return downLabelLeft
	case isLast:
		return acrossLabelBelow
	}
	return across
}

// The dimensions of a two-terminal part.
const (
	halfBody   = 20
	lead       = 16
	partLength = 2 * (halfBody + lead)
	signOffset = 12 // from the axis to a sign or a dot
)

// block is a measured piece of drawing, with a terminal at each end of its axis: u = 0 and length.
type block struct {
	length        int
	before, after int // its reach from the axis, towards negative and positive v
	draw          func(frame)
}

// stretch draws a block at an offset along a greater length, and wires it to both ends.
func (s *sheet) stretch(b block, f frame, length, offset int) {
	if b.draw == nil {
		s.wire(f.origin, f.at(length, 0))
		return
	}
	s.wire(f.origin, f.at(offset, 0))
	b.draw(f.moved(offset, 0))
	s.wire(f.at(offset+b.length, 0), f.at(length, 0))
}

func (s *sheet) block(a *arm, p posture) block {
	var blocks []block
	switch a.kind {
	case single:
		for _, part := range s.parts(a.element) {
			blocks = append(blocks, s.partBlock(part, a.from != a.element.Nodes[0], p))
		}
	case series:
		for i, part := range a.parts {
			if i > 0 {
				blocks = append(blocks, s.junction(part.from, p))
			}
			blocks = append(blocks, s.block(part, p))
		}
	case parallel:
		return s.parallelBlock(a.parts, p)
	case bridge:
		return s.bridgeBlock(a.parts)
	}
	return chain(blocks)
}

// chain puts blocks end to end.
func chain(blocks []block) block {
	all := block{draw: func(f frame) {
		for _, b := range blocks {
			b.draw(f)
			f = f.moved(b.length, 0)
		}
	}}
	for _, b := range blocks {
		all.length += b.length
		all.before, all.after = max(all.before, b.before), max(all.after, b.after)
	}
	return all
}

// labelled returns a block that holds lines at a distance from the middle of its axis, and that is
// at least as large as b, whose drawing it centres on them.
func (s *sheet) labelled(b block, lines []line, distance int, p posture) block {
	width, height := linesWidth(lines), linesHeight(lines)
	out := b
	switch p {
	case across:
		out.length, out.before = max(b.length, width+clearance), max(b.before, distance+height)
	case acrossLabelBelow:
		out.length, out.after = max(b.length, width+clearance), max(b.after, distance+height)
	case down:
		out.length, out.after = max(b.length, height+labelGap), max(b.after, distance+width)
	case downLabelLeft:
		out.length, out.before = max(b.length, height+labelGap), max(b.before, distance+width)
	}
	length := out.length
	out.draw = func(f frame) {
		s.stretch(b, f, length, (length-b.length)/2)
		switch p {
		case across:
			s.text(lines, f.at(length/2, -distance-height), Centre)
		case acrossLabelBelow:
			s.text(lines, f.at(length/2, distance), Centre)
		case down:
			s.text(lines, f.at((length-height)/2, distance), Left)
		case downLabelLeft:
			s.text(lines, f.at((length-height)/2, -distance), Right)
		}
	}
	return out
}

// junction is the named wire between two arms in series.
func (s *sheet) junction(node string, p posture) block {
	lines := s.nodeLines(node)
	if p == acrossLabelBelow {
		slices.Reverse(lines) // the name stays next to the wire
	}
	return s.labelled(block{}, lines, labelGap, p)
}

// partBlock is one symbol with its marks and its label. If turned, its first node is at the far end.
func (s *sheet) partBlock(pt part, turned bool, p posture) block {
	sense, side := 1, -1 // the signs of u towards the second node and of v towards the label
	if turned != pt.opposed {
		sense = -1
	}
	if p == down || p == acrossLabelBelow {
		side = 1
	}
	bulge := -side // coils that face each other turn their backs on their labels
	if p == across {
		bulge = side
	}
	reach := pt.shape.extent().Max.Y
	room := max(reach, signOffset+markRadius)
	body := block{length: partLength, before: room, after: room, draw: func(f frame) {
		f = f.moved(partLength/2, 0)
		pins := []image.Point{f.at(-halfBody, 0), f.at(halfBody, 0)}
		s.wire(f.at(-partLength/2, 0), pins[0])
		s.wire(pins[1], f.at(partLength/2, 0))
		s.symbol(f, Symbol{Shape: pt.shape, Element: pt.element, Pins: pins, Across: f.direction(0, bulge)}, 0, 0)
		s.drawMarks(pt, f, sense, -side)
	}}
	return s.labelled(body, pt.lines, reach+labelGap+1, p)
}

// drawMarks draws the signs, arrows and dot of a part that is centred on the frame's origin.
func (s *sheet) drawMarks(pt part, f frame, sense, side int) {
	mark := func(shape Shape, output bool, u, v int) {
		sym := Symbol{Shape: shape, Element: pt.element, Along: f.direction(sense, 0), Output: output}
		s.symbol(f, sym, sense*u, side*v)
	}
	switch pt.shape {
	case VoltageSource, ControlledVoltage:
		mark(Plus, false, -7, 0)
		mark(Minus, false, 7, 0)
	case CurrentSource, ControlledCurrent:
		mark(SourceArrow, false, 0, 0)
	}
	if pt.voltage && pt.shape != VoltageSource && pt.shape != ControlledVoltage {
		u := halfBody + 9
		if pt.shape == Capacitor {
			u = 13
		}
		mark(Plus, pt.voltageIsOutput, -u, signOffset)
		mark(Minus, pt.voltageIsOutput, u, signOffset)
	}
	if pt.current {
		mark(Arrow, pt.currentIsOutput, halfBody+lead/2+1, 0)
	}
	if pt.dotted {
		mark(PhaseDot, false, -halfBody, signOffset)
	}
}

// parallelBlock sets arms side by side between two bus bars.
func (s *sheet) parallelBlock(arms []*arm, p posture) block {
	blocks, offsets := make([]block, len(arms)), make([]int, len(arms))
	inner, last := 0, len(arms)-1
	for i, a := range arms {
		blocks[i] = s.block(a, p.outwards(i == last))
		inner = max(inner, blocks[i].length)
		if i > 0 {
			offsets[i] = offsets[i-1] + blocks[i-1].after + clearance + blocks[i].before
		}
	}
	inner += labelGap
	axis := (offsets[last/2] + offsets[(last+1)/2]) / 2
	taps := append(slices.Clone(offsets), axis)
	slices.Sort(taps)
	draw := func(f frame) {
		s.wire(f.origin, f.at(clearance, 0))
		f = f.moved(clearance, -axis)
		for i, b := range blocks {
			s.stretch(b, f.moved(0, offsets[i]), inner, (inner-b.length)/2)
			s.wire(f.at(0, taps[i]), f.at(0, taps[i+1]))
			s.wire(f.at(inner, taps[i]), f.at(inner, taps[i+1]))
		}
		s.wire(f.at(inner, axis), f.at(inner+clearance, axis))
	}
	return block{inner + 2*clearance, axis + blocks[0].before, offsets[last] - axis + blocks[last].after, draw}
}

// bridgeBlock is an upright H: two dividers with the detector, or a pair of terminals, between them.
func (s *sheet) bridgeBlock(arms []*arm) block {
	postures := [2]posture{downLabelLeft, down}
	var upper, lower, middle [2]block
	var detector block
	if len(arms) > 4 {
		detector = s.block(arms[4], across)
	}
	for i, p := range postures {
		upper[i], lower[i] = s.block(arms[2*i], p), s.block(arms[2*i+1], p)
		middle[i] = s.junction(arms[2*i].to, p)
	}
	waist := max(middle[0].length, middle[1].length) / 2
	aboveWaist, belowWaist := max(waist, detector.before), max(waist, detector.after)
	top := max(upper[0].length, upper[1].length) + aboveWaist
	bottom := max(lower[0].length, lower[1].length) + belowWaist
	inside := max(upper[0].after, lower[0].after) + max(upper[1].before, lower[1].before)
	half := (max(inside+2*clearance, detector.length+2*clearance, partLength) + 1) / 2
	length := top + bottom + 2*clearance
	draw := func(f frame) {
		s.wire(f.origin, f.at(clearance, 0))
		s.wire(f.at(length-clearance, 0), f.at(length, 0))
		for i, side := range [2]int{-1, 1} {
			leg := f.moved(clearance, side*half)
			s.wire(f.at(clearance, 0), leg.origin)
			s.stretch(upper[i], leg, top, (top-aboveWaist-upper[i].length)/2)
			s.stretch(lower[i], leg.moved(top, 0), bottom, (bottom+belowWaist-lower[i].length)/2)
			s.wire(leg.at(top+bottom, 0), f.at(length-clearance, 0))
			lines := s.nodeLines(arms[2*i].to)
			s.text(lines, leg.at(top-linesHeight(lines)/2, side*(labelGap+2)), [2]Align{Right, Left}[i])
			if detector.draw == nil {
				s.wire(leg.at(top, 0), leg.at(top, -side*lead))
			}
		}
		if detector.draw != nil {
			s.stretch(detector, frame{origin: f.at(clearance+top, -half)}, 2*half, half-detector.length/2)
		}
	}
	before := half + max(upper[0].before, lower[0].before, middle[0].before+2)
	after := half + max(upper[1].after, lower[1].after, middle[1].after+2)
	return block{length, before, after, draw}
}
