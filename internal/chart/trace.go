package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

const (
	columnWidth = 0.5  // one pixel of a PNG
	tolerance   = 0.06 // how far a simplified line may stray
)

// trace turns samples, in order of x, into few enough points to draw. A value
// that is not a number breaks the line; one too large for the axis takes the
// line to the frame's edge and breaks it there.
func (f *frame) trace(xs, ys []float64) [][]vg.Point {
	var lines [][]vg.Point
	run := make([]vg.Point, 0, len(xs))
	finish := func() {
		if len(run) > 0 {
			lines = append(lines, simplify(envelope(run)))
			run = run[:0]
		}
	}
	for i, y := range ys {
		if drawable(y) {
			run = append(run, pt(f.atX(xs[i]), f.atY(y)))
			continue
		}
		if math.IsNaN(y) {
			finish()
			continue
		}
		edge := pt(f.atX(xs[i]), f.atY(min(max(y, f.y.min), f.y.max)))
		if len(run) > 0 {
			run = append(run, edge)
			finish()
		}
		if i+1 < len(ys) && drawable(ys[i+1]) {
			run = append(run, edge)
		}
	}
	finish()
	return lines
}

// envelope keeps the first, lowest, highest and last point of each narrow
// column, which cover the same pixels as all of them. It works in place.
func envelope(points []vg.Point) []vg.Point {
	kept := points[:0]
	for first := 0; first < len(points); {
		low, high, last := first, first, first
		for last+1 < len(points) && points[last+1].X-points[first].X < columnWidth {
			last++
			if points[last].Y < points[low].Y {
				low = last
			} else if points[last].Y > points[high].Y {
				high = last
			}
		}
		for _, i := range slices.Compact([]int{first, min(low, high), max(low, high), last}) {
			kept = append(kept, points[i])
		}
		first = last + 1
	}
	return kept
}

// simplify is the Douglas-Peucker method, in short stretches to bound its
// quadratic worst case. It returns a new slice.
func simplify(points []vg.Point) []vg.Point {
	const stretch = 128
	kept := []vg.Point{points[0]}
	for start := 0; start+1 < len(points); start += stretch {
		kept = appendCorners(kept, points[start:min(start+stretch+1, len(points))])
	}
	return slices.Compact(kept)
}

// appendCorners appends the points after the first that the line cannot do without.
func appendCorners(kept, points []vg.Point) []vg.Point {
	first, last := points[0], points[len(points)-1]
	farthest, worst := 0, vg.Length(tolerance*tolerance)
	for i := 1; i < len(points)-1; i++ {
		if d := squaredDistanceToSegment(points[i], first, last); d > worst {
			farthest, worst = i, d
		}
	}
	if farthest == 0 {
		return append(kept, last)
	}
	return appendCorners(appendCorners(kept, points[:farthest+1]), points[farthest:])
}

func squaredDistanceToSegment(p, a, b vg.Point) vg.Length {
	along, offset := b.Sub(a), p.Sub(a)
	projection, length := offset.Dot(along), along.Dot(along)
	if projection >= length {
		offset = offset.Sub(along)
	} else if projection > 0 {
		offset = offset.Sub(along.Scale(projection / length))
	}
	return offset.Dot(offset)
}
