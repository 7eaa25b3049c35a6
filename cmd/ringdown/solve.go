package main

import (
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/chart"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/present"
	"github.com/ringdown-go/ringdown/internal/progress"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

type solveCommand struct {
	circuit circuitFlags
	output  waveformFlags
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
		RunE: func(cmd *cobra.Command, args []string) error {
			meter := progress.Start(cmd.ErrOrStderr(), "solving", 0)
			a, err := c.solve(cmd, args[0])
			if meter.Stop(); err != nil {
				return err
			}
			return c.output.print(cmd, a)
		},
	}
	c.circuit.register(cmd)
	c.output.register(cmd)
	return cmd
}

// solveJSON is the JSON document of solve.
type solveJSON struct {
	present.Header
	present.Solution
	Outputs      []present.Response `json:"outputs"`
	Measurements map[string]any     `json:"measurements"`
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
	request, err := c.circuit.solveOptions(circuit)
	if err != nil {
		return answer{}, err
	}
	window := present.WindowOf(circuit, options.Until)
	options.Until = window.To
	request.Until, _ = slices.MaxFunc(append([]exact.Value{window.To}, options.At...), exact.Value.Cmp).Rat()
	result, err := solver.Solve(cmd.Context(), circuit, request)
	if err != nil {
		return answer{}, err
	}
	a, err := c.describe(cmd, circuit, result, options)
	if err == nil {
		err = c.output.writeFiles(cmd, present.Columns(result.Outputs), window, func() (chart.Chart, error) {
			return present.Waveforms(cmd.Context(), circuit.Title, result.Outputs, window)
		})
	}
	return a, inFile(circuit, err)
}

func (c *solveCommand) describe(cmd *cobra.Command, circuit *netlist.Circuit, result *solver.Result, options present.Options) (answer, error) {
	a := answer{notes: noteLines(circuit.Notes, result.Notes)}
	if c.output.isJSON() {
		outputs, notes, err := options.ResponsesJSON(cmd.Context(), result.Outputs)
		a.notes = append(a.notes, fileNotes(circuit.File, notes)...)
		a.json = solveJSON{present.NewHeader(a.notes), present.SolutionJSON(circuit, result), outputs, map[string]any{}}
		return a, err
	}
	blocks, notes, err := options.Responses(cmd.Context(), result.Outputs)
	a.notes = append(a.notes, fileNotes(circuit.File, notes)...)
	a.document = &document.Document{Title: circuit.Title, Blocks: []document.Block{options.StartRows(circuit, result)}}
	a.document.Add(blocks...)
	return a, err
}

// inFile names the circuit's file in an error that has no place of its own.
func inFile(circuit *netlist.Circuit, err error) error {
	if err == nil || errors.As(err, new(netlist.Diagnostic)) {
		return err
	}
	return netlist.Diagnostic{Pos: netlist.Pos{File: circuit.File}, Message: err.Error()}
}
