package present

import (
	"context"
	"errors"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/chart"
	"github.com/ringdown-go/ringdown/internal/signal"
)

// RegionChart draws a signal's poles and its region of convergence, and its zeros where it has one delay
// at most.
func RegionChart(ctx context.Context, title string, s *signal.Signal, space *signal.Space) (picture chart.PoleZero, err error) {
	defer exact.Recover(&err)
	form, err := s.Numeric(ctx)
	if err != nil {
		return picture, err
	}
	region, err := s.Region(ctx)
	var zeros []signal.Pole
	if transform, ok := s.Undelayed(); ok && !transform.IsZero() {
		var zerosErr error
		zeros, zerosErr = space.Poles(ctx, transform.Inv())
		err = errors.Join(err, zerosErr)
	}
	return PoleZeroChart(title, form.Poles(), zeros, &region), err
}
