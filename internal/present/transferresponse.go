package present

import (
	"context"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/formula"
	"github.com/ringdown-go/ringdown/internal/transfer"
)

func (s *TransferStudy) heading(text string) document.Heading {
	if s.path.Name != "" {
		text += " of " + s.path.Name
	}
	return document.Heading{Text: text}
}

func (o Options) transferTimeBlocks(ctx context.Context, s *TransferStudy) ([]document.Block, error) {
	var rows document.Rows
	for _, response := range []struct {
		label string
		Named
	}{
		{"impulse", Named{"h(t)", "", s.path.ImpulseResponse()}},
		{"step", Named{"y(t)", s.path.OutputUnit, s.path.StepResponse()}},
	} {
		time, err := o.TimeRows(ctx, response.label, response.Named)
		if err != nil {
			return nil, err
		}
		parts, err := o.PartRows(ctx, response.Named)
		if rows = slices.Concat(rows, time, parts); err != nil {
			return nil, err
		}
	}
	blocks := []document.Block{s.heading("Time response"), append(rows, o.stepFigureRows(s)...)}
	if len(o.At) == 0 {
		return blocks, nil
	}
	table, err := o.SampleTable(ctx, TransferColumns([]transfer.Path{s.path})...)
	return append(blocks, table), err
}

func (o Options) stepFigureRows(s *TransferStudy) document.Rows {
	step, unit := s.step, s.path.OutputUnit
	if step.Final == nil {
		return document.Rows{lineRow("final", "none: the step response does not settle")}
	}
	rows := document.Rows{lineRow("final", o.Quantity(*step.Final, unit))}
	if step.RiseTime != nil {
		rows = append(rows, lineRow("rise", o.Quantity(*step.RiseTime, "s"), "   (10 to 90 %)"))
	}
	if step.PeakTime != nil && !step.PeakTime.IsNumber() || step.Overshoot != nil && !step.Overshoot.IsNumber() {
		step = inLetters(step, s.path.SecondOrder())
	}
	switch {
	case step.Peak != nil:
		rows = append(rows, lineRow("peak", o.brief(*step.Peak, unit), " at ", o.Equals(formula.Symbol("t"), *step.PeakTime, "s")))
	case step.Impulsive:
		rows = append(rows, lineRow("peak", "none: the response starts with an impulse"))
	}
	if step.Overshoot != nil {
		rows = append(rows, lineRow("overshoot", o.percentage(*step.Overshoot)))
	}
	if step.Undershoot != nil && !step.Undershoot.IsZero() {
		rows = append(rows, lineRow("undershoot", o.percentage(*step.Undershoot)))
	}
	switch {
	case step.SettlingTime != nil && step.Final.IsZero():
		rows = append(rows, lineRow("settling", o.Quantity(*step.SettlingTime, "s"), "   (to 2 % of the peak)"))
	case step.SettlingTime != nil:
		rows = append(rows, lineRow("settling", o.Quantity(*step.SettlingTime, "s"), "   (to 2 %)"))
	case len(s.path.Value().Symbols()) > 0:
		rows = append(rows, lineRow("", "the other figures have no formula: give the symbols values with --set"))
	}
	if step.Assumes != "" {
		rows = append(rows, lineRow("assuming", "that the response is ", step.Assumes))
	}
	return rows
}

// inLetters writes the peak of a second-order response with symbols in terms of ζ, ω_n and ω_d.
func inLetters(step transfer.Step, second *transfer.SecondOrder) transfer.Step {
	letter := func(name string, v exact.Value) exact.Value { return exact.Abbreviate(name, v, formula.Greek(name)) }
	time := exact.Pi().Quo(letter("omega_d", second.Wd))
	overshoot := letter("zeta", second.Zeta).Mul(letter("omega_n", second.Wn)).Mul(time).Neg().Exp()
	peak := step.Final.Mul(overshoot.Add(exact.Int(1)))
	step.PeakTime, step.Overshoot, step.Peak = &time, &overshoot, &peak
	return step
}

