// Package netlist reads SPICE and YAML netlists into one flat Circuit.
package netlist

import (
	"math/big"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

// Ground is the name of the reference node in a Circuit.
const Ground = "0"

// Circuit is a netlist with its subcircuits expanded and its parameters substituted.
//
// Each node, element and symbol has one spelling throughout, so names compare with ==. The only
// names left in an expression are free symbols, "pi", "t" in a Formula waveform and "s" in the
// gain of a LAPLACE source.
type Circuit struct {
	Title    string
	File     string
	Files    []string // every file read, includes too
	Elements []Element
	Initial  []Condition // .ic
	Symbols  []Symbol    // sorted by name
	Dialect  Dialect

	Tran    *Tran
	AC      *AC
	OP      bool     // the deck asks for .op
	Outputs []Output // the deck's own choice, if it makes one

	Measurements []Measurement
	Expectations []Expectation
	Steps        []Step

	Notes []Diagnostic

	names *builder // what the reader knew, for looking names up later; nil in a Circuit built by hand
}

// Dialect selects among the readings on which simulators differ.
type Dialect string

// The dialects.
const (
	Standard Dialect = ""
	Ngspice  Dialect = "ngspice"
)

// Symbol is a name that has no value.
type Symbol struct {
	Name     string
	Positive bool // it is a resistance, an inductance or a capacitance
}

// Kind is the kind of an Element.
type Kind int

// The kinds of Element.
const (
	Resistor Kind = iota
	Inductor
	Capacitor
	Coupling      // between the two inductors in Coils
	VoltageSource // v = Source + Σ Controls: V, E, H and B
	CurrentSource // i = Source + Σ Controls: I, F, G and B
	Switch
	OpAmp // drives Nodes so that Inputs are at one voltage
)

// Element is one part. Its current flows from Nodes[0] through it to Nodes[1].
type Element struct {
	Kind     Kind
	Name     string
	Nodes    [2]string
	Value    *expr.Node // ohms, henries, farads or the coupling coefficient
	IC       *expr.Node // nil where none is given
	Source   *Source    // nil for a purely controlled source
	Controls []Term
	Coils    [2]string
	Inputs   [2]string // + and - of an op-amp or of a voltage-controlled switch
	Contact  *Contact
	Pos      Pos
}

// Probe names a voltage v(Plus, Minus) or, where Element is set, that element's current.
type Probe struct {
	Plus, Minus string
	Element     string
}

// Term is Gain times a probed quantity.
type Term struct {
	Gain  *expr.Node
	Probe Probe
}

// Output is a linear combination of voltages and currents.
type Output struct {
	Name   string
	Terms  []Term
	Offset *expr.Node // an added constant, or nil
}

// Condition is one entry of .ic: a voltage or an inductor's current at 0⁻.
type Condition struct {
	Probe Probe
	Value *expr.Node
	Pos   Pos
}

// Source is the independent part of a source.
type Source struct {
	DC          *expr.Node // nil where none is given
	ACMagnitude *expr.Node // nil where none is given
	ACPhase     *expr.Node // degrees, or nil
	Waveform    *Waveform  // replaces DC in the time domain; may be nil
}

// Shape is the kind of a Waveform.
type Shape int

// The shapes, each with its Args. Defaults are filled in; only an argument in brackets may be nil,
// which means "never".
const (
	Sine    Shape = iota // offset amplitude hertz delay decay degrees [cycles]
	Exp                  // from to delay1 tau1 [delay2] [tau2]
	Pulse                // from to delay rise fall [width] [period] [cycles]
	PWL                  // t0 v0 t1 v1 ..., any delay already added
	Formula              // one expression in t
)

// Waveform is a source's value in time.
type Waveform struct {
	Shape      Shape
	Args       []*expr.Node
	RepeatFrom *expr.Node // a PWL repeats for ever from its point at this time; nil if it does not
}

// Contact says when a switch conducts.
type Contact struct {
	// An ideal timed switch starts as Closed and changes at each of Times, which ascend.
	Closed bool
	Times  []*expr.Node

	// With a Model, the voltage across the element's Inputs works the switch, and Closed is its
	// state where that voltage starts inside the hysteresis band.
	Model *SwitchModel
}

// SwitchModel is SPICE's SW: it closes above Threshold+Hysteresis and opens below
// Threshold-Hysteresis.
type SwitchModel struct {
	Threshold, Hysteresis *expr.Node
	On, Off               *expr.Node // ohms
}

// Tran is a transient analysis. A time that the deck omits is nil.
type Tran struct {
	Step, Stop, Start *big.Rat
	UIC               bool
	Pos               Pos
}

// AC is a frequency sweep.
type AC struct {
	Scale       string // "dec", "oct", "lin" or "list"
	Points      int    // per decade, per octave or in all
	Start, Stop *big.Rat
	List        []*big.Rat
	Pos         Pos
}
