package present

import (
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/netlist/expr"
	"github.com/ringdown-go/ringdown/solver"
)

// stepReader follows the working as the terminal shows it, with nothing but complex arithmetic at
// one value of s. Each name that an equation defines again must keep its value.
type stepReader struct {
	t       *testing.T
	values  map[string]complex128
	matrix  [][3][]string // entries, unknown and right side of each row
	pending [][2]string   // equations that wait for the names in them
	checked int
}

func newStepReader(t *testing.T, s complex128) *stepReader {
	return &stepReader{t: t, values: map[string]complex128{
		"s": s, "j": 1i, "pi": math.Pi, "e": math.E, "R": 3, "L": 0.7, "C": 0.11, "Vs": 5, "v0": 2, "i0": -1, "a": 1.5,
	}}
}

// spelling turns what a textbook prints into names and calls that the parser takes.
func spelling(text string) string {
	text = regexp.MustCompile(`\b(\w+)\(s\)`).ReplaceAllString(text, "${1}_s")
	text = regexp.MustCompile(`(K\d+)\^\*`).ReplaceAllString(text, "${1}_conjugate")
	text = regexp.MustCompile(`√([\d.]+|\pL\w*)`).ReplaceAllString(text, "√($1)")
	text = regexp.MustCompile(`(\d|\))([sjtπ√(])`).ReplaceAllString(text, "$1*$2")
	return strings.NewReplacer("·", "*", "√", "sqrt", "π", "pi", "α", "alpha", "β", "beta", "ω₀", "w0", "ω_d", "wd").Replace(text)
}

func (r *stepReader) evaluate(text string) (value complex128, known bool) {
	r.t.Helper()
	node, err := expr.Parse(spelling(text), expr.Netlist)
	if err != nil {
		r.t.Fatalf("%s: %v", spelling(text), err)
	}
	known = true
	var walk func(n *expr.Node) complex128
	walk = func(n *expr.Node) complex128 {
		var args [2]complex128
		for i, arg := range n.Args {
			args[i] = walk(arg)
		}
		switch n.Op {
		case expr.Number:
			x, _ := n.Value.Float64()
			return complex(x, 0)
		case expr.Name:
			name, conjugate := strings.CutSuffix(n.Name, "_conjugate")
			value, ok := r.values[name]
			if known = known && ok; conjugate {
				return cmplx.Conj(value)
			}
			return value
		case expr.Call:
			return map[string]func(complex128) complex128{"sqrt": cmplx.Sqrt, "exp": cmplx.Exp, "cos": cmplx.Cos, "sin": cmplx.Sin}[n.Name](args[0])
		case expr.Pow:
			return cmplx.Pow(args[0], args[1])
		}
		return map[expr.Op]complex128{expr.Neg: -args[0], expr.Add: args[0] + args[1], expr.Sub: args[0] - args[1],
			expr.Mul: args[0] * args[1], expr.Div: args[0] / args[1]}[n.Op]
	}
	return walk(node), known
}

func (r *stepReader) number(text string) complex128 {
	r.t.Helper()
	value, known := r.evaluate(text)
	if !known {
		r.t.Fatalf("%s uses a name that is not defined", text)
	}
	return value
}

func (r *stepReader) define(name string, value complex128, from string) {
	r.t.Helper()
	old, defined := r.values[name]
	if !defined {
		r.values[name] = value
		return
	}
	if r.checked++; !(cmplx.Abs(value-old) <= 2e-5*cmplx.Abs(old)) {
		r.t.Errorf("%s is %v by %s, but %v by the steps before", name, value, from, old)
	}
}

// settle takes the equations whose names are all known by now.
func (r *stepReader) settle() {
	for i := 0; i < len(r.pending); i++ {
		if value, known := r.evaluate(r.pending[i][1]); known {
			equation := r.pending[i]
			r.pending, i = slices.Delete(r.pending, i, i+1), -1
			r.define(spelling(equation[0]), value, equation[1])
		}
	}
}

// forget drops the names that start a new part of the working.
func (r *stepReader) forget(pattern string) {
	if r.settle(); len(r.pending) > 0 && pattern != "K" {
		r.t.Errorf("never defined: a name in %v", r.pending)
	}
	for name := range r.values {
		if regexp.MustCompile("^(" + pattern + ")").MatchString(name) {
			delete(r.values, name)
		}
	}
}

