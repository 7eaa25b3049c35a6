package report

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/ringdown-go/ringdown/internal/batch"
	"github.com/ringdown-go/ringdown/netlist"
)

func parameterJobs(t *testing.T, table string) ([]Job, []netlist.Diagnostic, error) {
	dir := folderOf(t, map[string]string{"lab.cir": "Lab\n" + lowPass, "p.csv": table})
	return ParameterJobs(t.Context(), batch.File{Path: filepath.Join(dir, "lab.cir"), Name: "lab.cir"}, filepath.Join(dir, "p.csv"), netlist.Options{})
}

func TestATableOfParametersAsSpreadsheetsSaveIt(t *testing.T) {
	const plain, usual = "name,R1,V1\nZoë,4.7k,1.5\n", "Zoë: R1 = 4.7k, V1 = 1.5"
	for table, want := range map[string]string{
		plain:            usual,
		"\ufeff" + plain: usual,
		must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("name\tR1\tV1\r\nZoë\t4.7k\t1.5\r\n")): usual,
		must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(plain)):                                usual,
		"name,R1,V1\rZo\xeb,4.7k,1.5\r":                              "Windows-1252: if names look wrong, save it as CSV in UTF-8 " + usual,
		"sep=;\nLab 3;;\n;;\nname;R1;V1;\nZoë;4,7 k;1,5;\n;;\n":      usual,
		"\"name\", \"R1\", \"V1\"\n\"Zoë\", \"4.7k\", \"1,5\"\n":     usual,
		"Matrikel,R1,V1,email,#mark\nZoë,4.7k,1.5,z@example.org,7\n": `"email" is not used ` + usual,
		"R1\n1\n2\n":                          "lab-1: R1 = 1 lab-2: R1 = 2",
		"id,R1,V1\n7,\"1,234.5\",\"2,000\"\n": "7: R1 = 1234.5, V1 = 2000",
		"id;R1;V1\n7;1.500;−2,5\n":            "7: R1 = 1500, V1 = -2.5",
		"id;R1;V1\n7;1 500;2,500\n":           "7: R1 = 1500, V1 = 2.500",
		"id,R1,V1\n7,22/7,1.5E+03\n":          "7: R1 = 22/7, V1 = 1.5E+03",
		"id,R1\n7,\"1,500\"\n":                `p.csv:2: R1: "1,500" may have a decimal mark or a thousands separator`,
		"id;R1\n7;1.500\n":                    "may have a decimal mark",
		"id,R1\n7,1,5\n":                      "p.csv:2: the row has 3 fields, but the header has 2",
		"id,R1,V1\n7,,1\n8,1,1\n":             "p.csv:2: R1: the value is missing 8: R1 = 1",
		"id,R1,V1\n7,4k7,{2*pi}\n":            "7: R1 = 4k7, V1 = {2*pi}",
		"id,V1\n7,(3)\n":                      `"(3)" is not a number`,
		"id,V1\n7,3/4/2024\n":                 "is not a number",
		"id,R1\n7,TBD\n":                      `"TBD" is not a number`,
		"id,R1\n7,1.2.3\n":                    `"1.2.3" is not a number`,
		"id,R1,V2\n7,1,2\n":                   `p.csv:1: the netlist has no parameter, symbol or element "V2"`,
		"R1,r1\n1,2\n":                        "two columns called r1",
		"id,R1\n":                             "no row under the header",
		"1,2\n":                               "no line names a parameter",
		"id,R1\n\"7,1\n8,2\n":                 "p.csv:2: extraneous or missing",
		"PK\x03\x04\x14\x00\x00\x00\x08\x00xl/workbook.xml": "save the sheet as CSV",
	} {
		jobs, notes, err := parameterJobs(t, table)
		got := fmt.Sprint(err)
		for _, note := range notes {
			got += " " + note.Message
		}
		for _, job := range jobs {
			if job.Row.Err != nil {
				got += " " + job.Row.Err.Error()
			} else {
				got += " " + job.Row.Name + ": " + settingsText(job.Row.Values)
			}
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q gives %s, not %s", table, got, want)
		}
	}
}

func TestEachRowGetsItsOwnReport(t *testing.T) {
	jobs, _, err := parameterJobs(t, "author,title,V1,R1\nAda,One,3,1M\nBo,,x,1\nCy,,-4,1\n")
	if err != nil {
		t.Fatal(err)
	}
	dir, entries := writeAll(t, Options{Format: Markdown}, jobs)
	files := contents(dir)
	requireAll(t, "Ada.md", files["Ada.md"], "# One\n\nAda · lab.cir", "V1 = 3, R1 = 1M", "p.csv:2: M in 1M is milli")
	requireAll(t, summaryFile, files[summaryFile], ",set V1,set R1\n", "V,1,3,,3,1M\n", "V,1,-4,,-4,1\n", "Bo,lab.cir,,error")
	if entries[1].Status != Broken || files["Bo.md"] != "" {
		t.Error("the bad row has a report")
	}
}
