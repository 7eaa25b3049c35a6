//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// circuit is a deck without its analysis. Its output is v(out).
type circuit struct {
	name, cards string
	stop        float64
}

// deck returns the circuit with a transient analysis of 1,001 points.
func (c circuit) deck() string {
	return fmt.Sprintf("%s\n%s.tran %g %g uic\n.print tran v(out)\n.end\n", c.name, c.cards, c.stop/1000, c.stop)
}

// builder writes cards with values from the E12 series.
type builder struct {
	strings.Builder
	random *rand.Rand
}

func newBuilder(seed int, first string) *builder {
	b := &builder{random: rand.New(rand.NewPCG(uint64(seed), 12))}
	b.WriteString(first + "\n")
	return b
}

func (b *builder) part(name, from, to, suffix string) {
	values := []string{"1", "1.2", "1.5", "1.8", "2.2", "2.7", "3.3", "3.9", "4.7", "5.6", "6.8", "8.2"}
	fmt.Fprintf(b, "%s %s %s %s%s\n", name, from, to, values[b.random.IntN(len(values))], suffix)
}

// node names the k-th node, of which the last is "out".
func node(k, last int) string {
	if k == last {
		return "out"
	}
	return fmt.Sprint("n", k)
}

func chargedIf(first bool) string {
	if first {
		return " IC=2"
	}
	return ""
}

func rlcLadder(order, seed int, source string) circuit {
	b, sections := newBuilder(seed, "V1 in 0 "+source+"\nRS in n0 47\nRL out 0 47"), order/2
	for k := 1; k <= sections; k++ {
		b.part(fmt.Sprint("L", k), node(k-1, sections), fmt.Sprint("m", k), "m")
		b.part(fmt.Sprint("R", k), fmt.Sprint("m", k), node(k, sections), "")
		b.part(fmt.Sprint("C", k), node(k, sections), "0", "u"+chargedIf(k == 1))
	}
	return circuit{fmt.Sprint("RLC ladder, order ", order), b.String(), float64(4*order) / 1e4}
}

func rcLadder(order int) circuit {
	b := newBuilder(1, "V1 n0 0 5")
	for k := 1; k <= order; k++ {
		b.part(fmt.Sprint("R", k), node(k-1, order), node(k, order), "k")
		b.part(fmt.Sprint("C", k), node(k, order), "0", "n"+chargedIf(k == 1))
	}
	return circuit{fmt.Sprint("RC ladder, order ", order), b.String(), float64(2*order*order) / 1e5}
}

// mesh returns a grid of resistors, driven at one corner and read at the other, with a capacitor at
// every so many nodes.
func mesh(name string, rows, columns, every int, stop float64) circuit {
	b, last := newBuilder(1, "V1 in 0 5\nRS in n0 100"), rows*columns-1
	for k := 0; k <= last; k++ {
		if (last-k)%every == 0 {
			b.part(fmt.Sprint("C", k), node(k, last), "0", "n"+chargedIf(k == every))
		}
		if k%columns > 0 {
			b.part(fmt.Sprint("RH", k), node(k-1, last), node(k, last), "k")
		}
		if k >= columns {
			b.part(fmt.Sprint("RV", k), node(k-columns, last), node(k, last), "k")
		}
	}
	return circuit{name, b.String(), stop}
}

// noise returns a PWL source with so many corners in 1.6 ms.
func noise(corners int) string {
	b := newBuilder(1, "PWL(")
	for k := range corners {
		fmt.Fprintf(b, "+ %gn %.3f\n", float64(1_600_000*k)/float64(corners), 2*b.random.Float64()-1)
	}
	return b.String() + "+ )"
}

// symbolicLadder returns an RC ladder in symbols, and a ginsh script that expands the determinant of its
// nodal equations. That is in conductances, as GiNaC takes three times as long with 1/R.
func symbolicLadder(sections int) (deck, script string) {
	deck = "Symbolic ladder\nV1 n0 0 1\n.print tran v(out)\n"
	rows := make([]string, sections)
	for k := 1; k <= sections; k++ {
		deck += fmt.Sprintf("R%d %s %s\nC%d %s 0\n", k, node(k-1, sections), node(k, sections), k, node(k, sections))
		cells := strings.Fields(strings.Repeat("0 ", sections))
		cells[k-1] = fmt.Sprintf("G%d+s*C%d", k, k)
		if k > 1 {
			cells[k-2] = fmt.Sprintf("-G%d", k)
		}
		if k < sections {
			cells[k-1], cells[k] = fmt.Sprintf("%s+G%d", cells[k-1], k+1), fmt.Sprintf("-G%d", k+1)
		}
		rows[k-1] = "[" + strings.Join(cells, ",") + "]"
	}
	return deck, "expand(determinant([" + strings.Join(rows, ",") + "]));\nquit;\n"
}
