package document

import (
	"strings"
	"unicode/utf8"

	"github.com/ringdown-go/ringdown/internal/formula"
	"github.com/ringdown-go/ringdown/internal/textfile"
)

// Text writes the document for a terminal.
func (d *Document) Text() string {
	var out strings.Builder
	if d.Title != "" {
		out.WriteString(textfile.Printable(d.Title) + "\n")
	}
	indent, afterHeading := "", d.Title != ""
	for _, block := range d.Blocks {
		if _, isFigure := block.(Figure); isFigure {
			continue
		}
		if _, isHeading := block.(Heading); out.Len() > 0 && (isHeading || !afterHeading) {
			out.WriteByte('\n')
		}
		afterHeading = false
		var lines []string
		switch block := block.(type) {
		case Heading:
			if !block.Minor {
				indent = ""
			}
			out.WriteString(indent + textfile.Printable(block.Text) + "\n")
			indent, afterHeading = "  ", true
		case Paragraph:
			lines = []string{Line(block).Text()}
		case Rows:
			lines = aligned(block.cells())
		case Table:
			lines = aligned(block.cells())
		case Matrix:
			lines = block.lines()
		}
		for _, line := range lines {
			out.WriteString(strings.TrimRight(indent+line, " ") + "\n")
		}
	}
	return out.String()
}

// Text writes the line for a terminal.
func (l Line) Text() string { return l.render(textfile.Printable, (*formula.Node).Text) }

func (rows Rows) cells() [][]string {
	cells := make([][]string, len(rows))
	for i, row := range rows {
		text := row.Line.Text()
		if e := row.Equation; e != nil {
			equation := e.Relation().Text()
			if e.isBareAndRounded() {
				equation = "≈ " + equation
			}
			text = strings.TrimSpace(textfile.Printable(equation)+" "+textfile.Printable(e.Unit)) + gap + text
		}
		cells[i] = []string{textfile.Printable(row.Label), text}
	}
	return cells
}

func (t Table) cells() [][]string {
	cells := [][]string{nil}
	for _, name := range t.Header {
		cells[0] = append(cells[0], textfile.Printable(name))
	}
	for _, row := range t.Rows {
		var texts []string
		for _, cell := range row {
			texts = append(texts, cell.Text())
		}
		cells = append(cells, texts)
	}
	return cells
}

// lines writes one row of the equation to a line, with the sign on the middle one.
func (m Matrix) lines() []string {
	lines := make([]string, len(m.Entries))
	for k, factor := range m.factors() {
		cells := make([][]string, len(factor))
		for r, row := range factor {
			for _, entry := range row {
				cells[r] = append(cells[r], entry.Text())
			}
			cells[r] = append(cells[r], "]")
		}
		for r, row := range aligned(cells) {
			switch {
			case k == 2 && r == (len(lines)-1)/2:
				lines[r] += " " + m.sign() + " "
			case k == 2:
				lines[r] += "   "
			case k == 1:
				lines[r] += " "
			}
			lines[r] += "[ " + strings.TrimSuffix(row, " ]") + "]"
		}
	}
	return lines
}

func columnWidths(cells [][]string) []int {
	var widths []int
	for _, row := range cells {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	return widths
}

// aligned pads cells into columns, leaving out a column that is empty.
func aligned(cells [][]string) []string {
	widths := columnWidths(cells)
	lines := make([]string, len(cells))
	for r, row := range cells {
		var line strings.Builder
		for i, cell := range row {
			if line.WriteString(cell); i+1 < len(row) && widths[i] > 0 {
				line.WriteString(strings.Repeat(" ", widths[i]-utf8.RuneCountInString(cell)+2))
			}
		}
		lines[r] = line.String()
	}
	return lines
}
