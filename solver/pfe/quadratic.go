package pfe

import (
	"context"
	"slices"
	"strconv"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/formula"
)

// Damping is the nature of a quadratic's roots.
type Damping string

// The dampings.
const (
	Underdamped Damping = "underdamped"
	Critical    Damping = "critically damped"
	Overdamped  Damping = "overdamped"
)

// Quadratic is a factor s² + 2α·s + ω₀² with symbols in it, whose modes are written in α and in
// ω_d = √(ω₀² - α²) or β = √(α² - ω₀²).
type Quadratic struct {
	Dampings     []Damping   // those that its symbols allow
	Discriminant exact.Value // α² - ω₀²
	Definitions  []Definition

	alpha, omega, beta exact.Value // abbreviations, where the plain forms are no shorter
	center             exact.Value
	critical           *factor
	poles              map[Damping][]*Pole
}

// Definition says what a Greek letter in a formula stands for.
type Definition struct{ Name, Meaning *formula.Node }

// Choice picks a damping for each Quadratic that has several.
type Choice map[*Quadratic]Damping

func (q *Quadratic) damping(choice Choice) Damping {
	if damping, ok := choice[q]; ok {
		return damping
	}
	return q.Dampings[0]
}

// Quadratics returns the factors of f's denominator whose form depends on symbols.
func (e *Expander) Quadratics(ctx context.Context, f exact.Value) (quadratics []*Quadratic, err error) {
	defer exact.Recover(&err)
	if len(f.Symbols()) == 0 {
		return nil, nil
	}
	_, den, err := e.factored(ctx, f)
	for _, power := range den {
		if power.quadratic != nil {
			quadratics = append(quadratics, power.quadratic)
		}
	}
	return quadratics, err
}

func (e *Expander) newQuadratic(f *factor, signs exact.Signs) *Quadratic {
	if e.RealPoles != nil && e.RealPoles(f.value) {
		signs &^= exact.Negative
	}
	q := &Quadratic{Discriminant: f.delta, center: f.center}
	switch {
	case signs&exact.Negative == 0:
		q.Dampings = []Damping{Overdamped}
	case signs&exact.Positive == 0:
		q.Dampings = []Damping{Underdamped}
	default:
		q.Dampings = []Damping{Underdamped, Critical, Overdamped}
	}
	e.quadratics++
	q.abbreviate(e.quadratics)

	// Both roots lie to the left where both coefficients are positive.
	side := sideOf(f.center.Signs())
	realSide := Unknown
	if f.center.Mul(f.center).Sub(f.delta).Signs() == exact.Positive {
		realSide = side
	}
	pole := func(at exact.Complex, pair bool, side Side) *Pole {
		return &Pole{At: at, Pair: pair, Side: side, key: at.Key()}
	}
	center := q.alpha.Neg()
	q.poles = map[Damping][]*Pole{
		Underdamped: {pole(exact.Complex{Re: center, Im: q.omega}, true, side)},
		Overdamped: {
			pole(exact.Complex{Re: center.Add(q.beta)}, false, realSide),
			pole(exact.Complex{Re: center.Sub(q.beta)}, false, realSide),
		},
	}
	q.poles[Overdamped][0].Spread, q.poles[Overdamped][1].Spread = q.beta, q.beta.Neg()
	q.critical = &factor{
		expandable: newExpandable(exact.S().Sub(f.center)),
		center:     f.center,
		poles:      []*Pole{pole(exact.Complex{Re: center}, false, side)},
	}
	return q
}

// shortTerms is the size up to which the square root in ω₀ is simplified.
const shortTerms = 8

