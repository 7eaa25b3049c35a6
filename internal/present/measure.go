package present

import (
	"strings"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/measure"
)

// Expectation is the verdict on an expectation in JSON.
type Expectation struct {
	Text   string `json:"text"`
	File   string `json:"file"`
	Line   int    `json:"line"`
	Met    bool   `json:"met"`
	Detail string `json:"detail"`
}

// MeasurementsJSON maps each measurement's name to its number, or to nil where it has none.
func MeasurementsJSON(outcome *measure.Outcome) map[string]any {
	values := make(map[string]any, len(outcome.Measurements))
	for _, m := range outcome.Measurements {
		if values[m.Name] = nil; m.Value != nil {
			values[m.Name] = *m.Value
		}
	}
	return values
}

// ExpectationsJSON lists the verdicts in the order of the netlist.
func ExpectationsJSON(outcome *measure.Outcome) []Expectation {
	list := make([]Expectation, len(outcome.Verdicts))
	for i, v := range outcome.Verdicts {
		list[i] = Expectation{v.Text, v.Pos.File, v.Pos.Line, v.Met, v.Detail}
	}
	return list
}

// MeasurementBlocks writes a section for the measurements and one for the expectations, where there
// are any.
func (o Options) MeasurementBlocks(outcome *measure.Outcome) (blocks []document.Block) {
	if len(outcome.Measurements) > 0 {
		rows := make(document.Rows, len(outcome.Measurements))
		for i, m := range outcome.Measurements {
			rows[i] = document.Row{Label: m.Name, Line: document.NewLine(o.measured(m))}
		}
		blocks = append(blocks, document.Heading{Text: "Measurements"}, rows)
	}
	if len(outcome.Verdicts) > 0 {
		table := document.Table{Header: []string{"expected", "verdict", "found"}}
		for _, v := range outcome.Verdicts {
			table.Rows = append(table.Rows, []document.Line{document.NewLine(v.Text), document.Verdict(v.Met), document.NewLine(v.Detail)})
		}
		blocks = append(blocks, document.Heading{Text: "Expectations"}, table)
	}
	return blocks
}

// measured writes a measurement's value, marked where digits are left off.
func (o Options) measured(m measure.Measurement) string {
	if m.Value == nil {
		return "no value"
	}
	return strings.TrimPrefix(o.approximately(exact.Float(*m.Value), m.Unit), "= ")
}
