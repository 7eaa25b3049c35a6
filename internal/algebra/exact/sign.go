package exact

import (
	"cmp"

	"github.com/ringdown-go/ringdown/internal/algebra/mpoly"
)

// Signs is a set of the signs that a value may take.
type Signs uint8

// The members of a set of signs.
const (
	Negative Signs = 1 << iota
	Zero
	Positive

	anySign = Negative | Zero | Positive
)

// IsZero reports whether v is identically 0. That is decided exactly for fractions, symbols, π and
// square roots; other identities, such as cos²1 + sin²1 = 1, are accepted once they hold to 150 digits.
func (v Value) IsZero() bool {
	switch {
	case v.isNil():
		return true
	case v.knownNonzero():
		return false
	case v.approx != nil:
		return v.Accurate(1).IsZero()
	case v.num.Len() == 1 && !v.IsApproximate():
		return false
	case v.IsNumber():
		return Value{scale: one, num: v.num}.Accurate(1).IsZero()
	}
	// The symbols' arbitrary values may put a radicand below zero, which proves nothing.
	num := Value{scale: one, num: v.num}
	return num.Ball(BasePrecision).Bounded() && num.Accurate(1).IsZero()
}

// Equal reports whether v - w IsZero.
func (v Value) Equal(w Value) bool { return v.Cmp(w) == 0 }

// Cmp orders numbers. It orders values with symbols too, consistently, by taking each symbol for
// an arbitrary positive number.
func (v Value) Cmp(w Value) int {
	if v.isRational() && w.isRational() {
		if v.scale == nil || w.scale == nil {
			return cmp.Compare(v.rationalSign(), w.rationalSign())
		}
		return cmpRat(v.scale, w.scale)
	}
	return v.Sub(w).Sign()
}

// Max returns the greater of two numbers, or a where they are equal.
func Max(a, b Value) Value {
	if a.Cmp(b) < 0 {
		return b
	}
	return a
}

// Sign returns v.Cmp(0).
func (v Value) Sign() int {
	switch {
	case v.isRational():
		return v.rationalSign()
	case !v.IsNumber() && !v.Ball(BasePrecision).Bounded():
		return v.rationalSign()
	}
	sign, _ := v.Accurate(1).Sign()
	return sign
}

func (v Value) rationalSign() int {
	if v.scale == nil {
		return 0
	}
	return v.scale.Sign()
}

// Signs returns the signs that v may take as its symbols range over their values. It may list a
// sign that v never takes, but never omits one that it does.
func (v Value) Signs() Signs { return v.signs(false) }

// SignsIfPositive is Signs with every symbol taken as positive, as one in a delay is.
func (v Value) SignsIfPositive() Signs { return v.signs(true) }

func (v Value) signs(allPositive bool) Signs {
	if v.IsNumber() {
		return signOf(v.Sign())
	}
	result := signOf(v.scale.Sign()).times(polySigns(v.numerator(), allPositive))
	for _, f := range v.den {
		if f.Exponent&1 == 1 {
			result = result.times(polySigns(f.Base, allPositive) &^ Zero)
		}
	}
	return result
}

func signOf(sign int) Signs { return Negative << (sign + 1) }

// times returns the signs of a product.
func (a Signs) times(b Signs) Signs {
	product := (a | b) & Zero
	if a&b&^Zero != 0 {
		product |= Positive
	}
	if a&Positive != 0 && b&Negative != 0 || a&Negative != 0 && b&Positive != 0 {
		product |= Negative
	}
	return product
}

// signedTerm is a number times a monomial in symbols.
type signedTerm struct {
	weight    Value
	exponents map[string]int
	signs     Signs // of the monomial
}

// maxSignTerms bounds the polynomials whose factors and terms are searched for a proof of sign.
const maxSignTerms = 400

