// Package solver gives a circuit's zero-input, zero-state and total responses, exactly.
//
// It is the front door of the library: read a circuit with package netlist, call Solve, and ask
// each response for its formula or its samples.
package solver

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/algebra/linear"
	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/mna"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/netlist/expr"
)

// Value is an exact number, or a formula in symbols. Its methods Float64, Rat and String read it.
type Value = exact.Value

// Signal is a source or a response. Text gives its formula in t, Sample its values, Rational its
// transform and Symbols the names that it depends on.
type Signal = signal.Signal

// Start says how the state at 0⁻ is found.
type Start string

// The starts. With the zero Start, the circuit's .tran card and switches choose.
const (
	StartIC Start = "ic" // the stated initial conditions, else zero; sources switch on at t = 0
	StartOP Start = "op" // the DC steady state, with the stated initial conditions held
)

// Options are the choices that Solve leaves open. The zero value follows the netlist.
type Options struct {
	// Outputs defaults to the circuit's own, or else to every capacitor voltage and inductor current.
	Outputs []netlist.Output
	Start   Start
	// Until is how far to follow switches that never come to rest, if beyond the .tran stop time.
	Until *big.Rat
}

// Result is a solved circuit.
type Result struct {
	Start     Start
	Outputs   []Response
	Intervals []Interval // one, and another after each switching
	Notes     []netlist.Diagnostic
	Space     *signal.Space // of all the signals here
}

// Response is one output. Total is ZIR + ZSR.
type Response struct {
	Name, Unit      string
	Total, ZIR, ZSR *Signal
}

// Interval is a stretch of time with the switches in one position, and the equations solved for it.
type Interval struct {
	From    Value
	System  *mna.System
	State   []Value   // of System.States, just before From
	Sources []*Signal // of System.Sources, switched on at From
	Modes   Value     // has a pole at each natural frequency, also those that no output shows
}

// Solve solves the circuit. An error in the circuit is a netlist.Diagnostic.
func Solve(ctx context.Context, c *netlist.Circuit, options Options) (result *Result, err error) {
	defer func() { err = located(c, err) }()
	defer exact.Recover(&err)
	p, err := newProblem(c, options)
	if err != nil {
		return nil, err
	}
	outputs := options.Outputs
	if len(outputs) == 0 {
		outputs = DefaultOutputs(c)
	}
	plan, err := p.schedule(ctx)
	if err != nil {
		return nil, err
	}
	if plan.horizon != nil {
		p.note(netlist.Pos{File: c.File}, "the switches never come to rest, so the formulas hold only for t < %s; --tstop goes further", *plan.horizon)
	}
	return p.respond(ctx, outputs, plan)
}

// problem is a circuit with what all of its intervals share.
type problem struct {
	circuit *netlist.Circuit
	options Options
	scope   exact.Scope
	space   *signal.Space
	sources []signal.Source // in the order of mna.System.Sources
	notes   []netlist.Diagnostic
}

// maxStorage refuses, before any equation is built, circuits that are far past the limit on order.
const maxStorage = 10 * linear.MaxOrder

func newProblem(c *netlist.Circuit, options Options) (*problem, error) {
	p := &problem{circuit: c, options: options, scope: mna.Scope(c), space: new(signal.Space)}
	if len(elementsOf(c, netlist.Capacitor))+len(elementsOf(c, netlist.Inductor)) > maxStorage {
		return nil, fmt.Errorf("the circuit is past the limit of %d capacitors and inductors", maxStorage)
	}
	switch options.Start {
	case StartIC, StartOP:
	case "":
		p.options.Start = defaultStart(c)
	default:
		return nil, fmt.Errorf("the start is ic or op, not %q", options.Start)
	}
	for i := range c.Elements {
		if e := &c.Elements[i]; e.Source != nil {
			source, err := p.space.SourceOf(e.Source, p.scope)
			if err != nil {
				return nil, faultAt(e, err)
			}
			if w := e.Source.Waveform; w != nil && w.Shape == netlist.Pulse && w.Args[6] != nil &&
				slices.ContainsFunc(w.Args[3:7], func(time *expr.Node) bool { return time != nil && slices.ContainsFunc(time.Names(), isSymbol) }) {
				p.note(e.Pos, "%s: the pulse is taken to fit within its period", e.Name)
			}
			p.sources = append(p.sources, source)
		}
	}
	return p, nil
}

