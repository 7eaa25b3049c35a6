package signal

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/netlist"
)

// SourceOf returns the time function of a netlist's source.
func (sp *Space) SourceOf(source *netlist.Source, scope exact.Scope) (result Source, err error) {
	defer exact.Recover(&err)
	w := source.Waveform
	if w == nil {
		level, err := scope.Evaluate(source.DC)
		return Source{sp.Step(level, exact.Value{}), level}, err
	}
	if w.Shape == netlist.Formula {
		return sp.SourceFromTime(w.Args[0], scope)
	}
	args := make([]*exact.Value, len(w.Args)+1) // nil is "never"
	for i, node := range append(slices.Clone(w.Args), w.RepeatFrom) {
		if node != nil {
			value, err := scope.Evaluate(node)
			if err != nil {
				return Source{}, err
			}
			args[i] = &value
		}
	}
	switch w.Shape {
	case netlist.Sine:
		return sp.sine(args)
	case netlist.Exp:
		return sp.rise(args)
	case netlist.Pulse:
		return sp.pulse(args)
	}
	corners := make([]corner, len(w.Args)/2)
	for i := range corners {
		corners[i] = corner{*args[2*i], *args[2*i+1]}
	}
	return sp.pwl(corners, args[len(w.Args)])
}

// sine is offset + amplitude·e^(-decay·τ)·sin(2π·hertz·τ + phase) from τ = t - delay = 0 on. Before
// that, and after its cycles, it holds the value at that end.
func (sp *Space) sine(args []*exact.Value) (Source, error) {
	offset, amplitude, hertz, delay, decay, degrees := *args[0], *args[1], *args[2], *args[3], *args[4], *args[5]
	rate := exact.Complex{Re: decay.Neg(), Im: hertz.Mul(exact.Pi()).Mul(exact.Int(2))}
	phase := exact.Complex{Im: degrees.Mul(exact.Pi()).Quo(exact.Int(180))}.Sub(rate.Scale(delay))
	scale := exact.Complex{Im: amplitude.Quo(exact.Int(-2))}
	running := constantOf(offset).add(smooth{{scale, rate, phase, 0}, {scale.Conj(), rate.Conj(), phase.Conj(), 0}})
	held := func(t exact.Value) smooth { return constantOf(valueOf(running.modes(t))) }
	w := wave{edges: []exact.Value{delay}, parts: []smooth{held(delay), running}}
	if cycles := args[6]; cycles != nil {
		if hertz.IsZero() {
			return Source{}, errors.New("a count of cycles needs a frequency")
		}
		end := delay.Add(cycles.Quo(hertz))
		w.edges, w.parts = append(w.edges, end), append(w.parts, held(end))
	}
	return sp.sourceOf(w), nil
}

// rise goes towards its second level from delay1 with tau1, and back from delay2 with tau2.
func (sp *Space) rise(args []*exact.Value) (Source, error) {
	w, swing := smoothWave(constantOf(*args[0])), args[1].Sub(*args[0])
	for i := 2; i <= 4 && args[i] != nil && args[i+1] != nil; i, swing = i+2, swing.Neg() {
		delay, tau, approach := *args[i], *args[i+1], constantOf(swing)
		if !tau.IsZero() {
			rate := exact.Complex{Re: tau.Inv().Neg()}
			approach = approach.add(smooth{{scale: exact.Complex{Re: swing.Neg()}, rate: rate, phase: rate.Scale(delay.Neg())}})
		}
		var err error
		if w, err = w.add(wave{edges: []exact.Value{delay}, parts: []smooth{nil, approach}}); err != nil {
			return Source{}, err
		}
	}
	return sp.sourceOf(w), nil
}

// corner is a point of a broken line. Two at one time make a jump.
type corner struct{ time, value exact.Value }

