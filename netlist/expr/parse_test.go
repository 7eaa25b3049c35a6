package expr

import (
	"errors"
	"strings"
	"testing"
)

func TestTextbook(t *testing.T) {
	for text, want := range map[string]string{
		"3s":                     "3*s",
		"(s+1)(s+2)":             "(s + 1)*(s + 2)",
		"s^2(s+2)":               "s^2*(s + 2)",
		"t cos(3t)":              "t*cos(3*t)",
		"2e^(-t) + 1e-3":         "2*exp(-t) + 0.001",
		"e^-2t u(t)":             "exp(-(2*t))*u(t)",
		"e^{-2t}":                "exp(-2*t)",
		"e^-s(s+1)":              "exp(-s)*(s + 1)",
		"e^-s/s":                 "exp(-s)/s",
		"2e":                     "2*exp(1)",
		"exp(-2s)(s+1)":          "exp(-2*s)*(s + 1)",
		"te^(-t)":                "t*exp(-t)",
		"Ae^(-2t)":               "A*exp(-2*t)",
		"Re^2":                   "Re^2",
		"tu(t) + Asin(t)":        "t*u(t) + A*sin(t)",
		"sin 2t cos3t":           "sin(2*t)*cos(3*t)",
		"sin²(t) + cos^2 t":      "sin(t)^2 + cos(t)^2",
		"-1.7x1 + 2j":            "-1.7*x1 + 2*j",
		"-s**2":                  "-s^2",
		"2^3^2":                  "2^(3^2)",
		"s² − 2·s×π + s⁻¹":       "s^2 - 2*s*pi + s^(-1)",
		"√2 sin(ω₀t)":            "sqrt(2)*sin(ω0*t)",
		"δ(t) + δ''(t-1)":        "delta(t) + delta(t - 1, 2)",
		"e^(-2|t|)":              "exp(-2*abs(t))",
		"y'' + 3y′ + y(t)":       "y'' + 3*y' + y",
		"y'(t) + u + u'":         "y' + u + u'",
		"d^2y/dt^2 + 2dy/dt":     "y'' + 2*y'",
		"d²x1/dt² + dx(t)/dt":    "x1'' + x'",
		"a(s+1)":                 "a*(s + 1)",
		"H(t-1) + Heaviside(t)":  "u(t - 1) + u(t)",
		"1/2 t^2":                "1/2*t^2",
		"wt + delta":             "wt + delta",
		"pow(s,2) + log(t)":      "s^2 + ln(t)",
		"erf(t)":                 "erf(t)",
		"[s+1]/[(s+2)(s+3)]":     "(s + 1)/((s + 2)*(s + 3))",
		"3m + 2k":                "3*m + 2*k",
		"a - (b - c) - -d":       "a - (b - c) - -d",
		"10(s-1)(s+2+j)/(s+4j)":  "10*(s - 1)*(s + 2 + j)/(s + 4*j)",
		"1.00000000000000000001": "1.00000000000000000001",
	} {
		if n, err := Parse(text, Textbook); err != nil || n.String() != want {
			t.Errorf("%s = %v, %v; want %s", text, n, err, want)
		}
	}
}

func TestNetlist(t *testing.T) {
	for text, want := range map[string]string{
		"2t + 3m*x":                   "2000000000000 + 0.003*x",
		"V(1b, 0)-v(Net-_C1-Pad1_)":   "v(1b, 0) - v(Net-_C1-Pad1_)",
		"I( x1:V1 )*{'2'}":            "i(x1:V1)*2",
		"a>1 && b<=2 ? STP(x) : -1":   "if(((a > 1) && (b <= 2)), u(x), -1)",
		"v(Net-(R1-Pad2))+uramp(a.b)": "v(Net-(R1-Pad2)) + ramp(a.b)",
	} {
		if n, err := Parse(text, Netlist); err != nil || n.String() != want {
			t.Errorf("%s = %v, %v; want %s", text, n, err, want)
		}
	}
}

func TestErrors(t *testing.T) {
	for _, c := range []struct {
		syntax Syntax
		text   string
		offset int
		says   string
	}{
		{Textbook, "", 0, "found the end"},
		{Textbook, "1/2s", 3, "ambiguous"},
		{Textbook, "1/s(s+1)", 3, "ambiguous"},
		{Textbook, "e^-2(t-1)", 4, "exponent"},
		{Textbook, "e^-a(t-1)", 4, "exponent"},
		{Textbook, "sin t/2", 5, "parentheses"},
		{Textbook, "sin^-1(t)", 0, "ambiguous"},
		{Textbook, "(s+1", 4, `")"`},
		{Textbook, "s+1,5", 3, "comma"},
		{Textbook, "2 3", 2, "operator"},
		{Textbook, "s $", 2, "character"},
		{Textbook, "1+sin(a,b)", 2, "argument"},
		{Netlist, "1+1e999999999", 2, "range"},
		{Netlist, "2 x", 2, "operator"},
		{Netlist, "2^3^2", 3, "parentheses"},
		{Netlist, "1.2.3", 0, "not a number"},
		{Netlist, "v(a", 0, "missing"},
		{Netlist, "pwr(-2,3)", 0, "differ"},
		{Netlist, strings.Repeat("(", 5000), maxNesting, "limit"},
	} {
		var fault *Error
		_, err := Parse(c.text, c.syntax)
		if !errors.As(err, &fault) || fault.Offset != c.offset || !strings.Contains(fault.Message, c.says) {
			t.Errorf("%.20s: got %#v, want %q at %d", c.text, err, c.says, c.offset)
		}
	}
}

func TestParseEquation(t *testing.T) {
	left, right, err := ParseEquation("y'' + 2y = x' - 1")
	if err != nil || left.String() != "y'' + 2*y" || right.String() != "x' - 1" || left.Args[0].Primes != 2 {
		t.Errorf("got %v = %v, %v", left, right, err)
	}
	for _, text := range []string{"y'", "y = ", "a = b = c"} {
		if _, _, err := ParseEquation(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}
