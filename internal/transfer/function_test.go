package transfer_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/internal/transfer"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/netlist/expr"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// parse reads a transfer function in which a, b, c and d are positive.
func parse(text string) (*transfer.Function, error) {
	scope := exact.Scope{Positive: map[string]bool{"a": true, "b": true, "c": true, "d": true}}
	return transfer.FromFormula(new(signal.Space), must(expr.Parse(text, expr.Textbook)), scope)
}

func typed(text string) *transfer.Function { return must(parse(text)) }

func circuit(tb testing.TB, cards ...string) *netlist.Circuit {
	tb.Helper()
	return must(netlist.Read(tb.Context(), "test.cir", []byte("title\n"+strings.Join(cards, "\n")+"\n"), netlist.Options{}))
}

func outputs(c *netlist.Circuit, names ...string) (list []netlist.Output) {
	for _, name := range names {
		list = append(list, must(c.ParseOutput(name)))
	}
	return list
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s = %.17g, want %.17g", what, got, want)
	}
}

func TestStability(t *testing.T) {
	for text, want := range map[string]transfer.Stability{
		"5":                                    transfer.Stable,
		"1/(s(s+1))":                           transfer.Marginal,
		"1/s^2":                                transfer.Unstable,
		"1/(s^2+4)^2":                          transfer.Unstable,
		"1/(s^3+s^2+s+0.99999999999999999999)": transfer.Stable,
		"1/(s^3+s^2+s+1)":                      transfer.Marginal,
		"1/(s^3+s^2+s+1.00000000000000000001)": transfer.Unstable,
		"1/(s^6+6s^4+9s^2+1)":                  transfer.Marginal,
		"1/(s^4+1)":                            transfer.Unstable,
		"1/(a s^2+b s+c)":                      transfer.Stable,
		"1/(s^2-a s+b)":                        transfer.Unstable,
		"1/(s(s^2+a)(s+b))":                    transfer.Marginal,
		"1/(s^2+a)^2":                          transfer.Unstable,
		"1/(s^2-a)":                            transfer.Unstable,
		"1/((s+a)(s-1))":                       transfer.Unstable,
		"1/(s^3+a s+b)":                        transfer.Unstable,
		"1/(s^3+(a+1)s^2+(b+1)s+a b)":          transfer.Stable,
		"1/(s^3+a s^2+b s+a b+1)":              transfer.Unstable,
		"1/(s^3+a s^2+b s+c)":                  "",
		"1/((s^2+a)(s^2+b))":                   "", // unstable where a = b
		"1/(s+k)":                              "",
	} {
		if got := must(typed(text).Stability(t.Context())); got != want {
			t.Errorf("%s is %q, want %q", text, got, want)
		}
	}
}

// Routh's conditions on symbols must agree with the sides of the roots once the symbols have values.
func TestRouthAgreesWithRoots(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, text := range []string{
		"1/(s^3+x s^2+y s+z)", "1/(x s^4+4s^3+y s^2+4s+z)", "1/(s^5+5s^4+2x s^3+2y s^2+z s+1)",
		"1/(s^6+6s^5+3x s^4+4y s^3+3z s^2+6s+1)", "1/(s^7+7s^6+21s^5+7x s^4+7y s^3+4z s^2+7s+1)",
	} {
		f, seen := typed(text), map[bool]bool{}
		verdict := must(f.Judge(t.Context()))
		for range 60 {
			values := map[string]exact.Value{}
			for _, name := range []string{"x", "y", "z"} {
				values[name] = exact.Ratio(2*random.Int64N(900)-101, 200)
			}
			holds := true
			for _, condition := range verdict.Conditions {
				holds = holds && condition.Substitute(values).Sign() > 0
			}
			got := must(transfer.New(new(signal.Space), f.Value().Substitute(values)).Stability(t.Context()))
			if seen[holds] = true; holds != (got == transfer.Stable) {
				t.Errorf("%s at %v is %s, but the conditions %v are %t", text, values, got, verdict.Conditions, holds)
			}
		}
		if len(seen) < 2 {
			t.Errorf("%s: the points tried are all of one kind", text)
		}
	}
}

