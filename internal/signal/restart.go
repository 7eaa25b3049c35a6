package signal

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// modesBefore returns the modes that are running just before the time at, as a function of t - at.
// The signal has one epoch.
func (s *Signal) modesBefore(ctx context.Context, at exact.Value) ([]pfe.Mode, error) {
	forms, err := s.Forms(ctx)
	if err != nil {
		return nil, err
	}
	form, w := forms[0], forms[0].windows[0]
	started := startedBy(w.groups, at, false)
	switch {
	case len(forms) > 1 || len(w.series) > 0 && !form.numeric:
		return nil, fmt.Errorf("the state at t = %s has no single formula: %w", at, &UnsetError{s.Symbols()})
	case !form.numeric || len(w.series) == 0 && len(started) <= maxExactShifts:
		return modesFrom(started, at, everyPole), nil
	}
	return form.approximateModesBefore(at)
}

// approximateModesBefore leaves the sum of many edges to a Cursor.
func (f *Form) approximateModesBefore(at exact.Value) ([]pfe.Mode, error) {
	var mu sync.Mutex
	cache := map[uint][]Term{}
	termsAt := func(prec uint) ([]Term, error) {
		mu.Lock()
		defer mu.Unlock()
		if cache[prec] == nil {
			segment, err := f.Cursor(prec).seek(at, false)
			if err != nil {
				return nil, err
			}
			span := at.Sub(segment.Start).Ball(prec)
			for i, term := range segment.Terms {
				segment.Terms[i].Coefficients = shiftBalls(term.Coefficients, span, term.Pole.Mul(span, prec).Exp(prec), prec)
			}
			cache[prec] = segment.Terms
		}
		return cache[prec], nil
	}
	terms, err := termsAt(exact.BasePrecision)
	modes := make([]pfe.Mode, len(terms))
	for i, term := range terms {
		modes[i].Pole = term.source
		for k := range term.Coefficients {
			c := exact.ApproximateComplex(func(prec uint) ball.Ball {
				if terms, err := termsAt(prec); err == nil {
					return terms[i].Coefficients[k]
				}
				return ball.Unbounded()
			})
			if !term.Pair {
				c.Im = exact.Value{}
			}
			modes[i].Coefficients = append(modes[i].Coefficients, c)
		}
	}
	return modes, err
}

// maxExactTerms is the size up to which a state carried across a switching keeps its exact form.
const maxExactTerms = 6

// ValueBefore returns the value just before a time, for a signal that Filter.Apply returned.
func (s *Signal) ValueBefore(ctx context.Context, at exact.Value) (value exact.Value, err error) {
	defer exact.Recover(&err)
	modes, err := s.modesBefore(ctx, at)
	if value = valueOf(modes); value.Terms() > maxExactTerms {
		value = value.Inexact()
	}
	return value, err
}

// Between returns the source s switched on at from, with the edges that come before until, if that
// is set. It is right from the one time up to the other.
func (s *Signal) Between(ctx context.Context, from exact.Value, until *exact.Value) (result *Signal, err error) {
	defer exact.Recover(&err)
	pieces := slices.Clone(s.epochs[0].once)
	var trains []train
	for _, t := range s.epochs[0].trains {
		if mustBeOrdered(t.start, from) < 0 {
			passed := from.Sub(t.start).Quo(t.period)
			if !passed.IsNumber() {
				return nil, errors.New("a repeating source needs a numeric period to be switched: give one with --set")
			}
			// A source's period leaves nothing behind it, so only the copies that reach from count.
			n := passed.Floor()
			if passed.Equal(exact.BigInt(n)) {
				n.Sub(n, big.NewInt(1))
			}
			t = t.delayed(exact.BigInt(n).Mul(t.period))
			pieces, t = append(pieces, t.pieces...), t.delayed(t.period)
		}
		if until == nil || mustBeOrdered(t.start, *until) < 0 {
			trains = append(trains, t)
		}
	}
	var early, late []piece
	for _, p := range sorted(pieces) {
		if mustBeOrdered(p.delay, from) < 0 {
			early = append(early, p)
		} else if until == nil || mustBeOrdered(p.delay, *until) < 0 {
			late = append(late, p)
		}
	}
	forms, err := s.space.fromPieces(early).Forms(ctx)
	if err != nil {
		return nil, err
	}
	running := pfe.Expansion{Modes: modesFrom(forms[0].windows[0].groups, from, everyPole)}
	result = s.space.fromPieces(append(s.space.piecesOf(Group{from, running}), late...))
	result.epochs[0].trains = trains
	return result, nil
}

func (t train) delayed(by exact.Value) train {
	t.start, t.pieces = t.start.Add(by), slices.Clone(t.pieces)
	for i := range t.pieces {
		t.pieces[i].delay = t.pieces[i].delay.Add(by)
	}
	return t
}

// piecesOf writes a group as multiples of δ⁽ᵏ⁾, tᵏ·e^(σt)·cos ωt and tᵏ·e^(σt)·sin ωt, whose shapes all
// sources share.
func (sp *Space) piecesOf(g Group) []piece {
	var pieces []piece
	for k, weight := range g.Impulses {
		pieces = append(pieces, piece{g.Delay, weight, sp.intern(exact.S().Pow(k))})
	}
	for _, mode := range g.Modes {
		for k, c := range mode.Coefficients {
			for i, gain := range []exact.Value{c.Re, c.Im} {
				if gain.IsZero() || i == 1 && !mode.Pole.Pair {
					continue
				}
				unit := pfe.Mode{Pole: mode.Pole, Coefficients: make([]exact.Complex, k+1)}
				unit.Coefficients[k] = []exact.Complex{{Re: exact.Int(1)}, {Im: exact.Int(1)}}[i]
				pieces = append(pieces, piece{g.Delay, gain, sp.intern(unit.Fraction(k))})
			}
		}
	}
	return pieces
}
