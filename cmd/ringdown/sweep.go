package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/atomicfile"
	"github.com/ringdown-go/ringdown/internal/batch"
	"github.com/ringdown-go/ringdown/internal/chart"
	"github.com/ringdown-go/ringdown/internal/present"
	"github.com/ringdown-go/ringdown/internal/progress"
	"github.com/ringdown-go/ringdown/internal/sweep"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

type sweepCommand struct {
	circuit                       circuitFlags
	output                        formatFlags
	vary, at                      []string
	plot, bode, locus, csv, tstop string

	options present.Options
	result  present.Sweep
	drawn   []sweep.Row // those in the plots
	notes   []string
}

func newSweepCommand() *cobra.Command {
	c := sweepCommand{output: formatFlags{format: "text"}}
	cmd := &cobra.Command{
		Use:   "sweep FILE",
		Short: "Solve a circuit for a range of values, and follow its poles",
		Long: `Solve a netlist for each value of --vary and of its own .step cards, and tabulate the
poles and measurements. Several make a grid. The poles are followed along the first, and
each value at which two of them are critically damped is found, between the sweep's
values too.

Exit status: 1 if some points could not be solved; the others are still given.`,
		Example: `  ringdown sweep examples/series-rlc.cir --vary R1=1..20 --locus locus.svg
  ringdown sweep examples/rc-step.cir --vary C1=100n..10u:5:log --plot family.svg
  ringdown sweep examples/series-rlc.cir --vary R1=2,4,8 --vary L1=1,2 --csv grid.csv`,
		Args: arguments(1, 1),
		RunE: c.run,
	}
	c.circuit.register(cmd)
	choiceFlag(cmd, &c.output.format, "format", "how to print the result", "text", "json", "latex", "markdown")
	flags := cmd.Flags()
	flags.StringArrayVar(&c.vary, "vary", nil, "an `AXIS`: NAME=FROM..TO[:COUNT][:log], of 11 values by default, or NAME=A,B,C; repeatable")
	flags.StringSliceVar(&c.at, "at", nil, "add each output's value at these `TIMES` to the table")
	flags.StringVar(&c.plot, "plot", "", "overlay the responses in a `FILE`: .svg, .png or .pdf")
	flags.StringVar(&c.bode, "bode", "", "overlay the first output's frequency responses in a `FILE`")
	flags.StringVar(&c.locus, "locus", "", "draw the root locus to a `FILE`")
	flags.StringVar(&c.csv, "csv", "", "write the table to a CSV `FILE`")
	flags.StringVar(&c.tstop, "tstop", "", "end the plot at this `TIME` (default: from .tran, else from the poles and sources)")
	flags.IntVar(&c.output.options.Digits, "digits", 0, "round the table to `N` significant digits (default 6)")
	flags.BoolVar(&c.output.options.Full, "full", false, "list every pole in the table")
	return cmd
}

// sweepJSON is the JSON document of sweep.
type sweepJSON struct {
	present.Header
	present.SweepJSON
}

func (c *sweepCommand) run(cmd *cobra.Command, args []string) error {
	deck, err := c.prepare(cmd, args[0])
	if err != nil {
		return err
	}
	failures, err := c.solve(cmd, deck)
	if err != nil {
		return err
	}
	meter := progress.Start(cmd.ErrOrStderr(), "following the poles", 0)
	if c.result.Loci, err = deck.Loci(cmd.Context(), c.result.Rows(), c.request); err == nil {
		err = c.writeFiles(cmd.Context(), deck.Name)
	}
	if meter.Stop(); err != nil {
		return err
	}
	if slices.ContainsFunc(c.result.Loci, func(l sweep.Locus) bool { return l.Partial }) {
		c.note(fileNotes(deck.Name, []string{"there may be more critically damped points than are given: sweep a narrower range"}), "")
	}
	a := answer{notes: append(c.notes, failures...)}
	if c.output.isJSON() {
		a.json = sweepJSON{present.NewHeader(a.notes), c.result.JSON()}
	} else {
		a.document = c.options.SweepDocument(&c.result)
	}
	if err = c.output.print(cmd, a); err == nil && len(failures) > 0 {
		err = errFailed
	}
	return err
}

func (c *sweepCommand) checkFlags() (err error) {
	times := waveformFlags{formatFlags: c.output, at: c.at, tstop: c.tstop, points: 2}
	if c.options, err = times.presentOptions(); err != nil {
		return err
	}
	if slices.ContainsFunc(c.options.At, func(t exact.Value) bool { return t.Sign() < 0 }) {
		return errors.New("--at takes times from 0 on")
	}
	files := []string{c.csv, c.plot, c.bode, c.locus}
	for i, file := range files[1:] {
		if _, err := chart.FormatOf(file); file != "" && err != nil {
			return err
		} else if file != "" && slices.Contains(files[:i+1], file) {
			return fmt.Errorf("%s is named for two results", file)
		}
	}
	return nil
}

