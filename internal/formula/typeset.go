package formula

// typesetter is what LaTeX and MathML share: stacked fractions, the choice of
// what goes between factors, and line breaking.
type typesetter struct {
	writer
	inScript bool // fractions take a slash, being too small to stack
	groups   int  // open groups that a line break would tear

	width, column int // width is 0 when lines are not broken
	lines         []string
}

func (t *typesetter) rank(n *Node) rank {
	switch {
	case n.Op == OpQuotient && !t.inScript:
		return rankPower
	case n.isScientific():
		return rankProduct
	}
	return bookRank(n)
}

// breakLines writes n, starting a new line ahead of any term that would pass the width.
func (t *typesetter) breakLines(n *Node, width int) []string {
	t.width = max(width, 1)
	t.beforeTerm = func(term *Node) {
		if t.groups > 0 {
			return
		}
		t.column += operatorSize
		if t.column+span(term) > t.width {
			t.lines = append(t.lines, t.String())
			t.Reset()
			t.column = operatorSize
		}
	}
	t.node(n)
	return append(t.lines, t.String())
}

// advance accounts for printed width, unless an enclosing group already has.
func (t *typesetter) advance(width int) {
	if t.groups == 0 {
		t.column += width
	}
}

// group runs write, which prints n and must stay on one line.
func (t *typesetter) group(n *Node, write func()) {
	if t.width > 0 && t.groups == 0 {
		t.advance(span(n))
	}
	t.groups++
	write()
	t.groups--
}

// script writes an exponent.
func (t *typesetter) script(n *Node) {
	outer := t.inScript
	t.inScript = true
	t.node(n)
	t.inScript = outer
}

// mayBreak reports whether brackets around n should let a line break fall inside.
func (t *typesetter) mayBreak(n *Node) bool {
	return t.width > 0 && t.groups == 0 && n.Op == OpSum && 3*span(n) > 2*t.width
}

// isTall reports whether brackets around n have to grow.
func (t *typesetter) isTall(n *Node) bool {
	switch {
	case t.inScript || n.calls("exp"):
		return false
	case n.Op == OpQuotient || n.Op == OpSeries:
		return true
	case n.Op == OpPower:
		return t.isTall(n.Args[0])
	}
	for _, arg := range n.Args {
		if t.isTall(arg) {
			return true
		}
	}
	return false
}

// factors writes a product, with dot or space between factors that need one.
func (t *typesetter) factors(factors []*Node, dot string, space func(next *Node)) {
	for i, factor := range factors {
		switch {
		case i == 0:
		case needsDot(factors[i-1], factor):
			t.put(dot)
			t.advance(2)
		case needsSpace(factors[i-1], factor):
			space(factor)
		}
		t.operand(factor, rankProduct)
	}
}

// needsDot keeps 2·3 from reading as 23, and 2·½ as a mixed number.
func needsDot(left, right *Node) bool {
	base := powerBase(right)
	return base.Op == OpNumber || right.Op == OpQuotient && left.Op == OpNumber ||
		base.Op == OpSymbol && base.Token != "" && isDigits(base.Token[:1])
}

// needsSpace keeps words and functions apart from their neighbours.
func needsSpace(left, right *Node) bool {
	isWord := func(n *Node) bool {
		n = powerBase(n)
		return n.Op == OpSymbol && !isOneCharacter(splitName(n).stem) || n.Op == OpElided
	}
	isFunction := func(n *Node) bool { return powerBase(n).Op == OpCall && !n.calls("sqrt") }
	return left.isScientific() || left.Op == OpCall || isFunction(right) || isWord(left) || isWord(right)
}

// span is about the typeset width of n, in digits.
func span(n *Node) int {
	switch {
	case n.Op == OpQuotient:
		return 1 + max(span(n.Args[0]), span(n.Args[1]))
	case n.Op == OpPower:
		return span(n.Args[0]) + scriptSpan(n.Args[1])
	case n.calls("exp"):
		return 1 + scriptSpan(n.Args[0])
	case n.calls("sqrt"):
		return 2 + span(n.Args[0])
	case n.isScientific():
		return len(n.Token) + 3
	case n.Op == OpGreek:
		return 2
	}
	total := len(n.Token) + n.punctuation()
	for _, arg := range n.Args {
		total += span(arg)
	}
	return total
}

func scriptSpan(n *Node) int { return (3*n.Size() + 3) / 4 }
