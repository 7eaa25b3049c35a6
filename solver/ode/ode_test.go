package ode_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/netlist/expr"
	"github.com/ringdown-go/ringdown/solver/ode"
)

// problemOf reads "equations | inputs | outputs".
func problemOf(text string) ode.Problem {
	parts := append(strings.Split(text, "|"), "", "")
	return ode.Problem{Equations: parts[:1], Inputs: parts[1:2], Outputs: strings.Fields(parts[2])}
}

func solve(t *testing.T, p ode.Problem) *ode.Result {
	t.Helper()
	result, err := ode.Solve(t.Context(), p)
	if err != nil {
		t.Fatalf("%q: %v", p.Equations, err)
	}
	return result
}

func parse(t *testing.T, text string) *expr.Node {
	t.Helper()
	node, err := expr.Parse(text, expr.Textbook)
	if err != nil {
		t.Fatal(err)
	}
	return node
}

func checkTransform(t *testing.T, name string, got exact.Value, want string) {
	t.Helper()
	value, err := exact.Scope{Values: map[string]exact.Value{"s": exact.S()}}.Evaluate(parse(t, want))
	if err != nil || !got.Sub(value).IsZero() {
		t.Errorf("%s: got %s, want %s (%v)", name, got, want, err)
	}
}

// The transforms are worked by hand.
func TestTextbookProblems(t *testing.T) {
	for _, row := range []struct{ problem, unknowns, zir, zsr string }{
		{"y'' + 3y' + 2y = x' + x, y(0) = 1, y'(0-) = -1 | x = u(t)", "y", "1/(s + 1)", "1/(s (s + 2))"},
		{"y' + y = x, y(0) = 2 | x = δ(t)", "y", "2/(s + 1)", "1/(s + 1)"},
		{"y' + y = x', x(0) = 3 | x = 1", "y", "-3/(s + 1)", "1/(s + 1)"},
		{"d²y/dt² + 4y(t) = cos 2t, y(0) = y'(0) = 1", "y", "(s + 1)/(s^2 + 4)", "s/(s^2 + 4)^2"},
		{"x' + 2y = 1; y' + 2x = 0", "x, y", "0", "1/(s^2 - 4)"},
		{"y' = -y + 1, y(0) = 5 || y'", "y", "-5/(s + 1)", "1/(s + 1)"},
		{"y' = -y + x | x = 1 | 2y-x+t", "y", "0", "2/(s (s + 1)) - 1/s + 1/s^2"},
		{"v = R i; L i' + v = V", "v, i", "0", "R V/(s (L s + R))"},
		{"x' = a - x; y = 2x + a || y", "x, y", "0", "2a/(s (s + 1)) + a/s"},
		{"y' = ky, y(0) = A", "y", "A/(s - k)", "0"},
		{"my'' + cy' + ky = F", "y", "0", "F/(s (m s^2 + c s + k))"},
		{"Li' + Ri = e^(-at)", "i", "0", "1/((L s + R)(s + a))"},
		{"x' = vx; vx' = -x; x(0) = 1", "x, vx", "s/(s^2 + 1)", "0"},
		{"y' + y = u(t)", "y", "0", "1/(s (s + 1))"},
		{"y' + y = u(t) | u = t", "y", "0", "1/(s^2 (s + 1))"},
		{"u' + u(t) = 1", "u", "0", "1/(s (s + 1))"},
		{"y' + y = 2e(t) | e = e^(-t)", "y", "0", "2/(s + 1)^2"},
		{"(y' - 1)/2 = -3(y - t)", "y", "0", "1/s^2"},
		{"2y = t", "y", "0", "1/(2s^2)"},
	} {
		result := solve(t, problemOf(row.problem))
		if got := strings.Join(result.Unknowns, ", "); got != row.unknowns {
			t.Errorf("%s: unknowns %s, want %s", row.problem, got, row.unknowns)
		}
		output := result.Outputs[0]
		for s, want := range map[*signal.Signal]string{output.ZIR: row.zir, output.ZSR: row.zsr, output.Total: row.zir + " + " + row.zsr} {
			got, _ := s.Rational()
			checkTransform(t, row.problem, got, want)
		}
	}
}

func TestTransferFunctions(t *testing.T) {
	result := solve(t, problemOf("x' + x = a' + 2b; y' + 2y = x + sin t | a = 1, b = t | y"))
	want := []string{"s/((s + 1)(s + 2))", "2/((s + 1)(s + 2))", "1/(s + 2)"}
	if len(result.Transfers) != len(want) {
		t.Fatalf("got %v", result.Transfers)
	}
	for i, transfer := range result.Transfers {
		checkTransform(t, fmt.Sprint(transfer), transfer.Function, want[i])
	}
}

