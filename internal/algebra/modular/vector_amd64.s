//go:build !purego

#include "textflag.h"

// Montgomery products of eight elements at once, in AVX-512F, for p = k·2³² + 1.
//
// A product is hh·2⁶⁴ + mid·2³² + ll, from the 32-bit halves of its factors. As
// p ≡ 1 mod 2³², taking away m·p, where m is the lowest half, clears that half
// at the cost of one product m·k. Doing so twice divides by 2⁶⁴ and leaves a
// value in (−p, p). The results equal those of Field.Mul.
//
// Only Z16 and up are used. SSE code cannot see them, so no VZEROUPPER is due.

// PRODUCT sets Z20 to Z20·Z21, given the high halves of Z21 in Z23. It keeps Z21 and Z23.
#define PRODUCT \
	VPSRLQ   $32, Z20, Z22 \
	VPMULUDQ Z20, Z21, Z24  \
	VPMULUDQ Z20, Z23, Z25  \
	VPMULUDQ Z22, Z21, Z26  \
	VPMULUDQ Z22, Z23, Z20  \
	VPADDQ   Z26, Z25, Z25  \
	VPMULUDQ Z24, Z17, Z26 \
	VPSRLQ   $32, Z24, Z24 \
	VPADDQ   Z24, Z25, Z25  \
	VPSUBQ   Z26, Z25, Z25  \
	VPMULUDQ Z25, Z17, Z26 \
	VPSRAQ   $32, Z25, Z25 \
	VPADDQ   Z25, Z20, Z20  \
	VPSUBQ   Z26, Z20, Z20  \
	NORMALISE

// NORMALISE moves Z20 from (−p, p) to [0, p).
#define NORMALISE \
	VPADDQ  Z16, Z20, Z22 \
	VPMINUQ Z22, Z20, Z20

// SUBTRACT sets Z20 to Z27 − Z20·Z21.
#define SUBTRACT \
	PRODUCT           \
	VPSUBQ Z20, Z27, Z20 \
	NORMALISE

// SWEEP expects p in DX and the length in CX. It puts p in Z16 and k in Z17,
// then runs STEP at each offset AX, under a mask that is full but for the last.
#define SWEEP(STEP) \
	VPBROADCASTQ DX, Z16       \
	VPSRLQ       $32, Z16, Z17 \
	KXNORW       K1, K1, K1    \
	XORL         AX, AX        \
	JMP          test          \
tail:                              \
	MOVL         $1, BX        \
	SHLL         CX, BX        \
	DECL         BX            \
	KMOVW        BX, K1        \
loop:                              \
	STEP                       \
	ADDQ         $64, AX       \
	SUBQ         $8, CX        \
test:                              \
	CMPQ         CX, $8        \
	JGE          loop          \
	TESTQ        CX, CX        \
	JG           tail

#define LOAD_PAIR \
	VMOVDQU64.Z (SI)(AX*1), K1, Z20 \
	VMOVDQU64.Z (R8)(AX*1), K1, Z21 \
	VPSRLQ      $32, Z21, Z23

#define STORE_DIFFERENCE \
	VMOVDQU64.Z (DI)(AX*1), K1, Z27 \
	SUBTRACT                        \
	VMOVDQU64   Z20, K1, (DI)(AX*1)

#define MUL_STEP LOAD_PAIR; PRODUCT; VMOVDQU64 Z20, K1, (DI)(AX*1)
#define SUB_MUL_STEP LOAD_PAIR; STORE_DIFFERENCE
#define SUB_SCALED_STEP VMOVDQU64.Z (SI)(AX*1), K1, Z20; STORE_DIFFERENCE

// func mulAsm(dst, a, b []uint64, p uint64)
TEXT ·mulAsm(SB), NOSPLIT, $0-80
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ a_base+24(FP), SI
	MOVQ b_base+48(FP), R8
	MOVQ p+72(FP), DX
	SWEEP(MUL_STEP)
	RET

