package exact

import (
	"hash/fnv"
	"sync"

	"github.com/ringdown-go/ringdown/internal/algebra/ball"
	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
	"github.com/ringdown-go/ringdown/internal/formula"
)

type atomKind int

const (
	symbol        atomKind = iota // a user's symbol, or s
	pi                            // π
	radical                       // √arg
	function                      // name(arg)
	abbreviation                  // a name, such as α, for arg
	approximation                 // a cell
)

// atom is the meaning of a polynomial's variable.
type atom struct {
	kind atomKind
	name string
	arg  Value

	symbols     []string // that it depends on
	hasS        bool
	positive    bool
	approximate bool
	doubtful    bool // it may be algebraically tied to other atoms, as cos(1) is to sin(1)
	depth       int  // of radicals within radicals
	value       *cell

	spelledOut *formula.Node // an abbreviation's definition
}

func atomOf(x *mpoly.Var) *atom {
	meaning, _ := x.Meaning.(*atom)
	return meaning
}

func isRadical(a *atom) bool { return a.kind == radical }

func isDoubtful(a *atom) bool { return a.doubtful }

func fromVariable(x *mpoly.Var) Value {
	return Value{scale: one, num: mpoly.FromVar(x)}
}

// derived returns an atom that is a function of arg.
func derived(kind atomKind, name string, arg Value, apply func(x ball.Ball, prec uint) ball.Ball) *atom {
	return &atom{
		kind: kind, name: name, arg: arg,
		symbols: arg.Symbols(), hasS: arg.HasS(), approximate: arg.IsApproximate(),
		value: &cell{compute: func(prec uint) ball.Ball { return apply(arg.Ball(prec), prec) }},
	}
}

// arbitrary returns a number between 1 and 2 that depends only on the name.
func arbitrary(name string) *cell {
	return &cell{compute: func(uint) ball.Ball {
		hash := fnv.New64a()
		_, _ = hash.Write([]byte(name + " mixed through several rounds"))
		return ball.FromFloat64(1 + float64(hash.Sum64()>>12)/(1<<52))
	}}
}

// Symbol returns the named real symbol.
func Symbol(name string, positive bool) Value {
	meaning := &atom{kind: symbol, name: name, symbols: []string{name}, positive: positive, value: arbitrary(name)}
	return fromVariable(&mpoly.Var{Name: name, Meaning: meaning})
}

var sVariable = sync.OnceValue(func() *mpoly.Var {
	return &mpoly.Var{Name: "!s", Meaning: &atom{kind: symbol, name: "s", hasS: true, value: arbitrary("s")}}
})

// S returns the Laplace variable.
func S() Value { return fromVariable(sVariable()) }

// SVariable returns the Laplace variable as it appears in the result of Poly.
func SVariable() *mpoly.Var { return sVariable() }

var piVariable = sync.OnceValue(func() *mpoly.Var {
	return &mpoly.Var{Name: "~pi", Meaning: &atom{kind: pi, positive: true, value: &cell{compute: ball.Pi}}}
})

// Pi returns π.
func Pi() Value { return fromVariable(piVariable()) }

// Abbreviate returns a quantity that equals v but that arithmetic leaves whole. A formula shows it
// as the Greek name or, with Style.SpellOut, as spelledOut.
func Abbreviate(name string, v Value, spelledOut *formula.Node) Value {
	meaning := derived(abbreviation, name, v, func(x ball.Ball, _ uint) ball.Ball { return x })
	meaning.positive, meaning.doubtful, meaning.spelledOut = v.Signs() == Positive, true, spelledOut
	return fromVariable(&mpoly.Var{Name: "~=" + name + "=" + v.Key(), Meaning: meaning})
}

// Substitute replaces symbols by values, and abbreviations by what they stand for.
func (v Value) Substitute(values map[string]Value) Value {
	if v.approx != nil || v.isRational() {
		return v
	}
	result := Rat(v.scale).Mul(substitutePoly(v.numerator(), values))
	for _, f := range v.den {
		result = result.Mul(substitutePoly(f.Base, values).Pow(-f.Exponent))
	}
	return result
}

func substitutePoly(p mpoly.Poly, values map[string]Value) Value {
	replacements := make([]Value, len(p.Vars()))
	for j, x := range p.Vars() {
		replacements[j] = substituteAtom(x, values)
	}
	terms := make([]Value, p.Len())
	for i := range terms {
		coefficient, exponents := p.Term(i)
		terms[i] = BigInt(coefficient)
		for j, replacement := range replacements {
			terms[i] = terms[i].Mul(replacement.Pow(int(exponents[j])))
		}
	}
	return Sum(terms...)
}

func substituteAtom(x *mpoly.Var, values map[string]Value) Value {
	switch a := atomOf(x); {
	case a.kind == abbreviation:
		return a.arg.Substitute(values)
	case len(a.symbols) == 0:
	case a.kind == symbol:
		if replacement, ok := values[a.name]; ok {
			return replacement
		}
	case a.kind == radical:
		return a.arg.Substitute(values).Sqrt()
	case a.kind == function:
		if result, err := applyFunction(a.name, a.arg.Substitute(values)); err == nil {
			return result
		}
	}
	return fromVariable(x)
}

// IsAbbreviation reports whether v is a multiple of something that Abbreviate returned.
func (v Value) IsAbbreviation() bool {
	return v.num.Len() == 1 && len(v.num.Vars()) == 1 && atomOf(v.num.Vars()[0]).kind == abbreviation
}
