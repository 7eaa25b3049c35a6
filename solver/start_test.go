package solver_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

func TestStateBeforeZero(t *testing.T) {
	for _, test := range []struct {
		name, deck string
		start      solver.Start
		state      string
		note       string
	}{
		{"no .tran", "V1 a 0 5;R1 a b 1;C1 b 0 1", solver.StartIC, "0", ""},
		{".tran", "V1 a 0 5;R1 a b 1;C1 b 0 1;.tran 1 2", solver.StartOP, "5", ""},
		{"a switch", "V1 a 0 6;R1 a b 1;C1 b 0 1;R2 b c 2;S1 c 0 opens=0", solver.StartOP, "4", ""},
		{".ic at both ends", "R1 a 0 1;C1 a b 1;R2 b 0 1;.ic v(a)=3 v(b)=1", solver.StartIC, "2", ""},
		{".ic between two nodes", "R1 a 0 1;C1 a b 1;C2 b 0 1;.ic v(a,b)=3 v(b)=1", solver.StartIC, "3 1", ""},
		{".ic of a current", "R1 a 0 1;L1 a 0 1;.ic i(L1)=2", solver.StartIC, "2", ""},
		{".ic that IC= overrules", "R1 a 0 1;C1 a 0 1 IC=2;.ic v(a)=3", solver.StartIC, "2", "IC= on C1 wins"},
		{".ic with no capacitor", "R1 a b 1;R2 a 0 1;C1 b 0 1;.ic v(a)=3", solver.StartIC, "0", "v(a) has no effect"},
		{".ic on a source", "V1 a 0 5;R1 a b 1;C1 b 0 1;.ic v(a)=3;.tran 1 2", solver.StartOP, "5", "holds it at 5 V"},
		// The held capacitor drives the coil through R2.
		{"IC= held", "V1 a 0 5;R1 a b 1;C1 b 0 1 IC=2;R2 b c 4;L1 c 0 1;.tran 1 2", solver.StartOP, "2 1/2", "UIC"},
		{"IC= across a source", "V1 a 0 5;C1 a 0 1 IC=2;R1 a b 1;C2 b 0 1;.tran 1 2", solver.StartOP, "2 5", "C1 conflicts with a source"},
		// From rest, series capacitors take equal charges, and parallel coils equal fluxes.
		{"capacitors in series", "V1 a 0 6;R1 a b 1;C1 b c 1;C2 c 0 2;.tran 1 2", solver.StartOP, "4 2", ""},
		{"coils in parallel", "V1 a 0 6;R1 a b 1;L1 b 0 1;L2 b 0 2;.tran 1 2", solver.StartOP, "4 2", ""},
		{"a sine's first value", "V1 a 0 SIN(1 2 1k 0 0 30);R1 a b 1;C1 b 0 1;.tran 1 2", solver.StartOP, "2", ""},
		{"a step is 0 before it", "V1 a 0 {1 + 3*u(t)};R1 a b 1;C1 b 0 1;.tran 1 2", solver.StartOP, "1", ""},
		{"symbols", "V1 a 0 A;R1 a b;R2 b 0;C1 b 0;.tran 1 2", solver.StartOP, "A·R2/(R1 + R2)", ""},
	} {
		t.Run(test.name, func(t *testing.T) {
			result := solve(t, test.deck)
			if state := strings.Trim(fmt.Sprint(result.Intervals[0].State), "[]"); result.Start != test.start || state != test.state {
				t.Errorf("start %s from %s, want %s from %s", result.Start, state, test.start, test.state)
			}
			if notes := netlist.Diagnostics(result.Notes).Error(); !strings.Contains(notes, test.note) || test.note == "" && notes != "" {
				t.Errorf("notes %q, want %q", notes, test.note)
			}
		})
	}
}

func TestSteadyCircuitHasNoTransient(t *testing.T) {
	// The cubic's roots are approximate, and must cancel between the ZIR and the ZSR exactly.
	r := solve(t, "V1 a 0 6;R1 a b 1;C1 b 0 1;R2 b c 2;C2 c 0 3;R3 c d 5;C3 d 0 7;R4 d 0 4;.tran 1 2", "v(d)").Outputs[0]
	if text, err := r.Total.Text(t.Context()); text != "2" || len(numeric(t, r.ZIR).Poles()) != 3 {
		t.Errorf("total %s (%v), want 2 with three poles in the ZIR", text, err)
	}
}

