package sweep

import (
	"cmp"
	"context"
	"errors"
	"math/cmplx"
	"slices"

	"github.com/ringdown-go/ringdown/internal/batch"
	"github.com/ringdown-go/ringdown/internal/measure"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

// Pole is a natural frequency of the circuit. Both halves of a pair are listed.
type Pole struct {
	At           complex128
	Multiplicity int
}

// Row is the circuit at one point. With Err set it has nothing else.
type Row struct {
	Point
	Err error

	Circuit *netlist.Circuit
	Outcome *measure.Outcome
	// Poles are those with the switches in their last position, from the right of the plane.
	Poles              []Pole
	Stability, Damping string
}

// Request says what to solve a circuit for.
type Request func(*netlist.Circuit) (solver.Options, error)

// Run solves the deck at each point, on all cores, and hands the rows to done in order. A point that
// fails does not stop the others.
func (d Deck) Run(ctx context.Context, points []Point, request Request, done func(Row) error) error {
	return batch.Each(ctx, len(points), func(ctx context.Context, i int) Row {
		row := Row{Point: points[i]}
		if err := batch.Guard(func() error { return d.solve(ctx, &row, request) }); err != nil {
			return Row{Point: points[i], Err: err}
		}
		return row
	}, func(_ int, row Row) error { return done(row) })
}

func (d Deck) solve(ctx context.Context, row *Row, request Request) (err error) {
	if row.Circuit, err = d.At(ctx, row.Point); err != nil {
		return err
	}
	options, err := request(row.Circuit)
	if err != nil {
		return err
	}
	if row.Outcome, err = measure.RunThrough(ctx, row.Circuit, options, d.Through); err != nil {
		return err
	}
	if row.Poles, err = polesOf(ctx, row.Outcome.Result); err != nil {
		return err
	}
	if row.Stability, err = row.Outcome.Stability(ctx); err != nil {
		return err
	}
	row.Damping, err = row.Outcome.Damping(ctx)
	return err
}

// polesAt does no more work than the poles need.
func (d Deck) polesAt(ctx context.Context, p Point, request Request) (poles []Pole, err error) {
	circuit, err := d.At(ctx, p)
	if err != nil {
		return nil, err
	}
	options, err := request(circuit)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(circuit.Elements, func(e netlist.Element) bool { return e.Kind == netlist.Switch }) {
		options.Start = solver.StartIC
		for i, e := range circuit.Elements { // without a switch to work, no source moves a pole
			if e.Source != nil {
				circuit.Elements[i].Source = &netlist.Source{}
			}
		}
	}
	outputs := solver.DefaultOutputs(circuit)
	options.Outputs = outputs[:min(len(outputs), 1)]
	result, err := solver.Solve(ctx, circuit, options)
	if err != nil {
		return nil, err
	}
	return polesOf(ctx, result)
}

func polesOf(ctx context.Context, result *solver.Result) ([]Pole, error) {
	found, err := result.Space.Poles(ctx, result.Intervals[len(result.Intervals)-1].Modes)
	poles := []Pole{}
	for _, p := range found {
		if !p.At.IsNumber() {
			return nil, &signal.UnsetError{Symbols: slices.Compact(slices.Concat(p.At.Re.Symbols(), p.At.Im.Symbols()))}
		}
		at := complex(p.At.Re.Float64(), p.At.Im.Float64())
		if cmplx.IsInf(at) || cmplx.IsNaN(at) {
			return nil, errors.New("a pole is past the range of a float")
		}
		if poles = append(poles, Pole{at, p.Multiplicity}); p.Pair {
			poles = append(poles, Pole{cmplx.Conj(at), p.Multiplicity})
		}
	}
	slices.SortFunc(poles, func(a, b Pole) int {
		return cmp.Or(cmp.Compare(real(b.At), real(a.At)), cmp.Compare(imag(b.At), imag(a.At)))
	})
	return poles, err
}
