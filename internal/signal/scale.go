package signal

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"
	"strconv"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// How closely a rounded formula reproduces its waveform, relative to the peak.
const (
	TextTolerance = 1e-5
	JSONTolerance = 1e-15 // far inside the promised 1e-9, so that it holds away from the peak too
)

func poleValue(p *pfe.Pole) complex128 { return p.At.Ball(exact.BasePrecision).Complex128() }

// Span returns the stretch of time that shows forms without symbols well: until the slowest term has
// died out, or for a few cycles of what does not. It starts at 0 unless a form is two-sided.
func Span(forms ...*Form) (from, to float64) {
	var scales, leftScales timeScales
	first, last, horizon := 0.0, 0.0, math.Inf(1)
	twoSided := false
	for _, f := range forms {
		w := f.lastWindow()
		if twoSided = twoSided || f.twoSided; w.end != nil {
			horizon = min(horizon, w.end.Float64())
		}
		last = max(last, w.start.Float64())
		for _, s := range w.series {
			last, scales.period = max(last, s.start.Float64()), max(scales.period, s.period.Float64())
			scales.include(s.groups, 1)
		}
		for _, groups := range [][]Group{w.groups, f.left} {
			if len(groups) > 0 {
				first, last = min(first, groups[0].Delay.Float64()), max(last, groups[len(groups)-1].Delay.Float64())
			}
		}
		scales.include(w.groups, 1)
		leftScales.include(f.left, -1)
	}
	if !math.IsInf(horizon, 1) {
		return 0, horizon
	}
	after, before := scales.length(), leftScales.length()
	if to = last + max(after, (last-first)/4); to == 0 {
		to = before / 4
	}
	if to == 0 || math.IsInf(to, 0) {
		to = 1
	}
	if twoSided {
		from = -roundUp(max(before, (to-first)/4) - first)
	}
	return from, roundUp(to)
}

// timeScales gathers how long each kind of term takes to show its nature.
type timeScales struct{ decay, period, growth float64 }

func (ts *timeScales) include(groups []Group, direction float64) {
	const decays, visibleCycles = 5, 60
	seen := map[*pfe.Pole]bool{}
	for _, g := range groups {
		for _, mode := range g.Modes {
			if seen[mode.Pole] {
				continue
			}
			seen[mode.Pole] = true
			p := poleValue(mode.Pole)
			rate, cycle := -direction*real(p), 2*math.Pi/math.Abs(imag(p))
			switch {
			case rate > 0:
				ts.decay = max(ts.decay, min((decays+1.5*float64(len(mode.Coefficients)-1))/rate, visibleCycles*cycle))
			case rate < 0:
				ts.growth = max(ts.growth, 1/min(3/-rate, visibleCycles*cycle))
			case mode.Pole.Pair:
				ts.period = max(ts.period, cycle)
			}
		}
	}
}

func (ts timeScales) length() float64 {
	switch {
	case ts.growth > 0:
		return 1 / ts.growth
	case ts.period > 0:
		return max(4*ts.period, min(ts.decay+ts.period, 30*ts.period))
	}
	return ts.decay
}

// roundUp returns the first round number that is not below x.
func roundUp(x float64) float64 {
	exponent := strconv.Itoa(int(math.Floor(math.Log10(x))))
	for _, mantissa := range []string{"1", "1.2", "1.5", "2", "2.5", "3", "4", "5", "6", "8", "10"} {
		if round, err := strconv.ParseFloat(mantissa+"e"+exponent, 64); err == nil && round >= x*(1-1e-9) {
			return round
		}
	}
	return x
}

// Digits returns how many significant digits the numbers in the form's formula need, for it to
// reproduce the waveform to the tolerance, however much its terms cancel. That holds over the Span,
// and up to the time until, if that is not 0. Symbols in coefficients are taken to be near 1.
func (f *Form) Digits(ctx context.Context, tolerance, until float64) (digits int, err error) {
	defer exact.Recover(&err)
	loss, known := f.losses.Load(until)
	if !known {
		if loss, err = f.log2Loss(ctx, until); err != nil {
			return 0, err
		}
		f.losses.Store(until, loss)
	}
	// Rounding to d digits changes a number by up to 5·10⁻ᵈ of itself.
	bits, _ := loss.(float64)
	return int(math.Ceil(math.Log10(5/tolerance) + max(0, bits)*math.Ln2/math.Ln10)), nil
}

