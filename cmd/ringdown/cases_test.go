package main

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/netlist/expr"
)

// A referenceCase runs the program and compares paths in its JSON with values that were computed in exact
// arithmetic with PARI/GP, or derived in closed form.
type referenceCase struct {
	Name, Encoding, Newline string
	Args, Says              []string
	Files                   map[string][]string
	Exit                    int
	Expect                  map[string]reference
}

type reference struct {
	Samples, At, Values []string
	Formula, Lacks      string
	Near                json.Number
	Where               []map[string]string
	Roots, Impulses     *[][3]float64
	Is                  json.RawMessage
	Tolerance           float64
	FormulaTolerance    float64 `json:"formula_tolerance"`
}

func TestReferenceCases(t *testing.T) {
	files, err := filepath.Glob(filepath.Join("testdata", "cases", "*.json"))
	if err != nil || len(files) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	for _, file := range files {
		var cases []referenceCase
		data, err := os.ReadFile(file)
		if err == nil {
			err = json.Unmarshal(data, &cases)
		}
		if err != nil {
			t.Fatalf("%s: %v", file, err)
		}
		for _, c := range cases {
			t.Run(filepath.Base(file)+"/"+c.Name, c.run)
		}
	}
}

func (c referenceCase) run(t *testing.T) {
	t.Parallel()
	dir, args := t.TempDir(), slices.Clone(c.Args)
	for name, lines := range c.Files {
		path := filepath.Join(dir, name)
		c.write(t, path, lines)
		if i := slices.Index(args, name); i >= 0 {
			args[i] = path
		}
	}
	var stdout, stderr bytes.Buffer
	if status := run(t.Context(), args, strings.NewReader(""), &stdout, &stderr); status != c.Exit {
		t.Fatalf("exit status %d, want %d: %s", status, c.Exit, &stderr)
	}
	said := strings.ReplaceAll(stderr.String(), dir, "")
	for _, pattern := range c.Says {
		if !regexp.MustCompile("(?i)" + pattern).MatchString(said) {
			t.Errorf("standard error lacks %s: %s", pattern, said)
		}
	}
	for path, want := range c.Expect {
		var got any
		if err := json.Unmarshal(stdout.Bytes(), &got); err != nil {
			t.Fatal(err)
		}
		for key := range strings.SplitSeq(path, ".") {
			if i, err := strconv.Atoi(key); err == nil {
				got = got.([]any)[i]
			} else {
				got = got.(map[string]any)[key]
			}
		}
		t.Run(path, func(t *testing.T) { want.compare(t, got) })
	}
}

