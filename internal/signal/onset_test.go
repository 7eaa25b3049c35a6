package signal_test

import (
	"math"
	"slices"
	"testing"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

func onsetForm(t *testing.T, cards string) *signal.Form {
	t.Helper()
	c, err := netlist.Read(t.Context(), "test.cir", []byte("Title\n"+cards), netlist.Options{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := solver.Solve(t.Context(), c, solver.Options{Start: solver.StartIC})
	if err != nil {
		t.Fatal(err)
	}
	form, err := result.Outputs[0].Total.Numeric(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return form
}

func TestOnsetsMergeWhatRepeats(t *testing.T) {
	// Edges at 0, 1, 2, ... and at 0, 1.5, 3, ...; at 3 one falls as the other rises.
	form := onsetForm(t, "V1 a b PULSE(0 1 0 0 0 1 2)\nV2 b 0 PULSE(0 1 0 0 0 1.5 3)\nR1 a 0 1\n.print tran v(a)\n")
	var times []float64
	form.Onsets(exact.Value{}, func(g signal.Group) bool {
		times = append(times, g.Delay.Float64())
		return len(times) < 8
	})
	if want := []float64{0, 1, 1.5, 2, 4, 4.5, 5, 6}; !slices.Equal(times, want) {
		t.Errorf("got %v, want %v", times, want)
	}
}

func TestMomentIsTheWeightedIntegral(t *testing.T) {
	const T = 3.5
	// ∫ e^(-rate·t)·e^(-t/T) dt
	piece := func(rate, from, to float64) float64 {
		rate += 1 / T
		return (math.Exp(-rate*from) - math.Exp(-rate*to)) / rate
	}
	for cards, want := range map[string]float64{
		"V1 a 0 PULSE(0 1 0 0 0 1 2)\nR1 a 0 1\n":    piece(0, 0, 1) + piece(0, 2, 3),
		"V1 a 0 {t*t + 2*delta(t-1)}\nR1 a 0 1\n":    T*T*T*(2-5/math.E) + 2*math.Exp(-1/T),
		"V1 a 0 {cos(t)}\nR1 a 0 1\n":                (1/T + (math.Sin(T)-math.Cos(T)/T)/math.E) / (1 + 1/(T*T)),
		"C1 a 0 1 IC=1\nS1 a b closes=1\nR1 b 0 1\n": piece(0, 0, 1) + math.E*piece(1, 1, T),
	} {
		if got := onsetForm(t, cards).Moment(exact.Float(T)).Float64(); math.Abs(got-want) > 1e-13*want {
			t.Errorf("%s: got %v, want %v", cards, got, want)
		}
	}
}
