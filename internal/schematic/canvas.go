package schematic

import (
	"image/color"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// canvasPen gathers the paths of each ink, with y turned upwards.
type canvasPen struct {
	height float64
	paths  [inkCount][]vg.Path
}

func (p *canvasPen) point(v vector) vg.Point {
	return vg.Point{X: vg.Length(v.x), Y: vg.Length(p.height - v.y)}
}

func (p *canvasPen) current(k ink) *vg.Path { return &p.paths[k][len(p.paths[k])-1] }

func (p *canvasPen) move(k ink, to vector) {
	p.paths[k] = append(p.paths[k], nil)
	p.current(k).Move(p.point(to))
}

func (p *canvasPen) line(k ink, to vector) { p.current(k).Line(p.point(to)) }

func (p *canvasPen) curve(k ink, control1, control2, to vector) {
	p.current(k).CubeTo(p.point(control1), p.point(control2), p.point(to))
}

// circle draws four Bézier arcs, which every canvas renders alike.
func (p *canvasPen) circle(k ink, centre vector, radius float64) {
	const handle = 0.5523 // 4(√2 − 1)/3
	x, y := radius, 0.0
	at := func(along, ahead float64) vector {
		return vector{centre.x + along*x - ahead*y, centre.y + along*y + ahead*x}
	}
	p.move(k, at(1, 0))
	for range 4 {
		p.curve(k, at(1, handle), at(handle, 1), at(0, 1))
		x, y = -y, x
	}
}

// painter is the part of a vg.Canvas that a drawing needs.
type painter interface {
	SetColor(color.Color)
	Stroke(vg.Path)
	Fill(vg.Path)
	FillString(font.Face, vg.Point, string)
}

func (p *canvasPen) paint(c painter) {
	for k, paths := range p.paths {
		colour := Caption.colour()
		if ink(k) >= outputStroked {
			colour = OutputName.colour()
		}
		for _, path := range paths {
			if ink(k) == hollow {
				c.SetColor(color.White)
				c.Fill(path)
			}
			c.SetColor(colour)
			if ink(k) == filled || ink(k) == outputFilled {
				c.Fill(path)
			} else {
				c.Stroke(path)
			}
		}
	}
}
