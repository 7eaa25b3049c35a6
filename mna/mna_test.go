package mna_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/algebra/linear"
	"github.com/ringdown-go/ringdown/mna"
	"github.com/ringdown-go/ringdown/netlist"
)

// equations writes each row as "coefficient unknown, ... = coefficient input, ...".
func equations(sys *mna.System) []string {
	rows := make([]string, sys.Size)
	for row := range rows {
		var left, right []string
		for col, unknown := range sys.Unknowns {
			var sum exact.Value
			for _, e := range sys.Entries {
				if e.Row == row && e.Col == col {
					sum = sum.Add(e.G).Add(e.C.Mul(exact.S()))
				}
			}
			if !sum.IsZero() {
				left = append(left, fmt.Sprint(sum, " ", unknown.Name))
			}
		}
		input := func(name string, column linear.Vector) {
			for _, w := range column {
				if w.Index == row {
					right = append(right, fmt.Sprint(w.Value, " ", name))
				}
			}
		}
		for _, source := range sys.Sources {
			input(source.Element.Name, source.Column)
		}
		for _, state := range sys.States {
			input(state.Name+"₀", state.Column)
		}
		rows[row] = strings.TrimSpace(strings.Join(left, ", ") + " = " + strings.Join(right, ", "))
	}
	return rows
}

func TestStamps(t *testing.T) {
	for deck, want := range map[string][]string{
		"I1 0 a 1;R1 a b 2;C1 b 0 3": {
			"1/2 v(a), -1/2 v(b) = 1 I1",
			"-1/2 v(a), (6s + 1)/2 v(b) = 3 v(b)₀",
		},
		"V1 a 0 1;R1 a b R;L1 b 0 L": {
			"1 i(V1), 1 i(R1) =",
			"-1 i(R1), 1 i(L1) =",
			"1 v(a) = 1 V1",
			"1 v(a), -1 v(b), -R i(R1) =",
			"1 v(b), -L·s i(L1) = -L i(L1)₀",
		},
		"L1 a 0 2;L2 b 0 3;K1 L1 L2 1": {
			"1 i(L1) =",
			"1 i(L2) =",
			"1 v(a), -2s i(L1), -√6·s i(L2) = -2 i(L1)₀, -√6 i(L2)₀",
			"1 v(b), -√6·s i(L1), -3s i(L2) = -√6 i(L1)₀, -3 i(L2)₀",
		},
		"V1 a 0 1;G1 b 0 a 0 2;F1 b 0 V1 3;E1 b 0 a 0 5": {
			"1 i(V1) =",
			"2 v(a), 3 i(V1), 1 i(E1) =",
			"1 v(a) = 1 V1",
			"-5 v(a), 1 v(b) =",
		},
	} {
		c, err := netlist.Read(t.Context(), "deck.cir", []byte("Test\n"+strings.ReplaceAll(deck, ";", "\n")), netlist.Options{})
		if err != nil {
			t.Fatal(err)
		}
		sys, err := mna.Build(c, mna.Config{})
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, equations(sys)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", deck, diff)
		}
	}
}

// The readers refuse an open input themselves; a circuit built in a program reaches this far.
func TestExplainsAnOpenInput(t *testing.T) {
	c := &netlist.Circuit{Elements: []netlist.Element{
		{Kind: netlist.OpAmp, Name: "E1", Nodes: [2]string{"out", netlist.Ground}, Inputs: [2]string{"p", "out"}},
	}}
	sys, err := mna.Build(c, mna.Config{})
	if err != nil {
		t.Fatal(err)
	}
	if got, want := sys.Explain().Error(), "E1 senses node p, which nothing drives"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
