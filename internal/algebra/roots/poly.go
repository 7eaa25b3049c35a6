package roots

import (
	"math"
	"math/big"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
)

// A Poly is a real polynomial prepared for evaluation. It is safe for
// concurrent use.
type Poly struct {
	compute func(prec uint) []ball.Ball // nil if the coefficients are exact
	best    atomic.Pointer[table]
	growing sync.Mutex

	differentiate sync.Once
	slope         *Poly
}

// A table holds the coefficients at one precision.
type table struct {
	prec       uint
	balls      []ball.Ball
	midpoints  []fixed
	log2Abs    []float64
	log2Radius []float64 // nil if the coefficients are exact
}

// FromInts returns the polynomial with these coefficients, in ascending order.
func FromInts(coefficients []*big.Int) *Poly {
	balls := make([]ball.Ball, len(coefficients))
	prec := 0
	for k, c := range coefficients {
		prec = max(prec, c.BitLen())
		balls[k] = ball.FromInt(c, uint(prec))
	}
	return fromExact(balls, uint(prec))
}

// fromExact takes exact coefficients of at most prec bits.
func fromExact(coefficients []ball.Ball, prec uint) *Poly {
	p := new(Poly)
	p.best.Store(newTable(coefficients, prec))
	return p
}

// FromBalls returns the polynomial whose real coefficients, in ascending
// order, compute gives to any working precision. It is never called twice at once.
func FromBalls(compute func(prec uint) []ball.Ball) *Poly { return &Poly{compute: compute} }

func newTable(coefficients []ball.Ball, prec uint) *table {
	n := len(coefficients)
	for n > 0 && coefficients[n-1].IsZero() {
		n--
	}
	t := &table{prec: prec, balls: make([]ball.Ball, n), midpoints: make([]fixed, n), log2Abs: make([]float64, n)}
	radii := make([]float64, n)
	var unused big.Int
	for k := range n {
		c := coefficients[k].Re().Round(prec)
		t.balls[k], t.log2Abs[k], radii[k] = c, c.Log2Abs(), c.Log2Radius()
		mant := new(big.Int)
		t.midpoints[k] = newFixed(mant, splitMidpoint(mant, &unused, c, prec))
	}
	if slices.ContainsFunc(radii, func(r float64) bool { return !math.IsInf(r, -1) }) {
		t.log2Radius = radii
	}
	return t
}

// table returns coefficients computed with at least prec bits.
func (p *Poly) table(prec uint) *table {
	if t := p.best.Load(); t != nil && (p.compute == nil || t.prec >= prec) {
		return t
	}
	p.growing.Lock()
	defer p.growing.Unlock()
	if t := p.best.Load(); t == nil || t.prec < prec {
		prec = max(prec+prec/2, 256)
		p.best.Store(newTable(p.compute(prec), prec))
	}
	return p.best.Load()
}

// tableWhere raises the precision until the coefficients are good enough, or
// it passes limit.
func (p *Poly) tableWhere(limit uint, good func(*table) bool) (t *table, ok bool) {
	for t = p.table(0); !good(t); t = p.table(t.prec + 1) {
		if p.compute == nil || t.prec > limit {
			return t, false
		}
	}
	return t, true
}

func (p *Poly) degree() int { return len(p.table(0).balls) - 1 }

func (p *Poly) derivative() *Poly {
	p.differentiate.Do(func() {
		const indexBits = 32
		compute := func(prec uint) []ball.Ball {
			t := p.table(prec)
			scaled := make([]ball.Ball, len(t.balls)-1)
			for k := range scaled {
				scaled[k] = t.balls[k+1].Mul(ball.FromInt64(int64(k+1)), t.prec+indexBits)
			}
			return scaled
		}
		if p.compute == nil {
			p.slope = fromExact(compute(0), p.table(0).prec+indexBits)
		} else {
			p.slope = FromBalls(compute)
		}
	})
	return p.slope
}

// log2Sum bounds log₂ Σ 2^terms[k]·xᵏ by the largest term times their number.
func log2Sum(terms []float64, log2X float64) float64 {
	largest := math.Inf(-1)
	for k, term := range terms {
		if term += float64(k) * log2X; term > largest {
			largest = term
		}
	}
	const rounding = 0.25
	return largest + math.Log2(float64(len(terms))) + rounding
}

// log2Size bounds log₂ Σ|aₖ|·xᵏ, the size of the terms that cancel in p(z) for |z| = x.
func (p *Poly) log2Size(log2X float64) float64 {
	t, _ := p.tableWhere(hiddenBits, func(t *table) bool { return !slices.Contains(t.log2Abs, math.Inf(1)) })
	return log2Sum(t.log2Abs, log2X)
}

// hiddenBits is how much precision the computation of coefficients may lose
// to its own cancellation before it is given up.
const hiddenBits = 1 << 13

// Eval returns p(z) with a working precision of prec bits: the error is about
// 2^-prec of the largest term, plus what the radius of z brings.
func (p *Poly) Eval(z ball.Ball, prec uint) ball.Ball {
	switch t := p.table(prec); {
	case len(t.balls) == 0:
		return ball.Ball{}
	case len(t.balls) == 1 || z.IsZero():
		return t.balls[0].Round(prec)
	}
	return p.evalWithin(z, p.log2Size(z.Log2Abs())-float64(prec)).Round(prec)
}

// evalWithin returns p(z) for z ≠ 0, with an error of about 2^log2Error if z is exact.
func (p *Poly) evalWithin(z ball.Ball, log2Error float64) ball.Ball {
	size := p.log2Size(z.Log2Abs())
	if !z.Bounded() || math.IsInf(size, 1) {
		return ball.Unbounded()
	}
	prec := uint(max(size-log2Error, 0)) + 32
	z = z.Round(prec)
	log2Z := z.Log2Abs()
	t, _ := p.tableWhere(prec+hiddenBits, func(t *table) bool {
		return t.log2Radius == nil || log2Sum(t.log2Radius, log2Z) <= log2Error
	})
	// |p(z+δ) − p(z)| ≤ |δ|·Σ k|aₖ|·xᵏ⁻¹ ≤ |δ|/x·n·Σ|aₖ|·xᵏ, where x bounds |z| and |z+δ|
	spread := z.Log2Radius() - log2Z + math.Log2(float64(len(t.balls))) + log2Sum(t.log2Abs, log2Z)
	value := evaluate(t.midpoints, z.Center(), log2Z, log2Error, prec).Widen(spread)
	if t.log2Radius != nil {
		value = value.Widen(log2Sum(t.log2Radius, log2Z))
	}
	return value
}