// solve solves the printed matrix equation by Gauss-Jordan elimination, and returns an output.
func (r *stepReader) solve(output string) complex128 {
	n := len(r.matrix)
	rows := make([][]complex128, n)
	for i, row := range r.matrix {
		for _, entry := range append(slices.Clone(row[0]), row[2]...) {
			rows[i] = append(rows[i], r.number(entry))
		}
	}
	for k := range n {
		for i := k + 1; i < n; i++ {
			if cmplx.Abs(rows[i][k]) > cmplx.Abs(rows[k][k]) {
				rows[i], rows[k] = rows[k], rows[i]
			}
		}
		for i := range n {
			for c, factor := k, rows[i][k]/rows[k][k]; c <= n && i != k; c++ {
				rows[i][c] -= factor * rows[k][c]
			}
		}
	}
	var value complex128
	for side, name := range strings.Split(output[2:len(output)-1], ",") {
		i := slices.IndexFunc(r.matrix, func(row [3][]string) bool { return row[1][0] == strings.ToUpper(output[:1])+"("+name+")" })
		value += complex(float64(1-2*side), 0) * rows[i][n] / rows[i][i]
	}
	return value
}

func (r *stepReader) read(text string) {
	columns, brackets := regexp.MustCompile(`\s{2,}`), regexp.MustCompile(`\[ (.*?) +\]`)
	equation := regexp.MustCompile(`^(\w+\(s\)|K\d+|α|β|ω₀|ω_d) [=≈] (.*)$`)
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		output, solving := strings.CutPrefix(line, "Solving for ")
		switch {
		case strings.HasPrefix(line, "Nodal equations"):
			r.forget(`\w+_s`)
			r.matrix = nil
		case solving:
			r.forget(`[YFGH]_|K`)
			output, _, _ = strings.Cut(output, ", ")
			r.values["Y_s"] = r.solve(output)
		case strings.HasPrefix(line, "fractions"):
			r.forget("K")
		case strings.HasPrefix(line, "[ "):
			var row [3][]string
			for k, match := range brackets.FindAllStringSubmatch(line, 3) {
				row[k] = columns.Split(match[1], -1)
			}
			r.matrix = append(r.matrix, row)
		}
		for _, cell := range columns.Split(line, -1) {
			if match := equation.FindStringSubmatch(cell); match != nil {
				r.pending = append(r.pending, [2]string{match[1], match[2]})
			}
		}
	}
	r.forget("Y")
}