func polySigns(p mpoly.Poly, allPositive bool) Signs {
	if p.Len() > maxSignTerms {
		return termSigns(p, allPositive)
	}
	content, factors := mpoly.Factor(p)
	result := signOf(content.Sign())
	for _, f := range factors {
		signs := termSigns(f.Base, allPositive)
		if f.Exponent&1 == 0 {
			signs = signs&Zero | Positive
		}
		result = result.times(signs)
	}
	return result
}

func termSigns(p mpoly.Poly, allPositive bool) Signs {
	var terms []signedTerm
	for _, group := range p.Collect(isVariable) {
		term := signedTerm{weight: FromPoly(group.Coefficient), exponents: map[string]int{}, signs: Positive}
		_, exponents := group.Monomial.Term(0)
		for j, x := range group.Monomial.Vars() {
			term.exponents[x.Name] = int(exponents[j])
			switch a := atomOf(x); {
			case a.positive || allPositive && a.kind == symbol:
			case exponents[j]&1 == 0 || a.kind == radical:
				term.signs = term.signs.times(Positive | Zero)
			default:
				term.signs = anySign
			}
		}
		terms = append(terms, term)
	}
	if signs, ok := provePositive(terms, 1); ok {
		return signs
	}
	if signs, ok := provePositive(terms, -1); ok {
		return signs.times(Negative)
	}
	return anySign
}

// isVariable reports whether x is anything but a number.
func isVariable(x *mpoly.Var) bool { return atomOf(x).hasS || len(atomOf(x).symbols) > 0 }

// provePositive tries to show that sign·Σ terms ≥ 0, by covering each term c·xy that may be negative
// with two others a·x² + b·y² for which c² ≤ 4ab. That is what keeps two RC sections from ringing.
func provePositive(terms []signedTerm, sign int) (Signs, bool) {
	var good, bad []signedTerm
	for _, term := range terms {
		if term.weight.Sign() == sign && term.signs&Negative == 0 {
			good = append(good, term)
		} else {
			bad = append(bad, term)
		}
	}
	if len(bad) > 0 && len(terms) > maxSignTerms {
		return 0, false
	}
	strict := false
	for _, term := range bad {
		i, j, slack := cover(good, term)
		if slack < 0 {
			return 0, false
		}
		strict = strict || slack > 0 && good[i].signs == Positive && good[j].signs == Positive
		good = append(append(good[:i:i], good[i+1:j]...), good[j+1:]...)
	}
	for _, term := range good {
		strict = strict || term.signs == Positive
	}
	if strict {
		return Positive, true
	}
	return Positive | Zero, true
}

// cover finds i < j such that good[i] and good[j] cover the term; slack is the sign of 4ab - c².
func cover(good []signedTerm, term signedTerm) (i, j, slack int) {
	for j := range good {
		for i := range j {
			if !isMean(term.exponents, good[i].exponents, good[j].exponents) {
				continue
			}
			if slack := good[i].weight.Mul(good[j].weight).Mul(Int(4)).Cmp(term.weight.Pow(2)); slack >= 0 {
				return i, j, slack
			}
		}
	}
	return 0, 0, -1
}

func isMean(mean, a, b map[string]int) bool {
	for _, exponents := range []map[string]int{mean, a, b} {
		for name := range exponents {
			if a[name]+b[name] != 2*mean[name] {
				return false
			}
		}
	}
	return true
}

// Sides returns two sums with no minus sign in them whose difference has the sign of v wherever v
// is defined, so that v > 0 can be written left > right.
func (v Value) Sides() (left, right Value) {
	p := v.numerator()
	for _, f := range v.den {
		switch signs := polySigns(f.Base, false) &^ Zero; {
		case f.Exponent&1 == 0 || signs == Positive:
		case signs == Negative:
			p = p.Neg()
		default:
			p = p.Mul(f.Base)
		}
	}
	for _, group := range p.Collect(isVariable) {
		weight := FromPoly(group.Coefficient).Mul(Int(int64(v.rationalSign())))
		if term := weight.Mul(FromPoly(group.Monomial)); weight.Sign() > 0 {
			left = left.Add(term)
		} else {
			right = right.Sub(term)
		}
	}
	return left, right
}
