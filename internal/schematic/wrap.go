package schematic

import "slices"

const (
	maxUnwrapped = 1200 // a line that is wider than this wraps
	rowWidth     = 900  // into rows of about this width
	maxRowWidth  = 1800 // or of this width, where overhead arms leave no good place to cut
)

// drawPlan draws the plan in as many rows as it needs.
func (s *sheet) drawPlan(p *plan) {
	for len(p.stations) > 0 {
		p = s.drawRows(p)
	}
}

// drawRows draws the stations, and returns a plan of the overhead arms that wrapping has cut loose.
func (s *sheet) drawRows(p *plan) *plan {
	stops := s.measure(p)
	loose := &plan{}
	for first, ends := 0, cuts(p, stops); len(ends) > 0; first, ends = ends[0]+1, ends[1:] {
		last, base := ends[0], first
		row := slices.Clone(stops[first : last+1])
		if first > 0 && p.continues(first-1, last) {
			base--
			row = slices.Insert(row, 0, s.newStop(aliasOf(p.stations[base].node), false, false))
		}
		var spans []span
		for _, sp := range p.spans {
			switch {
			case sp.to < first || sp.to > last:
			case sp.from >= base:
				spans = append(spans, span{sp.from - base, sp.to - base, sp.arm})
			default:
				loose.addLoose(sp.arm)
			}
		}
		s.drawRow(row, spans, last+1 < len(stops) && p.continues(last, ends[1]))
		s.endRow(rowGap)
	}
	return loose
}

// continues reports whether anything leads from station i to a later one, up to last.
func (p *plan) continues(i, last int) bool {
	return p.stations[i+1].isFed() ||
		slices.ContainsFunc(p.spans, func(sp span) bool { return sp.from == i && sp.to <= last })
}

// cuts returns the last station of each row.
func cuts(p *plan, stops []stop) []int {
	total := 0
	for _, st := range stops {
		total += st.width()
	}
	last := len(stops) - 1
	if total <= maxUnwrapped {
		return []int{last}
	}
	covered := make([]bool, len(stops))
	for _, sp := range p.spans {
		for i := sp.from + 1; i < sp.to; i++ {
			covered[i] = true
		}
	}
	target := total / (total/rowWidth + 1)
	var ends []int
	width := 0
	for i, st := range stops[:last] {
		width += st.width()
		next := stops[i+1]
		isPieceStart := st.alias && len(st.shunts) == 0 && !st.isFed()
		if next.facing == nil && !isPieceStart &&
			(width >= maxRowWidth || !covered[i] && width+next.width()/2 >= target+partLength) {
			ends, width = append(ends, i), 0
		}
	}
	return append(ends, last)
}
