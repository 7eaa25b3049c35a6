package measure_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ringdown-go/ringdown/internal/measure"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/netlist/expr"
	"github.com/ringdown-go/ringdown/solver"
)

// The circuits, in ohms, henries and farads of about 1.
const (
	rc      = "V1 in 0 1 AC 1\nR1 in out 1\nC1 out 0 1\n"
	ringing = "V1 in 0 1 AC 1\nR1 in a 2\nL1 a out 1\nC1 out 0 {1/17}\n" // 1 - e^(-t)·(cos 4t + sin 4t/4)
	tank    = "V1 in 0 1 AC 1\nL1 in out 1\nC1 out 0 1\n"
	notch   = "V1 in 0 AC 1\nR1 in out 1\nL1 out a 1\nC1 a 0 1\n" // (s² + 1)/(s² + s + 1)
	sine    = "V1 a 0 SIN(0 1 1)\nR1 a 0 1\n"
	square  = "V1 in 0 PULSE(0 1 0 0 0 1 2)\nR1 in out 1\nC1 out 0 1\n"
	sharing = "C1 a 0 1 IC=6\nS1 a out closes=1\nC2 out 0 2 IC=0\nR1 out 0 1\n.tran 1 5 uic\n"
	tran    = ".tran 1 10 uic\n"
	sweep   = ".ac dec 2 1m 100\n"
)

