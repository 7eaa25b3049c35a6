package schematic

import (
	"slices"

	"github.com/ringdown-go/ringdown/netlist"
)

// section is a part of the circuit that meets the rest only at the rail.
type section struct {
	vertices   []*vertex
	start, end *vertex // wanted on the left and on the right; end may be nil
	input      *arm    // a coil that should face the section before, or nil
	output     *arm    // a coil that should face the section after, or nil
	coupling   *netlist.Element
}

// sections splits the network and reduces each part, in the order in which they are to be drawn.
func (n *network) sections(probes []netlist.Probe) []*section {
	var all []*section
	placed := map[*vertex]bool{}
	// add places a section and then each one that follows it across a transformer.
	add := func(start *vertex) {
		for input := (*arm)(nil); start != nil; {
			s := &section{start: start, input: input}
			s.vertices, _ = n.reach(start)
			for _, v := range s.vertices {
				placed[v] = true
			}
			start, input = n.findSecondary(s, placed)
			n.reduceSection(s, probes)
			all = append(all, s)
		}
	}
	for _, v := range n.vertices {
		if len(all) == 0 {
			add(chooseStart(n.vertices))
		}
		if !placed[v] {
			connected, _ := n.reach(v)
			add(chooseStart(connected))
		}
	}
	return all
}

// chooseStart returns the vertex that drives the others.
func chooseStart(vertices []*vertex) *vertex {
	for _, suits := range []func(*vertex) bool{
		func(v *vertex) bool { return v.shunt.holds(isIndependent) },
		func(v *vertex) bool { return v.shunt.holds(isSource) },
		func(v *vertex) bool {
			return slices.ContainsFunc(v.links, func(a *arm) bool {
				return a.holds(func(e *netlist.Element) bool { return isIndependent(e) && e.Nodes[0] == v.name })
			})
		},
		func(v *vertex) bool { return v.shunt != nil },
	} {
		if i := slices.IndexFunc(vertices, suits); i >= 0 {
			return vertices[i]
		}
	}
	return vertices[0]
}

// findSecondary ends the section at a coil on the rail if that is coupled to one on the rail of a
// section still to come, and returns that other coil with its vertex.
func (n *network) findSecondary(s *section, placed map[*vertex]bool) (*vertex, *arm) {
	for _, k := range n.couplings {
		for i, name := range k.Coils {
			v, primary := shuntNamed(s.vertices, name)
			if primary == nil || primary == s.input {
				continue
			}
			if w, secondary := shuntNamed(n.vertices, k.Coils[1-i]); secondary != nil && !placed[w] {
				s.end, s.output, s.coupling = v, primary, k
				return w, secondary
			}
		}
	}
	return nil, nil
}

// shuntNamed finds an element that lies directly between a vertex and its rail.
func shuntNamed(vertices []*vertex, name string) (*vertex, *arm) {
	for _, v := range vertices {
		for _, a := range v.shunt.split(parallel) {
			if a.kind == single && a.element.Name == name {
				return v, a
			}
		}
	}
	return nil, nil
}

// reduceSection decides which nodes stay on the line and merges the rest into arms.
func (n *network) reduceSection(s *section, probes []netlist.Probe) {
	_, distance := n.reach(s.start)
	s.start.keep = true
	if s.end == nil {
		s.end = n.farthestOutput(distance, probes)
	}
	if s.end != nil {
		s.end.keep = true
	}
	hasAmps := slices.ContainsFunc(s.vertices, func(v *vertex) bool { return len(v.amps) > 0 })
	for _, v := range s.vertices {
		v.keep = v.keep || !hasAmps && v.shunt.holds(isSource)
	}
	if !hasAmps && (s.end != nil || !n.reduceBridge(s, distance, probes)) {
		// The far end holds a ladder open, unless it is only the middle of a shunt on the output.
		far := s.vertices[len(s.vertices)-1]
		far.keep = far.keep || s.end == nil || distance[far] > distance[s.end]+1
	}
	n.reduce(s.vertices)
	n.settleAmplifiers(s)
	s.vertices = slices.DeleteFunc(s.vertices, func(v *vertex) bool { return v.gone })
}

// farthestOutput returns the vertex, other than the start, that is farthest from the start among
// those whose voltage over the rail is an output; or nil.
func (n *network) farthestOutput(distance map[*vertex]int, probes []netlist.Probe) *vertex {
	var far *vertex
	for _, p := range probes {
		if v := n.byName[p.Plus]; v != nil && p.Minus == v.rail && distance[v] > distance[far] {
			far = v
		}
	}
	return far
}

// reduceBridge reports whether the section's first output between two of its nodes lies across a
// bridge, which it then folds.
func (n *network) reduceBridge(s *section, distance map[*vertex]int, probes []netlist.Probe) bool {
	for _, p := range probes {
		a, b := n.byName[p.Plus], n.byName[p.Minus]
		if distance[a] == 0 || distance[b] == 0 || a == b {
			continue
		}
		a.keep, b.keep = true, true
		n.reduce(s.vertices)
		return n.foldBridge(a, b)
	}
	return false
}
