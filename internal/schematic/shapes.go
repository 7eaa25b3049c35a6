package schematic

import "image"

const (
	markRadius         = 4
	couplingHalfLength = 14
	dotRadius          = 2.5
	terminalRadius     = 3
	strokeWidth        = 1.3
)

// extent returns the shape's bounds: x along its axis and y across it.
func (s Shape) extent() image.Rectangle {
	around := func(u, v int) image.Rectangle { return image.Rect(-u, -v, u, v) }
	switch s {
	case Resistor, Inductor:
		return around(halfBody, 7)
	case Capacitor, OpenSwitch, ClosedSwitch:
		return around(halfBody, 12)
	case VoltageSource, CurrentSource:
		return around(halfBody, 16)
	case ControlledVoltage, ControlledCurrent:
		return around(halfBody, 17)
	case OpAmp:
		return around(ampHalfLength, ampHalfHeight)
	case Ground:
		return image.Rect(-10, 0, 10, 8)
	case SourceArrow:
		return around(10, markRadius)
	case Coupling:
		return around(couplingHalfLength, markRadius)
	}
	return around(markRadius, markRadius)
}

// ink is the way in which a path is painted.
type ink int

const (
	stroked ink = iota
	filled
	hollow // stroked, over white
	outputStroked
	outputFilled
	inkCount
)

type vector struct{ x, y float64 }

// pen receives the outline of a drawing.
type pen interface {
	move(k ink, to vector)
	line(k ink, to vector)
	curve(k ink, control1, control2, to vector)
	circle(k ink, centre vector, radius float64)
}

func toVector(p image.Point) vector { return vector{float64(p.X), float64(p.Y)} }

// trace sends everything but the labels to a pen.
func (d *Drawing) trace(p pen) {
	for i, w := range d.Wires {
		if i == 0 || d.Wires[i-1].To != w.From {
			p.move(stroked, toVector(w.From))
		}
		p.line(stroked, toVector(w.To))
	}
	for _, s := range d.Symbols {
		tracer{s, p}.trace()
	}
	for _, at := range d.Dots {
		p.circle(filled, toVector(at), dotRadius)
	}
	for _, at := range d.Terminals {
		p.circle(hollow, toVector(at), terminalRadius)
	}
}

// tracer draws in a symbol's own coordinates: u along it and v across it.
type tracer struct {
	Symbol
	pen pen
}

func (t tracer) at(u, v float64) vector {
	along, over := toVector(t.Along), toVector(t.Across)
	return vector{float64(t.Centre.X) + u*along.x + v*over.x, float64(t.Centre.Y) + u*along.y + v*over.y}
}

// path draws straight lines through pairs of coordinates.
func (t tracer) path(k ink, uv ...float64) {
	if t.Output {
		k += outputStroked
	}
	t.pen.move(k, t.at(uv[0], uv[1]))
	for i := 2; i < len(uv); i += 2 {
		t.pen.line(k, t.at(uv[i], uv[i+1]))
	}
}

// leads draws the wires from the pins to within u of the centre.
func (t tracer) leads(u float64) {
	t.path(stroked, -halfBody, 0, -u, 0)
	t.path(stroked, u, 0, halfBody, 0)
}

func (t tracer) trace() {
	switch t.Shape {
	case Resistor:
		t.path(stroked, -20, 0, -18, 0, -15, 6, -9, -6, -3, 6, 3, -6, 9, 6, 15, -6, 18, 0, 20, 0)
	case Inductor:
		t.pen.move(stroked, t.at(-halfBody, 0))
		for u := -20.0; u < halfBody; u += 10 {
			t.pen.curve(stroked, t.at(u, 9), t.at(u+10, 9), t.at(u+10, 0))
		}
	case Capacitor:
		t.leads(3.5)
		t.path(stroked, -3.5, -12, -3.5, 12)
		t.path(stroked, 3.5, -12, 3.5, 12)
	case VoltageSource, CurrentSource:
		t.leads(16)
		t.pen.circle(stroked, t.at(0, 0), 16)
	case ControlledVoltage, ControlledCurrent:
		t.path(stroked, -20, 0, 0, 17, 20, 0, 0, -17, -20, 0)
	case OpenSwitch, ClosedSwitch:
		t.traceSwitch()
	case OpAmp:
		t.path(stroked, ampHalfLength, 0, -ampHalfLength, -ampHalfHeight, -ampHalfLength, ampHalfHeight, ampHalfLength, 0)
		if len(t.Pins) > 3 {
			t.path(stroked, 0, ampHalfHeight/2, 0, ampHalfHeight)
		}
	case Ground:
		t.path(stroked, -10, 0, 10, 0)
		t.path(stroked, -6, 4, 6, 4)
		t.path(stroked, -2, 8, 2, 8)
	default:
		t.traceMark()
	}
}

func (t tracer) traceSwitch() {
	tip := 12.0
	if t.Shape == ClosedSwitch {
		tip = 3.5
	}
	t.leads(14)
	t.path(stroked, -14, 0, 16, tip)
	t.pen.circle(hollow, t.at(-14, 0), dotRadius)
	t.pen.circle(hollow, t.at(14, 0), dotRadius)
}

func (t tracer) traceMark() {
	const end = couplingHalfLength
	switch t.Shape {
	case Plus, Minus:
		t.Along, t.Across = image.Pt(1, 0), image.Pt(0, 1) // a sign stays upright
		t.path(stroked, -3.5, 0, 3.5, 0)
		if t.Shape == Plus {
			t.path(stroked, 0, -3.5, 0, 3.5)
		}
	case Arrow:
		t.path(filled, 4, 0, -4, 4, -4, -4)
	case SourceArrow:
		t.path(stroked, -10, 0, 3, 0)
		t.path(filled, 10, 0, 2, 4, 2, -4)
	case PhaseDot:
		t.pen.circle(filled, t.at(0, 0), dotRadius)
	case Coupling:
		t.path(stroked, 6-end, 0, end-6, 0)
		t.path(filled, end, 0, end-7, 3, end-7, -3)
		t.path(filled, -end, 0, 7-end, 3, 7-end, -3)
	}
}
