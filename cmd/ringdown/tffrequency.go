package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/atomicfile"
	"github.com/ringdown-go/ringdown/internal/chart"
	"github.com/ringdown-go/ringdown/internal/present"
	"github.com/ringdown-go/ringdown/internal/transfer"
)

// frequencyFlags ask for values of H(s), and for its pictures and tables against frequency.
type frequencyFlags struct {
	hz, points          []string
	bode, csv, poleZero string
	spanText            string
	span                present.FrequencyRange
}

func (f *frequencyFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringSliceVar(&f.hz, "freq", nil, "give the gain and phase at these frequencies in `HZ`, such as 100,1k")
	flags.StringSliceVar(&f.points, "eval", nil, "give H(s) at these complex `POINTS`, such as -1+2j")
	flags.StringVar(&f.poleZero, "pz", "", "draw the pole-zero map to a `FILE`: .svg, .png or .pdf")
	flags.StringVar(&f.bode, "bode", "", "draw the Bode plot to a `FILE`: .svg, .png or .pdf")
	flags.StringVar(&f.csv, "bode-csv", "", "write the frequency response to a CSV `FILE`")
	flags.StringVar(&f.spanText, "span", "", "the `FROM..TO` in Hz of the Bode plot and its CSV (default: from the poles and zeros)")
}

// query checks the flags before any work is done.
func (f *frequencyFlags) query() (query present.TransferQuery, err error) {
	if query.Hz, err = numbers("--freq", f.hz); err != nil {
		return query, err
	}
	if slices.ContainsFunc(query.Hz, func(hz exact.Value) bool { return hz.Sign() < 0 || hz.Float64() > 1e300 }) {
		return query, errors.New("--freq takes frequencies from 0 to 1e300")
	}
	for _, text := range f.points {
		node, err := parseFormula(text)
		if err != nil {
			return query, fmt.Errorf("--eval: %w", err)
		}
		point, err := transfer.Point(node)
		if query.Points = append(query.Points, point); err != nil {
			return query, fmt.Errorf("--eval %s: %w", text, formulaError(text, err))
		}
	}
	for _, path := range []string{f.bode, f.poleZero} {
		if _, err := chart.FormatOf(path); path != "" && err != nil {
			return query, err
		}
	}
	if f.spanText == "" {
		return query, nil
	}
	ends, err := numbers("--span", strings.Split(f.spanText, ".."))
	if err == nil && len(ends) == 2 {
		f.span = present.FrequencyRange{From: ends[0].Float64(), To: ends[1].Float64()}
	}
	if !(1e-200 < f.span.From && f.span.From < f.span.To && f.span.To < 1e200) {
		return query, fmt.Errorf("--span takes two rising frequencies above 0, such as 10..1meg, not %q", f.spanText)
	}
	return query, nil
}

func (f *frequencyFlags) writeFiles(ctx context.Context, title string, paths []transfer.Path, points int) error {
	if f.poleZero != "" {
		if len(paths) > 1 {
			return errors.New("a pole-zero map shows one transfer function: choose it with -i and -o")
		}
		picture, err := present.TransferMap(ctx, title, paths[0].Function)
		if err == nil {
			err = writeChart(f.poleZero, picture)
		}
		if err != nil {
			return err
		}
	}
	var spectra []present.Spectrum
	for _, path := range paths {
		spectra = append(spectra, present.Spectrum{Name: cmp.Or(path.Name, "H"), Phasor: path.Phasor()})
	}
	if f.bode != "" {
		picture, err := f.span.Bode(ctx, title, spectra)
		if err == nil {
			err = writeChart(f.bode, picture)
		}
		if err != nil {
			return err
		}
	}
	if f.csv == "" {
		return nil
	}
	hz, err := f.span.Points(ctx, spectra, points)
	if err != nil {
		return err
	}
	return atomicfile.Write(f.csv, func(out io.Writer) error { return present.WriteFrequencyCSV(ctx, out, spectra, hz) })
}
