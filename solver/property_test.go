package solver_test

import (
	"fmt"
	"testing"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/mna"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

var (
	undelayedSources = []string{"5", "SIN(1 2 1k)", "{3*t*exp(-500*t)}", "{2m*delta(t) + 1}"}
	delayedSources   = []string{"PULSE(0 4 0.2m 0.1m 0.1m 1m 2m)", "PWL(0 1 1m 3 2m -1)", "EXP(0 5 1m 0.5m 2m 1m)", "SIN(1 2 1k 0.5m 200 30)"}
)

func eachNetwork(t *testing.T, count int, sources []string, check func(t *testing.T, deck string)) {
	t.Parallel()
	for seed := range count {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { check(t, randomNetwork(uint64(seed), sources[seed%len(sources)], true)) })
	}
}

func TestPartsAddUpToTheTotal(t *testing.T) {
	eachNetwork(t, 40, append(delayedSources, undelayedSources...), func(t *testing.T, deck string) {
		r := solve(t, deck, "v(n2)").Outputs[0]
		sum, zsr := sample(t, r.ZIR, milliseconds...), sample(t, r.ZSR, milliseconds...)
		for i := range sum {
			sum[i] += zsr[i]
		}
		requireClose(t, "ZIR + ZSR", sum, sample(t, r.Total, milliseconds...), 1e-12)
	})
}

// Kirchhoff's laws and the elements' own, which together have one solution, hold exactly in s.
func TestCircuitLawsHold(t *testing.T) {
	eachNetwork(t, 24, undelayedSources, func(t *testing.T, deck string) {
		c := read(t, deck, netlist.Options{})
		var outputs []string
		for _, e := range c.Elements {
			if e.Kind != netlist.Coupling {
				outputs = append(outputs, fmt.Sprintf("v(%s,%s)", e.Nodes[0], e.Nodes[1]), "i("+e.Name+")")
			}
		}
		result, err := trySolve(t, c, outputs...)
		if err != nil {
			t.Fatal(err)
		}
		l := laws{t: t, circuit: c, voltage: map[string]exact.Value{}, current: map[string]exact.Value{}}
		responses := result.Outputs
		for _, e := range c.Elements {
			if e.Kind != netlist.Coupling {
				l.voltage[e.Name], l.current[e.Name], responses = transform(t, responses[0].Total), transform(t, responses[1].Total), responses[2:]
			}
		}
		l.check()
	})
}

type laws struct {
	t                *testing.T
	circuit          *netlist.Circuit
	voltage, current map[string]exact.Value // by element
}

func (l laws) check() {
	leaving, level := map[string]exact.Value{}, map[string]exact.Value{netlist.Ground: {}}
	for range l.circuit.Elements {
		for _, e := range l.circuit.Elements {
			if low, ok := level[e.Nodes[1]]; ok {
				level[e.Nodes[0]] = low.Add(l.voltage[e.Name])
			} else if high, ok := level[e.Nodes[0]]; ok {
				level[e.Nodes[1]] = high.Sub(l.voltage[e.Name])
			}
		}
	}
	for _, e := range l.circuit.Elements {
		if e.Kind == netlist.Coupling {
			continue
		}
		v, i := l.voltage[e.Name], l.current[e.Name]
		leaving[e.Nodes[0]], leaving[e.Nodes[1]] = leaving[e.Nodes[0]].Add(i), leaving[e.Nodes[1]].Sub(i)
		l.requireZero("the loop through "+e.Name, level[e.Nodes[0]].Sub(level[e.Nodes[1]]).Sub(v))
		l.requireZero("the law of "+e.Name, l.residual(e, level))
	}
	for node, sum := range leaving {
		l.requireZero("the current leaving "+node, sum)
	}
}

func (l laws) requireZero(what string, residual exact.Value) {
	if !residual.IsZero() {
		l.t.Fatalf("%s leaves %s", what, residual)
	}
}

