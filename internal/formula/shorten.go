package formula

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const (
	operatorSize  = 3  // " + "
	elisionSize   = 22 // "[… 96 more terms …]" and its operator
	longestNumber = 60 // Shorten keeps a number of this length whatever the budget
)

// Size is about the length of n as text.
func (n *Node) Size() int {
	size := len(n.Token)
	for _, arg := range n.Args {
		size += arg.Size()
	}
	return size + n.punctuation()
}

// punctuation is the room that n's own operators and brackets take.
func (n *Node) punctuation() int {
	switch n.Op {
	case OpSum:
		return operatorSize * (len(n.Args) - 1)
	case OpProduct, OpNeg, OpPower:
		return max(1, len(n.Args)-1)
	case OpQuotient, OpRelation, OpCall:
		return 2
	case OpSeries, OpElided:
		return 8
	}
	return 0
}

// Shorten returns n itself if its Size is within budget. Otherwise it leaves
// out the middle of long sums and products, and very long numbers, to come
// near the budget. The result is for reading, not for evaluating.
func (n *Node) Shorten(budget int) *Node {
	size := n.Size()
	switch {
	case size <= budget:
		return n
	case n.Op == OpNumber && size > longestNumber:
		digits, exponent := splitDecimal(n.Token)
		about := scientific(digits[:min(len(digits), 8)], exponent)
		return Elided(fmt.Sprintf("%d-digit number near %s", max(len(digits), exponent+1), about)).markedIf(n.Rounded)
	}
	short := *n
	switch n.Op {
	case OpSum:
		short.Args = keepEnds(n.Args, budget, "terms")
	case OpProduct:
		if len(n.Args) > 8 { // a short product is one term, and reads as a whole
			short.Args = keepEnds(n.Args, budget, "factors")
		}
	}
	short.Args = share(short.Args, budget-short.punctuation())
	return &short
}

// keepEnds keeps the first and last operands, and as many next to them as fit.
func keepEnds(operands []*Node, budget int, noun string) []*Node {
	if len(operands) < 4 {
		return operands
	}
	head, tail := 1, len(operands)-1 // operands[head:tail] are left out
	budget -= operands[0].Size() + operands[tail].Size() + elisionSize
	for head < tail {
		fromEnd := head > 2*(len(operands)-tail) // leading terms say more
		next := operands[head]
		if fromEnd {
			next = operands[tail-1]
		}
		if budget -= next.Size() + operatorSize; budget < 0 {
			break
		}
		if fromEnd {
			tail--
		} else {
			head++
		}
	}
	count := 0
	for _, operand := range operands[head:tail] {
		count += operand.standsFor()
	}
	gap := Elided(fmt.Sprintf("%d more %s", count, noun))
	left := &Node{Op: OpSum, Args: operands[head:tail]}
	if tail-head < 2 || left.Size() <= gap.Size() {
		return operands
	}
	gap.Rounded = left.IsRounded()
	return slices.Concat(operands[:head], []*Node{gap}, operands[tail:])
}

// share shortens operands to a common budget. The small ones go first, so that
// the large ones get what those leave over.
func share(operands []*Node, budget int) []*Node {
	sizes, order := make([]int, len(operands)), make([]int, len(operands))
	for i, operand := range operands {
		sizes[i], order[i] = operand.Size(), i
	}
	slices.SortStableFunc(order, func(i, j int) int { return sizes[i] - sizes[j] })
	short := make([]*Node, len(operands))
	for done, i := range order {
		short[i] = operands[i].Shorten(budget / (len(operands) - done))
		budget -= short[i].Size()
	}
	return short
}

// standsFor returns how many operands n is: more than one where it is a gap left by an earlier cut.
func (n *Node) standsFor() int {
	if n.Op == OpElided {
		word, _, _ := strings.Cut(n.Token, " more ")
		if count, err := strconv.Atoi(word); err == nil {
			return count
		}
	}
	return 1
}

// IsShortened reports whether a part of n is left out.
func (n *Node) IsShortened() bool {
	return n.Op == OpElided || slices.ContainsFunc(n.Args, (*Node).IsShortened)
}
