package report

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/mna"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/netlist/expr"
	"github.com/ringdown-go/ringdown/solver"
)

// Each quantity in an audit is one more output to expand, so a large circuit is audited in places.
const (
	auditedNodes      = 12
	auditedQuantities = 48
	auditedSymbols    = 12
)

// quantity is an independent source's own waveform where source is set, and otherwise what the probe
// reads, or the rate at which that changes.
type quantity struct {
	probe  netlist.Probe
	source *netlist.Element
	rate   bool
}

// addend is weight times a quantity.
type addend struct {
	weight exact.Value
	quantity
}

// law is a sum that must be zero at all times.
type law []addend

func (l law) times(weight exact.Value) law {
	scaled := slices.Clone(l)
	for i := range scaled {
		scaled[i].weight = scaled[i].weight.Mul(weight)
	}
	return scaled
}

func (l law) rate() law {
	rates := slices.Clone(l)
	for i := range rates {
		rates[i].rate = true
	}
	return rates
}

// audit is Kirchhoff's laws for a circuit, written from its netlist and not from the solver's matrix.
// A part's current comes from its own law where the voltages give it: v/R, C·dv/dt, a source's value.
type audit struct {
	circuit *netlist.Circuit
	scope   exact.Scope

	nodes     int   // of the circuit, but for ground
	currents  []law // the currents that leave a node
	voltages  []law // round the loop of a part and its two nodes' voltages
	probes    []netlist.Probe
	responses []solver.Response // to the probes, once solved
}

func newAudit(c *netlist.Circuit) (a *audit, err error) {
	defer exact.Recover(&err)
	if len(c.Symbols) > auditedSymbols {
		return nil, fmt.Errorf("the circuit has more than %d symbols", auditedSymbols)
	}
	a = &audit{circuit: c, scope: mna.Scope(c)}
	var nodes []string
	attached := map[string][]*netlist.Element{}
	for i := range c.Elements {
		e := &c.Elements[i]
		for _, node := range e.Nodes {
			if node == netlist.Ground || node == "" || e.Nodes[0] == e.Nodes[1] {
				continue
			}
			if attached[node] = append(attached[node], e); len(attached[node]) == 1 {
				nodes = append(nodes, node)
			}
		}
	}
	a.nodes = len(nodes)
	count, looped := min(len(nodes), auditedNodes), map[*netlist.Element]bool{}
	for i := range count {
		node := nodes[i*(len(nodes)-1)/max(count-1, 1)]
		if err := a.addNode(node, attached[node], looped); err != nil {
			return nil, err
		}
	}
	return a, nil
}

// addNode adds the laws at a node, unless they need too many more quantities.
func (a *audit) addNode(node string, elements []*netlist.Element, looped map[*netlist.Element]bool) error {
	var leaving law
	var loops []law
	for _, e := range elements {
		current, loop, err := a.lawsOf(e)
		if err != nil {
			return err
		}
		if e.Nodes[1] == node {
			current = current.times(exact.Int(-1))
		}
		if leaving = append(leaving, current...); loop != nil && !looped[e] {
			loops = append(loops, loop)
		}
	}
	probes := slices.Clone(a.probes)
	for _, term := range slices.Concat(append(loops, leaving)...) {
		if term.source == nil && !slices.Contains(probes, term.probe) {
			if probes = append(probes, term.probe); len(probes) > auditedQuantities {
				return nil
			}
		}
	}
	for _, e := range elements {
		looped[e] = true
	}
	a.currents, a.voltages, a.probes = append(a.currents, leaving), append(a.voltages, loops...), probes
	return nil
}

func across(plus, minus string) (l law) {
	for side, node := range []string{plus, minus} {
		if node != netlist.Ground && node != "" {
			l = append(l, addend{exact.Int(int64(1 - 2*side)), quantity{probe: netlist.Probe{Plus: node, Minus: netlist.Ground}}})
		}
	}
	return l
}

func through(element string) law {
	return law{{exact.Int(1), quantity{probe: netlist.Probe{Element: element}}}}
}

// lawsOf returns a part's current and, where its law fixes its voltage, that voltage less the
// difference of its nodes' voltages.
func (a *audit) lawsOf(e *netlist.Element) (current, loop law, err error) {
	value, err := a.scope.Evaluate(e.Value)
	if err != nil {
		return nil, nil, err
	}
	voltage, current := across(e.Nodes[0], e.Nodes[1]), through(e.Name)
	var own law
	switch e.Kind {
	case netlist.Switch:
		return current, nil, nil
	case netlist.OpAmp:
		return current, across(e.Inputs[0], e.Inputs[1]), nil
	case netlist.Capacitor:
		return voltage.rate().times(value), nil, nil
	case netlist.Resistor:
		if !value.IsZero() {
			return voltage.times(value.Inv()), nil, nil
		}
	case netlist.Inductor:
		own, err = a.coilVoltage(e, value)
	default:
		var known bool
		switch own, known, err = a.sourceValue(e); {
		case !known:
			return current, nil, err
		case e.Kind == netlist.CurrentSource:
			return own, nil, nil
		}
	}
	return current, append(own, voltage.times(exact.Int(-1))...), err
}

// coilVoltage returns L·di/dt + Σ M·diₖ/dt.
func (a *audit) coilVoltage(e *netlist.Element, henries exact.Value) (law, error) {
	flux := through(e.Name).times(henries)
	for _, k := range a.circuit.Elements {
		if side := slices.Index(k.Coils[:], e.Name); k.Kind == netlist.Coupling && side >= 0 {
			other, _ := a.circuit.Element(k.Coils[1-side])
			coefficient, err := a.scope.Evaluate(k.Value)
			if err != nil {
				return nil, err
			}
			otherHenries, err := a.scope.Evaluate(other.Value)
			if err != nil {
				return nil, err
			}
			flux = append(flux, through(other.Name).times(coefficient.Mul(henries.Sqrt()).Mul(otherHenries.Sqrt()))...)
		}
	}
	return flux.rate(), nil
}

// sourceValue returns a source's waveform plus its controls. A gain in s has no such law in time.
func (a *audit) sourceValue(e *netlist.Element) (value law, known bool, err error) {
	if e.Source != nil {
		value = law{{exact.Int(1), quantity{source: e}}}
	}
	scope := a.scope
	scope.Values = map[string]exact.Value{"s": exact.S()}
	for _, term := range e.Controls {
		gain, err := scope.Evaluate(term.Gain)
		if err != nil || gain.HasS() {
			return nil, false, err
		}
		control := across(term.Probe.Plus, term.Probe.Minus)
		if term.Probe.Element != "" {
			control = through(term.Probe.Element)
		}
		value = append(value, control.times(gain)...)
	}
	return value, true, nil
}

// outputs returns what the solver must give for the audit.
func (a *audit) outputs() []netlist.Output {
	outputs := make([]netlist.Output, len(a.probes))
	for i, probe := range a.probes {
		outputs[i] = netlist.Output{Name: probe.String(), Terms: []netlist.Term{{Gain: expr.Constant(big.NewRat(1, 1)), Probe: probe}}}
	}
	return outputs
}
