package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
)

func TestProtectFormulas(t *testing.T) {
	// An underscore stands for the space that is added.
	for _, line := range []string{
		"ilt _-1/s --at -1,2 --roc -1<s<0",
		"--timeout 5 laplace --parts _-exp(-t)",
		"conv _-t _-h*t -h",
		"ode -o -y -oy -o=y _-omega*y=y' --ic y=-1",
		"tf _-omega/s",
		"tf -",
		"ilt -- -1/s",
		"solve -x",
	} {
		want := strings.Fields(line)
		args := slices.Clone(want)
		for i := range args {
			args[i], want[i] = strings.TrimPrefix(args[i], "_"), strings.Replace(want[i], "_", " ", 1)
		}
		if got := protectFormulas(newRootCommand(nil), args); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestCaretCountsCharacters(t *testing.T) {
	_, err := parseFormula(" -δ(t) − s² $")
	if want := "\n  -δ(t) − s² $\n             ^"; err == nil || !strings.HasSuffix(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestFormulaScope(t *testing.T) {
	scope, err := positiveScope(map[string]string{"a": "b + 1", "b": "4.7k", "C": "10uF", "w": "2pi"}, nil)
	want := map[string]exact.Value{"a": exact.Int(4701), "C": exact.Ratio(1, 100_000), "w": exact.Pi().Mul(exact.Int(2))}
	for name, value := range want {
		if got := scope.Values[name]; err != nil || !got.Equal(value) {
			t.Errorf("%s = %s (%v), want %s", name, got, err, value)
		}
	}
	for _, set := range []map[string]string{{"a": "b", "b": "a"}, {"s": "1"}, {"a": "1/0"}, {"a": "t"}, {"a": "("}} {
		if _, err := positiveScope(set, nil); err == nil {
			t.Errorf("%v is accepted", set)
		}
	}
}
