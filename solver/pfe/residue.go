package pfe

import (
	"context"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/algebra/roots"
)

// site is a root at which polynomials are expanded in x = s - root.
type site struct {
	field extension
	// taylor returns the coefficients of x^from to x^(to-1) in p(root + x).
	taylor func(p *expandable, from, to int) series
}

// principalPart returns the coefficients c[k] of tᵏ·e^(pt) that num/Π den has at a root p of den[own].
//
// With m the exponent of den[own], xᵐ·num/Π den = Σ g[j]·xʲ is a power series in x = s - p, and
// c[k] = g[m-1-k]/k!.
func (at site) principalPart(num *expandable, den []factorPower, own int) series {
	m := den[own].exponent
	g := at.taylor(num, 0, m)
	for i, power := range den {
		from := 0
		if i == own {
			from = 1
		}
		divisor := at.taylor(power.expandable, from, min(from+m, power.value.Degree()+1))
		g = at.field.divideByPower(g, divisor, power.exponent)
	}
	slices.Reverse(g)
	scale := exact.Int(1)
	for k := 2; k < m; k++ {
		scale = scale.Quo(exact.Int(int64(k)))
		g[k] = g[k].scale(scale)
	}
	return g
}

// modesOf returns the modes of num/Π den at the roots of den[own].
func modesOf(ctx context.Context, num *expandable, den []factorPower, own int, choice Choice) ([]Mode, error) {
	f := den[own].factor
	if q := f.quadratic; q != nil && q.damping(choice) == Critical && den[own].exponent > 1 {
		// The factor is then a·(s + α)².
		m, den := den[own].exponent, slices.Clone(den)
		den[own] = factorPower{q.critical, 2 * m}
		return modesOf(ctx, newExpandable(num.value.Quo(f.coefficients()[2].Pow(m))), den, own, choice)
	}
	if f.roots == nil {
		return f.exactModes(exactSite(f, den).principalPart(num, den, own), choice), ctx.Err()
	}
	simple := den[own].exponent == 1 && len(num.value.Symbols()) == 0 &&
		!slices.ContainsFunc(den, func(p factorPower) bool { return len(p.value.Symbols()) > 0 })
	modes := make([]Mode, len(f.roots))
	for i, root := range f.roots {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if modes[i].Pole = f.poles[i]; simple {
			modes[i].Coefficients = []exact.Complex{simpleResidue(root, num, den, own)}
			continue
		}
		for _, c := range rootSite(f, root).principalPart(num, den, own) {
			modes[i].Coefficients = append(modes[i].Coefficients, exact.Complex{Re: c.a, Im: c.b})
		}
	}
	return modes, nil
}

func rootSite(f *factor, root *roots.Root) site {
	return site{extension{exact.Int(-1)}, func(p *expandable, from, to int) series {
		head := make(series, 0, to-from)
		for k := from; k < to; k++ {
			if p == f.expandable && k == 1 {
				head = append(head, atRoot(root, root.Slope))
			} else {
				head = append(head, p.taylorAtRoot(root, k))
			}
		}
		return head
	}}
}

// maxIrrationalDegree is the order of system up to which a residue at a pole such as j·2π·50 is kept
// as a rational function of π. Beyond it that form is slow to find and of no use to a reader.
const maxIrrationalDegree = 8

func exactSite(f *factor, den []factorPower) site {
	field, root := extension{f.delta}, surd{a: f.center}
	if f.value.Degree() == 2 {
		root.b = exact.Int(1)
	}
	if slices.ContainsFunc(den, func(p factorPower) bool { return p.value.Degree() > maxIrrationalDegree }) {
		field.delta, root.a = field.delta.Inexact(), root.a.Inexact()
	}
	return site{field, func(p *expandable, from, to int) series {
		return field.taylor(p.coefficients(), root, to)[from:]
	}}
}

// exactModes turns the coefficients a + b·ρ at the root center + ρ into modes.
func (f *factor) exactModes(c series, choice Choice) []Mode {
	if f.quadratic != nil {
		return f.quadratic.modes(c, choice)
	}
	for k := range c {
		c[k].b = c[k].b.Mul(f.offset)
	}
	return splitModes(f.poles, c)
}

// splitModes gives a + j·b to a pair of poles, or a + b and a - b to two real ones.
func splitModes(poles []*Pole, c series) []Mode {
	var modes []Mode
	for i, pole := range poles {
		mode := Mode{Pole: pole, Coefficients: make([]exact.Complex, len(c))}
		for k, x := range c {
			switch {
			case pole.Pair:
				mode.Coefficients[k] = exact.Complex{Re: x.a, Im: x.b}
			case i == 0:
				mode.Coefficients[k].Re = x.a.Add(x.b)
			default:
				mode.Coefficients[k].Re = x.a.Sub(x.b)
			}
		}
		if mode = mode.Trimmed(); len(mode.Coefficients) > 0 {
			modes = append(modes, mode)
		}
	}
	return modes
}

// Trimmed drops the highest coefficients for as long as they are zero.
func (m Mode) Trimmed() Mode {
	for n := len(m.Coefficients); n > 0 && m.Coefficients[n-1].IsZero(); n-- {
		m.Coefficients = m.Coefficients[:n-1]
	}
	return m
}
