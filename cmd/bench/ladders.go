//go:build unix

package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

const points = 1001

func (b *bench) solveCommand(file string, flags ...string) []string {
	return append([]string{b.ringdown, "solve", file, "--csv", "out.csv", "--points", strconv.Itoa(points)}, flags...)
}

// ladders races ngspice, at its default step or with 100,000 steps and reltol=1e-6.
func (b *bench) ladders() error {
	header("Circuit", "ngspice", "its error", "ringdown", "its error", "memory", "Speed-up")
	for _, test := range []struct {
		circuit
		tight  bool
		target float64
	}{
		{rlcLadder(2, 1, "5"), false, 1}, {rlcLadder(20, 1, "5"), false, 1}, {rlcLadder(50, 1, "5"), true, 20},
		{rlcLadder(100, 1, "5"), true, 10}, {rcLadder(100), true, 10}, {mesh("RC mesh, order 100", 10, 10, 1, 0.01), true, 10},
		{rlcLadder(200, 1, "5"), true, 3}, {rlcLadder(400, 1, "5"), true, 1},
	} {
		mode, analysis := "default", fmt.Sprintf(".tran %g %g uic", test.stop/(points-1), test.stop)
		if test.tight {
			mode, analysis = "tight", fmt.Sprintf(".options reltol=1e-6\n.tran %g %g 0 %g uic", test.stop/(points-1), test.stop, test.stop/1e5)
		}
		control := "\n.save v(out)\n.control\nset numdgt=15\nset num_threads=1\nrun\nlinearize v(out)\nwrdata peer.txt v(out)\nquit\n.endc\n.end\n"
		if err := errors.Join(b.write("ours.cir", test.deck()), b.write("peer.cir", test.name+"\n"+test.cards+analysis+control)); err != nil {
			return err
		}
		costs, err := b.race([]string{"ngspice", "-b", "-n", "peer.cir"}, b.solveCommand("ours.cir"))
		if err != nil {
			return err
		}
		peerError, ourError, err := b.errors()
		if err != nil {
			return err
		}
		row(test.name, fmt.Sprintf("%v, %s", costs[0], mode), errorText(peerError),
			costs[1], errorText(ourError), costs[1].memory(), versus(costs[0], costs[1], test.target))
	}
	return nil
}

func errorText(relative float64) string {
	if relative < 1e-16 {
		return "< 1e-16"
	}
	return fmt.Sprintf("%.0e", relative)
}

// errors returns the largest errors of the two waveforms, relative to the peak. The reference is every
// tenth point, computed on its own at 128 bits or more.
func (b *bench) errors() (peer, ours float64, err error) {
	const stride = 10
	csv, err := b.columns("out.csv", 1)
	if err != nil {
		return 0, 0, err
	}
	simulated, err := b.columns("peer.txt", 0)
	if err != nil {
		return 0, 0, err
	}
	if len(csv) != points || len(simulated) != points {
		return 0, 0, fmt.Errorf("the waveforms have %d and %d points", len(csv), len(simulated))
	}
	var times []string
	for i := stride; i < points; i += stride {
		times = append(times, strconv.FormatFloat(csv[i][0], 'g', -1, 64))
	}
	if _, err := b.once(b.ringdown, "solve", "ours.cir", "--format", "json", "--at", strings.Join(times, ",")); err != nil {
		return 0, 0, err
	}
	var reference struct {
		Outputs []struct{ Total struct{ Samples []float64 } }
	}
	data, err := os.ReadFile(filepath.Join(b.dir, stdoutFile))
	if err = errors.Join(err, json.Unmarshal(data, &reference)); err != nil {
		return 0, 0, err
	}
	var peak float64
	for k, want := range reference.Outputs[0].Total.Samples {
		i := (k + 1) * stride
		peak, peer, ours = max(peak, math.Abs(want)), max(peer, math.Abs(simulated[i][1]-want)), max(ours, math.Abs(csv[i][1]-want))
	}
	return peer / peak, ours / peak, nil
}

// columns reads the time and the first value of each line after the header's.
func (b *bench) columns(file string, headerLines int) (rows [][2]float64, err error) {
	data, err := os.ReadFile(filepath.Join(b.dir, file))
	if err != nil {
		return nil, err
	}
	for _, line := range strings.Split(strings.TrimSpace(string(data)), "\n")[headerLines:] {
		var row [2]float64
		if _, err := fmt.Sscan(strings.ReplaceAll(line, ",", " "), &row[0], &row[1]); err != nil {
			return nil, fmt.Errorf("%s: %w", file, err)
		}
		rows = append(rows, row)
	}
	return rows, nil
}
