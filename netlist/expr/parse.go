package expr

import (
	"errors"
	"math/big"
	"strings"
)

// Syntax is a way of writing expressions.
type Syntax int

const (
	// Netlist is SPICE's syntax: numbers take SI suffixes, every product has its *, and there are
	// comparisons, c ? a : b and the probes v(a,b) and i(element).
	Netlist Syntax = iota
	// Textbook has no suffixes, and reads 3s, (s+1)(s+2), t cos(3t), e^(-2t), y' and dy/dt as a
	// textbook does.
	Textbook
)

// Parse reads one expression. Its error is an *Error.
func Parse(text string, syntax Syntax) (*Node, error) {
	p := parser{lexer: lexer{text: text, syntax: syntax}, number: ParseNumber}
	return p.whole()
}

// ParseVerbatim reads a Netlist expression for a caller that has functions of its own: calls stay
// as they are written, to be passed to Apply, and number gives the value of each number.
func ParseVerbatim(text string, number func(text string) (*big.Rat, error)) (*Node, error) {
	p := parser{lexer: lexer{text: text}, number: number, verbatim: true}
	return p.whole()
}

// ParseEquation reads left = right in Textbook syntax.
func ParseEquation(text string) (left, right *Node, err error) {
	p := parser{lexer: lexer{text: text, syntax: Textbook}, number: ParseNumber}
	p.advance()
	left = p.expression()
	p.expect("=")
	if p.token.is("=") && !p.token.spaced {
		p.advance()
	}
	if right, err = p.finish(p.expression()); err != nil {
		return nil, nil, err
	}
	return left, right, nil
}

// A parser descends the grammar. After its first error it sees only the end of the text, and so
// unwinds by itself.
type parser struct {
	lexer
	token, previous token
	number          func(string) (*big.Rat, error)
	verbatim        bool
	inBars          bool // the nearest open bracket is the | of |x|
	depth, count    int
	err             *Error
}

func (p *parser) whole() (*Node, error) {
	p.advance()
	return p.finish(p.expression())
}

func (p *parser) finish(n *Node) (*Node, error) {
	if p.token.kind != endToken {
		p.unexpected("an operator")
	}
	if p.err != nil {
		return nil, p.err
	}
	return n, nil
}

func (p *parser) fail(offset int, format string, args ...any) {
	if p.err == nil {
		p.err = errorAt(offset, format, args...)
	}
	p.token = token{}
}

func (p *parser) failWith(offset int, err error) {
	var cause *Error
	if errors.As(err, &cause) {
		offset += cause.Offset
	}
	p.fail(offset, "%v", err)
}

func (p *parser) unexpected(wanted string) {
	if p.token.is(",") && p.previous.kind == numberToken && digitRun(p.text[p.at:]) > 0 {
		p.fail(p.token.offset, "a decimal comma is not read; write a point")
	}
	p.fail(p.token.offset, "expected %s, found %s", wanted, p.token.describe())
}

func (p *parser) advance() token {
	p.previous = p.token
	if p.err != nil {
		return p.previous
	}
	var err *Error
	if p.token, err = p.next(); err != nil {
		p.failWith(0, err)
	}
	if p.count++; p.count > maxTokens {
		p.fail(p.token.offset, "the expression is past the limit of %d tokens", maxTokens)
	}
	return p.previous
}

func (p *parser) expect(operator string) {
	if !p.token.is(operator) {
		p.unexpected(`"` + operator + `"`)
	}
	p.advance()
}

// nested runs a rule one level further down.
func (p *parser) nested(rule func() *Node) *Node {
	if p.depth++; p.depth > maxNesting {
		p.fail(p.token.offset, "the expression is nested past the limit of %d levels", maxNesting)
	}
	n := rule()
	p.depth--
	return n
}

// expression = logic ["?" expression ":" expression]
func (p *parser) expression() *Node {
	if p.syntax == Textbook {
		return p.sum()
	}
	condition := p.logic(1)
	if !p.token.is("?") {
		return condition
	}
	p.advance()
	then := p.nested(p.expression)
	p.expect(":")
	return p.call("if", condition.Offset, condition, then, p.nested(p.expression))
}

// logicLevel returns the function and the precedence of a logical operator or a comparison.
func logicLevel(t token) (function string, level int) {
	if t.kind == operatorToken {
		switch t.text {
		case "||", "|":
			return "||", 1
		case "&&", "&":
			return "&&", 2
		case "==", "!=":
			return t.text, 3
		case "<", "<=", ">", ">=":
			return t.text, 4
		}
	}
	return "", 0
}

// logic = sum {("||" | "&&" | comparison) sum}
func (p *parser) logic(lowest int) *Node {
	left := p.sum()
	for {
		function, level := logicLevel(p.token)
		if level < lowest {
			return left
		}
		p.advance()
		left = p.call(function, left.Offset, left, p.logic(level+1))
	}
}

// sum = product {("+" | "-") product}
func (p *parser) sum() *Node {
	left := p.product()
	for p.token.is("+") || p.token.is("-") {
		op := Add
		if p.advance().is("-") {
			op = Sub
		}
		left = binary(op, left, p.product())
	}
	return left
}

