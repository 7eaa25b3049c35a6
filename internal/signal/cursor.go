package signal

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// Term is a mode in numbers: Σ Coefficients[k]·τᵏ·e^(Pole·τ), plus its conjugate if Pair.
type Term struct {
	Pole         ball.Ball
	Pair         bool
	Coefficients []ball.Ball

	source *pfe.Pole
}

// Segment is a stretch with no jump or corner in it. There the signal is Σ Terms at τ = t - Start.
type Segment struct {
	Start exact.Value
	End   *exact.Value // nil for ever
	Terms []Term
}

// state is a sum of terms, indexed as the cursor's poles are. States are never changed.
type state [][]ball.Ball

// Cursor finds the Segment at a time. It carries the sum of all that has started from one edge to the
// next, so a pass forwards costs edges plus queries, not their product, and it jumps over n periods
// in log n steps. Edges cancel here, at high precision, and not in each sample.
type Cursor struct {
	form *Form
	prec uint

	poles   []Term // without coefficients
	index   map[string]int
	growths map[growthKey]ball.Ball

	window int
	tracks []*track
}

type growthKey struct {
	pole int
	span string
}

// Cursor returns a cursor that works with prec bits, for a form without symbols.
func (f *Form) Cursor(prec uint) *Cursor {
	return &Cursor{form: f, prec: prec, index: map[string]int{}, growths: map[growthKey]ball.Ball{}, window: -1}
}

// Seek returns the segment that holds t; at an edge, the one that starts there.
func (c *Cursor) Seek(t exact.Value) (Segment, error) { return c.seek(t, true) }

// seek takes, at an edge, the later segment if after is set, and else the earlier.
func (c *Cursor) seek(t exact.Value, after bool) (Segment, error) {
	windows := c.form.windows
	if end := c.form.lastWindow().end; end != nil && t.Cmp(*end) > 0 {
		return Segment{}, fmt.Errorf("the switches were followed only up to t = %s: give a later --tstop", *end)
	}
	i, _ := slices.BinarySearchFunc(windows[1:], t, func(w window, t exact.Value) int {
		if hasPassed(w.start, t, after) {
			return -1
		}
		return 1
	})
	if i != c.window {
		c.window, c.tracks = i, []*track{{cursor: c, groups: windows[i].groups}}
		for k, s := range windows[i].series {
			c.tracks = append(c.tracks, &track{cursor: c, groups: s.groups, series: &windows[i].series[k]})
		}
	}

	segment := Segment{Start: windows[i].start}
	if i+1 < len(windows) {
		segment.End = windows[i].end
	}
	if c.form.twoSided || t.Sign() < 0 {
		segment.Start = t
	}
	for _, track := range c.tracks {
		segment.End = earlier(segment.End, track.seek(t, after))
		if track.state != nil && track.anchor.Cmp(segment.Start) > 0 {
			segment.Start = track.anchor
		}
	}
	var sum state
	for _, track := range c.tracks {
		sum = c.add(sum, c.shift(track.state, segment.Start.Sub(track.anchor)))
	}
	for _, g := range c.form.left[len(startedBy(c.form.left, t, after)):] {
		segment.End = earlier(segment.End, &g.Delay)
		sum = c.add(sum, c.shift(c.stateOf(g.Modes), segment.Start.Sub(g.Delay)))
	}
	segment.Terms = c.termsOf(sum)
	return segment, nil
}

// hasPassed reports whether an edge lies before t, or at it where after is set.
func hasPassed(edge, t exact.Value, after bool) bool {
	order := edge.Cmp(t)
	return order < 0 || order == 0 && after
}

func earlier(a, b *exact.Value) *exact.Value {
	if a == nil || b != nil && b.Cmp(*a) < 0 {
		return b
	}
	return a
}

func (c *Cursor) termsOf(sum state) []Term {
	terms := make([]Term, 0, len(sum))
	for i, coefficients := range sum {
		if len(coefficients) > 0 {
			terms = append(terms, c.poles[i])
			terms[len(terms)-1].Coefficients = coefficients
		}
	}
	return terms
}

func (c *Cursor) stateOf(modes []pfe.Mode) state {
	var result state
	for _, mode := range modes {
		i, known := c.index[mode.Pole.Key()]
		if !known {
			i = len(c.poles)
			c.index[mode.Pole.Key()] = i
			c.poles = append(c.poles, Term{Pole: mode.Pole.At.Ball(c.prec), Pair: mode.Pole.Pair, source: mode.Pole})
		}
		for len(result) <= i {
			result = append(result, nil)
		}
		for _, coefficient := range mode.Coefficients {
			result[i] = append(result[i], coefficient.Ball(c.prec))
		}
	}
	return result
}

func (c *Cursor) add(a, b state) state {
	if a == nil {
		return b
	}
	return addSlices(a, b, func(x, y []ball.Ball) []ball.Ball {
		return addSlices(x, y, func(p, q ball.Ball) ball.Ball { return p.Add(q, c.prec) })
	})
}

// maxGrowths bounds the cache of exponentials.
const maxGrowths = 1 << 14

// growth returns e^(p·span) for the i-th pole.
func (c *Cursor) growth(i int, span ball.Ball, key string) ball.Ball {
	growth, known := c.growths[growthKey{i, key}]
	if !known {
		if len(c.growths) >= maxGrowths {
			clear(c.growths)
		}
		growth = c.poles[i].Pole.Mul(span, c.prec).Exp(c.prec)
		c.growths[growthKey{i, key}] = growth
	}
	return growth
}

