package batch

import (
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/agext/levenshtein"
	"gopkg.in/yaml.v3"
)

// maxInspected is the size past which a file is taken for a circuit unread.
const maxInspected = 16 << 20

// classify marks the entries that are plainly not circuits. A file in any doubt stays a circuit, so that
// a broken one fails and does not vanish.
func classify(entries map[string]*entry) {
	var doubtful []string // bare elements: a circuit, unless another includes them
	for absolute, e := range entries {
		if e.certain || e.orphan || e.skip != "" {
			continue
		}
		text, ok := contents(e.path)
		switch o := outlineOf(text); {
		case ok && isListed(".yaml .yml", filepath.Ext(e.path)):
			if isForeignYAML(text) {
				e.skip = "it is YAML, but not a netlist"
			}
		case !ok || o.standsAlone || o.depth != 0:
		case o.defines && !o.hasElements:
			e.skip = "it holds only definitions, for other netlists to include"
		default:
			doubtful = append(doubtful, absolute)
		}
	}
	if len(doubtful) > 0 {
		skipIncluded(entries, doubtful)
	}
}

// skipIncluded skips the doubtful files that a circuit includes, directly or through others of them.
// Files that only include one another stay circuits.
func skipIncluded(entries map[string]*entry, doubtful []string) {
	includes, included := map[string][]string{}, map[string]bool{}
	for absolute, e := range entries {
		if e.orphan || e.skip != "" {
			continue
		}
		text, _ := contents(e.path)
		for _, name := range outlineOf(text).includes {
			if !filepath.IsAbs(name) {
				name = filepath.Join(filepath.Dir(absolute), name)
			}
			includes[absolute], included[name] = append(includes[absolute], name), true
		}
	}
	slices.Sort(doubtful)
	isDoubtful := func(absolute string) bool {
		_, found := slices.BinarySearch(doubtful, absolute)
		return found
	}
	var follow func(absolute, circuit string)
	follow = func(absolute, circuit string) {
		for _, target := range includes[absolute] {
			if isDoubtful(target) && entries[target].skip == "" {
				entries[target].skip = "it is a part of " + circuit
				follow(target, circuit)
			}
		}
	}
	for _, absolute := range slices.Sorted(maps.Keys(includes)) {
		if !isDoubtful(absolute) || !included[absolute] {
			follow(absolute, entries[absolute].path)
		}
	}
}

// contents returns a regular file's text. It leaves wide encodings to the netlist reader.
func contents(path string) (text string, ok bool) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > maxInspected {
		return "", false
	}
	data, err := os.ReadFile(path)
	return strings.TrimPrefix(string(data), "\ufeff"), err == nil && !slices.Contains(data, 0)
}

// outline is what the first words of a SPICE file's lines tell.
type outline struct {
	standsAlone bool // it asks for an analysis, an output or a measurement
	hasElements bool // outside any subcircuit or library section, or may have through an include
	defines     bool
	depth       int // of subcircuits left open
	includes    []string
}

func outlineOf(text string) outline {
	var o outline
	isFirst := true
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		word, rest := line, ""
		if i := strings.IndexAny(line, " \t"); i >= 0 {
			word, rest = line[:i], strings.TrimSpace(line[i:])
		}
		switch {
		case line == "":
			continue
		case line[0] == '.':
			o.card(word, rest)
		case strings.EqualFold(word, "*@expect"):
			o.standsAlone = true
		case !isFirst && o.depth == 0 && !strings.ContainsAny(line[:1], "*;$#+"):
			o.hasElements = true
		}
		isFirst = false
	}
	return o
}

func (o *outline) card(keyword, rest string) {
	switch {
	case isListed(".tran .tr .ac .op .dc .print .plot .probe .meas .measure .step .control", keyword):
		o.standsAlone = true
	case isListed(".subckt .macro", keyword):
		o.defines, o.depth = true, o.depth+1
	case isListed(".ends .eom", keyword):
		o.depth--
	case isListed(".model .param .func .endl", keyword):
		o.defines = true
	case isListed(".include .inc .incl", keyword):
		o.hasElements = true
		o.includes = append(o.includes, includedPath(rest))
	case isListed(".lib", keyword):
		name, _, _ := strings.Cut(rest, " ")
		o.includes = append(o.includes, includedPath(name))
	}
}

func includedPath(name string) string {
	return filepath.FromSlash(strings.ReplaceAll(strings.Trim(name, `"'`), `\`, "/"))
}

// isForeignYAML reports whether a YAML file is plainly something else, such as a CI job: it has no
// elements, however misspelt, and half of its keys or more are unknown to a netlist.
func isForeignYAML(text string) bool {
	if strings.HasPrefix(text, "elements:") || strings.Contains(text, "\nelements:") {
		return false
	}
	var document yaml.Node
	switch err := yaml.NewDecoder(strings.NewReader(text)).Decode(&document); {
	case errors.Is(err, io.EOF):
		return false
	case err != nil || document.Content[0].Kind != yaml.MappingNode:
		lower := strings.ToLower(text)
		return !slices.ContainsFunc([]string{"element", "nodes", "title:"}, func(word string) bool { return strings.Contains(lower, word) })
	}
	pairs, known := document.Content[0].Content, 0
	for i := 0; i < len(pairs); i += 2 {
		key := strings.ToLower(pairs[i].Value)
		if key == "spice" || levenshtein.Distance(key, "elements", nil) <= 2 {
			return false
		}
		if isListed("title params models subcircuits initial include outputs time start ac measure expect step", key) {
			known++
		}
	}
	return 2*known <= len(pairs)/2
}
