package check

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/atomicfile"
	"github.com/ringdown-go/ringdown/internal/batch"
	"github.com/ringdown-go/ringdown/internal/chart"
	"github.com/ringdown-go/ringdown/internal/golden"
	"github.com/ringdown-go/ringdown/internal/present"
	"github.com/ringdown-go/ringdown/solver"
)

// maxPlotted is how many outputs a picture shows, each in two panels.
const maxPlotted = 4

// plot draws the first run that has waveforms and that moved. A picture that cannot be made is one more
// problem, and hides no other.
func (j *job) plot(ctx context.Context, after *golden.Golden) {
	for _, before := range j.before.Runs {
		moved := slices.ContainsFunc(j.result.Differences, func(d golden.Difference) bool { return d.Run == before.Label() })
		i := slices.IndexFunc(after.Runs, func(r *golden.Run) bool { return r.Label() == before.Label() })
		if moved && i >= 0 && before.Until() != nil {
			if err := batch.Guard(func() error { return j.writePlot(ctx, before, after.Runs[i]) }); err != nil {
				j.fail("no plot: %v", err)
			}
			return
		}
	}
}

func (j *job) writePlot(ctx context.Context, before, after *golden.Run) error {
	circuit, err := j.deck.At(ctx, slices.Concat(after.Step, after.Values))
	if err != nil {
		return err
	}
	request, err := j.request(circuit, before.Until())
	if err != nil {
		return err
	}
	result, err := solver.Solve(ctx, circuit, request)
	if err != nil {
		return err
	}
	picture := chart.Waveforms{Title: j.result.Name + " " + before.Label()}
	unmoved := func(output solver.Response) bool {
		return !slices.ContainsFunc(j.result.Differences, func(d golden.Difference) bool { return strings.Contains(d.What, " "+output.Name) })
	}
	outputs := slices.DeleteFunc(slices.Clone(result.Outputs), unmoved)
	if len(outputs) == 0 {
		outputs = result.Outputs
	}
	for _, output := range outputs {
		panels, err := oldAndNew(ctx, before, output)
		if err != nil {
			return err
		}
		if picture.Panels = append(picture.Panels, panels...); len(picture.Panels) == 2*maxPlotted {
			break
		}
	}
	if len(picture.Panels) == 0 {
		return nil
	}
	path := filepath.Join(j.Plots, filepath.FromSlash(j.result.Name)+".svg")
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	if err := atomicfile.Write(path, func(w io.Writer) error { return chart.Write(w, picture, chart.SVG) }); err != nil {
		return err
	}
	j.result.Plot = path
	return nil
}

// oldAndNew returns a panel with both total responses, and one with their difference, as a small change
// hides one curve under the other.
func oldAndNew(ctx context.Context, before *golden.Run, output solver.Response) ([]chart.Panel, error) {
	form, err := output.Total.Numeric(ctx)
	if err != nil {
		return nil, err
	}
	now, err := present.Curve(ctx, form, "now", chart.Total, present.Window{To: exact.Rat(before.Until())})
	if err != nil {
		return nil, err
	}
	// Only the value just after a jump is the golden's to give.
	then, known := before.Waveform(output.Name, slices.Compact(slices.Clone(now.T)))
	if !known {
		return nil, nil
	}
	change, err := output.Total.Sample(ctx, then.T...)
	if err != nil {
		return nil, err
	}
	for i := range change {
		change[i] -= then.Y[i]
	}
	label := "golden"
	if then.Sampled {
		label = fmt.Sprintf("golden, through its %d samples", len(then.T))
	}
	return []chart.Panel{
		{Name: output.Name, Unit: output.Unit, Curves: []chart.Curve{now, {Label: label, Role: chart.ZeroInput, T: then.T, Y: then.Y}}},
		{Name: "change in " + output.Name, Unit: output.Unit, Curves: []chart.Curve{{Label: "now − golden", Role: chart.ZeroState, T: then.T, Y: change}}},
	}, nil
}
