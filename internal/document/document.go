// Package document is what a command has to say, apart from its format: headings, labelled lines,
// equations, tables and figures. Each file beside this one writes it in one format.
package document

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ringdown-go/ringdown/internal/formula"
)

// Document is a title and what follows it.
type Document struct {
	Title  string
	Blocks []Block
}

// Block is a Heading, Paragraph, Rows, Table, Matrix or Figure.
type Block interface{ isBlock() }

// Heading starts a section, or with Minor a part of one.
type Heading struct {
	Text  string
	Minor bool
}

// Paragraph is running text.
type Paragraph Line

// Rows is a list of labelled lines and equations.
type Rows []Row

// Row is a label with an Equation, a Line, or the first followed by the second as a remark. A row with
// no label continues the one above.
type Row struct {
	Label    string
	Equation *Equation
	Line     Line
}

// Equation is Left = Right Unit, with ≈ where Right is rounded. Without Left it is Right alone.
type Equation struct {
	Left, Right *formula.Node
	Unit        string
	Pair        bool // the sides are a transform pair, Left ↔ Right
}

// Table is a grid of cells under a header.
type Table struct {
	Header []string
	Rows   [][]Line
}

// Matrix is the equation Entries·Unknowns = Right, with ≈ where a number in it is rounded.
type Matrix struct {
	Entries         [][]*formula.Node
	Unknowns, Right []*formula.Node
}

// Figure is a picture. HTML holds its SVG, Markdown and LaTeX name its File, and text leaves it out.
type Figure struct {
	Caption string
	SVG     string // markup, which is not escaped
	File    string // beside the document; of letters, digits, dots, hyphens and underscores
	Width   int    // its natural size, in CSS pixels
	Readout string // JSON for the page's script, of the values under the pointer
}

func (Matrix) isBlock()    {}
func (Figure) isBlock()    {}
func (Heading) isBlock()   {}
func (Paragraph) isBlock() {}
func (Rows) isBlock()      {}
func (Table) isBlock()     {}

// Line is text with formulas in it.
type Line []Span

// Span is a formula, or else text, which is shown as it is whatever characters it holds.
type Span struct {
	Text string
	Math *formula.Node
	Tone Tone // of the text
}

// Tone marks a verdict, in the formats that can.
type Tone string

// The tones, beside the plain one.
const (
	Good Tone = "good"
	Bad  Tone = "bad"
)

// Verdict returns "passed" or "FAILED".
func Verdict(passed bool) Line {
	if passed {
		return Line{{Text: "passed", Tone: Good}}
	}
	return Line{{Text: "FAILED", Tone: Bad}}
}

// NewLine joins strings, formulas and other lines. Anything else is printed as by fmt.
func NewLine(parts ...any) Line {
	var line Line
	for _, part := range parts {
		switch part := part.(type) {
		case *formula.Node:
			line = append(line, Span{Math: part})
		case Line:
			line = append(line, part...)
		default:
			line = append(line, Span{Text: fmt.Sprint(part)})
		}
	}
	return line
}

// gap is what a line's text has between two statements. Formats that would close it up spell it out.
const gap = "   "

// withMinus gives the negative numbers in a text a minus sign in place of their hyphen.
func withMinus(text string) string {
	words := strings.Split(text, " ")
	for i, word := range words {
		if rest, negative := strings.CutPrefix(word, "-"); negative && rest != "" && '0' <= rest[0] && rest[0] <= '9' {
			words[i] = "−" + rest
		}
	}
	return strings.Join(words, " ")
}

// Add appends blocks to the document.
func (d *Document) Add(blocks ...Block) { d.Blocks = append(d.Blocks, blocks...) }

// render writes a line with one function for its text and one for its formulas.
func (l Line) render(text func(string) string, math func(*formula.Node) string) string {
	var out strings.Builder
	for _, span := range l {
		if span.Math != nil {
			out.WriteString(math(span.Math))
		} else {
			out.WriteString(text(span.Text))
		}
	}
	return out.String()
}

// Relation returns the equation as one formula, without its unit.
func (e *Equation) Relation() *formula.Node {
	switch {
	case e.Left == nil:
		return e.Right
	case e.Pair:
		return formula.Relation(pairSign, e.Left, e.Right)
	case e.Right.IsRounded():
		return formula.Relation("≈", e.Left, e.Right)
	}
	return formula.Relation("=", e.Left, e.Right)
}

const pairSign = "↔"

// isBareAndRounded reports an equation that has no sign of its own to show that it is rounded.
func (e *Equation) isBareAndRounded() bool { return e.Left == nil && e.Right.IsRounded() }

func (m Matrix) sign() string {
	if slices.ContainsFunc(slices.Concat(append(slices.Clone(m.Entries), m.Right)...), (*formula.Node).IsRounded) {
		return "≈"
	}
	return "="
}

// factors returns the matrix and the two vectors, each as rows of cells.
func (m Matrix) factors() [3][][]*formula.Node {
	return [3][][]*formula.Node{m.Entries, slices.Collect(slices.Chunk(m.Unknowns, 1)), slices.Collect(slices.Chunk(m.Right, 1))}
}

// CSVText returns text as a CSV field that a spreadsheet will not take for a formula.
func CSVText(text string) string {
	if trimmed := strings.TrimLeft(text, " "); trimmed != "" && strings.ContainsRune("=+-@\t\r", rune(trimmed[0])) {
		return "'" + text
	}
	return text
}