// func subMulAsm(dst, a, b []uint64, p uint64)
TEXT ·subMulAsm(SB), NOSPLIT, $0-80
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ a_base+24(FP), SI
	MOVQ b_base+48(FP), R8
	MOVQ p+72(FP), DX
	SWEEP(SUB_MUL_STEP)
	RET

// func subScaledAsm(dst, a []uint64, c, p uint64)
TEXT ·subScaledAsm(SB), NOSPLIT, $0-64
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         a_base+24(FP), SI
	MOVQ         c+48(FP), R8
	MOVQ         p+56(FP), DX
	VPBROADCASTQ R8, Z21
	VPSRLQ       $32, Z21, Z23
	SWEEP(SUB_SCALED_STEP)
	RET

// PRIMES loads a prime for each lane from the address in DX.
#define PRIMES \
	VMOVDQU64 (DX), Z16 \
	VPSRLQ    $32, Z16, Z17

// func packAddAsm(dst, x, primes *Pack)
TEXT ·packAddAsm(SB), NOSPLIT, $0-24
	MOVQ      dst+0(FP), DI
	MOVQ      x+8(FP), SI
	MOVQ      primes+16(FP), DX
	VMOVDQU64 (DX), Z16
	VMOVDQU64 (DI), Z20
	VPADDQ    (SI), Z20, Z20
	VPSUBQ    Z16, Z20, Z22
	VPMINUQ   Z22, Z20, Z20
	VMOVDQU64 Z20, (DI)
	RET

// func packMulAsm(dst, x, y, primes *Pack)
TEXT ·packMulAsm(SB), NOSPLIT, $0-32
	MOVQ      dst+0(FP), DI
	MOVQ      x+8(FP), SI
	MOVQ      y+16(FP), R8
	MOVQ      primes+24(FP), DX
	PRIMES
	VMOVDQU64 (SI), Z20
	VMOVDQU64 (R8), Z21
	VPSRLQ    $32, Z21, Z23
	PRODUCT
	VMOVDQU64 Z20, (DI)
	RET

// func packSubScatteredAsm(dst []Pack, indices []int32, xs []Pack, c, primes *Pack) int
TEXT ·packSubScatteredAsm(SB), NOSPLIT, $0-96
	MOVQ      dst_base+0(FP), DI
	MOVQ      dst_len+8(FP), R10
	MOVQ      indices_base+24(FP), R9
	MOVQ      indices_len+32(FP), CX
	MOVQ      xs_base+48(FP), SI
	MOVQ      c+72(FP), R8
	MOVQ      primes+80(FP), DX
	PRIMES
	VMOVDQU64 (R8), Z21
	VPSRLQ    $32, Z21, Z23
	XORL      AX, AX
	JMP       test

loop:
	MOVLQSX    (R9)(AX*4), BX
	CMPQ       BX, R10
	JAE        done
	SHLQ       $6, BX
	PREFETCHT0 1024(SI)
	VMOVDQU64  (SI), Z20
	VMOVDQU64  (DI)(BX*1), Z27
	SUBTRACT
	VMOVDQU64  Z20, (DI)(BX*1)
	ADDQ       $64, SI
	INCQ       AX

test:
	CMPQ AX, CX
	JB   loop

done:
	MOVQ AX, ret+88(FP)
	RET

// func detectAVX512() bool
TEXT ·detectAVX512(SB), NOSPLIT, $0-1
	MOVB $0, ret+0(FP)

	// OSXSAVE: the system has enabled XGETBV.
	MOVL $1, AX
	XORL CX, CX
	CPUID
	BTL  $27, CX
	JCC  done

	// XCR0: it saves the SSE, AVX, mask and 512-bit registers. A processor that
	// has those also has leaf 7.
	XORL CX, CX
	XGETBV
	ANDL $0xe6, AX
	CMPL AX, $0xe6
	JNE  done

	// AVX512F.
	MOVL  $7, AX
	XORL  CX, CX
	CPUID
	BTL   $16, BX
	SETCS ret+0(FP)

done:
	RET
