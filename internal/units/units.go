// Package units writes quantities in engineering notation.
package units

import (
	"math"
	"strconv"
	"strings"
)

// Format writes x to at most so many significant digits, with an SI prefix
// before the unit: "4.7 kΩ", "250 ms", "0 V". Beyond femto and tera it uses an
// exponent: "2e-18 s". Without a unit, and for those that take no prefix (%,
// dB, °, and powers or reciprocals such as 1/s), it is a plain number.
func Format(x float64, unit string, digits int) string {
	switch {
	case math.IsNaN(x):
		return "undefined"
	case math.IsInf(x, 1):
		return join("∞", unit)
	case math.IsInf(x, -1):
		return join("-∞", unit)
	case x == 0:
		return join("0", unit)
	}
	d := round(x, digits) // first, so that 999.96 carries into the next prefix
	if scale := scaleAt(d.exponent); takesPrefix(unit) && scale.prefix() != "" {
		return join(d.shifted(scale).fixed(), scale.prefix()+unit)
	}
	if d.exponent < -4 || d.exponent > 5 {
		return join(d.scientific(), unit)
	}
	return join(d.fixed(), unit)
}

// Scale is a power of ten, a multiple of three, shared by the numbers on an axis.
type Scale int

// ScaleOf is the scale at which a magnitude reads as at least 1 and under 1000.
func ScaleOf(magnitude float64) Scale {
	if magnitude == 0 || math.IsNaN(magnitude) || math.IsInf(magnitude, 0) {
		return 0
	}
	return scaleAt(round(magnitude, 15).exponent)
}

func scaleAt(exponent int) Scale { return Scale(exponent - (exponent%3+3)%3) }

// Unit is the unit at this scale: "ms", or "×1e-18 s" where no prefix serves.
func (s Scale) Unit(unit string) string {
	switch {
	case s == 0:
		return unit
	case takesPrefix(unit) && s.prefix() != "":
		return s.prefix() + unit
	}
	return join("×1e"+strconv.Itoa(int(s)), unit)
}

// Number writes x at this scale, to at most so many significant digits.
func (s Scale) Number(x float64, digits int) string {
	if x == 0 || math.IsNaN(x) || math.IsInf(x, 0) {
		return Format(x, "", digits)
	}
	return round(x, digits).shifted(s).fixed()
}

func (s Scale) prefix() string {
	prefixes := [...]string{"f", "p", "n", "µ", "m", "", "k", "M", "G", "T"}
	if i := int(s)/3 + 5; i >= 0 && i < len(prefixes) {
		return prefixes[i]
	}
	return ""
}

// takesPrefix is false where a prefix is not customary, or would be raised to
// a power along with the unit: ms⁻¹ is not a thousandth of s⁻¹.
func takesPrefix(unit string) bool {
	first := unit
	if end := strings.IndexAny(unit, "/·* "); end >= 0 {
		first = unit[:end]
	}
	return first != "" && first != "dB" && !strings.ContainsAny(first, "1%°^²³⁻(")
}

func join(number, unit string) string {
	if unit == "" || unit == "°" {
		return number + unit
	}
	return number + " " + unit
}

// decimal is sign d.ddd × 10^exponent. Moving the point in the digits, rather
// than dividing the float, adds no error.
type decimal struct {
	sign, digits string
	exponent     int
}

// round needs a finite x other than zero.
func round(x float64, digits int) decimal {
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(math.Abs(x), 'e', max(digits, 1)-1, 64), "e")
	d := decimal{digits: strings.TrimRight(strings.Replace(mantissa, ".", "", 1), "0")}
	d.exponent, _ = strconv.Atoi(power)
	if x < 0 {
		d.sign = "-"
	}
	return d
}

func (d decimal) shifted(s Scale) decimal {
	d.exponent -= int(s)
	return d
}

func (d decimal) fixed() string {
	whole := d.exponent + 1
	switch {
	case whole <= 0:
		return d.sign + "0." + strings.Repeat("0", -whole) + d.digits
	case whole >= len(d.digits):
		return d.sign + d.digits + strings.Repeat("0", whole-len(d.digits))
	}
	return d.sign + d.digits[:whole] + "." + d.digits[whole:]
}

func (d decimal) scientific() string {
	return decimal{sign: d.sign, digits: d.digits}.fixed() + "e" + strconv.Itoa(d.exponent)
}
