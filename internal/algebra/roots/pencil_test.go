package roots

import (
	"math"
	"slices"
	"testing"
)

func TestPencilHints(t *testing.T) {
	// 8 Ω, 1 H and 50 mF in a loop ring at −4 ± 2i. The unknowns are the
	// resistor's voltage, the capacitor's and the current between them.
	loop := []PencilEntry{
		{0, 0, 1.0 / 16, 0}, {0, 0, 1.0 / 16, 0}, {0, 2, 1, 0},
		{1, 1, 0, 0.05}, {1, 2, -1, 0},
		{2, 0, 1, 0}, {2, 1, -1, 0}, {2, 2, 0, -1},
	}
	hints := PencilHints(3, loop)
	for _, want := range []complex128{-4 + 2i, -4 - 2i} {
		if len(hints) != 2 || !slices.ContainsFunc(hints, func(z complex128) bool { return taxicab(z-want) < 1e-12 }) {
			t.Errorf("hints are %v, want %v among two", hints, want)
		}
	}
	f, _ := ladder(rlcLadder).denominator(20)
	hints = ladder(rlcLadder).hints(20)
	for _, r := range find(t, f).Approximate {
		want := r.Ball(64).Complex128()
		if !slices.ContainsFunc(hints, func(z complex128) bool { return taxicab(z-want) < 1e-10*taxicab(want) }) {
			t.Errorf("the ladder's hints %v lack %v", hints, want)
		}
	}
	for name, entries := range map[string][]PencilEntry{
		"singular":  loop[:5],
		"resistive": {{0, 0, 1, 0}, {1, 1, 1, 0}, {2, 2, 1, 0}},
		"overflown": append(slices.Clone(loop), PencilEntry{0, 0, math.Inf(1), 0}),
	} {
		if hints := PencilHints(3, entries); hints != nil {
			t.Errorf("a %s pencil gives %v", name, hints)
		}
	}
}
