// Package schematic draws a circuit from its netlist alone.
//
// Elements are first merged into series-parallel arms. The nodes that remain become stations along
// one line, with the reference rail below: an arm to the rail hangs from its station, an arm between
// neighbours lies on the line, and any other arm passes overhead. That is the textbook's picture of
// a ladder, and it is a correct picture of any circuit.
package schematic

import (
	"context"
	"errors"
	"fmt"

	"github.com/ringdown-go/ringdown/netlist"
)

// MaxElements is the size of the largest circuit that Draw accepts.
const MaxElements = 1000

// ErrTooLarge is wrapped by the error for a circuit of more than MaxElements elements.
var ErrTooLarge = errors.New("the circuit is too large to draw")

// Domain selects between a circuit and its transform.
type Domain int

// The domains.
const (
	Time    Domain = iota
	Laplace        // impedances, with sources for the state at 0⁻
)

// Options says what a drawing shows.
type Options struct {
	Domain  Domain
	Outputs []netlist.Output // the voltages and currents to mark

	// State gives, in the Laplace domain, each capacitor's voltage and each inductor's current at
	// 0⁻, by element name, as a number or a formula without a unit. An absent entry means zero.
	State map[string]string

	// Transforms gives, in the Laplace domain, the transform of each independent source, by element
	// name. A source V1 that is absent, or whose formula is too long for a label, reads V1(s).
	Transforms map[string]string
}

// Draw lays out a circuit.
func Draw(ctx context.Context, c *netlist.Circuit, opts Options) (*Drawing, error) {
	switch n := len(c.Elements); {
	case n == 0:
		return nil, errors.New("the circuit has no elements to draw")
	case n > MaxElements:
		return nil, fmt.Errorf("%w: it has %d elements and the limit is %d", ErrTooLarge, n, MaxElements)
	}
	plan, err := newPlan(ctx, c, opts.Outputs)
	if err != nil {
		return nil, err
	}
	s := newSheet(c, opts)
	s.drawPlan(plan)
	return s.finish(), nil
}
