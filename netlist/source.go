package netlist

import (
	"strings"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

// sourceWords returns the words that end a list of numbers in a V or I card.
func sourceWords() []string {
	return []string{"dc", "ac", "sin", "sine", "pulse", "exp", "pwl", "sffm", "am", "trnoise", "trrandom", "pat", "distof1", "distof2"}
}

// A drive is what a source's card says, before it is scaled for copies in parallel.
type drive struct {
	level     *value // DC, or an expression of time, voltages and currents
	magnitude *value
	phase     *expr.Node
	wave      *wave
}

// independent reads "Vname a b [[DC] value] [AC [magnitude [phase]]] [waveform]", in any order.
func (r *reader) independent(e Element) {
	var d drive
	var a attributes
	for r.skip("()"); r.more(); r.skip(")") {
		r.sourcePart(&d, &a)
	}
	if d == (drive{}) {
		zero := whole(0)
		if d.level = &zero; r.settingFor(e.Name) == nil && r.err == nil {
			r.notef(place{card: r.card}, "%s has no value, so it is 0, as in SPICE", e.Name)
		}
	}
	r.overrideDrive(e.Name, &d)
	copies := a.multiplier(r)
	r.applyDrive(&e, d, copies)
	if e.Kind == VoltageSource {
		r.addWithParasitics(e, &a, copies, "Cpar", "Rser")
	} else {
		r.addWithParasitics(e, &a, copies, "Rpar", "Cpar")
	}
}

func (r *reader) sourcePart(d *drive, a *attributes) {
	at, before := r.here(), r.scanner
	switch word := r.keyword(sourceWords()...); {
	case word == "ac":
		r.accept('=')
		r.phasor(d)
	case word == "dc":
		if r.accept('='); r.more() && (!r.atKeyword(sourceWords()...) || r.atFormula()) && !r.atAssignment() {
			r.level(d)
		} else if d.level == nil {
			zero := whole(0)
			d.level = &zero
		}
	case strings.HasPrefix(word, "distof"):
		r.list(sourceWords()...)
	case word != "":
		if r.scanner = before; r.atFormula() {
			r.level(d)
			return
		}
		if r.identifier(); d.wave != nil {
			r.failf(at, "a source can have only one waveform")
		}
		d.wave = r.waveform(word, at)
	case r.atAssignment():
		a.read(r)
	case strings.HasPrefix(r.rest(), `""`): // LTspice's empty value
		r.at += len(`""`)
	default:
		r.level(d)
	}
}

// atFormula tells sin(2*t) and exp(-t), which have one argument, from the waveforms SIN and EXP.
func (r *reader) atFormula() bool {
	ahead := r.scanner
	if ahead.keyword("sin", "exp") == "" || !ahead.accept('(') {
		return false
	}
	return ahead.item().text != "" && ahead.accept(')')
}

func (r *reader) level(d *drive) {
	if d.level != nil {
		r.expected("AC, a waveform or name=value after the value")
	}
	v := r.formula(r.single(r.item(), "a value"))
	d.level = &v
}

func (r *reader) phasor(d *drive) {
	at, magnitude := r.here(), whole(1)
	r.accept('(')
	fields := r.list(sourceWords()...)
	if len(fields) > 2 || d.magnitude != nil {
		r.failf(at, "AC takes one magnitude and one phase")
	}
	if len(fields) > 0 {
		magnitude = r.constant(fields[0])
	}
	if len(fields) > 1 {
		if fields[0].hasDecimalComma() && fields[1].text != "0" {
			r.failDecimalComma(fields[0])
		}
		d.phase = r.constant(fields[1]).node
	}
	d.magnitude = &magnitude
}

// overrideDrive applies the options to a source: to the amplitude of its waveform, or else to its DC value.
func (r *reader) overrideDrive(name string, d *drive) {
	switch {
	case r.err != nil:
	case d.wave != nil && d.wave.shape != PWL:
		if r.settingFor(name) != nil {
			r.notef(place{card: r.card}, "--set %s sets the amplitude of its waveform", name)
		}
		d.wave.args[1] = r.override(name, d.wave.args[1])
	case d.wave != nil || d.level != nil && (d.level.has(timeVarying) || len(d.level.terms) > 0):
		if r.options.AllSymbolic {
			r.notef(place{card: r.card}, "%s keeps its numbers, since it has no one value to name", name)
		}
	case d.level != nil:
		*d.level = r.override(name, *d.level)
	default:
		if v := r.override(name, whole(0)); !v.isZero() {
			d.level = &v
		}
	}
}

// applyDrive fills in an element's Source and Controls.
func (r *reader) applyDrive(e *Element, d drive, copies value) {
	if e.Kind == VoltageSource {
		copies = whole(1)
	}
	source := &Source{ACPhase: d.phase}
	if d.magnitude != nil {
		source.ACMagnitude = times(*d.magnitude, copies).node
	}
	if d.wave != nil && r.err == nil {
		source.Waveform = r.finishWave(d.wave, copies)
	}
	if d.level != nil {
		level := times(*d.level, copies)
		e.Controls = level.terms
		switch {
		case !level.has(timeVarying):
			if len(level.terms) == 0 || !isWhole(level.node, 0) {
				source.DC = level.node
			}
		case d.wave != nil:
			r.failf(place{card: r.card}, "a source cannot have both a formula in time and a waveform")
		default:
			source.Waveform = &Waveform{Shape: Formula, Args: []*expr.Node{level.node}}
		}
	}
	if *source != (Source{}) || len(e.Controls) == 0 {
		e.Source = source
	}
}
