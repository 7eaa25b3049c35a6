package present

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/formula"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// Named is a signal with what to call it.
type Named struct {
	Name, Unit string
	Signal     *signal.Signal
}

// Forms returns a signal's cases. Where symbols leave no closed form it returns none, and a note that
// says what would give one.
func Forms(ctx context.Context, s *signal.Signal) (forms []*signal.Form, note string, err error) {
	forms, err = s.Forms(ctx)
	var open *pfe.NoClosedFormError
	if errors.As(err, new(mpoly.LimitError)) && len(s.Symbols()) > 0 {
		open = &pfe.NoClosedFormError{Symbols: s.Symbols()}
	} else if !errors.As(err, &open) {
		return forms, "", err
	}
	const most = 6
	var flags []string
	for _, name := range open.Symbols[:min(len(open.Symbols), most)] {
		flags = append(flags, "--set "+name+"=VALUE")
	}
	if len(open.Symbols) > most {
		flags = append(flags, "and so on for "+strings.Join(open.Symbols[most:], ", "))
	}
	return nil, fmt.Sprintf("there is no formula in t, as %v; for a waveform, use %s", err, strings.Join(flags, " ")), nil
}

// TransformRow writes "left = the signal's transform".
func (o Options) TransformRow(ctx context.Context, label string, left *formula.Node, s *signal.Signal) (document.Row, error) {
	notation := signal.Notation{Style: o.Style()}
	if len(s.Symbols()) == 0 {
		form, err := s.Numeric(ctx)
		if err == nil {
			notation, err = o.Notation(ctx, form)
		}
		if err != nil {
			return document.Row{}, err
		}
	}
	node, err := s.Laplace(ctx, notation)
	if err != nil {
		return document.Row{}, err
	}
	return document.Row{Label: label, Equation: &document.Equation{Left: left, Right: o.Shorten(node)}}, nil
}

// FormulaRow writes "name = the form", in the notation of the whole that it is a part of.
func (o Options) FormulaRow(label string, n Named, form *signal.Form, notation signal.Notation) document.Row {
	right := o.Shorten(form.Formula(notation))
	return document.Row{Label: label, Equation: &document.Equation{Left: Name(n.Name), Right: right, Unit: n.Unit}}
}

// TimeRows writes a signal's formula in t: one row, or two for each case.
func (o Options) TimeRows(ctx context.Context, label string, n Named) (document.Rows, error) {
	forms, _, err := Forms(ctx, n.Signal)
	if err != nil {
		return nil, err
	}
	if forms == nil {
		return document.Rows{sumOverRoots(label, n)}, nil
	}
	var rows document.Rows
	for _, form := range forms {
		notation, err := o.Notation(ctx, form)
		if err != nil {
			return nil, err
		}
		if form.When != nil {
			rows = append(rows, document.Row{Label: label, Line: document.NewLine(form.Case+", if ", o.Shorten(form.When), ":")})
			label = ""
		}
		rows = append(rows, o.FormulaRow(label, n, form, notation))
	}
	return rows, nil
}

// sumOverRoots writes the residue theorem, for a signal whose poles have no closed form.
func sumOverRoots(label string, n Named) document.Row {
	p := formula.Symbol("p")
	term := formula.Product(formula.Quotient(formula.Call("N", p), formula.Call("D'", p)),
		formula.Call("exp", formula.Product(p, formula.Symbol("t"))))
	return document.Row{Label: label, Line: document.NewLine(Name(n.Name), " = Σ ", term,
		" over the roots p of D, where its transform is N/D and those roots are distinct")}
}

// WhereRows says what the Greek letters in the signals' formulas stand for, and what they assume.
func (o Options) WhereRows(ctx context.Context, signals ...*signal.Signal) (document.Rows, error) {
	var definitions, assumptions document.Rows
	seen := map[string]bool{}
	for _, s := range signals {
		forms, _, err := Forms(ctx, s)
		if err != nil {
			return nil, err
		}
		for _, form := range forms {
			for _, d := range form.Definitions {
				if key := d.Name.Plain(); !seen[key] {
					seen[key] = true
					definitions = append(definitions, document.Row{Equation: &document.Equation{Left: d.Name, Right: o.Shorten(d.Meaning)}})
				}
			}
			for _, node := range assumptionsOf(form, o.Style()) {
				if key := node.Plain(); !seen[key] {
					seen[key], assumptions = true, append(assumptions, document.Row{Line: document.NewLine(o.Shorten(node))})
				}
			}
		}
	}
	return slices.Concat(labelled("where", definitions), labelled("assuming", assumptions)), nil
}

func assumptionsOf(form *signal.Form, style exact.Style) []*formula.Node {
	var nodes []*formula.Node
	for _, nonzero := range form.Assumptions() {
		left, right := nonzero.Sides()
		if left.IsZero() {
			left, right = right, left
		}
		nodes = append(nodes, formula.Relation("!=", style.Of(left), style.Of(right)))
	}
	return nodes
}

func labelled(label string, rows document.Rows) document.Rows {
	if len(rows) > 0 {
		rows[0].Label = label
	}
	return rows
}

// PoleRows lists poles, slowest first, with their time constants and frequencies.
func (o Options) PoleRows(label string, poles []signal.Pole) document.Rows {
	if len(poles) == 0 {
		return document.Rows{{Label: label, Line: document.NewLine("none")}}
	}
	var rows document.Rows
	for i, pole := range poles {
		if !o.Full && i == shownTerms-1 && len(poles) > shownTerms {
			rest := 0
			for _, p := range poles[i:] {
				if rest++; p.Pair {
					rest++
				}
			}
			rows = append(rows, document.Row{Line: document.NewLine(fmt.Sprintf("and %d more", rest))})
			break
		}
		rows = append(rows, document.Row{Line: o.pole(pole)})
	}
	return labelled(label, rows)
}