func (c referenceCase) write(t *testing.T, path string, lines []string) {
	encodings := map[string]encoding.Encoding{
		"": unicode.UTF8, "utf-8": unicode.UTF8, "utf-8-sig": unicode.UTF8BOM, "cp1252": charmap.Windows1252,
		"utf-16": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "utf-16-le": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
	}
	newline := "\n"
	if c.Newline != "" {
		newline = c.Newline
	}
	text, err := encodings[c.Encoding].NewEncoder().String(strings.Join(append(lines, ""), newline))
	if err == nil {
		err = os.MkdirAll(filepath.Dir(path), 0o700)
	}
	if err == nil {
		err = os.WriteFile(path, []byte(text), 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func (r reference) compare(t *testing.T, got any) {
	tolerance := func(usual float64) float64 {
		if r.Tolerance > 0 {
			return r.Tolerance
		}
		return usual
	}
	number := func(text string) exact.Value { return evaluateFormula(t, text, nil) }
	if r.Samples != nil {
		want := mapped(r.Samples, number)
		samples := mapped(got.(map[string]any)["samples"].([]any), func(x any) exact.Value { return exact.Float(x.(float64)) })
		requireNear(t, "samples", samples, want, tolerance(1e-12))
		if r.At != nil {
			at := func(time string) exact.Value { return formulaAt(t, got, map[string]string{"t": time}) }
			requireNear(t, "time", mapped(r.At, at), want, r.FormulaTolerance)
		}
	}
	values := mapped(r.Where, func(point map[string]string) exact.Value { return formulaAt(t, got, point) })
	if r.Formula != "" {
		want := mapped(r.Where, func(point map[string]string) exact.Value { return evaluateFormula(t, r.Formula, point) })
		requireNear(t, "formula", values, want, tolerance(1e-30))
	}
	for i, want := range r.Values {
		requireNear(t, "formula", values[i:i+1], []exact.Value{number(want)}, 1e-30)
	}
	if r.Near != "" {
		requireNear(t, "value", []exact.Value{exact.Float(got.(float64))}, []exact.Value{number(r.Near.String())}, tolerance(1e-12))
	}
	if r.Roots != nil {
		pairOff(t, got, *r.Roots, "re", "im", "multiplicity")
	}
	if r.Impulses != nil {
		pairOff(t, got.(map[string]any)["impulses"], *r.Impulses, "at", "order", "weight")
	}
	if r.Lacks != "" && regexp.MustCompile(`\b`+r.Lacks+`\b`).MatchString(got.(string)) {
		t.Errorf("%s still holds %s", got, r.Lacks)
	}
	var want any
	if r.Is != nil && (json.Unmarshal(r.Is, &want) != nil || !reflect.DeepEqual(got, want)) {
		t.Errorf("got %v, want %s", got, r.Is)
	}
}

func mapped[A, B any](from []A, convert func(A) B) []B {
	to := make([]B, len(from))
	for i, a := range from {
		to[i] = convert(a)
	}
	return to
}

func requireNear(t *testing.T, what string, got, want []exact.Value, tolerance float64) {
	if len(got) != len(want) {
		t.Fatalf("%s: %d values, want %d", what, len(got), len(want))
	}
	peak := slices.MaxFunc(mapped(want, exact.Value.Abs), exact.Value.Cmp)
	if peak.IsZero() {
		peak = exact.Float(1e-20)
	}
	for i := range want {
		if got[i].Sub(want[i]).Abs().Cmp(peak.Mul(exact.Float(tolerance))) > 0 {
			t.Fatalf("%s[%d] is %.17g, want %.17g to %g of the peak", what, i, got[i].Float64(), want[i].Float64(), tolerance)
		}
	}
}

// pairOff matches objects with triples in any order, each number to 1e-12 of the triple's largest.
func pairOff(t *testing.T, got any, want [][3]float64, keys ...string) {
	objects, _ := got.([]any)
	if len(objects) != len(want) {
		t.Fatalf("got %v, want %v", got, want)
	}
	for _, triple := range want {
		i := slices.IndexFunc(objects, func(object any) bool {
			for k, key := range keys {
				size := max(triple[k], -triple[k])
				if keys[0] == "re" && k < 2 {
					size = max(triple[0], -triple[0], triple[1], -triple[1])
				}
				if gap := object.(map[string]any)[key].(float64) - triple[k]; max(gap, -gap) > 1e-12*size {
					return false
				}
			}
			return true
		})
		if i < 0 {
			t.Fatalf("nothing in %v matches %v", got, triple)
		}
		objects = slices.Delete(slices.Clone(objects), i, i+1)
	}
}

// formulaAt evaluates a formula, or a signal's time formula in the one case that holds.
func formulaAt(t *testing.T, got any, point map[string]string) exact.Value {
	if text, ok := got.(string); ok {
		return evaluateFormula(t, text, point)
	}
	cases, _ := got.(map[string]any)["cases"].([]any)
	if cases != nil {
		cases = slices.DeleteFunc(slices.Clone(cases), func(c any) bool { return !holds(t, c.(map[string]any)["when"].(string), point) })
		if len(cases) != 1 {
			t.Fatalf("%d cases hold at %v", len(cases), point)
		}
		got = cases[0]
	}
	return evaluateFormula(t, got.(map[string]any)["time"].(string), point)
}

func holds(t *testing.T, condition string, point map[string]string) bool {
	for relation := range strings.SplitSeq(condition, " and ") {
		for sign, operator := range []string{"<", "==", ">"} {
			left, right, found := strings.Cut(relation, operator)
			if found && evaluateFormula(t, left, point).Cmp(evaluateFormula(t, right, point)) != sign-1 {
				return false
			}
		}
	}
	return true
}

// evaluateFormula reads a JSON formula back, with impulses as 0.
func evaluateFormula(t *testing.T, text string, point map[string]string) exact.Value {
	scope := exact.Scope{Values: map[string]exact.Value{}}
	for name, value := range point {
		scope.Values[name] = evaluateFormula(t, value, nil)
	}
	var evaluate func(node *expr.Node) exact.Value
	evaluate = func(node *expr.Node) exact.Value {
		if node.Op == expr.Call && node.Name == "delta" {
			return exact.Value{}
		}
		if node.Op == expr.Call && node.Name == "exp" { // of any size, which an input may not be
			return evaluate(node.Args[0]).Exp().Inexact()
		}
		value, err := scope.Apply(node, mapped(node.Args, evaluate))
		if err != nil || !value.IsNumber() {
			t.Fatalf("%.200s at %v: %v", text, point, err)
		}
		return value.Inexact()
	}
	node, err := expr.Parse(text, expr.Textbook)
	if err != nil {
		t.Fatalf("%.200s: %v", text, err)
	}
	return evaluate(node)
}
