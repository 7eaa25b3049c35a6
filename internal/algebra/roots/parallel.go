package roots

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// forEach calls do(0) … do(n−1), on every core if their cost, in rough
// nanoseconds each, repays starting goroutines. It stops early if ctx ends.
func forEach(ctx context.Context, n, cost int, do func(i int)) error {
	const worthSharing = 200_000
	var next atomic.Int64
	work := func() {
		for i := int(next.Add(1)) - 1; i < n && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
			do(i)
		}
	}
	var helpers sync.WaitGroup
	if n > 0 && cost > worthSharing/n {
		for range min(runtime.GOMAXPROCS(0), n) - 1 {
			helpers.Add(1)
			go func() {
				defer helpers.Done()
				work()
			}()
		}
	}
	work()
	helpers.Wait()
	return ctx.Err()
}

// evaluationCost is the rough time in nanoseconds to evaluate p once.
func evaluationCost(p *Poly) int { return 200 * p.degree() }
