package minors

import (
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
)

// A scaling says that every term vᵃ·sᵏ of a grid's result r has a + slope·k = totals[r], as when all the
// resistors or all the capacitors share the symbol v. Then the value at v = 1 tells everything.
type scaling struct {
	slope  int
	totals []int
}

// scalingOf returns the scaling of v, or nil. There is one if the rows and columns, vectors included, can be
// given levels so that each term of entry (i, j) has a + slope·k = level(i) + level(j).
func (g grid) scalingOf(v *mpoly.Var) *scaling {
	if v.Square != nil {
		return nil
	}
	for _, slope := range []int{-1, 0, 1} {
		if levels, ok := g.levels(v, slope); ok {
			size, whole := len(g.m), 0
			for _, level := range levels[:2*size] {
				whole += level
			}
			totals := []int{whole}
			for _, output := range levels[2*size+len(g.inputs):] {
				for _, input := range levels[2*size:][:len(g.inputs)] {
					totals = append(totals, whole+output+input)
				}
			}
			return &scaling{slope, totals}
		}
	}
	return nil
}

// A link requires the levels of two lines to add up to sum.
type link struct{ other, sum int }

// levels returns the levels of the rows, the columns, the inputs and the outputs, in that order.
func (g grid) levels(v *mpoly.Var, slope int) ([]int, bool) {
	size := len(g.m)
	links := make([][]link, 2*size+len(g.inputs)+len(g.outputs))
	connect := func(a, b, sum int) {
		links[a], links[b] = append(links[a], link{b, sum}), append(links[b], link{a, sum})
	}
	for i, row := range g.m {
		for _, w := range row {
			for t := range w.Value.Len() {
				connect(i, size+w.Index, power(w.Value, t, v)+slope*power(w.Value, t, g.s))
			}
		}
	}
	for k, vector := range slices.Concat(g.inputs, g.outputs) {
		for _, w := range vector {
			if k < len(g.inputs) {
				connect(2*size+k, w.Index, 0)
			} else {
				connect(2*size+k, size+w.Index, 0)
			}
		}
	}
	return solveLinks(links)
}

// power returns the exponent of v in term t of p.
func power(p mpoly.Poly, t int, v *mpoly.Var) int {
	_, exponents := p.Term(t)
	if j := slices.IndexFunc(p.Vars(), func(u *mpoly.Var) bool { return u.Name == v.Name }); j >= 0 {
		return int(exponents[j])
	}
	return 0
}

// solveLinks finds levels that meet every link, if there are any.
func solveLinks(links [][]link) ([]int, bool) {
	levels, set := make([]int, len(links)), make([]bool, len(links))
	var assign func(line, level int) bool
	assign = func(line, level int) bool {
		if set[line] {
			return levels[line] == level
		}
		levels[line], set[line] = level, true
		return !slices.ContainsFunc(links[line], func(l link) bool { return !assign(l.other, l.sum-level) })
	}
	for line := range links {
		if !set[line] && !assign(line, 0) {
			return nil, false
		}
	}
	return levels, true
}

// restore puts v back into result r, given its value at v = 1.
func (c *scaling) restore(r int, value mpoly.Poly, v, s *mpoly.Var) mpoly.Poly {
	coefficients := value.Coefficients(s)
	for k, coefficient := range coefficients {
		if !coefficient.IsZero() {
			coefficients[k] = coefficient.Mul(mpoly.FromVar(v).Pow(c.totals[r] - c.slope*k))
		}
	}
	return mpoly.FromCoefficients(s, coefficients)
}
