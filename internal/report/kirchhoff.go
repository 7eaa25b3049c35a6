package report

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/present"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/solver"
)

// auditTimes is how many times the laws are sampled at. The steps between them are prime in number,
// so that they do not all fall at one phase of a source.
const auditTimes = 32

const currentLaw, voltageLaw = "current law", "voltage law"

func (r *composer) kirchhoff(ctx context.Context) []finding {
	if r.audit == nil {
		return []finding{skipped("both laws", r.unaudit)}
	}
	findings, err := r.audit.findings(ctx, r.outcome.Result, r.samples[0].window.To)
	if err != nil {
		return []finding{skipped("both laws", messageOf(err))}
	}
	return findings
}

// judge says whether laws hold, and how closely.
type judge func(laws []law, unit string) (passed bool, detail document.Line, err error)

// findings samples the laws from 0 to the stop time or, with symbols, adds up their transforms.
func (a *audit) findings(ctx context.Context, result *solver.Result, stop exact.Value) (findings []finding, err error) {
	defer exact.Recover(&err)
	if len(a.currents) == 0 {
		return nil, errors.New("too many parts meet at each node")
	}
	holds := a.inTime(ctx, result.Space, present.Window{To: stop})
	if len(a.circuit.Symbols) > 0 {
		holds = a.inTransforms(result.Intervals[0])
	}
	places := "each node"
	if len(a.currents) < a.nodes {
		places = fmt.Sprintf("each of %d nodes (of %d)", len(a.currents), a.nodes)
	}
	passed, detail, err := holds(a.currents, "A")
	findings = append(findings, found(currentLaw, passed, "the currents that leave ", places, " add up to ", detail))
	if len(a.voltages) > 0 && err == nil {
		passed, detail, err = holds(a.voltages, "V")
		findings = append(findings, found(voltageLaw, passed, "the voltages round each source's or inductor's loop add up to ", detail))
	}
	return findings, err
}

func (a *audit) response(term quantity) *signal.Signal {
	return a.responses[slices.Index(a.probes, term.probe)].Total
}

// inTime judges by samples of the formulas and of their derivatives. A residual may be as large as
// the promised accuracy of its terms allows.
func (a *audit) inTime(ctx context.Context, space *signal.Space, window present.Window) judge {
	cache := map[quantity][]float64{}
	sample := func(term quantity) ([]float64, error) {
		if cache[term] != nil {
			return cache[term], nil
		}
		form, err := a.form(ctx, space, term)
		if err == nil {
			cache[term], _, err = sampleForm(ctx, form, window, auditTimes)
		}
		return cache[term], err
	}
	return func(laws []law, unit string) (bool, document.Line, error) {
		passed, largest := true, 0.0
		for _, l := range laws {
			sums, size := make([]float64, auditTimes), 0.0
			for _, term := range l {
				values, err := sample(term.quantity)
				if err != nil {
					return false, nil, err
				}
				weight := term.weight.Float64()
				for i, value := range values {
					sums[i] += weight * value
				}
				size += math.Abs(weight) * peakOf(values)
			}
			passed, largest = passed && peakOf(sums) <= tolerance*size, max(largest, peakOf(sums))
		}
		return passed, document.NewLine("at most ", tiny(largest, unit), fmt.Sprintf(" in %d samples", auditTimes)), nil
	}
}

func (a *audit) form(ctx context.Context, space *signal.Space, term quantity) (*signal.Form, error) {
	if term.source != nil {
		source, err := space.SourceOf(term.source.Source, a.scope)
		if err != nil {
			return nil, err
		}
		return source.Numeric(ctx)
	}
	form, err := a.response(term).Numeric(ctx)
	if err == nil && term.rate {
		form = form.Derivative()
	}
	return form, err
}

// inTransforms judges exactly. From 0⁺ on and impulses aside, a rate has the transform s·X(s) - x(0⁺),
// so a law's transform may be a polynomial, but nothing more.
func (a *audit) inTransforms(interval solver.Interval) judge {
	return func(laws []law, _ string) (bool, document.Line, error) {
		for _, l := range laws {
			var terms []exact.Value
			for _, term := range l {
				transform, rational := a.signal(interval, term.quantity).Rational()
				if !rational {
					return false, nil, errors.New("with delays, the laws need numbers: give the symbols values with --set")
				}
				if term.rate {
					transform = transform.Mul(exact.S())
				}
				terms = append(terms, transform.Mul(term.weight))
			}
			if _, poles := exact.Sum(terms...).Fraction(); len(poles) > 0 {
				return false, document.NewLine("a transform that has poles"), nil
			}
		}
		return true, document.NewLine("exactly 0 for t > 0, by their transforms"), nil
	}
}

func (a *audit) signal(interval solver.Interval, term quantity) *signal.Signal {
	for i, source := range interval.System.Sources {
		if source.Element == term.source {
			return interval.Sources[i]
		}
	}
	return a.response(term)
}
