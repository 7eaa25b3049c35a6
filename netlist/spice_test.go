package netlist

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// An example is a deck and what it reads as, each with " | " between its lines.
type example struct {
	deck, want string
	notes      string // a piece of each note, in order
	options    Options
}

func lines(text string) []string {
	if text == "" {
		return nil
	}
	return strings.Split(text, " | ")
}

func readDeck(t *testing.T, deck string, options Options) (*Circuit, error) {
	t.Helper()
	return Read(t.Context(), "c.cir", []byte("* title\n"+strings.Join(lines(deck), "\n")), options)
}

func (x example) verify(t *testing.T, c *Circuit, err error) {
	t.Helper()
	if err != nil {
		t.Errorf("%s:\n%v", x.deck, err)
		return
	}
	if diff := cmp.Diff(lines(x.want), describe(c)); diff != "" {
		t.Errorf("%s: (-want +got)\n%s", x.deck, diff)
	}
	if !saysInOrder(c.Notes, lines(x.notes)) {
		t.Errorf("%s: want the notes %q, got\n%v", x.deck, x.notes, Diagnostics(c.Notes))
	}
}

func saysInOrder(got []Diagnostic, want []string) bool {
	if len(got) != len(want) {
		return false
	}
	for i, d := range got {
		if !strings.Contains(d.Pos.String()+": "+d.Message, want[i]) {
			return false
		}
	}
	return true
}

func verifyAll(t *testing.T, examples []example) {
	t.Helper()
	for _, x := range examples {
		c, err := readDeck(t, x.deck, x.options)
		x.verify(t, c, err)
	}
}

func verifyErrors(t *testing.T, input string, err error, want string) {
	t.Helper()
	var got Diagnostics
	if !errors.As(err, &got) || !saysInOrder(got, lines(want)) {
		t.Errorf("%.200s: want the errors %q, got\n%v", input, want, err)
	}
}

var ngspice = Options{Dialect: Ngspice}

func TestLines(t *testing.T) {
	verifyAll(t, []example{
		{deck: "v1 IN gnd | * between | + dc 5V ; supply | \tR1\tin 0 1K $ load | // all | # of it", want: "V v1 IN 0 dc=5 | R R1 IN 0 1000"},
		{deck: `R1 a \\ | 0 2 // two`, want: "R R1 a 0 2"},
		{deck: "R1 $N_0001 $G_DD 1 | R2 /a/b Net-(R1-Pad2) 2 | R3 (+5V,010) 3", want: "R R1 $N_0001 $G_DD 1 | R R2 /a/b Net-(R1-Pad2) 2 | R R3 +5V 010 3"},
		{deck: "R1 a 0 1 | .end | R2 a 0 1", want: "R R1 a 0 1", notes: "follows .end"},
		{deck: "R1\u00a0a 0 −2kΩ | C1 a 0 2µ IC=‘1+1’ | C2 a 0 2μF", want: "R R1 a 0 -2000 | C C1 a 0 0.000002 ic=2 | C C2 a 0 0.000002"},
		{deck: "R1 a 0 4k7 | R2 a 0 2R2", want: "R R1 a 0 4700 | R R2 a 0 2.2", notes: "would read 4000 (and likewise on 1 more"},
		{deck: "R1 a 0 4k7", options: ngspice, want: "R R1 a 0 4000", notes: "as ngspice reads it"},
		{deck: "R1 a 0 1M | C1 a 0 2F | L1 a 0 1MH", want: "R R1 a 0 0.001 | C C1 a 0 0.000000000000002 | L L1 a 0 0.001", notes: "1meg | femto"},
		{deck: "V1 a 0 {sin(2t)}", want: "V V1 a 0 dc=sin(2000000000000)", notes: "write 2*t"},
		{deck: "R1 a 0 1 | .options reltol=1e-4 acct | .model d1 D(is=1n) | .save all | .dc V1 0 1 1 | .nodeset v(a)=1", want: "R R1 a 0 1", notes: ".dc | .nodeset"},
		{deck: "R1 a ground 1 | .preprocess replaceground true | .aliases | R1 R1(1=a) | .endaliases | .lib nom.lib | .lib", want: "R R1 a 0 1", notes: "nom.lib"},
		{
			deck:  `V1 a 0 1 | .control | shell rm x | alter V1 2 | tran 1 2 uic | plot a v1#branch xlimit 0 1 title "a b" | print v(a)*2 > f | .endc`,
			want:  "V V1 a 0 dc=1 | tran 1 2 - uic | output v(a) | output i(V1) | output 2*v(a)",
			notes: "alter does not change",
		},
	})
}

