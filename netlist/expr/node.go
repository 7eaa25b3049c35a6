// Package expr parses the expressions of netlists and the formulas typed on a command line.
package expr

import "math/big"

// Op is the kind of a Node.
type Op int

// The kinds of Node.
const (
	Number Op = iota // Value
	Name             // Name
	Neg              // -Args[0]
	Add              // Args[0] + Args[1]
	Sub              // Args[0] - Args[1]
	Mul              // Args[0] * Args[1]
	Div              // Args[0] / Args[1]
	Pow              // Args[0] ^ Args[1]
	Call             // Name(Args...), with Name in lower case
)

// Node is an expression tree. Nodes are never changed once built, and subtrees may be shared.
type Node struct {
	Op     Op
	Value  *big.Rat
	Name   string
	Primes int // derivative order of a Name in an equation: 2 for y''
	Args   []*Node
	Offset int // byte offset in the parsed text
}

// Error is a fault at a byte offset of an expression's text.
type Error struct {
	Offset  int
	Message string
}

func (e *Error) Error() string { return e.Message }
