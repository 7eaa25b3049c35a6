package document

import (
	"strings"

	"github.com/ringdown-go/ringdown/internal/formula"
	"github.com/ringdown-go/ringdown/internal/textfile"
)

// Markdown writes the document with GitHub's tables and mathematics.
func (d *Document) Markdown() string {
	if d.Title == "" {
		return d.MarkdownBody()
	}
	return "# " + EscapeMarkdown(d.Title) + "\n\n" + d.MarkdownBody()
}

// MarkdownBody writes the blocks alone.
func (d *Document) MarkdownBody() string {
	var parts []string
	for _, block := range d.Blocks {
		switch block := block.(type) {
		case Heading:
			marks := "## "
			if block.Minor {
				marks = "### "
			}
			parts = append(parts, marks+EscapeMarkdown(block.Text))
		case Paragraph:
			parts = append(parts, Line(block).markdown())
		case Rows:
			parts = append(parts, block.markdown()...)
		case Table:
			parts = append(parts, block.markdown())
		case Matrix:
			parts = append(parts, mathBlock(block.latex()))
		case Figure:
			caption := EscapeMarkdown(block.Caption)
			parts = append(parts, "!["+caption+"]("+block.File+")", "*"+caption+"*")
		}
	}
	return strings.Join(parts, "\n\n") + "\n"
}

// EscapeMarkdown keeps text from being read as markup.
func EscapeMarkdown(text string) string {
	var out strings.Builder
	text = textfile.Printable(text)
	rest := strings.TrimLeft(text, "0123456789")
	isListItem := rest != text && (strings.HasPrefix(rest, ". ") || strings.HasPrefix(rest, ") "))
	for i, r := range text {
		if isListItem && i == len(text)-len(rest) ||
			strings.ContainsRune("\\`*_[]<>|$&~#", r) || i == 0 && strings.ContainsRune("-+=", r) {
			out.WriteByte('\\')
		}
		out.WriteRune(r)
	}
	return out.String()
}

func (l Line) markdown() string {
	return l.render(func(text string) string { return strings.ReplaceAll(EscapeMarkdown(text), gap, " &emsp; ") },
		func(math *formula.Node) string { return "$`" + math.LaTeX() + "`$" })
}

func mathBlock(latex string) string { return "```math\n" + latex + "\n```" }

func (rows Rows) markdown() []string {
	var parts []string
	for _, row := range rows {
		text, display := row.Line.markdown(), ""
		if row.Equation != nil {
			switch lines := row.Equation.latexLines(); {
			case len(lines) > 1:
				display = mathBlock("\\begin{aligned}\n&" + strings.Join(lines, "\\\\\n&\\qquad ") + "\n\\end{aligned}")
			case text == "" && row.Equation.Unit != "": // a result stands out
				display = mathBlock(lines[0])
			default: // a step stays beside its label and its remark
				text = strings.TrimSuffix("$`\\displaystyle "+lines[0]+"`$ &emsp; "+text, " &emsp; ")
			}
		}
		if row.Label != "" {
			text = strings.TrimSuffix("**"+EscapeMarkdown(strings.TrimSpace(row.Label))+"** &emsp; "+text, " &emsp; ")
		} else if text != "" && len(parts) > 0 {
			text = "&emsp;&emsp; " + text
		}
		for _, part := range []string{strings.TrimSpace(text), display} {
			if part != "" {
				parts = append(parts, part)
			}
		}
	}
	return parts
}

func (t Table) markdown() string {
	var out strings.Builder
	for _, name := range t.Header {
		out.WriteString("| " + EscapeMarkdown(name) + " ")
	}
	out.WriteString("|\n" + strings.Repeat("|---", len(t.Header)) + "|")
	for _, row := range t.Rows {
		out.WriteByte('\n')
		for _, cell := range row {
			out.WriteString("| " + cell.markdown() + " ")
		}
		out.WriteByte('|')
	}
	return out.String()
}
