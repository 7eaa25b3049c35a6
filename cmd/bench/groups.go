//go:build unix

package main

import (
	"errors"
	"fmt"
	"strings"
)

// scaling shows how the cost grows with outputs, corners, samples and resistors.
func (b *bench) scaling() error {
	var tenOutputs []string
	for k := 1; k <= 10; k++ {
		tenOutputs = append(tenOutputs, "-o", "v("+node(5*k, 50)+")")
	}
	header("Job", "ringdown", "memory")
	for _, test := range []struct {
		name    string
		circuit circuit
		flags   []string
	}{
		{"Order 100, 1 output", rlcLadder(100, 1, "5"), nil},
		{"Order 100, 10 outputs", rlcLadder(100, 1, "5"), tenOutputs},
		{"Order 4, PWL of 1,000 points, 1,001 samples", rlcLadder(4, 1, noise(1000)), nil},
		{"Order 4, PWL of 10,000 points, 1,001 samples", rlcLadder(4, 1, noise(10_000)), nil},
		{"Order 4, PWL of 10,000 points, 100,001 samples", rlcLadder(4, 1, noise(10_000)), []string{"--points", "100001"}},
		{"Order 20, 100,001 samples", rlcLadder(20, 1, "5"), []string{"--points", "100001"}},
		{"Order 20, 1,000,001 samples", rlcLadder(20, 1, "5"), []string{"--points", "1000001"}},
		{"10 capacitors in a chain of 10,000 resistors", mesh("Chain", 1, 10_000, 1000, 3), nil},
		{"10 capacitors in a 2 × 3,335 ladder of 10,000 resistors", mesh("Strip", 3335, 2, 667, 1), nil},
		{"10 capacitors in a 71 × 71 grid of 10,000 resistors", mesh("Grid", 71, 71, 505, 0.003), nil},
	} {
		if err := b.write("ours.cir", test.circuit.deck()); err != nil {
			return err
		}
		costs, err := b.race(b.solveCommand("ours.cir", test.flags...))
		if err != nil {
			return err
		}
		row(test.name, costs[0], costs[0].memory())
	}
	return nil
}

// symbolic races GiNaC. Both programs write every term.
func (b *bench) symbolic() error {
	ten, script := symbolicLadder(10)
	twelve, _ := symbolicLadder(12)
	if err := errors.Join(b.write("10.cir", ten), b.write("12.cir", twelve), b.write("10.ginsh", script)); err != nil {
		return err
	}
	costs, err := b.race([]string{"ginsh", "10.ginsh"}, []string{b.ringdown, "solve", "10.cir", "--full"}, []string{b.ringdown, "solve", "12.cir", "--full"})
	if err != nil {
		return err
	}
	header("Symbolic RC ladder", "GiNaC, 10 sections", "ringdown", "memory", "Speed-up")
	row("10 sections, 10,946 terms", costs[0], costs[1], costs[1].memory(), versus(costs[0], costs[1], 20))
	row("12 sections, 75,025 terms", costs[0], costs[2], costs[2].memory(), versus(costs[0], costs[2], 1))
	return nil
}

// batch races one ngspice run for each of many second-order circuits.
func (b *bench) batch() error {
	header("Job", "ngspice, once for each", "ringdown", "memory", "Speed-up")
	for _, test := range []struct {
		command string
		count   int
		target  float64 // 0 leaves ngspice out
	}{{"check", 1000, 20}, {"check", 10_000, 0}, {"report --out reports", 200, 1}} {
		folder := fmt.Sprint("circuits", test.count)
		files := make([]string, test.count)
		for i := range files {
			files[i] = fmt.Sprintf("%s/%d.cir", folder, i)
			if err := b.write(files[i], rlcLadder(2, i, "5").deck()); err != nil {
				return err
			}
		}
		if _, err := b.once(b.ringdown, "check", "--update", folder); err != nil {
			return err
		}
		words := strings.Fields(test.command)
		costs, err := b.race(append(append([]string{b.ringdown}, words...), folder))
		if err != nil {
			return err
		}
		name := fmt.Sprintf("`%s`, %d circuits", words[0], test.count)
		if test.target == 0 {
			row(name, "", costs[0], costs[0].memory(), "")
			continue
		}
		peer, err := b.eachInNgspice(files)
		if err != nil {
			return err
		}
		row(name, peer, costs[0], costs[0].memory(), versus(peer, costs[0], test.target))
	}
	return nil
}
