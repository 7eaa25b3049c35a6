package mpoly

import (
	"math"
	"math/big"
	"slices"
)

// MulInt returns k·p.
func (p Poly) MulInt(k *big.Int) Poly {
	switch {
	case k.Sign() == 0 || p.IsZero():
		return Poly{}
	case isUnit(k) && k.Sign() > 0:
		return p
	case isUnit(k):
		return p.Neg()
	}
	words := p.words()
	checkSize(p.Len(), len(p.vars), words+len(k.Bits()))
	new(meter).spend(float64(p.Len()) * productWork(words, len(k.Bits())))
	return p.mapCoefs(func(c *big.Int) *big.Int { return new(big.Int).Mul(c, k) })
}

// isUnit reports whether c is ±1.
func isUnit(c *big.Int) bool { return len(c.Bits()) == 1 && c.Bits()[0] == 1 }

// Mul returns p·q, with the square of each radical replaced by its value.
func (p Poly) Mul(q Poly) Poly { return mulFree(p, q).reduce() }

// Pow returns pⁿ for n ≥ 0.
func (p Poly) Pow(n int) Poly {
	switch {
	case n < 0:
		panic("mpoly: negative power")
	case n == 0:
		return Int(1)
	case n == 1:
		return p
	case n%2 == 1:
		return p.Pow(n - 1).Mul(p)
	}
	half := p.Pow(n / 2)
	return half.Mul(half)
}

// mulFree multiplies with every variable free.
func mulFree(p, q Poly) Poly {
	const fewTerms = 4 // up to here, merging shifted copies beats hashing and sorting
	if p.Len() < q.Len() || p.isConstant() && !q.IsZero() {
		p, q = q, p
	}
	switch {
	case q.IsZero():
		return Poly{}
	case q.isConstant():
		return p.MulInt(q.coefs[0])
	}
	vars := union(p.vars, q.vars)
	q = q.over(vars)
	switch {
	case q.Len() <= fewTerms:
		product := p.mulTerm(q, 0)
		for i := 1; i < q.Len(); i++ {
			product, _ = merge(product, p.mulTerm(q, i))
		}
		return product
	case len(vars) == 1 && p.isDense() && q.isDense():
		return univariate(vars[0], mulDense(p.dense(), q.dense()))
	}
	return mulSparse(p.over(vars), q)
}

// mulTerm returns p times term i of q, laid out as q is.
func (p Poly) mulTerm(q Poly, i int) Poly {
	exps := p.columns(q.vars)
	for j, e := range q.row(i) {
		for k := j; e > 0 && k < len(exps); k += len(q.vars) {
			exps[k] = exponent(int(exps[k]) + int(e))
		}
	}
	return Poly{vars: q.vars, coefs: p.MulInt(q.coefs[i]).coefs, exps: exps}
}

// mulSparse multiplies two polynomials of one layout, term by term.
func mulSparse(p, q Poly) Poly {
	degrees := q.degrees()
	for j, d := range p.degrees() {
		exponent(int(d) + int(degrees[j]))
	}
	pWords, qWords := p.words(), q.words()
	pairs := float64(p.Len()) * float64(q.Len())
	new(meter).spend(pairs * (productWork(pWords, qWords) + float64(2*len(p.vars))))
	sum := newTable(p.vars, int(math.Min(pairs, float64(4*p.Len()))), pWords+qWords)
	hashes := p.hashes()
	for i, c := range q.coefs {
		sum.addMultiple(c, q.row(i), p, hashes)
	}
	return sum.poly()
}

// reduce replaces v² by its value for each radical v.
func (p Poly) reduce() Poly {
	var numeric []int
	for j, v := range p.vars {
		if v.Square == nil || p.Degree(v) < 2 {
			continue
		}
		if !v.Square.isConstant() {
			return p.reduceRadical(v).reduce()
		}
		numeric = append(numeric, j)
	}
	if numeric == nil {
		return p
	}
	return p.reduceNumeric(numeric)
}

// reduceRadical applies Σ cₖvᵏ = Σ (c₂ₖ + c₂ₖ₊₁v)·Squareᵏ by Horner's rule.
func (p Poly) reduceRadical(v *Var) Poly {
	var result Poly
	for _, pair := range slices.Backward(slices.Collect(slices.Chunk(p.Coefficients(v), 2))) {
		result = mulFree(result, *v.Square).Add(fromCoefficients(v, pair))
	}
	return result
}

// reduceNumeric reduces, in one pass, the radicals of constants in the given columns.
func (p Poly) reduceNumeric(columns []int) Poly {
	sum := newTable(p.vars, p.Len(), p.words())
	row := make([]uint16, len(p.vars))
	for i := range p.coefs {
		copy(row, p.row(i))
		c := Poly{coefs: p.coefs[i : i+1]}
		for _, j := range columns {
			if row[j] >= 2 {
				c = mulFree(c, p.vars[j].Square.Pow(int(row[j]/2)))
				row[j] %= 2
			}
		}
		if !c.IsZero() {
			total := sum.at(row, hashRow(row))
			total.Add(total, c.coefs[0])
		}
	}
	return sum.poly()
}
