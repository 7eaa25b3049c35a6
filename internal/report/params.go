package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/ringdown-go/ringdown/internal/batch"
	"github.com/ringdown-go/ringdown/netlist"
)

// Row is one line of a table of parameters.
type Row struct {
	Pos                         netlist.Pos
	Name, Title, Author, Course string
	Values                      []Setting
	Err                         error // what is wrong with this line alone
}

// Setting is the value of a parameter, a symbol or an element.
type Setting struct{ Name, Value string }

func settingsText(settings []Setting) string {
	texts := make([]string, len(settings))
	for i, s := range settings {
		texts[i] = s.Name + " = " + s.Value
	}
	return strings.Join(texts, ", ")
}

// relocated moves a diagnostic about one of the row's values from the flag that the netlist reader
// takes it for, to the row.
func (row *Row) relocated(d netlist.Diagnostic) netlist.Diagnostic {
	if slices.ContainsFunc(row.Values, func(s Setting) bool { return isAboutSetting(d, s.Name) }) {
		d.Pos, d.Source = row.Pos, ""
	}
	return d
}

func isAboutSetting(d netlist.Diagnostic, name string) bool { return d.Pos.File == "--set "+name }

func (row *Row) locate(err error) error {
	var faults netlist.Diagnostics
	if !errors.As(err, &faults) {
		return err
	}
	for i, fault := range faults {
		faults[i] = row.relocated(fault)
	}
	return faults
}

// role is what a column holds.
type role int

const (
	ignored role = iota
	value
	label
	title
	author
	course
)

// roleOf returns the role of a column that the netlist does not name.
func roleOf(heading string) (role, bool) {
	switch strings.ToLower(heading) {
	case "name", "id", "student", "student id":
		return label, true
	case "title":
		return title, true
	case "author":
		return author, true
	case "course":
		return course, true
	}
	return ignored, strings.HasPrefix(heading, "#")
}

// ParameterJobs returns a job for each row of a CSV file whose header names parameters, symbols or
// elements of the netlist. The notes say which columns were passed over.
func ParameterJobs(ctx context.Context, circuit batch.File, csvPath string, options netlist.Options) (jobs []Job, notes []netlist.Diagnostic, err error) {
	if _, err := netlist.ReadFile(ctx, circuit.Path, options); err != nil {
		return nil, nil, err
	}
	known := map[string]bool{}
	isSettable := func(name string) bool {
		if _, asked := known[name]; !asked {
			trial := options
			trial.Set = map[string]string{name: "1"}
			var faults netlist.Diagnostics
			_, err := netlist.ReadFile(ctx, circuit.Path, trial)
			known[name] = !errors.As(err, &faults) || !slices.ContainsFunc(faults, func(d netlist.Diagnostic) bool { return isAboutSetting(d, name) })
		}
		return known[name]
	}
	table, err := readSheet(csvPath, isSettable)
	if err != nil {
		return nil, nil, err
	}
	roles, notes, err := table.roles(isSettable, options.Set)
	if err != nil {
		return nil, nil, err
	}
	if table.legacy {
		notes = append(notes, netlist.Diagnostic{Pos: netlist.Pos{File: csvPath}, Message: "it is read as Windows-1252: if names look wrong, save it as CSV in UTF-8"})
	}
	base := strings.TrimSuffix(circuit.Name, path.Ext(circuit.Name))
	for i, record := range table.records {
		row := table.row(record, roles)
		row.Name = cmp.Or(row.Name, row.Author, fmt.Sprintf("%s-%0*d", base, len(fmt.Sprint(len(table.records))), i+1))
		jobs = append(jobs, Job{circuit, row})
	}
	return jobs, notes, nil
}

// roles sorts the columns. One of numbers that the netlist does not name is most likely misspelt, and
// every report would be wrong without it, so that is an error.
func (s *sheet) roles(isSettable func(string) bool, set map[string]string) (roles []role, notes []netlist.Diagnostic, err error) {
	fault := func(format string, args ...any) netlist.Diagnostic {
		return netlist.Diagnostic{Pos: s.header.pos, Message: fmt.Sprintf(format, args...)}
	}
	roles = make([]role, len(s.header.fields))
	var texts []int
	for i, heading := range s.header.fields {
		same := func(other string) bool { return strings.EqualFold(other, heading) }
		own, special := roleOf(heading)
		switch roles[i] = own; {
		case heading != "" && own != label && slices.ContainsFunc(s.header.fields[:i], same):
			return nil, nil, fault("there are two columns called %s", heading)
		case isName(heading) && isSettable(heading):
			for name := range set {
				if same(name) {
					return nil, nil, fault("%s is both a column and given with --set", heading)
				}
			}
			roles[i] = value
		case special:
		case heading == "" && i == 0: // the row numbers that R and pandas write
		case s.holds(i, isNumber):
			return nil, nil, fault("the netlist has no parameter, symbol or element %q (column %d): correct the heading, or start it with # to skip the column", heading, i+1)
		case s.holds(i, func(field string) bool { return field != "" }):
			texts = append(texts, i)
		}
	}
	for _, i := range texts {
		if slices.Contains(roles, label) {
			notes = append(notes, fault("the column %q is not used", s.header.fields[i]))
		} else {
			roles[i] = label
		}
	}
	return roles, notes, nil
}

func (s *sheet) row(r record, roles []role) *Row {
	row := &Row{Pos: r.pos}
	fail := func(format string, args ...any) {
		if row.Err == nil {
			row.Err = netlist.Diagnostic{Pos: r.pos, Message: fmt.Sprintf(format, args...)}
		}
	}
	if len(r.fields) > len(roles) {
		fail("the row has %d fields, but the header has %d", len(r.fields), len(roles))
	}
	for i, role := range roles {
		switch field := r.field(i); role {
		case value:
			number, err := s.number(field)
			if err != nil {
				fail("%s: %v", s.header.fields[i], err)
			}
			row.Values = append(row.Values, Setting{s.header.fields[i], number})
		case label:
			row.Name = strings.TrimSpace(row.Name + " " + field)
		case title:
			row.Title = field
		case author:
			row.Author = field
		case course:
			row.Course = field
		}
	}
	return row
}
