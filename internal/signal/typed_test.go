package signal_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/netlist/expr"
)

func typed(t *testing.T, read func(*expr.Node, exact.Scope) (*signal.Signal, error), text string) *signal.Signal {
	t.Helper()
	node, err := expr.Parse(text, expr.Textbook)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	s, err := read(node, exact.Scope{})
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return s
}

// spelledOut writes formulas that can be typed in again.
func spelledOut() signal.Notation {
	return signal.Notation{Style: exact.Style{Digits: 30, SpellOut: true}}
}

func transformText(t *testing.T, s *signal.Signal) string {
	t.Helper()
	node, err := s.Laplace(t.Context(), spelledOut())
	if err != nil {
		t.Fatal(err)
	}
	return node.Plain()
}

// typedWave is a random function of t as text, and as Go computes it. Its edges are whole numbers from
// -2 to 2, and it falls at least as fast as t²·e^(-|t|).
type typedWave struct {
	text     string
	at       func(t float64) float64
	impulses map[[2]int]float64 // by time and order
}

func randomTypedWave(r *rand.Rand, twoSided, impulses bool) typedWave {
	w := typedWave{impulses: map[[2]int]float64{}}
	var texts []string
	var terms []func(float64) float64
	edge := func() int { return r.IntN(3) - map[bool]int{true: r.IntN(3)}[twoSided] }
	for range 1 + r.IntN(3) {
		c, power, rate, omega, at := 1+r.IntN(5), r.IntN(3), -1-r.IntN(3), r.IntN(3), edge()
		gate, side := fmt.Sprintf("u(t - (%d))", at), 1.0
		if twoSided && r.IntN(2) == 0 {
			gate, side, rate = fmt.Sprintf("u(%d - t)", at), -1, -rate
		}
		phase := r.IntN(2)
		texts = append(texts, fmt.Sprintf("%d t^%d e^(%d t) cos(%d t + %d) %s", c, power, rate, omega, phase, gate))
		terms = append(terms, func(t float64) float64 {
			if side*(t-float64(at)) < 0 {
				return 0
			}
			return float64(c) * math.Pow(t, float64(power)) * math.Exp(float64(rate)*t) * math.Cos(float64(omega)*t+float64(phase))
		})
	}
	if impulses {
		weight, at, order := 1+r.IntN(4), edge(), r.IntN(3)
		texts = append(texts, fmt.Sprintf("%d delta(t - (%d), %d)", weight, at, order))
		w.impulses[[2]int{at, order}] = float64(weight)
	}
	w.text = strings.Join(texts, " + ")
	w.at = func(t float64) (sum float64) {
		for _, term := range terms {
			sum += term(t)
		}
		return sum
	}
	return w
}

func checkTypedSamples(t *testing.T, name string, s *signal.Signal, want func(float64) float64) {
	t.Helper()
	times := []float64{-2.6, -1.3, -0.4, 0.3, 1.7, 2.2, 3.9}
	got, err := s.Sample(t.Context(), times...)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	for i, at := range times {
		if value := want(at); !(math.Abs(got[i]-value) <= 1e-9*(1+math.Abs(value)+slices.Max(got)-slices.Min(got))) {
			t.Errorf("%s at %g: got %g, want %g", name, at, got[i], value)
		}
	}
}

func TestInverseUndoesTransform(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 1))
	for i := range 60 {
		w := randomTypedWave(r, i%2 == 0, i%3 == 0)
		forward := typed(t, new(signal.Space).FromTime, w.text)
		region, err := forward.Region(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		back, err := typed(t, new(signal.Space).FromTransform, transformText(t, forward)).Within(t.Context(), region)
		if err != nil {
			t.Fatalf("%s: %v", w.text, err)
		}
		checkTypedSamples(t, w.text, back, w.at)
		form, _ := back.Numeric(t.Context())
		impulses := form.Impulses(exact.Int(10))
		for _, got := range impulses {
			if want := w.impulses[[2]int{int(got.At.Float64()), got.Order}]; math.Abs(got.Weight.Float64()-want) > 1e-12 {
				t.Errorf("%s: impulse %v, want weight %g", w.text, got, want)
			}
		}
		if len(impulses) != len(w.impulses) {
			t.Errorf("%s: %d impulses", w.text, len(impulses))
		}
	}
}

func TestTransformUndoesInverse(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 2))
	for range 60 {
		text := fmt.Sprintf("e^(%d s) (s^%d + %d)/((s + %d)^%d (s - %d) ((s + %d)^2 + %d))",
			r.IntN(5)-3, r.IntN(7), 2+r.IntN(5), 1+r.IntN(3), 1+r.IntN(3), 1+r.IntN(3), 1+r.IntN(2), 1+r.IntN(5))
		original := typed(t, new(signal.Space).FromTransform, text)
		inverse, err := original.Sided(t.Context(), signal.Sidedness(r.IntN(3)))
		if err != nil {
			t.Fatal(err)
		}
		form, err := inverse.Numeric(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		inTime := form.Formula(signal.Notation{Style: exact.Style{Digits: 30}}).Plain()
		again := typed(t, new(signal.Space).FromTime, inTime)
		if difference := fmt.Sprintf("%s - (%s)", text, transformText(t, again)); !typed(t, new(signal.Space).FromTransform, difference).IsZero() {
			t.Errorf("%s is not 0", difference)
		}
		want, _ := inverse.Bounds(t.Context())
		got, _ := again.Bounds(t.Context())
		if fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%s: region %v, want %v", inTime, got, want)
		}
	}
}

