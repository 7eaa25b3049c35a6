package netlist

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

func FuzzSPICE(f *testing.F) {
	fuzzReader(f, "everything.cir",
		"V1 a 0 PULSE(0 2 -9 2 2 1 8)\nI1 a 0 PWL(0 0 +1 1) r=0 td=1\nV2 b a EXP(0 1)\n.tran 1 2",
		"t\nE1 a 0 POLY(1) a 0 1 2\nG1 a 0 LAPLACE a 0 1 / 1 2\nB1 a 0 V=if(t>1,table(t,0,0,1,2),limit(t,0,1))",
		"t\n.if (1)\nR1 a 0 m L=1 tc=1,2\n.else\n.endif\n.model m R(rsh=1)\n.control\nplot a vs b\n.endc",
		"t\nV1 a 0 PWL 0 0 T 1d0 R 0\nV2 b 0 {u(t-T)*nint(.5)**3mil}\n.nodeset v(a)=1\n.ic v(a)=T\n.tran 1 uic\n.lib opamp.sub\nX1 a b c opamp",
		"t\nV1 a 0 PWL REPEAT FOR 2 (0,0)(1,1) ENDREPEAT\n.meas x trig at=1 targ v(a) val=1\n.step V1 1 2 1")
}

func FuzzYAML(f *testing.F) {
	fuzzReader(f, "everything.yaml",
		"elements:\n- &r {name: R1, nodes: [a, 0], value: 1}\n- {<<: *r, name: C2, ic: v}\nexpect: {damping: critical}",
		"elements: [V1 a 0 1]\nmeasure: [x: {max: v(a)}]\nac: {list: [1]}\ninclude: {file: a}")
}

func fuzzReader(f *testing.F, sample string, seeds ...string) {
	data, err := os.ReadFile(filepath.Join("testdata", sample))
	if err != nil {
		f.Fatal(err)
	}
	for _, seed := range append(seeds, string(data)) {
		f.Add([]byte(seed), false)
	}
	name := filepath.Join(f.TempDir(), sample)
	f.Fuzz(func(t *testing.T, data []byte, symbolic bool) {
		c, err := Read(t.Context(), name, data, Options{Confine: true, AllSymbolic: symbolic})
		var faults Diagnostics
		if err == nil {
			checkInvariants(t, c)
		} else if !errors.As(err, &faults) || len(faults) == 0 || faults[0].Pos.File == "" || err.Error() == "" {
			t.Errorf("an error without a place: %v", err)
		}
	})
}

// checkInvariants checks what a Circuit promises to those who use it.
func checkInvariants(t *testing.T, c *Circuit) {
	t.Helper()
	nodes, elements := map[string]bool{Ground: true}, map[string]bool{}
	for _, e := range c.Elements {
		if elements[e.Name] || (e.Value == nil) == (e.Kind <= Coupling) {
			t.Errorf("%s is a duplicate, or its value is amiss", e.Name)
		}
		elements[e.Name] = true
		if e.Kind != Coupling {
			nodes[e.Nodes[0]], nodes[e.Nodes[1]] = true, true
		}
	}
	for _, e := range c.Elements {
		for _, term := range e.Controls {
			if p := term.Probe; !elements[p.Element] && (!nodes[p.Plus] || !nodes[p.Minus]) {
				t.Errorf("%s depends on %s, which is not there", e.Name, p)
			}
		}
		for _, n := range e.expressions() {
			checkExpression(t, c, n)
		}
	}
	if len(c.Elements) == 0 || nodes[""] || len(describe(c)) == 0 {
		t.Error("the circuit is empty, or a node has no name")
	}
}

func checkExpression(t *testing.T, c *Circuit, n *expr.Node) {
	t.Helper()
	const functions = "exp sin cos tan sinh cosh tanh atan sqrt ln log10 abs u delta ramp"
	isSymbol := slices.ContainsFunc(c.Symbols, func(s Symbol) bool { return s.Name == n.Name })
	if n.Op == expr.Call && !slices.Contains(strings.Fields(functions), n.Name) ||
		n.Op == expr.Name && !isSymbol && !slices.Contains([]string{"s", "t", "pi"}, n.Name) {
		t.Errorf("%s is left in an expression", n.Name)
	}
	for _, arg := range n.Args {
		checkExpression(t, c, arg)
	}
}
