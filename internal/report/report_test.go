package report

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/ringdown-go/ringdown/internal/batch"
	"github.com/ringdown-go/ringdown/internal/testtool"
)

const examples = "../../examples"

// lowPass has v(out) = 5 - 4·exp(-t/1 ms).
const lowPass = "V1 in 0 5\nR1 in out 1k\nC1 out 0 1u IC=1\n.tran 5u 5m UIC\n.print tran v(out)\n"

const awkwardTitle = `=<script>document.title="x"</script> & $a_1^2$ 50% #1 {b} \input{c} [d](e)`

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// folderOf writes files into a new folder.
func folderOf(t testing.TB, files map[string]string) string {
	dir := t.TempDir()
	for name, content := range files {
		path := filepath.Join(dir, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func jobsAt(paths ...string) (jobs []Job) {
	for _, file := range must(batch.Search(paths, "")).Circuits {
		jobs = append(jobs, Job{File: file})
	}
	return jobs
}

func writeAll(t testing.TB, options Options, jobs []Job) (dir string, entries []Entry) {
	t.Helper()
	if options.Out == "" {
		options.Out = t.TempDir()
	}
	if err := Write(t.Context(), jobs, options, func(e Entry) { entries = append(entries, e) }); err != nil {
		t.Fatal(err)
	}
	return options.Out, entries
}

func contents(dir string) map[string]string {
	files := map[string]string{}
	for _, name := range must(fs.Glob(os.DirFS(dir), "*")) {
		files[name] = string(must(os.ReadFile(filepath.Join(dir, name))))
	}
	return files
}

func requireAll(t *testing.T, name, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("%s lacks %q", name, want)
		}
	}
}

func TestEveryExamplePassesAndIsTheSameEachTime(t *testing.T) {
	for _, format := range []Format{HTML, Markdown, LaTeX} {
		first, entries := writeAll(t, Options{Format: format}, jobsAt(examples))
		second, _ := writeAll(t, Options{Format: format}, jobsAt(must(filepath.Abs(examples))))
		files, again := contents(first), contents(second)
		for name, content := range files {
			if again[name] != content {
				t.Errorf("%s differs from run to run", name)
			}
		}
		for _, e := range entries {
			if e.Status != Passed {
				t.Errorf("%s: %s: %v", e.Name, e.Status, e.Problems)
			}
			requireAll(t, e.File, files[e.File], "Nodal equations", "residues", "current law")
			if !strings.HasPrefix(e.Name, "symbolic") && regexp.MustCompile(`There is no [\w -]+:`).MatchString(files[e.File]) {
				t.Errorf("%s lacks a picture", e.File)
			}
			for _, figure := range regexp.MustCompile(`[\w-]+\.[\w-]+\.(svg|pdf)`).FindAllString(files[e.File], -1) {
				if files[figure] == "" {
					t.Errorf("%s names %s, which is not there", e.File, figure)
				}
			}
		}
	}
}

func TestTheSummaryAndTheIndexListEveryCircuit(t *testing.T) {
	dir, _ := writeAll(t, Options{Format: HTML}, jobsAt(folderOf(t, map[string]string{
		"a/x.cir":    awkwardTitle + "\n" + strings.Replace(lowPass, "V1 in 0 5", "V1 in 0 -5", 1),
		"b/x.cir":    "Too slow\n" + lowPass + ".meas tran peak min v(out)\n*@expect peak > 2\n",
		"broken.cir": "Broken\nR1 <b>\n.op\n",
	})))
	files := contents(dir)
	rows := must(csv.NewReader(strings.NewReader(files[summaryFile])).ReadAll())
	for _, row := range rows[2:] {
		row[11] = regexp.MustCompile(`\w+\.cir:\d+`).FindString(row[11])
	}
	if diff := cmp.Diff([][]string{
		{"name", "source", "title", "status", "report", "stability", "damping", "output", "unit", "initial", "final", "problems", "meas peak"},
		{"a/x.cir", "a/x.cir", "'" + awkwardTitle, "passed", "a-x.html", "stable", "", "v(out)", "V", "1", "-5", "", ""},
		{"b/x.cir", "b/x.cir", "Too slow", "failed", "b-x.html", "stable", "", "v(out)", "V", "1", "5", "x.cir:8", "1"},
		{"broken.cir", "broken.cir", "", "error", "", "", "", "", "", "", "", "broken.cir:2", ""},
	}, rows); diff != "" {
		t.Error(diff)
	}
	requireAll(t, indexFile, files[indexFile], `href="a-x.html"`, "&lt;script&gt;", "broken.cir:2", "1 passed, 1 failed, 1 with no report", "from 1 V to -5 V")
	requireAll(t, "b-x.html", files["b-x.html"], "FAILED", "an expectation or a check failed")
	if strings.Contains(files[indexFile], "<script") || strings.Contains(files[indexFile], "<b>") {
		t.Error("text became markup in the index")
	}
}

func TestFileNamesAreSafeAndDistinct(t *testing.T) {
	var jobs []Job
	for _, name := range []string{"x.cir", "X.yaml", "x-2.cir", "index.cir", "a/b.cir", "a-b.cir", "nul.cir", "x.bode.cir"} {
		jobs = append(jobs, Job{File: batch.File{Name: name}})
	}
	for _, name := range []string{"../../up", `C:\d`, "..", "Müller, J.", "Mu\u0308ller J", strings.Repeat("é", 200)} {
		jobs = append(jobs, Job{Row: &Row{Name: name}})
	}
	want := []string{"x", "X-3", "x-2", "index-2", "a-b", "a-b-2", "nul-2", "x-bode", "up", "C-d", "report", "Müller-J", "Müller-J-2", strings.Repeat("é", 60)}
	if diff := cmp.Diff(want, fileStems(jobs)); diff != "" {
		t.Error(diff)
	}
}

func TestNoInputIsOverwrittenAndNoLinkFollowed(t *testing.T) {
	dir := folderOf(t, map[string]string{
		"a.cir": "A\n" + lowPass, "b.cir": "B\n.include a.md\n.op\n", "a.md": lowPass, "c.cir": "C\n" + lowPass, "b.md": "stale",
	})
	outside := filepath.Join(folderOf(t, map[string]string{"kept": "kept"}), "kept")
	if err := os.Symlink(outside, filepath.Join(dir, "c.md")); err != nil {
		t.Skip(err)
	}
	_, entries := writeAll(t, Options{Format: Markdown, Out: dir}, jobsAt(dir))
	requireAll(t, "the entries", fmt.Sprint(entries[0].Problems, entries[1].Status, entries[2].Problems), "a.md is an input", "passed", "c.md is a link")
	if files := contents(dir); files["a.md"] != lowPass || files["c.md"] != "kept" || files["b.md"] == "stale" || files["a.schematic.svg"] != "" {
		t.Error("the wrong files were written")
	}
	err := Write(t.Context(), jobsAt(dir), Options{Format: HTML, Out: dir, Inputs: []string{filepath.Join(dir, summaryFile)}}, func(Entry) {})
	if err == nil || contents(dir)["a.html"] != "" {
		t.Errorf("with the summary as an input, the error is %v", err)
	}
}

func TestTemplates(t *testing.T) {
	jobs := jobsAt(folderOf(t, map[string]string{"a.cir": "R&D <1>\n" + lowPass}))
	for _, test := range []struct {
		format         Format
		template, want string
	}{
		{HTML, "<h1>{{.Title}} by {{.Author}}</h1>{{.Checks}}", "<h1>R&amp;D &lt;1&gt; by A_B</h1><h2>Checks</h2>"},
		{Markdown, "{{.Title}} by {{.Author}}\n{{.Results}}", "R\\&D \\<1\\> by A\\_B\n## Results"},
		{LaTeX, `\author{<<.Author>>}<<.Body>>`, `\author{A\_B}\subsection*{Circuit}`},
		{HTML, "{{.Body}}\n{{.Tittle}}", `course:2:2: executing`},
		{Markdown, "{{.Body", "course:1: unclosed action"},
		{LaTeX, "{{.Body}}", "shows neither .Body"},
	} {
		options := Options{Format: test.format, Out: t.TempDir(), Author: "A_B"}
		options.Template = filepath.Join(folderOf(t, map[string]string{"course": test.template}), "course")
		err := Write(t.Context(), jobs, options, func(Entry) {})
		if got := fmt.Sprint(err, contents(options.Out)["a"+test.format.extension()]); !strings.Contains(got, test.want) {
			t.Errorf("%s gives %.200s", test.template, got)
		}
	}
}

func pdfText(t *testing.T, path string) string {
	text := must(exec.CommandContext(t.Context(), testtool.Require(t, "pdftotext"), path, "-").Output())
	return string(bytes.Join(bytes.Fields(text), []byte(" ")))
}

// Between them, these hold every kind of block, the widest formulas and the most awkward text.
func awkwardJobs(t *testing.T) []Job {
	files := map[string]string{"awkward é.cir": awkwardTitle + "\n" + strings.ReplaceAll(lowPass, "out", "o_1#")}
	for _, name := range []string{"series-rlc.cir", "symbolic-rlc.cir", "square-wave.cir", "timed-switch.cir", "transformer.cir"} {
		files[name] = string(must(os.ReadFile(filepath.Join(examples, name))))
	}
	return jobsAt(folderOf(t, files))
}

func TestTheLaTeXCompiles(t *testing.T) {
	pdflatex := testtool.Require(t, "pdflatex")
	dir, entries := writeAll(t, Options{Format: LaTeX, Author: "Dvořák & Co", Course: "EE_1"}, awkwardJobs(t))
	for _, e := range entries {
		compile := exec.CommandContext(t.Context(), pdflatex, "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", e.File)
		compile.Dir = dir
		if log, err := compile.CombinedOutput(); err != nil || bytes.Contains(log, []byte(`Overfull \hbox`)) {
			t.Fatalf("%s: %v %v\n%s", e.Name, e.Problems, err, log)
		}
	}
	requireAll(t, "the awkward PDF", pdfText(t, filepath.Join(dir, "awkward-é.pdf")), "<script>", `50% #1 {b} \input{c}`, "Frequency")
	requireAll(t, "the RLC's PDF", pdfText(t, filepath.Join(dir, "series-rlc.pdf")), "40 cos(2t) + 80 sin(2t)")
}

func TestPDF(t *testing.T) {
	jobs := jobsAt(filepath.Join(examples, "rc-step.cir"))
	options := Options{Format: PDF, Browser: testtool.Require(t, "chromium", "chromium-browser", "google-chrome")}
	first, entries := writeAll(t, options, jobs)
	if entries[0].Status != Passed {
		t.Fatal(entries[0].Problems)
	}
	requireAll(t, "the PDF", pdfText(t, filepath.Join(first, "rc-step.pdf")), "RC low-pass, step response", "Nodal equations", "Frequency")
	if second, _ := writeAll(t, options, jobs); contents(first)["rc-step.pdf"] != contents(second)["rc-step.pdf"] {
		t.Error("the PDF differs from run to run")
	}
}

// BenchmarkSecondOrderBatch writes 200 HTML reports of series RLC circuits that all differ.
func BenchmarkSecondOrderBatch(b *testing.B) {
	const count = 200
	files := map[string]string{}
	for i := range count {
		files[fmt.Sprintf("%03d.cir", i)] = fmt.Sprintf("RLC\nV1 in 0 5\nR1 in a %d\nL1 a out 10m\nC1 out 0 1u IC=1\n.tran 1u 2m UIC\n.print tran v(out)\n", 20+2*i)
	}
	jobs := jobsAt(folderOf(b, files))
	for b.Loop() {
		if _, entries := writeAll(b, Options{Format: HTML}, jobs); entries[count-1].Status != Passed {
			b.Fatal(entries[count-1].Problems)
		}
	}
	b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N*count), "ms/report")
}
