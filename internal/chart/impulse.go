package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/ringdown-go/ringdown/internal/units"
)

type arrow struct {
	Impulse
	pen pen
}

func (i Impulse) shows(time *axis) bool {
	return i.At >= time.min && i.At <= time.max && math.Abs(i.Weight) > 0
}

// text is the impulse without its delay: "2δ", "−δ′", "1e−6·δ".
func (i Impulse) text() string {
	weight := units.Format(i.Weight, "", 3)
	switch {
	case math.Abs(i.Weight) == 1:
		weight = strings.TrimSuffix(weight, "1")
	case strings.Contains(weight, "e"):
		weight += "·"
	}
	if i.Order < 0 || i.Order > 3 {
		return minus(fmt.Sprintf("%sδ^(%d)", weight, i.Order))
	}
	return minus(weight) + "δ" + strings.Repeat("′", i.Order)
}

// arrows draws impulses from the zero line, up or down by their sign. Length
// does not show weight, which the label gives: it tells apart different
// impulses at one time, while equal ones share an arrow's length and label.
func (f *frame) arrows(arrows []arrow) {
	type place struct {
		at float64
		up bool
	}
	type note struct {
		text string
		at   vg.Point
	}
	var notes []note
	stacks := map[place][]string{}
	for _, a := range arrows {
		where, text := place{a.At, a.Weight > 0}, a.text()
		level := slices.Index(stacks[where], text)
		first := level < 0
		if first {
			level = len(stacks[where])
			stacks[where] = append(stacks[where], text)
		}
		if tip := f.arrow(a, level, first); first {
			notes = append(notes, note{text, tip})
		}
	}
	for _, n := range notes {
		f.note(n.text, n.at)
	}
}

// arrow draws one impulse and returns the middle of its head.
func (f *frame) arrow(a arrow, level int, first bool) vg.Point {
	foot := pt(f.atX(a.At), f.atY(0))
	room, direction := f.box.Max.Y-foot.Y, vg.Length(1)
	if a.Weight < 0 {
		room, direction = foot.Y-f.box.Min.Y, -1
	}
	length := max(room-7-vg.Length(level)*lineStep, 14)
	head := vg.Length(11)
	if !first { // inside the head that is already there
		length, head = length-3, 6
	}
	tip := foot.Add(pt(0, direction*length))
	neck := tip.Sub(pt(0, direction*(head-1)))
	f.curve(a.pen, [][]vg.Point{{foot, neck}})
	f.fill(a.pen.color, arrowhead(foot, tip, head))
	f.taken = append(f.taken, around(neck, 5))
	return neck
}
