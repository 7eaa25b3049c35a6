package signal

import (
	"math"
	"strings"
	"testing"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/netlist/expr"
)

// driven returns the response of a transfer function to a source written as in a netlist.
func driven(t *testing.T, transfer, source string) *Signal {
	t.Helper()
	c, err := netlist.Read(t.Context(), "deck.cir", []byte("Test\nR1 a 0 1\nV1 a 0 "+source), netlist.Options{})
	if err != nil {
		t.Fatal(err)
	}
	node, err := expr.Parse(transfer, expr.Textbook)
	if err != nil {
		t.Fatal(err)
	}
	h, err := exact.Scope{Values: map[string]exact.Value{"s": exact.S()}}.Evaluate(node)
	if err != nil {
		t.Fatal(err)
	}
	space := new(Space)
	input, err := space.SourceOf(c.Elements[1].Source, exact.Scope{})
	if err != nil {
		t.Fatal(err)
	}
	return space.NewFilter(h).Apply(input.Signal).DrivenBy(input.Signal)
}

func drivenForm(t *testing.T, transfer, source string) *Form {
	t.Helper()
	form, err := driven(t, transfer, source).Numeric(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return form
}

func valuesAt(t *testing.T, f *Form, times ...float64) []float64 {
	t.Helper()
	at := make([]exact.Value, len(times))
	for i, time := range times {
		at[i] = exact.Float(time)
	}
	values, _, err := f.At(t.Context(), at)
	if err != nil {
		t.Fatal(err)
	}
	return values
}

func requireValues(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	var peak float64
	for _, w := range want {
		peak = max(peak, math.Abs(w))
	}
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= tolerance*peak) {
			t.Fatalf("%s: value %d is %.16g, want %.16g", what, i, got[i], want[i])
		}
	}
}

func readable(f *Form) string { return f.Formula(Notation{Style: exact.Readable(7)}).Text() }

func TestSourceWaveforms(t *testing.T) {
	times := []float64{0, 0.5, 1, 1.5, 2.25, 3, 4.5, 5.5, 9.5}
	for source, want := range map[string][]float64{
		"PULSE(1 3 1 1 2 1 8)":      {1, 1, 1, 2, 3, 3, 1.5, 1, 2},
		"PULSE(0 1 0 0 0 1 2)":      {1, 1, 0, 0, 1, 0, 1, 0, 0},
		"PULSE(0 2 0 2 2 2 3)":      {0, 0.5, 1, 1.5, 2, 0, 1.5, 2, 0.5}, // cut off by its period
		"PULSE(0 1 0 0 0 1 2 2)":    {1, 1, 0, 0, 1, 0, 0, 0, 0},
		"PULSE(0 4 1 2)":            {0, 0, 0, 1, 2.5, 4, 4, 4, 4},
		"PWL(1 2 2 4 2 0 3 1)":      {2, 2, 2, 3, 0.25, 1, 1, 1, 1},
		"PWL(0 5 1 0 3 2) r=1":      {5, 2.5, 0, 0.5, 1.25, 0, 1.5, 0.5, 0.5},
		"SIN(1 2 0.5 1 0 90)":       {3, 3, 3, 1, 1 - math.Sqrt2, 3, 1, 1, 1},
		"SINE(0 1 0.25 0 0 0 1.25)": {0, math.Sqrt2 / 2, 1, math.Sqrt2 / 2, -math.Sin(math.Pi / 8), -1, math.Sqrt2 / 2, 1, 1},
		"{t*u(1.5-t) + u(t-3)}":     {0, 0.5, 1, 0, 0, 1, 1, 1, 1},
	} {
		requireValues(t, source, valuesAt(t, drivenForm(t, "1", source), times...), want, 1e-15)
	}
}

// A square wave of period 2 into 1/(s + 1) swings between 1/(1 + e) and e/(1 + e).
func TestFarPeriods(t *testing.T) {
	low, high := 1/(1+math.E), math.E/(1+math.E)
	form := drivenForm(t, "1/(s+1)", "PULSE(0 1 0 0 0 1 2)")
	requireValues(t, "lag", valuesAt(t, form, 2e15, 1e15+1, 1, 4e9), []float64{low, high, 1 - 1/math.E, low}, 1e-15)

	// Two integrators leave n²/2·P·A + n·(first moment) after n periods: A = 1, P = 2, moment 3/2.
	const n = 1e6
	requireValues(t, "double integral", valuesAt(t, drivenForm(t, "1/s^2", "PULSE(0 1 0 0 0 1 2)"), 2*n), []float64{n*(n-1) + 1.5*n}, 1e-15)
}

