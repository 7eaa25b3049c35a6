package solver_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

func Example() {
	ctx := context.Background()
	circuit, err := netlist.ReadFile(ctx, "../examples/series-rlc.cir", netlist.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(ctx, circuit, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, output := range result.Outputs {
		formula, _ := output.Total.Text(ctx)
		values, _ := output.Total.Sample(ctx, 0, 0.5)
		fmt.Printf("%s = %s %s %.4f\n", output.Name, formula, output.Unit, values)
	}
	// Output:
	// v(out) = 50 - e^(-4t)·(40·cos(2t) + 80·sin(2t)) V [10.0000 37.9647]
	// i(L1) = 20·e^(-4t)·sin(2t) A [0.0000 2.2776]
}

func ExampleSolve_symbols() {
	ctx := context.Background()
	deck := "High-pass\nV1 in 0 A\nC1 in out C IC=v0\nR1 out 0 R\n"
	circuit, err := netlist.Read(ctx, "high-pass.cir", []byte(deck), netlist.Options{})
	if err != nil {
		log.Fatal(err)
	}
	output, err := circuit.ParseOutput("v(out)")
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(ctx, circuit, solver.Options{Outputs: []netlist.Output{output}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Outputs[0].Total.Text(ctx))
	// Output: (A - v0)·e^(-t/(R·C)) <nil>
}
