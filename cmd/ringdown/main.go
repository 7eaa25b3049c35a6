// Command ringdown analyses linear circuits exactly.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/ringdown-go/ringdown/internal/batch"
	"github.com/ringdown-go/ringdown/netlist"
)

// The exit statuses.
const (
	exitFailed      = 1 // a check, or a circuit of a batch
	exitBadInput    = 2
	exitInterrupted = 130
)

// errFailed ends a command that has already said which checks or circuits failed.
var errFailed = errors.New("failed")

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	paceCollector()
	status := run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	root := newRootCommand(cancel)
	root.SetArgs(protectFormulas(root, args))
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)

	finished := make(chan error, 1)
	go func() { finished <- batch.Guard(func() error { return root.ExecuteContext(ctx) }) }()
	var err error
	select {
	case err = <-finished:
	case <-ctx.Done():
		// Work stops at its next look at the context, and removes what it half wrote. One long
		// multiplication cannot look, so it is not waited for.
		const grace = 500 * time.Millisecond
		select {
		case err = <-finished:
		case <-time.After(grace):
			err = ctx.Err()
		}
	}
	if err != nil && ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	return report(stderr, err)
}

// report prints an error, and returns the exit status for it.
func report(stderr io.Writer, err error) int {
	switch {
	case err == nil:
		return 0
	case errors.Is(err, errFailed):
		return exitFailed
	case errors.Is(err, context.Canceled):
		warn(stderr, "ringdown: interrupted")
		return exitInterrupted
	case errors.As(err, new(netlist.Diagnostics)), errors.As(err, new(netlist.Diagnostic)):
		warn(stderr, err.Error())
	default:
		warn(stderr, "ringdown: "+err.Error())
	}
	return exitBadInput
}

// warn writes a line to standard error. If that fails there is nowhere left to say so.
func warn(stderr io.Writer, line string) { _, _ = fmt.Fprintln(stderr, line) }
