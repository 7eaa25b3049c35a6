package ball

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

// exact is a complex rational, the reference for ball arithmetic.
type exact struct{ re, im *big.Rat }

func product(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
func total(a, b *big.Rat) *big.Rat   { return new(big.Rat).Add(a, b) }

func (a exact) add(b exact) exact { return exact{total(a.re, b.re), total(a.im, b.im)} }
func (a exact) conj() exact       { return exact{a.re, new(big.Rat).Neg(a.im)} }
func (a exact) neg() exact        { return exact{new(big.Rat).Neg(a.re), new(big.Rat).Neg(a.im)} }
func (a exact) norm() *big.Rat    { return a.mul(a.conj()).re }

func (a exact) mul(b exact) exact {
	return exact{
		total(product(a.re, b.re), product(a.im, b.conj().im)),
		total(product(a.re, b.im), product(a.im, b.re)),
	}
}

func (a exact) quo(b exact) exact {
	return a.mul(b.conj()).mul(exact{new(big.Rat).Inv(b.norm()), new(big.Rat)})
}

func midpoint(b Ball) exact {
	x, y := b.Mid()
	re, _ := x.Rat(nil)
	im, _ := y.Rat(nil)
	return exact{re, im}
}

func radius(b Ball) *big.Rat { return midpoint(FromFloat64(b.rad.frac).Scale2(b.rad.exp)).re }

func holds(b Ball, z exact) bool {
	return midpoint(b).add(z.neg()).norm().Cmp(product(radius(b), radius(b))) <= 0
}

// randomBall returns a ball and a point on its boundary.
func randomBall(rng *rand.Rand) (Ball, exact) {
	part := func() Ball {
		return FromRat(big.NewRat(rng.Int64()-1<<62, rng.Int64()|1), 2+rng.UintN(200)).Scale2(rng.IntN(300) - 150)
	}
	b := part()
	direction := exact{big.NewRat(rng.Int64N(2)*2-1, 1), new(big.Rat)}
	if rng.IntN(2) == 0 {
		b = Complex(b, part())
		direction = direction.mul(exact{big.NewRat(3, 5), big.NewRat(-4, 5)})
	}
	if rng.IntN(3) == 0 {
		b = b.Center()
	}
	return b, midpoint(b).add(direction.mul(exact{radius(b), new(big.Rat)}))
}

func TestArithmeticHoldsTheExactResult(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 600 {
		a, x := randomBall(rng)
		b, y := randomBall(rng)
		prec := 2 + rng.UintN(250)
		check := func(name string, got Ball, want exact) {
			if !got.Bounded() || !holds(got, want) {
				t.Fatalf("%s(%v, %v) at %d bits = %v", name, a, b, prec, got)
			}
		}
		check("Add", a.Add(b, prec), x.add(y))
		check("Sub", a.Sub(b, prec), x.add(y.neg()))
		check("Mul", a.Mul(b, prec), x.mul(y))
		check("Pow", a.Pow(3, prec), x.mul(x).mul(x))
		check("Round", a.Conj().Round(prec), x.conj())
		if !b.HasZero() {
			check("Quo", a.Quo(b, prec), x.quo(y))
		}
		if got, want := a.Mul(b, prec).Accuracy(), min(a.Accuracy(), b.Accuracy(), int(prec))-4; got < want {
			t.Fatalf("%v·%v has %d bits, want %d", a, b, got, want)
		}
	}
}

func TestFloatConversions(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		b, _ := randomBall(rng)
		reHi, reLo, imHi, imLo := b.DoubleDouble()
		re, _ := midpoint(b).re.Float64()
		im, _ := midpoint(b).im.Float64()
		if b.Complex128() != complex(re, im) || b.Float64() != re {
			t.Fatalf("%v, want %v", b, complex(re, im))
		}
		sum := FromComplex128(complex(reHi, imHi)).Add(FromComplex128(complex(reLo, imLo)), 999)
		if !holds(sum.Widen(b.Log2Abs()-106), midpoint(b)) {
			t.Fatalf("the double-double of %v is off", b)
		}
	}
}

