package document

import (
	"strings"
	"unicode"

	"github.com/ringdown-go/ringdown/internal/formula"
)

// LaTeX writes a whole document for pdflatex.
func (d *Document) LaTeX() string {
	var out strings.Builder
	out.WriteString("\\documentclass{article}\n\\usepackage[margin=2cm]{geometry}\n\\usepackage{amsmath,longtable}\n" +
		"\\setlength{\\parindent}{0pt}\n\\setlength{\\parskip}{4pt}\n\\allowdisplaybreaks\n\\begin{document}\n")
	if d.Title != "" {
		out.WriteString("\\section*{" + EscapeLaTeX(d.Title) + "}\n")
	}
	out.WriteString(d.LaTeXBody())
	out.WriteString("\\end{document}\n")
	return out.String()
}

// LaTeXBody writes the blocks alone. They need the packages amsmath and longtable.
func (d *Document) LaTeXBody() string {
	var out strings.Builder
	for _, block := range d.Blocks {
		switch block := block.(type) {
		case Heading:
			command := `\subsection*{`
			if block.Minor {
				command = `\subsubsection*{`
			}
			out.WriteString(command + EscapeLaTeX(block.Text) + "}\n")
		case Paragraph:
			out.WriteString(Line(block).latex() + "\n\n")
		case Rows:
			for _, row := range block {
				out.WriteString(row.latex())
			}
		case Table:
			out.WriteString(block.latex())
		}
	}
	return out.String()
}

// EscapeLaTeX keeps text from being read as markup, and spells what pdflatex's fonts lack.
func EscapeLaTeX(text string) string {
	var out strings.Builder
	for _, r := range Printable(text) {
		switch command := textCommand(r); {
		case command != "":
			out.WriteString(command)
		case strings.ContainsRune(`_#$%&{}`, r):
			out.WriteString(`\` + string(r))
		case r <= unicode.MaxASCII:
			out.WriteRune(r)
		default:
			out.WriteString(`\ensuremath{` + formula.Symbol(string(r)).LaTeX() + "}")
		}
	}
	return out.String()
}

func textCommand(r rune) string {
	// Each character is followed by its command and a space.
	const commands = `\\textbackslash{} ^\textasciicircum{} ~\textasciitilde{} <\textless{} >\textgreater{} |\textbar{} ` +
		`[{[} ]{]} "\texttt{"} ≈\ensuremath{\approx} ±\ensuremath{\pm} ≤\ensuremath{\le} ≥\ensuremath{\ge} ≠\ensuremath{\ne} ` +
		`×\ensuremath{\times} ·\ensuremath{\cdot} −\ensuremath{-} →\ensuremath{\to} °\ensuremath{^\circ} ′\ensuremath{'} ` +
		`⁻\ensuremath{^-} ⁺\ensuremath{^+} ₀\ensuremath{_0} ²\ensuremath{^2} √\ensuremath{\surd} …\dots{} –-- —--- ’' `
	if r == ' ' {
		return ""
	}
	_, rest, found := strings.Cut(" "+commands, " "+string(r))
	if !found {
		return ""
	}
	command, _, _ := strings.Cut(rest, " ")
	return command
}

func (l Line) latex() string {
	return l.render(EscapeLaTeX, func(math *formula.Node) string { return "$" + math.LaTeX() + "$" })
}

func (row Row) latex() string {
	text := row.Line.latex()
	if row.Label != "" {
		text = `\textbf{` + EscapeLaTeX(row.Label) + `}\quad ` + text
	}
	if row.Equation != nil {
		if text != "" {
			text += "\\nopagebreak\n"
		}
		return text + "\\[" + row.Equation.latex() + "\\]\n"
	}
	return text + "\n\n"
}

// latexWidth is about how many characters of a formula fit on a line.
const latexWidth = 80

func (e *Equation) latex() string {
	lines := e.Relation().LaTeXLines(latexWidth)
	if e.Left == nil && e.Right.IsRounded() {
		lines[0] = `\approx ` + lines[0]
	}
	if e.Unit != "" {
		lines[len(lines)-1] += `\ \text{` + EscapeLaTeX(e.Unit) + "}"
	}
	if len(lines) == 1 {
		return lines[0]
	}
	return "\\begin{aligned}\n&" + strings.Join(lines, "\\\\\n&\\qquad ") + "\n\\end{aligned}"
}

func (t Table) latex() string {
	var out strings.Builder
	out.WriteString(`\begin{longtable}[l]{` + strings.Repeat("l", len(t.Header)) + "}\n")
	cells := make([]string, len(t.Header))
	for i, name := range t.Header {
		cells[i] = `\textbf{` + EscapeLaTeX(name) + "}"
	}
	out.WriteString(strings.Join(cells, " & ") + "\\\\\\hline\\endhead\n")
	for _, row := range t.Rows {
		cells = cells[:0]
		for _, cell := range row {
			cells = append(cells, "{"+cell.latex()+"}")
		}
		out.WriteString(strings.Join(cells, " & ") + "\\\\\n")
	}
	out.WriteString("\\end{longtable}\n")
	return out.String()
}
