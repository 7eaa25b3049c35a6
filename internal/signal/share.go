package signal

import (
	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// Era is a signal from one change of circuit to the next.
type Era struct {
	From  exact.Value
	Until *exact.Value // nil for ever
	// Signal is 0 before From, and goes on after Until as if the circuit had stayed as it was.
	Signal *Signal
}

// Eras cuts a signal at its changes of circuit. One that has none is its own only era.
func (s *Signal) Eras() []Era {
	if len(s.epochs) == 1 && s.horizon == nil {
		return []Era{{Signal: s}}
	}
	eras := make([]Era, len(s.epochs))
	for i, e := range s.epochs {
		eras[i] = Era{e.start, s.horizon, &Signal{space: s.space, epochs: []epoch{{once: e.once, trains: e.trains}}}}
		if i+1 < len(s.epochs) {
			eras[i].Until = &s.epochs[i+1].start
		}
	}
	return eras
}

// Share is a rational function that is expanded once, with the copies of it that a signal holds.
type Share struct {
	Base   *Signal // causal, and without delays
	Copies []Copy
}

// Copy is Gain times a Share's Base, Delay later; with a Period, again after each one for ever.
type Copy struct {
	Gain, Delay exact.Value
	Period      *exact.Value
}

// Shares returns the terms whose sum is the transform of s, up to its first change of circuit.
// Their bases reuse the expansions from which the signal's own forms are made.
func (s *Signal) Shares() []Share {
	var shares []Share
	index := map[*shape]int{}
	add := func(pieces []piece, period *exact.Value) {
		for _, p := range pieces {
			i, seen := index[p.shape]
			if !seen {
				gain := p.gain
				if gain.IsApproximate() { // the base stays exact
					gain = exact.Int(1)
				}
				i, index[p.shape] = len(shares), len(shares)
				shares = append(shares, Share{Base: s.space.fromPieces([]piece{{gain: gain, shape: p.shape}})})
			}
			shares[i].Copies = append(shares[i].Copies, Copy{p.gain.Quo(shares[i].Base.epochs[0].once[0].gain), p.delay, period})
		}
	}
	add(s.epochs[0].once, nil)
	for _, t := range s.epochs[0].trains {
		add(t.pieces, &t.period)
	}
	return shares
}

// IsLeftSided reports whether a pole lies right of the signal's region of convergence, so that its
// terms hold before their delay and not after it.
func (s *Signal) IsLeftSided(pole *pfe.Pole) (bool, error) {
	if s.strip == nil {
		return false, nil
	}
	return s.strip.isRight(pole)
}
