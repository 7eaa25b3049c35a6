package textfile

import (
	"strings"
	"unicode"
)

// Printable replaces the control characters of a user's text, which a terminal would obey.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
