package mna

import (
	"fmt"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/algebra/linear"
	"github.com/ringdown-go/ringdown/netlist"
)

// builder holds what is needed only while stamping.
type builder struct {
	*System
	values    []exact.Value // of the circuit's elements
	coils     map[string]coil
	redundant map[string]bool // wires that close a loop of wires
}

type coil struct {
	henries exact.Value
	state   int
}

// maxTranscendental is how many distinct values such as sin(pi/40) are kept exact. Each is one more
// variable of the determinant, whose size doubles with it.
const maxTranscendental = 8

// roundValues rounds such values to 60 digits where there are more.
func (b *builder) roundValues() {
	const bits = 200
	distinct := map[string]bool{}
	isRounded := func(v exact.Value) bool { return v.IsNumber() && v.IsTranscendental() }
	for _, v := range b.values {
		if isRounded(v) {
			distinct[v.Key()] = true
		}
	}
	if b.Rounded = len(distinct) > maxTranscendental; !b.Rounded {
		return
	}
	for i, v := range b.values {
		if isRounded(v) {
			b.values[i] = v.Rounded(bits)
		}
	}
}

// number chooses the unknowns: every node's voltage, then the currents that are needed or asked for.
func (b *builder) number(outputs []netlist.Output) error {
	probed := map[string]bool{}
	addNodes := func(names ...string) {
		for _, name := range names {
			if _, known := b.nodes[name]; !known && name != netlist.Ground && name != "" {
				b.nodes[name] = b.addUnknown(Unknown{Name: VoltageName(name, ""), Node: name})
			}
		}
	}
	grounded := false
	for _, e := range b.circuit.Elements {
		grounded = grounded || slices.Contains(e.Nodes[:], netlist.Ground)
		addNodes(e.Nodes[0], e.Nodes[1], e.Inputs[0], e.Inputs[1])
		for _, term := range e.Controls {
			addNodes(term.Probe.Plus, term.Probe.Minus)
			probed[term.Probe.Element] = true
		}
	}
	if !grounded {
		return b.fault("nothing connects to ground: name the reference node 0 or gnd")
	}
	for _, output := range outputs {
		for _, term := range output.Terms {
			probed[term.Probe.Element] = true
		}
	}
	for i := range b.circuit.Elements {
		if e := &b.circuit.Elements[i]; needsBranch(e, b.values[i], probed[e.Name]) {
			b.branches[e.Name] = b.addUnknown(Unknown{Name: "i(" + e.Name + ")", Element: e})
		}
	}
	b.findRedundantWires(probed)
	return nil
}

func needsBranch(e *netlist.Element, value exact.Value, probed bool) bool {
	switch e.Kind {
	case netlist.Coupling:
		return false
	case netlist.Resistor:
		// With a branch, a symbol enters the determinant as R and not as 1/R.
		ohms, rational := value.Rat()
		return probed || !rational || ohms.Sign() == 0
	case netlist.Capacitor, netlist.CurrentSource:
		return probed
	}
	return true
}

func (b *builder) addUnknown(unknown Unknown) int {
	b.Unknowns = append(b.Unknowns, unknown)
	b.Size++
	return b.Size - 1
}

// add adds (g + s·c)·rows·colsᵀ to the matrix.
func (b *builder) add(rows, cols linear.Vector, g, c exact.Value) {
	for _, row := range rows {
		for _, col := range cols {
			weight := row.Value.Mul(col.Value)
			b.Entries = append(b.Entries, linear.Entry{Row: row.Index, Col: col.Index, G: g.Mul(weight), C: c.Mul(weight)})
		}
	}
}

func (b *builder) addStatic(rows, cols linear.Vector, g exact.Value) {
	b.add(rows, cols, g, exact.Value{})
}

// addStorage adds s·size·rows·probeᵀ. The transform of a derivative is s·X - x(0⁻), so the state enters
// on the right as size·rows.
func (b *builder) addStorage(name string, e *netlist.Element, rows, probe linear.Vector, size exact.Value) {
	b.add(rows, probe, exact.Value{}, size)
	b.States = append(b.States, State{Name: name, Element: e, Probe: probe, Column: rows.Scaled(size), Reaction: rows})
}

func (b *builder) stamp(e *netlist.Element, value exact.Value) error {
	if e.Kind == netlist.Coupling {
		return b.coupling(e, value)
	}
	one, minusOne := exact.Int(1), exact.Int(-1)
	v, i := b.Voltage(e.Nodes[0], e.Nodes[1]), b.Branch(e.Name)
	b.addStatic(v, i, one) // a branch current leaves Nodes[0] and enters Nodes[1]

	// Where the current is given by a law, that law goes straight into the two nodes' rows, or into
	// a row of its own, law - i = 0.
	law := v
	if i != nil && (e.Kind == netlist.Capacitor || e.Kind == netlist.CurrentSource) {
		law = i
		b.addStatic(i, i, minusOne)
	}
	switch e.Kind {
	case netlist.Resistor:
		b.resistor(e, value)
	case netlist.Capacitor: // I = s·C·V - C·v(0⁻)
		b.addStorage(VoltageName(e.Nodes[0], e.Nodes[1]), e, law, v, value)
	case netlist.Inductor: // V - s·L·I = -L·i(0⁻)
		b.addStatic(i, v, one)
		b.coils[e.Name] = coil{value, len(b.States)}
		b.addStorage("i("+e.Name+")", e, i, i, value.Neg())
	case netlist.VoltageSource: // V - Σ gain·control = U
		b.addStatic(i, v, one)
		return b.source(e, i)
	case netlist.CurrentSource: // I = U + Σ gain·control
		return b.source(e, law.Scaled(minusOne))
	case netlist.OpAmp: // V₊ - V₋ = 0, whatever current that takes
		b.addStatic(i, b.Voltage(e.Inputs[0], e.Inputs[1]), one)
	case netlist.Switch:
		return b.contact(e)
	}
	return nil
}

