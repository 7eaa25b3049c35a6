package signal

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// Strip is a region of convergence, Left < Re s < Right. A nil side is unbounded.
type Strip struct{ Left, Right *exact.Value }

// UndecidedError reports a comparison whose outcome depends on symbols.
type UndecidedError struct{ A, B exact.Value }

func (e *UndecidedError) Error() string {
	return fmt.Sprintf("which of %s and %s is the greater depends on the symbols: give them values with --set", e.A, e.B)
}

// atLeast reports whether a ≥ b, for all values of the symbols.
func atLeast(a, b exact.Value) (bool, error) {
	switch signs := a.Sub(b).Signs(); {
	case signs&exact.Negative == 0:
		return true, nil
	case signs&exact.Positive == 0:
		return false, nil
	}
	return false, &UndecidedError{a, b}
}

// intersect returns the part of s that lies in other.
func (s Strip) intersect(other Strip) (Strip, error) {
	var err error
	keepLeft, keepRight := other.Left == nil, other.Right == nil
	if s.Left != nil && other.Left != nil {
		keepLeft, err = atLeast(*s.Left, *other.Left)
	}
	if s.Right != nil && other.Right != nil && err == nil {
		keepRight, err = atLeast(*other.Right, *s.Right)
	}
	if !keepLeft {
		s.Left = other.Left
	}
	if !keepRight {
		s.Right = other.Right
	}
	return s, err
}

func (s Strip) isEmpty() bool {
	return s.Left != nil && s.Right != nil && s.Right.Sub(*s.Left).Signs()&exact.Positive == 0
}

// isRight reports whether a pole lies on or beyond the strip's right side.
func (s Strip) isRight(pole *pfe.Pole) (bool, error) {
	if s.Right == nil {
		return false, nil
	}
	if s.Left != nil { // this decides -a in -a < Re s < a, whatever is known of a
		if isLeft, _ := atLeast(*s.Left, pole.At.Re); isLeft {
			return false, nil
		}
	}
	return atLeast(pole.At.Re, *s.Right)
}

// excludes fails unless the pole lies outside the strip.
func (s Strip) excludes(pole *pfe.Pole) error {
	outside, err := s.isRight(pole)
	if !outside && err == nil && s.Left != nil {
		outside, err = atLeast(*s.Left, pole.At.Re)
	}
	if !outside && err == nil {
		err = fmt.Errorf("a region of convergence holds no pole, but this one holds a pole with Re s = %s", pole.At.Re)
	}
	return err
}

// separateLeft turns each mode m·u(t - T) whose pole is right of the strip into -m·u(T - t), which has
// the same transform.
func (f *Form) separateLeft(strip Strip) error {
	w := &f.windows[0]
	for i, g := range w.groups {
		if err := checkSign(g.Delay, exact.Value{}); err != nil {
			return err
		}
		var left, right []pfe.Mode
		for _, mode := range g.Modes {
			isRight, err := strip.isRight(mode.Pole)
			if err != nil {
				return err
			}
			if isRight {
				left = append(left, mode)
			} else {
				right = append(right, mode)
			}
		}
		w.groups[i].Modes = right
		f.left = append(f.left, Group{g.Delay, negated(left)})
	}
	w.groups, f.left = merged(w.groups), merged(f.left)
	return nil
}

func (s *Signal) in(strip Strip) *Signal {
	result := s.clone()
	result.strip = &strip
	return result
}

// Within returns the signal that has the transform of s and converges in the strip.
func (s *Signal) Within(ctx context.Context, strip Strip) (result *Signal, err error) {
	defer exact.Recover(&err)
	if strip.isEmpty() {
		return nil, fmt.Errorf("the region %s < Re s < %s is empty", *strip.Left, *strip.Right)
	}
	forms, err := s.Forms(ctx)
	if err != nil {
		return nil, err
	}
	for _, form := range forms {
		for _, pole := range form.Poles() {
			if err := strip.excludes(pole.Pole); err != nil {
				return nil, err
			}
		}
	}
	return s.in(strip), nil
}

// Sidedness chooses a region of convergence by the kind of signal that it gives.
type Sidedness int

// The named regions.
const (
	RightSided Sidedness = iota // right of every pole
	LeftSided                   // left of every pole
	Stable                      // around the imaginary axis
)

