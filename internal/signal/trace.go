package signal

import (
	"context"
	"errors"
	"math"
	"math/cmplx"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
)

// The density of a trace.
const (
	tracePoints    = 300     // across the whole width, at least
	traceRadians   = 0.3     // of the fastest living term between two points
	traceDecays    = 10      // time constants after which a term no longer shows
	maxTracePoints = 200_000 // beyond which detail is finer than any picture
	maxTraceEdges  = 10_000
)

var errTooManyEdges = errors.New("too many edges to draw one by one")

// Trace returns points that draw a form without symbols from one time to another: close enough for
// any ringing, and two at each edge, so that a jump is drawn as one.
func (f *Form) Trace(ctx context.Context, from, to float64) (times, values []float64, err error) {
	_, err = f.refine(ctx, 0, func(prec uint, result *accuracy) error {
		t := tracer{cursor: f.Cursor(prec), result: result, width: to - from}
		err := t.trace(ctx, exact.Float(from), exact.Float(to))
		times, values = t.times, t.values
		return err
	})
	if !errors.Is(err, errTooManyEdges) {
		return times, values, err
	}
	const count = maxTraceEdges + 7 // a prime
	times, values = make([]float64, count+1), make([]float64, count+1)
	for i := range times {
		times[i] = from + (to-from)*float64(i)/count
	}
	step := exact.Float(to).Sub(exact.Float(from)).Quo(exact.Int(count))
	_, err = f.Grid(exact.Float(from), step, count+1).Read(ctx, values)
	return times, values, err
}

type tracer struct {
	cursor        *Cursor
	result        *accuracy
	width         float64
	times, values []float64
}

func (tr *tracer) trace(ctx context.Context, t, to exact.Value) error {
	if _, err := tr.cursor.form.Cursor(tr.cursor.prec).Seek(to); err != nil {
		return err
	}
	for edges := 0; t.Cmp(to) < 0; edges++ {
		segment, err := tr.cursor.Seek(t)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		if edges > maxTraceEdges {
			return errTooManyEdges
		}
		end := *earlier(segment.End, &to)
		for t.Cmp(end) < 0 {
			t = tr.stretch(segment, t, end)
		}
	}
	return nil
}

// stretch adds evenly spaced points from t until the fastest living term dies or the segment ends,
// and returns where it stopped.
func (tr *tracer) stretch(segment Segment, t, end exact.Value) exact.Value {
	age, length := t.Sub(segment.Start).Float64(), end.Sub(t).Float64()
	spacing, lasts := tr.width/tracePoints, math.Inf(1)
	for _, term := range segment.Terms {
		p, life := term.Pole.Complex128(), math.Inf(1)
		if real(p) < 0 {
			life = float64(traceDecays+2*len(term.Coefficients)) / -real(p)
		}
		if fine := traceRadians / cmplx.Abs(p); life > age && fine < spacing {
			spacing, lasts = fine, max(life-age, age)
		}
	}
	if 2*lasts < length {
		length = roundUp(lasts)
		end = t.Add(exact.Float(length))
	}
	const spike = 48 // points enough for one term's life, however brief
	count := max(1, int(math.Ceil(min(length/spacing, max(spike, length/tr.width*maxTracePoints)))))
	values, start := make([]float64, count+1), t.Float64()
	tr.cursor.run(segment, t, end.Sub(t).Quo(exact.Int(int64(count))), values, tr.result)
	for i := range count {
		tr.times = append(tr.times, start+length*float64(i)/float64(count))
	}
	tr.times, tr.values = append(tr.times, end.Float64()), append(tr.values, values...)
	return end
}
