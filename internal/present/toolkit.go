package present

import (
	"context"
	"slices"
	"strings"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/chart"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/formula"
	"github.com/ringdown-go/ringdown/internal/signal"
)

// Pair is a signal in JSON with its region of convergence, which is null where symbols hide it.
type Pair struct {
	Signal
	ROC      *ROC `json:"roc"`
	TwoSided bool `json:"two_sided"`
}

// ROC is the strip Left < Re s < Right. A nil side is unbounded.
type ROC struct {
	Left  any `json:"left"`
	Right any `json:"right"`
}

// PairJSON describes a signal and its region of convergence, with notes on what is missing.
func (o Options) PairJSON(ctx context.Context, s *signal.Signal) (pair Pair, notes []string, err error) {
	defer exact.Recover(&err)
	var note string
	if pair.Signal, note, err = o.SignalJSON(ctx, s); err != nil {
		return pair, nil, err
	}
	pair.TwoSided, notes = s.TwoSided(), withNote(nil, note)
	bounds, known, err := boundsOf(ctx, s)
	if known {
		pair.ROC = &ROC{tightest(bounds.Left, 1), tightest(bounds.Right, -1)}
	} else {
		notes = append(notes, "the region of convergence depends on the symbols; give them values with --set")
	}
	return pair, notes, err
}

// boundsOf returns a signal's region of convergence, unless symbols hide its poles.
func boundsOf(ctx context.Context, s *signal.Signal) (bounds signal.Bounds, known bool, err error) {
	if forms, _, err := Forms(ctx, s); len(forms) != 1 {
		return bounds, false, err
	}
	bounds, err = s.Bounds(ctx)
	return bounds, err == nil, err
}

// tightest returns the greatest of the bounds for a direction of 1, or the least for -1, by
// (a + b ± |a - b|)/2. It is nil where there are none.
func tightest(bounds []exact.Value, direction int64) any {
	switch len(bounds) {
	case 0:
		return nil
	case 1:
		return Number(bounds[0])
	}
	style, two := exact.Style{Digits: jsonDigits, SpellOut: true}, formula.Int(2)
	var of func(bounds []exact.Value) *formula.Node
	of = func(bounds []exact.Value) *formula.Node {
		if len(bounds) == 1 {
			return style.Of(bounds[0])
		}
		a, b := of(bounds[:len(bounds)/2]), of(bounds[len(bounds)/2:])
		gap := formula.Call("sqrt", formula.Power(formula.Sum(a, formula.Neg(b)), two))
		return formula.Quotient(formula.Sum(a, b, formula.Product(formula.Int(direction), gap)), two)
	}
	return of(bounds).Plain()
}

// convergenceRows writes a signal's region of convergence.
func (o Options) convergenceRows(ctx context.Context, s *signal.Signal) (document.Rows, error) {
	bounds, known, err := boundsOf(ctx, s)
	side := func(values []exact.Value, tightest string) document.Line {
		nodes := make([]*formula.Node, len(values))
		for i, v := range values {
			nodes[i] = o.Style().Of(v)
		}
		node := nodes[0]
		if len(nodes) > 1 {
			node = formula.Call(tightest, nodes...)
		}
		if node.IsRounded() {
			return document.NewLine(o.Shorten(node), "…")
		}
		return document.NewLine(o.Shorten(node))
	}
	line := document.NewLine("all s")
	switch left, right := len(bounds.Left) > 0, len(bounds.Right) > 0; {
	case !known && s.TwoSided():
		line = document.NewLine("as far as the nearest poles")
	case !known:
		line = document.NewLine("right of every pole")
	case left && right:
		line = document.NewLine(side(bounds.Left, "max"), " < Re s < ", side(bounds.Right, "min"))
	case left:
		line = document.NewLine("Re s > ", side(bounds.Left, "max"))
	case right:
		line = document.NewLine("Re s < ", side(bounds.Right, "min"))
	}
	return document.Rows{{Label: "region", Line: line}}, err
}

// inTime writes name(t), for a name that may have primes; anything else, such as x + y, stays as it is.
func inTime(name string) *formula.Node {
	if strings.ContainsAny(name, " +-*/()") || strings.IndexAny(name, "0123456789.") == 0 {
		return formula.Symbol(name)
	}
	return formula.Call(name, formula.Symbol("t"))
}

// inS writes the transform of a function: Y(s) for y.
func inS(name string) *formula.Node {
	letters := []rune(name)
	return formula.Call(strings.ToUpper(string(letters[:1]))+string(letters[1:]), formula.Symbol("s"))
}

