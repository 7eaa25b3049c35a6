package pencil

import (
	"context"
	"errors"
	"math/big"
	"testing"
)

type solver func(context.Context, System) (*Solution, error)

func mustSolve(t testing.TB, solve solver, sys System) *Solution {
	t.Helper()
	solution, err := solve(t.Context(), sys)
	if err != nil {
		t.Fatal(err)
	}
	return solution
}

func addProduct(sum, x, y *big.Rat) {
	if x != nil && x.Sign() != 0 && y.Sign() != 0 {
		sum.Add(sum, new(big.Rat).Mul(x, y))
	}
}

// dense returns [G + sC | Inputs].
func dense(sys System, s *big.Rat) [][]*big.Rat {
	a := make([][]*big.Rat, sys.Size)
	for r := range a {
		for range sys.Size + len(sys.Inputs) {
			a[r] = append(a[r], new(big.Rat))
		}
	}
	for _, e := range sys.Entries {
		addProduct(a[e.Row][e.Col], e.G, rat(1, 1))
		addProduct(a[e.Row][e.Col], e.C, s)
	}
	for i, input := range sys.Inputs {
		for _, w := range input {
			addProduct(a[w.Index][sys.Size+i], w.Value, rat(1, 1))
		}
	}
	return a
}

// gaussJordan reduces the first cols columns of a. It returns their rank and,
// if they are square and regular, their determinant.
func gaussJordan(a [][]*big.Rat, cols int) (rank int, det *big.Rat) {
	det = rat(1, 1)
	for c := range cols {
		r := rank
		for r < len(a) && a[r][c].Sign() == 0 {
			r++
		}
		if r == len(a) {
			continue
		}
		if r != rank {
			a[r], a[rank] = a[rank], a[r]
			det.Neg(det)
		}
		det.Mul(det, a[rank][c])
		inverse := new(big.Rat).Inv(a[rank][c])
		for _, x := range a[rank] {
			x.Mul(x, inverse)
		}
		for r, row := range a {
			if multiple := negated(row[c]); r != rank {
				for j, x := range row {
					addProduct(x, multiple, a[rank][j])
				}
			}
		}
		rank++
	}
	return rank, det
}

func (p Poly) value(s *big.Rat) *big.Rat {
	sum := new(big.Rat)
	for k := len(p.Coefficients) - 1; k >= 0; k-- {
		sum.Add(sum.Mul(sum, s), new(big.Rat).SetInt(p.Coefficients[k]))
	}
	return sum.Mul(sum, p.Scale)
}

// checkAgainstNaive compares Adjugate with dense elimination on fractions at so
// many points, and Solve with Adjugate. It reports whether sys is regular.
func checkAgainstNaive(t *testing.T, sys System, points int) bool {
	t.Helper()
	exact, err := Adjugate(t.Context(), sys)
	if err != nil && !errors.Is(err, ErrSingular) {
		t.Fatal(err)
	}
	for k := range points {
		s := rat(int64(7*k+3), 101)
		a := dense(sys, s)
		rank, det := gaussJordan(a, sys.Size)
		switch {
		case (rank < sys.Size) != (exact == nil):
			t.Fatalf("the rank at %v is %d of %d, and the error is %v", s, rank, sys.Size, err)
		case exact == nil:
			continue
		case exact.Denominator.value(s).Cmp(det) != 0:
			t.Fatalf("the determinant at %v is %v, want %v", s, exact.Denominator.value(s), det)
		}
		for o, output := range sys.Outputs {
			for i := range sys.Inputs {
				want := new(big.Rat)
				for _, w := range output {
					addProduct(want, w.Value, a[w.Index][sys.Size+i])
				}
				if got := exact.Numerators[o][i].value(s); got.Cmp(want.Mul(want, det)) != 0 {
					t.Fatalf("numerator (%d, %d) at %v is %v, want %v", o, i, s, got, want)
				}
			}
		}
	}
	if exact != nil {
		checkSolveAgrees(t, sys, exact)
	} else if _, err := Solve(t.Context(), sys); !errors.Is(err, ErrSingular) {
		t.Fatalf("Solve of a singular pencil returned the error %v", err)
	}
	return exact != nil
}

func checkSolveAgrees(t *testing.T, sys System, exact *Solution) {
	t.Helper()
	got, order := mustSolve(t, Solve, sys), Order(sys)
	check := func(got, want Poly) {
		t.Helper()
		checkCanonical(t, want, order)
		checkPoly(t, got, Poly{new(big.Rat).Quo(want.Scale, exact.Denominator.Scale), want.Coefficients})
	}
	check(got.Denominator, exact.Denominator)
	for o := range sys.Outputs {
		for i := range sys.Inputs {
			check(got.Numerators[o][i], exact.Numerators[o][i])
		}
	}
}

func checkPoly(t *testing.T, got, want Poly) {
	t.Helper()
	same := got.Scale.Cmp(want.Scale) == 0 && len(got.Coefficients) == len(want.Coefficients)
	for k := 0; same && k < len(got.Coefficients); k++ {
		same = got.Coefficients[k].Cmp(want.Coefficients[k]) == 0
	}
	if !same {
		t.Fatalf("got %v, want %v", got, want)
	}
}

func checkCanonical(t *testing.T, p Poly, order int) {
	t.Helper()
	n, content := len(p.Coefficients), new(big.Int)
	for _, c := range p.Coefficients {
		content.GCD(nil, nil, content, c)
	}
	if (n == 0) != (p.Scale.Sign() == 0) || n > order+1 || n > 0 && (content.BitLen() != 1 || p.Coefficients[n-1].Sign() <= 0) {
		t.Fatalf("%v is not a canonical polynomial of degree at most %d", p, order)
	}
}
