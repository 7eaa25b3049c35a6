package transfer_test

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/transfer"
)

func hertz(omega float64) exact.Value { return exact.Float(omega).Quo(exact.Pi()).Quo(exact.Int(2)) }

func radians(hz exact.Value) float64 { return 2 * math.Pi * hz.Float64() }

func TestBand(t *testing.T) {
	root5 := math.Sqrt(5)
	for text, want := range map[string]map[transfer.Reference][]float64{
		"7/(s+3)":             {transfer.FromDC: {3}},
		"s/(s+3)":             {transfer.FromInfinity: {3}},
		"1/(s^3+2s^2+2s+1)":   {transfer.FromDC: {1}},
		"1/(s^2+sqrt(2) s+1)": {transfer.FromDC: {1}},
		"1/(s+pi)^5":          {transfer.FromDC: {math.Pi * math.Sqrt(math.Pow(2, 0.2)-1)}},
		"s/(s^2+s+1)":         {transfer.FromPeak: {(root5 - 1) / 2, (root5 + 1) / 2}},
		"(s^2+1)/(s^2+s+1)":   {transfer.FromDC: {(root5 - 1) / 2, (root5 + 1) / 2}},
		"1/(s^2+s+1)":         {transfer.FromDC: {math.Sqrt((1 + root5) / 2)}, transfer.FromPeak: {math.Sqrt((1 + math.Sqrt(3)) / 2)}},
		"(s-1)/(s+1)":         {transfer.FromDC: nil},
		"1/s":                 {},
	} {
		band := must(typed(text).Band(t.Context()))
		if len(band.Cutoffs) != len(want) {
			t.Errorf("%s has the cutoffs %v, want %v", text, band.Cutoffs, want)
		}
		for _, cutoff := range band.Cutoffs {
			omegas, ok := want[cutoff.Reference]
			if !ok || !slices.EqualFunc(cutoff.Hz, omegas, func(hz exact.Value, omega float64) bool { return math.Abs(radians(hz)/omega-1) < 1e-14 }) {
				t.Errorf("%s has the cutoff %v, want %v", text, cutoff, want)
			}
		}
	}
}

func TestCurveSides(t *testing.T) {
	for _, c := range []struct {
		text, part string
		level      float64
		first      int
		omegas     []float64
	}{
		{"1/(s+1)", "db", -20, 1, []float64{math.Sqrt(99)}},
		{"1/(s+1)^3", "db", -3, 1, []float64{math.Sqrt(math.Pow(10, 0.1) - 1)}},
		{"1/(s+1)", "phase", -30, 1, []float64{1 / math.Sqrt(3)}},
		{"1/(s+1)", "phase", 150, -1, nil}, // the same tangent as -30
		{"1/(s+1)^3", "phase", -111, 1, []float64{math.Tan(37 * math.Pi / 180), math.Sqrt(3)}},
		{"1/(s+1)", "real", 0.2, 1, []float64{2}},
		{"1/(s+1)", "imag", -0.4, 1, []float64{0.5, 2}},
		{"1/(s+1)", "mag", -0.5, 1, nil},
		{"s/(s^2+s+1)", "mag", 1, -1, nil}, // a touch
		{"1/(s^2+4)", "real", 0, 1, []float64{2}},
		{"1/(s^2+4)", "mag", 1, -1, []float64{math.Sqrt(3), math.Sqrt(5)}},
	} {
		var omegas []float64
		var signs []int
		err := typed(c.text).Phasor().Part(c.part).Sides(t.Context(), exact.Float(c.level), exact.Value{}, exact.Int(100), func(hz exact.Value, sign int) bool {
			omegas, signs = append(omegas, radians(hz)), append(signs, sign)
			return true
		})
		if err != nil || signs[0] != c.first || !slices.EqualFunc(omegas[1:], c.omegas, func(a, b float64) bool { return math.Abs(a/b-1) < 1e-14 }) {
			t.Errorf("%+v: got the signs %v at %v, %v", c, signs, omegas, err)
		}
	}
}

