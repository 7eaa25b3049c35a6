package present

import (
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/chart"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/transfer"
)

// Spectrum is a phasor with what to call it.
type Spectrum struct {
	Name, Unit string
	Phasor     *transfer.Phasor
}

// Polar is a complex value in JSON. Every field is null at a pole; at a zero, dB and the phase are.
type Polar struct {
	Magnitude any `json:"magnitude"`
	DB        any `json:"db"`
	Phase     any `json:"phase"`
	Re        any `json:"re"`
	Im        any `json:"im"`
}

func polarJSON(a transfer.Amplitude, finite bool) Polar {
	switch {
	case !finite:
		return Polar{}
	case a.IsZero():
		return Polar{Magnitude: 0.0, Re: 0.0, Im: 0.0}
	}
	return Polar{Number(a.Magnitude()), Number(a.Decibels()), Number(a.Phase()), Number(a.Re), Number(a.Im)}
}

// FrequencyPoint is a phasor at one frequency, in JSON.
type FrequencyPoint struct {
	Hz any `json:"hz"`
	Polar
	UnwrappedPhase any `json:"unwrapped_phase"`
}

// frequencyPoints returns a function that evaluates a phasor. With symbols there is no unwrapped phase.
func frequencyPoints(ctx context.Context, p *transfer.Phasor) (func(hz exact.Value) FrequencyPoint, error) {
	var bode *transfer.Bode
	var err error
	if len(p.Symbols()) == 0 {
		bode, err = p.Bode(ctx)
	}
	return func(hz exact.Value) FrequencyPoint {
		point := FrequencyPoint{Hz: Number(hz), Polar: polarJSON(p.At(hz))}
		if phase, isNumber := point.Phase.(float64); isNumber && bode != nil {
			point.UnwrappedPhase = bode.Unwrap(hz.Float64(), phase)
		}
		return point
	}, err
}

// FrequencyJSON evaluates a phasor at frequencies in Hz.
func FrequencyJSON(ctx context.Context, p *transfer.Phasor, hz []exact.Value) (points []FrequencyPoint, err error) {
	defer exact.Recover(&err)
	if len(hz) == 0 {
		return nil, nil
	}
	at, err := frequencyPoints(ctx, p)
	for i := 0; i < len(hz) && err == nil; i++ {
		points, err = append(points, at(hz[i])), ctx.Err()
	}
	return points, err
}

// FrequencyTable gives a phasor's magnitude and unwrapped phase at frequencies in Hz.
func (o Options) FrequencyTable(ctx context.Context, s Spectrum, hz []exact.Value) (table document.Table, err error) {
	defer exact.Recover(&err)
	table.Header = []string{"f", "magnitude", "dB", "phase"}
	points, err := FrequencyJSON(ctx, s.Phasor, hz)
	for i, point := range points {
		row := []document.Line{document.NewLine(Figure(hz[i].Float64(), "Hz", o.FigureDigits()))}
		magnitude, isNumber := point.Magnitude.(float64)
		switch {
		case point.Magnitude == nil:
			row = append(row, document.NewLine("∞"), document.NewLine("∞"), document.NewLine("none"))
		case isNumber && point.DB == nil:
			row = append(row, document.NewLine("0"), document.NewLine("-∞"), document.NewLine("none"))
		case isNumber && magnitude > 0 && point.UnwrappedPhase != nil:
			row = append(row, o.figureLine(magnitude, s.Unit), o.figureLine(point.DB, ""), o.figureLine(point.UnwrappedPhase, "°"))
		default:
			a, _ := s.Phasor.At(hz[i])
			row = append(row, o.Quantity(a.Magnitude(), s.Unit), o.Quantity(a.Decibels(), ""), o.Quantity(a.Phase(), "°"))
			if point.UnwrappedPhase != nil {
				row[3] = o.figureLine(point.UnwrappedPhase, "°")
			}
		}
		table.Rows = append(table.Rows, row)
	}
	return table, err
}

// figureLine writes what Number returned.
func (o Options) figureLine(number any, unit string) document.Line {
	if x, ok := number.(float64); ok {
		return document.NewLine(Figure(x, unit, o.FigureDigits()))
	}
	return document.NewLine(number)
}

