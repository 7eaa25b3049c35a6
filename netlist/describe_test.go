package netlist

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

// describe writes a circuit as lines that a test can compare.
func describe(c *Circuit) []string {
	var lines []string
	add := func(format string, args ...any) {
		lines = append(lines, strings.Join(strings.Fields(fmt.Sprintf(format, args...)), " "))
	}
	for _, e := range c.Elements {
		add("%s", describeElement(e))
	}
	for _, ic := range c.Initial {
		add("ic %s=%s", ic.Probe, ic.Value)
	}
	for _, s := range c.Symbols {
		add("symbol %s %s", s.Name, when(s.Positive, "positive"))
	}
	if t := c.Tran; t != nil {
		add("tran %s %s %s %s", ratText(t.Step), ratText(t.Stop), ratText(t.Start), when(t.UIC, "uic"))
	}
	if a := c.AC; a != nil {
		add("ac %s %d %s %s %s", a.Scale, a.Points, ratText(a.Start), ratText(a.Stop), ratText(a.List...))
	}
	for _, o := range c.Outputs {
		add("output %s %s", o.Name, when(len(o.Terms) > 1 || o.Offset != nil, "="+describeTerms(o.Terms)+labelled("+", o.Offset)))
	}
	for _, m := range c.Measurements {
		add("meas %s %s %s %s %s %s %s %s %s", when(m.AC, "ac"), m.Name, m.Kind, describeTrace(m.Of), describeEvent(m.At),
			describeEvent(m.Target), labelled("from=", m.From), labelled("to=", m.To), labelled("", m.Formula))
	}
	for _, x := range c.Expectations {
		add("expect %s %s %s %s %s %s", x.Subject, x.Relation, x.Class, labelled("", x.Value), labelled("±", x.Tolerance), when(x.Relative, "relative"))
	}
	for _, s := range c.Steps {
		add("step %s %s", s.Name, ratText(s.Values...))
	}
	return lines
}

func describeElement(e Element) string {
	text := fmt.Sprintf("%c %s %s %s %s %s %s %s", "RLCKVISO"[e.Kind], e.Name, e.Nodes[0], e.Nodes[1], e.Coils[0], e.Coils[1], e.Inputs[0], e.Inputs[1])
	text += labelled("", e.Value) + labelled("ic=", e.IC) + describeTerms(e.Controls)
	if s := e.Source; s != nil {
		text += labelled("dc=", s.DC) + labelled("ac=", s.ACMagnitude) + labelled("phase=", s.ACPhase)
		if w := s.Waveform; w != nil {
			text += " " + [...]string{"sin", "exp", "pulse", "pwl", "formula"}[w.Shape] + listText(w.Args...) + labelled("repeat=", w.RepeatFrom)
		}
	}
	if c := e.Contact; c != nil {
		if text += when(c.Closed, " closed"); c.Model != nil {
			return text + " sw" + listText(c.Model.Threshold, c.Model.Hysteresis, c.Model.On, c.Model.Off)
		}
		text += " toggles" + listText(c.Times...)
	}
	return text
}

func describeTerms(terms []Term) (text string) {
	for _, term := range terms {
		text += fmt.Sprintf(" [%s]%s", term.Gain, term.Probe)
	}
	return text
}

func describeTrace(t Trace) string { return when(t.Part != "", t.Part+":") + t.Output.Name }

func describeEvent(e *Event) string {
	switch {
	case e == nil:
		return ""
	case e.Fixed != nil:
		return "at=" + e.Fixed.String()
	}
	level := strings.TrimSpace(labelled("", e.Level))
	if e.Other != nil {
		level = describeTrace(*e.Other)
	}
	return fmt.Sprintf("%s=%s %s=%d%s", describeTrace(e.Trace), level, [...]string{"cross", "rise", "fall"}[e.Edge], e.Count, labelled("td=", e.Delay))
}

func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

func labelled(label string, n *expr.Node) string {
	if n == nil {
		return ""
	}
	return " " + label + n.String()
}

func listText(nodes ...*expr.Node) string {
	texts := make([]string, len(nodes))
	for i, n := range nodes {
		if texts[i] = "-"; n != nil {
			texts[i] = n.String()
		}
	}
	return "(" + strings.Join(texts, " ") + ")"
}

func ratText(values ...*big.Rat) string {
	nodes := make([]*expr.Node, len(values))
	for i, x := range values {
		if x != nil {
			nodes[i] = expr.Constant(x)
		}
	}
	return strings.Trim(listText(nodes...), "()")
}
