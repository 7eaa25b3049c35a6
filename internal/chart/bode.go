package chart

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/ringdown-go/ringdown/internal/units"
)

// Bode is gain and phase against the logarithm of frequency.
type Bode struct {
	Title  string
	Curves []Response
}

// Response is a frequency response at positive frequencies, in order. The
// phase is drawn as given, so unwrap it first.
type Response struct {
	Label           string
	Hz, DB, Degrees []float64
}

func (b Bode) paint(p *picture) error {
	var hz, db, degrees extent
	for _, r := range b.Curves {
		if err := r.check(); err != nil {
			return fmt.Errorf("response %q: %w", r.Label, err)
		}
		hz.add(r.Hz...)
		db.add(r.DB...)
		degrees.add(r.Degrees...)
	}
	if !hz.any {
		return errors.New("there is no frequency response")
	}
	if hz.span() <= 1e-10*hz.max {
		hz.add(hz.min/10, hz.max*10)
	}
	entries, err := b.entries()
	if err != nil {
		return err
	}
	frequency, gain, phase := logAxis(hz, "Frequency", "Hz"), gainAxis(db), phaseAxis(degrees)
	left := p.leftEdge(gain, phase)

	p.heading(b.Title)
	p.familyLegend(left, entries)
	upper := p.addFrame(left, 190, frequency, gain)
	p.cursor -= panelGap
	lower := p.addFrame(left, 150, frequency, phase)
	upper.grid()
	lower.grid()
	for i, r := range b.Curves {
		upper.curve(entries[i].pen, upper.trace(r.Hz, r.DB))
		lower.curve(entries[i].pen, lower.trace(r.Hz, r.Degrees))
	}
	lower.labelX()
	return nil
}

func (r Response) check() error {
	if len(r.Hz) > 0 && r.Hz[0] < smallest {
		return fmt.Errorf("a logarithmic axis cannot show %g Hz", r.Hz[0])
	}
	return cmp.Or(checkSamples("frequencies", r.Hz, r.DB), checkSamples("frequencies", r.Hz, r.Degrees))
}

func (b Bode) entries() ([]entry, error) {
	n := len(b.Curves)
	pens := []pen{solePen()}
	if n > distinctPens {
		var err error
		if pens, err = familyPens(n); err != nil {
			return nil, err
		}
	} else if n > 1 {
		pens = []pen{distinctPen(0), distinctPen(2), distinctPen(1), distinctPen(4), distinctPen(3), distinctPen(5)}
	}
	entries := make([]entry, n)
	for i, r := range b.Curves {
		entries[i] = entry{label: r.Label, pen: pens[i]}
	}
	return entries, nil
}

func gainAxis(e extent) *axis {
	e = e.atLeast(max(2, 1e-6*e.magnitude())).padded(0.07)
	return steppedAxis(e, roundStep(e.span()/8), plainScale(e), "Gain", "dB")
}

// phaseAxis steps by parts or multiples of a right angle.
func phaseAxis(e extent) *axis {
	e = e.atLeast(max(10, 1e-6*e.magnitude())).padded(0.07)
	rough := e.span() / 6
	step := 360 * roundStep(rough/360)
	for _, round := range [...]float64{180, 90, 45, 30, 15, 5, 2} {
		if round >= rough {
			step = round
		}
	}
	return steppedAxis(e, step, plainScale(e), "Phase", "°")
}

// plainScale leaves decibels and degrees as they are, while their labels fit.
func plainScale(e extent) units.Scale {
	if e.magnitude() < 1e6 {
		return 0
	}
	return units.ScaleOf(e.magnitude())
}
