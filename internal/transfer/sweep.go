package transfer

import (
	"fmt"
	"math"
	"strconv"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/netlist"
)

// maxSweep bounds the frequencies of a sweep.
const maxSweep = 1_000_000

// Sweep returns the frequencies of an .ac card, in Hz. As in ngspice, a sweep by octaves takes
// start·2^(k/points) up to the stop, and one by decades widens its steps so as to end on the stop.
func Sweep(ac *netlist.AC) ([]exact.Value, error) {
	var hz []exact.Value
	start, stop := exact.Rat(ac.Start), exact.Rat(ac.Stop)
	switch ac.Scale {
	case "list":
		for _, r := range ac.List {
			hz = append(hz, exact.Rat(r))
		}
		return hz, nil
	case "lin":
		if ac.Points == 1 || start.Equal(stop) {
			return []exact.Value{start}, nil
		}
		for k := range int64(ac.Points) {
			hz = append(hz, start.Add(stop.Sub(start).Mul(exact.Ratio(k, int64(ac.Points-1)))))
		}
		return hz, nil
	}
	base := map[string]float64{"dec": 10, "oct": 2}[ac.Scale]
	const slack = 1e-9 // of a step, so that rounding does not lose the last point
	steps := float64(ac.Points)*stop.Quo(start).Ln().Float64()/math.Log(base) + slack
	if !(steps < maxSweep) || !(start.Float64() > 1e-300 && stop.Float64() < 1e300) {
		return nil, netlist.Diagnostic{Pos: ac.Pos, Message: fmt.Sprintf(".ac is past the limit of %d points, between 1e-300 and 1e300 Hz", maxSweep)}
	}
	count, stretch := int(steps), 1.0
	if excess := steps - float64(count); ac.Scale == "dec" && count > 0 && excess > 2*slack {
		stretch = (steps - slack) / float64(count)
	}
	for k := range count + 1 {
		whole, part := math.Modf(stretch * float64(k) / float64(ac.Points))
		hz = append(hz, Round(start.Mul(exact.Float(base).Pow(int(whole))).Float64()*math.Pow(base, part)))
	}
	if stretch > 1 {
		hz[count] = stop
	}
	return hz, nil
}

// Round returns a finite frequency to 15 digits, so that a table's row is true of the frequency that
// it shows.
func Round(hz float64) exact.Value {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(hz, 'e', 14, 64), 64) // what FormatFloat writes, ParseFloat reads
	return exact.Float(rounded)
}
