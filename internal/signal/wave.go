package signal

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// exponential is scale·tᵖᵒʷᵉʳ·e^(rate·t + phase). The phase stays in the exponent so that
// e^(-3(t-1)), seen from t = 1, comes out as exactly e^(-3τ).
type exponential struct {
	scale, rate, phase exact.Complex
	power              int
}

// smooth is a real sum of exponentials: complex ones come with their conjugates.
type smooth []exponential

// maxExponentials bounds the terms of a typed signal.
const maxExponentials = 2000

var errTooLarge = fmt.Errorf("the signal is past the limit of %d terms or of degree %d", maxExponentials, exact.MaxDegree)

func constantOf(v exact.Value) smooth { return smooth{{scale: exact.Complex{Re: v}}}.collected() }

// collected adds like terms.
func (f smooth) collected() smooth {
	var result smooth
	index := map[string]int{}
	for _, term := range f {
		key := strconv.Itoa(term.power) + " " + term.rate.Key() + " " + term.phase.Key()
		if i, ok := index[key]; ok {
			result[i].scale = result[i].scale.Add(term.scale)
		} else {
			index[key], result = len(result), append(result, term)
		}
	}
	return slices.DeleteFunc(result, func(term exponential) bool { return term.scale.IsZero() })
}

func (f smooth) add(g smooth) smooth { return slices.Concat(f, g).collected() }

func (f smooth) scaled(by exact.Value) smooth {
	result := slices.Clone(f)
	for i := range result {
		result[i].scale = result[i].scale.Scale(by)
	}
	return result
}

func (f smooth) mul(g smooth) (smooth, error) {
	if len(f)*len(g) > 16*maxExponentials {
		return nil, errTooLarge
	}
	var product smooth
	for _, a := range f {
		for _, b := range g {
			if a.power+b.power > exact.MaxDegree {
				return nil, errTooLarge
			}
			product = append(product, exponential{a.scale.Mul(b.scale), a.rate.Add(b.rate), a.phase.Add(b.phase), a.power + b.power})
		}
	}
	return product.collected(), nil
}

// line returns f as slope·t + intercept, if it is that.
func (f smooth) line() (slope, intercept exact.Value, ok bool) {
	for _, term := range f {
		if !term.rate.IsZero() || term.power > 1 {
			return slope, intercept, false
		}
		if value := term.scale.Mul(term.phase.Exp()).Re; term.power == 1 {
			slope = slope.Add(value)
		} else {
			intercept = intercept.Add(value)
		}
	}
	return slope, intercept, true
}

// modes returns f as a function of t - origin.
func (f smooth) modes(origin exact.Value) []pfe.Mode {
	var terms []pfe.Expansion
	for _, term := range f {
		if term.rate.Im.LooksNegative() {
			continue // the conjugate of another
		}
		mode := pfe.Mode{Pole: pfe.NewPole(term.rate), Coefficients: make([]exact.Complex, term.power+1)}
		// (τ + origin)ⁿ by the binomial theorem, from the top.
		c := term.scale.Mul(term.rate.Scale(origin).Add(term.phase).Exp())
		if !mode.Pole.Pair {
			c.Im = exact.Value{}
		}
		for k := term.power; k >= 0; k-- {
			mode.Coefficients[k] = c
			c = c.Scale(origin.Mul(exact.Ratio(int64(k), int64(term.power-k+1))))
		}
		if mode = mode.Trimmed(); len(mode.Coefficients) > 0 {
			terms = append(terms, pfe.Expansion{Modes: []pfe.Mode{mode}})
		}
	}
	return added(terms...).Modes
}

// derivative returns f′.
func (f smooth) derivative() smooth {
	var result smooth
	for _, term := range f {
		lower := term
		lower.scale, lower.power = term.scale.Scale(exact.Int(int64(term.power))), max(term.power-1, 0)
		term.scale = term.scale.Mul(term.rate)
		result = append(result, term, lower)
	}
	return result.collected()
}

// wave is a typed function of all time: parts[i] holds from edges[i-1] up to edges[i].
type wave struct {
	edges    []exact.Value
	parts    []smooth
	impulses []Impulse
}

func smoothWave(f smooth) wave { return wave{parts: []smooth{f}} }

// partAt returns the part that holds at t; at an edge, the later one if after is set.
func (w wave) partAt(t exact.Value, after bool) smooth {
	i, found := slices.BinarySearchFunc(w.edges, t, exact.Value.Cmp)
	if found && after {
		i++
	}
	return w.parts[i]
}

// constant returns w's value, if it has just one.
func (w wave) constant() (exact.Value, bool) {
	if len(w.edges)+len(w.impulses) > 0 {
		return exact.Value{}, false
	}
	slope, intercept, ok := w.parts[0].line()
	return intercept, ok && slope.IsZero()
}

