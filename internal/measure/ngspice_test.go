package measure_test

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/ringdown-go/ringdown/internal/measure"
	"github.com/ringdown-go/ringdown/internal/testtool"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

const filter = "R1 in a 40\nL1 a out 10m\nC1 out 0 1u\n"

func TestAgainstNgspice(t *testing.T) {
	ngspice := testtool.Require(t, "ngspice")
	for name, cards := range map[string]string{
		"tran": "V1 in 0 PULSE(0.2 1 0.1m 10u 20u 1m 2m)\n" + filter + `.tran 0.2u 5m 0 0.2u
.meas tran m1 when v(out)=0.9 cross=3
.meas tran m2 when v(out)=0.9 fall=last
.meas tran m3 when v(out)=0.9 rise=2 td=1m
.meas tran m4 when v(out)=0.5 rise=1 from=1.2m to=4m
.meas tran m5 when v(out)=v(in) cross=2 td=0.2m
.meas tran m6 trig v(in) val=0.5 rise=2 targ v(out) val=0.5 rise=1
.meas tran m7 trig v(in) val=0.5 rise=1 td=1m targ v(out) val=0.5 fall=1
.meas tran m8 trig at=1m targ v(out) val=0.5 rise=1 td=2m
.meas tran m9 trig v(in) val=0.5 rise=1 targ v(out) val=0.5 fall=1 from=2m
.meas tran m10 find i(V1) when v(out)=0.7 fall=1
.meas tran m11 find v(out) at=2.5m
.meas tran m12 max v(out) from=1.5m to=4m
.meas tran m13 min_at v(out) to=2m
.meas tran m14 pp i(V1)
.meas tran m15 avg v(out) from=1m to=9m
.meas tran m16 rms v(out) from=0.5m to=3m
.meas tran m17 integ v(out)
.meas tran m18 param='m12/m14'
.meas tran m19 when v(out)=5
.meas tran m20 find v(out) at=6m
`,
		"ac": "V1 in 0 AC 2 30\n" + filter + `.ac dec 10000 100 10k
.save v(out)
.meas ac m1 when vdb(out)=0
.meas ac m2 trig vm(out) val=4 rise=1 targ vm(out) val=4 fall=1
.meas ac m3 find vp(out) at=2k
.meas ac m4 when vp(out)=-1
.meas ac m5 max vm(out)
.meas ac m6 min vi(out)
.meas ac m7 avg vm(out) from=200 to=5k
.meas ac m8 rms vr(out) from=200 to=5k
.meas ac m9 integ vdb(out) from=200 to=2k
`,
	} {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "deck.cir")
			if err := os.WriteFile(path, []byte("title\n"+cards+".end\n"), 0o600); err != nil {
				t.Fatal(err)
			}
			log, err := exec.CommandContext(t.Context(), ngspice, "-b", path).Output()
			if err != nil {
				t.Fatal(err)
			}
			outcome, err := measure.Run(t.Context(), read(t, cards, netlist.Options{Dialect: netlist.Ngspice}), solver.Options{})
			if err != nil || len(outcome.Measurements) == 0 {
				t.Fatal(err)
			}
			for _, m := range outcome.Measurements {
				compareWithLog(t, m, log)
			}
		})
	}
}

func compareWithLog(t *testing.T, m measure.Measurement, log []byte) {
	t.Helper()
	const tolerance = 3e-4 // ngspice takes windows and peaks to the nearest point
	match := regexp.MustCompile(`(?m)^` + m.Name + `\s*=\s*([-+.\de]+)`).FindSubmatch(log)
	if match == nil || m.Value == nil {
		if match != nil || m.Value != nil {
			t.Errorf("%s: only one of %v and ngspice's %q has a value", m.Name, m.Value, match)
		}
		return
	}
	if want, err := strconv.ParseFloat(string(match[1]), 64); err != nil || math.Abs(*m.Value-want) > tolerance*math.Abs(want) {
		t.Errorf("%s = %v, but ngspice gives %s", m.Name, *m.Value, match[1])
	}
}
