package golden

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"

	"github.com/ringdown-go/ringdown/internal/units"
)

// DefaultTolerance is as tight as the stored digits comfortably allow: an exact solver has no noise to
// leave room for.
const DefaultTolerance = 1e-12

// No tolerance is finer than the rounding of the stored digits.
const (
	finest            = 2e-13
	finestMeasurement = 1e-10
)

// Difference is one thing that moved.
type Difference struct {
	Run    string  `json:"run,omitempty"`
	What   string  `json:"what"`
	Old    string  `json:"old"`
	New    string  `json:"new"`
	Change float64 `json:"change,omitempty"` // as the tolerance measures it; 0 where no number says
}

// String writes "pole: -1000 → -999.9 (by 0.01 %)".
func (d Difference) String() string {
	text := d.What + ": " + d.Old + " → " + d.New
	if d.Run != "" {
		text = "[" + d.Run + "] " + text
	}
	if d.Change > 0 {
		text += " (by " + strconv.FormatFloat(roundTo(100*d.Change, 2), 'g', 6, 64) + " %)"
	}
	return text
}

const (
	absent  = "absent"
	present = "present"
)

// Compare lists what moved by more than the relative tolerance. Each run of after was recorded like its
// fellow in before, if it has one.
func Compare(before, after *Golden, tolerance float64) []Difference {
	c := comparison{tolerance: max(tolerance, finest)}
	pair(&c, before.Runs, after.Runs, func(r *Run) string { return strings.TrimSpace("run " + r.Label()) }, func(a, b *Run) {
		c.run = b.Label()
		c.runs(a, b)
		c.run = ""
	})
	return c.found
}

type comparison struct {
	tolerance float64
	run       string
	found     []Difference
}

// pair visits the items that have one name in both lists, and reports the others.
func pair[T any](c *comparison, before, after []T, name func(T) string, both func(a, b T)) {
	index, matched := make(map[string]int, len(after)), make([]bool, len(after))
	for i, b := range after {
		index[key(name(b))] = i
	}
	for _, a := range before {
		if i, ok := index[key(name(a))]; ok {
			matched[i] = true
			both(a, after[i])
		} else {
			c.texts(name(a), present, absent)
		}
	}
	for i, b := range after {
		if !matched[i] {
			c.texts(name(b), absent, present)
		}
	}
}

// texts reports two texts that differ, and returns whether they are the same.
func (c *comparison) texts(what, a, b string) bool {
	if a != b {
		c.found = append(c.found, Difference{Run: c.run, What: what, Old: a, New: b})
	}
	return a == b
}

func (c *comparison) counts(what string, a, b int) bool {
	return c.texts(what, strconv.Itoa(a), strconv.Itoa(b))
}

// move is a change of one number.
type move struct {
	a, b   complex128
	change float64
}

// moved measures a change beside the larger of the two numbers and the scale.
func moved(a, b complex128, scale float64) move {
	m := move{a: a, b: b}
	if a != b && (!cmplx.IsInf(a) || !cmplx.IsInf(b) || imag(a) == 0 && imag(b) == 0) {
		// Below the least normal float there are fewer digits.
		const least = 0x1p-1022
		if m.change = cmplx.Abs(a-b) / max(cmplx.Abs(a), cmplx.Abs(b), scale, least); math.IsNaN(m.change) {
			m.change = 1
		}
	}
	return m
}

func movedReal(a, b, scale float64) move { return moved(complex(a, 0), complex(b, 0), scale) }

// movedPole measures the rate of decay beside itself, however high the Q.
func movedPole(a, b complex128) move {
	return move{a, b, max(moved(a, b, 0).change, movedReal(real(a), real(b), 0).change)}
}

// report records a move past the tolerance, with just the digits that show it.
func (c *comparison) report(m move, unit string, what ...string) {
	if m.change <= c.tolerance {
		return
	}
	shown := min(max(6, 3+int(-math.Log10(m.change))), digits)
	write := func(z complex128) string {
		if unit != "" && imag(z) == 0 && !cmplx.IsInf(z) {
			return units.Format(real(z), unit, shown)
		}
		return complexTo(z, shown)
	}
	c.found = append(c.found, Difference{c.run, strings.Join(what, " "), write(m.a), write(m.b), m.change})
}

