// Package sweep solves a circuit for many values of its parts, and follows its poles as they move.
package sweep

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/netlist/expr"
)

// Axis is a parameter, symbol or element, and the values that it takes in turn.
type Axis struct {
	Name   string
	Values []*big.Rat
}

const (
	defaultCount = 11
	maxPoints    = 100_000
)

// ParseAxis reads NAME=A,B,C or NAME=FROM..TO, which :COUNT and :lin or :log may follow in any order.
// Linear values are exact. Logarithmic ones are rounded to 12 digits between the ends.
func ParseAxis(text string) (Axis, error) {
	name, values, _ := strings.Cut(text, "=")
	axis := Axis{Name: strings.TrimSpace(name)}
	var err error
	switch {
	case axis.Name == "" || strings.TrimSpace(values) == "":
		err = errors.New("expected NAME=FROM..TO[:COUNT][:log] or NAME=A,B,C")
	case strings.Contains(values, ".."):
		axis.Values, err = parseRange(values)
	default:
		axis.Values, err = parseNumbers(strings.Split(values, ",")...)
	}
	return axis, err
}

func parseNumbers(texts ...string) ([]*big.Rat, error) {
	values := make([]*big.Rat, len(texts))
	for i, text := range texts {
		var err error
		if values[i], err = expr.ParseNumber(strings.TrimSpace(text)); err != nil {
			return nil, fmt.Errorf("%q: %w", text, err)
		}
	}
	return values, nil
}

func parseRange(text string) ([]*big.Rat, error) {
	fields := strings.Split(text, ":")
	from, to, _ := strings.Cut(fields[0], "..")
	if strings.HasPrefix(to, ".") {
		return nil, errors.New("a range has two dots; write 0.5 for .5")
	}
	ends, err := parseNumbers(from, to)
	if err != nil {
		return nil, err
	}
	count, logarithmic := defaultCount, false
	for _, field := range fields[1:] {
		if field = strings.ToLower(strings.TrimSpace(field)); field == "log" || field == "lin" {
			logarithmic = field == "log"
		} else if count, err = strconv.Atoi(field); err != nil || count < 2 || count > maxPoints {
			return nil, fmt.Errorf("expected lin, log or a count from 2 to %d, not %q", maxPoints, field)
		}
	}
	switch {
	case ends[0].Cmp(ends[1]) == 0:
		return nil, errors.New("the ends of the range are the same")
	case logarithmic:
		return geometric(ends[0], ends[1], count)
	}
	values, span := make([]*big.Rat, count), new(big.Rat).Sub(ends[1], ends[0])
	for i := range values {
		values[i] = big.NewRat(int64(i), int64(count-1))
		values[i].Add(ends[0], values[i].Mul(values[i], span))
	}
	return values, nil
}

func geometric(from, to *big.Rat, count int) ([]*big.Rat, error) {
	a, b := float(from), float(to)
	if ratio := b / a; !(ratio > 0) || math.IsInf(ratio, 0) {
		return nil, errors.New("a logarithmic range needs ends of one sign, neither of them 0")
	}
	values := make([]*big.Rat, count)
	for i := range values {
		values[i] = rounded(a*math.Pow(b/a, float64(i)/float64(count-1)), 12)
	}
	values[0], values[count-1] = from, to
	return values, nil
}

func float(r *big.Rat) float64 { return exact.Rat(r).Float64() }

// rounded returns the finite number x to so many significant digits.
func rounded(x float64, digits int) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', digits-1, 64))
	return r
}

// Steps returns the axes of a circuit's .step cards, but for those whose name is given a value in set.
func Steps(c *netlist.Circuit, set map[string]string) []Axis {
	var axes []Axis
	for _, step := range c.Steps {
		if !slices.ContainsFunc(slices.Collect(maps.Keys(set)), func(name string) bool { return strings.EqualFold(name, step.Name) }) {
			axes = append(axes, Axis{step.Name, step.Values})
		}
	}
	return axes
}

// Setting is a value for one name.
type Setting struct {
	Name  string
	Value *big.Rat
}

// String writes "R1=4700", to 12 digits.
func (s Setting) String() string {
	return s.Name + "=" + strconv.FormatFloat(float(s.Value), 'g', 12, 64)
}

// Point is a setting for each axis.
type Point []Setting

// String writes the settings with spaces between them.
func (p Point) String() string {
	words := make([]string, len(p))
	for i, s := range p {
		words[i] = s.String()
	}
	return strings.Join(words, " ")
}

// Grid returns every combination of the axes' values, with the last axis moving fastest. Without axes it
// is one empty point.
func Grid(axes []Axis) ([]Point, error) {
	points := []Point{nil}
	for i, axis := range axes {
		if slices.ContainsFunc(axes[:i], func(a Axis) bool { return strings.EqualFold(a.Name, axis.Name) }) {
			return nil, fmt.Errorf("%s is varied twice", axis.Name)
		}
		if len(points)*len(axis.Values) > maxPoints {
			return nil, fmt.Errorf("the sweep is past the limit of %d points", maxPoints)
		}
		next := make([]Point, 0, len(points)*len(axis.Values))
		for _, point := range points {
			for _, value := range axis.Values {
				next = append(next, append(slices.Clip(point), Setting{axis.Name, value}))
			}
		}
		points = next
	}
	return points, nil
}

// Deck is a netlist that is read afresh for each point, so that all that depends on a value follows it.
type Deck struct {
	Name    string
	Data    []byte
	Options netlist.Options
	Through *big.Rat // if not nil, a time at which the outputs are wanted; see measure.RunThrough
}

// At reads the circuit with the point's values, exactly.
func (d Deck) At(ctx context.Context, p Point) (*netlist.Circuit, error) {
	options := d.Options
	if len(p) > 0 {
		options.Set = make(map[string]string, len(d.Options.Set)+len(p))
		maps.Copy(options.Set, d.Options.Set)
		for _, s := range p {
			options.Set[s.Name] = s.Value.RatString()
		}
	}
	return netlist.Read(ctx, d.Name, d.Data, options)
}

// Any reads the circuit at a point where it can be read: the axes' first values, else their middle or
// last ones. The error is that of the first.
func (d Deck) Any(ctx context.Context, axes []Axis) (circuit *netlist.Circuit, first error) {
	for half := range 3 {
		var p Point
		for _, axis := range axes {
			p = append(p, Setting{axis.Name, axis.Values[half*(len(axis.Values)-1)/2]})
		}
		circuit, err := d.At(ctx, p)
		if err == nil {
			return circuit, nil
		} else if first == nil {
			first = err
		}
	}
	return nil, first
}
