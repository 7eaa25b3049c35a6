// Package present turns results into what is shown: documents, JSON, CSV and charts.
package present

import (
	"context"
	"math"
	"strconv"
	"strings"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/formula"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/internal/units"
)

// Options are the reader's choices.
type Options struct {
	Digits int  // of rounded numbers; 0 for as many as the waveform needs
	Exact  bool // round only what has no exact form
	Full   bool // shorten nothing
	Polar  bool // complex pairs as amplitude and phase
	Parts  bool // show the natural, forced, transient and steady parts

	At    []exact.Value // times to sample
	Until exact.Value   // formulas and lists must hold at least this far
}

// How much of a long result a document shows.
const (
	shownTerms      = 10
	shownCharacters = 600
	figureDigits    = 6
)

// Style returns the style of a document's formulas that are not waveforms.
func (o Options) Style() exact.Style { return o.style(figureDigits + 1) }

func (o Options) style(digits int) exact.Style {
	style := exact.Readable(digits)
	if o.Digits > 0 {
		style.Digits = o.Digits
	}
	if o.Exact {
		style = style.Whole()
	}
	if !o.Full {
		style.Limit = shownTerms
	}
	return style
}

// Notation returns how a document writes the form, and any part of it.
func (o Options) Notation(ctx context.Context, form *signal.Form) (signal.Notation, error) {
	if o.Digits > 0 || !o.Full && form.LongestSum() > shownTerms { // what is cut short reproduces nothing
		return signal.Notation{Style: o.Style(), Polar: o.Polar}, nil
	}
	until := o.horizon()
	if o.Until.IsZero() { // an early sample is no reason to lengthen the formula
		_, span := signal.Span(form)
		until = max(until, span)
	}
	digits, err := form.Digits(ctx, signal.TextTolerance, until)
	return signal.Notation{Style: o.style(digits), Polar: o.Polar}, err
}

// horizon returns the latest time of interest.
func (o Options) horizon() float64 {
	until := o.Until.Float64()
	for _, t := range o.At {
		until = max(until, t.Float64())
	}
	return until
}

// Shorten cuts a long formula down, unless all of it is asked for.
func (o Options) Shorten(node *formula.Node) *formula.Node {
	if o.Full {
		return node
	}
	return node.Shorten(shownCharacters)
}

// FigureDigits returns the digits of a single figure, such as a time constant.
func (o Options) FigureDigits() int {
	if o.Digits > 0 {
		return min(o.Digits, 17)
	}
	return figureDigits
}

// Quantity writes a value with its unit: "4.7 mA", "≈ 1.23457 V", "50/3 V ≈ 16.6667 V" or "A·R V".
func (o Options) Quantity(v exact.Value, unit string) document.Line {
	node := o.Shorten(o.Style().Of(v))
	if !fitsFloat(v) {
		line := document.NewLine(node)
		if node.IsRounded() {
			line = document.NewLine("≈ ", node)
		}
		if v.IsNumber() && unit != "" {
			line = document.NewLine(line, " "+unit)
		}
		return line
	}
	figure, isExact := strings.CutPrefix(o.approximately(v, unit), "= ")
	if isExact || node.IsRounded() {
		return document.NewLine(figure)
	}
	return document.NewLine(node, strings.TrimRight(" "+unit, " ")+" "+figure)
}

// fitsFloat reports whether v is a number within the range of a float64.
func fitsFloat(v exact.Value) bool {
	if !v.IsNumber() {
		return false
	}
	x := v.Float64()
	return !math.IsInf(x, 0) && !math.IsNaN(x) && (x != 0 || v.IsZero())
}

// approximately writes a number as "= 250 ms" or, where that is rounded, "≈ 333.333 ms".
func (o Options) approximately(v exact.Value, unit string) string {
	x, digits := v.Float64(), o.FigureDigits()
	rounded, err := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	if _, rational := v.Rat(); rational && err == nil && !math.IsInf(x, 0) && v.Equal(exact.Float(rounded)) {
		return "= " + Figure(x, unit, digits)
	}
	return "≈ " + Figure(x, unit, digits)
}

// Figure writes a number with an SI prefix on its unit, or plainly where it has none.
func Figure(x float64, unit string, digits int) string {
	if unit == "" {
		return strconv.FormatFloat(x, 'g', digits, 64)
	}
	return units.Format(x, unit, digits)
}

// Equals writes "name = quantity", or "name ≈ figure".
func (o Options) Equals(name any, v exact.Value, unit string) document.Line {
	quantity := o.Quantity(v, unit)
	if strings.HasPrefix(quantity[0].Text, "≈") {
		return document.NewLine(name, " ", quantity)
	}
	return document.NewLine(name, " = ", quantity)
}

// Name returns an output's name as a formula: v(out) as a function of its node.
func Name(name string) *formula.Node {
	function, rest, isCall := strings.Cut(name, "(")
	inner, closed := strings.CutSuffix(rest, ")")
	if !isCall || !closed || len(function) != 1 || strings.ContainsAny(inner, "()") {
		return formula.Symbol(name)
	}
	var args []*formula.Node
	for arg := range strings.SplitSeq(inner, ",") {
		args = append(args, formula.Symbol(arg))
	}
	return formula.Call(function, args...)
}

// Complex writes a point of the s-plane, with ± where it stands for a pair.
func (o Options) Complex(z exact.Complex, pair bool) document.Line {
	style := o.Style()
	re := o.Shorten(style.Of(z.Re))
	line := document.NewLine(re)
	rounded := re.IsRounded()
	if !z.Im.IsZero() {
		sign, im := " + ", z.Im
		if im.LooksNegative() {
			sign, im = " - ", im.Neg()
		}
		if pair {
			sign = " ± "
		}
		if re.IsZero() {
			line, sign = nil, strings.Trim(sign, " +")
		}
		size := formula.Product(formula.Symbol("j"), o.Shorten(style.Of(im)))
		if number := style.Of(im); number.Op == formula.OpNumber {
			size = formula.Product(number, formula.Symbol("j"))
		}
		line, rounded = document.NewLine(line, sign, size), rounded || size.IsRounded()
	}
	if rounded {
		return document.NewLine("≈ ", line)
	}
	return line
}

// Number returns a value for JSON: a number, or a formula where it has symbols or is out of range.
func Number(v exact.Value) any {
	if fitsFloat(v) {
		return v.Float64()
	}
	return Plain(v)
}

// jsonDigits is the least number of digits of a rounded number in a JSON formula.
const jsonDigits = 17

// Plain returns a value as a JSON formula.
func Plain(v exact.Value) string {
	return exact.Style{Digits: jsonDigits, SpellOut: true}.Of(v).Plain()
}
