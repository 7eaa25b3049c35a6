package present

import (
	"context"
	"slices"
	"strings"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/formula"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

// Response is one output in JSON.
type Response struct {
	Name  string `json:"name"`
	Unit  string `json:"unit"`
	Total Signal `json:"total"`
	ZIR   Signal `json:"zir"`
	ZSR   Signal `json:"zsr"`
}

// ResponsesJSON describes outputs, with notes on the formulas that are missing.
func (o Options) ResponsesJSON(ctx context.Context, responses []solver.Response) (list []Response, notes []string, err error) {
	list = make([]Response, len(responses))
	for i, r := range responses {
		list[i].Name, list[i].Unit = r.Name, r.Unit
		for k, target := range []*Signal{&list[i].Total, &list[i].ZIR, &list[i].ZSR} {
			if k > 0 && Parts(r)[k].Signal == r.Total {
				*target = list[i].Total
				continue
			}
			var note string
			if *target, note, err = o.SignalJSON(ctx, Parts(r)[k].Signal); err != nil {
				return nil, nil, err
			}
			notes = withNote(notes, note)
		}
	}
	return list, notes, nil
}

func withNote(notes []string, note string) []string {
	if note == "" || slices.Contains(notes, note) {
		return notes
	}
	return append(notes, note)
}

// Parts returns a response's total, ZIR and ZSR, under those names.
func Parts(r solver.Response) []Named {
	return []Named{{"total", r.Unit, r.Total}, {"ZIR", r.Unit, r.ZIR}, {"ZSR", r.Unit, r.ZSR}}
}

// Responses writes a section for each output, with notes on the formulas that are missing.
func (o Options) Responses(ctx context.Context, responses []solver.Response) (blocks []document.Block, notes []string, err error) {
	return o.sections(ctx, responses, o.ResponseRows)
}

// sections writes each output's heading, its rows and its samples.
func (o Options) sections(ctx context.Context, responses []solver.Response,
	rowsOf func(context.Context, solver.Response) (document.Rows, error),
) (blocks []document.Block, notes []string, err error) {
	defer exact.Recover(&err)
	for _, r := range responses {
		rows, err := rowsOf(ctx, r)
		if err != nil {
			return nil, nil, err
		}
		blocks = append(blocks, document.Heading{Text: r.Name}, rows)
		if len(o.At) > 0 {
			table, err := o.SampleTable(ctx, Parts(r)...)
			if err != nil {
				return nil, nil, err
			}
			blocks = append(blocks, table)
		}
		for _, part := range Parts(r) {
			_, note, _ := Forms(ctx, part.Signal)
			notes = withNote(notes, note)
		}
	}
	return blocks, notes, nil
}

// ResponseRows writes one output: its transform, poles, three responses and limits.
func (o Options) ResponseRows(ctx context.Context, r solver.Response) (rows document.Rows, err error) {
	defer exact.Recover(&err)
	named := func(s *signal.Signal) Named { return Named{r.Name, r.Unit, s} }
	for _, step := range []func() (document.Rows, error){
		func() (document.Rows, error) { return o.transformRows(ctx, r) },
		func() (document.Rows, error) { return o.SignalPoleRows(ctx, r.Total) },
		func() (document.Rows, error) { return o.WhereRows(ctx, r.Total, r.ZIR, r.ZSR) },
		func() (document.Rows, error) { return o.TimeRows(ctx, "ZIR", named(r.ZIR)) },
		func() (document.Rows, error) { return o.TimeRows(ctx, "ZSR", named(r.ZSR)) },
		func() (document.Rows, error) { return o.TimeRows(ctx, "total", named(r.Total)) },
		func() (document.Rows, error) { return o.PartRows(ctx, named(r.Total)) },
		func() (document.Rows, error) { return o.LimitRows(ctx, named(r.Total)) },
	} {
		more, err := step()
		if err != nil {
			return nil, err
		}
		rows = append(rows, more...)
	}
	if slices.ContainsFunc(rows, func(row document.Row) bool { return row.Equation != nil && row.Equation.Right.IsShortened() }) {
		rows = append(rows, document.Row{Line: document.NewLine("(long formulas are shortened; --full shows all)")})
	}
	return rows, nil
}

// transformRows writes Y(s); with symbols, as its two parts, so that each shows what it depends on.
func (o Options) transformRows(ctx context.Context, r solver.Response) (document.Rows, error) {
	transform := func(name string) *formula.Node { return formula.Call(name, formula.Symbol("s")) }
	if len(r.Total.Symbols()) == 0 || r.ZIR.IsZero() || r.ZSR.IsZero() {
		row, err := o.TransformRow(ctx, "in s", transform("Y"), r.Total)
		return document.Rows{row}, err
	}
	zir, err := o.TransformRow(ctx, "", transform("Y_zir"), r.ZIR)
	if err != nil {
		return nil, err
	}
	zsr, err := o.TransformRow(ctx, "", transform("Y_zsr"), r.ZSR)
	sum := &document.Equation{Left: transform("Y"), Right: formula.Sum(zir.Equation.Left, transform("Y_zsr"))}
	return document.Rows{{Label: "in s", Equation: sum}, zir, zsr}, err
}

// SignalPoleRows lists a signal's poles, for each of its cases.
func (o Options) SignalPoleRows(ctx context.Context, s *signal.Signal) (document.Rows, error) {
	forms, _, err := Forms(ctx, s)
	if len(forms) == 1 {
		return o.PoleRows("poles", forms[0].Poles()), nil
	}
	var rows document.Rows
	for _, form := range forms {
		line, separator := document.NewLine(form.Case+": "), ""
		for _, pole := range form.Poles() {
			line, separator = document.NewLine(line, separator, o.Complex(pole.At, pole.Pair)), ", "
			if pole.Multiplicity > 1 {
				line = document.NewLine(line, " (multiplicity ", pole.Multiplicity, ")")
			}
		}
		rows = append(rows, document.Row{Line: line})
	}
	return labelled("poles", rows), err
}

// StartText says how the state at 0⁻ was found.
func StartText(start solver.Start) string {
	if start == solver.StartOP {
		return "op: the DC steady state before t = 0, with any initial conditions held"
	}
	return "ic: the initial conditions as stated, else zero; the sources switch on at t = 0"
}

// StartRows gives a circuit's free symbols, its start and its state at 0⁻.
func (o Options) StartRows(c *netlist.Circuit, result *solver.Result) document.Rows {
	rows := document.Rows{{Label: "start", Line: document.NewLine(StartText(result.Start))}}
	if state := o.stateLine(result.Intervals[0]); len(state) > 0 {
		rows = append(rows, document.Row{Label: "at 0⁻", Line: state})
	}
	if len(c.Symbols) > 0 {
		rows = append(rows, document.Row{Label: "symbols", Line: document.NewLine(strings.Join(SymbolNames(c), ", "))})
	}
	return rows
}

// stateLine lists an interval's starting state; a long one, only where it is not zero.
func (o Options) stateLine(interval solver.Interval) document.Line {
	const short = 6
	var line document.Line
	shown, zeros, separator := 0, 0, ""
	for i, value := range interval.State {
		if len(interval.State) > short && value.IsZero() {
			zeros++
			continue
		}
		if shown++; shown > short && !o.Full {
			return document.NewLine(line, ", …")
		}
		s := interval.System.States[i]
		line, separator = document.NewLine(line, separator, o.Equals(Name(s.Name), value, StateUnit(s.Element))), ", "
	}
	switch {
	case zeros == 0:
		return line
	case shown == 0:
		return document.NewLine("all zero")
	}
	return document.NewLine(line, "; the rest zero")
}

// StateUnit returns the unit of the state that an element holds.
func StateUnit(e *netlist.Element) string {
	return map[netlist.Kind]string{netlist.Capacitor: "V", netlist.Inductor: "A"}[e.Kind]
}

// SymbolNames lists a circuit's free symbols.
func SymbolNames(c *netlist.Circuit) []string {
	names := []string{}
	for _, symbol := range c.Symbols {
		names = append(names, symbol.Name)
	}
	return names
}

// Solution is the start of the JSON of a solved circuit.
type Solution struct {
	Title   string       `json:"title"`
	Start   solver.Start `json:"start"`
	State   []State      `json:"state"`
	Symbols []string     `json:"symbols"`
}

// State is a value at 0⁻.
type State struct {
	Name    string `json:"name"`
	Element string `json:"element"`
	Value   any    `json:"value"`
}

// SolutionJSON describes a circuit's start.
func SolutionJSON(c *netlist.Circuit, result *solver.Result) Solution {
	solution := Solution{Title: c.Title, Start: result.Start, State: []State{}, Symbols: SymbolNames(c)}
	first := result.Intervals[0]
	for i, state := range first.System.States {
		solution.State = append(solution.State, State{state.Name, state.Element.Name, Number(first.State[i])})
	}
	return solution
}
