package report

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/formula"
	"github.com/ringdown-go/ringdown/internal/measure"
	"github.com/ringdown-go/ringdown/internal/present"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/internal/transfer"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

// shownOutputs bounds the outputs of a report, unless they are asked for one by one.
const shownOutputs = 8

// composer solves one circuit, and gathers the sections of its report.
type composer struct {
	options Options
	circuit *netlist.Circuit
	entry   *Entry
	stem    string

	outputs []netlist.Output
	outcome *measure.Outcome
	audit   *audit // nil where it could not be made
	unaudit string // and then why
	samples []*sampled

	sections sections
	files    []file // figures that go beside the report
}

func (r *composer) compose(ctx context.Context) error {
	r.entry.Status, r.entry.Notes = Passed, slices.Clone(r.circuit.Notes)
	for _, step := range []func(context.Context) error{r.solve, r.sample, r.describeCircuit, r.work, r.state, r.plot, r.measure, r.check} {
		if err := step(ctx); err != nil {
			return err
		}
	}
	r.listNotes()
	return ctx.Err()
}

// inFile names the circuit's file in an error that has no place of its own.
func inFile(c *netlist.Circuit, err error) error {
	if errors.As(err, new(netlist.Diagnostic)) || errors.As(err, new(netlist.Diagnostics)) {
		return err
	}
	return fmt.Errorf("%s: %w", c.File, err)
}

func (r *composer) note(format string, args ...any) {
	r.entry.Notes = append(r.entry.Notes, netlist.Diagnostic{Pos: netlist.Pos{File: r.circuit.File}, Message: fmt.Sprintf(format, args...)})
}

func (r *composer) fail(problem string) {
	r.entry.Status, r.entry.Problems = Failed, append(r.entry.Problems, problem)
}

func paragraph(parts ...any) document.Block { return document.Paragraph(document.NewLine(parts...)) }

// solve solves once for the outputs and for what Kirchhoff's laws need, so that the checks are of
// the very solution that the report shows.
func (r *composer) solve(ctx context.Context) (err error) {
	var request solver.Options
	if r.options.Request != nil {
		if request, err = r.options.Request(r.circuit); err != nil {
			return err
		}
	}
	if r.outputs = request.Outputs; len(r.outputs) == 0 {
		if r.outputs = solver.DefaultOutputs(r.circuit); len(r.outputs) > shownOutputs && !r.options.Present.Full {
			r.note("the report shows the first %d of %d outputs: choose others with -o, or all with --full", shownOutputs, len(r.outputs))
			r.outputs = r.outputs[:shownOutputs]
		}
	}
	r.options.Present.Until = present.WindowOf(r.circuit, r.options.Present.Until).To
	request.Until, _ = r.options.Present.Until.Rat()

	if r.audit, err = newAudit(r.circuit); err == nil {
		request.Outputs = slices.Concat(r.outputs, r.audit.outputs())
		r.outcome, err = measure.Run(ctx, r.circuit, request)
	}
	if err != nil { // a node that the audit reads may have no voltage, behind an open switch
		r.audit, r.unaudit, request.Outputs = nil, messageOf(err), r.outputs
		if r.outcome, err = measure.Run(ctx, r.circuit, request); err != nil {
			return err
		}
	} else {
		r.audit.responses, r.outcome.Outputs = r.outcome.Outputs[len(r.outputs):], r.outcome.Outputs[:len(r.outputs)]
	}
	r.entry.Notes = append(r.entry.Notes, r.outcome.Notes...)
	if steps := r.circuit.Steps; len(steps) > 0 {
		r.entry.Notes = append(r.entry.Notes, netlist.Diagnostic{Pos: steps[0].Pos, Message: "the report is of the values in its table of parts; sweep and check follow .step"})
	}
	return nil
}

// messageOf returns an error without its place.
func messageOf(err error) string {
	if fault := new(netlist.Diagnostic); errors.As(err, fault) {
		return fault.Message
	}
	return err.Error()
}

