package netlist

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
)

func TestRefusals(t *testing.T) {
	for card, want := range map[string]string{
		"D1 a 0 d | Q1 a a 0 q | R2 a":        "c.cir:4: D1: only linear elements | c.cir:5: Q1: only linear | c.cir:6: R2: expected a second node",
		"D1 b 0 d | .ic v(b)=1 | F1 a 0 V9 1": "c.cir:4: D1: only linear | c.cir:6: F1: there is no element V9",
		".ac lin 2meg 1 2":                    "limit",
		"T1 a 0 b 0 z0=50 td=1n":              "transmission line",
		"v1 a 0 1":                            "taken by V1 at c.cir:2",
		"10 a 0":                              "expected an element",
		".trans 1 2":                          "did you mean .tran?",
		".alter":                              "would change the answer",
		".options rshunt=1e12":                "adds elements",
		".control | run":                      "no .endc",
		".subckt s p":                         "no .ends",
		".ends":                               "no .subckt",
		".if (x) | .endif":                    "must be a number",
		".if (1)":                             "no .endif",

		"R2 a 0 4,7k":                 "comma",
		"C1 a 0 1 ic=-1,5":            "comma",
		"V2 b 0 SIN(0 2,5 1k)":        "comma",
		"V2 b 0 PWL(0 0 1,5 2,5)":     "comma",
		"V2 b 0 AC 1,5":               "comma",
		".tran 0,5":                   "comma",
		"S1 a 0 closes=1,5m":          "comma",
		"R2 a 0 1 k":                  "no space: 1k",
		"R2 a 0 1кОм":                 "may hide a scale",
		"C1 a 0 1\x83\xcaF":           "may hide a scale | not UTF-8",
		"R2 a 0 1x":                   "ambiguous",
		"R2 a 0 1 Rser=1":             "Rser= is not supported",
		"C1 a 0 1 icc=1":              "did you mean ic?",
		"C1 a 0 1 ic=1 IC=2":          "twice",
		"C1 a 0 Q=x*x":                "only linear elements",
		"R2 a 0 1 m=0":                "positive",
		"R2 a 0 {1+v(a)}":             "only linear elements",
		"R2 a 0 {1+time}":             "only linear elements",
		"R2 a 0 {1/(1-1)}":            "division by zero",
		"R2 a 0 {sqrt(-1)}":           "no real value",
		"R2 a 0 {10**10**10}":         "parentheses",
		"R2 a 0 {10**(10**10)}":       "range",
		"R2 a 0 {max(x,1)}":           "--set",
		"R2 a 0 {gauss(1)}":           "random",
		"R2 a 0 {f(1)}":               "unknown function f",
		"R2 a 0 s":                    "Laplace variable",
		"R2 a 0 5 m | .model m R R=2": "both give a value",

		"V2 b 0 {exp(-t/T)} | .param T=1":    "write time",
		"V2 b 0 {2*T} | S1 a 0 closes=T":     "c.cir:4: T is a symbol elsewhere",
		"S1 a 0 closes=t":                    "T may be a symbol",
		"C1 a 0 100nF/50V":                   "write 100nF",
		"X1 a 0 Sw_tClose params: tClose=1m": "closes=",
		"V2 b 0 {max(sin(t),0)}":             "no rational transform",
		"V2 b 0 SFFM(0 1 1k 5 100)":          "not supported",
		"V2 b 0 SIN(0 1)":                    "needs a frequency",
		"V2 b 0 EXP(0 1 1)":                  "needs a time constant",
		"V2 b 0 PULSE(0 1 0 -1)":             "negative",
		"V2 b 0 PWL(0 0 2 1 1 0)":            "backwards",
		"V2 b 0 PWL(0 0 1)":                  "pairs",
		"V2 b 0 PWL(0 0 1 1) r=0.5":          "one of its points",
		"V2 b 0 PWL(0 (1)-1 1 (2)-1)":        "braces",
		"V2 b 0 1 2":                         "after the value",
		"B1 b 0 V=v(a)*v(a)":                 "only linear elements",
		"B1 b 0 V=v(a)*time":                 "only linear elements",
		"B1 b 0 V=abs(v(a))":                 "only linear elements",
		"E1 b 0 POLY(1) a 0 0 1 2":           "only linear elements",
		"E1 b 0 TABLE {v(a)} (0,0) (1,1)":    "only linear elements",
		"E1 b 0 a 0 laplace=exp(-s)":         "rational",
		"E1 b 0 a 0 laplace=1/(1+2s)":        "write *s",
		"E1 b 0 p 0 1":                       "node p is left open",
		"F1 b 0 V2 1":                        "no element V2; did you mean V1?",
		"K1 L1 V1 0.5":                       "V1 is not an inductor",
		"K1 L1 L1 0.5":                       "itself",
		"K1 L1 L2 1.2 | L2 a 0 1":            "K1: a coupling coefficient",
		"K1 L1 1 core":                       "only linear elements",
		"K1 L1 L2 1 | K2 L2 L1 1 | L2 a 0 1": "already coupled",
		"S1 a 0 closes=1 closes=2":           "by turns",
		"S1 a 0 opens=-1":                    "negative",
		"S1 a 0 a 0 m | .model m SW(vh=-1)":  "gradually",

		".tran 1 2 iuc":                           "UIC",
		".tran 1 startup":                         "startup",
		".tran 1 2 3":                             "after the start",
		".ac dec 10 0 1":                          "positive",
		".ic v(b)=1":                              "no node b",
		".ic i(V1)=1":                             "not an inductor",
		"*@expect rise < 1":                       "no measurement",
		"*@expct stable":                          "*@expect",
		"*@expect damping=no":                     "one of",
		".meas x max v(b) | *@expect x < 1":       "cannot be made: there is no node b",
		".meas x max v(a) | *@expect x < 1 +- 1%": "goes with =",

		"X1 a nothing":                      "no subcircuit nothing",
		".subckt s p q | .ends | X1 a s":    "2 node(s), not 1",
		".param x={y} y={x} | R2 a 0 x":     "x → y → x",
		".func f(x) {f(x)} | R2 a 0 {f(1)}": "f → f",
		".subckt s p | X1 p r | .ends | .subckt r p | X1 p s | .ends | X1 a s": "s → r → s",
		".subckt s p | R1 p 0 {1/0} | .ends | X1 a s | X2 a s":                 "c.cir:5: X1.R1: division by zero",
	} {
		_, err := readDeck(t, "V1 a 0 1 | L1 a 0 1 | "+card, Options{})
		verifyErrors(t, card, err, want)
	}
	_, err := readDeck(t, "", Options{})
	verifyErrors(t, "", err, "empty")
}

