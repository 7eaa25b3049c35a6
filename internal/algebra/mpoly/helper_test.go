package mpoly

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// parse reads a sum of products such as "2*a^2*b - c + 1".
func parse(text string) Poly {
	var terms []Poly
	for term := range strings.SplitSeq(strings.ReplaceAll(text, " - ", " + -1*"), " + ") {
		product := Int(1)
		for factor := range strings.SplitSeq(term, "*") {
			name, power, _ := strings.Cut(factor, "^")
			base := FromVar(&Var{Name: name})
			if c, ok := new(big.Int).SetString(name, 10); ok {
				base = Const(c)
			}
			if n, err := strconv.Atoi(power); err == nil {
				base = base.Pow(n)
			}
			product = product.Mul(base)
		}
		terms = append(terms, product)
	}
	return Sum(terms...)
}

func parseAll(texts ...string) []Poly {
	ps := make([]Poly, len(texts))
	for i, text := range texts {
		ps[i] = parse(text)
	}
	return ps
}

func product(ps ...Poly) Poly {
	result := Int(1)
	for _, p := range ps {
		result = result.Mul(p)
	}
	return result
}

func variables(n int) []*Var {
	vars := make([]*Var, n)
	for j := range vars {
		vars[j] = &Var{Name: fmt.Sprint("x", j)}
	}
	return vars
}

func randomInt(r *rand.Rand, bits int) *big.Int {
	c := big.NewInt(1 + r.Int64N(3))
	for c.BitLen() < bits {
		c.Lsh(c, 30).Add(c, big.NewInt(r.Int64N(1<<30)))
	}
	if r.IntN(2) == 0 {
		c.Neg(c)
	}
	return c
}

func randomPoly(r *rand.Rand, vars []*Var, terms, degree, bits int) Poly {
	ps := make([]Poly, terms)
	for i := range ps {
		ps[i] = Const(randomInt(r, bits))
		for _, v := range vars {
			ps[i] = ps[i].Mul(FromVar(v).Pow(r.IntN(degree + 1)))
		}
	}
	return Sum(ps...)
}

// ladder returns the input voltage of an RC ladder for one volt at its far end.
func ladder(sections int, r, c func(int) Poly) Poly {
	s := parse("s")
	voltage, current := Int(1), Poly{}
	for k := sections; k > 0; k-- {
		current = current.Add(voltage.Mul(s.Mul(c(k))))
		voltage = voltage.Add(current.Mul(r(k)))
	}
	return voltage
}

func numbered(prefix string) func(int) Poly {
	return func(k int) Poly { return parse(fmt.Sprint(prefix, k)) }
}

func always(text string) func(int) Poly { return func(int) Poly { return parse(text) } }

// A point gives each variable a large value when first asked.
type point struct {
	r      *rand.Rand
	values map[string]*big.Int
}

func newPoint(r *rand.Rand) point { return point{r, map[string]*big.Int{}} }

func (at point) eval(p Poly) *big.Int {
	sum := new(big.Int)
	for i := range p.Len() {
		c, exps := p.Term(i)
		term := new(big.Int).Set(c)
		for j, v := range p.Vars() {
			if at.values[v.Name] == nil {
				at.values[v.Name] = randomInt(at.r, 30)
			}
			term.Mul(term, new(big.Int).Exp(at.values[v.Name], big.NewInt(int64(exps[j])), nil))
		}
		sum.Add(sum, term)
	}
	return sum
}

// canonical checks the invariants of p and returns it.
func canonical(t *testing.T, p Poly) Poly {
	t.Helper()
	for j, v := range p.Vars() {
		if p.Degree(v) == 0 || j > 0 && p.Vars()[j-1].Name >= v.Name {
			t.Fatalf("variable %s is absent or out of order in %v", v.Name, p)
		}
	}
	for i := range p.Len() {
		if c, exps := p.Term(i); c.Sign() == 0 || i > 0 && slices.Compare(p.row(i-1), exps) <= 0 {
			t.Fatalf("term %d is zero or out of order in %v", i, p)
		}
	}
	return p
}

func wantEqual(t *testing.T, what string, got, want Poly) {
	t.Helper()
	if !canonical(t, got).Equal(want) {
		t.Fatalf("%s = %v, want %v", what, got, want)
	}
}

func wantLimit(t *testing.T, operation func()) {
	t.Helper()
	defer func() {
		if err, _ := recover().(error); !errors.As(err, new(LimitError)) {
			t.Errorf("recovered %v, want a LimitError", err)
		}
	}()
	operation()
}
