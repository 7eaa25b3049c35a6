// Package batch finds the netlists in folders, and works through many jobs on all cores.
package batch

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"sync"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
)

// lead is how many results for each core may wait for a slow one before them.
const lead = 32

// Each runs work for 0 ≤ i < count on all cores, and hands the results to done, in order and on the
// caller's goroutine. It stops at done's first error, or when the context ends, and returns once no
// work is running. Work that may panic belongs inside Guard.
func Each[T any](ctx context.Context, count int, work func(ctx context.Context, i int) T, done func(i int, result T) error) error {
	workers := min(runtime.GOMAXPROCS(0), count)
	slots := make([]chan T, min(lead*workers, count))
	jobs := make(chan int, len(slots))
	for i := range slots {
		slots[i] = make(chan T, 1)
		jobs <- i
	}
	var running sync.WaitGroup
	ctx, cancel := context.WithCancel(ctx)
	defer running.Wait()
	defer close(jobs)
	defer cancel()
	for range workers {
		running.Add(1)
		go func() {
			defer running.Done()
			for i := range jobs {
				if ctx.Err() == nil {
					slots[i%len(slots)] <- work(ctx, i)
				}
			}
		}()
	}
	for i := range count {
		var result T
		select {
		case result = <-slots[i%len(slots)]:
		case <-ctx.Done():
		}
		if err := ctx.Err(); err != nil { // the result may be no more than this error
			return err
		}
		if err := done(i, result); err != nil {
			return err
		}
		if next := i + len(slots); next < count {
			jobs <- next
		}
	}
	return nil
}

// Guard runs one job, and turns a panic in it into its error.
func Guard(job func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v (please report it; RINGDOWN_TRACE=1 shows where)", cause)
			if os.Getenv("RINGDOWN_TRACE") != "" {
				err = fmt.Errorf("%w\n%s", err, debug.Stack())
			}
		}
	}()
	defer exact.Recover(&err)
	return job()
}
