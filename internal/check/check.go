// Package check compares circuits with their goldens and their stated expectations.
package check

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"
	"time"

	"github.com/ringdown-go/ringdown/internal/atomicfile"
	"github.com/ringdown-go/ringdown/internal/batch"
	"github.com/ringdown-go/ringdown/internal/golden"
	"github.com/ringdown-go/ringdown/internal/sweep"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

// Options say how circuits are checked.
type Options struct {
	Tolerance float64
	Update    bool   // write each golden, unless an expectation is unmet
	Plots     string // a folder for pictures of what moved, or ""

	Read netlist.Options
	// Solve returns what is asked of a circuit. Where it is nil, the circuit decides.
	Solve func(*netlist.Circuit) (solver.Options, error)
}

// Status is how a file fared.
type Status string

// The statuses.
const (
	Passed  Status = "passed"
	Written Status = "written" // its golden was created or changed
	Failed  Status = "failed"
	Broken  Status = "broken" // it could not be read or solved
	Skipped Status = "skipped"
)

// Result is the verdict on one file.
type Result struct {
	Path   string `json:"path"`
	Name   string `json:"name"`
	Status Status `json:"status"`
	// Problems are errors, unmet expectations and faults of the golden, or why the file was skipped.
	Problems    []string            `json:"problems"`
	Differences []golden.Difference `json:"differences"`
	Plot        string              `json:"plot,omitempty"`
	Notes       []string            `json:"-"`
	Duration    time.Duration       `json:"-"`
}

func newResult(file batch.File, status Status, problems ...string) Result {
	return Result{Path: file.Path, Name: file.Name, Status: status, Problems: append([]string{}, problems...), Differences: []golden.Difference{}}
}

// Failed reports whether the result fails the check.
func (r Result) Failed() bool { return r.Status == Failed || r.Status == Broken }

// All checks a listing on all cores. It calls done for each file
// in turn: the circuits in order, then the orphaned goldens, then what was skipped.
func All(ctx context.Context, listing batch.Listing, options Options, done func(Result) error) error {
	err := batch.Each(ctx, len(listing.Circuits),
		func(ctx context.Context, i int) Result { return Circuit(ctx, listing.Circuits[i], options) },
		func(_ int, result Result) error { return done(result) })
	for _, file := range listing.Orphans {
		if err == nil {
			err = done(newResult(file, Failed, "this golden has no netlist beside it: delete it, or rename it with its netlist"))
		}
	}
	for _, skipped := range listing.Skipped {
		if err == nil {
			err = done(newResult(skipped.File, Skipped, skipped.Reason))
		}
	}
	return err
}

// Circuit checks one netlist. Whatever goes wrong is in the result.
func Circuit(ctx context.Context, file batch.File, options Options) Result {
	began := time.Now()
	j := job{Options: options, result: newResult(file, Passed), path: file.Path + golden.Suffix}
	if err := batch.Guard(func() error { return j.run(ctx) }); err != nil {
		j.result.Status, j.result.Problems = Broken, append(j.result.Problems, err.Error())
	}
	j.result.Duration = time.Since(began)
	return j.result
}

type job struct {
	Options
	result Result
	path   string // of the golden
	deck   sweep.Deck

	stored []byte
	before *golden.Golden // nil if there is none that can be read
	fault  error          // why not
}

func (j *job) fail(format string, args ...any) {
	j.result.Status, j.result.Problems = Failed, append(j.result.Problems, fmt.Sprintf(format, args...))
}

func (j *job) run(ctx context.Context) error {
	data, err := batch.ReadFile(j.result.Path)
	if err != nil {
		return err
	}
	j.deck = sweep.Deck{Name: j.result.Path, Data: data, Options: j.Read}
	if j.stored, j.fault = batch.ReadFile(j.path); j.fault == nil {
		j.before, j.fault = golden.Parse(j.stored)
	}
	if j.Update {
		return j.update(ctx)
	}
	after, err := j.record(ctx, j.before)
	if err != nil {
		return err
	}
	if j.before == nil {
		j.failForGolden()
		return nil
	}
	if differences := golden.Compare(j.before, after, j.Tolerance); len(differences) > 0 {
		j.result.Status, j.result.Differences = Failed, differences
		if j.Plots != "" {
			j.plot(ctx, after)
		}
	}
	return nil
}

func (j *job) failForGolden() {
	var damaged *golden.DamagedError
	switch {
	case errors.Is(j.fault, fs.ErrNotExist):
		j.fail("there is no golden %s: make it with --update", j.path)
	case errors.As(j.fault, &damaged):
		j.fail("%s: %v; restore it, or make it afresh with --update", netlist.Pos{File: j.path, Line: damaged.Line}, damaged)
	case errors.As(j.fault, new(*golden.NewerError)):
		j.fail("%s: %v", j.path, j.fault)
	default:
		j.fail("%v", j.fault)
	}
}

// update records the circuit afresh, so that a golden never depends on the one before it.
func (j *job) update(ctx context.Context) error {
	after, err := j.record(ctx, nil)
	if err != nil {
		return err
	}
	if j.result.Failed() {
		j.fail("the golden is not written while an expectation is unmet")
		return nil
	}
	if j.fault != nil && !errors.Is(j.fault, fs.ErrNotExist) && !errors.As(j.fault, new(*golden.DamagedError)) {
		j.failForGolden()
		return nil
	}
	fresh := after.Bytes()
	if _, err := golden.Parse(fresh); err != nil {
		return fmt.Errorf("the golden is not written, as it would not read back: %w", err)
	}
	if bytes.Equal(fresh, bytes.ReplaceAll(bytes.TrimPrefix(j.stored, []byte("\ufeff")), []byte("\r\n"), []byte("\n"))) {
		return nil
	}
	j.result.Status = Written
	return atomicfile.Write(j.path, func(w io.Writer) error {
		_, err := w.Write(fresh)
		return err
	})
}

// maxNotes bounds the notes that a deck with many steps adds.
const maxNotes = 50

func (j *job) note(notes ...netlist.Diagnostic) {
	for _, note := range notes {
		line := netlist.Diagnostic{Pos: note.Pos, Message: "note: " + note.Message}.Error()
		if len(j.result.Notes) < maxNotes && !slices.Contains(j.result.Notes, line) {
			j.result.Notes = append(j.result.Notes, line)
		}
	}
}

// within says at which values an error arose.
func within(point sweep.Point, err error) error {
	if len(point) == 0 || err == nil {
		return err
	}
	return fmt.Errorf("[%s] %w", point, err)
}

func byName(a, b sweep.Axis) int {
	return strings.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name))
}
