package check

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ringdown-go/ringdown/internal/batch"
	"github.com/ringdown-go/ringdown/internal/golden"
	"github.com/ringdown-go/ringdown/netlist/expr"
)

// bench is a netlist in a folder of its own.
type bench struct {
	testing.TB
	file batch.File
}

// blessed writes a netlist and its golden.
func blessed(t testing.TB, text string) bench {
	t.Helper()
	b := bench{t, batch.File{Path: filepath.Join(t.TempDir(), "a.cir"), Name: "a.cir"}}
	if r := b.check(text, Options{Update: true}); r.Status != Written {
		t.Fatal(r.Text(true))
	}
	return b
}

func (b bench) write(path, text string) {
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		b.Fatal(err)
	}
}

func (b bench) check(text string, options Options) Result {
	b.write(b.file.Path, text)
	if options.Tolerance == 0 {
		options.Tolerance = golden.DefaultTolerance
	}
	return Circuit(b.Context(), b.file, options)
}

func (b bench) golden() string {
	data, err := os.ReadFile(b.file.Path + golden.Suffix)
	if err != nil {
		b.Fatal(err)
	}
	return string(data)
}

func (b bench) setGolden(text string) { b.write(b.file.Path+golden.Suffix, text) }

func ladder(sections int) string {
	text := "V1 n0 0 <1>\nRS n0 m0 50\n"
	for k := range sections {
		value := "1u"
		if k == sections/2 {
			value = "<1u>"
		}
		text += fmt.Sprintf("L%d m%[1]d m%d %dm\nC%[1]d m%[2]d 0 %[4]s\n", k, k+1, 2+k%3, value)
	}
	return text + fmt.Sprintf("RL m%d 0 <50>\n.print tran v(m%[1]d)\n", sections)
}

func longPWL(corners int) string {
	var text strings.Builder
	for k := range corners {
		if k == corners-10 {
			fmt.Fprintf(&text, " <%du> <3>", k)
		} else {
			fmt.Fprintf(&text, " %du %d", k, k*k%7)
		}
	}
	return "V1 in 0 PWL(" + text.String() + ")\nR1 in out 1k\nC1 out 0 1p\n.tran 1u 100u\n"
}

// decks have each value that affects an output in angle brackets.
func decks() map[string]string {
	return map[string]string{
		"RLC":         "V1 in 0 <50>\nR1 in a <8>\nL1 a out <1>\nC1 out 0 <50m> IC=<10>\n.meas tran top MAX v(out)\n.tran 1m 2 UIC\n",
		"ZIR only":    "C1 a 0 <1u> IC=<2>\nR1 a 0 <1k>\n",
		"no window":   "V1 in 0 <1>\nR1 in a <1>\nC1 a 0 1\n.meas tran mean AVG v(a)\n",
		"weak part":   "V1 in 0 1\nR1 in a 1\nC1 a 0 1u\nR2 a 0 <1meg>\n",
		"high Q":      "C1 a 0 1p IC=1\nL1 a 0 1n\nR1 a 0 <1t>\n",
		"stiff":       "V1 in 0 1\nR1 in a 1\nC1 a 0 <1f>\nR2 a b 1meg\nC2 b 0 <1>\n.print tran v(b)\n",
		"late delay":  "V1 in 0 {u(t-<5>)}\nR1 in a 1k\nC1 a 0 1n\n.tran 1u 1m UIC\n",
		"impulse":     "V1 a 0 <2>\nC1 a 0 <1u>\n.print tran i(C1)\n",
		"sharp edges": "V1 in 0 PULSE(0 <1> <0.1> <1p> <2p> <0.3> <1>)\nR1 in a <1k>\nC1 a 0 1u\n.tran 1m 5\n",
		"sine":        "V1 in 0 SIN(<0.5> <1> <1k> 0 <10> <30>)\nR1 in a 1k\nC1 a 0 <1u>\n",
		"two clocks":  "V1 a b PULSE(0 1 0 0 0 1u 2u)\nV2 b 0 PULSE(0 <1> <3m> 0 0 <1m>)\nR1 a c 1\nC1 c 0 1u\n.tran 1u 10m\n",
		"switch":      "V1 in 0 <12>\nS1 in a opens=<2m>\nR1 a out <1k>\nR2 out 0 2k\nC1 out 0 <1u>\n",
		"chopper":     "V1 in 0 <5>\nVC c 0 PULSE(0 1 0 0 0 <1m> 2m)\nS1 in a c 0 sw\n.model sw SW(VT=0.5 RON=<10> ROFF=1meg)\nR1 a 0 1k\nC1 a 0 <1u>\n.tran 1u 9m\n",
		"AC only":     "V1 in 0 AC <1> <20>\nR1 in out <1k>\nC1 out 0 <1u>\n.ac dec 10 1 1meg\n",
		"DC only":     "V1 in 0 <9>\nR1 in a <1k>\nR2 a b <2k>\nC1 b 0 1u\nR3 b 0 1k\n.op\n",
		"undriven":    "R1 a 0 <1k>\nC1 a 0 <1u>\n",
		"unstable":    "R1 a 0 -<1>\nC1 a 0 1u IC=<1>\n.tran 1m 1 UIC\n",
		"stepped":     ".param r=1 c=1\nV1 in 0 1\nR1 in a {r}\nC1 a 0 {c*<1u>}\n.step param r list 1k <2k>\n.step param c 1 3 1\n",
		"symbols":     "V1 in 0 {Vs*u(t-<1m>)}\nR1 in a R\nL1 a out <1n>\nC1 out 0 <1p> IC=v0\n",
		"order 60":    ladder(30),
		"long PWL":    longPWL(1000),
	}
}

