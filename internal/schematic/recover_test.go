package schematic

import (
	"image"
	"slices"
	"testing"

	"github.com/ringdown-go/ringdown/netlist"
)

func (w Wire) box() image.Rectangle { return image.Rectangle{Min: w.From, Max: w.To}.Canon() }

// distance returns the square of the distance between two closed rectangles.
func distance(a, b image.Rectangle) int {
	dx := max(0, a.Min.X-b.Max.X, b.Min.X-a.Max.X)
	dy := max(0, a.Min.Y-b.Max.Y, b.Min.Y-a.Max.Y)
	return dx*dx + dy*dy
}

func spot(p image.Point) image.Rectangle { return image.Rectangle{Min: p, Max: p} }

// reading is a drawing as a reader takes it: by what touches what, and by what is written nearby.
type reading struct {
	*Drawing
	t      testing.TB
	parent map[image.Point]image.Point
	names  map[image.Point]string
}

func (r *reading) net(p image.Point) image.Point {
	if up, ok := r.parent[p]; ok {
		r.parent[p] = r.net(up)
		return r.parent[p]
	}
	return p
}

func (r *reading) node(p image.Point) string { return r.names[r.net(p)] }

func (r *reading) name(p image.Point, name string) {
	if old := r.node(p); old != "" && old != name {
		r.t.Errorf("nodes %s and %s are shorted", old, name)
	}
	r.names[r.net(p)] = name
}

func read(t testing.TB, d *Drawing) *reading {
	r := &reading{d, t, map[image.Point]image.Point{}, map[image.Point]string{}}
	ends := map[image.Point]int{}
	for _, w := range d.Wires {
		if (w.From.X == w.To.X) == (w.From.Y == w.To.Y) {
			t.Errorf("wire %v is neither horizontal nor vertical", w)
		}
		ends[w.From]++
		ends[w.To]++
		if a, b := r.net(w.From), r.net(w.To); a != b {
			r.parent[a] = b
		}
	}
	for _, s := range d.Symbols {
		for _, p := range s.Pins {
			ends[p]++
		}
		if s.Shape == Ground {
			r.name(s.Pins[0], netlist.Ground)
		}
	}
	for p, n := range ends {
		if (n > 2) != slices.Contains(d.Dots, p) {
			t.Errorf("%d wires meet at %v, which its dot belies", n, p)
		}
		for _, w := range d.Wires {
			if p != w.From && p != w.To && distance(spot(p), w.box()) == 0 {
				t.Errorf("something ends at %v, part way along wire %v", p, w)
			}
		}
	}
	for _, l := range d.Labels {
		if l.Role == NodeName {
			r.readName(l)
		}
	}
	return r
}

// readName gives a name to the one net that is close enough to be meant by it.
func (r *reading) readName(l Label) {
	const near = 7
	var nets []image.Point
	for _, w := range r.Wires {
		if distance(l.Box, w.box()) <= near*near {
			nets = append(nets, r.net(w.From))
		}
	}
	if nets = slices.Compact(nets); len(nets) != 1 {
		r.t.Errorf("the name %s is beside %d nets", l.Text, len(nets))
		return
	}
	r.name(nets[0], l.Text)
}

// oriented returns a symbol's first two pins, starting with the one that its marks call positive.
// If it has no marks it returns them as they are, and false.
func (r *reading) oriented(s Symbol, marks []Symbol) ([2]image.Point, bool) {
	pins, marked := [2]image.Point{s.Pins[0], s.Pins[1]}, false
	for _, m := range marks {
		toSecond := m.Along
		switch m.Shape {
		case Plus, PhaseDot:
			toSecond = s.Centre.Sub(m.Centre)
		case Minus:
			toSecond = m.Centre.Sub(s.Centre)
		}
		if axis := pins[1].Sub(pins[0]); axis.X*toSecond.X+axis.Y*toSecond.Y < 0 {
			if marked {
				r.t.Errorf("the marks of %s contradict each other", s.Element)
			}
			pins[0], pins[1] = pins[1], pins[0]
		}
		marked = true
	}
	return pins, marked
}

// symbolsOf returns an element's parts, and the marks that lie nearest to each.
func (r *reading) symbolsOf(element string) (parts []Symbol, marks [][]Symbol) {
	for _, s := range r.Symbols {
		if s.Element == element && len(s.Pins) > 0 {
			parts, marks = append(parts, s), append(marks, nil)
		}
	}
	for _, m := range r.Symbols {
		if m.Element != element || len(m.Pins) > 0 || len(parts) == 0 {
			continue
		}
		nearest := 0
		if distance(m.Box(), parts[len(parts)-1].Box()) < distance(m.Box(), parts[0].Box()) {
			nearest = len(parts) - 1
		}
		marks[nearest] = append(marks[nearest], m)
	}
	return parts, marks
}

// checkConnections compares the circuit that can be read from a drawing with the one that was drawn.
func checkConnections(t testing.TB, c *netlist.Circuit, opts Options, d *Drawing) {
	t.Helper()
	r := read(t, d)
	coupled, carriesFlux := map[string]bool{}, map[string]bool{}
	for _, k := range c.Elements {
		for i, coil := range k.Coils {
			coupled[coil] = true
			carriesFlux[coil] = carriesFlux[coil] || opts.State[k.Coils[1-i]] != ""
		}
	}
	for _, e := range c.Elements {
		parts, marks := r.symbolsOf(e.Name)
		want := 1
		switch {
		case e.Kind == netlist.Coupling:
			continue
		case opts.Domain == Laplace && (opts.State[e.Name] != "" || carriesFlux[e.Name]):
			want = 2
		}
		if len(parts) != want {
			t.Errorf("%s has %d symbols, want %d", e.Name, len(parts), want)
			continue
		}
		r.checkShapeAndName(e, parts[0])
		if e.Kind == netlist.OpAmp {
			r.checkOpAmp(e, parts[0], marks[0])
			continue
		}
		pins, marked := r.oriented(parts[0], marks[0])
		if !marked && (isSource(&e) || coupled[e.Name] || e.IC != nil && opts.Domain == Time || isProbed(e, c, opts)) {
			t.Errorf("%s does not show its polarity", e.Name)
		}
		if want == 2 {
			pins, marked = r.throughStateSource(e, pins, marked, parts[1], marks[1]), true
		}
		got := [2]string{r.node(pins[0]), r.node(pins[1])}
		if got != e.Nodes && (marked || got != [2]string{e.Nodes[1], e.Nodes[0]}) {
			t.Errorf("%s is drawn from %q, want %q", e.Name, got, e.Nodes)
		}
	}
}