func cosine(b Ball, prec uint) Ball { cos, _ := b.CosSin(prec); return cos }
func sine(b Ball, prec uint) Ball   { _, sin := b.CosSin(prec); return sin }

func TestFunctionsAgainstMpmath(t *testing.T) {
	for _, c := range []struct {
		name string
		f    func(Ball, uint) Ball
		x    float64
		want string
	}{
		{"Exp", Ball.Exp, 1, "2.7182818284590452353602874713526624977572470936999595749669676277240766303535476"},
		{"Exp", Ball.Exp, -700.25, "7.6787238131108722116498874443789444596925344636010727402511464389581813877611046e-305"},
		{"Exp", Ball.Exp, 12345.5, "3.8240744300352530547646910409881661672246580535279267102455309265907006167255116e+5361"},
		{"Log", Ball.Log, 10, "2.3025850929940456840179914546843642076011014886287729760333279009675726096773525"},
		{"Log", Ball.Log, 1.0000000000009095, "0.0000000000009094947017725146476087627994346924709042431104579023069761902898019847480441903"},
		{"Log", Ball.Log, 9.332636185032189e-302, "-693.14718055994530941723212145817656807550013436025525412068000949339362196969472"},
		{"Atan", Ball.Atan, 0.5, "0.46364760900080611621425623146121440202853705428612026381093308872019786416574171"},
		{"Atan", Ball.Atan, -1.1805916207174113e+21, "-1.5707963267948966192304746586924971417595163771868732685254209047549178150526469"},
		{"Atan", Ball.Atan, 8.470329472543003e-22, "0.00000000000000000000084703294725430033906832250067964196205139139899038809045762672057083158267824738"},
		{"cosine", cosine, 1.2676506002282294e+30, "0.48917865697472144990578930875134588468414260464509774753445755714965191798332141"},
		{"sine", sine, -7.5, "-0.93799997677473885794846379814904723643183139550803036755074084304505616741410699"},
		{"sine", sine, 8.077935669463161e-28, "8.0779356694631608874161005084957309918536338955163955679691397547307897313042855e-28"},
		{"Sqrt", Ball.Sqrt, 2, "1.414213562373095048801688724209698078569671875376948073176679737990732478462107"},
		{"Pi", func(_ Ball, prec uint) Ball { return Pi(prec) }, 0, "3.141592653589793238462643383279502884197169399375105820974944592307816406286209"},
	} {
		want, _ := new(big.Rat).SetString(c.want)
		for prec := uint(4); prec < 230; prec += 15 {
			got := c.f(FromFloat64(c.x), prec)
			if !holds(got, exact{want, new(big.Rat)}) || got.Accuracy() < int(prec)-4 {
				t.Errorf("%s(%g) at %d bits = %v, want %s", c.name, c.x, prec, got, c.want)
			}
		}
	}
}

func TestFunctionsCarryTheRadius(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	complexExp := func(b Ball, prec uint) Ball { return Complex(FromInt64(2), b).Exp(prec) }
	for i, f := range []func(Ball, uint) Ball{Ball.Exp, Ball.Log, Ball.Atan, Ball.Sqrt, cosine, sine, complexExp} {
		for range 100 {
			x, log2Radius := FromFloat64(4.5+rng.Float64()*20), rng.IntN(12)-9
			edge := x.Add(FromInt64(rng.Int64N(2)*2-1).Scale2(log2Radius), 200)
			if got := f(x.Widen(float64(log2Radius)), 64); !got.Bounded() || !holds(got, midpoint(f(edge, 200))) {
				t.Fatalf("function %d of %v ± 2^%d = %v", i, x, log2Radius, got)
			}
		}
	}
}

