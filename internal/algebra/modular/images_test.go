package modular

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func addImage(m *Images, vector []*big.Int) {
	f := Prime(m.Len())
	residues := make([]uint64, len(vector))
	for k, x := range vector {
		residues[k] = f.Reduce(x)
	}
	m.Add(f, residues)
}

func TestImagesSettleOnTheVector(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for _, size := range []int{1, 60, 62, 500, 1100, 9000} {
		vector := append(randomPoly(r, 5, size), new(big.Int), big.NewInt(-1))
		var m Images
		for !m.Settled() {
			addImage(&m, vector)
		}
		if got := m.Lift().Range(0, len(vector)); !equal(got, vector) {
			t.Errorf("%d bits: lifted %v, want %v", size, got, vector)
		}
		if m.Bits() > size+3*62 {
			t.Errorf("%d bits took a modulus of %d", size, m.Bits())
		}
	}
}

func TestRatiosIgnoreACommonFactor(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for _, size := range []int{3, 30, 64, 200, 700, 3000} {
		want := primitivePart(randomPoly(r, 6, size))
		vector := product(want, []*big.Int{randomInt(r, 20000)})
		var m Images
		var got []*big.Int
		for ok := false; !ok; got, ok = m.Ratios(6) {
			if m.Bits() > 2*size+62 {
				t.Fatalf("%d bits: no result from a modulus of %d", size, m.Bits())
			}
			addImage(&m, vector)
		}
		if !equal(got, want) {
			t.Errorf("%d bits: got %v, want %v", size, got, want)
		}
	}
}
