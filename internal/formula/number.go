package formula

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// Int is the integer n. A huge round one is written with an exponent: 1e12.
func Int(n int64) *Node { return integer(strconv.FormatInt(n, 10)) }

// BigInt is the integer n, written as Int writes it.
func BigInt(n *big.Int) *Node { return integer(n.String()) }

func integer(text string) *Node {
	digits, negative := strings.CutPrefix(text, "-")
	significant := strings.TrimRight(digits, "0")
	if zeros := len(digits) - len(significant); zeros >= 6 && zeros >= len(significant) {
		digits = scientific(significant, len(digits)-1)
	}
	return number(digits).negatedIf(negative)
}

// Rat is exactly r: a decimal where that reads better (0.0047, 1.5e-9), and
// otherwise a fraction (3/4, 1/1024).
func Rat(r *big.Rat) *Node {
	if r.IsInt() {
		return BigInt(r.Num())
	}
	top, bottom := new(big.Int).Abs(r.Num()), r.Denom()
	if text, ok := shortDecimal(top, bottom); ok {
		return number(text).negatedIf(r.Sign() < 0)
	}
	return Quotient(BigInt(r.Num()), BigInt(bottom))
}

// shortDecimal writes top/bottom as a decimal if it ends and reads better: the
// denominator is a power of ten, or it is large and the decimal has fewer digits.
func shortDecimal(top, bottom *big.Int) (string, bool) {
	// If bottom = 2^a·5^b, then a and b are both below its bit length.
	places := bottom.BitLen()
	scale, rest := new(big.Int).QuoRem(powerOfTen(places), bottom, new(big.Int))
	if rest.Sign() != 0 {
		return "", false
	}
	digits := scale.Mul(scale, top).String()
	significant := strings.TrimRight(digits, "0")
	below := bottom.String()
	shorter := len(below) > 1 && len(significant) < len(top.String())+len(below)
	if !shorter && strings.TrimRight(below, "0") != "1" {
		return "", false
	}
	return decimalText(significant, len(digits)-1-places), true
}

// Decimal is x rounded to so many significant digits, and marked as rounded
// unless it is zero or infinite.
func Decimal(x *big.Float, digits int) *Node {
	switch {
	case x.Sign() == 0:
		return Int(0)
	case x.IsInf():
		return Greek("infinity").negatedIf(x.Sign() < 0)
	}
	significant, exponent := leadingDigits(new(big.Float).Abs(x), max(digits, 1))
	return number(decimalText(significant, exponent)).markedIf(true).negatedIf(x.Sign() < 0)
}

// leadingDigits rounds x > 0 to d.ddd × 10^exponent and drops trailing zeros. big.Float would print
// every digit before it rounds, so x is scaled to an integer of that many digits instead.
func leadingDigits(x *big.Float, digits int) (significant string, exponent int) {
	// The estimate is the exponent, or one below it.
	exponent = int(math.Floor(float64(x.MantExp(nil)-1) * (math.Ln2 / math.Ln10)))
	for ; ; exponent++ {
		scaled := timesPowerOfTen(x, digits-1-exponent, uint(4*digits+96))
		whole, _ := scaled.Add(scaled, big.NewFloat(0.5)).Int(nil)
		if text := whole.String(); len(text) <= digits {
			return strings.TrimRight(text, "0"), exponent - digits + len(text)
		}
	}
}

// timesPowerOfTen is x·10^n = x·2^n·5^n; taking 2^n apart keeps the rest in range.
func timesPowerOfTen(x *big.Float, n int, precision uint) *big.Float {
	power := new(big.Float).SetPrec(precision).SetInt64(1)
	square := new(big.Float).SetPrec(precision).SetInt64(5)
	for k := max(n, -n); k > 0; k >>= 1 {
		if k&1 == 1 {
			power.Mul(power, square)
		}
		if k > 1 {
			square.Mul(square, square)
		}
	}
	scaled := new(big.Float).SetMantExp(x, n)
	if n < 0 {
		return power.Quo(scaled, power)
	}
	return power.Mul(scaled, power)
}

// splitDecimal reads the text of a positive number as d.ddd × 10^exponent.
func splitDecimal(text string) (significant string, exponent int) {
	mantissa, power, _ := strings.Cut(text, "e")
	exponent, _ = strconv.Atoi(power) // 0 where there is none
	whole, fraction, _ := strings.Cut(mantissa, ".")
	digits := strings.TrimLeft(whole+fraction, "0")
	return strings.TrimRight(digits, "0"), exponent + len(digits) - len(fraction) - 1
}

// decimalText writes d.ddd × 10^exponent, without the exponent for moderate sizes.
func decimalText(digits string, exponent int) string {
	switch {
	case exponent < -4 || exponent >= max(6, len(digits)):
		return scientific(digits, exponent)
	case exponent < 0:
		return "0." + strings.Repeat("0", -exponent-1) + digits
	case exponent+1 >= len(digits):
		return digits + strings.Repeat("0", exponent+1-len(digits))
	}
	return digits[:exponent+1] + "." + digits[exponent+1:]
}

func scientific(digits string, exponent int) string {
	if len(digits) > 1 {
		digits = digits[:1] + "." + digits[1:]
	}
	return digits + "e" + strconv.Itoa(exponent)
}

func powerOfTen(n int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil)
}

func number(text string) *Node { return &Node{Op: OpNumber, Token: text} }

// isScientific reports whether n is a number with an exponent.
func (n *Node) isScientific() bool {
	return n.Op == OpNumber && strings.Contains(n.Token, "e")
}

// splitScientific takes "1.5e-07" apart into "1.5" and "-7".
func splitScientific(text string) (mantissa, exponent string, ok bool) {
	mantissa, power, ok := strings.Cut(text, "e")
	n, _ := strconv.Atoi(power) // 0 where there is none
	return mantissa, strconv.Itoa(n), ok
}
