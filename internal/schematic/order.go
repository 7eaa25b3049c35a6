package schematic

import "slices"

// maxSearched is the most stations among which a better order is searched for.
const maxSearched = 14

// order returns the section's vertices from left to right.
func (n *network) order(s *section) []*vertex {
	line := n.walk(s)
	if len(line) < 3 || len(line) > maxSearched {
		return line
	}
	return improve(line, n.newTangle(s, line))
}

// walk goes depth first from the start. It takes dead ends early and the way to the end last.
func (n *network) walk(s *section) []*vertex {
	var toEnd map[*vertex]int
	if s.end != nil && !s.end.gone {
		_, toEnd = n.reach(s.end)
	}
	var line []*vertex
	seen := map[*vertex]bool{}
	var visit func(*vertex)
	visit = func(v *vertex) {
		if seen[v] {
			return
		}
		seen[v] = true
		line = append(line, v)
		next := n.neighbours(v)
		slices.SortStableFunc(next, func(a, b *vertex) int { return toEnd[b] - toEnd[a] })
		for _, amp := range v.amps {
			if out := n.byName[amp.element.Nodes[0]]; out != nil && amp.upper == v.name {
				visit(out)
			}
		}
		for _, w := range next {
			visit(w)
		}
	}
	visit(s.start)
	return line
}

// tangle is a section's graph, with the vertices numbered.
type tangle struct {
	links [][2]int
	amps  [][2]int // input and output
	end   int      // -1 if there is none
}

func (n *network) newTangle(s *section, line []*vertex) tangle {
	t := tangle{end: slices.Index(line, s.end)}
	for i, v := range line {
		for _, a := range v.links {
			if a.from == v.name {
				t.links = append(t.links, [2]int{i, slices.Index(line, n.byName[a.to])})
			}
		}
		for _, amp := range v.amps {
			if out := n.byName[amp.element.Nodes[0]]; out != nil && amp.upper == v.name {
				t.amps = append(t.amps, [2]int{i, slices.Index(line, out)})
			}
		}
	}
	return t
}

// cost rates an order of the vertices; a ladder in its natural order costs nothing.
func (t tangle) cost(order []int) int {
	const (
		overheadCost  = 3
		crossingCost  = 6
		innerEndCost  = 2
		brokenAmpCost = 40
	)
	var place [maxSearched]int
	for i, v := range order {
		place[v] = i
	}
	cost := 0
	overhead := make([][2]int, 0, 32)
	for _, l := range t.links {
		lo, hi := min(place[l[0]], place[l[1]]), max(place[l[0]], place[l[1]])
		if hi-lo == 1 {
			continue
		}
		cost += overheadCost + hi - lo
		for _, o := range overhead {
			if o[0] < lo && lo < o[1] && o[1] < hi || lo < o[0] && o[0] < hi && hi < o[1] {
				cost += crossingCost
			}
		}
		overhead = append(overhead, [2]int{lo, hi})
	}
	for _, amp := range t.amps {
		if place[amp[1]] != place[amp[0]]+1 {
			cost += brokenAmpCost
		}
	}
	if t.end > 0 && place[t.end] != len(order)-1 {
		cost += innerEndCost
	}
	return cost
}

// improve reverses and rotates runs of the line, but for its first vertex, while that lowers the cost.
func improve(line []*vertex, t tangle) []*vertex {
	order, trial := make([]int, len(line)), make([]int, len(line))
	for i := range order {
		order[i] = i
	}
	for best, before := t.cost(order), -1; best > 0 && best != before; {
		before = best
		for i := 1; i < len(order); i++ {
			for j := i + 2; j <= len(order); j++ {
				for shift := range j - i {
					copy(trial, order)
					rearrange(trial[i:j], shift)
					if cost := t.cost(trial); cost < best {
						best, order, trial = cost, trial, order
					}
				}
			}
		}
	}
	improved := make([]*vertex, len(line))
	for i, v := range order {
		improved[i] = line[v]
	}
	return improved
}

// rearrange rotates a run by shift places or, for a shift of zero, reverses it.
func rearrange(run []int, shift int) {
	slices.Reverse(run)
	if shift > 0 {
		slices.Reverse(run[:shift])
		slices.Reverse(run[shift:])
	}
}
