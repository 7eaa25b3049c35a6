package main

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/chart"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/present"
	"github.com/ringdown-go/ringdown/internal/textfile"
	"github.com/ringdown-go/ringdown/solver/ode"
)

type odeCommand struct {
	problem ode.Problem
	symbols symbolFlags
	output  waveformFlags
	steps   bool
}

func newODECommand() *cobra.Command {
	var c odeCommand
	cmd := &cobra.Command{
		Use:   "ode EQUATION...",
		Short: "Solve linear differential equations with constant coefficients",
		Long: `Solve one equation or a system, and give the transfer functions and each output's zero-input
(ZIR), zero-state (ZSR) and total response. The variable is t. Initial conditions hold at 0⁻, and
are 0 where not given.

A name is an unknown if it has primes or (t), is named by --ic or -o, or is needed to make as many
unknowns as equations. Any other name is a symbol.`,
		Example: `  ringdown ode "y'' + 3y' + 2y = x' + x" --input 'x=u(t)' --ic y=1 --ic "y'=-1"
  ringdown ode "y'' + 4y = delta(t - pi), y(0) = 8" --plot y.svg
  ringdown ode "x' = -2x + y" "y' = x - 2y" --ic x=1 -o 'x + y'`,
		Args: arguments(1, -1),
		RunE: printSolved(&c.output.formatFlags, c.solve),
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&c.problem.Inputs, "input", nil, "an input as `NAME=SIGNAL`, such as 'x=u(t)'; repeatable")
	flags.StringArrayVar(&c.problem.Initial, "ic", nil, "a value at 0⁻ as `NAME=VALUE`, such as \"y'=-1\" or 'y(0)=1'; repeatable")
	flags.StringArrayVarP(&c.problem.Outputs, "output", "o", nil, "an `OUTPUT`: an unknown, a derivative or a linear combination; repeatable")
	flags.BoolVar(&c.steps, "steps", false, "show how the answer is worked out")
	c.symbols.register(cmd)
	c.output.register(cmd)
	flags.Lookup("tstop").Usage = "end the plot and the CSV at this `TIME` (default: from the poles and inputs)"
	return cmd
}

func (c *odeCommand) solve(cmd *cobra.Command, equations []string) (answer, error) {
	options, err := c.output.presentOptions()
	if err != nil {
		return answer{}, err
	}
	if slices.ContainsFunc(options.At, func(t exact.Value) bool { return t.Sign() < 0 }) {
		return answer{}, errors.New("--at takes times from 0 on")
	}
	if c.problem.Scope, err = c.symbols.scope(); err != nil {
		return answer{}, err
	}
	c.problem.Equations = equations
	result, err := ode.Solve(cmd.Context(), c.problem)
	if fault := new(ode.Error); errors.As(err, &fault) {
		err = formulaError(fault.Text, err)
	}
	if err == nil {
		err = c.symbols.checkUsed(c.problem.Scope, result.Names)
	}
	if err != nil {
		return answer{}, err
	}
	result.Notes = append(result.Notes, lostCarets(slices.Concat(equations, c.problem.Inputs)...)...)
	a, err := c.describe(cmd, result, options)
	if err != nil {
		return a, withReadings(err, result.Notes)
	}
	window := present.Window{To: options.Until}
	return a, c.output.writeFiles(cmd, present.Columns(result.Outputs), window, func() (chart.Chart, error) {
		title := textfile.Printable(strings.TrimSpace(strings.Join(equations, ";  ")))
		return present.Waveforms(cmd.Context(), title, result.Outputs, window)
	})
}

// odeJSON is the JSON document of ode.
type odeJSON struct {
	present.Header
	present.Equations
}

func (c *odeCommand) describe(cmd *cobra.Command, result *ode.Result, options present.Options) (answer, error) {
	ctx := cmd.Context()
	if c.output.isJSON() {
		equations, notes, err := options.EquationsJSON(ctx, result)
		notes = plainNotes(result.Notes, notes)
		return answer{json: odeJSON{present.NewHeader(notes), equations}, notes: notes}, err
	}
	rows, err := options.EquationRows(ctx, result)
	if err != nil {
		return answer{}, err
	}
	blocks, notes, err := options.Solutions(ctx, result)
	a := answer{document: &document.Document{Blocks: append([]document.Block{rows}, blocks...)}, notes: plainNotes(result.Notes, notes)}
	if err != nil || !c.steps {
		return a, err
	}
	blocks, err = options.TransformedEquations(ctx, result)
	a.document.Add(blocks...)
	for _, output := range result.Outputs {
		if err == nil {
			blocks, err = options.InverseSteps(ctx, output.Name, output.Total, result.Space)
			a.document.Add(document.Heading{Text: "The inverse transform for " + output.Name})
			a.document.Add(blocks...)
		}
	}
	return a, err
}
