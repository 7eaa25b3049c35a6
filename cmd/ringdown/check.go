package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ringdown-go/ringdown/internal/atomicfile"
	"github.com/ringdown-go/ringdown/internal/batch"
	"github.com/ringdown-go/ringdown/internal/check"
	"github.com/ringdown-go/ringdown/internal/golden"
	"github.com/ringdown-go/ringdown/internal/present"
	"github.com/ringdown-go/ringdown/internal/progress"
)

type checkCommand struct {
	circuit                         circuitFlags
	options                         check.Options
	format, tolerance, junit, shard string
	verbose                         bool
}

func newCheckCommand() *cobra.Command {
	c := checkCommand{format: "text"}
	cmd := &cobra.Command{
		Use:   "check PATH...",
		Short: "Compare circuits with their goldens and their stated expectations",
		Long: `Solve each netlist that is named, or that lies in a folder that is named, and compare it by
value with its golden (NAME.cir.golden, beside it) and with its *@expect lines.

Exit status: 0 all passed; 1 a circuit moved, missed an expectation, is broken or has no
usable golden; 2 bad usage, or a path with no circuits.`,
		Example: `  ringdown check examples
  ringdown check circuits --update
  ringdown check circuits --shard 2/8 --junit results.xml --plots moved`,
		Args: arguments(1, -1),
		RunE: c.run,
	}
	c.circuit.register(cmd)
	choiceFlag(cmd, &c.format, "format", "how to print the result", "text", "json")
	flags := cmd.Flags()
	flags.BoolVar(&c.options.Update, "update", false, "write the goldens of the circuits that meet their expectations")
	flags.StringVar(&c.tolerance, "tolerance", fmt.Sprint(golden.DefaultTolerance), "pass a relative `CHANGE` up to this, such as 1e-6 or 0.1%")
	flags.StringVar(&c.junit, "junit", "", "write JUnit XML to a `FILE`")
	flags.StringVar(&c.shard, "shard", "", "check only part `I/N` of the circuits, counted from 1")
	flags.StringVar(&c.options.Plots, "plots", "", "draw each circuit that moved, old against new, in this `FOLDER`")
	flags.BoolVarP(&c.verbose, "verbose", "v", false, "list every circuit and every difference")
	return cmd
}

// checkJSON is the JSON document of check.
type checkJSON struct {
	present.Header
	Summary  check.Summary  `json:"summary"`
	Circuits []check.Result `json:"circuits"`
}

func (c *checkCommand) run(cmd *cobra.Command, paths []string) error {
	listing, err := c.prepare(paths)
	if err != nil {
		return err
	}
	report := checkJSON{Circuits: []check.Result{}}
	var text strings.Builder
	var notes []string
	meter := progress.Start(cmd.ErrOrStderr(), "checking", len(listing.Circuits))
	err = check.All(cmd.Context(), listing, c.options, func(result check.Result) error {
		meter.Add(1)
		report.Summary.Add(result)
		text.WriteString(result.Text(c.verbose))
		if c.verbose || c.format == "json" || result.Status != check.Passed {
			notes = append(notes, result.Notes...)
		}
		if c.junit != "" || c.format == "json" {
			report.Circuits = append(report.Circuits, result)
		}
		return nil
	})
	meter.Stop()
	for _, note := range notes {
		warn(cmd.ErrOrStderr(), note)
	}
	if err != nil { // say what was found, and written, before the interruption
		warn(cmd.ErrOrStderr(), text.String()+report.Summary.String()+" so far")
		return err
	}
	if report.Header = present.NewHeader(notes); c.format == "json" {
		err = present.WriteJSON(cmd.OutOrStdout(), report)
	} else {
		_, err = fmt.Fprintln(cmd.OutOrStdout(), text.String()+report.Summary.String())
	}
	if c.junit != "" {
		err = errors.Join(err, writeJUnit(c.junit, report.Circuits))
	}
	if err == nil && !report.Summary.OK() {
		err = errFailed
	}
	return err
}

// writeJUnit makes the file's folder too, since a fresh checkout has none for results.
func writeJUnit(path string, results []check.Result) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return check.WriteJUnit(w, results) })
}

// prepare checks the flags, and finds the files of this shard.
func (c *checkCommand) prepare(paths []string) (listing batch.Listing, err error) {
	c.options.Solve = c.circuit.solveOptions
	if c.options.Read, err = c.circuit.readOptions(); err != nil {
		return listing, err
	}
	if c.options.Tolerance, err = parseTolerance(c.tolerance); err != nil {
		return listing, err
	}
	var shard batch.Shard
	if c.shard != "" {
		if shard, err = batch.ParseShard(c.shard); err != nil {
			return listing, fmt.Errorf("--shard: %w", err)
		}
	}
	if listing, err = batch.Search(paths, golden.Suffix); err != nil {
		return listing, err
	}
	if c.junit != "" {
		var inputs []string
		for _, file := range listing.Circuits {
			inputs = append(inputs, file.Path, file.Path+golden.Suffix)
		}
		for _, file := range listing.Skipped {
			inputs = append(inputs, file.Path)
		}
		err = protectInputs(inputs, c.junit)
	}
	return shard.Of(listing), err
}

func parseTolerance(text string) (float64, error) {
	number, isPercent := strings.CutSuffix(text, "%")
	tolerance, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if isPercent {
		tolerance /= 100
	}
	if err != nil || math.IsNaN(tolerance) || tolerance < 0 || tolerance >= 1 {
		return 0, fmt.Errorf("--tolerance takes a fraction from 0 to below 1, such as 1e-6 or 0.1%%, not %q", text)
	}
	return tolerance, nil
}
