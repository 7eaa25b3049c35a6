package report

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"html/template"
	"slices"
	"strconv"
	"strings"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/present"
	"github.com/ringdown-go/ringdown/internal/textfile"
)

// The files that list a batch.
const (
	indexFile   = "index.html"
	summaryFile = "summary.csv"
)

func (w *writer) writeIndex(entries []Entry) error {
	index, err := indexPage(cmp.Or(w.Course, "Lab reports"), entries)
	if err != nil {
		return err
	}
	summary, err := summaryCSV(entries)
	if err != nil {
		return err
	}
	return w.folder.write(file{summaryFile, summary}, file{indexFile, index})
}

// Tally counts entries by status.
type Tally map[Status]int

func (t Tally) String() string {
	total, noun := t[Passed]+t[Failed]+t[Broken], "circuits"
	if total == 1 {
		noun = "circuit"
	}
	text := fmt.Sprintf("%d %s: %d passed", total, noun, t[Passed])
	if t[Failed] > 0 {
		text += fmt.Sprintf(", %d failed", t[Failed])
	}
	if t[Broken] > 0 {
		text += fmt.Sprintf(", %d with no report", t[Broken])
	}
	return text
}

func indexPage(title string, entries []Entry) ([]byte, error) {
	type row struct {
		Entry
		Character string
		Figures   []string
	}
	rows, tally := make([]row, len(entries)), Tally{}
	for i, e := range entries {
		tally[e.Status]++
		if rows[i].Entry = e; e.Status != Broken {
			rows[i].Character, rows[i].Figures = strings.Trim(e.Stability+", "+e.Damping, ", "), e.figures()
		}
	}
	page, err := template.New(indexFile).Parse(builtIn(indexFile))
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = page.Execute(&out, map[string]any{"Title": title, "Tally": tally.String(), "Rows": rows, "Style": template.CSS(builtIn("style.css"))})
	return out.Bytes(), err
}

// figures returns an entry's key figures, for a reader.
func (e Entry) figures() []string {
	const digits, longest = 5, 60
	limit := func(v exact.Value) string {
		if v.IsNumber() {
			return present.Figure(v.Float64(), e.Output.Unit, digits)
		}
		return exact.Readable(digits).Of(v).Shorten(longest).Text()
	}
	course := e.Output.Name + " from " + limit(*e.Output.Initial)
	if e.Output.Final != nil {
		course += " to " + limit(*e.Output.Final)
	}
	figures := []string{course}
	if len(e.Values) > 0 {
		figures = []string{settingsText(e.Values), course}
	}
	for _, m := range e.Measurements {
		value := "no value"
		if m.Value != nil {
			value = present.Figure(*m.Value, m.Unit, digits)
		}
		figures = append(figures, m.Name+": "+value)
	}
	return figures
}

// summaryCSV gives each value of a table of parameters, and each measurement, a column of its own.
func summaryCSV(entries []Entry) ([]byte, error) {
	header := []string{"name", "source", "title", "status", "report", "stability", "damping", "output", "unit", "initial", "final", "problems"}
	columns := map[string]int{}
	rows := make([][]string, len(entries))
	for i, e := range entries {
		row := []string{e.Name, e.Source, e.Title, string(e.Status), e.File, e.Stability, e.Damping, e.Output.Name, e.Output.Unit,
			limitField(e.Output.Initial), limitField(e.Output.Final), problemsField(e.Problems)}
		put := func(name, value string) {
			if columns[name] == 0 {
				columns[name], header = len(header), append(header, name)
			}
			row = append(row, make([]string, len(header)-len(row))...)
			row[columns[name]] = value
		}
		for _, setting := range e.Values {
			put("set "+setting.Name, setting.Value)
		}
		for _, m := range e.Measurements {
			if put("meas "+m.Name, ""); m.Value != nil {
				put("meas "+m.Name, strconv.FormatFloat(*m.Value, 'g', -1, 64))
			}
		}
		rows[i] = row
	}
	rows = slices.Insert(rows, 0, header)
	for i, row := range rows {
		rows[i] = append(row, make([]string, len(header)-len(row))...)
		for k, field := range row {
			if _, err := strconv.ParseFloat(field, 64); err != nil { // a number's own minus sign is no formula
				rows[i][k] = document.CSVText(textfile.Printable(field))
			}
		}
	}
	var out bytes.Buffer
	err := csv.NewWriter(&out).WriteAll(rows)
	return out.Bytes(), err
}

func limitField(v *exact.Value) string {
	if v == nil {
		return ""
	}
	return fmt.Sprint(present.Number(*v))
}

// problemsField puts problems on one line, without the indented excerpts and carets that follow a message.
func problemsField(problems []string) string {
	lines := strings.Split(strings.Join(problems, "\n"), "\n")
	return strings.Join(slices.DeleteFunc(lines, func(line string) bool { return strings.HasPrefix(line, " ") }), "; ")
}
