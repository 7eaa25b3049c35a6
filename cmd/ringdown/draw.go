package main

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/ringdown-go/ringdown/internal/atomicfile"
	"github.com/ringdown-go/ringdown/internal/chart"
	labreport "github.com/ringdown-go/ringdown/internal/report"
	"github.com/ringdown-go/ringdown/internal/schematic"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

type drawCommand struct {
	circuit     circuitFlags
	out, domain string
}

func newDrawCommand() *cobra.Command {
	c := drawCommand{domain: "time"}
	cmd := &cobra.Command{
		Use:   "draw FILE --out PICTURE",
		Short: "Draw a circuit's schematic from its netlist",
		Long: `Draw the schematic of a netlist, or of standard input for "-", with its outputs marked.

In the s domain the parts are impedances, the state at 0⁻ is a set of sources, and each
source shows its transform.`,
		Example: `  ringdown draw examples/series-rlc.cir --out rlc.svg
  ringdown draw examples/series-rlc.cir --domain s --out rlc.pdf`,
		Args: arguments(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd, args[0]) },
	}
	c.circuit.register(cmd)
	cmd.Flags().StringVar(&c.out, "out", "", "write to this `FILE`: .svg, .png or .pdf; - writes SVG to standard output")
	choiceFlag(cmd, &c.domain, "domain", "draw the circuit or its transform", "time", "s")
	return cmd
}

func (c *drawCommand) run(cmd *cobra.Command, path string) (err error) {
	format := chart.SVG
	if c.out == "" {
		return errors.New("name the picture with --out FILE: .svg, .png or .pdf")
	} else if c.out != "-" {
		if format, err = chart.FormatOf(c.out); err != nil {
			return err
		}
	}
	circuit, err := c.circuit.read(cmd, path)
	if err != nil {
		return err
	}
	if err := protectInputs(circuit.Files, c.out); err != nil {
		return err
	}
	options, notes, err := c.drawingOptions(cmd, circuit)
	if err != nil {
		return err
	}
	drawing, err := schematic.Draw(cmd.Context(), circuit, options)
	if err != nil {
		return inFile(circuit, err)
	}
	for _, note := range noteLines(circuit.Notes, notes) {
		warn(cmd.ErrOrStderr(), note)
	}
	if c.out == "-" {
		return drawing.Write(cmd.OutOrStdout(), format)
	}
	return atomicfile.Write(c.out, func(out io.Writer) error { return drawing.Write(out, format) })
}

// drawingOptions solves the circuit only for the s domain, so that in time even a singular one is drawn.
func (c *drawCommand) drawingOptions(cmd *cobra.Command, circuit *netlist.Circuit) (schematic.Options, []netlist.Diagnostic, error) {
	request, err := c.circuit.solveOptions(circuit)
	options := schematic.Options{Outputs: request.Outputs}
	if len(options.Outputs) == 0 {
		options.Outputs = circuit.Outputs
	}
	if err != nil || c.domain == "time" {
		return options, nil, err
	}
	request.Outputs = solver.DefaultOutputs(circuit)
	request.Outputs = request.Outputs[:min(len(request.Outputs), 1)] // only the state is needed
	result, err := solver.Solve(cmd.Context(), circuit, request)
	if err != nil {
		return options, nil, err
	}
	options, err = labreport.InLaplaceDomain(cmd.Context(), result, options.Outputs)
	return options, result.Notes, inFile(circuit, err)
}
