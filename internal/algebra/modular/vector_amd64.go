//go:build !purego

package modular

import "sync/atomic"

const (
	unitUnknown = iota
	unitAbsent
	unitPresent
)

// vectorUnit is found on first use, since CPUID is slow in a virtual machine.
var vectorUnit atomic.Int32

// hasVectorUnit reports whether the processor has AVX-512F and the system saves
// its registers.
func hasVectorUnit() bool { return vectorUnit.Load() == unitPresent || findVectorUnit() }

func findVectorUnit() bool {
	if vectorUnit.Load() == unitUnknown {
		if detectAVX512() {
			vectorUnit.Store(unitPresent)
		} else {
			vectorUnit.Store(unitAbsent)
		}
	}
	return vectorUnit.Load() == unitPresent
}

func detectAVX512() bool

//go:noescape
func mulAsm(dst, a, b []uint64, p uint64)

//go:noescape
func subMulAsm(dst, a, b []uint64, p uint64)

//go:noescape
func subScaledAsm(dst, a []uint64, c, p uint64)

//go:noescape
func packAddAsm(dst, x, primes *Pack)

//go:noescape
func packMulAsm(dst, x, y, primes *Pack)

//go:noescape
func packSubScatteredAsm(dst []Pack, indices []int32, xs []Pack, c, primes *Pack) int
