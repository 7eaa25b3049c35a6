package schematic

import (
	"context"
	"errors"
	"fmt"
	"image"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ringdown-go/ringdown/netlist"
)

// parse reads a deck whose cards are separated by "|".
func parse(t testing.TB, cards string) *netlist.Circuit {
	t.Helper()
	c, err := netlist.Read(t.Context(), "test.cir", []byte("Test\n"+strings.ReplaceAll(cards, "|", "\n")+"\n"), netlist.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func texts(d *Drawing) []string {
	var all []string
	for _, l := range d.Labels {
		all = append(all, l.Text)
	}
	return all
}

func symbolOf(t *testing.T, d *Drawing, element string) Symbol {
	t.Helper()
	i := slices.IndexFunc(d.Symbols, func(s Symbol) bool { return s.Element == element && len(s.Pins) > 0 })
	if i < 0 {
		t.Fatalf("%s is not drawn", element)
	}
	return d.Symbols[i]
}

// checkPlain fails if a drawing needs a note or has wires that cross.
func checkPlain(t *testing.T, d *Drawing) {
	t.Helper()
	for _, l := range d.Labels {
		if l.Role == Note {
			t.Errorf("the drawing needs the note %q", l.Text)
		}
	}
	for _, a := range d.Wires {
		for _, b := range d.Wires {
			h, v := a.box(), b.box()
			if h.Min.X < v.Min.X && v.Max.X < h.Max.X && v.Min.Y < h.Min.Y && h.Max.Y < v.Max.Y {
				t.Errorf("wires %v and %v cross", a, b)
			}
		}
	}
}

func TestExamples(t *testing.T) {
	var paths []string
	for _, pattern := range []string{"*.cir", "*.yaml"} {
		found, err := filepath.Glob(filepath.Join("..", "..", "examples", pattern))
		if err != nil || len(found) == 0 {
			t.Fatalf("no examples match %s: %v", pattern, err)
		}
		paths = append(paths, found...)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			c, err := netlist.ReadFile(t.Context(), path, netlist.Options{})
			if err != nil {
				t.Fatal(err)
			}
			for _, d := range checkBothDomains(t, c) {
				checkPlain(t, d)
				if !slices.ContainsFunc(d.Labels, func(l Label) bool { return l.Role == OutputName }) {
					t.Error("no output is marked")
				}
			}
		})
	}
}

// In each case the parts run from left to right, and those marked | stand upright over the ground rail.
func TestTextbookLayouts(t *testing.T) {
	for _, tc := range []struct{ name, deck, want string }{
		{"series, shuffled", "C1 out 0 1|L1 out a 1|V1 in 0 1|R1 a in 1", "|V1 R1 L1 |C1"},
		{"parallel", "R1 a 0 1|L1 0 a 1|I1 0 a 1|C1 a 0 1", "|I1 |R1 |L1 |C1"},
		{"trap", "V1 in 0 1|R1 in out 1|L1 out x 1|C1 x 0 1|.print tran v(out)", "|V1 R1 |L1"},
		{"ladder read in the middle", "V1 in 0 1|R1 in a 1|C1 a 0 1|R2 a b 1|C2 b 0 1|R3 b c 1|C3 c 0 1|.print tran v(a)", "|V1 R1 |C1 R2 |C2 R3 |C3"},
		{"two sources", "V1 a 0 1|R1 a m 1|C1 m 0 1|R2 m b 1|V2 b 0 2|.print tran v(m)", "|V1 R1 |C1 R2 |V2"},
		{"floating secondary", "V1 in 0 1|R1 in p 1|L1 p 0 1|L2 x y 1|R2 x z 1|C1 z y 1|K1 L1 L2 0.5", "|V1 R1 |L1 |L2 R2 |C1"},
		{"buffered", "V1 in 0 1|R1 in a 1|C1 a 0 1|E1 b 0 a 0 1|R2 b c 1|C2 c 0 1", "|V1 R1 |C1 |E1 R2 |C2"},
		{"non-inverting", "V1 in 0 1|E1 out 0 opamp in n|R1 n 0 1|R2 n out 1|R3 out 0 1", "|V1 |R1 E1 |R3"},
		{"multiple feedback", "V1 in 0 1|R1 in a 1|C1 a 0 1|R2 a out 1|R3 a n 1|C2 n out 1|E1 out 0 opamp 0 n", "|V1 R1 |C1 R3 E1"},
		{"difference", "V1 a 0 1|V2 b 0 2|R1 a n 1|R2 b p 1|R3 p 0 1|R4 n out 1|E1 out 0 opamp p n", "|V1 R1 |R3 E1"},
		{"bridge", "V1 in 0 1|R1 in a 1|R2 a 0 1|R3 in b 1|R4 b 0 1|R5 a b 1|.print tran v(a,b)", "|V1 |R1 R5 |R3"},
	} {
		t.Run(tc.name, func(t *testing.T) {
			for _, d := range checkBothDomains(t, parse(t, tc.deck)) {
				checkPlain(t, d)
				ground, x := symbolOf(t, d, ""), 0
				for _, word := range strings.Fields(tc.want) {
					name, upright := strings.CutPrefix(word, "|")
					s := symbolOf(t, d, name)
					if s.Centre.X <= x || s.Centre.Y >= ground.Centre.Y || (s.Along.X == 0) != upright {
						t.Errorf("%s is out of place at %v, along %v", name, s.Centre, s.Along)
					}
					x = s.Centre.X
				}
			}
		})
	}
}