func (b *builder) resistor(e *netlist.Element, ohms exact.Value) {
	switch v, i := b.Voltage(e.Nodes[0], e.Nodes[1]), b.Branch(e.Name); {
	case i == nil: // I = V/R
		b.addStatic(v, v, ohms.Inv())
	case b.redundant[e.Name]: // I = 0
		b.addStatic(i, i, exact.Int(1))
	default: // V - R·I = 0
		b.addStatic(i, v, exact.Int(1))
		b.addStatic(i, i, ohms.Neg())
	}
}

// contact stamps a switch as a resistor, as a wire, or as the gap I = 0.
func (b *builder) contact(e *netlist.Element) error {
	if model := e.Contact.Model; model != nil {
		node := model.Off
		if b.closed[e.Name] {
			node = model.On
		}
		ohms, err := b.evaluate(e, node)
		b.resistor(e, ohms)
		return err
	}
	if b.closed[e.Name] {
		b.resistor(e, exact.Value{})
	} else {
		b.addStatic(b.Branch(e.Name), b.Branch(e.Name), exact.Int(1))
	}
	return nil
}

// coupling adds -s·M·I₂ to the first coil's law, and -M·i₂(0⁻) to its right side, and the same the
// other way. M = k·√L₁·√L₂ is kept exact, so that k = 1 is exactly singular.
func (b *builder) coupling(e *netlist.Element, k exact.Value) error {
	mutual := k.Neg()
	for _, name := range e.Coils {
		henries := b.coils[name].henries
		if henries.Signs() == exact.Negative {
			return netlist.Diagnostic{Pos: e.Pos, Message: fmt.Sprintf("%s: a coupled coil such as %s cannot be negative", e.Name, name)}
		}
		mutual = mutual.Mul(henries.Sqrt())
	}
	for side, name := range e.Coils {
		other, state := b.Branch(e.Coils[1-side]), &b.States[b.coils[name].state]
		b.add(other, b.Branch(name), exact.Value{}, mutual)
		state.Column = append(state.Column, other.Scaled(mutual)...)
	}
	return nil
}

// source puts U on the right side of the rows, and -Σ gain·control on their left.
func (b *builder) source(e *netlist.Element, rows linear.Vector) error {
	if e.Source != nil {
		b.Sources = append(b.Sources, Source{e, rows})
	}
	scope := b.scope
	scope.Values = map[string]exact.Value{"s": exact.S()}
	for _, term := range e.Controls {
		gain, err := scope.Evaluate(term.Gain)
		if err != nil {
			return netlist.Diagnostic{Pos: e.Pos, Message: e.Name + ": " + err.Error()}
		}
		if control := b.probe(term.Probe); gain.HasS() {
			b.addStatic(rows, b.filtered(e, control, gain), exact.Int(-1))
		} else {
			b.addStatic(rows, control, gain.Neg())
		}
	}
	return nil
}

// filtered returns the vector that reads (N/D)(s)·control. It adds unknowns Wₖ = sᵏ·W₀, with
// Σ dₖ·Wₖ = control, and reads Σ nₖ·Wₖ.
func (b *builder) filtered(e *netlist.Element, control linear.Vector, gain exact.Value) linear.Vector {
	num, factors := gain.Fraction()
	den := exact.Int(1)
	for _, f := range factors {
		den = den.Mul(f.Base.Pow(f.Exponent))
	}
	first, order := b.Size, gain.Order()
	for k := range order + 1 {
		b.addUnknown(Unknown{Name: fmt.Sprintf("%s.w%d", e.Name, k), Element: e})
	}
	for k := first; k < first+order; k++ {
		b.addStorage(b.Unknowns[k].Name, e, unit(k), unit(k), exact.Int(1))
		b.addStatic(unit(k), unit(k+1), exact.Int(-1))
	}
	combination := func(p exact.Value) linear.Vector {
		var vector linear.Vector
		for k, c := range p.Coefficients() {
			vector = append(vector, linear.Weight{Index: first + k, Value: c})
		}
		return vector
	}
	b.addStatic(unit(first+order), combination(den), exact.Int(1))
	b.addStatic(unit(first+order), control, exact.Int(-1))
	return combination(num)
}
