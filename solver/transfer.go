package solver

import (
	"context"
	"sync"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/algebra/linear"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/netlist"
)

// Network is a circuit seen from its independent sources.
type Network struct {
	Sources []*netlist.Element
	// Gains[o][i] is the transfer function from Sources[i] to the o-th output, in lowest terms.
	Gains [][]exact.Value
	// Modes has a pole at each natural frequency of the circuit, also those that cancel in Gains.
	Modes exact.Value
	// Space is for signals made from these functions.
	Space *signal.Space
}

// Transfer returns the transfer function from every independent source to each output, with the
// switches as they are at 0⁻.
func Transfer(ctx context.Context, c *netlist.Circuit, outputs []netlist.Output) (network *Network, err error) {
	defer func() { err = located(c, err) }()
	defer exact.Recover(&err)
	p, err := newProblem(c, Options{})
	if err != nil {
		return nil, err
	}
	system, err := p.systemAtRest(ctx, outputs)
	if err != nil {
		return nil, err
	}
	network = &Network{Space: p.space}
	var inputs []linear.Vector
	for _, source := range system.Sources {
		network.Sources, inputs = append(network.Sources, source.Element), append(inputs, source.Column)
	}
	solution, err := solveSystem(ctx, system, inputs, system.Outputs)
	if err != nil {
		return nil, err
	}
	network.Gains, network.Modes = solution.Gains, solution.Modes
	p.space.Expander.Hints = sync.OnceValue(system.Eigenvalues)
	p.space.Expander.RealPoles = p.realPoles(map[string]*stage{"": {modes: solution.Modes}})
	return network, nil
}
