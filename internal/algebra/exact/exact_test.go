package exact

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

func testScope() Scope {
	return Scope{
		Positive: map[string]bool{"R": true, "L": true, "C": true, "R1": true, "R2": true, "C1": true, "C2": true},
		Values:   map[string]Value{"s": S(), "j": J()},
	}
}

func parse(t *testing.T, text string) Value {
	t.Helper()
	node, err := expr.Parse(text, expr.Textbook)
	if err != nil {
		t.Fatal(err)
	}
	v, err := testScope().Evaluate(node)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return v
}

func TestLowestTermsAndText(t *testing.T) {
	for text, want := range map[string]string{
		"1/2 + 1/3":                       "5/6",
		"sqrt(8)*sqrt(6)":                 "4√3",
		"1/(1 + sqrt(2))":                 "√2 - 1",
		"(s^2 - 1)/(s + 1)":               "s - 1",
		"(s^2 - 2)/(s + sqrt(2))":         "s - √2",
		"(s + sqrt(2))^2/(s + sqrt(2))":   "s + √2",
		"1/(1/R + 1/(s*L) + s*C)":         "R·L·s/(R·L·C·s^2 + L·s + R)",
		"sqrt(1/(L*C))":                   "1/√(L·C)",
		"sqrt(R^2*L)":                     "R·√L",
		"-(v0 - A)":                       "A - v0",
		"a/(a - b) + b/(b - a)":           "1",
		"exp(-1)*exp(-2)":                 "e^(-3)",
		"exp(ln(7))":                      "7",
		"sin(pi/6) + cos(5*pi/3)":         "1",
		"atan(-sqrt(3))":                  "-π/3",
		"1/(10*s^2 + 25*s + 1)":           "0.1/(s^2 + (5/2)s + 0.1)",
		"6/(3*s + 1000)":                  "6/(3s + 1000)",
		"123456789012345/987654321098767": "0.125",
		"R10*R2*C1":                       "R2·R10·C1",
		"(a + b)*(a - b)/(R*C)":           "(a^2 - b^2)/(R·C)",
	} {
		if got := parse(t, text).String(); got != want {
			t.Errorf("%s is %s, want %s", text, got, want)
		}
	}
}

func TestRoundingIsMarked(t *testing.T) {
	long := parse(t, "123456789012345/987654321098767")
	if style := Readable(7); !style.Of(long).IsRounded() || style.Whole().Of(long).IsRounded() {
		t.Error("a long fraction is rounded, and marked so, only in the readable style")
	}
}

func TestZeroIsDecided(t *testing.T) {
	for text, want := range map[string]bool{
		"sqrt(2)*sqrt(3) - sqrt(6)":                                   true,
		"sqrt(1000003*1000033)*sqrt(1000003) - 1000003*sqrt(1000033)": true,
		"sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2)":                           true,
		"cos(1)^2 + sin(1)^2 - 1":                                     true,
		"exp(a)*exp(-a) - 1":                                          true,
		"sqrt(2) - 1.41421356237309504880168872":                      false,
		"exp(1e-100) - 1":                                             false,
		"exp(-5000)":                                                  false,
		"a - b":                                                       false,
	} {
		if got := parse(t, text).IsZero(); got != want {
			t.Errorf("IsZero(%s) = %v", text, got)
		}
	}
}

func TestSigns(t *testing.T) {
	for text, want := range map[string]Signs{
		"pi - 22/7":         Negative,
		"R/(2*L)":           Positive,
		"-w^2":              Negative | Zero,
		"a":                 anySign,
		"R^2*C - 4*L":       anySign,
		"(R - L)^2":         Positive | Zero,
		"(a - b)^2 + R":     Positive,
		"R^2 - 3*R*L + L^2": anySign,
		"(R1*C1 + R1*C2 + R2*C2)^2 - 4*R1*R2*C1*C2": Positive,
	} {
		if got := parse(t, text).Signs(); got != want {
			t.Errorf("Signs(%s) = %03b, want %03b", text, got, want)
		}
	}
}

