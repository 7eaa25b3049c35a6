package chart

import (
	"image/color"

	"gonum.org/v1/plot/palette/moreland"
)

// The colours of curves are Okabe and Ito's, which colour-blind readers can tell apart.
const (
	blue      = 0x0072B2
	sky       = 0x56B4E9
	orange    = 0xE69F00
	vermilion = 0xD55E00
	green     = 0x009E73
	purple    = 0xCC79A7

	ink      = 0x1A1A1A
	darkGrey = 0x666666
	paleGrey = 0xE2E2E2
	faint    = 0xF1F1F1
	paleBlue = 0xDCEEFA
)

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xFF}
}

const distinctPens = 6

// distinctPen is one of a few pens that still show when laid on one another:
// the first is broad and light, and the rest are narrower and broken.
func distinctPen(i int) pen {
	return [distinctPens]pen{
		Total:     {color: rgb(sky), width: 3.2},
		ZeroInput: {color: rgb(ink), width: 1.6, dash: 1.8, gap: 2.8},
		ZeroState: {color: rgb(vermilion), width: 1.6, dash: 7, gap: 4},
		Reference: {color: rgb(blue), width: 1.4, dash: 4, gap: 3},
		{color: rgb(green), width: 1.6, dash: 13, gap: 4},
		{color: rgb(purple), width: 1.6, dash: 3, gap: 6},
	}[i%distinctPens]
}

// solePen is for a curve that has a panel to itself.
func solePen() pen { return pen{color: rgb(blue), width: 2} }

// familyPens are n pens on a scale from dark to light, which survives printing in grey.
func familyPens(n int) ([]pen, error) {
	if n == 0 {
		return nil, nil
	}
	scale, err := moreland.NewLuminance([]color.Color{rgb(0x3B0F60), rgb(0x33608D), rgb(0x21A085), rgb(0xD6C21E)})
	if err != nil {
		return nil, err
	}
	scale.SetMin(0)
	scale.SetMax(float64(max(n-1, 1)))
	pens := make([]pen, n)
	for i := range pens {
		c, err := scale.At(float64(i))
		if err != nil {
			return nil, err
		}
		pens[i] = pen{color: color.NRGBAModel.Convert(c).(color.NRGBA), width: 1.7}
		if n > longestKey {
			pens[i].width = 1.1
		}
	}
	return pens, nil
}
