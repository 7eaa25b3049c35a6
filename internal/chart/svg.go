package chart

import (
	"fmt"
	"html"
	"math"
	"strconv"

	"gonum.org/v1/plot/vg"
)

type embedding int

const (
	standalone embedding = iota
	inline
)

// svg uses only attributes: a style sheet or an id would reach into the page around it.
func (p *picture) svg(as embedding) []byte {
	b := make([]byte, 0, 8<<10)
	b = fmt.Appendf(b, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %g" role="img"`, pageWidth, p.height())
	if as == standalone {
		b = fmt.Appendf(b, ` width="%d" height="%g"`, pageWidth, p.height())
	}
	if p.title != "" {
		b = fmt.Appendf(b, ` aria-label="%s"`, html.EscapeString(p.title))
	}
	b = append(b, `><rect width="100%" height="100%" fill="#fff"/><g fill="none" stroke-linejoin="round">`...)
	for _, s := range p.shapes {
		b = s.appendSVG(b)
	}
	b = fmt.Appendf(b, `</g><g font-family="%s" font-size="%d" fill="#%06x">`, fontFamily, smallSize, ink)
	for _, l := range p.labels {
		b = l.appendSVG(b)
	}
	b = append(b, "</g></svg>"...)
	if as == standalone {
		b = append(b, '\n')
	}
	return b
}

func (s shape) appendSVG(b []byte) []byte {
	c := s.pen.color
	if s.pen.width == 0 {
		b = fmt.Appendf(b, `<path fill="#%02x%02x%02x"`, c.R, c.G, c.B)
	} else {
		b = fmt.Appendf(b, `<path stroke="#%02x%02x%02x" stroke-width="%g"`, c.R, c.G, c.B, s.pen.width)
	}
	if s.pen.dash > 0 {
		b = fmt.Appendf(b, ` stroke-dasharray="%g %g"`, s.pen.dash, s.pen.gap)
	}
	b = append(b, ` d="`...)
	for _, line := range s.lines {
		b = appendPolyline(b, line)
	}
	return append(b, `"/>`...)
}

// appendPolyline writes steps between rounded points, so that errors do not add up.
func appendPolyline(b []byte, line []vg.Point) []byte {
	x, y := tenths(line[0].X), tenths(-line[0].Y)
	b = appendPair(append(b, 'M'), x, y)
	separator := byte('l')
	for _, point := range line[1:] {
		nextX, nextY := tenths(point.X), tenths(-point.Y)
		b = appendPair(append(b, separator), nextX-x, nextY-y)
		x, y, separator = nextX, nextY, ' '
	}
	if len(line) > 2 && line[0] == line[len(line)-1] {
		b = append(b, 'z')
	}
	return b
}

func (l label) appendSVG(b []byte) []byte {
	x, y := tenths(l.at.X), tenths(-l.at.Y)
	b = append(b, "<text"...)
	if l.upright {
		b = append(b, ` transform="rotate(-90)"`...)
		x, y = -y, x
	}
	b = appendTenths(append(b, ` x="`...), x)
	b = appendTenths(append(b, `" y="`...), y)
	if l.size != smallSize {
		b = appendTenths(append(b, `" font-size="`...), tenths(l.size))
	}
	switch l.anchor {
	case atMiddle:
		b = append(b, `" text-anchor="middle`...)
	case atEnd:
		b = append(b, `" text-anchor="end`...)
	}
	b = append(append(b, `">`...), html.EscapeString(l.text)...)
	return append(b, "</text>"...)
}

func tenths(x vg.Length) int64 { return int64(math.Round(10 * float64(x))) }

func appendPair(b []byte, x, y int64) []byte {
	b = appendTenths(b, x)
	if y >= 0 {
		b = append(b, ' ')
	}
	return appendTenths(b, y)
}

func appendTenths(b []byte, n int64) []byte {
	if n < 0 {
		b, n = append(b, '-'), -n
	}
	if n >= 10 || n == 0 {
		b = strconv.AppendInt(b, n/10, 10)
	}
	if n%10 != 0 {
		b = append(b, '.', byte('0'+n%10))
	}
	return b
}
