package signal

import (
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// scaled returns gain·x.
func scaled(x pfe.Expansion, gain exact.Value) pfe.Expansion {
	result := pfe.Expansion{Modes: make([]pfe.Mode, len(x.Modes))}
	for _, weight := range x.Impulses {
		result.Impulses = append(result.Impulses, weight.Mul(gain))
	}
	for i, mode := range x.Modes {
		result.Modes[i] = pfe.Mode{Pole: mode.Pole, Coefficients: make([]exact.Complex, len(mode.Coefficients))}
		for k, c := range mode.Coefficients {
			result.Modes[i].Coefficients[k] = c.Scale(gain)
		}
	}
	return result
}

// added returns the sum of expansions, without the terms that cancel.
func added(terms ...pfe.Expansion) pfe.Expansion {
	return combined(slices.Repeat([]exact.Value{exact.Int(1)}, len(terms)), terms)
}

// combined returns Σ gains[i]·terms[i], without the terms that cancel.
func combined(gains []exact.Value, terms []pfe.Expansion) pfe.Expansion {
	type share struct {
		gains        []exact.Value
		coefficients []exact.Complex
	}
	var sum pfe.Expansion
	shares := map[string][]share{} // by pole, then by power of t
	for i, term := range terms {
		sum.Impulses = addSlices(sum.Impulses, scaled(pfe.Expansion{Impulses: term.Impulses}, gains[i]).Impulses, exact.Value.Add)
		for _, mode := range term.Modes {
			powers, known := shares[mode.Pole.Key()]
			if !known {
				sum.Modes = append(sum.Modes, pfe.Mode{Pole: mode.Pole})
			}
			for k, c := range mode.Coefficients {
				if k == len(powers) {
					powers = append(powers, share{})
				}
				powers[k] = share{append(powers[k].gains, gains[i]), append(powers[k].coefficients, c)}
			}
			shares[mode.Pole.Key()] = powers
		}
	}
	for n := len(sum.Impulses); n > 0 && sum.Impulses[n-1].IsZero(); n-- {
		sum.Impulses = sum.Impulses[:n-1]
	}
	for i := range sum.Modes {
		powers := shares[sum.Modes[i].Pole.Key()]
		for _, power := range powers {
			sum.Modes[i].Coefficients = append(sum.Modes[i].Coefficients, exact.Dot(power.gains, power.coefficients))
		}
		if len(powers[len(powers)-1].gains) > 1 {
			sum.Modes[i] = sum.Modes[i].Trimmed()
		}
	}
	sum.Modes = slices.DeleteFunc(sum.Modes, func(m pfe.Mode) bool { return len(m.Coefficients) == 0 })
	sortModes(sum.Modes)
	return sum
}

// addSlices adds two lists of coefficients into a new one.
func addSlices[T any](a, b []T, add func(T, T) T) []T {
	if len(a) < len(b) {
		a, b = b, a
	}
	sum := slices.Clone(a)
	for k, c := range b {
		sum[k] = add(sum[k], c)
	}
	return sum
}

// shiftPolynomial turns the coefficients of p(t) into those of p(t + Δ), in place. addScaled returns
// a + Δ·b.
func shiftPolynomial[T any](coefficients []T, addScaled func(a, b T) T) {
	for k := range coefficients {
		for j := len(coefficients) - 2; j >= k; j-- {
			coefficients[j] = addScaled(coefficients[j], coefficients[j+1])
		}
	}
}

// shiftedMode returns m(t + by). With inexact, e^(p·by) is not kept in exact form.
func shiftedMode(m pfe.Mode, by exact.Value, inexact bool) pfe.Mode {
	if by.IsZero() {
		return m
	}
	exponent := m.Pole.At.Scale(by)
	growth := exponent.Exp()
	if inexact {
		growth = growth.Inexact()
	}
	coefficients := slices.Clone(m.Coefficients)
	shiftPolynomial(coefficients, func(a, b exact.Complex) exact.Complex { return a.Add(b.Scale(by)) })
	for k, c := range coefficients {
		coefficients[k] = c.Mul(growth)
	}
	return pfe.Mode{Pole: m.Pole, Coefficients: coefficients}
}

// maxExactShifts is the number of groups up to which a sum of shifted modes keeps its exact form.
const maxExactShifts = 8

// modesFrom returns the sum of the groups' modes, as if all had started, as a function of t - origin.
func modesFrom(groups []Group, origin exact.Value, keep func(*pfe.Pole) bool) []pfe.Mode {
	var terms []pfe.Expansion
	for _, g := range groups {
		modes := modesWhere(g.Modes, keep)
		for i, mode := range modes {
			modes[i] = shiftedMode(mode, origin.Sub(g.Delay), len(groups) > maxExactShifts)
		}
		terms = append(terms, pfe.Expansion{Modes: modes})
	}
	return added(terms...).Modes
}

func modesWhere(modes []pfe.Mode, keep func(*pfe.Pole) bool) []pfe.Mode {
	return slices.DeleteFunc(slices.Clone(modes), func(m pfe.Mode) bool { return !keep(m.Pole) })
}

func everyPole(*pfe.Pole) bool { return true }

func negated(modes []pfe.Mode) pfe.Expansion {
	return scaled(pfe.Expansion{Modes: modes}, exact.Int(-1))
}

// valueOf returns the sum of the modes at t = 0.
func valueOf(modes []pfe.Mode) exact.Value {
	terms := make([]exact.Value, len(modes))
	for i, mode := range modes {
		if terms[i] = mode.Coefficients[0].Re; mode.Pole.Pair {
			terms[i] = terms[i].Mul(exact.Int(2))
		}
	}
	return exact.Sum(terms...)
}

// isOrdered reports whether it is known which of two times comes first, whatever positive values their
// symbols have.
func isOrdered(a, b exact.Value) bool {
	if a.IsNumber() && b.IsNumber() {
		return true
	}
	signs := a.Sub(b).SignsIfPositive()
	return signs&exact.Negative == 0 || signs&exact.Positive == 0
}

// mustBeOrdered returns a.Cmp(b), and abandons the computation where symbols leave that open.
func mustBeOrdered(a, b exact.Value) int {
	if !isOrdered(a, b) {
		exact.Fail(&UndecidedError{a, b})
	}
	return a.Cmp(b)
}

// startedBy returns the groups whose delay is below t, or at it too if inclusive.
func startedBy(groups []Group, t exact.Value, inclusive bool) []Group {
	for _, g := range groups {
		mustBeOrdered(g.Delay, t)
	}
	n, _ := slices.BinarySearchFunc(groups, t, func(g Group, t exact.Value) int {
		if order := g.Delay.Cmp(t); order != 0 || !inclusive {
			return order
		}
		return -1
	})
	return groups[:n]
}

// valueAtZero returns a two-sided form's value at 0⁺.
func (f *Form) valueAtZero() exact.Value {
	var zero exact.Value
	groups := slices.Concat(startedBy(f.windows[0].groups, zero, true), f.left[len(startedBy(f.left, zero, true)):])
	return valueOf(modesFrom(groups, zero, everyPole))
}
