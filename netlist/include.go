package netlist

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// onePoleOpAmp has the gain Aol / (1 + s·Aol/(2π·GBW)).
const onePoleOpAmp = `.subckt opamp minus plus out Aol=100k GBW=10meg
Ggain 0 out plus minus {Aol}
Rout out 0 1
Cpole out 0 {Aol/(GBW*6.28318530717959)}
.ends`

// include returns the cards that ".include file", ".lib file" or ".lib file section" stands for.
func (l *loader) include(c *card) []*card {
	s := scan(c)
	isLibrary := strings.HasPrefix(c.keyword, ".lib")
	quoted := s.peek() == '"' || s.peek() == '\''
	name, section := s.path(), s.path()
	if !quoted && (!isLibrary || strings.ContainsAny(c.text[section.offset:], `\/`)) {
		name.text, section.text = c.text[name.offset:], "" // a name with spaces
	}
	if name.text == "" {
		if !isLibrary { // a bare .lib names PSpice's own library
			l.report(name.errorf("%s needs the name of a file", c.keyword))
		}
		return nil
	}
	wholeLibrary := isLibrary && section.text == ""
	path, text, err := l.read(name)
	if errors.Is(err, fs.ErrNotExist) && section.text == "" && strings.EqualFold(name.text, "opamp.sub") {
		l.notef(name.place, "opamp.sub is not found, so LTspice's op-amp with one pole and 1 Ω at its output is built in")
		return splitCards(name.text, onePoleOpAmp, 1)
	}
	if wholeLibrary && errors.Is(err, fs.ErrNotExist) {
		l.notef(name.place, "the library %s is not found, so nothing is taken from it", clip(name.text))
		return nil
	}
	if err == nil {
		err = l.enter(name, chainName(path, section.key()))
	}
	if err != nil {
		l.report(unreadable(name, err))
		return nil
	}
	defer func() { l.reading = l.reading[:len(l.reading)-1] }()
	cards := splitCards(path, text, 1)
	if isLibrary && !wholeLibrary {
		cards = l.section(cards, section)
	}
	return l.splice(cards, wholeLibrary)
}

func unreadable(name field, err error) error {
	var d Diagnostic
	if errors.As(err, &d) {
		return d
	}
	return name.errorf("cannot read %s: %v", name.text, withoutPath(err))
}

func chainName(path, section string) string {
	return strings.TrimSpace(filepath.Clean(path) + " " + section)
}

// enter adds a file to the chain of includes, unless that makes a cycle.
func (l *loader) enter(name field, link string) error {
	if i := slices.Index(l.reading, link); i >= 0 {
		return name.errorf("%s includes itself: the cycle is %s → %[1]s", link, strings.Join(l.reading[i:], " → "))
	}
	if len(l.reading) > maxNesting {
		return l.stop(name.errorf("includes are nested past the limit of %d; is there a cycle through a link?", maxNesting))
	}
	l.reading = append(l.reading, link)
	return nil
}

// read finds a file that a card names, beside the file that the card is in or else beside the deck.
func (l *loader) read(name field) (path, text string, err error) {
	if l.includes++; l.includes > maxIncludes {
		return "", "", l.stop(name.errorf("the netlist is past the limit of %d included files", maxIncludes))
	}
	var data []byte
	relative := filepath.FromSlash(strings.ReplaceAll(name.text, `\`, "/"))
	for _, folder := range []string{filepath.Dir(name.pos().File), l.folder} {
		if path = relative; !filepath.IsAbs(path) {
			path = filepath.Join(folder, relative)
		}
		if data, err = l.readFile(path); !errors.Is(err, fs.ErrNotExist) {
			break
		}
	}
	if err != nil {
		return "", "", err
	}
	if !slices.Contains(l.files, path) {
		l.files = append(l.files, path)
	}
	text, err = l.text(name.place, data)
	return path, text, err
}

func (l *loader) readFile(path string) ([]byte, error) {
	stat, open := os.Stat, os.Open
	if l.confine {
		root, err := os.OpenRoot(l.folder)
		if err != nil {
			return nil, err
		}
		defer func() { _ = root.Close() }()
		if path, err = within(l.folder, path); err != nil {
			return nil, err
		}
		stat, open = root.Stat, root.Open
	}
	info, err := stat(path)
	switch {
	case err != nil && l.confine && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, fs.ErrPermission):
		return nil, errors.New("--confine keeps includes inside the netlist's own folder: " + withoutPath(err).Error())
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular(): // a pipe or a device might never end
		return nil, errors.New("it is not a regular file")
	}
	file, err := open(path)
	if err != nil {
		return nil, err
	}
	return readAll(file)
}

// within returns path as seen from folder.
func within(folder, path string) (string, error) {
	folder, err := filepath.Abs(folder)
	if err != nil {
		return "", err
	}
	if path, err = filepath.Abs(path); err != nil {
		return "", err
	}
	return filepath.Rel(folder, path)
}

// sectionEnds maps the index of each ".lib name" that opens a section to the index of its .endl.
func sectionEnds(cards []*card) map[int]int {
	var ends map[int]int
	open := -1
	for i, c := range cards {
		switch {
		case c.keyword == ".lib" && len(strings.Fields(c.text)) == 2 && !strings.ContainsAny(c.text[1:], `./\"'`):
			open = i
		case c.keyword == ".endl" && open >= 0:
			if ends == nil {
				ends = map[int]int{}
			}
			ends[open], open = i, -1
		}
	}
	return ends
}

func (l *loader) section(cards []*card, name field) []*card {
	ends := sectionEnds(cards)
	for start, c := range cards {
		if ends[start] > 0 && strings.EqualFold(strings.Fields(c.text)[1], name.text) {
			return cards[start+1 : ends[start]]
		}
	}
	l.report(name.errorf("the library has no section %s", clip(name.text)))
	return nil
}
