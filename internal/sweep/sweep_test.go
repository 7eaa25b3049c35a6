package sweep

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

func TestParseAxis(t *testing.T) {
	for text, want := range map[string]string{
		"R=1..2:4":         "1 4/3 5/3 2",
		"R = 4.7k, 1meg":   "4700 1000000",
		"C=1n..1u:log:4":   "1/1000000000 1/100000000 1/10000000 1/1000000",
		"k=-100..-1:3:LOG": "-100 -10 -1",
		"x=10..0":          "10 9 8 7 6 5 4 3 2 1 0",
	} {
		axis, err := ParseAxis(text)
		var got []string
		for _, value := range axis.Values {
			got = append(got, value.RatString())
		}
		if err != nil || strings.Join(got, " ") != want {
			t.Errorf("%s: got %v, %v; want %s", text, got, err, want)
		}
	}
	for _, text := range []string{"R", "=1", "R=", "R=1..", "R=1...5", "R=1..1", "R=1..2:1", "R=1..2:x", "R=0..1:log", "R=-1..1:log", "R=1,,2", "R=1..2:9999999"} {
		if _, err := ParseAxis(text); err == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}

func TestMatchingIsOptimal(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	points := func() []complex128 {
		list := make([]complex128, random.IntN(6))
		for i := range list {
			list[i] = complex(random.NormFloat64(), random.NormFloat64())
		}
		return list
	}
	var best func(few, many []complex128) float64
	best = func(few, many []complex128) float64 {
		if len(few) == 0 {
			return 0
		}
		least := math.Inf(1)
		for j, q := range many {
			least = min(least, cost(few[0], q)+best(few[1:], slices.Concat(many[:j], many[j+1:])))
		}
		return least
	}
	for range 300 {
		from, to := points(), points()
		total, used := 0.0, map[int]bool{}
		for i, j := range match(from, to) {
			if j >= 0 {
				total, used[j] = total+cost(from[i], to[j]), true
			}
		}
		if want := min(best(from, to), best(to, from)); len(used) != min(len(from), len(to)) || math.Abs(total-want) > 1e-12 {
			t.Fatalf("%v to %v: %d pairs cost %v, the best %v", from, to, len(used), total, want)
		}
	}
}

func swept(t *testing.T, cards string, vary ...string) ([]Row, []Locus) {
	t.Helper()
	var axes []Axis
	for _, text := range vary {
		axis, err := ParseAxis(text)
		if err != nil {
			t.Fatal(err)
		}
		axes = append(axes, axis)
	}
	points, err := Grid(axes)
	if err != nil {
		t.Fatal(err)
	}
	deck := Deck{Name: "test.cir", Data: []byte("Title\n" + cards)}
	request := func(*netlist.Circuit) (solver.Options, error) { return solver.Options{}, nil }
	var rows []Row
	if err := deck.Run(t.Context(), points, request, func(row Row) error { rows = append(rows, row); return nil }); err != nil {
		t.Fatal(err)
	}
	loci, err := deck.Loci(t.Context(), rows, request)
	if err != nil {
		t.Fatal(err)
	}
	return rows, loci
}

const (
	seriesRLC = "V1 in 0 1\nR1 in a 8\nL1 a out 1\nC1 out 0 50m\n"
	twoStages = "V1 in 0 1\nR1 in a 1\nC1 a 0 3\nE1 b 0 a 0 1\nR2 b c 7\nC2 c 0 1\n"
	// The loop gain is k/(s(s + 1)(s + 2)), whose locus leaves the axis where 3s² + 6s + 2 = 0.
	feedback = ".param k=1\nV1 in 0 1\nG1 0 a in out {k}\nC1 a 0 1\nG2 0 b a 0 1\nC2 b 0 1\nR2 b 0 1\nG3 0 out b 0 1\nC3 out 0 1\nR3 out 0 0.5\n"
	// With L = C = 1 and 1/2 Ω across C, the poles solve s² + (R + 2)s + 2R + 1 = 0, and ring for 0 < R < 4.
	bubble = "V1 in 0 1\nR1 in a 1\nL1 a out 1\nC1 out 0 1\nR2 out 0 0.5\n"
)

func TestCriticalPoints(t *testing.T) {
	type point struct {
		value, pole float64
		exact       bool
	}
	root3 := math.Sqrt(3)
	for _, c := range []struct {
		name, cards, vary string
		want              []point
	}{
		{"irrational", seriesRLC, "R1=1..100", []point{{2 * math.Sqrt(20), -math.Sqrt(20), false}}},
		{"six decades in one step", seriesRLC, "R1=1,1meg", []point{{2 * math.Sqrt(20), -math.Sqrt(20), false}}},
		{"a fraction", seriesRLC, "C1=1m..1:7:log", []point{{1.0 / 16, -4, true}}},
		{"hit", seriesRLC, "L1=0.4..1.2:3", []point{{0.8, -5, true}}},
		{"at the end", seriesRLC, "L1=0.4..0.8:3", []point{{0.8, -5, true}}},
		{"beside a lost pole", seriesRLC, "L1=0..100:2", []point{{0.8, -5, true}}},
		{"none", seriesRLC, "R1=0..8", nil},
		{"real poles that cross", twoStages, "R1=1..10:3", []point{{7.0 / 3, -1.0 / 7, true}}},
		{"real poles that keep apart", "V1 in 0 1\nR1 in a 1\nC1 a 0 1\nR2 a b 1meg\nC2 b 0 1u\n", "R1=0.3..3", nil},
		{"third order", feedback, "k=0.01..10", []point{{2 / (3 * root3), 1/root3 - 1, false}}},
		{"two between real ends", bubble, "R1=-0.3,500", []point{{0, -1, true}, {4, -3, true}}},
		{"descending", bubble, "R1=7..-0.3:2", []point{{4, -3, true}, {0, -1, true}}},
	} {
		t.Run(c.name, func(t *testing.T) {
			_, loci := swept(t, c.cards, c.vary)
			if !slices.EqualFunc(loci[0].Critical, c.want, func(got Critical, want point) bool {
				return math.Abs(float(got.Value)-want.value) <= 1e-12*want.value && math.Abs(got.Pole/want.pole-1) < 1e-11 && got.Exact == want.exact
			}) {
				t.Errorf("got %v, want %v", loci[0].Critical, c.want)
			}
		})
	}
}

func TestBranchesAreConnectedRootsOfTheCharacteristicEquation(t *testing.T) {
	_, loci := swept(t, feedback, "k=0..10:3")
	locus := loci[0]
	if len(locus.Branches) != 3 {
		t.Fatalf("%d branches", len(locus.Branches))
	}
	for i, k := range locus.Values {
		var sum complex128
		for _, branch := range locus.Branches {
			s := branch[i]
			if sum += s; !(cmplx.Abs(s*(s+1)*(s+2)+complex(float(k), 0)) < 1e-12) {
				t.Fatalf("%v is no root at k = %v", s, k)
			}
			if i > 0 && cmplx.Abs(s-branch[i-1]) > 0.1 {
				t.Fatalf("a branch jumps from %v to %v", branch[i-1], s)
			}
		}
		if cmplx.Abs(sum+3) > 1e-12 {
			t.Fatalf("at k = %v a root is missing", k)
		}
	}
}

func TestAPoleThroughInfinityBreaksItsBranch(t *testing.T) {
	_, loci := swept(t, "V1 in 0 1\nR1 in a 1\nC1 a 0 1\n", "R1=-1..2:2") // the pole is -1/R
	branch := loci[0].Branches[0]
	for i := 1; i < len(branch); i++ {
		if real(branch[i-1])*real(branch[i]) < 0 {
			t.Errorf("a line joins %v to %v", branch[i-1], branch[i])
		}
	}
	if len(loci[0].Branches) != 1 || branch[0] != 1 || branch[len(branch)-1] != -0.5 {
		t.Errorf("got %v", loci[0].Branches)
	}
}

func TestGridAndBrokenPoints(t *testing.T) {
	rows, loci := swept(t, ".param g=1\nV1 in 0 1\nR1 in a {1/g}\nC1 a 0 1\n", "g=0,2", "C1=1,4")
	var got []string
	for _, row := range rows {
		if got = append(got, row.String()); (row.Err != nil) != (row.Point[0].Value.Sign() == 0) {
			t.Errorf("%s: %v", row.Point, row.Err)
		} else if want := -float(row.Point[0].Value) / float(row.Point[1].Value); row.Err == nil && !slices.Equal(row.Poles, []Pole{{complex(want, 0), 1}}) {
			t.Errorf("%s: got %v, want %v", row.Point, row.Poles, want)
		}
	}
	if strings.Join(got, ";") != "g=0 C1=1;g=0 C1=4;g=2 C1=1;g=2 C1=4" || len(loci) != 2 || loci[1].Held.String() != "C1=4" {
		t.Errorf("got %v and %d loci", got, len(loci))
	}
}
