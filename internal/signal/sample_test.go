package signal

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/netlist/expr"
)

type response struct {
	transfer, source string
	stop             float64
}

// awkward are responses whose terms cancel, or whose numbers are far apart.
var awkward = []response{
	{"1/(s^2+s+40)", "PULSE(0 1 0.1 1n 1n 1 2.5)", 9},
	{"1/((s+1)(s+1.0000001)(s+1.0000002)(s+1.0000003)(s+1.0000004))", "1", 12},
	{"1/((s+1)^9)", "SIN(0 1 0.1)", 30},
	{"1e12/((s+1e12)(s+1)(s^3+2s^2+3s+1))", "PWL(0 0 1 1 1 0 2 5)", 20},
	{"1/(s^2-s+30)", "1", 100},
	{"1/(s+1)", "PULSE(0 1 0 1u 1u 1m 3m)", 50},
}

// The recurrences of a grid stay within their own error bound of the values computed one by one.
func TestGridAgreesWithSingleSamples(t *testing.T) {
	const count, stride = 2*GridBlock + 101, 97
	for _, test := range awkward {
		form, step := drivenForm(t, test.transfer, test.source), exact.Float(test.stop).Quo(exact.Int(count-1))
		if len(form.lastWindow().series) > 0 && test.stop > 10 {
			step = step.Quo(exact.Int(50))
		}
		grid, all := form.Grid(exact.Value{}, step, count), []float64{}
		for buffer := make([]float64, GridBlock); len(all) < count; {
			n, err := grid.Read(t.Context(), buffer)
			if err != nil || n == 0 {
				t.Fatal(n, err)
			}
			all = append(all, buffer[:n]...)
		}
		var times []exact.Value
		for i := 0; i < count; i += stride {
			times = append(times, step.Mul(exact.Int(int64(i))))
		}
		want, bound, err := form.At(t.Context(), times)
		if err != nil {
			t.Fatal(err)
		}
		peak := max(slices.Max(all), -slices.Min(all))
		if grid.ErrorBound() > 1e-13*peak {
			t.Errorf("%s: the bound %g is not small beside the peak %g", test.transfer, grid.ErrorBound(), peak)
		}
		for k, w := range want {
			if math.Abs(all[k*stride]-w) > grid.ErrorBound()+bound {
				t.Fatalf("%s: point %d is %.17g, want %.17g within %g", test.transfer, k*stride, all[k*stride], w, grid.ErrorBound())
			}
		}
	}
}

// Early on, 1/(s + 1)²⁰ gives tⁿ/n!·(1 - n·t/(n + 1) + ...) from terms of size 1.
func TestTinySamplesKeepTheirDigits(t *testing.T) {
	const n, time = 20, 1e-9
	want := math.Pow(time, n) / math.Gamma(n+1) * (1 - n*time/(n+1))
	requireValues(t, "onset", valuesAt(t, drivenForm(t, "1/(s+1)^20", "1"), time), []float64{want}, 1e-13)
}

func TestOverflowIsAnError(t *testing.T) {
	if _, err := driven(t, "1/(s-1)", "1").Sample(t.Context(), 1, 1000); !errors.Is(err, errOverflow) {
		t.Errorf("got %v, want an overflow", err)
	}
}

// A rounded formula, read back, reproduces its waveform.
func TestRoundedFormulasReproduceTheWaveform(t *testing.T) {
	for _, test := range append(awkward[1:5:5], response{"1/((s^3+2s^2+3s+1)(s+3))", "1", 0.01}) { // the last is cut off long before its peak
		form := drivenForm(t, test.transfer, test.source)
		for _, tolerance := range []float64{TextTolerance, JSONTolerance} {
			digits, err := form.Digits(t.Context(), tolerance, test.stop)
			if err != nil {
				t.Fatal(err)
			}
			node, err := expr.Parse(form.Formula(Notation{Style: exact.Style{Digits: digits, Longest: 3}}).Plain(), expr.Textbook)
			if err != nil {
				t.Fatal(err)
			}
			var times, got []float64
			for k := range 12 {
				times = append(times, test.stop*float64(k)/11)
				got = append(got, readBack(t, node, times[k]).Float64())
			}
			requireValues(t, fmt.Sprint(test.transfer, " to ", digits, " digits"), got, valuesAt(t, form, times...), max(tolerance, 1e-14))
		}
	}
}

func readBack(t *testing.T, node *expr.Node, time float64) exact.Value {
	args := make([]exact.Value, len(node.Args))
	for i, arg := range node.Args {
		args[i] = readBack(t, arg, time)
	}
	if node.Op == expr.Call && node.Name == "exp" {
		if args[0].Float64() > 1e6 { // of a term that a step has not switched on yet
			return exact.Int(1)
		}
		return args[0].Exp().Inexact()
	}
	value, err := exact.Scope{Values: map[string]exact.Value{"t": exact.Float(time)}}.Apply(node, args)
	if err != nil {
		t.Fatal(err)
	}
	return value.Inexact()
}

func TestTraceShowsJumpsRingingAndSpikes(t *testing.T) {
	trace := func(transfer, source string, stop float64) (times, values []float64) {
		times, values, err := drivenForm(t, transfer, source).Trace(t.Context(), 0, stop)
		if err != nil || !slices.IsSorted(times) || times[0] != 0 || times[len(times)-1] != stop {
			t.Fatalf("%s: %v, or the times do not run from 0 to %g", transfer, err, stop)
		}
		return times, values
	}
	times, values := trace("s/(s+1)", "{u(t-1)}", 3)
	if i := slices.Index(times, 1); i < 0 || times[i+1] != 1 || values[i] != 0 || values[i+1] != 1 {
		t.Error("the jump from 0 to 1 at t = 1 is not two points")
	}
	if times, _ = trace("1/(s^2+4e6)", "1", 1); len(times) < 318*15 {
		t.Errorf("%d points for 318 cycles", len(times))
	}
	// e^(-a·t) - e^(-2a·t) peaks at 1/4, here within a nanosecond of a 10 s plot.
	if _, values = trace("1e9*s/((s+1e9)(s+2e9))", "1", 10); math.Abs(slices.Max(values)-0.25) > 0.003 {
		t.Errorf("the spike reaches %g, want 0.25", slices.Max(values))
	}
}