func TestLabels(t *testing.T) {
	const coils = "L1 a 0 2 IC=3|L2 b 0 8 IC=-1|K1 L1 L2 0.5|R1 a 0 1|R2 b 0 1"
	for _, tc := range []struct {
		deck   string
		domain Domain
		want   string
	}{
		{"R1 a 0 4.7k|C1 a 0 1u IC=-2", Time, "4.7 kΩ;1 µF;v(0−) = −2 V"},
		{"R1 a 0 {1/3}|C1 a 0 C IC=v0", Time, "≈333.333 mΩ;C;v(0−) = v0"},
		{"V1 a 0 SIN(1 2 1k 0 0 30)|R1 a 0 1", Time, "sine 2 V, 1 kHz;offset 1 V;phase 30°"},
		{"V1 a 0 PULSE(0 5 0 0 0 1m 2m)|R1 a 0 1", Time, "pulse 0 V to 5 V;width 1 ms;period 2 ms"},
		{"I1 a 0 EXP(0 5 1m 2m 4m 3m)|R1 a 0 1", Time, "exp 0 A to 5 A;delay 1 ms;τ 2 ms;back at 4 ms;with τ 3 ms"},
		{"V1 a 0 PWL(0 0 1m 3)|R1 a 0 1", Time, "0 V at 0 s;3 V at 1 ms"},
		{"V1 a 0 1|G1 b 0 a b 2m|H1 c 0 V1 -3|R1 b c 1", Time, "2 mS·v(a,b);−3 Ω·i(V1)"},
		{"V1 a 0 1|S1 a b opens=2m|S2 b 0 closes=0", Time, "opens at t = 2 ms;closes at t = 0"},
		{"V1 a 0 1|S1 a b a 0 sw|R1 b 0 1|.model sw SW(vt=0.5 ron=1 roff=1meg)", Time, "on if v(a) > 500 mV;1 Ω on, 1 MΩ off"},
		{"V1 a 0 1|L1 a b 2 IC=3|C1 b 0 50m IC=10", Laplace, "V1(s);2s;L1·i(0−);= 6 V·s;20/s;= 10/s"},
		{"L1 a 0 4.7u|C1 a 0 4.7u IC={1/3}", Laplace, "s·4.7 µH;1/(s·4.7 µF);= (1/3)/s"},
		{"L1 a 0 L IC=i0|C1 a 0 C IC=v0", Laplace, "sL;= L·i0;1/(sC);= v0/s"},
		// M = 0.5·√16 = 2, so the fluxes are 2·3 − 2·1 and −8·1 + 2·3.
		{coils, Laplace, "k = 0.5;sM = 2s;= 4 V·s;= −2 V·s"},
		{coils + "|L3 a b 1|K2 L3 L1 0.1", Time, "K2 couples L3 and L1: k = 0.1"},
	} {
		got := texts(checkBothDomains(t, parse(t, tc.deck))[tc.domain])
		for want := range strings.SplitSeq(tc.want, ";") {
			if !slices.Contains(got, want) {
				t.Errorf("%s: no label %q among %q", tc.deck, want, got)
			}
		}
	}
}

