package main

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/atomicfile"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/present"
	"github.com/ringdown-go/ringdown/internal/transfer"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

// steadyAnalyses are the results of a deck's .op and .ac cards. Either part may be empty.
type steadyAnalyses struct {
	readings []solver.Reading
	spectra  []present.Spectrum
	hz       []exact.Value
	notes    []string // of a card that could not be served
}

// steadyJSON is their part of the JSON document of solve.
type steadyJSON struct {
	OP []present.OperatingValue `json:"op,omitempty"`
	AC []present.ACOutput       `json:"ac,omitempty"`
}

// onlySteady reports whether .op or .ac is all that is asked for: the deck has no .tran, and no flag
// speaks of time.
func onlySteady(cmd *cobra.Command, c *netlist.Circuit) bool {
	return (c.OP || c.AC != nil) && c.Tran == nil && !slices.ContainsFunc([]string{"at", "tstop", "start", "parts", "steps"}, cmd.Flags().Changed)
}

// analyseSteady serves the .op and .ac cards for the outputs given, or else for the default ones. If
// they are not all that is asked for, one that fails becomes a note, and the rest is still answered.
func analyseSteady(cmd *cobra.Command, c *netlist.Circuit, outputs []netlist.Output) (*steadyAnalyses, error) {
	a := new(steadyAnalyses)
	var opErr, acErr error
	if c.OP {
		a.readings, opErr = solver.OperatingPoint(cmd.Context(), c, outputs)
	}
	if c.AC != nil {
		acErr = a.sweep(cmd.Context(), c, outputs)
	}
	for i, err := range []error{opErr, acErr} {
		var fault netlist.Diagnostic
		if !errors.As(inFile(c, err), &fault) {
			continue
		}
		if cmd.Context().Err() != nil || onlySteady(cmd, c) && a.readings == nil && a.spectra == nil {
			return nil, fault
		}
		fault.Message = []string{".op", ".ac"}[i] + " is passed over: " + fault.Message
		a.notes = append(a.notes, noteLines([]netlist.Diagnostic{fault})...)
	}
	return a, nil
}

func (a *steadyAnalyses) sweep(ctx context.Context, c *netlist.Circuit, outputs []netlist.Output) (err error) {
	if len(outputs) == 0 {
		outputs = solver.DefaultOutputs(c)
	}
	if a.hz, err = transfer.Sweep(c.AC); err != nil {
		return err
	}
	phasors, err := transfer.AC(ctx, c, outputs)
	if errors.Is(err, transfer.ErrNoACSource) {
		return netlist.Diagnostic{Pos: c.AC.Pos, Message: err.Error()}
	}
	for i, phasor := range phasors {
		a.spectra = append(a.spectra, present.Spectrum{Name: outputs[i].Name, Unit: solver.UnitOf(outputs[i]), Phasor: phasor})
	}
	return err
}

func (a *steadyAnalyses) json(ctx context.Context) (steadyJSON, error) {
	ac, err := present.ACJSON(ctx, a.spectra, a.hz)
	return steadyJSON{present.OperatingJSON(a.readings), ac}, err
}

func (a *steadyAnalyses) blocks(ctx context.Context, options present.Options) (blocks []document.Block, err error) {
	if a.readings != nil {
		blocks = options.OperatingBlocks(a.readings)
	}
	if a.spectra == nil {
		return blocks, nil
	}
	tables, err := options.ACBlocks(ctx, a.spectra, a.hz)
	return append(blocks, tables...), err
}

// writeFiles writes the Bode plot and the table of .ac, or without that the table of .op.
func (a *steadyAnalyses) writeFiles(ctx context.Context, title, plot, csv string) error {
	if plot != "" {
		if err := a.writeBode(ctx, title, plot); err != nil {
			return err
		}
	}
	if csv == "" {
		return nil
	}
	return atomicfile.Write(csv, func(out io.Writer) error {
		if a.spectra == nil {
			return present.WriteOperatingCSV(out, a.readings)
		}
		return present.WriteFrequencyCSV(ctx, out, a.spectra, a.hz)
	})
}

func (a *steadyAnalyses) writeBode(ctx context.Context, title, path string) error {
	if a.spectra == nil {
		return errors.New("an operating point has nothing to plot: add .ac for a Bode plot, or .tran or --tstop for the time response")
	}
	var span present.FrequencyRange // a sweep of one frequency leaves the choice to the corners
	if positive := slices.DeleteFunc(slices.Clone(a.hz), exact.Value.IsZero); len(positive) > 0 {
		if from, to := slices.MinFunc(positive, exact.Value.Cmp), slices.MaxFunc(positive, exact.Value.Cmp); !from.Equal(to) {
			span = present.FrequencyRange{From: from.Float64(), To: to.Float64()}
		}
	}
	picture, err := span.Bode(ctx, title, a.spectra)
	if err != nil {
		return err
	}
	return writeChart(path, picture)
}
