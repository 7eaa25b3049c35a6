package mpoly

import (
	"math/big"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
)

// A blackBox evaluates an unknown polynomial at the points start·ratioⁱ for i < count, and returns its image in
// the main variable at each, all of one length. The main column of start and ratio is 1. It fails at an unlucky
// point.
type blackBox func(f field, start, ratio []uint64, count int) (images [][]uint64, ok bool)

// A support lists the monomials of a polynomial, as rows of exponents grouped by the power of the main variable.
// The coefficients that go with it are one flat list in the same order.
type support [][][]uint16

// An interpolator recovers a sparse polynomial from a black box by Zippel's method. It brings in one variable
// at a time, and assumes that a term which vanishes at a random value of the later variables is absent.
type interpolator struct {
	box     blackBox
	random  *sampler
	f       field
	anchor  []uint64 // the values of the variables not yet brought in
	known   []int    // the columns brought in
	support support
}

// interpolate recovers an integer polynomial with the given bounds on its degrees. It may fail, or rarely be
// wrong: the caller confirms the result.
func interpolate(vars []*Var, main int, bounds []int, box blackBox, random *sampler) (Poly, bool) {
	z := &interpolator{box: box, random: random, f: random.field()}
	z.anchor = random.point(z.f, len(vars))
	z.anchor[main] = z.f.One()
	coefs, ok := z.begin(main)
	for j := 0; ok && j < len(vars); j++ {
		if j != main {
			coefs, ok = z.bringIn(j, bounds[j], coefs)
		}
	}
	if !ok {
		return Poly{}, false
	}
	ints, ok := z.liftToIntegers(coefs, main)
	if !ok {
		return Poly{}, false
	}
	return Poly{vars: vars, coefs: ints, exps: slices.Concat(slices.Concat(z.support...)...)}.sorted(), true
}

// begin finds the powers of the main variable that occur, and their coefficients at the anchor.
func (z *interpolator) begin(main int) (coefs []uint64, ok bool) {
	images, ok := z.box(z.f, z.anchor, z.anchor, 1)
	if !ok {
		return nil, false
	}
	z.support = make(support, len(images[0]))
	for k, c := range images[0] {
		if c != 0 {
			row := make([]uint16, len(z.anchor))
			row[main] = uint16(k)
			z.support[k], coefs = [][]uint16{row}, append(coefs, c)
		}
	}
	return coefs, true
}

// bringIn turns each coefficient into a polynomial in the variable of column j by Newton's interpolation, which
// stops early once a new node changes nothing.
func (z *interpolator) bringIn(j, bound int, coefs []uint64) ([]uint64, bool) {
	f, system := z.f, z.newSystem()
	polys := make([][]uint64, len(coefs))
	for t, c := range coefs {
		polys[t] = []uint64{c}
	}
	basis := []uint64{f.One()} // Π (x − node) over the nodes so far
	for changed := true; changed && len(basis) <= bound; {
		basis = timesLinear(f, basis, f.Neg(z.anchor[j]), f.One())
		z.anchor[j] = z.random.element(f)
		z.random.spend(8 * float64(len(coefs)) * float64(len(basis)))
		values, ok := z.solve(system)
		weight := evalMod(f, basis, z.anchor[j])
		if !ok || weight == 0 {
			return nil, false
		}
		weight, changed = f.Inv(weight), false
		for t, value := range values {
			excess := f.Sub(evalMod(f, polys[t], z.anchor[j]), value)
			polys[t] = append(polys[t], 0)
			subMultiple(f, polys[t], basis, f.Mul(excess, weight))
			changed = changed || excess != 0
		}
	}
	z.known = append(z.known, j)
	return z.extendSupport(j, polys), true
}

// extendSupport multiplies out the polynomials in column j that stand for the coefficients.
func (z *interpolator) extendSupport(j int, polys [][]uint64) (coefs []uint64) {
	for k, rows := range z.support {
		z.support[k] = nil
		for t, row := range rows {
			for e, c := range polys[t] {
				if c != 0 {
					extended := slices.Clone(row)
					extended[j] = exponent(e)
					z.support[k], coefs = append(z.support[k], extended), append(coefs, c)
				}
			}
		}
		polys = polys[len(rows):]
		checkSize(len(coefs), len(z.anchor), 0)
	}
	return coefs
}