func (c *comparison) runs(a, b *Run) {
	c.texts("start", a.start, b.start)
	if key(strings.Join(a.symbols, ",")) != key(strings.Join(b.symbols, ",")) {
		c.texts("symbols", cmp.Or(strings.Join(a.symbols, ", "), "none"), cmp.Or(strings.Join(b.symbols, ", "), "none"))
		if len(a.symbols) == 0 || len(b.symbols) == 0 {
			return
		}
	}
	c.formulas(a, b)
	called := func(kind string) func(named) string { return func(n named) string { return kind + " " + n.name } }
	pair(c, a.measurements, b.measurements, called("measurement"), c.measurements)
	c.poles(a, b)
	pair(c, a.dc, b.dc, called("dc"), func(x, y named) { c.report(moved(x.values[0], y.values[0], 0), "", "dc", y.name) })
	pair(c, a.ac, b.ac, called("ac"), func(x, y named) {
		if len(x.values) == len(y.values) && len(y.values) > 0 {
			m, i := worst(len(x.values), func(i int) move { return moved(x.values[i], y.values[i], 0) })
			c.report(m, "", "ac", y.name, "at", units.Format(b.hertz[i], "Hz", 6))
		}
	})
	pair(c, a.signals, b.signals, func(s *response) string { return s.name }, func(x, y *response) { c.responses(x, y, b.times) })
}

func worst(count int, at func(i int) move) (m move, index int) {
	for i := range count {
		if next := at(i); next.change > m.change {
			m, index = next, i
		}
	}
	return m, index
}

// formulas leaves to the runs with values any formula that only one side has.
func (c *comparison) formulas(a, b *Run) {
	for _, x := range a.formulas {
		i := slices.IndexFunc(b.formulas, func(y named) bool { return key(x.name) == key(y.name) })
		if i < 0 {
			if b.complete {
				c.texts("formula of "+x.name, x.text, absent)
			}
			continue
		}
		if change, err := formulaChange(x.text, b.formulas[i].text); err != nil || !(change <= c.tolerance) {
			c.texts("formula of "+x.name, x.text, b.formulas[i].text)
		}
	}
}

func (c *comparison) measurements(a, b named) {
	write := func(m named) string {
		if len(m.values) == 0 {
			return "never happens"
		}
		return formatTo(real(m.values[0]), 6)
	}
	if len(a.values) == 0 || len(b.values) == 0 {
		c.texts("measurement "+b.name, write(a), write(b))
	} else if m := moved(a.values[0], b.values[0], 0); m.change > finestMeasurement {
		c.report(m, b.unit, "measurement", b.name)
	}
}

func (c *comparison) poles(a, b *Run) {
	count := len(a.poles)
	if a.poleSum != nil {
		count = a.poleSum.count
	}
	if count != len(b.poles) {
		c.texts("poles", listPoles(a.poles, count), listPoles(b.poles, len(b.poles)))
		return
	}
	taken := make([]bool, len(b.poles))
	for _, p := range a.poles {
		i := nearest(taken, func(i int) float64 { return movedPole(p.at, b.poles[i].at).change })
		if i < 0 {
			break
		}
		c.report(movedPole(p.at, b.poles[i].at), "", "pole")
		if p.multiplicity != b.poles[i].multiplicity {
			c.counts("multiplicity of the pole "+complexTo(p.at, 6), p.multiplicity, b.poles[i].multiplicity)
		}
	}
	if a.poleSum != nil && b.poleSum != nil {
		c.report(movedReal(a.poleSum.size, b.poleSum.size, 0), "", "mean size of the poles")
		c.report(movedReal(a.poleSum.decay, b.poleSum.decay, 0), "", "mean decay of the poles")
	}
}

func listPoles(poles []pole, count int) string {
	const shown = 4
	if count == 0 || count > shown {
		return strconv.Itoa(count)
	}
	return strings.Join(each(poles, func(p pole) string {
		if p.multiplicity > 1 {
			return fmt.Sprintf("%s (multiplicity %d)", complexTo(p.at, 6), p.multiplicity)
		}
		return complexTo(p.at, 6)
	}), ", ")
}

