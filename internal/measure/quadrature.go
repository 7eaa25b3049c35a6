package measure

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

var errDiverges = errors.New("its integral does not converge, as where a pole lies in the window")

// panel is an integral over a short range, with an estimate of its error.
type panel struct{ from, to, area, fault float64 }

// quadrature integrates f from the first cut to the last, to about 1e-12 of the integral of |f|. It
// halves the panels on which two Gauss-Legendre rules disagree most.
func quadrature(ctx context.Context, cuts []float64, f func(x float64) float64) (float64, error) {
	const tolerance, maxRounds, maxPanels, coarse, fine = 1e-12, 80, 20_000, 6, 9
	measure := func(from, to float64) panel {
		area := quad.Fixed(f, from, to, fine, quad.Legendre{}, 0)
		return panel{from, to, area, math.Abs(area - quad.Fixed(f, from, to, coarse, quad.Legendre{}, 0))}
	}
	panels := make([]panel, len(cuts)-1)
	for i := range panels {
		panels[i] = measure(cuts[i], cuts[i+1])
	}
	for round := 0; round < maxRounds && len(panels) < maxPanels && ctx.Err() == nil; round++ {
		var sum, size, fault, worst float64
		for _, p := range panels {
			sum, size, fault, worst = sum+p.area, size+math.Abs(p.area), fault+p.fault, max(worst, p.fault)
		}
		if math.IsNaN(fault) || math.IsInf(fault, 0) {
			break
		}
		if fault <= tolerance*size {
			return sum, nil
		}
		for i, p := range panels {
			if middle := (p.from + p.to) / 2; p.fault >= worst/16 {
				panels[i] = measure(p.from, middle)
				panels = append(panels, measure(middle, p.to))
			}
		}
	}
	return 0, errors.Join(ctx.Err(), errDiverges)
}
