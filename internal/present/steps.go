package present

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/formula"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/mna"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

// CircuitSteps sets out how a circuit was solved, from the solver's own intermediate values: the state
// at 0⁻, the circuit in the s domain, the nodal equations, and the transform and inverse of each
// output. Any pictures go with the circuit in the s domain.
func (o Options) CircuitSteps(ctx context.Context, c *netlist.Circuit, result *solver.Result, pictures ...document.Block) (blocks []document.Block, err error) {
	defer exact.Recover(&err)
	w := &circuitWorking{working: working{Options: o, ctx: ctx, space: result.Space}, circuit: c, result: result}
	outputs := result.Outputs[:o.worked(len(result.Outputs), workedOutputs)]
	w.heading("State at 0⁻")
	w.initialState()
	w.heading("The circuit in the s domain")
	w.impedances()
	w.add(pictures...)
	for k := range o.worked(len(result.Intervals), workedIntervals) {
		during := ""
		if len(result.Intervals) > 1 {
			during = fmt.Sprintf(", interval %d", k+1)
		}
		w.heading("Nodal equations" + during)
		w.equations(k)
		for _, r := range outputs {
			w.heading("Solving for " + r.Name + during)
			w.response(r, k)
		}
	}
	if len(result.Intervals) > 1 {
		w.heading("Joining the intervals")
		w.sayRest(len(result.Intervals), workedIntervals, "intervals")
		for _, r := range outputs {
			w.addRows(o.TimeRows(ctx, "result", Named{r.Name, r.Unit, r.Total}))
		}
	}
	w.sayRest(len(result.Outputs), workedOutputs, "outputs")
	return w.blocks, w.err
}

type circuitWorking struct {
	working
	circuit *netlist.Circuit
	result  *solver.Result
}

func (w *circuitWorking) heading(text string) { w.add(document.Heading{Text: text}) }

func (w *circuitWorking) initialState() {
	first := w.result.Intervals[0]
	switch {
	case len(first.State) == 0:
		w.say("The circuit stores no energy, so it has no state.")
		return
	case w.result.Start == solver.StartOP:
		w.say("Before t = 0 the circuit rests in its DC steady state: capacitors are open and inductors are shorts.")
		w.addRows(w.levelsBefore())
	default:
		w.say("The state is as the netlist gives it, and the sources switch on at t = 0.")
	}
	w.stateTable(first, w.origin)
}

// levelsBefore gives the sources and the timed switches as they are at 0⁻.
func (w *circuitWorking) levelsBefore() (document.Rows, error) {
	var line document.Line
	count, separator := 0, ""
	for _, e := range w.circuit.Elements {
		var item document.Line
		switch {
		case e.Source != nil:
			source, err := w.space.SourceOf(e.Source, mna.Scope(w.circuit))
			if err != nil {
				return nil, err
			}
			item = w.Equals(e.Name, source.Before, map[bool]string{true: "V", false: "A"}[e.Kind == netlist.VoltageSource])
		case e.Kind == netlist.Switch && e.Contact.Model == nil:
			item = document.NewLine(e.Name, " ", contactWord(e.Contact.Closed))
		default:
			continue
		}
		if count++; w.worked(count, shownTerms) < count {
			line = document.NewLine(line, ", …")
			break
		}
		line, separator = document.NewLine(line, separator, item), ", "
	}
	if count == 0 {
		return nil, nil
	}
	return document.Rows{{Label: "with", Line: line}}, nil
}

func contactWord(closed bool) string {
	if closed {
		return "closed"
	}
	return "open"
}

// origin says where the value of a state at 0⁻ comes from.
func (w *circuitWorking) origin(e *netlist.Element) string {
	fromOP, hasCards := w.result.Start == solver.StartOP, len(w.circuit.Initial) > 0
	switch {
	case e.IC != nil && (!fromOP || w.circuit.Dialect != netlist.Ngspice):
		return "its initial condition"
	case fromOP && hasCards:
		return "the steady state, with .ic held"
	case fromOP:
		return "the steady state"
	case hasCards:
		return ".ic, or else zero"
	}
	return "none given, so zero"
}

func (w *circuitWorking) stateTable(interval solver.Interval, origin func(*netlist.Element) string) {
	count := len(interval.State)
	abridged := w.worked(count, shownTerms) < count
	table, nonzero := document.Table{Header: []string{"part", "state", "from"}}, 0
	for i, state := range interval.System.States {
		if value := interval.State[i]; !abridged || !value.IsZero() {
			if nonzero++; w.worked(nonzero, shownTerms) == nonzero {
				table.Rows = append(table.Rows, []document.Line{document.NewLine(state.Element.Name),
					w.Equals(Name(state.Name), value, StateUnit(state.Element)), document.NewLine(origin(state.Element))})
			}
		}
	}
	if len(table.Rows) > 0 {
		w.add(table)
	}
	if abridged {
		w.say(fmt.Sprintf("Of the %d states, %d are zero (--full shows all).", count, count-nonzero))
	}
}

