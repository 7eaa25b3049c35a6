package transfer

import (
	"context"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// Band is where the gain is greatest, and where it has half the power of a passband.
type Band struct {
	// Peak is nil unless the gain is bounded, and is greater somewhere than at 0 and at infinity.
	Peak    *signal.Extreme
	Cutoffs []Cutoff
}

// Cutoff lists the frequencies, in Hz, at which the gain passes through Gain/√2.
type Cutoff struct {
	Reference Reference
	Gain      exact.Value
	Hz        []exact.Value
}

// Reference says which gain a Cutoff is measured from.
type Reference string

// The references.
const (
	FromDC       Reference = "dc"
	FromInfinity Reference = "infinity"
	FromPeak     Reference = "peak"
)

// Band finds the -3 dB points of a function without symbols: those below the greater of its gains at
// 0 and at infinity, where that is neither 0 nor infinite, and those below its peak, if it has one.
func (f *Function) Band(ctx context.Context) (band Band, err error) {
	defer exact.Recover(&err)
	phasor := f.Phasor()
	if err := phasor.requireNumbers(); err != nil || f.h.IsZero() {
		return band, err
	}
	dc, bounded := f.DCGain()
	end := Cutoff{Reference: FromDC, Gain: dc.Abs()}
	if f.Properness() == Proper && f.Gain().Abs().Cmp(end.Gain) > 0 {
		end = Cutoff{Reference: FromInfinity, Gain: f.Gain().Abs()}
	}
	if !end.Gain.IsZero() {
		band.Cutoffs = append(band.Cutoffs, end)
	}
	poles, err := f.Poles(ctx)
	if err != nil {
		return band, err
	}
	above, below := phasor.Part(PartMagnitude).ratio()
	if bounded && f.Properness() != Improper && !slices.ContainsFunc(poles, func(p signal.Pole) bool { return p.Side == pfe.Axis }) {
		if band.Peak, err = phasor.peakAbove(ctx, end.Gain, slopeOf(above, below)); err != nil {
			return band, err
		}
	}
	if band.Peak != nil {
		band.Cutoffs = append(band.Cutoffs, Cutoff{Reference: FromPeak, Gain: band.Peak.Value})
	}
	for i, cutoff := range band.Cutoffs {
		half := cutoff.Gain.Mul(cutoff.Gain).Quo(exact.Int(2))
		omegas, err := positiveRoots(ctx, above.Sub(below.Mul(half)))
		if err != nil {
			return band, err
		}
		for _, omega := range omegas {
			band.Cutoffs[i].Hz = append(band.Cutoffs[i].Hz, omega.Quo(twoPi()))
		}
	}
	return band, nil
}

// peakAbove returns the greatest magnitude at a root of the slope, or nil if none is above the floor.
func (p *Phasor) peakAbove(ctx context.Context, floor, slope exact.Value) (*signal.Extreme, error) {
	omegas, err := positiveRoots(ctx, slope)
	var peak *signal.Extreme
	for _, omega := range omegas {
		value, _ := p.AtPoint(exact.Complex{Im: omega})
		if gain := value.Magnitude(); gain.Cmp(floor) > 0 {
			peak, floor = &signal.Extreme{At: omega.Quo(twoPi()), Value: gain}, gain
		}
	}
	return peak, err
}
