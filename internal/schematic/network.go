package schematic

import (
	"slices"

	"github.com/ringdown-go/ringdown/netlist"
)

// The most elements that are merged in series. A longer run keeps a station at which it can wrap.
const (
	maxLinkSize  = 6
	maxShuntSize = 8
)

// vertex is a node other than a rail.
type vertex struct {
	name  string
	rail  string // ground, or the reference of a part of the circuit that floats
	shunt *arm   // everything between the node and its rail, or nil
	links []*arm // at most one to each other vertex
	amps  []*amplifier
	keep  bool // it must not vanish into a series arm
	gone  bool // it has vanished into an arm or under an op-amp
}

// network is a circuit as a graph of arms.
type network struct {
	vertices  []*vertex // in order of first mention
	byName    map[string]*vertex
	amps      []*amplifier
	loose     []*arm // arms with both ends on one node
	couplings []*netlist.Element
}

func newNetwork(c *netlist.Circuit) *network {
	n := &network{byName: map[string]*vertex{}}
	railOf := chooseRails(c)
	for i := range c.Elements {
		e := &c.Elements[i]
		for _, node := range terminals(e) {
			if rail := railOf(node); rail != node && n.byName[node] == nil {
				n.byName[node] = &vertex{name: node, rail: rail}
				n.vertices = append(n.vertices, n.byName[node])
			}
		}
		switch e.Kind {
		case netlist.Coupling:
			n.couplings = append(n.couplings, e)
		case netlist.OpAmp:
			n.addAmplifier(e)
		default:
			n.connect(&arm{from: e.Nodes[0], to: e.Nodes[1], element: e, size: 1, index: i})
		}
	}
	return n
}

// terminals returns the nodes to which an element is wired.
func terminals(e *netlist.Element) []string {
	switch e.Kind {
	case netlist.Coupling:
		return nil
	case netlist.OpAmp:
		return []string{e.Inputs[0], e.Inputs[1], e.Nodes[0], e.Nodes[1]}
	}
	return e.Nodes[:]
}

// chooseRails returns a function that gives each node's rail: ground where a path leads there, and
// otherwise the negative node of the first source or coil in the node's island.
func chooseRails(c *netlist.Circuit) func(node string) string {
	parent := map[string]string{}
	var island func(string) string
	island = func(node string) string {
		if up, ok := parent[node]; ok {
			parent[node] = island(up)
			return parent[node]
		}
		return node
	}
	for i := range c.Elements {
		nodes := terminals(&c.Elements[i])
		if c.Elements[i].Kind == netlist.OpAmp {
			nodes = append(nodes, netlist.Ground)
		}
		for _, node := range nodes {
			if a, b := island(node), island(nodes[0]); a != b {
				parent[a] = b
			}
		}
	}
	rails := map[string]string{island(netlist.Ground): netlist.Ground}
	isCoil := func(e *netlist.Element) bool { return e.Kind == netlist.Inductor }
	isWired := func(e *netlist.Element) bool { return e.Kind != netlist.Coupling }
	for _, suits := range []func(*netlist.Element) bool{isSource, isCoil, isWired} {
		for i := range c.Elements {
			e := &c.Elements[i]
			if _, chosen := rails[island(e.Nodes[1])]; !chosen && suits(e) {
				rails[island(e.Nodes[1])] = e.Nodes[1]
			}
		}
	}
	return func(node string) string { return rails[island(node)] }
}

// connect adds an arm, in parallel with whatever already joins its ends.
func (n *network) connect(a *arm) {
	from, to := n.byName[a.from], n.byName[a.to]
	switch {
	case a.from == a.to:
		n.loose = append(n.loose, a)
	case from == nil:
		n.connect(a.startingAt(a.to))
	case to == nil:
		if from.shunt != nil {
			a = join(parallel, from.shunt, a)
		}
		from.shunt = a
	default:
		if old := n.takeLink(from, a.to); old != nil {
			a = join(parallel, old, a)
		}
		from.links = append(from.links, a)
		to.links = append(to.links, a)
	}
}

// link returns the arm that runs from v to a node, or nil.
func (v *vertex) link(to string) *arm {
	for _, a := range v.links {
		if a.otherEnd(v.name) == to {
			return a.startingAt(v.name)
		}
	}
	return nil
}

// takeLink removes and returns the arm that runs from v to a node, if there is one.
func (n *network) takeLink(v *vertex, to string) *arm {
	a := v.link(to)
	if a != nil {
		other := n.byName[to]
		v.links = slices.DeleteFunc(v.links, func(l *arm) bool { return l.otherEnd(v.name) == to })
		other.links = slices.DeleteFunc(other.links, func(l *arm) bool { return l.otherEnd(to) == v.name })
	}
	return a
}

// neighbours returns the vertices one link or one op-amp away from v.
func (n *network) neighbours(v *vertex) []*vertex {
	var found []*vertex
	for _, a := range v.links {
		found = append(found, n.byName[a.otherEnd(v.name)])
	}
	for _, amp := range v.amps {
		for _, node := range terminals(amp.element) {
			if w := n.byName[node]; w != nil && w != v && !w.gone {
				found = append(found, w)
			}
		}
	}
	return found
}

// reach returns the vertices that can be reached from start without the rail, nearest first, and
// how far away each is.
func (n *network) reach(start *vertex) ([]*vertex, map[*vertex]int) {
	found, distance := []*vertex{start}, map[*vertex]int{start: 0}
	for i := 0; i < len(found); i++ {
		for _, w := range n.neighbours(found[i]) {
			if _, seen := distance[w]; !seen {
				distance[w] = distance[found[i]] + 1
				found = append(found, w)
			}
		}
	}
	return found, distance
}

// reduce merges the two arms at each vertex that has no more, until there is no such vertex.
func (n *network) reduce(vertices []*vertex) {
	for changed := true; changed; {
		changed = false
		for _, v := range vertices {
			if !v.keep && !v.gone && n.eliminate(v) {
				changed = true
			}
		}
	}
}

func (n *network) eliminate(v *vertex) bool {
	var second *arm
	limit := maxLinkSize
	switch {
	case len(v.links) == 2 && v.shunt == nil:
		second = v.links[1].startingAt(v.name)
	case len(v.links) == 1 && v.shunt != nil:
		second, limit = v.shunt, maxShuntSize
	default:
		return false
	}
	first := v.links[0].startingAt(v.links[0].otherEnd(v.name))
	if first.size+second.size > limit {
		return false
	}
	n.takeLink(v, first.from)
	n.takeLink(v, second.to)
	v.gone = true
	n.connect(join(series, first, second))
	return true
}

// foldBridge makes one shunt of a and b if they are the midpoints of two dividers under one node.
func (n *network) foldBridge(a, b *vertex) bool {
	detector := a.link(b.name)
	links := 1
	if detector != nil {
		links++
	}
	for _, v := range []*vertex{a, b} {
		if v.gone || v.shunt == nil || len(v.links) != links || len(v.amps) > 0 {
			return false
		}
	}
	upper := slices.IndexFunc(a.links, func(l *arm) bool { return l.otherEnd(a.name) != b.name })
	top := n.byName[a.links[upper].otherEnd(a.name)]
	if top.link(b.name) == nil {
		return false
	}
	folded := join(bridge, n.takeLink(top, a.name), a.shunt, n.takeLink(top, b.name), b.shunt)
	if detector != nil {
		folded.parts = append(folded.parts, detector)
	}
	a.gone, b.gone, top.keep = true, true, true
	n.connect(folded)
	return true
}