var marked = regexp.MustCompile(`<([^>]*)>`)

// rewritten returns the deck with each marked value as the function gives it.
func rewritten(deck string, value func(index int, text string) string) string {
	index := -1
	return "Title\n" + marked.ReplaceAllStringFunc(deck, func(text string) string {
		index++
		return value(index, strings.Trim(text, "<>"))
	})
}

func plain(deck string) string {
	return rewritten(deck, func(_ int, text string) string { return text })
}

func scaled(t *testing.T, text string, by *big.Rat) string {
	value, err := expr.ParseNumber(text)
	if err != nil {
		t.Fatal(err)
	}
	return value.Mul(value, by).FloatString(22)
}

func TestAHundredthOfAPercentFails(t *testing.T) {
	for name, deck := range decks() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			b := blessed(t, plain(deck))
			if size := len(b.golden()); size > 4000 {
				t.Errorf("the golden has %d bytes", size)
			}
			for i, part := range marked.FindAllString(deck, -1) {
				r := b.check(rewritten(deck, func(index int, text string) string {
					if index != i {
						return text
					}
					return scaled(t, text, big.NewRat(10_001, 10_000))
				}), Options{})
				if r.Status != Failed || len(r.Differences) == 0 {
					t.Errorf("changing %s gives %s", part, r.Text(true))
				}
			}
		})
	}
}

func TestTheSameCircuitInOtherWordsPasses(t *testing.T) {
	for name, deck := range decks() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			b := blessed(t, plain(deck))
			lines := strings.Split(rewritten(deck, func(_ int, text string) string { return scaled(t, text, big.NewRat(1, 1)) }), "\n")[1:]
			rand.New(rand.NewPCG(1, 2)).Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
			text := "Another title\n* a comment\n" + strings.Join(lines, "\n")
			if r := b.check(text, Options{Update: true}); r.Status != Passed {
				t.Errorf("the golden's bytes changed: %s", r.Text(true))
			}
			b.setGolden("\ufeff" + strings.ReplaceAll(b.golden(), "\n", "\r\n"))
			if r := b.check(strings.ToUpper(text), Options{}); r.Status != Passed {
				t.Error(r.Text(true))
			}
			if r := b.check(text, Options{Update: true}); r.Status != Passed {
				t.Errorf("line ends alone made it write: %s", r.Text(true))
			}
		})
	}
}

const rc = "RC\nV1 in 0 5\nR1 in out 1k\nC1 out 0 1u IC=1\n"

