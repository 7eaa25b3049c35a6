package mpoly

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ringdown-go/ringdown/internal/algebra/roots"
)

func smallFactors(ctx context.Context, ascending []*big.Int) ([][]*big.Int, error) {
	found, err := roots.Find(ctx, ascending, nil)
	return found.Small, err
}

func wantSplit(t *testing.T, p Poly, want []Poly) {
	t.Helper()
	small, rest, err := SplitSmall(t.Context(), p, &Var{Name: "s"}, smallFactors)
	if err != nil {
		t.Fatal(err)
	}
	slices.SortFunc(want, compare)
	if !slices.EqualFunc(small, want, Poly.Equal) {
		t.Fatalf("small factors of %v = %v, want %v", p, small, want)
	}
	wantEqual(t, "product", product(small...).Mul(rest), p)
}

func TestSplitSmall(t *testing.T) {
	for _, c := range []struct {
		rest  string
		small []string
	}{
		{"a + 1", nil},
		{"s^3 + a*s + 1", nil},
		{"s^4 + a^2*s + a^3 + 1", nil},
		{"1", []string{"a^2*s^2 + 3*a*s + 1"}},
		{"-2*a", []string{"s + a", "s + b", "s^2 + c*s + a*b"}},
		{"s^3 + 2", []string{"s", "s + 1", "s + 1", "s^2 + 2"}},
		{"1", []string{"R*C*s + 1", "2*R*C*s + 1", "R*C*s + 3"}},
		{"1", []string{"L*C*s^2 + M*C*s^2 + R*C*s + 1", "L*C*s^2 - M*C*s^2 + R*C*s + 1"}},
		{"a^2*s^3 + b^2*s + a*b", []string{"a^9*s + b", "470000000000000000000000000001*a*b*s^2 + 2^62*s + a + b"}},
	} {
		small := parseAll(c.small...)
		wantSplit(t, product(small...).Mul(parse(c.rest)), small)
	}
}

// With x = RCs, n equal sections have the roots x = 2cos((2k−1)π/(2n+1)) − 2. They include −1 where 3 divides
// 2n+1, and those of x² + 3x + 1 where 5 does.
func TestSplitEqualSections(t *testing.T) {
	for _, n := range []int{1, 2, 3, 4, 5, 7, 22} {
		var want []Poly
		if (2*n+1)%3 == 0 {
			want = append(want, parse("R*C*s + 1"))
		}
		if (2*n+1)%5 == 0 {
			want = append(want, parse("R^2*C^2*s^2 + 3*R*C*s + 1"))
		}
		wantSplit(t, ladder(n, always("R"), always("C")), want)
	}
}

// Each factor is irreducible, being linear in z with coprime coefficients; their product is linear in nothing.
func TestSplitRandomProducts(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	for range 20 {
		vars := variables(1 + r.IntN(3))
		p, want := Int(1), []Poly(nil)
		for range 2 + r.IntN(2) {
			degree := 1 + r.IntN(3)
			lead := randomPoly(r, vars, 2, 1, 0).Pow(2).Add(Int(1))
			tail := lead.Mul(randomPoly(r, vars, 1, 2, 20)).Add(Int(1))
			factor := lead.Mul(parse(fmt.Sprint("z*s^", degree))).Add(tail).primitive()
			if p = p.Mul(factor); degree <= 2 {
				want = append(want, factor)
			}
		}
		wantSplit(t, p, want)
	}
}

// The first values tried for a are below 66, where this irreducible polynomial is (s − 1)(s + 1) or (s − a)(s + a).
func TestSplitSurvivesAccidentalFactors(t *testing.T) {
	vanishing := Int(1)
	for k := range int64(66) {
		vanishing = vanishing.Mul(parse("a").Sub(Int(k)))
	}
	for _, square := range parseAll("1", "a^2") {
		p := parse("s^2").Sub(square).Add(vanishing)
		wantSplit(t, p.Mul(parse("a*s + 1")), []Poly{p, parse("a*s + 1")})
	}
}

func TestSplitReportsErrors(t *testing.T) {
	p, s := parse("s^2 - a^2"), &Var{Name: "s"}
	failure := errors.New("no roots")
	failing := func(context.Context, []*big.Int) ([][]*big.Int, error) { return nil, failure }
	if _, _, err := SplitSmall(t.Context(), p, s, failing); !errors.Is(err, failure) {
		t.Errorf("error = %v, want %v", err, failure)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancelling := func(ctx context.Context, ascending []*big.Int) ([][]*big.Int, error) {
		defer cancel()
		return smallFactors(ctx, ascending)
	}
	if _, _, err := SplitSmall(ctx, p, s, cancelling); !errors.Is(err, context.Canceled) {
		t.Errorf("error = %v, want %v", err, context.Canceled)
	}
}
