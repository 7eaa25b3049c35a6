package golden

import (
	"fmt"
	"hash/fnv"
	"maps"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/internal/sweep"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/netlist/expr"
)

// A formula is stored if it is exact and no longer than this.
const (
	maxFormulaTerms      = 60
	maxFormulaCharacters = 600
)

// formulas records each transform that is short and reads back. The runs with values cover the rest.
func (r *recorder) formulas(parts []part) error {
	for _, p := range parts {
		wanted := r.like != nil && slices.ContainsFunc(r.like.formulas, func(f named) bool { return key(f.name) == key(p.name) })
		if transform, ok := p.signal.Rational(); ok && transform.Terms() > maxFormulaTerms && !wanted {
			continue
		}
		node, err := p.signal.Laplace(r.ctx, signal.Notation{Style: exact.Style{Digits: 17, SpellOut: true}})
		if err != nil || node.IsRounded() {
			continue
		}
		if text := node.Plain(); (wanted || len(text) <= maxFormulaCharacters) && readsBack(text, r.run.symbols) {
			r.run.formulas = append(r.run.formulas, named{name: p.name, text: text})
		}
	}
	r.run.complete = len(r.run.formulas) == len(parts)
	return r.ctx.Err()
}

// HasEveryFormula reports whether a run with symbols, as recorded, needs no runs with values to be of use.
func (r *Run) HasEveryFormula() bool { return r.complete }

func parseFormula(text string) (*expr.Node, error) { return expr.Parse(text, expr.Netlist) }

func readsBack(text string, symbols []string) bool {
	node, err := parseFormula(text)
	return err == nil && !slices.ContainsFunc(node.Names(), func(name string) bool {
		return name != "s" && name != "pi" && !slices.Contains(symbols, name)
	})
}

// formulaChange returns the largest relative difference between two formulas in s, at a few points.
func formulaChange(before, after string) (change float64, err error) {
	if before == after {
		return 0, nil
	}
	defer exact.Recover(&err)
	// The decades of s show the smallest capacitor, but would magnify any change of a delay.
	decades := []int{0, 0, 3, 6, 9, 12}
	if strings.Contains(before+after, "exp") {
		decades = []int{0, 0, 0}
	}
	for seed, decade := range decades {
		a, err := evaluate(before, seed, decade)
		if err != nil {
			return 0, err
		}
		b, err := evaluate(after, seed, decade)
		if err != nil {
			return 0, err
		}
		if a.IsZero() && !b.IsZero() {
			return math.Inf(1), nil
		} else if !a.IsZero() {
			change = max(change, math.Abs(b.Sub(a).Quo(a).Float64()))
		}
	}
	return change, nil
}

func evaluate(text string, seed, decade int) (exact.Value, error) {
	node, err := parseFormula(text)
	if err != nil {
		return exact.Value{}, err
	}
	scope := exact.Scope{Values: map[string]exact.Value{}}
	for _, name := range node.Names() {
		if name != "pi" {
			scope.Values[name] = exact.Rat(seeded(name, seed))
		}
	}
	scope.Values["s"] = exact.Rat(seeded("s", seed)).Mul(exact.Int(10).Pow(decade))
	return scope.Evaluate(node)
}

// seeded returns a number of five digits between 0.2 and 0.9, where even a coupling coefficient may lie.
func seeded(name string, seed int) *big.Rat {
	hash := fnv.New64a()
	fmt.Fprintf(hash, "%d %s %[1]d and a few more rounds", seed, key(name))
	return big.NewRat(20_000+int64(hash.Sum64()>>16%70_000), 100_000)
}

// Trials returns sets of values for a circuit's symbols, to be tried in order until enough have solved:
// a few at different scales, then some that ascend by name, as the times of a PWL source must.
func Trials(symbols []netlist.Symbol) []sweep.Point {
	names := map[string]string{}
	for _, symbol := range symbols {
		names[key(symbol.Name)] = symbol.Name
	}
	const shuffled = 5
	scales := []*big.Rat{big.NewRat(1, 1), big.NewRat(1000, 1), big.NewRat(1, 1000)}
	trials := make([]sweep.Point, shuffled+2*len(scales))
	for seed := range trials {
		keys, values := slices.Sorted(maps.Keys(names)), []*big.Rat{}
		for _, k := range keys {
			values = append(values, new(big.Rat).Mul(seeded(k, seed), scales[seed%len(scales)]))
		}
		if seed >= shuffled {
			slices.SortFunc(values, (*big.Rat).Cmp)
		}
		for i, k := range keys {
			trials[seed] = append(trials[seed], sweep.Setting{Name: names[k], Value: values[i]})
		}
	}
	return trials
}

// HasSymbols reports whether the run has just these symbols.
func (r *Run) HasSymbols(symbols []netlist.Symbol) bool {
	return len(r.symbols) == len(symbols) && !slices.ContainsFunc(symbols, func(symbol netlist.Symbol) bool {
		return !slices.ContainsFunc(r.symbols, func(name string) bool { return key(name) == key(symbol.Name) })
	})
}