func read(t testing.TB, cards string, options netlist.Options) *netlist.Circuit {
	t.Helper()
	c, err := netlist.Read(t.Context(), "test.cir", []byte("title\n"+cards+"\n"), options)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func run(t testing.TB, cards string) *measure.Outcome {
	t.Helper()
	outcome, err := measure.Run(t.Context(), read(t, cards, netlist.Options{}), solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

// valueOf returns the measurement named x.
func valueOf(t testing.TB, outcome *measure.Outcome) *float64 {
	t.Helper()
	i := slices.IndexFunc(outcome.Measurements, func(m measure.Measurement) bool { return m.Name == "x" })
	if i < 0 {
		t.Fatal("the netlist has no measurement x")
	}
	return outcome.Measurements[i].Value
}

func hasNote(outcome *measure.Outcome, text string) bool {
	return slices.ContainsFunc(outcome.Notes, func(n netlist.Diagnostic) bool { return strings.Contains(n.Message, text) && n.Pos.Line > 0 })
}

func TestValues(t *testing.T) {
	const pi, hz = math.Pi, 1 / (2 * math.Pi)
	exp, log := math.Exp, math.Log
	for _, test := range []struct {
		circuit, card string
		want          float64
	}{
		{rc + tran, "tran x when v(out)=0.5", log(2)},
		{rc + tran, "tran x trig v(out) val=0.1 rise=1 targ v(out) val=0.9 rise=1", log(9)},
		{rc + tran, "tran x trig at=2 targ v(out) val=0.5", log(2) - 2},
		{rc + tran, "tran x find v(out) at=1", 1 - exp(-1)},
		{rc + tran, "tran x find i(R1) when v(out)=0.25", 0.75},
		{rc + tran, "tran x deriv v(out) at=2", exp(-2)},
		{rc + tran, "tran x when v(out)=v(in,out)", log(2)},
		{rc + tran, "tran x when v(in,out)=0.5", log(2)}, // a DC source is no edge
		{rc + tran, "tran x avg v(out) from=0 to=1", exp(-1)},
		{rc + tran, "tran x integ i(V1) to=2", exp(-2) - 1},
		{rc + tran, "tran x rms i(V1) to=1", math.Sqrt((1 - exp(-2)) / 2)},
		{rc + tran, "tran x when v(out)='top/2'\n.meas tran top max v(out)", -log(1 - (1-exp(-10))/2)},
		{rc + tran, "tran x param='max(a, 1/4) + if(a > 1, 1/0.5, floor(10*a))'\n.meas tran a find v(out) at=1", 7 - exp(-1)},
		{rc + ".tran 1 10 2 uic\n", "tran x min v(out)", 1 - exp(-2)},
		{rc, "tran x when v(out)=0.999999999", 9 * log(10)},
		{rc, "tran x find v(out) at=20", 1 - exp(-20)},
		{ringing + tran, "tran x max v(out)", 1 + exp(-pi/4)},
		{ringing + tran, "tran x max_at v(out)", pi / 4},
		{ringing + tran, "tran x min_at v(out) from=1", pi / 2},
		{ringing + tran, "tran x pp v(out) from=0.5", exp(-pi/4) + exp(-pi/2)},
		{ringing + tran, "tran x when v(out)=1 cross=3", (3*pi - math.Atan(4)) / 4},
		{ringing + tran, "tran x when v(out)=1 fall=2", (4*pi - math.Atan(4)) / 4},
		{ringing + tran, "tran x when v(out)=1 rise=last", (13*pi - math.Atan(4)) / 4},
		{ringing + tran, "tran x when i(L1)=0", pi / 4}, // starting on the level is no crossing
		{sine + tran, "tran x when v(a)=0.5 rise=1 td=1.2", 2 + 1./12},
		{sine + tran, "tran x when v(a)=0 rise=1 td=2", 2},
		{sine + tran, "tran x when v(a)=0 rise=10", 10},
		{sine + tran, "tran x when v(a)=0 cross=last", 10},
		{sine + ".tran 1 1g\n", "tran x when v(a)=0.5 fall=last", 1e9 - 7./12},
		{sine + ".tran 1 1g\n", "tran x rms v(a)", math.Sqrt(0.5)},
		{square + tran, "tran x trig v(in) val=0.5 rise=1 targ v(out) val=0.5 rise=1", log(2)},
		{square + ".tran 1 10\n", "tran x when v(in)=0.5 rise=1", 0},
		{square + tran, "tran x when v(in)=0.5 rise=1 td=2", 2},
		{square + tran, "tran x when v(in)=0.5 rise=last", 8},
		{square + tran, "tran x max v(in) from=1 to=2", 0},
		{square + ".tran 1 3g\n", "tran x pp v(out) from=2g to=2000000002", math.Tanh(0.5)},
		{square + ".tran 1 2g\n", "tran x avg v(out)", 0.5 - 1/(1+math.E)/2e9},
		{"V1 a 0 PWL(0 0 1 1 2 1 3 0)\nR1 a 0 1\n" + tran, "tran x when v(a)=1 rise=1", 1},
		{sharing, "tran x integ i(C2) from=1 to=4", 4 * exp(-1)},
		{sharing, "tran x integ v(a)", 6 + 6*(1-exp(-4./3))},
		{sharing, "tran x when v(out)=1 rise=1", 1},
		{"V1 in 0 1\nS1 in out closes=0\nR1 out 0 1\n" + tran, "tran x when v(out)=0.5", 0},
		{"V2 in 0 1\nS1 in out a 0 m\nR2 out 0 1\n.model m sw vt=0.5 ron=1 roff=1e30\n" + sine + tran, "tran x avg v(out)", 1. / 6},

		{rc + sweep, "ac x when vdb(out)=-20", math.Sqrt(99) * hz},
		{rc + sweep, "ac x when vp(out)=-45", hz},
		{rc + sweep, "ac x find vp(out) when vm(out)=0.5", -60},
		{rc + sweep, "ac x deriv vr(out) at={1/(2*pi)}", -pi},
		{rc + sweep, "ac x min vi(out)", -0.5},
		{rc + sweep, "ac x when vm(out)=vm(in,out)", hz},
		{rc + sweep, "ac x when vr(out)=vr(in,out)", hz},
		{rc + sweep, "ac x integ vm(out) from=1 to=10", (math.Asinh(20*pi) - math.Asinh(2*pi)) * hz},
		{rc + sweep, "ac x avg vr(out) from=1 to=3", (math.Atan(6*pi) - math.Atan(2*pi)) * hz / 2},
		{rc + ".ac lin 9 0 2\n", "ac x rms vm(out)", math.Sqrt(math.Atan(4*pi) * hz / 2)},
		{rc, "ac x when vm(out)=0.5", math.Sqrt(3) * hz},
		{ringing + sweep, "ac x max vm(out)", 17. / 8},
		{ringing + sweep, "ac x max_at vdb(out)", math.Sqrt(15) * hz},
		{ringing + sweep, "ac x when vp(in,a)=vp(in)", math.Sqrt(17) * hz},
		{notch + sweep, "ac x trig vm(out) val={sqrt(0.5)} fall=1 targ vm(out) val={sqrt(0.5)} rise=1", hz},
		{tank + sweep, "ac x min vm(out)", 1 / (4e4*pi*pi - 1)},
		// mpmath's quad, split at the notch.
		{notch + sweep, "ac x integ vm(out) from=0.1 to=1", 0.76236977658171709},
		{notch + sweep, "ac x integ vdb(out) from=0.1 to=1", -1.9765356325195647},
		{notch + sweep, "ac x integ vp(out) from=0.1 to=1", 15.742564793514948},
	} {
		t.Run(test.card, func(t *testing.T) {
			tolerance := 1e-14
			if strings.HasPrefix(test.card, "ac x integ") {
				tolerance = 1e-12
			}
			outcome := run(t, test.circuit+".meas "+test.card)
			if got := valueOf(t, outcome); got == nil {
				t.Errorf("no value: %v", outcome.Notes)
			} else if math.Abs(*got-test.want) > tolerance*math.Abs(test.want) {
				t.Errorf("got %v, want %v", *got, test.want)
			}
		})
	}
}

func TestMeasurementsWithoutAValue(t *testing.T) {
	for _, test := range []struct{ circuit, card, note string }{
		{rc + tran, "tran x when v(out)=2", "v(out) never crosses 2 V from 0 s to 10 s"},
		{rc + ".tran 1 1meg uic\n", "tran x when v(out)=1", "never crosses"},
		{tank + tran, "tran x when v(out)=2 cross=last", "never crosses"},
		{rc + tran, "tran x when v(out)=0.5 rise=2", "rises through 500 mV only once"},
		{square + tran, "tran x when v(in)=0.5 rise=6", "only 5 times"},
		{rc + tran, "tran x when v(out)=0.5 td=11", "past the end"},
		{rc + tran, "tran x param='2*y'\n.meas tran y when v(out)=2", "rests on y"},
		{rc + tran, "tran x param='1/y'\n.meas tran y min v(out)", "division by zero"},
		{rc + tran, "tran x param='sqrt(y)'\n.meas tran y min i(V1)", "not real"},
		{rc + tran, "tran x find v(out) at=11", "outside the analysis"},
		{rc + tran, "tran x max v(out) from=3 to=2", "start at 3 s and end at 2 s"},
		{rc + tran, "tran x avg v(out) from=3 to=3", "no width"},
		{"V1 in 0 1\nR1 in out R\nC1 out 0 1\n", "tran x max v(out)", "--set R="},
		{"V1 in 0 AC 1\nR1 in out R\nC1 out 0 1\n", "ac x find vm(out) at=1", "--set R="},
		{"V1 out 0 {exp(t)}\nR1 out 0 1\n.tran 1 1k\n", "tran x max v(out)", "past 1e308"},
		{square + sweep, "ac x max vm(out)", "no source has an AC value"},
		{tank + sweep, "ac x max vm(out)", "infinite"},
		{tank + sweep, "ac x integ vm(out)", "does not converge"},
		{tank + sweep, "ac x avg vr(out)", "does not converge"},
		{rc + sweep, "ac x when vm(out)=vr(in)", "the same part"},
	} {
		t.Run(test.card, func(t *testing.T) {
			outcome := run(t, test.circuit+".meas "+test.card+"\n*@expect x != 5")
			if valueOf(t, outcome) != nil || !hasNote(outcome, test.note) || outcome.Verdicts[0].Met {
				t.Errorf("got %v with notes %v and %v, want no value and %q", valueOf(t, outcome), outcome.Notes, outcome.Verdicts, test.note)
			}
		})
	}
}

func TestNotesOnValues(t *testing.T) {
	for cards, note := range map[string]string{
		sharing + ".meas tran x max i(C2)":             "leaves out the impulses",
		rc + tran + ".meas tran x avg v(out) to=20":    "from 0 s to 10 s",
		rc + sweep + ".meas ac x find vp(out) at=0.25": "degrees",
	} {
		if outcome := run(t, cards); valueOf(t, outcome) == nil || !hasNote(outcome, note) {
			t.Errorf("notes %v, want a value and %q", outcome.Notes, note)
		}
	}
}

func TestOptions(t *testing.T) {
	c := read(t, rc+".print tran v(out)\n.meas tran x min v(in,out)\n.meas tran q integ i(R1)", netlist.Options{})
	outcome, err := measure.Run(t.Context(), c, solver.Options{Until: big.NewRat(2, 1)})
	if err != nil {
		t.Fatal(err)
	}
	if got := *valueOf(t, outcome); math.Abs(got-math.Exp(-2)) > 1e-16 || outcome.Measurements[1].Unit != "A·s" {
		t.Errorf("got %v and %+v", got, outcome.Measurements)
	}
	if len(outcome.Outputs) != 1 || outcome.Outputs[0].Name != "v(out)" {
		t.Errorf("outputs %v, want only v(out)", outcome.Outputs)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := measure.Run(ctx, c, solver.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func TestExpectations(t *testing.T) {
	for text, met := range map[string]bool{
		"x < 0.7": true, "x < 0.69": false, "x >= ln(2)": true, "x > ln(2)": false, "x <= ln(2)": true,
		"x = 0.69314718056": true, "x = 0.693147": false, "x != 0.693147": true, "x != ln(2)": false,
		"x = 0.7 ± 1%": true, "x = 0.7 ± 0.9%": false, "x = 0.7 +- 7m": true, "x = 0.7 +- 6m": false,
		"low = -1.01 ± 1%": true, "top < 1": true, "x < top": true, "x < never": false,
		"stable": true, "stability != stable": false, "damping = overdamped": false, "damping != overdamped": false,
	} {
		outcome := run(t, rc+".tran 1 100 uic\n.meas tran x when v(out)=0.5\n.meas tran top max v(out)\n.meas tran low min i(V1)\n"+
			".meas tran never when v(out)=2\n*@expect "+text)
		if v := outcome.Verdicts[0]; v.Met != met || v.Text != text || v.Detail == "" {
			t.Errorf("%s: %+v", text, v)
		}
	}
}

func TestClassesOfModes(t *testing.T) {
	const follower = "E1 b 0 out 0 1\n"
	for _, test := range []struct{ name, circuit, stability, damping string }{
		{"first order", rc, "stable", ""},
		{"no state", sine, "stable", ""},
		{"ringing", ringing, "stable", "underdamped"},
		{"tank", tank, "marginal", "undamped"},
		{"double pole", rc + follower + "R2 b c 1\nC2 c 0 1", "stable", "critically damped"},
		{"three real poles", rc + "R2 out b 1\nC2 b 0 1\nR3 b c 1\nC3 c 0 1", "stable", "overdamped"},
		{"ringing outlasts a pole", ringing + follower + "R2 b c 1m\nC2 c 0 1", "stable", "underdamped"},
		{"a pole outlasts ringing", ringing + follower + "R2 b c 1k\nC2 c 0 1", "stable", ""},
		{"hidden growth", rc + "R2 b 0 -1\nC2 b 0 1", "unstable", ""},
		{"two tanks apart", tank + "L2 in b 1\nC2 b 0 1", "marginal", "undamped"},
		{"one tank drives another", tank + follower + "L2 b c 1\nC2 c 0 1", "unstable", "undamped"},
		{"two integrators apart", "I1 0 a 1\nC1 a 0 1\nI2 0 b 1\nC2 b 0 1", "marginal", ""},
		{"two integrators in a row", "I1 0 a 1\nC1 a 0 1\nG1 0 b a 0 1\nC2 b 0 1", "unstable", ""},
		{"after a switch", tank + "S1 out b closes=1\nR1 b 0 0.1\n" + tran, "stable", "overdamped"},
		{"symbols", "V1 in 0 1\nR1 in a R\nL1 a out 1\nC1 out 0 1", "stable", ""},
	} {
		outcome := run(t, test.circuit)
		stability, stabilityErr := outcome.Stability(t.Context())
		damping, dampingErr := outcome.Damping(t.Context())
		if err := errors.Join(stabilityErr, dampingErr); err != nil || stability != test.stability || damping != test.damping {
			t.Errorf("%s: %q and %q (%v), want %q and %q", test.name, stability, damping, err, test.stability, test.damping)
		}
	}
}

func TestExamplesMeetTheirExpectations(t *testing.T) {
	spice, _ := filepath.Glob("../../examples/*.cir")
	yaml, _ := filepath.Glob("../../examples/*.yaml")
	judged := 0
	for _, path := range append(spice, yaml...) {
		c, err := netlist.ReadFile(t.Context(), path, netlist.Options{})
		if err != nil {
			t.Fatal(err)
		}
		outcome, err := measure.Run(t.Context(), c, solver.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, v := range outcome.Verdicts {
			if judged++; !v.Met {
				t.Errorf("%s: %s, but %s", path, v.Text, v.Detail)
			}
		}
	}
	if judged == 0 {
		t.Error("no example has an expectation")
	}
}

func BenchmarkRun(b *testing.B) {
	for _, card := range []string{
		"tran x param=1", "tran x find v(out) at=1", "tran x when v(out)=1.2 fall=1", "tran x max v(out)", "tran x avg v(out)",
		"tran x rms v(out)", "ac x when vdb(out)=-3", "ac x avg vm(out)",
	} {
		c := read(b, ringing+tran+sweep+".meas "+card, netlist.Options{})
		b.Run(card, func(b *testing.B) {
			for b.Loop() {
				if outcome, err := measure.Run(b.Context(), c, solver.Options{}); err != nil || valueOf(b, outcome) == nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestAnOutputThatCannotBeSolvedFailsOnlyItsMeasurement(t *testing.T) {
	c := read(t, rc+tran+".meas tran bad max i(R1)\n.meas tran x find i(V1) at=0", netlist.Options{})
	c.Measurements[0].Of.Output.Offset = &expr.Node{Op: expr.Name, Name: "t"}
	outcome, err := measure.Run(t.Context(), c, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if x := valueOf(t, outcome); outcome.Measurements[0].Value != nil || !hasNote(outcome, "bad has no value") || x == nil || *x != -1 {
		t.Errorf("got %+v with notes %v", outcome.Measurements, outcome.Notes)
	}
}

// The switch is closed for the first half of every 2 s, and passes 1 V to a divider of two equal halves.
func TestLaterTimesLeaveTheMeasurementsAlone(t *testing.T) {
	c := read(t, `V1 in 0 1
Vg g 0 PULSE(0 1 0 0 0 1 2)
S1 in out g 0 sw
R1 out 0 1
.model sw SW(VT=0.5 RON=1 ROFF=1e30)
.print tran v(out)
.meas tran area INTEG v(out)
.meas tran never WHEN v(out)=2`, netlist.Options{})
	for _, last := range []int64{0, 2, 40} {
		outcome, err := measure.RunThrough(t.Context(), c, solver.Options{Until: big.NewRat(6, 1)}, big.NewRat(last, 1))
		if err != nil {
			t.Fatal(err)
		}
		if area := *outcome.Measurements[0].Value; math.Abs(area-1.5) > 1e-12 {
			t.Errorf("through %d s, the area is %g, want 1.5", last, area)
		}
		if !slices.ContainsFunc(outcome.Notes, func(d netlist.Diagnostic) bool { return strings.HasPrefix(d.Message, "never has no value") }) {
			t.Errorf("through %d s, the notes are %v", last, outcome.Notes)
		}
		if values, err := outcome.Outputs[0].Total.Sample(t.Context(), float64(last)); err != nil || math.Abs(values[0]-0.5) > 1e-12 {
			t.Errorf("v(out) at %d s is %v, %v; want 0.5", last, values, err)
		}
	}
}
