package mpoly

import "slices"

// This file evaluates polynomials in a prime field. An image is a list of ascending coefficients in that field.

// powers returns a table of point[j]ᵏ for k up to degrees[j].
func powers(f field, point []uint64, degrees []uint16) [][]uint64 {
	table := zeroImages(degrees)
	for j, row := range table {
		row[0] = f.One()
		for k := 1; k < len(row); k++ {
			row[k] = f.Mul(row[k-1], point[j])
		}
	}
	return table
}

// zeroImages returns a zero image of each degree.
func zeroImages(degrees []uint16) [][]uint64 {
	total := len(degrees)
	for _, d := range degrees {
		total += int(d)
	}
	cells, images := make([]uint64, total), make([][]uint64, len(degrees))
	for j, d := range degrees {
		n := int(d) + 1
		images[j], cells = cells[:n:n], cells[n:]
	}
	return images
}

// timesMonomial returns value·Π point[j]^row[j], given the powers of the point.
func timesMonomial(f field, value uint64, row []uint16, powers [][]uint64) uint64 {
	for j, e := range row {
		if e > 0 {
			value = f.Mul(value, powers[j][e])
		}
	}
	return value
}

// images returns, for each of vars that p has, the polynomial in x that p becomes when that variable is x times
// its value at the point and the others take their values. Scaling x changes the degree of no common factor,
// and lets one evaluation of each term serve every image.
func (p Poly) images(f field, vars []*Var, point []uint64) [][]uint64 {
	own, places := make([]uint64, len(p.vars)), make([]int, len(p.vars))
	for j, v := range p.vars {
		places[j] = Poly{vars: vars}.index(v)
		own[j] = point[places[j]]
	}
	sums := p.sumsByPower(f, own)
	images := make([][]uint64, len(vars))
	for j, place := range places {
		images[place] = sums[j]
	}
	return images
}

// sumsByPower returns, for each column and each exponent in it, the sum of the values of those terms at a point.
// Neighbouring terms share most of their exponents, so each term revisits only the columns from the first change.
func (p Poly) sumsByPower(f field, point []uint64) [][]uint64 {
	degrees, n := p.degrees(), len(p.vars)
	table, sums := powers(f, point, degrees), zeroImages(degrees)
	scratch := make([]uint64, 2*n+1)
	prefix := scratch[:n+1] // the monomial's value over the columns before each
	since := scratch[n+1:]  // the total when each column was last revisited
	prefix[0] = f.One()
	var total uint64
	changed := 0
	for i, c := range p.coefs {
		row := p.row(i)
		for j := changed; j < n; j++ {
			prefix[j+1], since[j] = f.Mul(prefix[j], table[j][row[j]]), total
		}
		total = f.Add(total, f.Mul(prefix[n], f.Reduce(c)))
		for changed = 0; i+1 < len(p.coefs) && row[changed] == p.exps[(i+1)*n+changed]; {
			changed++
		}
		for j := changed; j < n; j++ {
			sums[j][row[j]] = f.Add(sums[j][row[j]], f.Sub(total, since[j]))
		}
	}
	return sums
}

// A progression yields the images of a polynomial in a main variable at the points start·ratioⁱ, for one
// multiplication a term.
type progression struct {
	f             field
	values, steps []uint64
	powers        []uint16
	length        int
}

// progression needs start and ratio to be 1 in the main column.
func (p Poly) progression(f field, main int, start, ratio []uint64) *progression {
	degrees, n := p.degrees(), p.Len()
	starts, ratios := powers(f, start, degrees), powers(f, ratio, degrees)
	g := &progression{f, make([]uint64, n), make([]uint64, n), make([]uint16, n), int(degrees[main]) + 1}
	for i, c := range p.coefs {
		row := p.row(i)
		g.values[i] = timesMonomial(f, f.Reduce(c), row, starts)
		g.steps[i] = timesMonomial(f, f.One(), row, ratios)
		g.powers[i] = row[main]
	}
	return g
}

func (g *progression) next() []uint64 {
	f, image := g.f, make([]uint64, g.length)
	for i, value := range g.values {
		image[g.powers[i]] = f.Add(image[g.powers[i]], value)
		g.values[i] = f.Mul(value, g.steps[i])
	}
	return image
}

// trimMod drops the leading zeros of an image.
func trimMod(a []uint64) []uint64 {
	for len(a) > 0 && a[len(a)-1] == 0 {
		a = a[:len(a)-1]
	}
	return a
}

// scaleMod multiplies an image by c in place.
func scaleMod(f field, a []uint64, c uint64) []uint64 {
	for k := range a {
		a[k] = f.Mul(a[k], c)
	}
	return a
}

// subMultiple subtracts c·b from a in place.
func subMultiple(f field, a, b []uint64, c uint64) {
	for k, x := range b {
		a[k] = f.Sub(a[k], f.Mul(c, x))
	}
}

// subProduct subtracts b·c from a in place.
func subProduct(f field, a, b, c []uint64) {
	for k, x := range c {
		subMultiple(f, a[k:], b, x)
	}
}

// timesLinear returns a·(constant + slope·x), reusing a.
func timesLinear(f field, a []uint64, constant, slope uint64) []uint64 {
	a = append(a, 0)
	for k := len(a) - 1; k > 0; k-- {
		a[k] = f.Add(f.Mul(a[k], constant), f.Mul(a[k-1], slope))
	}
	a[0] = f.Mul(a[0], constant)
	return a
}

// divideMod divides a by the monic image b, whose degree is no greater.
func divideMod(f field, a, b []uint64) (quotient, remainder []uint64) {
	a = slices.Clone(a)
	degree := len(b) - 1
	for k := len(a) - 1; k >= degree; k-- {
		subMultiple(f, a[k-degree:], b[:degree], a[k])
	}
	return a[degree:], a[:degree:degree]
}

// commonDegree returns the degree of the GCD of two images, one of which has a leading coefficient that is not zero.
func commonDegree(f field, a, b []uint64) int {
	if len(a) == 2 && len(b) == 2 && f.Mul(a[0], b[1]) != f.Mul(a[1], b[0]) {
		return 0 // the usual case, settled without an inverse
	}
	return len(f.GCD(trimMod(a), trimMod(b))) - 1
}

// euclidWork estimates the work of a modular GCD of two images of lengths m and n.
func euclidWork(m, n int) float64 { return 500 + 3*float64(m)*float64(n) }