func isProbed(e netlist.Element, c *netlist.Circuit, opts Options) bool {
	reads := func(t netlist.Term) bool { return t.Probe.Element == e.Name }
	return slices.ContainsFunc(opts.Outputs, func(o netlist.Output) bool { return slices.ContainsFunc(o.Terms, reads) }) ||
		slices.ContainsFunc(c.Elements, func(f netlist.Element) bool { return slices.ContainsFunc(f.Controls, reads) })
}

func (r *reading) checkShapeAndName(e netlist.Element, s Symbol) {
	shapes := map[netlist.Kind][]Shape{
		netlist.Resistor: {Resistor}, netlist.Inductor: {Inductor}, netlist.Capacitor: {Capacitor},
		netlist.VoltageSource: {VoltageSource}, netlist.CurrentSource: {CurrentSource},
		netlist.Switch: {OpenSwitch, ClosedSwitch}, netlist.OpAmp: {OpAmp},
	}
	if len(e.Controls) > 0 {
		shapes = map[netlist.Kind][]Shape{netlist.VoltageSource: {ControlledVoltage}, netlist.CurrentSource: {ControlledCurrent}}
	}
	if !slices.Contains(shapes[e.Kind], s.Shape) {
		r.t.Errorf("%s has shape %d", e.Name, s.Shape)
	}
	const near = 90 // several lines may stand between a name and its part
	if !slices.ContainsFunc(r.Labels, func(l Label) bool {
		return (l.Text == e.Name || l.Text == e.Name+"(s)") && distance(l.Box, s.Box()) < near*near
	}) {
		r.t.Errorf("%s has no name beside it", e.Name)
	}
}

// throughStateSource returns the outer pins of an impedance and its source, starting with that of
// the element's first node as the source's signs imply: a capacitor's has + towards that node and
// a coil's has −.
func (r *reading) throughStateSource(e netlist.Element, pins [2]image.Point, marked bool, source Symbol, marks []Symbol) [2]image.Point {
	ends, signed := r.oriented(source, marks)
	if e.Kind == netlist.Inductor {
		ends[0], ends[1] = ends[1], ends[0]
	}
	for i, inner := range ends {
		for j, pin := range pins {
			if r.net(inner) != r.net(pin) || r.node(pin) != "" {
				continue
			}
			if !signed || source.Shape != VoltageSource || marked && i == j {
				r.t.Errorf("the state source of %s disagrees with its marks", e.Name)
			}
			ends[i] = pins[1-j]
			return ends
		}
	}
	r.t.Errorf("%s is not in series with its state source", e.Name)
	return ends
}

func (r *reading) checkOpAmp(e netlist.Element, s Symbol, marks []Symbol) {
	signs := slices.DeleteFunc(marks, func(m Symbol) bool { return m.Shape == Arrow })
	inputs, marked := r.oriented(s, signs)
	got := []string{r.node(inputs[0]), r.node(inputs[1]), r.node(s.Pins[2]), netlist.Ground}
	if len(s.Pins) > 3 {
		got[3] = r.node(s.Pins[3])
	}
	if want := append(e.Inputs[:], e.Nodes[:]...); !marked || !slices.Equal(got, want) {
		r.t.Errorf("%s is drawn on %q, want %q", e.Name, got, want)
	}
}

// checkClearance finds labels that overlap anything, and parts that overlap wires or each other.
func checkClearance(t testing.TB, d *Drawing) {
	t.Helper()
	page := image.Rectangle{Max: d.Size}
	var parts []Symbol
	for _, s := range d.Symbols {
		if len(s.Pins) > 0 {
			parts = append(parts, s)
		}
	}
	for i, l := range d.Labels {
		others := []image.Rectangle{}
		for _, other := range d.Labels[:i] {
			others = append(others, other.Box)
		}
		for _, w := range d.Wires {
			others = append(others, w.box().Inset(-1))
		}
		for _, s := range d.Symbols {
			others = append(others, s.Box())
		}
		for _, p := range slices.Concat(d.Dots, d.Terminals) {
			others = append(others, spot(p).Inset(-terminalRadius))
		}
		if j := slices.IndexFunc(others, l.Box.Overlaps); j >= 0 {
			t.Errorf("label %q at %v overlaps %v", l.Text, l.Box, others[j])
		}
		if !l.Box.In(page) {
			t.Errorf("label %q is off the page", l.Text)
		}
	}
	for i, s := range parts {
		box := s.Box()
		if !box.In(page) || slices.ContainsFunc(parts[:i], func(o Symbol) bool { return o.Box().Overlaps(box) }) {
			t.Errorf("%s at %v is off the page or on another part", s.Element, box)
		}
		if slices.ContainsFunc(d.Wires, func(w Wire) bool { return distance(w.box(), box.Inset(1)) == 0 }) {
			t.Errorf("a wire runs through %s at %v", s.Element, box)
		}
	}
}
