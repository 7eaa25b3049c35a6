//go:build unix

package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"syscall"
	"time"

	"github.com/ringdown-go/ringdown/internal/units"
)

// bench is a scratch folder with ringdown built in it.
type bench struct{ dir, ringdown string }

// cost is a process's wall time and peak resident memory.
type cost struct {
	time  time.Duration
	bytes int64
}

func (c cost) String() string { return units.Format(c.time.Seconds(), "s", 3) }

func (c cost) memory() string { return fmt.Sprintf("%d MB", c.bytes/1e6) }

func (b *bench) write(name, text string) error {
	path := filepath.Join(b.dir, name)
	return errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600))
}

// stdoutFile receives each process's standard output.
const stdoutFile = "stdout.txt"

// once runs a command in the scratch folder.
func (b *bench) once(command ...string) (cost, error) {
	stdout, err := os.Create(filepath.Join(b.dir, stdoutFile))
	if err != nil {
		return cost{}, err
	}
	var stderr bytes.Buffer
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = b.dir, stdout, &stderr
	start := time.Now()
	err = cmd.Run()
	spent := cost{time: time.Since(start)}
	if err = errors.Join(err, stdout.Close()); err != nil {
		return spent, fmt.Errorf("%.80v: %w (the peers are Debian's ngspice and ginac-tools)\n%.500s", command, err, &stderr)
	}
	if usage, ok := cmd.ProcessState.SysUsage().(*syscall.Rusage); ok {
		if spent.bytes = int64(usage.Maxrss); runtime.GOOS != "darwin" { //nolint:unconvert // 32 bits on some systems
			spent.bytes *= 1024
		}
	}
	return spent, nil
}

// race runs the commands in turn, round after round, and returns each one's median time and largest
// memory. It makes at least three rounds, and more while they are quick.
func (b *bench) race(commands ...[]string) ([]cost, error) {
	const fewest, most, patience = 3, 51, 2 * time.Second
	times, costs := make([][]time.Duration, len(commands)), make([]cost, len(commands))
	for round, start := 0, time.Now(); round < fewest || round < most && time.Since(start) < patience; round++ {
		for i, command := range commands {
			spent, err := b.once(command...)
			if err != nil {
				return nil, err
			}
			times[i], costs[i].bytes = append(times[i], spent.time), max(costs[i].bytes, spent.bytes)
		}
	}
	for i := range costs {
		slices.Sort(times[i])
		costs[i].time = times[i][len(times[i])/2]
	}
	return costs, nil
}

// eachInNgspice runs ngspice on the files one after another, and returns the cost of all of them.
func (b *bench) eachInNgspice(files []string) (cost, error) {
	var total cost
	for _, file := range files {
		spent, err := b.once("ngspice", "-b", "-n", file)
		if err != nil {
			return total, err
		}
		total = cost{total.time + spent.time, max(total.bytes, spent.bytes)}
	}
	return total, nil
}
