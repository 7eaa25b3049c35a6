package report

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/chart"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/formula"
	"github.com/ringdown-go/ringdown/internal/present"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/internal/transfer"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

const (
	chartWidth   = 620 // CSS pixels
	panelsAtOnce = 3   // as many as fit on a printed page
	sampleCount  = 501 // about one for each pixel
)

// sampled is one output at evenly spaced times across the window.
type sampled struct {
	window present.Window
	values [3][]float64 // total, ZIR and ZSR
	bound  float64      // of the total's error
	err    error        // why there are none
}

func sampleForm(ctx context.Context, form *signal.Form, w present.Window, count int) (values []float64, bound float64, err error) {
	grid := form.Grid(w.From, w.To.Sub(w.From).Quo(exact.Int(int64(count-1))), count)
	values = make([]float64, count)
	_, err = grid.Read(ctx, values)
	return values, grid.ErrorBound(), err
}

// sample takes the samples that the readout and the checks share. Symbols and overflow leave none.
func (r *composer) sample(ctx context.Context) error {
	forms, window, err := present.WindowOf(r.circuit, r.options.Present.Until).Fit(ctx, present.Columns(r.outcome.Outputs))
	if errors.As(err, new(*signal.UnsetError)) {
		err = errors.New("symbols give no numbers (--set gives them values)")
	}
	for i := range r.outcome.Outputs {
		s := &sampled{window: window, err: err}
		for k := len(s.values) - 1; k >= 0 && s.err == nil; k-- {
			s.values[k], s.bound, s.err = sampleForm(ctx, forms[len(s.values)*i+k], window, sampleCount)
		}
		r.samples = append(r.samples, s)
	}
	return ctx.Err()
}

func (r *composer) plot(ctx context.Context) error {
	var blocks []document.Block
	if err := r.samples[0].err; err != nil {
		blocks = omitted("plot", err)
	} else {
		for first := 0; first < len(r.outputs); first += panelsAtOnce {
			blocks = append(blocks, r.waveforms(ctx, first, min(first+panelsAtOnce, len(r.outputs)))...)
		}
	}
	if len(r.circuit.Symbols) <= auditedSymbols {
		more, err := r.frequencyPlots(ctx)
		if blocks = append(blocks, more...); err != nil {
			blocks = append(blocks, omitted("plot in the s domain", err)...)
		}
	}
	r.sections.plots = demoted("Plots", blocks)
	return ctx.Err()
}

// chart makes a figure. In a page, the readout function may describe what lies under the pointer.
func (r *composer) chart(name, caption string, c chart.Chart, readout func([]chart.Area) (string, error)) []document.Block {
	figure := document.Figure{Caption: caption, Width: chartWidth}
	if !r.options.Format.isPage() {
		return r.beside(figure, name, func(out *bytes.Buffer, format chart.Format) error { return chart.Write(out, c, format) })
	}
	svg, areas, err := chart.InlineSVG(c)
	if figure.SVG = svg; err == nil && readout != nil && r.options.Format == HTML {
		figure.Readout, err = readout(areas)
	}
	if err != nil {
		return omitted(name+" plot", err)
	}
	return []document.Block{figure}
}

func (r *composer) waveforms(ctx context.Context, first, end int) []document.Block {
	responses, samples := r.outcome.Outputs[first:end], r.samples[first:end]
	picture, err := present.Waveforms(ctx, "", responses, samples[0].window)
	if err != nil {
		return omitted("plot of the waveforms", err)
	}
	name := "waveforms"
	if first > 0 {
		name += fmt.Sprint("-", first/panelsAtOnce+1)
	}
	return r.chart(name, "The total response, and its zero-input and zero-state parts", picture, func(areas []chart.Area) (string, error) {
		return readoutJSON(areas, responses, samples)
	})
}

// readoutPanel is what the page's script knows of one panel.
type readoutPanel struct {
	Name   string             `json:"name"`
	Unit   string             `json:"unit"`
	Area   chart.Area         `json:"area"`
	From   float64            `json:"from"`
	To     float64            `json:"to"`
	Values [3]json.RawMessage `json:"values"`
}

