package main

import (
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// paceCollector lets a small heap grow by 32 MB between collections, and a large one double as usual.
// Exact arithmetic makes much garbage and keeps little, so the collector would otherwise run all the
// time; a fixed higher GOGC would multiply what a large circuit needs.
func paceCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	const slack, leastHeap, usual = 32 << 20, 4 << 20, 100
	var adjust func(live uint64)
	adjust = func(live uint64) {
		debug.SetGCPercent(max(usual, int(usual*slack/max(live, leastHeap))))
		time.AfterFunc(100*time.Millisecond, func() {
			sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
			metrics.Read(sample)
			adjust(sample[0].Value.Uint64())
		})
	}
	adjust(0)
}
