package signal

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/formula"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// Group is the impulses and modes that start at one time: the Expansion at t - Delay, times u(t - Delay).
type Group struct {
	Delay exact.Value
	pfe.Expansion
}

// series is its groups repeated every period for ever.
type series struct {
	start, period exact.Value
	groups        []Group
}

// window is the signal from start until end, or for ever where end is nil.
type window struct {
	start  exact.Value
	end    *exact.Value
	groups []Group
	series []series
}

// Form is a signal as a function of time. Where symbols decide the damping, a signal has a Form for
// each case.
type Form struct {
	When        *formula.Node    // the condition on the symbols; nil where there is one case
	Case        string           // its name, such as "underdamped"
	Definitions []pfe.Definition // of α, ω_d and the like

	windows  []window
	left     []Group // each holds for t < Delay
	twoSided bool
	numeric  bool
	drive    []*pfe.Pole
	assumed  []exact.Value // not to be zero

	fateOnce sync.Once
	fate     asymptote
	losses   sync.Map // results of log2Loss, by its argument
}

// maxCases bounds the combinations of dampings that are written out.
const maxCases = 81

// Forms inverts the transform. Where symbols leave no closed form the error is a
// *pfe.NoClosedFormError.
func (s *Signal) Forms(ctx context.Context) ([]*Form, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.forms == nil && s.failure == nil {
		switch forms, err := s.invert(ctx); {
		case err == nil:
			s.forms = forms
		case ctx.Err() != nil:
			return nil, err
		default:
			s.failure = err
		}
	}
	return s.forms, s.failure
}

func (s *Signal) invert(ctx context.Context) (forms []*Form, err error) {
	defer exact.Recover(&err)
	var quadratics []*pfe.Quadratic
	for _, shape := range s.shapes() {
		found, err := s.space.Expander.Quadratics(ctx, shape.transform)
		if err != nil {
			return nil, err
		}
		for _, q := range found {
			if !slices.Contains(quadratics, q) {
				quadratics = append(quadratics, q)
			}
		}
	}
	choices, err := s.choices(quadratics)
	if err != nil {
		return nil, err
	}
	for _, choice := range choices {
		form, err := s.expand(ctx, choice)
		if err != nil {
			return nil, err
		}
		form.describe(quadratics, choice)
		forms = append(forms, form)
	}
	return forms, nil
}

// choices lists every combination of dampings.
func (s *Signal) choices(quadratics []*pfe.Quadratic) ([]pfe.Choice, error) {
	choices := []pfe.Choice{{}}
	for _, q := range quadratics {
		var next []pfe.Choice
		for _, choice := range choices {
			for _, damping := range q.Dampings {
				next = append(next, maps.Clone(choice))
				next[len(next)-1][q] = damping
			}
		}
		if choices = next; len(choices) > maxCases {
			return nil, fmt.Errorf("the dampings make more cases than the limit of %d: %w", maxCases,
				&pfe.NoClosedFormError{Degree: 2 * len(quadratics), Symbols: s.Symbols()})
		}
	}
	return choices, nil
}

func (f *Form) describe(quadratics []*pfe.Quadratic, choice pfe.Choice) {
	var names []string
	for _, q := range quadratics {
		f.Definitions = append(f.Definitions, q.Definitions...)
		if len(q.Dampings) == 1 {
			f.assumed = append(f.assumed, q.Discriminant)
			continue
		}
		names = append(names, string(choice[q]))
		if condition := q.Condition(choice[q]); f.When == nil {
			f.When = condition
		} else {
			f.When = formula.Relation("and", f.When, condition)
		}
	}
	f.Case = strings.Join(names, ", ")
}

