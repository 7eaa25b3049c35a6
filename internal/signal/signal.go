// Package signal is the one type of sources and responses: delayed sums of c·tᵏ·e^(pt), with
// impulses, parts that repeat, and changes of circuit.
//
// A Signal holds the transform, on which the algebra is exact. A Form is its inverse, from which
// formulas and samples come.
package signal

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// Space holds what related signals share: their poles are found once. Its zero value is ready to
// use. Only signals of one Space may be combined.
type Space struct {
	Expander pfe.Expander

	mu     sync.Mutex
	shapes map[string]*shape
}

// shape is a rational function of s, expanded once however many pieces use it.
type shape struct {
	transform exact.Value

	mu       sync.Mutex
	expanded *pfe.Expansion // where it does not depend on a choice of damping
}

// piece is gain·e^(-s·delay)·shape.
type piece struct {
	delay, gain exact.Value
	shape       *shape
}

// train is its pieces repeated every period for ever. Their delays lie in [start, start + period].
type train struct {
	start, period exact.Value
	pieces        []piece
}

// epoch is the signal from its start until the next epoch's. Pieces are sorted by delay.
type epoch struct {
	start  exact.Value
	once   []piece
	trains []train
}

// Signal is an immutable function of time.
type Signal struct {
	space   *Space
	epochs  []epoch      // at least one
	horizon *exact.Value // the signal is not known from here on
	strip   *Strip       // set where the signal is not 0 for all t < 0
	drive   []*Signal    // the sources whose poles make a term forced

	mu      sync.Mutex
	forms   []*Form
	failure error // why there are no forms
}

func (sp *Space) intern(transform exact.Value) *shape {
	sp.mu.Lock()
	defer sp.mu.Unlock()
	key := transform.Key()
	if sp.shapes[key] == nil {
		if sp.shapes == nil {
			sp.shapes = map[string]*shape{}
		}
		sp.shapes[key] = &shape{transform: transform}
	}
	return sp.shapes[key]
}

func (sp *Space) fromPieces(pieces []piece) *Signal {
	return &Signal{space: sp, epochs: []epoch{{once: sorted(pieces)}}}
}

func sorted(pieces []piece) []piece {
	pieces = slices.DeleteFunc(pieces, func(p piece) bool { return p.gain.IsZero() || p.shape.transform.IsZero() })
	slices.SortStableFunc(pieces, func(a, b piece) int { return a.delay.Cmp(b.delay) })
	return pieces
}

// Inverse returns the causal signal whose transform is the rational function f.
func (sp *Space) Inverse(f exact.Value) *Signal {
	return sp.fromPieces([]piece{{gain: exact.Int(1), shape: &shape{transform: f}}})
}

// Impulse returns weight·δ(t - at).
func (sp *Space) Impulse(weight, at exact.Value) *Signal {
	return sp.fromPieces([]piece{{at, weight, sp.intern(exact.Int(1))}})
}

// Step returns height·u(t - at).
func (sp *Space) Step(height, at exact.Value) *Signal {
	return sp.fromPieces([]piece{{at, height, sp.intern(exact.S().Inv())}})
}

// clone returns a copy of s to be changed before it is shared.
func (s *Signal) clone() *Signal {
	return &Signal{space: s.space, epochs: slices.Clone(s.epochs), horizon: s.horizon, strip: s.strip, drive: s.drive}
}

// DrivenBy returns s with the given sources, whose poles mark its forced terms.
func (s *Signal) DrivenBy(sources ...*Signal) *Signal {
	driven := s.clone()
	driven.drive = sources
	return driven
}

// Join returns the signal that is parts[i] from starts[i] until starts[i+1]. It ends at the horizon,
// if there is one. Each part is one that Filter.Apply returned.
func Join(starts []exact.Value, parts []*Signal, horizon *exact.Value) *Signal {
	joined := &Signal{space: parts[0].space, horizon: horizon}
	for i, part := range parts {
		e := part.epochs[0]
		e.start = starts[i]
		joined.epochs = append(joined.epochs, e)
	}
	return joined
}

// eachPiece visits every piece once.
func (s *Signal) eachPiece(visit func(piece)) {
	for _, e := range s.epochs {
		for _, p := range e.once {
			visit(p)
		}
		for _, t := range e.trains {
			for _, p := range t.pieces {
				visit(p)
			}
		}
	}
}

// shapes returns the distinct shapes in order of appearance.
func (s *Signal) shapes() []*shape {
	var shapes []*shape
	seen := map[*shape]bool{}
	s.eachPiece(func(p piece) {
		if !seen[p.shape] {
			seen[p.shape], shapes = true, append(shapes, p.shape)
		}
	})
	return shapes
}

