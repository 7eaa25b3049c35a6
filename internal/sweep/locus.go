package sweep

import (
	"context"
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"github.com/ringdown-go/ringdown/internal/batch"
)

// Locus is the paths of the poles along the first axis, with the other axes held.
type Locus struct {
	Name   string
	Held   Point
	Values []*big.Rat // those of the sweep, and more where the poles move fast or meet
	// Branches[b][i] is a pole at Values[i]. It is NaN where the branch has none there, and where it is on
	// its way through infinity.
	Branches [][]complex128
	Critical []Critical
	Partial  bool // the search for critical points stopped at its limit
}

// sample is the poles at one value.
type sample struct {
	value *big.Rat
	poles []Pole       // nil where the circuit cannot be solved
	all   []complex128 // each as often as its multiplicity
	depth int          // of halvings from the sweep's own values
}

func newSample(value *big.Rat, poles []Pole) sample {
	s := sample{value: value, poles: poles}
	for _, p := range poles {
		s.all = append(s.all, slices.Repeat([]complex128{p.At}, p.Multiplicity)...)
	}
	return s
}

// comparable reports whether both samples were solved and have one order.
func (s sample) comparable(t sample) bool {
	return s.poles != nil && t.poles != nil && len(s.all) == len(t.all)
}

// tracer finds one locus.
type tracer struct {
	deck    Deck
	request Request
	Locus
	samples  []sample // ascending
	extent   float64  // of the poles at the sweep's own values
	budget   int      // of values to add between them
	searches int      // left for critical points
}

// Loci follows the poles along the first axis of the rows, for each combination of the others. Only the
// Point and the Poles of a row are used.
func (d Deck) Loci(ctx context.Context, rows []Row, request Request) ([]Locus, error) {
	var tracers []*tracer
	byHeld, order := map[string]*tracer{}, 1
	for _, row := range rows {
		held := row.Point[1:]
		if byHeld[held.String()] == nil {
			byHeld[held.String()] = &tracer{deck: d, request: request, Locus: Locus{Name: row.Point[0].Name, Held: held}}
			tracers = append(tracers, byHeld[held.String()])
		}
		t, s := byHeld[held.String()], newSample(row.Point[0].Value, row.Poles)
		t.samples, order = append(t.samples, s), max(order, len(s.all))
	}
	loci := make([]Locus, len(tracers))
	for i, t := range tracers {
		// A solution costs about the square of the order, and a long netlist must be read for each.
		t.budget = min(max(100_000/((order*order+len(d.Data)/50)*len(tracers)), 24), 1500)
		t.searches = min(max(20_000/(order*order), 4), 64)
		if err := t.trace(ctx); err != nil {
			return nil, err
		}
		loci[i] = t.Locus
	}
	return loci, nil
}

func (t *tracer) trace(ctx context.Context) error {
	descending := slices.IsSortedFunc(t.samples, func(a, b sample) int { return b.value.Cmp(a.value) })
	t.insert()
	for _, s := range t.samples {
		for _, p := range s.all {
			t.extent = max(t.extent, cmplx.Abs(p))
		}
	}
	if err := t.refine(ctx); err != nil {
		return err
	}
	if t.findCritical(ctx); descending {
		slices.Reverse(t.samples)
		slices.Reverse(t.Critical)
	}
	t.connect()
	return ctx.Err()
}

func (t *tracer) insert(samples ...sample) {
	t.samples = append(t.samples, samples...)
	slices.SortStableFunc(t.samples, func(a, b sample) int { return a.value.Cmp(b.value) })
	t.samples = slices.CompactFunc(t.samples, func(a, b sample) bool { return a.value.Cmp(b.value) == 0 })
}

// solve leaves a sample without poles where the circuit has no solution.
func (t *tracer) solve(ctx context.Context, value *big.Rat) sample {
	s := sample{value: value}
	_ = batch.Guard(func() error {
		poles, err := t.deck.polesAt(ctx, append(Point{{t.Name, value}}, t.Held...), t.request)
		if err == nil {
			s = newSample(value, poles)
		}
		return err
	})
	return s
}

