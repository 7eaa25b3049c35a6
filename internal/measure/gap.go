package measure

import (
	"context"
	"errors"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/transfer"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

// gap returns a trace in frequency that has the sign of one less the other, for a search at level 0.
// Magnitudes and phases are compared through the quotient of the two phasors.
func (r *run) gap(ctx context.Context, of, less netlist.Trace) (trace, error) {
	switch {
	case of.Part != less.Part:
		return nil, errors.New("in ac, two outputs are compared only by the same part, such as vdb() with vdb()")
	case of.Part == transfer.PartReal, of.Part == transfer.PartImaginary:
		return r.spectrum(ctx, netlist.Trace{Output: difference(of, &less), Part: of.Part})
	}
	a, err := r.spectrum(ctx, of)
	if err != nil {
		return nil, err
	}
	b, err := r.spectrum(ctx, less)
	if err != nil {
		return nil, err
	}
	quotient, err := r.quotient(ctx, of.Output, less.Output)
	if err != nil {
		return nil, err
	}
	if of.Part == transfer.PartPhase {
		return &phaseGap{&spectrum{quotient, transfer.PartPhase, quotient.Part(transfer.PartPhase), exact.Int(1)}, a, b}, nil
	}
	return &spectrum{quotient, transfer.PartDecibels, quotient.Part(transfer.PartDecibels), exact.Int(1)}, nil
}

// quotient returns one output's phasor over another's. That is a real rational function of s where the
// AC sources are all in phase or opposed.
func (r *run) quotient(ctx context.Context, above, below netlist.Output) (*transfer.Phasor, error) {
	network, err := solver.Transfer(ctx, r.circuit, []netlist.Output{above, below})
	if err != nil {
		return nil, err
	}
	var sums [2]exact.Value
	var reference *exact.Value
	for i, e := range network.Sources {
		if e.Source.ACMagnitude == nil {
			continue
		}
		magnitude, magnitudeErr := r.evaluate(ctx, e.Source.ACMagnitude)
		degrees, phaseErr := r.evaluate(ctx, e.Source.ACPhase)
		if err := errors.Join(magnitudeErr, phaseErr); err != nil {
			return nil, err
		}
		if reference == nil {
			reference = &degrees
		}
		cos, sin := degrees.Sub(*reference).Mul(exact.Pi()).Quo(exact.Int(180)).CosSin()
		if !sin.IsZero() {
			return nil, errors.New("in ac, two magnitudes or phases are compared only where the sources are in phase or opposed")
		}
		for o := range sums {
			sums[o] = sums[o].Add(network.Gains[o][i].Mul(magnitude).Mul(cos))
		}
	}
	if sums[1].IsZero() {
		return nil, errors.New(below.Name + " is 0 at every frequency")
	}
	return transfer.New(network.Space, sums[0].Quo(sums[1])).Phasor(), nil
}

// phaseGap is the phase of a quotient a/b, but with the sides of the phase of a less that of b. The two
// differ by whole turns.
type phaseGap struct {
	*spectrum
	a, b *spectrum
}

// sides looks between the frequencies at which the quotient's phase changes sign or either phase jumps.
func (g *phaseGap) sides(ctx context.Context, level exact.Value, w window, yield func(exact.Value, int) bool) error {
	cuts := []exact.Value{w.to}
	for _, s := range []*spectrum{g.spectrum, g.a, g.b} {
		if err := s.sides(ctx, level, w, func(at exact.Value, _ int) bool { cuts = append(cuts, at); return true }); err != nil {
			return err
		}
	}
	slices.SortFunc(cuts, exact.Value.Cmp)
	cuts = slices.CompactFunc(cuts, exact.Value.Equal)
	for i, last := 0, 0; i+1 < len(cuts); i++ {
		inner := cuts[i].Add(cuts[i+1].Sub(cuts[i]).Mul(exact.Ratio(377, 987))) // off the middle, where a touch may lie
		if side := g.a.curve.ValueAt(inner).Cmp(g.b.curve.ValueAt(inner)); i == 0 || side != last {
			if last = side; !yield(cuts[i], side) {
				break
			}
		}
	}
	return nil
}
