package schematic

import (
	"slices"

	"github.com/ringdown-go/ringdown/netlist"
)

type armKind int

const (
	single armKind = iota
	series
	parallel
	bridge // parts: upper left, lower left, upper right, lower right, and the detector if there is one
)

// arm is a network between two nodes. Its parts run the same way as it does. Arms never change.
type arm struct {
	kind     armKind
	from, to string
	element  *netlist.Element // of a single arm
	parts    []*arm
	size     int // the number of elements
	index    int // the place in the netlist of the earliest element
}

// join combines arms in series, in the order given, or in parallel, in the netlist's order.
func join(kind armKind, arms ...*arm) *arm {
	joined := &arm{kind: kind, from: arms[0].from, to: arms[len(arms)-1].to, index: arms[0].index}
	for _, a := range arms {
		joined.size += a.size
		joined.index = min(joined.index, a.index)
		joined.parts = append(joined.parts, a.split(kind)...)
	}
	if kind == parallel {
		slices.SortFunc(joined.parts, func(a, b *arm) int { return a.index - b.index })
	}
	return joined
}

// split returns the parts of an arm of the given kind; an arm of another kind is its own only part.
func (a *arm) split(kind armKind) []*arm {
	switch {
	case a == nil:
		return nil
	case a.kind == kind:
		return a.parts
	}
	return []*arm{a}
}

// startingAt returns the arm as it runs from one of its ends. A bridge is never turned round.
func (a *arm) startingAt(node string) *arm {
	if a == nil || a.from == node {
		return a
	}
	turned := *a
	turned.from, turned.to = a.to, a.from
	turned.parts = make([]*arm, len(a.parts))
	for i, part := range a.parts {
		turned.parts[i] = part.startingAt(part.to)
	}
	if a.kind == series {
		slices.Reverse(turned.parts)
	}
	return &turned
}

func (a *arm) otherEnd(node string) string {
	if a.from == node {
		return a.to
	}
	return a.from
}

// holds reports whether any element of the arm passes a test.
func (a *arm) holds(test func(*netlist.Element) bool) bool {
	if a == nil {
		return false
	}
	if a.kind == single {
		return test(a.element)
	}
	return slices.ContainsFunc(a.parts, func(part *arm) bool { return part.holds(test) })
}

func isSource(e *netlist.Element) bool {
	return e.Kind == netlist.VoltageSource || e.Kind == netlist.CurrentSource
}

func isIndependent(e *netlist.Element) bool { return isSource(e) && len(e.Controls) == 0 }
