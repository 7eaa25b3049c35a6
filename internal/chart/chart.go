// Package chart draws waveforms, pole-zero maps, Bode plots and root loci as
// SVG, PNG or PDF. The same data always gives the same bytes.
//
// It builds on gonum/plot's geometry, palettes and raster canvas, but lays out
// its own axes: importing plot itself parses twelve fonts whenever the program
// starts, which costs more than solving a small circuit.
package chart

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"
)

// Chart is a Waveforms, PoleZero, Bode or Locus.
type Chart interface {
	paint(p *picture) error
}

// Format is a kind of picture file, named by its extension.
type Format string

// The formats. SVG keeps any text; PNG and PDF have Latin, Greek and Cyrillic
// letters, and show others by their code points.
const (
	SVG Format = "svg"
	PNG Format = "png"
	PDF Format = "pdf"
)

// FormatOf is the format that a file's name asks for.
func FormatOf(path string) (Format, error) {
	switch format := Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))); format {
	case SVG, PNG, PDF:
		return format, nil
	}
	return "", fmt.Errorf("cannot tell the picture format of %q: end its name in .svg, .png or .pdf", path)
}

// Write draws c as a file of the given format.
func Write(w io.Writer, c Chart, format Format) error {
	p, err := paint(c, format)
	if err != nil {
		return err
	}
	switch format {
	case SVG:
		_, err = w.Write(p.svg(standalone))
		return err
	case PNG:
		return p.png(w)
	case PDF:
		return p.pdf(w)
	}
	return fmt.Errorf("unknown picture format %q", format)
}

// Area is where a panel's data lies in an SVG.
type Area struct {
	X, Y, Width, Height float64 // in viewBox units, from the top left
	XMin, XMax          float64 // the values at the left and right edges
	YMin, YMax          float64 // the values at the bottom and top edges
	LogX                bool
}

// InlineSVG draws c as an element for an HTML page, which takes the width of
// its container and has no ids, styles or scripts. The areas run from top to bottom.
func InlineSVG(c Chart) (svg string, areas []Area, err error) {
	p, err := paint(c, SVG)
	if err != nil {
		return "", nil, err
	}
	return string(p.svg(inline)), p.areas, nil
}

func paint(c Chart, format Format) (*picture, error) {
	face, err := loadTypeface()
	if err != nil {
		return nil, err
	}
	p := &picture{typeface: face, anyGlyph: format == SVG, cursor: -margin}
	if err := c.paint(p); err != nil {
		return nil, fmt.Errorf("cannot plot: %w", err)
	}
	return p, nil
}
