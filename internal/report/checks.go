package report

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/formula"
	"github.com/ringdown-go/ringdown/internal/present"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/solver"
)

// tolerance is the promised accuracy of samples, relative to the largest.
const tolerance = 1e-12

// finding is the result of one check.
type finding struct {
	name    string
	detail  document.Line
	applies bool
	passed  bool
}

func found(name string, passed bool, detail ...any) finding {
	return finding{name, document.NewLine(detail...), true, passed}
}

func skipped(name string, reason ...any) finding {
	return finding{name: name, detail: document.NewLine(reason...)}
}

func (r *composer) check(ctx context.Context) error {
	var blocks []document.Block
	list := func(heading string, findings []finding) {
		var rows document.Rows
		for _, f := range findings {
			line := document.NewLine("not checked: ", f.detail)
			if f.applies {
				line = document.NewLine(document.Verdict(f.passed), ": ", f.detail)
			}
			if rows = append(rows, document.Row{Label: f.name, Line: line}); f.applies && !f.passed {
				r.fail(fmt.Sprintf("%s: %s: the check of the %s failed: %s", r.circuit.File, heading, f.name, f.detail.Text()))
			}
		}
		blocks = append(blocks, document.Heading{Text: heading}, rows)
	}
	for i, response := range r.outcome.Outputs {
		forms, _, err := present.Forms(ctx, response.Total)
		if err != nil {
			return err
		}
		initial, err := initialValue(ctx, r.options.Present, response, forms)
		if err != nil {
			return err
		}
		list(response.Name, append([]finding{initial, finalValue(r.options.Present, response, forms)}, r.samples[i].findings(response.Unit)...))
	}
	list("Kirchhoff's laws", r.kirchhoff(ctx))
	r.sections.checks = demoted("Checks", blocks)
	return ctx.Err()
}

// agree compares exactly where it can. Values with no exact form agree to 60 bits below the size of
// the terms that made them.
func agree(a, b exact.Value, terms ...exact.Value) bool {
	difference := a.Sub(b)
	if !difference.IsApproximate() || !difference.IsNumber() {
		return difference.IsZero() || !difference.IsNumber() && difference.Substitute(nil).IsZero()
	}
	size := math.Inf(-1)
	for _, term := range append(terms, a, b) {
		size = max(size, term.Ball(exact.BasePrecision).Log2AbsLower())
	}
	const bits = 60
	gap := difference.Ball(exact.BasePrecision)
	if gap.Log2Radius() > size-bits { // too coarse to tell
		return difference.IsZero()
	}
	return gap.Log2AbsLower() <= size-bits
}

// initialValue compares the limit of s·Y(s) at infinity, which needs no poles, with the sum of the
// formula's terms at t = 0.
func initialValue(ctx context.Context, o present.Options, r solver.Response, forms []*signal.Form) (finding, error) {
	const name = "initial value"
	if forms == nil {
		return skipped(name, "there is no formula in t"), nil
	}
	limit, err := r.Total.Initial(ctx)
	if err != nil {
		return finding{}, err
	}
	value, passed := limit, true
	for _, form := range forms {
		var terms []exact.Value
		for _, group := range form.Groups() {
			for _, mode := range group.Modes {
				if c := mode.Coefficients[0].Re; group.Delay.IsZero() && mode.Pole.Pair {
					terms = append(terms, c, c)
				} else if group.Delay.IsZero() {
					terms = append(terms, c)
				}
			}
		}
		if sum := exact.Sum(terms...); !agree(limit, sum, terms...) {
			value, passed = sum, false
		}
	}
	aside := ""
	if slices.ContainsFunc(forms[0].Impulses(exact.Value{}), func(i signal.Impulse) bool { return i.At.IsZero() }) {
		aside = " (impulses aside)"
	}
	return found(name, passed, theorem(o, "∞"+aside, limit, r.Unit), ", and the formula starts at ", o.Quantity(value, r.Unit)), nil
}

func theorem(o present.Options, where string, limit exact.Value, unit string) document.Line {
	s := formula.Symbol("s")
	return document.NewLine("as ", s, " → "+where+", ", formula.Product(s, formula.Call("Y", s)), " tends to ", o.Quantity(limit, unit))
}

