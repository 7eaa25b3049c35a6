package netlist

import (
	"slices"
	"strings"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

// A point is a corner of a piecewise-linear waveform.
type point struct{ time, level value }

// pwlText is a PWL's card taken apart.
type pwlText struct {
	fields   []field
	options  attributes
	repeats  int // of a REPEAT block; -1 for ever
	finished bool
}

// pwl reads the points of a PWL and its options, with brackets and commas anywhere.
func (r *reader) pwl(at place) *wave {
	var p pwlText
	r.accept('=')
	for r.skip("(),"); r.more() && !r.atKeyword("dc", "ac") && r.pwlPart(&p); r.skip("(),") {
	}
	if len(p.fields) == 0 || len(p.fields)%2 == 1 {
		r.failf(at, "PWL takes pairs of a time and a value, and has %d value(s)", len(p.fields))
		return nil
	}
	if len(p.fields) > 2*maxPoints {
		r.failf(at, "the PWL is past the limit of %d points", maxPoints)
	}
	r.checkPairCommas(p.fields)
	w := &wave{shape: PWL, at: at, fields: p.fields}
	r.pwlPoints(w, &p)
	if p.repeats != 0 {
		r.repeatBlock(w, p.repeats)
	}
	if start, ok := p.options.lookup(r, "r"); ok && !start.isNegative() {
		w.repeat = &start
	}
	if delay, ok := p.options.lookup(r, "td"); ok {
		for i := 0; i < len(w.args); i += 2 {
			w.args[i] = plus(w.args[i], delay)
		}
		if w.repeat != nil {
			*w.repeat = plus(*w.repeat, delay)
		}
	}
	return w
}

// pwlPart reads one value or option, and reports whether it was part of the PWL.
func (r *reader) pwlPart(p *pwlText) bool {
	at, before := r.here(), r.scanner
	switch word := r.keyword("r", "td", "time_scale_factor", "value_scale_factor", "repeat", "endrepeat", "file"); {
	case word == "file":
		r.accept('=')
		p.fields = append(p.fields, r.pwlFile()...)
	case word == "repeat":
		if len(p.fields) > 0 || p.repeats != 0 {
			r.failf(at, "REPEAT is supported only around all the points of a PWL")
		}
		if p.repeats = -1; r.keyword("forever") == "" {
			r.keyword("for")
			p.repeats = r.count(r.single(r.item(), "FOR a count, or FOREVER"), maxPoints)
		}
	case word == "endrepeat":
		p.finished = true
	case word != "" && r.accept('='):
		p.options.set(r, field{word, at}, r.single(r.item(), "a value"))
	case word == "r" && len(p.fields)%2 == 0 && len(p.fields) > 0 && (!r.more() || r.peek() == ')' || r.atAssignment()):
		p.options.set(r, field{word, at}, p.fields[0])
	case word == "r" && len(p.fields)%2 == 0 && len(p.fields) > 0 && r.atLastValue(): // HSPICE's "R time"
		p.options.set(r, field{word, at}, r.item())
	default:
		if r.scanner = before; r.atAssignment() {
			return false
		}
		if p.finished {
			r.failf(at, "REPEAT is supported only around all the points of a PWL")
		}
		f := r.item()
		if f.text == "" {
			r.expected("a time or a value")
		}
		if rest := r.rest(); len(rest) > 1 && rest[0] == ')' && strings.IndexByte(operators, rest[1]) >= 0 {
			r.failf(f.place, "brackets in a PWL only group its points; put an expression in braces")
		}
		p.fields = append(p.fields, f)
	}
	return true
}

// atLastValue reports whether just one value of a PWL is left, after an R that is not a parameter.
func (r *reader) atLastValue() bool {
	ahead := r.scanner
	ahead.item()
	ahead.skip(")")
	p, _ := find(r.scope, "r", parameters)
	return p == nil && (!ahead.more() || ahead.atAssignment() || ahead.atKeyword("dc", "ac"))
}

// checkPairCommas refuses a comma between digits unless commas separate all the values, or join
// every time to its value, or stand only between the points.
func (r *reader) checkPairCommas(fields []field) {
	var commas, gaps [2]int // inside a point, and between points
	doubtful := -1
	for i, f := range fields[:len(fields)-1] {
		if doubtful < 0 && f.hasDecimalComma() {
			doubtful = i
		}
		after := scanner{card: f.card, at: f.offset + len(f.text)}
		if gaps[i%2]++; after.peek() == ',' {
			commas[i%2]++
		}
	}
	betweenOnly := commas[0] == 0 && commas[1] == gaps[1]
	if doubtful >= 0 && commas[0] < gaps[0] && !betweenOnly {
		r.failDecimalComma(fields[doubtful])
	}
}

// pwlFile reads a file of times and values.
func (r *reader) pwlFile() (fields []field) {
	name := r.path()
	name.text = strings.TrimSuffix(name.text, ")")
	path, text, err := r.loader.read(name)
	if err != nil {
		r.check(unreadable(name, err))
		return nil
	}
	number := 0
	for line := range strings.SplitSeq(text, "\n") {
		number++
		if trimmed := strings.TrimSpace(line); trimmed == "" || strings.ContainsAny(trimmed[:1], "*#;") {
			continue
		}
		s := scanner{card: &card{text: strings.Map(plain, line), pieces: []piece{{pos: Pos{path, number, 1}, line: line}}}}
		for s.skip("(),"); s.more() && r.err == nil; s.skip("(),") {
			f := s.item()
			if f.text == "" || isLetter(f.text[0]) || len(fields) > 2*maxPoints {
				r.failf(f.place, "expected a number, in a file within the limit of %d points", maxPoints)
			}
			fields = append(fields, f)
		}
	}
	return fields
}

func (r *reader) pwlPoints(w *wave, p *pwlText) {
	scales := [2]value{p.options.value(r, "time_scale_factor", whole(1)), p.options.value(r, "value_scale_factor", whole(1))}
	w.args = make([]value, len(p.fields))
	for i, f := range p.fields {
		w.args[i] = times(r.constant(f), scales[i%2])
		if i%2 == 1 || i == 0 || r.err != nil {
			continue
		}
		if f.text[0] == '+' && r.options.Dialect != Ngspice {
			w.args[i] = plus(w.args[i-2], w.args[i])
			r.notef(w.at, "%s: a PWL time with a + counts from the point before, as in LTspice and PSpice", r.subject)
		}
		r.check(r.spend(f.place, w.args[i].size+cost(w.args[i].node)))
		if precedes(w.args[i], w.args[i-2]) {
			r.failf(f.place, "the times of a PWL must not run backwards: %s follows %s", clip(f.text), clip(p.fields[i-2].text))
		}
	}
}

// precedes reports whether x is known to be less than y.
func precedes(x, y value) bool {
	if x.node.Op == expr.Number && y.node.Op == expr.Number {
		return x.node.Value.Cmp(y.node.Value) < 0
	}
	return minus(x, y).isNegative()
}

// repeatBlock repeats all the points, a number of times or (for -1) for ever.
func (r *reader) repeatBlock(w *wave, repeats int) {
	n := len(w.args)
	switch {
	case !w.args[0].isZero():
		r.failf(w.placeOf(0), "simulators differ on a REPEAT that does not start at time 0")
	case repeats < 0:
		start := whole(0)
		w.repeat = &start
	case repeats*n > 2*maxPoints:
		r.failf(w.at, "the PWL is past the limit of %d points", maxPoints)
	default:
		period := w.args[n-2]
		for i := 0; i < (repeats-1)*n && r.err == nil; i += 2 {
			time := plus(w.args[i%n], times(whole(int64(i/n+1)), period))
			r.check(r.spend(w.at, 4*cost(time.node)))
			w.args = append(w.args, time, w.args[i+1])
		}
	}
}

func (r *reader) finishPWL(w *wave) *Waveform {
	points := make([]point, len(w.args)/2)
	for i := range points {
		points[i] = point{w.args[2*i], w.args[2*i+1]}
	}
	var repeat *expr.Node
	if w.repeat != nil {
		at := slices.IndexFunc(points, func(p point) bool {
			return minus(p.time, *w.repeat).isZero() || p.time.size == w.repeat.size && p.time.node.String() == w.repeat.node.String()
		})
		if at < 0 || minus(points[len(points)-1].time, *w.repeat).isZero() || w.repeat.isNegative() {
			r.failf(w.at, "a PWL must repeat from the time of one of its points, not before 0 and not the last")
			return nil
		}
		repeat = points[at].time.node
	}
	if points[0].time.isNegative() {
		if slices.ContainsFunc(points, func(p point) bool { return p.time.node.Op != expr.Number }) {
			r.failf(w.at, "a PWL that starts before 0 needs rational times")
			return nil
		}
		points = from(points, whole(0))
	}
	return pwlWaveform(points, repeat)
}

func pwlWaveform(points []point, repeat *expr.Node) *Waveform {
	w := &Waveform{Shape: PWL, RepeatFrom: repeat, Args: make([]*expr.Node, 0, 2*len(points))}
	for _, p := range points {
		w.Args = append(w.Args, p.time.node, p.level.node)
	}
	return w
}

func shifted(points []point, by value) []point {
	moved := make([]point, len(points))
	for i, p := range points {
		moved[i] = point{plus(p.time, by), p.level}
	}
	return moved
}

// cut returns how many points come before a time, and the point just before that time.
func cut(points []point, time value) (int, point) {
	i := slices.IndexFunc(points, func(p point) bool { return !precedes(p.time, time) })
	switch i {
	case -1:
		return len(points), point{time, points[len(points)-1].level}
	case 0:
		return 0, point{time, points[0].level}
	}
	a, b := points[i-1], points[i]
	return i, point{time, plus(a.level, times(minus(b.level, a.level), over(minus(time, a.time), minus(b.time, a.time))))}
}

// from keeps the part of a waveform from a time on, and until the part before a time.
func from(points []point, time value) []point {
	i, edge := cut(points, time)
	if i < len(points) && !precedes(time, points[i].time) {
		return points[i:]
	}
	return append([]point{edge}, points[i:]...)
}

func until(points []point, time value) []point {
	i, edge := cut(points, time)
	return append(points[:i:i], edge)
}