// refine halves, round by round, each interval in which a pole moves too far to be followed.
func (t *tracer) refine(ctx context.Context) error {
	for depth := 0; t.budget > 0; depth++ {
		var values []*big.Rat
		for i := 1; i < len(t.samples) && len(values) < t.budget; i++ {
			if a, b := t.samples[i-1], t.samples[i]; max(a.depth, b.depth) == depth && t.isCoarse(a, b, depth) {
				values = append(values, between(a.value, b.value))
			}
		}
		if len(values) == 0 {
			break
		}
		added := make([]sample, len(values))
		err := batch.Each(ctx, len(values), func(ctx context.Context, i int) sample { return t.solve(ctx, values[i]) },
			func(i int, s sample) error {
				s.depth = depth + 1
				added[i] = s
				return nil
			})
		if err != nil {
			return err
		}
		t.insert(added...)
		t.budget -= len(added)
	}
	return nil
}

// reach is how many times the extent a pole may go before it counts as on its way to infinity.
const reach = 3

func (t *tracer) isCoarse(a, b sample, depth int) bool {
	const (
		fewest     = 16    // intervals in all
		deepest    = 40    // halvings
		blindDepth = 10    // towards a value where the circuit is broken or loses a pole
		ofGap      = 0.3   // to the nearest other pole: a longer step might swap two, or hide their meeting
		ofExtent   = 0.03  // a longer step shows as a corner
		ofArc      = 0.06  // the same, for a complex pole much nearer the origin than the extent
		ofSize     = 0.004 // a shorter step is close enough, even to a meeting
	)
	switch {
	case depth >= deepest || a.poles == nil && b.poles == nil:
		return false
	case !a.comparable(b):
		return depth < blindDepth
	case len(t.samples) <= fewest:
		return true
	}
	for i, j := range match(a.all, b.all) {
		p, q := a.all[i], b.all[j]
		allowed := min(ofGap*min(gap(p, a.poles), gap(q, b.poles)), ofExtent*t.extent)
		if imag(p) != 0 {
			allowed = min(allowed, ofArc*cmplx.Abs(p))
		}
		if min(cmplx.Abs(p), cmplx.Abs(q)) <= reach*t.extent && cmplx.Abs(p-q) > max(allowed, ofSize*max(cmplx.Abs(p), cmplx.Abs(q)), 1e-12*t.extent) {
			return true
		}
	}
	return false
}

// gap returns the distance from p to the nearest pole that is not p.
func gap(p complex128, poles []Pole) float64 {
	least := math.Inf(1)
	for _, q := range poles {
		if q.At != p {
			least = min(least, cmplx.Abs(q.At-p))
		}
	}
	return least
}

// between returns a simple fraction near the middle of a < b: the geometric middle if they are far apart.
func between(a, b *big.Rat) *big.Rat {
	if x, y := float(a), float(b); y/x > 4 && y/x < 1e300 || y/x < 0.25 && y/x > 1e-300 {
		return rounded(x*math.Sqrt(y/x), 2)
	}
	part := new(big.Rat).Sub(b, a)
	part.Mul(part, big.NewRat(2, 5))
	return simplest(new(big.Rat).Add(a, part), new(big.Rat).Sub(b, part))
}

// simplest returns a fraction of least denominator from low to high, by their continued fractions.
func simplest(low, high *big.Rat) *big.Rat {
	whole := new(big.Rat).SetInt(new(big.Int).Div(low.Num(), low.Denom()))
	switch next := new(big.Rat).Add(whole, big.NewRat(1, 1)); {
	case low.Sign() <= 0 && high.Sign() >= 0:
		return new(big.Rat)
	case low.IsInt():
		return low
	case next.Cmp(high) <= 0:
		return next
	}
	a, b := new(big.Rat).Sub(high, whole), new(big.Rat).Sub(low, whole)
	return a.Add(whole, b.Inv(simplest(a.Inv(a), b.Inv(b))))
}

// connect strings the poles into branches. A branch that has lost its pole takes up the next spare one.
func (t *tracer) connect() {
	var last []complex128 // of each branch
	for i, s := range t.samples {
		t.Values = append(t.Values, s.value)
		taken := make([]bool, len(s.all))
		for b, j := range match(last, s.all) {
			if j >= 0 {
				last[b], taken[j] = s.all[j], true
				t.Branches[b][i] = last[b]
			}
		}
		for j, p := range s.all {
			if !taken[j] {
				last, t.Branches = append(last, p), append(t.Branches, slices.Repeat([]complex128{cmplx.NaN()}, len(t.samples)))
				t.Branches[len(t.Branches)-1][i] = p
			}
		}
	}
	for _, branch := range t.Branches {
		for i, p := range branch {
			if cmplx.Abs(p) > reach*t.extent && t.extent > 0 {
				branch[i] = cmplx.NaN()
			}
		}
	}
}