func TestCaret(t *testing.T) {
	_, err := readDeck(t, "C1 é 0 1µ | +\tic={1 + * 2}", Options{})
	want := "c.cir:3: C1: expected a number, a name or \"(\", found \"*\"\n    + ic={1 + * 2}\n              ^"
	if err == nil || err.Error() != want {
		t.Errorf("got\n%v\nwant\n%s", err, want)
	}
}

// repeated joins n lines, each formatted with its index and the next.
func repeated(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format+"\n", i, i+1)
	}
	return text.String()
}

func TestLimits(t *testing.T) {
	for name, deck := range map[string]string{
		"size":    strings.Repeat(" ", maxBytes),
		"nesting": "X1 a s0\n" + repeated(200, ".subckt s%d p\nX1 p s%d\n.ends"),
		"expansion": "X1 a s0\n.subckt s40 p\n.param x=" + strings.Repeat("1", 2000) + "\n.ends\n" +
			repeated(40, ".subckt s%d p\nX1 p s%d\nX2 p s%[2]d\n.ends"),
		"expression": "R1 a 0 p0\n" + repeated(40, ".param p%d={p%d+p%[2]d}"),
		"number":     "R1 a 0 p0\n.param p40=3\n" + repeated(40, ".param p%d={p%d*p%[2]d}"),
		"fields":     "V1 a 0 SIN(" + strings.Repeat("1 ", 1<<20),
		"points":     "V1 a 0 PWL REPEAT FOR 100000 (0 0 1 1) ENDREPEAT",
	} {
		_, err := readDeck(t, deck, Options{})
		verifyErrors(t, name, err, "limit")
	}
	var all Diagnostics
	if _, err := readDeck(t, repeated(1000, "D%d a %d d"), Options{}); !errors.As(err, &all) || len(all) != maxErrors+1 {
		t.Errorf("got %d errors, want %d and a last word", len(all), maxErrors)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Read(ctx, "c.cir", []byte("title\nR1 a 0 1"), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
