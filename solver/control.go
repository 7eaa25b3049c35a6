package solver

import (
	"context"
	"errors"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/algebra/linear"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/mna"
	"github.com/ringdown-go/ringdown/netlist"
)

// control is the voltage that works a switch, with the levels at which it does.
type control struct {
	voltage               *signal.Form
	before                exact.Value // at 0⁻
	closeAbove, openBelow exact.Value
}

// controls solves for the voltage at each SW switch's inputs. No switch may affect those voltages, so
// any one position of the switches gives them for all time.
func (p *problem) controls(ctx context.Context) (map[string]control, error) {
	var worked []*netlist.Element
	var outputs []netlist.Output
	for _, e := range elementsOf(p.circuit, netlist.Switch) {
		if e.Contact.Model != nil {
			worked = append(worked, e)
			outputs = append(outputs, outputsOf([]netlist.Probe{{Plus: e.Inputs[0], Minus: e.Inputs[1]}})...)
		}
	}
	if len(worked) == 0 {
		return nil, nil
	}
	// The trial's notes would speak of a position that the switches may never have.
	trial, position := *p, p.positionBefore(nil)
	trial.notes = nil
	result, err := trial.respond(ctx, outputs, schedule{before: position, starts: []exact.Value{{}}, closed: []map[string]bool{position}})
	if err != nil {
		return nil, err
	}
	system := result.Intervals[0].System
	if err := p.checkIndependent(ctx, system, worked); err != nil {
		return nil, err
	}
	before, err := trial.readBefore(ctx, system)
	if err != nil {
		return nil, err
	}
	controls := map[string]control{}
	for i, e := range worked {
		if controls[e.Name], err = p.newControl(ctx, e.Contact.Model, result.Outputs[i].Total, before[i]); err != nil {
			return nil, faultAt(e, err)
		}
	}
	return controls, nil
}

// checkIndependent fails if a switch can change a control voltage. Moving a switch is the same as adding
// a source to its equation, so it cannot where the gain from that source is 0.
func (p *problem) checkIndependent(ctx context.Context, system *mna.System, worked []*netlist.Element) error {
	switches := elementsOf(p.circuit, netlist.Switch)
	inputs := make([]linear.Vector, len(switches))
	for i, e := range switches {
		inputs[i] = system.Branch(e.Name)
	}
	solution, err := solveSystem(ctx, system, inputs, system.Outputs)
	if err != nil {
		return err
	}
	for o, gains := range solution.Gains {
		if i := slices.IndexFunc(gains, func(gain exact.Value) bool { return !gain.IsZero() }); i >= 0 {
			return faultAt(worked[o], errors.New("its control voltage depends on switch "+switches[i].Name+
				", which is not linear: only independent sources may drive a switch"))
		}
	}
	return nil
}

// readBefore returns the system's outputs at 0⁻ in the op start; in the other they play no part.
func (p *problem) readBefore(ctx context.Context, system *mna.System) ([]exact.Value, error) {
	if p.options.Start != StartOP {
		return make([]exact.Value, len(system.Outputs)), nil
	}
	own, cards, err := p.conditions(system)
	if err != nil {
		return nil, err
	}
	return p.steadyBefore(ctx, system, own, cards, slices.Clone(system.Outputs))
}

func (p *problem) newControl(ctx context.Context, model *netlist.SwitchModel, voltage *signal.Signal, before exact.Value) (control, error) {
	threshold, err := p.scope.Evaluate(model.Threshold)
	if err != nil {
		return control{}, err
	}
	hysteresis, err := p.scope.Evaluate(model.Hysteresis)
	if err != nil {
		return control{}, err
	}
	if symbols := slices.Concat(threshold.Symbols(), hysteresis.Symbols(), before.Symbols()); len(symbols) > 0 {
		return control{}, &signal.UnsetError{Symbols: symbols}
	}
	form, err := voltage.Numeric(ctx)
	return control{form, before, threshold.Add(hysteresis), threshold.Sub(hysteresis)}, err
}

// horizon returns how far the switches are followed, or nil where every control comes to rest.
func (p *problem) horizon(controls map[string]control) *exact.Value {
	var restless []*signal.Form
	for _, c := range controls {
		if !c.voltage.ComesToRest() {
			restless = append(restless, c.voltage)
		}
	}
	if len(restless) == 0 {
		return nil
	}
	stop := exact.Rat(p.options.Until)
	if tran := p.circuit.Tran; tran != nil && exact.Rat(tran.Stop).Cmp(stop) > 0 {
		stop = exact.Rat(tran.Stop)
	}
	if stop.IsZero() {
		_, span := signal.Span(restless...)
		stop = exact.Float(span)
	}
	stop = stop.Mul(exact.Ratio(101, 100)) // so that the stop time itself is inside
	return &stop
}

// controlledSwitchings returns the moves of a switch that starts as closed says.
func (p *problem) controlledSwitchings(ctx context.Context, e *netlist.Element, c control, closed bool, horizon *exact.Value) ([]switching, error) {
	_, span := signal.Span(c.voltage)
	until := exact.Float(span)
	if horizon != nil {
		until = *horizon
	}
	// Each time that the voltage goes above the upper level, or below the lower, is a command.
	var commands []switching
	for i, level := range []exact.Value{c.closeAbove, c.openBelow} {
		side := 1 - 2*i
		previous := 0
		if p.options.Start == StartOP {
			previous = c.before.Cmp(level)
		}
		err := c.voltage.Sides(ctx, level, exact.Value{}, until, func(at exact.Value, sign int) bool {
			// With no band between the levels, coming to rest on them counts as crossing, as in ngspice.
			rests := sign == 0 && c.closeAbove.Equal(c.openBelow)
			if rests {
				p.note(e.Pos, "%s: its control voltage rests exactly on the threshold, where simulators differ: set VT between the two levels", e.Name)
			}
			if sign == side || rests && previous == -side {
				commands = append(commands, switching{at, e, side > 0})
			}
			previous = sign
			return len(commands) <= maxSwitchings
		})
		if err != nil {
			return nil, err
		}
	}
	if len(commands) > maxSwitchings {
		return nil, errTooManySwitchings
	}
	slices.SortStableFunc(commands, func(a, b switching) int { return a.at.Cmp(b.at) })
	var moves []switching
	for _, command := range commands {
		if command.closed != closed {
			moves, closed = append(moves, command), command.closed
		}
	}
	return moves, nil
}
