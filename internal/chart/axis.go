package chart

import (
	"math"

	"github.com/ringdown-go/ringdown/internal/units"
)

// Past these sizes the arithmetic of an axis would overflow or underflow.
const (
	largest  = 1e306
	smallest = 1e-295
)

func drawable(x float64) bool { return math.Abs(x) <= largest }

// extent is the range of the drawable values it has been shown.
type extent struct {
	min, max float64
	any      bool
}

func (e *extent) add(values ...float64) {
	for _, x := range values {
		switch {
		case !drawable(x):
		case !e.any:
			*e = extent{x, x, true}
		case x < e.min:
			e.min = x
		case x > e.max:
			e.max = x
		}
	}
}

func (e extent) span() float64      { return e.max - e.min }
func (e extent) magnitude() float64 { return max(-e.min, e.max) }

// opened gives a range with no width, or only rounding noise, something to show.
func (e extent) opened() extent {
	switch {
	case e.magnitude() < smallest:
		return extent{-1, 1, true}
	case e.span() <= 1e-10*e.magnitude():
		e.add(0, 1.2*e.max)
	}
	return e
}

// padded widens the range by a fraction at each end.
func (e extent) padded(fraction float64) extent {
	return e.atLeast(e.span() * (1 + 2*fraction))
}

func (e extent) atLeast(span float64) extent {
	extra := max(0, span-e.span()) / 2
	return extent{e.min - extra, e.max + extra, true}
}

type tick struct {
	at    float64
	label string // "" for a minor tick
}

type axis struct {
	extent
	log        bool
	decades    extent // the range as powers of ten, if log
	ticks      []tick
	name, unit string
}

// fraction is how far along the axis x lies.
func (a *axis) fraction(x float64) float64 {
	if a.log {
		return (math.Log10(x) - a.decades.min) / a.decades.span()
	}
	return (x - a.min) / a.span()
}

func (a *axis) title() string {
	switch {
	case a.unit == "":
		return a.name
	case a.name == "":
		return a.unit
	}
	return a.name + " [" + a.unit + "]"
}

// linearAxis has at most about count round ticks, and the unit takes a prefix to suit them.
func linearAxis(e extent, count int, name, unit string) *axis {
	step := roundStep(e.span() / float64(count))
	var ticked extent
	ticked.add(multiples(e, step)...)
	scale := units.ScaleOf(ticked.magnitude())
	if size := ticked.magnitude(); size >= 0.1 && size < 1 || unit == "" && size >= 0.01 && size < 1e5 {
		scale = 0 // 0.5 V reads as well as 500 mV
	}
	return steppedAxis(e, step, scale, name, unit)
}

func steppedAxis(e extent, step float64, scale units.Scale, name, unit string) *axis {
	a := &axis{extent: e, name: name, unit: scale.Unit(unit)}
	for _, x := range multiples(e, step) {
		a.ticks = append(a.ticks, tick{x, minus(scale.Number(x, 14))})
	}
	return a
}

// roundStep is the least of 1, 2 or 5 times a power of ten that is at least rough.
func roundStep(rough float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(rough))))
	for _, factor := range [...]float64{1, 2, 5} {
		if factor*power >= rough {
			return factor * power
		}
	}
	return 10 * power
}

func multiples(e extent, step float64) []float64 {
	const slack = 1e-9
	var values []float64
	for k := math.Ceil(e.min/step - slack); k <= e.max/step+slack; k++ {
		values = append(values, k*step)
	}
	return values
}

// logAxis labels decades, or fewer or finer steps as the range asks, each with its unit.
func logAxis(e extent, name, unit string) *axis {
	low, high := math.Log10(e.min), math.Log10(e.max)
	a := &axis{extent: e, log: true, decades: extent{low, high, true}, name: name}
	if high-low < 1 {
		for _, x := range multiples(e, roundStep(e.span()/6)) {
			a.ticks = append(a.ticks, tick{x, units.Format(x, unit, 14)})
		}
		return a
	}
	stride := int(math.Ceil((high - low) / 8))
	for decade := int(math.Floor(low)); decade <= int(math.Ceil(high)); decade++ {
		for digit := 1; digit <= 9; digit++ {
			t := tick{at: float64(digit) * math.Pow10(decade)}
			if digit == 1 && decade%stride == 0 || high-low < 2.1 && (digit == 2 || digit == 5) {
				t.label = minus(units.Format(t.at, unit, 1))
			}
			wanted := t.label != "" || stride == 1 || digit == 1 && stride < 6
			if wanted && t.at >= e.min*(1-1e-9) && t.at <= e.max*(1+1e-9) {
				a.ticks = append(a.ticks, t)
			}
		}
	}
	return a
}
