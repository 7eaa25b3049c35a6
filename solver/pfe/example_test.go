package pfe_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

func ExampleExpander_Expand() {
	ctx := context.Background()
	deck := "Critically damped\nV1 in 0 1\nR1 in a 4\nL1 a out 1\nC1 out 0 0.25\n.print tran v(out)\n"
	circuit, err := netlist.Read(ctx, "rlc.cir", []byte(deck), netlist.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(ctx, circuit, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	transform, _ := result.Outputs[0].Total.Rational()
	expansion, err := new(pfe.Expander).Expand(ctx, transform, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(transform, "is the sum of")
	for _, mode := range expansion.Modes {
		for k := range mode.Coefficients {
			fmt.Println(mode.Fraction(k))
		}
	}
	// Output:
	// 4/(s·(s + 2)^2) is the sum of
	// 1/s
	// -1/(s + 2)
	// -2/(s + 2)^2
}
