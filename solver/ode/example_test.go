package ode_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ringdown-go/ringdown/solver/ode"
)

func ExampleSolve() {
	ctx := context.Background()
	result, err := ode.Solve(ctx, ode.Problem{
		Equations: []string{"y'' + 3y' + 2y = x"},
		Inputs:    []string{"x = 4u(t)"},
		Initial:   []string{"y = 1", "y' = -1"},
	})
	if err != nil {
		log.Fatal(err)
	}
	y := result.Outputs[0]
	zir, _ := y.ZIR.Text(ctx)
	zsr, _ := y.ZSR.Text(ctx)
	fmt.Println(zir)
	fmt.Println(zsr)
	// Output:
	// e^(-t)
	// 2 - 4·e^(-t) + 2·e^(-2t)
}

func ExampleSolve_system() {
	ctx := context.Background()
	result, err := ode.Solve(ctx, ode.Problem{Equations: []string{"x' = y", "y' = -x", "x(0) = 1"}})
	if err != nil {
		log.Fatal(err)
	}
	for _, output := range result.Outputs {
		values, err := output.Total.Sample(ctx, 0, 1)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s %.4f\n", output.Name, values)
	}
	// Output:
	// x [1.0000 0.5403]
	// y [0.0000 -0.8415]
}
