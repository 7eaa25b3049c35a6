package golden

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/measure"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/internal/textfile"
	"github.com/ringdown-go/ringdown/internal/transfer"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// Plan says how much of a run is recorded.
type Plan struct {
	// Like is the run that the record is to be compared with, or nil. Its times, frequencies and choice
	// of detail are taken over.
	Like *Run
	// Runs is how many the golden will hold. With many runs or outputs, each gets less room.
	Runs int
	// Outputs are those that the circuit was solved for, if not its own.
	Outputs []netlist.Output
}

// The room in a golden.
const (
	maxPoles    = 24
	fewOutputs  = 16 // in all runs together
	frequencies = 8
)

type recorder struct {
	ctx     context.Context
	run     *Run
	like    *Run
	samples int                      // for each signal
	terms   int                      // listed one by one
	poles   map[*pfe.Pole]int        // to its highest multiplicity
	met     map[*pfe.Pole]complex128 // results of poleAt
}

// Record describes a solved circuit.
func Record(ctx context.Context, c *netlist.Circuit, outcome *measure.Outcome, plan Plan) (run *Run, err error) {
	defer exact.Recover(&err)
	run = &Run{start: string(outcome.Start)}
	r := recorder{ctx: ctx, run: run, like: plan.Like, samples: 16, terms: 24, poles: map[*pfe.Pole]int{}, met: map[*pfe.Pole]complex128{}}
	if plan.Runs*len(outcome.Outputs) > fewOutputs {
		r.samples, r.terms = 4, 4
	}
	parts := partsOf(outcome.Outputs)
	if len(c.Symbols) > 0 {
		for _, symbol := range c.Symbols {
			run.symbols = append(run.symbols, symbol.Name)
		}
		slices.SortFunc(run.symbols, func(a, b string) int { return strings.Compare(key(a), key(b)) })
		return run, r.formulas(parts)
	}
	for _, m := range outcome.Measurements {
		run.measurements = append(run.measurements, named{name: tidy(m.Name), unit: m.Unit})
		if m.Value != nil {
			run.measurements[len(run.measurements)-1].values = []complex128{complex(*m.Value, 0)}
		}
	}
	run.measurements = inOrder(run.measurements)
	if err := errors.Join(r.responses(c, parts), r.dc(c), r.ac(c, plan.Outputs)); err != nil {
		return nil, err
	}
	return run, r.listPoles(outcome.Result)
}

// part is a ZIR or a ZSR.
type part struct {
	name, unit string
	signal     *signal.Signal
}

// partsOf sorts the outputs by name, so that the order of a netlist's lines leaves no trace.
func partsOf(outputs []solver.Response) []part {
	outputs = slices.Clone(outputs)
	slices.SortStableFunc(outputs, func(a, b solver.Response) int { return strings.Compare(key(a.Name), key(b.Name)) })
	var parts []part
	for _, o := range slices.CompactFunc(outputs, func(a, b solver.Response) bool { return key(a.Name) == key(b.Name) }) {
		parts = append(parts, part{zeroInput + " " + tidy(o.Name), o.Unit, o.ZIR}, part{zeroState + " " + tidy(o.Name), o.Unit, o.ZSR})
	}
	return parts
}

// tidy makes a name fit on a line.
func tidy(name string) string { return textfile.Printable(strings.Join(strings.Fields(name), " ")) }

func inOrder(list []named) []named {
	slices.SortStableFunc(list, func(a, b named) int { return strings.Compare(key(a.name), key(b.name)) })
	return slices.CompactFunc(list, func(a, b named) bool { return key(a.name) == key(b.name) })
}

// dc records the operating point of a deck with .op. A circuit that has none records none.
func (r *recorder) dc(c *netlist.Circuit) error {
	if !c.OP {
		return nil
	}
	readings, _ := solver.OperatingPoint(r.ctx, c, nil)
	for _, reading := range readings {
		r.run.dc = append(r.run.dc, named{name: tidy(reading.Name), values: []complex128{complex(realOf(reading.Value), 0)}})
	}
	r.run.dc = inOrder(r.run.dc)
	return r.ctx.Err()
}

