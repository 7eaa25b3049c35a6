package present

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/formula"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// How much of the working is set out, unless all of it is asked for.
const (
	workedShares    = 3  // rational functions of one transform
	workedOrder     = 10 // of one rational function
	workedIntervals = 3  // between switchings
	workedOutputs   = 4
	workedUnknowns  = 12
	workedElements  = 30
)

// worked returns how many of count things are set out.
func (o Options) worked(count, limit int) int {
	if o.Full {
		return count
	}
	return min(count, limit)
}

// working gathers the blocks of a worked solution. After an error it adds nothing that needs computing.
type working struct {
	Options
	ctx    context.Context
	space  *signal.Space
	blocks []document.Block
	err    error
}

func (w *working) add(blocks ...document.Block) { w.blocks = append(w.blocks, blocks...) }

func (w *working) say(parts ...any) { w.add(document.Paragraph(document.NewLine(parts...))) }

// ok keeps the first error, and reports whether there has been none.
func (w *working) ok(err error) bool {
	if w.err == nil {
		w.err = err
	}
	return w.err == nil
}

func (w *working) addRows(rows document.Rows, err error) {
	if w.ok(err) && len(rows) > 0 {
		w.add(rows)
	}
}

func (w *working) transformRow(label string, left *formula.Node, s *signal.Signal) document.Row {
	row, err := w.TransformRow(w.ctx, label, left, s)
	w.ok(err)
	return row
}

func (w *working) equationRow(label string, left, right *formula.Node) document.Row {
	return document.Row{Label: label, Equation: &document.Equation{Left: left, Right: w.Shorten(right)}}
}

func functionOfS(name string) *formula.Node { return formula.Call(name, formula.Symbol("s")) }

// InverseSteps works out the inverse of a signal's transform: the factored denominator, each
// partial-fraction coefficient, the transform pair of each term, and the result. The name is the
// signal's, such as "f", "theta" or "x - y". The blocks hold no heading.
func (o Options) InverseSteps(ctx context.Context, name string, s *signal.Signal, space *signal.Space) (blocks []document.Block, err error) {
	defer exact.Recover(&err)
	w := &working{Options: o, ctx: ctx, space: space}
	eras := s.Eras()
	for _, era := range eras[:o.worked(len(eras), workedIntervals)] {
		if era.Signal != s {
			w.say("For ", w.validity(era), ":")
		}
		w.invert(transformName(name), era.Signal)
	}
	w.sayRest(len(eras), workedIntervals, "intervals")
	w.addRows(o.TimeRows(ctx, "result", Named{Name: inTime(name).Text(), Signal: s}))
	return w.blocks, w.err
}

// sayRest accounts for what is not set out.
func (w *working) sayRest(count, limit int, things string) {
	if shown := w.worked(count, limit); shown < count {
		w.say(fmt.Sprintf("The rest of the %d %s go the same way (--full shows all).", count, things))
	}
}

func (w *working) validity(era signal.Era) document.Line {
	t := formula.Symbol("t")
	if era.Until == nil {
		return document.NewLine(t, " ≥ ", w.Quantity(era.From, "s"))
	}
	return document.NewLine(w.Quantity(era.From, "s"), " ≤ ", t, " < ", w.Quantity(*era.Until, "s"))
}

// invert works on a signal with no change of circuit. Delays are set aside first, as they have no poles.
func (w *working) invert(letter string, s *signal.Signal) {
	shares := s.Shares()
	if len(shares) == 0 {
		return
	}
	if first := shares[0].Copies[0]; len(shares) == 1 && len(shares[0].Copies) == 1 &&
		first.Delay.IsZero() && first.Period == nil && !first.Gain.IsApproximate() {
		base := s
		if s.TwoSided() {
			base = shares[0].Base
		}
		w.expand(functionOfS(letter), base, s)
		return
	}
	// The functions take the letters from F on, but for the whole's own and those that name other things.
	letters := strings.Replace("FGHPQWABDE", letter, "", 1)
	nameOf := func(i int) string { return letters[i%len(letters):][:1] + strings.Repeat("'", i/len(letters)) }
	w.say("Each rational function is inverted once; its copies follow by linearity and the shift theorem.")
	sum := w.Style().Sum(len(shares), func(i int) *formula.Node {
		return formula.Product(w.copies(shares[i].Copies), functionOfS(nameOf(i)))
	})
	w.add(append(document.Rows{w.equationRow("split", functionOfS(letter), sum)}, shiftRules(nameOf(0), shares, s.TwoSided())...))
	for i, share := range shares[:w.worked(len(shares), workedShares)] {
		if w.expand(functionOfS(nameOf(i)), share.Base, s); !s.TwoSided() {
			w.addRows(w.TimeRows(w.ctx, "inverse", Named{Name: strings.ToLower(nameOf(i)) + "(t)", Signal: share.Base}))
		}
	}
	w.sayRest(len(shares), workedShares, "functions")
}

// lag writes e^(-s·delay).
func (w *working) lag(delay exact.Value) *formula.Node {
	if delay.IsZero() {
		return formula.Int(1)
	}
	return formula.Call("exp", w.Style().Whole().Times(delay.Neg(), formula.Symbol("s")))
}

