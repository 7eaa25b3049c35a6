package golden

import (
	"math"
	"math/cmplx"
)

// Waveform is what a golden knows of one output's total response.
type Waveform struct {
	T, Y    []float64
	Sampled bool // only the samples are known, not the way between them
}

// Waveform returns an output's total response at the given times where the terms give it, and else its
// samples. It is false if the run has no such output.
func (r *Run) Waveform(output string, at []float64) (Waveform, bool) {
	zir, zsr := r.response(zeroInput+" "+output), r.response(zeroState+" "+output)
	if zir == nil || zsr == nil {
		return Waveform{}, false
	}
	w := Waveform{T: at, Sampled: !zir.isSumOfTerms(r.times) || !zsr.isSumOfTerms(r.times)}
	if !w.Sampled {
		for _, t := range at {
			w.Y = append(w.Y, zir.valueAt(t)+zsr.valueAt(t))
		}
		return w, true
	}
	w.T, w.Y = make([]float64, r.times.count), make([]float64, r.times.count)
	for i := range w.T {
		w.T[i] = r.times.step * float64(i+1)
	}
	for _, s := range []*response{zir, zsr} {
		for i, y := range s.samples {
			w.Y[i] += y
		}
	}
	return w, true
}

// isSumOfTerms is false where terms are missing, start afresh at a switching, or cancel past their digits.
func (s *response) isSumOfTerms(t times) bool {
	const unseen = 1e-4
	peak := peakOf(s.samples)
	for i, y := range s.samples {
		if !(math.Abs(s.valueAt(t.step*float64(i+1))-y) <= unseen*peak) {
			return false
		}
	}
	return !s.more && s.summary == nil
}

func (s *response) valueAt(t float64) (sum float64) {
	for _, term := range s.terms {
		if tau := t - term.at; tau >= 0 && !term.impulse {
			value := real(term.coefficient*cmplx.Exp(term.pole*complex(tau, 0))) * math.Pow(tau, float64(term.power))
			if sum += value; imag(term.pole) != 0 {
				sum += value
			}
		}
	}
	return sum
}
