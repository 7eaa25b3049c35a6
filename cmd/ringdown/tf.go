package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/chart"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/present"
	"github.com/ringdown-go/ringdown/internal/progress"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/internal/transfer"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

type tfCommand struct {
	circuit          circuitFlags
	output           waveformFlags
	frequency        frequencyFlags
	inputs, positive []string
	impedance        string
}

func newTFCommand() *cobra.Command {
	var c tfCommand
	cmd := &cobra.Command{
		Use:   "tf FILE|EXPR",
		Short: "Give a transfer function with its poles, stability, and step and frequency response",
		Long: `Give the transfer function from a source of a netlist to an output, or take a typed H(s),
and work out its poles, zeros, stability, step response figures and -3 dB points.

The argument is a netlist if it is "-" or such a file exists. -i is needed only where there are
several sources, and not just one has an AC value. Several -i and -o give the transfer matrix.`,
		Example: `  ringdown tf examples/sallen-key.cir -o 'v(out)' --freq 100,1k --bode bode.svg
  ringdown tf '17/(s^2 + 2s + 17)' --pz poles.svg --plot step.svg
  ringdown tf 'K/(s^3 + 3s^2 + 2s + K)'
  ringdown tf examples/series-rlc.cir --impedance V1`,
		Args: arguments(1, 1),
		RunE: c.print,
	}
	c.circuit.register(cmd)
	c.output.register(cmd)
	c.frequency.register(cmd)
	flags := cmd.Flags()
	flags.StringSliceVarP(&c.inputs, "input", "i", nil, "the `SOURCE` to take as the input; repeatable")
	flags.StringVar(&c.impedance, "impedance", "", "give the impedance at a `PORT`: a source, a node, or two nodes as a,b")
	flags.StringSliceVar(&c.positive, "positive", nil, "take a formula's symbols as positive: all, or with = only these `NAMES`")
	flags.Lookup("positive").NoOptDefVal = everyElement
	flags.Lookup("plot").Usage = "draw the step and impulse responses to a `FILE`: .svg, .png or .pdf"
	flags.Lookup("csv").Usage = "write the step and impulse responses to a CSV `FILE`"
	flags.Lookup("tstop").Usage = "end the plot and the CSV at this `TIME` (default: from the poles)"
	flags.Lookup("start").Hidden = true // a transfer function has no initial state
	return cmd
}

// tfSubject is a transfer matrix with where it came from.
type tfSubject struct {
	paths   [][]transfer.Path
	circuit *netlist.Circuit // nil for a formula
	title   string
	notes   []string // on how a formula was read
}

func (c *tfCommand) print(cmd *cobra.Command, args []string) error {
	meter := progress.Start(cmd.ErrOrStderr(), "analysing", 0)
	result, err := c.run(cmd, args[0])
	meter.Stop()
	if err != nil {
		return err
	}
	return c.output.print(cmd, result)
}

func (c *tfCommand) run(cmd *cobra.Command, argument string) (answer, error) {
	options, err := c.output.presentOptions()
	if err != nil {
		return answer{}, err
	}
	query, err := c.frequency.query()
	if err != nil {
		return answer{}, err
	}
	files := slices.DeleteFunc([]string{c.output.plot, c.output.csv, c.frequency.bode, c.frequency.csv, c.frequency.poleZero}, func(path string) bool { return path == "" })
	switch slices.Sort(files); {
	case len(slices.Compact(slices.Clone(files))) < len(files):
		return answer{}, errors.New("two flags name the same file")
	case slices.ContainsFunc(options.At, func(t exact.Value) bool { return t.Sign() < 0 }):
		return answer{}, errors.New("--at takes times from 0 on")
	case c.circuit.start != "":
		return answer{}, errors.New("--start does not apply: a transfer function has no initial state")
	}
	subject, err := c.read(cmd, argument, files)
	if err != nil {
		return answer{}, err
	}
	a, err := c.describe(cmd.Context(), subject, options, query)
	if err == nil {
		err = c.writeFiles(cmd, subject, present.Window{To: options.Until})
	}
	if subject.circuit != nil {
		err = inFile(subject.circuit, err)
	}
	return a, err
}

func (c *tfCommand) read(cmd *cobra.Command, argument string, outputFiles []string) (tfSubject, error) {
	if protected, found := strings.CutPrefix(argument, " -"); found {
		argument = "-" + protected
	}
	if info, err := os.Stat(argument); argument != "-" && (err != nil || info.IsDir()) && !looksLikePath(argument) {
		return c.readTyped(cmd, argument)
	}
	if len(c.positive) > 0 {
		return tfSubject{}, errors.New("--positive applies to a formula; in a netlist, the symbols for R, L and C are positive")
	}
	circuit, err := c.circuit.read(cmd, argument)
	if err != nil {
		return tfSubject{}, err
	}
	if err := protectInputs(circuit.Files, outputFiles...); err != nil {
		return tfSubject{}, err
	}
	paths, err := c.pathsOf(cmd.Context(), circuit)
	return tfSubject{paths: paths, circuit: circuit, title: circuit.Title}, err
}

