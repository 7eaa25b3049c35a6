package signal

import (
	"context"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
)

// Sides reports on which side of a level a form without symbols lies between two times. It yields the
// sign of form - level just after from, then each time before to at which that sign changes, with the
// new sign. The sign is 0 only where the form rests on the level; a mere touch is no change. It stops
// when yield returns false, and yields nothing where from equals to.
//
// A time is exact at an edge and on a straight segment, and can otherwise be refined to any precision.
// No crossing is missed, except that a turn within 145 digits of the level counts as a touch.
func (f *Form) Sides(ctx context.Context, level, from, to exact.Value, yield func(at exact.Value, sign int) bool) (err error) {
	defer exact.Recover(&err)
	if !level.IsNumber() {
		return errSymbols
	}
	const none = 2
	search := sideSearch{level: level, side: none, yield: yield, lines: lines{form: f}}
	return f.eachStretch(ctx, from, to, func(s *stretch) (bool, error) { return search.pass(ctx, s) })
}

type sideSearch struct {
	level exact.Value
	side  int // the last that was yielded
	yield func(at exact.Value, sign int) bool
	lines lines
}

// report yields a side if it is a new one, and returns whether to go on.
func (search *sideSearch) report(at exact.Value, side int) bool {
	if side == search.side {
		return true
	}
	search.side = side
	return search.yield(at, side)
}

func (search *sideSearch) pass(ctx context.Context, s *stretch) (more bool, err error) {
	c, err := s.signCurve(s.less(search.level))
	if c == nil {
		return err == nil && search.report(s.start, 0), err
	}
	w := newWalk(c, s.end.Sub(s.start))
	side, err := w.start(ctx)
	if err != nil || !search.report(s.start, side) {
		return false, err
	}
	for !w.done() {
		zeros, err := w.advance(ctx)
		if err != nil {
			return false, err
		}
		for _, z := range zeros {
			if z.after != search.side && !search.report(search.timeOf(s, c, z), z.after) {
				return false, nil
			}
		}
	}
	return true, nil
}

func (search *sideSearch) timeOf(s *stretch, c *curve, z zero) exact.Value {
	if terms := c.terms(c.prec); len(terms) == 1 && terms[0].source == nil && len(terms[0].Coefficients) == 2 {
		value, slope := search.lines.at(s.start)
		return s.start.Add(search.level.Sub(value).Quo(slope))
	}
	return s.start.Add(*z.exact)
}