func (l laws) residual(e netlist.Element, level map[string]exact.Value) exact.Value {
	scope := mna.Scope(l.circuit)
	value, _ := scope.Evaluate(e.Value)
	// slope is the transform of the derivative of an element's state.
	slope := func(e *netlist.Element, state exact.Value) exact.Value {
		before, _ := scope.Evaluate(e.IC)
		return exact.S().Mul(state).Sub(before)
	}
	v, i := l.voltage[e.Name], l.current[e.Name]
	switch e.Kind {
	case netlist.Resistor:
		return v.Sub(value.Mul(i))
	case netlist.Capacitor:
		return i.Sub(value.Mul(slope(&e, v)))
	case netlist.Inductor:
		v = v.Sub(value.Mul(slope(&e, i)))
		if _, coupled := l.circuit.Element("K1"); coupled {
			other, _ := l.circuit.Element(map[string]string{"L1": "L2", "L2": "L1"}[e.Name])
			henries, _ := scope.Evaluate(other.Value)
			v = v.Sub(exact.Ratio(6, 10).Mul(value.Mul(henries).Sqrt()).Mul(slope(other, l.current[other.Name])))
		}
		return v
	case netlist.CurrentSource:
		v = i
	}
	if e.Source != nil {
		source, _ := new(signal.Space).SourceOf(e.Source, scope)
		v = v.Sub(transform(l.t, source.Signal))
	}
	for _, term := range e.Controls {
		gain, _ := scope.Evaluate(term.Gain)
		v = v.Sub(gain.Mul(l.current[term.Probe.Element].Add(level[term.Probe.Plus]).Sub(level[term.Probe.Minus])))
	}
	return v
}

func TestExpansionRecombines(t *testing.T) {
	eachNetwork(t, 40, undelayedSources, func(t *testing.T, deck string) {
		total := solve(t, deck, "i(C1)").Outputs[0].Total
		s := exact.Complex{Re: exact.Int(700), Im: exact.Int(1900)}
		var sum exact.Complex
		for _, group := range numeric(t, total).Groups() {
			sum = group.Impulses.At(s)
			for _, mode := range group.Modes {
				factorial := exact.Int(1)
				for k, c := range mode.Coefficients {
					term := func(c, pole exact.Complex) exact.Complex {
						return c.Inexact().Scale(factorial).Mul(s.Sub(pole.Inexact()).Inv().Pow(k + 1))
					}
					if sum = sum.Add(term(c, mode.Pole.At)); mode.Pole.Pair {
						sum = sum.Add(term(c.Conj(), mode.Pole.At.Conj()))
					}
					factorial = factorial.Mul(exact.Int(int64(k + 1)))
				}
			}
		}
		want, _ := transform(t, total).At(s)
		if gap := sum.Sub(want); !gap.IsZero() {
			t.Fatalf("the expansion is off by %v of %v", gap.Complex128(), want.Complex128())
		}
	})
}

func TestInitialValueTheorem(t *testing.T) {
	eachNetwork(t, 40, undelayedSources, func(t *testing.T, deck string) {
		total := solve(t, deck, "v(n1)").Outputs[0].Total
		y := transform(t, total)
		for _, impulse := range numeric(t, total).Impulses(exact.Value{}) {
			y = y.Sub(impulse.Weight.Mul(exact.S().Pow(impulse.Order)))
		}
		limit, _ := y.Mul(exact.S()).At(exact.Complex{Re: exact.Int(10).Pow(40)})
		initial, err := total.Initial(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		later := sample(t, total, 1e-4)[0]
		want := []float64{limit.Re.Float64(), later}
		requireClose(t, "the sample at 0", []float64{sample(t, total, 0)[0], later}, want, 1e-13)
		requireClose(t, "the initial value", []float64{initial.Float64(), later}, want, 1e-13)
	})
}

// Solving with symbols and then giving them values is the same as giving them values first.
func TestSubstitutionCommutesWithSolving(t *testing.T) {
	eachNetwork(t, 24, []string{"5"}, func(t *testing.T, deck string) {
		plain := read(t, deck, netlist.Options{})
		values := map[string]exact.Value{}
		names := []string{"V1", "R1", "R2", "C1", "RS"}
		for _, name := range names {
			e, _ := plain.Element(name)
			node := e.Value
			if e.Source != nil {
				node = e.Source.DC
			}
			values[name], _ = exact.Scope{}.Evaluate(node)
		}
		var results [2]solver.Response
		for i, c := range []*netlist.Circuit{plain, read(t, deck, netlist.Options{Symbolic: names})} {
			result, err := trySolve(t, c, "v(n2)")
			if err != nil {
				t.Fatal(err)
			}
			results[i] = result.Outputs[0]
		}
		for _, pair := range [][2]*signal.Signal{{results[0].ZIR, results[1].ZIR}, {results[0].ZSR, results[1].ZSR}} {
			if want, got := transform(t, pair[0]), transform(t, pair[1]).Substitute(values); !got.Equal(want) {
				t.Fatalf("substituting gives %s, want %s", got, want)
			}
		}
	})
}
