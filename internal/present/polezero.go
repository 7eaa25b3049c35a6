package present

import (
	"context"
	"errors"
	"math"
	"math/cmplx"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/chart"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/internal/transfer"
)

// PoleZeroChart maps poles and zeros without symbols, and shades the region unless that is nil.
func PoleZeroChart(title string, poles, zeros []signal.Pole, region *signal.Strip) chart.PoleZero {
	picture := chart.PoleZero{Title: title, Poles: planePoints(poles), Zeros: planePoints(zeros)}
	if region != nil {
		picture.ROC = &chart.Strip{Left: math.Inf(-1), Right: math.Inf(1)}
		if region.Left != nil {
			picture.ROC.Left = region.Left.Float64()
		}
		if region.Right != nil {
			picture.ROC.Right = region.Right.Float64()
		}
	}
	return picture
}

func planePoints(roots []signal.Pole) []chart.Point {
	var points []chart.Point
	for _, root := range roots {
		at := root.At.Complex128()
		if points = append(points, chart.Point{At: at, Multiplicity: root.Multiplicity}); root.Pair {
			points = append(points, chart.Point{At: cmplx.Conj(at), Multiplicity: root.Multiplicity})
		}
	}
	return points
}

// TransferMap maps a transfer function's poles, zeros and region of convergence.
func TransferMap(ctx context.Context, title string, f *transfer.Function) (picture chart.PoleZero, err error) {
	defer exact.Recover(&err)
	if symbols := f.Value().Symbols(); len(symbols) > 0 {
		return picture, &signal.UnsetError{Symbols: symbols}
	}
	poles, poleErr := f.Poles(ctx)
	zeros, zeroErr := f.Zeros(ctx)
	region, regionErr := f.ImpulseResponse().Region(ctx)
	return PoleZeroChart(title, poles, zeros, &region), errors.Join(poleErr, zeroErr, regionErr)
}
