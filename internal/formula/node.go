// Package formula is the one tree in which results are written, and its printers.
package formula

// Op is the kind of a Node.
type Op int

// The kinds of Node.
const (
	OpNumber   Op = iota // Text is an unsigned integer or decimal, perhaps with an exponent: "1.5e-07"
	OpSymbol             // Text is a user's name, or "s" or "t"
	OpGreek              // Text is "pi", "alpha", "beta", "omega", "tau", "zeta", "phi" or "infinity", then perhaps "_" and a subscript
	OpNeg                // -Args[0]
	OpSum                // Args[0] + Args[1] + ...
	OpProduct            // Args[0] * Args[1] * ...
	OpQuotient           // Args[0] / Args[1]
	OpPower              // Args[0] ^ Args[1]
	OpCall               // Text(Args...)
	OpRelation           // Args[0] Text Args[1]: "<", ">", "<=", ">=", "==", "!=", "≈", "and", "or"
	OpSeries             // the sum of Args[0] as the symbol Args[1] counts up from 0 without end
	OpElided             // Text stands for what is left out: "96 more terms"
)

// Node is an immutable formula.
type Node struct {
	Op      Op
	Text    string
	Args    []*Node
	Rounded bool // of a number
}
