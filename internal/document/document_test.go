package document

import (
	"encoding/xml"
	"errors"
	"io"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/ringdown-go/ringdown/internal/formula"
	"github.com/ringdown-go/ringdown/internal/testtool"
	"github.com/ringdown-go/ringdown/internal/textfile"
)

func sample() *Document {
	s, x, y := formula.Symbol("s"), formula.Symbol("x"), formula.Symbol("y")
	third := formula.Decimal(big.NewFloat(1.0/3), 3)
	return &Document{Title: "Title", Blocks: []Block{
		Heading{Text: "Section"},
		Paragraph(NewLine("Let ", x, " be ", 2, ".")),
		Rows{
			{Label: "exact", Equation: &Equation{Left: x, Right: formula.Int(2), Unit: "V"}},
			{Equation: &Equation{Left: y, Right: third}, Line: NewLine("a remark")},
			{Label: "pair", Equation: &Equation{Left: formula.Quotient(formula.Int(1), s), Right: formula.Int(1), Pair: true}},
		},
		Figure{Caption: "A picture", SVG: "<svg></svg>", File: "a.b.svg", Width: 400},
		Matrix{[][]*formula.Node{{s, formula.Int(-10)}, {formula.Int(0), third}}, []*formula.Node{x, y}, []*formula.Node{formula.Int(1), s}},
		Table{Header: []string{"name", "verdict"}, Rows: [][]Line{{NewLine("a long name"), Verdict(false)}}},
	}}
}

func TestText(t *testing.T) {
	const want = `Title

Section
  Let x be 2.

  exact  x = 2 V
         y ≈ 0.333   a remark
  pair   1/s ↔ 1

  [ s  -10   ] [ x ] ≈ [ 1 ]
  [ 0  0.333 ] [ y ]   [ s ]

  name         verdict
  a long name  FAILED
`
	if diff := cmp.Diff(want, sample().Text()); diff != "" {
		t.Error(diff)
	}
}

func TestEachFormatHoldsEachBlock(t *testing.T) {
	d := sample()
	for _, test := range []struct {
		format, text string
		want         []string
	}{
		{"Markdown", d.Markdown(), []string{
			"# Title\n\n## Section\n\nLet $`x`$ be 2.", "```math\nx = 2\\ \\text{V}\n```", "y \\approx 0.333`$ &emsp; a remark",
			`\longleftrightarrow`, "![A picture](a.b.svg)", "{s} & {-10}", `\right]\approx\left[`, "| a long name | FAILED |",
		}},
		{"LaTeX", d.LaTeX(), []string{
			`\subsection*{Section}`, `$\displaystyle x = 2\ \text{V}$`, `\longleftrightarrow`, "]{a.b.svg}", "{s} & {-10}", "{a long name} & {FAILED}",
		}},
		{"HTML", d.HTMLBody(), []string{
			"<h2>Section</h2>", "<dt>exact</dt>", "<mtext>V</mtext>", "<mo>≈</mo><mn>0.333</mn>", "↔", "<svg></svg>",
			"<mtr><mtd><mi>s</mi></mtd>", `<b class="bad">FAILED</b>`,
		}},
	} {
		for _, want := range test.want {
			if !strings.Contains(test.text, want) {
				t.Errorf("%s lacks %q:\n%s", test.format, want, test.text)
			}
		}
	}
}

const awkward = `<i>a&b</i> $x_1^2$ 50% #1 {y} \relax ~ [z](w) *v* |u| "q"`

// everywhere puts a text in each place that takes one.
func everywhere(text string) *Document {
	name := formula.Symbol(text)
	return &Document{Title: text, Blocks: []Block{
		Heading{Text: text},
		Paragraph(NewLine(text, name)),
		Rows{{Label: text, Equation: &Equation{Left: name, Right: name, Unit: text}, Line: NewLine(text)}},
		Table{Header: []string{text, text}, Rows: [][]Line{{NewLine(text), NewLine(name)}}},
		Matrix{[][]*formula.Node{{name}}, []*formula.Node{name}, []*formula.Node{name}},
	}}
}

func TestTextStaysTextInHTML(t *testing.T) {
	d := everywhere(awkward)
	d.Add(Figure{Caption: awkward, Readout: awkward})
	decoder := xml.NewDecoder(strings.NewReader("<body>" + strings.ReplaceAll(d.HTMLBody(), "<wbr>", "") + "</body>"))
	copies := 0
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "i" {
			t.Error("the text became an element")
		}
		if text, ok := token.(xml.CharData); ok && string(text) == awkward {
			copies++
		}
	}
	if want := 16; copies != want {
		t.Errorf("the text appears %d times, not %d", copies, want)
	}
}

func TestTextStaysTextInLaTeX(t *testing.T) {
	pdflatex, pdftotext, dir := testtool.Require(t, "pdflatex"), testtool.Require(t, "pdftotext"), t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "d.tex"), []byte(everywhere(awkward+" Dvořák Ω 电").LaTeX()), 0o600); err != nil {
		t.Fatal(err)
	}
	compile := exec.CommandContext(t.Context(), pdflatex, "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "d.tex")
	compile.Dir = dir
	if log, err := compile.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, log)
	}
	text, err := exec.CommandContext(t.Context(), pdftotext, filepath.Join(dir, "d.pdf"), "-").Output()
	for _, want := range []string{"<i>a&b</i>", "50% #1 {y} \\relax", "[z](w)"} {
		if err != nil || !strings.Contains(string(text), want) {
			t.Errorf("the PDF lacks %q (%v):\n%s", want, err, text)
		}
	}
}

func TestEscapes(t *testing.T) {
	for _, test := range []struct {
		escape   func(string) string
		in, want string
	}{
		{EscapeMarkdown, "- <b>*a*</b> [x](y) | $z$", `\- \<b\>\*a\*\</b\> \[x\](y) \| \$z\$`},
		{EscapeMarkdown, "1. a\n# b", `1\. a \# b`},
		{EscapeMarkdown, "1.5 V", "1.5 V"},
		{EscapeLaTeX, "--set a_1", `-{}-set a\_1`},
		{withMinus, "-1 V, R-2, --set", "−1 V, R-2, --set"},
		{textfile.Printable, "a\x1b[2Jb", "a [2Jb"},
		{CSVText, "=1+1", "'=1+1"},
		{CSVText, "  @sum", "'  @sum"},
		{CSVText, "v(a)-v(b)", "v(a)-v(b)"},
	} {
		if got := test.escape(test.in); got != test.want {
			t.Errorf("%q gives %q, not %q", test.in, got, test.want)
		}
	}
}

func TestALongEquationBreaksWithoutLosingATerm(t *testing.T) {
	terms := make([]*formula.Node, 60)
	for i := range terms {
		terms[i] = formula.Int(int64(1000 + i))
	}
	d := &Document{Blocks: []Block{Rows{{Equation: &Equation{Left: formula.Symbol("y"), Right: formula.Sum(terms...)}}}}}
	for lineBreak, text := range map[string]string{"<wbr>": d.HTMLBody(), `\newline`: d.LaTeX(), `&\qquad`: d.Markdown()} {
		if strings.Count(text, lineBreak) < 3 {
			t.Errorf("too few %s:\n%s", lineBreak, text)
		}
		for _, term := range terms {
			if strings.Count(text, term.Token) != 1 {
				t.Errorf("%s is not there once:\n%s", term.Token, text)
			}
		}
	}
}