func TestSourceTransforms(t *testing.T) {
	c := parse(t, "V1 a 0 50|V2 b 0 1|R1 a b 1")
	opts := Options{Domain: Laplace, Transforms: map[string]string{"V1": "50/s", "V2": strings.Repeat("1/s + ", 20)}}
	if got := texts(mustDraw(t, c, opts)); !slices.Contains(got, "50/s") || !slices.Contains(got, "V2(s)") {
		t.Errorf("labels %q, want 50/s and V2(s)", got)
	}
}

func TestSwitchPosition(t *testing.T) {
	d := checkBothDomains(t, parse(t, "V1 a 0 1|S1 a b closes=0|S2 b c opens=1|R1 c 0 1"))
	got := []Shape{symbolOf(t, d[Time], "S1").Shape, symbolOf(t, d[Laplace], "S1").Shape, symbolOf(t, d[Laplace], "S2").Shape}
	if want := []Shape{OpenSwitch, ClosedSwitch, ClosedSwitch}; !slices.Equal(got, want) {
		t.Errorf("shapes %v, want %v", got, want)
	}
}

// repeated reads a source at node n0 followed by copies of a card, which gets i and i+1.
func repeated(t testing.TB, card string, copies int) *netlist.Circuit {
	deck := "V1 n0 0 1"
	for i := range copies {
		deck += "|" + strings.NewReplacer("#", fmt.Sprint(i), "@", fmt.Sprint(i+1)).Replace(card)
	}
	return parse(t, deck)
}

func TestLongCircuitsWrap(t *testing.T) {
	for _, card := range []string{"L# n# n@ 1m|C# n@ 0 1u IC=1", "R# n# n@ 1", "R# n0 0 1", "R# n# m# 1|C# m# n@ 1|E# n@ 0 opamp 0 m#"} {
		for _, d := range checkBothDomains(t, repeated(t, card, 40)) {
			if d.Size.X > 1500 {
				t.Errorf("%s: the drawing is %d wide", card, d.Size.X)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	mustDraw(t, repeated(t, "R# n# n@ 1", MaxElements-1), Options{})
	if _, err := Draw(t.Context(), repeated(t, "R# n# n@ 1", MaxElements), Options{}); !errors.Is(err, ErrTooLarge) {
		t.Errorf("one element too many: %v", err)
	}
	if _, err := Draw(t.Context(), &netlist.Circuit{}, Options{}); err == nil {
		t.Error("an empty circuit was drawn")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Draw(ctx, parse(t, "V1 a 0 1|R1 a 0 1"), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

// failures is a test that only counts what it is told.
type failures struct {
	testing.TB
	count int
}

func (f *failures) Errorf(string, ...any) { f.count++ }

func TestChecksNoticeDamage(t *testing.T) {
	c := parse(t, "V1 in 0 1|R1 in a 1|L1 a out 1 IC=1|C1 out 0 1 IC=1|.print tran i(L1)")
	for name, damage := range map[string]func(*Drawing){
		"missing wire": func(d *Drawing) { d.Wires = d.Wires[1:] },
		"label on a part": func(d *Drawing) {
			d.Labels = append(d.Labels, Label{Box: spot(d.Symbols[0].Centre).Inset(-5)})
		},
		"reversed arrow": func(d *Drawing) {
			i := slices.IndexFunc(d.Symbols, func(s Symbol) bool { return s.Shape == Arrow })
			d.Symbols[i].Along = image.Point{}.Sub(d.Symbols[i].Along)
		},
		"swapped signs": func(d *Drawing) {
			i := slices.IndexFunc(d.Symbols, func(s Symbol) bool { return s.Shape == Plus })
			d.Symbols[i].Shape, d.Symbols[i+1].Shape = Minus, Plus
		},
	} {
		for _, domain := range []Domain{Time, Laplace} {
			opts, f := optionsFor(c, domain), &failures{TB: t}
			d := mustDraw(t, c, opts)
			damage(d)
			checkConnections(f, c, opts, d)
			checkClearance(f, d)
			if f.count == 0 {
				t.Errorf("%s went unnoticed in domain %d", name, domain)
			}
		}
	}
}

func BenchmarkSVG(b *testing.B) {
	for name, c := range map[string]*netlist.Circuit{
		"RLC":    parse(b, "V1 in 0 50|R1 in a 8|L1 a out 1|C1 out 0 50m IC=10|.print tran v(out) i(L1)"),
		"ladder": repeated(b, "L# n# n@ 1m|C# n@ 0 1u", 200),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				mustDraw(b, c, Options{Outputs: c.Outputs}).SVG()
			}
		})
	}
}
