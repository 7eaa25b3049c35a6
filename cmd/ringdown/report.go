package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/ringdown-go/ringdown/internal/batch"
	"github.com/ringdown-go/ringdown/internal/progress"
	labreport "github.com/ringdown-go/ringdown/internal/report"
	"github.com/ringdown-go/ringdown/internal/textfile"
)

type reportCommand struct {
	circuit       circuitFlags
	output        waveformFlags // for the few flags that it shares with solve
	options       labreport.Options
	format        string
	params        string
	printTemplate bool
}

func newReportCommand() *cobra.Command {
	c := reportCommand{format: string(labreport.HTML)}
	cmd := &cobra.Command{
		Use:   "report PATH... --out DIR",
		Short: "Write a lab report for each circuit, with an index and a summary",
		Long: `Write one report for each netlist that is named, or that lies in a folder that is named: the
schematic, the working, the results with their plots, and checks of them. index.html and
summary.csv list them all.

A broken circuit is listed with its error and the rest are written. The exit status is 1 if a
circuit is broken, or if an expectation or a check fails.`,
		Example: `  ringdown report examples --out reports
  ringdown report lab3.cir --params students.csv --format pdf --course "EE 201" --out lab3
  ringdown report --format latex --print-template > course.tex`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if c.options.Format = labreport.Format(c.format); c.printTemplate {
				_, err := io.WriteString(cmd.OutOrStdout(), labreport.BuiltInTemplate(c.options.Format))
				return err
			}
			if len(args) == 0 || c.options.Out == "" {
				return errors.New("usage: ringdown report PATH... --out DIR (see ringdown report --help)")
			}
			return c.run(cmd, args)
		},
	}
	c.circuit.register(cmd)
	choiceFlag(cmd, &c.format, "format", "the kind of report", "html", "markdown", "latex", "pdf")
	flags := cmd.Flags()
	flags.StringVar(&c.options.Out, "out", "", "write into this `DIR`, which is made if need be")
	flags.StringVar(&c.params, "params", "", "write one report for each row of this CSV `FILE`, from one netlist")
	flags.StringVar(&c.options.Author, "author", "", "the author's `NAME`")
	flags.StringVar(&c.options.Course, "course", "", "the course's `NAME`")
	flags.StringVar(&c.options.Template, "template", "", "lay the reports out with this template `FILE`")
	flags.BoolVar(&c.printTemplate, "print-template", false, "print the format's built-in template, to start one from")
	flags.StringVar(&c.options.Browser, "browser", "", "print PDF with this Chromium or Chrome `PROGRAM` (default: look for one)")

	shared := new(cobra.Command)
	c.output.register(shared)
	for _, name := range []string{"digits", "exact", "form", "full", "parts", "tstop"} {
		flags.AddFlag(shared.Flags().Lookup(name))
	}
	flags.Lookup("tstop").Usage = "end the plots at this `TIME` (default: from .tran, else from the poles and sources)"
	return cmd
}

func (c *reportCommand) run(cmd *cobra.Command, paths []string) (err error) {
	options := c.options
	options.Request, options.Inputs = c.circuit.solveOptions, []string{c.params}
	if options.Present, err = c.output.presentOptions(); err != nil {
		return err
	}
	if options.Read, err = c.circuit.readOptions(); err != nil {
		return err
	}
	jobs, messages, err := c.jobs(cmd, paths, options)
	if err != nil {
		return err
	}
	tally, meter := labreport.Tally{}, progress.Start(cmd.ErrOrStderr(), "reports", len(jobs))
	err = labreport.Write(cmd.Context(), jobs, options, func(entry labreport.Entry) {
		tally[entry.Status]++
		messages = append(messages, noteLines(entry.Notes)...)
		for _, problem := range entry.Problems {
			if c.params != "" {
				problem += " (" + textfile.Printable(entry.Name) + ")"
			}
			messages = append(messages, problem)
		}
		meter.Add(1)
	})
	meter.Stop()
	said := map[string]bool{} // the rows of a table share their netlist's notes
	for _, message := range messages {
		if !said[message] {
			said[message] = true
			warn(cmd.ErrOrStderr(), message)
		}
	}
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s; see %s\n", tally, filepath.Join(options.Out, "index.html"))
	if err == nil && tally[labreport.Passed] < len(jobs) {
		return errFailed
	}
	return err
}

// jobs lists the reports to write, with notes on what is passed over.
func (c *reportCommand) jobs(cmd *cobra.Command, paths []string, options labreport.Options) (jobs []labreport.Job, notes []string, err error) {
	listing, err := batch.Search(paths, "")
	if err != nil {
		return nil, nil, err
	}
	if c.params != "" {
		if len(listing.Circuits) != 1 {
			return nil, nil, fmt.Errorf("--params takes one netlist, not %d", len(listing.Circuits))
		}
		jobs, unused, err := labreport.ParameterJobs(cmd.Context(), listing.Circuits[0], c.params, options.Read)
		return jobs, noteLines(unused), err
	}
	for _, file := range listing.Circuits {
		jobs = append(jobs, labreport.Job{File: file})
	}
	for _, skipped := range listing.Skipped {
		notes = append(notes, fileNotes(skipped.Path, []string{"skipped: " + skipped.Reason})...)
	}
	return jobs, notes, nil
}
