package present

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/chart"
	"github.com/ringdown-go/ringdown/internal/sweep"
	"github.com/ringdown-go/ringdown/internal/transfer"
	"github.com/ringdown-go/ringdown/netlist"
)

// LocusChart draws every locus of the sweep in one plane, with the critically damped points.
func (s *Sweep) LocusChart() (chart.Locus, error) {
	picture := chart.Locus{Title: s.Title, Parameter: s.Axes[0].Name}
	values := s.Loci[0].Values
	picture.Parameter += " (" + spiceNumber(values[0], figureDigits) + " to " + spiceNumber(values[len(values)-1], figureDigits) + ")"
	radius, unseen := radiusOfInterest(s.Loci), 0
	for _, locus := range s.Loci {
		for _, branch := range locus.Branches {
			if !slices.ContainsFunc(branch, func(p complex128) bool { return cmplx.Abs(p) <= radius }) {
				unseen++
				continue
			}
			cut, marks := cutBranch(branch, radius)
			picture.Branches, picture.Cuts = append(picture.Branches, cut), append(picture.Cuts, marks...)
		}
		for _, c := range locus.Critical {
			label := "critically damped, " + criticalText(locus.Name, c, figureDigits)
			if len(locus.Held) > 0 {
				label = criticalText(locus.Name, c, figureDigits) + ", " + pointLabel(locus.Held)
			}
			picture.Marks = append(picture.Marks, chart.Mark{At: complex(c.Pole, 0), Label: label})
		}
	}
	if len(picture.Branches) == 0 {
		return picture, errors.New("the circuit has no poles, and so no locus")
	}
	if unseen > 0 {
		picture.Title += fmt.Sprintf(" (real poles further out: %d)", unseen)
	}
	return picture, nil
}

// radiusOfInterest returns how much of the plane to show. It is all, unless a real pole runs so far that
// the complex ones would be squeezed onto the imaginary axis.
func radiusOfInterest(loci []sweep.Locus) float64 {
	var ringing, extent float64
	for _, locus := range loci {
		for _, c := range locus.Critical {
			ringing = max(ringing, -c.Pole)
		}
		for _, p := range slices.Concat(locus.Branches...) {
			if cmplx.IsNaN(p) {
				continue
			}
			if extent = max(extent, cmplx.Abs(p)); imag(p) != 0 {
				ringing = max(ringing, cmplx.Abs(p))
			}
		}
	}
	const shown, tolerated = 3, 6
	if ringing == 0 || extent < tolerated*ringing {
		return math.Inf(1)
	}
	return shown * ringing
}

// cutBranch ends a branch where it leaves the radius along the real axis, with a mark that says how far it goes.
func cutBranch(branch []complex128, radius float64) (cut []complex128, marks []chart.Mark) {
	isOut := func(p complex128) bool { return cmplx.Abs(p) > radius }
	isIn := func(i int) bool { return i >= 0 && i < len(branch) && cmplx.Abs(branch[i]) <= radius }
	for i := 0; i < len(branch); {
		if !isOut(branch[i]) {
			cut, i = append(cut, branch[i]), i+1
			continue
		}
		first, furthest := i, 0.0
		for ; i < len(branch) && isOut(branch[i]); i++ {
			if math.Abs(real(branch[i])) > math.Abs(furthest) {
				furthest = real(branch[i])
			}
		}
		edge, label := complex(math.Copysign(radius, furthest), 0), "from "
		if isIn(first - 1) {
			cut, label = append(cut, edge), "on to "
		}
		if cut = append(cut, cmplx.NaN()); isIn(i) {
			cut = append(cut, edge)
		}
		if isIn(first-1) || isIn(i) {
			marks = append(marks, chart.Mark{At: edge, Label: label + Figure(furthest, "rad/s", 3)})
		}
	}
	return cut, marks
}

// FamilyChart overlays the total responses of solved rows, in a panel for each output. With a zero stop
// time, the window is the longest of the rows' own. A row that cannot be drawn is left out, with a note.
func FamilyChart(ctx context.Context, title string, rows []sweep.Row, stop exact.Value) (picture chart.Waveforms, notes []string, err error) {
	defer exact.Recover(&err)
	outputs := rows[0].Outcome.Outputs
	if len(outputs) > chart.MaxPanels {
		return picture, nil, fmt.Errorf("a plot holds %d outputs, not %d: choose some with -o", chart.MaxPanels, len(outputs))
	}
	var w Window
	var totals []Named
	for _, row := range rows {
		if own := WindowOf(row.Circuit, stop); own.To.Cmp(w.To) > 0 {
			w = own
		}
		for _, output := range row.Outcome.Outputs {
			totals = append(totals, Named{output.Name, output.Unit, output.Total})
		}
	}
	forms, w, err := w.Fit(ctx, totals)
	if err != nil {
		return picture, nil, err
	}
	picture.Title = title
	panels := map[string]int{}
	for _, row := range rows {
		for _, output := range row.Outcome.Outputs {
			if _, known := panels[output.Name]; !known {
				panels[output.Name] = len(picture.Panels)
				picture.Panels = append(picture.Panels, chart.Panel{Name: output.Name, Unit: output.Unit})
			}
			curve, err := Curve(ctx, forms[0], pointLabel(row.Point), chart.Family, w)
			if forms = forms[1:]; err != nil {
				notes = append(notes, fmt.Sprintf("%s is not drawn for %s: %v", output.Name, curve.Label, err))
				continue
			}
			panel := &picture.Panels[panels[output.Name]]
			panel.Curves = append(panel.Curves, curve)
		}
	}
	return picture, notes, ctx.Err()
}

// FamilyBodeChart overlays the rows' transfer functions to one output each.
func FamilyBodeChart(ctx context.Context, title string, rows []sweep.Row, output func(*netlist.Circuit) (netlist.Output, error)) (chart.Bode, error) {
	var labels []string
	var functions []*transfer.Function
	for _, row := range rows {
		chosen, err := output(row.Circuit)
		if err != nil {
			return chart.Bode{}, err
		}
		paths, err := transfer.Matrix(ctx, row.Circuit, nil, []netlist.Output{chosen})
		if err != nil {
			return chart.Bode{}, err
		}
		labels, functions = append(labels, pointLabel(row.Point)), append(functions, paths[0][0].Function)
	}
	return BodeChart(ctx, title, labels, functions)
}
