package document

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/ringdown-go/ringdown/internal/formula"
	"github.com/ringdown-go/ringdown/internal/textfile"
)

// LaTeX writes a whole document for pdflatex.
func (d *Document) LaTeX() string {
	var out strings.Builder
	out.WriteString("\\documentclass{article}\n\\usepackage[margin=2cm]{geometry}\n\\usepackage{amsmath,array,graphicx,longtable}\n" +
		"\\setlength{\\parindent}{0pt}\n\\setlength{\\parskip}{4pt}\n\\allowdisplaybreaks\n\\begin{document}\n")
	if d.Title != "" {
		out.WriteString("\\section*{" + EscapeLaTeX(d.Title) + "}\n")
	}
	out.WriteString(d.LaTeXBody())
	out.WriteString("\\end{document}\n")
	return out.String()
}

// LaTeXBody writes the blocks alone. They need the packages amsmath, array, graphicx and longtable.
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
			out.WriteString(block.latex())
		case Matrix:
			out.WriteString("\\begin{center}\n" + fitted(`$`+block.latex()+`$`) + "\n\\end{center}\n")
		case Figure:
			out.WriteString(block.latex())
		case Table:
			out.WriteString(block.latex())
		}
	}
	return out.String()
}

// EscapeLaTeX keeps text from being read as markup, and spells what pdflatex's fonts lack.
func EscapeLaTeX(text string) string {
	var out strings.Builder
	for _, r := range textfile.Printable(text) {
		switch command := textCommand(r); {
		case r == '-' && strings.HasSuffix(out.String(), "-"): // two would join into a dash
			out.WriteString("{}-")
		case command != "":
			out.WriteString(command)
		case strings.ContainsRune(`_#$%&{}`, r):
			out.WriteString(`\` + string(r))
		case r <= unicode.MaxASCII, strings.ContainsRune(accentedLetters, r):
			out.WriteRune(r)
		default:
			out.WriteString(`\ensuremath{` + formula.Symbol(string(r)).LaTeX() + "}")
		}
	}
	return out.String()
}

// accentedLetters are those that pdflatex builds from its standard fonts.
const accentedLetters = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĂăĆćČčĎďĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŢţŤťŮůŰűŹźŻżŽž"

func textCommand(r rune) string {
	// Each character is followed by its command and a space.
	const commands = `\\textbackslash{} ^\textasciicircum{} ~\textasciitilde{} <\textless{} >\textgreater{} |\textbar{} ` +
		`[{[} ]{]} "\texttt{"} ≈\ensuremath{\approx} ±\ensuremath{\pm} ≤\ensuremath{\le} ≥\ensuremath{\ge} ≠\ensuremath{\ne} ` +
		`×\ensuremath{\times} ·\ensuremath{\cdot} −\ensuremath{-} →\ensuremath{\to} °\ensuremath{^\circ} ′\ensuremath{'} ` +
		`↔\ensuremath{\leftrightarrow} ∞\ensuremath{\infty} ` +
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
	return l.render(func(text string) string { return strings.ReplaceAll(EscapeLaTeX(withMinus(text)), gap, `\qquad `) },
		func(math *formula.Node) string { return "$" + math.LaTeX() + "$" })
}

// latex writes a list with the labels in its margin.
func (rows Rows) latex() string {
	if len(rows) == 0 {
		return ""
	}
	widest := "" // of the labels, or of a usual one, so that lists line up with each other
	var items strings.Builder
	for _, row := range rows {
		if row.Label != "" && widest == "" {
			widest = "fractions"
		}
		if len(row.Label) > len(widest) && len(row.Label) <= longestMarginLabel {
			widest = row.Label
		}
		items.WriteString(`\item[{\bfseries ` + EscapeLaTeX(row.Label) + `}\hfill] ` + row.latex() + "\n")
	}
	return `\begin{list}{}{\settowidth{\labelwidth}{\bfseries ` + EscapeLaTeX(widest) + `}\setlength{\labelsep}{1em}` +
		`\setlength{\leftmargin}{\dimexpr\labelwidth+1em}\setlength{\itemsep}{0pt}\setlength{\topsep}{0pt}` +
		`}\raggedright\setlength{\lineskip}{4pt}` + "\n" + items.String() + "\\end{list}\n"
}

const longestMarginLabel = 24

func (row Row) latex() string {
	if row.Equation == nil {
		return row.Line.latex()
	}
	lines := row.Equation.latexLines()
	for i, line := range lines {
		if i > 0 {
			line = `\qquad ` + line
		}
		if lines[i] = `$\displaystyle ` + line + "$"; len(line) > latexWidth && len(line) < longestFitted {
			lines[i] = fitted(lines[i])
		}
	}
	text := strings.Join(lines, "\\newline\n")
	if len(row.Line) > 0 {
		text += `\qquad\allowbreak ` + row.Line.latex()
	}
	return text
}

const (
	latexWidth    = 80   // about how many characters of a formula fit on a line
	longestFitted = 3000 // TeX cannot measure a box that is much longer
)

// fitted shrinks a box that is wider than the line.
func fitted(box string) string {
	return `\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{` + box + "}"
}

func (e *Equation) latexLines() []string {
	lines := e.Relation().LaTeXLines(latexWidth)
	if e.isBareAndRounded() {
		lines[0] = `\approx ` + lines[0]
	}
	for i := 0; e.Pair && i < len(lines); i++ {
		lines[i] = strings.Replace(lines[i], pairSign, `\quad\longleftrightarrow\quad`, 1)
	}
	if unit := EscapeLaTeX(e.Unit); strings.Contains(unit, `\`) { // such as Ω, whose command for text only TeX itself knows
		lines[len(lines)-1] += `\ ` + formula.Symbol(e.Unit).LaTeX()
	} else if unit != "" {
		lines[len(lines)-1] += `\ \text{` + unit + "}"
	}
	return lines
}

// latex uses arrays, as amsmath's matrices stop at ten columns.
func (m Matrix) latex() string {
	var factors []string
	for _, factor := range m.factors() {
		var rows []string
		for _, row := range factor {
			var cells []string
			for _, entry := range row {
				cells = append(cells, "{"+entry.LaTeX()+"}")
			}
			rows = append(rows, strings.Join(cells, " & "))
		}
		factors = append(factors, `\left[\begin{array}{`+strings.Repeat("c", len(factor[0]))+"}\n"+
			strings.Join(rows, "\\\\[3pt]\n")+"\n\\end{array}\\right]")
	}
	return factors[0] + factors[1] + strings.Replace(m.sign(), "≈", `\approx`, 1) + factors[2]
}

func (f Figure) latex() string {
	const pointsPerPixel, linePoints = 0.6, 480 // at which a picture's letters are as large as a caption's
	return fmt.Sprintf("\\begin{center}\n\\includegraphics[width=%.2f\\linewidth,height=0.85\\textheight,keepaspectratio]{%s}\\\\*\n{\\small %s}\n\\end{center}\n",
		min(1, float64(f.Width)*pointsPerPixel/linePoints), f.File, EscapeLaTeX(f.Caption))
}

func (t Table) latex() string {
	var out strings.Builder
	const keptWhole = 12 // rows; a longer table may run on to the next page
	opening, closing := `\par\smallskip\noindent\begin{tabular}`, `\end{tabular}\par\smallskip`
	if len(t.Rows) > keptWhole {
		opening, closing = `\begin{longtable}[l]`, `\end{longtable}`
	}
	out.WriteString(opening + "{@{}" + t.latexColumns() + "@{}}\n")
	cells := make([]string, len(t.Header))
	for i, name := range t.Header {
		cells[i] = `\textbf{` + EscapeLaTeX(name) + "}"
	}
	out.WriteString(strings.Join(cells, " & ") + "\\\\\\hline\n") // a repeated header would line up only on a second run
	for _, row := range t.Rows {
		cells = cells[:0]
		for _, cell := range row {
			cells = append(cells, "{"+cell.latex()+"}")
		}
		out.WriteString(strings.Join(cells, " & ") + "\\\\\n")
	}
	out.WriteString(closing + "\n")
	return out.String()
}

// latexColumns sets short columns as they are, and lets long ones share the rest of the line.
func (t Table) latexColumns() string {
	const lineCharacters, between = 96, 3
	widths, total := columnWidths(t.cells()), 0
	for _, width := range widths {
		total += width + between
	}
	fair := lineCharacters / max(len(widths), 1)
	room, wanted := lineCharacters, 0
	for _, width := range widths {
		if room -= between; width <= fair {
			room -= width
		} else {
			wanted += width
		}
	}
	var columns strings.Builder
	for _, width := range widths {
		if total <= lineCharacters || width <= fair {
			columns.WriteString("l")
		} else {
			fmt.Fprintf(&columns, `>{\raggedright\arraybackslash}p{%.2f\linewidth}`, float64(max(room*width/wanted, fair/2))/lineCharacters)
		}
	}
	return columns.String()
}
