package pencil

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
)

// randomSystem returns an unsymmetric pencil that is usually regular.
func randomSystem(r *rand.Rand, size int, value func() *big.Rat) System {
	sys, dynamic := System{Size: size}, r.Float64()*r.Float64()
	add := func(row, col int) {
		e := Entry{Row: row, Col: col, G: value()}
		if r.Float64() < dynamic {
			if e.C = value(); r.IntN(2) == 0 {
				e.G = nil
			}
		}
		sys.Entries = append(sys.Entries, e)
	}
	for row, col := range r.Perm(size) {
		if r.IntN(4*size) > 0 {
			add(row, col)
		}
	}
	for range r.IntN(3*size + 1) {
		add(r.IntN(size), r.IntN(size))
	}
	vectors := func() []Vector {
		list := make([]Vector, r.IntN(4))
		for k := range list {
			for range r.IntN(min(size, 3) + 1) {
				list[k] = append(list[k], Weight{r.IntN(size), value()})
			}
		}
		return list
	}
	sys.Inputs, sys.Outputs = vectors(), vectors()
	return sys
}

func TestRandomPencils(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	prime := func() int64 { return int64(modular.Prime(r.IntN(3)).Modulus()) }
	for _, c := range []struct {
		name        string
		count, size int
		value       func() *big.Rat
	}{
		{"cancelling", 600, 9, func() *big.Rat { return rat(r.Int64N(5)-2, 1) }},
		{"thirty decades", 120, 8, func() *big.Rat {
			x, _ := new(big.Rat).SetString(fmt.Sprintf("%de%d", r.IntN(1999)-999, r.IntN(31)-21))
			if x.Sign() != 0 && r.IntN(2) == 0 {
				x.Inv(x)
			}
			return x
		}},
		{"the solver's own primes", 200, 6, func() *big.Rat {
			return []*big.Rat{rat(prime(), 1), rat(1, prime()), rat(prime()+1, 1), rat(1, 1), rat(-1, 1)}[r.IntN(5)]
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			var regular int
			for range c.count {
				sys := randomSystem(r, r.IntN(c.size+1), c.value)
				before := fmt.Sprint(sys)
				if checkAgainstNaive(t, sys, sys.Size+1) {
					regular++
				}
				if fmt.Sprint(sys) != before {
					t.Fatal("the system was modified")
				}
			}
			if regular < c.count/3 || regular == c.count {
				t.Errorf("%d of %d pencils are regular: the sample is one-sided", regular, c.count)
			}
		})
	}
}

// TestCircuits covers each way of eliminating: fill, long rows, many static
// pivots, a Schur complement too dense to take, and solves in both directions.
func TestCircuits(t *testing.T) {
	for name, sys := range map[string]System{
		"ladder":          rlcLadder(20),
		"many outputs":    withPorts(rlcLadder(12), 15, 2),
		"many inputs":     withPorts(rlcLadder(12), 1, 15),
		"square":          withPorts(grid(4, 5, false), 18, 18),
		"no capacitors":   withPorts(grid(5, 0, false), 27, 2),
		"mesh":            grid(4, 16, false),
		"half-loaded":     grid(5, 12, false),
		"equal grid":      grid(6, 3, true),
		"chain":           chain(45, 15),
		"terminated tree": tree(45, 3, true),
		"attenuator":      attenuator(45, 2),
		"loaded star":     star(20, 20),
	} {
		t.Run(name, func(t *testing.T) {
			if !checkAgainstNaive(t, sys, 2) {
				t.Error("the circuit is singular")
			}
		})
	}
}

// Eliminating the centre of a star would join all its capacitors to one another.
func TestStaticPivotsDoNotMakeEachPointDense(t *testing.T) {
	const capacitors = 100
	p, err := newPlan(t.Context(), newMatrix(star(capacitors, capacitors)))
	if err != nil {
		t.Fatal(err)
	}
	if n := len(p.program.code); n > 20*capacitors {
		t.Errorf("the program has %d instructions", n)
	}
}