func TestConjugateFactorsAreReal(t *testing.T) {
	got, ok := parse(t, "(s + 2 + j)*(s + 2 - j)/((s + 2*j)*(s - 2*j))").Real()
	if !ok || !got.Equal(parse(t, "(s^2 + 4*s + 5)/(s^2 + 4)")) {
		t.Errorf("got %s, %v", got, ok)
	}
	if _, ok := parse(t, "1/(s + j)").Real(); ok {
		t.Error("1/(s + j) is not real")
	}
}

func TestAbsOfSymbols(t *testing.T) {
	values := map[string]Value{"w": Int(-5), "z": Ratio(3, 5)}
	for text, want := range map[string]float64{"w": 5, "w*sqrt(1 - z^2)": 4, "w/sqrt(1 - z^2)": 6.25, "z/w": 0.12} {
		if got := parse(t, text).Abs().Substitute(values).Float64(); got != want {
			t.Errorf("|%s| is %g, want %g", text, got, want)
		}
	}
}

func TestFloor(t *testing.T) {
	for text, want := range map[string]string{"-7/2": "-4", "1e20*pi": "314159265358979323846", "cos(1)^2 + sin(1)^2": "1", "-sqrt(2)": "-2"} {
		if got := parse(t, text).Floor().String(); got != want {
			t.Errorf("⌊%s⌋ = %s, want %s", text, got, want)
		}
	}
}

// Exact arithmetic followed by substitution agrees with floating point on the substituted values.
func TestArithmeticAgreesWithFloats(t *testing.T) {
	type pair struct {
		v Value
		x float64
	}
	leaves := []pair{
		{Symbol("a", false), -1.25}, {Symbol("R", true), 3.5}, {Int(2).Sqrt(), math.Sqrt2}, {Int(15).Sqrt(), math.Sqrt(15)},
		{Symbol("R", true).Sqrt(), math.Sqrt(3.5)}, {Pi(), math.Pi}, {Ratio(-2, 7), -2.0 / 7}, {Int(1).Exp().Inexact(), math.E},
	}
	values := map[string]Value{"a": Float(-1.25), "R": Float(3.5)}
	random := rand.New(rand.NewPCG(1, 2))
	var tree func(depth int) pair
	tree = func(depth int) pair {
		if depth == 0 {
			return leaves[random.IntN(len(leaves))]
		}
		p, q := tree(depth-1), tree(random.IntN(depth))
		switch random.IntN(4) {
		case 0:
			return pair{p.v.Add(q.v), p.x + q.x}
		case 1:
			return pair{p.v.Sub(q.v), p.x - q.x}
		case 2:
			if math.Abs(q.x) > 1e-3 {
				return pair{p.v.Quo(q.v), p.x / q.x}
			}
		}
		return pair{p.v.Mul(q.v), p.x * q.x}
	}
	for range 400 {
		p := tree(3)
		if got := p.v.Substitute(values).Float64(); !(math.Abs(got-p.x) <= 1e-9*(1+math.Abs(p.x))) {
			t.Fatalf("%s is %g, want %g", p.v, got, p.x)
		}
	}
}

func TestBadExpressions(t *testing.T) {
	for text, want := range map[string]string{
		"1/(a - a)": "division by zero", "sqrt(-2)": "not real", "ln(0)": "positive", "sqrt(s)": "rational",
		"(s + 1)^5000": "limit", "((7^2000)^2000)": "limit", "exp(1e9)": "limit", "(a+b+c+d+f+g+h+k)^200": "limit",
	} {
		node, err := expr.Parse(text, expr.Textbook)
		if err == nil {
			_, err = testScope().Evaluate(node)
		}
		if !errors.As(err, new(*expr.Error)) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestWordArithmeticAgreesWithBigRat(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	fraction := func() *big.Rat {
		return big.NewRat(int64(random.Uint64())>>random.IntN(64), 1+random.Int64N(math.MaxInt64)>>random.IntN(64))
	}
	for range 20_000 {
		x, y := fraction(), fraction()
		if addRat(x, y).String() != new(big.Rat).Add(x, y).String() || mulRat(x, y).String() != new(big.Rat).Mul(x, y).String() || cmpRat(x, y) != x.Cmp(y) {
			t.Fatalf("wrong for %v and %v", x, y)
		}
	}
}
