package present

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/formula"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// workedFraction is coefficient/(s - pole)^power, plus its conjugate where the pole is one of a pair.
type workedFraction struct {
	mode        pfe.Mode
	power       int
	name        *formula.Node
	coefficient exact.Complex
}

// workedFractions lists the fractions of each pole from the highest power down, as they are found.
// The term c·tᵏ·e^(pt) comes from k!·c/(s - p)^(k+1).
func workedFractions(modes []pfe.Mode, letter string) []workedFraction {
	var fractions []workedFraction
	for _, mode := range modes {
		for k, c := range slices.Backward(mode.Coefficients) {
			name := formula.Symbol(fmt.Sprint(letter, len(fractions)+1))
			fractions = append(fractions, workedFraction{mode, k + 1, name, c.Scale(stepFactorial(k))})
		}
	}
	return fractions
}

func stepFactorial(n int) exact.Value {
	if n < 2 {
		return exact.Int(1)
	}
	return stepFactorial(n - 1).Mul(exact.Int(int64(n)))
}

// coefficientLetter returns a letter that starts none of the symbols.
func coefficientLetter(symbols []string) string {
	letter := "K"
	for slices.ContainsFunc(symbols, func(name string) bool { return strings.HasPrefix(name, letter) }) {
		letter += "K"
	}
	return letter
}

// fractionSteps writes one case of a rational function: its poles, the shape of its expansion, each
// coefficient with the rule that gives it, and each term's transform pair.
func (w *working) fractionSteps(name *formula.Node, form *signal.Form, whole *signal.Signal) document.Rows {
	notation, err := w.Notation(w.ctx, form)
	groups := form.Groups()
	if !w.ok(err) || len(groups) == 0 {
		return nil
	}
	letter := coefficientLetter(whole.Symbols())
	writer := fractionWriter{w.Options, notation, formula.Symbol(letter)}
	fractions := workedFractions(groups[0].Modes, letter)
	quotient := w.fallingPowers(groups[0].Impulses)

	var coefficients, pairs document.Rows
	if !quotient.IsZero() {
		pairs = writer.impulsePairs(quotient, groups[0].Impulses)
	}
	terms, lastRule := []*formula.Node{quotient}, ""
	for _, f := range fractions {
		terms = append(terms, writer.fraction(f, f.name))
		coefficient := w.equationRow("", f.name, writer.complex(f.coefficient))
		coefficient.Line = writer.residueRule(name, f)
		coefficients = append(coefficients, coefficient)
		when, err := sideOf(f.mode.Pole, whole)
		if !w.ok(err) || f.coefficient.IsZero() {
			continue
		}
		rule := writer.generalPair(f, when)
		if key := rule.Equation.Right.Plain(); key != lastRule {
			pairs, lastRule = append(pairs, rule), key
		}
		pairs = append(pairs, writer.ownPair(f, when))
	}
	expansion := w.equationRow("fractions", name, formula.Sum(terms...))
	if !quotient.IsZero() && len(fractions) > 0 {
		expansion.Line = document.NewLine("long division gives the polynomial part")
	}
	return slices.Concat(w.PoleRows("poles", form.Poles()), document.Rows{expansion}, labelled("residues", coefficients), pairs)
}

// fractionWriter writes fractions in the notation of the result that they add up to.
type fractionWriter struct {
	options  Options
	notation signal.Notation
	letter   *formula.Node // stands for any coefficient
}

func conjugateOf(name *formula.Node) *formula.Node { return formula.Power(name, formula.Symbol("*")) }

func (fw fractionWriter) complex(z exact.Complex) *formula.Node {
	return formula.Sum(fw.notation.Of(z.Re), imaginaryTerm(fw.notation.Of(z.Im)))
}

// imaginaryTerm writes j times a size as poles are written: 2j, j/4 and j·ω.
func imaginaryTerm(size *formula.Node) *formula.Node {
	switch size.Op {
	case formula.OpNeg:
		return formula.Neg(imaginaryTerm(formula.Neg(size)))
	case formula.OpQuotient:
		return formula.Quotient(imaginaryTerm(size.Args[0]), size.Args[1])
	case formula.OpNumber:
		return formula.Product(size, formula.Symbol("j"))
	}
	return formula.Product(formula.Symbol("j"), size)
}

// factor writes (s - pole)^power.
func (fw fractionWriter) factor(pole exact.Complex, power int) *formula.Node {
	return formula.Power(formula.Sum(formula.Symbol("s"), fw.complex(pole.Scale(exact.Int(-1)))), formula.Int(int64(power)))
}

func (fw fractionWriter) fraction(f workedFraction, top *formula.Node) *formula.Node {
	pole := f.mode.Pole
	node := formula.Quotient(top, fw.factor(pole.At, f.power))
	if pole.Pair {
		node = formula.Sum(node, formula.Quotient(conjugateOf(top), fw.factor(pole.At.Conj(), f.power)))
	}
	return node
}

