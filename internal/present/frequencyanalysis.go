package present

import (
	"context"
	"encoding/csv"
	"io"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/solver"
)

// ACOutput is one output of an .ac analysis in JSON.
type ACOutput struct {
	Name      string           `json:"name"`
	Unit      string           `json:"unit"`
	Frequency []FrequencyPoint `json:"frequency"`
}

// ACJSON evaluates each output of an .ac analysis at its frequencies.
func ACJSON(ctx context.Context, spectra []Spectrum, hz []exact.Value) (outputs []ACOutput, err error) {
	for i := 0; i < len(spectra) && err == nil; i++ {
		output := ACOutput{Name: spectra[i].Name, Unit: spectra[i].Unit}
		output.Frequency, err = FrequencyJSON(ctx, spectra[i].Phasor, hz)
		outputs = append(outputs, output)
	}
	return outputs, err
}

// ACBlocks writes a table for each output of an .ac analysis; of a long sweep, evenly chosen rows.
func (o Options) ACBlocks(ctx context.Context, spectra []Spectrum, hz []exact.Value) (blocks []document.Block, err error) {
	const shownRows = 40
	shown := hz
	if stride := (len(hz) + shownRows - 2) / shownRows; !o.Full && stride > 1 {
		shown = nil
		for i := 0; i < len(hz)-1; i += stride {
			shown = append(shown, hz[i])
		}
		shown = append(shown, hz[len(hz)-1])
	}
	for _, s := range spectra {
		table, err := o.FrequencyTable(ctx, s, shown)
		if err != nil {
			return nil, err
		}
		blocks = append(blocks, document.Heading{Text: "AC response of " + s.Name}, table)
	}
	if len(shown) < len(hz) {
		blocks = append(blocks, document.Paragraph(document.NewLine("These are ", len(shown), " of ", len(hz), " frequencies; --full shows all.")))
	}
	return blocks, nil
}

// OperatingValue is one value of an .op analysis in JSON.
type OperatingValue struct {
	Name  string `json:"name"`
	Unit  string `json:"unit"`
	Value any    `json:"value"`
}

// OperatingJSON lists the values of an .op analysis.
func OperatingJSON(readings []solver.Reading) (values []OperatingValue) {
	for _, r := range readings {
		values = append(values, OperatingValue{r.Name, r.Unit, Number(r.Value)})
	}
	return values
}

// OperatingBlocks writes the table of an .op analysis.
func (o Options) OperatingBlocks(readings []solver.Reading) []document.Block {
	table := document.Table{Header: []string{"output", "value"}}
	for _, r := range readings {
		table.Rows = append(table.Rows, []document.Line{document.NewLine(r.Name), o.Quantity(r.Value, r.Unit)})
	}
	return []document.Block{document.Heading{Text: "Operating point"}, table}
}

// WriteOperatingCSV writes a header, then the name, value and unit of each reading.
func WriteOperatingCSV(out io.Writer, readings []solver.Reading) error {
	records := [][]string{{"output", "value", "unit"}}
	for _, r := range readings {
		value := csvNumber(Number(r.Value))
		if !r.Value.IsNumber() {
			value = document.CSVText(value)
		}
		records = append(records, []string{document.CSVText(r.Name), value, r.Unit})
	}
	return csv.NewWriter(out).WriteAll(records)
}