// shift returns the state as a function of τ - by.
func (c *Cursor) shift(from state, by exact.Value) state {
	if from == nil || by.IsZero() {
		return from
	}
	span, key := by.Ball(c.prec), by.Key()
	shifted := make(state, len(from))
	for i, coefficients := range from {
		if len(coefficients) > 0 {
			shifted[i] = shiftBalls(coefficients, span, c.growth(i, span, key), c.prec)
		}
	}
	return shifted
}

// shiftBalls returns the coefficients of growth·p(τ + span).
func shiftBalls(coefficients []ball.Ball, span, growth ball.Ball, prec uint) []ball.Ball {
	shifted := slices.Clone(coefficients)
	shiftPolynomial(shifted, func(a, b ball.Ball) ball.Ball { return a.Add(b.Mul(span, prec), prec) })
	for k, coefficient := range shifted {
		shifted[k] = coefficient.Mul(growth, prec)
	}
	return shifted
}

// track sums a list of groups, or the copies of a series, up to a time.
type track struct {
	cursor *Cursor
	groups []Group
	series *series

	period *big.Int    // which copy of the series is being passed; nil before the first
	offset exact.Value // that copy's delay
	next   int         // the first of its groups that has not started
	anchor exact.Value // state is a function of t - anchor
	state  state
}

// seek moves to t, and returns the time of the next edge.
func (tr *track) seek(t exact.Value, after bool) *exact.Value {
	if tr.state != nil && !hasPassed(tr.anchor, t, after) {
		*tr = track{cursor: tr.cursor, groups: tr.groups, series: tr.series}
	}
	var end *exact.Value
	if s := tr.series; s != nil {
		if !hasPassed(s.start, t, after) {
			return &s.start
		}
		n := t.Sub(s.start).Quo(s.period).Floor()
		if !after && s.start.Add(s.period.Mul(exact.BigInt(n))).Equal(t) {
			n.Sub(n, big.NewInt(1))
		}
		tr.enter(n)
		next := s.start.Add(tr.offset).Add(s.period)
		end = &next
	}
	for tr.next < len(tr.groups) {
		if delay := tr.groups[tr.next].Delay.Add(tr.offset); !hasPassed(delay, t, after) {
			return earlier(end, &delay)
		}
		tr.absorb()
	}
	return end
}

// absorb adds the next group to the state.
func (tr *track) absorb() {
	g := tr.groups[tr.next]
	tr.moveTo(g.Delay.Add(tr.offset))
	tr.state = tr.cursor.add(tr.state, tr.cursor.stateOf(g.Modes))
	if tr.next++; tr.state == nil {
		tr.state = state{}
	}
}

func (tr *track) moveTo(t exact.Value) {
	tr.state, tr.anchor = tr.cursor.shift(tr.state, t.Sub(tr.anchor)), t
}

// finishPeriod moves to the start of the next copy.
func (tr *track) finishPeriod() {
	for tr.next < len(tr.groups) {
		tr.absorb()
	}
	tr.offset, tr.next = tr.offset.Add(tr.series.period), 0
	tr.moveTo(tr.series.start.Add(tr.offset))
}

// enter moves to the start of copy n, unless it is in that copy already.
func (tr *track) enter(n *big.Int) {
	if tr.period == nil {
		tr.period, tr.anchor, tr.state = new(big.Int), tr.series.start, state{}
	}
	ahead := new(big.Int).Sub(n, tr.period)
	if ahead.Sign() <= 0 {
		return
	}
	tr.finishPeriod()
	if ahead.Sub(ahead, big.NewInt(1)).Sign() > 0 {
		// block is what m whole periods leave from rest; that of 2m is block + block shifted by m·P.
		c, fresh := tr.cursor, track{cursor: tr.cursor, groups: tr.groups, series: tr.series}
		fresh.finishPeriod()
		block, length := fresh.state, tr.series.period
		for bit := range ahead.BitLen() {
			if ahead.Bit(bit) == 1 {
				tr.state = c.add(c.shift(tr.state, length), block)
			}
			block, length = c.add(c.shift(block, length), block), length.Add(length)
		}
		tr.offset = tr.series.period.Mul(exact.BigInt(n))
		tr.anchor = tr.series.start.Add(tr.offset)
	}
	tr.period = n
}

// Value returns the sum of the terms at τ.
func (s Segment) Value(tau ball.Ball, prec uint) ball.Ball {
	var sum ball.Ball
	for _, term := range s.Terms {
		sum = sum.Add(term.value(tau, term.Pole.Mul(tau, prec).Exp(prec), prec), prec)
	}
	return sum
}

// value returns the term at τ, given growth = e^(Pole·τ).
func (term Term) value(tau, growth ball.Ball, prec uint) ball.Ball {
	last := len(term.Coefficients) - 1
	value := term.Coefficients[last]
	for _, c := range slices.Backward(term.Coefficients[:last]) {
		value = value.Mul(tau, prec).Add(c, prec)
	}
	return term.realPart(value.Mul(growth, prec))
}

// realPart adds to a value of the term its conjugate's, if it has one.
func (term Term) realPart(value ball.Ball) ball.Ball {
	if term.Pair {
		return value.Re().Scale2(1)
	}
	return value.Re()
}
