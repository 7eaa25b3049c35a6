package mpoly

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestArithmeticCommutesWithEvaluation(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 400 {
		vars := variables(1 + r.IntN(5))
		p := randomPoly(r, vars[r.IntN(len(vars)):], r.IntN(14), 1+r.IntN(9), r.IntN(2)*100)
		q := randomPoly(r, vars[:1+r.IntN(len(vars))], r.IntN(14), 1+r.IntN(9), 0)
		at, k := newPoint(r), big.NewInt(r.Int64N(7)-3)
		x, y := at.eval(p), at.eval(q)
		for name, c := range map[string]struct {
			got  Poly
			want *big.Int
		}{
			"Add":    {p.Add(q), new(big.Int).Add(x, y)},
			"Sub":    {p.Sub(q), new(big.Int).Sub(x, y)},
			"Mul":    {p.Mul(q), new(big.Int).Mul(x, y)},
			"MulInt": {p.MulInt(k), new(big.Int).Mul(x, k)},
			"Pow":    {q.Pow(3), new(big.Int).Exp(y, big.NewInt(3), nil)},
			"Sum":    {Sum(p, q, p.Neg()), y},
		} {
			if at.eval(canonical(t, c.got)).Cmp(c.want) != 0 {
				t.Fatalf("%s of %v and %v = %v", name, p, q, c.got)
			}
		}
	}
}

func denseUnivariate(r *rand.Rand, degree, bits int) Poly {
	ascending := make([]*big.Int, degree+1)
	for k := range ascending {
		ascending[k] = randomInt(r, bits)
	}
	return Univariate(&Var{Name: "s"}, ascending)
}

func TestPackedProduct(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 30 {
		p, q := denseUnivariate(r, 30+r.IntN(60), r.IntN(150)), denseUnivariate(r, 30+r.IntN(60), r.IntN(150))
		wantEqual(t, "product", p.Mul(q), mulSparse(p, q))
	}
	ones := Univariate(&Var{Name: "s"}, slices.Repeat([]*big.Int{big.NewInt(1)}, 60))
	// Long runs of zero coefficients carry a borrow.
	wantEqual(t, "product", ones.Mul(ones.Mul(parse("s^2 + s + 1")).Conjugate(ones.vars[0])),
		mulSparse(ones, ones.Mul(parse("s^2 + s + 1")).Conjugate(ones.vars[0])))
}

func radical(name string, square Poly) Poly { return FromVar(&Var{Name: name, Square: &square}) }

func TestRadicalsReduce(t *testing.T) {
	i, two, w := radical("i", Int(-1)), radical("r2", Int(2)), radical("w", parse("a - b"))
	nested := radical("n", two.Add(w))
	wantEqual(t, "(1+i)^8", i.Add(Int(1)).Pow(8), Int(16))
	wantEqual(t, "(1+√2)^5", two.Add(Int(1)).Pow(5), parse("41 + 29*r2"))
	wantEqual(t, "(i√2w)^2", product(i, two, w).Pow(2), parse("2*b - 2*a"))
	wantEqual(t, "n^4", nested.Pow(4), parse("2 + 2*r2*w + a - b"))
	wantEqual(t, "norm", w.Add(Int(3)).Mul(w.Add(Int(3)).Conjugate(w.vars[0])), parse("9 - a + b"))
	wantEqual(t, "FromCoefficients", FromCoefficients(w.vars[0], parseAll("1", "x", "y", "1", "0", "1")),
		parse("1 + x*w + a*y - b*y + a*w - b*w + a^2*w - 2*a*b*w + b^2*w"))
	wantEqual(t, "Univariate", Univariate(two.vars[0], []*big.Int{big.NewInt(-2), nil, big.NewInt(1)}), Poly{})
}