// abbreviate names α, ω₀, ω_d and β; those of a second quadratic get the subscript 2.
func (q *Quadratic) abbreviate(count int) {
	name := func(letter, subscript string) string {
		if count > 1 {
			subscript += strconv.Itoa(count)
		}
		if subscript == "" {
			return letter
		}
		return letter + "_" + subscript
	}
	style, two := exact.Style{Digits: 17, SpellOut: true}, formula.Int(2)
	define := func(name string, meaning *formula.Node) *formula.Node {
		q.Definitions = append(q.Definitions, Definition{formula.Greek(name), meaning})
		return formula.Greek(name)
	}
	alpha, natural := q.center.Neg(), q.center.Mul(q.center).Sub(q.Discriminant)

	q.alpha = alpha
	shortAlpha := style.Of(alpha.Mul(alpha))
	if plain := style.Of(alpha); plain.Op != formula.OpSymbol && !alpha.IsNumber() {
		q.alpha = exact.Abbreviate(name("alpha", ""), alpha, plain)
		shortAlpha = formula.Power(define(name("alpha", ""), plain), two)
	}
	shortNatural := style.Of(natural)
	if !natural.IsNumber() && natural.Signs() == exact.Positive {
		meaning := formula.Call("sqrt", shortNatural)
		if natural.Terms() <= shortTerms {
			meaning = style.Of(natural.Sqrt())
		}
		shortNatural = formula.Power(define(name("omega", "0"), meaning), two)
	}
	root := func(a, b *formula.Node) *formula.Node { return formula.Call("sqrt", formula.Sum(a, formula.Neg(b))) }
	longAlpha, longNatural := style.Of(alpha.Mul(alpha)), style.Of(natural)
	if slices.Contains(q.Dampings, Underdamped) {
		q.omega = exact.Abbreviate(name("omega", "d"), q.Discriminant.Neg().PlainSqrt(), root(longNatural, longAlpha))
		define(name("omega", "d"), root(shortNatural, shortAlpha))
	}
	if slices.Contains(q.Dampings, Overdamped) {
		q.beta = exact.Abbreviate(name("beta", ""), q.Discriminant.PlainSqrt(), root(longAlpha, longNatural))
		define(name("beta", ""), root(shortAlpha, shortNatural))
	}
}

// modes turns the coefficients a + b·ρ, where ρ² is the discriminant, into modes. b·ρ is written
// (b·ρ²)/ρ, as that is the form in which the discriminant cancels.
func (q *Quadratic) modes(c series, choice Choice) []Mode {
	damping := q.damping(choice)
	for k, x := range c {
		above := q.withAlpha(x.b.Mul(q.Discriminant), x.a)
		switch damping {
		case Underdamped:
			c[k].b = above.Quo(q.omega).Neg() // 1/(jω) = -j/ω
		case Overdamped:
			c[k].b = above.Quo(q.beta)
		case Critical: // of a simple factor: 2a·cosh ρt + 2b·ρ·sinh ρt tends to 2a + 2b·ρ²·t
			return splitModes(q.critical.poles, series{{a: x.a.Add(x.a)}, {a: above.Add(above)}})
		}
	}
	return splitModes(q.poles[damping], c)
}

// withAlpha writes x as rest ± α·a where that leaves a shorter rest. A textbook's sine term has the
// coefficient (y′(0) + α·y(0))/ω_d.
func (q *Quadratic) withAlpha(x, a exact.Value) exact.Value {
	if x.IsZero() {
		return x
	}
	for _, multiple := range []exact.Value{a, a.Neg()} {
		if rest := x.Add(q.center.Mul(multiple)); rest.IsZero() || rest.Terms() < x.Terms() {
			return rest.Add(q.alpha.Mul(multiple))
		}
	}
	return x
}

// Condition returns the relation among the symbols under which the damping holds.
func (q *Quadratic) Condition(damping Damping) *formula.Node {
	relation := map[Damping]string{Underdamped: "<", Critical: "==", Overdamped: ">"}[damping]
	left, right := q.Discriminant.Sides()
	style := exact.Style{Digits: 17, SpellOut: true}
	return formula.Relation(relation, style.Of(left), style.Of(right))
}
