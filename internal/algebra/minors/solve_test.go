package minors

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
)

func mustSolve(t *testing.T, system System) *Solution {
	t.Helper()
	solution, err := Solve(t.Context(), system)
	if err != nil {
		t.Fatal(err)
	}
	return solution
}

func expanded(p Product) mpoly.Poly {
	result := one
	for _, f := range p {
		result = result.Mul(f)
	}
	return result
}

// leibniz sums over all permutations.
func leibniz(a [][]mpoly.Poly) (sum mpoly.Poly) {
	var extend func(cols []int, term mpoly.Poly)
	extend = func(cols []int, term mpoly.Poly) {
		if len(cols) == len(a) {
			sum = sum.Add(term)
			return
		}
		for col, entry := range a[len(cols)] {
			if entry.IsZero() || slices.Contains(cols, col) {
				continue
			}
			for _, earlier := range cols {
				if earlier > col {
					entry = entry.Neg()
				}
			}
			extend(append(cols, col), term.Mul(entry))
		}
	}
	extend(nil, one)
	return sum
}

// cramer returns det A and cᵀ·adj(A)·b, the latter by putting b in place of each column.
func cramer(system System, input, output Vector) (det, numerator mpoly.Poly) {
	with := func(col int) mpoly.Poly {
		a := make([][]mpoly.Poly, system.Size)
		for i := range a {
			a[i] = make([]mpoly.Poly, system.Size)
		}
		for _, e := range system.Entries {
			if e.Col != col {
				a[e.Row][e.Col] = a[e.Row][e.Col].Add(e.Value)
			}
		}
		for _, w := range input {
			if col >= 0 {
				a[w.Index][col] = a[w.Index][col].Add(w.Value)
			}
		}
		return leibniz(a)
	}
	for _, w := range output {
		numerator = numerator.Add(w.Value.Mul(with(w.Index)))
	}
	return with(-1), numerator
}

func randomSystem(r *rand.Rand) System {
	square := symbol("a").Add(one)
	atoms := []mpoly.Poly{
		one, one, one, symbol("a"), symbol("a").Sub(one), symbol("b").Pow(2), sqrt(2),
		mpoly.FromVar(&mpoly.Var{Name: "w", Square: &square}),
	}
	value := func() mpoly.Poly { return atoms[r.IntN(len(atoms))].MulInt(big.NewInt(r.Int64N(5) - 2)) }
	c := newCircuit()
	c.Size = 1 + r.IntN(6)
	for row, col := range r.Perm(c.Size) {
		c.add(row, col, value().Add(timesS(value())))
	}
	for range r.IntN(3 * c.Size) {
		c.add(r.IntN(c.Size), r.IntN(c.Size), value())
	}
	c.admittance(r.IntN(c.Size), r.IntN(c.Size), timesS(value()))
	for range 2 {
		c.Inputs = append(c.Inputs, Vector{{r.IntN(c.Size), value()}, {r.IntN(c.Size), value()}})
		c.Outputs = append(c.Outputs, Vector{{r.IntN(c.Size), value()}, {r.IntN(c.Size), value()}})
	}
	return c.System
}

func checkAgainstCramer(t *testing.T, system System, solution *Solution) {
	t.Helper()
	for o, output := range system.Outputs {
		for i, input := range system.Inputs {
			det, numerator := cramer(system, input, output)
			if got := expanded(solution.Determinant); !got.Equal(det) {
				t.Fatalf("determinant of %v = %v, want %v", system, got, det)
			}
			if got := expanded(solution.Numerators[o][i]); !got.Equal(numerator) {
				t.Fatalf("numerator %d, %d of %v = %v, want %v", o, i, system, got, numerator)
			}
		}
	}
}

func TestRandomSystemsMatchLeibniz(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 400 {
		system := randomSystem(r)
		if det, _ := cramer(system, nil, nil); !det.IsZero() {
			checkAgainstCramer(t, system, mustSolve(t, system))
		} else if _, err := Solve(t.Context(), system); !errors.Is(err, ErrSingular) {
			t.Fatalf("error = %v for the singular %v", err, system)
		}
	}
}