func TestTitle(t *testing.T) {
	const rest = "\nR1 in 1 1\nC1 1 0 1"
	for _, c := range []struct {
		first, title, element, notes string
	}{
		{"RC lab number 1", "RC lab number 1", "R1", ""},
		{"* Tom’s filter – v2", "Tom’s filter – v2", "R1", ""},
		{".title A – B", "A – B", "R1", ""},
		{"Circuit 1 of 3", "Circuit 1 of 3", "R1", ""},
		{"Example 1 0 and more", "Example 1 0 and more", "R1", "taken for the title"},
		{".ic test of a deck", ".ic test of a deck", "R1", "taken for the title"},
		{"\n\nLow pass filter", "Low pass filter", "R1", ""},
		{"V1 in 0 5", "", "V1", "SPICE would take it for the title"},
		{"Vin in 0\n+ 5", "", "Vin", "title"},
		{"\nV1 in 0 5", "", "V1", ""},
		{".param r=1", "", "R1", "title"},
	} {
		got, err := Read(t.Context(), "c.cir", []byte(c.first+rest), Options{})
		if err != nil {
			t.Errorf("%q: %v", c.first, err)
		} else if got.Title != c.title || got.Elements[0].Name != c.element || !saysInOrder(got.Notes, lines(c.notes)) {
			t.Errorf("%q: title %q, first element %s, notes %v", c.first, got.Title, got.Elements[0].Name, got.Notes)
		}
	}
	for first, want := range map[string]string{"Vin in 0 4,7": "c.cir:1: Vin: 4,7 has a decimal comma", "Dx in 0 d": "linear"} {
		_, err := Read(t.Context(), "c.cir", []byte(first+rest), Options{})
		verifyErrors(t, first, err, want)
	}
}

func TestPassives(t *testing.T) {
	verifyAll(t, []example{
		{deck: "R1 a b R = 2 * 3 m=2 | C1 a b C=1 m=3 ic = 4 | L1 a b 8 m=4 IC=1 | R0 a 0 0", want: "R R1 a b 3 | C C1 a b 3 ic=4 | L L1 a b 2 ic=1 | R R0 a 0 0"},
		{
			deck: "L1 a b 1 Rser=2 Rpar=3 Cpar=4 ic=5 | .print tran i(L1) v(L1)",
			want: "L L1 a L1#rser 1 ic=5 | R L1.Rpar a b 3 | C L1.Cpar a b 4 | R L1.Rser L1#rser b 2 | output i(L1) = [1]i(L1) [1]i(L1.Rpar) [1]i(L1.Cpar) | output v(a,b)",
		},
		{
			deck: "C1 a b 1 V=16 Rser=2 Lser=4 RLshunt=6 Rpar=0 m=2 mfg=\"A B\"",
			want: "C C1 a C1#lser 2 | R C1.Rser C1#rser b 1 | L C1.Lser C1#lser C1#rser 2 | R C1.RLshunt C1#lser C1#rser 3",
		},
		{deck: "L1 a 0 1 | L2 a 0 1 Rser=0 | .backanno", want: "L L1 a 0 1 | L L2 a 0 1", notes: "Rser=1m"},
		{deck: "R1 a 0 100 TC=0.01,0.001 | R2 a 0 100 tc1=0.01 temp=47 | .temp 37", want: "R R1 a 0 120 | R R2 a 0 120"},
		{deck: "R1 a 0 rm 5 | .model rm RES(R=2 DEV=5% TC1=0.1) | C1 a 0 cm | .model cm C cap=3", want: "R R1 a 0 10 | C C1 a 0 3"},
		{deck: "R1 a 0 rm L=6u W=2u | .model rm R(RSH=10 narrow=0) | C1 a 0 cm L=2 W=3 | .model cm C(CJ=1 CJSW=2)", want: "R R1 a 0 30 | C C1 a 0 26"},
		{deck: "R1 a 0 5 rm | .model rm R(R=2)", options: ngspice, want: "R R1 a 0 5"},
		{
			deck: "K1 l1 L2 L3 0.5 | L1 a 0 1 | L2 a 0 1 | L3 a 0 1",
			want: "K K1.1.2 L1 L2 0.5 | K K1.1.3 L1 L3 0.5 | K K1.2.3 L2 L3 0.5 | L L1 a 0 1 | L L2 a 0 1 | L L3 a 0 1",
		},
		{deck: "K1 L1 L2 k | L1 a 0 1 | L2 a 0 1", want: "K K1 L1 L2 k | L L1 a 0 1 | L L2 a 0 1 | symbol k"},
		{deck: "K1 L1 L2 1 | L1 a 0 4 m=2 | L2 a 0 1", want: "K K1 L1 L2 1 | L L1 a 0 2 | L L2 a 0 1", notes: "L/m"},
		{deck: "K1 L1 L2 k=-1 | L1 a 0 1 | L2 a 0 1", want: "K K1 L1 L2 -1 | L L1 a 0 1 | L L2 a 0 1"},
	})
}

