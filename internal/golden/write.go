package golden

import (
	"bytes"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"
)

const (
	header    = "ringdown golden "
	footer    = "end"
	separator = " = "
	perLine   = 4 // numbers in a row of samples or phasors
)

// Bytes returns the file. The same circuit always gives the same bytes.
func (g *Golden) Bytes() []byte {
	var w writer
	fmt.Fprintf(&w, "%s%d\n", header, version)
	for _, r := range g.Runs {
		w.run(r)
	}
	w.WriteString("\n" + footer + "\n")
	return w.Bytes()
}

type writer struct{ bytes.Buffer }

func (w *writer) line(name string, values ...string) {
	w.WriteString("  " + name + separator + strings.Join(values, " ") + "\n")
}

func (w *writer) rows(name string, values []string) {
	for row := range slices.Chunk(values, perLine) {
		w.line(name, row...)
	}
}

func (w *writer) run(r *Run) {
	w.WriteString("\n" + strings.TrimSpace("run "+r.Label()) + "\n")
	w.line("start", r.start)
	if len(r.symbols) > 0 {
		w.line("symbols", r.symbols...)
	}
	for _, f := range r.formulas {
		w.line("formula "+f.name, f.text)
	}
	w.poles(r)
	for _, m := range r.measurements {
		if len(m.values) == 0 {
			w.line("measurement "+m.name, "none")
		} else {
			w.line("measurement "+m.name, strconv.FormatFloat(real(m.values[0]), 'g', measurementDigits, 64))
		}
	}
	for _, v := range r.dc {
		w.line("dc "+v.name, number(real(v.values[0])))
	}
	w.rows("hertz", each(r.hertz, number))
	for _, v := range r.ac {
		w.rows("ac "+v.name, each(v.values, phasor))
	}
	if r.times.count > 0 {
		w.line("times", strconv.Itoa(r.times.count), "every", number(r.times.step))
	}
	for _, s := range r.signals {
		w.response(s)
	}
}

func (w *writer) poles(r *Run) {
	for _, p := range r.poles[:min(len(r.poles), maxPoles)] {
		if p.multiplicity > 1 {
			w.line("pole", point(p.at), "multiplicity", strconv.Itoa(p.multiplicity))
		} else {
			w.line("pole", point(p.at))
		}
	}
	if s := r.poleSum; s != nil {
		w.line("poles", strconv.Itoa(s.count), "size", number(s.size), "decay", number(s.decay))
	}
}

func (w *writer) response(s *response) {
	w.WriteString(s.name + "\n")
	if s.more {
		w.line("edges", "first", strconv.Itoa(s.edges))
	} else {
		w.line("edges", strconv.Itoa(s.edges))
	}
	for _, t := range s.terms {
		if t.impulse {
			w.line("impulse", phasor(t.coefficient), "order", strconv.Itoa(t.power), "at", number(t.at))
		} else {
			w.line("term", phasor(t.coefficient), "pole", point(t.pole), "power", strconv.Itoa(t.power), "at", number(t.at))
		}
	}
	if t := s.summary; t != nil {
		w.line("terms", strconv.Itoa(t.count), "size", number(t.size), "gap", number(t.gap))
	}
	if s.moment != nil {
		w.line("moment", number(*s.moment))
	}
	peak := peakOf(s.samples)
	w.rows("samples", each(s.samples, func(x float64) string { return number(roundBeside(x, peak)) }))
}

func each[T any](values []T, write func(T) string) []string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = write(v)
	}
	return texts
}

func peakOf(values []float64) (peak float64) {
	for _, x := range values {
		peak = max(peak, math.Abs(x))
	}
	return peak
}

func number(x float64) string { return formatTo(x, digits) }

func formatTo(x float64, digits int) string {
	switch {
	case x == 0: // never -0
		return "0"
	case math.IsInf(x, 1):
		return "inf"
	case math.IsInf(x, -1):
		return "-inf"
	}
	return strconv.FormatFloat(x, 'g', digits, 64)
}

// point writes -4+2j, each part to its own digits.
func point(z complex128) string { return complexTo(z, digits) }

func complexTo(z complex128, digits int) string {
	re, im := formatTo(real(z), digits), formatTo(imag(z), digits)
	switch {
	case imag(z) == 0:
		return re
	case imag(z) > 0:
		return re + "+" + im + "j"
	}
	return re + im + "j"
}

// phasor writes a number that is known only beside its modulus.
func phasor(z complex128) string {
	if cmplx.IsInf(z) {
		return "inf"
	}
	larger := max(math.Abs(real(z)), math.Abs(imag(z)))
	return point(complex(roundBeside(real(z), larger), roundBeside(imag(z), larger)))
}

// roundBeside rounds x at the last stored digit of a larger number, so that no digit of it is noise. It
// works on decimal text, as a logarithm's last bit differs between machines.
func roundBeside(x, larger float64) float64 {
	kept := digits - (decade(larger) - decade(x))
	if kept < 1 {
		return 0
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', kept-1, 64), 64)
	return rounded
}

func decade(x float64) int {
	_, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', digits-1, 64), "e")
	n, _ := strconv.Atoi(exponent)
	return n
}
