package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/atomicfile"
	"github.com/ringdown-go/ringdown/internal/chart"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/present"
	"github.com/ringdown-go/ringdown/internal/progress"
	"github.com/ringdown-go/ringdown/netlist/expr"
)

// formatFlags say how a result is printed.
type formatFlags struct {
	format, form string
	options      present.Options
}

const maxDigits = 1000

func (f *formatFlags) register(cmd *cobra.Command) {
	f.format, f.form = "text", "cartesian"
	choiceFlag(cmd, &f.format, "format", "how to print the result", "text", "json", "latex", "markdown")
	choiceFlag(cmd, &f.form, "form", "write an oscillation as cos and sin, or as amplitude and phase", "cartesian", "polar")
	flags := cmd.Flags()
	flags.IntVar(&f.options.Digits, "digits", 0, "round to `N` significant digits (default: as many as the waveform needs)")
	flags.BoolVar(&f.options.Exact, "exact", false, "show fractions and square roots however long they are")
	flags.BoolVar(&f.options.Full, "full", false, "do not shorten long results")
}

func (f *formatFlags) presentOptions() (present.Options, error) {
	options := f.options
	options.Polar = f.form == "polar"
	if options.Digits < 0 || options.Digits > maxDigits {
		return options, fmt.Errorf("--digits takes a number from 1 to %d", maxDigits)
	}
	return options, nil
}

func (f *formatFlags) isJSON() bool { return f.format == "json" }

// answer is what a command prints: a document, or with --format json a value.
type answer struct {
	document *document.Document
	json     any
	notes    []string
}

// print writes the notes to standard error and the result to standard output.
func (f *formatFlags) print(cmd *cobra.Command, a answer) error {
	for _, note := range a.notes {
		warn(cmd.ErrOrStderr(), note)
	}
	write := (*document.Document).Text
	switch f.format {
	case "json":
		return present.WriteJSON(cmd.OutOrStdout(), a.json)
	case "latex":
		write = (*document.Document).LaTeX
	case "markdown":
		write = (*document.Document).Markdown
	}
	_, err := io.WriteString(cmd.OutOrStdout(), write(a.document))
	return err
}

// waveformFlags add samples, a plot and a table to formatFlags.
type waveformFlags struct {
	formatFlags
	at               []string
	plot, csv, tstop string
	points           int
}

const maxPoints = 1_000_000_000

func (f *waveformFlags) register(cmd *cobra.Command) {
	f.formatFlags.register(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&f.options.Parts, "parts", false, "also show the forced, natural, steady and transient parts")
	flags.StringSliceVar(&f.at, "at", nil, "give the values at these `TIMES`, such as 1m,2.5m")
	flags.StringVar(&f.plot, "plot", "", "draw the waveforms to a `FILE`: .svg, .png or .pdf")
	flags.StringVar(&f.csv, "csv", "", "write the waveforms to a CSV `FILE`")
	flags.StringVar(&f.tstop, "tstop", "", "end the plot and the CSV at this `TIME` (default: from .tran, else from the poles and sources)")
	flags.IntVar(&f.points, "points", 1001, "write `N` rows of CSV")
}

// presentOptions checks the flags before any work is done. Until is the stop time, or zero.
func (f *waveformFlags) presentOptions() (present.Options, error) {
	options, err := f.formatFlags.presentOptions()
	if err != nil {
		return options, err
	}
	if options.At, err = numbers("--at", f.at); err != nil {
		return options, err
	}
	if f.tstop != "" {
		stop, err := numbers("--tstop", []string{f.tstop})
		if err != nil {
			return options, err
		}
		if options.Until = stop[0]; options.Until.Sign() <= 0 {
			return options, errors.New("--tstop takes a time after 0")
		}
	}
	if f.points < 2 || f.points > maxPoints {
		return options, fmt.Errorf("--points takes a number from 2 to %d", maxPoints)
	}
	if f.plot != "" {
		_, err = chart.FormatOf(f.plot)
	}
	if f.plot != "" && f.plot == f.csv {
		err = errors.New("--plot and --csv name the same file")
	}
	return options, err
}

// numbers reads a flag's numbers, which may have SI suffixes.
func numbers(flag string, texts []string) ([]exact.Value, error) {
	values := make([]exact.Value, len(texts))
	for i, text := range texts {
		r, err := expr.ParseNumber(text)
		if err != nil {
			return nil, fmt.Errorf("%s %q: %w", flag, text, err)
		}
		values[i] = exact.Rat(r)
	}
	return values, nil
}

// writeFiles writes the plot and the CSV that are asked for.
func (f *waveformFlags) writeFiles(cmd *cobra.Command, columns []present.Named, w present.Window, draw func() (chart.Chart, error)) error {
	var picture chart.Chart
	var err error
	if f.plot != "" {
		if picture, err = draw(); err != nil {
			return err
		}
	}
	if f.csv != "" {
		err = atomicfile.Write(f.csv, func(out io.Writer) error { return present.WriteCSV(cmd.Context(), out, columns, w, f.points) })
	}
	if f.plot != "" && err == nil {
		err = writeChart(f.plot, picture)
	}
	return err
}

func writeChart(path string, picture chart.Chart) error {
	format, err := chart.FormatOf(path)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, func(out io.Writer) error { return chart.Write(out, picture, format) })
}

// protectInputs fails if an output file is one of the input files.
func protectInputs(inputs []string, outputs ...string) error {
	for _, output := range outputs {
		target, err := os.Stat(output)
		for _, input := range inputs {
			if source, inputErr := os.Stat(input); err == nil && inputErr == nil && os.SameFile(source, target) {
				return fmt.Errorf("%s is an input, and is not overwritten", output)
			}
		}
	}
	return nil
}

// printSolved returns the body of a command that works out one answer, showing progress, and prints it.
func printSolved(output *formatFlags, solve func(*cobra.Command, []string) (answer, error)) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		meter := progress.Start(cmd.ErrOrStderr(), "solving", 0)
		a, err := solve(cmd, args)
		if meter.Stop(); err != nil {
			return err
		}
		return output.print(cmd, a)
	}
}
