package schematic

import (
	"image"
	"slices"
)

const (
	shuntLead = 18 // the least wire between a shunt and the line, which shallow parts on the line clear
	portLead  = 28
)

// stop is a station with its dimensions and, once placed, its coordinates.
type stop struct {
	station
	name   []line
	blocks []block // of the shunts
	inline block   // of the link
	stage  *stage
	bond   []line // the label of the facing coupling
	foot   int    // the width of its rail's name or ground symbol

	riser    bool  // overhead arms leave from the first tap
	taps     []int // x of each shunt; a station without shunts has one tap
	y        int
	gapLeft  int // the room between this station and the one before
	gapRight int
}

func (s *sheet) measure(p *plan) []stop {
	stops := make([]stop, len(p.stations))
	for i, st := range p.stations {
		stops[i] = s.newStop(st, i == 0, i+1 < len(stops) && p.stations[i+1].facing != nil)
	}
	return stops
}

// newStop measures a station. The very first shunt, and a primary coil, are labelled on the left.
func (s *sheet) newStop(st station, isFirst, isPrimary bool) stop {
	m := stop{station: st, name: []line{{st.node, NodeName}}}
	m.foot = linesWidth(s.nodeLines(st.rail)) + 2*clearance
	if !st.alias {
		m.name = s.nodeLines(st.node)
	}
	for i, a := range st.shunts {
		p := down
		if isFirst && i == 0 || isPrimary && i == len(st.shunts)-1 {
			p = downLabelLeft
		}
		m.blocks = append(m.blocks, s.block(a, p))
	}
	switch {
	case st.link != nil:
		m.inline = s.block(st.link, across)
	case st.amp != nil:
		m.stage = s.newStage(st.amp)
		m.inline = block{length: m.stage.length, before: m.stage.height}
	case st.facing != nil:
		m.bond = append([]line{{st.facing.Name, Caption}}, captions(s.couplingValues(st.facing)...)...)
		s.shown[st.facing] = true
	}
	return m
}

// width estimates the room that a stop takes.
func (st *stop) width() int {
	hanging := 0
	for _, b := range st.blocks {
		hanging += b.before + b.after + 2*clearance
	}
	return max(st.inline.length+linesWidth(st.name), st.inline.length/2+hanging) + clearance
}

func (st *stop) first() image.Point { return image.Pt(st.taps[0], st.y) }

func (st *stop) last() image.Point { return image.Pt(st.taps[len(st.taps)-1], st.y) }

// drawRow draws stops side by side. If open, the last one carries on in the next row.
func (s *sheet) drawRow(stops []stop, spans []span, open bool) {
	port := s.takePort(&stops[len(stops)-1], open)
	arches := s.newArches(stops, spans)
	right := place(stops, arches)
	var r *rail
	var rails []*rail
	for i := range stops {
		st := &stops[i]
		if r == nil || r.node != st.rail {
			r = &rail{node: st.rail}
			rails = append(rails, r)
		}
		if i > 0 {
			s.drawGap(&stops[i-1], st, r)
		}
		leadsOn := i+1 < len(stops) && stops[i+1].isFed() || i+1 == len(stops) && open
		if !leadsOn && !st.isFed() && !st.riser && len(st.shunts) == 0 {
			s.drawBare(st)
			continue
		}
		s.drawStop(st, r)
	}
	s.drawArches(stops, arches)
	end := stops[len(stops)-1].last()
	if open || port != nil {
		s.wire(end, image.Pt(right+portLead, end.Y))
	}
	floor := 0
	for _, r := range rails {
		floor = max(floor, r.floor)
	}
	if port != nil {
		floor = max(floor, end.Y+linesHeight(port)+partLength)
		s.drawPort(port, image.Pt(right+portLead, end.Y), floor)
		r.taps = append(r.taps, right+portLead)
	}
	s.drawRails(rails, stops, floor)
}

// takePort returns the names of the outputs across the end of a row, and takes them off its label.
func (s *sheet) takePort(st *stop, open bool) []line {
	port := s.marks.ports[[2]string{st.node, st.rail}]
	if open || st.alias || len(port) == 0 || len(st.shunts) == 0 && st.amp == nil {
		return nil
	}
	st.name = slices.DeleteFunc(st.name, func(l line) bool { return slices.Contains(port, l) })
	return port
}

