package formula

// Plain writes n for programs: ASCII operators, every product with its *,
// ^ for powers, and exp, sqrt, u and delta as calls. A sum of more than 500
// terms is bracketed in blocks, because parsers recurse once for each term in
// a row, and Python's overflows its stack.
func (n *Node) Plain() string {
	p := new(plain)
	p.notation, p.longestSum = p, 500
	p.node(n)
	return p.String()
}

type plain struct{ writer }

func (p *plain) rank(n *Node) rank {
	if n.Op == OpSeries {
		return rankAtom
	}
	return usualRank(n)
}

func (p *plain) leaf(n *Node) {
	if n.Op == OpElided {
		p.put("[... ", n.Token, " ...]")
		return
	}
	p.WriteString(n.Token)
}

func (p *plain) operator(op string) {
	if op == "neg" {
		p.put("-")
		return
	}
	p.put(" ", op, " ")
}

// product needs no brackets around a quotient: a*b/c*d is a·(b/c)·d.
func (p *plain) product(factors []*Node) {
	for i, factor := range factors {
		if i > 0 {
			p.WriteByte('*')
		}
		p.operand(factor, rankQuotient)
	}
}

func (p *plain) quotient(top, bottom *Node) {
	p.operand(top, rankQuotient)
	p.put("/")
	p.operand(bottom, rankPower)
}

func (p *plain) power(base, exponent *Node) {
	p.operand(base, rankAtom)
	p.put("^")
	p.operand(exponent, rankAtom)
}

func (p *plain) call(n *Node) {
	p.put(n.Token, "(")
	p.list(n.Args, ", ")
	p.put(")")
}

func (p *plain) series(body, index *Node) {
	p.call(Call("sum", body, index, Int(0), Symbol("inf")))
}

func (p *plain) bracket(n *Node) { p.enclose("(", n, ")") }
