package ode

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

// statement is left = right, with the text that both were read from. An output has a right side of 0.
type statement struct {
	text        string
	left, right *expr.Node
}

func (s *statement) walk(visit func(*expr.Node)) {
	s.left.Walk(visit)
	s.right.Walk(visit)
}

func number(n int64) *expr.Node { return expr.Constant(big.NewRat(n, 1)) }

// condition is an initial condition as it was given.
type condition struct {
	Derivative
	text  string
	value *expr.Node
	after bool // it is stated at 0⁺
}

func (m *model) parse(p Problem) error {
	for _, text := range items(p.Equations) {
		if head, _, _ := strings.Cut(text, "="); isPointValue(head) {
			if err := m.parseCondition(text); err != nil {
				return err
			}
			continue
		}
		left, right, err := expr.ParseEquation(text)
		if err != nil {
			return placed(text, err)
		}
		m.equations = append(m.equations, &statement{text, left, right})
	}
	if len(m.equations) == 0 {
		return errors.New("there is no equation")
	}
	for _, text := range items(p.Inputs) {
		if err := m.parseInput(text); err != nil {
			return err
		}
	}
	for _, text := range items(p.Initial) {
		if err := m.parseCondition(text); err != nil {
			return err
		}
	}
	for _, text := range p.Outputs {
		node, err := expr.Parse(text, expr.Textbook)
		if err != nil {
			return placed(text, err)
		}
		m.outputs = append(m.outputs, &statement{text, node, number(0)})
	}
	return nil
}

// items splits texts at the commas and semicolons that are outside brackets and numbers.
func items(texts []string) []string {
	var list []string
	isDigit := func(text string, i int) bool { return i >= 0 && i < len(text) && '0' <= text[i] && text[i] <= '9' }
	for _, text := range texts {
		depth, start := 0, 0
		for i, r := range text + ";" {
			switch {
			case r == '(' || r == '[' || r == '{':
				depth++
			case r == ')' || r == ']' || r == '}':
				depth--
			case i == len(text), depth == 0 && (r == ';' || r == ',' && (!isDigit(text, i-1) || !isDigit(text, i+1))):
				if item := strings.TrimSpace(text[start:i]); item != "" {
					list = append(list, item)
				}
				start = i + 1
			}
		}
	}
	return list
}

func (m *model) parseInput(text string) error {
	head, _, ok := strings.Cut(text, "=")
	name, _ := cutPoint(head)
	d, isName := derivativeOf(name)
	if !ok || !isName || d.Order > 0 || isPointValue(head) {
		return fmt.Errorf("an input is NAME=SIGNAL, such as x=u(t), not %q", text)
	}
	if m.isInput(d.Name) {
		return fmt.Errorf("the input %s is given twice", d.Name)
	}
	value, err := parseFrom(text, len(head)+1)
	m.inputs = append(m.inputs, &statement{text, &expr.Node{Op: expr.Name, Name: d.Name}, value})
	return err
}

// parseFrom reads the formula that starts at a byte offset, so that places count from the text's start.
func parseFrom(text string, offset int) (*expr.Node, error) {
	node, err := expr.Parse(strings.Repeat(" ", offset)+text[offset:], expr.Textbook)
	return node, placed(text, err)
}

// parseCondition reads y = 1, y'(0-) = 2 or y(0) = y'(0) = 0.
func (m *model) parseCondition(text string) error {
	last := strings.LastIndex(text, "=")
	if last < 0 {
		return fmt.Errorf("an initial condition is NAME=VALUE, such as y'=1, not %q", text)
	}
	value, err := parseFrom(text, last+1)
	if err != nil {
		return err
	}
	for head := range strings.SplitSeq(text[:last], "=") {
		name, point := cutPoint(head)
		d, ok := derivativeOf(name)
		if !ok {
			return fmt.Errorf("an initial condition is NAME=VALUE, such as y'=1, not %q", text)
		}
		c := condition{Derivative: d, text: text, value: value}
		switch strings.NewReplacer("^", "", " ", "", "{", "", "}", "").Replace(point) {
		case "", "0", "0-", "0−", "0⁻", "0_":
		case "0+", "0⁺":
			c.after = true
		default:
			return fmt.Errorf("%s: conditions are given at t = 0 only", text)
		}
		m.conditions = append(m.conditions, c)
	}
	return nil
}

// cutPoint takes y'(0) apart.
func cutPoint(text string) (name, point string) {
	text = strings.TrimSpace(text)
	if open := strings.Index(text, "("); open > 0 && strings.HasSuffix(text, ")") {
		return strings.TrimSpace(text[:open]), strings.TrimSpace(text[open+1 : len(text)-1])
	}
	return text, ""
}

// isPointValue reports whether text is a function at a fixed time, such as y'(0) or y(pi/2).
func isPointValue(text string) bool {
	name, point := cutPoint(text)
	_, isName := derivativeOf(name)
	return isName && point != "" && strings.Trim(point, "0123456789.+-−⁺⁻^_{}/piπ ") == "" && !strings.Contains(strings.ReplaceAll(point, "pi", ""), "i")
}

// derivativeOf reads a name with its primes.
func derivativeOf(text string) (Derivative, bool) {
	if text == "e" {
		return Derivative{Name: text}, true
	}
	n, err := expr.Parse(text, expr.Textbook)
	if err != nil || n.Op != expr.Name || n.Name == "t" || n.Name == "pi" {
		return Derivative{}, false
	}
	return Derivative{n.Name, n.Primes}, true
}
