package chart

import (
	"fmt"
	"math"
	"math/cmplx"
)

const awkwardText = `Фильтр Ω <b>&amp; $x^2$ \end (50%) "q"`

func sampled(role Role, label string, from, to float64, n int, f func(t float64) float64) Curve {
	c := Curve{Label: label, Role: role, T: make([]float64, n), Y: make([]float64, n)}
	for i := range n {
		c.T[i] = from + (to-from)*float64(i)/float64(max(n-1, 1))
		c.Y[i] = f(c.T[i])
	}
	return c
}

func responses(name, unit string, stop float64, n int, zir, zsr func(float64) float64) Panel {
	return Panel{name, unit, []Curve{
		sampled(Total, "total", 0, stop, n, func(t float64) float64 { return zir(t) + zsr(t) }),
		sampled(ZeroInput, "zero-input", 0, stop, n, zir),
		sampled(ZeroState, "zero-state", 0, stop, n, zsr),
	}}
}

func constant(y float64) func(float64) float64 { return func(float64) float64 { return y } }

func ringing(size, decay, omega float64) func(float64) float64 {
	return func(t float64) float64 { return size * math.Exp(-decay*t) * math.Cos(omega*t) }
}

func single(name string, f func(float64) float64) Panel {
	return Panel{name, "V", []Curve{sampled(Total, "", -1e-6, 3e-6, 200, f)}}
}

func seriesRLC() Waveforms {
	return Waveforms{"Series RLC", []Panel{
		responses("v(out)", "V", 5e-3, 1001, ringing(-2, 900, 5000), func(t float64) float64 { return 5 - ringing(5, 900, 5000)(t) }),
		responses("i(L1)", "A", 5e-3, 1001, constant(0), func(t float64) float64 { return 0.025 * math.Exp(-900*t) * math.Sin(5000*t) }),
	}}
}

func jumpsAndImpulses() Waveforms {
	times := []float64{0, 0, 1, 1, 2, 3}
	return Waveforms{awkwardText, []Panel{{"i(C1)", "A", []Curve{
		{"total", Total, times, []float64{0, 2, 1, -1, 0, 0}, []Impulse{{0, 0, 3}, {0, 1, 1e-6}, {2, 0, -1}}},
		{"zero-input", ZeroInput, times, make([]float64, 6), []Impulse{{0, 0, 1}}},
		{"zero-state", ZeroState, times, []float64{0, 2, 1, -1, 0, 0}, []Impulse{{0, 0, 2}, {0, 1, 1e-6}, {2, 0, -1}}},
	}}}}
}

func sweep(n int) Waveforms {
	panel := Panel{Name: "v(out)", Unit: "V"}
	for i := range n {
		r := 1 + 99*float64(i)/float64(n-1)
		panel.Curves = append(panel.Curves, sampled(Family, fmt.Sprintf("R1 = %.3g Ω", r), 0, 1, 400,
			func(t float64) float64 { return 1 - ringing(1, 1+r/8, 14)(t) }))
	}
	return Waveforms{"Sweep", []Panel{panel}}
}

func lowPass(label string, zeta, from, to float64) Response {
	r := Response{Label: label}
	for i := range 401 {
		hz := from * math.Pow(to/from, float64(i)/400)
		h := 1 / complex(1-hz*hz/1e6, 2*zeta*hz/1e3)
		r.Hz, r.DB = append(r.Hz, hz), append(r.DB, 20*math.Log10(cmplx.Abs(h)))
		r.Degrees = append(r.Degrees, cmplx.Phase(h)*180/math.Pi)
	}
	return r
}

func rootLocus() Locus {
	l := Locus{Title: "Root locus", Parameter: "R1", Branches: make([][]complex128, 2), Marks: []Mark{{-1000, "critically damped, R1 = 20 Ω"}}}
	for i := range 131 {
		zeta := complex(float64(i+5)/100, 0)
		root := cmplx.Sqrt(zeta*zeta - 1)
		l.Branches[0] = append(l.Branches[0], 1000*(-zeta+root))
		l.Branches[1] = append(l.Branches[1], 1000*(-zeta-root))
	}
	return l
}

func poleMap() PoleZero {
	return PoleZero{"Poles and zeros", []Point{{-4 + 2i, 1}, {-4 - 2i, 1}, {-1, 2}}, []Point{{0, 1}, {2, 3}}, &Strip{-1, math.Inf(1)}}
}

// gallery is every kind of chart, on ordinary and on awkward data.
func gallery() map[string]Chart {
	notch := lowPass("", 0.5, 700, 1500)
	notch.DB[200], notch.Degrees[200] = math.Inf(-1), math.NaN()
	return map[string]Chart{
		"rlc":      seriesRLC(),
		"impulses": jumpsAndImpulses(),
		"sweep5":   sweep(5),
		"sweep100": sweep(100),
		"dense":    Waveforms{"Dense 電圧", []Panel{responses("v(tank)", "V", 1, 200_000, ringing(1, 3, 3e4), ringing(0.3, 0, 20))}},
		"awkward": Waveforms{"", []Panel{
			single("zero", constant(0)),
			single("constant", constant(-5)),
			single("overflow", func(t float64) float64 { return math.Exp(t * 3e8) }),
			single("tiny", ringing(1e-200, 0, 4e6)),
			single("v(a) - 2*v(a_very_long_node_name) + v(b)", func(t float64) float64 { return 5 + ringing(1e-6, 0, 4e6)(t) }),
			single("undefined", constant(math.NaN())),
		}},
		"lone-impulse": Waveforms{"", []Panel{{"f", "", []Curve{{Impulses: []Impulse{{0, 5, 2.5}}}}}}},
		"bode":         Bode{"Low-pass", []Response{lowPass("ζ = 0.05", 0.05, 10, 1e5), lowPass("ζ = 0.7", 0.7, 10, 1e5)}},
		"bode-narrow":  Bode{"", []Response{notch}},
		"bode-wide":    Bode{"", []Response{lowPass("", 2, 1e-6, 1e15)}},
		"poles":        poleMap(),
		"poles-high-q": PoleZero{"", []Point{{-1 + 1e6i, 1}, {-1 - 1e6i, 1}}, nil, &Strip{math.Inf(-1), -1}},
		"poles-stiff":  PoleZero{"", []Point{{-1, 1}, {-20, 1}, {-1e7, 1}}, nil, &Strip{-1e7, -20}},
		"poles-none":   PoleZero{ROC: &Strip{math.Inf(-1), math.Inf(1)}},
		"locus":        rootLocus(),
	}
}
