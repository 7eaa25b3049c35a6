// Package textfile decodes text files as editors and spreadsheets save them.
package textfile

import (
	"bytes"
	"errors"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Decode turns a file's bytes into UTF-8 text with \n line ends and plain spaces. It is legacy if some of
// it is not Unicode, and was read as Windows-1252. Only data that is not text gives an error.
func Decode(data []byte) (text string, legacy bool, err error) {
	if wide := wideEncoding(data); wide != nil {
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return "", false, err
		}
	}
	data = bytes.TrimRight(data, "\x00\x1a")
	if bytes.IndexByte(data, 0) >= 0 {
		return "", false, errors.New("this is not a text file")
	}
	text = string(data)
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	if legacy = !utf8.ValidString(text); legacy {
		text = fromWindows1252(text)
	}
	return strings.Map(PlainSpace, text), legacy, nil
}

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark, and UTF-16 also by the zero
// bytes of its ASCII characters. It is nil for all else.
func wideEncoding(data []byte) encoding.Encoding {
	var zeros [2]int
	sample := data[:min(len(data), 4096)]
	for i, c := range bytes.TrimRight(sample, "\x00") {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case bytes.HasPrefix(data, []byte("\xff\xfe")), zeros[1] > len(sample)/8 && zeros[1] > 4*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(data, []byte("\xfe\xff")), zeros[0] > len(sample)/8 && zeros[0] > 4*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// fromWindows1252 converts line by line, since a UTF-8 file may have had a legacy line pasted in.
func fromWindows1252(text string) string {
	var out strings.Builder
	for line := range strings.Lines(strings.TrimPrefix(text, "\ufeff")) {
		if utf8.ValidString(line) {
			out.WriteString(line)
			continue
		}
		for i := range len(line) {
			out.WriteRune(charmap.Windows1252.DecodeByte(line[i]))
		}
	}
	return out.String()
}

// PlainSpace drops invisible characters and makes every kind of space and line end the plain one.
func PlainSpace(r rune) rune {
	switch {
	case r < utf8.RuneSelf && r != '\f' && r != '\v':
		return r
	case strings.ContainsRune("\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u00ad", r):
		return -1
	case strings.ContainsRune("\u0085\u2028\u2029", r):
		return '\n'
	case strings.ContainsRune("\f\v\u00a0\u202f\u205f\u3000", r), '\u2000' <= r && r <= '\u200a':
		return ' '
	}
	return r
}