func TestParameters(t *testing.T) {
	verifyAll(t, []example{
		{deck: ".param tau=2m r={2*half} | .param half 500, b = 1 + 2 | R1 a 0 r | C1 a 0 {tau/R} ic='b'", want: "R R1 a 0 1000 | C C1 a 0 0.000002 ic=3"},
		{deck: ".func par(a,b) {a*b/(a+b)} | .param sq(x)=x*x | R1 a 0 {par(sq(2), par(8,8))}", want: "R R1 a 0 2"},
		{deck: "R1 a 0 {sqrt(2)*2*PI} | R2 a 0 {sqrt(25)+8**(1/3)+log10(100)}", want: "R R1 a 0 sqrt(2)*2*pi | R R2 a 0 9"},
		{deck: "R1 a 0 {1<2 && 2>3 ? 1/0 : max(1,2)+limit(9,0,4)+int(-1.5)+table(1.5,1,0,2,10)}", want: "R R1 a 0 10"},
		{deck: "R1 a 0 {max(sqrt(2),1.4)+floor(pi)+(pi>3)} | R2 a 0 {pwl(3,0,0,1,1,2,3)}", want: "R R1 a 0 sqrt(2) + 3 + 1 | R R2 a 0 5"},
		{deck: ".param a=1 | .param a=2 unused={1/0} | R1 a 0 a", want: "R R1 a 0 2", notes: "defined twice"},
		{
			deck: ".param n=2 | .if (n == 1) | R1 a 0 1 | .elseif (n > 1) | .if (0) | D1 a 0 d | .else | R1 a 0 2 | .endif | .else | R1 a 0 3 | .endif",
			want: "R R1 a 0 2",
		},
	})
}