// With no budget for expansion, every block goes to a grid. The numerators are then found again by shared grids.
func TestGridsMatchLeibniz(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	systems := []System{ladder(3, equal("R"), equal("C")).withEveryState(3).System}
	for range 60 {
		systems = append(systems, randomSystem(r))
	}
	for _, system := range systems {
		s := newSolver(system)
		s.expansionWork = maxExpansionWork
		solution, err := s.solve(t.Context())
		if det, _ := cramer(system, nil, nil); det.IsZero() && errors.Is(err, ErrSingular) {
			continue
		}
		if err != nil {
			t.Fatal(err)
		}
		checkAgainstCramer(t, system, solution)
		routes, err := s.routes(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range routes {
			if err := s.solveShared(t.Context(), s.share(r)); err != nil {
				t.Fatal(err)
			}
		}
		checkAgainstCramer(t, system, solution)
	}
}

func TestLadderMatchesItsRecurrence(t *testing.T) {
	const sections = 10
	voltage, current := one, mpoly.Poly{}
	for k := sections - 1; k >= 0; k-- {
		current = current.Add(voltage.Mul(timesS(symbol("C", k))))
		voltage = voltage.Add(current.Mul(symbol("R", k)))
	}
	solution := mustSolve(t, ladder(sections, symbols("R"), symbols("C")).System)
	det := expanded(solution.Determinant)
	if det.Len() != 10946 || !expanded(solution.Numerators[0][0]).Mul(voltage).Equal(det) {
		t.Errorf("the determinant, of %d terms, is not the numerator times the attenuation", det.Len())
	}
}

func TestStagesStayFactors(t *testing.T) {
	const stages = 20
	c := bufferedStages(stages)
	solution := mustSolve(t, c.probe(c.Inputs[0][0].Index-1).System)
	for k := range stages {
		stage := timesS(symbol("R", k).Mul(symbol("C", k))).Add(one)
		i := slices.IndexFunc(solution.Determinant, func(f mpoly.Poly) bool { return f.Equal(stage) || f.Equal(stage.Neg()) })
		if i < 0 || !slices.ContainsFunc(solution.Numerators[1][0], solution.Determinant[i].Equal) {
			t.Errorf("%v is not a factor of the determinant and of the source's numerator", stage)
		}
	}
	if got := expanded(solution.Numerators[0][0]); !got.Mul(got).Equal(one) {
		t.Errorf("numerator = %v, want ±1", got)
	}
}

func TestSingularSystems(t *testing.T) {
	floating, coupled, empty := newCircuit(), newCircuit(), newCircuit()
	floating.admittance(floating.unknown(), floating.unknown(), symbol("G"))
	coupled.Size, empty.Size = 2, 1
	mutual := sqrt(2).Mul(sqrt(7))
	coupled.Entries = []Entry{{0, 0, mpoly.Int(2)}, {0, 1, mutual}, {1, 0, mutual}, {1, 1, mpoly.Int(7)}}
	for _, c := range []*circuit{floating, coupled, empty} {
		if _, err := Solve(t.Context(), c.System); !errors.Is(err, ErrSingular) {
			t.Errorf("error = %v for %v", err, c.Entries)
		}
	}
	if got := mustSolve(t, newCircuit().System).Determinant; len(got) != 0 {
		t.Errorf("empty determinant = %v, want 1", got)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []*circuit{ladder(30, symbols("R"), symbols("C")), mesh(10, symbols("R"), symbols("C"))} {
		if _, err := Solve(t.Context(), c.System); !errors.As(err, new(mpoly.LimitError)) {
			t.Errorf("error = %v, want a LimitError", err)
		}
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Solve(cancelled, bufferedStages(2).System); !errors.Is(err, context.Canceled) {
		t.Errorf("error = %v, want %v", err, context.Canceled)
	}
	for want, system := range map[string]System{
		"a system needs a size and a variable S":     {},
		"entry (0, 1) is outside a matrix of size 1": {Size: 1, S: laplace, Entries: []Entry{{0, 1, one}}},
		"entry (0, 0) is not linear in s":            {Size: 1, S: laplace, Entries: []Entry{{0, 0, timesS(timesS(one))}}},
		"index -1 is outside a vector of size 1":     {Size: 1, S: laplace, Inputs: []Vector{{{-1, one}}}},
		"the weight at index 0 depends on s":         {Size: 1, S: laplace, Outputs: []Vector{{{0, timesS(one)}}}},
	} {
		if _, err := Solve(t.Context(), system); err == nil || err.Error() != want {
			t.Errorf("error = %v, want %s", err, want)
		}
	}
}
