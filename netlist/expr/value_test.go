package expr

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestParseNumber(t *testing.T) {
	for text, want := range map[string]string{
		"4.7n": "47/10000000000", "-.5K": "-500", "+1.e2meg": "100000000", "1MEGohm": "1000000", "1M": "1/1000", "10mil": "127/500000",
		"2µF": "1/500000", "2μ": "1/500000", "−3V": "-3", "5A": "5", "4k7": "4700", "0R05": "1/20", "1kΩ": "1000", "1e": "1", "010": "10",
		"": "", "k": "", "1,5": "", "1k_": "", "1.5k2": "", "3V3": "", "1e401": "", "--1": "", "2x": "", "1/2": "",
	} {
		got, err := ParseNumber(text)
		if (err == nil) != (want != "") || err == nil && got.RatString() != want {
			t.Errorf("%q = %v, %v; want %q", text, got, err, want)
		}
	}
}

func mustParse(t *testing.T, text string) *Node {
	t.Helper()
	n, err := Parse(text, Netlist)
	if err != nil {
		t.Fatalf("%.40s: %v", text, err)
	}
	return n
}

func TestRational(t *testing.T) {
	for text, want := range map[string]string{
		"0.1+0.2": "3/10", "-2**2": "-4", "(-2)^-3": "-1/8", "(27/8)^(2/3)": "9/4", "hypot(3,4)": "5", "exp(0)+ln(1)+log10(1m)": "-2",
		"floor(-1.5)": "-2", "ceil(-1.5)": "-1", "int(-1.5)": "-1", "round(-1.5)": "-2", "-7%3": "-1", "limit(5,3,1)": "3",
		"u(0)+ramp(-1)+sgn(-3)+abs(-2)": "2", "1<2 && !(2<=1) ? 5 : 6": "5", "pwrs(-4,0.5)": "-2", "min(3,1,2)": "1",
		"sqrt(2)": "", "1/0": "", "0^-1": "", "x": "", "pi": "", "(-8)^(1/3)": "", "10^100000": "", "delta(0)": "",
	} {
		got, ok := mustParse(t, text).Rational()
		if ok != (want != "") || ok && got.RatString() != want {
			t.Errorf("%s = %v, %v; want %q", text, got, ok, want)
		}
	}
}

func TestFloat(t *testing.T) {
	for text, want := range map[string]float64{
		"2*pi": 2 * math.Pi, "max(sqrt(2),1)": math.Sqrt2, "asin(1)": math.Pi / 2, "acos(0.5)": math.Pi / 3, "atan2(-1,-1)": -3 * math.Pi / 4,
		"atan2(0,-1)": math.Pi, "asinh(2)": math.Asinh(2), "acosh(2)": math.Acosh(2), "atanh(0.5)": math.Atanh(0.5), "1e400/1e399": 10,
	} {
		if got, ok := mustParse(t, text).Float(); !ok || math.Abs(got-want) > 1e-14 {
			t.Errorf("%s = %v, %v; want %v", text, got, ok, want)
		}
	}
	for _, text := range []string{"x", "sqrt(-1)", "ln(0)", "1e400", "v(1)"} {
		if got, ok := mustParse(t, text).Float(); ok {
			t.Errorf("%s = %v", text, got)
		}
	}
}

func TestLongAndSharedTrees(t *testing.T) {
	long := mustParse(t, strings.Repeat("1+", 9999)+"1")
	if sum, ok := mustParse(t, long.String()).Rational(); !ok || sum.RatString() != "10000" {
		t.Errorf("the sum is %v", sum)
	}
	number, named := integer(1), mustParse(t, "pi*v(a)*b")
	for range 100 {
		number, named = binary(Add, number, number), binary(Add, named, named)
	}
	if got, ok := number.Float(); !ok || got != math.Ldexp(1, 100) {
		t.Errorf("2^100 = %v", got)
	}
	if names := named.Names(); !slices.Equal(names, []string{"b", "pi"}) {
		t.Errorf("names: %v", names)
	}
}

// FuzzParse checks that an error has a place in the text, and that a constant survives printing.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{"2e^(-3)cos 2 + √2|1|²", "1k2<2 ? -2**-1 : limit(1,2,3)%2", "d^2y/dt^2 + δ'(t)", "v(a,b)/'1/3'"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, syntax := range []Syntax{Netlist, Textbook} {
			n, err := Parse(text, syntax)
			var fault *Error
			if err != nil {
				if !errors.As(err, &fault) || fault.Offset < 0 || fault.Offset > len(text) {
					t.Errorf("misplaced error %#v", err)
				}
				continue
			}
			want, constant := n.Float()
			if printed := n.String(); constant && len(printed) < maxNesting {
				if got, _ := mustParse(t, printed).Float(); got != want {
					t.Errorf("%s is %v, but %s is %v", text, want, printed, got)
				}
			}
		}
	})
}