func TestFates(t *testing.T) {
	for _, test := range []struct {
		transfer, source string
		fate             Fate
		final            string
	}{
		{"1/(s+1)", "5", Settles, "5"},
		{"1/s", "{u(t) - u(t-3)}", Settles, "3"},
		{"1/(s^3+2s^2+3s+1)", "PWL(0 0 1 4 2 7)", Settles, "7"},
		{"1/(s^2+1)", "{u(t) - u(t-2*pi)}", Settles, "0"}, // the second edge stops the ringing of the first
		{"1/(s^2+1)", "{u(t) - u(t-pi)}", Oscillates, "0"},
		{"1/(s+1)", "SIN(0 1 1)", Oscillates, "0"},
		{"1/(s+1)", "PULSE(0 1 0 0 0 1 2)", Oscillates, "0"},
		{"1/s", "PULSE(-1 1 0 0 0 1 2)", Oscillates, "0"}, // no mean, so no drift
		{"1/s^2", "PWL(0 0 1 1 3 -1 4 0) r=0", Grows, "0"},
		{"1/s^2", "PWL(0 1 2 -1 4 1) r=0", Oscillates, "0"},
		{"1/s", "PULSE(0 1 0 0 0 1 2)", Grows, "0"},
		{"1/(s^2+pi^2)", "PULSE(0 1 0 0 0 1 2)", Grows, "0"},       // resonance with the first harmonic
		{"1/(s^2+4pi^2)", "PULSE(0 1 0 0 0 1 2)", Oscillates, "0"}, // a square wave has no second
		{"1/(s-1)", "1", Grows, "0"},
		{"1/(s^2+1)", "{sin(t)}", Grows, "0"},
	} {
		if final, fate := drivenForm(t, test.transfer, test.source).Final(); fate != test.fate || final.String() != test.final {
			t.Errorf("%s into %s: fate %d and limit %s, want %d and %s", test.source, test.transfer, fate, final, test.fate, test.final)
		}
	}
}

// The steady state over one period is what the signal does late on, and with the transient it is the
// whole signal.
func TestPeriodicSteadyState(t *testing.T) {
	phases := []float64{0, 0.3, 0.9, 1.4, 1.95}
	for _, transfer := range []string{"1/(s+1)", "s/(s+2)^2", "(s+3)/(s^3+2s^2+3s+1)", "1/(s^2+s+9)", "1/(s*(s+1))"} {
		for _, source := range []string{"PULSE(-1 1 0 0 0 1 2)", "PULSE(-2 2 2.7 0.2 0.4 0.7 2)", "PWL(0 -1 2 1) r=0"} {
			form := drivenForm(t, transfer, source)
			state := form.SteadyState()
			if state == nil || state.Period.String() != "2" {
				t.Fatalf("%s into %s has the steady state %v", source, transfer, state)
			}
			late, early := make([]float64, len(phases)), make([]float64, len(phases))
			for i, phase := range phases {
				late[i], early[i] = 1024+phase, 4+phase
			}
			steady := valuesAt(t, state.Steady, phases...)
			requireValues(t, source+" into "+transfer, steady, valuesAt(t, form, late...), 1e-12)
			for i, transient := range valuesAt(t, state.Transient, early...) {
				steady[i] += transient
			}
			requireValues(t, source+" into "+transfer+", with its transient", steady, valuesAt(t, form, early...), 1e-14)
		}
	}
}

func TestForcedAndNaturalParts(t *testing.T) {
	form := drivenForm(t, "1/(s+1)", "{1 + exp(-3*t)}")
	state := form.SteadyState()
	got := strings.Join([]string{readable(form.Forced()), readable(form.Natural()), readable(state.Steady), readable(state.Transient)}, " | ")
	if want := "1 - (1/2)·e^(-3t) | -(1/2)·e^(-t) | 1 | -(1/2)·e^(-t) - (1/2)·e^(-3t)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestPolesAfterCancellation(t *testing.T) {
	for _, test := range []struct {
		transfer, source string
		multiplicities   []int
	}{
		{"1", "{u(t) - u(t-1)}", nil},
		{"1", "{exp(-t)*(u(t) - u(t-1))}", nil},
		{"1/(s+1)", "PWL(0 0 1 1)", []int{1, 1}},
		{"1/(s+1)^2", "{t}", []int{2, 2}},
	} {
		poles := drivenForm(t, test.transfer, test.source).Poles()
		if len(poles) != len(test.multiplicities) {
			t.Fatalf("%s into %s has %d poles, want %d", test.source, test.transfer, len(poles), len(test.multiplicities))
		}
		for i, pole := range poles {
			if pole.Multiplicity != test.multiplicities[i] {
				t.Errorf("%s into %s: pole %d has multiplicity %d", test.source, test.transfer, i, pole.Multiplicity)
			}
		}
	}
}

// Ringing that never dies has no period in common with the pulse, so the steady state keeps its sum.
func TestSteadyStateWithoutAPeriod(t *testing.T) {
	form := drivenForm(t, "1/((s^2+1)(s+1))", "PULSE(0 1 0 0 0 1 2)")
	state, times := form.SteadyState(), []float64{0.3, 2.9, 47.5}
	sum := valuesAt(t, state.Steady, times...)
	for i, transient := range valuesAt(t, state.Transient, times...) {
		sum[i] += transient
	}
	requireValues(t, "steady + transient", sum, valuesAt(t, form, times...), 1e-14)
	if late := valuesAt(t, state.Transient, 60)[0]; state.Period != nil || math.Abs(late) > 1e-20 {
		t.Errorf("period %v and a late transient of %g, want neither", state.Period, late)
	}
}
