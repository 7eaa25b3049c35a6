package present

import (
	"context"
	"encoding/json"
	"io"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/signal"
)

// Header starts every JSON document.
type Header struct {
	Schema int      `json:"schema"`
	Notes  []string `json:"notes"`
}

// NewHeader returns the header of the current schema.
func NewHeader(notes []string) Header { return Header{Schema: 1, Notes: append([]string{}, notes...)} }

// WriteJSON writes a document, indented.
func WriteJSON(w io.Writer, document any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(document)
}

// Signal is a signal in JSON. A field of type any is a number, or a formula where symbols make it one.
type Signal struct {
	Laplace *string `json:"laplace"`
	Form
	Cases      []Case    `json:"cases,omitempty"`
	Samples    []float64 `json:"samples"`
	ErrorBound float64   `json:"error_bound"`
	Initial    any       `json:"initial"`
}

// Form is what depends on the case, where a signal has several.
type Form struct {
	Time        *string   `json:"time"`
	Rounded     bool      `json:"rounded"`
	Assumptions []string  `json:"assumptions,omitempty"`
	Impulses    []Impulse `json:"impulses"`
	Poles       []Root    `json:"poles"`
	Final       any       `json:"final"`
	Forced      *string   `json:"forced"`
	Natural     *string   `json:"natural"`
	SteadyState *string   `json:"steady_state"`
	Transient   *string   `json:"transient"`
	Period      any       `json:"period,omitempty"`
}

// Case is a signal's form under a condition on its symbols.
type Case struct {
	Name string `json:"name"`
	When string `json:"when"`
	Form
}

// Impulse is weight·δ⁽ᵒʳᵈᵉʳ⁾(t - at).
type Impulse struct {
	At     any `json:"at"`
	Order  int `json:"order"`
	Weight any `json:"weight"`
}

// Root is a pole or a zero.
type Root struct {
	Re           any `json:"re"`
	Im           any `json:"im"`
	Multiplicity int `json:"multiplicity"`
}

// Roots lists poles or zeros, with both halves of each pair.
func Roots(poles []signal.Pole) []Root {
	roots := []Root{}
	for _, pole := range poles {
		re := Number(pole.At.Re)
		if roots = append(roots, Root{re, Number(pole.At.Im), pole.Multiplicity}); pole.Pair {
			roots = append(roots, Root{re, Number(pole.At.Im.Neg()), pole.Multiplicity})
		}
	}
	return roots
}

// SignalJSON describes a signal. The note, if any, says why a formula is missing.
func (o Options) SignalJSON(ctx context.Context, s *signal.Signal) (result Signal, note string, err error) {
	defer exact.Recover(&err)
	forms, note, err := Forms(ctx, s)
	if err != nil {
		return result, "", err
	}
	result.Samples = []float64{}
	if len(o.At) > 0 {
		if result.Samples, result.ErrorBound, err = samples(ctx, s, o.At); err != nil {
			return result, "", err
		}
	}
	initial, err := s.Initial(ctx)
	if err != nil {
		return result, "", err
	}
	result.Initial = Number(initial)

	digits := jsonDigits
	for _, form := range forms {
		needed, err := form.Digits(ctx, signal.JSONTolerance, o.horizon())
		if err != nil {
			return result, "", err
		}
		digits = max(digits, needed)
	}
	notation := signal.Notation{Style: exact.Style{Digits: max(digits, o.Digits), SpellOut: true}, Polar: o.Polar}
	transform, err := s.Laplace(ctx, notation)
	if err != nil {
		return result, "", err
	}
	result.Laplace = pointer(transform.Plain())

	const longestFraction = 4000 // beyond which some readers refuse an integer
	if !o.Exact {
		notation.Longest = longestFraction
	}
	for _, form := range forms {
		if form.When == nil {
			result.Form = o.formJSON(form, notation)
		} else {
			result.Cases = append(result.Cases, Case{form.Case, form.When.Plain(), o.formJSON(form, notation)})
		}
	}
	if len(result.Cases) > 0 {
		result.Form = commonTo(result.Cases)
	}
	if forms == nil {
		result.Impulses = impulsesJSON(s.Impulses())
	}
	result.Rounded = result.Rounded || transform.IsRounded()
	return result, note, nil
}

func (o Options) formJSON(form *signal.Form, notation signal.Notation) Form {
	result := Form{Impulses: impulsesJSON(form.Impulses(exact.Float(o.horizon()))), Poles: Roots(form.Poles())}
	notation = notation.Remembering()
	write := func(part *signal.Form) *string {
		node := part.Formula(notation)
		result.Rounded = result.Rounded || node.IsRounded()
		return pointer(node.Plain())
	}
	result.Time, result.Forced, result.Natural = write(form), write(form.Forced()), write(form.Natural())
	for _, node := range assumptionsOf(form, notation.Style) {
		result.Assumptions = append(result.Assumptions, node.Plain())
	}
	if final, fate := form.Final(); fate == signal.Settles {
		result.Final = Number(final)
	}
	if state := form.SteadyState(); state != nil {
		result.SteadyState, result.Transient = write(state.Steady), write(state.Transient)
		if state.Period != nil {
			result.Period = Number(*state.Period)
		}
	}
	return result
}

func impulsesJSON(impulses []signal.Impulse) []Impulse {
	list := []Impulse{}
	for _, impulse := range impulses {
		list = append(list, Impulse{Number(impulse.At), impulse.Order, Number(impulse.Weight)})
	}
	return list
}

// commonTo returns the fields on which all the cases agree.
func commonTo(cases []Case) Form {
	first := cases[0].Form
	common := Form{Impulses: first.Impulses, Final: first.Final, Forced: first.Forced, SteadyState: first.SteadyState, Period: first.Period}
	differ := func(a, b *string) bool { return a == nil || b == nil || *a != *b }
	for _, c := range cases {
		common.Rounded = common.Rounded || c.Rounded
		if !slices.Equal(c.Impulses, first.Impulses) {
			common.Impulses = nil
		}
		if c.Final != first.Final {
			common.Final = nil
		}
		if differ(c.Forced, first.Forced) {
			common.Forced = nil
		}
		if differ(c.SteadyState, first.SteadyState) {
			common.SteadyState = nil
		}
	}
	return common
}

func pointer[T any](value T) *T { return &value }
