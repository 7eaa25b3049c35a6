package netlist

import "testing"

func TestCapitalT(t *testing.T) {
	verifyAll(t, []example{
		{deck: "V1 a 0 PULSE(0 A 0 0 0 {T/2} T)", want: "V V1 a 0 pulse(0 A 0 0 0 T/2 T -) | symbol A | symbol T"},
		{deck: "V1 a 0 {u(t-T)} | R1 a 0 r | .param r={2*T}", options: Options{Set: map[string]string{"T": "3"}}, want: "V V1 a 0 formula(u(t - 3)) | R R1 a 0 6"},
		{deck: "V1 a 0 {EXP(-T)}", want: "V V1 a 0 formula(exp(-t))", notes: "T here is the time"},
	})
}

// The values for ngspice are those that ngspice 39 gives.
func TestArithmeticOfOtherSimulators(t *testing.T) {
	const deck = "V1 a 0 {(-2)**3} | V2 b 0 {10mil} | V3 c 0 {nint(2.5)+nint(-0.5)/4+nint(3.5)}"
	verifyAll(t, []example{
		{deck: deck, want: "V V1 a 0 dc=-8 | V V2 b 0 dc=0.000254 | V V3 c 0 dc=6.75", notes: "keeps the sign | would read milli | away from 0"},
		{deck: deck, options: ngspice, want: "V V1 a 0 dc=8 | V V2 b 0 dc=0.01 | V V3 c 0 dc=6", notes: "drops the sign | is milli | even"},
		{deck: "R1 a 0 10mil | R2 a 0 {(-2)**2}", options: ngspice, want: "R R1 a 0 0.000254 | R R2 a 0 4", notes: "25.4e-6"},
		{deck: "B1 a 0 V=pow(-2,3)+1mil | V1 b 0 {pow(-2,3)}", options: ngspice, want: "V B1 a 0 dc=8.0000254 | V V1 b 0 dc=-8", notes: "25.4e-6 | drops the sign"},
		{deck: "E1 a 0 POLY(1) a 0 2", want: "V E1 a 0 [2]v(a)", notes: "is the gain"},
		{deck: "E1 a 0 POLY(1) a 0 2", options: ngspice, want: "V E1 a 0 dc=2", notes: "a constant"},
		{deck: "R1 a 0 1d-3 | R2 a 0 1.5D2k", want: "R R1 a 0 0.001 | R R2 a 0 150000"},
	})
}

func TestCardsOfOtherSimulators(t *testing.T) {
	verifyAll(t, []example{
		{deck: "V1 a 0 PWL 0 0, 1 1, 2 0, R 1", want: "V V1 a 0 pwl(0 0 1 1 2 0) repeat=1"},
		{deck: "V1 a 0 PWL(0 0 R 1) | .param r=2", want: "V V1 a 0 pwl(0 0 2 1)"},
		{deck: "V1 a 0 SIN(0 2 1 -0.25 4)", want: "V V1 a 0 sin(0 2*exp(-1) 1 0 4 90 -)"},
		{deck: "R1 a 0 1 | B1 b 0 V=if(time>1, 3+2*v(a), 2*v(a))", want: "R R1 a 0 1 | V B1 b 0 [2]v(a) formula(u(t - 1)*3)"},
		{deck: "C1 a 0 1 | .ic v(a)=3 | .ic v(A)=4", want: "C C1 a 0 1 | ic v(a)=4", notes: "c.cir:3: v(a) is set twice"},
		{
			deck: "C1 a b 1 | .ic v(a)=3 | .nodeset v(a)=1 v(b)=2 | .tran 1 2 uic",
			want: "C C1 a b 1 | ic v(a)=3 | ic v(b)=2 | tran 1 2 - uic", notes: "counts as .ic | set twice",
		},
		{deck: "* \xcc\xf3 | R1 a 0 1", want: "R R1 a 0 1", notes: "not UTF-8"},
		{deck: ".global vdd | .subckt s p vdd | R1 p vdd 1 | .ends | X1 a b s", want: "R X1.R1 a vdd 1", notes: "not connected to b"},
		{deck: `R1 a 0 1 | .lib C:\My Files\lib\standard.dio | .biaschk x | .tran 1 2 sweep r 1 2 1`, want: "R R1 a 0 1 | tran 1 2 -", notes: "not found | sweep"},
		{
			deck: "X1 m p o opamp Aol=6.28318530717959 GBW=4 | R1 m p 1 | .lib opamp.sub", notes: "built in",
			want: "I X1.Ggain 0 o [6.28318530717959]v(p,m) | R X1.Rout o 0 1 | C X1.Cpole o 0 0.25 | R R1 m p 1",
		},
	})
}
