package main

import (
	"context"
	"fmt"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
)

func newRootCommand(cancel context.CancelCauseFunc) *cobra.Command {
	var timeout string
	root := &cobra.Command{
		Use:   "ringdown",
		Short: "Exact responses of linear circuits, as formulas and plots",
		Long: `ringdown reads a SPICE or YAML netlist, solves it exactly in the s domain, and gives
the zero-input, zero-state and total responses as formulas and plots.

Exit status: 0 success; 1 a check or a circuit of a batch failed; 2 bad input or usage.`,
		Example:       "  ringdown solve examples/series-rlc.cir --plot rlc.svg",
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
		PersistentPreRunE: func(*cobra.Command, []string) error {
			return startTimer(timeout, cancel)
		},
	}
	root.PersistentFlags().StringVar(&timeout, "timeout", "", "give up after this `TIME`, such as 30s or 2m")
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w (see %s --help)", err, cmd.CommandPath())
	})
	root.AddCommand(newSolveCommand(), newTFCommand(), newILTCommand(), newLaplaceCommand(), newConvCommand(), newODECommand(),
		newSweepCommand(), newCheckCommand(), newReportCommand(), newDrawCommand())
	return root
}

// startTimer cancels the work after a duration, which is in seconds if it has no unit.
func startTimer(text string, cancel context.CancelCauseFunc) error {
	if text == "" {
		return nil
	}
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	timeout, err := time.ParseDuration(text)
	if err != nil || timeout <= 0 {
		return fmt.Errorf("--timeout takes a time such as 30s or 2m, not %q", text)
	}
	time.AfterFunc(timeout, func() { cancel(fmt.Errorf("stopped at the time limit of %s (--timeout)", timeout)) })
	return nil
}

// version returns the module's version or, in a clone, its commit.
func version() string {
	info, ok := debug.ReadBuildInfo()
	if !ok || info.Main.Version == "" || info.Main.Version == "(devel)" {
		return "devel"
	}
	return info.Main.Version
}

// arguments checks that a command has from least to most arguments; a negative most is no limit.
func arguments(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || most >= 0 && len(args) > most {
			return fmt.Errorf("usage: %s (see %s --help)", cmd.UseLine(), cmd.CommandPath())
		}
		return nil
	}
}

// choiceFlag adds a flag that takes one of a few words, with completion.
func choiceFlag(cmd *cobra.Command, target *string, name, usage string, choices ...string) {
	cmd.Flags().Var(&choice{target, choices}, name, usage)
	// This fails only for a flag that does not exist.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

type choice struct {
	target  *string
	choices []string
}

func (c *choice) String() string { return *c.target }

func (c *choice) Type() string { return strings.Join(c.choices, "|") }

func (c *choice) Set(text string) error {
	if text = strings.ToLower(text); !slices.Contains(c.choices, text) {
		return fmt.Errorf("choose %s", strings.Join(c.choices, " or "))
	}
	*c.target = text
	return nil
}
