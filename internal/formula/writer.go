package formula

import (
	"slices"
	"strings"
)

// rank is how tightly a printed node holds together. A node gets brackets
// where its place calls for a higher rank than it has.
type rank int

const (
	rankOr rank = iota
	rankAnd
	rankComparison
	rankSum
	rankSeries
	rankQuotient
	rankProduct
	rankPower
	rankAtom
)

// A notation spells out the parts of a formula. The writer owns what all
// notations share: signs, the order of operands, and where brackets go.
type notation interface {
	rank(n *Node) rank
	leaf(n *Node)
	operator(op string) // "+", "-", "neg" or a relation
	product(factors []*Node)
	quotient(top, bottom *Node)
	power(base, exponent *Node)
	call(n *Node)
	series(body, index *Node)
	bracket(n *Node)
}

type writer struct {
	strings.Builder
	notation notation
	// longestSum, if set, is the most terms in a row; a longer sum is bracketed in blocks.
	longestSum int
	// beforeTerm, if set, runs ahead of the operator of each further term of a sum.
	beforeTerm func(term *Node)
}

func (w *writer) put(parts ...string) {
	for _, part := range parts {
		w.WriteString(part)
	}
}

func (w *writer) node(n *Node) {
	switch n.Op {
	case OpNumber, OpSymbol, OpGreek, OpElided:
		w.notation.leaf(n)
	case OpNeg:
		w.notation.operator("neg")
		w.operand(n.Args[0], rankSeries)
	case OpSum:
		w.sum(n.Args)
	case OpProduct:
		w.notation.product(n.Args)
	case OpQuotient:
		w.notation.quotient(n.Args[0], n.Args[1])
	case OpPower:
		w.notation.power(n.Args[0], n.Args[1])
	case OpCall:
		w.notation.call(n)
	case OpRelation:
		w.relation(n)
	case OpSeries:
		w.notation.series(n.Args[0], n.Args[1])
	}
}

// operand writes n, in brackets if it holds together less than least.
func (w *writer) operand(n *Node, least rank) {
	if w.notation.rank(n) < least {
		w.notation.bracket(n)
		return
	}
	w.node(n)
}

func (w *writer) sum(terms []*Node) {
	for w.longestSum > 0 && len(terms) > w.longestSum {
		var blocks []*Node
		for block := range slices.Chunk(terms, w.longestSum) {
			blocks = append(blocks, chain(OpSum, block, 0))
		}
		terms = blocks
	}
	w.operand(terms[0], rankSum)
	for _, term := range terms[1:] {
		if w.beforeTerm != nil {
			w.beforeTerm(term)
		}
		op := "+"
		if term.Op == OpNeg {
			op, term = "-", term.Args[0]
		}
		w.notation.operator(op)
		w.operand(term, rankSeries)
	}
}

func (w *writer) relation(n *Node) {
	least := min(usualRank(n), rankComparison)
	if least == rankComparison {
		least = rankSum // a < b < c would read as a chain
	}
	w.operand(n.Args[0], least)
	w.notation.operator(n.Token)
	w.operand(n.Args[1], least)
}

func (w *writer) enclose(opening string, n *Node, closing string) {
	w.put(opening)
	w.node(n)
	w.put(closing)
}

func (w *writer) list(items []*Node, separator string) {
	for i, item := range items {
		if i > 0 {
			w.put(separator)
		}
		w.node(item)
	}
}

// slash writes a quotient on one line for a reader, who should not have to
// know that a/b/c means (a/b)/c.
func (w *writer) slash(top *Node, slash string, bottom *Node) {
	w.operand(top, rankProduct)
	w.put(slash)
	w.operand(bottom, rankPower)
}

// usualRank is the rank of n on one line, with functions written as calls.
func usualRank(n *Node) rank {
	switch n.Op {
	case OpRelation:
		switch n.Token {
		case "or":
			return rankOr
		case "and":
			return rankAnd
		}
		return rankComparison
	case OpSum, OpNeg:
		return rankSum
	case OpSeries:
		return rankSeries
	case OpQuotient:
		return rankQuotient
	case OpProduct:
		return rankProduct
	case OpPower:
		return rankPower
	}
	return rankAtom
}

// bookRank is the rank of n where exp is a power of e and sqrt is a radical.
func bookRank(n *Node) rank {
	if n.calls("exp") || n.calls("sqrt") || n.isScientific() {
		return rankPower
	}
	return usualRank(n)
}

// powerBase is x for x^n, and any other node itself.
func powerBase(n *Node) *Node {
	if n.Op == OpPower {
		return n.Args[0]
	}
	return n
}

// impulse takes delta(x) or delta(x, k) apart. A derivative is given as a
// count of primes if it is at most the third, and otherwise as its order.
func impulse(n *Node) (primes int, order *Node, ok bool) {
	if n.Token != "delta" || len(n.Args) == 0 || len(n.Args) > 2 {
		return 0, nil, false
	}
	if len(n.Args) == 1 {
		return 0, nil, true
	}
	k := n.Args[1]
	if k.Op == OpNumber && len(k.Token) == 1 && k.Token <= "3" {
		return int(k.Token[0] - '0'), nil, true
	}
	return 0, k, true
}
