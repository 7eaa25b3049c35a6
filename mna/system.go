// Package mna stamps a circuit into the modified nodal equations in the s domain,
//
//	(G + s·C)·X(s) = Σ Source.Column·U(s) + Σ State.Column·state(0⁻),
//
// and explains a singular system by its nodes, loops and cut sets. It solves nothing.
package mna

import (
	"fmt"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/algebra/linear"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/netlist/expr"
)

// System is a circuit's equations with its switches in one position. The first rows are Kirchhoff's
// current law at each node; the rest are the laws of the elements whose currents are unknowns.
type System struct {
	linear.System
	Unknowns []Unknown
	Sources  []Source
	States   []State
	Outputs  []linear.Vector // what each of Config.Outputs reads
	Rounded  bool            // element values such as sin(pi/40) were so many that they were rounded

	circuit  *netlist.Circuit
	scope    exact.Scope
	nodes    map[string]int
	branches map[string]int
	closed   map[string]bool
	adrift   [][]string // the nodes of each part that open switches cut off
}

// Unknown is one entry of X, and names the equation in the same row.
type Unknown struct {
	Name    string           // "v(out)", "i(L1)", or "E1.w0" inside a LAPLACE source
	Node    string           // set for a node's voltage
	Element *netlist.Element // set for the others
}

// Source is an independent source, with where its value enters the equations.
type Source struct {
	Element *netlist.Element
	Column  linear.Vector
}

// State is a quantity that has a value at 0⁻: a capacitor's voltage, an inductor's current, or a
// variable inside a LAPLACE source.
type State struct {
	Name     string
	Element  *netlist.Element
	Probe    linear.Vector // reads it from X
	Column   linear.Vector // where its value at 0⁻ enters
	Reaction linear.Vector // where a source that held it fixed would enter
}

// Config says what a System is for.
type Config struct {
	Outputs []netlist.Output
	// Closed says which switches conduct.
	Closed map[string]bool
}

// Scope returns the meaning of the symbols in a circuit's expressions.
func Scope(c *netlist.Circuit) exact.Scope {
	scope := exact.Scope{Positive: map[string]bool{}}
	for _, symbol := range c.Symbols {
		scope.Positive[symbol.Name] = symbol.Positive
	}
	return scope
}

// Build stamps the circuit. An error is a netlist.Diagnostic.
func Build(c *netlist.Circuit, config Config) (sys *System, err error) {
	defer exact.Recover(&err)
	sys = &System{circuit: c, scope: Scope(c), nodes: map[string]int{}, branches: map[string]int{}, closed: config.Closed}
	sys.Entries = make([]linear.Entry, 0, 4*len(c.Elements))
	b := builder{System: sys, values: make([]exact.Value, len(c.Elements)), coils: map[string]coil{}}
	for i := range c.Elements {
		if b.values[i], err = sys.evaluate(&c.Elements[i], c.Elements[i].Value); err != nil {
			return nil, err
		}
	}
	b.roundValues()
	if err := b.number(config.Outputs); err != nil {
		return nil, err
	}
	// A coupling refers to its coils, so they are stamped first.
	for _, couplings := range []bool{false, true} {
		for i := range c.Elements {
			if e := &c.Elements[i]; (e.Kind == netlist.Coupling) == couplings {
				if err := b.stamp(e, b.values[i]); err != nil {
					return nil, err
				}
			}
		}
	}
	b.anchorAdrift()
	for _, output := range config.Outputs {
		vector, err := sys.read(output)
		if err != nil {
			return nil, err
		}
		sys.Outputs = append(sys.Outputs, vector)
	}
	return sys, nil
}

func (sys *System) evaluate(e *netlist.Element, node *expr.Node) (exact.Value, error) {
	value, err := sys.scope.Evaluate(node)
	if err != nil {
		return value, netlist.Diagnostic{Pos: e.Pos, Message: e.Name + ": " + err.Error()}
	}
	return value, nil
}

func (sys *System) fault(format string, args ...any) error {
	return netlist.Diagnostic{Pos: netlist.Pos{File: sys.circuit.File}, Message: fmt.Sprintf(format, args...)}
}

// ground is the index of the reference node, whose row and column are left out.
const ground = -1

func (sys *System) node(name string) int {
	if name == netlist.Ground {
		return ground
	}
	return sys.nodes[name]
}

// Voltage returns the vector that reads v(plus) - v(minus).
func (sys *System) Voltage(plus, minus string) linear.Vector {
	var vector linear.Vector
	if i := sys.node(plus); i != ground {
		vector = append(vector, linear.Weight{Index: i, Value: exact.Int(1)})
	}
	if i := sys.node(minus); i != ground && minus != "" {
		vector = append(vector, linear.Weight{Index: i, Value: exact.Int(-1)})
	}
	return vector
}

// Branch returns the vector that picks an element's current, or its equation. It is nil where that
// current is not an unknown.
func (sys *System) Branch(element string) linear.Vector {
	if i, ok := sys.branches[element]; ok {
		return unit(i)
	}
	return nil
}

func unit(index int) linear.Vector { return linear.Vector{{Index: index, Value: exact.Int(1)}} }

func (sys *System) probe(p netlist.Probe) linear.Vector {
	if p.Element != "" {
		return sys.Branch(p.Element)
	}
	return sys.Voltage(p.Plus, p.Minus)
}

func (sys *System) read(output netlist.Output) (linear.Vector, error) {
	var vector linear.Vector
	for _, term := range output.Terms {
		gain, err := sys.scope.Evaluate(term.Gain)
		if err != nil {
			return nil, sys.fault("%s: %v", output.Name, err)
		}
		if _, known := sys.branches[term.Probe.Element]; !known && term.Probe.Element != "" {
			return nil, sys.fault("%s: %s carries no current of its own", output.Name, term.Probe.Element)
		}
		vector = append(vector, sys.probe(term.Probe).Scaled(gain)...)
	}
	for _, part := range sys.adrift {
		if sys.dependsOnLevel(vector, part) {
			return nil, sys.fault("%s has no value while open switches cut off %s: measure between two nodes of that part, "+
				"or tie it to ground with a large resistor", output.Name, listed("node", part))
		}
	}
	return vector, nil
}

// VoltageName returns "v(plus,minus)", or "v(plus)" where minus is ground.
func VoltageName(plus, minus string) string {
	if minus == netlist.Ground || minus == "" {
		return "v(" + plus + ")"
	}
	return "v(" + plus + "," + minus + ")"
}
