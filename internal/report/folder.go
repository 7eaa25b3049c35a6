package report

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/ringdown-go/ringdown/internal/atomicfile"
	"github.com/ringdown-go/ringdown/netlist"
)

// file is a name within the folder, with its content.
type file struct {
	name    string
	content []byte
}

// folder is where a batch is written. It follows no link, and overwrites no input.
type folder struct {
	path   string
	inputs func() map[int64][]fs.FileInfo // by size; found only when something is about to be replaced
}

// openFolder makes the folder if need be, and checks that the named files can be written there.
func openFolder(path string, inputs func() []string, names ...string) (*folder, error) {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return nil, fmt.Errorf("cannot use %s as the folder for reports: %w", path, errors.Unwrap(err))
	}
	f := &folder{path, sync.OnceValue(func() map[int64][]fs.FileInfo {
		bySize := map[int64][]fs.FileInfo{}
		for _, input := range inputs() {
			if info, err := os.Stat(input); err == nil {
				bySize[info.Size()] = append(bySize[info.Size()], info)
			}
		}
		return bySize
	})}
	for _, name := range names {
		if err := f.mayWrite(name); err != nil {
			return nil, err
		}
	}
	return f, nil
}

func (f *folder) mayWrite(name string) error {
	target := filepath.Join(f.path, name)
	existing, err := os.Lstat(target)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case !existing.Mode().IsRegular():
		return fmt.Errorf("%s is a link or a folder, and is not overwritten", target)
	case slices.ContainsFunc(f.inputs()[existing.Size()], func(input fs.FileInfo) bool { return os.SameFile(input, existing) }):
		return fmt.Errorf("%s is an input, and is not overwritten: choose another --out", target)
	}
	return nil
}

// write writes the files in order, and none of them unless all may be written.
func (f *folder) write(files ...file) error {
	for _, file := range files {
		if err := f.mayWrite(file.name); err != nil {
			return err
		}
	}
	for _, file := range files {
		err := atomicfile.Write(filepath.Join(f.path, file.name), func(out io.Writer) error {
			_, err := out.Write(file.content)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// inputFiles lists every file that a batch reads, those that its netlists include too.
func inputFiles(ctx context.Context, jobs []Job, options Options) []string {
	files, complete := append([]string{options.Template}, options.Inputs...), map[string]bool{}
	for _, job := range jobs {
		if complete[job.Path] {
			continue
		}
		files = append(files, job.Path)
		var faults netlist.Diagnostics
		if c, err := job.read(ctx, options.Read); err == nil {
			files, complete[job.Path] = append(files, c.Files...), true
		} else if errors.As(err, &faults) {
			for _, fault := range faults {
				files = append(files, fault.Pos.File)
			}
		}
	}
	return files
}

// fileStems names each job's files. The names differ even where letter case does not count. A name
// that is taken gets a number, but never at the cost of a job whose own name that would be.
func fileStems(jobs []Job) []string {
	stems, taken := make([]string, len(jobs)), map[string]bool{}
	claim := func(stem string) bool {
		key := strings.ToLower(strings.ToUpper(stem))
		free := !taken[key]
		taken[key] = true
		return free
	}
	for name := range strings.FieldsSeq("index summary con prn aux nul") { // the last are devices on Windows
		claim(name)
	}
	for n := 1; n <= 9; n++ {
		claim(fmt.Sprint("com", n))
		claim(fmt.Sprint("lpt", n))
	}
	var waiting []int
	for i, job := range jobs {
		name := job.name()
		if job.Row == nil {
			name = strings.TrimSuffix(name, path.Ext(name))
		}
		if stems[i] = stemOf(name); !claim(stems[i]) {
			waiting = append(waiting, i)
		}
	}
	last := map[string]int{}
	for _, i := range waiting {
		base := stems[i]
		for n := max(last[base], 1) + 1; ; n++ {
			if stems[i] = fmt.Sprint(base, "-", n); claim(stems[i]) {
				last[base] = n
				break
			}
		}
	}
	return stems
}

// stemOf keeps a name's letters, digits and underscores, and puts a hyphen for each run of anything
// else. With no dot and no slash, it cannot leave the folder or be the name of another's figure.
func stemOf(name string) string {
	const longest = 120 // bytes
	words := strings.FieldsFunc(norm.NFC.String(name), func(r rune) bool {
		return !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) && r != '_'
	})
	stem := strings.Join(words, "-")
	if stem = strings.ToValidUTF8(stem[:min(len(stem), longest)], ""); stem == "" {
		return "report"
	}
	return stem
}
