package signal_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/netlist/expr"
	"github.com/ringdown-go/ringdown/solver"
)

func constantFrom(t testing.TB, text string) exact.Value {
	t.Helper()
	node, err := expr.Parse(text, expr.Netlist)
	if err != nil {
		t.Fatal(err)
	}
	v, err := exact.Scope{}.Evaluate(node)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

// outputForm returns v(out) of a circuit that starts from rest.
func outputForm(t testing.TB, cards string) *signal.Form {
	t.Helper()
	c, err := netlist.Read(t.Context(), "test.cir", []byte("title\n"+cards+"\n.print tran v(out)\n"), netlist.Options{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := solver.Solve(t.Context(), c, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	form, err := result.Outputs[0].Total.Numeric(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return form
}

func sourceForm(t testing.TB, source string) *signal.Form {
	t.Helper()
	return outputForm(t, "V1 out 0 "+source+"\nR1 out 0 1")
}

func rcLadderForm(t testing.TB, sections int) *signal.Form {
	t.Helper()
	var cards strings.Builder
	for i := range sections {
		fmt.Fprintf(&cards, "R%d n%d n%d 1\nC%d n%d 0 1\n", i, i, i+1, i, i+1)
	}
	return outputForm(t, fmt.Sprintf("V1 n0 0 1\nE1 out 0 n%d 0 1\n%s", sections, &cards))
}

type sideChange struct {
	at   exact.Value
	sign int
}

func sideChanges(t testing.TB, f *signal.Form, level, from, to exact.Value) (changes []sideChange) {
	t.Helper()
	err := f.Sides(t.Context(), level, from, to, func(at exact.Value, sign int) bool {
		changes = append(changes, sideChange{at, sign})
		return true
	})
	if err != nil {
		t.Fatal(err)
	}
	return changes
}

// agreeTo reports whether two numbers agree to so many bits.
func agreeTo(bits float64, got, want exact.Value) bool {
	gap := got.Sub(want).Ball(1024)
	return gap.Log2Abs() <= max(want.Ball(1024).Log2Abs(), -600)-bits
}

func TestSidesAgainstClosedForms(t *testing.T) {
	for _, test := range []struct {
		name, source, level, from, to string
		signs                         string
		times                         []string // of the changes after the first
		rational                      bool
	}{
		{"exponential", "{1-exp(-t)}", "1/2", "0", "10", "-+", []string{"ln(2)"}, false},
		{"sine", "{sin(t)}", "0", "0", "10", "+-+-", []string{"pi", "2*pi", "3*pi"}, false},
		{"zeros at both ends", "{sin(t)}", "0", "pi", "3*pi", "-+", []string{"2*pi"}, false},
		{"touch below", "{1-cos(t)}", "0", "0", "20", "+", nil, false},
		{"touch above", "{1-cos(t)}", "2", "0", "20", "-", nil, false},
		{"fourfold touch", "{(1-cos(t))^2}", "0", "0", "20", "+", nil, false},
		{"triple zero", "{sin(t)^3}", "0", "0", "7", "+-+", []string{"pi", "2*pi"}, false},
		{"barely through", "{-cos(t)}", "cos(1e-40)", "0", "5", "-+-", []string{"pi-1e-40", "pi+1e-40"}, false},
		{"barely short", "{-cos(t)}", "1+1e-100", "0", "5", "-", nil, false},
		{"never arrives", "{1-exp(-t)}", "1", "0", "1e15", "-", nil, false},
		{"never arrives, double pole", "{1-(1+t)*exp(-t)}", "1", "0", "1e12", "-", nil, false},
		{"rings below float64", "{1-exp(-t)*sin(t/1000)}", "1", "0", "7000", "-+-", []string{"1000*pi", "2000*pi"}, false},
		{"ripple short of the level", "{1+0.99*sin(t)}", "0", "0", "1e12", "+", nil, false},
		{"stiff", "{exp(-t)-2*exp(-1e15*t)}", "0", "0", "100", "-+", []string{"ln(2)/(1e15-1)"}, false},
		{"close poles", "{exp(-t)-(1+1e-30)*exp(-(1+1e-30)*t)}", "0", "0", "100", "-+", []string{"1e30*ln(1+1e-30)"}, false},
		{"flat start", "{t^30*(t-1)*exp(-t)}", "0", "0", "50", "-+", []string{"1"}, false},
		{"growing", "{exp(t)}", "1e400", "0", "1e6", "-+", []string{"400*ln(10)"}, false},
		{"a billion cycles in", "{sin(2*pi*t)}", "1/2", "1e9", "1e9+1", "-+-", []string{"1e9+1/12", "1e9+5/12"}, false},
		{"jumps", "PULSE(0 1 1 0 0 1 3)", "1/2", "0", "5", "-+-+", []string{"1", "2", "4"}, true},
		{"rests", "PWL(0 0 1 1 2 1 3 2)", "1", "0", "5", "-0+", []string{"1", "2"}, true},
		{"corner touch", "PWL(0 0 1 1 2 0)", "1", "0", "5", "-", nil, true},
		{"through a corner", "PWL(0 0 1 1 2 5)", "1", "0", "5", "-+", []string{"1"}, true},
		{"ramps", "PULSE(0 3 0.1 0.1 0.2 0.3 1)", "1", "1e9", "1e9+1", "-+-", []string{"1e9+0.1+1/30", "1e9+0.5+2/15"}, true},
	} {
		t.Run(test.name, func(t *testing.T) {
			from := constantFrom(t, test.from)
			changes := sideChanges(t, sourceForm(t, test.source), constantFrom(t, test.level), from, constantFrom(t, test.to))
			signs := ""
			for _, change := range changes {
				signs += string("-0+"[change.sign+1])
			}
			if signs != test.signs || !changes[0].at.Equal(from) {
				t.Fatalf("sides %s at %v, want %s", signs, changes, test.signs)
			}
			for i, text := range test.times {
				got, want := changes[i+1].at, constantFrom(t, text)
				if _, rational := got.Rat(); !agreeTo(600, got, want) || test.rational && !rational {
					t.Errorf("change %d is at %v, want %s", i+1, got.Ball(1024), text)
				}
			}
		})
	}
}

func TestSidesOfAStaircaseAreExact(t *testing.T) {
	// Each period adds 1/4 along a ramp of slope 1.
	f := outputForm(t, "I1 0 out PULSE(0 1 0 0 0 0.25 1)\nC1 out 0 1")
	changes := sideChanges(t, f, constantFrom(t, "250.1"), exact.Int(990), exact.Int(1010))
	if got, ok := changes[len(changes)-1].at.Rat(); len(changes) != 2 || !ok || got.RatString() != "10001/10" {
		t.Errorf("got %v, want one change at 1000.1", changes)
	}
}

func TestLongLadderLeavesZeroAtOnce(t *testing.T) {
	f, stop := rcLadderForm(t, 100), exact.Int(30000)
	if changes := sideChanges(t, f, exact.Value{}, exact.Value{}, stop); len(changes) != 1 || changes[0].sign != 1 {
		t.Errorf("sides of 0: %v, want above throughout", changes)
	}
	least, greatest, err := f.Extremes(t.Context(), exact.Value{}, stop)
	if err != nil || !least.At.IsZero() || !greatest.At.Equal(stop) {
		t.Errorf("extremes at %v and %v (%v), want the two ends", least.At, greatest.At, err)
	}
	// mpmath, from the modes sin((2k - 1)·π·n/201).
	for level, want := range map[string]float64{"1e-40": 22.4188886012114322, "0.5": 3825.31633026939516} {
		changes := sideChanges(t, f, constantFrom(t, level), exact.Value{}, stop)
		if len(changes) != 2 || math.Abs(changes[1].at.Float64()/want-1) > 1e-14 {
			t.Errorf("sides of %s: %v, want one change at %v", level, changes, want)
		}
	}
}

func TestExtremesAgainstClosedForms(t *testing.T) {
	for _, test := range []struct{ name, source, from, to, leastAt, least, greatestAt, greatest string }{
		{"ringing", "{1-exp(-t)*(cos(4*t)+sin(4*t)/4)}", "1", "1e9", "pi/2", "1-exp(-pi/2)", "1", "1-exp(-1)*(cos(4)+sin(4)/4)"},
		{"equal peaks", "{1-cos(t)}", "1", "1e9", "2*pi", "0", "pi", "2"},
		{"faint overshoot", "{1-exp(-20*t)*(cos(t)+20*sin(t))}", "0", "10", "0", "0", "pi", "1+exp(-20*pi)"},
		{"each cycle outdoes the last", "{sin(t)-t*cos(t)}", "0", "1e7*pi+1", "1e7*pi", "-1e7*pi", "9999999*pi", "9999999*pi"},
		{"spike", "{1e15*t*exp(-1e15*t)}", "0", "1e3", "0", "0", "1e-15", "exp(-1)"},
		{"sawtooth", "{t-2*u(t-1)}", "0", "1.5", "1", "-1", "1", "1"},
		{"jumps at both ends", "{t+5*u(t-1)+5*u(t-2)}", "1", "2", "1", "6", "2", "7"},
		{"one instant", "{t}", "3", "3", "3", "3", "3", "3"},
		{"constant", "2", "1", "3", "1", "2", "1", "2"},
	} {
		t.Run(test.name, func(t *testing.T) {
			least, greatest, err := sourceForm(t, test.source).Extremes(t.Context(), constantFrom(t, test.from), constantFrom(t, test.to))
			if err != nil {
				t.Fatal(err)
			}
			want := []string{test.leastAt, test.least, test.greatestAt, test.greatest}
			for i, got := range []exact.Value{least.At, least.Value, greatest.At, greatest.Value} {
				if !agreeTo(300, got, constantFrom(t, want[i])) {
					t.Errorf("got %v, want %s", got, want[i])
				}
			}
		})
	}
}

func TestIntegralsAgainstClosedForms(t *testing.T) {
	for _, test := range []struct {
		source, from, to, integral, energy string
		impulse                            bool
	}{
		{"{t*exp(-t)}", "0", "2", "1-3*exp(-2)", "(1-13*exp(-4))/4", false},
		{"{1+sin(t)}", "1", "3", "2+cos(1)-cos(3)", "3+2*cos(1)-2*cos(3)+(sin(2)-sin(6))/4", false},
		{"{sinh(t)}", "0", "1", "cosh(1)-1", "sinh(2)/4-1/2", false},
		{"{t^2}", "1", "2", "7/3", "31/5", false},
		{"{exp(-1e-9*t)}", "0", "1", "1e9*(1-exp(-1e-9))", "5e8*(1-exp(-2e-9))", false},
		{"{1+3*delta(t-1)+5*delta(t-2)}", "1", "2", "4", "1", true},
		{"{1+5*delta(t-2)}", "1", "2", "1", "1", false},
		{"PULSE(0 3 0 0.1 0.2 0.3 1)", "1e9", "1e9+2", "2.7", "7.2", false},
		{"PULSE(0 3 0 0.1 0.2 0.3 1)", "0.7", "0.9", "0", "0", false},
	} {
		f, from, to := sourceForm(t, test.source), constantFrom(t, test.from), constantFrom(t, test.to)
		if got, err := f.Integral(t.Context(), from, to); err != nil || !agreeTo(300, got, constantFrom(t, test.integral)) {
			t.Errorf("integral of %s = %v (%v), want %s", test.source, got, err, test.integral)
		}
		if got, err := f.Energy(t.Context(), from, to); err != nil || !agreeTo(300, got, constantFrom(t, test.energy)) {
			t.Errorf("energy of %s = %v (%v), want %s", test.source, got, err, test.energy)
		}
		if f.HasImpulse(from, to) != test.impulse {
			t.Errorf("%s has an impulse: got %v", test.source, !test.impulse)
		}
	}
}

func TestDerivativeOfARampAndARepeatedPole(t *testing.T) {
	got := sourceForm(t, "{3+2*t+t*exp(-t)*sin(t)}").Derivative().ValueAt(exact.Int(2))
	if want := constantFrom(t, "2+exp(-2)*(2*cos(2)-sin(2))"); !agreeTo(300, got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSettledBy(t *testing.T) {
	f, band := sourceForm(t, "{1+u(t-5)*(t-5)^3*exp(5-t)*cos(9*(t-5))}"), exact.Ratio(1, 50)
	settled, err := f.SettledBy(t.Context(), band)
	// τ³·exp(-τ) falls to 1/50 at τ = 11.15.
	if at := settled.Float64(); err != nil || at < 16.15 || at > 18 {
		t.Errorf("got %v (%v), want a little after 16.15", at, err)
	}
	if _, err := sourceForm(t, "{sin(t)}").SettledBy(t.Context(), band); err == nil {
		t.Error("a sine settles")
	}
}

func TestSearchesStopWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	f := sourceForm(t, "{t*sin(t)}")
	err := f.Sides(ctx, exact.Value{}, exact.Value{}, exact.Int(1e12), func(exact.Value, int) bool { cancel(); return true })
	if _, _, other := f.Extremes(ctx, exact.Value{}, exact.Int(1e12)); !errors.Is(err, context.Canceled) || !errors.Is(other, context.Canceled) {
		t.Errorf("got %v and %v", err, other)
	}
}

func randomRinging(random *rand.Rand) string {
	var terms []string
	for range 1 + random.IntN(4) {
		tau := []string{"t", "t", "(t-1.5)", "(t-4)"}[random.IntN(4)]
		terms = append(terms, fmt.Sprintf("(%d)*u(%s)*%[2]s^%d*exp(-%.2f*%[2]s)*%[5]s(%d*%[2]s)", random.IntN(19)-9, tau, random.IntN(3),
			random.Float64()*random.Float64()*5, []string{"sin", "cos"}[random.IntN(2)], random.IntN(3)*random.IntN(15)))
	}
	return "{" + strings.Join(terms, "+") + "}"
}

func TestDenseSamplesFindNothingThatWasMissed(t *testing.T) {
	const count, tolerance = 4000, 1e-11
	random, stop, samples := rand.New(rand.NewPCG(6, 1)), exact.Int(10), make([]float64, count)
	for range 80 {
		source := randomRinging(random)
		f := sourceForm(t, source)
		if _, err := f.Grid(exact.Value{}, stop.Quo(exact.Int(count)), count).Read(t.Context(), samples); err != nil {
			t.Fatal(err)
		}
		least, greatest, err := f.Extremes(t.Context(), exact.Value{}, stop)
		if err != nil {
			t.Fatal(source, err)
		}
		level, lo, hi := float64(random.IntN(3))*samples[random.IntN(count)]/2, least.Value.Float64(), greatest.Value.Float64()
		changes, slack := sideChanges(t, f, exact.Float(level), exact.Value{}, stop), tolerance*max(hi, -lo)
		times := make([]float64, len(changes))
		for i, change := range changes {
			times[i] = change.at.Float64()
			if _, atEdge := change.at.Rat(); !atEdge && f.ValueAt(change.at).Sub(exact.Float(level)).Ball(128).Log2Abs() > -60 {
				t.Fatalf("%s is not %v at %v", source, level, times[i])
			}
		}
		for i, k := 0, 0; i < count; i++ {
			for k+1 < len(times) && times[k+1] <= 10*float64(i)/count {
				k++
			}
			gap := samples[i] - level
			if samples[i] < lo-slack || samples[i] > hi+slack || math.Abs(gap) > slack && gap*float64(changes[k].sign) <= 0 {
				t.Fatalf("%s is %v at sample %d, against the range [%v, %v] and side %d of %v", source, samples[i], i, lo, hi, changes[k].sign, level)
			}
		}
	}
}

func BenchmarkSearch(b *testing.B) {
	ringing := outputForm(b, "V1 in 0 1\nR1 in a 2\nL1 a out 1\nC1 out 0 {1/17}")
	square := outputForm(b, "V1 in 0 PULSE(0 1 0 1u 1u 1 2)\nR1 in out 1\nC1 out 0 1")
	ladder := rcLadderForm(b, 100)
	for _, bench := range []struct {
		name        string
		form        *signal.Form
		level       float64
		from, until int64
	}{
		{"ringing", ringing, 1.3, 0, 10},
		{"1000 periods", square, 0.5, 0, 2000},
		{"first period", square, 0.5, 0, 2},
		{"billionth period", square, 0.5, 2e9, 2e9 + 2},
		{"ladder", ladder, 0.5, 0, 30000},
		{"ladder at 0", ladder, 0, 0, 30000},
	} {
		from, to := exact.Int(bench.from), exact.Int(bench.until)
		b.Run("sides/"+bench.name, func(b *testing.B) {
			for b.Loop() {
				changes := sideChanges(b, bench.form, exact.Float(bench.level), from, to)
				changes[len(changes)-1].at.Float64()
			}
		})
		b.Run("extremes/"+bench.name, func(b *testing.B) {
			for b.Loop() {
				if _, _, err := bench.form.Extremes(b.Context(), from, to); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
