package main

import (
	"context"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/chart"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/measure"
	"github.com/ringdown-go/ringdown/internal/present"
	"github.com/ringdown-go/ringdown/netlist"
)

type solveCommand struct {
	circuit circuitFlags
	output  waveformFlags
	steps   bool
}

func newSolveCommand() *cobra.Command {
	var c solveCommand
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Give a circuit's zero-input, zero-state and total responses",
		Long: `Solve a SPICE or YAML netlist, or standard input for "-", and give each output's
zero-input (ZIR), zero-state (ZSR) and total response as formulas.

Without -o, the outputs are the netlist's own (.print, .plot, .probe, outputs:), or else
every capacitor voltage and inductor current.`,
		Example: `  ringdown solve examples/series-rlc.cir --plot rlc.svg
  ringdown solve examples/rc-step.cir -o 'i(R1)' --at 1m,2m --format json
  ringdown solve examples/series-rlc.cir --symbolic=R1`,
		Args: arguments(1, 1),
		RunE: printSolved(&c.output.formatFlags, func(cmd *cobra.Command, args []string) (answer, error) {
			return c.solve(cmd, args[0])
		}),
	}
	c.circuit.register(cmd)
	c.output.register(cmd)
	cmd.Flags().BoolVar(&c.steps, "steps", false, "show the working: the equations, the partial fractions and the transform pairs")
	return cmd
}

// solveJSON is the JSON document of solve.
type solveJSON struct {
	present.Header
	present.Solution
	Outputs      []present.Response    `json:"outputs"`
	Measurements map[string]any        `json:"measurements"`
	Expectations []present.Expectation `json:"expectations,omitempty"`
	steadyJSON
}

// solved is all that a deck asks for.
type solved struct {
	circuit *netlist.Circuit
	outcome *measure.Outcome
	steady  *steadyAnalyses
	inTime  bool // the time response is wanted, not just .op or .ac
}

func (c *solveCommand) solve(cmd *cobra.Command, path string) (answer, error) {
	options, err := c.output.presentOptions()
	if err != nil {
		return answer{}, err
	}
	if slices.ContainsFunc(options.At, func(t exact.Value) bool { return t.Sign() < 0 }) {
		return answer{}, errors.New("--at takes times from 0 on")
	}
	circuit, err := c.circuit.read(cmd, path)
	if err != nil {
		return answer{}, err
	}
	if err := protectInputs(circuit.Files, c.output.plot, c.output.csv); err != nil {
		return answer{}, err
	}
	window := present.WindowOf(circuit, options.Until)
	options.Until = window.To
	s, err := c.analyse(cmd, circuit, options)
	if err != nil {
		return answer{}, err
	}
	var a answer
	if c.output.isJSON() {
		a, err = s.json(cmd.Context(), options)
	} else {
		a, err = s.document(cmd.Context(), options, c.steps)
	}
	switch {
	case err != nil:
	case s.inTime:
		err = c.output.writeFiles(cmd, present.Columns(s.outcome.Outputs), window, func() (chart.Chart, error) {
			return present.Waveforms(cmd.Context(), circuit.Title, s.outcome.Outputs, window)
		})
	default:
		err = s.steady.writeFiles(cmd.Context(), circuit.Title, c.output.plot, c.output.csv)
	}
	return a, inFile(circuit, err)
}

func (c *solveCommand) analyse(cmd *cobra.Command, circuit *netlist.Circuit, options present.Options) (solved, error) {
	s := solved{circuit: circuit, inTime: !onlySteady(cmd, circuit)}
	request, err := c.circuit.solveOptions(circuit)
	if err != nil {
		return s, err
	}
	request.Until, _ = options.Until.Rat()
	last, _ := slices.MaxFunc(append([]exact.Value{{}}, options.At...), exact.Value.Cmp).Rat()
	if s.outcome, err = measure.RunThrough(cmd.Context(), circuit, request, last); err != nil {
		return s, err
	}
	s.steady, err = analyseSteady(cmd, circuit, request.Outputs)
	return s, err
}

func (s solved) notes(more []string) []string {
	notes := slices.Concat(noteLines(s.circuit.Notes, s.outcome.Notes), s.steady.notes, fileNotes(s.circuit.File, more))
	if steps := s.circuit.Steps; len(steps) > 0 {
		notes = append(notes, noteLines([]netlist.Diagnostic{{Pos: steps[0].Pos, Message: "solve gives one circuit; sweep follows .step"}})...)
	}
	return notes
}

func (s solved) json(ctx context.Context, options present.Options) (answer, error) {
	outputs, notes, err := options.ResponsesJSON(ctx, s.outcome.Outputs)
	if err != nil {
		return answer{}, err
	}
	steady, err := s.steady.json(ctx)
	notes = s.notes(notes)
	return answer{notes: notes, json: solveJSON{
		present.NewHeader(notes), present.SolutionJSON(s.circuit, s.outcome.Result), outputs,
		present.MeasurementsJSON(s.outcome), present.ExpectationsJSON(s.outcome), steady,
	}}, err
}

func (s solved) document(ctx context.Context, options present.Options, steps bool) (answer, error) {
	doc := &document.Document{Title: s.circuit.Title}
	var notes []string
	if s.inTime {
		doc.Add(options.StartRows(s.circuit, s.outcome.Result))
		if steps {
			working, err := options.CircuitSteps(ctx, s.circuit, s.outcome.Result)
			if err != nil {
				return answer{}, err
			}
			doc.Add(working...)
		}
		responses, missing, err := options.Responses(ctx, s.outcome.Outputs)
		if err != nil {
			return answer{}, err
		}
		doc.Add(responses...)
		notes = missing
	}
	steady, err := s.steady.blocks(ctx, options)
	doc.Add(append(steady, options.MeasurementBlocks(s.outcome)...)...)
	return answer{document: doc, notes: s.notes(notes)}, err
}

// inFile names the circuit's file in an error that has no place of its own.
func inFile(circuit *netlist.Circuit, err error) error {
	if err == nil || errors.As(err, new(netlist.Diagnostic)) {
		return err
	}
	return netlist.Diagnostic{Pos: netlist.Pos{File: circuit.File}, Message: err.Error()}
}