// ac records the outputs' phasors, where a source has an AC value.
func (r *recorder) ac(c *netlist.Circuit, outputs []netlist.Output) error {
	if !slices.ContainsFunc(c.Elements, func(e netlist.Element) bool { return e.Source != nil && e.Source.ACMagnitude != nil }) {
		return nil
	}
	if len(outputs) == 0 {
		outputs = solver.DefaultOutputs(c)
	}
	phasors, err := transfer.AC(r.ctx, c, outputs)
	if errors.Is(err, transfer.ErrNoACSource) {
		return nil
	} else if err != nil {
		return err
	}
	if r.run.hertz = hertzOf(c.AC, min(frequencies, r.samples)); r.like != nil && len(r.like.hertz) > 0 {
		r.run.hertz = r.like.hertz
	}
	for i, p := range phasors {
		row := named{name: tidy(outputs[i].Name)}
		for _, hz := range r.run.hertz {
			value := cmplx.Inf()
			if amplitude, finite := p.At(exact.Float(hz)); finite {
				value = complexOf(exact.Complex(amplitude))
			}
			row.values = append(row.values, value)
		}
		r.run.ac = append(r.run.ac, row)
	}
	r.run.ac = inOrder(r.run.ac)
	return nil
}

// hertzOf spreads frequencies over an .ac card's range, or else from 1 Hz to 1 GHz.
func hertzOf(ac *netlist.AC, count int) []float64 {
	from, to := 1.0, 1e9
	switch {
	case ac != nil && len(ac.List) > 0:
		from, to = float(slices.MinFunc(ac.List, (*big.Rat).Cmp)), float(slices.MaxFunc(ac.List, (*big.Rat).Cmp))
	case ac != nil:
		from, to = float(ac.Start), float(ac.Stop)
	}
	hertz := make([]float64, count)
	for i := range hertz {
		share := float64(i) / float64(count-1)
		if hertz[i] = to * share; from > 0 {
			hertz[i] = from * math.Pow(to/from, share)
		}
		hertz[i] = roundTo(hertz[i], 6)
	}
	return slices.Compact(hertz)
}

func float(r *big.Rat) float64 { return exact.Rat(r).Float64() }

func roundTo(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return rounded
}

// listPoles gathers the poles of all the terms. Where nothing drives the circuit they are its natural
// frequencies, so that its golden still depends on its parts.
func (r *recorder) listPoles(result *solver.Result) error {
	if len(r.poles) == 0 && len(r.run.ac) == 0 && len(r.run.dc) == 0 && r.run.times.count == 0 {
		natural, err := result.Space.Poles(r.ctx, result.Intervals[0].Modes)
		if err != nil {
			return fmt.Errorf("the natural frequencies: %w", err)
		}
		for _, p := range natural {
			r.poles[p.Pole] = p.Multiplicity
		}
	}
	var poles []pole
	for p, multiplicity := range r.poles {
		at := r.poleAt(p)
		poles = append(poles, pole{complex(real(at), math.Abs(imag(at))), multiplicity})
	}
	slices.SortFunc(poles, func(a, b pole) int { return cmp.Or(comparePoles(a.at, b.at), b.multiplicity-a.multiplicity) })
	r.run.poles = slices.CompactFunc(poles, func(a, b pole) bool { return a.at == b.at })
	if len(r.run.poles) > maxPoles || r.like != nil && r.like.poleSum != nil {
		var size, decay geometricMean
		for _, p := range r.run.poles {
			size.includeFloat(p.at)
			decay.includeFloat(complex(real(p.at), 0))
		}
		r.run.poleSum = &poleSummary{len(r.run.poles), size.value(), decay.value()}
	}
	return nil
}

// comparePoles orders from the right of the plane, then upwards.
func comparePoles(a, b complex128) int {
	return cmp.Or(cmp.Compare(real(b), real(a)), cmp.Compare(imag(a), imag(b)))
}