func TestSubcircuits(t *testing.T) {
	const pair = ".subckt pair a b params: r=1 half={r/2} | R1 a m {half} | R2 m b {half} | .ends | "
	verifyAll(t, []example{
		{
			deck: pair + ".subckt outer p r=4 | X1 p 0 pair r={r} | .ends outer | Xa in outer r=6 | .print tran v(xa:x1:m) v(Xa.p) i(r.xa.x1.r1) N(xa:x1:m)",
			want: "R Xa.X1.R1 in Xa.X1.m 3 | R Xa.X1.R2 Xa.X1.m 0 3 | output v(Xa.X1.m) | output v(in) | output i(Xa.X1.R1)",
		},
		{deck: pair + "X1 a 0 pair r=4 half=r", want: "R X1.R1 a X1.m 4 | R X1.R2 X1.m 0 4"},
		{deck: pair + "X1 a 0 pair r=4 half=r | .param r=3", options: ngspice, want: "R X1.R1 a X1.m 4 | R X1.R2 X1.m 0 4"},
		{deck: pair + "X1 a 0 pair r=4 half=r | .param r=3", want: "R X1.R1 a X1.m 3 | R X1.R2 X1.m 0 3", notes: "the caller's | no use"},
		{deck: pair + "X1 (a 0) pair rr=2", want: "R X1.R1 a X1.m 0.5 | R X1.R2 X1.m 0 0.5", notes: "no use of the parameter rr"},
		{
			deck: ".global vdd | .param r=7 | .subckt s p r={r} | .param k=1 | R1 p vdd {r*k} | C1 n 0 1 | .ic v(n)=2 | .ends | X1 a s k=2",
			want: "R X1.R1 a vdd 14 | C X1.C1 X1.n 0 1 | ic v(X1.n)=2",
		},
		{ // the two copies of V1 share its current, so each F and H sees half
			deck: ".subckt s p | V1 p 0 1 | I1 p 0 1 | F1 p 0 V1 3 | H1 p 0 V1 3 | L1 p 0 4 ic=1 | .ends | X1 a s m=2", notes: "each copy",
			want: "V X1.V1 a 0 dc=1 | I X1.I1 a 0 dc=2 | I X1.F1 a 0 [3]i(X1.V1) | V X1.H1 a 0 [1.5]i(X1.V1) | L X1.L1 a 0 2 ic=2",
		},
	})
}

