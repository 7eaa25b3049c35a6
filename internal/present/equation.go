package present

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/formula"
	"github.com/ringdown-go/ringdown/solver"
	"github.com/ringdown-go/ringdown/solver/ode"
)

// Equations is solved differential equations in JSON.
type Equations struct {
	Unknowns       []string           `json:"unknowns"`
	Inputs         []string           `json:"inputs"`
	Symbols        []string           `json:"symbols"`
	Initial        map[string]any     `json:"initial"`
	Characteristic string             `json:"characteristic"`
	Transfers      []EquationTransfer `json:"transfers"`
	Outputs        []Response         `json:"outputs"`
	Measurements   map[string]any     `json:"measurements"`
}

// EquationTransfer is a transfer function in JSON.
type EquationTransfer struct {
	Output   string `json:"output"`
	Input    string `json:"input"`
	Transfer string `json:"transfer"`
}

// EquationsJSON describes solved equations, with notes on the formulas that are missing.
func (o Options) EquationsJSON(ctx context.Context, r *ode.Result) (result Equations, notes []string, err error) {
	defer exact.Recover(&err)
	result = Equations{
		Unknowns: r.Unknowns, Inputs: []string{}, Symbols: append([]string{}, r.Symbols...), Initial: map[string]any{},
		Characteristic: Plain(characteristicOf(r)), Transfers: []EquationTransfer{}, Measurements: map[string]any{},
	}
	for _, input := range r.Inputs {
		result.Inputs = append(result.Inputs, input.Name)
	}
	for _, c := range r.Initial {
		result.Initial[c.String()] = Number(c.Value)
	}
	for _, t := range r.Transfers {
		result.Transfers = append(result.Transfers, EquationTransfer{t.Output, transferInput(r, t), Plain(t.Function)})
	}
	result.Outputs, notes, err = o.ResponsesJSON(ctx, r.Outputs)
	return result, notes, err
}

// characteristicOf returns the determinant, monic unless that would put symbols in denominators.
func characteristicOf(r *ode.Result) exact.Value {
	determinant, _ := r.Modes.Inv().Fraction()
	monic := determinant.Coefficients().Monic().Value()
	if len(monic.Denominator().Symbols()) > 0 {
		return monic.Mul(monic.Denominator())
	}
	return monic
}

// forcingName returns a name for an equation's own function of t that nothing else has: f, or f1, f2, ….
func forcingName(r *ode.Result, equation int) string {
	taken := slices.Concat(r.Unknowns, r.Names)
	for _, input := range r.Inputs {
		taken = append(taken, input.Name)
	}
	for stem := "f"; ; stem += "f" {
		name := stem
		if len(r.Equations) > 1 {
			name += fmt.Sprint(equation + 1)
		}
		if !slices.ContainsFunc(taken, func(other string) bool { return strings.EqualFold(name, other) }) {
			return name
		}
	}
}

func transferInput(r *ode.Result, t ode.Transfer) string {
	if t.Input != "" {
		return t.Input
	}
	return forcingName(r, t.Equation)
}

// EquationRows writes the problem as it was read, so that a mistake is seen.
func (o Options) EquationRows(ctx context.Context, r *ode.Result) (rows document.Rows, err error) {
	defer exact.Recover(&err)
	var inputs []rowMaker
	for _, input := range r.Inputs {
		inputs = append(inputs, o.writerOf(Named{Name: input.Name, Signal: input.Signal}).typedTime(ctx, "input"))
	}
	for i, e := range r.Equations {
		right := o.derivatives(e.Right)
		if !e.Forcing.IsZero() {
			forcing := Named{Name: forcingName(r, i), Signal: e.Forcing}
			right, inputs = formula.Sum(right, inTime(forcing.Name)), append(inputs, o.writerOf(forcing).typedTime(ctx, "forcing"))
		}
		rows = append(rows, document.Row{Equation: &document.Equation{Left: o.derivatives(e.Left), Right: right}})
	}
	if len(rows) > shownTerms && !o.Full {
		rows = append(rows[:shownTerms-1], document.Row{Line: document.NewLine("and ", len(rows)-shownTerms+1, " more (--full shows all)")})
	}
	signals, err := rowsFrom(inputs...)
	plural := map[bool]string{true: "s"}[len(r.Unknowns) > 1]
	unknowns := document.Row{Label: "unknown" + plural, Line: document.NewLine(strings.Join(r.Unknowns, ", "))}
	modes := &document.Equation{Left: o.Shorten(o.Style().Of(characteristicOf(r))), Right: formula.Int(0)}
	rows = slices.Concat(labelled("equation"+plural, rows), document.Rows{unknowns}, signals, symbolRows(r.Symbols), o.conditionRows(r))
	if r.Modes.HasS() {
		rows = append(rows, document.Row{Label: "modes", Equation: modes})
	}
	return rows, err
}

func (o Options) derivatives(terms []ode.Term) *formula.Node {
	style := o.Style()
	return style.Sum(len(terms), func(i int) *formula.Node {
		return formula.Product(style.Of(terms[i].Coefficient), formula.Symbol(terms[i].String()))
	})
}

