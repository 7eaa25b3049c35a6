package signal

import (
	"context"
	"fmt"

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
	return atLeast(pole.At.Re, *s.Right)
}

// separateLeft turns each mode m·u(t - T) whose pole is right of the strip into -m·u(T - t), which has
// the same transform.
func (f *Form) separateLeft(strip Strip) error {
	w := &f.windows[0]
	for i, g := range w.groups {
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
	for _, pole := range forms[0].Poles() {
		outside, err := strip.isRight(pole.Pole)
		if !outside && strip.Left != nil {
			var leftErr error
			if outside, leftErr = atLeast(*strip.Left, pole.At.Re); leftErr != nil {
				err = leftErr
			}
		}
		if !outside && err == nil {
			err = fmt.Errorf("a region of convergence holds no pole, but this one holds a pole with Re s = %s", pole.At.Re)
		}
		if !outside {
			return nil, err
		}
	}
	result = s.clone()
	result.strip = &strip
	return result, nil
}

// Region returns the whole region of convergence: the strip between the nearest poles.
func (s *Signal) Region(ctx context.Context) (region Strip, err error) {
	defer exact.Recover(&err)
	forms, err := s.Forms(ctx)
	if err != nil {
		return Strip{}, err
	}
	if len(forms) > 1 {
		return Strip{}, fmt.Errorf("the region of convergence depends on the damping: give %s a value with --set", s.Symbols()[0])
	}
	if forms[0].Repeats() {
		region.Left = &exact.Value{}
	}
	for _, pole := range forms[0].Poles() {
		bound := Strip{Left: &pole.At.Re}
		if s.strip != nil {
			if isRight, _ := s.strip.isRight(pole.Pole); isRight {
				bound = Strip{Right: &pole.At.Re}
			}
		}
		if region, err = region.intersect(bound); err != nil {
			return Strip{}, err
		}
	}
	return region, nil
}

// TwoSided reports whether s may be nonzero before t = 0.
func (s *Signal) TwoSided() bool { return s.strip != nil }