// looksLikePath tells a mistyped file name from a formula. Much that names a file also parses as one:
// "decks/filter" is a quotient. But a transfer function has an s in it, or else is a number or a
// short symbol, and none has a file's extension.
func looksLikePath(text string) bool {
	extension := strings.TrimPrefix(filepath.Ext(text), ".")
	if len(extension) > 1 && !strings.ContainsFunc(extension, func(r rune) bool { return !unicode.IsLetter(r) }) {
		return true
	}
	if strings.ContainsAny(text, "()^*+= ") {
		return false
	}
	node, err := parseFormula(text)
	if err != nil {
		return strings.ContainsAny(text, `/\`) && strings.ContainsFunc(text, unicode.IsLetter) || strings.Trim(text, "./") == "" && text != ""
	}
	names := node.Names()
	return len(text) > 2 && len(names) > 0 && !slices.Contains(names, "s")
}

func (c *tfCommand) pathsOf(ctx context.Context, circuit *netlist.Circuit) ([][]transfer.Path, error) {
	if c.impedance != "" {
		if len(c.inputs)+len(c.circuit.outputs) > 0 {
			return nil, errors.New("--impedance takes the place of -i and -o")
		}
		path, err := transfer.Impedance(ctx, circuit, c.impedance)
		return [][]transfer.Path{{path}}, inFile(circuit, err)
	}
	request, err := c.circuit.solveOptions(circuit)
	if err != nil {
		return nil, err
	}
	if len(request.Outputs) == 0 {
		request.Outputs = solver.DefaultOutputs(circuit)
	}
	paths, err := transfer.Matrix(ctx, circuit, c.inputs, request.Outputs)
	if err == nil && len(paths) == 0 {
		err = errors.New("there is no output: name one with -o")
	}
	return paths, inFile(circuit, err)
}

func (c *tfCommand) readTyped(cmd *cobra.Command, text string) (tfSubject, error) {
	for _, name := range []string{"input", "output", "impedance", "symbolic", "dialect", "confine"} {
		if cmd.Flags().Changed(name) {
			return tfSubject{}, fmt.Errorf("--%s applies to a netlist, and there is no file %q", name, text)
		}
	}
	set, err := assignments("--set", c.circuit.set)
	if err != nil {
		return tfSubject{}, err
	}
	scope, err := positiveScope(set, c.positive)
	if err != nil {
		return tfSubject{}, err
	}
	node, notes, err := readFormula(text, "s", scope)
	if err != nil {
		return tfSubject{}, err
	}
	if slices.Contains(node.Names(), "t") {
		return tfSubject{}, errors.New("a transfer function is a formula in s, not in t: use laplace to transform an impulse response")
	}
	for _, name := range node.Names() {
		scope.Positive[name] = scope.Positive[name] || slices.Contains(c.positive, everyElement)
	}
	f, err := transfer.FromFormula(new(signal.Space), node, scope)
	return tfSubject{paths: [][]transfer.Path{{{Function: f}}}, notes: notes}, formulaError(text, err)
}

// tfJSON is the JSON document of tf: the fields of the first transfer function, and a matrix of all where
// there are several.
type tfJSON struct {
	present.Header
	Title string `json:"title,omitempty"`
	*present.Transfer
	Matrix [][]*present.Transfer `json:"matrix,omitempty"`
}

func (c *tfCommand) describe(ctx context.Context, subject tfSubject, options present.Options, query present.TransferQuery) (answer, error) {
	paths := slices.Concat(subject.paths...)
	a := answer{document: &document.Document{Title: subject.title}}
	if len(paths) > 1 && !c.output.isJSON() {
		a.document.Add(options.TransferMatrix(subject.paths))
	}
	var entries []*present.Transfer
	var notes []string
	for _, path := range paths {
		study, err := present.StudyTransfer(ctx, path, query)
		if err != nil {
			return a, err
		}
		notes = append(notes, slices.DeleteFunc(study.Notes(ctx), func(note string) bool { return slices.Contains(notes, note) })...)
		if c.output.isJSON() {
			entry, err := options.TransferJSON(ctx, study)
			if entries = append(entries, entry); err != nil {
				return a, err
			}
			continue
		}
		if subject.circuit != nil {
			a.document.Add(document.Heading{Text: path.Name})
		}
		blocks, err := options.TransferBlocks(ctx, study)
		if a.document.Add(blocks...); err != nil {
			return a, err
		}
	}
	a.notes = subject.noteLines(notes)
	result := tfJSON{Header: present.NewHeader(a.notes), Title: subject.title}
	if len(entries) > 0 {
		result.Transfer = entries[0]
	}
	if len(entries) > 1 {
		result.Matrix = slices.Collect(slices.Chunk(entries, len(subject.paths[0])))
	}
	a.json = result
	return a, nil
}

func (s tfSubject) noteLines(notes []string) []string {
	if s.circuit == nil {
		return fileNotes("ringdown", slices.Concat(s.notes, notes))
	}
	lines := noteLines(s.circuit.Notes)
	if i := slices.IndexFunc(s.circuit.Elements, func(e netlist.Element) bool { return e.Kind == netlist.Switch }); i >= 0 {
		lines = append(lines, noteLines([]netlist.Diagnostic{{Pos: s.circuit.Elements[i].Pos, Message: "the switches are taken as they are just before t = 0"}})...)
	}
	return append(lines, fileNotes(s.circuit.File, notes)...)
}

func (c *tfCommand) writeFiles(cmd *cobra.Command, subject tfSubject, window present.Window) error {
	ctx, paths := cmd.Context(), slices.Concat(subject.paths...)
	if err := c.frequency.writeFiles(ctx, subject.title, paths, c.output.points); err != nil {
		return err
	}
	return c.output.writeFiles(cmd, present.TransferColumns(paths), window, func() (chart.Chart, error) {
		return present.TransferWaveforms(ctx, subject.title, paths, window)
	})
}
