package netlist

import (
	"errors"
	"strings"
	"unicode/utf8"

	"github.com/ringdown-go/ringdown/internal/textfile"
)

// decode turns a file's bytes into text. It is in doubt where they look like a code page other
// than Windows-1252.
func decode(data []byte) (text string, doubt bool, err error) {
	text, legacy, err := textfile.Decode(data)
	if err != nil {
		return "", false, errors.New("this is a binary file, not a netlist")
	}
	return text, legacy && hasHighPair(data), nil
}

// hasHighPair finds two bytes outside ASCII side by side, which is rare in Western text.
func hasHighPair(data []byte) bool {
	const noBreakSpace = 0xa0
	run := 0
	for _, c := range data {
		if run++; c < utf8.RuneSelf || c == noBreakSpace {
			run = 0
		} else if run == 2 {
			return true
		}
	}
	return false
}

// plain undoes what a word processor does to signs and quotes. It is not for titles and paths.
func plain(r rune) rune {
	switch {
	case r < utf8.RuneSelf:
		return r
	case strings.ContainsRune("−–‐‑", r):
		return '-'
	case r == '‘', r == '’':
		return '\''
	case r == '“', r == '”':
		return '"'
	}
	return textfile.PlainSpace(r)
}
