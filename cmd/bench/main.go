//go:build unix

// Command bench times ringdown beside ngspice and GiNaC, as whole processes in one run, on circuits that
// it generates. Run it from the project's root: go run ./cmd/bench [GROUP...].
package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

type group struct {
	name string
	run  func(*bench) error
}

func main() {
	groups := []group{{"ladders", (*bench).ladders}, {"scaling", (*bench).scaling}, {"symbolic", (*bench).symbolic}, {"batch", (*bench).batch}}
	if err := run(groups, os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(groups []group, chosen []string) (err error) {
	var names []string
	for _, g := range groups {
		names = append(names, g.name)
	}
	for _, name := range chosen {
		if !slices.Contains(names, name) {
			return fmt.Errorf("the groups are %s, not %q", strings.Join(names, ", "), name)
		}
	}
	dir, err := os.MkdirTemp("", "ringdown-bench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	b := &bench{dir: dir, ringdown: filepath.Join(dir, "ringdown")}
	if out, err := exec.Command("go", "build", "-o", b.ringdown, "./cmd/ringdown").CombinedOutput(); err != nil {
		return fmt.Errorf("building ringdown: %w\n%s", err, out)
	}
	fmt.Printf("%s/%s, %d cores, %s\n", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version())
	for _, g := range groups {
		if len(chosen) == 0 || slices.Contains(chosen, g.name) {
			if err := g.run(b); err != nil {
				return fmt.Errorf("%s: %w", g.name, err)
			}
		}
	}
	return nil
}

// header starts a Markdown table.
func header(columns ...string) {
	fmt.Printf("\n| %s |\n%s|\n", strings.Join(columns, " | "), strings.Repeat("|---", len(columns)))
}

func row(cells ...any) {
	for _, cell := range cells {
		fmt.Printf("| %v ", cell)
	}
	fmt.Println("|")
}

// versus writes how many times faster ours is, and whether that meets a target.
func versus(peer, ours cost, target float64) string {
	ratio := peer.time.Seconds() / ours.time.Seconds()
	if ratio < target {
		return fmt.Sprintf("%.3g (target %g MISSED)", ratio, target)
	}
	return fmt.Sprintf("%.3g (target %g)", ratio, target)
}
