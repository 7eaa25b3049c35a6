package report

import (
	"bytes"
	"cmp"
	"embed"
	"fmt"
	htmltemplate "html/template"
	"io"
	"os"
	"strings"
	texttemplate "text/template"

	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/textfile"
)

// Format is the kind of file that a report is.
type Format string

// The formats. A PDF is the HTML page as a browser prints it.
const (
	HTML     Format = "html"
	Markdown Format = "markdown"
	LaTeX    Format = "latex"
	PDF      Format = "pdf"
)

func (f Format) extension() string {
	switch f {
	case Markdown:
		return ".md"
	case LaTeX:
		return ".tex"
	}
	return "." + string(f)
}

func (f Format) isPage() bool { return f == HTML || f == PDF }

//go:embed templates
var templates embed.FS

func builtIn(name string) string {
	content, err := templates.ReadFile("templates/" + name)
	if err != nil {
		panic(err) // the names are constants
	}
	return string(content)
}

// BuiltInTemplate returns the template that a course's own replaces.
func BuiltInTemplate(format Format) string {
	if format == PDF {
		format = HTML
	}
	return builtIn("report" + format.extension())
}

// renderer is a parsed template of either kind.
type renderer interface {
	Execute(w io.Writer, data any) error
}

// loadTemplate parses a template, and tries it so that a misspelt field is found at once.
func loadTemplate(format Format, path string) (template renderer, err error) {
	text := BuiltInTemplate(format)
	if path != "" {
		content, err := os.ReadFile(path)
		if err != nil {
			return nil, fmt.Errorf("--template: %w", err)
		}
		text = strings.TrimPrefix(string(content), "\ufeff")
	}
	switch name := cmp.Or(path, "built-in"); format {
	case HTML, PDF:
		template, err = htmltemplate.New(name).Option("missingkey=error").Parse(text)
	case LaTeX: // whose own braces would be mistaken for the usual delimiters
		template, err = texttemplate.New(name).Option("missingkey=error").Delims("<<", ">>").Parse(text)
	default:
		template, err = texttemplate.New(name).Option("missingkey=error").Parse(text)
	}
	if err != nil || path == "" {
		return template, err
	}
	const mark = "ringdown"
	var trial strings.Builder
	heading := []document.Block{document.Heading{Text: mark + "-content"}}
	page := page{mark, mark, mark, mark, mark, Passed, sections{heading, heading, heading, heading, heading, heading, heading}}
	if err := template.Execute(&trial, page.fields(format)); err != nil {
		return nil, err
	}
	if !strings.Contains(trial.String(), mark+"-content") {
		return nil, fmt.Errorf("%s shows neither .Body nor any section of the report (--print-template shows an example)", path)
	}
	return template, nil
}

// page is one report, before it takes a format.
type page struct {
	title, author, course string
	name, source          string
	status                Status
	sections
}

// sections are the parts of a report, which a template may place one by one.
type sections struct {
	circuit, working, results, plots, measurements, checks, notes []document.Block
}

// fields returns what a template may use, all of it safe in the format.
func (p page) fields(format Format) map[string]any {
	text := func(s string) any { return textfile.Printable(s) } // html/template escapes by context
	write, markup := (*document.Document).HTMLBody, func(s string) any { return htmltemplate.HTML(s) }
	switch format {
	case Markdown:
		text = func(s string) any { return document.EscapeMarkdown(s) }
		write = func(d *document.Document) string { return d.MarkdownBody() + "\n" }
	case LaTeX:
		text = func(s string) any { return document.EscapeLaTeX(s) }
		write = (*document.Document).LaTeXBody
	}
	fields := map[string]any{
		"Title": text(p.title), "Author": text(p.author), "Course": text(p.course),
		"Name": text(p.name), "Source": text(p.source), "Status": string(p.status),
	}
	var body strings.Builder
	for _, section := range []struct {
		name   string
		blocks []document.Block
	}{
		{"Circuit", p.circuit}, {"Working", p.working}, {"Results", p.results}, {"Plots", p.plots},
		{"Measurements", p.measurements}, {"Checks", p.checks}, {"Notes", p.notes},
	} {
		start := body.Len()
		if len(section.blocks) > 0 {
			body.WriteString(write(&document.Document{Blocks: section.blocks}))
		}
		fields[section.name] = markup(body.String()[start:])
	}
	fields["Body"] = markup(body.String())
	if format.isPage() {
		fields["Style"], fields["Script"] = htmltemplate.CSS(builtIn("style.css")), htmltemplate.JS(builtIn("readout.js"))
	}
	return fields
}

func (w *writer) render(job Job, r *composer) ([]byte, error) {
	p := page{cmp.Or(r.circuit.Title, job.Name), w.Author, w.Course, job.name(), job.Name, r.entry.Status, r.sections}
	if row := job.Row; row != nil {
		p.title, p.author, p.course = cmp.Or(row.Title, p.title), cmp.Or(row.Author, p.author), cmp.Or(row.Course, p.course)
	}
	var out bytes.Buffer
	err := w.template.Execute(&out, p.fields(w.Format))
	return out.Bytes(), err
}
