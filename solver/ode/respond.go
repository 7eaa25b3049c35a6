package ode

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/algebra/linear"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/solver"
)

// pencil is the equations in first order. An unknown y of order n has the variables y, s·y, …, sⁿ⁻¹·y,
// and one row s·yₖ - yₖ₊₁ = 0 between each two. The equations are the first rows.
type pencil struct {
	linear.System
	first  map[string]int // the variable of each unknown
	owners []string       // the unknown of each variable
}

func (m *model) lower() pencil {
	p := pencil{first: map[string]int{}}
	row := len(m.Equations)
	for _, name := range m.Unknowns {
		p.first[name] = len(p.owners)
		for k := range max(m.orders[name], 1) {
			if col := len(p.owners); k > 0 {
				p.Entries = append(p.Entries, linear.Entry{Row: row, Col: col - 1, C: exact.Int(1)}, linear.Entry{Row: row, Col: col, G: exact.Int(-1)})
				row++
			}
			p.owners = append(p.owners, name)
		}
	}
	p.Size = len(p.owners)
	for row, e := range m.Equations {
		for _, t := range e.Left {
			entry := linear.Entry{Row: row, Col: p.first[t.Name] + t.Order, G: t.Coefficient}
			if t.Order > 0 {
				entry = linear.Entry{Row: row, Col: entry.Col - 1, C: t.Coefficient}
			}
			p.Entries = append(p.Entries, entry)
		}
	}
	return p
}

// rightSides returns what multiplies each source in each equation, as a polynomial in s. The sources
// are the inputs, each equation's forcing, and last the impulse that carries the initial conditions.
func (m *model) rightSides() (sources []*signal.Signal, columns [][]exact.Value) {
	for _, input := range m.Inputs {
		sources = append(sources, input.Signal)
	}
	for _, e := range m.Equations {
		sources = append(sources, e.Forcing)
	}
	sources = append(sources, m.Space.Impulse(exact.Int(1), exact.Value{}))
	columns = make([][]exact.Value, len(sources))
	for i := range columns {
		columns[i] = make([]exact.Value, len(m.Equations))
	}
	for row, e := range m.Equations {
		factors, inputStart := m.Transform(e.Right)
		for i, input := range m.Inputs {
			columns[i][row] = factors[input.Name]
		}
		if m.isForced(row) {
			columns[len(m.Inputs)+row][row] = exact.Int(1)
		}
		_, start := m.Transform(e.Left)
		columns[len(sources)-1][row] = start.Sub(inputStart)
	}
	return sources, columns
}

// isForced reports whether an equation's forcing has a transfer function. That of a lone equation
// without inputs has one even if it is 0.
func (m *model) isForced(row int) bool {
	return !m.Equations[row].Forcing.IsZero() || len(m.Equations) == 1 && len(m.Inputs) == 0
}

// gains returns, for each of the named unknowns, the transfer function from each column.
func (m *model) gains(ctx context.Context, names []string, columns [][]exact.Value) (map[string][]exact.Value, error) {
	type origin struct{ column, power int }
	var origins []origin
	var inputs, outputs []linear.Vector
	index := map[origin]int{}
	for column, polynomials := range columns {
		for row, polynomial := range polynomials {
			for power, c := range polynomial.Coefficients() {
				if c.IsZero() {
					continue
				}
				o := origin{column, power}
				if _, ok := index[o]; !ok {
					index[o], origins, inputs = len(origins), append(origins, o), append(inputs, nil)
				}
				inputs[index[o]] = append(inputs[index[o]], linear.Weight{Index: row, Value: c})
			}
		}
	}
	p := m.lower()
	for _, name := range names {
		outputs = append(outputs, linear.Vector{{Index: p.first[name], Value: exact.Int(1)}})
	}
	solution, err := p.Solve(ctx, inputs, outputs)
	if errors.Is(err, linear.ErrSingular) {
		err = m.explain(p)
	}
	if err != nil {
		return nil, err
	}
	m.Modes, m.Space.Expander.Hints = solution.Modes, sync.OnceValue(p.Eigenvalues)
	gains := map[string][]exact.Value{}
	for o, name := range names {
		terms := make([][]exact.Value, len(columns))
		for i, from := range origins {
			terms[from.column] = append(terms[from.column], solution.Gains[o][i].Mul(exact.S().Pow(from.power)))
		}
		for _, column := range terms {
			gains[name] = append(gains[name], exact.Sum(column...))
		}
	}
	return gains, nil
}

