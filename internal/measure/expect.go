package measure

import (
	"context"
	"fmt"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/units"
	"github.com/ringdown-go/ringdown/netlist"
)

func (r *run) judge(ctx context.Context, x netlist.Expectation) Verdict {
	verdict := Verdict{Text: x.Text, Pos: x.Pos}
	err := guarded(func() (err error) {
		if x.Class != "" {
			verdict.Met, verdict.Detail, err = r.judgeClass(ctx, x)
		} else {
			verdict.Met, verdict.Detail, err = r.judgeValue(ctx, x)
		}
		return err
	})
	if err != nil {
		verdict.Met, verdict.Detail = false, reason(err)
	}
	return verdict
}

func (r *run) judgeClass(ctx context.Context, x netlist.Expectation) (met bool, detail string, err error) {
	classify := r.outcome.stability
	if x.Subject == "damping" {
		classify = r.outcome.damping
	}
	found, err := classify(ctx)
	return found.name != "" && (found.name == x.Class) == (x.Relation == "="), found.detail, err
}

func (r *run) judgeValue(ctx context.Context, x netlist.Expectation) (met bool, detail string, err error) {
	m := r.cards[x.Subject]
	if m == nil {
		return false, "", fmt.Errorf("there is no measurement %q", x.Subject)
	}
	found := r.resultOf(ctx, m)
	if found.err != nil {
		return false, "", fmt.Errorf("%s has no value: %s", m.Name, reason(found.err))
	}
	want, tolerance, err := r.expected(ctx, x)
	if err != nil {
		return false, "", fmt.Errorf("what is expected has no value: %w", err)
	}
	gap := found.value.Sub(want)
	switch x.Relation {
	case "<":
		met = gap.Sign() < 0
	case "<=":
		met = gap.Sign() <= 0
	case ">":
		met = gap.Sign() > 0
	case ">=":
		met = gap.Sign() >= 0
	default:
		met = (gap.Abs().Cmp(tolerance) <= 0) == (x.Relation == "=")
	}
	unit := r.unitOf(m)
	detail = m.Name + " is " + units.Format(found.rounded, unit, noteDigits)
	if !met && x.Relation != "!=" && !gap.IsZero() {
		detail += ", " + distance(gap, want, unit)
	}
	return met, detail, nil
}

// expected returns the value that an expectation names, and how far from it counts as equal.
func (r *run) expected(ctx context.Context, x netlist.Expectation) (want, tolerance exact.Value, err error) {
	if want, err = r.evaluate(ctx, x.Value); err != nil {
		return want, tolerance, err
	}
	if x.Tolerance == nil {
		return want, want.Abs().Mul(exact.Ratio(1, 1e9)), nil
	}
	if tolerance, err = r.evaluate(ctx, x.Tolerance); x.Relative {
		tolerance = tolerance.Mul(want.Abs())
	}
	return want, tolerance, err
}

// distance says how far a value is from the one expected, which rounding may otherwise hide.
func distance(gap, want exact.Value, unit string) string {
	const digits = 3
	side := " above "
	if gap.Sign() < 0 {
		side = " below "
	}
	return units.Format(gap.Abs().Float64(), unit, digits) + side + units.Format(want.Float64(), unit, noteDigits)
}