func TestSwitchConservesCharge(t *testing.T) {
	// 1 F at 6 V meets 2 F at rest: both go to 2 V, and 4 C pass at once.
	result := solve(t, "C1 a 0 1 IC=6;S1 a b closes=2;C2 b 0 2;.tran 1 5 uic", "v(b)", "i(S1)")
	requireClose(t, "v(b)", sample(t, result.Outputs[0].Total, 1.9, 2, 4), []float64{0, 2, 2}, 0)
	if got := fmt.Sprint(numeric(t, result.Outputs[1].Total).Impulses(result.Intervals[1].From)); got != "[{2 4 0}]" {
		t.Errorf("impulses %s, want weight 4 at t = 2", got)
	}
}

func TestSwitchConservesFlux(t *testing.T) {
	// 3 H at 2 A is put in series with 1 H at rest: 6 Wb over 4 H, which then decays through 8 Ω.
	r := solve(t, "L1 a 0 3 IC=2;S1 a 0 opens=1;L2 b a 1;R1 b 0 8;.tran 1 5 uic", "i(L1)").Outputs[0]
	requireWaveform(t, r.Total, func(t float64) float64 {
		if t < 1 {
			return 2
		}
		return 1.5 * math.Exp(-2*(t-1))
	}, 0.5, 1, 1.3, 2)
}

func TestSourceRunsOnThroughSwitchings(t *testing.T) {
	// The switch is across a part that does not matter, so the answer is that of the circuit without it.
	for _, source := range append(delayedSources, undelayedSources...) {
		deck := "V1 a 0 " + source + ";R1 a b 1k;C1 b 0 1u IC=1;L1 b c 0.3;C2 c 0 2u;R2 c 0 2k;R3 x 0 1;.tran 1u 5m uic;"
		want := solve(t, deck, "v(c)").Outputs[0]
		got := solve(t, deck+"S1 x 0 closes=0.25m opens=1m closes=2.2m opens=2.95m", "v(c)").Outputs[0]
		requireClose(t, source+" total", sample(t, got.Total, milliseconds...), sample(t, want.Total, milliseconds...), 1e-14)
		requireClose(t, source+" ZIR", sample(t, got.ZIR, milliseconds...), sample(t, want.ZIR, milliseconds...), 1e-14)
		requireClose(t, source+" ZSR", sample(t, got.ZSR, milliseconds...), sample(t, want.ZSR, milliseconds...), 1e-14)
	}
}

func TestFlyingCapacitor(t *testing.T) {
	// C1 charges to 3 V, floats, and then shares with twice its size.
	const deck = "V1 in 0 3;S1 in a opens=1;S2 b 0 opens=1;C1 a b 1;S3 a out closes=2;S4 b 0 closes=2;C2 out 0 2;.tran 1 3 uic"
	result := solve(t, deck, "v(a,b)", "v(out)")
	requireClose(t, "v(a,b)", sample(t, result.Outputs[0].Total, 0.5, 1.5, 2.5), []float64{3, 3, 1}, 0)
	requireClose(t, "v(out)", sample(t, result.Outputs[1].Total, 0.5, 1.5, 2.5), []float64{0, 0, 1}, 0)
	if _, err := trySolve(t, read(t, deck, netlist.Options{}), "v(a)"); err == nil || !strings.Contains(err.Error(), "v(a) has no value") {
		t.Errorf("v(a) gives %v, want an error: it is not defined while C1 floats", err)
	}
}

func TestOperatingPoint(t *testing.T) {
	c := read(t, "V1 a 0 DC 9 SIN(0 1 1k);R1 a b 1k;R2 b c 2k;L1 c 0 1;C1 b 0 1u IC=1", netlist.Options{})
	readings, err := solver.OperatingPoint(t.Context(), c, nil)
	if got, want := fmt.Sprint(readings), "[{v(a) V 9} {v(b) V 6} {v(c) V 0} {i(V1) A -0.003} {i(L1) A 0.003}]"; got != want {
		t.Errorf("got %s (%v), want %s", got, err, want)
	}
}