func TestRefusals(t *testing.T) {
	for problem, want := range map[string]string{
		"y' + y^2 = 1":                 "not linear",
		"y y' = 1":                     "not linear",
		"y' = sin(y)":                  "not linear",
		"y' = 1/y":                     "not linear",
		"y' = x y | x = t":             "not linear",
		"t y' + y = 0":                 "time-varying",
		"y' = y(t - 1)":                "time-varying",
		"y' + y = x'":                  "1 equation for 2 unknowns",
		"y' + y = f(t)":                "1 equation for 2 unknowns",
		"y' = 1; y' = 2":               "2 equations for 1 unknown",
		"x' = 1; a + b = x":            "not clear which of a, b",
		"x' + y' = 1; 2x' + 2y' = 2":   "equations 1, 2 repeat or contradict",
		"y' - y' = 1":                  "cancel from equation 1",
		"y' + y = 0, y'(0) = 1":        "cannot be used",
		"y' = x, x(0) = 1 | x = t":     "never differentiated",
		"y' = 0, y(1) = 1":             "t = 0 only",
		"y' = 0, z(0) = 1":             "z is not in the equations",
		"y' = 0, y(0) = 1, y(0) = 2":   "twice",
		"y' = 0, y(0) = y":             "a constant",
		"y' + y = delta(t), y(0+) = 1": "jumps",
		"y' = 1 | z = 1":               "z is not in the equations",
		"y' = x | x = y":               "function of t alone",
		"y' = x | x = 1, x = 2":        "twice",
		"y' = x | x":                   "NAME=SIGNAL",
		"y' = 1/t":                     "rational",
		"y' = 1 || 2t":                 "none of the unknowns",
		"dy/dx = y":                    "the variable is t",
		"y' + int(y) = 1":              "integral",
		"d^5000y/dt^5000 = 1":          "limit",
		"y(0) = 1":                     "no equation",
		"y'/(a - a) = 1":               "division by zero",
	} {
		if _, err := ode.Solve(t.Context(), problemOf(problem)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", problem, err, want)
		}
	}
}

func TestErrorHasItsPlace(t *testing.T) {
	_, err := ode.Solve(t.Context(), problemOf("x' = y; y' = 1 + sin(x)"))
	var whole *ode.Error
	var place *expr.Error
	if !errors.As(err, &whole) || !errors.As(err, &place) || whole.Text[place.Offset:] != "sin(x)" {
		t.Errorf("got %#v at %#v", whole, place)
	}
}

func TestNotes(t *testing.T) {
	for problem, want := range map[string]string{
		"y' + y = delta(t), y(0) = 2":       "from its initial condition 2 at 0⁻ to 3 at 0⁺",
		"x' + y' = 0; x = 2y; x(0) = 3":     "from its initial condition 3 at 0⁻ to 2 at 0⁺",
		"y' + y = x":                        "x is taken as a constant",
		"y' + y = x | x = 2u(-t) + u(t)":    "before t = 0 is not used",
		"y' = ky":                           "ky is read as k·y",
		"y' + y = 1, y(0+) = 2":             "",
		"y'' + y = u(t), y(0) = y'(0) = -1": "",
	} {
		if got := strings.Join(solve(t, problemOf(problem)).Notes, "\n"); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s: notes %q, want %q", problem, got, want)
		}
	}
}

// derivatives returns a signal's first few derivatives at a time, by differentiating its formula.
func derivatives(t *testing.T, s *signal.Signal, count int, at float64) []float64 {
	t.Helper()
	form, err := s.Numeric(t.Context())
	values := make([]float64, count)
	for k := 0; k < count && err == nil; k++ {
		var sample []float64
		if sample, _, err = form.At(t.Context(), []exact.Value{exact.Float(at)}); err == nil {
			values[k], form = sample[0], form.Derivative()
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return values
}

// randomSystem is y_i⁽ⁿ⁾ = Σ weights[i][j][k]·y_j⁽ᵏ⁾ + (i + 1)·(x + forcing), with k < n.
type randomSystem struct {
	ode.Problem
	order   int
	weights [][][]float64
	initial [][]float64
}

func newRandomSystem(r *rand.Rand) randomSystem {
	size := 1 + r.IntN(3)
	s := randomSystem{order: 1 + r.IntN(4-size), weights: make([][][]float64, size), initial: make([][]float64, size)}
	s.Inputs = []string{"x = t e^(-t)"}
	for i := range size {
		equation := fmt.Sprintf("y%d%s = %d (x + cos(2t) u(t - 1))", i, strings.Repeat("'", s.order), i+1)
		s.weights[i] = make([][]float64, size)
		for k := range s.order {
			primes := strings.Repeat("'", k)
			s.initial[i] = append(s.initial[i], float64(r.IntN(7)-3))
			s.Initial = append(s.Initial, fmt.Sprintf("y%d%s = %g", i, primes, s.initial[i][k]))
			for j := range size {
				s.weights[i][j] = append(s.weights[i][j], float64(r.IntN(7)-4))
				equation += fmt.Sprintf(" + %g y%d%s", s.weights[i][j][k], j, primes)
			}
		}
		s.Equations, s.Outputs = append(s.Equations, equation), append(s.Outputs, fmt.Sprint("y", i))
	}
	return s
}

func TestSolutionsSatisfyTheirEquationsAndConditions(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 1))
	for range 40 {
		s := newRandomSystem(r)
		result := solve(t, s.Problem)
		for _, at := range []float64{0, 0.4, 1, 1.9} {
			drive := at * math.Exp(-at)
			if at >= 1 {
				drive += math.Cos(2 * at)
			}
			y := make([][]float64, len(result.Outputs))
			for i, output := range result.Outputs {
				y[i] = derivatives(t, output.Total, s.order+1, at)
			}
			for i := range y {
				residual, scale := y[i][s.order]-float64(i+1)*drive, 1.0
				for k := range s.order {
					for j := range y {
						residual, scale = residual-s.weights[i][j][k]*y[j][k], scale+math.Abs(y[j][k])
					}
					if at == 0 && math.Abs(y[i][k]-s.initial[i][k]) > 1e-10 {
						t.Errorf("%q, %q: derivative %d of y%d starts at %g", s.Equations, s.Initial, k, i, y[i][k])
					}
				}
				if !(math.Abs(residual) <= 1e-9*scale) {
					t.Errorf("%q: equation %d is out by %g at %g", s.Equations, i, residual, at)
				}
			}
		}
	}
}