func TestSizeZero(t *testing.T) {
	got := mustSolve(t, Adjugate, System{Inputs: make([]Vector, 2), Outputs: make([]Vector, 1)})
	checkPoly(t, got.Denominator, integerPoly(rat(1, 1), 1))
	checkPoly(t, got.Numerators[0][1], integerPoly(rat(0, 1)))
}

func integerPoly(scale *big.Rat, coefficients ...int64) Poly {
	p := Poly{Scale: scale}
	for _, c := range coefficients {
		p.Coefficients = append(p.Coefficients, big.NewInt(c))
	}
	return p
}

// A source across 3 F has the current −3s·V, which is an impulse for a step.
func TestNumeratorAboveTheDeterminant(t *testing.T) {
	c := newCircuit()
	c.capacitor(c.source(), ground, rat(3, 1))
	c.Outputs = []Vector{unitVector(1)}
	got := mustSolve(t, Solve, c.System)
	checkPoly(t, got.Denominator, integerPoly(rat(1, 1), 1))
	checkPoly(t, got.Numerators[0][0], integerPoly(rat(-3, 1), 0, 1))
}

// A ladder of n sections of 1 Ω and 1 F has the gain 1/Σ C(n+k, 2k)·sᵏ.
func TestUniformLadder(t *testing.T) {
	const sections = 300
	c := newCircuit()
	n := c.source()
	want := integerPoly(rat(1, 1), 1)
	for k := int64(1); k <= sections; k++ {
		n = c.series(n, rat(1, 1))
		c.capacitor(n, ground, rat(1, 1))
		want.Coefficients = append(want.Coefficients, new(big.Int).Binomial(sections+k, 2*k))
	}
	got := mustSolve(t, Solve, c.finish(n))
	checkPoly(t, got.Denominator, want)
	checkPoly(t, got.Numerators[0][0], integerPoly(rat(1, 1), 1))
}

// Resistors in series before 1 F give 1/(1 + sΣR). The determinant has their
// product as a factor, which must not decide the number of primes.
func TestLongChain(t *testing.T) {
	c, total := newCircuit(), new(big.Rat)
	n := c.source()
	for range 10000 {
		ohms := c.kilohms()
		total.Add(total, ohms)
		n = c.series(n, ohms)
	}
	c.capacitor(n, ground, rat(1, 1))
	sys := c.finish(n)
	got := mustSolve(t, Solve, sys)
	checkPoly(t, got.Denominator, integerPoly(rat(1, 1), 1, total.Num().Int64()))
	checkPoly(t, got.Numerators[0][0], integerPoly(rat(1, 1), 1))

	p, err := newPlan(t.Context(), newMatrix(sys))
	if err != nil {
		t.Fatal(err)
	}
	r := newRecovery(p, upToFactor)
	if err := r.gather(t.Context()); err != nil || r.images.Len() > 6 {
		t.Errorf("gathered %d images, with the error %v", r.images.Len(), err)
	}
}

// A hub fed by a current, with n paths of 1 Ω + 1 Ω to ground and 1 F, has the
// impedance 2/(n + 2s).
func TestHub(t *testing.T) {
	const paths = 2001
	c := newCircuit()
	hub := c.node()
	for range paths {
		c.resistor(c.series(hub, rat(1, 1)), ground, rat(1, 1))
	}
	c.capacitor(hub, ground, rat(1, 1))
	c.Inputs, c.Outputs = []Vector{unitVector(hub)}, []Vector{unitVector(hub), unitVector(paths)}
	got := mustSolve(t, Solve, c.System)
	checkPoly(t, got.Denominator, integerPoly(rat(1, 1), paths, 2))
	checkPoly(t, got.Numerators[0][0], integerPoly(rat(2, 1), 1))
	checkPoly(t, got.Numerators[1][0], integerPoly(rat(1, 1), 1))
}

