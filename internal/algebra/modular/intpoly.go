package modular

import "math/big"

// Primitive splits a into content·part, where part is a new polynomial with
// coprime coefficients, the leading one positive. Zero has the content 0.
func Primitive(a []*big.Int) (content *big.Int, part []*big.Int) {
	content = new(big.Int)
	if len(a) == 0 {
		return content, nil
	}
	// The two ends seldom share more than all the coefficients do, so each
	// of the others usually costs one exact division.
	lead := a[len(a)-1]
	content.GCD(nil, nil, lead, a[0])
	part = make([]*big.Int, len(a))
	values := make([]big.Int, len(a))
	var rest, smaller big.Int
	stale := 0 // the entries before it were divided by too much
	for k, c := range a {
		part[k] = &values[k]
		if part[k].QuoRem(c, content, &rest); rest.Sign() != 0 {
			content.Set(smaller.GCD(nil, nil, content, &rest))
			stale = k + 1
		}
	}
	for k, c := range a[:stale] {
		part[k].Quo(c, content)
	}
	if lead.Sign() < 0 {
		content.Neg(content)
		for _, c := range part {
			c.Neg(c)
		}
	}
	return content, part
}

func primitivePart(a []*big.Int) []*big.Int {
	_, part := Primitive(a)
	return part
}

// Quo returns a/b if b is not zero and divides a over the integers.
func Quo(a, b []*big.Int) ([]*big.Int, bool) {
	if len(a) == 0 || len(b) == 0 {
		return nil, len(b) > 0
	}
	if len(a) < len(b) {
		return nil, false
	}
	// A remainder modulo one prime rules out most pairs without long arithmetic.
	f := Prime(0)
	if divisor := f.ReducePoly(b); len(divisor) > 1 && len(f.remainder(f.ReducePoly(a), divisor)) > 0 {
		return nil, false
	}
	return divide(a, b)
}

// divide is long division of a by b, which is no longer than a. It stops at the
// first coefficient that shows a remainder.
func divide(a, b []*big.Int) ([]*big.Int, bool) {
	degree := len(b) - 1
	quotient := make([]*big.Int, len(a)-degree)
	var rest, term big.Int
	for k := len(a) - 1; k >= 0; k-- {
		rest.Set(a[k])
		for j := max(0, k-degree+1); j <= min(k, len(quotient)-1); j++ {
			rest.Sub(&rest, term.Mul(quotient[j], b[k-j]))
		}
		if k >= degree {
			quotient[k-degree], _ = new(big.Int).QuoRem(&rest, b[degree], &rest)
		}
		if rest.Sign() != 0 {
			return nil, false
		}
	}
	return quotient, true
}

// GCD returns the greatest common divisor of a and b over the rationals, as a
// primitive polynomial with a positive leading coefficient. It is zero only if
// both are. The result is proved: by one prime if it is 1, else by division.
func GCD(a, b []*big.Int) []*big.Int {
	if len(a) < len(b) {
		a, b = b, a
	}
	if len(b) == 0 {
		return primitivePart(a)
	}
	search := gcdSearch{a: a, b: b}
	for i := 0; ; i++ {
		f := Prime(i)
		imageA, imageB := f.ReducePoly(a), f.ReducePoly(b)
		if len(imageA) < len(a) || len(imageB) < len(b) {
			continue
		}
		// Where both degrees are kept, the true divisor divides this image.
		image := f.GCD(imageA, imageB)
		if len(image) == 1 {
			return []*big.Int{big.NewInt(1)}
		}
		if g := search.add(f, image); g != nil {
			return g
		}
	}
}

// gcdSearch lifts the common divisor of a and b from its images of least degree.
type gcdSearch struct {
	a, b      []*big.Int // len(a) ≥ len(b)
	lead      *big.Int   // a multiple of the divisor's leading coefficient
	length    int        // of the images kept
	images    *Images
	nextRatio int // the number of primes at which to try rational reconstruction
}

// add takes a monic image, and returns the divisor once it is proved.
func (s *gcdSearch) add(f Field, image []uint64) []*big.Int {
	if s.images == nil {
		s.a, s.b = primitivePart(s.a), primitivePart(s.b)
		if len(image) == len(s.b) && divides(s.b, s.a) {
			return s.b
		}
		s.lead = new(big.Int).GCD(nil, nil, s.a[len(s.a)-1], s.b[len(s.b)-1])
	}
	if s.images == nil || len(image) < s.length {
		s.length, s.images, s.nextRatio = len(image), new(Images), 1
	}
	if len(image) > s.length {
		return nil
	}
	f.scale(image, f.Reduce(s.lead))
	s.images.Add(f, image)
	guess := s.guess()
	if guess == nil || guess[s.length-1].Sign() == 0 {
		return nil
	}
	if guess = primitivePart(guess); divides(guess, s.b) && divides(guess, s.a) {
		return guess
	}
	return nil
}

// guess returns a likely multiple of the divisor, or nil. Ratios finds a small
// divisor early when lead is much larger than it need be.
func (s *gcdSearch) guess() []*big.Int {
	if s.images.Settled() {
		return s.images.Lift().Range(0, s.length)
	}
	if s.images.Len() < s.nextRatio {
		return nil
	}
	s.nextRatio *= 2
	guess, _ := s.images.Ratios(s.length - 1)
	return guess
}

func divides(divisor, a []*big.Int) bool {
	_, ok := divide(a, divisor)
	return ok
}
