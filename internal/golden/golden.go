// Package golden records what a circuit does in a small text file, and compares two such records by value.
//
// Goldens are users' stored data. Each line holds a quantity that the circuit defines, not one that this
// program happens to compute on the way, and whatever was a free choice (the times, the frequencies, the
// values of symbols) is in the file. docs/check.md gives the format; a change to it needs a new version.
package golden

import (
	"math/big"
	"strings"
	"unicode"

	"github.com/ringdown-go/ringdown/internal/sweep"
)

const (
	// Suffix is added to a netlist's whole name to name its golden.
	Suffix = ".golden"

	version = 1
	digits  = 14 // significant, of the largest number among its kind

	measurementDigits = 12
)

// Golden is a run for each value of a deck's .step, or else one. A run with symbols is followed by runs
// in which they have values.
type Golden struct{ Runs []*Run }

// Run is one solution of the circuit.
type Run struct {
	Step   sweep.Point
	Values sweep.Point // of the symbols

	symbols []string
	start   string
	times   times
	hertz   []float64

	poles   []pole // slowest first
	poleSum *poleSummary

	measurements, dc, ac, formulas []named
	signals                        []*response
	complete                       bool // every signal has a formula; not stored
}

// times are step, 2·step, ... count·step.
type times struct {
	step  float64
	count int
}

// pole is a real pole, or the upper one of a pair.
type pole struct {
	at           complex128
	multiplicity int
}

// poleSummary stands for the poles that a long list leaves out.
type poleSummary struct {
	count       int
	size, decay float64 // the geometric means of |p| and |Re p|, where those are not 0
}

// named is a measurement, a DC value, a row of phasors or a formula. A measurement that never happened
// has no values.
type named struct {
	name   string
	values []complex128
	text   string
	unit   string // not stored
}

// response is the ZIR or the ZSR of one output.
type response struct {
	name string // "ZSR v(out)"
	unit string // not stored

	edges   int  // how many times something starts
	more    bool // there are further edges, which terms and summary leave out
	terms   []term
	summary *termSummary // in place of terms
	moment  *float64     // where terms are not the whole signal
	samples []float64
}

// term is coefficient·τᵖᵒʷᵉʳ·e^(pole·τ)·u(τ) and its conjugate, or coefficient·δ⁽ᵖᵒʷᵉʳ⁾(τ), with τ = t - at.
type term struct {
	at          float64
	impulse     bool
	pole        complex128
	power       int
	coefficient complex128
}

// termSummary stands for many terms. Each counts alike in a geometric mean, be it huge or tiny.
type termSummary struct {
	count     int
	size, gap float64 // the geometric means of |coefficient|, and of the times between 0 and the edges
}

// The two parts of a response. The total is their sum.
const (
	zeroInput = "ZIR"
	zeroState = "ZSR"
)

// key is a name without its letter case and spaces, which mean nothing in a netlist.
func key(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

// Label names the run: "", "r=100" or "r=100 with C=0.37".
func (r *Run) Label() string {
	if len(r.Values) == 0 {
		return r.Step.String()
	}
	return strings.TrimSpace(r.Step.String() + " with " + r.Values.String())
}

// Until returns the time up to which a circuit must be solved to be recorded like r, which may be nil.
func (r *Run) Until() *big.Rat {
	if r == nil || r.times.count == 0 {
		return nil
	}
	until, _ := r.times.end().Rat()
	return until
}

// ByStep returns a function that finds the runs of one value of the .step. g may be nil.
func (g *Golden) ByStep() func(step sweep.Point) []*Run {
	if g == nil {
		return func(sweep.Point) []*Run { return nil }
	}
	runs := map[string][]*Run{}
	for _, r := range g.Runs {
		k := key(r.Step.String())
		runs[k] = append(runs[k], r)
	}
	return func(step sweep.Point) []*Run { return runs[key(step.String())] }
}

func (r *Run) response(name string) *response {
	if r == nil {
		return nil
	}
	for _, s := range r.signals {
		if s.name == name {
			return s
		}
	}
	for _, s := range r.signals {
		if key(s.name) == key(name) {
			return s
		}
	}
	return nil
}
