package units

import (
	"math"
	"testing"
)

func TestFormat(t *testing.T) {
	for _, c := range []struct {
		x      float64
		unit   string
		digits int
		want   string
	}{
		{4700, "Ω", 4, "4.7 kΩ"},
		{0.25, "s", 3, "250 ms"},
		{0, "V", 3, "0 V"},
		{math.Copysign(0, -1), "V", 3, "0 V"},
		{1e-6, "F", 6, "1 µF"},
		{-12.345, "A", 3, "-12.3 A"},
		{999.96, "Hz", 4, "1 kHz"},
		{999.94, "Hz", 4, "999.9 Hz"},
		{0.99996e-3, "s", 4, "1 ms"},
		{156, "V", 1, "200 V"},
		{9.9999e-16, "F", 3, "1 fF"},
		{2.5e-18, "s", 3, "2.5e-18 s"},
		{999.99e12, "Hz", 3, "1e15 Hz"},
		{5e-324, "V", 1, "5e-324 V"},
		{2000, "rad/s", 3, "2 krad/s"},
		{2000, "1/s", 3, "2000 1/s"},
		{2000, "s⁻¹", 3, "2000 s⁻¹"},
		{0.5, "", 3, "0.5"},
		{1.5e7, "", 3, "1.5e7"},
		{0.02, "dB", 3, "0.02 dB"},
		{-0.5, "°", 3, "-0.5°"},
		{math.Inf(-1), "V", 3, "-∞ V"},
		{math.NaN(), "V", 3, "undefined"},
	} {
		if got := Format(c.x, c.unit, c.digits); got != c.want {
			t.Errorf("Format(%g, %q, %d) = %q, want %q", c.x, c.unit, c.digits, got, c.want)
		}
	}
}

func TestScale(t *testing.T) {
	for _, c := range []struct {
		largest, x float64
		unit, want string
	}{
		{0.004, 0.0005, "s", "0.5 ms"},
		{1e-3, -1e-3, "A", "-1 mA"},
		{999, 0.1 + 0.2, "V", "0.3 V"},
		{0, 0, "V", "0 V"},
		{3e-20, 1e-20, "V", "10 ×1e-21 V"},
		{5000, 2500, "", "2.5 ×1e3"},
	} {
		scale := ScaleOf(c.largest)
		if got := scale.Number(c.x, 12) + " " + scale.Unit(c.unit); got != c.want {
			t.Errorf("%g at the scale of %g is %q, want %q", c.x, c.largest, got, c.want)
		}
	}
}