// finalValue compares the limit of s·Y(s) at 0, from the transform, with what the formula's terms leave.
func finalValue(o present.Options, r solver.Response, forms []*signal.Form) finding {
	const name = "final value"
	if forms == nil {
		return skipped(name, "there is no formula in t")
	}
	var finals []exact.Value
	for _, form := range forms {
		switch final, fate := form.Final(); fate {
		case signal.Settles:
			finals = append(finals, final)
		case signal.Oscillates, signal.Grows:
			return skipped(name, "the response has no limit, so the theorem does not apply")
		default:
			return skipped(name, "the response is not known to have a limit")
		}
	}
	eras := r.Total.Eras()
	var terms []exact.Value
	for _, share := range eras[len(eras)-1].Signal.Shares() {
		terms = append(terms, residuesAtZero(share)...)
	}
	limit, shown, passed := exact.Sum(terms...), finals[0], true
	for _, final := range finals {
		if !agree(limit, final, terms...) {
			shown, passed = final, false
		}
	}
	return found(name, passed, theorem(o, "0", limit, r.Unit), ", and the formula ends at ", o.Quantity(shown, r.Unit))
}

// residuesAtZero returns terms that add up to the coefficient of 1/s in the series of a share about 0.
func residuesAtZero(share signal.Share) (terms []exact.Value) {
	transform, _ := share.Base.Rational()
	num, factors := transform.Fraction()
	den := exact.Int(1)
	for _, factor := range factors {
		den = den.Mul(factor.Base.Pow(factor.Exponent))
	}
	bottom := den.Coefficients()
	order := slices.IndexFunc(bottom, func(c exact.Value) bool { return !c.IsZero() })
	regular := seriesQuotient(num.Coefficients(), bottom[order:], order+1) // of transform·s^order
	for _, c := range share.Copies {
		lag := delaySeries(c.Gain, c.Delay, order)
		if c.Period != nil { // 1 - e^(-Ps) is s times a series, so it adds one to the order of the pole
			lag = seriesQuotient(delaySeries(c.Gain, c.Delay, order+1), delaySeries(exact.Int(-1), *c.Period, order+2)[1:], order+1)
		}
		for k, weight := range lag {
			terms = append(terms, weight.Mul(regular[len(lag)-1-k]))
		}
	}
	return terms
}

// delaySeries returns the first n coefficients of gain·e^(-s·delay).
func delaySeries(gain, delay exact.Value, n int) []exact.Value {
	series := make([]exact.Value, n)
	for k := range series {
		series[k], gain = gain, gain.Mul(delay).Quo(exact.Int(int64(-k-1)))
	}
	return series
}

// seriesQuotient returns the first n coefficients of top/bottom, where bottom starts with no zero.
func seriesQuotient(top, bottom []exact.Value, n int) []exact.Value {
	series := make([]exact.Value, n)
	copy(series, top)
	for k := range series {
		for j := 1; j <= k && j < len(bottom); j++ {
			series[k] = series[k].Sub(bottom[j].Mul(series[k-j]))
		}
		series[k] = series[k].Quo(bottom[0])
	}
	return series
}

func peakOf(values []float64) float64 { return max(slices.Max(values), -slices.Min(values)) }

// tiny writes a residual or a bound, to two digits.
func tiny(x float64, unit string) document.Line {
	if x == 0 || math.IsInf(x, 0) || math.IsNaN(x) {
		return document.NewLine(x, " "+unit)
	}
	return document.NewLine(formula.Decimal(big.NewFloat(x), 2), " "+unit)
}

// findings checks that the three responses, each expanded on its own, add up, and gives the error bound.
func (s *sampled) findings(unit string) []finding {
	const sum, bound = "superposition", "error bound"
	if s.err != nil {
		return []finding{skipped(bound, messageOf(s.err))}
	}
	total, zir, zsr := s.values[0], s.values[1], s.values[2]
	gap, peak := 0.0, peakOf(total)
	for i := range total {
		gap = max(gap, math.Abs(total[i]-zir[i]-zsr[i]))
	}
	var findings []finding
	if peakOf(zir) > 0 && peakOf(zsr) > 0 { // or else the total is the other part, and the sum proves nothing
		findings = append(findings, found(sum, gap <= tolerance*(peak+peakOf(zir)+peakOf(zsr)),
			"ZIR + ZSR is within ", tiny(gap, unit), fmt.Sprintf(" of the total in %d samples", len(total))))
	}
	return append(findings, found(bound, s.bound <= tolerance*peak,
		"the samples are proven right to ", tiny(s.bound, unit), ", beside a peak of ", present.Figure(peak, unit, 4)))
}