func readoutJSON(areas []chart.Area, responses []solver.Response, samples []*sampled) (string, error) {
	const digits = 6
	panels := make([]readoutPanel, len(responses))
	for i, s := range samples {
		if s.err != nil {
			return "", s.err
		}
		panels[i] = readoutPanel{Name: responses[i].Name, Unit: responses[i].Unit, Area: areas[i], From: s.window.From.Float64(), To: s.window.To.Float64()}
		for k, values := range s.values {
			list := make([]byte, 0, (digits+6)*len(values))
			for _, value := range values {
				list = strconv.AppendFloat(append(list, ','), value, 'g', digits, 64)
			}
			list[0] = '['
			panels[i].Values[k] = append(list, ']')
		}
	}
	text, err := json.Marshal(panels)
	return string(text), err
}

// inputs lists the sources from which a transfer function may run, those with an AC value first.
func inputs(c *netlist.Circuit) []string {
	var withAC, others []string
	for _, e := range c.Elements {
		switch {
		case e.Source == nil:
		case e.Source.ACMagnitude != nil:
			withAC = append(withAC, e.Name)
		default:
			others = append(others, e.Name)
		}
	}
	return append(withAC, others...)
}

// frequencyPlots draws the pole-zero map and the Bode plot from the first source that reaches an output.
// Where there is none, the map shows the circuit's natural frequencies.
func (r *composer) frequencyPlots(ctx context.Context) ([]document.Block, error) {
	for _, source := range inputs(r.circuit) {
		paths, err := transfer.Matrix(ctx, r.circuit, []string{source}, r.outputs)
		if err != nil {
			return nil, err
		}
		for _, row := range paths {
			if !row[0].Value().IsZero() {
				return r.transferPlots(ctx, row[0])
			}
		}
	}
	modes := r.outcome.Intervals[len(r.outcome.Intervals)-1].Modes
	if len(modes.Symbols()) > 0 {
		return nil, nil
	}
	poles, err := r.outcome.Space.Poles(ctx, modes)
	if err != nil {
		return nil, err
	}
	blocks := []document.Block{paragraph("There is no transfer function and no Bode plot", switchClause(r.circuit), " as no source reaches an output.")}
	if len(poles) > 0 {
		blocks = append(blocks, r.chart("poles", "The circuit's natural frequencies", present.PoleZeroChart("", poles, nil, nil), nil)...)
	}
	return blocks, nil
}

func switchClause(c *netlist.Circuit) string {
	if slices.ContainsFunc(c.Elements, func(e netlist.Element) bool { return e.Kind == netlist.Switch }) {
		return ", with the switches as at 0⁻,"
	}
	return ""
}

func (r *composer) transferPlots(ctx context.Context, path transfer.Path) ([]document.Block, error) {
	o := r.options.Present
	equation := &document.Equation{Left: formula.Call("H", formula.Symbol("s")), Right: o.Shorten(o.Style().Of(path.Value())), Unit: path.Unit}
	blocks := []document.Block{
		paragraph("The transfer function from ", path.Input, " to ", present.Name(path.Output), switchClause(r.circuit), " is"),
		document.Rows{{Equation: equation}},
	}
	if len(path.Value().Symbols()) > 0 {
		return blocks, nil
	}
	poles, err := path.Poles(ctx)
	if err != nil {
		return nil, err
	}
	zeros, err := path.Zeros(ctx)
	if err != nil {
		return nil, err
	}
	bode, err := present.BodeChart(ctx, "", []string{path.Output + " / " + path.Input}, []*transfer.Function{path.Function})
	if err != nil {
		return nil, err
	}
	if len(poles)+len(zeros) > 0 {
		blocks = append(blocks, r.chart("poles", "The poles and zeros of H(s)", present.PoleZeroChart("", poles, zeros, nil), nil)...)
	}
	return append(blocks, r.chart("bode", "The Bode plot of H(s)", bode, nil)...), nil
}