// rowMaker writes some rows of a document.
type rowMaker func() (document.Rows, error)

func rowsFrom(makers ...rowMaker) (rows document.Rows, err error) {
	defer exact.Recover(&err)
	for _, maker := range makers {
		more, err := maker()
		if err != nil {
			return nil, err
		}
		rows = append(rows, more...)
	}
	return rows, nil
}

// signalWriter makes the rows about one signal.
type signalWriter struct {
	Options
	Named
	transform *formula.Node // what to call its transform
}

// renamed gives each equation the left side name(t).
func (w signalWriter) renamed(rows document.Rows, err error) (document.Rows, error) {
	for _, row := range rows {
		if row.Equation != nil {
			row.Equation.Left = inTime(w.Name)
		}
	}
	return rows, err
}

func (w signalWriter) time(ctx context.Context, label string) rowMaker {
	return func() (document.Rows, error) {
		return w.renamed(w.TimeRows(ctx, label, Named{Name: inTime(w.Name).Text(), Signal: w.Signal}))
	}
}

// typedTime is time, with a remark where the formula does not hold for all t.
func (w signalWriter) typedTime(ctx context.Context, label string) rowMaker {
	return func() (document.Rows, error) {
		rows, err := w.time(ctx, label)()
		for i := range rows {
			if rows[i].Equation != nil && !w.Signal.TwoSided() {
				rows[i].Line = document.NewLine("for t ≥ 0")
			}
		}
		return rows, err
	}
}

// pieces writes a signal with several edges as one formula between each two.
func (w signalWriter) pieces(ctx context.Context) rowMaker {
	return func() (rows document.Rows, err error) {
		forms, _, err := Forms(ctx, w.Signal)
		if len(forms) != 1 {
			return nil, err
		}
		stretches := forms[0].Stretches()
		if len(stretches) < 3 {
			return nil, nil
		}
		notation, err := w.Notation(ctx, forms[0])
		notation.Style = notation.Whole()
		for i, stretch := range stretches {
			node := notation.Modes(stretch.Modes, formula.Symbol("t"))
			if node.IsRounded() || node.Size() > shownCharacters/4 {
				return nil, err // it would say less than the formula with steps
			}
			if i > 0 || w.Signal.TwoSided() || !stretch.To.IsZero() {
				rows = append(rows, document.Row{Equation: &document.Equation{Right: node}, Line: stretchLine(notation.Style, stretch)})
			}
		}
		return labelled("in pieces", rows), err
	}
}

func stretchLine(style exact.Style, stretch signal.Stretch) document.Line {
	switch {
	case stretch.From == nil:
		return document.NewLine("for t < ", style.Of(*stretch.To))
	case stretch.To == nil:
		return document.NewLine("for t ≥ ", style.Of(*stretch.From))
	}
	return document.NewLine("for ", style.Of(*stretch.From), " ≤ t < ", style.Of(*stretch.To))
}

// laplace writes the transform, then its partial fractions where they say something else.
func (w signalWriter) laplace(ctx context.Context) rowMaker {
	return func() (document.Rows, error) {
		row, err := w.TransformRow(ctx, "in s", w.transform, w.Signal)
		if err != nil {
			return nil, err
		}
		rows := document.Rows{row}
		forms, _, err := Forms(ctx, w.Signal)
		if len(forms) != 1 {
			return rows, err
		}
		fractions, err := w.FractionRows(ctx, forms[0])
		if len(fractions) == 1 && fractions[0].Equation.Right.Plain() == row.Equation.Right.Plain() ||
			len(fractions) > 1 && !slices.ContainsFunc(forms[0].Fractions(), hasSeveralFractions) {
			return rows, err
		}
		return append(rows, fractions...), err
	}
}

func hasSeveralFractions(g signal.Group) bool {
	count := min(len(g.Impulses), 1)
	for _, mode := range g.Modes {
		for _, c := range mode.Coefficients {
			if !c.IsZero() {
				count++
			}
		}
	}
	return count > 1
}

