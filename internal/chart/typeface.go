package chart

import (
	"fmt"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/vg"
)

// fontFamily lists fonts that share the widths of the embedded one.
const fontFamily = "Liberation Sans,Arial,Helvetica,sans-serif"

type typeface struct {
	font  *sfnt.Font
	ascii [unicode.MaxASCII]vg.Length // advances, in ems
}

var loadTypeface = sync.OnceValues(func() (*typeface, error) {
	font, err := sfnt.Parse(liberationsansregular.TTF)
	if err != nil {
		return nil, fmt.Errorf("reading the chart font: %w", err)
	}
	face := &typeface{font: font}
	for r := ' '; r < unicode.MaxASCII; r++ {
		face.ascii[r], _ = face.lookUp(r)
	}
	return face, nil
})

// advance is the width of r in ems; a character the font lacks is taken as square.
func (f *typeface) advance(r rune) (ems vg.Length, present bool) {
	if r < unicode.MaxASCII {
		return f.ascii[r], true
	}
	return f.lookUp(r)
}

func (f *typeface) lookUp(r rune) (ems vg.Length, present bool) {
	const size = 1000
	var buffer sfnt.Buffer
	glyph, err := f.font.GlyphIndex(&buffer, r)
	if err != nil || glyph == 0 {
		return 1, false
	}
	width, err := f.font.GlyphAdvance(&buffer, glyph, fixed.I(size), xfont.HintingNone)
	return vg.Length(width.Round()) / size, err == nil
}

// spell is text as this picture's format can show it, on one line.
func (p *picture) spell(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch _, present := p.typeface.advance(r); {
		case unicode.IsSpace(r):
			b.WriteByte(' ')
		case unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF || !present && !p.anyGlyph:
			fmt.Fprintf(&b, "[U+%04X]", r)
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

func (p *picture) measure(text string, size vg.Length) vg.Length {
	var ems vg.Length
	for _, r := range p.spell(text) {
		advance, _ := p.typeface.advance(r)
		ems += advance
	}
	return ems * size
}

// wrap breaks text into lines that fit, at spaces where it can. Past a few
// lines, the rest becomes an ellipsis.
func (p *picture) wrap(text string, size, width vg.Length) []string {
	const maxLines = 4
	var lines []string
	for text = strings.TrimSpace(text); text != ""; {
		if len(lines) == maxLines-1 {
			return append(lines, p.truncate(text, size, width))
		}
		line := p.prefix(text, size, width)
		if space := strings.LastIndexByte(line, ' '); len(line) < len(text) && space > 0 {
			line = line[:space]
		}
		lines = append(lines, line)
		text = strings.TrimSpace(text[len(line):])
	}
	return lines
}

func (p *picture) truncate(text string, size, width vg.Length) string {
	if p.prefix(text, size, width) == text {
		return text
	}
	return p.prefix(text, size, width-size) + "…"
}

// prefix is as much of text as fits, and at least one character.
func (p *picture) prefix(text string, size, width vg.Length) string {
	for i, r := range text {
		if width -= p.measure(string(r), size); width < 0 && i > 0 {
			return text[:i]
		}
	}
	return text
}

// minus gives a number the sign that is as wide as a plus.
func minus(number string) string { return strings.ReplaceAll(number, "-", "−") }