// prepare reads the deck, and gathers the axes: those of --vary, then the deck's own.
func (c *sweepCommand) prepare(cmd *cobra.Command, path string) (deck sweep.Deck, err error) {
	if err := c.checkFlags(); err != nil {
		return deck, err
	}
	if deck.Options, err = c.circuit.readOptions(); err != nil {
		return deck, err
	}
	if deck.Name = path; path == "-" {
		deck.Name = "stdin"
		deck.Data, err = io.ReadAll(io.LimitReader(cmd.InOrStdin(), maxStandardInput))
	} else {
		deck.Data, err = batch.ReadFile(path)
	}
	if err != nil {
		return deck, err
	}
	taken := maps.Clone(deck.Options.Set)
	for _, text := range c.vary {
		axis, err := sweep.ParseAxis(text)
		if err != nil {
			return deck, fmt.Errorf("--vary %s: %w", text, err)
		}
		for name := range deck.Options.Set {
			if strings.EqualFold(name, axis.Name) {
				return deck, fmt.Errorf("%s is given to both --set and --vary", name)
			}
		}
		c.result.Axes, taken[axis.Name] = append(c.result.Axes, axis), text
	}
	circuit, err := deck.Any(cmd.Context(), c.result.Axes)
	if err != nil {
		return deck, blameVary(err, c.result.Axes)
	}
	c.result.Title = circuit.Title
	if c.result.Axes = append(c.result.Axes, sweep.Steps(circuit, taken)...); len(c.result.Axes) == 0 {
		return deck, fmt.Errorf("there is nothing to vary: give --vary NAME=FROM..TO, or put a .step card in %s", deck.Name)
	}
	return deck, protectInputs(circuit.Files, c.csv, c.plot, c.bode, c.locus)
}

// blameVary corrects the reader, which takes every value that it is given for one of --set.
func blameVary(err error, axes []sweep.Axis) error {
	var faults netlist.Diagnostics
	errors.As(err, &faults)
	for i, fault := range faults {
		name, isSet := strings.CutPrefix(fault.Pos.File, "--set ")
		if isSet && slices.ContainsFunc(axes, func(a sweep.Axis) bool { return a.Name == name }) {
			faults[i].Pos.File = "--vary " + name
		}
	}
	return err
}

func (c *sweepCommand) request(circuit *netlist.Circuit) (solver.Options, error) {
	request, err := c.circuit.solveOptions(circuit)
	request.Until, _ = c.options.Until.Rat()
	return request, err
}

// The most curves in a plot, and the most notes and failures that are spelt out.
const (
	maxFamily     = 64
	maxSweepNotes = 20
)

// note adds the lines that are new, each with the suffix.
func (c *sweepCommand) note(lines []string, suffix string) {
	for _, line := range lines {
		if len(c.notes) < maxSweepNotes && !slices.ContainsFunc(c.notes, func(note string) bool { return strings.HasPrefix(note, line) }) {
			c.notes = append(c.notes, line+suffix)
		}
	}
}

// solve fills the table, and returns the errors of the points that failed, unless all did.
func (c *sweepCommand) solve(cmd *cobra.Command, deck sweep.Deck) (failures []string, err error) {
	points, err := sweep.Grid(c.result.Axes)
	if err != nil {
		return nil, err
	}
	if len(points) > maxFamily && c.plot+c.bode != "" {
		c.note(fileNotes(deck.Name, []string{fmt.Sprintf("the plot shows %d of the %d points, evenly spread", maxFamily, len(points))}), "")
	}
	meter := progress.Start(cmd.ErrOrStderr(), "solving", len(points))
	defer meter.Stop()
	if len(c.options.At) > 0 {
		deck.Through, _ = slices.MaxFunc(c.options.At, exact.Value.Cmp).Rat()
	}
	index := 0
	err = deck.Run(cmd.Context(), points, c.request, func(row sweep.Row) error {
		meter.Add(1)
		c.result.Add(cmd.Context(), row, c.options.At)
		isDue := index*(maxFamily-1) >= len(c.drawn)*(len(points)-1)
		if index++; row.Err == nil {
			c.note(noteLines(row.Circuit.Notes), "")
			c.note(noteLines(row.Outcome.Notes), fmt.Sprintf(" (first at %s)", row.Point))
		}
		if row.Err == nil && isDue && c.plot+c.bode != "" {
			c.drawn = append(c.drawn, row)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return sweepFailures(deck.Name, c.result.Rows())
}

func sweepFailures(file string, rows []sweep.Row) (failures []string, err error) {
	failed := slices.DeleteFunc(slices.Clone(rows), func(row sweep.Row) bool { return row.Err == nil })
	located := func(err error) error {
		if errors.As(err, new(netlist.Diagnostics)) {
			return err
		}
		return inFile(&netlist.Circuit{File: file}, err)
	}
	if len(failed) == len(rows) {
		return nil, located(failed[0].Err)
	}
	for i, row := range failed {
		if i == maxSweepNotes {
			return append(failures, fmt.Sprintf("%s: %d more points failed", file, len(failed)-i)), nil
		}
		first, rest, _ := strings.Cut(located(row.Err).Error(), "\n")
		failures = append(failures, strings.TrimSuffix(fmt.Sprintf("%s (at %s)\n%s", first, row.Point, rest), "\n"))
	}
	return failures, nil
}

// writeFiles writes nothing until every picture is known to exist.
func (c *sweepCommand) writeFiles(ctx context.Context, file string) (err error) {
	pictures := map[string]chart.Chart{}
	if c.plot != "" {
		var notes []string
		pictures[c.plot], notes, err = present.FamilyChart(ctx, c.result.Title, c.drawn, c.options.Until)
		c.note(fileNotes(file, notes), "")
	}
	if c.bode != "" && err == nil {
		pictures[c.bode], err = present.FamilyBodeChart(ctx, c.result.Title, c.drawn, c.firstOutput)
	}
	if c.locus != "" && err == nil {
		pictures[c.locus], err = c.result.LocusChart()
	}
	if c.csv != "" && err == nil {
		err = atomicfile.Write(c.csv, c.result.WriteCSV)
	}
	for path, picture := range pictures {
		if err == nil {
			err = writeChart(path, picture)
		}
	}
	return err
}

func (c *sweepCommand) firstOutput(circuit *netlist.Circuit) (netlist.Output, error) {
	request, err := c.circuit.solveOptions(circuit)
	return append(request.Outputs, solver.DefaultOutputs(circuit)...)[0], err
}
