package sweep

import (
	"context"
	"math"
	"math/big"
	"math/cmplx"
	"slices"
)

// Critical is a value at which two poles meet on the negative real axis: their mode is critically damped.
type Critical struct {
	Value *big.Rat
	Exact bool // the double pole is proven at just this value; else the value is right to 12 digits
	Pole  float64
}

// findCritical looks where the number of complex poles changes, and where two real ones come close.
func (t *tracer) findCritical(ctx context.Context) {
	samples := slices.Clone(t.samples)
	for i := 1; i+1 < len(samples); i++ {
		t.touches(ctx, samples[i-1], samples[i], samples[i+1])
	}
	samples = slices.Clone(t.samples)
	for i := 1; i < len(samples); i++ {
		t.crossings(ctx, samples[i-1], samples[i])
	}
	for i, s := range t.samples {
		for _, neighbour := range t.samples[max(i-1, 0):min(i+2, len(t.samples))] {
			for _, pole := range s.meetings(neighbour) {
				t.mark(Critical{s.value, true, pole})
			}
		}
	}
	slices.SortStableFunc(t.Critical, func(a, b Critical) int { return a.Value.Cmp(b.Value) })
}

// mark adds a point once, and prefers it exact.
func (t *tracer) mark(c Critical) {
	near := func(x, y, relative float64) bool { return math.Abs(x-y) <= relative*math.Abs(x) }
	i := slices.IndexFunc(t.Critical, func(d Critical) bool {
		return near(float(c.Value), float(d.Value), 1e-11) && near(c.Pole, d.Pole, 1e-3)
	})
	switch {
	case c.Pole >= 0:
	case i < 0:
		t.Critical = append(t.Critical, c)
	case c.Exact:
		t.Critical[i] = c
	}
}

// meetings returns the multiple real poles that have parted at the neighbouring value.
func (s sample) meetings(neighbour sample) (poles []float64) {
	for _, p := range s.poles {
		if p.Multiplicity < 2 || imag(p.At) != 0 || !s.comparable(neighbour) {
			continue
		}
		var heirs []complex128
		for i, j := range match(s.all, neighbour.all) {
			if s.all[i] == p.At {
				heirs = append(heirs, neighbour.all[j])
			}
		}
		if slices.ContainsFunc(heirs, func(q complex128) bool { return q != heirs[0] }) {
			poles = append(poles, real(p.At))
		}
	}
	return poles
}

// ringing counts the complex poles.
func (s sample) ringing() (count int) {
	for _, p := range s.all {
		if imag(p) != 0 {
			count++
		}
	}
	return count
}

// isNarrow reports whether a bracket gives its value to more than 12 digits.
func isNarrow(a, b sample) bool {
	return float(new(big.Rat).Sub(b.value, a.value)) <= 1e-14*math.Abs(float(a.value))
}

// maxProbes ends a search that cannot narrow, as one for a value of 0 cannot.
const maxProbes = 200

func (t *tracer) maySearch() bool {
	t.searches--
	t.Partial = t.searches < 0
	return !t.Partial
}

// crossings bisects for each value between two samples at which poles leave or join the real axis.
func (t *tracer) crossings(ctx context.Context, first, last sample) {
	differ := func(a, b sample) bool {
		return a.comparable(b) && a.ringing() != b.ringing() && len(a.meetings(b))+len(b.meetings(a)) == 0
	}
	if !differ(first, last) || !t.maySearch() {
		return
	}
	a, b := first, last
	for probes := 0; differ(a, b) && !isNarrow(a, b) && probes < maxProbes; probes++ {
		if middle := t.solve(ctx, between(a.value, b.value)); middle.comparable(a) && middle.ringing() == a.ringing() {
			a = middle
		} else {
			b = middle
		}
	}
	if t.insert(a, b); differ(a, b) {
		t.insert(t.solve(ctx, simplest(a.value, b.value)))
		ringing := slices.MaxFunc([]sample{a, b}, func(x, y sample) int { return x.ringing() - y.ringing() })
		for _, p := range ringing.poles {
			// The pair has only just left the axis, by the square root of the bracket's width.
			if imag(p.At) > 0 && imag(p.At) < 1e-4*cmplx.Abs(p.At) {
				t.mark(Critical{rounded(float(a.value), 13), false, real(p.At)})
			}
		}
	}
	t.crossings(ctx, first, a)
	t.crossings(ctx, b, last)
}

// realGaps returns the relative distance from each real pole to the next, and the pole.
func (s sample) realGaps() (gaps, poles []float64) {
	for _, p := range s.all {
		if imag(p) == 0 {
			poles = append(poles, real(p))
		}
	}
	for k := 1; k < len(poles); k++ {
		gaps = append(gaps, math.Abs((poles[k]-poles[k-1])/poles[k]))
	}
	return gaps, poles
}

// touches searches wherever two real poles are closest at the middle sample. They may pass through each
// other and never ring, as those of two buffered stages do.
func (t *tracer) touches(ctx context.Context, a, middle, b sample) {
	if !a.comparable(middle) || !b.comparable(middle) || a.ringing() != middle.ringing() || b.ringing() != middle.ringing() {
		return
	}
	before, _ := a.realGaps()
	after, _ := b.realGaps()
	gaps, _ := middle.realGaps()
	for k, gap := range gaps {
		if gap > 0 && gap < before[k] && gap <= after[k] && !isFlat(before[k], gap, after[k]) && t.maySearch() {
			t.touch(ctx, [3]sample{a, middle, b}, k)
		}
	}
}

// isFlat reports whether a least gap is too like its neighbours for the poles to meet near it.
func isFlat(before, least, after float64) bool { return max(before, after) < 1.2*least }

// touch narrows a bracket of the least k-th gap. It leaves its last samples for the other searches.
func (t *tracer) touch(ctx context.Context, bracket [3]sample, k int) {
	gap := func(s sample) float64 {
		gaps, _ := s.realGaps()
		return gaps[k]
	}
	width := func(side int) float64 { return float(new(big.Rat).Sub(bracket[side+1].value, bracket[side].value)) }
	for probes := 0; gap(bracket[1]) > 0 && !isNarrow(bracket[0], bracket[2]); probes++ {
		if probes == maxProbes || isFlat(gap(bracket[0]), gap(bracket[1]), gap(bracket[2])) && gap(bracket[1]) > 1e-13 {
			return
		}
		side := 0
		if width(1) > width(0) {
			side = 1
		}
		switch probe := t.solve(ctx, between(bracket[side].value, bracket[side+1].value)); {
		case !probe.comparable(bracket[1]) || probe.ringing() != bracket[1].ringing():
			t.insert(probe)
			return
		case gap(probe) < gap(bracket[1]):
			bracket[2-2*side], bracket[1] = bracket[1], probe
		default:
			bracket[2*side] = probe
		}
	}
	t.insert(bracket[1], t.solve(ctx, simplest(bracket[0].value, bracket[2].value)))
	if _, poles := bracket[1].realGaps(); gap(bracket[1]) < 1e-11 {
		t.mark(Critical{rounded(float(bracket[1].value), 13), false, poles[k]})
	}
}
