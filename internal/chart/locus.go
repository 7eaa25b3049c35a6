package chart

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"
)

// Locus is the paths that poles take in the s-plane as Parameter varies.
// A point that is not finite breaks its branch.
type Locus struct {
	Title, Parameter string
	Branches         [][]complex128
	Marks            []Mark
	Cuts             []Mark // where branches are cut off, as they run on along the real axis
}

// Mark is a labelled point of a Locus.
type Mark struct {
	At    complex128
	Label string
}

func (l Locus) paint(p *picture) error {
	var e planeExtent
	for _, branch := range l.Branches {
		e.add(branch...)
	}
	labelled := slices.Concat(l.Marks, l.Cuts)
	for _, m := range labelled {
		if !inPlane(m.At) {
			return fmt.Errorf("the mark %q at %g is too far out to draw", m.Label, m.At)
		}
		e.add(m.At)
	}
	black := pen{color: rgb(ink), width: 1.6}
	start, end := entry{"start", black, crossSymbol}, entry{"end", black, dotSymbol}
	legend := []entry{start, end}
	if l.Parameter != "" {
		legend = append(legend, entry{label: "arrows follow the poles as " + l.Parameter + " varies", symbol: noSymbol})
	}

	p.heading(l.Title)
	f := p.addPlane(e, legend)
	f.grid()
	var drawn [][][]vg.Point
	for i, branch := range l.Branches {
		if lines := f.follow(branch); len(lines) > 0 {
			f.branch(branchPen(i), lines)
			drawn = append(drawn, lines)
		}
	}
	for _, lines := range drawn {
		last := lines[len(lines)-1]
		l.placeUnlessCut(f, start, lines[0][0])
		l.placeUnlessCut(f, end, last[len(last)-1])
	}
	for _, m := range l.Cuts {
		f.place(entry{pen: black, symbol: breakSymbol}, f.at(m.At))
	}
	for _, m := range l.Marks {
		f.place(entry{pen: black, symbol: diamondSymbol}, f.at(m.At))
	}
	for _, m := range labelled {
		f.insist(m.Label, f.at(m.At))
	}
	f.labelX()
	return nil
}

// placeUnlessCut marks the start or the end of a branch, which is not where the picture cuts it off.
func (l Locus) placeUnlessCut(f *frame, e entry, at vg.Point) {
	if !slices.ContainsFunc(l.Cuts, func(m Mark) bool { return f.at(m.At) == at }) {
		f.place(e, at)
	}
}

func branchPen(i int) pen {
	colors := [...]uint32{blue, vermilion, green, purple, orange, sky}
	return pen{color: rgb(colors[i%len(colors)]), width: 2}
}

// follow is the unbroken stretches of a branch.
func (f *frame) follow(branch []complex128) [][]vg.Point {
	var lines [][]vg.Point
	var run []vg.Point
	for i, z := range branch {
		if inPlane(z) {
			run = append(run, f.at(z))
		}
		if len(run) > 0 && (!inPlane(z) || i == len(branch)-1) {
			lines, run = append(lines, simplify(run)), nil
		}
	}
	return lines
}

// branch draws lines with evenly spaced arrowheads.
func (f *frame) branch(with pen, lines [][]vg.Point) {
	const shortest, spacing, head = 24, 130, 10
	f.curve(with, lines)
	for _, line := range lines {
		var total vg.Length
		for i := 1; i < len(line); i++ {
			total += distance(line[i-1], line[i])
		}
		if total < shortest {
			continue
		}
		step := total / vg.Length(min(1+int(total/spacing), 4))
		ahead := step / 2 // the way still to go to the next arrowhead
		for i := 1; i < len(line); i++ {
			length := distance(line[i-1], line[i])
			for ; ahead < length; ahead += step {
				tip := line[i-1].Add(line[i].Sub(line[i-1]).Scale((ahead + head/2) / length))
				f.fill(with.color, arrowhead(line[i-1], tip, head))
			}
			ahead -= length
		}
	}
}
