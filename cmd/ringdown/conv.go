package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/present"
	"github.com/ringdown-go/ringdown/internal/signal"
)

func newConvCommand() *cobra.Command {
	c := new(signalCommand)
	return c.attach(&cobra.Command{
		Use:   "conv F G",
		Short: "Give the convolution of two functions of t",
		Long: `Convolve two functions of t, each read as laplace reads it: from t = 0 on, unless it speaks
of earlier times. For --parts, the first is the input and the second the impulse response.`,
		Example: `  ringdown conv t 'sin(t)'
  ringdown conv 'u(t) - u(t-1)' 'u(t) - u(t-2)' --plot trapezium.svg`,
		Args: arguments(2, 2),
	}, func(cmd *cobra.Command, args []string) (signalResult, error) {
		f, err := c.readSignal("f", args[0])
		if err != nil {
			return signalResult{}, err
		}
		g, err := c.readSignal("g", args[1])
		if err != nil {
			return signalResult{}, err
		}
		product, err := signal.Convolve(cmd.Context(), f.Signal, g.Signal)
		if err != nil {
			return signalResult{}, err
		}
		y := present.Named{Name: "y", Signal: product.DrivenBy(f.Signal)}
		title := fmt.Sprintf("(%s) * (%s)", strings.TrimSpace(args[0]), strings.TrimSpace(args[1]))
		return signalResult{title, []present.Named{f, g, y}, func() ([]document.Block, []string, error) {
			return c.options.Convolution(cmd.Context(), f, g, y)
		}}, nil
	})
}