// integrateAcross integrates over -30 < x < 30, with cuts at whole numbers and at offset from them.
func integrateAcross(f func(float64) float64, offset float64) (sum float64) {
	offset -= math.Floor(offset)
	for k := -30.0; k < 30; k++ {
		sum += quad.Fixed(f, k, k+offset, 10, nil, 0) + quad.Fixed(f, k+offset, k+1, 10, nil, 0)
	}
	return sum
}

func TestTransformIsTheIntegral(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 3))
	for i := range 40 {
		w := randomTypedWave(r, i%2 == 0, false)
		node, err := expr.Parse(transformText(t, typed(t, new(signal.Space).FromTime, w.text)), expr.Textbook)
		if err != nil {
			t.Fatal(err)
		}
		got, err := exact.Scope{Values: map[string]exact.Value{"s": exact.Ratio(1, 20)}}.Evaluate(node)
		want := integrateAcross(func(x float64) float64 { return w.at(x) * math.Exp(-x/20) }, 0.5)
		if err != nil || math.Abs(got.Float64()-want) > 1e-7*(1+math.Abs(want)) {
			t.Errorf("%s: F(0.05) = %g (%v), want %g", w.text, got.Float64(), err, want)
		}
	}
}

func TestConvolutionCommutesAndIsTheIntegral(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 4))
	for i := range 12 {
		f, g := randomTypedWave(r, i%2 == 0, false), randomTypedWave(r, i%3 == 0, false)
		for _, order := range [][2]string{{f.text, g.text}, {g.text, f.text}} {
			space := new(signal.Space)
			product, err := signal.Convolve(t.Context(), typed(t, space.FromTime, order[0]), typed(t, space.FromTime, order[1]))
			if err != nil {
				t.Fatalf("%q: %v", order, err)
			}
			checkTypedSamples(t, fmt.Sprintf("%q", order), product, func(at float64) float64 {
				return integrateAcross(func(x float64) float64 { return f.at(x) * g.at(at-x) }, at)
			})
		}
	}
}

func TestTableOfTransforms(t *testing.T) {
	for _, row := range [][3]string{
		{"t cos(3t)", "(s^2 - 9)/(s^2 + 9)^2", "{[0] []}"},
		{"u(t) - u(t - 1)", "(1 - e^(-s))/s", "{[] []}"},
		{"-e^(-2t) u(-t)", "1/(s + 2)", "{[] [-2]}"},
		{"e^(-a |t|)", "2a/(a^2 - s^2)", "{[-a] [a]}"},
		{"1 - e^(-a t)", "a/(s (s + a))", "{[0 -a] []}"},
		{"sgn(t) e^(-|t|)", "2s/(s^2 - 1)", "{[-1] [1]}"},
		{"rect(t/2)", "(e^s - e^(-s))/s", "{[] []}"},
		{"tri(1 - t)", "(1 - e^(-s))^2/s^2", "{[] []}"},
		{"t u(t) u(1 - t)", "(1 - e^(-s) - s e^(-s))/s^2", "{[] []}"},
		{"e^(-t) delta'(t)", "s + 1", "{[] []}"},
		{"t^2 delta(2t - 6)", "4.5 e^(-3s)", "{[] []}"},
		{"2^t", "1/(s - ln(2))", "{[ln(2)] []}"},
	} {
		s := typed(t, new(signal.Space).FromTime, row[0])
		if got := transformText(t, s); !typed(t, new(signal.Space).FromTransform, fmt.Sprintf("%s - (%s)", got, row[1])).IsZero() {
			t.Errorf("%s: got %s, want %s", row[0], got, row[1])
		}
		if bounds, err := s.Bounds(t.Context()); err != nil || fmt.Sprint(bounds) != row[2] {
			t.Errorf("%s: region %v (%v), want %s", row[0], bounds, err, row[2])
		}
	}
}

func TestTypedFormulasAreRefusedByName(t *testing.T) {
	space := new(signal.Space)
	for _, row := range [][3]string{
		{"t", "1/t", "no rational transform"},
		{"t", "e^(t^2)", "no rational transform"},
		{"t", "t^0.5", "no rational transform"},
		{"t", "t^100000", "limit"},
		{"t", "e^|t|", "converges nowhere"},
		{"t", "delta(t)^2", "product of impulses"},
		{"t", "e^(j t)", "real"},
		{"t", "u(t - a) u(t - b)", "depends on the symbols"},
		{"t", "u(t - a) delta(t - b)", "depends on the symbols"},
		{"s", "1/sqrt(s)", "not a rational function"},
		{"s", "e^(s^2)", "not a rational function"},
		{"s", "1/(1 - e^(-s))", "periodic"},
		{"s", "1/(s + j)", "conjugate"},
		{"s", "e^((a - b) s)", "depends on the symbols"},
		{"s", "1/(s + 1)^100000000", "limit"},
	} {
		node, err := expr.Parse(row[1], expr.Textbook)
		if err == nil && row[0] == "t" {
			_, err = space.FromTime(node, exact.Scope{})
		} else if err == nil {
			_, err = space.FromTransform(node, exact.Scope{})
		}
		if err == nil || !strings.Contains(err.Error(), row[2]) {
			t.Errorf("%s: got %v, want %q", row[1], err, row[2])
		}
	}
}

func TestRegionHoldsNoPole(t *testing.T) {
	s, left, right := typed(t, new(signal.Space).FromTransform, "1/(s (s + 1))"), exact.Int(-2), exact.Ratio(-1, 2)
	if _, err := s.Within(t.Context(), signal.Strip{Left: &left, Right: &right}); err == nil || !strings.Contains(err.Error(), "Re s = -1") {
		t.Errorf("a strip around -1: %v", err)
	}
	if _, err := s.Sided(t.Context(), signal.Stable); err == nil || !strings.Contains(err.Error(), "imaginary axis") {
		t.Errorf("stable with a pole at 0: %v", err)
	}
}