func isSymbol(name string) bool { return name != "pi" }

func defaultStart(c *netlist.Circuit) Start {
	if c.Tran != nil && c.Tran.UIC || c.Tran == nil && len(elementsOf(c, netlist.Switch)) == 0 {
		return StartIC
	}
	return StartOP
}

func elementsOf(c *netlist.Circuit, kind netlist.Kind) []*netlist.Element {
	var elements []*netlist.Element
	for i := range c.Elements {
		if c.Elements[i].Kind == kind {
			elements = append(elements, &c.Elements[i])
		}
	}
	return elements
}

// DefaultOutputs returns the circuit's own outputs; else every capacitor voltage and inductor
// current; else, where there are none of those, every node's voltage.
func DefaultOutputs(c *netlist.Circuit) []netlist.Output {
	if len(c.Outputs) > 0 {
		return c.Outputs
	}
	var probes []netlist.Probe
	for _, e := range c.Elements {
		switch e.Kind {
		case netlist.Capacitor:
			probes = append(probes, netlist.Probe{Plus: e.Nodes[0], Minus: e.Nodes[1]})
		case netlist.Inductor:
			probes = append(probes, netlist.Probe{Element: e.Name})
		}
	}
	if len(probes) == 0 {
		probes = nodeProbes(c)
	}
	return outputsOf(probes)
}

func nodeProbes(c *netlist.Circuit) []netlist.Probe {
	var probes []netlist.Probe
	for _, e := range c.Elements {
		for _, node := range e.Nodes {
			if node != netlist.Ground && node != "" {
				probes = append(probes, netlist.Probe{Plus: node, Minus: netlist.Ground})
			}
		}
	}
	return probes
}

// outputsOf returns an output for each distinct probe.
func outputsOf(probes []netlist.Probe) []netlist.Output {
	var outputs []netlist.Output
	seen := map[netlist.Probe]bool{}
	for _, probe := range probes {
		name := "i(" + probe.Element + ")"
		if probe.Element == "" {
			name = mna.VoltageName(probe.Plus, probe.Minus)
		}
		if !seen[probe] {
			outputs = append(outputs, netlist.Output{Name: name, Terms: []netlist.Term{{Gain: expr.Constant(big.NewRat(1, 1)), Probe: probe}}})
		}
		seen[probe] = true
	}
	return outputs
}

// UnitOf returns "V" or "A", or "" for an output that mixes voltages and currents.
func UnitOf(output netlist.Output) string {
	isCurrent := func(term netlist.Term) bool { return term.Probe.Element != "" }
	switch {
	case !slices.ContainsFunc(output.Terms, isCurrent):
		return "V"
	case slices.ContainsFunc(output.Terms, func(term netlist.Term) bool { return !isCurrent(term) }):
		return ""
	}
	return "A"
}

func (p *problem) note(pos netlist.Pos, format string, args ...any) {
	note := netlist.Diagnostic{Pos: pos, Message: fmt.Sprintf(format, args...)}
	if !slices.Contains(p.notes, note) {
		p.notes = append(p.notes, note)
	}
}

func faultAt(e *netlist.Element, err error) error {
	return netlist.Diagnostic{Pos: e.Pos, Message: e.Name + ": " + err.Error()}
}

// located gives an error that has no place the circuit's file, and a way out of the limit on terms.
func located(c *netlist.Circuit, err error) error {
	switch {
	case err == nil, errors.As(err, new(netlist.Diagnostic)), errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
		return err
	case errors.As(err, new(mpoly.LimitError)) && len(c.Symbols) > 0:
		err = fmt.Errorf("%w; give some symbols values with --set NAME=VALUE, or keep only a few with --symbolic=NAME,NAME", err)
	}
	return netlist.Diagnostic{Pos: netlist.Pos{File: c.File}, Message: err.Error()}
}
