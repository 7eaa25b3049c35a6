package netlist

import (
	"math"
	"math/big"
	"strings"
)

// step reads ".step [lin|dec|oct] [param] name start stop increment" or ".step [param] name list value...".
func (r *reader) step() {
	r.subject = ""
	scale := r.keyword("lin", "dec", "oct")
	isParameter := r.keyword("param") != ""
	if r.atKeyword("data") {
		r.failf(r.here(), "a table of data is not supported")
	}
	r.skip("")
	name := r.take(operandEnd(r.card.text, r.at))
	r.accept('=')
	if word := r.keyword("list", "lin", "dec", "oct"); word != "" {
		scale = word
	}
	s := Step{Name: r.steppedName(name, isParameter), Pos: r.card.pos(0)}
	var numbers []*big.Rat
	for _, f := range r.list() {
		numbers = append(numbers, r.knownNumber(f))
	}
	switch r.end(); {
	case r.err != nil:
	case scale == "list" && len(numbers) > 0:
		s.Values = numbers
	case len(numbers) != 3:
		r.failf(name.place, "expected a start, a stop and an increment, or LIST and values")
	case scale == "dec" || scale == "oct":
		s.Values = r.geometric(name.place, numbers, scale)
	default:
		s.Values = r.arithmetic(name.place, numbers[0], numbers[1], numbers[2])
	}
	if r.err != nil {
		r.refuse(name.place, ".step "+clip(name.text), r.err)
		return
	}
	put(&r.stepped, optionKey(s.Name), true)
	r.circuit.Steps = append(r.circuit.Steps, s)
}

// steppedName returns a name by which Options.Set finds what is stepped.
func (r *reader) steppedName(name field, isParameter bool) string {
	key := name.key()
	if p := r.top.parameters[key]; p != nil {
		return p.name
	}
	if symbol := r.symbols.written[key]; symbol != "" {
		return symbol
	}
	if i := strings.LastIndexByte(key, ':'); i > 0 && isListed(" r l c dcv0 dc ", key[i+1:]) { // Xyce's R1:R
		key = key[:i]
	}
	if e, ok := r.findElement(key); ok {
		return e.Name
	}
	if _, declared := r.declared[key]; !declared && !isParameter {
		r.failf(name.place, "only a parameter, a symbol or an element's value can be stepped")
	}
	return name.text
}

func (r *reader) arithmetic(at place, start, stop, increment *big.Rat) (values []*big.Rat) {
	span := new(big.Rat).Sub(stop, start)
	if increment.Sign() == 0 || span.Sign() > 0 && increment.Sign() < 0 {
		r.failf(at, "the increment does not lead from the start to the stop")
		return nil
	}
	if span.Sign() < 0 && increment.Sign() > 0 {
		increment = new(big.Rat).Neg(increment)
	}
	steps := span.Quo(span, increment)
	if steps.Cmp(big.NewRat(maxSteps, 1)) >= 0 {
		r.failf(at, "it is past the limit of %d values", maxSteps)
		return nil
	}
	last := new(big.Int).Quo(steps.Num(), steps.Denom()).Int64()
	for x := start; int64(len(values)) <= last && r.check(r.spend(at, 2*cost(rational(x).node))); x = new(big.Rat).Add(x, increment) {
		values = append(values, x)
	}
	return values
}

// geometric spaces values evenly by decades or octaves, each rounded to 15 digits.
func (r *reader) geometric(at place, numbers []*big.Rat, scale string) (values []*big.Rat) {
	base := 10.0
	if scale == "oct" {
		base = 2
	}
	start, _ := numbers[0].Float64()
	stop, _ := numbers[1].Float64()
	density, _ := numbers[2].Float64()
	span := math.Log(stop/start) / math.Log(base) * density
	if !(density > 0 && math.Abs(span) < maxSteps && math.Abs(stop) < 1e300 && math.Abs(start) < 1e300) {
		r.failf(at, "it needs ends of one sign and a positive number of points, within the limit of %d values", maxSteps)
		return nil
	}
	for i := 0.0; i <= math.Abs(span)+1e-9 && r.check(r.spend(at, 16)); i++ {
		values = append(values, rounded(start*math.Pow(base, math.Copysign(i, span)/density)))
	}
	return values
}