func TestSources(t *testing.T) {
	for card, want := range map[string]string{
		"DC=2 AC 1 90 SIN(0 1 1k)":             "dc=2 ac=1 phase=90 sin(0 1 1000 0 0 0 -)",
		"AC":                                   "ac=1",
		`"" AC 2`:                              "ac=2",
		"SINE() AC 1":                          "ac=1",
		"sin 0 1V 50Hz 1 2 30 ac 1":            "ac=1 sin(0 1 50 1 2 30 -)",
		"SINE (0,1,2,0,0,0,3)":                 "sin(0 1 2 0 0 0 3)",
		"SIN(0 1 2 -0.125)":                    "sin(0 1 2 0 0 90 -)",
		"EXP(0 1 0 2)":                         "exp(0 1 0 2 - -)",
		"EXP(0 1 1 2 3 4)":                     "exp(0 1 1 2 3 4)",
		"PULSE(0 -1)":                          "pulse(0 -1 0 0 0 - - -)",
		"PULSE(0 1 1 2 3 4 0)":                 "pulse(0 1 1 2 3 4 - -)",
		"PULSE(0 2 1 1 2 1 3)":                 "pwl(1 0 2 2 3 2 4 1) repeat=1",
		"PULSE(0 2 -1 2 2 1)":                  "pwl(0 1 1 2 2 2 4 0)",
		"PULSE(0 2 -9 2 2 1 8)":                "pwl(0 1 1 2 2 2 4 0 7 0 7 0 8 1) repeat=0",
		"PWL (0,0) (1,5)(2,{1+1})":             "pwl(0 0 1 5 2 2)",
		"PWL(0 1,1 2,2 3)":                     "pwl(0 1 1 2 2 3)",
		"PWL(0 0 1 1 2 0) r=1 td=3":            "pwl(3 0 4 1 5 0) repeat=4",
		"PWL 0 0 1 1 R":                        "pwl(0 0 1 1) repeat=0",
		"PWL(-1 0 1 4)":                        "pwl(0 2 1 4)",
		"PWL REPEAT FOR 2 (0,0 1,1) ENDREPEAT": "pwl(0 0 1 1 1 0 2 1)",
		"PWL VALUE_SCALE_FACTOR=2 REPEAT FOREVER (0,0)(1,1) ENDREPEAT": "pwl(0 0 1 2) repeat=0",
		"{5*stp(TIME) - 2*delta(t-1m)}":                                "formula(5*u(t) - 2*delta(t - 0.001))",
		"exp(-t)*sin(2 * t)":                                           "formula(exp(-t)*sin(2*t))",
		"{e**(-t)}":                                                    "formula(exp(-t))",
		"{if(time>1, 5, 2)}":                                           "formula(2 + u(t - 1)*3)",
		"{time<1 ? 5 : 0}":                                             "formula((1 - u(-(1 - t)))*5)",
		"{table(time, 1,0, 2,3)}":                                      "formula(3*((t - 1)*u(t - 1)) + -3*((t - 2)*u(t - 2)))",
	} {
		verifyAll(t, []example{{deck: "V1 a 0 " + card, want: "V V1 a 0 " + want}})
	}
	const tran, step = " | .tran 0.5 10", " | tran 0.5 10 -"
	verifyAll(t, []example{
		{deck: "V1 a 0", want: "V V1 a 0 dc=0", notes: "no value"},
		{deck: "I1 a 0 SIN(1 2 3) m=2 Rpar=4", want: "I I1 a 0 sin(2 4 3 0 0 0 -) | R I1.Rpar a 0 2"},
		{deck: "V1 a 0 PWL(0 0 +1 1 +1 2)", want: "V V1 a 0 pwl(0 0 1 1 2 2)", notes: "from the point before"},
		{deck: "V1 a 0 SIN(0 1)" + tran, want: "V V1 a 0 sin(0 1 0.1 0 0 0 -)" + step, notes: "no frequency"},
		{deck: "V1 a 0 EXP(0 1 1 2)" + tran, want: "V V1 a 0 exp(0 1 1 2 1.5 0.5)" + step, notes: "step of .tran | second delay"},
		{deck: "V1 a 0 EXP(0 1 0 1 2 3)" + tran, options: ngspice, want: "V V1 a 0 exp(0 1 0.5 1 2 3)" + step},
		{deck: "V1 a 0 PULSE(0 1 0 0 1 0 4 2)" + tran, want: "V V1 a 0 pulse(0 1 0 0 1 0 4 2)" + step, notes: "edge | width | cycles"},
		{deck: "V1 a 0 PULSE(0 1 0 0 0 0 0)" + tran, options: ngspice, want: "V V1 a 0 pulse(0 1 0 0.5 0.5 - - -)" + step},
		{deck: "V1 a 0 PULSE(0 1 0 1 1 0 5)" + tran, options: ngspice, want: "V V1 a 0 pwl(0 0 1 1 5 1) repeat=0" + step},
	})
}

func TestControlledSources(t *testing.T) {
	for card, want := range map[string]string{
		"E1 o 0 A b 2":                              "V E1 o 0 [2]v(a,b)",
		"G1 o 0 (a,0) 2 m=2":                        "I G1 o 0 [4]v(a)",
		"F1 o 0 v1 -2":                              "I F1 o 0 [-2]i(V1)",
		"H1 o 0 POLY(1) V1 1 2 0":                   "V H1 o 0 [2]i(V1) dc=1",
		"E1 o 0 POLY(2) (a,0) (b,0) 0 2 3":          "V E1 o 0 [2]v(a) [3]v(b)",
		"E1 o 0 VALUE { (v(a)-v(b))/4 }":            "V E1 o 0 [0.25]v(a) [-0.25]v(b)",
		"G1 o 0 cur='2*i(V1)'":                      "I G1 o 0 [2]i(V1)",
		"B1 o 0 I = 2 * v(a) -time":                 "I B1 o 0 [2]v(a) formula(-t)",
		"B1 o 0 V=TABLE {time} = (0,1) (1,1)":       "V B1 o 0 dc=1",
		"E1 o 0 LAPLACE {V(a)} = {1/(1+s)}":         "V E1 o 0 [1/(1 + s)]v(a)",
		"E1 o 0 a b Laplace=2/(1 + 3*s)**2":         "V E1 o 0 [2/(1 + 3*s)^2]v(a,b)",
		"E1 o 0 LAPLACE a 0 1, 2 / 3, 4":            "V E1 o 0 [(2*s + 1)/(4*s + 3)]v(a)",
		"B1 o 0 V=u(t) laplace=1/s":                 "V B1.input B1#input 0 formula(u(t)) | V B1 o 0 [1/s]v(B1#input)",
		"E1 o 0 opamp a b":                          "O E1 o 0 a b",
		"S1 o 0 opens=2 closes=(1 3)":               "S S1 o 0 toggles(1 2 3)",
		"S1 o 0 opens=0":                            "S S1 o 0 closed toggles(0)",
		"S1 o 0 a b m ON | .model m SW(vt=1 ron=2)": "S S1 o 0 a b closed sw(1 0 2 1000000000000)",
	} {
		verifyAll(t, []example{{deck: "V1 a b 1 | " + card, want: "V V1 a b dc=1 | " + want}})
	}
}

