package signal

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
)

// Filter is a linear system with several inputs and one output. Pieces of input that differ only in
// size and delay, such as the corners of a PWL source, share one shape of response.
type Filter struct {
	space     *Space
	transfers []exact.Value
	responses map[string]*shape
}

// NewFilter returns the system whose output is Σ transfers[i]·input[i].
func (sp *Space) NewFilter(transfers ...exact.Value) *Filter {
	return &Filter{space: sp, transfers: transfers, responses: map[string]*shape{}}
}

// excitation is a piece of one of the inputs.
type excitation struct {
	piece
	input int
}

// Apply returns the response to causal inputs that have no change of circuit. A nil input is 0.
func (f *Filter) Apply(inputs ...*Signal) *Signal {
	var once []excitation
	var out epoch
	var repeated [][]excitation
	for i, input := range inputs {
		if input == nil || f.transfers[i].IsZero() {
			continue
		}
		once = appendExcitations(once, input.epochs[0].once, i)
		for _, t := range input.epochs[0].trains {
			k := slices.IndexFunc(out.trains, func(u train) bool { return u.start.Equal(t.start) && u.period.Equal(t.period) })
			if k < 0 {
				k, out.trains, repeated = len(repeated), append(out.trains, t), append(repeated, nil)
			}
			repeated[k] = appendExcitations(repeated[k], t.pieces, i)
		}
	}
	out.once = f.respond(once)
	for k := range out.trains {
		out.trains[k].pieces = f.respond(repeated[k])
	}
	out.trains = slices.DeleteFunc(out.trains, func(t train) bool { return len(t.pieces) == 0 })
	return &Signal{space: f.space, epochs: []epoch{out}}
}

func appendExcitations(list []excitation, pieces []piece, input int) []excitation {
	for _, p := range pieces {
		list = append(list, excitation{p, input})
	}
	return list
}

// respond adds what starts at one time before it is expanded, so that poles cancel exactly.
func (f *Filter) respond(all []excitation) []piece {
	slices.SortStableFunc(all, func(a, b excitation) int { return a.delay.Cmp(b.delay) })
	var pieces []piece
	for len(all) > 0 {
		var together []excitation
		for delay := all[0].delay; len(all) > 0 && all[0].delay.Equal(delay); all = all[1:] {
			if x := all[0]; x.gain.IsApproximate() {
				pieces = append(pieces, f.respondTogether([]excitation{x}))
			} else {
				together = append(together, x)
			}
		}
		if len(together) > 0 {
			pieces = append(pieces, f.respondTogether(together))
		}
	}
	return sorted(pieces)
}

func (f *Filter) respondTogether(together []excitation) piece {
	// The first gain stays outside, unless dividing by it would make the others fractions.
	gain := together[0].gain
	if _, rational := gain.Rat(); !rational && len(together) > 1 {
		gain = exact.Int(1)
	}
	ratios := []exact.Value{exact.Int(1)}
	if len(together) > 1 {
		ratios = ratios[:0]
		for _, x := range together {
			ratios = append(ratios, x.gain.Quo(gain))
		}
	}
	var key strings.Builder
	for i, x := range together {
		fmt.Fprintf(&key, "%d %p %s;", x.input, x.shape, ratios[i].Key())
	}
	response := f.responses[key.String()]
	if response == nil {
		terms := make([]exact.Value, len(together))
		for i, x := range together {
			terms[i] = x.shape.transform.Mul(ratios[i]).Mul(f.transfers[x.input])
		}
		response = &shape{transform: exact.Sum(terms...)}
		f.responses[key.String()] = response
	}
	return piece{together[0].delay, gain, response}
}

// maxPieces bounds the pieces that a convolution or a counted repetition may make.
const maxPieces = 100_000

// Convolve returns the convolution of two signals that FromTime or FromTransform made.
func Convolve(ctx context.Context, a, b *Signal) (result *Signal, err error) {
	defer exact.Recover(&err)
	left, right := a.epochs[0].once, b.epochs[0].once
	if len(left)*len(right) > maxPieces {
		return nil, fmt.Errorf("the convolution is past the limit of %d pieces", maxPieces)
	}
	var products []piece
	for _, p := range left {
		for _, q := range right {
			product := a.space.intern(p.shape.transform.Mul(q.shape.transform))
			products = append(products, piece{p.delay.Add(q.delay), p.gain.Mul(q.gain), product})
		}
	}
	result = a.space.fromPieces(products).collected()
	if a.strip == nil && b.strip == nil {
		return result, nil
	}
	var strip Strip
	for _, operand := range []*Signal{a, b} {
		region, err := operand.Region(ctx)
		if err != nil {
			return nil, err
		}
		if strip, err = strip.intersect(region); err != nil {
			return nil, err
		}
	}
	if strip.isEmpty() {
		return nil, errors.New("the convolution does not converge: the two regions of convergence do not meet")
	}
	result.strip = &strip
	return result, nil
}

// collected returns s with one piece for each delay.
func (s *Signal) collected() *Signal { return s.space.NewFilter(exact.Int(1)).Apply(s) }