func TestCurveExtremes(t *testing.T) {
	extremes := func(text, part string) (least, at, greatest float64, err error) {
		low, high, err := typed(text).Phasor().Part(part).Extremes(t.Context(), hertz(0.1), hertz(10))
		return low.Value.Float64(), radians(high.At), high.Value.Float64(), err
	}
	least, at, greatest, err := extremes("1/(s^2+s+1)", "mag")
	near(t, "the least gain", least, 1/math.Hypot(99, 10), 1e-14)
	near(t, "the resonance", at, math.Sqrt(0.5), 1e-14)
	near(t, "the peak", greatest, 2/math.Sqrt(3), 1e-14)
	_, at, greatest, leadErr := extremes("(3s+1)/(s+1)", "phase")
	near(t, "the lead's frequency", at, 1/math.Sqrt(3), 1e-14)
	near(t, "the greatest lead", greatest, 30, 1e-14)
	least, _, greatest, wrapErr := extremes("1/(s+1)^3", "phase")
	near(t, "the swing of a wrapped phase", greatest-least, 360, 1e-14)
	if err := errors.Join(err, leadErr, wrapErr); err != nil {
		t.Error(err)
	}
	var unbounded *transfer.UnboundedError
	_, _, greatest, err = extremes("(s^2+1)/(s+1)^2", "db")
	if near(t, "the top of a notch", greatest, 20*math.Log10(99.0/101), 1e-13); !errors.As(err, &unbounded) || !unbounded.Below || unbounded.Above {
		t.Errorf("a notch in dB gives %#v", err)
	}
	if _, _, _, err = extremes("1/(s^2+2)", "mag"); !errors.As(err, &unbounded) || unbounded.Below || !unbounded.Above {
		t.Errorf("a lossless resonance gives %#v", err)
	}
}

func TestSlopeIsTheDerivative(t *testing.T) {
	phasor := typed("(s-3)/(s^3+2s^2+5s+1)").Phasor()
	hz, h := exact.Ratio(3, 10), exact.Int(10).Pow(-10)
	for _, part := range []string{"mag", "db", "phase", "real", "imag"} {
		curve := phasor.Part(part)
		near(t, part, curve.SlopeAt(hz).Float64(), curve.ValueAt(hz.Add(h)).Sub(curve.ValueAt(hz.Sub(h))).Quo(h.Add(h)).Float64(), 1e-13)
	}
}

func TestBodeUnwraps(t *testing.T) {
	for text, want := range map[string][2]float64{ // the phase far below and far above the corners
		"1/(s+1)^7": {0, -630}, "(1-s)^2/(s+1)^2": {0, -360}, "-1/(s+1)": {180, 90}, "1/(s^3(s+1))": {-270, -360},
		"1/(s^2+1)^2": {0, -360}, "1/(s^2-s+1)": {0, 180}, "-s/(s+1)": {-90, -180},
	} {
		bode := must(typed(text).Phasor().Bode(t.Context()))
		for i, hz := range []float64{1e-12, 1e12} {
			if _, phase := bode.At(hz); math.Abs(phase-want[i]) > 1e-6 {
				t.Errorf("%s at %g Hz has the phase %g, want %g", text, hz, phase, want[i])
			}
		}
	}
}

func TestBodeResolvesAPeak(t *testing.T) {
	bode, top := must(typed("2/(s^2+1e-7 sqrt(2) s+2)").Phasor().Bode(t.Context())), math.Inf(-1)
	for _, hz := range bode.Frequencies(transfer.Span(bode)) {
		decibels, _ := bode.At(hz)
		top = max(top, decibels)
	}
	near(t, "the highest point drawn", top, 140, 1e-9)
}

func TestACAddsSourcesWithPhases(t *testing.T) {
	c := circuit(t, "V1 a 0 AC 2 37", "I1 0 b AC 3 -100", "R1 a b 2", "C1 b 0 0.5", "L1 b 0 4")
	phasor := must(transfer.AC(t.Context(), c, outputs(c, "i(R1)")))[0]
	bode := must(phasor.Bode(t.Context()))
	v, i := cmplx.Rect(2, 37*math.Pi/180), cmplx.Rect(3, -100*math.Pi/180)
	for _, omega := range []float64{0.01, 0.4, 1, 30} {
		s := complex(0, omega)
		want := (v - (v/2+i)/(0.5+s/2+1/(4*s))) / 2
		got, _ := phasor.At(hertz(omega))
		decibels, degrees := bode.At(omega / (2 * math.Pi))
		for _, value := range []complex128{exact.Complex(got).Complex128(), cmplx.Rect(math.Pow(10, decibels/20), degrees*math.Pi/180)} {
			if cmplx.Abs(value/want-1) > 1e-12 {
				t.Errorf("at %g rad/s: %v, want %v", omega, value, want)
			}
		}
	}
}