func TestAnalyses(t *testing.T) {
	for card, want := range map[string]string{
		".tran 5m uic":                                     "tran - 0.005 - uic",
		".TRAN/OP 0 2 1 {1/10} SKIPBP":                     "tran - 2 1 uic",
		".tran 1 2 0 {schedule(0,1)} NOOP":                 "tran 1 2 0 uic",
		".tran 1 {2*pi} start=1":                           "tran 1 6.28318530717959 1",
		".ac oct 3 1 1k":                                   "ac oct 3 1 1000",
		".ac list 1 2":                                     "ac list 0 - - 1 2",
		".ic V(a) = 1 i(l1)=2, 0 0":                        "ic v(a)=1 | ic i(L1)=2 | ic v(0)=0",
		".ic a 3":                                          "ic v(a)=3",
		".print ac vdb(a) ph(v(A)) ir(L1)":                 "output v(a) | output i(L1)",
		".plot tran v(a) (0,5) | .print dc i(L1) | .probe": "output v(a)",
		".print tran format=csv {v(a)/2+1} -v([a],0)":      "output 0.5*v(a)+1 = [0.5]v(a) +1 | output -v(a)",
		".step param r list 1 2k":                          "step r 1 2000",
		".step l1:L 1 2 0.4":                               "step L1 1 1.4 1.8",
		".step dec param r 1 100 2":                        "step r 1 3.16227766016838 10 31.6227766016838 100",
	} {
		verifyAll(t, []example{{deck: "L1 a 0 1 | " + card, want: "L L1 a 0 1 | " + want}})
	}
	verifyAll(t, []example{{
		deck:  "L1 a 0 1 | .print tran p(L1) v(a)*v(a) abs(v(a)) v(aa) i(L1) | .step temp 1 2 1",
		want:  "L L1 a 0 1 | output i(L1)",
		notes: "p(L1) | linear | abs | did you mean a | .step temp",
	}})
}

func TestMeasurements(t *testing.T) {
	for card, want := range map[string]string{
		"tran x FIND v(a) AT 1m":                                  "x find v(a) at=0.001",
		"x deriv i(L1) when v(a) = 2*i(L1) fall=last":             "x deriv i(L1) v(a)=2*i(L1) fall=-1",
		"tran x when v(a)=-1 rise=2 td=1 from=2 to=3":             "x when v(a)=-1 rise=2 td=1 from=2 to=3",
		"tran x trig at=1 targ v(a) val={1/2} cross=3":            "x trig at=1 v(a)=0.5 cross=3",
		"tran x integral par('2*v(a)') to=1":                      "x integ 2*v(a) to=1",
		"ac x max v(a)":                                           "ac x max mag:v(a)",
		"ac x find vp(a) when mag(v(a))=1":                        "ac x find phase:v(a) mag:v(a)=1 cross=1",
		"tran x param='max(TOP,1)/2' | .meas tran top pp v(a)":    "x param max(top, 1)/2 | meas top pp v(a)",
		"x rms v(a) | *@expect X = 1m ± 2% | * @expect x>=5% ; c": "x rms v(a) | expect x = 0.001 ±0.02 relative | expect x >= 0.05",
		"x min v(a) | *@expect x == 1 +/- 0.5 | *@expect stable | *@expect damping != Critically-Damped": "x min v(a) | " +
			"expect x = 1 ±0.5 | expect stability = stable | expect damping != critically damped",
	} {
		verifyAll(t, []example{{deck: "L1 a 0 1 | .meas " + card, want: "L L1 a 0 1 | meas " + want}})
	}
	verifyAll(t, []example{{
		deck:  "L1 a 0 1 | .meas dc w max v(a) | .meas x avg v(a)*i(L1) | .meas y param x+1 | .meas z param z",
		want:  "L L1 a 0 1",
		notes: "not dc | linear | rests on x | rests on z",
	}})
}