// poles lists the poles. One to the right of the region of convergence does not make the signal grow.
func (w signalWriter) poles(ctx context.Context) rowMaker {
	return func() (document.Rows, error) {
		forms, _, err := Forms(ctx, w.Signal)
		if !w.Signal.TwoSided() || len(forms) != 1 || len(forms[0].Poles()) == 0 {
			return w.SignalPoleRows(ctx, w.Signal)
		}
		var line document.Line
		for i, pole := range forms[0].Poles() {
			if i > 0 {
				line = document.NewLine(line, ", ")
			}
			if line = document.NewLine(line, w.Complex(pole.At, pole.Pair)); pole.Multiplicity > 1 {
				line = document.NewLine(line, " (multiplicity ", pole.Multiplicity, ")")
			}
		}
		return document.Rows{{Label: "poles", Line: line}}, err
	}
}

func (w signalWriter) region(ctx context.Context) rowMaker {
	return func() (document.Rows, error) { return w.convergenceRows(ctx, w.Signal) }
}

func (w signalWriter) where(ctx context.Context, others ...*signal.Signal) rowMaker {
	return func() (document.Rows, error) { return w.WhereRows(ctx, append(others, w.Signal)...) }
}

// ending writes the parts, if they are asked for, and the limits.
func (w signalWriter) ending(ctx context.Context) rowMaker {
	return func() (document.Rows, error) {
		return rowsFrom(
			func() (document.Rows, error) { return w.renamed(w.PartRows(ctx, w.Named)) },
			func() (document.Rows, error) { return w.LimitRows(ctx, w.Named) })
	}
}

func symbolRows(symbols []string) document.Rows {
	if len(symbols) == 0 {
		return nil
	}
	return document.Rows{{Label: "symbols", Line: document.NewLine(strings.Join(symbols, ", "))}}
}

func (o Options) writerOf(n Named) signalWriter { return signalWriter{o, n, inS(n.Name)} }

// Inverse writes a transform, its partial fractions and its function of time.
func (o Options) Inverse(ctx context.Context, n Named) ([]document.Block, []string, error) {
	w := o.writerOf(n)
	return w.blocks(ctx, w.laplace(ctx), w.poles(ctx), w.region(ctx), w.where(ctx), w.typedTime(ctx, "in t"), w.pieces(ctx), w.ending(ctx))
}

// Forward writes a function of time as it was read, and its transform. Both keep their exact form, unless
// digits are asked for.
func (o Options) Forward(ctx context.Context, n Named) ([]document.Block, []string, error) {
	o.Exact = o.Exact || o.Digits == 0
	w := o.writerOf(n)
	return w.blocks(ctx, w.typedTime(ctx, "in t"), w.pieces(ctx), w.laplace(ctx), w.region(ctx), w.poles(ctx), w.where(ctx), w.ending(ctx))
}

// Convolution writes two functions of time as they were read, and their convolution.
func (o Options) Convolution(ctx context.Context, first, second, result Named) ([]document.Block, []string, error) {
	w := o.writerOf(result)
	return w.blocks(ctx, o.writerOf(first).typedTime(ctx, "first"), o.writerOf(second).typedTime(ctx, "second"),
		w.laplace(ctx), w.region(ctx), w.where(ctx, first.Signal, second.Signal), w.typedTime(ctx, first.Name+" * "+second.Name), w.pieces(ctx), w.ending(ctx))
}

// blocks writes the signal's symbols, the given rows and the samples, with a note if it has no formula.
func (w signalWriter) blocks(ctx context.Context, makers ...rowMaker) (blocks []document.Block, notes []string, err error) {
	defer exact.Recover(&err)
	rows, err := rowsFrom(makers...)
	if err != nil {
		return nil, nil, err
	}
	blocks = []document.Block{slices.Concat(symbolRows(w.Signal.Symbols()), rows)}
	if len(w.At) > 0 {
		table, err := w.SampleTable(ctx, w.Named)
		if err != nil {
			return nil, nil, err
		}
		blocks = append(blocks, table)
	}
	_, note, err := Forms(ctx, w.Signal)
	return blocks, withNote(nil, note), err
}

// SignalPanels draws each signal in a panel of its own, over one stretch of time.
func SignalPanels(ctx context.Context, title string, signals []Named, w Window) (chart.Waveforms, error) {
	result := chart.Waveforms{Title: title}
	forms, w, err := w.Fit(ctx, signals)
	if err != nil {
		return result, err
	}
	for i, n := range signals {
		curve, err := Curve(ctx, forms[i], n.Name, chart.Total, w)
		if err != nil {
			return result, err
		}
		result.Panels = append(result.Panels, chart.Panel{Name: n.Name, Unit: n.Unit, Curves: []chart.Curve{curve}})
	}
	return result, nil
}
