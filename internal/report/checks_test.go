package report

import (
	"strings"
	"testing"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/present"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

func composed(t *testing.T, deck string) *composer {
	t.Helper()
	c := must(netlist.Read(t.Context(), "a.cir", []byte("title\n"+deck), netlist.Options{}))
	r := &composer{options: Options{Format: HTML}, circuit: c, entry: new(Entry)}
	if err := r.compose(t.Context()); err != nil {
		t.Fatal(err)
	}
	return r
}

func verdicts(findings ...finding) string {
	var words []string
	for _, f := range findings {
		words = append(words, map[[2]bool]string{{true, true}: "passed", {true, false}: "failed", {false, false}: "skipped"}[[2]bool{f.applies, f.passed}])
	}
	return strings.Join(words, " ")
}

// theorems judges the formula of one circuit's first output by the transform of another's.
func theorems(t *testing.T, transform, formula *composer) (initial, final finding) {
	forms := must(formula.outcome.Outputs[0].Total.Forms(t.Context()))
	response := transform.outcome.Outputs[0]
	return must(initialValue(t.Context(), present.Options{}, response, forms)), finalValue(present.Options{}, response, forms)
}

func TestTheChecksPassForEveryKindOfPartAndSource(t *testing.T) {
	const load = "R1 in out 1\nC1 out 0 1 IC=2\n.print tran v(out)\n"
	for deck, final := range map[string]string{
		"V1 in 0 PWL(0 0 1 3 2 -1)\n" + load:                                          "tends to -1 V",
		"V1 in 0 {delta(t) + 4*u(t-1)}\n" + load:                                      "tends to 4 V",
		"V1 in 0 PULSE(0 7 0 0 0 1 1)\n" + load:                                       "tends to 7 V",
		"V1 in 0 SIN(0 1 1)\n" + load:                                                 "no limit",
		"V1 in 0 Vs\n" + load:                                                         "tends to Vs",
		"V1 a 0 6\nS1 a in opens=1\nR2 in 0 1\n" + load:                               "tends to 0 V",
		"V9 z 0 1\nR9 z 0 1\nI1 0 a 2\nR2 a 0 3\nG1 0 in a 0 0.5\nR3 in 0 1\n" + load: "tends to 3 V",
		"V1 a 0 1\nR2 a 0 0.5\nH1 in 0 V1 4\n" + load:                                 "tends to -8 V",
		"V1 a 0 1\nR2 a n 1\nR3 n in 2\nE1 in 0 opamp 0 n\n" + load:                   "tends to -2 V",
		"V1 a 0 1\nE1 in 0 LAPLACE {v(a)} {6/(s+2)}\n" + load:                         "tends to 3 V",
		"V1 a 0 1\nR2 a b 1\nL1 b 0 1 IC=1\nL2 in 0 2\nK1 L1 L2 0.5\n" + load:         "tends to 0 V",
		"V1 a 0 3\nR0 a b 0\nR2 b c 1\nL1 c d 1\nC2 d 0 2\nL2 d in 3\n" + load:        "tends to 3 V",
		"V1 a 0 A\nR2 a b R\nL1 b in L IC=i0\nC2 in 0 C IC=v0\n.print tran v(in)\n":   "tends to A",
		"V1 a 0 1\nS1 a in closes=0\nC2 in 0 1\nR2 in 0 1\n.tran 1 2 UIC\n" + load:    "tends to 1 V",
	} {
		r := composed(t, deck)
		_, got := theorems(t, r, r)
		if laws := r.kirchhoff(t.Context()); r.entry.Status != Passed || verdicts(laws...) != "passed passed" || !strings.Contains(got.detail.Text(), final) {
			t.Errorf("%s%v; laws: %s; final value: %s", deck, r.entry.Problems, laws[0].detail.Text(), got.detail.Text())
		}
	}
}

func TestTheTheoremsCatchAWrongFormula(t *testing.T) {
	for _, right := range []string{lowPass, "V1 in 0 5\nR1 in a 1\nC2 a 0 1\nR2 a b 2\nC3 b 0 3\nR3 b out 5\nC1 out 0 1 IC=1\n.print tran v(out)\n"} {
		for _, test := range [][3]string{{"IC=1", "IC=1.000001", "failed passed"}, {"in 0 5", "in 0 5.000001", "passed failed"}} {
			if got := verdicts(theorems(t, composed(t, right), composed(t, strings.Replace(right, test[0], test[1], 1)))); got != test[2] {
				t.Errorf("with %s, the theorems %s", test[1], got)
			}
		}
	}
}

// The laws of one circuit must fail on the solution of another, however slightly it differs.
func TestKirchhoffsLawsCatchAWrongSolution(t *testing.T) {
	for _, source := range []string{"5", "Vs"} {
		right := "V1 in 0 " + source + "\nR1 in a 8\nL1 a out 1\nC1 out 0 50m IC=10\n.tran 1m 2 UIC\n"
		for _, test := range [][3]string{
			{"a 8", "a 8", "passed passed"}, {"a 8", "a 8.000001", "failed passed"},
			{"50m", "50.00001m", "failed passed"}, {"out 1", "out 1.000001", "passed failed"},
		} {
			r := composed(t, right)
			other := must(netlist.Read(t.Context(), "b.cir", []byte("title\n"+strings.Replace(right, test[0], test[1], 1)), netlist.Options{}))
			r.audit.responses = must(solver.Solve(t.Context(), other, solver.Options{Outputs: r.audit.outputs()})).Outputs
			if got := verdicts(must(r.audit.findings(t.Context(), r.outcome.Result, exact.Int(2)))...); got != test[2] {
				t.Errorf("source %s, with %s: the laws %s", source, test[1], got)
			}
		}
	}
}

func TestAFailedCheckFailsTheReport(t *testing.T) {
	r := composed(t, lowPass)
	r.samples[0].values[1][7] += 1e-9
	r.samples[0].bound = 1e-9
	if err := r.check(t.Context()); err != nil || r.entry.Status != Failed {
		t.Fatal(err, r.entry.Status)
	}
	requireAll(t, "the problems", strings.Join(r.entry.Problems, "\n"), "superposition failed", "error bound failed")
}

func TestWhatCannotBeCheckedIsNotCalledPassed(t *testing.T) {
	for name, deck := range map[string]string{
		"a node cut off": "V1 in 0 1\nR1 in out 1\nC1 out 0 1\nS1 out x closes=1\nR2 x y 1\nS2 y 0 closes=1\n.print tran v(out)\n",
		"overflow":       "I1 0 out 1\nR1 out 0 -1\nC1 out 0 1\n.tran 1 1000 UIC\n",
	} {
		if got := verdicts(composed(t, deck).kirchhoff(t.Context())...); got != "skipped" {
			t.Errorf("%s: the laws %s", name, got)
		}
	}
}
