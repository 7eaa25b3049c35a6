package netlist

import (
	"math/big"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

// MeasureKind is what a Measurement computes.
type MeasureKind string

// The kinds of Measurement.
const (
	Find       MeasureKind = "find"  // Of at the event At
	Derivative MeasureKind = "deriv" // the slope of Of at the event At
	When       MeasureKind = "when"  // the time or frequency of the event At
	Interval   MeasureKind = "trig"  // Target - At
	Max        MeasureKind = "max"
	Min        MeasureKind = "min"
	MaxAt      MeasureKind = "max_at"
	MinAt      MeasureKind = "min_at"
	PeakToPeak MeasureKind = "pp"
	Average    MeasureKind = "avg"
	RMS        MeasureKind = "rms"
	Integral   MeasureKind = "integ"
	Param      MeasureKind = "param" // Formula, in the names of other measurements
)

// Measurement is a .meas card.
type Measurement struct {
	Name       string
	AC         bool // over frequency rather than time
	Kind       MeasureKind
	Of         Trace
	At, Target *Event
	From, To   *expr.Node // nil for the ends of the analysis
	Formula    *expr.Node
	Pos        Pos
}

// Trace is an output as a measurement reads it.
type Trace struct {
	Output Output
	Part   string // of a phasor: "mag", "db", "phase", "real" or "imag"; "" in time
}

// Edge is the direction of a crossing.
type Edge int

// The directions.
const (
	Cross Edge = iota
	Rise
	Fall
)

// Last is the Count of an Event that asks for the last crossing.
const Last = -1

// Event is a fixed time or frequency, or else the Count-th crossing of a level by a trace.
type Event struct {
	Fixed *expr.Node
	Trace Trace
	Level *expr.Node // may name other measurements; nil where Other is the level
	Other *Trace
	Edge  Edge
	Count int
	Delay *expr.Node // TD: crossings before it do not count; may be nil
}

// Expectation is a *@expect line: Subject Relation Value.
type Expectation struct {
	Text      string // as written
	Subject   string // a measurement's name, "stability" or "damping"
	Relation  string // "<", "<=", ">", ">=", "=" or "!="
	Value     *expr.Node
	Tolerance *expr.Node // of "=", or nil
	Relative  bool       // Tolerance is a fraction of Value
	Class     string     // in place of Value for stability and damping
	Pos       Pos
}

// Step is a .step card: the values that a parameter or an element takes in turn.
type Step struct {
	Name   string
	Values []*big.Rat
	Pos    Pos
}
