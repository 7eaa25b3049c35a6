package report

import (
	"bytes"
	"context"
	"fmt"
	"strings"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/chart"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/schematic"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

// The sizes of circuit up to which a report lists each part, and draws the schematic.
const (
	listedParts = 40
	drawnParts  = 200
)

func (r *composer) describeCircuit(ctx context.Context) error {
	var blocks []document.Block
	if values := r.entry.Values; len(values) > 0 {
		blocks = append(blocks, paragraph("The values of this report are ", settingsText(values), "."))
	}
	parts := len(r.circuit.Elements)
	if parts <= drawnParts || r.options.Present.Full {
		blocks = append(blocks, r.schematic(ctx, "schematic", "The circuit", schematic.Options{Outputs: r.outputs})...)
	} else {
		blocks = append(blocks, paragraph(fmt.Sprintf("With %d parts, the schematic is left out (--full draws it).", parts)))
	}
	if parts <= listedParts || r.options.Present.Full {
		blocks = append(blocks, partsTable(r.circuit))
	} else {
		blocks = append(blocks, partCounts(r.circuit))
	}
	r.sections.circuit = demoted("Circuit", blocks)
	return nil
}

func partsTable(c *netlist.Circuit) document.Table {
	table := document.Table{Header: []string{"part", "kind", "between", "value"}}
	for i := range c.Elements {
		e := &c.Elements[i]
		between := strings.Join(e.Nodes[:], ", ")
		switch e.Kind {
		case netlist.Coupling:
			between = strings.Join(e.Coils[:], ", ")
		case netlist.OpAmp:
			between += "; inputs +" + e.Inputs[0] + ", −" + e.Inputs[1]
		}
		table.Rows = append(table.Rows, cells(e.Name, kindOf(e), between, schematic.Describe(e)))
	}
	return table
}

func partCounts(c *netlist.Circuit) document.Table {
	var kinds []string
	counts := map[string]int{}
	for i := range c.Elements {
		kind := kindOf(&c.Elements[i])
		if counts[kind]++; counts[kind] == 1 {
			kinds = append(kinds, kind)
		}
	}
	table := document.Table{Header: []string{"kind of part", "count"}}
	for _, kind := range kinds {
		table.Rows = append(table.Rows, cells(kind, counts[kind]))
	}
	return table
}

// cells makes a table's row.
func cells(contents ...any) []document.Line {
	row := make([]document.Line, len(contents))
	for i, content := range contents {
		row[i] = document.NewLine(content)
	}
	return row
}

func kindOf(e *netlist.Element) string {
	kind := [...]string{
		netlist.Resistor: "resistor", netlist.Inductor: "inductor", netlist.Capacitor: "capacitor", netlist.Coupling: "coupling",
		netlist.VoltageSource: "voltage source", netlist.CurrentSource: "current source", netlist.Switch: "switch", netlist.OpAmp: "op-amp",
	}[e.Kind]
	if len(e.Controls) > 0 {
		return "controlled " + kind
	}
	return kind
}

// InLaplaceDomain returns the options that draw a solved circuit in the s domain: with its state at
// 0⁻ and its sources' transforms as the solver had them.
func InLaplaceDomain(ctx context.Context, result *solver.Result, outputs []netlist.Output) (options schematic.Options, err error) {
	defer exact.Recover(&err)
	const digits, longest = 7, 26
	options = schematic.Options{Domain: schematic.Laplace, Outputs: outputs, State: map[string]string{}, Transforms: map[string]string{}}
	first, style := result.Intervals[0], exact.Readable(digits)
	style.Limit = digits
	for i, state := range first.System.States {
		node := style.Of(first.State[i])
		if options.State[state.Element.Name] = node.Plain(); node.IsRounded() { // all its digits, for the drawing to round and mark
			options.State[state.Element.Name] = exact.Readable(17).Of(first.State[i]).Plain()
		}
	}
	for i, source := range first.System.Sources {
		transform, err := first.Sources[i].Laplace(ctx, signal.Notation{Style: style})
		if err != nil {
			return options, err
		}
		switch {
		case transform.Size() > longest: // the drawing then names it
		case transform.IsRounded():
			options.Transforms[source.Element.Name] = "≈ " + transform.Text()
		default:
			options.Transforms[source.Element.Name] = transform.Text()
		}
	}
	return options, nil
}

func (r *composer) schematic(ctx context.Context, name, caption string, options schematic.Options) []document.Block {
	drawing, err := schematic.Draw(ctx, r.circuit, options)
	if err != nil {
		return omitted("schematic", err)
	}
	figure := document.Figure{Caption: caption, Width: drawing.Size.X}
	if r.options.Format.isPage() {
		figure.SVG = drawing.SVG()
		return []document.Block{figure}
	}
	return r.beside(figure, name, func(out *bytes.Buffer, format chart.Format) error { return drawing.Write(out, format) })
}

// beside keeps a figure for a file of its own: SVG for Markdown, PDF for LaTeX.
func (r *composer) beside(figure document.Figure, name string, write func(*bytes.Buffer, chart.Format) error) []document.Block {
	format := chart.SVG
	if r.options.Format == LaTeX {
		format = chart.PDF
	}
	var content bytes.Buffer
	if err := write(&content, format); err != nil {
		return omitted(name, err)
	}
	figure.File = r.stem + "." + name + "." + string(format)
	r.files = append(r.files, file{figure.File, content.Bytes()})
	return []document.Block{figure}
}

// omitted says why a picture is missing. The rest of the report is still worth having.
func omitted(what string, err error) []document.Block {
	return []document.Block{paragraph("There is no ", what, ": ", messageOf(err), ".")}
}