func TestAFailureSaysWhatMoved(t *testing.T) {
	b, plots := blessed(t, rc), t.TempDir()
	r := b.check(strings.Replace(rc, "1k", "1.25k", 1), Options{Plots: plots})
	if text := r.Text(false); !strings.Contains(text, "pole: -1000 → -800 (by 20 %)") || !strings.Contains(text, "ZSR v(out) at ") {
		t.Error(text)
	}
	if picture, err := os.ReadFile(filepath.Join(plots, "a.cir.svg")); err != nil || !bytes.Contains(picture, []byte("golden")) {
		t.Errorf("no plot: %v", err)
	}
}

func TestTolerance(t *testing.T) {
	for _, name := range []string{"RLC", "switch", "AC only", "symbols", "order 60"} {
		deck := decks()[name]
		b := blessed(t, plain(deck))
		changed := rewritten(deck, func(_ int, text string) string { return scaled(t, text, big.NewRat(1_000_001, 1_000_000)) })
		if loose, tight := b.check(changed, Options{Tolerance: 1e-3}), b.check(changed, Options{Tolerance: 1e-7}); loose.Failed() || !tight.Failed() {
			t.Errorf("%s: %s%s", name, loose.Text(true), tight.Text(true))
		}
	}
}

func TestAnotherWindowIsNoFailure(t *testing.T) {
	for name, stop := range map[string]string{"sharp edges": ".tran 1m 5", "chopper": ".tran 1u 9m", "AC only": ".ac dec 10 1 1meg"} {
		deck := plain(decks()[name])
		b := blessed(t, deck)
		for _, other := range map[bool][]string{true: {".ac lin 5 2 7"}, false: {".tran 1u 3m", ".tran 1u 50m"}}[name == "AC only"] {
			if r := b.check(strings.Replace(deck, stop, other, 1), Options{}); r.Failed() {
				t.Errorf("%s with %s: %s", name, other, r.Text(true))
			}
		}
	}
}

func TestFormulasAreComparedByValue(t *testing.T) {
	const deck = "RC\nV1 in 0 Vs\nR1 in out R\nC1 out 0 C\n"
	b := blessed(t, deck)
	stored, line := b.golden(), regexp.MustCompile(`formula ZSR v\(out\) = .*`)
	for formula, want := range map[string]Status{"Vs/s - vs/(s + 1/(R*C))": Passed, "Vs/s - Vs/(s + R/C)": Failed, "0": Failed} {
		b.setGolden(line.ReplaceAllLiteralString(stored, "formula ZSR v(out) = "+formula))
		if r := b.check(deck, Options{}); r.Status != want {
			t.Errorf("%s: %s", formula, r.Text(true))
		}
	}
}

func TestSymbolsThatComeOrGoFail(t *testing.T) {
	variants := []string{rc, strings.Replace(rc, "1k", "R", 1), strings.Replace(rc, "1k", "Q", 1)}
	for i, before := range variants {
		b := blessed(t, before)
		for k, after := range variants {
			if text := b.check(after, Options{}).Text(true); strings.Contains(text, "symbols: ") != (i != k) {
				t.Errorf("from %d to %d: %s", i, k, text)
			}
		}
	}
}

func TestUpdateKeepsWhatItMust(t *testing.T) {
	b := blessed(t, rc)
	stored := b.golden()
	for _, text := range []string{
		strings.Replace(rc, "1k", "2k", 1) + ".meas tran half WHEN v(out)=3\n*@expect half < 1m\n",
		rc + ".param r=1\nR2 out 0 {r}\n.step param r list 1meg 1\n.meas tran half WHEN v(out)=3\n*@expect half < 1m\n",
		rc + "Q1 a b c model\n",
	} {
		if r := b.check(text, Options{Update: true}); !r.Failed() || b.golden() != stored {
			t.Errorf("%s: %s", text, r.Text(true))
		}
	}
	const newer = "ringdown golden 2\nanything\n"
	b.setGolden(newer)
	for _, update := range []bool{false, true} {
		if r := b.check(rc, Options{Update: update}); !strings.Contains(r.Text(false), "format version 2") || b.golden() != newer {
			t.Error(r.Text(true))
		}
	}
	b.setGolden(stored[:100])
	if r := b.check(rc, Options{Update: true}); r.Status != Written || b.golden() != stored {
		t.Error(r.Text(true))
	}
}

