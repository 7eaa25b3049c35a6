package expr

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"unicode"
)

// Limits on what is parsed and folded.
const (
	maxExponent = 400     // of a power of ten
	maxDigits   = 1000    // in one number
	maxBits     = 1 << 15 // in a folded numerator or denominator
	maxNesting  = 200
	maxTokens   = 100_000
)

// spiceExponents are the letters that start a power of ten; D is from Fortran.
const spiceExponents = "eEdD"

// Literal is a SPICE number taken apart.
type Literal struct {
	Value  *big.Rat
	Suffix string // the scale suffix as written, or ""
	Unit   string // the letters that follow, which do not count

	// Truncated is set for a number such as 4k7, and is its value without the digits that follow
	// the suffix.
	Truncated *big.Rat
}

// ParseNumber reads a SPICE number, such as -4.7nF or 4k7, exactly.
func ParseNumber(text string) (*big.Rat, error) {
	literal, err := ParseLiteral(text)
	return literal.Value, err
}

// ParseLiteral is ParseNumber for a caller that wants to know how the number was written.
func ParseLiteral(text string) (Literal, error) {
	body, negative := cutSign(strings.TrimSpace(text))
	end := decimalLength(body, spiceExponents)
	if end == 0 {
		return Literal{}, errorAt(0, "expected a number, found %q", clip(text))
	}
	value, err := parseDecimal(body[:end])
	if err != nil {
		return Literal{}, err
	}
	literal := Literal{Value: value}
	if end < len(body) {
		if literal, err = scaled(value, body[:end], body[end:]); err != nil {
			return Literal{}, err
		}
	}
	if negative {
		literal.Value.Neg(literal.Value)
		if literal.Truncated != nil {
			literal.Truncated.Neg(literal.Truncated)
		}
	}
	return literal, nil
}

func cutSign(text string) (rest string, negative bool) {
	for _, minus := range [...]string{"-", "−", "–"} {
		if rest, ok := strings.CutPrefix(text, minus); ok {
			return rest, true
		}
	}
	return strings.TrimPrefix(text, "+"), false
}

// scaled applies the tail of a number, "k7Ω" in 4k7Ω, to the value of its digits.
func scaled(value *big.Rat, digits, tail string) (Literal, error) {
	suffix, scale := scaleOf(tail)
	literal := Literal{Value: value, Suffix: suffix, Unit: tail[len(suffix):]}
	if n := digitRun(literal.Unit); n > 0 && suffix != "" && digitRun(digits) == len(digits) {
		full, err := parseDecimal(digits + "." + literal.Unit[:n])
		if err != nil {
			return Literal{}, err
		}
		literal.Truncated = value.Mul(value, scale)
		literal.Value, literal.Unit = full, literal.Unit[n:]
	}
	text := clip(digits + tail)
	switch {
	case len(tail) > 1 && tail[0] == ',' && isDigit(tail[1]):
		return Literal{}, errorAt(0, "%q has a decimal comma; write a point", text)
	case strings.IndexFunc(literal.Unit, func(r rune) bool { return !unicode.IsLetter(r) }) >= 0:
		return Literal{}, errorAt(0, "%q is not a number", text)
	case strings.IndexFunc(literal.Unit, isForeign) >= 0:
		return Literal{}, errorAt(0, "the unit of %q may hide a scale; write a suffix such as k or u in Latin letters", text)
	case strings.EqualFold(tail, "x"):
		return Literal{}, errorAt(0, "%q is ambiguous: some simulators read x as 1e6; write %smeg or %[2]s", text, digits)
	}
	if scale != nil {
		literal.Value.Mul(literal.Value, scale)
	}
	return literal, nil
}

// isForeign finds the letters that a unit cannot have: the k of кОм, or a µ in another encoding.
func isForeign(r rune) bool { return r > unicode.MaxASCII && unicode.ToLower(r) != 'ω' }

// scaleOf returns the scale suffix that tail starts with, and its factor.
func scaleOf(tail string) (string, *big.Rat) {
	switch {
	case len(tail) >= 3 && strings.EqualFold(tail[:3], "meg"):
		return tail[:3], powerOfTen(6)
	case len(tail) >= 3 && strings.EqualFold(tail[:3], "mil"):
		return tail[:3], big.NewRat(254, 10_000_000)
	case strings.HasPrefix(tail, "µ"), strings.HasPrefix(tail, "μ"):
		return tail[:2], powerOfTen(-6)
	}
	const letters = "fpnumrkgt"
	exponents := [...]int{-15, -12, -9, -6, -3, 0, 3, 9, 12}
	if i := strings.IndexByte(letters, tail[0]|0x20); i >= 0 {
		return tail[:1], powerOfTen(exponents[i])
	}
	return "", nil
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func digitRun(text string) int {
	n := 0
	for n < len(text) && isDigit(text[n]) {
		n++
	}
	return n
}

// decimalLength is the length of the unsigned decimal that text starts with, or 0.
func decimalLength(text, exponents string) int {
	n := digitRun(text)
	if n < len(text) && text[n] == '.' {
		fraction := digitRun(text[n+1:])
		if n+fraction == 0 {
			return 0
		}
		n += 1 + fraction
	}
	if n == 0 || n+1 >= len(text) || strings.IndexByte(exponents, text[n]) < 0 {
		return n
	}
	exponent := n + 1
	if text[exponent] == '+' || text[exponent] == '-' {
		exponent++
	}
	if digits := digitRun(text[exponent:]); digits > 0 {
		return exponent + digits
	}
	return n
}

// parseDecimal converts text that decimalLength has accepted.
func parseDecimal(text string) (*big.Rat, error) {
	mantissa, exponent := text, 0
	if i := strings.IndexAny(text, spiceExponents); i >= 0 {
		var err error
		mantissa = text[:i]
		if exponent, err = strconv.Atoi(text[i+1:]); err != nil || exponent > maxExponent || exponent < -maxExponent {
			return nil, errorAt(0, "%s is out of range: the limit on an exponent is ±%d", clip(text), maxExponent)
		}
	}
	if len(mantissa) > maxDigits {
		return nil, errorAt(0, "%s is past the limit of %d digits", clip(text), maxDigits)
	}
	whole, fraction, _ := strings.Cut(mantissa, ".")
	value := new(big.Rat)
	if small, err := strconv.ParseInt(whole+fraction, 10, 64); err == nil {
		value.SetInt64(small)
	} else {
		large, _ := new(big.Int).SetString(whole+fraction, 10)
		value.SetInt(large)
	}
	if exponent -= len(fraction); exponent != 0 {
		value.Mul(value, powerOfTen(exponent))
	}
	return value, nil
}

func powerOfTen(exponent int) *big.Rat {
	if exponent < 0 {
		power := powerOfTen(-exponent)
		return power.Inv(power)
	}
	if exponent > 18 {
		return new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exponent)), nil))
	}
	power := int64(1)
	for range exponent {
		power *= 10
	}
	return new(big.Rat).SetInt64(power)
}

func errorAt(offset int, format string, args ...any) *Error {
	return &Error{Offset: offset, Message: fmt.Sprintf(format, args...)}
}

// clip shortens text for a message.
func clip(text string) string {
	const most = 40
	if len(text) <= most {
		return text
	}
	return strings.ToValidUTF8(text[:most], "") + "…"
}
