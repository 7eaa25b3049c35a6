package present

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/measure"
	"github.com/ringdown-go/ringdown/internal/sweep"
	"github.com/ringdown-go/ringdown/internal/units"
)

// Sweep is what is shown of a sweep. Of each point it keeps only the figures.
type Sweep struct {
	Title string
	Axes  []sweep.Axis
	Loci  []sweep.Locus

	rows    []sweepRow
	columns []measure.Measurement // without values
}

type sweepRow struct {
	sweep.Row // without its circuit and outcome

	figures  map[string]*float64 // by column: the measurements, then the outputs at the asked times
	verdicts []measure.Verdict
}

// Add takes the figures of the next point, with its outputs' values at the given times.
func (s *Sweep) Add(ctx context.Context, row sweep.Row, at []exact.Value) {
	kept := sweepRow{Row: row, figures: map[string]*float64{}}
	kept.Circuit, kept.Outcome = nil, nil
	if row.Err == nil {
		figures, err := sweepFigures(ctx, row.Outcome, at)
		for _, figure := range figures {
			if !slices.ContainsFunc(s.columns, func(m measure.Measurement) bool { return m.Name == figure.Name }) {
				s.columns = append(s.columns, measure.Measurement{Name: figure.Name, Unit: figure.Unit})
			}
			kept.figures[figure.Name] = figure.Value
		}
		kept.verdicts, kept.Err = row.Outcome.Verdicts, err
	}
	s.rows = append(s.rows, kept)
}

func sweepFigures(ctx context.Context, outcome *measure.Outcome, at []exact.Value) (figures []measure.Measurement, err error) {
	defer exact.Recover(&err)
	figures = slices.Clone(outcome.Measurements)
	if len(at) == 0 {
		return figures, nil
	}
	for _, output := range outcome.Outputs {
		values, _, err := samples(ctx, output.Total, at)
		if err != nil {
			return figures, fmt.Errorf("%s: %w", output.Name, err)
		}
		for i := range values {
			name := output.Name + " at " + strconv.FormatFloat(at[i].Float64(), 'g', -1, 64)
			figures = append(figures, measure.Measurement{Name: name, Unit: output.Unit, Value: &values[i]})
		}
	}
	return figures, nil
}

// Rows returns the points with their poles and errors.
func (s *Sweep) Rows() []sweep.Row {
	rows := make([]sweep.Row, len(s.rows))
	for i, row := range s.rows {
		rows[i] = row.Row
	}
	return rows
}

func ratFloat(r *big.Rat) float64 { return exact.Rat(r).Float64() }

// spiceNumber writes a value as a netlist would: 4.7k, 10n.
func spiceNumber(r *big.Rat, digits int) string {
	x := ratFloat(r)
	if size := math.Abs(x); size >= 0.1 && size < 1000 || size == 0 {
		return strconv.FormatFloat(x, 'g', digits, 64)
	}
	return strings.NewReplacer(" ", "", "x", "", "M", "meg", "µ", "u").Replace(units.Format(x, "x", digits))
}

func pointLabel(p sweep.Point) string {
	words := make([]string, len(p))
	for i, s := range p {
		words[i] = s.Name + " = " + spiceNumber(s.Value, figureDigits)
	}
	return strings.Join(words, ", ")
}

// SweepDocument writes the table of points, and the critically damped values.
func (o Options) SweepDocument(s *Sweep) *document.Document {
	var table document.Table
	for _, axis := range s.Axes {
		table.Header = append(table.Header, axis.Name)
	}
	table.Header = append(table.Header, "poles", "class")
	for _, column := range s.columns {
		table.Header = append(table.Header, column.Name)
	}
	judged := slices.ContainsFunc(s.rows, func(row sweepRow) bool { return len(row.verdicts) > 0 })
	if judged {
		table.Header = append(table.Header, "expectations")
	}
	for _, row := range s.rows {
		cells := o.sweepCells(s, row)
		if judged {
			cells = append(cells, row.judgement())
		}
		lines := make([]document.Line, len(cells))
		for i, cell := range cells {
			lines[i] = document.NewLine(cell)
		}
		table.Rows = append(table.Rows, lines)
	}
	d := &document.Document{Title: s.Title, Blocks: []document.Block{table}}
	if rows := o.criticalRows(s.Loci); len(rows) > 0 {
		d.Add(rows)
	}
	return d
}

