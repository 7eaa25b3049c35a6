package formula

// The constructors tidy as they build but do no arithmetic. Where they drop a
// rounded number, such as a factor that rounds to 1, its mark passes to the result.

// Symbol is a user's name, or s or t.
func Symbol(name string) *Node { return &Node{Op: OpSymbol, Token: name} }

// Greek is a letter spelt out, perhaps with a subscript: "pi", "omega_d".
func Greek(name string) *Node { return &Node{Op: OpGreek, Token: name} }

// Elided stands for a part that is left out.
func Elided(text string) *Node { return &Node{Op: OpElided, Token: text} }

// Neg is -a.
func Neg(a *Node) *Node {
	switch {
	case a.IsZero():
		return a
	case a.Op == OpNeg:
		return a.Args[0].markedIf(a.Rounded)
	}
	return &Node{Op: OpNeg, Args: []*Node{a}}
}

// Sum adds the terms in the order given. The empty sum is 0.
func Sum(terms ...*Node) *Node {
	kept := make([]*Node, 0, len(terms))
	rounded := false
	for _, term := range terms {
		switch {
		case term.Op == OpSum:
			kept = append(kept, term.Args...)
			rounded = rounded || term.Rounded
		case term.IsZero():
			rounded = rounded || term.Rounded
		default:
			kept = append(kept, term)
		}
	}
	return chain(OpSum, kept, 0).markedIf(rounded)
}

// Product multiplies the factors in the order given, with the sign out front.
// The empty product is 1.
func Product(factors ...*Node) *Node {
	kept := make([]*Node, 0, len(factors))
	negative, rounded := false, false
	for _, signed := range factors {
		factor, minus := signed.splitSign()
		negative = negative != minus
		switch {
		case factor.IsZero():
			return factor
		case factor.Op == OpProduct:
			kept = append(kept, factor.Args...)
			rounded = rounded || factor.Rounded
		case factor.readsOne():
			rounded = rounded || factor.Rounded
		default:
			kept = append(kept, factor)
		}
	}
	return chain(OpProduct, kept, 1).markedIf(rounded).negatedIf(negative)
}

// Quotient is a/b, with the sign out front.
func Quotient(a, b *Node) *Node {
	top, topMinus := a.splitSign()
	bottom, bottomMinus := b.splitSign()
	q := &Node{Op: OpQuotient, Args: []*Node{top, bottom}}
	switch {
	case bottom.readsOne():
		q = top.markedIf(bottom.Rounded)
	case top.IsZero() && !bottom.IsZero():
		q = top
	}
	return q.negatedIf(topMinus != bottomMinus)
}

// Power is base^exponent.
func Power(base, exponent *Node) *Node {
	switch {
	case exponent.IsZero():
		return Int(1).markedIf(exponent.Rounded)
	case exponent.readsOne():
		return base.markedIf(exponent.Rounded)
	case base.IsOne():
		return base
	}
	return &Node{Op: OpPower, Args: []*Node{base, exponent}}
}

// Call is name(args). The printers know exp, sqrt, sin, cos, tan, sinh, cosh,
// atan, ln, abs, floor, u, and delta with an optional order of derivative.
func Call(name string, args ...*Node) *Node {
	if name == "delta" && len(args) == 2 && args[1].IsZero() {
		args = args[:1]
	}
	return &Node{Op: OpCall, Token: name, Args: append([]*Node(nil), args...)}
}

// Relation is "a op b", where op is one of = == != < > <= >= ≈ and or.
func Relation(op string, a, b *Node) *Node {
	return &Node{Op: OpRelation, Token: op, Args: []*Node{a, b}}
}

// Series is the sum of body as the symbol index counts up from 0 without end.
func Series(body, index *Node) *Node {
	if body.IsZero() {
		return body
	}
	return &Node{Op: OpSeries, Args: []*Node{body, index}}
}

// IsZero reports whether n is the number 0.
func (n *Node) IsZero() bool { return n.Op == OpNumber && n.Token == "0" }

// IsOne reports whether n is exactly the number 1, not one that rounds to it.
func (n *Node) IsOne() bool { return n.readsOne() && !n.Rounded }

// IsRounded reports whether any number that went into n was rounded.
func (n *Node) IsRounded() bool {
	return n.contains(func(part *Node) bool { return part.Rounded })
}

func (n *Node) contains(match func(*Node) bool) bool {
	if match(n) {
		return true
	}
	for _, arg := range n.Args {
		if arg.contains(match) {
			return true
		}
	}
	return false
}

func (n *Node) readsOne() bool { return n.Op == OpNumber && n.Token == "1" }

// calls reports whether n applies the named function to one argument.
func (n *Node) calls(name string) bool {
	return n.Op == OpCall && n.Token == name && len(n.Args) == 1
}

func (n *Node) splitSign() (magnitude *Node, negative bool) {
	if n.Op == OpNeg {
		return Neg(n), true
	}
	return n, false
}

func (n *Node) negatedIf(negative bool) *Node {
	if negative {
		return Neg(n)
	}
	return n
}

func (n *Node) markedIf(rounded bool) *Node {
	if !rounded || n.Rounded {
		return n
	}
	marked := *n
	marked.Rounded = true
	return &marked
}

// chain joins operands by an associative operator.
func chain(op Op, operands []*Node, identity int64) *Node {
	switch len(operands) {
	case 0:
		return Int(identity)
	case 1:
		return operands[0]
	}
	return &Node{Op: op, Args: operands}
}

// Bracket keeps a sum in brackets where it is a term of another: 1 + (t - 1).
func Bracket(sum *Node) *Node { return &Node{Op: OpProduct, Args: []*Node{sum}} }
