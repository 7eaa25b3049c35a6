package present

import (
	"context"
	"fmt"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/chart"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/solver"
)

// Window is the stretch of time of a plot or a table. With a zero To, the signals choose it.
type Window struct{ From, To exact.Value }

// WindowOf returns the window of a circuit's .tran card, ending at stop instead if that is not zero.
func WindowOf(c *netlist.Circuit, stop exact.Value) Window {
	w := Window{To: stop}
	if c.Tran != nil && stop.IsZero() {
		w.To = exact.Rat(c.Tran.Stop)
	}
	if c.Tran != nil && exact.Rat(c.Tran.Start).Cmp(w.To) < 0 {
		w.From = exact.Rat(c.Tran.Start)
	}
	return w
}

// Fit returns the signals' numeric forms, and the window with any open end chosen to suit them.
func (w Window) Fit(ctx context.Context, signals []Named) ([]*signal.Form, Window, error) {
	forms := make([]*signal.Form, len(signals))
	twoSided := false
	for i, n := range signals {
		var err error
		if forms[i], err = n.Signal.Numeric(ctx); err != nil {
			return nil, w, err
		}
		twoSided = twoSided || n.Signal.TwoSided()
	}
	switch {
	case w.To.IsZero():
		from, to := signal.Span(forms...)
		w = Window{exact.Float(from), exact.Float(to)}
	case twoSided:
		w.From = w.To.Neg()
	}
	return forms, w, nil
}

// Columns lists the total, ZIR and ZSR of each output, named for a CSV header.
func Columns(responses []solver.Response) []Named {
	var columns []Named
	for _, r := range responses {
		columns = append(columns, Named{r.Name + " total", r.Unit, r.Total}, Named{r.Name + " zir", r.Unit, r.ZIR}, Named{r.Name + " zsr", r.Unit, r.ZSR})
	}
	return columns
}

// Curve traces a form over a window.
func Curve(ctx context.Context, form *signal.Form, label string, role chart.Role, w Window) (curve chart.Curve, err error) {
	defer exact.Recover(&err)
	curve = chart.Curve{Label: label, Role: role}
	if curve.T, curve.Y, err = form.Trace(ctx, w.From.Float64(), w.To.Float64()); err != nil {
		return curve, err
	}
	for _, impulse := range form.Impulses(w.To) {
		if impulse.At.Cmp(w.From) >= 0 && impulse.At.Cmp(w.To) <= 0 {
			curve.Impulses = append(curve.Impulses, chart.Impulse{At: impulse.At.Float64(), Order: impulse.Order, Weight: impulse.Weight.Float64()})
		}
	}
	return curve, nil
}

// Waveforms overlays the total, ZIR and ZSR of each output in a panel of its own.
func Waveforms(ctx context.Context, title string, responses []solver.Response, w Window) (chart.Waveforms, error) {
	result := chart.Waveforms{Title: title}
	if len(responses) > chart.MaxPanels {
		return result, fmt.Errorf("a plot holds %d outputs, not %d: choose some with -o", chart.MaxPanels, len(responses))
	}
	forms, w, err := w.Fit(ctx, Columns(responses))
	if err != nil {
		return result, err
	}
	labels, roles := []string{"total", "zero-input", "zero-state"}, []chart.Role{chart.Total, chart.ZeroInput, chart.ZeroState}
	for i, r := range responses {
		panel := chart.Panel{Name: r.Name, Unit: r.Unit}
		for k, role := range roles {
			curve, err := Curve(ctx, forms[len(roles)*i+k], labels[k], role, w)
			if err != nil {
				return result, fmt.Errorf("%s: %w", r.Name, err)
			}
			panel.Curves = append(panel.Curves, curve)
		}
		result.Panels = append(result.Panels, panel)
	}
	return result, nil
}
