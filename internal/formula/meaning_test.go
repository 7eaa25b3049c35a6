package formula

import (
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// valued is a formula, and its value as worked out apart from the constructors.
type valued struct {
	node  *Node
	value float64
}

func randomFormula(random *rand.Rand, depth int) valued {
	leaves := []valued{
		{Symbol("s"), 0.7}, {Symbol("t"), 1.3}, {Greek("pi"), math.Pi}, {Int(1), 1}, {Int(2), 2}, {Int(-3), -3},
		{rat("3/2"), 1.5}, {rat("0.3"), 0.3}, {rat("2e-5"), 2e-5},
	}
	if depth == 0 || random.IntN(8) == 0 {
		return leaves[random.IntN(len(leaves))]
	}
	a, b := randomFormula(random, depth-1), randomFormula(random, depth-1)
	choices := []valued{
		{Sum(a.node, b.node), a.value + b.value},
		{Sum(a.node, Neg(b.node)), a.value - b.value},
		{Product(a.node, b.node), a.value * b.value},
		{Product(Neg(a.node), b.node), -a.value * b.value},
		{Quotient(a.node, b.node), a.value / b.value},
		{Power(a.node, b.node), math.Pow(a.value, b.value)},
		{Call("exp", a.node), math.Exp(a.value)},
		{Call("sqrt", a.node), math.Sqrt(a.value)},
		{Call("sin", a.node), math.Sin(a.value)},
	}
	c := choices[random.IntN(len(choices))]
	if size := math.Abs(c.value); size > 1e-4 && size < 1e4 { // well conditioned, and a number
		return c
	}
	return a
}

func randomFormulas(count int) []*Node {
	random := rand.New(rand.NewPCG(5, 6))
	nodes := make([]*Node, count)
	for i := range nodes {
		nodes[i] = randomFormula(random, 4).node
	}
	return nodes
}

// reader evaluates any of the printed forms by the usual rules. Factors that
// touch bind tighter than a slash, so that 3/2t is 3/(2t).
type reader struct{ tokens []string }

func (r *reader) take(token string) bool {
	if len(r.tokens) == 0 || r.tokens[0] != token {
		return false
	}
	r.tokens = r.tokens[1:]
	return true
}

func (r *reader) sum() float64 {
	total := 0.0
	for first := true; ; first = false {
		switch {
		case r.take("-"):
			total -= r.term()
		case first || r.take("+"):
			total += r.term()
		default:
			return total
		}
	}
}

func (r *reader) term() float64 {
	for x := r.touching(); ; {
		switch {
		case r.take("*"):
			x *= r.touching()
		case r.take("/"):
			x /= r.touching()
		default:
			return x
		}
	}
}

func (r *reader) touching() float64 {
	x := r.power()
	for len(r.tokens) > 0 && !strings.ContainsAny(r.tokens[0][:1], "+-*/)") {
		x *= r.power()
	}
	return x
}

func (r *reader) power() float64 {
	x := r.atom()
	if r.take("^") {
		return math.Pow(x, r.power())
	}
	return x
}

func (r *reader) atom() float64 {
	token := r.tokens[0]
	r.tokens = r.tokens[1:]
	if f, ok := map[string]func(float64) float64{"exp": math.Exp, "sqrt": math.Sqrt, "sin": math.Sin}[token]; ok {
		return f(r.atom())
	}
	if x, ok := map[string]float64{"s": 0.7, "t": 1.3, "pi": math.Pi, "e": math.E}[token]; ok {
		return x
	}
	switch token {
	case "(":
		defer r.take(")")
		return r.sum()
	case "frac":
		return r.atom() / r.atom()
	}
	x, err := strconv.ParseFloat(token, 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

func TestLongSumsComeInBlocks(t *testing.T) {
	terms := make([]*Node, 1501)
	for i := range terms { // -1 + 2 - 3 + ... - 1501 = -751
		terms[i] = Int(int64(i + 1)).negatedIf(i%2 == 0)
	}
	text := Sum(terms...).Plain()
	r := reader{regexp.MustCompile(`\d+|\S`).FindAllString(text, -1)}
	if got, blocks := r.sum(), strings.Count(text, "("); got != -751 || blocks != 2 {
		t.Errorf("the sum reads as %g with %d bracketed blocks, want -751 with 2", got, blocks)
	}
}

func TestPrintedFormsMeanTheSame(t *testing.T) {
	token := regexp.MustCompile(`[\d.]+(e-\d+)?|exp|sqrt|sin|pi|frac|\S`)
	toASCII := strings.NewReplacer("·", "*", "√", "sqrt", "π", "pi",
		`\left`, "", `\right`, "", `\cdot`, "*", `\times`, "*", `\,`, " ", `\`, "", "{", "(", "}", ")")
	untidy := regexp.MustCompile(`\+ -|- -|--|(^|[ (-])1\*|[/^]1($|[^\d])`)
	random := rand.New(rand.NewPCG(7, 8))
	for range 3000 {
		f := randomFormula(random, 4)
		if untidy.MatchString(f.node.Plain()) {
			t.Errorf("untidy: %s", f.node.Plain())
		}
		for _, text := range []string{f.node.Plain(), f.node.Text(), f.node.LaTeX()} {
			r := reader{token.FindAllString(toASCII.Replace(text), -1)}
			if got := r.sum(); len(r.tokens) > 0 || math.IsNaN(got) || math.Abs(got-f.value) > 1e-7*math.Abs(f.value) {
				t.Fatalf("%s reads as %g, want %g", text, got, f.value)
			}
		}
	}
}