// brief writes a value as Quantity does, but an irrational number only in figures.
func (o Options) brief(v exact.Value, unit string) document.Line {
	if o.Exact {
		return o.Quantity(v, unit)
	}
	return o.Quantity(v.Inexact(), unit)
}

func (o Options) percentage(fraction exact.Value) document.Line {
	switch {
	case fraction.IsZero():
		return document.NewLine("none")
	case !fraction.IsNumber():
		return document.NewLine(o.Quantity(fraction, ""), " of the final value")
	}
	return o.brief(fraction.Mul(exact.Int(100)), "%")
}

func (o Options) transferFrequencyBlocks(ctx context.Context, s *TransferStudy) ([]document.Block, error) {
	phasor := s.path.Phasor()
	rows := o.bandRows(s)
	for _, point := range s.query.Points {
		rows = append(rows, o.pointValueRows(phasor, point, s.path.Unit)...)
	}
	if len(rows) == 0 && len(s.query.Hz) == 0 {
		return nil, nil
	}
	if s.verdict.Class == transfer.Unstable {
		rows = append(rows, lineRow("caution", "H(s) is unstable, so no response settles to H(jω)"))
	}
	blocks := []document.Block{s.heading("Frequency response")}
	if len(rows) > 0 {
		blocks = append(blocks, rows)
	}
	if len(s.query.Hz) == 0 {
		return blocks, nil
	}
	table, err := o.FrequencyTable(ctx, Spectrum{Unit: s.path.Unit, Phasor: phasor}, s.query.Hz)
	return append(blocks, table), err
}

func (o Options) bandRows(s *TransferStudy) (rows document.Rows) {
	if peak := s.band.Peak; peak != nil {
		level := transfer.Amplitude{Re: peak.Value}.Decibels()
		rows = append(rows, lineRow("peak", o.brief(peak.Value, s.path.Unit), " (", Figure(level.Float64(), "dB", o.FigureDigits()), ") at ", o.frequencyLine(peak.At)))
	}
	references := map[transfer.Reference]string{
		transfer.FromDC: "the DC gain", transfer.FromInfinity: "the gain at infinity", transfer.FromPeak: "the peak",
	}
	for _, cutoff := range s.band.Cutoffs {
		items := make([]document.Line, len(cutoff.Hz))
		for i, hz := range cutoff.Hz {
			items[i] = o.frequencyLine(hz)
		}
		rows = append(rows, lineRow("-3 dB", "from ", references[cutoff.Reference], ": ", o.commaList(items)))
		if cutoff.Reference == transfer.FromPeak && len(cutoff.Hz) == 2 {
			rows = append(rows, lineRow("bandwidth", o.frequencyLine(cutoff.Hz[1].Sub(cutoff.Hz[0]))))
		}
	}
	return rows
}

// frequencyLine writes a frequency in Hz, and in rad/s where that is exact.
func (o Options) frequencyLine(hz exact.Value) document.Line {
	line, omega := o.brief(hz, "Hz"), o.Style().Of(hz.Mul(exact.Pi()).Mul(exact.Int(2)))
	if omega.IsRounded() {
		return line
	}
	return document.NewLine(line, " (", omega, " rad/s)")
}

func (o Options) pointValueRows(p *transfer.Phasor, point exact.Complex, unit string) document.Rows {
	name := document.NewLine("H(", o.Complex(point, false), ")")
	value, finite := p.AtPoint(point)
	if !finite {
		return document.Rows{lineRow("value", name, " is infinite: that is a pole")}
	}
	rows := document.Rows{lineRow("value", o.pointEquals(name, exact.Complex(value), false))}
	if !value.Im.IsZero() {
		rows = append(rows, lineRow("", "magnitude ", o.brief(value.Magnitude(), unit), ", phase ", o.brief(value.Phase(), "°")))
	}
	return rows
}
