package main

import (
	"github.com/spf13/cobra"

	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/present"
)

func newLaplaceCommand() *cobra.Command {
	c := new(signalCommand)
	return c.attach(&cobra.Command{
		Use:   "laplace EXPR",
		Short: "Give the Laplace transform of a function of t",
		Long: `Transform sums, products and shifts of powers of t, exponentials, sinusoids, steps u(t)
and impulses delta(t), and give the region of convergence.

The function starts at t = 0, unless it speaks of earlier times, as u(-t), u(t+1) and |t| do:
then it holds for all t, and the transform is two-sided.`,
		Example: `  ringdown laplace 't^2 exp(-4t)'
  ringdown laplace 'sin(t) (u(t) - u(t-pi))'
  ringdown laplace '-exp(-2t) u(-t)'`,
		Args: arguments(1, 1),
	}, func(cmd *cobra.Command, args []string) (signalResult, error) {
		f, err := c.readSignal("f", args[0])
		return signalResult{args[0], []present.Named{f}, func() ([]document.Block, []string, error) {
			return c.options.Forward(cmd.Context(), f)
		}}, err
	})
}
