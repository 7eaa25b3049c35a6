package netlist

import (
	"math/big"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

// mils gives the value of a number such as 10mil, which ngspice reads as 10m wherever its
// parameter evaluator meets it.
func (b *builder) mils(f field, text string, exact *big.Rat) *big.Rat {
	computed := text != f.text || f.card.letter == 'x' || roleOf(f.card.keyword) == definitionCard && f.card.keyword != ".model"
	if computed && f.card.letter != 'b' && b.options.Dialect == Ngspice {
		b.notef(f.place, "mil in %s is milli here, as in ngspice", clip(text))
		return new(big.Rat).Mul(exact, big.NewRat(10_000, 254))
	}
	b.notef(f.place, "mil in %s is 25.4e-6; in a parameter or an expression, ngspice would read milli (--dialect ngspice)", clip(text))
	return exact
}

// base gives the base of x**y, of which ngspice takes the magnitude. Even powers hide that.
func (e evaluation) base(x, y value) value {
	if y.node.Op == expr.Number && y.node.Value.IsInt() && y.node.Value.Num().Bit(0) == 0 {
		return x
	}
	switch {
	case x.isNegative() && e.options.Dialect == Ngspice:
		e.notef(e.text.place, "a power drops the sign of its base, as in ngspice")
		return minus(whole(0), x)
	case x.isNegative(), x.has(timeVarying) && x.node.Op != expr.Name:
		e.notef(e.text.place, "a power keeps the sign of a negative base; ngspice would drop it")
	}
	return x
}

// nearest gives nint(x), which ngspice rounds to the even neighbour at a half. away is the other reading.
func (e evaluation) nearest(x *expr.Node, away *big.Rat) value {
	if x.Op != expr.Number || x.Value.Denom().Cmp(big.NewInt(2)) != 0 || away.Num().Bit(0) == 0 {
		return rational(away)
	}
	if e.options.Dialect == Ngspice {
		e.notef(e.text.place, "nint takes a half to the even number, as in ngspice")
		return minus(rational(away), whole(int64(away.Sign())))
	}
	e.notef(e.text.place, "nint takes a half away from 0; ngspice would take it to the even number (--dialect ngspice)")
	return rational(away)
}