func (o Options) sweepCells(s *Sweep, row sweepRow) (cells []string) {
	for _, setting := range row.Point {
		cells = append(cells, spiceNumber(setting.Value, o.FigureDigits()))
	}
	switch {
	case row.Poles == nil:
		cells = append(cells, "failed", "")
	case row.Damping != "" && row.Stability != "unstable":
		cells = append(cells, o.poleList(row.Poles), row.Damping)
	default:
		cells = append(cells, o.poleList(row.Poles), row.Stability)
	}
	for _, column := range s.columns {
		switch value, known := row.figures[column.Name]; {
		case !known:
			cells = append(cells, "")
		case value == nil:
			cells = append(cells, "never")
		default:
			cells = append(cells, Figure(*value, column.Unit, o.FigureDigits()))
		}
	}
	return cells
}

func (row sweepRow) unmet() []string {
	unmet := []string{}
	for _, verdict := range row.verdicts {
		if !verdict.Met {
			unmet = append(unmet, verdict.Text)
		}
	}
	return unmet
}

func (row sweepRow) judgement() string {
	switch unmet := len(row.unmet()); {
	case len(row.verdicts) == 0:
		return ""
	case unmet > 0:
		return fmt.Sprintf("%d of %d unmet", unmet, len(row.verdicts))
	}
	return "met"
}

// poleList writes the rightmost poles, a pair as one.
func (o Options) poleList(poles []sweep.Pole) string {
	const shown = 3
	var texts []string
	for _, p := range poles {
		if imag(p.At) < 0 {
			continue
		}
		if len(texts) == shown && !o.Full {
			texts = append(texts, fmt.Sprintf("… (%d in all)", len(poles)))
			break
		}
		text := plainFigure(real(p.At), o.FigureDigits())
		if imag(p.At) > 0 {
			text = strings.TrimPrefix(text+" ± j"+plainFigure(imag(p.At), o.FigureDigits()), "0 ")
		}
		if p.Multiplicity > 1 {
			text += " (×" + strconv.Itoa(p.Multiplicity) + ")"
		}
		texts = append(texts, text)
	}
	if len(texts) == 0 {
		return "none"
	}
	return strings.Join(texts, ", ")
}

func plainFigure(x float64, digits int) string { return units.Format(x, "", digits) }

// criticalText writes "R1 = 200", "R1 = 20/3" or "R1 ≈ 8.94427191".
func criticalText(name string, c sweep.Critical, digits int) string {
	decimal, _ := new(big.Rat).SetString(strconv.FormatFloat(ratFloat(c.Value), 'e', digits-1, 64))
	switch {
	case c.Exact && decimal != nil && decimal.Cmp(c.Value) == 0:
		return name + " = " + spiceNumber(c.Value, digits)
	case c.Exact && len(c.Value.RatString()) <= digits:
		return name + " = " + c.Value.RatString()
	}
	return name + " ≈ " + spiceNumber(c.Value, digits)
}

func (o Options) criticalRows(loci []sweep.Locus) document.Rows {
	const digits = 12
	var rows document.Rows
	for _, locus := range loci {
		for _, c := range locus.Critical {
			text := criticalText(locus.Name, c, digits)
			if len(locus.Held) > 0 {
				text += " with " + pointLabel(locus.Held)
			}
			rows = append(rows, document.Row{Line: document.NewLine(text, ", where the poles meet at ", plainFigure(c.Pole, o.FigureDigits()))})
		}
	}
	return labelled("critically damped", rows)
}
