package pencil

import (
	"math"
	"math/big"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
)

// scaling turns the polynomials wanted into ones with small whole coefficients.
//
// With s = σt, dividing each row and then each column by its content makes the
// matrix integral. So in t the determinant is a whole multiple of core, and a
// numerator of core·outputs[o]·inputs[i]. The scaled matrix is never formed.
type scaling struct {
	sigma           fraction
	core            fraction
	inputs, outputs []fraction
	bits            int // the whole coefficients are below 2^bits in magnitude
}

func newScaling(m *matrix) *scaling {
	sc := &scaling{sigma: frequencyScale(m)}
	rows, cols := sc.contents(m)
	a, b := product(rows[:m.size]), product(cols[:m.size])
	sc.core = fraction{a.num.mul(b.num), a.den.mul(b.den)}
	sc.outputs, sc.inputs = rows[m.size:], cols[m.size:]
	sc.bits = sc.bound(m, rows, cols)
	return sc
}

// frequencyScale returns σ = 2ᵃ5ᵇ such that, on average, a row's terms in σC
// have as many factors 2 and 5 as its terms in G.
func frequencyScale(m *matrix) fraction {
	var twos, fives, count float64
	for r := range m.size {
		g, c := m.rowContents(r)
		if g == (fraction{}) || c == (fraction{}) {
			continue
		}
		ratio := g.quo(c)
		numTwos, numFives := ratio.num.valuations()
		denTwos, denFives := ratio.den.valuations()
		twos += float64(numTwos - denTwos)
		fives += float64(numFives - denFives)
		count++
	}
	if count == 0 {
		return unit
	}
	a, b := int(math.Round(twos/count)), int(math.Round(fives/count))
	two, five := natural{word: 2}, natural{word: 5}
	return fraction{two.pow(max(a, 0)).mul(five.pow(max(b, 0))), two.pow(max(-a, 0)).mul(five.pow(max(-b, 0)))}
}

// rowContents returns the contents of row r in G and in C, or none for both if
// the row is empty in C.
func (m *matrix) rowContents(r int32) (g, c fraction) {
	for _, t := range m.row(r) {
		if t.dynamic {
			c = c.gcd(m.values[t.value].magnitude)
		}
	}
	if c == (fraction{}) {
		return g, c
	}
	for _, t := range m.row(r) {
		if !t.dynamic && t.col < m.size {
			g = g.gcd(m.values[t.value].magnitude)
		}
	}
	return g, c
}

// magnitude returns the size of a term as a coefficient of 1 or of t.
func (sc *scaling) magnitude(m *matrix, t term) fraction {
	if t.dynamic {
		return m.values[t.value].magnitude.quo(fraction{sc.sigma.den, sc.sigma.num})
	}
	return m.values[t.value].magnitude
}

// contents returns what to divide each row and column of a regular matrix by.
func (sc *scaling) contents(m *matrix) (rows, cols []fraction) {
	rows, cols = make([]fraction, m.height()), make([]fraction, m.width())
	core, border := m.terms[:m.start[m.size]], m.terms[m.start[m.size]:]
	for _, t := range core {
		if t.col < m.size {
			rows[t.row] = rows[t.row].gcd(sc.magnitude(m, t))
		}
	}
	for _, t := range core {
		if t.col >= m.size || cols[t.col] != unit {
			cols[t.col] = cols[t.col].gcd(sc.magnitude(m, t).quo(rows[t.row]))
		}
	}
	for _, t := range border {
		rows[t.row] = rows[t.row].gcd(sc.magnitude(m, t).quo(cols[t.col]))
	}
	for _, vectors := range [][]fraction{rows[m.size:], cols[m.size:]} {
		for k, content := range vectors {
			if content == (fraction{}) {
				vectors[k] = unit
			}
		}
	}
	return rows, cols
}

// bound returns a bit length that no whole coefficient reaches. A determinant's
// coefficients are at most the product of the 1-norms of its rows.
func (sc *scaling) bound(m *matrix, rows, cols []fraction) int {
	values := make([]float64, len(m.values))
	for k, v := range m.values {
		values[k] = v.magnitude.log2()
	}
	colLogs := make([]float64, len(cols))
	for c, content := range cols {
		colLogs[c] = content.log2()
	}
	sigma := sc.sigma.log2()
	var core, output float64
	for r := range m.height() {
		rowLog, largest := rows[r].log2(), 0.0
		for _, t := range m.row(r) {
			size := values[t.value] - rowLog - colLogs[t.col]
			if t.dynamic {
				size += sigma
			}
			largest = max(largest, size)
		}
		if norm := largest + math.Log2(float64(max(len(m.row(r)), 1))); r < m.size {
			core += norm
		} else {
			output = max(output, norm)
		}
	}
	return int(core+output) + 2 // one bit for truncation, one for rounding
}

// factors returns, for each polynomial, the reciprocal in f of what it is a
// multiple of. It reports false if the prime divides one of those.
func (sc *scaling) factors(f modular.Field) ([]uint64, bool) {
	contents := append(append([]fraction{sc.core}, sc.outputs...), sc.inputs...)
	n := len(contents)
	space := make([]uint64, 3*n)
	inverses := space[:n]
	for k, content := range contents {
		inverses[k] = content.num.reduce(f)
	}
	if !f.InvAll(inverses, space[n:]) {
		return nil, false
	}
	for k, content := range contents {
		inverses[k] = f.Mul(inverses[k], content.den.reduce(f))
	}
	factors := append(make([]uint64, 0, 1+len(sc.outputs)*len(sc.inputs)), inverses[0])
	for _, output := range inverses[1:][:len(sc.outputs)] {
		for _, input := range inverses[1+len(sc.outputs):] {
			factors = append(factors, f.Mul(f.Mul(inverses[0], output), input))
		}
	}
	return factors, true
}

// restore returns polynomial number index, in s, from its whole coefficients in
// t, which it consumes. The factor core is left out.
func (sc *scaling) restore(index int, coefficients []*big.Int) Poly {
	for len(coefficients) > 0 && coefficients[len(coefficients)-1].Sign() == 0 {
		coefficients = coefficients[:len(coefficients)-1]
	}
	if len(coefficients) == 0 {
		return Poly{Scale: new(big.Rat)}
	}
	// With σ = u/v and degree d, tᵏ = sᵏ·vᵏ·uᵈ⁻ᵏ/uᵈ.
	degree := len(coefficients) - 1
	u, v := sc.sigma.num.big(), sc.sigma.den.big()
	uPower, vPower := big.NewInt(1), big.NewInt(1)
	for k := 1; k <= degree; k++ {
		coefficients[degree-k].Mul(coefficients[degree-k], uPower.Mul(uPower, u))
		if sc.sigma.den != one {
			coefficients[k].Mul(coefficients[k], vPower.Mul(vPower, v))
		}
	}
	content, part := modular.Primitive(coefficients)
	if index > 0 {
		output, input := sc.outputs[(index-1)/len(sc.inputs)], sc.inputs[(index-1)%len(sc.inputs)]
		content.Mul(content, output.num.mul(input.num).big())
		uPower.Mul(uPower, output.den.mul(input.den).big())
	}
	return Poly{Scale: new(big.Rat).SetFrac(content, uPower), Coefficients: part}
}
