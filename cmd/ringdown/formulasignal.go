package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/chart"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/present"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/internal/textfile"
	"github.com/ringdown-go/ringdown/netlist/expr"
)

// symbolFlags say what is known of the names in formulas.
type symbolFlags struct{ set, positive []string }

func (f *symbolFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&f.set, "set", nil, "give a symbol a value, as `NAME=VALUE`; repeatable")
	cmd.Flags().StringSliceVar(&f.positive, "positive", nil, "take these `SYMBOLS` to be positive")
	cmd.ValidArgsFunction = cobra.NoFileCompletions
}

func (f *symbolFlags) scope() (exact.Scope, error) {
	set, err := assignments("--set", f.set)
	if err != nil {
		return exact.Scope{}, err
	}
	return positiveScope(set, f.positive)
}

// checkUsed fails if a flag speaks of a name that is neither among those given nor in a value.
func (f *symbolFlags) checkUsed(scope exact.Scope, names []string) error {
	used := slices.Clone(names)
	for _, pair := range f.set {
		_, text, _ := strings.Cut(pair, "=")
		if node, err := parseQuantity(strings.TrimSpace(text)); err == nil {
			used = append(used, node.Names()...)
		}
	}
	for _, name := range slices.Concat(slices.Sorted(maps.Keys(scope.Values)), f.positive) {
		if !slices.Contains(used, name) {
			return fmt.Errorf("there is no symbol %s in what was given", name)
		}
	}
	return nil
}

// signalCommand is what ilt, laplace and conv share: they read formulas, and describe one signal.
type signalCommand struct {
	symbols symbolFlags
	output  waveformFlags
	poleMap string

	options      present.Options
	scope        exact.Scope
	space        signal.Space
	names, notes []string // of the formulas read so far
}

// signalResult is a signal with how to describe it. The last of its columns is the signal itself.
type signalResult struct {
	title   string
	columns []present.Named
	blocks  func() ([]document.Block, []string, error)
}

// attach gives a command the shared flags, and makes it print what compute returns.
func (c *signalCommand) attach(cmd *cobra.Command, compute func(cmd *cobra.Command, args []string) (signalResult, error)) *cobra.Command {
	c.symbols.register(cmd)
	c.output.register(cmd)
	cmd.Flags().StringVar(&c.poleMap, "pz", "", "draw the poles, zeros and region of convergence to a `FILE`: .svg, .png or .pdf")
	cmd.Flags().Lookup("tstop").Usage = "end the plot and the CSV at this `TIME`; a two-sided signal starts as far before 0"
	cmd.RunE = printSolved(&c.output.formatFlags, func(cmd *cobra.Command, args []string) (a answer, err error) {
		if err := c.readFlags(); err != nil {
			return a, err
		}
		result, err := compute(cmd, args)
		if err == nil {
			a, err = c.describe(cmd, result)
		}
		if err != nil {
			err = withReadings(err, c.notes)
		}
		return a, err
	})
	return cmd
}

// withReadings adds to an error the notes on how the input was read, which may explain it.
func withReadings(err error, notes []string) error {
	for _, note := range notes {
		err = fmt.Errorf("%w\nnote: %s", err, note)
	}
	return err
}

func (c *signalCommand) readFlags() (err error) {
	if c.options, err = c.output.presentOptions(); err != nil {
		return err
	}
	if c.poleMap != "" {
		if c.poleMap == c.output.plot || c.poleMap == c.output.csv {
			return fmt.Errorf("--pz names %s, which another flag names too", c.poleMap)
		}
		if _, err := chart.FormatOf(c.poleMap); err != nil {
			return err
		}
	}
	c.scope, err = c.symbols.scope()
	return err
}

// read reads a formula in the variable s or t.
func (c *signalCommand) read(text, variable string) (*expr.Node, error) {
	node, notes, err := readFormula(text, variable, c.scope)
	if err != nil {
		return nil, err
	}
	c.names, c.notes = append(c.names, node.Names()...), append(c.notes, notes...)
	return node, nil
}

// readSignal reads a function of t.
func (c *signalCommand) readSignal(name, text string) (present.Named, error) {
	node, err := c.read(text, "t")
	if err != nil {
		return present.Named{}, err
	}
	s, err := c.space.FromTime(node, c.scope)
	if err == nil && s.TwoSided() {
		c.notes = append(c.notes, name+" is read for all t, as it speaks of times before 0; multiply it by u(t) to start it at 0")
	}
	return present.Named{Name: name, Signal: s}, formulaError(text, err)
}

// pairJSON is the JSON document of ilt, laplace and conv.
type pairJSON struct {
	present.Header
	Symbols []string     `json:"symbols"`
	Result  present.Pair `json:"result"`
}

func (c *signalCommand) describe(cmd *cobra.Command, r signalResult) (a answer, err error) {
	if err := c.symbols.checkUsed(c.scope, c.names); err != nil {
		return a, err
	}
	s := r.columns[len(r.columns)-1].Signal
	var notes []string
	if c.output.isJSON() {
		var pair present.Pair
		pair, notes, err = c.options.PairJSON(cmd.Context(), s)
		a.json = pairJSON{present.NewHeader(plainNotes(c.notes, notes)), append([]string{}, s.Symbols()...), pair}
	} else {
		a.document = new(document.Document)
		a.document.Blocks, notes, err = r.blocks()
	}
	if err != nil {
		return a, err
	}
	a.notes = plainNotes(c.notes, notes)
	return a, c.writeFiles(cmd, r)
}

func (c *signalCommand) writeFiles(cmd *cobra.Command, r signalResult) error {
	title, window := textfile.Printable(strings.TrimSpace(r.title)), present.Window{To: c.options.Until}
	err := c.output.writeFiles(cmd, r.columns, window, func() (chart.Chart, error) {
		return present.SignalPanels(cmd.Context(), title, r.columns, window)
	})
	if err != nil || c.poleMap == "" {
		return err
	}
	picture, err := present.RegionChart(cmd.Context(), title, r.columns[len(r.columns)-1].Signal, &c.space)
	if err != nil {
		return err
	}
	return writeChart(c.poleMap, picture)
}

// plainNotes writes notes that belong to no file, each once.
func plainNotes(notes ...[]string) []string {
	var lines []string
	for _, note := range slices.Concat(notes...) {
		if line := "note: " + textfile.Printable(note); !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	return lines
}
