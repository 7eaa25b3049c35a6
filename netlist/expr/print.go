package expr

import (
	"maps"
	"math/big"
	"slices"
	"strings"
)

// Names returns the distinct names in n, sorted. The constant pi is among them where it occurs;
// the arguments of v() and i() are not.
func (n *Node) Names() []string {
	names := map[string]bool{}
	seen := map[*Node]bool{}
	for stack := []*Node{n}; len(stack) > 0; {
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch {
		case top.Op == Name:
			names[top.Name] = true
		case len(top.Args) > 0 && !seen[top] && (top.Op != Call || !IsProbe(top.Name)):
			seen[top] = true
			stack = append(stack, top.Args...)
		}
	}
	return slices.Sorted(maps.Keys(names))
}

// How tightly each form binds.
const (
	sumLevel = iota
	productLevel
	signLevel
	powerLevel
	atomLevel
)

// String returns text that Parse reads back to the same value. Only a tree that expands past
// 16 MB is cut short, with "…".
func (n *Node) String() string {
	var p printer
	p.print(n, sumLevel)
	if p.Len() > longestText {
		p.WriteString("…")
	}
	return p.String()
}

const longestText = 16 << 20

type printer struct{ strings.Builder }

// print writes n, in parentheses if it binds less tightly than the place needs.
func (p *printer) print(n *Node, needed int) {
	if p.Len() > longestText {
		return
	}
	if level(n) < needed {
		p.WriteByte('(')
		defer p.WriteByte(')')
	}
	switch n.Op {
	case Number:
		p.WriteString(decimal(n.Value))
	case Name:
		p.WriteString(n.Name + strings.Repeat("'", n.Primes))
	case Neg:
		p.WriteByte('-')
		p.print(n.Args[0], powerLevel)
	case Add:
		p.infix(n, " + ", sumLevel, productLevel)
	case Sub:
		p.infix(n, " - ", sumLevel, productLevel)
	case Mul:
		p.infix(n, "*", productLevel, powerLevel)
	case Div:
		p.infix(n, "/", productLevel, powerLevel)
	case Pow:
		p.infix(n, "^", atomLevel, atomLevel)
	case Call:
		p.call(n)
	}
}

func (p *printer) infix(n *Node, operator string, left, right int) {
	p.print(n.Args[0], left)
	p.WriteString(operator)
	p.print(n.Args[1], right)
}

func (p *printer) call(n *Node) {
	separator := ", "
	if _, level := logicLevel(token{kind: operatorToken, text: n.Name}); level > 0 {
		separator = " " + n.Name + " "
	} else {
		p.WriteString(n.Name)
	}
	p.WriteByte('(')
	for i, arg := range n.Args {
		if i > 0 {
			p.WriteString(separator)
		}
		p.print(arg, sumLevel)
	}
	p.WriteByte(')')
}

func level(n *Node) int {
	switch n.Op {
	case Add, Sub:
		return sumLevel
	case Mul, Div:
		return productLevel
	case Neg:
		return signLevel
	case Pow:
		return powerLevel
	case Number:
		if _, finite := n.Value.FloatPrec(); !finite {
			return productLevel
		}
		if n.Value.Sign() < 0 {
			return signLevel
		}
	case Name, Call:
	}
	return atomLevel
}

// decimal writes x as a decimal where that is exact, and else as a fraction.
func decimal(x *big.Rat) string {
	if places, finite := x.FloatPrec(); finite {
		return x.FloatString(places)
	}
	return x.RatString()
}
