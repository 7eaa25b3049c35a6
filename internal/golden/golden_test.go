package golden

import (
	"bytes"
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/ringdown-go/ringdown/internal/measure"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

// A 1 V step into RC = 1 s gives 1 - e^(-t). With many runs there are four samples, at 0.2468 s and its
// multiples; their values are from mpmath.
const stepIntoRC = `ringdown golden 1

run
  start = ic
  pole = 0
  pole = -1
  times = 4 every 0.2468
ZIR v(out)
  edges = 0
ZSR v(out)
  edges = 1
  term = 1 pole 0 power 0 at 0
  term = -1 pole -1 power 0 at 0
  samples = 0.21870306270606 0.38957509577511 0.52307689188115 0.62738143630204

end
`

func TestRecordWritesTheFormat(t *testing.T) {
	c, err := netlist.Read(t.Context(), "a.cir", []byte("RC\nV1 in 0 1\nR1 in out 1\nC1 out 0 1\n.tran 1m 1 UIC\n"), netlist.Options{})
	if err != nil {
		t.Fatal(err)
	}
	outcome, err := measure.Run(t.Context(), c, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	run, err := Record(t.Context(), c, outcome, Plan{Runs: 100})
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(stepIntoRC, string((&Golden{[]*Run{run}}).Bytes())); diff != "" {
		t.Error(diff)
	}
}

func TestWaveformFromTerms(t *testing.T) {
	g, err := Parse([]byte(stepIntoRC))
	if err != nil {
		t.Fatal(err)
	}
	if w, ok := g.Runs[0].Waveform("V(OUT)", []float64{3}); !ok || w.Sampled || math.Abs(w.Y[0]-(1-math.Exp(-3))) > 1e-15 {
		t.Errorf("got %+v", w)
	}
}

func TestDamageIsPlaced(t *testing.T) {
	for _, c := range []struct {
		from, to, reason string
		line             int
	}{
		{"ringdown golden 1", "{", "does not start", 1},
		{"  pole = 0", "<<<<<<< HEAD", "merge conflict", 5},
		{"pole = -1", "pole = NaN", "expected a number", 6},
		{"pole = -1", "zero = -1", "does not belong", 6},
		{"every 0.2468", "every -1", "out of range", 7},
		{"edges = 1", "edges = first 99999", "fewer terms", 16},
		{"end\n", "", "cut short", 15},
		{"end\n", "end\nend\n", "text after", 17},
	} {
		var damaged *DamagedError
		if _, err := Parse([]byte(strings.Replace(stepIntoRC, c.from, c.to, 1))); !errors.As(err, &damaged) || damaged.Line != c.line || !strings.Contains(damaged.Reason, c.reason) {
			t.Errorf("%q: got %v %+v, want %q on line %d", c.to, err, damaged, c.reason, c.line)
		}
	}
}

// Whatever is accepted can be written back and compared, with itself and with another.
func FuzzParse(f *testing.F) {
	paths, err := filepath.Glob(filepath.Join("..", "check", "testdata", "v1", "*"+Suffix))
	if err != nil || len(paths) == 0 {
		f.Fatal("no goldens to start from", err)
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
	}
	other, _ := Parse([]byte(stepIntoRC))
	f.Fuzz(func(t *testing.T, data []byte) {
		g, err := Parse(data)
		if err != nil {
			return
		}
		Compare(g, other, DefaultTolerance)
		if again, err := Parse(g.Bytes()); err != nil || bytes.Count(again.Bytes(), []byte("\n")) != bytes.Count(g.Bytes(), []byte("\n")) {
			t.Errorf("it does not read back: %v\n%s", err, g.Bytes())
		}
	})
}
