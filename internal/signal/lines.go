package signal

import (
	"math/big"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
)

// lines gives a form's terms at the pole 0 exactly, where a Cursor gives them as balls.
type lines struct {
	form *Form
	sums map[*Group][][]exact.Value // by a list's first group: the polynomials in t of its first 0, 1, 2... groups
}

// at returns the value and the slope of the straight segment that holds t.
func (l *lines) at(t exact.Value) (value, slope exact.Value) {
	value = l.extended(t, t)
	return value, l.extended(t, t.Add(exact.Int(1))).Sub(value)
}

// extended returns, at x, the polynomial of the segment that holds t.
func (l *lines) extended(t, x exact.Value) exact.Value {
	windows, left := l.form.windows, l.form.left
	i, _ := slices.BinarySearchFunc(windows[1:], t, func(w window, t exact.Value) int {
		if hasPassed(w.start, t, true) {
			return -1
		}
		return 1
	})
	started := func(groups []Group, t, x exact.Value) exact.Value {
		return l.first(groups, len(startedBy(groups, t, true)), x)
	}
	sum := started(windows[i].groups, t, x).Add(l.first(left, len(left), x)).Sub(started(left, t, x))
	for _, s := range windows[i].series {
		if n := t.Sub(s.start).Quo(s.period).Floor(); n.Sign() >= 0 {
			offset := s.period.Mul(exact.BigInt(n))
			sum = sum.Add(started(s.groups, t.Sub(offset), x.Sub(offset))).Add(l.periods(s, n, x))
		}
	}
	return sum
}

// periods returns what n whole periods leave at x. The k-th leaves a polynomial q(k), and
// Σ q(k) = Σ Δʲq(0)·binomial(n, j + 1).
func (l *lines) periods(s series, n *big.Int, x exact.Value) exact.Value {
	differences := make([]exact.Value, len(l.polynomial(s.groups, len(s.groups))))
	for k := range differences {
		differences[k] = l.first(s.groups, len(s.groups), x.Sub(s.period.Mul(exact.Int(int64(k)))))
	}
	sum, binomial := exact.Value{}, exact.Int(1)
	for j := range int64(len(differences)) {
		binomial = binomial.Mul(exact.BigInt(n).Sub(exact.Int(j))).Quo(exact.Int(j + 1))
		sum = sum.Add(differences[0].Mul(binomial))
		for k := range len(differences) - 1 {
			differences[k] = differences[k+1].Sub(differences[k])
		}
	}
	return sum
}

// first returns the polynomial of the first n groups at x.
func (l *lines) first(groups []Group, n int, x exact.Value) (sum exact.Value) {
	for _, c := range slices.Backward(l.polynomial(groups, n)) {
		sum = sum.Mul(x).Add(c)
	}
	return sum
}

func (l *lines) polynomial(groups []Group, n int) []exact.Value {
	if n == 0 {
		return nil
	}
	if l.sums == nil {
		l.sums = map[*Group][][]exact.Value{}
	}
	sums := l.sums[&groups[0]]
	if sums == nil {
		sums = [][]exact.Value{nil}
	}
	for len(sums) <= n {
		g := groups[len(sums)-1]
		var own []exact.Value
		for _, mode := range g.Modes {
			if mode.Pole.AtOrigin() {
				for _, c := range mode.Coefficients {
					own = append(own, c.Re)
				}
			}
		}
		shiftPolynomial(own, func(a, b exact.Value) exact.Value { return a.Sub(b.Mul(g.Delay)) })
		sums = append(sums, addSlices(sums[len(sums)-1], own, exact.Value.Add))
	}
	l.sums[&groups[0]] = sums
	return sums[n]
}
