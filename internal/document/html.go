package document

import (
	"html"
	"strconv"
	"strings"

	"github.com/ringdown-go/ringdown/internal/formula"
	"github.com/ringdown-go/ringdown/internal/textfile"
)

// htmlWidth is about how many characters of a formula fit across a phone. An equation is cut into
// pieces of that size, which flow like words: a wide screen shows them on one line.
const htmlWidth = 30

// HTMLBody writes the blocks alone, with MathML and inline SVG. The page around them styles the
// classes rows, equation, remark, scroll, matrix, good and bad.
func (d *Document) HTMLBody() string {
	var out htmlWriter
	for _, block := range d.Blocks {
		switch block := block.(type) {
		case Heading:
			tag := "h2"
			if block.Minor {
				tag = "h3"
			}
			out.put("<", tag, ">", escapeHTML(block.Text), "</", tag, ">\n")
		case Paragraph:
			out.line("<p>", Line(block), "</p>\n")
		case Rows:
			out.rows(block)
		case Table:
			out.table(block)
		case Matrix:
			out.matrix(block)
		case Figure:
			out.figure(block)
		}
	}
	return out.String()
}

func escapeHTML(text string) string { return html.EscapeString(textfile.Printable(text)) }

type htmlWriter struct{ strings.Builder }

func (w *htmlWriter) put(parts ...string) {
	for _, part := range parts {
		w.WriteString(part)
	}
}

func (w *htmlWriter) line(opening string, line Line, closing string) {
	w.put(opening)
	for _, span := range line {
		switch {
		case span.Math != nil:
			w.math(span.Math.MathMLLines(htmlWidth))
		case span.Tone != "":
			w.put(`<b class="`, escapeHTML(string(span.Tone)), `">`, escapeHTML(span.Text), "</b>")
		default:
			w.put(strings.ReplaceAll(escapeHTML(withMinus(span.Text)), gap, " &emsp;"))
		}
	}
	w.put(closing)
}

func (w *htmlWriter) math(pieces []string) {
	for i, piece := range pieces {
		if i > 0 {
			w.put("<wbr>")
		}
		w.put(`<math displaystyle="true">`, piece, "</math>")
	}
}

// rows keeps each label with its lines in a div, so that a printed page breaks between them. The
// longest label's length is --width.
func (w *htmlWriter) rows(rows Rows) {
	if len(rows) == 0 {
		return
	}
	width := 0
	for _, row := range rows {
		width = max(width, len([]rune(row.Label)))
	}
	w.put(`<dl class="rows" style="--width:`, strconv.Itoa(width), `">`, "\n<div><dt>", escapeHTML(rows[0].Label), "</dt>")
	for i, row := range rows {
		if row.Label != "" && i > 0 {
			w.put("</div><div><dt>", escapeHTML(row.Label), "</dt>")
		}
		if row.Equation == nil {
			w.line("<dd>", row.Line, "</dd>\n")
			continue
		}
		w.put(`<dd><span class="equation">`)
		w.math(row.Equation.mathML())
		if w.put("</span>"); len(row.Line) > 0 {
			w.line(` <span class="remark">`, row.Line, "</span>")
		}
		w.put("</dd>\n")
	}
	w.put("</div></dl>\n")
}

func (e *Equation) mathML() []string {
	var pieces []string
	if e.Pair {
		pieces = append(e.Left.MathMLLines(htmlWidth), `<mo stretchy="false" lspace="1em" rspace="1em">`+pairSign+"</mo>")
		pieces = append(pieces, e.Right.MathMLLines(htmlWidth)...)
	} else {
		pieces = e.Relation().MathMLLines(htmlWidth)
	}
	if e.isBareAndRounded() {
		pieces[0] = "<mo>≈</mo>" + pieces[0]
	}
	if e.Unit != "" {
		pieces[len(pieces)-1] += `<mspace width="0.4em"></mspace><mtext>` + escapeHTML(e.Unit) + "</mtext>"
	}
	return pieces
}

func (w *htmlWriter) table(t Table) {
	w.put(`<div class="scroll"><table>`, "\n<thead><tr>")
	for _, name := range t.Header {
		w.put("<th>", escapeHTML(name), "</th>")
	}
	w.put("</tr></thead>\n")
	for _, row := range t.Rows {
		w.put("<tr>")
		for _, cell := range row {
			w.line("<td>", cell, "</td>")
		}
		w.put("</tr>\n")
	}
	w.put("</table></div>\n")
}

// matrix gives its width in characters as --width, by which a printed page can shrink it to fit.
func (w *htmlWriter) matrix(m Matrix) {
	width := 0
	for _, line := range m.lines() {
		width = max(width, len([]rune(line)))
	}
	w.put(`<div class="scroll matrix" style="--width:`, strconv.Itoa(width), `"><math display="block">`)
	for k, factor := range m.factors() {
		if k == 2 {
			w.put("<mo>", m.sign(), "</mo>")
		}
		w.array(factor)
	}
	w.put("</math></div>\n")
}

func (w *htmlWriter) array(rows [][]*formula.Node) {
	w.put("<mrow><mo>[</mo><mtable>")
	for _, row := range rows {
		w.put("<mtr>")
		for _, entry := range row {
			w.put("<mtd>", entry.MathML(), "</mtd>")
		}
		w.put("</mtr>")
	}
	w.put("</mtable><mo>]</mo></mrow>")
}

func (w *htmlWriter) figure(f Figure) {
	w.put(`<figure style="--width:`, strconv.Itoa(f.Width), `px"`)
	if f.Readout != "" {
		w.put(` data-readout="`, html.EscapeString(f.Readout), `"`)
	}
	w.put(`><div class="scroll">`, f.SVG, "</div><figcaption>", escapeHTML(f.Caption), "</figcaption></figure>\n")
}
