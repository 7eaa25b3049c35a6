package netlist

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

// ParseOutput reads v(n), v(a,b), i(element) or a linear combination of them, in which the
// netlist's parameters and symbols may stand. It is safe for concurrent use.
func (c *Circuit) ParseOutput(text string) (Output, error) {
	b := c.names
	if b == nil {
		b = builderOf(c)
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.log = &log{ctx: context.Background()}
	text = strings.TrimSpace(strings.Map(plain, text))
	f := field{text, place{card: &card{text: text, pieces: []piece{{}}}}}
	trace, err := b.trace(f, b.top, false)
	if b.stopped {
		err = b.errors[0]
	}
	var d Diagnostic
	if errors.As(err, &d) {
		return Output{}, Diagnostic{Message: "output " + clip(text) + ": " + d.Message}
	}
	return trace.Output, err
}

// builderOf indexes a Circuit that was built by hand.
func builderOf(c *Circuit) *builder {
	b := newBuilder(nil, Options{Dialect: c.Dialect}, guesses{})
	b.circuit = c
	b.indexElements()
	for _, e := range c.Elements {
		for _, name := range e.Nodes {
			if name != "" {
				b.nodes[strings.ToLower(name)] = &node{name, true}
			}
		}
	}
	for _, s := range c.Symbols {
		put(&b.symbols.written, strings.ToLower(s.Name), s.Name)
	}
	return b
}

// phasorPart takes vdb(out) or db(v(out)) apart, into v(out) and "db".
func phasorPart(n *expr.Node) (*expr.Node, string) {
	if n.Op != expr.Call {
		return n, ""
	}
	inner, function := n, n.Name
	if expr.IsProbe(n.Name) {
		inner, function = &expr.Node{Op: expr.Call, Name: n.Name[:1], Args: n.Args, Offset: n.Offset}, n.Name[1:]
	} else if len(n.Args) == 1 {
		inner = n.Args[0]
	}
	for part, names := range map[string]string{
		"mag": " m mag abs magnitude ", "db": " db ", "phase": " p ph phase cph ", "real": " r re real ", "imag": " i im imag img ",
	} {
		if inner != n && isListed(names, function) && (expr.IsProbe(n.Name) || len(function) > 1) {
			return inner, part
		}
	}
	return n, ""
}

// trace reads an output; with phasor set, it may be a part of one.
func (b *builder) trace(f field, s *scope, phasor bool) (Trace, error) {
	f.text = b.asExpression(f.text, s)
	tree, err := b.parse(f)
	if err != nil {
		return Trace{}, err
	}
	var t Trace
	if phasor {
		tree, t.Part = phasorPart(tree)
	}
	v, err := evaluation{builder: b, text: f, scope: s, mode: inOutput, timeAs: new(string)}.value(tree)
	switch {
	case err != nil:
		return t, err
	case len(v.terms) == 0 || v.has(timeVarying):
		return t, f.errorf("expected v(node), v(node,node), i(element) or a linear combination of them")
	}
	terms := slices.Clone(v.terms)
	for i := range terms {
		terms[i].Probe = b.acrossElement(terms[i].Probe)
	}
	if t.Output.Terms, err = b.resolveTerms(f.place, terms); err != nil {
		return t, err
	}
	if !isWhole(v.node, 0) {
		t.Output.Offset = v.node
	}
	t.Output.Name = b.outputName(f.place, terms, v.node)
	return t, nil
}

// asExpression rewrites the outputs that are not expressions: a bare node, ngspice's v1#branch
// and Xyce's n(node).
func (b *builder) asExpression(text string, s *scope) string {
	key := strings.ToLower(text)
	if element, ok := strings.CutSuffix(key, "#branch"); ok {
		return "i(" + element + ")"
	}
	if _, isNode := b.findNode(b.qualified(s, text)); isNode && s.parameters[key] == nil {
		return "v(" + text + ")"
	}
	if strings.HasPrefix(key, "n(") && s.functions["n"] == nil {
		return "v" + text[1:]
	}
	return text
}

// acrossElement reads v(R1), where there is no such node, as the voltage across R1, as PSpice does.
func (b *builder) acrossElement(p Probe) Probe {
	if _, isNode := b.findNode(p.Plus); isNode || p.Minus != Ground {
		return p
	}
	e, ok := b.findElement(p.Plus)
	if !ok || e.Kind == Coupling {
		return p
	}
	minus := e.Nodes[1]
	for _, label := range [...]string{".Lser", ".Rser"} {
		if series, ok := b.findElement(e.Name + label); ok {
			minus = series.Nodes[1]
		}
	}
	return Probe{Plus: e.Nodes[0], Minus: minus}
}

// outputName writes an output in the circuit's own spelling, without spaces.
func (b *builder) outputName(at place, terms []Term, offset *expr.Node) string {
	var name strings.Builder
	write := func(gain *expr.Node, probe string) {
		text := gain.String()
		switch {
		case probe == "":
		case text == "1", text == "-1":
			text = text[:len(text)-1] + probe
		case gain.Op == expr.Add, gain.Op == expr.Sub:
			text = "(" + text + ")*" + probe
		default:
			text += "*" + probe
		}
		if name.Len() > 0 && text[0] != '-' {
			name.WriteByte('+')
		}
		name.WriteString(strings.ReplaceAll(text, " ", ""))
	}
	for _, term := range terms {
		p, _ := b.resolve(at, term.Probe)
		write(term.Gain, p.String())
	}
	if !isWhole(offset, 0) {
		write(offset, "")
	}
	return name.String()
}

// String returns v(n), v(a,b) or i(element).
func (p Probe) String() string {
	switch {
	case p.Element != "":
		return "i(" + p.Element + ")"
	case p.Minus == Ground || p.Minus == "":
		return "v(" + p.Plus + ")"
	}
	return "v(" + p.Plus + "," + p.Minus + ")"
}

// serveRequests reads the cards that ask for results.
func (b *builder) serveRequests() {
	if b.incomplete {
		return
	}
	b.nameMeasurements()
	var transient, other []Output
	for _, q := range b.requests {
		switch r := b.reader(q.card, q.scope); q.card.keyword {
		case ".meas", ".measure":
			r.measurement()
		case ".step":
			r.step()
		case expectKeyword:
		default:
			if analysis := r.printedAnalysis(); analysis == "" || analysis == "tran" {
				transient = append(transient, r.printed(analysis)...)
			} else {
				other = append(other, r.printed(analysis)...)
			}
		}
	}
	b.dropBrokenMeasurements()
	for _, q := range b.requests {
		if r := b.reader(q.card, q.scope); q.card.keyword == expectKeyword {
			r.expectation()
			b.report(r.err)
		}
	}
	if len(transient) == 0 {
		transient = other
	}
	seen := map[string]bool{}
	for _, output := range transient {
		if !seen[output.Name] {
			seen[output.Name], b.circuit.Outputs = true, append(b.circuit.Outputs, output)
		}
	}
}

// refuse deals with a request that cannot be served: an error in YAML, and else a note.
func (r *reader) refuse(at place, what string, why error) {
	if r.card.strict {
		r.report(why)
	} else {
		r.passOver(at, what, why)
	}
}

func (r *reader) printedAnalysis() string {
	if strings.HasPrefix(r.rest(), "/") { // PSpice's .PROBE/CSDF
		r.at = operandEnd(r.card.text, r.at)
	}
	if r.card.control || r.card.strict {
		return ""
	}
	return r.keyword("tran", "ac", "dc", "op", "noise", "disto", "sens", "hb", "hb_fd", "hb_td", "homotopy", "es", "pce", "tranadjoint")
}

// printed reads the items of .print, .plot or .probe.
func (r *reader) printed(analysis string) (outputs []Output) {
	for r.more() && !r.stopped {
		if r.skipPrintOption() {
			continue
		}
		f := r.item()
		if r.card.control {
			f.text, _, _ = strings.Cut(f.text, ">")
			f.text = strings.TrimSpace(f.text)
		}
		if f.text == "" {
			r.at = min(r.at+1, len(r.card.text))
			continue
		}
		inTime := analysis == "tran" || analysis == "" && r.circuit.AC == nil && !r.card.control
		t, err := r.trace(f, r.scope, !inTime)
		if err == nil && t.Part != "" && hasPrefixFold(f.text, "abs") && analysis != "ac" {
			err = f.errorf("it is not a linear combination of voltages and currents")
		}
		if err != nil && r.spend(f.place, 100+f.offset/32) == nil {
			r.refuse(f.place, "the output "+clip(f.text), err)
		} else if err == nil {
			outputs = append(outputs, t.Output)
		}
	}
	return outputs
}

// skipPrintOption passes what is not an output: FORMAT=CSV, the limits (0,5), and the words of
// ngspice's plot command with their arguments.
func (r *reader) skipPrintOption() bool {
	ahead := r.scanner
	switch {
	case r.card.strict:
		return false
	case r.atAssignment():
		ahead.identifier()
		if ahead.accept('='); !ahead.atKeyword("v", "i", "par") { // else HSPICE's label=output
			ahead.path()
		}
	case ahead.accept('(') && len(ahead.list()) == 2 && ahead.accept(')'):
	default:
		ahead = r.scanner
		word := ahead.item().key()
		if _, isNode := r.findNode(word); isNode {
			return false
		}
		switch {
		case isListed(" xlimit ylimit xl yl xindices ", word):
			ahead.item()
			ahead.item()
		case isListed(" vs title xlabel ylabel xdelta ydelta xcompress ", word):
			ahead.item()
		case !isListed(" all alli allv time frequency col line xlog ylog loglog linear linplot pointplot combplot nogrid samep ", word):
			return false
		}
	}
	r.scanner = ahead
	return true
}