// WriteFrequencyCSV streams a header, then the frequency and each phasor's magnitude, level in dB and
// unwrapped phase. What is infinite or undefined is left empty.
func WriteFrequencyCSV(ctx context.Context, out io.Writer, spectra []Spectrum, hz []exact.Value) (err error) {
	defer exact.Recover(&err)
	record := []string{"frequency"}
	columns := make([]func(exact.Value) FrequencyPoint, len(spectra))
	for i, s := range spectra {
		if _, err = s.Phasor.Bode(ctx); err == nil {
			columns[i], err = frequencyPoints(ctx, s.Phasor)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", s.Name, err)
		}
		record = append(record, document.CSVText(s.Name+" magnitude"), document.CSVText(s.Name+" db"), document.CSVText(s.Name+" phase"))
	}
	writer := csv.NewWriter(out)
	err = writer.Write(record)
	for i := 0; i < len(hz) && err == nil; i++ {
		record = append(record[:0], csvNumber(Number(hz[i])))
		for _, at := range columns {
			point := at(hz[i])
			record = append(record, csvNumber(point.Magnitude), csvNumber(point.DB), csvNumber(point.UnwrappedPhase))
		}
		if err = writer.Write(record); err == nil {
			err = ctx.Err()
		}
	}
	if writer.Flush(); err != nil {
		return err
	}
	return writer.Error()
}

func csvNumber(number any) string {
	if x, ok := number.(float64); ok {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	text, _ := number.(string)
	return text
}

// FrequencyRange is the stretch of a plot or a table, in Hz. With a zero To, the corners choose it.
type FrequencyRange struct{ From, To float64 }

func (r FrequencyRange) fit(ctx context.Context, spectra []Spectrum) ([]*transfer.Bode, FrequencyRange, error) {
	responses := make([]*transfer.Bode, len(spectra))
	for i, s := range spectra {
		var err error
		if responses[i], err = s.Phasor.Bode(ctx); err != nil {
			return nil, r, err
		}
	}
	if r.To == 0 {
		r.From, r.To = transfer.Span(responses...)
	}
	return responses, r, nil
}

// Points returns so many frequencies, evenly spread on a logarithmic axis.
func (r FrequencyRange) Points(ctx context.Context, spectra []Spectrum, count int) ([]exact.Value, error) {
	_, r, err := r.fit(ctx, spectra)
	if err != nil {
		return nil, err
	}
	hz := make([]exact.Value, count)
	from, to := math.Log10(r.From), math.Log10(r.To)
	for i := range hz {
		hz[i] = transfer.Round(math.Pow(10, from+(to-from)*float64(i)/float64(count-1)))
	}
	hz[0], hz[count-1] = transfer.Round(r.From), transfer.Round(r.To)
	return hz, nil
}

// Bode draws the phasors' gains and unwrapped phases, with every peak and notch resolved.
func (r FrequencyRange) Bode(ctx context.Context, title string, spectra []Spectrum) (chart.Bode, error) {
	picture := chart.Bode{Title: title}
	responses, r, err := r.fit(ctx, spectra)
	for i, response := range responses {
		curve := chart.Response{Label: spectra[i].Name, Hz: response.Frequencies(r.From, r.To)}
		for _, hz := range curve.Hz {
			decibels, degrees := response.At(hz)
			curve.DB, curve.Degrees = append(curve.DB, decibels), append(curve.Degrees, degrees)
		}
		picture.Curves = append(picture.Curves, curve)
	}
	return picture, err
}

// BodeChart draws transfer functions without symbols over the frequencies that their corners choose.
func BodeChart(ctx context.Context, title string, labels []string, fs []*transfer.Function) (picture chart.Bode, err error) {
	defer exact.Recover(&err)
	spectra := make([]Spectrum, len(fs))
	for i, f := range fs {
		spectra[i] = Spectrum{Name: labels[i], Phasor: f.Phasor()}
	}
	return FrequencyRange{}.Bode(ctx, title, spectra)
}
