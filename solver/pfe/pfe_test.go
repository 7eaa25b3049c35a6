package pfe_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/netlist/expr"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

func parse(t *testing.T, text string) exact.Value {
	t.Helper()
	node, err := expr.Parse(text, expr.Textbook)
	if err != nil {
		t.Fatal(err)
	}
	v, err := exact.Scope{Values: map[string]exact.Value{"s": exact.S()}}.Evaluate(node)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

// describe writes "impulses; pole: coefficients; ..." with complex numbers as {re im}.
func describe(x pfe.Expansion) string {
	var modes []string
	for _, mode := range x.Modes {
		modes = append(modes, fmt.Sprint(mode.Pole.At, ": ", mode.Coefficients))
	}
	slices.Sort(modes)
	return strings.Join(append([]string{fmt.Sprint(x.Impulses)}, modes...), "; ")
}

// The expansions were worked by the cover-up rule.
func TestExpansions(t *testing.T) {
	for text, want := range map[string]string{
		"(s-1)/((s+1)(s+2))":   "[]; {-1 0}: [{-2 0}]; {-2 0}: [{3 0}]",
		"(s-1)/((s+1)^3(s+2))": "[]; {-1 0}: [{-3 0} {3 0} {-1 0}]; {-2 0}: [{3 0}]",
		"(s^3+2s+1)/(s+1)":     "[3 -1 1]; {-1 0}: [{-2 0}]",
		"50/(s^2+8s+20)":       "[]; {-4 2}: [{0 -25/2}]",
		"s/(s^2+1)^2":          "[]; {0 1}: [{0 0} {0 -1/4}]",
		"1/(s^2-2)":            "[]; {-√2 0}: [{-√2/4 0}]; {√2 0}: [{√2/4 0}]",
		"1/(s^2+2sqrt(2)s+2)":  "[]; {-√2 0}: [{0 0} {1 0}]",
		"1/(s^2+(a+b)s+a*b)":   "[]; {-a 0}: [{-1/(a - b) 0}]; {-b 0}: [{1/(a - b) 0}]",
	} {
		x, err := new(pfe.Expander).Expand(t.Context(), parse(t, text), nil)
		if got := describe(x); err != nil || got != want {
			t.Errorf("%s expands to %s (%v), want %s", text, got, err, want)
		}
	}
}

func TestExpansionRecombinesExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	small := func() exact.Value { return exact.Ratio(random.Int64N(13)-6, 1+random.Int64N(3)) }
	for range 150 {
		f := exact.Polynomial{small(), small(), small(), small(), exact.Int(1)}[random.IntN(5):].Value()
		for range 1 + random.IntN(3) {
			factor := exact.Polynomial{small(), small(), exact.Int(1)}[random.IntN(2):].Value()
			f = f.Mul(factor.Pow(-1 - random.IntN(3)))
		}
		x, err := new(pfe.Expander).Expand(t.Context(), f, nil)
		if err != nil || !x.Transform().Equal(f) {
			t.Fatalf("%s recombines to %s (%v)", f, x.Transform(), err)
		}
	}
}

// Under each damping, values that meet its condition make the expansion equal the function.
func TestEachDampingRecombines(t *testing.T) {
	examples := map[pfe.Damping]int64{pfe.Underdamped: 1, pfe.Critical: 4, pfe.Overdamped: 5}
	for _, text := range []string{"(s+c)/(s*(s^2+a*s+4))", "(s+c)/((s+3)(s^2+a*s+4)^2)"} {
		expander, f := new(pfe.Expander), parse(t, text)
		quadratics, err := expander.Quadratics(t.Context(), f)
		if err != nil || len(quadratics) != 1 || len(quadratics[0].Dampings) != len(examples) {
			t.Fatalf("%s has the quadratics %v (%v)", text, quadratics, err)
		}
		for damping, a := range examples {
			x, err := expander.Expand(t.Context(), f, pfe.Choice{quadratics[0]: damping})
			values := map[string]exact.Value{"a": exact.Int(a), "c": exact.Int(7)}
			if err != nil || !x.Transform().Substitute(values).Equal(f.Substitute(values)) {
				t.Errorf("%s, %s: got %s (%v)", text, damping, x.Transform().Substitute(values), err)
			}
		}
	}
}

func TestRepeatedApproximatePoles(t *testing.T) {
	// The inverse transform of 1/(s³ + s + 1)² starts as t⁵/5!, so its first five derivatives at 0 vanish.
	x, err := new(pfe.Expander).Expand(t.Context(), parse(t, "1/(s^3+s+1)^2"), nil)
	if err != nil {
		t.Fatal(err)
	}
	for n, want := range []int64{0, 0, 0, 0, 0, 1} {
		var sum exact.Value
		for _, m := range x.Modes {
			// The n-th derivative of (c₀ + c₁·t)·e^(pt) at 0 is c₀·pⁿ + n·c₁·pⁿ⁻¹.
			term := m.Coefficients[0].Mul(m.Pole.At.Pow(n)).Add(m.Coefficients[1].Mul(m.Pole.At.Pow(n - 1)).Scale(exact.Int(int64(n))))
			if sum = sum.Add(term.Re); m.Pole.Pair {
				sum = sum.Add(term.Re)
			}
		}
		if !sum.Equal(exact.Int(want)) {
			t.Errorf("derivative %d is %s, want %d", n, sum, want)
		}
	}
}

func TestNoClosedForm(t *testing.T) {
	_, err := new(pfe.Expander).Expand(t.Context(), parse(t, "1/((s+b)(s^3+a*s+1))"), nil)
	if open := new(pfe.NoClosedFormError); !errors.As(err, &open) || open.Degree != 3 || !slices.Equal(open.Symbols, []string{"a"}) {
		t.Errorf("got %v, want the cubic and its symbol a", err)
	}
}
