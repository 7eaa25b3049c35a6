package netlist

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Options change how a netlist is read. Names match in any letter case.
type Options struct {
	Dialect Dialect

	// Set overrides a .param, gives a symbol a value or replaces an element's value, in that order
	// of preference. Each value is a netlist expression, such as "4.7k" or "22/7".
	Set map[string]string

	// Symbolic lists elements and parameters whose values are replaced by their names, and
	// AllSymbolic does so for every element. Set wins over both.
	Symbolic    []string
	AllSymbolic bool

	// Confine refuses to read any file outside the netlist's own folder, through links too.
	Confine bool
}

// ReadFile reads the SPICE or YAML netlist at path. The error of a bad netlist is Diagnostics.
func ReadFile(ctx context.Context, path string, options Options) (*Circuit, error) {
	file, err := os.Open(path)
	var data []byte
	if err == nil {
		data, err = readAll(file)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, withoutPath(err))
	}
	return Read(ctx, path, data, options)
}

// readAll reads and closes a file, stopping just past the limit on size.
func readAll(file *os.File) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(file, maxBytes+1))
	return data, errors.Join(err, file.Close())
}

func withoutPath(err error) error {
	var pathError *fs.PathError
	if errors.As(err, &pathError) {
		return pathError.Err
	}
	return err
}

// Read reads a netlist from data. The name is used in messages and to find included files; its
// extension, or else the content, says whether the netlist is SPICE or YAML.
func Read(ctx context.Context, name string, data []byte, options Options) (*Circuit, error) {
	if options.Dialect != Standard && options.Dialect != Ngspice {
		return nil, fmt.Errorf("unknown dialect %q; the only one is %s", options.Dialect, Ngspice)
	}
	// A reading may find that it guessed wrongly, and leave better guesses for the next.
	var guesses guesses
	for {
		log := &log{ctx: ctx}
		loader := loader{log: log, folder: filepath.Dir(name), confine: options.Confine}
		deck := loader.load(name, data, guesses.title != "")
		b := newBuilder(log, options, guesses)
		if !log.stopped {
			b.build(deck)
		}
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case b.revise(deck, &guesses):
			continue
		case len(log.errors) > 0:
			if loader.misread {
				log.errors = append(log.errors, Diagnostic{Pos: Pos{File: name}, Message: notUTF8})
			}
			return nil, inFileOrder(log.errors, loader.files)
		}
		b.circuit.File, b.circuit.Files = name, loader.files
		b.circuit.Notes = inFileOrder(log.finishedNotes(), loader.files)
		return b.circuit, nil
	}
}

// guesses are what one reading of a deck tells the next.
type guesses struct {
	title   string            // why the first line is a title after all
	targets map[string]target // what a name in Options.Set means, where it could mean two things
}

// revise reports whether the deck must be read again with other guesses.
func (b *builder) revise(d *deck, g *guesses) bool {
	if d.doubtful != nil && g.title == "" {
		for _, fault := range b.errors {
			if fault.Pos.File == d.file && fault.Pos.Line == d.doubtful.pos(0).Line {
				g.title = fault.Message
				return true
			}
		}
	}
	if g.targets == nil {
		g.targets = b.contestedSettings()
		return g.targets != nil
	}
	return false
}

func inFileOrder(ds Diagnostics, files []string) Diagnostics {
	rank := func(d Diagnostic) int {
		if d.Pos.Line == 0 {
			return len(files)
		}
		return slices.Index(files, d.Pos.File)
	}
	slices.SortStableFunc(ds, func(a, b Diagnostic) int {
		if a.Pos.File != b.Pos.File || a.Pos.Line == 0 || b.Pos.Line == 0 {
			return rank(a) - rank(b)
		}
		return a.Pos.Line - b.Pos.Line
	})
	return ds
}

// isYAML decides by the extension and, failing that, by a line that starts with "elements:".
func isYAML(name, text string) bool {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".yaml", ".yml", ".json":
		return true
	case ".cir", ".net", ".sp", ".spi", ".spice", ".ckt":
		return false
	}
	if strings.HasPrefix(strings.TrimSpace(text), "{") {
		return strings.Contains(text, "elements")
	}
	return strings.HasPrefix(text, "elements:") || strings.Contains(text, "\nelements:")
}