func TestPartsRebuildThePolynomial(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	vars := variables(5)
	for range 200 {
		p, v := randomPoly(r, vars[:4], r.IntN(20), 2, 0).MulInt(big.NewInt(6)), vars[r.IntN(5)]
		for _, c := range p.Coefficients(v) {
			if canonical(t, c).Has(v) {
				t.Fatalf("coefficient %v has %s", c, v.Name)
			}
		}
		wantEqual(t, "coefficients", FromCoefficients(v, p.Coefficients(v)), p)

		outer := func(u *Var) bool { return u == v || u == vars[1] }
		var sum Poly
		for _, g := range p.Collect(outer) {
			if slices.ContainsFunc(canonical(t, g.Coefficient).Vars(), outer) || canonical(t, g.Monomial).Len() != 1 {
				t.Fatalf("bad group %v of %v", g, p)
			}
			sum = sum.Add(g.Monomial.Mul(g.Coefficient))
		}
		wantEqual(t, "groups", sum, p)

		content, primitive := p.Primitive()
		wantEqual(t, "content·primitive", primitive.MulInt(content), p)
	}
}

func TestParts(t *testing.T) {
	s := &Var{Name: "s"}
	content, primitive := parse("-6*a*s^2 + 9*s - 15").Primitive()
	wantEqual(t, "content", Const(content), Int(-3))
	wantEqual(t, "primitive", primitive, parse("2*a*s^2 - 3*s + 5"))
	wantEqual(t, "derivative", parse("a*s^3 + 2*b*s + c").Derivative(s), parse("3*a*s^2 + 2*b"))
	wantEqual(t, "conjugate", parse("a*s^3 - s^2 - s + c").Conjugate(s), parse("-1*a*s^3 - s^2 + s + c"))
	if _, ok := parse("a*s").Ints(s); ok {
		t.Error("Ints accepted a second variable")
	}
	p := parse("4*s^2 - 1")
	ints, _ := p.Ints(s)
	wantEqual(t, "Univariate of Ints", Univariate(s, ints), p)
	ints[0].SetInt64(7)
	wantEqual(t, "p after its copy changed", p, parse("4*s^2 - 1"))
}

func TestKeysDiffer(t *testing.T) {
	seen := map[string]Poly{}
	for _, p := range parseAll("0", "1", "-1", "2^64", "a", "b", "ab", "a*b", "a + b", "a - b", "a^2", "a + 1", "a^257") {
		if q, clash := seen[p.Key()]; clash {
			t.Errorf("%v and %v share a key", p, q)
		}
		seen[p.Key()] = p
	}
	if parse("a + z + b - z").Key() != parse("b + a").Key() {
		t.Error("equal polynomials have different keys")
	}
}

func TestQuo(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range 400 {
		vars := variables(1 + r.IntN(4))
		a, b := randomPoly(r, vars, r.IntN(9), 3, r.IntN(2)*70), randomPoly(r, vars[r.IntN(len(vars)):], 1+r.IntN(6), 3, 0)
		if b.IsZero() {
			continue
		}
		q, ok := Quo(a.Mul(b), b)
		if !ok {
			t.Fatalf("%v does not divide its multiple by %v", b, a)
		}
		wantEqual(t, "quotient", q, a)
		// The error vanishes where every variable is 1, so it gets past the quick tests.
		wrong := a.Mul(b).Add(parse("x0^2 - x0"))
		if q, ok := Quo(wrong, b); ok {
			wantEqual(t, "quotient·divisor", q.Mul(b), wrong)
		}
	}
	for _, c := range [][2]string{{"a", "0"}, {"a", "b"}, {"3*a + 2", "2"}, {"a + 1", "a"}, {"a^2 + b^2", "a + b"}} {
		if q, ok := Quo(parse(c[0]), parse(c[1])); ok {
			t.Errorf("(%s)/(%s) = %v", c[0], c[1], q)
		}
	}
}

func TestLimits(t *testing.T) {
	powersOf := func(name string, n int) Poly {
		return Univariate(&Var{Name: name}, slices.Repeat([]*big.Int{big.NewInt(1)}, n))
	}
	for name, operation := range map[string]func(){
		"exponent": func() { parse("x").Pow(65536) },
		"terms":    func() { powersOf("x", 800).Mul(powersOf("y", 800)) },
		"work":     func() { powersOf("x", 60000).Mul(powersOf("y", 60000)) },
		"digits":   func() { Int(2).Pow(1 << 30) },
		"gcd":      func() { GCD(parse("x^60000*y + x + 1"), parse("x^59999 + y + 2")) },
	} {
		t.Run(name, func(t *testing.T) { wantLimit(t, operation) })
	}
}
