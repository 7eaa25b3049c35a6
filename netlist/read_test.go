package netlist

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEncodings(t *testing.T) {
	const deck = "Résumé\nC1\u00a0a 0 2µ IC=–1\n"
	for _, e := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			data, err := e.NewEncoder().Bytes([]byte(strings.ReplaceAll(deck, "\n", end)))
			if err != nil {
				t.Fatal(err)
			}
			c, err := Read(t.Context(), "c.cir", data, Options{})
			example{deck: fmt.Sprintf("%v %q", e, end), want: "C C1 a 0 0.000002 ic=-1"}.verify(t, c, err)
			if err == nil && (c.Title != "Résumé" || c.Elements[0].Pos.Line != 2) {
				t.Errorf("%v %q: title %q, element at %v", e, end, c.Title, c.Elements[0].Pos)
			}
		}
	}
	for data, want := range map[string]string{"\x7fELF\x02\x01\x01\x00\x00\x00\x03": "binary", "Version 4\nSHEET 1 880 680\n": "schematic"} {
		_, err := Read(t.Context(), "c", []byte(data), Options{})
		verifyErrors(t, data, err, want)
	}
}

// writeFiles makes a folder of files and returns its path.
func writeFiles(t *testing.T, files map[string]string) string {
	t.Helper()
	folder := t.TempDir()
	for name, text := range files {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(strings.Join(lines(text), "\n")), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func TestIncludes(t *testing.T) {
	folder := writeFiles(t, map[string]string{
		"c.cir":           `title | .include "parts\my rc.inc" | .lib corners.lib slow | .lib parts/sub.lib | X1 a s | V1 a 0 PWL FILE="wave.csv"`,
		"parts/my rc.inc": "R1 a 0 {r} | .inc c.inc | .end",
		"parts/c.inc":     "C1 a 0 {c}",
		"parts/sub.lib":   ".subckt s p | L1 p 0 1 | .ends | R9 a 0 1",
		"corners.lib":     ".lib all | .param c=3 | .endl | .lib fast | .param r=1 | .endl | .lib slow | .lib corners.lib all | .param r=2 | .endl slow",
		"wave.csv":        "* t, v | 0,0 | 1m,5",
		"loop.cir":        "title | R1 a 0 1 | .inc a.inc | .inc missing | .lib corners.lib none | .inc parts",
		"a.inc":           ".inc loop.cir",
	})
	c, err := ReadFile(t.Context(), filepath.Join(folder, "c.cir"), Options{Confine: true})
	example{want: "R R1 a 0 2 | C C1 a 0 3 | L X1.L1 a 0 1 | V V1 a 0 pwl(0 0 0.001 5)", notes: "sub.lib:4: an element outside"}.verify(t, c, err)
	if err == nil && len(c.Files) != 6 {
		t.Errorf("files: %v", c.Files)
	}
	_, err = ReadFile(t.Context(), filepath.Join(folder, "loop.cir"), Options{})
	verifyErrors(t, "loop.cir", err, "cannot read missing | no section none | not a regular file | includes itself")
}

func TestConfine(t *testing.T) {
	folder := writeFiles(t, map[string]string{"outside.inc": "R1 a 0 1", "deck/keep": ""})
	outside := filepath.Join(folder, "outside.inc")
	cards := []string{".include ../outside.inc", ".lib ../outside.inc", `.include "` + outside + `"`}
	if os.Symlink(outside, filepath.Join(folder, "deck", "link.inc")) == nil {
		cards = append(cards, ".include link.inc")
	}
	for _, card := range cards {
		name, deck := filepath.Join(folder, "deck", "c.cir"), []byte("title\nC1 a 0 1\n"+card)
		if _, err := Read(t.Context(), name, deck, Options{}); err != nil {
			t.Errorf("%s, not confined: %v", card, err)
		}
		_, err := Read(t.Context(), name, deck, Options{Confine: true})
		verifyErrors(t, card, err, "--confine")
	}
}

func TestParseOutput(t *testing.T) {
	read, err := readDeck(t, ".param k=2 | .subckt s p | R1 p Mid 1 | .ends | X1 Out s | L1 out Net-_C1-Pad1_ L", Options{})
	if err != nil {
		t.Fatal(err)
	}
	byHand := &Circuit{Elements: read.Elements, Symbols: read.Symbols}
	for _, c := range []*Circuit{read, byHand} {
		for text, want := range map[string]string{
			"V( OUT )":                 "v(Out) [1]v(Out)",
			"out":                      "v(Out) [1]v(Out)",
			"v(x1:mid, net-_c1-pad1_)": "v(X1.Mid,Net-_C1-Pad1_) [1]v(X1.Mid,Net-_C1-Pad1_)",
			"{l*i(l1) - v(out,gnd)/4}": "L*i(L1)-0.25*v(Out) [L]i(L1) [-0.25]v(Out)",
			"v(oot)":                   "output v(oot): there is no node oot; did you mean Out?",
			"i(L2)":                    "output i(L2): there is no element L2; did you mean L1?",
			"v(out)*i(L1)":             "output v(out)*i(L1): it is not a linear combination of voltages and currents",
		} {
			output, err := c.ParseOutput(text)
			got := output.Name + describeTerms(output.Terms)
			if err != nil {
				got = err.Error()
			}
			if got != want {
				t.Errorf("%s: got %s, want %s", text, got, want)
			}
		}
		if e, ok := c.Element("x1:r1"); !ok || e != &c.Elements[0] {
			t.Errorf("x1:r1 is %v", e)
		}
	}
	if output, err := read.ParseOutput("k*v(out)"); err != nil || output.Name != "2*v(Out)" {
		t.Errorf("with a parameter: %v, %v", output.Name, err)
	}
}

func BenchmarkRead(b *testing.B) {
	for _, c := range []struct{ name, deck string }{
		{"7 lines", "Series RLC\nV1 in 0 50\nR1 in a 8\nL1 a out 1 IC=0.1\nC1 out 0 50m\n.tran 1m 2 uic\n.print tran v(out)\n"},
		{"10000 elements", "ladder\n" + repeated(5000, "R%[1]d n%[1]d n%[2]d %[2]d\nC%[1]d n%[2]d 0 %[2]dp")},
		{"80000 elements", "ladder\n" + repeated(40000, "R%[1]d n%[1]d n%[2]d %[2]d\nC%[1]d n%[2]d 0 %[2]dp")},
		{"10000 points", "wave\nV1 a 0 PWL\n" + repeated(10000, "+ %du %dm")},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Read(b.Context(), "c.cir", []byte(c.deck), Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
