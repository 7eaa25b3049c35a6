package formula

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func rat(text string) *Node {
	r, _ := new(big.Rat).SetString(text)
	return Rat(r)
}

func decimal(text string, digits int) *Node {
	x, _ := new(big.Float).SetPrec(200).SetString(text)
	return Decimal(x, digits)
}

func TestConstructorsTidy(t *testing.T) {
	a, b, c := Symbol("a"), Symbol("b"), Symbol("c")
	for want, n := range map[string]*Node{
		"a + b - c":   Sum(Int(0), Sum(a, b), Neg(c)),
		"-a*b*c":      Product(Neg(a), Int(-1), Product(b, Neg(c))),
		"0":           Neg(Product(a, Quotient(Sum(), b))),
		"1":           Product(Power(a, Int(0)), Power(Int(1), b)),
		"a":           Neg(Neg(Power(a, Int(1)))),
		"-b":          Quotient(b, Int(-1)),
		"a/b":         Quotient(Neg(a), Neg(b)),
		"a - (b + c)": Sum(a, Neg(Sum(b, c))),
		"0/0":         Quotient(Int(0), Int(0)),
		"delta(a)":    Call("delta", a, Int(0)),
	} {
		if got := n.Plain(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestRatSpelling(t *testing.T) {
	for _, want := range strings.Fields("0 -7 1/2 -3/4 5/12 25/2 1/1024 1/3000 0.1 4.7 0.0047 -0.008 1.5e-9 4e-6 250000 1e12 -2.5e7 1234567000000") {
		if n := rat(want); n.Plain() != want || n.IsRounded() {
			t.Errorf("%s is written %s (rounded: %v)", want, n.Plain(), n.IsRounded())
		}
	}
}

func TestRatIsExact(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	smooth := func() *big.Int {
		n := new(big.Int).Exp(big.NewInt(5), big.NewInt(random.Int64N(14)), nil)
		return n.Lsh(n, random.UintN(14)).Mul(n, big.NewInt(1+random.Int64N(6)))
	}
	for range 5000 {
		want := new(big.Rat).SetFrac(smooth(), smooth())
		text := Rat(want).Plain()
		top, bottom, isFraction := strings.Cut(text, "/")
		got, _ := new(big.Rat).SetString(top)
		if isFraction {
			divisor, _ := new(big.Rat).SetString(bottom)
			got.Quo(got, divisor)
		}
		if got.Cmp(want) != 0 {
			t.Fatalf("%v is written %s", want, text)
		}
	}
}

func TestDecimalSpelling(t *testing.T) {
	for x, want := range map[string]string{
		"0.99999999": "1", "-3.14159265": "-3.1416", "2.5": "2.5", "123456.7": "123460", "1234567": "1.2346e6",
		"0.000123456": "0.00012346", "1.2e-5": "1.2e-5", "1e-5000": "1e-5000", "9.999999e400000": "1e400001", "-Inf": "-infinity",
	} {
		if got := decimal(x, 5).Plain(); got != want {
			t.Errorf("%s is written %s, want %s", x, got, want)
		}
	}
}

func TestDecimalRoundsAsStrconvDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 3000 {
		x, digits := random.NormFloat64()*math.Pow10(random.IntN(600)-300), 1+random.IntN(25)
		text := Decimal(big.NewFloat(x), digits).Plain()
		got, _ := new(big.Rat).SetString(text)
		if want, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', digits-1, 64)); got.Cmp(want) != 0 {
			t.Fatalf("%g to %d digits is written %s", x, digits, text)
		}
	}
}

func TestARoundedOneLeavesItsMark(t *testing.T) {
	one, x := decimal("1.0000001", 3), Symbol("x")
	for _, n := range []*Node{Product(one, x), Quotient(x, one), Power(x, one), Neg(Product(Neg(one), x))} {
		if n.Plain() != "x" || !n.IsRounded() {
			t.Errorf("got %s (rounded: %v), want a rounded x", n.Plain(), n.IsRounded())
		}
	}
	nested := Product(x, Product(one, x, x))
	if !nested.IsRounded() || !Sum(x, Product(one, Sum(x, x))).IsRounded() || x.IsRounded() || one.IsOne() {
		t.Error("the mark is lost in flattening, or spreads to an exact node")
	}
}

func polynomial(terms int) *Node {
	sum := make([]*Node, terms)
	for i := range sum {
		sum[i] = Product(Symbol("R"+strconv.Itoa(i)), Symbol("C1"), Symbol("L2"), Power(Symbol("s"), Int(int64(i%9))))
	}
	return Sum(sum...)
}

func TestShorten(t *testing.T) {
	long := Quotient(Int(1), Product(Symbol("s"), polynomial(100)))
	if long.Shorten(long.Size()) != long {
		t.Error("a formula that fits was changed")
	}
	for _, budget := range []int{80, 200, 1000} {
		text := long.Shorten(budget).Text()
		_, rest, _ := strings.Cut(text, "[… ")
		count, _, _ := strings.Cut(rest, " more terms")
		elided, _ := strconv.Atoi(count)
		if size := len([]rune(text)); elided+strings.Count(text, "C1") != 100 || size > budget+10 || size < budget-25 ||
			!strings.HasPrefix(text, "1/(s·(R0·") || !strings.HasSuffix(text, "R99·C1·L2))") {
			t.Errorf("within %d: %s", budget, text)
		}
	}
	huge := rat("123456789" + strings.Repeat("7", 291) + "/2")
	if got, want := huge.Shorten(50).Text(), "[… 300-digit number near 1.2345678e299 …]/2"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