// product = unary {("*" | "/" | "%") unary | power}
func (p *parser) product() *Node {
	left := p.unary()
	for {
		switch {
		case p.token.is("*"):
			p.advance()
			left = binary(Mul, left, p.unary())
		case p.token.is("/"):
			p.advance()
			divisor := p.unary()
			p.checkDivisor(divisor)
			left = binary(Div, left, divisor)
		case p.token.is("%") && p.syntax == Netlist:
			p.advance()
			left = p.call("mod", left.Offset, left, p.unary())
		case p.startsFactor():
			left = binary(Mul, left, p.power())
		default:
			return left
		}
	}
}

// unary = {"+" | "-"} ("!" unary | power)
func (p *parser) unary() *Node {
	offset := p.token.offset
	negative := p.sign()
	if p.token.is("!") && p.syntax == Netlist {
		p.advance()
		return negated(negative, p.call("not", offset, p.nested(p.unary)), offset)
	}
	return negated(negative, p.power(), offset)
}

func (p *parser) sign() (negative bool) {
	for p.token.is("+") || p.token.is("-") {
		negative = negative != p.advance().is("-")
	}
	return negative
}

// power = primary [exponent]
func (p *parser) power() *Node {
	return p.nested(func() *Node {
		base := p.primary()
		if exponent := p.exponent(); exponent != nil {
			return binary(Pow, base, exponent)
		}
		return base
	})
}

// exponent = superscript | "^" {"+" | "-"} power. It is nil where there is none.
func (p *parser) exponent() *Node {
	if p.token.kind == superscriptToken {
		return p.literal(p.advance())
	}
	if !p.token.is("^") {
		return nil
	}
	offset := p.advance().offset
	negative := p.sign()
	if p.syntax == Textbook {
		return negated(negative, p.power(), offset)
	}
	exponent := p.primary()
	if p.token.is("^") {
		p.fail(p.token.offset, "simulators differ on a^b^c; add parentheses")
	}
	return negated(negative, exponent, offset)
}

// primary = number | name | name "(" arguments ")" | probe | "(" expression ")" | "|" sum "|" | "√" power
func (p *parser) primary() *Node {
	t := p.token
	switch {
	case t.kind == numberToken:
		return p.literal(p.advance())
	case t.kind == probeToken:
		return probe(p.advance())
	case t.kind == nameToken && p.syntax == Textbook:
		return p.textbookOperand(p.advance())
	case t.kind == nameToken:
		if p.advance(); p.token.is("(") {
			return p.call(t.text, t.offset, p.arguments()...)
		}
		return &Node{Op: Name, Name: t.text, Offset: t.offset}
	case t.is("("):
		return p.group(")")
	case t.is("["):
		return p.group("]")
	case t.is("{"):
		return p.group("}")
	case t.is("'") && p.syntax == Netlist:
		return p.group("'")
	case t.is("|") && p.syntax == Textbook:
		return p.call("abs", t.offset, p.group("|"))
	case t.is("√"):
		p.advance()
		return p.call("sqrt", t.offset, p.power())
	}
	p.unexpected(`a number, a name or "("`)
	return integer(0)
}

func (p *parser) literal(t token) *Node {
	value, err := p.number(t.text)
	if err != nil {
		p.failWith(t.offset, err)
		return integer(0)
	}
	return &Node{Op: Number, Value: value, Offset: t.offset}
}

func probe(t token) *Node {
	n := &Node{Op: Call, Name: t.text, Offset: t.offset}
	for _, name := range t.args {
		n.Args = append(n.Args, &Node{Op: Name, Name: name, Offset: t.offset})
	}
	return n
}

// group parses from an opening bracket to its closer.
func (p *parser) group(closer string) *Node {
	outer := p.inBars
	p.inBars = closer == "|"
	p.advance()
	n := p.expression()
	p.inBars = outer
	p.expect(closer)
	return n
}

// arguments = "(" [expression {"," expression}] ")"
func (p *parser) arguments() (args []*Node) {
	outer := p.inBars
	p.inBars = false
	if p.advance(); !p.token.is(")") {
		args = append(args, p.expression())
	}
	for p.token.is(",") {
		p.advance()
		args = append(args, p.expression())
	}
	p.inBars = outer
	p.expect(")")
	return args
}

func (p *parser) call(function string, offset int, args ...*Node) *Node {
	n := &Node{Op: Call, Name: strings.ToLower(function), Args: args, Offset: offset}
	if _, _, known := arity(canonical(n.Name)); p.verbatim || !known {
		return n
	}
	applied, err := Apply(n.Name, args...)
	if err != nil {
		p.failWith(offset, err)
		return n
	}
	placed := *applied
	placed.Offset = offset
	return &placed
}

func binary(op Op, left, right *Node) *Node {
	return &Node{Op: op, Args: []*Node{left, right}, Offset: left.Offset}
}

func negated(negative bool, n *Node, offset int) *Node {
	if !negative {
		return n
	}
	return &Node{Op: Neg, Args: []*Node{n}, Offset: offset}
}
