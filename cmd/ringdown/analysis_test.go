package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/ringdown-go/ringdown/internal/testtool"
)

const steadyDeck = `two phased sources, a transformer and a controlled source
V1 in 0 DC 2 AC 1 30
I1 0 b DC 1m AC 2m -70
R1 in a 100
L1 a b 10m
C1 b 0 1u
R2 b 0 470
L2 c 0 40m
K1 L1 L2 0.6
R3 c 0 1k
G1 out 0 c b 1m
R4 out 0 2k
C2 out 0 47n
`

// steadyResult is what the tests read of the JSON of solve.
type steadyResult struct {
	OP []struct {
		Name  string
		Value float64
	}
	AC []struct {
		Frequency []struct{ Hz, Magnitude, Phase float64 }
	}
}

// solveWithNgspice gives both programs the deck with one more card, and has ngspice print an expression.
func solveWithNgspice(t *testing.T, card, printed string, args ...string) (ours steadyResult, theirs string) {
	t.Helper()
	ngspice := testtool.Require(t, "ngspice")
	path := filepath.Join(t.TempDir(), "deck.cir")
	control := fmt.Sprintf(".control\nset numdgt=14\n%s\nprint %s\nquit\n.endc\n.end\n", card[1:], printed)
	if err := os.WriteFile(path, []byte(steadyDeck+control), 0o600); err != nil {
		t.Fatal(err)
	}
	output, err := exec.CommandContext(t.Context(), ngspice, "-b", path).CombinedOutput()
	if err != nil {
		t.Fatalf("ngspice: %v\n%s", err, output)
	}
	var stdout, stderr bytes.Buffer
	run(t.Context(), append([]string{"solve", "-", "--format", "json"}, args...), strings.NewReader(steadyDeck+card+"\n"), &stdout, &stderr)
	if err := json.Unmarshal(stdout.Bytes(), &ours); err != nil {
		t.Fatalf("%v\n%s", err, &stderr)
	}
	return ours, string(output)
}

func printedNumber(t *testing.T, text string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

func TestOperatingPointAgreesWithNgspice(t *testing.T) {
	ours, theirs := solveWithNgspice(t, ".op", "v(in) v(a) v(b) v(c) v(out) i(v1) i(l1) i(l2)")
	if len(ours.OP) != 8 {
		t.Fatalf("got %v, want five voltages and three currents", ours.OP)
	}
	for _, reading := range ours.OP {
		match := regexp.MustCompile(`(?im)^` + regexp.QuoteMeta(reading.Name) + ` = (\S+)`).FindStringSubmatch(theirs)
		if match == nil || math.Abs(printedNumber(t, match[1])-reading.Value) > 1e-12 {
			t.Errorf("%s = %g, but ngspice has %v", reading.Name, reading.Value, match)
		}
	}
}

func TestACAgreesWithNgspice(t *testing.T) {
	for _, card := range []string{".ac dec 5 10 100k", ".ac dec 3 10 4k", ".ac oct 2 100 5k", ".ac lin 7 50 3k"} {
		ours, theirs := solveWithNgspice(t, card, "v(out)", "-o", "v(out)")
		rows := regexp.MustCompile(`(?m)^\d+\s+(\S+)\s+(\S+),\s+(\S+)`).FindAllStringSubmatch(theirs, -1)
		if len(ours.AC) != 1 || len(ours.AC[0].Frequency) != len(rows) || len(rows) == 0 {
			t.Fatalf("%s: got %v, but ngspice has %d rows", card, ours.AC, len(rows))
		}
		for i, point := range ours.AC[0].Frequency {
			want := complex(printedNumber(t, rows[i][2]), printedNumber(t, rows[i][3]))
			got := cmplx.Rect(point.Magnitude, point.Phase*math.Pi/180)
			if math.Abs(point.Hz/printedNumber(t, rows[i][1])-1) > 1e-12 || cmplx.Abs(got/want-1) > 1e-10 {
				t.Errorf("%s: %v at %g Hz, but ngspice has %v", card, got, point.Hz, rows[i][1:])
			}
		}
	}
}
