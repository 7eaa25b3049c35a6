package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

// circuitFlags say how a netlist is read and what is asked of it.
type circuitFlags struct {
	outputs, set, symbolic []string
	start, dialect         string
	confine                bool
}

// everyElement is the value of a bare --symbolic.
const everyElement = "all"

func (f *circuitFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringArrayVarP(&f.outputs, "output", "o", nil, "an `OUTPUT`: v(n), v(a,b), i(element) or a linear combination; repeatable")
	flags.StringArrayVar(&f.set, "set", nil, "give a symbol, parameter or element a value, as `NAME=VALUE`; repeatable")
	flags.StringSliceVar(&f.symbolic, "symbolic", nil, "replace values by element names: all, or with = only these `NAMES`")
	flags.Lookup("symbolic").NoOptDefVal = everyElement
	choiceFlag(cmd, &f.start, "start", "start from the initial conditions or from the operating point (default: as the netlist says)", "ic", "op")
	choiceFlag(cmd, &f.dialect, "dialect", "follow this simulator where readings differ", string(netlist.Ngspice))
	flags.BoolVar(&f.confine, "confine", false, "refuse includes outside the netlist's own folder")
	cmd.ValidArgsFunction = cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault)
}

// assignments reads the NAME=VALUE pairs of a repeatable flag.
func assignments(flag string, pairs []string) (map[string]string, error) {
	values := map[string]string{}
	for _, pair := range pairs {
		name, value, ok := strings.Cut(pair, "=")
		if name, value = strings.TrimSpace(name), strings.TrimSpace(value); !ok || name == "" || value == "" {
			return nil, fmt.Errorf("%s takes NAME=VALUE, not %q", flag, pair)
		}
		values[name] = value
	}
	return values, nil
}

func (f *circuitFlags) readOptions() (netlist.Options, error) {
	set, err := assignments("--set", f.set)
	options := netlist.Options{Dialect: netlist.Dialect(f.dialect), Set: set, Confine: f.confine}
	if options.AllSymbolic = slices.Contains(f.symbolic, everyElement); !options.AllSymbolic {
		options.Symbolic = f.symbolic
	}
	return options, err
}

// maxStandardInput is just past the readers' own limit, so that they are the ones to refuse.
const maxStandardInput = 1 << 28

// read reads the netlist at a path, or from standard input for "-".
func (f *circuitFlags) read(cmd *cobra.Command, path string) (*netlist.Circuit, error) {
	options, err := f.readOptions()
	if err != nil {
		return nil, err
	}
	if path != "-" {
		return netlist.ReadFile(cmd.Context(), path, options)
	}
	data, err := io.ReadAll(io.LimitReader(cmd.InOrStdin(), maxStandardInput))
	if err != nil {
		return nil, fmt.Errorf("reading standard input: %w", err)
	}
	return netlist.Read(cmd.Context(), "stdin", data, options)
}

// solveOptions resolves the outputs and the start against a circuit.
func (f *circuitFlags) solveOptions(c *netlist.Circuit) (solver.Options, error) {
	options := solver.Options{Start: solver.Start(f.start)}
	for _, text := range f.outputs {
		output, err := c.ParseOutput(text)
		if err != nil {
			return options, err
		}
		options.Outputs = append(options.Outputs, output)
	}
	return options, nil
}

// noteLines writes notes as "file:line: note: ...".
func noteLines(notes ...[]netlist.Diagnostic) []string {
	var lines []string
	for _, note := range slices.Concat(notes...) {
		lines = append(lines, netlist.Diagnostic{Pos: note.Pos, Message: "note: " + note.Message}.Error())
	}
	return lines
}

// fileNotes writes notes that have no line of their own.
func fileNotes(file string, notes []string) []string {
	diagnostics := make([]netlist.Diagnostic, len(notes))
	for i, note := range notes {
		diagnostics[i] = netlist.Diagnostic{Pos: netlist.Pos{File: file}, Message: note}
	}
	return noteLines(diagnostics)
}
