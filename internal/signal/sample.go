package signal

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
	"github.com/ringdown-go/ringdown/internal/algebra/exact"
)

// sampleTolerance is the error allowed in a sample, relative to the largest. It leaves room under the
// promised 1e-12.
const sampleTolerance = 1e-14

var (
	errOverflow  = errors.New("the signal grows past 1e308, the range of a sample: choose an earlier time")
	errPrecision = errors.New("the terms cancel past the limit of precision")
)

// accuracy tracks the largest sample and the largest error of one attempt at a precision.
type accuracy struct{ peak, bound float64 }

// accept records a sample with its error bound. One that is lost in its error is 0.
func (a *accuracy) accept(value, bound float64) float64 {
	if math.IsNaN(value) || math.IsNaN(bound) || math.IsInf(bound, 0) {
		a.bound = math.Inf(1)
		return 0
	}
	if math.Abs(value) <= bound {
		a.bound = max(a.bound, 2*bound)
		return 0
	}
	a.peak, a.bound = max(a.peak, math.Abs(value)-bound), max(a.bound, bound)
	return value
}

func (a *accuracy) acceptBall(value ball.Ball) float64 {
	if value.Bounded() && value.Log2AbsLower() > 1024 {
		a.peak = math.Inf(1)
		return 0
	}
	return a.accept(value.Float64(), math.Exp2(value.Log2Radius()))
}

// total is the bound on the error of the samples once they are rounded.
func (a accuracy) total() float64 { return a.bound + a.peak*0x1p-52 }

// refine repeats an attempt at doubling precision until its error is small beside the peak, of which
// a lower bound may be known already.
func (f *Form) refine(ctx context.Context, peak float64, attempt func(prec uint, result *accuracy) error) (result accuracy, err error) {
	defer exact.Recover(&err)
	for prec := uint(exact.BasePrecision); prec <= exact.MaxPrecision; prec *= 2 {
		if groups := f.windows[0].groups; prec > exact.BasePrecision && len(groups) > 0 {
			if err := warm(ctx, groups[0].Modes, prec); err != nil {
				return result, err
			}
		}
		result = accuracy{peak: peak}
		if err := attempt(prec, &result); err != nil {
			return result, err
		}
		if math.IsInf(result.peak, 0) {
			return result, errOverflow
		}
		if result.bound <= sampleTolerance*result.peak {
			return result, nil
		}
	}
	return result, errPrecision
}

// At returns the values of a form without symbols at the given times, and a bound on their error.
func (f *Form) At(ctx context.Context, times []exact.Value) (values []float64, bound float64, err error) {
	order := make([]int, len(times))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return times[i].Cmp(times[j]) })
	values = make([]float64, len(times))
	result, err := f.refine(ctx, 0, func(prec uint, result *accuracy) error {
		cursor := f.Cursor(prec)
		for _, i := range order {
			segment, err := cursor.Seek(times[i])
			if err = errors.Join(err, ctx.Err()); err != nil {
				return err
			}
			values[i] = result.acceptBall(segment.Value(times[i].Sub(segment.Start).Ball(prec), prec))
		}
		return nil
	})
	return values, result.total(), err
}

// Grid streams the values of a form at evenly spaced times, in level memory.
type Grid struct {
	form       *Form
	from, step exact.Value
	count      int

	next    int
	reached accuracy
	cursors map[uint]*Cursor
}

// Grid returns the stream of the values at from + i·step, for 0 ≤ i < count. The step is positive.
func (f *Form) Grid(from, step exact.Value, count int) *Grid {
	return &Grid{form: f, from: from, step: step, count: count, cursors: map[uint]*Cursor{}}
}

// GridBlock is a good length for the buffer of Grid.Read.
const GridBlock = 2048

// Read fills the buffer with the next values, and returns how many there were; 0 at the end.
func (g *Grid) Read(ctx context.Context, buffer []float64) (int, error) {
	buffer = buffer[:min(len(buffer), g.count-g.next)]
	if g.next == 0 && len(buffer) < g.count {
		// A first look along the whole grid tells how small an error the first block needs.
		const looks = 16
		stride := max((g.count-1)/looks, 1)
		look := g.form.Grid(g.from, g.step.Mul(exact.Int(int64(stride))), (g.count-1)/stride+1)
		if _, err := look.Read(ctx, make([]float64, look.count)); err != nil {
			return 0, err
		}
		g.reached.peak = look.reached.peak
	}
	result, err := g.form.refine(ctx, g.reached.peak, func(prec uint, result *accuracy) error {
		if g.cursors[prec] == nil {
			g.cursors[prec] = g.form.Cursor(prec)
		}
		return g.fill(ctx, g.cursors[prec], buffer, result)
	})
	if err != nil {
		return 0, err
	}
	g.next += len(buffer)
	g.reached = accuracy{result.peak, max(g.reached.bound, result.bound)}
	return len(buffer), nil
}

// ErrorBound bounds the error of the values read so far.
func (g *Grid) ErrorBound() float64 { return g.reached.total() }

func (g *Grid) fill(ctx context.Context, cursor *Cursor, buffer []float64, result *accuracy) error {
	for done := 0; done < len(buffer); {
		t := g.from.Add(g.step.Mul(exact.Int(int64(g.next + done))))
		segment, err := cursor.Seek(t)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		count := len(buffer) - done
		if segment.End != nil {
			// ⌈(End - t)/step⌉ samples come before the end.
			if inside := t.Sub(*segment.End).Quo(g.step).Floor(); inside.CmpAbs(big.NewInt(int64(count))) < 0 {
				count = int(-inside.Int64())
			}
		} else if last := t.Add(g.step.Mul(exact.Int(int64(count - 1)))); g.form.lastWindow().end != nil {
			if _, err := cursor.Seek(last); err != nil {
				return err
			}
		}
		cursor.run(segment, t, g.step, buffer[done:done+count], result)
		done += count
	}
	return nil
}

// run writes the segment's values at t, t + step and so on.
func (c *Cursor) run(segment Segment, t, step exact.Value, values []float64, result *accuracy) {
	lead, h := t.Sub(segment.Start), step.Ball(c.prec)
	span, leadKey, stepKey := lead.Ball(c.prec), lead.Key(), step.Key()
	terms, growths := slices.Clone(segment.Terms), make([]ball.Ball, len(segment.Terms))
	for i, term := range terms {
		pole := c.index[term.source.Key()]
		if leadKey != "0" {
			terms[i].Coefficients = shiftBalls(term.Coefficients, span, c.growth(pole, span, leadKey), c.prec)
		}
		growths[i] = c.growth(pole, h, stepKey)
	}
	if c.prec == exact.BasePrecision && runDoubled(terms, growths, h, values, result) {
		return
	}
	powers := slices.Repeat([]ball.Ball{ball.FromInt64(1)}, len(terms))
	for j := range values {
		var sum ball.Ball
		tau := h.Mul(ball.FromInt64(int64(j)), c.prec)
		for i, term := range terms {
			sum, powers[i] = sum.Add(term.value(tau, powers[i], c.prec), c.prec), powers[i].Mul(growths[i], c.prec)
		}
		values[j] = result.acceptBall(sum)
	}
}
