package schematic

import (
	"fmt"
	"html"
	"image/color"
	"strconv"
	"strings"
)

// colour returns the colour of the labels of a role. Parts have that of their captions.
func (r Role) colour() color.RGBA {
	switch r {
	case NodeName, Note:
		return color.RGBA{R: 0x5f, G: 0x66, B: 0x70, A: 0xff}
	case OutputName:
		return color.RGBA{R: 0x00, G: 0x62, B: 0xb8, A: 0xff}
	}
	return color.RGBA{R: 0x1a, G: 0x1a, B: 0x1a, A: 0xff}
}

func (r Role) hex() string {
	c := r.colour()
	return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
}

// SVG returns the drawing as one svg element. It has no ids and no style sheet, so it serves both as
// a file and inside a page.
func (d *Drawing) SVG() string {
	var b strings.Builder
	title := html.EscapeString(strings.TrimSuffix("Schematic: "+d.Title, ": "))
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" viewBox="0 0 %[1]d %[2]d" role="img"`+
		` font-family="Liberation Sans,Arial,Helvetica,sans-serif" font-size="%d" stroke-width="%g" stroke-linecap="round" stroke-linejoin="round">`+
		"\n<title>%s</title>\n"+`<rect width="%[1]d" height="%[2]d" fill="#fff"/>`+"\n", d.Size.X, d.Size.Y, fontSize, strokeWidth, title)

	var paths svgPen
	d.trace(&paths)
	plain, output := Caption.hex(), OutputName.hex()
	paints := [inkCount]string{
		stroked:       `fill="none" stroke="` + plain,
		filled:        `fill="` + plain,
		hollow:        `fill="#fff" stroke="` + plain,
		outputStroked: `fill="none" stroke="` + output,
		outputFilled:  `fill="` + output,
	}
	for k, data := range paths.data {
		if len(data) > 0 {
			fmt.Fprintf(&b, "<path %s\" d=\"%s\"/>\n", paints[k], data)
		}
	}
	for role := Caption; role <= Note; role++ {
		d.writeLabels(&b, role)
	}
	b.WriteString("</svg>\n")
	return b.String()
}

func (d *Drawing) writeLabels(b *strings.Builder, role Role) {
	anchors := [...]string{Left: "", Centre: ` text-anchor="middle"`, Right: ` text-anchor="end"`}
	opened := false
	for _, l := range d.Labels {
		if l.Role != role {
			continue
		}
		if !opened {
			fmt.Fprintf(b, `<g fill="%s">`, role.hex())
			opened = true
		}
		at := l.anchor()
		fmt.Fprintf(b, `<text x="%d" y="%d"%s>%s</text>`, at.X, at.Y, anchors[l.Align], html.EscapeString(l.Text))
	}
	if opened {
		b.WriteString("</g>\n")
	}
}

// svgPen gathers the data of one path for each ink.
type svgPen struct {
	data [inkCount][]byte
	at   vector
}

func (p *svgPen) command(k ink, letter byte, numbers ...float64) {
	data := p.data[k]
	data = append(data, letter)
	for i, x := range numbers {
		if i > 0 {
			data = append(data, ' ')
		}
		if whole := int64(x); float64(whole) == x {
			data = strconv.AppendInt(data, whole, 10)
		} else {
			data = strconv.AppendFloat(data, x, 'f', -1, 64)
		}
	}
	p.data[k] = data
}

func (p *svgPen) move(k ink, to vector) {
	p.command(k, 'M', to.x, to.y)
	p.at = to
}

func (p *svgPen) line(k ink, to vector) {
	switch {
	case to.y == p.at.y:
		p.command(k, 'H', to.x)
	case to.x == p.at.x:
		p.command(k, 'V', to.y)
	default:
		p.command(k, 'L', to.x, to.y)
	}
	p.at = to
}

func (p *svgPen) curve(k ink, control1, control2, to vector) {
	p.command(k, 'C', control1.x, control1.y, control2.x, control2.y, to.x, to.y)
	p.at = to
}

func (p *svgPen) circle(k ink, centre vector, radius float64) {
	p.move(k, vector{centre.x - radius, centre.y})
	p.command(k, 'a', radius, radius, 0, 0, 0, 2*radius, 0)
	p.command(k, 'a', radius, radius, 0, 0, 0, -2*radius, 0)
}
