package exact

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
	"github.com/ringdown-go/ringdown/internal/formula"
)

// atomPower is a power of an atom; a negative one goes below the fraction bar.
type atomPower struct {
	variable *mpoly.Var
	exponent int
}

// monomial writes a product of atoms as the factors above and below a fraction bar. Exponentials
// merge into one, and so do square roots.
func (st Style) monomial(atoms []atomPower) (above, below []*formula.Node) {
	slices.SortStableFunc(atoms, func(a, b atomPower) int { return compareAtoms(a.variable, b.variable) })
	sinkRadicals(atoms)
	var exponent Value
	rootAbove, rootBelow := Int(1), Int(1)
	for _, power := range atoms {
		switch a := atomOf(power.variable); {
		case power.exponent == 0:
		case a.kind == function && a.name == "exp":
			exponent = exponent.Add(a.arg.Mul(Int(int64(power.exponent))))
		case a.kind == radical && power.exponent > 0:
			rootAbove = rootAbove.Mul(a.arg)
		case a.kind == radical:
			rootBelow = rootBelow.Mul(a.arg)
		case power.exponent > 0:
			above = append(above, formula.Power(st.atom(a), formula.Int(int64(power.exponent))))
		default:
			below = append(below, formula.Power(st.atom(a), formula.Int(int64(-power.exponent))))
		}
	}
	if !rootAbove.isOne() {
		above = append(above, formula.Call("sqrt", st.Whole().Of(rootAbove)))
	}
	if !rootBelow.isOne() {
		below = append(below, formula.Call("sqrt", st.Whole().Of(rootBelow)))
	}
	if !exponent.isNil() {
		above = append(above, formula.Call("exp", st.Whole().Of(exponent)))
	}
	return above, below
}

// sinkRadicals rewrites √x/x as 1/√x.
func sinkRadicals(atoms []atomPower) {
	for i, root := range atoms {
		if root.variable.Square == nil || root.exponent != 1 {
			continue
		}
		for j, other := range atoms {
			if other.exponent < 0 && root.variable.Square.Equal(mpoly.FromVar(other.variable)) {
				atoms[i].exponent = -1
				atoms[j].exponent++
			}
		}
	}
}

func (st Style) atom(a *atom) *formula.Node {
	switch a.kind {
	case pi:
		return formula.Greek("pi")
	case function:
		return formula.Call(a.name, st.Whole().Of(a.arg))
	case abbreviation:
		if st.SpellOut {
			return a.spelledOut
		}
		return formula.Greek(a.name)
	case approximation:
		return st.number(Value{scale: one, approx: a.value})
	}
	return formula.Symbol(a.name)
}

// compareAtoms orders factors as a textbook does: π, gains, R, L, C, α and ω, the lower case, s.
// R2 comes before R10.
func compareAtoms(x, y *mpoly.Var) int {
	a, b := atomOf(x), atomOf(y)
	stem := func(name string) string { return strings.TrimRightFunc(name, unicode.IsDigit) }
	return cmp.Or(
		cmp.Compare(a.rank(), b.rank()),
		cmp.Compare(stem(a.name), stem(b.name)),
		cmp.Compare(len(a.name), len(b.name)),
		cmp.Compare(a.name, b.name))
}

func (a *atom) rank() int {
	switch {
	case a.kind == pi || a.kind == approximation:
		return 0
	case a.kind == abbreviation:
		return 5
	case a.kind != symbol:
		return 7
	case a.hasS:
		return 8
	case unicode.IsLower(rune(a.name[0])):
		return 6
	}
	return 2 + strings.IndexByte("RLC", a.name[0])
}
