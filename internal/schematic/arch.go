package schematic

import (
	"image"
	"slices"
)

// arch is a span with its dimensions. Its parts have room over one gap of the line, its host, and
// the wires up to it stand on stations, so that wires may cross each other but never a part.
type arch struct {
	span
	block block
	host  int // the stop before which the gap lies
}

// newArches measures spans, shortest first, which is the order in which they are stacked.
func (s *sheet) newArches(stops []stop, spans []span) []arch {
	slices.SortStableFunc(spans, func(a, b span) int { return (a.to - a.from) - (b.to - b.from) })
	arches := make([]arch, len(spans))
	load := make([]int, len(stops))
	for i, sp := range spans {
		a := arch{span: sp, block: s.block(sp.arm, across), host: sp.to}
		offCentre := func(gap int) int { return max(2*gap-1-sp.from-sp.to, sp.from+sp.to-2*gap+1) }
		for gap := sp.to; gap > sp.from; gap-- {
			if 2*load[gap]+offCentre(gap) <= 2*load[a.host]+offCentre(a.host) {
				a.host = gap
			}
		}
		load[a.host]++
		stops[sp.from].riser, stops[sp.to].riser = true, true
		arches[i] = a
	}
	return arches
}

// drawArches sets each arch as low as the skyline under it allows.
func (s *sheet) drawArches(stops []stop, arches []arch) {
	skyline := make([]int, len(stops)) // the least y in use from each stop back to the one before
	for i := 1; i < len(stops); i++ {
		before, st := &stops[i-1], &stops[i]
		names := max(linesHeight(before.name), linesHeight(st.name)) + labelGap
		skyline[i] = before.y - max(names, st.inline.before)
	}
	levels := make([][]int, len(stops))
	for _, a := range arches {
		left, right := stops[a.from].taps[0], stops[a.to].taps[0]
		x, under := (left+right-a.block.length)/2, skyline[a.from+1:a.to+1]
		underParts := under // an arch that no wire can cross has its parts in the middle
		if slices.ContainsFunc(stops[a.from+1:a.to], func(st stop) bool { return st.riser }) {
			host := &stops[a.host]
			x, underParts = (host.gapLeft+host.gapRight-a.block.length)/2, skyline[a.host:a.host+1]
		}
		y := min(slices.Min(under)-clearance, slices.Min(underParts)-a.block.after-labelGap)
		for i := range under {
			under[i] = y
		}
		for i := range underParts {
			underParts[i] -= a.block.before
		}
		s.stretch(a.block, frame{origin: image.Pt(left, y)}, right-left, x-left)
		levels[a.from], levels[a.to] = append(levels[a.from], y), append(levels[a.to], y)
	}
	for i, ys := range levels {
		ys = append(ys, stops[i].y)
		slices.Sort(ys)
		for j := 1; j < len(ys); j++ {
			s.wire(image.Pt(stops[i].taps[0], ys[j-1]), image.Pt(stops[i].taps[0], ys[j]))
		}
	}
}
