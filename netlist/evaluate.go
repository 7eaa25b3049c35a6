package netlist

import (
	"errors"
	"math/big"
	"slices"
	"strings"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

// A mode says what an undefined name means.
type mode int

const (
	inCircuit mode = iota // a symbol
	inLaplace             // a symbol; and s is the variable
	inOutput              // a node
	inMeasure             // a measurement
)

// An evaluation is the setting in which one piece of text is evaluated.
type evaluation struct {
	*builder
	text      field
	scope     *scope
	mode      mode
	arguments map[string]value // of the function whose body the text is
	defining  *binding         // the parameter whose value the text is
	timeAs    *string          // how the text has spelt a parameter t so far
	signal    bool             // the text is a source's formula, in which T may be the time
}

func (e evaluation) run() (value, error) {
	tree, err := e.parse(e.text)
	if err != nil {
		return value{}, err
	}
	e.timeAs, e.signal = new(string), e.signal && !namesTime(tree)
	return e.value(tree)
}

// parse parses a field, once for each distinct text.
func (b *builder) parse(f field) (*expr.Node, error) {
	if tree := b.parsed[f.text]; tree != nil {
		return tree, nil
	}
	if err := b.spend(f.place, 4+len(f.text)/2); err != nil {
		return nil, err
	}
	text, notes := f.text, b.noted
	if len(text) > 2 && text[0] == '"' && text[len(text)-1] == '"' {
		text = " " + text[1:len(text)-1]
	}
	tree, err := expr.ParseVerbatim(text, func(number string) (*big.Rat, error) { return b.literal(f, number) })
	var fault *expr.Error
	if errors.As(err, &fault) {
		return nil, f.plus(fault.Offset).errorf("%s", fault.Message)
	}
	if b.noted == notes { // else the next use is worth its note too
		b.parsed[f.text] = tree
	}
	return tree, err
}

// literal reads a number, with a note where it may not mean what its writer meant.
func (b *builder) literal(f field, text string) (*big.Rat, error) {
	l, err := expr.ParseLiteral(text)
	if err != nil || l.Suffix == "" && l.Unit == "" {
		return l.Value, err
	}
	at, unit := f.place, strings.ToLower(l.Unit)
	digits := strings.TrimSuffix(text, l.Suffix+l.Unit)
	switch tail := strings.ToLower(l.Suffix) + unit; {
	case l.Truncated != nil && b.options.Dialect == Ngspice:
		b.notef(at, "%s is read as %s, as ngspice reads it", clip(text), expr.Constant(l.Truncated))
		return l.Truncated, nil
	case l.Truncated != nil:
		b.notef(at, "%s is read as %s; ngspice would read %s", clip(text), expr.Constant(l.Value), expr.Constant(l.Truncated))
	case tail == "mhz" && l.Suffix+l.Unit != "mHz", l.Suffix == "M" && (unit == "" || unit == "ω" || hasPrefixFold(unit, "ohm")):
		b.notef(at, "M in %s is milli, as in every SPICE; write %smeg for mega", clip(text), clip(digits))
	case l.Suffix == "F" && unit == "", hasPrefixFold(tail, "farad"):
		b.notef(at, "F in %s is femto, as in every SPICE; write %s for farads", clip(text), clip(digits))
	case strings.EqualFold(l.Suffix, "mil"):
		return b.mils(f, text, l.Value), nil
	case text != f.text && (l.Suffix == "t" && unit == "" || tail == "pi" || tail == "time"):
		b.notef(at, "%s is a number with an SI suffix; write %s*%s for a product", clip(text), clip(digits), tail)
	}
	return l.Value, nil
}

func (e evaluation) errorf(n *expr.Node, format string, args ...any) error {
	return e.text.plus(n.Offset).errorf(format, args...)
}

func (e evaluation) value(n *expr.Node) (v value, err error) {
	if e.depth++; e.depth > maxDepth {
		return v, e.stop(e.errorf(n, "parameters and expressions are nested past the limit of %d", maxDepth))
	}
	switch n.Op {
	case expr.Number:
		v, err = e.number(n)
	case expr.Name:
		v, err = e.name(n)
	case expr.Call:
		v, err = e.call(n)
	default:
		v, err = e.operation(n)
	}
	e.depth--
	if err != nil {
		return v, err
	}
	if v.size > maxSize {
		return v, e.errorf(n, "written out, this expression is past the limit of %d terms", maxSize)
	}
	return v, e.spend(e.text.place, cost(v.node))
}

// cost is the work of making a node; reducing a fraction takes the square of its length.
func cost(n *expr.Node) int {
	if n.Op != expr.Number {
		return 3
	}
	words := (n.Value.Num().BitLen() + n.Value.Denom().BitLen()) / 64
	return 3 + 4*words + words*words/16
}

func (e evaluation) number(n *expr.Node) (value, error) {
	if e.mode == inLaplace {
		text := strings.TrimLeft(e.text.text[n.Offset:], "0123456789.")
		if hasPrefixFold(text, "s") && (len(text) == 1 || !isLetter(text[1])) {
			return value{}, e.errorf(n, "a number followed by s is that many seconds; write *s for a product")
		}
	}
	return value{node: n, size: 1}, nil
}

func (e evaluation) values(nodes []*expr.Node) ([]value, error) {
	values := make([]value, len(nodes))
	for i, n := range nodes {
		var err error
		if values[i], err = e.value(n); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func (e evaluation) operation(n *expr.Node) (value, error) {
	if base := n.Args[0]; n.Op == expr.Pow && base.Op == expr.Name && base.Name == "e" && !e.defines("e") {
		return e.call(&expr.Node{Op: expr.Call, Name: "exp", Args: n.Args[1:], Offset: n.Offset})
	}
	x, err := e.value(n.Args[0])
	if err != nil {
		return x, err
	}
	if n.Op == expr.Neg {
		return e.combine(n, expr.Sub, whole(0), x)
	}
	y, err := e.value(n.Args[1])
	if err != nil {
		return y, err
	}
	if n.Op == expr.Pow {
		x = e.base(x, y)
	}
	return e.combine(n, n.Op, x, y)
}

func (e evaluation) defines(key string) bool {
	_, argument := e.arguments[key]
	p, _ := find(e.scope, key, parameters)
	return argument || p != nil || e.settings[key] != nil
}

const nonlinear = "only linear elements are supported, and this is not linear in the voltages and currents"

func (e evaluation) notLinear(n *expr.Node) error {
	if e.mode == inOutput || e.mode == inMeasure {
		return e.errorf(n, "it is not a linear combination of voltages and currents")
	}
	return e.errorf(n, nonlinear)
}

// combine applies an operator, refusing what is not linear or has no value.
func (e evaluation) combine(n *expr.Node, op expr.Op, x, y value) (value, error) {
	touched := y.terms
	if op != expr.Add && op != expr.Sub {
		touched = slices.Concat(x.terms, y.terms)
	}
	for _, term := range touched {
		if err := e.spend(e.text.place, cost(term.Gain)+cost(x.node)+cost(y.node)); err != nil {
			return x, err
		}
	}
	var v value
	switch {
	case op == expr.Add:
		v = plus(x, y)
	case op == expr.Sub:
		v = minus(x, y)
	case op == expr.Pow:
		return e.power(n, x, y)
	case len(y.terms) > 0 && (len(x.terms) > 0 || op == expr.Div):
		return x, e.notLinear(n)
	case len(x.terms) > 0 && y.has(timeVarying), len(y.terms) > 0 && x.has(timeVarying):
		return x, e.errorf(n, "only linear elements with constant gains are supported, and this gain depends on time")
	case op == expr.Mul:
		v = times(x, y)
	case y.isZero():
		return x, e.errorf(n, "division by zero")
	default:
		v = over(x, y)
	}
	if x.node.Op == expr.Number && y.node.Op == expr.Number && v.node.Op != expr.Number {
		return v, e.errorf(n, "this number is past the limit on length")
	}
	return v, nil
}

func (e evaluation) power(n *expr.Node, x, y value) (value, error) {
	switch {
	case len(y.terms) == 0 && isWhole(y.node, 1):
		return x, nil
	case len(x.terms) > 0, len(y.terms) > 0:
		return x, e.notLinear(n)
	case y.has(laplacian), x.has(laplacian) && (y.node.Op != expr.Number || !y.node.Value.IsInt()):
		return x, e.errorf(n, notRational)
	}
	return e.real(n, derived(operate(expr.Pow, x.node, y.node), nil, x, y))
}

const notRational = "a LAPLACE gain must be rational in s"

// real checks that an irrational constant has a value.
func (e evaluation) real(n *expr.Node, v value) (value, error) {
	if v.node.Op == expr.Number || v.traits != 0 {
		return v, nil
	}
	if err := e.spend(e.text.place, 8*v.size); err != nil {
		return v, err
	}
	if _, ok := v.node.Float(); !ok {
		return v, e.errorf(n, "%s has no real value, or is out of range", clip(v.node.String()))
	}
	return v, nil
}
