package modular

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// bundles returns bundles of every size, each with its Go twin.
func bundles() (all []*Bundle) {
	var fields []Field
	for lane := range PackSize {
		fields = append(fields, Prime(7*lane))
		twin := NewBundle(fields)
		twin.vectorised = false
		all = append(all, NewBundle(fields), twin)
	}
	return all
}

func randomPacks(r *rand.Rand, b *Bundle, n int) []Pack {
	packs := make([]Pack, n)
	for k := range packs {
		for lane, f := range b.fields {
			packs[k][lane] = []uint64{1 + r.Uint64N(f.p-1), f.p - 1, 1}[r.IntN(3)]
		}
	}
	return packs
}

func TestBundleAgreesWithItsFields(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 8))
	for _, b := range slices.Repeat(bundles(), 20) {
		start, xs, indices := randomPacks(r, b, 4), randomPacks(r, b, 4), []int32{3, 0, 3}
		sum, product, scattered, inverses := start[0], start[0], slices.Clone(start), slices.Clone(xs)
		b.Add(&sum, &xs[0])
		b.Mul(&product, &product, &xs[0])
		b.SubScattered(scattered, indices, xs, &xs[3])
		inverses[2][0] = 0
		b.InvAll(inverses, make([]Pack, 4))
		for lane, f := range b.fields {
			if sum[lane] != f.Add(start[0][lane], xs[0][lane]) || product[lane] != f.Mul(start[0][lane], xs[0][lane]) {
				t.Fatalf("lane %d of %d: wrong sum or product", lane, len(b.fields))
			}
			for j, index := range indices {
				start[index][lane] = f.Sub(start[index][lane], f.Mul(xs[3][lane], xs[j][lane]))
			}
			for k := range start {
				inverse := f.Inv(xs[k][lane])
				if lane == 0 {
					inverse = 0
				}
				if scattered[k][lane] != start[k][lane] || inverses[k][lane] != inverse {
					t.Fatalf("lane %d of %d: wrong update or inverse of entry %d", lane, len(b.fields), k)
				}
			}
		}
	}
}

// The assembly must not run for want of a field to say that it cannot.
func TestEmptyBundleIsNotVectorised(t *testing.T) {
	if NewBundle(nil).vectorised {
		t.Error("a bundle of no fields is vectorised")
	}
}

func TestSubScatteredChecksItsIndices(t *testing.T) {
	for _, b := range bundles() {
		for _, index := range []int32{-1, 2} {
			func() {
				defer func() {
					if recover() == nil {
						t.Errorf("the index %d of 2 was accepted", index)
					}
				}()
				b.SubScattered(make([]Pack, 2, 3), []int32{0, index}, make([]Pack, 2), new(Pack))
			}()
		}
	}
}
