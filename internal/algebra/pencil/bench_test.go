package pencil

import (
	"fmt"
	"testing"
)

func benchmark(b *testing.B, name string, build func() System) {
	b.Run(name, func(b *testing.B) {
		sys := build()
		b.ReportAllocs()
		var solution *Solution
		for b.Loop() {
			solution = mustSolve(b, Solve, sys)
		}
		var size int
		for _, c := range solution.Denominator.Coefficients {
			size = max(size, c.BitLen())
		}
		b.ReportMetric(float64(size), "answer-bits")
	})
}

func BenchmarkOrder(b *testing.B) {
	for _, order := range []int{2, 20, 50, 100, 200, 400} {
		benchmark(b, fmt.Sprint("rlc-ladder-", order), func() System { return rlcLadder(order) })
	}
	benchmark(b, "rc-ladder-100", func() System { return chain(100, 1) })
	benchmark(b, "rc-mesh-100", func() System { return grid(10, 100, false) })
}

func BenchmarkPorts(b *testing.B) {
	for _, n := range [][2]int{{1, 1}, {1, 50}, {100, 2}, {50, 50}} {
		benchmark(b, fmt.Sprintf("%d-outputs-%d-inputs", n[0], n[1]), func() System { return withPorts(rlcLadder(100), n[0], n[1]) })
	}
}

// BenchmarkResistors has about 10,000 resistors around 10 capacitors.
func BenchmarkResistors(b *testing.B) {
	benchmark(b, "chain", func() System { return chain(10000, 1000) })
	benchmark(b, "star", func() System { return star(5000, 10) })
	benchmark(b, "open-tree", func() System { return tree(10000, 10, false) })
	benchmark(b, "terminated-tree", func() System { return tree(6667, 10, true) })
	benchmark(b, "attenuator", func() System { return attenuator(5000, 10) })
	benchmark(b, "equal-grid", func() System { return grid(71, 10, true) })
	benchmark(b, "e12-grid", func() System { return grid(71, 10, false) })
}

// BenchmarkLargeGrid has 100 × 100 nodes, so 19,800 resistors, and 10 capacitors.
func BenchmarkLargeGrid(b *testing.B) {
	benchmark(b, "equal", func() System { return grid(100, 10, true) })
	benchmark(b, "e12", func() System { return grid(100, 10, false) })
}
