package netlist

import (
	"context"
	"errors"
	"fmt"
)

// Limits, all far above any real linear deck. Past one, reading stops with an error.
const (
	maxBytes        = 8 << 20 // of all files together
	maxYAMLBytes    = 2 << 20
	maxCards        = 250_000
	maxElements     = 100_000 // after expansion
	maxNesting      = 100     // of subcircuits, and of includes
	maxIncludes     = 10_000
	maxDepth        = 60_000    // of evaluation, through parameters and functions
	maxSize         = 1_000_000 // nodes of an expression with its parameters written out
	maxPoints       = 100_000   // of a PWL
	maxSteps        = 100_000   // values of a .step
	maxSweepPoints  = 1_000_000
	maxWork         = 7_000_000 // operations in all, each of about 0.1 µs
	maxErrors       = 50
	maxDistinctNote = 50
)

// errStopped unwinds a reading that has already said why it cannot go on.
var errStopped = errors.New("reading stopped")

// A log gathers the errors and notes of one reading, and keeps its budget.
type log struct {
	ctx     context.Context
	errors  Diagnostics
	notes   []note
	noted   int // times that a note was given
	work    int
	stopped bool
}

// A note is said once, however many lines it applies to.
type note struct {
	Diagnostic
	topic   string
	last    Pos
	repeats int
}

// report records an error, once for each place however often a subcircuit repeats it.
func (l *log) report(err error) {
	var d Diagnostic
	if l.stopped || !errors.As(err, &d) {
		return
	}
	for _, earlier := range l.errors {
		if earlier.Pos == d.Pos && (d.Pos.Line > 0 || earlier.Message == d.Message) {
			return
		}
	}
	if len(l.errors) == maxErrors {
		d = Diagnostic{Pos: Pos{File: d.Pos.File}, Message: "too many errors; the rest are not shown"}
		l.stopped = true
	}
	l.errors = append(l.errors, d)
}

// stop records an error after which nothing more is read.
func (l *log) stop(err error) error {
	var d Diagnostic
	if !l.stopped && errors.As(err, &d) {
		l.errors = append(l.errors, d)
	}
	l.stopped = true
	return errStopped
}

// spend charges work to the budget, and now and then looks for cancellation.
func (l *log) spend(at place, work int) error {
	const interval = 1 << 14
	before := l.work
	l.work += work
	switch {
	case l.stopped:
		return errStopped
	case l.work > maxWork:
		return l.stop(at.errorf("expanding the netlist is past the limit of %d operations", maxWork))
	case before/interval != l.work/interval && l.ctx.Err() != nil:
		return l.stop(l.ctx.Err())
	}
	return nil
}

// notef adds a note. Notes with one format are one topic, of which only the first is spelt out.
func (l *log) notef(at place, format string, args ...any) { l.noteOn(format, at, format, args...) }

func (l *log) noteOn(topic string, at place, format string, args ...any) {
	l.noted++
	pos := place{at.card, at.card.pieceAt(at.offset).offset}.pos()
	for i := range l.notes {
		if n := &l.notes[i]; n.topic == topic {
			if pos.File != n.last.File || pos.Line > n.last.Line {
				n.last = pos
				n.repeats++
			}
			return
		}
	}
	l.notes = append(l.notes, note{Diagnostic{Pos: pos, Message: fmt.Sprintf(format, args...)}, topic, pos, 0})
}

// passOver notes that something which does not change the circuit is left out, and why.
func (l *log) passOver(at place, what string, why error) {
	var d Diagnostic
	if !errors.As(why, &d) {
		return
	}
	topic := what + d.Message
	if len(l.notes) >= maxDistinctNote {
		topic = "passed over"
	}
	l.noteOn(topic, at, "%s is passed over: %s", what, d.Message)
}

func (l *log) finishedNotes() Diagnostics {
	var notes Diagnostics
	for _, n := range l.notes {
		if n.repeats > 0 {
			n.Message += fmt.Sprintf(" (and likewise on %d more line(s))", n.repeats)
		}
		notes = append(notes, n.Diagnostic)
	}
	return notes
}
