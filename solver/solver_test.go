package solver_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

func TestFormulas(t *testing.T) {
	for _, test := range []struct{ name, deck, want string }{
		{"critical damping through √2", "V1 in 0 1;R1 in a {2*sqrt(2)};L1 a out 1;C1 out 0 0.5", "1 - (1 + √2·t)·e^(-√2·t)"},
		{"perfect coupling of unlike coils", "V1 in 0 1;R1 in a 2;L1 a 0 1;L2 out 0 3;R2 out 0 6;K1 L1 L2 1", "(√3/2)·e^(-t)"},
		{"a source that cancels a pole", "V1 in 0 {delta(t) + 1};R1 in out 1;C1 out 0 1", "1"},
		{"a source at the circuit's pole", "V1 in 0 {exp(-t)};R1 in out 1;C1 out 0 1", "t·e^(-t)"},
		{"a delayed exponential", "V1 out 0 {exp(-3*(t-1))*u(t-1)};R1 out 0 1", "e^(-3(t - 1))·u(t - 1)"},
		{"a ramp switched on late", "V1 out 0 {t*u(t-1)};R1 out 0 1", "(1 + (t - 1))·u(t - 1)"},
		{"wires in parallel", "V1 in 0 2;R1 in out 0;R2 in out 0;R3 out 0 1", "2"},
		{"LAPLACE", "V1 in 0 1;R1 in 0 1;E1 out 0 LAPLACE {V(in)} = {(s+3)/((s+1)*(s+2))}", "3/2 - 2·e^(-t) + (1/2)·e^(-2t)"},
		{"LAPLACE that differentiates", "V1 in 0 {t*t};R1 in 0 1;E1 out 0 LAPLACE {V(in)} = {s}", "2t"},
		{"an undamped circuit in symbols", "L1 out 0 L;C1 out 0 C IC=v0", "v0·cos(t/√(L·C))"},
		{"a symbolic delay", "V1 in 0 {u(t - T0)};R1 in out 1;C1 out 0 1", "(1 - e^(-(t - T0)))·u(t - T0)"},
	} {
		t.Run(test.name, func(t *testing.T) {
			if got, err := solve(t, test.deck, "v(out)").Outputs[0].Total.Text(t.Context()); got != test.want {
				t.Errorf("got %s (%v), want %s", got, err, test.want)
			}
		})
	}
}

