package present

import (
	"context"
	"fmt"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/formula"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/internal/transfer"
)

// TransferBlocks writes a transfer function with its properties, its responses in time, and its
// frequency response.
func (o Options) TransferBlocks(ctx context.Context, s *TransferStudy) (blocks []document.Block, err error) {
	defer exact.Recover(&err)
	forms, err := o.transferFormRows(ctx, s)
	if err != nil {
		return nil, err
	}
	roots, err := o.transferRootRows(ctx, s)
	if err != nil {
		return nil, err
	}
	region, err := o.convergenceRows(ctx, s.path.ImpulseResponse())
	if err != nil {
		return nil, err
	}
	blocks = []document.Block{slices.Concat(forms, roots, region, o.transferPropertyRows(s), o.orderRows(s.path.Function))}
	time, err := o.transferTimeBlocks(ctx, s)
	if err != nil {
		return nil, err
	}
	frequency, err := o.transferFrequencyBlocks(ctx, s)
	return slices.Concat(blocks, time, frequency), err
}

// TransferMatrix writes a row for each output, and a column for each input.
func (o Options) TransferMatrix(paths [][]transfer.Path) document.Table {
	table := document.Table{Header: []string{"H(s)"}}
	for _, path := range paths[0] {
		table.Header = append(table.Header, "from "+path.Input)
	}
	for _, row := range paths {
		cells := []document.Line{document.NewLine("to ", row[0].Output)}
		for _, path := range row {
			const cellCharacters = 120
			node := o.Style().Of(path.Value())
			if !o.Full {
				node = node.Shorten(cellCharacters)
			}
			cells = append(cells, roughly(node))
		}
		table.Rows = append(table.Rows, cells)
	}
	return table
}

func roughly(node *formula.Node) document.Line {
	if node.IsRounded() {
		return document.NewLine("≈ ", node)
	}
	return document.NewLine(node)
}

func lineRow(label string, parts ...any) document.Row {
	return document.Row{Label: label, Line: document.NewLine(parts...)}
}

// transferFormRows writes H(s) multiplied out and, where that differs, in factors.
func (o Options) transferFormRows(ctx context.Context, s *TransferStudy) (document.Rows, error) {
	style := o.Style()
	if len(s.path.Value().Symbols()) == 0 {
		form, err := s.path.ImpulseResponse().Numeric(ctx)
		if err != nil {
			return nil, err
		}
		notation, err := o.Notation(ctx, form)
		if style = notation.Style; err != nil {
			return nil, err
		}
	}
	row := func(label string, node *formula.Node) document.Row {
		left := formula.Call("H", formula.Symbol("s"))
		return document.Row{Label: label, Equation: &document.Equation{Left: left, Right: o.Shorten(node), Unit: s.path.Unit}}
	}
	num, den := s.path.Polynomials()
	expanded := formula.Quotient(fallingPowers(style, num...), fallingPowers(style, den...))
	rows := document.Rows{row("in s", expanded)}
	if !s.poles.known || !s.zeros.known || slices.ContainsFunc(slices.Concat(s.poles.roots, s.zeros.roots), hasSymbolicRadical) {
		return rows, nil
	}
	factored := formula.Quotient(formula.Product(style.Of(s.path.Gain()), rootFactors(style, s.zeros.roots)), rootFactors(style, s.poles.roots))
	if factored.Plain() != expanded.Plain() {
		rows = append(rows, row("factored", factored))
	}
	return rows, nil
}

// hasSymbolicRadical reports a root that is written in Greek letters or roots of symbols, which say
// less than the quadratic that it solves.
func hasSymbolicRadical(root signal.Pole) bool {
	return !root.At.IsNumber() && !root.Pair && (root.At.Re.HasRadical() || root.Multiplicity == 1 && root.At.Re.Terms() > 8)
}

// rootFactors writes Π(s - root), with each pair as a real quadratic.
func rootFactors(style exact.Style, roots []signal.Pole) *formula.Node {
	factors, one := make([]*formula.Node, len(roots)), exact.Int(1)
	for i, root := range roots {
		at := exact.Complex{Re: root.At.Re.Substitute(nil), Im: root.At.Im.Substitute(nil)}
		factor := fallingPowers(style, at.Re.Neg(), one)
		if root.Pair {
			factor = fallingPowers(style, at.Norm(), at.Re.Mul(exact.Int(-2)), one)
		}
		factors[i] = formula.Power(factor, formula.Int(int64(root.Multiplicity)))
	}
	return formula.Product(factors...)
}

