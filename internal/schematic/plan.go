package schematic

import (
	"context"
	"slices"

	"github.com/ringdown-go/ringdown/netlist"
)

// maxShunts is the most arms that hang from one station; a node with more takes several stations.
const maxShunts = 6

// station is a node's place on the line. At most one of link, amp, facing and joined is set: they
// say what lies between it and the station before.
type station struct {
	node, rail string
	shunts     []*arm
	alias      bool // the node has its own station elsewhere

	link   *arm
	amp    *amplifier
	facing *netlist.Element // the coupling between the last shunt before and the first shunt here
	joined bool             // a plain wire
}

// span is an arm that passes over the line from one station to a later one.
type span struct {
	from, to int
	arm      *arm
}

// plan is a layout without dimensions.
type plan struct {
	stations []station
	spans    []span
}

func newPlan(ctx context.Context, c *netlist.Circuit, outputs []netlist.Output) (*plan, error) {
	n := newNetwork(c)
	p := &plan{}
	var before *section
	for _, s := range n.sections(voltageProbes(outputs)) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		first := len(p.stations)
		p.addSection(n, s)
		if s.input != nil && p.stations[first-1].lastShunt() == before.output && !p.stations[first].alias {
			p.stations[first].facing = before.coupling
		}
		before = s
	}
	for _, amp := range n.amps {
		if !amp.placed {
			p.stations = append(p.stations, aliasOf(amp.upper), aliasOf(amp.element.Nodes[0]))
			p.stations[len(p.stations)-1].amp = amp
		}
	}
	for _, a := range n.loose {
		p.addLoose(a)
	}
	return p, ctx.Err()
}

func voltageProbes(outputs []netlist.Output) []netlist.Probe {
	var probes []netlist.Probe
	for _, o := range outputs {
		for _, t := range o.Terms {
			if t.Probe.Element == "" {
				probes = append(probes, t.Probe)
			}
		}
	}
	return probes
}

func aliasOf(node string) station { return station{node: node, rail: netlist.Ground, alias: true} }

// isFed reports whether the line runs on to the station from the one before.
func (st *station) isFed() bool { return st.link != nil || st.amp != nil || st.joined }

func (st *station) lastShunt() *arm {
	if len(st.shunts) == 0 {
		return nil
	}
	return st.shunts[len(st.shunts)-1]
}

// addLoose adds an arm that is joined to the rest by the names of its nodes alone.
func (p *plan) addLoose(a *arm) {
	end := aliasOf(a.to)
	end.link = a
	p.stations = append(p.stations, aliasOf(a.from), end)
}

func (p *plan) addSection(n *network, s *section) {
	place := map[string]int{} // the last station of each node so far
	for _, v := range n.order(s) {
		st := station{node: v.name, rail: v.rail, amp: v.driver()}
		if st.amp != nil {
			st.amp.placed = true
			if at, ok := place[st.amp.upper]; !ok || at != len(p.stations)-1 {
				p.stations = append(p.stations, aliasOf(st.amp.upper))
			}
		}
		here := len(p.stations)
		for _, a := range v.links {
			other := a.otherEnd(v.name)
			switch at, ok := place[other]; {
			case ok && at == here-1 && st.amp == nil:
				st.link = a.startingAt(other)
			case ok:
				for _, part := range a.startingAt(other).split(parallel) {
					p.spans = append(p.spans, span{at, here, part})
				}
			}
		}
		p.addStations(st, s.arrange(v.shunt))
		place[v.name] = len(p.stations) - 1
	}
}

// addStations adds a station, and as many more for the same node as its shunts need.
func (p *plan) addStations(st station, shunts []*arm) {
	for len(shunts) > maxShunts {
		st.shunts, shunts = shunts[:maxShunts], shunts[maxShunts:]
		p.stations = append(p.stations, st)
		st = station{node: st.node, rail: st.rail, alias: true, joined: true}
	}
	st.shunts = shunts
	p.stations = append(p.stations, st)
}

// arrange returns a vertex's shunts from left to right: what drives the node comes first.
func (s *section) arrange(shunt *arm) []*arm {
	rank := func(a *arm) int {
		switch {
		case a == s.input:
			return 0
		case a == s.output:
			return 3
		case a.holds(isSource) && a.from == s.start.name:
			return 1
		}
		return 2
	}
	shunts := slices.Clone(shunt.split(parallel))
	slices.SortStableFunc(shunts, func(a, b *arm) int { return rank(a) - rank(b) })
	return shunts
}
