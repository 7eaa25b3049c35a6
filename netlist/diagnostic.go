package netlist

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/agext/levenshtein"

	"github.com/ringdown-go/ringdown/internal/textfile"
)

// Pos is a place in a file. Line and Column count from 1; 0 means unknown.
type Pos struct {
	File   string
	Line   int
	Column int
}

// Diagnostic is a note or an error with its place.
type Diagnostic struct {
	Pos     Pos
	Message string
	Source  string // the line at Pos, where showing it helps
}

// String returns "file:line", or as much of it as is known.
func (p Pos) String() string {
	if p.Line == 0 {
		return p.File
	}
	return p.File + ":" + strconv.Itoa(p.Line)
}

// Error returns "file:line: message" and, where there is a Source, that line with a caret under it.
func (d Diagnostic) Error() string {
	text := textfile.Printable(d.Message)
	if place := d.Pos.String(); place != "" {
		text = textfile.Printable(place) + ": " + text
	}
	if d.Source == "" {
		return text
	}
	line, column := excerpt(d.Source, d.Pos.Column)
	text += "\n    " + line
	if column > 0 {
		text += "\n    " + strings.Repeat(" ", column-1) + "^"
	}
	return text
}

// excerpt cuts a long line down to the part around a column, and says where that column now is.
func excerpt(source string, column int) (string, int) {
	const width = 100
	line := []rune(textfile.Printable(source[:min(len(source), utf8.UTFMax*(max(column, 0)+width))]))
	column = min(column, len(line)+1)
	if column > width-width/4 && len(line) > width {
		line, column = append([]rune{'…'}, line[column-width/2:]...), width/2+1
	}
	if len(line) > width {
		line = append(line[:width], '…')
	}
	return string(line), column
}

// Diagnostics is the error of a bad file: all that is wrong with it, in order.
type Diagnostics []Diagnostic

func (ds Diagnostics) Error() string {
	lines := make([]string, len(ds))
	for i, d := range ds {
		lines[i] = d.Error()
	}
	return strings.Join(lines, "\n")
}

// clip shortens a piece of the user's text for a message.
func clip(text string) string {
	const most = 60
	if len(text) <= most {
		return text
	}
	return strings.ToValidUTF8(text[:most], "") + "…"
}

// suggest returns "; did you mean X?" for the candidate nearest to name, or "" if none is near.
func suggest(name string, candidates []string) string {
	name = strings.ToLower(clip(name))
	best, least := "", min(len(name)/4+1, 3)+1
	for _, candidate := range candidates {
		if gap := len(candidate) - len(name); gap > least || -gap > least {
			continue
		}
		d := levenshtein.Distance(name, strings.ToLower(candidate), nil)
		if d < len(name) && (d < least || d == least && candidate < best) {
			best, least = candidate, d
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %s?", best)
}