func (o Options) transferRootRows(ctx context.Context, s *TransferStudy) (rows document.Rows, err error) {
	if s.poles.known {
		rows = o.PoleRows("poles", s.poles.roots)
	} else if rows, err = o.SignalPoleRows(ctx, s.path.ImpulseResponse()); len(rows) == 0 {
		rows = document.Rows{lineRow("poles", "the roots of the denominator, which have no closed form")}
	}
	if err != nil {
		return nil, err
	}
	where, err := o.WhereRows(ctx, s.path.ImpulseResponse(), s.path.StepResponse())
	rows = slices.Concat(rows, where, document.Rows{o.rootRow("zeros", s.zeros)})
	if s.hidden != nil {
		row := o.rootRow("hidden", s.hiddenPoles)
		row.Line = document.NewLine(row.Line, "   (natural modes that H(s) does not show)")
		rows = append(rows, row)
	}
	if dominant, ratio := transfer.Dominant(s.poles.roots); len(dominant) > 0 && len(dominant) < len(s.poles.roots) {
		row := o.rootRow("dominant", rootList{dominant, true})
		if !ratio.IsZero() {
			row.Line = document.NewLine(row.Line, "   (the next decay ", Figure(ratio.Float64(), "", 3), " times as fast)")
		}
		rows = append(rows, row)
	}
	return rows, err
}

// rootRow lists roots on one line.
func (o Options) rootRow(label string, list rootList) document.Row {
	if !list.known {
		return lineRow(label, "no one closed form: give the symbols values with --set")
	}
	var items []document.Line
	for _, root := range list.roots {
		line := o.Complex(exact.Complex{Re: root.At.Re.Substitute(nil), Im: root.At.Im.Substitute(nil)}, root.Pair)
		if root.Multiplicity > 1 {
			line = document.NewLine(line, " (multiplicity ", root.Multiplicity, ")")
		}
		items = append(items, line)
	}
	return lineRow(label, o.commaList(items))
}

// commaList joins items, or as many as are shown.
func (o Options) commaList(items []document.Line) document.Line {
	if len(items) == 0 {
		return document.NewLine("none")
	}
	line := items[0]
	for i, item := range items[1:] {
		if !o.Full && i+1 == shownTerms {
			return document.NewLine(line, ", … (--full shows all)")
		}
		line = document.NewLine(line, ", ", item)
	}
	return line
}

func (o Options) transferPropertyRows(s *TransferStudy) document.Rows {
	zeros, poles := s.path.Degrees()
	order := lineRow("order", fmt.Sprintf("%d, %s", poles, s.path.Properness()))
	if s.path.Properness() == transfer.Improper {
		order.Line = document.NewLine(order.Line, fmt.Sprintf(": the numerator has degree %d, so the gain grows without bound with frequency", zeros))
	}
	gain := lineRow("DC gain", "infinite: 0 is a pole")
	if dc, finite := s.path.DCGain(); finite {
		gain.Line = o.Quantity(dc, s.path.Unit)
	}
	return document.Rows{order, gain, {Label: "stability", Line: o.stabilityLine(s)}}
}

func (o Options) stabilityLine(s *TransferStudy) document.Line {
	line := document.NewLine(map[transfer.Stability]string{
		transfer.Stable:   "stable",
		transfer.Marginal: "marginal: simple poles on the imaginary axis",
		transfer.Unstable: "unstable",
		"":                "not decided: give the symbols values with --set",
	}[s.verdict.Class])
	if len(s.verdict.Conditions) > 0 {
		line = document.NewLine(s.verdict.Best, " if ", o.Shorten(allPositive(o.Style(), s.verdict.Conditions)))
	}
	switch {
	case s.verdict.Class == transfer.Unstable:
	case s.hidden != nil && s.hidden.Class == transfer.Unstable:
		line = document.NewLine(line, "; but a hidden mode is unstable")
	case s.path.Properness() == transfer.Improper:
		line = document.NewLine(line, "; but being improper, it is not BIBO stable")
	}
	return line
}

// orderRows gives the textbook figures of first and second order.
func (o Options) orderRows(f *transfer.Function) document.Rows {
	if first := f.FirstOrder(); first != nil {
		return document.Rows{
			lineRow("1st order", o.Equals(formula.Greek("tau"), first.Tau, "s")),
			lineRow("", "corner at ", o.Quantity(first.Corner, "Hz")),
		}
	}
	second := f.SecondOrder()
	if second == nil {
		return nil
	}
	class := second.Damping
	if class == "" && second.Zeta.Signs() == exact.Negative {
		class = "negatively damped"
	} else if class == "" {
		class = "the damping depends on the symbols"
	}
	rows := document.Rows{
		lineRow("2nd order", class),
		lineRow("", o.Equals(formula.Greek("omega_n"), second.Wn, "rad/s")),
		lineRow("", o.Equals(formula.Greek("zeta"), second.Zeta, "")),
	}
	if !second.Wd.IsZero() {
		remark := ""
		if second.Damping == "" && !second.Wd.IsNumber() {
			remark = "   (where underdamped)"
		}
		rows = append(rows, lineRow("", o.Equals(formula.Greek("omega_d"), second.Wd, "rad/s"), remark))
	}
	if q, finite := second.Q(); finite {
		rows = append(rows, lineRow("", o.Equals(formula.Symbol("Q"), q, "")))
	}
	return rows
}