func (o Options) pole(pole signal.Pole) document.Line {
	line, separator := o.Complex(pole.At, pole.Pair), "   "
	remark := func(parts ...any) {
		line, separator = document.NewLine(line, separator, document.NewLine(parts...)), ", "
	}
	figure := func(name *formula.Node, v exact.Value, unit string) {
		if fitsFloat(v) {
			remark(name, " "+o.approximately(v, unit)) // the pole itself shows the exact form
		} else if len(v.Divisors()) == 0 {
			remark(name, " = ", o.Quantity(v, unit))
		}
	}
	if pole.Multiplicity > 1 {
		remark(fmt.Sprintf("multiplicity %d", pole.Multiplicity))
	}
	switch pole.Side {
	case pfe.Left:
		figure(formula.Greek("tau"), pole.At.Re.Inv().Neg(), "s")
	case pfe.Right:
		remark("growing")
	}
	if pole.Pair && pole.At.Im.IsNumber() {
		figure(formula.Symbol("f"), pole.At.Im.Quo(exact.Pi()).Quo(exact.Int(2)), "Hz")
	}
	return line
}

// LimitRows gives a signal's values at 0⁺ and at infinity.
func (o Options) LimitRows(ctx context.Context, n Named) (document.Rows, error) {
	initial, err := n.Signal.Initial(ctx)
	if err != nil {
		return nil, err
	}
	forms, _, err := Forms(ctx, n.Signal)
	if err != nil {
		return nil, err
	}
	final, fate := finalOf(forms)
	line := document.NewLine("none: " + fateText(fate))
	switch fate {
	case signal.Settles:
		line = o.Quantity(final, n.Unit)
	case signal.Undecided, signal.Unknown:
		line = document.NewLine("not known: " + fateText(fate))
	}
	return document.Rows{{Label: "at 0⁺", Line: o.Quantity(initial, n.Unit)}, {Label: "final", Line: line}}, nil
}

// finalOf returns the limit on which all the cases agree.
func finalOf(forms []*signal.Form) (exact.Value, signal.Fate) {
	if len(forms) == 0 {
		return exact.Value{}, signal.Undecided
	}
	final, fate := forms[0].Final()
	for _, form := range forms[1:] {
		if other, otherFate := form.Final(); otherFate != fate || !other.Equal(final) {
			return exact.Value{}, signal.Undecided
		}
	}
	return final, fate
}

func fateText(fate signal.Fate) string {
	switch fate {
	case signal.Oscillates:
		return "it oscillates for ever"
	case signal.Grows:
		return "it grows without bound"
	case signal.Undecided:
		return "it depends on the symbols"
	}
	return "the switches were followed only up to the stop time"
}

// PartRows writes a signal's forced, natural, steady and transient parts where they are asked for, and
// the steady state of a repeating source in any case.
func (o Options) PartRows(ctx context.Context, n Named) (document.Rows, error) {
	forms, _, err := Forms(ctx, n.Signal)
	var rows document.Rows
	for _, form := range forms {
		if !o.Parts && !form.Repeats() {
			continue
		}
		notation, err := o.Notation(ctx, form)
		if err != nil {
			return nil, err
		}
		first := len(rows)
		if o.Parts {
			rows = append(rows, o.FormulaRow("forced", n, form.Forced(), notation), o.FormulaRow("natural", n, form.Natural(), notation))
		}
		rows = append(rows, o.steadyRows(n, form, notation)...)
		if form.When != nil {
			rows = slices.Insert(rows, first, document.Row{Line: document.NewLine(form.Case + ":")})
		}
	}
	return rows, err
}

func (o Options) steadyRows(n Named, form *signal.Form, notation signal.Notation) document.Rows {
	state := form.SteadyState()
	if state == nil {
		_, fate := form.Final()
		return document.Rows{{Label: "steady", Line: document.NewLine("no formula: " + fateText(fate))}}
	}
	rows := document.Rows{o.FormulaRow("steady", n, state.Steady, notation)}
	if state.Period != nil {
		rows[0].Line = document.NewLine("over one period, 0 ≤ t < ", o.Quantity(*state.Period, "s"))
	}
	if o.Parts {
		rows = append(rows, o.FormulaRow("transient", n, state.Transient, notation))
	}
	return rows
}

// SampleTable gives the signals' values at the times in o.At, one column for each.
func (o Options) SampleTable(ctx context.Context, columns ...Named) (document.Table, error) {
	table := document.Table{Header: []string{"t"}, Rows: make([][]document.Line, len(o.At))}
	for i, t := range o.At {
		table.Rows[i] = []document.Line{document.NewLine(Figure(t.Float64(), "s", 15))}
	}
	digits := 12
	if o.Digits > 0 {
		digits = min(o.Digits, 17)
	}
	for _, column := range columns {
		values, _, err := samples(ctx, column.Signal, o.At)
		if err != nil {
			return table, err
		}
		table.Header = append(table.Header, column.Name)
		for i, value := range values {
			table.Rows[i] = append(table.Rows[i], document.NewLine(Figure(value, column.Unit, digits)))
		}
	}
	return table, nil
}

func samples(ctx context.Context, s *signal.Signal, times []exact.Value) (values []float64, bound float64, err error) {
	form, err := s.Numeric(ctx)
	if err != nil {
		return nil, 0, err
	}
	return form.At(ctx, times)
}
