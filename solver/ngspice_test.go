package solver_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/ringdown-go/ringdown/internal/testtool"
	"github.com/ringdown-go/ringdown/netlist"
)

// simulate runs a deck in ngspice, and returns the output at each of its own time points.
func simulate(t *testing.T, deck, output string) (times, values []float64) {
	t.Helper()
	dir := t.TempDir()
	text := fmt.Sprintf("Test\n%s\n.options reltol=1e-7 abstol=1e-14 vntol=1e-10 chgtol=1e-18\n.control\nset numdgt=15\nrun\n"+
		"wrdata out.txt %s\nquit\n.endc\n.end\n", strings.ReplaceAll(deck, ";", "\n"), output)
	if err := os.WriteFile(filepath.Join(dir, "deck.cir"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), testtool.Require(t, "ngspice"), "-b", "-n", "deck.cir")
	cmd.Dir = dir
	log, err := cmd.CombinedOutput()
	data, readErr := os.ReadFile(filepath.Join(dir, "out.txt"))
	if err != nil || readErr != nil {
		t.Fatalf("ngspice: %v, %v\n%s\n%s", err, readErr, text, log)
	}
	for i, field := range strings.Fields(string(data)) {
		x, err := strconv.ParseFloat(field, 64)
		if err != nil {
			t.Fatal(err)
		}
		if i%2 == 0 {
			times = append(times, x)
		} else {
			values = append(values, x)
		}
	}
	return times, values
}

// compareWithNgspice compares at 50 of the simulator's time points, leaving out its first steps.
func compareWithNgspice(t *testing.T, deck, output string, tolerance float64) {
	t.Helper()
	all, simulated := simulate(t, deck, output)
	const count = 50
	if len(all) < 10*count {
		t.Fatalf("ngspice gave only %d points", len(all))
	}
	var times, want []float64
	for k := 1; k <= count; k++ {
		i := k * (len(all) - 1) / (count + 1)
		times, want = append(times, all[i]), append(want, simulated[i])
	}
	result, err := trySolve(t, read(t, deck, netlist.Options{Dialect: netlist.Ngspice}), output)
	if err != nil {
		t.Fatal(err)
	}
	requireClose(t, deck, sample(t, result.Outputs[0].Total, times...), want, tolerance)
}

func TestRandomNetworksAgreeWithNgspice(t *testing.T) {
	t.Parallel()
	sources := append([]string{"5", "PULSE(1 4 0.2m 0.1m 0.1m 1m 2m)"}, delayedSources[1:]...)
	for seed := range 20 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			// Without UIC both programs start from the operating point, and here both ignore IC=.
			tran := []string{".tran 1u 5m 0 1u uic", ".tran 1u 5m 0 1u"}[seed%2]
			compareWithNgspice(t, randomNetwork(uint64(seed), sources[seed%len(sources)], true)+tran, "v(n1)", 2e-4)
		})
	}
}

func TestStartsAndSwitchesAgreeWithNgspice(t *testing.T) {
	t.Parallel()
	const ladder = "V1 in 0 PULSE(2 5 1m 0.1m 0.1m 1m 3m);R1 in a 100;C1 a 0 2u;L1 a out 50m;C2 out 0 1u;R2 out 0 500;"
	const chopper = "V1 in 0 10;S1 in a c 0 sw;R1 a 0 200;L1 a out 20m;C1 out 0 5u;R2 out 0 100;"
	for name, deck := range map[string]string{
		".ic held in the operating point":     ladder + ".ic v(out)=1;.tran 1u 5m 0 1u",
		".ic with UIC":                        ladder + ".ic v(out)=1;.tran 1u 5m 0 1u uic",
		"switch worked by a pulse":            chopper + "VC c 0 PULSE(0 5 0.3m 10u 10u 0.4m 1m);.model sw SW(vt=2.5 ron=1 roff=1meg);.tran 1u 5m 0 0.2u uic",
		"control that rests on the threshold": chopper + "VC c 0 PULSE(0 5 0.3m 10u 10u 0.4m 1m);.model sw SW(ron=1 roff=1meg);.tran 1u 5m 0 0.2u",
		"switch closed at the start":          chopper + "VC c 0 PWL(0 5 1m 5 1.01m 0);.model sw SW(vt=2.5 ron=1 roff=1meg);.tran 1u 5m 0 0.2u",
		"switch with hysteresis":              chopper + "VC c 0 SIN(0 1 700);.model sw SW(vt=0.1 vh=0.4 ron=5 roff=10k);.tran 1u 5m 0 0.2u",
		"switch behind an RC delay": chopper + "VG g 0 PULSE(0 5 0.1m 1u 1u 1m 2m);RG g c 1k;CG c 0 0.2u;" +
			".model sw SW(vt=2 ron=1 roff=1meg);.tran 1u 5m 0 0.2u",
	} {
		t.Run(name, func(t *testing.T) {
			compareWithNgspice(t, deck, "v(out)", 1e-3)
		})
	}
}