func (o Options) conditionRows(r *ode.Result) document.Rows {
	var line document.Line
	abridged := len(r.Initial) > shownTerms && !o.Full
	separator, zeros := "", false
	for _, c := range r.Initial {
		if abridged && c.Value.IsZero() {
			zeros = true
			continue
		}
		value := &document.Equation{Left: formula.Symbol(c.String()), Right: o.Style().Of(c.Value)}
		line, separator = document.NewLine(line, separator, value.Relation()), ", "
	}
	if zeros {
		line = document.NewLine(line, map[bool]string{true: "all zero", false: "; the rest zero"}[len(line) == 0])
	}
	if len(line) == 0 {
		return nil
	}
	return document.Rows{{Label: "at 0⁻", Line: line}}
}

// transformName is what the transform of an output of equations is called: Y for y, and Z for anything
// but a plain name.
func transformName(output string) string {
	if inTime(output).Op != formula.OpCall || strings.ContainsAny(output, `'’′″"‴`) {
		return "Z"
	}
	return inS(output).Token
}

// Solutions writes a section for each output of solved equations, with notes on missing formulas.
func (o Options) Solutions(ctx context.Context, r *ode.Result) (blocks []document.Block, notes []string, err error) {
	return o.sections(ctx, r.Outputs, func(ctx context.Context, response solver.Response) (document.Rows, error) {
		return o.solutionRows(ctx, r, response)
	})
}

func (o Options) solutionRows(ctx context.Context, r *ode.Result, response solver.Response) (document.Rows, error) {
	transform := inS(transformName(response.Name))
	var transfers document.Rows
	for _, t := range r.Transfers {
		if t.Output == response.Name {
			ratio := formula.Quotient(transform, inS(transferInput(r, t)))
			transfers = append(transfers, document.Row{Equation: &document.Equation{Left: ratio, Right: o.Shorten(o.Style().Of(t.Function))}})
		}
	}
	total := signalWriter{o, Named{Name: response.Name, Signal: response.Total}, transform}
	zir, zsr := total, total
	zir.Signal, zsr.Signal = response.ZIR, response.ZSR
	rows, err := rowsFrom(total.laplace(ctx), total.poles(ctx), total.where(ctx, response.ZIR, response.ZSR),
		zir.time(ctx, "ZIR"), zsr.time(ctx, "ZSR"), total.time(ctx, "total"), total.pieces(ctx), total.ending(ctx))
	return append(labelled("transfer", transfers), rows...), err
}

// TransformedEquations writes each equation in s: term by term with its initial conditions, then with
// the unknowns' terms collected on the left.
func (o Options) TransformedEquations(ctx context.Context, r *ode.Result) (blocks []document.Block, err error) {
	defer exact.Recover(&err)
	var rows document.Rows
	var sources []Named
	for _, input := range r.Inputs {
		sources = append(sources, Named{Name: input.Name, Signal: input.Signal})
	}
	for i, e := range r.Equations {
		forcing := formula.Int(0)
		if name := forcingName(r, i); !e.Forcing.IsZero() {
			forcing, sources = inS(name), append(sources, Named{Name: name, Signal: e.Forcing})
		}
		left, start := o.collectedTerms(r, e.Left)
		right, inputStart := o.collectedTerms(r, e.Right)
		carried := fallingPowers(o.Style(), start.Sub(inputStart).Coefficients()...)
		rows = append(rows,
			document.Row{Label: "transformed", Equation: &document.Equation{Left: o.transformedTerms(r, e.Left), Right: formula.Sum(o.transformedTerms(r, e.Right), forcing)}},
			document.Row{Label: "collected", Equation: &document.Equation{Left: left, Right: formula.Sum(right, forcing, carried)}})
	}
	for _, source := range sources {
		row, err := o.TransformRow(ctx, "with", inS(source.Name), source.Signal)
		if err != nil {
			return nil, err
		}
		rows = append(rows, row)
	}
	rule := document.NewLine("Each derivative brings in the values at 0⁻: y′ becomes s·Y(s) - y(0⁻), and y″ becomes s²·Y(s) - s·y(0⁻) - y′(0⁻).")
	return []document.Block{document.Heading{Text: "The equations in s"}, document.Paragraph(rule), rows}, nil
}

func (o Options) transformedTerms(r *ode.Result, terms []ode.Term) *formula.Node {
	style := o.Style()
	return style.Sum(len(terms), func(i int) *formula.Node {
		t := terms[i]
		_, start := r.Transform([]ode.Term{{Derivative: t.Derivative, Coefficient: exact.Int(-1)}})
		power := formula.Product(formula.Power(formula.Symbol("s"), formula.Int(int64(t.Order))), inS(t.Name))
		return formula.Product(style.Of(t.Coefficient), formula.Sum(power, fallingPowers(style, start.Coefficients()...)))
	})
}

// collectedTerms writes Σ polynomial·NAME(s), and returns what the initial conditions take from it.
func (o Options) collectedTerms(r *ode.Result, terms []ode.Term) (*formula.Node, exact.Value) {
	factors, start := r.Transform(terms)
	var nodes []*formula.Node
	for i, t := range terms {
		if i == 0 || t.Name != terms[i-1].Name {
			nodes = append(nodes, formula.Product(fallingPowers(o.Style(), factors[t.Name].Coefficients()...), inS(t.Name)))
		}
	}
	return o.Shorten(formula.Sum(nodes...)), start
}