// log2Loss returns log₂ of the formula's sensitivity over its peak.
func (f *Form) log2Loss(ctx context.Context, until float64) (float64, error) {
	const guess, noPeak = 3, 50
	if f.hasSymbolicTiming() {
		return guess, nil
	}
	from, span := Span(f)
	length, reach := span-from, max(span, until)-from
	if _, fate := f.Final(); fate != Grows { // a growing signal's peak keeps up with its terms
		length = reach
	}
	loss, err := f.log2LossOver(ctx, from, span-from, f.log2Sensitivity(length, reach))
	if math.IsInf(loss, 1) {
		return noPeak, err
	}
	if err != nil || until <= 0 || until >= span {
		return loss, err
	}
	// A waveform that is cut off early may have a much lower peak.
	early, err := f.log2LossOver(ctx, from, until-from, f.log2Sensitivity(until-from, until-from))
	if math.IsInf(early, 1) {
		return loss, err
	}
	return max(loss, early), err
}

// log2LossOver compares a sensitivity with the peak in a stretch of time. It is +Inf where no peak is found.
func (f *Form) log2LossOver(ctx context.Context, from, length, log2Sensitivity float64) (float64, error) {
	if math.IsInf(log2Sensitivity, -1) {
		return 0, nil
	}
	// The peak may be brief and early, so ever shorter stretches are tried while digits look costly.
	const zoom, tries, cheap = 20, 10, 6
	var peak float64
	for try := 0; try < tries; try, length = try+1, length/zoom {
		found, err := f.peak(ctx, from, length)
		if err != nil {
			return 0, err
		}
		if peak = max(peak, found); found < peak || log2Sensitivity-math.Log2(peak) <= cheap {
			break
		}
	}
	return log2Sensitivity - math.Log2(peak), nil
}

// hasSymbolicTiming reports whether a symbol stands in a pole or in a time.
func (f *Form) hasSymbolicTiming() bool {
	found := false
	if !f.numeric {
		f.eachGroup(func(w *window, g Group) {
			found = found || !g.Delay.IsNumber() || w.end != nil && !w.end.IsNumber() ||
				slices.ContainsFunc(w.series, func(s series) bool { return !s.period.IsNumber() }) ||
				slices.ContainsFunc(g.Modes, func(m pfe.Mode) bool { return !m.Pole.At.IsNumber() })
		})
	}
	return found || !f.lastWindow().start.IsNumber()
}

// peak returns a lower bound on the largest magnitude in a stretch of time.
func (f *Form) peak(ctx context.Context, from, length float64) (float64, error) {
	const looks = 29 // a prime, so that the looks do not fall in step with a round period
	grid := f.Grid(exact.Float(from), exact.Float(length).Quo(exact.Int(looks)), looks)
	_, err := grid.Read(ctx, make([]float64, looks))
	if errors.Is(err, errOverflow) {
		return math.MaxFloat64, nil
	}
	return grid.reached.peak, err
}

// log2Sensitivity bounds how far the formula moves over the given length of time when each of its
// numbers moves by its own size: Σ |c|·τᵏ·|e^(pτ)|·(1 + |p|·τ). The last factor is taken at reach, if
// that is greater.
func (f *Form) log2Sensitivity(length, reach float64) float64 {
	total := math.Inf(-1)
	poles := map[*pfe.Pole]complex128{}
	include := func(groups []Group, direction, length, copies float64) {
		for _, g := range groups {
			for _, mode := range g.Modes {
				p, known := poles[mode.Pole]
				if !known {
					p = poleValue(mode.Pole)
					poles[mode.Pole] = p
				}
				rate := direction * real(p)
				for k, c := range mode.Coefficients {
					size := c.Ball(exact.BasePrecision).Log2Abs() + math.Log2(copies)
					if mode.Pole.Pair {
						size++
					}
					drift := math.Log2(cmplx.Abs(p)*max(1, reach/length)) + log2Reach(k+1, rate, length)
					total = log2Add(total, size+log2Add(log2Reach(k, rate, length), drift))
				}
			}
		}
	}
	for _, w := range f.windows {
		lasts := length
		if w.end != nil {
			lasts = w.end.Sub(w.start).Float64()
		}
		include(w.groups, 1, lasts, 1)
		for _, s := range w.series {
			include(s.groups, 1, lasts, 1+lasts/s.period.Float64())
		}
	}
	include(f.left, -1, length, 1)
	return total
}

// log2Reach returns log₂ of the largest τᵏ·e^(rate·τ) for 0 ≤ τ ≤ length.
func log2Reach(k int, rate, length float64) float64 {
	if k == 0 {
		return max(0, rate*length*math.Log2E)
	}
	tau := length
	if rate < 0 {
		tau = min(length, float64(k)/-rate)
	}
	return float64(k)*math.Log2(tau) + rate*tau*math.Log2E
}

// log2Add returns log₂(2ᵃ + 2ᵇ).
func log2Add(a, b float64) float64 {
	a, b = max(a, b), min(a, b)
	if math.IsInf(b, -1) {
		return a
	}
	return a + math.Log2(1+math.Exp2(b-a))
}