// combine applies an operation to the parts of a and b, between all the edges of both.
func combine(a, b wave, operate func(f, g smooth) (smooth, error)) (wave, error) {
	var result wave
	for i, j := 0, 0; ; {
		part, err := operate(a.parts[i], b.parts[j])
		if err != nil {
			return wave{}, err
		}
		if result.parts = append(result.parts, part); len(part) > maxExponentials || len(result.parts) > maxExponentials {
			return wave{}, errTooLarge
		}
		order := 1
		switch {
		case i == len(a.edges) && j == len(b.edges):
			return result, nil
		case j == len(b.edges):
			order = -1
		case i < len(a.edges):
			order = a.edges[i].Cmp(b.edges[j])
		}
		if order <= 0 {
			result.edges, i = append(result.edges, a.edges[i]), i+1
		} else {
			result.edges = append(result.edges, b.edges[j])
		}
		if order >= 0 {
			j++
		}
	}
}

func (w wave) add(other wave) (wave, error) {
	sum, err := combine(w, other, func(f, g smooth) (smooth, error) {
		if len(g) == 0 {
			return f, nil
		}
		return f.add(g), nil
	})
	sum.impulses = slices.Concat(w.impulses, other.impulses)
	return sum, err
}

func (w wave) mul(other wave) (wave, error) {
	if len(w.impulses) > 0 && len(other.impulses) > 0 {
		return wave{}, errors.New("a product of impulses has no meaning")
	}
	product, err := combine(w, other, smooth.mul)
	if err == nil && len(w.edges) > 0 && len(other.edges) > 0 {
		err = checkOrder(product.edges)
	}
	for _, impulse := range slices.Concat(w.impulses, other.impulses) {
		for _, edge := range product.edges {
			err = cmp.Or(err, checkSign(edge, impulse.At))
		}
	}
	product.impulses = slices.Concat(w.sift(other.impulses), other.sift(w.impulses))
	return product, err
}

// checkOrder fails where symbols leave the order of the edges open. A sum does not depend on it, but
// a product does.
func checkOrder(edges []exact.Value) error {
	for i := 1; i < len(edges); i++ {
		if err := checkSign(edges[i-1], edges[i]); err != nil {
			return err
		}
	}
	return nil
}

// checkSign fails where symbols, which in a time are taken as positive, leave the sign of a - b open.
func checkSign(a, b exact.Value) error {
	if signs := a.Sub(b).SignsIfPositive(); signs&exact.Negative != 0 && signs&exact.Positive != 0 {
		return &UndecidedError{a, b}
	}
	return nil
}

// sift multiplies impulses by w: f(t)·δ⁽ⁿ⁾(t - T) = Σ (-1)ᵏ·C(n,k)·f⁽ᵏ⁾(T)·δ⁽ⁿ⁻ᵏ⁾(t - T).
func (w wave) sift(impulses []Impulse) []Impulse {
	var result []Impulse
	for _, impulse := range impulses {
		f, weight := w.partAt(impulse.At, true), impulse.Weight
		for k, n := 0, impulse.Order; k <= n; k++ {
			result = append(result, Impulse{impulse.At, weight.Mul(valueOf(f.modes(impulse.At))), n - k})
			f, weight = f.derivative(), weight.Mul(exact.Ratio(int64(k-n), int64(k+1)))
		}
	}
	return result
}

// pieces returns the transform of each change that w makes at an edge, and of its impulses.
func (w wave) pieces(sp *Space) []piece {
	var pieces []piece
	for i, edge := range w.edges {
		change := w.parts[i+1].add(w.parts[i].scaled(exact.Int(-1)))
		pieces = append(pieces, sp.piecesOf(Group{edge, pfe.Expansion{Modes: change.modes(edge)}})...)
	}
	for _, impulse := range w.impulses {
		pieces = append(pieces, piece{impulse.At, impulse.Weight, sp.intern(exact.S().Pow(impulse.Order))})
	}
	return pieces
}

// fromZero returns w·u(t).
func (w wave) fromZero() wave {
	var zero exact.Value
	first, found := slices.BinarySearchFunc(w.edges, zero, exact.Value.Cmp)
	if found {
		first++
	}
	return wave{
		edges:    append([]exact.Value{zero}, w.edges[first:]...),
		parts:    append([]smooth{nil}, w.parts[first:]...),
		impulses: slices.DeleteFunc(slices.Clone(w.impulses), func(i Impulse) bool { return i.At.Sign() < 0 }),
	}
}

// isCausal reports whether w is 0 for all t < 0.
func (w wave) isCausal() bool {
	for i, part := range w.parts {
		if len(part) > 0 && (i == 0 || w.edges[i-1].Sign() < 0) {
			return false
		}
	}
	return !slices.ContainsFunc(w.impulses, func(i Impulse) bool { return i.At.Sign() < 0 && !i.Weight.IsZero() })
}
