package signal

import (
	"maps"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// Pole is a pole of a signal's transform.
type Pole struct {
	*pfe.Pole
	Multiplicity int
}

// maxCheckedGroups is the number of delays up to which a decaying pole is checked for cancelling
// among them. That takes amplitudes chosen for it, as in e^(-t)·(u(t) - u(t - 1)).
const maxCheckedGroups = 64

// Poles returns the real poles and one of each pair, after cancellation: a finite pulse has none.
// The poles 2πjk/P that repetition brings are not listed.
func (f *Form) Poles() []Pole {
	holders := map[string][]Group{}
	var modes []pfe.Mode
	add := func(groups []Group, cancels bool) {
		for _, g := range groups {
			for _, mode := range g.Modes {
				if key := mode.Pole.Key(); cancels {
					holders[key] = append(holders[key], Group{g.Delay, pfe.Expansion{Modes: []pfe.Mode{mode}}})
				} else if !mode.Pole.AtOrigin() {
					modes = append(modes, mode)
				}
			}
		}
	}
	for _, w := range f.windows {
		if w.end == nil || f.lastWindow().end != nil {
			add(w.groups, w.end == nil)
			for _, s := range w.series {
				add(s.groups, false)
			}
		}
	}
	add(f.left, true)
	for _, key := range slices.Sorted(maps.Keys(holders)) {
		groups := holders[key]
		if len(groups) > maxCheckedGroups && !lasts(groups[0].Modes[0].Pole) {
			add(groups, false)
		} else {
			modes = append(modes, modesFrom(groups, groups[len(groups)-1].Delay, everyPole)...)
		}
	}
	return distinctPoles(modes)
}

// distinctPoles lists each pole once, with its highest multiplicity.
func distinctPoles(modes []pfe.Mode) []Pole {
	index := map[string]int{}
	var distinct []pfe.Mode
	for _, mode := range modes {
		if i, ok := index[mode.Pole.Key()]; !ok {
			index[mode.Pole.Key()], distinct = len(distinct), append(distinct, mode)
		} else if len(mode.Coefficients) > len(distinct[i].Coefficients) {
			distinct[i] = mode
		}
	}
	sortModes(distinct)
	var poles []Pole
	for _, mode := range distinct {
		// An approximate pole has two keys where it was found in two different denominators.
		if n := len(poles) - 1; n >= 0 && mode.Pole.At.IsApproximate() && mode.Pole.At.Sub(poles[n].At).IsZero() {
			poles[n].Multiplicity = max(poles[n].Multiplicity, len(mode.Coefficients))
			continue
		}
		poles = append(poles, Pole{mode.Pole, len(mode.Coefficients)})
	}
	return poles
}

// Impulse is Weight·δ⁽ᵒʳᵈᵉʳ⁾(t - At).
type Impulse struct {
	At, Weight exact.Value
	Order      int
}

// maxImpulses bounds the impulses that repetition adds to a list.
const maxImpulses = 1000

// Impulses returns the impulses in order of time. Those that repeat are listed for their first
// period, and for the further ones that start before until.
func (f *Form) Impulses(until exact.Value) []Impulse {
	var groups []Group
	for _, w := range f.windows {
		all := slices.Clone(w.groups)
		for _, s := range w.series {
			all = append(all, s.repeatedImpulses(until)...)
		}
		for i := range all {
			all[i].Modes = nil
		}
		if all = merged(sortedGroups(all)); w.end != nil {
			all = startedBy(all, *w.end, false)
		}
		groups = append(groups, all...)
	}
	var impulses []Impulse
	for _, g := range groups {
		for order, weight := range g.Impulses {
			if !weight.IsZero() {
				impulses = append(impulses, Impulse{g.Delay, weight, order})
			}
		}
	}
	return impulses
}

func (s series) repeatedImpulses(until exact.Value) []Group {
	var groups []Group
	for k := int64(0); len(groups) < maxImpulses; k++ {
		offset := s.period.Mul(exact.Int(k))
		if k > 0 && (len(groups) == 0 || !offset.IsNumber() || s.start.Add(offset).Cmp(until) >= 0) {
			break
		}
		for _, g := range s.groups {
			if len(g.Impulses) > 0 {
				groups = append(groups, Group{g.Delay.Add(offset), g.Expansion})
			}
		}
	}
	return groups
}

// Impulses returns the impulses of a signal whose poles are not known, so that it has no Form. Those
// that repeat are listed once.
func (s *Signal) Impulses() []Impulse {
	var groups []Group
	s.eachPiece(func(p piece) {
		weights, _ := pfe.AtInfinity(p.shape.transform)
		groups = append(groups, Group{p.delay, scaled(pfe.Expansion{Impulses: weights}, p.gain)})
	})
	return (&Form{windows: []window{{groups: groups}}}).Impulses(exact.Value{})
}