// nearest takes the item at the least finite distance among those not yet taken, or returns -1.
func nearest(taken []bool, distance func(i int) float64) int {
	best, least := -1, math.Inf(1)
	for i := range taken {
		if d := distance(i); !taken[i] && d < least {
			best, least = i, d
		}
	}
	if best >= 0 {
		taken[best] = true
	}
	return best
}

func (c *comparison) responses(a, b *response, t times) {
	if a.edges == 0 || b.edges == 0 {
		state := map[bool]string{true: "zero", false: "not zero"}
		if c.texts(b.name, state[a.edges == 0], state[b.edges == 0]); a.edges+b.edges > 0 {
			return
		}
	}
	peak := max(peakOf(a.samples), peakOf(b.samples))
	if len(a.samples) == len(b.samples) {
		if m, i := worst(len(a.samples), func(i int) move { return movedReal(a.samples[i], b.samples[i], peak) }); m.change > c.tolerance {
			c.report(m, b.unit, b.name, "at", seconds(t.step*float64(i+1)))
		}
	}
	switch {
	case a.edges != b.edges || a.more != b.more:
		c.texts("edges of "+b.name, a.edgesText(), b.edgesText())
	case a.summary != nil && b.summary != nil:
		c.summaries(a.summary, b.summary, b.name)
	case c.counts("terms of "+b.name, len(a.terms), len(b.terms)):
		c.terms(a, b, peak)
	}
	if a.moment != nil && b.moment != nil {
		c.report(movedReal(*a.moment, *b.moment, peak*t.step), "", "moment of", b.name)
	}
}

func seconds(t float64) string { return units.Format(t, "s", 6) }

func (s *response) edgesText() string {
	if s.more {
		return "more than " + strconv.Itoa(s.edges)
	}
	return strconv.Itoa(s.edges)
}

func (c *comparison) summaries(a, b *termSummary, name string) {
	if c.counts("terms of "+name, a.count, b.count) {
		c.report(movedReal(a.size, b.size, 0), "", "mean size of the terms of", name)
		c.report(movedReal(a.gap, b.gap, 0), "s", "mean time between the edges of", name)
	}
}

// terms reports the edge, and the coefficient or pole, that moved most.
func (c *comparison) terms(a, b *response, peak float64) {
	fellows, taken := make([]term, len(a.terms)), make([]bool, len(b.terms))
	for k, x := range a.terms {
		i := nearest(taken, func(i int) float64 {
			if y := b.terms[i]; x.impulse == y.impulse && x.power == y.power {
				return movedReal(x.at, y.at, 0).change + moved(x.pole, y.pole, 0).change
			}
			return math.Inf(1)
		})
		if i < 0 {
			c.texts(x.describe(a.name), present, absent)
			return
		}
		fellows[k] = b.terms[i]
	}
	edge, _ := worst(len(fellows), func(k int) move { return movedReal(a.terms[k].at, fellows[k].at, 0) })
	c.report(edge, "s", "edge of", b.name)
	m, k := worst(len(fellows), func(k int) move {
		if x := a.terms[k]; !x.impulse && x.power == 0 {
			return moved(x.coefficient, fellows[k].coefficient, peak)
		}
		return moved(a.terms[k].coefficient, fellows[k].coefficient, 0)
	})
	if m.change > c.tolerance {
		c.report(m, "", a.terms[k].describe(b.name))
	} else if len(c.found) == 0 { // else a moved pole is reported already
		pole, _ := worst(len(fellows), func(k int) move { return movedPole(a.terms[k].pole, fellows[k].pole) })
		c.report(pole, "", "pole of", b.name)
	}
}

func (t term) describe(name string) string {
	text := "weight of δ" + strings.Repeat("′", min(t.power, 9))
	if !t.impulse {
		text = "coefficient of the pole " + complexTo(t.pole, 6)
	}
	if !t.impulse && t.power > 0 {
		text += ", power " + strconv.Itoa(t.power) + ","
	}
	if t.at != 0 {
		text += " from " + seconds(t.at)
	}
	return text + " in " + name
}