func (s *Signal) expand(ctx context.Context, choice pfe.Choice) (*Form, error) {
	expansions := map[*shape]pfe.Expansion{}
	for _, shape := range s.shapes() {
		expansion, err := shape.expand(ctx, s.space, choice)
		if err != nil {
			return nil, err
		}
		expansions[shape] = expansion
	}
	form := &Form{twoSided: s.strip != nil, numeric: len(s.Symbols()) == 0}
	for i, e := range s.epochs {
		w := window{start: e.start, end: s.horizon, groups: groupsOf(e.once, expansions)}
		if i+1 < len(s.epochs) {
			w.end = &s.epochs[i+1].start
		}
		for _, t := range e.trains {
			w.series = append(w.series, series{t.start, t.period, groupsOf(t.pieces, expansions)})
		}
		form.windows = append(form.windows, w)
	}
	for _, source := range s.drive {
		for _, shape := range source.shapes() {
			expansion, err := shape.expand(ctx, s.space, choice)
			if err != nil {
				return nil, err
			}
			for _, mode := range expansion.Modes {
				form.drive = append(form.drive, mode.Pole)
			}
		}
	}
	if s.strip != nil {
		return form, form.separateLeft(*s.strip)
	}
	return form, nil
}

func (sh *shape) expand(ctx context.Context, space *Space, choice pfe.Choice) (pfe.Expansion, error) {
	sh.mu.Lock()
	defer sh.mu.Unlock()
	if sh.expanded != nil && len(choice) == 0 {
		return *sh.expanded, nil
	}
	expansion, err := space.Expander.Expand(ctx, sh.transform, choice)
	if err == nil {
		err = warm(ctx, expansion.Modes, exact.BasePrecision)
	}
	if err != nil {
		return expansion, err
	}
	sortModes(expansion.Modes)
	if len(choice) == 0 {
		sh.expanded = &expansion
	}
	return expansion, nil
}

// warm computes many approximate coefficients on all cores, ahead of their use on one.
func warm(ctx context.Context, modes []pfe.Mode, prec uint) error {
	const worthSharing = 8
	if len(modes) < worthSharing {
		return nil
	}
	var group errgroup.Group
	workers := runtime.GOMAXPROCS(0)
	for worker := range workers {
		group.Go(func() error {
			for i := worker; i < len(modes) && ctx.Err() == nil; i += workers {
				for _, c := range modes[i].Coefficients {
					if c.IsNumber() {
						c.Ball(prec)
					}
				}
			}
			return ctx.Err()
		})
	}
	return group.Wait()
}

// sortModes puts the pole at 0 first, then the others on the axis, then the rest from the right.
func sortModes(modes []pfe.Mode) {
	keys := make(map[*pfe.Pole][3]float64, len(modes))
	for _, mode := range modes {
		key := [3]float64{1}
		if mode.Pole.Side == pfe.Axis {
			key[0] = 0
		}
		if mode.Pole.At.IsNumber() {
			at := mode.Pole.At.Ball(exact.BasePrecision).Complex128()
			key[1], key[2] = -real(at), imag(at)
		} else {
			key[0] += 0.5
		}
		keys[mode.Pole] = key
	}
	slices.SortStableFunc(modes, func(a, b pfe.Mode) int {
		x, y := keys[a.Pole], keys[b.Pole]
		return cmp.Or(cmp.Compare(x[0], y[0]), cmp.Compare(x[1], y[1]), cmp.Compare(x[2], y[2]))
	})
}

func groupsOf(pieces []piece, expansions map[*shape]pfe.Expansion) []Group {
	var groups []Group
	for len(pieces) > 0 {
		var gains []exact.Value
		var terms []pfe.Expansion
		group := Group{Delay: pieces[0].delay}
		for ; len(pieces) > 0 && pieces[0].delay.Equal(group.Delay); pieces = pieces[1:] {
			gains, terms = append(gains, pieces[0].gain), append(terms, expansions[pieces[0].shape])
		}
		if len(terms) == 1 {
			group.Expansion = scaled(terms[0], gains[0])
		} else {
			group.Expansion = combined(gains, terms)
		}
		if len(group.Impulses)+len(group.Modes) > 0 {
			groups = append(groups, group)
		}
	}
	return groups
}

