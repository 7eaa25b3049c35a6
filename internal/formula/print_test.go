package formula

import (
	"encoding/xml"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ringdown-go/ringdown/internal/testtool"
)

type spelling struct {
	node               *Node
	plain, text, latex string
}

func spellings() []spelling {
	s, t, k, R, C := Symbol("s"), Symbol("t"), Symbol("k"), Symbol("R1"), Symbol("C")
	two := Int(2)
	return []spelling{
		{Product(Int(25), Call("exp", Product(Int(-4), t)), Call("sin", Product(two, t))),
			"25*exp(-4*t)*sin(2*t)", "25·e^(-4t)·sin(2t)", `25\,e^{-4t}\sin(2t)`},
		{Quotient(Call("sqrt", Int(3)), two), "sqrt(3)/2", "√3/2", `\frac{\sqrt{3}}{2}`},
		{Quotient(Int(-1), Product(two, Power(Sum(s, Int(4)), two))),
			"-1/(2*(s + 4)^2)", "-1/(2(s + 4)^2)", `-\frac{1}{2(s + 4)^{2}}`},
		{Sum(Call("delta", t), Neg(Call("delta", t, Int(1))), Call("delta", t, Int(4))),
			"delta(t) - delta(t, 1) + delta(t, 4)", "δ(t) - δ′(t) + δ^(4)(t)", `\delta(t) - \delta'(t) + \delta^{(4)}(t)`},
		{Product(Int(2000), Greek("pi"), t, Call("u", Sum(t, rat("-1/2")))),
			"2000*pi*t*u(t - 1/2)", "2000π·t·u(t - 1/2)", `2000\pi t\,u\left(t - \frac{1}{2}\right)`},
		{Quotient(Greek("omega_d"), Power(Greek("omega_0"), two)), "omega_d/omega_0^2", "ω_d/ω₀^2", `\frac{\omega_{d}}{\omega_{0}^{2}}`},
		{Sum(Product(rat("1e-6"), t), Product(rat("3/2"), t), rat("1.5e-9")),
			"1e-6*t + 3/2*t + 1.5e-9", "1e-6·t + (3/2)t + 1.5e-9", `10^{-6}\,t + \frac{3}{2}t + 1.5\times10^{-9}`},
		{Product(two, rat("1/3"), Int(5)), "2*1/3*5", "2·(1/3)·5", `2 \cdot \frac{1}{3} \cdot 5`},
		{Product(R, Symbol("Cload"), Power(s, two)), "R1*Cload*s^2", "R1·Cload·s^2", `R_{1}\,\mathrm{Cload}\,s^{2}`},
		{Call("exp", Neg(Quotient(t, Product(R, C)))), "exp(-t/(R1*C))", "e^(-t/(R1·C))", `e^{-t/(R_{1}C)}`},
		{Power(Neg(s), Int(-2)), "(-s)^(-2)", "(-s)^(-2)", `(-s)^{-2}`},
		{Power(rat("2e-7"), two), "2e-7^2", "(2e-7)^2", `(2\times10^{-7})^{2}`},
		{Power(Call("exp", t), rat("1/2")), "exp(t)^(1/2)", "(e^t)^(1/2)", `(e^{t})^{1/2}`},
		{Relation("and", Relation("or", Relation("<=", R, C), Relation("==", R, two)), Relation(">", C, Int(-1))),
			"(R1 <= C or R1 == 2) and C > -1", "(R1 ≤ C or R1 = 2) and C > -1", `(R_{1} \le C \text{ or } R_{1} = 2) \text{ and } C > -1`},
		{Product(two, Series(Sum(Call("floor", k), Call("abs", t)), k)),
			"2*sum(floor(k) + abs(t), k, 0, inf)", "2·(Σ[k ≥ 0] (⌊k⌋ + |t|))", `2\left(\sum_{k=0}^{\infty} (\lfloor k\rfloor  + \lvert t\rvert )\right)`},
		{Call("v", Symbol("out"), Symbol("n_1")), "v(out, n_1)", "v(out, n_1)", `v(\mathrm{out}, n_{1})`},
	}
}

