package batch

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// File is a file that a search met.
type File struct {
	Path string // opens it
	Name string // from the folder that holds all that was searched, with slashes; unique
}

// Skipped is a file or folder that was passed over although it might have been taken for a circuit.
type Skipped struct {
	File
	Reason string
}

// Listing is the result of a search. Each list is sorted by Name.
type Listing struct {
	Circuits []File
	Skipped  []Skipped
	Orphans  []File // companions with no file beside them
}

// extensions are those of the files that a search of a folder considers.
const extensions = ".cir .ckt .net .sp .spi .spice .yaml .yml"

// Search lists the files that are named, and the netlists in and below the folders that are named. It
// leaves out hidden folders. A path with no circuit is an error.
//
// A companion is a file named as a netlist plus that suffix, if the suffix is not empty. A netlist that
// has one is a circuit whatever it holds, and naming a companion names its netlist.
func Search(paths []string, suffix string) (Listing, error) {
	s := search{suffix: suffix, seen: map[string]*entry{}}
	found := make([][]*entry, len(paths))
	for i, path := range paths {
		s.found = nil
		if err := s.start(path); err != nil {
			return Listing{}, err
		}
		found[i] = s.found
	}
	classify(s.seen)
	for i, entries := range found {
		if !slices.ContainsFunc(entries, func(e *entry) bool { return !e.orphan && e.skip == "" }) {
			return Listing{}, noCircuits(paths[i], entries)
		}
	}
	return s.listing(), nil
}

func noCircuits(path string, entries []*entry) error {
	for _, e := range entries {
		if e.skip != "" {
			return fmt.Errorf("there are no circuits in %s (%s is skipped: %s)", path, e.path, e.skip)
		}
	}
	return fmt.Errorf("there are no circuits in %s: a netlist's name ends in one of %s", path, extensions)
}

type entry struct {
	path    string
	certain bool // to be a circuit
	orphan  bool
	skip    string
}

type search struct {
	suffix string
	seen   map[string]*entry // by absolute path
	found  []*entry          // under the current path
	base   string            // the folder that holds everything
}

func (s *search) start(path string) error {
	if netlist, isCompanion := strings.CutSuffix(path, s.suffix); isCompanion && s.suffix != "" {
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			path = netlist
		}
	}
	info, err := os.Stat(path)
	if err != nil {
		return unreadable(path, err)
	}
	absolute, err := filepath.Abs(path)
	if err != nil {
		return err
	}
	if info.IsDir() {
		s.widen(absolute)
		return s.walk(path, absolute)
	}
	s.widen(filepath.Dir(absolute))
	*s.add(path, absolute) = entry{path: path, certain: true}
	return nil
}

func unreadable(path string, err error) error {
	if pathError := new(fs.PathError); errors.As(err, &pathError) {
		err = pathError.Err
	}
	return fmt.Errorf("cannot read %s: %w", path, err)
}

// widen moves the base up until it holds the folder.
func (s *search) widen(folder string) {
	for s.base = cmp.Or(s.base, folder); s.base != filepath.Dir(s.base); s.base = filepath.Dir(s.base) {
		if relative, err := filepath.Rel(s.base, folder); err == nil && filepath.IsLocal(relative) {
			return
		}
	}
}

func (s *search) add(path, absolute string) *entry {
	if s.seen[absolute] == nil {
		s.seen[absolute] = &entry{path: path}
	}
	s.found = append(s.found, s.seen[absolute])
	return s.seen[absolute]
}

func (s *search) walk(folder, absolute string) error {
	items, err := os.ReadDir(folder)
	if err != nil {
		return unreadable(folder, err)
	}
	holds := func(name string) bool {
		_, found := slices.BinarySearchFunc(items, name, func(item fs.DirEntry, name string) int { return strings.Compare(item.Name(), name) })
		return found
	}
	for _, item := range items {
		name := item.Name()
		owner, isCompanion := strings.CutSuffix(name, s.suffix)
		isCompanion = isCompanion && s.suffix != "" && !item.IsDir()
		if isCompanion && holds(owner) {
			continue
		}
		path, full := filepath.Join(folder, name), filepath.Join(absolute, name)
		switch kind, hidden := kindOf(item, path), strings.HasPrefix(name, "."); {
		case kind.IsDir() && hidden:
		case item.IsDir():
			if err := s.walk(path, full); err != nil {
				return err
			}
		case kind.IsDir():
			s.add(path, full).skip = "a link to a folder is followed only if it is named"
		case isCompanion && isNetlistName(owner) && !hidden:
			s.add(path, full).orphan = true
		case !isNetlistName(name):
		case !kind.IsRegular():
			s.add(path, full).pass("it is not a regular file")
		case s.suffix != "" && holds(name+s.suffix) && !hidden:
			s.add(path, full).certain = true
		case hidden:
			s.add(path, full).pass("it is hidden")
		default:
			s.add(path, full)
		}
	}
	return nil
}

func (e *entry) pass(reason string) {
	if !e.certain {
		e.skip = reason
	}
}

// kindOf returns the type of what an entry leads to. A broken link counts as a file, and fails when read.
func kindOf(item fs.DirEntry, path string) fs.FileMode {
	if item.Type()&fs.ModeSymlink == 0 {
		return item.Type()
	}
	if info, err := os.Stat(path); err == nil {
		return info.Mode().Type()
	}
	return 0
}

func isNetlistName(name string) bool { return isListed(extensions, filepath.Ext(name)) }

// isListed reports whether a word is in a list, in any letter case.
func isListed(list, word string) bool {
	for listed := range strings.FieldsSeq(list) {
		if strings.EqualFold(listed, word) {
			return true
		}
	}
	return false
}

func (s *search) listing() Listing {
	var l Listing
	for absolute, e := range s.seen {
		name, err := filepath.Rel(s.base, absolute)
		if err != nil { // on another volume
			name = strings.ReplaceAll(absolute, ":", "")
		}
		switch file := (File{e.path, filepath.ToSlash(name)}); {
		case e.orphan:
			l.Orphans = append(l.Orphans, file)
		case e.skip != "":
			l.Skipped = append(l.Skipped, Skipped{file, e.skip})
		default:
			l.Circuits = append(l.Circuits, file)
		}
	}
	byName := func(a, b File) int { return strings.Compare(a.Name, b.Name) }
	slices.SortFunc(l.Circuits, byName)
	slices.SortFunc(l.Orphans, byName)
	slices.SortFunc(l.Skipped, func(a, b Skipped) int { return byName(a.File, b.File) })
	return l
}
