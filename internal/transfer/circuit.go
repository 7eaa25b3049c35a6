package transfer

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

// Path is the transfer function from one input to one output.
type Path struct {
	*Function
	Name          string // "v(out)/V1", or "Z(a,b)" for an impedance
	Input, Output string // "" for an impedance
	Unit          string // of the quotient: "Ω", "S", or "" for a ratio of like quantities
	OutputUnit    string
}

// Matrix returns the path from each of the named sources (columns) to each output (rows), with the
// switches as at 0⁻. Without names, the input is the only source, or the only one with an AC value.
func Matrix(ctx context.Context, c *netlist.Circuit, inputs []string, outputs []netlist.Output) (paths [][]Path, err error) {
	defer exact.Recover(&err)
	sources, err := chooseInputs(c, inputs)
	if err != nil {
		return nil, err
	}
	network, err := solver.Transfer(ctx, c, outputs)
	if err != nil {
		return nil, err
	}
	paths = make([][]Path, len(outputs))
	for o, output := range outputs {
		for _, source := range sources {
			i := slices.IndexFunc(network.Sources, func(e *netlist.Element) bool { return e.Name == source.Name })
			path := Path{Function: New(network.Space, network.Gains[o][i]), Input: source.Name, Output: output.Name, OutputUnit: solver.UnitOf(output)}
			if path.Name = output.Name + "/" + source.Name; strings.ContainsAny(output.Name, " +-*/") {
				path.Name = "(" + output.Name + ")/" + source.Name
			}
			switch {
			case source.Kind == netlist.CurrentSource && path.OutputUnit == "V":
				path.Unit = "Ω"
			case source.Kind == netlist.VoltageSource && path.OutputUnit == "A":
				path.Unit = "S"
			}
			path.modes = network.Modes
			paths[o] = append(paths[o], path)
		}
	}
	return paths, nil
}

func chooseInputs(c *netlist.Circuit, names []string) ([]*netlist.Element, error) {
	var all, withAC, chosen []*netlist.Element
	var known []string
	for i := range c.Elements {
		if e := &c.Elements[i]; e.Source != nil {
			if all, known = append(all, e), append(known, e.Name); hasACValue(e) {
				withAC = append(withAC, e)
			}
		}
	}
	if len(all) == 0 {
		return nil, errors.New("there is no independent source to take as the input: add one, or ask for an --impedance")
	}
	const most = 8
	if len(known) > most {
		known = append(known[:most], "…")
	}
	for _, name := range names {
		e, found := c.Element(name)
		if !found || e.Source == nil {
			return nil, fmt.Errorf("the input %q is not an independent source: choose from %s", name, strings.Join(known, ", "))
		}
		chosen = append(chosen, e)
	}
	switch {
	case len(chosen) > 0:
		return chosen, nil
	case len(all) == 1:
		return all, nil
	case len(withAC) == 1:
		return withAC, nil
	}
	return nil, fmt.Errorf("there are several sources: choose the input with -i, from %s", strings.Join(known, ", "))
}

// Impedance returns the impedance at a port, with every source at zero. The port is a source, for the
// impedance that it drives; a node, against ground; or two nodes, as "a,b".
func Impedance(ctx context.Context, c *netlist.Circuit, port string) (path Path, err error) {
	defer exact.Recover(&err)
	source, found := c.Element(port)
	if found && source.Source != nil && source.Kind == netlist.VoltageSource {
		return drivenImpedance(ctx, c, source)
	}
	name := "Z(" + port + ")"
	if found && source.Source != nil {
		port = source.Nodes[1] + "," + source.Nodes[0]
	}
	voltage, err := c.ParseOutput("v(" + port + ")")
	if err != nil {
		return path, fmt.Errorf("the port %q is not a source, a node or two nodes: %s", port, err.Error())
	}
	if len(voltage.Terms) != 1 || voltage.Terms[0].Probe.Plus == voltage.Terms[0].Probe.Minus {
		return path, fmt.Errorf("the port %q is not a source, a node or two different nodes", port)
	}
	// No netlist can spell this name, so it is free.
	probe := voltage.Terms[0].Probe
	test := netlist.Element{
		Kind: netlist.CurrentSource, Name: "a test current", Nodes: [2]string{probe.Minus, probe.Plus},
		Source: new(netlist.Source), Pos: netlist.Pos{File: c.File},
	}
	probed := *c
	probed.Elements = append(slices.Clone(c.Elements), test)
	network, err := solver.Transfer(ctx, &probed, []netlist.Output{voltage})
	if err != nil {
		return path, err
	}
	path = Path{Function: New(network.Space, network.Gains[0][len(network.Sources)-1]), Name: name, Unit: "Ω", OutputUnit: "V"}
	path.modes = network.Modes
	return path, nil
}

// drivenImpedance inverts the admittance at a voltage source, whose current SPICE counts inwards.
func drivenImpedance(ctx context.Context, c *netlist.Circuit, source *netlist.Element) (Path, error) {
	current, err := c.ParseOutput("i(" + source.Name + ")")
	if err != nil {
		return Path{}, err
	}
	paths, err := Matrix(ctx, c, []string{source.Name}, []netlist.Output{current})
	if err != nil {
		return Path{}, err
	}
	admittance := paths[0][0]
	if admittance.h.IsZero() {
		return Path{}, fmt.Errorf("%s drives no current: the impedance is infinite", source.Name)
	}
	return Path{Function: New(admittance.space, admittance.h.Inv().Neg()), Name: "Z(" + source.Name + ")", Unit: "Ω", OutputUnit: "V"}, nil
}
