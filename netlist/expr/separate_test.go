package expr_test

import (
	"strings"
	"testing"

	"github.com/ringdown-go/ringdown/netlist/expr"
)

func TestSeparate(t *testing.T) {
	for _, row := range [][3]string{
		{"t", "e^(-at) sin(w0t)", "exp(-(a*t))*sin(w0*t)"},
		{"t", "at^2 + (bt)^2", "a*t^2 + (b*t)^2"},
		{"t", "cos(wnt) + sin(omegat)", "cos(wn*t) + sin(omega*t)"},
		{"t", "cos(t + offset) out a_t kept", "cos(t + offset)*out*a_t*kept"},
		{"t", "e^(jwt) Kt", "exp(j*(w*t))*Kt"},
		{"s", "Vs e^(-sT)/(R1C1s + 1)", "Vs*exp(-(s*T))/(R1C1*s + 1)"},
		{"s", "s + j2 + mass", "s + j*2 + mass"},
		{"y", "my'' + ky", "m*y'' + k*y"},
	} {
		node, err := expr.Parse(row[1], expr.Textbook)
		want, wantErr := expr.Parse(row[2], expr.Textbook)
		if err != nil || wantErr != nil {
			t.Fatal(row, err, wantErr)
		}
		got, notes := expr.Separate(node, row[1], row[:1], func(name string) bool { return name == "Kt" })
		if got.String() != want.String() || (len(notes) == 0) != strings.Contains(row[1], "offset") {
			t.Errorf("%s: got %s with notes %q, want %s", row[1], got, notes, want)
		}
	}
}