// drawPort marks a voltage between the terminal at top and one below it on the rail.
func (s *sheet) drawPort(names []line, top image.Point, floor int) {
	f := frame{origin: top}
	s.symbol(f, Symbol{Shape: Plus, Output: true}, 0, lead)
	s.symbol(f, Symbol{Shape: Minus, Output: true}, 0, floor-top.Y-lead)
	at := f.at(0, (floor-top.Y-linesHeight(names))/2)
	if width := linesWidth(names); width > 2*(portLead-labelGap) {
		at.X += width/2 - (portLead - labelGap)
	}
	s.text(names, at, Centre)
}

// place sets the stops' coordinates and returns the right edge of the row. Labels of shunts may
// reach under a shallow link, so there are two edges: one on the line and one below it.
func place(stops []stop, arches []arch) int {
	needed := make([]int, len(stops))
	for _, a := range arches {
		needed[a.host] = max(needed[a.host], a.block.length)
	}
	onLine, below, y := 0, 0, 0
	rail, footEdge := stops[0].rail, 0
	for i := range stops {
		st := &stops[i]
		nameLeft, nameRight := st.nameReach()
		hangLeft := 0
		if len(st.blocks) > 0 {
			hangLeft = st.blocks[0].before
		}
		st.gapLeft = onLine
		margin := nameLeft
		if st.stage != nil || st.inline.after > shuntLead {
			st.gapLeft, margin = max(onLine, below), max(nameLeft, hangLeft)
		}
		x := max(st.gapLeft+max(st.inline.length+clearance, needed[i], st.spacing())+margin, below+st.lowSpacing()+hangLeft)
		if st.rail != rail {
			x, rail = max(x, footEdge+st.foot/2), st.rail
		}
		st.gapRight = x - margin
		if st.stage != nil {
			y += ampDrop
		}
		st.y, st.taps = y, []int{x}
		onLine, below = x+nameRight, max(below, x)
		for j, b := range st.blocks {
			if j > 0 {
				x = max(below+2*clearance+b.before, x+partLength)
				st.taps = append(st.taps, x)
			}
			onLine, below = max(onLine, x+labelGap), x+b.after
		}
		footEdge = max(footEdge, x+st.foot/2)
	}
	return max(onLine, below)
}

// nameReach returns how far the name's room reaches to either side of the first tap.
func (st *stop) nameReach() (left, right int) {
	width := linesWidth(st.name)
	if st.riser {
		return clearance / 2, width + 2*labelGap
	}
	return width/2 + labelGap, width/2 + labelGap
}

// spacing returns the least room on the line before the stop.
func (st *stop) spacing() int {
	if (!st.isFed() || st.amp != nil) && st.facing == nil {
		return 3 * clearance
	}
	return clearance
}

// lowSpacing returns the least room between the stop's shunts and those before.
func (st *stop) lowSpacing() int {
	if st.facing != nil {
		return max(linesWidth(st.bond), 2*couplingHalfLength) + clearance
	}
	return st.spacing()
}

// drawGap draws what lies between two stops.
func (s *sheet) drawGap(before, st *stop, r *rail) {
	from, to := before.last(), st.first()
	x := (st.gapLeft + st.gapRight - st.inline.length) / 2
	switch {
	case st.stage != nil:
		s.drawStage(st.stage, image.Pt(x, from.Y), from, to, r)
	case st.link != nil || st.joined:
		s.stretch(st.inline, frame{origin: from}, to.X-from.X, x-from.X)
		r.clear(st.y + st.inline.after + 2*clearance)
	case st.facing != nil:
		r.clear(st.y + 2*linesHeight(st.bond) + 2*shuntLead + clearance)
	}
}

func (s *sheet) drawStop(st *stop, r *rail) {
	top, align := st.first().Add(image.Pt(0, -labelGap-linesHeight(st.name))), Centre
	if st.riser {
		top.X, align = top.X+labelGap+1, Left
	}
	s.text(st.name, top, align)
	for i, b := range st.blocks {
		if i > 0 {
			s.wire(image.Pt(st.taps[i-1], st.y), image.Pt(st.taps[i], st.y))
		}
		r.hang(image.Pt(st.taps[i], st.y), b)
	}
}

// drawBare draws a node whose arms all lie elsewhere, if it has an output to show.
func (s *sheet) drawBare(st *stop) {
	if len(st.name) > 1 {
		f := frame{origin: st.first()}
		s.wire(f.at(-clearance, 0), f.at(clearance, 0))
		s.text(st.name, f.at(0, -labelGap-linesHeight(st.name)), Centre)
	}
}