// demoted puts blocks under one heading, with their own headings as its parts.
func demoted(title string, blocks []document.Block) []document.Block {
	for i, block := range blocks {
		if heading, ok := block.(document.Heading); ok {
			blocks[i] = document.Heading{Text: heading.Text, Minor: true}
		}
	}
	return slices.Insert(blocks, 0, document.Block(document.Heading{Text: title}))
}

func (r *composer) work(ctx context.Context) error {
	options, err := InLaplaceDomain(ctx, r.outcome.Result, r.outputs)
	if err != nil {
		return err
	}
	var pictures []document.Block
	if len(r.circuit.Elements) <= listedParts {
		pictures = r.schematic(ctx, "s-domain", "The circuit in the s domain, just after t = 0", options)
	}
	steps, err := r.options.Present.CircuitSteps(ctx, r.circuit, r.outcome.Result, pictures...)
	r.sections.working = demoted("Working", steps)
	return err
}

// state gives the results: the circuit's own character, then each output's formulas and limits.
func (r *composer) state(ctx context.Context) error {
	character, err := r.character(ctx)
	if err != nil {
		return err
	}
	blocks, notes, err := r.options.Present.Responses(ctx, r.outcome.Outputs)
	if err != nil {
		return err
	}
	for _, note := range notes {
		r.note("%s", note)
	}
	r.sections.results = demoted("Results", append([]document.Block{character}, blocks...))

	first := r.outcome.Outputs[0]
	initial, err := first.Total.Initial(ctx)
	r.entry.Output = Output{Name: first.Name, Unit: first.Unit, Initial: &initial}
	forms, _, _ := present.Forms(ctx, first.Total) // Responses has seen any error
	for i, form := range forms {
		final, fate := form.Final()
		if fate != signal.Settles || i > 0 && !final.Equal(*r.entry.Output.Final) {
			r.entry.Output.Final = nil
			break
		}
		r.entry.Output.Final = &final
	}
	return err
}

// character describes the natural modes, with the switches as they end up.
func (r *composer) character(ctx context.Context) (rows document.Rows, err error) {
	if r.entry.Stability, err = r.outcome.Stability(ctx); err != nil {
		return nil, err
	}
	if r.entry.Damping, err = r.outcome.Damping(ctx); err != nil {
		return nil, err
	}
	o, modes := r.options.Present, r.outcome.Intervals[len(r.outcome.Intervals)-1].Modes
	add := func(label string, parts ...any) {
		rows = append(rows, document.Row{Label: label, Line: document.NewLine(parts...)})
	}
	add("order", modes.Order())
	if r.entry.Stability != "" {
		add("stability", r.entry.Stability)
	} else if len(modes.Symbols()) > 0 {
		add("stability", "it depends on the symbols")
	}
	if r.entry.Damping != "" {
		add("damping", r.entry.Damping)
	}
	function := transfer.New(r.outcome.Space, modes)
	if first := function.FirstOrder(); first != nil {
		add("time constant", o.Equals(formula.Greek("tau"), first.Tau, "s"))
	}
	if second := function.SecondOrder(); second != nil {
		add("damping ratio", o.Equals(formula.Greek("zeta"), second.Zeta, ""))
		add("natural frequency", o.Equals(formula.Greek("omega_0"), second.Wn, "rad/s"))
	}
	return rows, nil
}

func (r *composer) measure(context.Context) error {
	r.entry.Measurements = r.outcome.Measurements
	for _, v := range r.outcome.Verdicts {
		if !v.Met {
			r.fail(fmt.Sprintf("%s: expected %s, but %s", v.Pos, v.Text, v.Detail))
		}
	}
	r.sections.measurements = r.options.Present.MeasurementBlocks(r.outcome)
	return nil
}

// listNotes names files without their folders, so that a report is the same wherever it is made.
func (r *composer) listNotes() {
	var blocks []document.Block
	for _, note := range r.entry.Notes {
		note.Pos.File = filepath.Base(note.Pos.File)
		blocks = append(blocks, paragraph(note.Pos, ": ", note.Message))
	}
	if len(blocks) > 0 {
		r.sections.notes = demoted("Notes", blocks)
	}
}