func TestCasesThatSymbolsAllow(t *testing.T) {
	for deck, want := range map[string]string{
		"V1 in 0 1;R1 in a;L1 a out;C1 out 0":                                    "underdamped/critically damped/overdamped",
		"V1 in 0 1;R1 in a;C1 a 0;R2 a out;C2 out 0":                             "",
		"V1 in 0 1;R1 in a;C1 a 0;R2 a out;C2 out 0;R3 out 0;R4 a 0;R5 in out":   "",
		"V1 in 0 1;R1 in a;C1 a 0;R2 a b;C2 b 0;E1 out 0 b 0 K":                  "",
		"V1 in 0 1;R1 in a;C1 a out;R2 a b;C2 b 0;E1 out 0 b 0 1":                "underdamped/critically damped/overdamped",
		"V1 in 0 1;R1 in a R;C1 a 0 C;R2 a b R;C2 b 0 C;E1 out 0 b 0 1;R3 b 0 R": "",
	} {
		forms, err := solve(t, deck, "v(out)").Outputs[0].Total.Forms(t.Context())
		var cases []string
		for _, form := range forms {
			cases = append(cases, form.Case)
		}
		if got := strings.Join(cases, "/"); err != nil || got != want {
			t.Errorf("%s has the cases %q (%v), want %q", deck, got, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for deck, want := range map[string]string{
		"V1 a 0 1;V2 a b 1;V3 b 0 1":                           "deck.cir:4: V1, V2 and V3 form a loop",
		"V1 a 0 1;R1 a b 1;I1 b c 1;R2 c d 1;I2 d 0 1":         "cut set {I1, I2} is fixed, so nothing sets the voltage of nodes c and d",
		"V1 a 0 1;R1 a 0 1;R9 x y 1":                           "deck.cir:4: the part with nodes x and y (R9) floats",
		"V1 a b 1;R1 a b 1":                                    "nothing connects to ground",
		"I1 0 a 1;R1 a 0 1;R2 a 0 -1":                          "the admittances of I1, R1 and R2 cancel",
		"V1 a 0 1;R1 a 0 1;E1 b 0 b 0 1;R2 b 0 1":              "nothing sets v(b)",
		"V1 a 0 1;R1 a 0 1;S1 a 0 closes=1":                    "from t = 1, V1 and S1 form a loop",
		"I1 0 a 1;S1 a 0 opens=1":                              "cut set {I1, S1}",
		"V1 a 0 1;L1 a 0 1;.tran 1 2":                          "i(L1) in L1 grows without end: add UIC",
		"V1 x 0 {u(t-a)};S1 x y closes=b;R1 y z 1;C1 z 0 1":    "depends on the symbols",
		"V1 a 0 {sqrt(t)};R1 a 0 1":                            "no rational transform",
		"V1 a 0 1;R1 a b 1;C1 b 0 1;S1 b 0 b 0 m;.model m SW":  "its control voltage depends on switch S1",
		"V1 a 0 1;R1 a b 1;C1 b 0 1;S1 b 0 closes=Ta opens=Tb": "depends on symbols",
		rcLadder(1001, "1"):                                    "the order 1001 is past the limit of 1000",
		rcLadder(10_001, "1"):                                  "limit of 10000 capacitors",
		rcLadder(101, "1") + "S1 n1 0 closes=1 opens=2":        "past the limit of 100",
		rcLadder(40, ""):                                       "--set",
		"V1 a 0 PULSE(0 1 0 0 0 1n 2n);S1 a b a 0 m;R1 b 0 1;.model m SW(vt=0.5);.tran 1 1": "limit of 20000",
	} {
		if _, err := trySolve(t, read(t, deck, netlist.Options{})); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80s: got %v, want %q", deck, err, want)
		}
	}
}

// rcLadder returns a ladder whose parts all have one value; with none, each is its own symbol.
func rcLadder(sections int, value string) string {
	var deck strings.Builder
	fmt.Fprintf(&deck, "V1 n0 0 1;.print tran v(n%d);", sections)
	for k := 1; k <= sections; k++ {
		fmt.Fprintf(&deck, "R%d n%d n%d %s;C%d n%d 0 %s;", k, k-1, k, value, k, k, value)
	}
	return deck.String()
}

// A uniform RC ladder of n sections has the poles -4·sin²((2k - 1)π/(4n + 2)).
func TestPolesOfUniformLadder(t *testing.T) {
	const n = 60
	poles := numeric(t, solve(t, rcLadder(n, "1")).Outputs[0].Total).Poles()
	if len(poles) != n+1 {
		t.Fatalf("%d poles, want %d", len(poles), n+1)
	}
	for k, pole := range poles[1:] {
		want := -4 * math.Pow(math.Sin(float64(2*k+1)*math.Pi/(4*n+2)), 2)
		requireClose(t, "pole", []float64{pole.At.Re.Float64()}, []float64{want}, 1e-14)
	}
}

// A Butterworth ladder's values are sines, and its poles lie on a circle. With few parts they are kept
// exact; with many they are rounded, and a note says so.
func TestPolesOfButterworthLadder(t *testing.T) {
	for order, notes := range map[int]int{5: 0, 21: 1} {
		deck := "V1 in 0 2;RS in n0 1;"
		for k := 1; k <= order; k++ {
			value := fmt.Sprintf("{2*sin(%d*pi/%d)}", 2*k-1, 2*order)
			if k%2 == 1 {
				deck += fmt.Sprintf("C%d n%d 0 %s;", k, k/2, value)
			} else {
				deck += fmt.Sprintf("L%d n%d n%d %s;", k, k/2-1, k/2, value)
			}
		}
		result := solve(t, deck+fmt.Sprintf("RL n%d 0 1", order/2), fmt.Sprintf("v(n%d)", order/2))
		poles := numeric(t, result.Outputs[0].Total).Poles()
		if len(poles) != order/2+2 || len(result.Notes) != notes {
			t.Fatalf("order %d: %d poles and the notes %v", order, len(poles), result.Notes)
		}
		for k, pole := range poles[1:] {
			want := cmplx.Rect(1, math.Pi/2+float64(2*k+1)*math.Pi/float64(2*order))
			if got := pole.At.Complex128(); cmplx.Abs(got-want) > 1e-14 {
				t.Errorf("order %d: pole %v, want %v", order, got, want)
			}
		}
	}
}

func TestSolveStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := solver.Solve(ctx, read(t, rcLadder(50, "1"), netlist.Options{}), solver.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want context.Canceled", err)
	}
}

func TestOppositeClocksAddUpToAConstant(t *testing.T) {
	const deck = "V1 a 0 PULSE(0 3 0 0 0 1 2);V2 b a PULSE(0 3 1 0 0 1 2);R1 b out 1;C1 out 0 1"
	if final, fate := numeric(t, solve(t, deck, "v(out)").Outputs[0].Total).Final(); fate != signal.Settles || final.String() != "3" {
		t.Errorf("fate %d and limit %s, want it to settle at 3", fate, final)
	}
}

// A leading coefficient such as e^-1.4·e^-2.8 - e^-4.2 is 0, and so no impulse.
func TestHiddenZerosMakeNoImpulses(t *testing.T) {
	for _, source := range []string{"SIN(0 1 0.2)", "{1 - exp(-2*t)}", "{sin(t)}"} {
		r := solve(t, "V1 a 0 "+source+";C1 a 0 1;R1 a b 1;S1 b 0 closes=0.7 opens=2.1;.tran 1 6 uic", "i(V1)").Outputs[0]
		if impulses := numeric(t, r.Total).Impulses(solver.Value{}); len(impulses) > 0 {
			t.Errorf("%s: impulses %v, want none", source, impulses)
		}
	}
	// sin(x - 160°) + sin(x + 160°) = 2·cos 160°·sin x
	total := solve(t, "V1 a 0 SIN(0 1 1 0 0 -160);V2 b a SIN(0 1 1 0 0 160);C1 b 0 1", "i(C1)").Outputs[0].Total
	initial, err := total.Initial(t.Context())
	if impulses := numeric(t, total).Impulses(solver.Value{}); err != nil || len(impulses) > 0 {
		t.Errorf("impulses %v (%v), want none", impulses, err)
	}
	requireClose(t, "the initial value", []float64{initial.Float64()}, []float64{4 * math.Pi * math.Cos(160*math.Pi/180)}, 1e-14)
}

func TestHiddenDoublePole(t *testing.T) {
	total := solve(t, "V1 in 0 1;R1 in a {2*exp(1)};L1 a b {exp(2)};C1 b 0 1", "v(b)").Outputs[0].Total
	requireWaveform(t, total, func(t float64) float64 { return 1 - (1+t/math.E)*math.Exp(-t/math.E) }, 0.5, 2, 9)
}

func TestSymbolicPulseKeepsItsFallingEdge(t *testing.T) {
	for _, names := range [][2]string{{"w", "P"}, {"P", "w"}} {
		result := solve(t, fmt.Sprintf("V1 in 0 PULSE(0 1 0 0 0 %s %s);R1 in a 1;C1 a 0 1", names[0], names[1]))
		forms, err := result.Outputs[0].Total.Forms(t.Context())
		if err != nil || len(result.Notes) != 1 {
			t.Fatal(err, result.Notes)
		}
		if groups := forms[0].SteadyState().Steady.Groups(); len(groups) != 2 || groups[1].Delay.String() != names[0] {
			t.Errorf("the steady state has %d edges, want one at 0 and one at %s", len(groups), names[0])
		}
	}
}
