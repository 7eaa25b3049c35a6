package signal

import (
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// Onsets yields, in order of time and until yield returns false, all that starts at each edge of a causal
// form. Unlike Groups it does not depend on how the form is split into parts that do and do not repeat.
// At a switching all terms start afresh. Where the switches never rest, it ends before until.
func (f *Form) Onsets(until exact.Value, yield func(Group) bool) {
	for _, w := range f.windows {
		end := w.end
		if f.lastWindow().end != nil {
			end = earlier(end, &until)
		}
		if !w.onsets(end, yield) {
			return
		}
	}
}

func (w window) onsets(end *exact.Value, yield func(Group) bool) bool {
	queues := [][]Group{w.groups} // and the coming copy of each series
	for _, s := range w.series {
		queues = append(queues, s.groups)
	}
	copies := make([]int64, len(queues))
	// Series that cancel one another would be followed for ever.
	const maxIdle = 10_000
	for idle := 0; idle < maxIdle; {
		var at *exact.Value
		for _, queue := range queues {
			if len(queue) > 0 {
				at = earlier(at, &queue[0].Delay)
			}
		}
		if at == nil || end != nil && at.Cmp(*end) >= 0 {
			break
		}
		var together []Group
		for i := range queues {
			for len(queues[i]) > 0 && queues[i][0].Delay.Equal(*at) {
				if together, queues[i] = append(together, queues[i][0]), queues[i][1:]; i > 0 && len(queues[i]) == 0 {
					copies[i]++
					queues[i] = w.series[i-1].copy(copies[i])
				}
			}
		}
		if sum := merged(together); len(sum) == 0 {
			idle++
		} else if idle = 0; !yield(sum[0]) {
			return false
		}
	}
	return true
}

// copy returns the groups as they come n periods later.
func (s series) copy(n int64) []Group {
	groups, offset := slices.Clone(s.groups), s.period.Mul(exact.Int(n))
	for i := range groups {
		groups[i].Delay = groups[i].Delay.Add(offset)
	}
	return groups
}

// Moment returns ∫ f(t)·e^(-t/T) dt from 0⁻ to T⁻, impulses included, for a causal form without symbols
// that has no pole at 1/T. Every edge before T counts in it, however many there are.
func (f *Form) Moment(T exact.Value) exact.Value {
	return exact.Approximate(func(prec uint) ball.Ball {
		m := moment{s: T.Inv().Ball(prec), prec: prec}
		cursor := f.Cursor(prec)
		var sum ball.Ball
		for _, w := range f.windows {
			if w.start.Cmp(T) >= 0 {
				break
			}
			// The transform of what starts before the end, less that of what would go on after it.
			end := *earlier(w.end, &T)
			segment, err := cursor.seek(end, false)
			if err != nil {
				return ball.Unbounded()
			}
			sum = sum.Add(m.started(w, end), prec).Sub(m.tail(segment, end), prec)
		}
		return sum
	})
}

// moment evaluates transforms at a real s.
type moment struct {
	s    ball.Ball
	prec uint
}

func (m moment) lag(delay exact.Value) ball.Ball {
	return m.s.Mul(delay.Ball(m.prec), m.prec).Neg().Exp(m.prec)
}

func (m moment) started(w window, end exact.Value) ball.Ball {
	var sum ball.Ball
	for _, g := range startedBy(w.groups, end, false) {
		sum = sum.Add(m.group(g), m.prec)
	}
	one := ball.FromInt64(1)
	for _, s := range w.series {
		first := one.Sub(m.lag(s.period), m.prec)
		for _, g := range startedBy(s.groups, end, false) {
			copies := exact.BigInt(g.Delay.Sub(end).Quo(s.period).Floor()).Neg()
			geometric := one.Sub(m.lag(s.period.Mul(copies)), m.prec).Quo(first, m.prec)
			sum = sum.Add(m.group(g).Mul(geometric, m.prec), m.prec)
		}
	}
	return sum
}

func (m moment) group(g Group) ball.Ball {
	var sum ball.Ball
	for _, weight := range slices.Backward(g.Impulses) {
		sum = sum.Mul(m.s, m.prec).Add(weight.Ball(m.prec), m.prec)
	}
	for _, mode := range g.Modes {
		sum = sum.Add(m.term(m.termOf(mode)), m.prec)
	}
	return sum.Mul(m.lag(g.Delay), m.prec)
}

func (m moment) termOf(mode pfe.Mode) Term {
	term := Term{Pole: mode.Pole.At.Ball(m.prec), Pair: mode.Pole.Pair}
	for _, c := range mode.Coefficients {
		term.Coefficients = append(term.Coefficients, c.Ball(m.prec))
	}
	return term
}

func (m moment) tail(segment Segment, end exact.Value) ball.Ball {
	var sum ball.Ball
	span := end.Sub(segment.Start).Ball(m.prec)
	for _, term := range segment.Terms {
		term.Coefficients = shiftBalls(term.Coefficients, span, term.Pole.Mul(span, m.prec).Exp(m.prec), m.prec)
		sum = sum.Add(m.term(term), m.prec)
	}
	return sum.Mul(m.lag(end), m.prec)
}

// term returns Σ k!·c[k]/(s - p)^(k+1), with its conjugate.
func (m moment) term(term Term) ball.Ball {
	var sum ball.Ball
	gap := m.s.Sub(term.Pole, m.prec)
	for k, c := range slices.Backward(term.Coefficients) {
		sum = sum.Mul(ball.FromInt64(int64(k+1)), m.prec).Add(c, m.prec).Quo(gap, m.prec)
	}
	return term.realPart(sum)
}
