//go:build !amd64 || purego

package modular

// hasVectorUnit is false here, so the kernels below are never called.
func hasVectorUnit() bool { return false }

const noAssembly = "modular: no assembly for this platform"

func mulAsm(_, _, _ []uint64, _ uint64)       { panic(noAssembly) }
func subMulAsm(_, _, _ []uint64, _ uint64)    { panic(noAssembly) }
func subScaledAsm(_, _ []uint64, _, _ uint64) { panic(noAssembly) }
func packAddAsm(_, _, _ *Pack)                { panic(noAssembly) }
func packMulAsm(_, _, _, _ *Pack)             { panic(noAssembly) }

func packSubScatteredAsm(_ []Pack, _ []int32, _ []Pack, _, _ *Pack) int { panic(noAssembly) }
