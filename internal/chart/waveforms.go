package chart

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"
)

// MaxPanels is the most panels that one Waveforms can stack.
const MaxPanels = 32

// Waveforms is signals against time, in panels that share the time axis.
type Waveforms struct {
	Title  string
	Panels []Panel
}

// Panel is one quantity. Unit has no prefix: "V".
type Panel struct {
	Name, Unit string
	Curves     []Curve
}

// Curve is a sampled signal. T, in seconds, never decreases; a time given twice
// is a jump. Samples that are not finite leave a gap, which the legend mentions.
type Curve struct {
	Label    string
	Role     Role
	T, Y     []float64
	Impulses []Impulse
}

// Impulse is Weight times the derivative of δ(t - At) of the given Order.
type Impulse struct {
	At     float64
	Order  int
	Weight float64
}

// Role chooses how a curve is drawn.
type Role int

// The roles.
const (
	Total Role = iota
	ZeroInput
	ZeroState
	Reference // something to compare with: an input, or an earlier result
	Family    // one of a sweep, coloured by its place among the others
)

func (w Waveforms) paint(p *picture) error {
	if err := w.check(); err != nil {
		return err
	}
	time := linearAxis(w.duration().padded(0.015), 11, "Time", "s")
	height, ticks := vg.Length(290), 9
	if len(w.Panels) > 1 {
		height, ticks = max(130, 380/vg.Length(len(w.Panels))), 7
	}
	axes := make([]*axis, len(w.Panels))
	for i, panel := range w.Panels {
		axes[i] = linearAxis(panel.values(time), ticks, panel.Name, panel.Unit)
	}
	left := p.leftEdge(axes...)

	p.heading(w.Title)
	var f *frame
	var shown []entry
	for i, panel := range w.Panels {
		entries, err := panel.entries()
		if err != nil {
			return err
		}
		if i > 0 {
			p.cursor -= panelGap
		}
		if !slices.Equal(entries, shown) {
			panel.legend(p, left, entries)
			shown = entries
		}
		p.legend(left, panel.caveat())
		f = p.addFrame(left, height, time, axes[i])
		panel.draw(f, entries)
	}
	f.labelX()
	return nil
}

func (w Waveforms) check() error {
	if len(w.Panels) == 0 {
		return errors.New("there is no waveform")
	}
	if len(w.Panels) > MaxPanels {
		return fmt.Errorf("%d waveforms are too many for one picture, which holds %d", len(w.Panels), MaxPanels)
	}
	for _, panel := range w.Panels {
		for _, c := range panel.Curves {
			if err := checkSamples("times", c.T, c.Y); err != nil {
				return fmt.Errorf("curve %q of %s: %w", c.Label, panel.Name, err)
			}
			if c.Role < Total || c.Role > Family {
				return fmt.Errorf("curve %q of %s: unknown role %d", c.Label, panel.Name, c.Role)
			}
		}
	}
	return nil
}

func checkSamples(noun string, xs, ys []float64) error {
	if len(xs) != len(ys) {
		return fmt.Errorf("%d %s but %d values", len(xs), noun, len(ys))
	}
	for i, x := range xs {
		if !drawable(x) || i > 0 && x < xs[i-1] {
			return fmt.Errorf("the %s must be finite and in order, but number %d is %g", noun, i+1, x)
		}
	}
	return nil
}

// duration is the span of the samples, or if they have none, of the impulses too.
func (w Waveforms) duration() extent {
	var sampled, all extent
	for _, panel := range w.Panels {
		for _, c := range panel.Curves {
			if len(c.T) > 0 {
				sampled.add(c.T[0], c.T[len(c.T)-1])
				all.add(c.T[0], c.T[len(c.T)-1])
			}
			for _, impulse := range c.Impulses {
				all.add(impulse.At)
			}
		}
	}
	if sampled.span() > 0 {
		return sampled.opened()
	}
	return all.opened()
}

// values is the range of the y axis: the samples, zero if it is near, and room for arrows.
func (panel Panel) values(time *axis) extent {
	var e extent
	up, down := false, false
	for _, c := range panel.Curves {
		e.add(c.Y...)
		for _, impulse := range c.Impulses {
			if impulse.shows(time) {
				up, down = up || impulse.Weight > 0, down || impulse.Weight < 0
			}
		}
	}
	if up || down || max(e.min, -e.max) < e.span()/2 {
		e.add(0)
	}
	e = e.opened()
	room := 0.4 * e.span() // beyond the curves, where labels are in the clear
	if up {
		e.add(e.max + room)
	}
	if down {
		e.add(e.min - room)
	}
	return e.padded(0.07)
}

// entries gives each curve its pen: that of its role, or the next one not yet in use.
func (panel Panel) entries() ([]entry, error) {
	members := 0
	for _, c := range panel.Curves {
		if c.Role == Family {
			members++
		}
	}
	family, err := familyPens(members)
	if err != nil {
		return nil, err
	}
	entries := make([]entry, len(panel.Curves))
	used := map[int]bool{}
	for i, c := range panel.Curves {
		entries[i].label = c.Label
		switch {
		case len(panel.Curves) == 1:
			entries[i].pen = solePen()
		case c.Role == Family:
			entries[i].pen, family = family[0], family[1:]
		default:
			slot := int(c.Role)
			for used[slot] {
				slot = max(slot+1, int(Reference))
			}
			used[slot], entries[i].pen = true, distinctPen(slot)
		}
	}
	return entries, nil
}

func (panel Panel) legend(p *picture, left vg.Length, entries []entry) {
	var single, family []entry
	for i, e := range entries {
		if panel.Curves[i].Role == Family {
			family = append(family, e)
		} else {
			single = append(single, e)
		}
	}
	p.legend(left, single)
	p.familyLegend(left, family)
}

// caveat says so if samples are missing from the picture.
func (panel Panel) caveat() []entry {
	for _, c := range panel.Curves {
		if slices.ContainsFunc(c.Y, func(y float64) bool { return !drawable(y) }) {
			return []entry{{label: "Values that are infinite or undefined are left out.", symbol: noSymbol}}
		}
	}
	return nil
}

// draw lays narrow pens over broad ones, so that curves that coincide all show.
func (panel Panel) draw(f *frame, entries []entry) {
	order := make([]int, len(entries))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(entries[j].pen.width, entries[i].pen.width) })

	f.grid()
	var arrows []arrow
	for _, i := range order {
		c := panel.Curves[i]
		f.curve(entries[i].pen, f.trace(c.T, c.Y))
		for _, impulse := range c.Impulses {
			if impulse.shows(f.x) {
				arrows = append(arrows, arrow{impulse, entries[i].pen})
			}
		}
	}
	f.arrows(arrows)
}
