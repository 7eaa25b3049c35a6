package netlist

import (
	"math/big"
	"strings"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

// A wave is a waveform as it is written.
type wave struct {
	shape  Shape
	args   []value
	fields []field // where each of args is
	repeat *value
	at     place
}

// waveform reads the arguments after SIN, PULSE, EXP or PWL. It is nil for LTspice's empty SINE().
func (r *reader) waveform(word string, at place) *wave {
	w, most := &wave{at: at}, 0
	switch word {
	case "pwl":
		return r.pwl(at)
	case "sin", "sine":
		w.shape, most = Sine, 7
	case "exp":
		w.shape, most = Exp, 6
	case "pulse":
		w.shape, most = Pulse, 8
	default:
		r.failf(at, "%s is not supported: a source must have a rational transform, with delays", strings.ToUpper(word))
	}
	r.accept('=')
	if r.accept('(') {
		if w.fields = r.list(); !r.more() && r.err == nil {
			r.notef(at, "%s: the waveform has no closing bracket", r.subject)
		} else if !r.accept(')') {
			r.expected(`a value or ")"`)
		}
	} else {
		w.fields = r.list(sourceWords()...)
	}
	switch n := len(w.fields); {
	case n == 0:
		return nil
	case n == 1 || n > most:
		r.failf(at, "%s takes from 2 to %d values, not %d", strings.ToUpper(word), most, n)
		return nil
	}
	for _, f := range w.fields {
		w.args = append(w.args, r.constant(f))
	}
	return w
}

// arg returns an argument, which is 0 if it is left out.
func (w *wave) arg(i int) value {
	if i < len(w.args) {
		return w.args[i]
	}
	return whole(0)
}

func (w *wave) placeOf(i int) place {
	if i < len(w.fields) {
		return w.fields[i].place
	}
	return w.at
}

// optional returns an argument for which 0 means "never".
func (w *wave) optional(i int) *expr.Node {
	if w.arg(i).isZero() {
		return nil
	}
	return w.args[i].node
}

func (r *reader) refuseNegative(w *wave, indices ...int) {
	for _, i := range indices {
		if w.arg(i).isNegative() {
			r.failf(w.placeOf(i), "this time or count cannot be negative")
		}
	}
}

// finishWave fills in a wave's defaults and scales its levels.
func (r *reader) finishWave(w *wave, scale value) *Waveform {
	for i := range w.args {
		if w.shape == PWL && i%2 == 1 || w.shape != PWL && i < 2 {
			w.args[i] = times(w.args[i], scale)
		}
	}
	switch w.shape {
	case Sine:
		return r.sine(w)
	case Exp:
		return r.exponential(w)
	case Pulse:
		return r.pulse(w)
	default:
		return r.finishPWL(w)
	}
}

// tranTimes returns the step and the stop time of .tran, on which SPICE's defaults rest; each is
// 0 where the deck gives none.
func (r *reader) tranTimes() (step, stop value) {
	orZero := func(x *big.Rat) value {
		if x == nil {
			return whole(0)
		}
		return rational(x)
	}
	if r.circuit.Tran == nil {
		return whole(0), whole(0)
	}
	return orZero(r.circuit.Tran.Step), orZero(r.circuit.Tran.Stop)
}

func (r *reader) sine(w *wave) *Waveform {
	hertz, delay, decay, degrees := w.arg(2), w.arg(3), w.arg(4), w.arg(5)
	if _, stop := r.tranTimes(); hertz.isZero() && !stop.isZero() {
		hertz = over(whole(1), stop)
		r.notef(w.at, "%s: SIN has no frequency, so it is 1/(stop time), as in SPICE", r.subject)
	} else if len(w.args) < 3 {
		r.failf(w.at, "SIN needs a frequency, or a .tran to take one from")
	}
	cycles := w.optional(6)
	if delay.isNegative() && cycles == nil { // a head start is a phase, and some decay
		if !decay.isZero() {
			w.args[1] = times(w.args[1], decayed(times(decay, delay)))
		}
		delay, degrees = whole(0), minus(degrees, times(whole(360), times(hertz, delay)))
	} else {
		r.refuseNegative(w, 3, 6)
	}
	if cycles != nil && r.options.Dialect == Ngspice {
		cycles = nil
		r.notef(w.placeOf(6), "%s: the count of cycles is passed over, as in ngspice", r.subject)
	}
	return &Waveform{Shape: Sine, Args: []*expr.Node{w.args[0].node, w.args[1].node, hertz.node, delay.node, decay.node, degrees.node, cycles}}
}

// decayed is exp(x).
func decayed(x value) value {
	return derived(&expr.Node{Op: expr.Call, Name: "exp", Args: []*expr.Node{x.node}}, nil, x)
}

func (r *reader) exponential(w *wave) *Waveform {
	r.refuseNegative(w, 2, 3, 4, 5)
	step, _ := r.tranTimes()
	orStep := func(i int) value {
		if !w.arg(i).isZero() {
			return w.args[i]
		}
		if step.isZero() {
			r.failf(w.placeOf(i), "EXP needs a time constant, or a .tran with a step to take one from")
		}
		r.notef(w.at, "%s: a time of EXP that is 0 or left out is the step of .tran, as in SPICE", r.subject)
		return step
	}
	delay := w.arg(2)
	if delay.isZero() && !step.isZero() {
		if r.options.Dialect == Ngspice {
			delay = step
		} else {
			r.notef(w.at, "%s: EXP starts at 0; ngspice would wait for one step of .tran (--dialect ngspice)", r.subject)
		}
	}
	args := []*expr.Node{w.args[0].node, w.args[1].node, delay.node, orStep(3).node, nil, nil}
	switch {
	case !w.arg(4).isZero():
		if minus(w.args[4], delay).isNegative() {
			r.failf(w.placeOf(4), "EXP cannot fall before it rises")
		}
		args[4], args[5] = w.args[4].node, orStep(5).node
	case !step.isZero():
		args[4], args[5] = plus(delay, step).node, orStep(5).node
		r.notef(w.at, "%s: EXP has no second delay, so it turns back one step of .tran after it starts, as in SPICE", r.subject)
	}
	return &Waveform{Shape: Exp, Args: args}
}

func (r *reader) pulse(w *wave) *Waveform {
	r.refuseNegative(w, 3, 4, 5, 6, 7)
	low, high, delay, rise, fall, width, period := w.arg(0), w.arg(1), w.arg(2), w.arg(3), w.arg(4), w.arg(5), w.arg(6)
	endless, cycles := len(w.args) < 6, w.optional(7)
	step, stop := r.tranTimes()
	if r.options.Dialect == Ngspice {
		if endless = width.isZero(); period.isZero() && delay.isNegative() {
			period = stop // only a pulse with a head start comes round again before the end
		}
		for _, edge := range []*value{&rise, &fall} {
			if edge.isZero() {
				*edge = step
			}
		}
		if cycles != nil {
			r.failf(w.placeOf(7), "versions of ngspice differ on an eighth value of PULSE; without --dialect it counts cycles")
		}
	} else {
		r.notePulse(w, !step.isZero())
	}
	if period.isZero() {
		cycles = nil
	} else if endless {
		width, endless = period, false
	}
	overruns := !period.isZero() && minus(plus(plus(rise, width), fall), period).isPositive()
	if overruns || delay.isNegative() {
		if cycles != nil {
			r.failf(w.placeOf(7), "a count of cycles needs a pulse that fits in its period and a delay that is not negative")
		}
		corners := []point{{whole(0), low}, {rise, high}}
		if !endless {
			corners = append(corners, point{plus(rise, width), high}, point{plus(plus(rise, width), fall), low})
		}
		return r.pulseAsPWL(w, corners, delay, period)
	}
	args := []*expr.Node{low.node, high.node, delay.node, rise.node, fall.node, width.node, w.optional(6), cycles}
	if endless {
		args[5] = nil
	}
	return &Waveform{Shape: Pulse, Args: args}
}

// notePulse says where a pulse is read otherwise than by ngspice.
func (r *reader) notePulse(w *wave, hasStep bool) {
	if hasStep && (w.arg(3).isZero() || w.arg(4).isZero() && len(w.args) > 5) {
		r.notef(w.at, "%s: a PULSE edge of 0 is ideal; ngspice would take the step of .tran (--dialect ngspice)", r.subject)
	}
	if len(w.args) > 5 && w.args[5].isZero() {
		r.notef(w.at, "%s: a PULSE width of 0 is 0; ngspice would take the stop time (--dialect ngspice)", r.subject)
	}
	if w.optional(7) != nil {
		r.notef(w.at, "%s: the eighth value of PULSE counts cycles, as in LTspice; ngspice 39 would take it for a phase", r.subject)
	}
}

// pulseAsPWL writes out a pulse that starts before t = 0 or is cut short by its period.
func (r *reader) pulseAsPWL(w *wave, corners []point, delay, period value) *Waveform {
	for _, v := range []value{delay, period, corners[len(corners)-1].time} {
		if v.node.Op != expr.Number {
			r.failf(w.at, "a PULSE that starts before 0 or overruns its period needs rational times")
			return nil
		}
	}
	if period.isZero() {
		return pwlWaveform(from(shifted(corners, delay), whole(0)), nil)
	}
	corners = until(corners, period)
	if !delay.isNegative() {
		return pwlWaveform(shifted(corners, delay), delay.node)
	}
	periods := folded(&expr.Node{Op: expr.Call, Name: "floor", Args: []*expr.Node{over(delay, period).node}})
	start := minus(delay, times(plus(value{node: periods}, whole(1)), period)) // from -period up to 0
	corners = append(shifted(corners, start), shifted(corners, plus(start, period))...)
	return pwlWaveform(until(from(corners, whole(0)), period), whole(0).node)
}