// residueRule says where a coefficient comes from: at a pole of multiplicity m, that of the power
// m - n is the n-th derivative of (s - p)ᵐ·F(s) there, over n!.
func (fw fractionWriter) residueRule(name *formula.Node, f workedFraction) document.Line {
	multiplicity := len(f.mode.Coefficients)
	covered := fw.options.Shorten(formula.Product(fw.factor(f.mode.Pole.At, multiplicity), name))
	place := document.NewLine(" at ", fw.options.Shorten((&document.Equation{Left: formula.Symbol("s"), Right: fw.complex(f.mode.Pole.At)}).Relation()))
	switch n := multiplicity - f.power; n {
	case 0:
		return document.NewLine("from ", covered, place)
	case 1:
		return document.NewLine("from the derivative of ", covered, place)
	default:
		return document.NewLine("from derivative ", n, " of ", covered, place, ", over ", n, "!")
	}
}

// side is when a term holds.
type side int

const (
	causal     side = iota // for t ≥ 0, which is all that is asked
	rightSided             // of a two-sided signal
	leftSided
)

func sideOf(pole *pfe.Pole, s *signal.Signal) (side, error) {
	isLeft, err := s.IsLeftSided(pole)
	switch {
	case isLeft:
		return leftSided, err
	case s.TwoSided():
		return rightSided, err
	}
	return causal, err
}

// gate turns the causal inverse of a fraction into the one on this side.
func (s side) gate(time *formula.Node) *formula.Node {
	switch t := formula.Symbol("t"); s {
	case leftSided:
		return formula.Product(formula.Neg(time), formula.Call("u", formula.Neg(t)))
	case rightSided:
		return formula.Product(time, formula.Call("u", t))
	}
	return time
}

// generalPair writes the line of a table of transforms that inverts a fraction.
func (fw fractionWriter) generalPair(f workedFraction, when side) document.Row {
	s, t, K, power := formula.Symbol("s"), formula.Symbol("t"), fw.letter, formula.Int(int64(f.power))
	over := func(top *formula.Node, pole ...*formula.Node) *formula.Node {
		return formula.Quotient(top, formula.Power(formula.Sum(append([]*formula.Node{s}, pole...)...), power))
	}
	growth := func(rate *formula.Node) *formula.Node { return formula.Call("exp", formula.Product(rate, t)) }
	ramp := formula.Quotient(formula.Power(t, formula.Int(int64(f.power-1))), exact.Style{}.Of(stepFactorial(f.power-1)))
	var transform, time *formula.Node
	switch pole, p := f.mode.Pole, formula.Symbol("p"); {
	case pole.AtOrigin():
		transform, time = over(K), formula.Product(K, ramp)
	case !pole.Pair:
		transform, time = over(K, formula.Neg(p)), formula.Product(K, ramp, growth(p))
	default:
		sigma, omega := formula.Greek("sigma"), formula.Greek("omega")
		jOmega, angle := formula.Product(formula.Symbol("j"), omega), formula.Product(omega, t)
		transform = formula.Sum(over(K, formula.Neg(sigma), formula.Neg(jOmega)), over(conjugateOf(K), formula.Neg(sigma), jOmega))
		wave := formula.Sum(formula.Product(formula.Call("Re", K), formula.Call("cos", angle)),
			formula.Neg(formula.Product(formula.Call("Im", K), formula.Call("sin", angle))))
		if fw.notation.Polar {
			wave = formula.Product(formula.Call("abs", K), formula.Call("cos", formula.Sum(angle, formula.Call("arg", K))))
		}
		time = formula.Product(formula.Int(2), ramp, growth(sigma), wave)
	}
	row := pairRow("pair", transform, when.gate(time))
	if when == leftSided {
		row.Line = document.NewLine("for a pole right of the region of convergence")
	}
	return row
}

func isStacked(n *formula.Node) bool {
	return n.Op == formula.OpQuotient || slices.ContainsFunc(n.Args, isStacked)
}

// ownPair writes a fraction beside its inverse, with the coefficient's value where that is simple.
func (fw fractionWriter) ownPair(f workedFraction, when side) document.Row {
	const short = 20
	top := fw.complex(f.coefficient)
	if top.Size() > short || f.mode.Pole.Pair || isStacked(top) {
		top = f.name
	}
	alone := pfe.Mode{Pole: f.mode.Pole, Coefficients: make([]exact.Complex, f.power)}
	alone.Coefficients[f.power-1] = f.mode.Coefficients[f.power-1]
	time := when.gate(fw.notation.Modes([]pfe.Mode{alone}, formula.Symbol("t")))
	return pairRow("so", fw.options.Shorten(fw.fraction(f, top)), fw.options.Shorten(time))
}

// impulsePairs inverts the polynomial part.
func (fw fractionWriter) impulsePairs(quotient *formula.Node, weights exact.Polynomial) document.Rows {
	t, n := formula.Symbol("t"), formula.Symbol("n")
	var terms []*formula.Node
	for order, weight := range slices.Backward(weights) {
		if !weight.IsZero() {
			terms = append(terms, fw.notation.Times(weight, formula.Call("delta", t, formula.Int(int64(order)))))
		}
	}
	rule := pairRow("pair", fw.letter, formula.Product(fw.letter, formula.Call("delta", t)))
	if len(weights) > 1 {
		rule = pairRow("pair", formula.Product(fw.letter, formula.Power(formula.Symbol("s"), n)), formula.Product(fw.letter, formula.Call("delta", t, n)))
	}
	return document.Rows{rule, pairRow("so", fw.options.Shorten(quotient), fw.options.Shorten(formula.Sum(terms...)))}
}