func TestHiddenModes(t *testing.T) {
	for text, want := range map[string]string{
		"(s-1)/((s-1)(s+2))":       "unstable",
		"(s^2-1)/(s^2+s-2)":        "unstable",
		"(s-1) * (s-1)^-1":         "unstable",
		"1/(s-1) - 1/(s-1) + 1/s":  "unstable",
		"(s^2+1)/((s^2+1)(s+1))":   "marginal",
		"(s-j)/((s-j)(s+1))":       "marginal",
		"(s+1)/(s+1)^2":            "stable",
		"(s-k)/((s-k)(s+1))":       "",
		"1/(s-1) + 2/(s-1)":        "none",
		"(1/(s-1))/(1 + 3/(s-1))":  "none",
		"(s+2+j)(s+2-j)/(s^3+s+1)": "none",
		"1/((s+1+j)(s+1-j))":       "none",
	} {
		got := "none"
		if hidden := must(typed(text).Hidden(t.Context())); hidden != nil {
			got = string(hidden.Class)
		}
		if got != want {
			t.Errorf("%s hides %q, want %q", text, got, want)
		}
	}
	c := circuit(t, "V1 in 0 1", "R1 in a 1", "C1 a 0 1", "R2 in b -1", "C2 b 0 1")
	hidden := must(must(transfer.Matrix(t.Context(), c, nil, outputs(c, "v(a)")))[0][0].Hidden(t.Context()))
	if poles := must(hidden.Poles(t.Context())); hidden.Class != transfer.Unstable || len(poles) != 1 || !poles[0].At.Re.Equal(exact.Int(1)) {
		t.Errorf("the circuit hides %s, want a mode at 1", hidden.Value())
	}
}

func TestDelayIsRefused(t *testing.T) {
	if _, err := parse("e^(-2s)/(s+1)"); !errors.Is(err, transfer.ErrDelay) {
		t.Errorf("got %v", err)
	}
}

func TestSecondOrder(t *testing.T) {
	for text, want := range map[string]string{
		"1/(s^2+4)": "undamped", "1/(s^2+3s+4)": "underdamped", "1/(s+2)^2": "critically damped", "s/((s+1)(s+4))": "overdamped",
		"1/(s^2-s+4)": "", "1/(s^2+a s+4)": "",
	} {
		got := typed(text).SecondOrder()
		if got.Damping != want || !got.Wn.Equal(exact.Int(2)) {
			t.Errorf("%s: %+v, want %q with ωn = 2", text, got, want)
		}
	}
	symbolic := typed("a^2/(s^2 + 2 a b s + a^2)").SecondOrder()
	if symbolic.Wn.String() != "a" || symbolic.Zeta.String() != "b" {
		t.Errorf("got %+v, want ωn = a and ζ = b", symbolic)
	}
	for _, text := range []string{"1/(s(s+1))", "1/(s^2-1)", "1/(s+1)^3"} {
		if got := typed(text).SecondOrder(); got != nil {
			t.Errorf("%s has %+v", text, got)
		}
	}
}

func TestDominant(t *testing.T) {
	dominant, ratio := transfer.Dominant(must(typed("1/((s+10)(s^2+4s+100)(s+2)(s+50))").Poles(t.Context())))
	if len(dominant) != 2 || !ratio.Equal(exact.Int(5)) {
		t.Errorf("got %d dominant poles and the ratio %s, want 2 and 5", len(dominant), ratio)
	}
}

func TestMatrixAndImpedance(t *testing.T) {
	c := circuit(t, "V1 in 0 AC 1", "I1 0 out 1", "R1 in out 2", "C1 out 0 3")
	check := func(path transfer.Path, text, unit string) {
		t.Helper()
		if !path.Value().Equal(typed(text).Value()) || path.Unit != unit {
			t.Errorf("%s = %s %s, want %s %s", path.Name, path.Value(), path.Unit, text, unit)
		}
	}
	paths := must(transfer.Matrix(t.Context(), c, []string{"i1", "V1"}, outputs(c, "v(out)", "i(R1)")))
	check(paths[0][0], "2/(6s+1)", "Ω")
	check(paths[0][1], "1/(6s+1)", "")
	check(paths[1][0], "-1/(6s+1)", "")
	check(paths[1][1], "3s/(6s+1)", "S")
	check(must(transfer.Matrix(t.Context(), c, nil, outputs(c, "v(out)")))[0][0], "1/(6s+1)", "")
	for port, want := range map[string]string{"V1": "2 + 1/(3s)", "I1": "2/(6s+1)", "out": "2/(6s+1)", "in,out": "2/(6s+1)", "in": "0"} {
		check(must(transfer.Impedance(t.Context(), c, port)), want, "Ω")
	}
}

func BenchmarkOrder100(b *testing.B) {
	cards := []string{"V1 n0 0 1", "RL n50 0 47"}
	for k := range 50 {
		cards = append(cards, fmt.Sprintf("L%d n%d m%d %dm", k, k, k, 1+k%3), fmt.Sprintf("R%d m%d n%d 2", k, k, k+1), fmt.Sprintf("C%d n%d 0 1u", k, k+1))
	}
	c := circuit(b, cards...)
	for b.Loop() {
		path := must(transfer.Matrix(b.Context(), c, nil, outputs(c, "v(n50)")))[0][0]
		must(path.Step(b.Context()))
		must(path.Band(b.Context()))
	}
}
