// Package formula is the one tree in which results are written, and its printers.
package formula

// Op is the kind of a Node.
type Op int

// The kinds of Node.
const (
	OpNumber   Op = iota // Token is an unsigned integer or decimal, perhaps with an exponent: "1.5e-07"
	OpSymbol             // Token is a user's name, or "s" or "t"
	OpGreek              // Token is "pi", "alpha", "beta", "omega", "tau", "zeta", "phi" or "infinity", then perhaps "_" and a subscript
	OpNeg                // -Args[0]
	OpSum                // Args[0] + Args[1] + ...
	OpProduct            // Args[0] * Args[1] * ...
	OpQuotient           // Args[0] / Args[1]
	OpPower              // Args[0] ^ Args[1]
	OpCall               // Token(Args...)
	OpRelation           // Args[0] Token Args[1]: "<", ">", "<=", ">=", "=", "==", "!=", "≈", "and", "or"
	OpSeries             // the sum of Args[0] as the symbol Args[1] counts up from 0 without end
	OpElided             // Token stands for what is left out: "96 more terms"
)

// Node is an immutable formula.
type Node struct {
	Op      Op
	Token   string
	Args    []*Node
	Rounded bool // of a number, or of a node from which a rounded number was left out
}