// Two hubs joined by n paths of 1 Ω + 1 Ω, with 1 Ω and 1 F from the second to
// ground, give the first the impedance 2/n + 1/(1 + s). Their long rows gain a cell.
func TestTwoHubs(t *testing.T) {
	const paths = 501
	c := newCircuit()
	a, b := c.node(), c.node()
	for range paths {
		c.resistor(c.series(a, rat(1, 1)), b, rat(1, 1))
	}
	c.admittance(b, ground, rat(1, 1), rat(1, 1))
	c.Inputs, c.Outputs = []Vector{unitVector(a)}, []Vector{unitVector(a)}
	got := mustSolve(t, Solve, c.System)
	checkPoly(t, got.Denominator, integerPoly(rat(1, 1), 1, 1))
	checkPoly(t, got.Numerators[0][0], integerPoly(rat(1, paths), paths+2, 2))
}

// Values that look like 0 or 1 to many of the first primes make the
// remaindering settle on a wrong answer, which the last check must refuse.
func TestValuesThatMimicSmallOnes(t *testing.T) {
	mimic := big.NewInt(1)
	for i := range 20 {
		mimic.Mul(mimic, new(big.Int).SetUint64(modular.Prime(i).Modulus()))
	}
	zero := new(big.Rat).SetInt(mimic)
	one := new(big.Rat).Add(zero, rat(1, 1))
	for _, x := range []*big.Rat{zero, one, new(big.Rat).Inv(zero), new(big.Rat).Inv(one)} {
		for _, resistors := range []int{1, 38} { // the longer is solved by ratios
			c := newCircuit()
			n := c.series(c.source(), x)
			for range resistors {
				n = c.series(n, c.kilohms())
			}
			c.capacitor(n, ground, rat(1, 1))
			if !checkAgainstNaive(t, c.finish(n), 1) {
				t.Error("the circuit is singular")
			}
		}
	}
}

func TestConfirmRefusesAnyChange(t *testing.T) {
	sys := withPorts(rlcLadder(4), 2, 2)
	polys, err := solve(t.Context(), sys, exactly)
	if err != nil {
		t.Fatal(err)
	}
	expect := func(want bool, what string) {
		for _, factor := range []fraction{unit, {}} {
			if got, err := newMatrix(sys).confirm(t.Context(), modular.RandomPrime, polys, factor); got != want || err != nil {
				t.Errorf("%s, with the factor %v: confirmed %t, error %v", what, factor, got, err)
			}
		}
	}
	expect(true, "the solution")
	for k, p := range polys {
		for j, c := range p.Coefficients {
			c.Add(c, big.NewInt(1))
			expect(false, fmt.Sprintf("coefficient %d of polynomial %d changed", j, k))
			c.Sub(c, big.NewInt(1))
		}
	}
}

// expiring is a context that ends once it has been asked so many times.
type expiring struct {
	context.Context
	cancel context.CancelFunc
	left   atomic.Int64
}

func (c *expiring) Err() error {
	if c.left.Add(-1) < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

func TestCancellationAtEveryStage(t *testing.T) {
	sys := rlcLadder(6)
	for checks := int64(0); ; checks++ {
		ctx := new(expiring)
		ctx.Context, ctx.cancel = context.WithCancel(t.Context())
		ctx.left.Store(checks)
		solution, err := Solve(ctx, sys)
		if ctx.cancel(); ctx.left.Load() >= 0 {
			if err != nil || checks < 10 {
				t.Errorf("after %d checks the error is %v", checks, err)
			}
			return
		}
		if solution != nil || !errors.Is(err, context.Canceled) {
			t.Fatalf("cancelled at check %d: got %v, %v", checks, solution, err)
		}
	}
}

func TestIndicesOutOfRange(t *testing.T) {
	for want, sys := range map[string]System{
		"size -1":      {Size: -1},
		"entry 1 is":   {Size: 2, Entries: []Entry{{}, {Row: 1, Col: 2}}},
		"entry 0 is":   {Size: 2, Entries: []Entry{{Row: -1}}},
		"input 0 has":  {Size: 2, Inputs: []Vector{unitVector(2)}},
		"output 1 has": {Size: 2, Outputs: []Vector{nil, unitVector(-1)}},
	} {
		if _, err := Solve(t.Context(), sys); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
	}
}
