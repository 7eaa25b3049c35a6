package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/present"
	"github.com/ringdown-go/ringdown/internal/signal"
)

type iltCommand struct {
	signalCommand
	roc   string
	steps bool
}

func newILTCommand() *cobra.Command {
	c := new(iltCommand)
	cmd := &cobra.Command{
		Use:   "ilt EXPR",
		Short: "Give the partial fractions and the inverse Laplace transform of F(s)",
		Long: `Invert rational functions of s, with delays exp(-T s), exactly. An improper function gives
impulses. The inverse is the causal one, unless --roc chooses another region of convergence.`,
		Example: `  ringdown ilt '(s+3)/(s(s+1)^2)'
  ringdown ilt 'e^(-2s)/(s^2+2s+5)' --form polar --plot f.svg
  ringdown ilt '2/(1-s^2)' --roc '-1<s<1'`,
		Args: arguments(1, 1),
	}
	cmd.Flags().StringVar(&c.roc, "roc", "", "the `REGION` of convergence: such as -1<s<1 or s>0, or causal, anticausal or stable")
	cmd.Flags().BoolVar(&c.steps, "steps", false, "show how the answer is worked out")
	return c.attach(cmd, c.invert)
}

func (c *iltCommand) invert(cmd *cobra.Command, args []string) (signalResult, error) {
	node, err := c.read(args[0], "s")
	if err != nil {
		return signalResult{}, err
	}
	s, err := c.space.FromTransform(node, c.scope)
	if err != nil {
		return signalResult{}, formulaError(args[0], err)
	}
	if cmd.Flags().Changed("roc") {
		if s, err = c.within(cmd.Context(), s); err != nil {
			return signalResult{}, fmt.Errorf("--roc: %w", err)
		}
	}
	f := present.Named{Name: "f", Signal: s}
	return signalResult{args[0], []present.Named{f}, func() ([]document.Block, []string, error) {
		blocks, notes, err := c.options.Inverse(cmd.Context(), f)
		if err != nil || !c.steps {
			return blocks, notes, err
		}
		steps, err := c.options.InverseSteps(cmd.Context(), "f", s, &c.space)
		return append(blocks, steps...), notes, err
	}}, nil
}

// within applies --roc.
func (c *iltCommand) within(ctx context.Context, s *signal.Signal) (*signal.Signal, error) {
	switch strings.ReplaceAll(strings.ToLower(strings.TrimSpace(c.roc)), "-", "") {
	case "causal", "right", "rightsided":
		return s.Sided(ctx, signal.RightSided)
	case "anticausal", "left", "leftsided":
		return s.Sided(ctx, signal.LeftSided)
	case "stable":
		return s.Sided(ctx, signal.Stable)
	}
	strip, err := c.parseStrip(c.roc)
	if err != nil {
		return nil, err
	}
	return s.Within(ctx, strip)
}

// parseStrip reads a < s < b, or one half of it, with the signs either way round.
func (c *iltCommand) parseStrip(text string) (strip signal.Strip, err error) {
	parts := strings.Split(text, "<")
	if len(parts) == 1 {
		parts = strings.Split(text, ">")
		slices.Reverse(parts)
	}
	middle := slices.IndexFunc(parts, isRealPart)
	switch {
	case strings.ContainsAny(text, "=≤≥"):
		return strip, fmt.Errorf("a region of convergence is open, so %q takes < or > alone", text)
	case len(parts) < 2 || middle < 0 || middle > 1 || len(parts) > middle+2:
		return strip, fmt.Errorf("write a region as -1<s<1, s>0, Re(s)<0, causal, anticausal or stable, not %q", text)
	}
	if middle == 1 {
		strip.Left, err = c.parseBound(parts[0], "-")
	}
	if middle+1 < len(parts) && err == nil {
		strip.Right, err = c.parseBound(parts[middle+1], "")
	}
	return strip, err
}

// isRealPart recognises s, σ, Re s, Re(s) and Re{s}.
func isRealPart(text string) bool {
	letters := strings.Join(strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return strings.ContainsRune(" (){}[]", r) }), "")
	return slices.Contains([]string{"s", "res", "reals", "ℜs", "ℜes", "σ", "sigma"}, letters)
}

// parseBound reads one side of a strip. An infinity with the side's own sign gives nil.
func (c *iltCommand) parseBound(text, sign string) (*exact.Value, error) {
	word := strings.ToLower(strings.NewReplacer(" ", "", "+", "", "−", "-").Replace(text))
	if slices.Contains([]string{"inf", "infinity", "oo", "∞"}, strings.TrimPrefix(word, "-")) {
		if strings.HasPrefix(word, "-") != (sign == "-") {
			return nil, fmt.Errorf("the region %s is empty", c.roc)
		}
		return nil, nil
	}
	node, err := parseFormula(text)
	if err != nil {
		return nil, err
	}
	c.names = append(c.names, node.Names()...)
	bound, err := c.scope.Evaluate(node)
	return &bound, formulaError(text, err)
}
