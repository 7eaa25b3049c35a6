package netlist

import (
	"encoding/json"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/santhosh-tekuri/jsonschema/v6"
	"gopkg.in/yaml.v3"
)

func TestYAMLSaysWhatSPICESays(t *testing.T) {
	var texts []string
	for _, path := range []string{"testdata/everything.cir", "testdata/everything.yaml"} {
		c, err := ReadFile(t.Context(), path, Options{})
		if err != nil || len(c.Notes) > 0 || c.Title != "Every key" {
			t.Fatalf("%s: %v, %+v", path, err, c)
		}
		texts = append(texts, strings.NewReplacer("Vsupply", "supply", "EU1", "U1").Replace(strings.Join(describe(c), "\n")))
	}
	if diff := cmp.Diff(texts[0], texts[1]); diff != "" {
		t.Errorf("(-SPICE +YAML)\n%s", diff)
	}
}

func readYAML(t *testing.T, text string) (*Circuit, error) {
	t.Helper()
	return Read(t.Context(), "c.yaml", []byte(strings.Join(lines(text), "\n")), Options{})
}

func TestYAML(t *testing.T) {
	const r1, want = "elements: [{name: R1, nodes: [a, 0], value: 1}]", "R R1 a 0 1"
	for _, x := range []example{
		{deck: r1, want: want},
		{deck: r1 + " | time: {stop: 2}", want: want + " | tran - 2 - uic"},
		{deck: r1 + " | time: {stop: 2} | start: op", want: want + " | tran - 2 -"},
		{deck: r1 + " | start: ic", want: want + " | tran - - - uic"},
		{deck: "elements: [{name: S1, nodes: [a, 0], opens: 0}] | time: {stop: 2}", want: "S S1 a 0 closed toggles(0) | tran - 2 -"},
		{deck: "elements: [{name: V1, nodes: [a, 0], value: PWL(0,0,1,2), rser: 0}]", want: "V V1 a 0 pwl(0 0 1 2)"},
		{deck: "elements: | - &r {name: R1, nodes: [a, 0], value: 1} | - {<<: *r, name: R2}", want: want + " | R R2 a 0 1"},
		{deck: "title: 'it’s' | elements: [{name: R1, nodes: [null, true], value: −1}]", want: "R R1 null true -1"},
		{deck: r1 + " | measure: [tran x max v(a), {name: y, find: v(a), at: 1}, z: param x] | expect: {x: < 2, y: 3}",
			want: want + " | meas x max v(a) | meas y find v(a) at=1 | meas z param x | expect x < 2 | expect y = 3"},
	} {
		c, err := readYAML(t, x.deck)
		x.verify(t, c, err)
	}
	c, err := Read(t.Context(), "-", []byte("# by its content\n"+r1), Options{})
	example{want: want}.verify(t, c, err)
}

func TestYAMLErrors(t *testing.T) {
	const head = "elements: | - {name: V1, nodes: [a, 0], value: 1} | "
	for text, want := range map[string]string{
		"- {name: C1, nodes: [a, 0], icc: 1} | output: []": `c.yaml:3: unknown key "icc" in an element; did you mean ic? | c.yaml:4: unknown key "output"`,
		"- {name: R1, nodes: [a, 0], value: 4,7k}":         "c.yaml:3: R1: a decimal comma",
		"- {name: R1, nodes: [a, 0], value: 1, value: 2}":  "given twice",
		"- {name: R1, nodes: [a, 0], value: null}":         "expected a value",
		"- {name: R1, nodes: [a, 0], value: '1} m={2'}":    "braces",
		"- {name: R1, nodes: [a b, 0], value: 1}":          "cannot be a name",
		"- {name: R1, nodes: [a, b, 0]}":                   "two nodes, found 3",
		"- {name: R1, nodes: [a, 0], opens: 1}":            "does not apply",
		"- {name: R1}":                                     "nodes is missing",
		"- {name: D1, nodes: [a, 0]}":                      "only linear elements",
		"- {name: one, type: resister, nodes: [a, 0]}":     "did you mean resistor?",
		"- {name: R1, nodes: [a, 0}":                       "c.yaml:3: this is not valid YAML",
		"outputs: [v(b)]":                                  "c.yaml:3: there is no node b",
		"measure: {x: top v(a)}":                           "expected FIND",
		"start: 0":                                         "ic or op",
		"--- | title: another":                             "second document",
		"subcircuits: &s {a: {subcircuits: *s}}":           "limit",
	} {
		_, err := readYAML(t, head+text)
		verifyErrors(t, text, err, want)
	}
}

const schemaPath = "../docs/netlist.schema.json"

func TestSchemaValidates(t *testing.T) {
	schema, err := jsonschema.NewCompiler().Compile(schemaPath)
	if err != nil {
		t.Fatal(err)
	}
	everything, err := os.ReadFile("testdata/everything.yaml")
	if err != nil {
		t.Fatal(err)
	}
	for text, valid := range map[string]bool{string(everything): true, "elements: [{name: C1, icc: 1}]": false} {
		var document any
		if err := yaml.Unmarshal([]byte(text), &document); err != nil {
			t.Fatal(err)
		}
		if err := schema.Validate(document); (err == nil) != valid {
			t.Errorf("%.40s: %v", text, err)
		}
	}
}

func TestSchemaHasTheReadersKeys(t *testing.T) {
	type object struct {
		Properties map[string]object
		Defs       map[string]object `json:"$defs"`
		AnyOf      []object
	}
	var root object
	data, err := os.ReadFile(schemaPath)
	if err == nil {
		err = json.Unmarshal(data, &root)
	}
	if err != nil {
		t.Fatal(err)
	}
	for keys, o := range map[string]object{
		netlistKeys: root,
		elementKeys: root.Defs["element"],
		timeKeys:    root.Properties["time"],
		acKeys:      root.Properties["ac"],
		stepKeys:    root.Properties["step"].AnyOf[0].AnyOf[1],
		measureKeys: root.Defs["measurement"].AnyOf[1],
	} {
		if diff := cmp.Diff(slices.Sorted(strings.FieldsSeq(keys)), slices.Sorted(maps.Keys(o.Properties))); diff != "" {
			t.Errorf("(-reader +schema)\n%s", diff)
		}
	}
}
