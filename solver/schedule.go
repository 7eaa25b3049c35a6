package solver

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/netlist"
)

// schedule says which switches conduct when.
type schedule struct {
	before  map[string]bool   // at 0⁻
	starts  []exact.Value     // of the intervals; the first is 0
	closed  []map[string]bool // in each interval
	horizon *exact.Value      // set where the switches go on past the last interval
}

// switching is one switch's move.
type switching struct {
	at      exact.Value
	element *netlist.Element
	closed  bool
}

// maxSwitchings bounds the moves of all switches together.
const maxSwitchings = 20_000

// end returns the end of the k-th interval, or nil for the last.
func (s schedule) end(k int) *exact.Value {
	if k+1 < len(s.starts) {
		return &s.starts[k+1]
	}
	return nil
}

// during adds to an error the interval in which it arose, if the circuit has switches.
func (s schedule) during(k int, err error) error {
	var fault netlist.Diagnostic
	if len(s.before) == 0 || !errors.As(err, &fault) {
		return err
	}
	fault.Message = fmt.Sprintf("with the switches as they are from t = %s, %s", s.starts[k], fault.Message)
	return fault
}

func (p *problem) schedule(ctx context.Context) (schedule, error) {
	controls, err := p.controls(ctx)
	if err != nil {
		return schedule{}, err
	}
	plan := schedule{before: p.positionBefore(controls), starts: []exact.Value{{}}, horizon: p.horizon(controls)}
	var moves []switching
	for _, e := range elementsOf(p.circuit, netlist.Switch) {
		var own []switching
		if c, controlled := controls[e.Name]; controlled {
			own, err = p.controlledSwitchings(ctx, e, c, plan.before[e.Name], plan.horizon)
		} else {
			own, err = p.timedSwitchings(e)
		}
		if moves = append(moves, own...); err == nil && len(moves) > maxSwitchings {
			err = errTooManySwitchings
		}
		if err != nil {
			return schedule{}, faultAt(e, err)
		}
	}
	slices.SortStableFunc(moves, func(a, b switching) int { return a.at.Cmp(b.at) })

	plan.closed = []map[string]bool{maps.Clone(plan.before)}
	for _, move := range moves {
		if plan.horizon != nil && move.at.Cmp(*plan.horizon) >= 0 {
			break
		}
		last := len(plan.starts) - 1
		switch gap := move.at.Sub(plan.starts[last]).SignsIfPositive(); {
		case gap&exact.Negative != 0:
			return schedule{}, faultAt(move.element, fmt.Errorf("whether t = %s comes after t = %s depends on symbols: give them values with --set",
				move.at, plan.starts[last]))
		case gap != exact.Zero:
			plan.starts, plan.closed = append(plan.starts, move.at), append(plan.closed, maps.Clone(plan.closed[last]))
		}
		plan.closed[len(plan.closed)-1][move.element.Name] = move.closed
	}
	return plan, nil
}

var errTooManySwitchings = fmt.Errorf("the switches move more often than the limit of %d times: choose an earlier stop time", maxSwitchings)

func (p *problem) timedSwitchings(e *netlist.Element) ([]switching, error) {
	moves, closed := make([]switching, len(e.Contact.Times)), e.Contact.Closed
	for i, node := range e.Contact.Times {
		at, err := p.scope.Evaluate(node)
		if err != nil {
			return nil, err
		}
		closed = !closed
		moves[i] = switching{at, e, closed}
	}
	return moves, nil
}

// positionBefore returns which switches conduct at 0⁻.
func (p *problem) positionBefore(controls map[string]control) map[string]bool {
	closed := map[string]bool{}
	for _, e := range elementsOf(p.circuit, netlist.Switch) {
		closed[e.Name] = e.Contact.Closed
		if c, controlled := controls[e.Name]; controlled && p.options.Start == StartOP {
			// ngspice starts closed on a threshold that has no band around it.
			staysClosed := e.Contact.Closed || p.circuit.Dialect == netlist.Ngspice && c.closeAbove.Equal(c.openBelow)
			closed[e.Name] = c.before.Cmp(c.closeAbove) > 0 || staysClosed && c.before.Cmp(c.openBelow) >= 0
		}
	}
	return closed
}
