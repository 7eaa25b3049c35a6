package present_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/present"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/netlist/expr"
)

func TestFractionRowsAddUpToTheTransform(t *testing.T) {
	read := func(text string) *signal.Signal {
		node, err := expr.Parse(text, expr.Textbook)
		if err != nil {
			t.Fatal(err)
		}
		s, err := new(signal.Space).FromTransform(node, exact.Scope{})
		if err != nil {
			t.Fatal(err)
		}
		return s
	}
	r := rand.New(rand.NewPCG(3, 1))
	for i := range 40 {
		text := fmt.Sprintf("(s^%d - %d + s e^(-2s))/((s - %d)^%d (s^2 + %d s + %d)^%d)",
			r.IntN(9), r.IntN(5), 1+r.IntN(3), r.IntN(4), 1+r.IntN(2), 2+r.IntN(4), 1+r.IntN(4))
		s, err := read(text).Sided(t.Context(), signal.Sidedness(i%3))
		if err != nil {
			t.Fatal(err)
		}
		form, err := s.Numeric(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		rows, err := present.Options{Exact: true, Full: true}.FractionRows(t.Context(), form)
		for _, row := range rows {
			text += " - (" + row.Equation.Right.Plain() + ")"
		}
		if err != nil || !read(text).IsZero() {
			t.Errorf("%s is not 0 (%v)", text, err)
		}
	}
}