// merged adds the groups that share a delay, given sorted, and drops those that come to nothing.
func merged(groups []Group) []Group {
	var result []Group
	for len(groups) > 0 {
		n := 1
		for n < len(groups) && groups[n].Delay.Equal(groups[0].Delay) {
			n++
		}
		group := groups[0]
		if n > 1 {
			expansions := make([]pfe.Expansion, n)
			for i := range n {
				expansions[i] = groups[i].Expansion
			}
			group.Expansion = added(expansions...)
		}
		if len(group.Impulses)+len(group.Modes) > 0 {
			result = append(result, group)
		}
		groups = groups[n:]
	}
	return result
}

// eachGroup visits every group once, with the window that holds it.
func (f *Form) eachGroup(visit func(w *window, g Group)) {
	for i := range f.windows {
		w := &f.windows[i]
		for _, g := range w.groups {
			visit(w, g)
		}
		for _, s := range w.series {
			for _, g := range s.groups {
				visit(w, g)
			}
		}
	}
	for _, g := range f.left {
		visit(&f.windows[0], g)
	}
}

// filtered returns the form with its groups rewritten.
func (f *Form) filtered(rewrite func(pfe.Expansion) pfe.Expansion) *Form {
	each := func(groups []Group) []Group {
		result := make([]Group, len(groups))
		for i, g := range groups {
			result[i] = Group{g.Delay, rewrite(g.Expansion)}
		}
		return merged(result)
	}
	result := &Form{left: each(f.left), twoSided: f.twoSided, numeric: f.numeric}
	for _, w := range f.windows {
		part := window{start: w.start, end: w.end, groups: each(w.groups)}
		for _, s := range w.series {
			if groups := each(s.groups); len(groups) > 0 {
				part.series = append(part.series, series{s.start, s.period, groups})
			}
		}
		result.windows = append(result.windows, part)
	}
	return result
}

// Forced returns the terms at the sources' poles.
func (f *Form) Forced() *Form {
	return f.filtered(func(x pfe.Expansion) pfe.Expansion { return pfe.Expansion{Modes: modesWhere(x.Modes, f.isDriven)} })
}

// Natural returns what Forced leaves, impulses included.
func (f *Form) Natural() *Form {
	return f.filtered(func(x pfe.Expansion) pfe.Expansion {
		x.Modes = modesWhere(x.Modes, func(p *pfe.Pole) bool { return !f.isDriven(p) })
		return x
	})
}

func (f *Form) isDriven(pole *pfe.Pole) bool {
	return slices.ContainsFunc(f.drive, func(p *pfe.Pole) bool { return p.Key() == pole.Key() })
}

// Groups returns the partial fractions of each delay, in order. Those of a part that repeats are
// given for its first period.
func (f *Form) Groups() []Group {
	var groups []Group
	f.eachGroup(func(_ *window, g Group) { groups = append(groups, g) })
	return groups
}

// Assumptions returns the expressions that the formula takes to be nonzero, as it does the
// difference of two poles.
func (f *Form) Assumptions() []exact.Value {
	if f.numeric {
		return nil
	}
	var assumed []exact.Value
	seen := map[string]bool{}
	consider := func(v exact.Value) {
		if key := v.Key(); !seen[key] && !v.IsNumber() && !v.IsAbbreviation() && v.Signs()&exact.Zero != 0 {
			seen[key], assumed = true, append(assumed, v)
		}
	}
	for _, v := range f.assumed {
		left, right := v.Sides()
		consider(left.Sub(right))
	}
	f.eachGroup(func(_ *window, g Group) {
		for _, mode := range g.Modes {
			for _, c := range mode.Coefficients {
				for _, divisor := range slices.Concat(c.Re.Divisors(), c.Im.Divisors()) {
					consider(divisor)
				}
			}
		}
	})
	return assumed
}

// Repeats reports whether a source that repeats for ever drives the form.
func (f *Form) Repeats() bool { return f.lastWindow().end == nil && len(f.lastWindow().series) > 0 }

// LongestSum returns the most terms in any one sum of the form's formula.
func (f *Form) LongestSum() int {
	longest, live := 0, map[*window]bool{}
	f.eachGroup(func(w *window, g Group) { longest, live[w] = max(longest, len(w.groups), len(g.Modes)), true })
	return max(longest, len(live))
}