func TestSymbols(t *testing.T) {
	const rc = "V1 a 0 5 | Vs a b 0 | R1 b c {r} | C1 c 0 2 ic=v1 | .param r=3"
	set := func(name, value string) map[string]string { return map[string]string{name: value} }
	verifyAll(t, []example{
		{deck: "R1 a 0 Rx | R2 a 0 | C1 a 0 {tau/RX} ic=v0 | L1 a 0 {a-b}", want: "R R1 a 0 Rx | R R2 a 0 R2 | C C1 a 0 tau/Rx ic=v0 | L L1 a 0 a - b | " +
			"symbol R2 positive | symbol Rx positive | symbol a | symbol b | symbol tau positive | symbol v0"},
		{deck: ".subckt s p | R1 p 0 | .ends | X1 a s | V1 a 0 u", want: "R X1.R1 a 0 X1_R1 | V V1 a 0 dc=u_ | symbol X1_R1 positive | symbol u_", notes: "written u_"},
		{deck: rc, options: Options{AllSymbolic: true, Set: set("c1", "22/7")},
			want: "V V1 a 0 dc=V1 | V Vs a b dc=0 | R R1 b c R1 | C C1 c 0 22/7 ic=v1 | symbol R1 positive | symbol V1 | symbol v1"},
		{deck: rc, options: Options{Symbolic: []string{"R"}, Set: set("v1", "1k")},
			want: "V V1 a 0 dc=5 | V Vs a b dc=0 | R R1 b c r | C C1 c 0 2 ic=1000 | symbol r positive"},
		{deck: rc, options: Options{Set: set("V1", "2*r")}, want: "V V1 a 0 dc=6 | V Vs a b dc=0 | R R1 b c 3 | C C1 c 0 2 ic=v1 | symbol v1"},
		{deck: "R1 a 0 {2*R1}", options: Options{Set: set("r1", "2"), AllSymbolic: true}, want: "R R1 a 0 4"},
		{deck: ".subckt s p k=1 | R1 p 0 k | .ends | X1 a s | X2 a s", options: Options{Set: map[string]string{"x1:k": "2", "X2_R1": "3"}}, want: "R X1.R1 a 0 2 | R X2.R1 a 0 3"},
		{deck: "V1 a 0 SIN(0 1 2) | E1 b 0 a 0 3", options: Options{AllSymbolic: true}, want: "V V1 a 0 sin(0 V1 2 0 0 0 -) | V E1 b 0 [E1]v(a) | symbol E1 | symbol V1"},
		{deck: "V1 a 0 SIN(0 1 2)", options: Options{Set: set("V1", "7")}, want: "V V1 a 0 sin(0 7 2 0 0 0 -)", notes: "amplitude"},
	})
	for want, options := range map[string]Options{
		"--set C2: the netlist has no parameter, symbol or element C2; did you mean C1?": {Set: set("C2", "1")},
		"--symbolic Q: the netlist has no":                                               {Symbolic: []string{"Q"}},
		"decimal comma":                                                                  {Set: set("r", "4,7")},
		"depends on itself":                                                              {Set: set("r", "2*r")},
	} {
		_, err := readDeck(t, rc, options)
		verifyErrors(t, rc, err, want)
	}
}
