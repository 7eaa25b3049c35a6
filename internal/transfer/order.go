package transfer

import (
	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// FirstOrder describes the denominator s + 1/Tau.
type FirstOrder struct {
	Tau    exact.Value // seconds; negative where the mode grows
	Corner exact.Value // 1/(2π·|Tau|), in Hz
}

// FirstOrder returns nil unless there is one pole, and that is not 0.
func (f *Function) FirstOrder() *FirstOrder {
	if _, order := f.Degrees(); order != 1 {
		return nil
	}
	rate := denominatorOf(f.h).Coefficients().Monic()[0]
	if rate.IsZero() {
		return nil
	}
	return &FirstOrder{Tau: rate.Inv(), Corner: rate.Abs().Quo(twoPi())}
}

// SecondOrder describes the denominator s² + 2·Zeta·Wn·s + Wn².
type SecondOrder struct {
	Wn, Zeta exact.Value
	// Wd is Wn·√(1 - Zeta²), or 0 where the poles are known to be real.
	Wd exact.Value
	// Damping is "undamped", "underdamped", "critically damped" or "overdamped". It is "" where
	// symbols decide, and where Zeta is negative, so that the response grows.
	Damping string
}

// Undamped is the Damping of poles on the imaginary axis.
const Undamped = "undamped"

// Q returns the quality factor 1/(2·Zeta), or false where Zeta is 0.
func (s *SecondOrder) Q() (exact.Value, bool) {
	if s.Zeta.IsZero() {
		return exact.Value{}, false
	}
	return s.Zeta.Mul(exact.Int(2)).Inv(), true
}

// SecondOrder returns nil unless the denominator has degree 2 and Wn² can be positive.
func (f *Function) SecondOrder() *SecondOrder {
	if _, order := f.Degrees(); order != 2 {
		return nil
	}
	den := denominatorOf(f.h)
	c := den.Coefficients().Monic()
	if c[0].Signs()&exact.Positive == 0 {
		return nil
	}
	alpha := c[1].Quo(exact.Int(2))
	ringing := c[0].Sub(alpha.Mul(alpha)) // Wd²
	signs := ringing.Signs()
	if known := f.space.Expander.RealPoles; known != nil && !ringing.IsNumber() && known(den) {
		signs &^= exact.Positive
	}
	result := &SecondOrder{Wn: c[0].Sqrt()}
	result.Zeta = alpha.Quo(result.Wn)
	if signs&exact.Positive != 0 {
		result.Wd = ringing.Sqrt()
	}
	if c[0].Signs() == exact.Positive {
		result.Damping = dampingOf(alpha.Signs(), signs)
	}
	return result
}

// dampingOf classifies by the signs that the decay rate and Wd² may take.
func dampingOf(decay, ringing exact.Signs) string {
	switch {
	case decay == exact.Zero:
		return Undamped
	case decay != exact.Positive:
		return ""
	case ringing == exact.Positive:
		return string(pfe.Underdamped)
	case ringing == exact.Zero:
		return string(pfe.Critical)
	case ringing == exact.Negative:
		return string(pfe.Overdamped)
	}
	return ""
}

func twoPi() exact.Value { return exact.Pi().Mul(exact.Int(2)) }