func circuitStepsText(t *testing.T, c *netlist.Circuit, o Options) (string, *solver.Result) {
	t.Helper()
	result, err := solver.Solve(t.Context(), c, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	blocks, err := o.CircuitSteps(t.Context(), c, result)
	if err != nil {
		t.Fatal(err)
	}
	return (&document.Document{Blocks: blocks}).Text(), result
}

func stepsCircuit(t *testing.T, name, deck string) *netlist.Circuit {
	t.Helper()
	c, err := netlist.Read(t.Context(), name, []byte(deck), netlist.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// The matrix equation, solved here, must give ZIR + ZSR, the factored form, and the sum of the fractions.
func TestThePrintedEquationsSolveToThePrintedAnswers(t *testing.T) {
	decks := map[string]string{
		"coupled.cir": "t\nI1 0 a {u(t-1)+t}\nR1 a 0 2\nL1 a 0 1 IC=1\nL2 b 0 2 IC=-3\nK1 L1 L2 0.5\nR2 b 0 3\n.print tran v(b) i(L1)\n",
		"ringing.cir": "t\nV1 in 0 SIN(1 2 1)\nS1 in a closes=1\nR0 in a 5\nL1 a b 1\nC1 b 0 0.1 IC=2\n.tran 1m 2 UIC\n.print tran v(b)\n",
	}
	paths, _ := filepath.Glob(filepath.Join("..", "..", "examples", "*"))
	for _, path := range paths {
		// Of the three dampings of symbolic-rlc, only one holds at any one set of values.
		if ext := filepath.Ext(path); (ext == ".cir" || ext == ".yaml") && !strings.Contains(path, "symbolic-rlc") {
			deck, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			decks[filepath.Base(path)] = string(deck)
		}
	}
	if len(decks) < 10 {
		t.Fatal("the examples are missing")
	}
	for name, deck := range decks {
		t.Run(name, func(t *testing.T) {
			c := stepsCircuit(t, name, deck)
			text, result := circuitStepsText(t, c, Options{Digits: 12})
			scale := 1.0
			if c.Tran != nil {
				scale, _ = c.Tran.Stop.Float64()
			}
			r := newStepReader(t, (2+3i)/complex(scale, 0))
			if r.read(text); r.checked < 3*len(result.Outputs)*len(result.Intervals) || t.Failed() {
				t.Errorf("%d equations were checked in\n%s", r.checked, text)
			}
		})
	}
}

func inverseStepsText(t *testing.T, transform string, strip *signal.Strip) string {
	t.Helper()
	node, err := expr.Parse(transform, expr.Textbook)
	if err != nil {
		t.Fatal(err)
	}
	space := new(signal.Space)
	s, err := space.FromTransform(node, exact.Scope{})
	if err == nil && strip != nil {
		s, err = s.Within(t.Context(), *strip)
	}
	if err != nil {
		t.Fatal(err)
	}
	blocks, err := Options{}.InverseSteps(t.Context(), "f", s, space)
	if err != nil {
		t.Fatal(err)
	}
	return (&document.Document{Blocks: blocks}).Text()
}

func TestThePrintedFractionsAddUpToTheTransform(t *testing.T) {
	for _, transform := range []string{
		"(s^4+1)/(s+1)^3", "768/(s^2+6*s+25)^2", "1/(s^3+2*s+1)", "(3*s+1)/(2*s^2+s-4)/s^2",
		"(1-exp(-s))/s^2 + exp(-2*s)/(s+a)", "1/((s+a)^2*(s^2+9))", "s^2/(s^2+1)^3",
	} {
		t.Run(transform, func(t *testing.T) {
			text, r := inverseStepsText(t, transform, nil), newStepReader(t, 0.4+1.3i)
			r.values["F_s"] = r.number(transform)
			if r.read(text); r.checked < 2 || t.Failed() {
				t.Errorf("%d equations were checked in\n%s", r.checked, text)
			}
		})
	}
}

func requireSteps(t *testing.T, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}

func TestEachTermHasItsPair(t *testing.T) {
	// With x = s + 1, s⁴ + 1 = x⁴ - 4x³ + 6x² - 4x + 2.
	requireSteps(t, inverseStepsText(t, "(s^4+1)/(s+1)^3", nil), "s - 3 ↔ δ′(t) - 3·δ(t)", "K1 = 2", "K2 = -4", "K3 = 6",
		"from derivative 2 of (s + 1)^3·F(s) at s = -1, over 2!", "2/(s + 1)^3 ↔ t^2·e^(-t)")
	zero, one := exact.Int(0), exact.Int(1)
	requireSteps(t, inverseStepsText(t, "2/(1-s^2)", &signal.Strip{Left: &zero, Right: &one}),
		"-1/(s - 1) ↔ e^t·u(-t)", "right of the region", "1/(s + 1) ↔ e^(-t)·u(t)")
	requireSteps(t, inverseStepsText(t, "exp(-2s)/(s+3)", nil), "F(s) = e^(-2s)·G(s)", "↔ g(t - T)·u(t - T)", "g(t) = e^(-3t)")
	requireSteps(t, inverseStepsText(t, "1/(s^3+a*s+1)", nil), "The working ends here", "--set a=VALUE")
}

func TestTheWorkingSaysWhereTheStateComesFrom(t *testing.T) {
	text, _ := circuitStepsText(t, stepsCircuit(t, "a.cir", "t\nV1 in 0 12\nS1 in a opens=0\nR1 a b 1\nR2 b 0 2\nC1 b 0 1\nL1 b c 2 IC=0\nR3 c 0 1\n"), Options{})
	requireSteps(t, text, "V1 = 12 V, S1 closed", "v(b) = 8 V", "the steady state", "its initial condition", "S1 is open", "8/s")
}

func TestEachDampingIsWorked(t *testing.T) {
	text, _ := circuitStepsText(t, stepsCircuit(t, "a.cir", "t\nV1 in 0 1\nR1 in a R\nL1 a b L\nC1 b 0 C\n.print tran v(b)\n"), Options{})
	requireSteps(t, text, "the case is underdamped", "the case is critically damped", "the case is overdamped", "K2/(s + α)^2")
}

func TestALargeCircuitGetsASummary(t *testing.T) {
	deck := "t\nV1 a 0 1\n"
	for node := 'a'; node < 'o'; node++ {
		deck += strings.NewReplacer("?", string(node), "!", string(node+1)).Replace("R? ? ! 1\nC? ! 0 1\n")
	}
	c := stepsCircuit(t, "a.cir", deck+".print tran v(o)\n")
	text, _ := circuitStepsText(t, c, Options{})
	if requireSteps(t, text, "There are 16 equations", "degree 14", "is of order 15"); strings.Contains(text, "[ V(a)") {
		t.Error("the matrix is shown")
	}
	text, _ = circuitStepsText(t, c, Options{Full: true})
	requireSteps(t, text, "[ V(a)", "K15")
}