// Every line of a golden must matter: none may be lost, and no number changed, unnoticed.
func TestDamageNeverPasses(t *testing.T) {
	number := regexp.MustCompile(`= (first )?-?[0-9]`)
	for _, name := range []string{"RLC", "impulse", "two clocks", "AC only", "DC only"} {
		deck := plain(decks()[name])
		b := blessed(t, deck)
		lines := strings.SplitAfter(b.golden(), "\n")
		for i, line := range lines {
			if strings.TrimSpace(line) == "" {
				continue
			}
			variants := [][]string{lines[:i], slices.Concat(lines[:i], lines[i+1:])}
			if number.MatchString(line) {
				variants = append(variants, slices.Concat(lines[:i], []string{number.ReplaceAllString(line, "${0}1")}, lines[i+1:]))
			}
			for _, variant := range variants {
				if b.setGolden(strings.Join(variant, "")); b.check(deck, Options{}).Status != Failed {
					t.Errorf("%s: damage to %q gives %s", name, line, b.check(deck, Options{}).Text(true))
				}
			}
		}
	}
}

func checkFolder(t *testing.T, folder string, least int) {
	listing, err := batch.Search([]string{folder}, golden.Suffix)
	if err != nil || len(listing.Circuits) < least {
		t.Fatalf("%d circuits: %v", len(listing.Circuits), err)
	}
	err = All(t.Context(), listing, Options{Tolerance: golden.DefaultTolerance}, func(r Result) error {
		if r.Status != Passed {
			t.Error(r.Text(true))
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestExamples(t *testing.T) { checkFolder(t, filepath.Join("..", "..", "examples"), 20) }

// The files in testdata/v1 stand for users' stored data. Never change or regenerate them.
func TestVersion1StillPasses(t *testing.T) { checkFolder(t, filepath.Join("testdata", "v1"), 6) }

func TestJUnitHoldsAnyName(t *testing.T) {
	const name = "a<b>&\"'\x01\xff]]>é.cir"
	var out bytes.Buffer
	var results []Result
	for _, status := range []Status{Failed, Broken, Skipped} {
		results = append(results, newResult(batch.File{Name: name}, status, name))
	}
	if err := WriteJUnit(&out, append(results, newResult(batch.File{Name: name}, Passed))); err != nil {
		t.Fatal(err)
	}
	var parsed struct {
		Suite junitSuite `xml:"testsuite"`
	}
	if err := xml.Unmarshal(out.Bytes(), &parsed); err != nil {
		t.Fatal(err)
	}
	s := parsed.Suite
	if s.Tests != 4 || s.Failures != 1 || s.Errors != 1 || s.Skipped != 1 || s.Cases[0].Name != "a<b>&\"'\ufffd\ufffd]]>é.cir" ||
		s.Cases[0].Failure == nil || s.Cases[1].Error == nil || s.Cases[2].Skipped == nil || s.Cases[3].Failure != nil {
		t.Error(out.String())
	}
}

func BenchmarkCircuit(b *testing.B) {
	for name, deck := range map[string]string{
		"RC":       rc + ".tran 1u 5m UIC\n",
		"RLC":      "RLC\nV1 in 0 5\nR1 in a 47\nL1 a out 3.3m\nC1 out 0 220n IC=1\n.tran 1u 1m UIC\n.print tran v(out)\n",
		"measured": plain(decks()["RLC"]),
		"order 4":  plain(ladder(2)),
		"pulse":    "P\nV1 in 0 PULSE(0 5 0 1u 1u 1m 2m)\nR1 in out 1k\nC1 out 0 1u\n.tran 1u 10m\n",
	} {
		b.Run(name, func(b *testing.B) {
			file := blessed(b, deck).file
			b.ReportAllocs()
			for b.Loop() {
				if r := Circuit(b.Context(), file, Options{Tolerance: golden.DefaultTolerance}); r.Failed() {
					b.Fatal(r.Text(true))
				}
			}
		})
	}
}