func TestSpelling(t *testing.T) {
	for _, c := range spellings() {
		for _, pair := range [][2]string{{c.node.Plain(), c.plain}, {c.node.Text(), c.text}, {c.node.LaTeX(), c.latex}} {
			if pair[0] != pair[1] {
				t.Errorf("got %s, want %s", pair[0], pair[1])
			}
		}
	}
}

func TestMathML(t *testing.T) {
	n := Sum(Quotient(Symbol("R1"), Call("sqrt", Greek("pi"))), Neg(Power(Symbol("<b>"), Int(2))))
	want := "<mfrac><mrow><msub><mi>R</mi><mn>1</mn></msub></mrow><mrow><msqrt><mi>π</mi></msqrt></mrow></mfrac>" +
		"<mo>−</mo><msup><mrow><mi>&lt;b&gt;</mi></mrow><mrow><mn>2</mn></mrow></msup>"
	if got := n.MathML(); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestLinesBreakInsideBrackets(t *testing.T) {
	name := Symbol
	n := Product(Sum(name("aaaaaaaa"), name("bbbbbbbb"), Neg(name("cccccccc")), name("dddddddd")), Call("u", name("t")))
	want := `\bigl(\mathrm{aaaaaaaa} + \mathrm{bbbbbbbb}|- \mathrm{cccccccc} + \mathrm{dddddddd}\bigr)\,u(t)`
	if got := strings.Join(n.LaTeXLines(25), "|"); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if lines := n.MathMLLines(25); len(lines) != 2 || !strings.HasPrefix(lines[1], `<mo form="infix">−</mo><mi>cccccccc`) {
		t.Errorf("got %q", lines)
	}
}

// samples is formulas that strain a typesetter.
func samples() []*Node {
	var nodes []*Node
	for _, c := range spellings() {
		nodes = append(nodes, c.node)
	}
	for _, name := range []string{
		`a\input{x}$%#&_^~<>|"`, "`-'b c", "Ωµ", "é", "Жук電", "\x00\n\xff", "_", "x_", "a_b_c", "y''", "v_in'", "x1.r2", "12", "∞", "ß", "α",
	} {
		symbol := Symbol(name)
		nodes = append(nodes, Product(Greek("pi"), symbol, Symbol("t"), Power(symbol, symbol), Call(name, symbol)))
	}
	nodes = append(nodes, polynomial(12), polynomial(100).Shorten(80), Product(Sum(rat("1/2"), polynomial(9)), Call("u", Symbol("t"))))
	return append(nodes, randomFormulas(150)...)
}

func TestMathMLIsWellFormed(t *testing.T) {
	for _, n := range samples() {
		for _, line := range append(n.MathMLLines(20), n.MathML()) {
			if err := xml.Unmarshal([]byte("<math>"+line+"</math>"), new(struct{})); err != nil {
				t.Errorf("%s: %v", line, err)
			}
		}
	}
}

func latexDocument(nodes []*Node, width int) string {
	document := `\documentclass{article}\usepackage{amsmath}\begin{document}` + "\n"
	for _, n := range nodes {
		document += `\[\begin{aligned}y ={}& ` + strings.Join(n.LaTeXLines(width), `\\&`) + `\end{aligned}\]` + "\n"
	}
	return document + `\end{document}`
}

func TestLaTeXCompiles(t *testing.T) {
	compile := exec.Command(testtool.Require(t, "pdflatex"), "-halt-on-error", "-interaction=nonstopmode", "-draftmode", "all.tex")
	compile.Dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(compile.Dir, "all.tex"), []byte(latexDocument(samples(), 20)), 0o600); err != nil {
		t.Fatal(err)
	}
	if log, err := compile.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, log)
	}
}

func BenchmarkLongPolynomial(b *testing.B) {
	n := polynomial(75_000)
	for name, write := range map[string]func() string{
		"Plain": n.Plain, "Text": n.Text, "Shorten": func() string { return n.Shorten(400).Text() },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				write()
			}
		})
	}
}
