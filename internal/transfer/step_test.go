package transfer_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/transfer"
)

func figuresOf(step transfer.Step) map[string]*exact.Value {
	return map[string]*exact.Value{
		"final": step.Final, "rise": step.RiseTime, "peak": step.Peak, "peak time": step.PeakTime,
		"overshoot": step.Overshoot, "undershoot": step.Undershoot, "settling": step.SettlingTime,
	}
}

// checkFigures compares the named figures; NaN stands for one that must be missing.
func checkFigures(t *testing.T, text string, want map[string]float64, tolerance float64) {
	t.Helper()
	got := figuresOf(must(typed(text).Step(t.Context())))
	for name, value := range want {
		if (got[name] == nil) != math.IsNaN(value) {
			t.Errorf("%s: the %s is %v, want %g", text, name, got[name], value)
		} else if got[name] != nil {
			near(t, text+": "+name, got[name].Float64(), value, tolerance)
		}
	}
}

func TestStepFigures(t *testing.T) {
	none := math.NaN()
	for text, want := range map[string]map[string]float64{
		"-3/(s+2)":                             {"final": -1.5, "rise": math.Log(9) / 2, "settling": math.Log(50) / 2, "overshoot": 0, "peak time": none},
		"-17/(s^2+2s+17)":                      {"peak time": math.Pi / 4, "overshoot": math.Exp(-math.Pi / 4), "peak": -1 - math.Exp(-math.Pi/4)},
		"(s/2+1)/(s+1)":                        {"rise": math.Log(5), "settling": math.Log(25), "overshoot": 0},         // 1 - e^-t/2
		"(3s+1)/(s+1)":                         {"rise": 0, "peak time": 0, "overshoot": 2, "settling": math.Log(100)},  // 1 + 2e^-t
		"(1-s)/(s+1)":                          {"rise": math.Log(9), "undershoot": 1, "settling": math.Log(100)},       // 1 - 2e^-t
		"(1-s)/(s+1)^2":                        {"undershoot": 2/math.Sqrt(math.E) - 1, "overshoot": 0},                 // 1 - (1 + 2t)e^-t
		"(2s+1)/(s+1)^2":                       {"peak time": 2, "overshoot": math.Exp(-2)},                             // 1 + (t - 1)e^-t
		"k(2s+1)/(s+1)^2":                      {"peak time": 2, "overshoot": math.Exp(-2)},                             // the same shape
		"(1.01s+1)/(s+1)":                      {"settling": 0, "overshoot": 0.01},                                      // always in the band
		"s/(s+1)":                              {"final": 0, "rise": none, "overshoot": none, "settling": math.Log(50)}, // e^-t
		"-s/(s+1)^2":                           {"peak": -1 / math.E, "peak time": 1},                                   // -t·e^-t
		"(s^2+1)/(s+1)":                        {"peak": none, "overshoot": none, "settling": math.Log(100)},            // δ + 1 - 2e^-t
		"1/(s^2+1)":                            {"final": none, "settling": none},
		"1/(s-1)":                              {"final": none, "rise": none},
		"1/(s^2+1e-30s+1)":                     {"settling": 2e30 * math.Log(50), "peak time": math.Pi},
		"s/(s^2+1e-20s+1)":                     {"settling": 2e20 * math.Log(50), "peak time": math.Pi / 2},
		"1/(s^3+s^2+s+0.99999999999999999999)": {"overshoot": math.Sqrt(0.5), "settling": 4e20 * math.Log(50*math.Sqrt(0.5))},
	} {
		checkFigures(t, text, want, 1e-12)
	}
	// The envelope is (t/2)·e^(-t/20000), so thousands of peaks each top the last.
	checkFigures(t, "1/(s^2+1e-4s+1)^2", map[string]float64{"peak time": 2e4, "overshoot": 1e4 / math.E}, 1e-3)
}

// sampledFigures finds the figures of Π(s - zero)/Π(s - pole), with distinct poles, on a fine grid.
func sampledFigures(zeros, poles []complex128) map[string]float64 {
	const step, end = 1e-3, 45
	residues := make([]complex128, len(poles)+1)
	poles = append(poles, 0)
	for i, p := range poles {
		residues[i] = 1
		for _, z := range zeros {
			residues[i] *= p - z
		}
		for k, q := range poles {
			if k != i {
				residues[i] /= p - q
			}
		}
	}
	final, figures := real(residues[len(poles)-1]), map[string]float64{}
	low, high := math.Inf(1), math.Inf(1)
	for t := 0.0; t < end; t += step {
		y := 0.0
		for i, p := range poles {
			y += real(residues[i]) / final
			residues[i] *= cmplx.Exp(p * step)
		}
		if y >= 0.1 {
			low = min(low, t)
		}
		if y >= 0.9 {
			high = min(high, t)
		}
		if math.Abs(y-1) > 0.02 {
			figures["settling"] = t
		}
		if y-1 > figures["overshoot"] {
			figures["overshoot"], figures["peak time"] = y-1, t
		}
		figures["undershoot"] = max(figures["undershoot"], -y)
	}
	figures["rise"] = high - low
	return figures
}

func TestStepFiguresAgainstSamples(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for range 30 {
		var zeros, poles []complex128
		above, below := "1", "1"
		for k := range 1 + random.IntN(3) {
			re, im := -float64(5+3*random.IntN(8)+k)/10, float64(random.IntN(4)*random.IntN(30))/10
			if im == 0 {
				poles, below = append(poles, complex(re, 0)), below+fmt.Sprintf("*(s+%g)", -re)
			} else {
				poles, below = append(poles, complex(re, im), complex(re, -im)), below+fmt.Sprintf("*((s+%g)^2+%g^2)", -re, im)
			}
		}
		for range random.IntN(len(poles) + 1) {
			z := float64(2*random.IntN(80)-81) / 20
			zeros, above = append(zeros, complex(z, 0)), above+fmt.Sprintf("*(s-(%g))", z)
		}
		text := above + "/(" + below + ")"
		got, want := figuresOf(must(typed(text).Step(t.Context()))), sampledFigures(zeros, poles)
		if want["overshoot"] < 1e-8 {
			delete(want, "peak time")
		}
		for name, value := range want {
			if got[name] == nil || math.Abs(got[name].Float64()-value) > 2e-3+1e-4*value {
				t.Errorf("%s: the %s is %v, want about %g", text, name, got[name], value)
			}
		}
	}
}
