package signal

import (
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/formula"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// Notation says how a signal is written.
type Notation struct {
	exact.Style
	Polar bool // a pair of poles as amplitude and phase, not as cos and sin

	decimals bool // round every irrational coefficient
	memo     memo
}

// memo keeps what has been written of one form, whose parts share most of their terms.
type memo map[writtenMode]*formula.Node

type writtenMode struct {
	coefficients *exact.Complex
	tau          string
}

// Remembering returns a notation that writes a mode once, however many parts of a form hold it. It is
// not safe for concurrent use.
func (n Notation) Remembering() Notation {
	n.memo = memo{}
	return n
}

func (n Notation) mode(m pfe.Mode, tau *formula.Node) *formula.Node {
	write := func() *formula.Node { return n.damped(m.Pole.At.Re, n.addends(m, tau), tau) }
	if n.memo == nil || n.decimals {
		return write()
	}
	key := writtenMode{&m.Coefficients[0], tau.Plain()}
	if n.memo[key] == nil {
		n.memo[key] = write()
	}
	return n.memo[key]
}

// since writes t - delay. A delay is never rounded: an edge must fall where it does.
func (n Notation) since(t *formula.Node, delay exact.Value) *formula.Node {
	return formula.Sum(t, n.delay(delay.Neg()))
}

func (n Notation) delay(v exact.Value, factors ...*formula.Node) *formula.Node {
	style := n.Whole()
	style.Digits += 3
	return style.Rate(v, factors...)
}

// Formula writes the form in t, for t ≥ 0, or for all t where it is two-sided.
func (f *Form) Formula(n Notation) *formula.Node {
	t := formula.Symbol("t")
	live := slices.DeleteFunc(slices.Clone(f.windows), func(w window) bool { return len(w.groups)+len(w.series) == 0 })
	windows := n.Sum(len(live), func(i int) *formula.Node { return n.window(live[i], f.twoSided) })
	left := n.Sum(len(f.left), func(i int) *formula.Node {
		tau := n.since(t, f.left[i].Delay)
		gate := formula.Call("u", formula.Sum(n.delay(f.left[i].Delay), formula.Neg(t)))
		if n.SpellOut { // with u(0) = 1, u(-t) would count the edge twice
			gate = formula.Sum(formula.Int(1), formula.Neg(formula.Call("u", tau)))
		}
		return formula.Product(n.Modes(f.left[i].Modes, tau), gate)
	})
	return formula.Sum(left, windows)
}

func (n Notation) window(w window, twoSided bool) *formula.Node {
	t := formula.Symbol("t")
	step := func(at exact.Value) *formula.Node { return formula.Call("u", n.since(t, at)) }
	var impulses []*formula.Node
	body := n.Sum(len(w.groups), func(i int) *formula.Node {
		g := w.groups[i]
		tau := n.since(t, g.Delay)
		if !g.Delay.Equal(w.start) || twoSided {
			return n.group(g, tau)
		}
		impulses = append(impulses, n.impulses(g.Impulses, tau))
		return n.Modes(g.Modes, tau)
	})
	for _, s := range w.series {
		index := formula.Symbol(s.indexName())
		copyTime := formula.Sum(t, n.delay(s.period.Neg(), index))
		body = formula.Sum(body, formula.Series(n.Sum(len(s.groups), func(i int) *formula.Node {
			return n.group(s.groups[i], n.since(copyTime, s.groups[i].Delay))
		}), index))
	}
	opens := formula.Int(1)
	if !w.start.IsZero() {
		opens = step(w.start)
	}
	if w.end != nil {
		opens = formula.Sum(opens, formula.Neg(step(*w.end)))
	}
	return formula.Sum(append(impulses, formula.Product(body, opens))...)
}

// indexName returns a name for the count of periods that is not one of the series' symbols.
func (s series) indexName() string {
	taken := map[string]bool{}
	mark := func(values ...exact.Value) {
		for _, v := range values {
			for _, name := range v.Symbols() {
				taken[name] = true
			}
		}
	}
	for _, g := range s.groups {
		mark(g.Delay, s.period)
		mark(g.Impulses...)
		for _, mode := range g.Modes {
			for _, c := range mode.Coefficients {
				mark(c.Re, c.Im, mode.Pole.At.Re, mode.Pole.At.Im)
			}
		}
	}
	name := "k"
	for taken[name] {
		name += "k"
	}
	return name
}

func (n Notation) group(g Group, tau *formula.Node) *formula.Node {
	return formula.Sum(n.impulses(g.Impulses, tau), formula.Product(n.Modes(g.Modes, tau), formula.Call("u", tau)))
}

func (n Notation) impulses(weights exact.Polynomial, tau *formula.Node) *formula.Node {
	var terms []*formula.Node
	for order := len(weights) - 1; order >= 0; order-- {
		args := []*formula.Node{tau}
		if order > 0 {
			args = append(args, formula.Int(int64(order)))
		}
		terms = append(terms, n.term(weights[order], formula.Call("delta", args...)))
	}
	return formula.Sum(terms...)
}

// Modes writes a sum of modes in real form, as a function of tau.
func (n Notation) Modes(modes []pfe.Mode, tau *formula.Node) *formula.Node {
	var writers []func() *formula.Node
	for i := 0; i < len(modes); i++ {
		m := modes[i]
		if i+1 < len(modes) && !m.Pole.Spread.IsZero() && m.Pole.Spread.Add(modes[i+1].Pole.Spread).IsZero() {
			twin, center := modes[i+1], m.Pole.At.Re.Sub(m.Pole.Spread)
			writers, i = append(writers, func() *formula.Node { return n.damped(center, n.hyperbolic(m, twin, tau), tau) }), i+1
		} else {
			writers = append(writers, func() *formula.Node { return n.mode(m, tau) })
		}
	}
	write := func() *formula.Node { return n.Sum(len(writers), func(i int) *formula.Node { return writers[i]() }) }
	sum := write()
	if sum.IsRounded() && n.Longest > 0 && !n.SpellOut && slices.ContainsFunc(modes, hasSurd) {
		n.decimals = true // beside rounded numbers, square roots only distract
		sum = write()
	}
	return sum
}

func hasSurd(m pfe.Mode) bool {
	return slices.ContainsFunc(m.Coefficients, func(c exact.Complex) bool { return c.Re.HasRadical() || c.Im.HasRadical() })
}

func (n Notation) term(coefficient exact.Value, factors ...*formula.Node) *formula.Node {
	if coefficient.IsZero() {
		return formula.Int(0)
	}
	if n.decimals {
		coefficient = coefficient.Inexact()
	}
	return n.Times(coefficient, factors...)
}

// addend is coefficient·τᵖᵒʷᵉʳ·wave.
type addend struct {
	coefficient exact.Value
	power       int
	wave        *formula.Node
}

// damped writes e^(rate·τ)·Σ addends.
func (n Notation) damped(rate exact.Value, addends []addend, tau *formula.Node) *formula.Node {
	envelope := formula.Int(1)
	if !rate.IsZero() {
		envelope = formula.Call("exp", n.Rate(rate, tau))
	}
	power := func(a addend) *formula.Node { return formula.Power(tau, formula.Int(int64(a.power))) }
	if len(addends) == 1 {
		a := addends[0]
		return n.term(a.coefficient, power(a), envelope, a.wave)
	}
	// A sum of negative terms reads better with the sign outside.
	sign := int64(-1)
	if envelope.IsOne() || slices.ContainsFunc(addends, func(a addend) bool { return !a.coefficient.LooksNegative() }) {
		sign = 1
	}
	terms := make([]*formula.Node, len(addends))
	for i, a := range addends {
		terms[i] = n.term(a.coefficient.Mul(exact.Int(sign)), power(a), a.wave)
		if a.power > 0 && terms[i].Op == formula.OpSum && tau.Op == formula.OpSum {
			terms[i] = formula.Bracket(terms[i]) // 1 + (t - 1)
		}
	}
	if len(addends) > 0 && addends[0].wave.IsOne() {
		return formula.Product(formula.Int(sign), formula.Sum(terms...), envelope)
	}
	return formula.Product(formula.Int(sign), envelope, formula.Sum(terms...))
}

// hyperbolic lists the terms of two modes at -α ± β, as a·e^(βτ) + b·e^(-βτ) = (a + b)·cosh βτ + (a - b)·sinh βτ.
func (n Notation) hyperbolic(m, twin pfe.Mode, tau *formula.Node) []addend {
	if m.Pole.Spread.LooksNegative() {
		m, twin = twin, m
	}
	angle := n.Rate(m.Pole.Spread, tau)
	var addends []addend
	for i, name := range []string{"cosh", "sinh"} {
		other := scaled(pfe.Expansion{Modes: []pfe.Mode{twin}}, exact.Int(int64(1-2*i))).Modes[0]
		for k, c := range addSlices(m.Coefficients, other.Coefficients, exact.Complex.Add) {
			if !c.IsZero() {
				addends = append(addends, addend{c.Re, k, formula.Call(name, angle)})
			}
		}
	}
	return addends
}

// addends lists a mode's nonzero terms. For a pair, c·e^(jωτ) + conjugate = 2·Re c·cos ωτ - 2·Im c·sin ωτ.
func (n Notation) addends(m pfe.Mode, tau *formula.Node) []addend {
	var addends []addend
	add := func(coefficient exact.Value, power int, wave *formula.Node) {
		if !coefficient.IsZero() {
			addends = append(addends, addend{coefficient, power, wave})
		}
	}
	for k, c := range m.Coefficients {
		if !m.Pole.Pair {
			add(c.Re, k, formula.Int(1))
			continue
		}
		angle, twice := n.Rate(m.Pole.At.Im, tau), c.Scale(exact.Int(2))
		if n.Polar && !twice.IsZero() {
			amplitude, phase := polar(twice)
			add(amplitude, k, formula.Call("cos", formula.Sum(angle, n.term(phase))))
			continue
		}
		add(twice.Re, k, formula.Call("cos", angle))
		add(twice.Im.Neg(), k, formula.Call("sin", angle))
	}
	return addends
}

// polar returns c as amplitude·e^(j·phase). Where symbols hide the sign of Re c, the amplitude carries it.
func polar(c exact.Complex) (amplitude, phase exact.Value) {
	halfTurn := exact.Pi()
	if c.Re.IsZero() {
		if c.Im.LooksNegative() {
			return c.Im.Neg(), halfTurn.Quo(exact.Int(-2))
		}
		return c.Im, halfTurn.Quo(exact.Int(2))
	}
	if c.Im.IsZero() {
		c.Im = exact.Value{}
	}
	slope := c.Im.Quo(c.Re)
	switch signs := c.Re.Signs(); {
	case signs&exact.Negative == 0:
		return c.Norm().Sqrt(), slope.Atan()
	case signs&exact.Positive != 0:
		return c.Re.Mul(slope.Mul(slope).Add(exact.Int(1)).Sqrt()), slope.Atan()
	case c.Im.LooksNegative():
		halfTurn = halfTurn.Neg()
	}
	return c.Norm().Sqrt(), slope.Atan().Add(halfTurn)
}
