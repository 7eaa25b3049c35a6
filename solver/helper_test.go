package solver_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

// read reads a deck whose cards are separated by semicolons or new lines.
func read(t testing.TB, cards string, options netlist.Options) *netlist.Circuit {
	t.Helper()
	c, err := netlist.Read(t.Context(), "deck.cir", []byte("Test\n"+strings.ReplaceAll(cards, ";", "\n")), options)
	if err != nil {
		t.Fatalf("%v\n%s", err, cards)
	}
	return c
}

func trySolve(t testing.TB, c *netlist.Circuit, outputs ...string) (*solver.Result, error) {
	t.Helper()
	var options solver.Options
	for _, text := range outputs {
		output, err := c.ParseOutput(text)
		if err != nil {
			t.Fatal(err)
		}
		options.Outputs = append(options.Outputs, output)
	}
	return solver.Solve(t.Context(), c, options)
}

func solve(t testing.TB, cards string, outputs ...string) *solver.Result {
	t.Helper()
	result, err := trySolve(t, read(t, cards, netlist.Options{}), outputs...)
	if err != nil {
		t.Fatalf("%v\n%s", err, cards)
	}
	return result
}

func sample(t testing.TB, s *signal.Signal, times ...float64) []float64 {
	t.Helper()
	values, err := s.Sample(t.Context(), times...)
	if err != nil {
		t.Fatal(err)
	}
	return values
}

func numeric(t testing.TB, s *signal.Signal) *signal.Form {
	t.Helper()
	form, err := s.Numeric(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return form
}

func transform(t testing.TB, s *signal.Signal) exact.Value {
	t.Helper()
	f, ok := s.Rational()
	if !ok {
		t.Fatal("the transform has delays")
	}
	return f
}

// requireClose compares relative to the largest wanted magnitude.
func requireClose(t testing.TB, what string, got, want []float64, tolerance float64) {
	t.Helper()
	var peak float64
	for _, w := range want {
		peak = max(peak, math.Abs(w))
	}
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= tolerance*peak) {
			t.Fatalf("%s: sample %d is %.16g, want %.16g", what, i, got[i], want[i])
		}
	}
}

// requireWaveform compares a signal with a function worked out by hand.
func requireWaveform(t testing.TB, s *signal.Signal, want func(t float64) float64, times ...float64) {
	t.Helper()
	wanted := make([]float64, len(times))
	for i, time := range times {
		wanted[i] = want(time)
	}
	requireClose(t, "waveform", sample(t, s, times...), wanted, 1e-13)
}

// randomNetwork returns a deck with time constants of about a millisecond. A tree of resistors ties
// every node to ground, and each inductor has a resistor in series, so that it has an operating point.
func randomNetwork(seed uint64, source string, withICs bool) string {
	random := rand.New(rand.NewPCG(seed, 1))
	nodes := 2 + random.IntN(4)
	value := func(suffix string) string {
		return []string{"1", "1.5", "2.2", "3.3", "4.7", "6.8"}[random.IntN(6)] + suffix
	}
	node := func(i int) string { return []string{"0", "n1", "n2", "n3", "n4", "n5"}[i] }
	pair := func() (string, string) {
		a := random.IntN(nodes + 1)
		return node(a), node((a + 1 + random.IntN(nodes)) % (nodes + 1))
	}
	ic := func(suffix string) string {
		if level := random.IntN(7) - 3; withICs {
			return fmt.Sprintf(" IC=%d%s", level, suffix)
		}
		return ""
	}
	cards := []string{"V1 in 0 " + source, "RS in n1 100"}
	for i := 1; i <= nodes; i++ {
		cards = append(cards, fmt.Sprintf("R%d %s %s %s", i, node(i), node(random.IntN(i)), value("e2")))
	}
	for i := range 1 + random.IntN(3) {
		a, b := pair()
		cards = append(cards, fmt.Sprintf("C%d %s %s %s%s", i+1, a, b, value("u"), ic("")))
	}
	coils := random.IntN(3)
	for i := 1; i <= coils; i++ {
		a, b := pair()
		cards = append(cards, fmt.Sprintf("L%d %s m%d %s%s", i, a, i, value("e-2"), ic("m")), fmt.Sprintf("RL%d m%d %s %s", i, i, b, value("e1")))
	}
	if coils == 2 && random.IntN(2) == 0 {
		cards = append(cards, "K1 L1 L2 0.6")
	}
	a, b := pair()
	c, d := pair()
	cards = append(cards, []string{
		fmt.Sprintf("G1 %s %s %s %s 0.3m", a, b, c, d),
		fmt.Sprintf("F1 %s %s V1 0.1", a, b),
		fmt.Sprintf("E1 e %s %s %s 0.2\nRE e %s 1k", a, c, d, b),
		fmt.Sprintf("H1 e %s V1 20\nRE e %s 1k", a, b),
		fmt.Sprintf("I1 %s %s 2m", a, b),
	}[random.IntN(5)])
	return strings.Join(cards, "\n") + "\n"
}

var milliseconds = []float64{0, 0.013e-3, 0.17e-3, 0.61e-3, 1.3e-3, 2.9e-3, 4.7e-3}
