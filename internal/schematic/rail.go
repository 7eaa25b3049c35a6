package schematic

import (
	"image"
	"slices"

	"github.com/ringdown-go/ringdown/netlist"
)

// rail is a run of the reference node's wire, with what hangs down to it.
type rail struct {
	node    string
	floor   int // the least y at which it clears everything
	hangers []hanger
	taps    []int // x of anything else that it must reach
}

type hanger struct {
	top   image.Point
	block block
}

func (r *rail) clear(y int) { r.floor = max(r.floor, y) }

func (r *rail) hang(top image.Point, b block) {
	r.hangers = append(r.hangers, hanger{top, b})
	r.clear(top.Y + b.length + 2*shuntLead)
}

// drawRails draws the rails at one height, and the shunts midway between their ends. Coils that face
// each other are set level instead.
func (s *sheet) drawRails(rails []*rail, stops []stop, floor int) {
	offsets := map[image.Point]int{}
	for i := 1; i < len(stops); i++ {
		if st, before := &stops[i], &stops[i-1]; st.facing != nil {
			offset := (floor - st.y - max(st.blocks[0].length, before.blocks[len(before.blocks)-1].length)) / 2
			offsets[before.last()], offsets[st.first()] = offset, offset
			f := frame{origin: image.Pt((before.last().X+st.first().X)/2, st.y+offset+partLength/2-halfBody)}
			s.symbol(f, Symbol{Shape: Coupling, Element: st.facing.Name}, 0, 0)
			s.text(st.bond, f.at(0, 2*labelGap), Centre)
		}
	}
	for _, r := range rails {
		for _, h := range r.hangers {
			offset, ok := offsets[h.top]
			if !ok {
				offset = (floor - h.top.Y - h.block.length) / 2
			}
			s.stretch(h.block, frame{h.top, true}, floor-h.top.Y, offset)
			r.taps = append(r.taps, h.top.X)
		}
		s.drawRail(r, floor)
	}
}

// drawRail joins a rail's taps, and grounds it or names it near its middle.
func (s *sheet) drawRail(r *rail, y int) {
	if len(r.taps) == 0 {
		return
	}
	slices.Sort(r.taps)
	middle := r.taps[(len(r.taps)-1)/2]
	if n := len(r.hangers); n == 2 || r.node != netlist.Ground {
		middle = (r.taps[0] + r.taps[min(1, len(r.taps)-1)]) / 2
	}
	if r.node == netlist.Ground {
		r.taps = append(r.taps, middle)
		slices.Sort(r.taps)
		pin := image.Pt(middle, y+8)
		s.wire(image.Pt(middle, y), pin)
		s.symbol(frame{origin: pin}, Symbol{Shape: Ground, Pins: []image.Point{pin}}, 0, 0)
	} else {
		lines := s.nodeLines(r.node)
		slices.Reverse(lines)
		s.text(lines, image.Pt(middle, y+labelGap), Centre)
	}
	for i := 1; i < len(r.taps); i++ {
		s.wire(image.Pt(r.taps[i-1], y), image.Pt(r.taps[i], y))
	}
}
