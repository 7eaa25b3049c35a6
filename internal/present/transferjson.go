package present

import (
	"context"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/formula"
	"github.com/ringdown-go/ringdown/internal/transfer"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// Transfer is a transfer function in JSON. A field of type any is a number, a formula where symbols
// make it one, or null where there is no such thing.
type Transfer struct {
	Name        string              `json:"name,omitempty"`
	Input       string              `json:"input,omitempty"`
	Output      string              `json:"output,omitempty"`
	Unit        string              `json:"unit"`
	Transfer    string              `json:"transfer"`
	Numerator   []any               `json:"numerator"`
	Denominator []any               `json:"denominator"`
	Gain        any                 `json:"gain"`
	Properness  transfer.Properness `json:"properness"`
	Poles       []Root              `json:"poles"`
	Zeros       []Root              `json:"zeros"`
	DCGain      any                 `json:"dc_gain"`
	ROC         *transferRegion     `json:"roc"`

	Stability       *transfer.Stability `json:"stability"`
	StabilityIf     *stabilityCondition `json:"stability_if,omitempty"`
	HiddenModes     []Root              `json:"hidden_modes"`
	HiddenStability *transfer.Stability `json:"hidden_stability"`
	DominantPoles   []Root              `json:"dominant_poles"`

	FirstOrder  *firstOrderJSON  `json:"first_order"`
	SecondOrder *secondOrderJSON `json:"second_order"`
	Step        stepFiguresJSON  `json:"step"`

	Peak      *gainPeakJSON    `json:"peak"`
	Cutoffs   []cutoffJSON     `json:"cutoffs"`
	Frequency []FrequencyPoint `json:"frequency,omitempty"`
	Values    []pointValueJSON `json:"values,omitempty"`

	ImpulseResponse Signal `json:"impulse_response"`
	StepResponse    Signal `json:"step_response"`
}

type transferRegion struct {
	Left  any `json:"left"`
	Right any `json:"right"`
}

type stabilityCondition struct {
	Stability transfer.Stability `json:"stability"`
	When      string             `json:"when"`
}

type firstOrderJSON struct {
	Tau    any `json:"tau"`
	Corner any `json:"corner_hz"`
}

type secondOrderJSON struct {
	Wn      any     `json:"wn"`
	Zeta    any     `json:"zeta"`
	Wd      any     `json:"wd"`
	Q       any     `json:"q"`
	Damping *string `json:"damping"`
}

type stepFiguresJSON struct {
	Final        any    `json:"final"`
	RiseTime     any    `json:"rise_time"`
	Peak         any    `json:"peak"`
	PeakTime     any    `json:"peak_time"`
	Overshoot    any    `json:"overshoot"`
	Undershoot   any    `json:"undershoot"`
	SettlingTime any    `json:"settling_time"`
	Assumes      string `json:"assumes,omitempty"`
}

type gainPeakJSON struct {
	Hz        any `json:"hz"`
	Magnitude any `json:"magnitude"`
}

type cutoffJSON struct {
	Reference transfer.Reference `json:"reference"`
	Gain      any                `json:"gain"`
	Hz        []any              `json:"hz"`
}

type pointValueJSON struct {
	S [2]any `json:"s"`
	Polar
}

// TransferJSON describes a transfer function.
func (o Options) TransferJSON(ctx context.Context, s *TransferStudy) (t *Transfer, err error) {
	defer exact.Recover(&err)
	f := s.path
	num, den := f.Polynomials()
	slices.Reverse(num)
	slices.Reverse(den)
	t = &Transfer{
		Name: f.Name, Input: f.Input, Output: f.Output, Unit: f.Unit, Transfer: Plain(f.Value()),
		Numerator: numberList(num), Denominator: numberList(den), Gain: Number(f.Gain()), Properness: f.Properness(),
		Poles: s.poles.json(), Zeros: s.zeros.json(), HiddenModes: s.hiddenPoles.json(), Stability: unlessEmpty(s.verdict.Class),
	}
	if gain, finite := f.DCGain(); finite {
		t.DCGain = Number(gain)
	}
	if bounds, known, err := boundsOf(ctx, f.ImpulseResponse()); err != nil {
		return nil, err
	} else if known {
		t.ROC = &transferRegion{Left: tightest(bounds.Left, 1)}
	}
	if len(s.verdict.Conditions) > 0 {
		t.StabilityIf = &stabilityCondition{s.verdict.Best, allPositive(exact.Style{Digits: jsonDigits, SpellOut: true}, s.verdict.Conditions).Plain()}
	}
	if s.hidden != nil {
		t.HiddenStability = unlessEmpty(s.hidden.Class)
	}
	if dominant, _ := transfer.Dominant(s.poles.roots); len(dominant) > 0 {
		t.DominantPoles = Roots(dominant)
	}
	s.figuresJSON(t)
	if err := s.frequencyJSON(ctx, t); err != nil {
		return nil, err
	}
	if t.ImpulseResponse, _, err = o.SignalJSON(ctx, f.ImpulseResponse()); err == nil {
		t.StepResponse, _, err = o.SignalJSON(ctx, f.StepResponse())
	}
	return t, err
}

func (s *TransferStudy) figuresJSON(t *Transfer) {
	if first := s.path.FirstOrder(); first != nil {
		t.FirstOrder = &firstOrderJSON{Number(first.Tau), Number(first.Corner)}
	}
	if second := s.path.SecondOrder(); second != nil {
		t.SecondOrder = &secondOrderJSON{Wn: Number(second.Wn), Zeta: Number(second.Zeta), Damping: unlessEmpty(second.Damping)}
		if !second.Wd.IsZero() || second.Damping == string(pfe.Critical) {
			t.SecondOrder.Wd = Number(second.Wd)
		}
		if q, finite := second.Q(); finite {
			t.SecondOrder.Q = Number(q)
		}
	}
	t.Step = stepFiguresJSON{
		Final: optionalNumber(s.step.Final), RiseTime: optionalNumber(s.step.RiseTime),
		Peak: optionalNumber(s.step.Peak), PeakTime: optionalNumber(s.step.PeakTime),
		Overshoot: optionalNumber(s.step.Overshoot), Undershoot: optionalNumber(s.step.Undershoot),
		SettlingTime: optionalNumber(s.step.SettlingTime), Assumes: s.step.Assumes,
	}
}

func (s *TransferStudy) frequencyJSON(ctx context.Context, t *Transfer) (err error) {
	if peak := s.band.Peak; peak != nil {
		t.Peak = &gainPeakJSON{Number(peak.At), Number(peak.Value)}
	}
	if len(s.path.Value().Symbols()) == 0 {
		t.Cutoffs = []cutoffJSON{}
	}
	for _, cutoff := range s.band.Cutoffs {
		t.Cutoffs = append(t.Cutoffs, cutoffJSON{cutoff.Reference, Number(cutoff.Gain), numberList(cutoff.Hz)})
	}
	phasor := s.path.Phasor()
	for _, point := range s.query.Points {
		t.Values = append(t.Values, pointValueJSON{[2]any{Number(point.Re), Number(point.Im)}, polarJSON(phasor.AtPoint(point))})
	}
	t.Frequency, err = FrequencyJSON(ctx, phasor, s.query.Hz)
	return err
}

func (l rootList) json() []Root {
	if !l.known {
		return nil
	}
	return Roots(l.roots)
}

// allPositive writes that every value is positive, without minus signs.
func allPositive(style exact.Style, values []exact.Value) *formula.Node {
	var all *formula.Node
	for _, v := range values {
		left, right := v.Sides()
		relation := formula.Relation(">", style.Of(left), style.Of(right))
		if left.IsNumber() {
			relation = formula.Relation("<", style.Of(right), style.Of(left))
		}
		if all != nil {
			relation = formula.Relation("and", all, relation)
		}
		all = relation
	}
	return all
}

func numberList(values []exact.Value) []any {
	list := make([]any, len(values))
	for i, v := range values {
		list[i] = Number(v)
	}
	return list
}

func optionalNumber(v *exact.Value) any {
	if v == nil {
		return nil
	}
	return Number(*v)
}

func unlessEmpty[T ~string](text T) *T {
	if text == "" {
		return nil
	}
	return &text
}
