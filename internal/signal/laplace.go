package signal

import (
	"context"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/formula"
)

// Laplace writes the transform. That of a signal with a horizon is of the part before it.
func (s *Signal) Laplace(ctx context.Context, n Notation) (result *formula.Node, err error) {
	defer exact.Recover(&err)
	var live []int
	for i, e := range s.epochs {
		if len(e.once)+len(e.trains) > 0 {
			live = append(live, i)
		}
	}
	result = n.Sum(len(live), func(k int) *formula.Node {
		i := live[k]
		e, end := s.epochs[i], s.horizon
		if i+1 < len(s.epochs) {
			end = &s.epochs[i+1].start
		}
		terms := []*formula.Node{n.pieces(e.once)}
		for _, t := range e.trains {
			terms = append(terms, n.train(t, end))
		}
		if end != nil && err == nil {
			var cut *formula.Node
			cut, err = s.cutOff(ctx, n, i, *end)
			terms = append(terms, cut)
		}
		if err != nil {
			return formula.Int(0)
		}
		return formula.Sum(terms...)
	})
	return result, err
}

// lag writes e^(-s·delay).
func (n Notation) lag(delay exact.Value) *formula.Node {
	if delay.IsZero() {
		return formula.Int(1)
	}
	return formula.Call("exp", n.delay(delay.Neg(), formula.Symbol("s")))
}

// pieces writes each shape once, times the sum of its gains and delays: (1 - e^(-s))/s.
func (n Notation) pieces(pieces []piece) *formula.Node {
	var shapes []*shape
	uses := map[*shape][]piece{}
	for _, p := range pieces {
		if uses[p.shape] == nil {
			shapes = append(shapes, p.shape)
		}
		uses[p.shape] = append(uses[p.shape], p)
	}
	return n.Sum(len(shapes), func(i int) *formula.Node {
		transform, uses := shapes[i].transform, uses[shapes[i]]
		first := uses[0].gain
		if len(uses) == 1 {
			return n.Times(transform.Mul(first), n.lag(uses[0].delay))
		}
		if _, rational := first.Rat(); !rational {
			first = exact.Int(1)
		}
		return n.Times(transform.Mul(first), n.Sum(len(uses), func(j int) *formula.Node {
			return n.Times(uses[j].gain.Quo(first), n.lag(uses[j].delay))
		}))
	})
}

// train writes the geometric series of a train's copies, of those that start before the end if there
// is one.
func (n Notation) train(t train, end *exact.Value) *formula.Node {
	pieces := t.pieces
	if end != nil {
		pieces = nil
		for _, p := range t.pieces {
			if p.delay.Cmp(*end) < 0 {
				copies := exact.BigInt(p.delay.Sub(*end).Quo(t.period).Floor()).Neg()
				pieces = append(pieces, p, piece{p.delay.Add(copies.Mul(t.period)), p.gain.Neg(), p.shape})
			}
		}
	}
	one, repeat := n.pieces(pieces), formula.Sum(formula.Int(1), formula.Neg(n.lag(t.period)))
	if one.Op == formula.OpQuotient {
		return formula.Quotient(one.Args[0], formula.Product(one.Args[1], repeat))
	}
	return formula.Quotient(one, repeat)
}

// cutOff writes the transform that cancels what an epoch's pieces would go on to do after its end.
func (s *Signal) cutOff(ctx context.Context, n Notation, epoch int, end exact.Value) (*formula.Node, error) {
	modes, err := (&Signal{space: s.space, epochs: s.epochs[epoch : epoch+1]}).modesBefore(ctx, end)
	if err != nil {
		return nil, err
	}
	fractions := n.Sum(len(modes), func(i int) *formula.Node {
		var terms []*formula.Node
		for k, c := range modes[i].Coefficients {
			if !c.IsZero() {
				terms = append(terms, n.Of(modes[i].Fraction(k)))
			}
		}
		return formula.Sum(terms...)
	})
	return formula.Neg(formula.Product(n.lag(end), fractions)), nil
}
