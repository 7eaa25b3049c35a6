package transfer

import (
	"context"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// Stability says where the poles lie. It is "" where symbols decide.
type Stability string

// The classes.
const (
	Stable   Stability = "stable"   // every pole is left of the imaginary axis
	Marginal Stability = "marginal" // simple poles on the axis, and none to its right
	Unstable Stability = "unstable" // a pole to the right, or a repeated one on the axis
)

// Stability classifies the poles, exactly. With symbols, a class holds for all their values, but for
// isolated ones that make a coefficient vanish.
func (f *Function) Stability(ctx context.Context) (Stability, error) {
	verdict, err := f.Judge(ctx)
	return verdict.Class, err
}

// Verdict is a Stability or, where symbols decide, what it takes to have one.
type Verdict struct {
	Class Stability
	// Where Class is "", the function is of class Best if all of Conditions are positive. There are
	// none where they would be too long to work out.
	Best       Stability
	Conditions []exact.Value
}

// Judge classifies the poles: numbers by their proven sides, and symbols by Routh's test.
func (f *Function) Judge(ctx context.Context) (verdict Verdict, err error) {
	defer exact.Recover(&err)
	if den := denominatorOf(f.h); len(den.Symbols()) == 0 {
		poles, err := f.Poles(ctx)
		return Verdict{Class: classOf(poles)}, err
	}
	// The roots on the axis are among those that p(s) shares with p(-s).
	var test hurwitzTest
	symmetric := exact.Int(1)
	_, factors := f.h.Fraction()
	for _, factor := range factors {
		shared := exact.GCD(factor.Base, mirrored(factor.Base))
		symmetric = symmetric.Mul(shared.Pow(factor.Exponent))
		if err := f.requireLeft(ctx, &test, factor.Base.DivExact(shared)); err != nil {
			return Verdict{}, err
		}
	}
	best := Stable
	if symmetric.Degree() > 0 {
		// An even or odd g has only simple roots on the axis just where g + g′ has only roots to the left.
		best = Marginal
		if err := test.require(ctx, symmetric.Add(symmetric.Derivative())); err != nil {
			return Verdict{}, err
		}
	}
	return test.verdict(best), nil
}

func classOf(poles []signal.Pole) Stability {
	class := Stable
	for _, pole := range poles {
		switch {
		case pole.Side == pfe.Right, pole.Side == pfe.Axis && pole.Multiplicity > 1:
			return Unstable
		case pole.Side == pfe.Axis:
			class = Marginal
		}
	}
	return class
}

// requireLeft adds to the test that all the roots of p lie to the left.
func (f *Function) requireLeft(ctx context.Context, test *hurwitzTest, p exact.Value) error {
	switch isReal := f.space.Expander.RealPoles; {
	case p.Degree() == 0:
		return nil
	case len(p.Symbols()) == 0:
		poles, err := f.space.Poles(ctx, p.Inv())
		test.fails = test.fails || classOf(poles) != Stable
		return err
	case isReal != nil && isReal(p):
		test.requireOneSign(p.Coefficients()) // real roots need no more
		return nil
	}
	return test.require(ctx, p)
}

// mirrored returns p(-s).
func mirrored(p exact.Value) exact.Value {
	c := p.Coefficients()
	for k := 1; k < len(c); k += 2 {
		c[k] = c[k].Neg()
	}
	return c.Value()
}

// hurwitzTest gathers what must be positive for polynomials to have all their roots on the left.
type hurwitzTest struct {
	fails      bool // for all values of the symbols
	tooLong    bool
	conditions []exact.Value
}

func (t *hurwitzTest) verdict(best Stability) Verdict {
	switch {
	case t.fails:
		return Verdict{Class: Unstable}
	case t.tooLong:
		return Verdict{Best: best}
	case len(t.conditions) > 0:
		return Verdict{Best: best, Conditions: t.conditions}
	}
	return Verdict{Class: best}
}

func (t *hurwitzTest) requirePositive(v exact.Value) {
	switch signs := v.Signs(); {
	case signs&exact.Positive == 0:
		t.fails = true
	case signs != exact.Positive && !slices.ContainsFunc(t.conditions, func(c exact.Value) bool { return c.Quo(v).Signs() == exact.Positive }):
		t.conditions = append(t.conditions, v)
	}
}

func (t *hurwitzTest) requireOneSign(c exact.Polynomial) {
	lead := c[len(c)-1]
	if lead.Signs() == exact.Positive {
		lead = exact.Int(1)
	}
	for _, coefficient := range c[:len(c)-1] {
		t.requirePositive(coefficient.Quo(lead))
	}
}

// maxRouthWork bounds the terms of a product in Routh's table, which grow exponentially with the order.
const maxRouthWork = 200_000

// require applies the test of Liénard and Chipart: coefficients of one sign, and every other Hurwitz
// minor positive. The minors head the rows of Routh's table when that is kept free of fractions.
func (t *hurwitzTest) require(ctx context.Context, p exact.Value) error {
	c := p.Coefficients()
	t.requireOneSign(c)
	degree := len(c) - 1
	if c[degree].Signs() != exact.Positive {
		c = c.Monic()
	}
	var rows [2][]exact.Value
	for k := range c {
		rows[k%2] = append(rows[k%2], c[degree-k])
	}
	upper, lower := rows[0], rows[1]
	divisor, nextDivisor := exact.Int(1), exact.Int(1)
	for k := 2; k < degree && !t.fails; k++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		if longest(upper)*longest(lower) > maxRouthWork {
			t.tooLong = true
			break
		}
		row := routhRow(upper, lower, divisor)
		if (degree-k)%2 == 1 || row[0].IsZero() {
			t.requirePositive(row[0])
		}
		divisor, nextDivisor = nextDivisor, lower[0]
		upper, lower = lower, row
	}
	return nil
}

func routhRow(upper, lower []exact.Value, divisor exact.Value) []exact.Value {
	row := make([]exact.Value, len(upper)-1)
	for i := range row {
		if row[i] = lower[0].Mul(upper[i+1]); i+1 < len(lower) {
			row[i] = row[i].Sub(upper[0].Mul(lower[i+1]))
		}
		row[i] = row[i].Quo(divisor)
	}
	return row
}

func longest(values []exact.Value) (terms int) {
	for _, v := range values {
		terms = max(terms, v.Terms())
	}
	return terms
}
