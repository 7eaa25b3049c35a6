// Package report writes lab reports: for each circuit its schematic, the working, the results with
// their plots, and checks of them; and for a batch, an index and a summary.
package report

import (
	"context"
	"fmt"
	"maps"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/batch"
	"github.com/ringdown-go/ringdown/internal/measure"
	"github.com/ringdown-go/ringdown/internal/present"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

// Options are the choices that all the reports of a batch share.
type Options struct {
	Out      string // the folder, which is made if need be
	Format   Format
	Template string   // a file that replaces the built-in template
	Browser  string   // prints PDF; "" to look for one
	Inputs   []string // files besides the netlists that must not be overwritten

	Author, Course string

	Read    netlist.Options
	Request func(*netlist.Circuit) (solver.Options, error) // nil follows the netlist
	Present present.Options                                // its Until, if set, ends the plots
}

// Job is one report to write.
type Job struct {
	batch.File
	Row *Row // of a table of parameters, or nil
}

// Status is how a report came out.
type Status string

// The statuses.
const (
	Passed Status = "passed"
	Failed Status = "failed" // it is written, but an expectation or a check in it failed
	Broken Status = "error"  // there is no report
)

// Entry is what the index and the summary say of one job.
type Entry struct {
	Name, Source, Title string
	File                string // the report, within the folder
	Status              Status
	Problems            []string // the error, or what failed
	Notes               []netlist.Diagnostic

	Stability, Damping string
	Output             Output // the first
	Values             []Setting
	Measurements       []measure.Measurement
}

// Output is an output's limits. A limit that does not exist is nil.
type Output struct {
	Name, Unit     string
	Initial, Final *exact.Value
}

// Write writes a report for each job on all cores, then the index and the summary. It calls done
// with each entry, in order. A job's own error goes into its entry and stops no other.
func Write(ctx context.Context, jobs []Job, options Options, done func(Entry)) error {
	w, err := newWriter(ctx, jobs, options)
	if err != nil {
		return err
	}
	entries, stems := make([]Entry, len(jobs)), fileStems(jobs)
	err = batch.Each(ctx, len(jobs), func(ctx context.Context, i int) Entry {
		return w.write(ctx, jobs[i], stems[i])
	}, func(i int, entry Entry) error {
		done(entry)
		entry.Notes = nil
		entries[i] = entry
		return nil
	})
	if err != nil {
		return err
	}
	return w.writeIndex(entries)
}

// writer holds what the jobs of a batch share.
type writer struct {
	Options
	folder   *folder
	template renderer
	browser  string
}

// newWriter finds all that is wrong with the options before anything is written.
func newWriter(ctx context.Context, jobs []Job, options Options) (w *writer, err error) {
	w = &writer{Options: options}
	if w.template, err = loadTemplate(options.Format, options.Template); err != nil {
		return nil, err
	}
	if options.Format == PDF {
		if w.browser, err = findBrowser(options.Browser); err != nil {
			return nil, err
		}
	}
	w.folder, err = openFolder(options.Out, func() []string { return inputFiles(ctx, jobs, options) }, indexFile, summaryFile)
	return w, err
}

func (j Job) name() string {
	if j.Row != nil {
		return j.Row.Name
	}
	return j.Name
}

// read reads the job's netlist, with its row's values over those of the options.
func (j Job) read(ctx context.Context, options netlist.Options) (*netlist.Circuit, error) {
	if j.Row == nil {
		return netlist.ReadFile(ctx, j.Path, options)
	}
	if j.Row.Err != nil {
		return nil, j.Row.Err
	}
	set := map[string]string{}
	maps.Copy(set, options.Set)
	for _, setting := range j.Row.Values {
		set[setting.Name] = setting.Value
	}
	options.Set = set
	c, err := netlist.ReadFile(ctx, j.Path, options)
	if err != nil {
		return nil, j.Row.locate(err)
	}
	for i, note := range c.Notes {
		c.Notes[i] = j.Row.relocated(note)
	}
	return c, nil
}

func (w *writer) write(ctx context.Context, job Job, stem string) Entry {
	entry := Entry{Name: job.name(), Source: job.Name}
	if job.Row != nil {
		entry.Values = job.Row.Values
	}
	err := batch.Guard(func() error {
		c, err := job.read(ctx, w.Read)
		if err != nil {
			return err
		}
		entry.Title = c.Title
		r := &composer{options: w.Options, circuit: c, entry: &entry, stem: stem}
		if err := r.compose(ctx); err != nil {
			return inFile(c, err)
		}
		return w.save(ctx, job, r)
	})
	if err != nil {
		entry.Status, entry.File, entry.Problems = Broken, "", []string{err.Error()}
	}
	return entry
}

// save writes the figures, and last the report that refers to them.
func (w *writer) save(ctx context.Context, job Job, r *composer) error {
	content, err := w.render(job, r)
	if err == nil && w.Format == PDF {
		content, err = printPDF(ctx, w.browser, content)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", job.name(), err)
	}
	r.entry.File = r.stem + w.Format.extension()
	return w.folder.write(append(r.files, file{r.entry.File, content})...)
}
