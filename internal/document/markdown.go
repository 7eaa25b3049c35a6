package document

import (
	"strings"

	"github.com/ringdown-go/ringdown/internal/formula"
)

// Markdown writes the document with GitHub's tables and mathematics.
func (d *Document) Markdown() string {
	var parts []string
	if d.Title != "" {
		parts = append(parts, "# "+EscapeMarkdown(d.Title))
	}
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
		}
	}
	return strings.Join(parts, "\n\n") + "\n"
}

// EscapeMarkdown keeps text from being read as markup.
func EscapeMarkdown(text string) string {
	var out strings.Builder
	for i, r := range Printable(text) {
		if strings.ContainsRune("\\`*_[]<>|$&~#", r) || i == 0 && strings.ContainsRune("-+=", r) {
			out.WriteByte('\\')
		}
		out.WriteRune(r)
	}
	return out.String()
}

func (l Line) markdown() string {
	return l.render(EscapeMarkdown, func(math *formula.Node) string { return "$`" + math.LaTeX() + "`$" })
}

func (rows Rows) markdown() []string {
	var parts []string
	for _, row := range rows {
		lead := row.Line.markdown()
		if row.Label != "" {
			lead = strings.TrimSpace("**" + EscapeMarkdown(row.Label) + "** " + lead)
		}
		if lead != "" {
			parts = append(parts, lead)
		}
		if row.Equation != nil {
			parts = append(parts, "```math\n"+row.Equation.latex()+"\n```")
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
