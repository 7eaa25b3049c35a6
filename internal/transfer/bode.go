package transfer

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// Bode is a phasor as K·sᵐ·Π(1 - s/zero)/Π(1 - s/pole), in float64. Each factor's phase is continuous
// in frequency, so their sum needs no unwrapping, and nothing cancels at any order.
type Bode struct {
	decibels, degrees float64 // of K
	slope             int     // m
	roots             []bodeRoot
}

// bodeRoot is a root other than 0. Its power is negative for a pole.
type bodeRoot struct {
	at    complex128
	power int
}

// Bode factors a phasor without symbols.
func (p *Phasor) Bode(ctx context.Context) (b *Bode, err error) {
	defer exact.Recover(&err)
	if err := p.requireNumbers(); err != nil {
		return nil, err
	}
	if p.num.IsZero() {
		return &Bode{decibels: math.Inf(-1)}, nil
	}
	b = new(Bode)
	poles, err := p.space.Poles(ctx, p.h.Re.Add(p.h.Im.Mul(exact.Pi()))) // π keeps any pole from cancelling
	if err != nil {
		return nil, err
	}
	b.add(poles, -1)
	if err := b.addZeros(ctx, p.num); err != nil {
		return nil, err
	}
	gain := Amplitude(lowestTerm(p.num).Mul(lowestTerm(exact.Complex{Re: p.den}).Inv()).Inexact())
	b.decibels, b.degrees = gain.Decibels().Float64(), gain.Phase().Float64()
	if b.degrees == 180 && b.slope > 0 {
		b.degrees = -180 // so that -s starts at -90°
	}
	if slices.ContainsFunc(b.roots, func(r bodeRoot) bool { return !(cmplx.Abs(r.at) > 1e-290 && cmplx.Abs(r.at) < 1e290) }) {
		return nil, errors.New("a pole or a zero lies beyond the frequencies that can be tabulated")
	}
	return b, nil
}

// lowestTerm returns the first nonzero coefficient of a nonzero polynomial.
func lowestTerm(p exact.Complex) exact.Complex {
	re, im := p.Re.Coefficients(), p.Im.Coefficients()
	for k := 0; ; k++ {
		var c exact.Complex
		if k < len(re) {
			c.Re = re[k]
		}
		if k < len(im) {
			c.Im = im[k]
		}
		if !c.IsZero() {
			return c
		}
	}
}

func (b *Bode) add(roots []signal.Pole, sign int) {
	for _, root := range roots {
		at, power := root.At.Complex128(), sign*root.Multiplicity
		if root.Side == pfe.Axis {
			at = complex(0, imag(at))
		}
		switch {
		case root.AtOrigin():
			b.slope += power
		case root.Pair:
			b.roots = append(b.roots, bodeRoot{at, power}, bodeRoot{cmplx.Conj(at), power})
		default:
			b.roots = append(b.roots, bodeRoot{at, power})
		}
	}
}

// addZeros adds the roots of num.Re + j·num.Im. Once the real factor is out, each pair of roots of
// num.Re² + num.Im² holds one of them.
func (b *Bode) addZeros(ctx context.Context, num exact.Complex) error {
	shared := commonRoots(num)
	zeros, err := rootsOf(ctx, shared)
	if b.add(zeros, 1); err != nil || num.Re.IsZero() || num.Im.IsZero() {
		return err
	}
	rest := exact.Complex{Re: num.Re.DivExact(shared), Im: num.Im.DivExact(shared)}
	pairs, err := rootsOf(ctx, rest.Norm())
	ratio := newPhasor(nil, exact.Complex{Re: rest.Re.Quo(rest.Im)}) // -j at a root, and j at its conjugate
	for _, pair := range pairs {
		at := pair.At.Complex128()
		if value, _ := ratio.AtPoint(pair.At); value.Im.Sign() > 0 {
			at = cmplx.Conj(at)
		}
		b.roots = append(b.roots, bodeRoot{at, pair.Multiplicity})
	}
	return err
}

// At returns the gain in dB and the unwrapped phase in degrees. A root on the imaginary axis turns the
// phase as one just left of it would.
func (b *Bode) At(hz float64) (decibels, degrees float64) {
	omega := 2 * math.Pi * hz
	decibels, degrees = b.decibels, b.degrees+90*float64(b.slope)
	if b.slope != 0 {
		decibels += 20 * float64(b.slope) * math.Log10(omega)
	}
	for _, root := range b.roots {
		size, angle := cmplx.Polar((root.at - complex(0, omega)) / root.at)
		if real(root.at) == 0 {
			angle = math.Abs(angle)
		}
		decibels += 20 * float64(root.power) * math.Log10(size)
		degrees += float64(root.power) * angle * 180 / math.Pi
	}
	return decibels, degrees
}

// Unwrap adds to the phase at a frequency the whole turns that it has made since 0 Hz.
func (b *Bode) Unwrap(hz, phase float64) float64 {
	_, turned := b.At(hz)
	return phase + 360*math.Round((turned-phase)/360)
}

// Span returns whole decades, in Hz, that hold every corner of the responses with room to spare.
func Span(responses ...*Bode) (from, to float64) {
	from, to = math.Inf(1), 0
	for _, b := range responses {
		for _, root := range b.roots {
			hz := cmplx.Abs(root.at) / (2 * math.Pi)
			from, to = min(from, hz), max(to, hz)
		}
	}
	if to == 0 {
		return 0.01, 100
	}
	const margin = 1.2 // decades
	return math.Pow(10, math.Floor(math.Log10(from)-margin)), math.Pow(10, math.Ceil(math.Log10(to)+margin))
}

// Frequencies returns points from one frequency to another that draw the response well: evenly spread
// on a logarithmic axis, and crowded round each sharp peak or notch.
func (b *Bode) Frequencies(from, to float64) []float64 {
	const (
		even    = 600
		closest = 1e-4 // to a root on the axis, relative: its peak or notch has no end
	)
	points := []float64{from, to}
	step := (math.Log(to) - math.Log(from)) / even
	for i := 1; i < even; i++ {
		points = append(points, math.Exp(math.Log(from)+step*float64(i)))
	}
	for _, root := range b.roots {
		center, width := imag(root.at)/(2*math.Pi), math.Abs(real(root.at))/(2*math.Pi)
		if center <= 0 || width > 10*step*center {
			continue
		}
		if width > 1e-15*center {
			points = append(points, center)
		} else {
			width = 4 * closest * center
		}
		for offset := width / 4; offset < 10*step*center; offset *= 1.5 {
			points = append(points, center-offset, center+offset)
		}
	}
	slices.Sort(points)
	return slices.DeleteFunc(slices.Compact(points), func(hz float64) bool { return hz < from || hz > to })
}
