package netlist

// Pos is a place in a file. Line and Column count from 1; 0 means unknown.
type Pos struct {
	File   string
	Line   int
	Column int
}

// Diagnostic is a note or an error with its place.
type Diagnostic struct {
	Pos     Pos
	Message string
	Source  string // the line at Pos, where showing it helps
}