// liftToIntegers adds primes until the integers that have these residues stop changing.
func (z *interpolator) liftToIntegers(coefs []uint64, main int) (ints []*big.Int, ok bool) {
	var images modular.Images
	for images.Add(z.f, coefs); !images.Settled(); images.Add(z.f, coefs) {
		z.random.spend(float64(len(coefs)) * float64(100+10*images.Len()))
		z.f = z.random.field()
		z.anchor[main] = z.f.One()
		if coefs, ok = z.solve(z.newSystem()); !ok {
			return nil, false
		}
	}
	return images.Lift().Range(0, len(coefs)), true
}

// A system holds what is needed to find the coefficients on the support from images along one progression.
type system struct {
	ratio []uint64
	parts []vandermonde // one for each power of the main variable
	count int           // the images needed
}

func (z *interpolator) newSystem() system {
	f := z.f
	s := system{ratio: slices.Repeat([]uint64{f.One()}, len(z.anchor))}
	for _, j := range z.known {
		s.ratio[j] = z.random.element(f)
	}
	table := powers(f, s.ratio, z.support.degrees(len(s.ratio)))
	for _, rows := range z.support {
		z.random.spend(float64(len(rows)) * float64(500+8*len(rows)))
		nodes := make([]uint64, len(rows))
		for t, row := range rows {
			nodes[t] = timesMonomial(f, f.One(), row, table)
		}
		s.parts, s.count = append(s.parts, newVandermonde(f, nodes)), max(s.count, len(rows)+1)
	}
	return s
}

func (s support) degrees(columns int) []uint16 {
	degrees := make([]uint16, columns)
	for _, rows := range s {
		for _, row := range rows {
			for j, e := range row {
				degrees[j] = max(degrees[j], e)
			}
		}
	}
	return degrees
}

// solve returns the coefficients on the support, with the variables not yet brought in at the anchor.
func (z *interpolator) solve(s system) (coefs []uint64, ok bool) {
	start := slices.Clone(z.anchor)
	for _, j := range z.known {
		start[j] = s.ratio[j]
	}
	images, ok := z.box(z.f, start, s.ratio, s.count)
	if !ok {
		return nil, false
	}
	values := make([]uint64, s.count)
	for k, part := range s.parts {
		z.random.spend(6 * float64(len(part.nodes)) * float64(len(part.nodes)))
		for i, image := range images {
			values[i] = image[k]
		}
		if coefs, ok = part.appendSolution(z.f, coefs, values); !ok {
			return nil, false
		}
	}
	return coefs, true
}

// A vandermonde solves Σₜ cₜ·nodeₜⁱ⁺¹ = yᵢ. With M = Π (x − node) and Qₜ = M/(x − nodeₜ), which vanishes at the
// other nodes, Σᵢ Qₜ[i]·yᵢ = cₜ·nodeₜ·M′(nodeₜ).
type vandermonde struct {
	nodes   []uint64
	master  []uint64 // M
	weights []uint64 // 1/(nodeₜ·M′(nodeₜ)), or 0 for a repeated node
}

func newVandermonde(f field, nodes []uint64) vandermonde {
	v := vandermonde{nodes, []uint64{f.One()}, make([]uint64, len(nodes))}
	for t, node := range nodes {
		v.master = timesLinear(f, v.master, f.Neg(node), f.One())
		product := node
		for u, other := range nodes {
			if u != t {
				product = f.Mul(product, f.Sub(node, other))
			}
		}
		if product != 0 {
			v.weights[t] = f.Inv(product)
		}
	}
	return v
}

// appendSolution needs one value more than there are nodes: Σᵢ M[i]·yᵢ = 0 shows that no node is missing.
func (v vandermonde) appendSolution(f field, coefs, values []uint64) ([]uint64, bool) {
	var check uint64
	for i, m := range v.master {
		check = f.Add(check, f.Mul(m, values[i]))
	}
	if check != 0 || slices.Contains(v.weights, 0) {
		return nil, false
	}
	for t, node := range v.nodes {
		var q, sum uint64
		for i := len(v.nodes) - 1; i >= 0; i-- {
			q = f.Add(f.Mul(q, node), v.master[i+1])
			sum = f.Add(sum, f.Mul(q, values[i]))
		}
		coefs = append(coefs, f.Mul(sum, v.weights[t]))
	}
	return coefs, true
}

func evalMod(f field, a []uint64, x uint64) (value uint64) {
	for _, c := range slices.Backward(a) {
		value = f.Add(f.Mul(value, x), c)
	}
	return value
}
