package netlist

import (
	"math/big"
	"strings"
)

// setting reads a card that chooses an analysis or sets an option.
func (r *reader) setting() {
	switch r.card.keyword {
	case ".tran", ".tr", "tran":
		r.tran()
	case ".ac":
		r.sweep()
	case ".op":
		r.circuit.OP = true
	case ".title":
		r.circuit.Title = strings.TrimSpace(r.rest())
	case ".temp":
		r.accept('=')
		if r.temperature = r.constant(r.single(r.item(), "a temperature")); r.more() {
			r.notef(r.here(), "only the first temperature of .temp is used")
		}
	case ".preprocess":
		at := r.here()
		switch r.identifier().key() {
		case "replaceground":
			r.groundWord = r.keyword("true") != ""
		case "addresistors":
			r.notef(at, "ADDRESISTORS is passed over: in Xyce too it changes only a copy of the netlist")
		}
	default:
		r.simulatorOptions()
	}
}

// simulatorOptions passes over all options but the few that change a linear circuit.
func (r *reader) simulatorOptions() {
	for r.more() {
		if !r.atAssignment() {
			if r.item().text == "" {
				r.at = min(r.at+1, len(r.card.text))
			}
			continue
		}
		name := r.identifier()
		r.accept('=')
		switch f := r.item(); name.key() {
		case "temp":
			r.temperature = r.constant(r.single(f, "a temperature"))
		case "tnom":
			r.nominal = r.constant(r.single(f, "a temperature"))
		case "scale":
			r.scaled = true
		case "rshunt", "gshunt", "cshunt", "rseries":
			if !r.constant(f).isZero() {
				r.failf(name.place, "%s adds elements to the circuit, which is not supported; write them in or take it out", name.text)
			}
		}
	}
}

// tran reads ".tran step stop [start [maxstep]] [uic]" and LTspice's ".tran stop".
func (r *reader) tran() {
	at := place{card: r.card}
	t := &Tran{Pos: at.pos()}
	if strings.HasPrefix(r.rest(), "/") { // PSpice's .TRAN/OP
		r.at = operandEnd(r.card.text, r.at)
	}
	words := []string{"uic", "noop", "skipbp", "startup", "steady", "nodiscard", "step", "sweep"}
	var fields [3]field // step, stop and start
	if given := r.list(words...); len(given) == 1 {
		fields[1] = given[0]
	} else if copy(fields[:], given); len(given) > 5 {
		r.failf(given[5].place, "expected step, stop, start and largest step, found more")
	} else {
		r.checkTranWords(given)
	}
	for r.more() {
		r.tranOption(t, &fields, words)
	}
	if fields[1].text == "" && !r.card.strict {
		r.expected("a stop time")
	}
	t.Step, t.Stop, t.Start = r.tranTime(fields[0]), r.tranTime(fields[1]), r.tranTime(fields[2])
	if t.Stop != nil && (t.Stop.Sign() == 0 || t.Start != nil && t.Start.Cmp(t.Stop) >= 0) {
		r.failf(fields[1].place, "the stop time must be after the start")
	}
	if t.Step != nil && t.Step.Sign() == 0 {
		t.Step = nil
	}
	if earlier := r.circuit.Tran; earlier != nil {
		r.notef(at, "this transient analysis replaces the one at %s", earlier.Pos)
	}
	r.circuit.Tran = t
}

// checkTranWords refuses what would pass for times: a stop time of 0,5 and a misspelt UIC.
func (r *reader) checkTranWords(fields []field) {
	if len(fields) == 2 && fields[0].hasDecimalComma() {
		r.failDecimalComma(fields[0])
	}
	for _, f := range fields[min(2, len(fields)):] {
		if p, _ := find(r.scope, f.key(), parameters); p == nil && f.text == symbolName(f.text) {
			r.failf(f.place, "expected a time or UIC, found %q", clip(f.text))
		}
	}
}

func (r *reader) tranOption(t *Tran, fields *[3]field, words []string) {
	at := r.here()
	if r.atAssignment() {
		name, text := r.assignment()
		switch strings.TrimPrefix(name.key(), "t") {
		case "step":
			fields[0] = text
		case "stop":
			fields[1] = text
		case "start":
			fields[2] = text
		case "max":
		default:
			r.failf(at, "%s= is not supported", clip(name.text))
		}
		return
	}
	switch word := r.keyword(words...); word {
	case "uic", "noop", "skipbp":
		t.UIC = true
	case "startup":
		r.failf(at, "startup, which ramps the sources up over 20 µs, is not supported; uic switches them on at once")
	case "steady", "nodiscard":
	case "sweep":
		r.notef(at, "the sweep of .tran is passed over; ringdown sweep --vary makes one")
		r.at = len(r.card.text)
	case "":
		r.expected("UIC")
	default:
		r.failf(at, "%s is not supported", word)
	}
}

// tranTime is nil for a time that is left out or has no value yet.
func (r *reader) tranTime(f field) *big.Rat {
	if f.text == "" {
		return nil
	}
	if r.card.control && strings.Contains(f.text, "$") {
		r.notef(f.place, "a .control block is never run, so %s has no value", clip(f.text))
		return nil
	}
	x := r.number(f)
	if x == nil {
		r.notef(f.place, "the time %s holds a symbol, and is not used", clip(f.text))
	} else if x.Sign() < 0 {
		r.failf(f.place, "a time cannot be negative")
	}
	return x
}

// sweep reads ".ac dec|oct|lin points start stop" or ".ac list f...".
func (r *reader) sweep() {
	at := place{card: r.card}
	ac := &AC{Pos: at.pos(), Scale: r.keyword("dec", "oct", "lin", "list")}
	if r.atKeyword("data") {
		r.notef(at, ".ac over a table of data is passed over")
		return
	}
	fields := r.list()
	r.end()
	switch {
	case len(fields) > 0 && (ac.Scale == "list" || ac.Scale == "" && len(fields) == 1):
		ac.Scale = "list"
		for _, f := range fields {
			ac.List = append(ac.List, r.frequency(f, true))
		}
	case len(fields) == 3:
		if ac.Scale == "" {
			ac.Scale = "lin"
		}
		ac.Points = r.count(fields[0], maxSweepPoints)
		ac.Start, ac.Stop = r.frequency(fields[1], ac.Scale == "lin"), r.frequency(fields[2], ac.Scale == "lin")
		if ac.Stop.Cmp(ac.Start) < 0 {
			r.failf(fields[2].place, "the sweep must not end below its start")
		}
	default:
		r.failf(at, "expected dec, oct or lin, a number of points and two frequencies; or list and frequencies")
	}
	r.circuit.AC = ac
}

func (r *reader) frequency(f field, zeroAllowed bool) *big.Rat {
	x := r.knownNumber(f)
	if x.Sign() < 0 || x.Sign() == 0 && !zeroAllowed {
		r.failf(f.place, "this frequency must be positive")
	}
	return x
}