// Sided returns the signal of the given kind that has the transform of s.
func (s *Signal) Sided(ctx context.Context, kind Sidedness) (result *Signal, err error) {
	defer exact.Recover(&err)
	forms, err := s.Forms(ctx)
	if err != nil {
		return nil, err
	}
	if kind == RightSided {
		return s.in(Strip{}), nil
	}
	var strip Strip
	for _, form := range forms {
		for _, pole := range form.Poles() {
			switch {
			case kind == LeftSided || pole.Side == pfe.Right:
				strip, err = strip.intersect(Strip{Right: &pole.At.Re})
			case pole.Side == pfe.Axis:
				err = errors.New("no region of convergence is stable: a pole lies on the imaginary axis")
			case pole.Side == pfe.Unknown:
				err = &UndecidedError{A: pole.At.Re}
			}
			if err != nil {
				return nil, err
			}
		}
	}
	return s.in(strip), nil
}

// Bounds is a region of convergence whose sides symbols may leave open: Re s is above all of Left
// and below all of Right. Without symbols each has one member at most.
type Bounds struct{ Left, Right []exact.Value }

// Bounds returns the whole region of convergence, which reaches to the nearest poles. Where symbols
// decide the damping, the error is an *UnsetError.
func (s *Signal) Bounds(ctx context.Context) (bounds Bounds, err error) {
	defer exact.Recover(&err)
	forms, err := s.Forms(ctx)
	if err != nil {
		return Bounds{}, err
	}
	if len(forms) > 1 {
		return Bounds{}, &UnsetError{s.Symbols()}
	}
	if forms[0].Repeats() {
		bounds.Left = []exact.Value{{}}
	}
	for _, pole := range forms[0].Poles() {
		isRight := false
		if s.strip != nil {
			isRight, _ = s.strip.isRight(pole.Pole) // Forms has decided it
		}
		if isRight {
			bounds.Right = withBound(bounds.Right, pole.At.Re, exact.Positive)
		} else {
			bounds.Left = withBound(bounds.Left, pole.At.Re, exact.Negative)
		}
	}
	return bounds, nil
}

// withBound adds a bound to a list in which none implies another. A bound is looser than another where
// their difference has the given sign.
func withBound(bounds []exact.Value, bound exact.Value, looser exact.Signs) []exact.Value {
	implied := func(a, by exact.Value) bool { return a.Sub(by).Signs()&^(looser|exact.Zero) == 0 }
	if slices.ContainsFunc(bounds, func(b exact.Value) bool { return implied(bound, b) }) {
		return bounds
	}
	return append(slices.DeleteFunc(bounds, func(b exact.Value) bool { return implied(b, bound) }), bound)
}

// Region returns the Bounds as a strip. Where symbols leave a side open, the error is an *UndecidedError.
func (s *Signal) Region(ctx context.Context) (Strip, error) {
	bounds, err := s.Bounds(ctx)
	var sides [2]*exact.Value
	for i, side := range [][]exact.Value{bounds.Left, bounds.Right} {
		if len(side) > 1 {
			return Strip{}, &UndecidedError{side[0], side[1]}
		}
		if len(side) == 1 {
			sides[i] = &side[0]
		}
	}
	return Strip{sides[0], sides[1]}, err
}

// TwoSided reports whether s may be nonzero before t = 0.
func (s *Signal) TwoSided() bool { return s.strip != nil }

// Fractions returns the partial fractions of each delay, which do not depend on the region of
// convergence.
func (f *Form) Fractions() []Group {
	groups := f.Groups()
	for i := len(groups) - len(f.left); i < len(groups); i++ {
		groups[i].Expansion = negated(groups[i].Modes)
	}
	return merged(sortedGroups(groups))
}

// Stretch is a form between two edges, as modes in t. A nil end is unbounded.
type Stretch struct {
	From, To *exact.Value
	Modes    []pfe.Mode
}

// Stretches writes a form piece by piece, without its impulses. It returns nil where there are
// more than a few edges, or symbols leave their order open.
func (f *Form) Stretches() []Stretch {
	w := f.windows[0]
	if len(f.windows) > 1 || len(w.series) > 0 || w.end != nil {
		return nil
	}
	var edges []exact.Value
	for _, g := range f.Fractions() {
		if len(g.Modes) > 0 {
			edges = append(edges, g.Delay)
		}
	}
	if len(edges) == 0 || len(edges) > maxExactShifts || checkOrder(edges) != nil {
		return nil
	}
	stretches := make([]Stretch, len(edges)+1)
	stretches[0].Modes = modesFrom(f.left, exact.Value{}, everyPole)
	for i, edge := range edges {
		groups := slices.Concat(startedBy(w.groups, edge, true), f.left[len(startedBy(f.left, edge, true)):])
		stretches[i].To = &edges[i]
		stretches[i+1] = Stretch{From: &edges[i], Modes: modesFrom(groups, exact.Value{}, everyPole)}
	}
	return stretches
}
