// Package ode solves linear differential equations with constant coefficients, exactly.
//
// Equations are written as a textbook writes them, with primes or dy/dt. They are solved by the
// unilateral transform from 0⁻, so an impulse or a jump of an input at t = 0 acts after the initial
// conditions.
package ode

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/netlist/expr"
	"github.com/ringdown-go/ringdown/solver"
)

// Problem is an initial-value problem as text. Commas or semicolons may separate several items in one
// string of Equations, Inputs or Initial.
type Problem struct {
	// Equations has one for each unknown, such as "y' + 2y = x". Items such as "y(0) = 1" among them
	// are initial conditions.
	Equations []string
	// Inputs name functions of t, such as "x = u(t)". They are 0 before t = 0.
	Inputs []string
	// Initial gives values at 0⁻, such as "y = 1" or "y'(0) = -1". Those not given are 0.
	Initial []string
	// Outputs are linear combinations of unknowns, inputs and their derivatives. The default is
	// every unknown.
	Outputs []string
	// Scope gives symbols values.
	Scope exact.Scope
}

// Result is a solved Problem.
type Result struct {
	Unknowns  []string
	Names     []string // the constants, with or without a value
	Symbols   []string // those left without one
	Inputs    []Input
	Equations []Equation
	Initial   []Condition // all that the transform uses, given or not

	// Outputs has in each ZIR the response to all the initial conditions, the inputs' too.
	Outputs   []solver.Response
	Transfers []Transfer
	Modes     exact.Value // has a pole at each natural frequency, also those that no output shows

	Notes []string
	Space *signal.Space // of all the signals here
}

// Input is a named function of t.
type Input struct {
	Name   string
	Signal *signal.Signal
}

// Derivative is a function of t, differentiated Order times.
type Derivative struct {
	Name  string
	Order int
}

// String writes the derivative with primes.
func (d Derivative) String() string { return d.Name + strings.Repeat("'", d.Order) }

// Term is Coefficient·Derivative.
type Term struct {
	Derivative
	Coefficient exact.Value
}

// Equation is Σ Left = Σ Right + Forcing, with the unknowns on the left and the inputs on the right.
type Equation struct {
	Left, Right []Term
	Forcing     *signal.Signal
}

// Condition is a value at 0⁻.
type Condition struct {
	Derivative
	Value exact.Value
}

// Transfer is the transfer function to an output from an input or, where Input is empty, from the
// Forcing of Equations[Equation].
type Transfer struct {
	Output, Input string
	Equation      int
	Function      exact.Value
}

// Error is a fault in one of a Problem's strings. Err wraps an *expr.Error, which has its place.
type Error struct {
	Text string
	Err  error
}

func (e *Error) Error() string { return e.Err.Error() }

func (e *Error) Unwrap() error { return e.Err }

// placed ties an error that has a place to its text.
func placed(text string, err error) error {
	if errors.As(err, new(*expr.Error)) {
		return &Error{text, err}
	}
	return err
}

func faultAt(n *expr.Node, format string, args ...any) error {
	return &expr.Error{Offset: n.Offset, Message: fmt.Sprintf(format, args...)}
}

// Solve solves the problem.
func Solve(ctx context.Context, problem Problem) (result *Result, err error) {
	defer exact.Recover(&err)
	m := &model{scope: problem.Scope, Result: &Result{Space: new(signal.Space)}}
	if err := m.parse(problem); err != nil {
		return nil, err
	}
	for _, step := range []func() error{m.resolveNames, m.chooseUnknowns, m.readInputs, m.readEquations, m.readConditions} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	if err := m.respond(ctx); err != nil {
		return nil, err
	}
	return m.Result, nil
}

// model is a problem on its way to a Result.
type model struct {
	*Result
	scope exact.Scope

	equations, outputs []*statement
	inputs             []*statement // whose left side is a Name
	conditions         []condition

	readings []Equation     // of the outputs: each is Σ Left + Σ Right + Forcing
	orders   map[string]int // the highest derivative of each function
}

func (m *model) note(notes ...string) {
	for _, note := range notes {
		if !slices.Contains(m.Notes, note) {
			m.Notes = append(m.Notes, note)
		}
	}
}

func (m *model) isInput(name string) bool {
	return slices.ContainsFunc(m.inputs, func(s *statement) bool { return s.left.Name == name })
}

func (m *model) isUnknown(name string) bool { return slices.Contains(m.Unknowns, name) }

func (m *model) isFunction(name string) bool { return m.isUnknown(name) || m.isInput(name) }
