// Package roots finds the roots of real polynomials, with proof and to any
// precision. Coefficients are in ascending order.
//
// Rational factors of degree 1 and 2 are found exactly, modulo a prime power.
// The other roots are approached in float64, proven by disjoint inclusion
// discs, and refined on demand by Newton's method in ball arithmetic.
package roots

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
)

// Roots describes all the roots of an integer polynomial.
type Roots struct {
	// Small holds every irreducible factor of degree 1 or 2, each primitive and
	// with a positive leading coefficient.
	Small [][]*big.Int
	// Rest is the polynomial divided by all of Small. It may be a constant.
	Rest []*big.Int
	// Approximate holds the real roots of Rest and the upper one of each
	// conjugate pair, by ascending modulus. Those that are not IsImaginary have
	// a real part other than 0.
	Approximate []*Root
}

// Find returns the roots of a square-free polynomial whose constant term is not 0.
//
// Hints may be nil. It is called only at a degree of several hundred, for
// estimates of the roots among any others, and affects nothing but the speed.
func Find(ctx context.Context, coefficients []*big.Int, hints func() []complex128) (Roots, error) {
	if n := len(coefficients); n == 0 || coefficients[0].Sign() == 0 || coefficients[n-1].Sign() == 0 {
		return Roots{}, errors.New("the first or last coefficient of a polynomial is zero")
	}
	small, rest, err := smallFactors(ctx, coefficients)
	if err != nil {
		return Roots{}, err
	}
	// By Mahler's bound, distinct roots differ within this many bits.
	deepest := float64(len(rest)+2) * float64(height(rest)+len(rest)+roughPrec)
	roots, err := isolate(ctx, FromInts(rest), hints, deepest)
	if err != nil {
		return Roots{}, err
	}
	if err := markImaginary(ctx, rest, roots); err != nil {
		return Roots{}, err
	}
	return Roots{Small: small, Rest: rest, Approximate: roots}, nil
}

// height is the bit length of the largest coefficient.
func height(f []*big.Int) int {
	return slices.MaxFunc(f, (*big.Int).CmpAbs).BitLen()
}

// markImaginary decides which roots of f lie on the imaginary axis. One that is
// near the axis is on it exactly if it is a root of g = gcd(f(s), f(−s)), and
// so not of f/g. Refinement ends by showing one or the other.
func markImaginary(ctx context.Context, f []*big.Int, roots []*Root) error {
	if !slices.ContainsFunc(roots, (*Root).nearImaginaryAxis) {
		return nil
	}
	mirrored := slices.Clone(f)
	for k := 1; k < len(f); k += 2 {
		mirrored[k] = new(big.Int).Neg(f[k])
	}
	quotient, _ := modular.Quo(f, modular.GCD(f, mirrored))
	asymmetric := FromInts(quotient)
	return forEach(ctx, len(roots), evaluationCost(asymmetric), func(i int) {
		r := roots[i]
		for prec := uint(256); r.nearImaginaryAxis() && ctx.Err() == nil; prec *= 2 {
			if !asymmetric.Eval(r.Ball(prec), prec).HasZero() && r.nearImaginaryAxis() {
				r.setImaginary()
				return
			}
		}
	})
}