// response writes an output's transform in the k-th interval as ZIR plus ZSR, and inverts it.
func (w *circuitWorking) response(r solver.Response, k int) {
	total := r.Total.Eras()[k]
	zir, zsr := functionOfS("Y_zir"), functionOfS("Y_zsr")
	w.say("Let ", functionOfS("Y"), " be the transform of ", Name(r.Name), ". The state at 0⁻ alone gives ", zir, ", and the sources ", zsr, ".")
	w.add(document.Rows{
		w.transformRow("ZIR", zir, r.ZIR.Eras()[k].Signal),
		w.transformRow("ZSR", zsr, r.ZSR.Eras()[k].Signal),
		w.equationRow("total", functionOfS("Y"), formula.Sum(zir, zsr)),
	})
	if !w.ok(w.ctx.Err()) {
		return
	}
	w.invert("Y", total.Signal)
	rows, err := w.TimeRows(w.ctx, "result", Named{r.Name, r.Unit, total.Signal})
	if w.ok(err) && total.Signal != r.Total {
		rows = append(rows, document.Row{Line: document.NewLine("for ", w.validity(total))})
	}
	w.addRows(rows, nil)
}

// equations writes the system of the k-th interval, with its sources.
func (w *circuitWorking) equations(k int) {
	interval := w.result.Intervals[k]
	sys := interval.System
	w.switchPositions(k)
	if k > 0 && len(interval.State) > 0 {
		w.say("The state carries over, and enters the equations with the delay of the switching.")
		w.stateTable(interval, func(*netlist.Element) string { return fmt.Sprintf("the end of interval %d", k) })
	}
	nodes := len(sys.Unknowns)
	if i := slices.IndexFunc(sys.Unknowns, func(u mna.Unknown) bool { return u.Node == "" }); i >= 0 {
		nodes = i
	}
	const mostUnknowns = 100 // even where all is asked for
	if w.worked(sys.Size, workedUnknowns) < sys.Size || sys.Size > mostUnknowns {
		w.say(fmt.Sprintf("There are %d equations: Kirchhoff's current law at %d nodes, and %d for the parts whose currents are unknowns.",
			sys.Size, nodes, sys.Size-nodes))
		w.say(fmt.Sprintf("They are solved exactly. Their determinant has degree %d in s.", interval.Modes.Order()))
	} else {
		w.say(rowMeanings(sys.Unknowns, nodes))
		w.add(w.matrix(interval))
	}
	var rows document.Rows
	for i, source := range sys.Sources[:w.worked(len(sys.Sources), shownTerms)] {
		rows = append(rows, w.transformRow("", functionOfS(source.Element.Name), interval.Sources[i]))
	}
	w.addRows(labelled("sources", rows), nil)
	w.sayRest(len(sys.Sources), shownTerms, "sources")
}

func (w *circuitWorking) switchPositions(k int) {
	var positions []string
	for _, e := range w.circuit.Elements {
		if e.Kind == netlist.Switch {
			positions = append(positions, e.Name+" is "+contactWord(w.result.Intervals[k].System.IsClosed(e.Name)))
		}
	}
	if shown := w.worked(len(positions), shownTerms); shown < len(positions) {
		positions = append(positions[:shown], "…")
	}
	if len(positions) == 0 {
		return
	}
	era := signal.Era{From: w.result.Intervals[k].From}
	if len(w.result.Outputs) > 0 {
		era = w.result.Outputs[0].Total.Eras()[k]
	}
	w.say("For ", w.validity(era), ", ", strings.Join(positions, ", "), ".")
}

// rowMeanings names the equations in order: the first are those of the nodes.
func rowMeanings(unknowns []mna.Unknown, nodes int) string {
	var names []string
	for _, u := range unknowns {
		if u.Element != nil {
			names = append(names, u.Element.Name)
		} else {
			names = append(names, u.Node)
		}
	}
	text := "The rows are Kirchhoff's current law at " + strings.Join(names[:nodes], ", ")
	if nodes < len(names) {
		text += ", then the law of " + strings.Join(slices.Compact(names[nodes:]), ", ")
	}
	return text + "."
}