// copies writes Σ gain·e^(-s·delay), over 1 - e^(-s·period) for those that repeat.
func (w *working) copies(copies []signal.Copy) *formula.Node {
	style := w.Style()
	var terms []*formula.Node
	for len(copies) > 0 {
		period, n := copies[0].Period, 1
		for n < len(copies) && copies[n].Period == period {
			n++
		}
		term := style.Sum(n, func(i int) *formula.Node { return style.Times(copies[i].Gain, w.lag(copies[i].Delay)) })
		if period != nil {
			term = formula.Quotient(term, formula.Sum(formula.Int(1), formula.Neg(w.lag(*period))))
		}
		terms, copies = append(terms, term), copies[n:]
	}
	return formula.Sum(terms...)
}

// shiftRules states the theorems that turn copies in s into copies in t.
func shiftRules(letter string, shares []signal.Share, twoSided bool) document.Rows {
	uses := func(is func(signal.Copy) bool) bool {
		return slices.ContainsFunc(shares, func(share signal.Share) bool { return slices.ContainsFunc(share.Copies, is) })
	}
	T, k := formula.Symbol("T"), formula.Symbol("k")
	lag := formula.Call("exp", formula.Neg(formula.Product(T, formula.Symbol("s"))))
	shifted := func(by *formula.Node) *formula.Node {
		tau := formula.Sum(formula.Symbol("t"), formula.Neg(by))
		if twoSided {
			return formula.Call(strings.ToLower(letter), tau)
		}
		return formula.Product(formula.Call(strings.ToLower(letter), tau), formula.Call("u", tau))
	}
	var rows document.Rows
	if uses(func(c signal.Copy) bool { return !c.Delay.IsZero() }) {
		rows = append(rows, pairRow("shift", formula.Product(lag, functionOfS(letter)), shifted(T)))
	}
	if uses(func(c signal.Copy) bool { return c.Period != nil }) {
		repeated := formula.Quotient(functionOfS(letter), formula.Sum(formula.Int(1), formula.Neg(lag)))
		rows = append(rows, pairRow("repeat", repeated, formula.Series(shifted(formula.Product(k, T)), k)))
	}
	return rows
}

func pairRow(label string, transform, time *formula.Node) document.Row {
	row := document.Row{Label: label, Equation: &document.Equation{Left: transform, Right: time, Pair: true}}
	if transform.IsRounded() || time.IsRounded() {
		row.Line = document.NewLine("(rounded)")
	}
	return row
}

// expand sets out the partial fractions of a rational function. The whole signal, of which it is a
// share, says on which side of the region of convergence each pole lies.
func (w *working) expand(name *formula.Node, base, whole *signal.Signal) {
	forms, note, err := Forms(w.ctx, base)
	if !w.ok(err) {
		return
	}
	transform, _ := base.Rational()
	if order := transform.Order(); w.worked(order, workedOrder) < order && forms != nil {
		w.say(name, fmt.Sprintf(" is of order %d. Its poles are isolated with a proof, and each coefficient is a residue (--full shows all).", order))
		w.addRows(w.SignalPoleRows(w.ctx, base))
		return
	}
	rows := document.Rows{w.factoredRow(name, transform)}
	if forms == nil {
		w.add(rows)
		w.say("The working ends here: ", note, ".")
		return
	}
	definitions, err := w.WhereRows(w.ctx, base)
	w.ok(err)
	rows = append(rows, definitions...)
	for _, form := range forms {
		if form.When != nil {
			w.addRows(rows, nil)
			w.say("If ", w.Shorten(form.When), ", the case is ", form.Case, ":")
			rows = nil
		}
		rows = append(rows, w.fractionSteps(name, form, whole)...)
	}
	w.addRows(rows, nil)
}

// readsWellMonic reports whether to divide a factor by its leading coefficient: s + 1/3 and
// s² + (R/L)·s + 1/(L·C) read well, but 61·s² + 680500·s + 7 is better left alone.
func (w *working) readsWellMonic(p exact.Polynomial) bool {
	if lead := p[len(p)-1]; !lead.IsNumber() {
		return lead.Terms() == 1 && len(p) <= 3
	}
	return len(p) == 2 || w.fallingPowers(p).IsRounded() || !isStacked(w.fallingPowers(p.Monic()))
}

// factoredRow writes a rational function over the factors of its denominator.
func (w *working) factoredRow(name *formula.Node, f exact.Value) document.Row {
	num, den, err := w.space.Expander.Factor(w.ctx, f)
	if errors.As(err, new(*pfe.NoClosedFormError)) {
		num, den = f.Fraction()
	} else if !w.ok(err) {
		return document.Row{}
	}
	slices.SortStableFunc(den, func(a, b exact.Factor) int { return a.Base.Degree() - b.Base.Degree() })
	var factors []*formula.Node
	for _, factor := range den {
		coefficients := factor.Base.Coefficients()
		if lead := coefficients[len(coefficients)-1]; w.readsWellMonic(coefficients) {
			coefficients, num = coefficients.Monic(), num.Quo(lead.Pow(factor.Exponent))
		}
		node := formula.Power(w.fallingPowers(coefficients), formula.Int(int64(factor.Exponent)))
		if factors = append(factors, node); coefficients[0].IsZero() {
			factors = slices.Insert(factors[:len(factors)-1], 0, node)
		}
	}
	return w.equationRow("factored", name, formula.Quotient(w.fallingPowers(num.Coefficients()), formula.Product(factors...)))
}

// fallingPowers writes a polynomial with its coefficients as they are.
func (w *working) fallingPowers(p exact.Polynomial) *formula.Node {
	var terms []*formula.Node
	for k, c := range slices.Backward(p) {
		if !c.IsZero() {
			terms = append(terms, formula.Product(w.Style().Of(c), formula.Power(formula.Symbol("s"), formula.Int(int64(k)))))
		}
	}
	return formula.Sum(terms...)
}
