package present

import (
	"context"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/formula"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// FractionRows writes a form's transform as real partial fractions, in one row for each delay. The rows
// add up to the transform; for a source that repeats, to that of its first period.
func (o Options) FractionRows(ctx context.Context, form *signal.Form) (rows document.Rows, err error) {
	defer exact.Recover(&err)
	notation, err := o.Notation(ctx, form)
	if err != nil {
		return nil, err
	}
	groups := form.Fractions()
	if len(groups) == 0 {
		groups = []signal.Group{{}}
	}
	for i, g := range groups {
		if !o.Full && i == shownTerms-1 && len(groups) > shownTerms {
			rows = append(rows, document.Row{Line: document.NewLine("and ", len(groups)-i, " more delays (--full shows all)")})
			break
		}
		node := partialFractions(notation.Style, g.Expansion)
		if !g.Delay.IsZero() {
			node = delayedFractions(node, formula.Call("exp", notation.Whole().Rate(g.Delay.Neg(), formula.Symbol("s"))))
		}
		row := document.Row{Equation: &document.Equation{Right: o.Shorten(node)}}
		if i > 0 {
			row.Label = "plus"
		}
		rows = append(rows, row)
	}
	if form.Repeats() {
		rows = append(rows, document.Row{Line: document.NewLine("with what repeats given for its first period")})
	}
	return labelled("fractions", rows), nil
}

// delayedFractions multiplies fractions by a lag, which goes above the bar of a lone one.
func delayedFractions(fractions, lag *formula.Node) *formula.Node {
	switch fractions.Op {
	case formula.OpNeg:
		return formula.Neg(delayedFractions(fractions.Args[0], lag))
	case formula.OpQuotient:
		return formula.Quotient(formula.Product(fractions.Args[0], lag), fractions.Args[1])
	case formula.OpSum:
		return formula.Product(lag, fractions)
	}
	return formula.Product(fractions, lag)
}

// partialFractions writes the polynomial part, then each pole's fractions in rising powers.
func partialFractions(style exact.Style, x pfe.Expansion) *formula.Node {
	return formula.Sum(fallingPowers(style, x.Impulses...), style.Sum(len(x.Modes), func(i int) *formula.Node {
		mode := x.Modes[i]
		base, numerators := realFractions(style, mode)
		numerators = slices.DeleteFunc(numerators, func(n numerator) bool { return n.constant.IsZero() && n.slope.IsZero() })
		return style.Sum(len(numerators), func(k int) *formula.Node { return numerators[k].over(style, base) })
	}))
}

// fallingPowers writes Σ coefficients[k]·sᵏ.
func fallingPowers(style exact.Style, coefficients ...exact.Value) *formula.Node {
	var powers []int
	for k, c := range slices.Backward(coefficients) {
		if !c.IsZero() {
			powers = append(powers, k)
		}
	}
	return style.Sum(len(powers), func(i int) *formula.Node {
		return style.Times(coefficients[powers[i]], formula.Power(formula.Symbol("s"), formula.Int(int64(powers[i]))))
	})
}

// numerator is slope·s + constant, over a power of a pole's real factor.
type numerator struct {
	slope, constant exact.Value
	power           int
}

func (n numerator) over(style exact.Style, base *formula.Node) *formula.Node {
	below := formula.Power(base, formula.Int(int64(n.power)))
	if !n.slope.IsZero() && n.slope.LooksNegative() {
		return formula.Neg(formula.Quotient(fallingPowers(style, n.constant.Neg(), n.slope.Neg()), below))
	}
	return formula.Quotient(fallingPowers(style, n.constant, n.slope), below)
}

// realFractions returns a mode's real factor and the numerators over its powers.
func realFractions(style exact.Style, mode pfe.Mode) (base *formula.Node, numerators []numerator) {
	p, one := mode.Pole.At, exact.Int(1)
	weights, factorial := make([]exact.Complex, len(mode.Coefficients)), one
	for k, c := range mode.Coefficients {
		weights[k], factorial = c.Scale(factorial), factorial.Mul(exact.Int(int64(k+1)))
	}
	base = fallingPowers(style, p.Re.Neg(), one)
	if !mode.Pole.Pair {
		for k, w := range weights {
			numerators = append(numerators, numerator{constant: w.Re, power: k + 1})
		}
		return base, numerators
	}
	if p.IsNumber() {
		return fallingPowers(style, p.Norm(), p.Re.Mul(exact.Int(-2)), one), pairNumerators(p, weights)
	}
	return formula.Sum(formula.Power(base, formula.Int(2)), style.Of(p.Im.Mul(p.Im))), pairNumerators(p, weights)
}

// pairNumerators turns Σ weights[k]/(s - p)^(k+1) and its conjugate into Σ (A·s + B)/Qᵏ. With
// p = σ + jω, x = s - σ and Q = x² + ω², Horner's rule multiplies by 1/(s - p) = (x + jω)/Q, and
// (a + b·x)(x + jω)/Q = b + (jω·c + c·x)/Q, where c = a + jω·b.
func pairNumerators(p exact.Complex, weights []exact.Complex) []numerator {
	jOmega := exact.Complex{Im: p.Im}
	a, b := make([]exact.Complex, len(weights)+1), make([]exact.Complex, len(weights)+1) // over each power of Q
	for done := range weights {
		a[0] = weights[len(weights)-1-done]
		for k := done; k >= 0; k-- {
			c := a[k].Add(jOmega.Mul(b[k]))
			a[k+1], b[k+1] = a[k+1].Add(jOmega.Mul(c)), c
			a[k], b[k] = b[k], exact.Complex{}
		}
	}
	numerators := make([]numerator, len(weights))
	for k := range numerators {
		slope := b[k+1].Re.Mul(exact.Int(2))
		numerators[k] = numerator{slope, a[k+1].Re.Mul(exact.Int(2)).Sub(slope.Mul(p.Re)), k + 1}
	}
	return numerators
}