func (sp *Space) pulse(args []*exact.Value) (Source, error) {
	low, high, delay, rise, fall := *args[0], *args[1], *args[2], *args[3], *args[4]
	width, period, cycles := args[5], args[6], args[7]
	// The pulse is drawn above its low level, so that each period starts from 0.
	top := high.Sub(low)
	corners := []corner{{time: delay}, {delay.Add(rise), top}}
	if width != nil {
		down := delay.Add(rise).Add(*width)
		corners = append(corners, corner{down, top}, corner{time: down.Add(fall)})
	}
	pieces := sp.Step(low, exact.Value{}).epochs[0].once
	if period == nil || period.IsZero() {
		return sp.sourceFrom(append(pieces, sp.brokenLine(corners)...), nil, low)
	}
	corners = clipped(corners, delay.Add(*period))
	repeated := train{delay, *period, sp.brokenLine(append(corners, corner{time: corners[len(corners)-1].time}))}
	if cycles == nil {
		return sp.sourceFrom(pieces, &repeated, low)
	}
	if !cycles.IsNumber() || cycles.Mul(exact.Int(int64(len(repeated.pieces)))).Cmp(exact.Int(maxPieces)) > 0 {
		return Source{}, fmt.Errorf("the count of cycles must be a number, within the limit of %d edges", maxPieces)
	}
	for k := int64(0); cycles.Cmp(exact.Int(k)) > 0; k++ {
		pieces = append(pieces, repeated.delayed(period.Mul(exact.Int(k))).pieces...)
	}
	return sp.sourceFrom(pieces, nil, low)
}

// clipped ends a broken line at the end of its period. With symbols it is taken to fit.
func clipped(corners []corner, end exact.Value) []corner {
	for i, c := range corners {
		if c.time.Sub(end).SignsIfPositive() == exact.Positive {
			before := corners[i-1]
			share := end.Sub(before.time).Quo(c.time.Sub(before.time))
			return append(corners[:i:i], corner{end, before.value.Add(c.value.Sub(before.value).Mul(share))})
		}
	}
	if last := corners[len(corners)-1]; !last.value.IsZero() {
		corners = append(corners, corner{end, last.value})
	}
	return corners
}

// pwl holds its first value before the first corner. After the last it holds that, or repeats.
func (sp *Space) pwl(corners []corner, repeatFrom *exact.Value) (Source, error) {
	first := corners[0]
	pieces := sp.Step(first.value, exact.Value{}).epochs[0].once
	last := corners[len(corners)-1]
	if repeatFrom == nil || repeatFrom.Equal(last.time) {
		return sp.sourceFrom(append(pieces, sp.brokenLine(corners)...), nil, first.value)
	}
	i := slices.IndexFunc(corners, func(c corner) bool { return c.time.Equal(*repeatFrom) })
	if i < 0 {
		return Source{}, errors.New("a PWL repeats from one of its own times")
	}
	repeated := train{*repeatFrom, last.time.Sub(*repeatFrom),
		sp.brokenLine(append(slices.Clone(corners[i:]), corner{last.time, corners[i].value}))}
	return sp.sourceFrom(append(pieces, sp.brokenLine(corners[:i+1])...), &repeated, first.value)
}

// brokenLine returns the steps and ramps that draw a line through the corners, from the level of the
// first.
func (sp *Space) brokenLine(corners []corner) []piece {
	step, ramp := sp.intern(exact.S().Inv()), sp.intern(exact.S().Pow(-2))
	var pieces []piece
	var slope exact.Value
	for i, c := range corners {
		var next exact.Value
		if i+1 < len(corners) {
			change, length := corners[i+1].value.Sub(c.value), corners[i+1].time.Sub(c.time)
			if length.IsZero() {
				pieces = append(pieces, piece{c.time, change, step})
				continue
			}
			next = change.Quo(length)
		}
		pieces, slope = append(pieces, piece{c.time, next.Sub(slope), ramp}), next
	}
	return sorted(pieces)
}

// sourceFrom makes a source of pieces, which must not start before t = 0.
func (sp *Space) sourceFrom(pieces []piece, repeated *train, before exact.Value) (Source, error) {
	whole := sp.fromPieces(pieces)
	if repeated != nil && len(repeated.pieces) > 0 {
		whole.epochs[0].trains = []train{*repeated}
	}
	var err error
	whole.eachPiece(func(p piece) {
		if p.delay.Sign() < 0 {
			err = fmt.Errorf("the source has an edge at t = %s, before the start at 0", p.delay)
		}
	})
	return Source{whole, before}, err
}
