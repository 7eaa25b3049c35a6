package signal

import (
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// Fate is what a signal does as t goes to infinity.
type Fate int

// The fates.
const (
	Settles    Fate = iota // to a final value
	Oscillates             // for ever, within bounds
	Grows                  // without bound
	Undecided              // it depends on symbols
	Unknown                // the signal is solved only up to a horizon
)

// asymptote is the part of a form that does not die out.
type asymptote struct {
	fate    Fate
	lasting []pfe.Mode // in t, apart from what repeats
	history []Group    // for each series of the last window, what endless earlier periods leave at its start

	steady window       // all that lasts
	period *exact.Value // set where steady gives just one period of it
}

func lasts(p *pfe.Pole) bool { return p.Side != pfe.Left }

func (f *Form) lastWindow() window { return f.windows[len(f.windows)-1] }

func (f *Form) asymptote() asymptote {
	f.fateOnce.Do(func() { f.fate = findAsymptote(f.lastWindow()) })
	return f.fate
}

func findAsymptote(w window) asymptote {
	if w.end != nil {
		return asymptote{fate: Unknown}
	}
	var result asymptote
	groups := slices.Clone(w.groups)
	for _, s := range w.series {
		history := s.history()
		result.history = append(result.history, Group{s.start, pfe.Expansion{Modes: history}})
		groups = append(groups, Group{s.start, negated(history)})
	}
	result.lasting = modesFrom(groups, exact.Value{}, lasts)
	for _, mode := range result.lasting {
		switch {
		case mode.Pole.Side == pfe.Right || mode.Pole.Side == pfe.Axis && len(mode.Coefficients) > 1:
			return asymptote{fate: Grows}
		case mode.Pole.Side == pfe.Unknown:
			result.fate = Undecided
		case mode.Pole.Pair:
			result.fate = max(result.fate, Oscillates)
		}
	}
	result.steady.groups = merged([]Group{{Expansion: pfe.Expansion{Modes: result.lasting}}})
	if len(w.series) > 0 {
		result.addRepeating(w.series)
	}
	return result
}

// addRepeating adds the series to the steady part: over one period where all of it has a common one,
// and else as they are. They may add up to a constant, as two opposite clocks do.
func (a *asymptote) addRepeating(all []series) {
	period, ok := commonPeriod(all, a.lasting)
	if !ok {
		a.fate, a.steady = max(a.fate, Oscillates), window{groups: merged(sortedGroups(append(a.steady.groups, a.history...))), series: all}
		return
	}
	groups := a.steady.groups
	for i, s := range all {
		groups = append(groups, s.onePeriod(a.history[i].Expansion, period)...)
	}
	a.steady.groups = merged(sortedGroups(groups))
	if slices.ContainsFunc(a.steady.groups, func(g Group) bool {
		return !g.Delay.IsZero() || len(g.Impulses) > 0 || len(g.Modes) > 1 || !g.Modes[0].Pole.AtOrigin() || len(g.Modes[0].Coefficients) > 1
	}) {
		a.fate, a.period = max(a.fate, Oscillates), &period
	}
}

// history returns the modes X that endless earlier periods would leave at a period's start. With W
// those that one period leaves, X(t) = W(t) + X(t + P). The series is then a periodic signal minus X.
func (s series) history() []pfe.Mode {
	modes := modesFrom(s.groups, s.start.Add(s.period), everyPole)
	for i, w := range modes {
		gap := exact.Complex{Re: exact.Int(1)}.Sub(w.Pole.At.Scale(s.period).Exp())
		resonant := gap.IsZero()
		if w.Pole.Pair { // the exact form of 1/(1 - e^(pP)) is long and says little
			gap = gap.Inexact()
		}
		// From the top down, the equation for tᵏ gives x[k]; at resonance, where that cancels, x[k+1].
		x := make([]exact.Complex, len(w.Coefficients)+1)
		for k := len(w.Coefficients) - 1; k >= 0; k-- {
			rest := w.Coefficients[k].Add(shiftedMode(pfe.Mode{Pole: w.Pole, Coefficients: x}, s.period, false).Coefficients[k])
			if resonant {
				x[k+1] = rest.Scale(s.period.Mul(exact.Int(int64(-k - 1))).Inv())
			} else {
				x[k] = rest.Mul(gap.Inv())
			}
		}
		if modes[i].Coefficients = x; !resonant {
			modes[i].Coefficients = x[:len(x)-1]
		}
	}
	return modes
}

// Final returns the signal's fate and, where it Settles, its limit. The final-value theorem is
// applied only then: when every pole but a simple one at 0 lies to the left.
func (f *Form) Final() (exact.Value, Fate) {
	a := f.asymptote()
	if a.fate != Settles {
		return exact.Value{}, a.fate
	}
	return valueOf(modesFrom(a.steady.groups, exact.Value{}, everyPole)), Settles
}

// SteadyState splits a bounded signal into what stays and what dies out.
type SteadyState struct {
	Steady, Transient *Form
	// Period is set where a source repeats and all that stays has one period: Steady is then given for
	// 0 ≤ t < Period. With a source that repeats, the two add up from the time that it starts to.
	Period *exact.Value
}

// SteadyState returns nil unless the signal Settles or Oscillates.
func (f *Form) SteadyState() *SteadyState {
	a := f.asymptote()
	if a.fate != Settles && a.fate != Oscillates {
		return nil
	}
	steady := &Form{windows: []window{a.steady}, numeric: f.numeric}
	return &SteadyState{Steady: steady, Transient: f.transient(a), Period: a.period}
}

func (f *Form) transient(a asymptote) *Form {
	transient := &Form{windows: slices.Clone(f.windows), left: f.left, twoSided: f.twoSided, numeric: f.numeric}
	lasting := []Group{{Expansion: pfe.Expansion{Modes: a.lasting}}}
	for i := range transient.windows {
		w := &transient.windows[i]
		groups := append(slices.Clone(w.groups), Group{w.start, negated(modesFrom(lasting, w.start, everyPole))})
		if w.end == nil {
			w.series = nil
			for _, history := range a.history {
				groups = append(groups, Group{history.Delay, negated(history.Modes)})
			}
		}
		w.groups = merged(sortedGroups(groups))
	}
	return transient
}

func sortedGroups(groups []Group) []Group {
	slices.SortStableFunc(groups, func(a, b Group) int { return a.Delay.Cmp(b.Delay) })
	return groups
}

// maxRepeats bounds how often the shortest period may fit into a common one.
const maxRepeats = 64

// commonPeriod returns a short time after which the series and the lasting modes all repeat, if there is
// one and it is known where in it each edge falls.
func commonPeriod(all []series, lasting []pfe.Mode) (exact.Value, bool) {
	var periods []exact.Value
	for _, s := range all {
		turns, rational := s.start.Quo(s.period).Rat()
		if aligned := rational && turns.IsInt(); !aligned && slices.ContainsFunc(s.groups, func(g Group) bool { return !g.Delay.Quo(s.period).IsNumber() }) {
			return exact.Value{}, false
		}
		periods = append(periods, s.period)
	}
	for _, mode := range lasting {
		if mode.Pole.Pair {
			periods = append(periods, exact.Pi().Mul(exact.Int(2)).Quo(mode.Pole.At.Im))
		}
	}
	common := periods[0]
	for _, period := range periods {
		ratio, ok := common.Quo(period).Rat()
		if !ok {
			return exact.Value{}, false
		}
		common = common.Mul(exact.BigInt(ratio.Denom()))
	}
	return common, !slices.ContainsFunc(all, func(s series) bool { return common.Quo(s.period).Cmp(exact.Int(maxRepeats)) > 0 })
}

// onePeriod returns the groups of the periodic steady state on 0 ≤ t < length.
func (s series) onePeriod(history pfe.Expansion, length exact.Value) []Group {
	var zero exact.Value
	first := s.start.Add(exact.BigInt(s.start.Neg().Quo(s.period).Floor()).Mul(s.period)) // in (-P, 0]
	early, later := []Group{{first, pfe.Expansion{Modes: history.Modes}}}, []Group{}
	for begin := first; begin.Cmp(length) < 0; begin = begin.Add(s.period) {
		for _, g := range s.groups {
			// An edge whose place in its period depends on symbols lies inside it.
			switch g.Delay = g.Delay.Sub(s.start).Add(begin); {
			case isOrdered(g.Delay, zero) && g.Delay.Sign() < 0:
				early = append(early, g)
			case !isOrdered(g.Delay, length) || g.Delay.Cmp(length) < 0:
				later = append(later, g)
			}
		}
	}
	return append(later, Group{Expansion: pfe.Expansion{Modes: modesFrom(early, zero, everyPole)}})
}

// ComesToRest reports whether the form is exactly constant from its last edge on.
func (f *Form) ComesToRest() bool {
	_, fate := f.Final()
	return fate == Settles && !f.Repeats() && !slices.ContainsFunc(f.Poles(), func(p Pole) bool { return !p.AtOrigin() })
}