func TestIdentitiesAtHighPrecision(t *testing.T) {
	const prec = 5000
	one, x := FromInt64(1), FromRat(big.NewRat(22, 7), prec)
	for name, difference := range map[string]Ball{
		"e^(iπ) + 1":     Complex(Ball{}, Pi(prec)).Exp(prec).Add(one, prec),
		"4·atan 1 − π":   one.Atan(prec).Scale2(2).Sub(Pi(prec), prec),
		"exp(log x) − x": x.Log(prec).Exp(prec).Sub(x, prec),
		"(√x)² − x":      x.Sqrt(prec).Pow(2, prec).Sub(x, prec),
	} {
		if !difference.HasZero() || difference.Log2Abs() > 10-prec {
			t.Errorf("%s = %v", name, difference)
		}
	}
}

func TestExactResultsStayExact(t *testing.T) {
	one := FromInt64(1)
	for i, c := range []struct {
		got  Ball
		want complex128
	}{
		{FromRat(big.NewRat(3, 8), 64), 0.375},
		{FromComplex128(1+2i).Mul(FromComplex128(3-1i), 64), 5 + 5i},
		{FromComplex128(5+5i).Quo(FromComplex128(3-1i), 64), 1 + 2i},
		{FromComplex128(1e300 + 1e-300i), 1e300 + 1e-300i},
		{FromFloat64(6.25).Sqrt(64), 2.5},
		{Pi(64).Mul(Ball{}, 64), 0},
		{Ball{}.Quo(Pi(64), 64), 0},
		{Ball{}.Exp(64), 1},
		{Ball{}.Atan(64), 0},
		{sine(Ball{}, 64), 0},
		{one.Log(64), 0},
		{Pi(64).Pow(0, 64), 1},
	} {
		if !c.got.Sub(FromComplex128(c.want), 64).IsZero() {
			t.Errorf("case %d = %v, want exactly %v", i, c.got, c.want)
		}
	}
}

func TestUnboundedResults(t *testing.T) {
	one, fuzzy := FromInt64(1), FromInt64(1).Widen(1)
	for i, b := range []Ball{
		one.Quo(Ball{}, 64), one.Quo(fuzzy, 64), fuzzy.Log(64), one.Neg().Sqrt(64),
		FromFloat64(1e15).Exp(64), FromFloat64(2.5e8).Exp(64), FromInt64(3).Pow(math.MaxUint64, 64),
		FromFloat64(math.NaN()), one.Scale2(math.MaxInt), one.Widen(math.NaN()),
	} {
		for _, c := range []Ball{b, b.Add(one, 64), b.Mul(Ball{}, 64), one.Quo(b, 64), b.Exp(64), b.Sqrt(64), b.Atan(64), sine(b, 64)} {
			if _, known := c.Sign(); known || c.Bounded() || !c.HasZero() || c.Accuracy() > 0 {
				t.Errorf("case %d gives %v", i, c)
			}
		}
	}
}

func TestTinyResults(t *testing.T) {
	one := FromInt64(1)
	for i, b := range []Ball{
		FromComplex128(-1e15 + 3i).Widen(20).Exp(64), FromFloat64(-2.5e8).Exp(64), FromFloat64(-1e8).Exp(64),
		one.Neg().Scale2(5000).Exp(64), FromFloat64(0.3).Pow(math.MaxUint64, 64), one.Scale2(math.MinInt).Sqrt(64),
	} {
		sum := one.Add(b, 64)
		if b.IsZero() || b.Log2Abs() > -1e8 || sum.Float64() != 1 || sum.Sub(one, 64).IsZero() {
			t.Errorf("case %d = %v", i, b)
		}
	}
}

func TestRotationDoesNotWrap(t *testing.T) {
	turn, z := Complex(Ball{}, FromFloat64(0.8)).Exp(64), FromInt64(1)
	for range 1 << 10 {
		z = z.Mul(turn, 64)
	}
	if z.Accuracy() < 64-10-4 {
		t.Errorf("%d bits are left", z.Accuracy())
	}
}

func BenchmarkOperations(b *testing.B) {
	x := Complex(Pi(128).Neg(), ln2(128))
	for name, op := range map[string]func(Ball, Ball, uint) Ball{
		"Add": Ball.Add, "Mul": Ball.Mul, "Quo": Ball.Quo,
		"Exp": func(x, _ Ball, prec uint) Ball { return x.Exp(prec) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				op(x, x, 128)
			}
		})
	}
}