// IsZero reports whether s is 0 at all times.
func (s *Signal) IsZero() bool { return len(s.shapes()) == 0 }

// Symbols returns the sorted names of the symbols on which s depends.
func (s *Signal) Symbols() []string {
	var names []string
	for _, shape := range s.shapes() {
		names = append(names, shape.transform.Symbols()...)
	}
	s.eachPiece(func(p piece) { names = append(append(names, p.gain.Symbols()...), p.delay.Symbols()...) })
	for _, e := range s.epochs {
		names = append(names, e.start.Symbols()...)
		for _, t := range e.trains {
			names = append(names, t.period.Symbols()...)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Rational returns the transform of s, or false where it has delays.
func (s *Signal) Rational() (exact.Value, bool) {
	if len(s.epochs) > 1 || len(s.epochs[0].trains) > 0 || s.horizon != nil {
		return exact.Value{}, false
	}
	var terms []exact.Value
	for _, p := range s.epochs[0].once {
		if !p.delay.IsZero() {
			return exact.Value{}, false
		}
		terms = append(terms, p.gain.Mul(p.shape.transform))
	}
	return exact.Sum(terms...), true
}

// Initial returns the value at 0⁺. For a causal signal that needs no poles.
func (s *Signal) Initial(ctx context.Context) (initial exact.Value, err error) {
	defer exact.Recover(&err)
	if s.strip != nil {
		forms, err := s.Forms(ctx)
		if err != nil {
			return exact.Value{}, err
		}
		return forms[0].valueAtZero(), nil
	}
	pieces := slices.Clone(s.epochs[0].once)
	for _, t := range s.epochs[0].trains {
		pieces = append(pieces, t.pieces...)
	}
	for _, p := range pieces {
		if p.delay.IsZero() {
			_, value := pfe.AtInfinity(p.shape.transform)
			initial = initial.Add(value.Mul(p.gain))
		}
	}
	return initial, nil
}

// UnsetError reports that numbers were asked of a signal with symbols in it.
type UnsetError struct{ Symbols []string }

func (e *UnsetError) Error() string {
	return fmt.Sprintf("numbers need a value for %s: give one with --set %s=VALUE", strings.Join(e.Symbols, ", "), e.Symbols[0])
}

// Numeric returns the one Form of a signal without symbols, or else an *UnsetError.
func (s *Signal) Numeric(ctx context.Context) (*Form, error) {
	if symbols := s.Symbols(); len(symbols) > 0 {
		return nil, &UnsetError{symbols}
	}
	forms, err := s.Forms(ctx)
	if err != nil {
		return nil, err
	}
	return forms[0], nil
}

// Sample returns the values at the given times, without impulses; at a jump, the value just after
// it. They are right to 1e-12 of the largest among them.
func (s *Signal) Sample(ctx context.Context, times ...float64) (values []float64, err error) {
	defer exact.Recover(&err)
	form, err := s.Numeric(ctx)
	if err != nil {
		return nil, err
	}
	at := make([]exact.Value, len(times))
	for i, t := range times {
		at[i] = exact.Float(t)
	}
	values, _, err = form.At(ctx, at)
	return values, err
}

// Text returns the formula in t as a textbook would print it, one line for each case where symbols
// leave several.
func (s *Signal) Text(ctx context.Context) (text string, err error) {
	defer exact.Recover(&err)
	forms, err := s.Forms(ctx)
	if err != nil {
		return "", err
	}
	var lines []string
	for _, form := range forms {
		digits, err := form.Digits(ctx, TextTolerance, 0)
		if err != nil {
			return "", err
		}
		style := exact.Readable(digits)
		style.SpellOut = true
		line := form.Formula(Notation{Style: style}).Text()
		if form.When != nil {
			line += "  if " + form.When.Text()
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n"), nil
}

// Poles returns the real poles of a rational function, and one of each pair. Those of 1/f are the zeros
// of f. Where symbols decide the damping, the error is an *UnsetError.
func (sp *Space) Poles(ctx context.Context, f exact.Value) (poles []Pole, err error) {
	defer exact.Recover(&err)
	_, den := f.Fraction()
	denominator := exact.Int(1)
	for _, factor := range den {
		denominator = denominator.Mul(factor.Base.Pow(-factor.Exponent))
	}
	forms, err := sp.Inverse(denominator).Forms(ctx)
	if err != nil {
		return nil, err
	}
	if len(forms) > 1 {
		return nil, &UnsetError{denominator.Symbols()}
	}
	return forms[0].Poles(), nil
}