// explain names the equations that depend on one another, and the unknowns that they leave open.
func (m *model) explain(p pencil) error {
	rows, cols := p.Deficiency()
	var equations, unknowns []string
	for _, row := range slices.Sorted(slices.Values(rows)) {
		if row < len(m.Equations) {
			equations = append(equations, strconv.Itoa(row+1))
		}
	}
	for _, col := range slices.Sorted(slices.Values(cols)) {
		unknowns = append(unknowns, p.owners[col])
	}
	cause := "equations " + strings.Join(equations, ", ") + " repeat or contradict one another"
	if len(equations) == 1 {
		cause = "the unknowns cancel from equation " + equations[0]
	}
	return fmt.Errorf("the system is singular: %s, so there is no unique solution for %s", cause, listOr(slices.Compact(unknowns), "the unknowns"))
}

// wanted lists the unknowns that an output reads or whose initial condition is checked.
func (m *model) wanted() []string {
	used := map[string]bool{}
	for _, reading := range m.readings {
		for _, t := range reading.Left {
			used[t.Name] = true
		}
	}
	for _, c := range m.conditions {
		used[c.Name] = true
	}
	return slices.DeleteFunc(slices.Clone(m.Unknowns), func(name string) bool { return !used[name] })
}

func (m *model) respond(ctx context.Context) error {
	sources, columns := m.rightSides()
	gains, err := m.gains(ctx, m.wanted(), columns)
	if err != nil {
		return err
	}
	for i, input := range m.Inputs {
		gains[input.Name] = make([]exact.Value, len(sources))
		gains[input.Name][i] = exact.Int(1)
	}
	for o, reading := range m.readings {
		if err := ctx.Err(); err != nil {
			return err
		}
		m.addOutput(strings.TrimSpace(m.outputs[o].text), reading, sources, gains)
	}
	return m.checkJumps(ctx, sources, gains)
}

func (m *model) addOutput(name string, reading Equation, sources []*signal.Signal, gains map[string][]exact.Value) {
	factors, start := m.Transform(slices.Concat(reading.Left, reading.Right))
	transfers, last := make([]exact.Value, len(sources)), len(sources)-1
	transfers[last] = start.Neg()
	for _, function := range slices.Concat(m.Unknowns, m.inputNames()) {
		for i, gain := range gains[function] {
			transfers[i] = transfers[i].Add(gain.Mul(factors[function]))
		}
	}
	for i, input := range m.Inputs {
		m.Transfers = append(m.Transfers, Transfer{Output: name, Input: input.Name, Function: transfers[i]})
	}
	for row := range m.Equations {
		if m.isForced(row) {
			m.Transfers = append(m.Transfers, Transfer{Output: name, Equation: row, Function: transfers[len(m.Inputs)+row]})
		}
	}
	// The output's own function of t is one more source.
	filter := m.Space.NewFilter(slices.Insert(transfers, 0, exact.Int(1))...)
	all := slices.Concat([]*signal.Signal{reading.Forcing}, sources)
	drive := all[:len(sources)]
	m.Outputs = append(m.Outputs, solver.Response{
		Name:  name,
		Total: filter.Apply(all...).DrivenBy(drive...),
		ZIR:   filter.Apply(append(make([]*signal.Signal, len(drive)), sources[last])...),
		ZSR:   filter.Apply(drive...).DrivenBy(drive...),
	})
}

// checkJumps compares each given condition with the value at 0⁺, which a reader may have meant.
func (m *model) checkJumps(ctx context.Context, sources []*signal.Signal, gains map[string][]exact.Value) error {
	for _, c := range m.conditions {
		transfers := slices.Clone(gains[c.Name])
		for i := range transfers {
			transfers[i] = transfers[i].Mul(exact.S().Pow(c.Order))
		}
		after, err := m.Space.NewFilter(transfers...).Apply(sources...).Initial(ctx)
		switch before := m.Before(c.Derivative); {
		case err != nil:
			return err
		case after.Equal(before):
		case c.after:
			return fmt.Errorf("%s cannot be used: %s jumps at t = 0, so give its value at 0⁻", c.text, c.Derivative)
		case m.isUnknown(c.Name):
			m.note(fmt.Sprintf("%s jumps at t = 0, from its initial condition %s at 0⁻ to %s at 0⁺", c.Derivative, before, after))
		}
	}
	return nil
}
