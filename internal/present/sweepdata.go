package present

import (
	"encoding/csv"
	"fmt"
	"io"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/sweep"
)

// WriteCSV writes a row for each point: its values, class, figures and poles, and its error if any.
func (s *Sweep) WriteCSV(out io.Writer) error {
	var header []string
	for _, axis := range s.Axes {
		header = append(header, document.CSVText(axis.Name))
	}
	header = append(header, "stability", "damping")
	for _, column := range s.columns {
		header = append(header, document.CSVText(column.Name))
	}
	order := 0
	for _, row := range s.rows {
		order = max(order, len(row.poleFields())/2)
	}
	for k := 1; k <= order; k++ {
		header = append(header, fmt.Sprintf("pole%d re", k), fmt.Sprintf("pole%d im", k))
	}
	records := [][]string{append(header, "unmet", "error")}
	for _, row := range s.rows {
		var record []string
		for _, setting := range row.Point {
			record = append(record, fullFigure(ratFloat(setting.Value)))
		}
		record = append(record, row.Stability, row.Damping)
		for _, column := range s.columns {
			if record = append(record, ""); row.figures[column.Name] != nil {
				record[len(record)-1] = fullFigure(*row.figures[column.Name])
			}
		}
		poles := make([]string, 2*order)
		copy(poles, row.poleFields())
		records = append(records, slices.Concat(record, poles, []string{document.CSVText(strings.Join(row.unmet(), "; ")), document.CSVText(row.failure())}))
	}
	return csv.NewWriter(out).WriteAll(records)
}

func fullFigure(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// poleFields lists the parts of each pole, as often as its multiplicity.
func (row sweepRow) poleFields() (fields []string) {
	for _, p := range row.Poles {
		fields = append(fields, slices.Repeat([]string{fullFigure(real(p.At)), fullFigure(imag(p.At))}, p.Multiplicity)...)
	}
	return fields
}

func (row sweepRow) failure() string {
	if row.Err == nil {
		return ""
	}
	return row.Err.Error()
}

// SweepJSON is a sweep in JSON.
type SweepJSON struct {
	Title    string         `json:"title"`
	Vary     []string       `json:"vary"`
	Points   []pointJSON    `json:"points"`
	Critical []criticalJSON `json:"critical"`
	Loci     []locusJSON    `json:"loci"`
}

type pointJSON struct {
	Values       map[string]any      `json:"values"`
	Poles        []Root              `json:"poles"`
	Stability    string              `json:"stability,omitempty"`
	Damping      string              `json:"damping,omitempty"`
	Measurements map[string]*float64 `json:"measurements"`
	Unmet        []string            `json:"unmet"`
	Error        string              `json:"error,omitempty"`
}

type criticalJSON struct {
	Values map[string]any `json:"values"`
	Exact  *string        `json:"exact"`
	Pole   float64        `json:"pole"`
}

type locusJSON struct {
	Name     string          `json:"name"`
	Held     map[string]any  `json:"held"`
	Values   []any           `json:"values"`
	Branches [][]*[2]float64 `json:"branches"`
}

func valuesJSON(p sweep.Point) map[string]any {
	values := map[string]any{}
	for _, s := range p {
		values[s.Name] = Number(exact.Rat(s.Value))
	}
	return values
}

// JSON describes the sweep.
func (s *Sweep) JSON() SweepJSON {
	result := SweepJSON{Title: s.Title, Critical: []criticalJSON{}}
	for _, axis := range s.Axes {
		result.Vary = append(result.Vary, axis.Name)
	}
	for _, row := range s.rows {
		point := pointJSON{valuesJSON(row.Point), []Root{}, row.Stability, row.Damping, row.figures, row.unmet(), row.failure()}
		for _, p := range row.Poles {
			point.Poles = append(point.Poles, Root{real(p.At), imag(p.At), p.Multiplicity})
		}
		result.Points = append(result.Points, point)
	}
	for _, locus := range s.Loci {
		result.Loci = append(result.Loci, locusToJSON(locus))
		for _, c := range locus.Critical {
			critical := criticalJSON{Values: valuesJSON(append(sweep.Point{{Name: locus.Name, Value: c.Value}}, locus.Held...)), Pole: c.Pole}
			if c.Exact {
				critical.Exact = pointer(c.Value.RatString())
			}
			result.Critical = append(result.Critical, critical)
		}
	}
	return result
}

func locusToJSON(locus sweep.Locus) locusJSON {
	result := locusJSON{Name: locus.Name, Held: valuesJSON(locus.Held), Branches: [][]*[2]float64{}}
	for _, value := range locus.Values {
		result.Values = append(result.Values, Number(exact.Rat(value)))
	}
	for _, branch := range locus.Branches {
		points := make([]*[2]float64, len(branch))
		for i, p := range branch {
			if !cmplx.IsNaN(p) {
				points[i] = &[2]float64{real(p), imag(p)}
			}
		}
		result.Branches = append(result.Branches, points)
	}
	return result
}
