package mpoly

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
)

func TestGCD(t *testing.T) {
	unlucky := new(big.Int).SetUint64(modular.Prime(0).Modulus()).String()
	for _, c := range []struct{ g, a, b string }{
		{"1", "6", "4"},
		{"a + b", "0", "-3"},
		{"a*b^2", "2*a*c", "4*b + 4"},
		{"s + 1", "s + 2", "s + 3"},
		{"R*C*s + 1", "L*s + R", "C"},
		{"x + y", "x - y", "x + y"},
		{"x*y + x + y + 1", "x + y", "x - y"},
		{"x^2*y + x*y^2 + 2^62*x + 2^124", "x*y + 1", "x*y + 2"},
		{unlucky + "*x*y + 1", "x + y", "x - y"},
		{"x*y + " + unlucky + "*x + 1", "x + y", "x - y"},
		{"x + y", "x + y^2", "x + y^2 + " + unlucky},
	} {
		g := parse(c.g)
		wantEqual(t, "GCD", GCD(g.Mul(parse(c.a)), g.Mul(parse(c.b))), g)
	}
}

func TestGCDOfRandomMultiples(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for range 400 {
		vars := variables(1 + r.IntN(8))
		some := func() Poly {
			return randomPoly(r, vars[r.IntN(len(vars))/2:], 1+r.IntN(6), 1+r.IntN(3), r.IntN(4)/3*150)
		}
		// A common factor of a and a·k + 1 divides 1.
		g, a := some().Mul(some()), some()
		b := a.Mul(some()).Add(Int(1))
		wantEqual(t, "GCD", GCD(g.Mul(a), g.Mul(b)), g.primitive())
	}
}

func TestFactor(t *testing.T) {
	type powers map[string]int
	for _, want := range []powers{
		{},
		{"a": 2, "s": 1, "R*C*s + 1": 1, "L*s + R": 1},
		{"s": 3, "s^2 + 3*s + 2": 1, "s + 3": 2, "2*s^2 + 1": 4},
		{"s + a": 1, "s + b": 3, "s^2 + c*s + a*b": 2},
		{"x^2 - y^2": 1, "x*y + 1": 2, "x + 2*y": 5, "y^2 + 1": 1},
		{"R1*R2*C1*C2*s^2 + R1*C1*s + R1*C2*s + R2*C2*s + 1": 3, "R1*C1*s + R2*C2*s + 1": 2, "R1 + R2": 1},
	} {
		p, exponents := Int(-6), map[string]int{}
		for text, n := range want {
			p, exponents[parse(text).Key()] = p.Mul(parse(text).Pow(n)), n
		}
		content, factors := Factor(p)
		if content.Int64() != -6 || len(factors) != len(want) {
			t.Fatalf("Factor = %v, %v, want -6, %v", content, factors, want)
		}
		for _, f := range factors {
			if exponents[canonical(t, f.Base).Key()] != f.Exponent {
				t.Errorf("factor %v is not among %v", f, want)
			}
		}
	}
}

func TestFactorOfRandomProducts(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	vars := variables(4)
	for range 150 {
		p := Int(1)
		for range 3 {
			p = p.Mul(randomPoly(r, vars[r.IntN(2):2+r.IntN(3)], 1+r.IntN(3), 2, 0).Pow(1 + r.IntN(3)))
		}
		content, factors := Factor(p)
		rebuilt := Const(content)
		for i, f := range factors {
			rebuilt = rebuilt.Mul(f.Base.Pow(f.Exponent))
			wantEqual(t, "base", f.Base, f.Base.primitive())
			for _, v := range f.Base.Vars() {
				wantEqual(t, "repeated part", GCD(f.Base, f.Base.Derivative(v)), Int(1))
			}
			for _, other := range factors[:i] {
				wantEqual(t, "common part", GCD(f.Base, other.Base), Int(1))
			}
		}
		wantEqual(t, "product", rebuilt, p)
	}
}
