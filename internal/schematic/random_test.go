package schematic

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/netlist/expr"
)

// generator makes circuits that need not be solvable: a schematic is most wanted for a broken one.
type generator struct {
	*rand.Rand
	circuit netlist.Circuit
	nodes   []string
	coils   []string
}

func (g *generator) newNode() string {
	g.nodes = append(g.nodes, fmt.Sprint("n", strings.Repeat("ode", g.IntN(3)*g.IntN(3)), len(g.nodes)))
	return g.nodes[len(g.nodes)-1]
}

func (g *generator) node() string { return g.nodes[g.IntN(len(g.nodes))] }

func (g *generator) value() *expr.Node {
	if g.IntN(8) == 0 {
		return &expr.Node{Op: expr.Name, Name: "Value" + strings.Repeat("x", g.IntN(20))}
	}
	return expr.Constant(big.NewRat(1+g.Int64N(999), 1+g.Int64N(3)*499))
}

func (g *generator) probe() netlist.Probe {
	if n := len(g.circuit.Elements); n > 0 && g.IntN(3) == 0 {
		if e := g.circuit.Elements[g.IntN(n)]; e.Kind != netlist.Coupling {
			return netlist.Probe{Element: e.Name}
		}
	}
	if g.IntN(2) == 0 {
		return netlist.Probe{Plus: g.node(), Minus: netlist.Ground}
	}
	return netlist.Probe{Plus: g.node(), Minus: g.node()}
}

// add puts an element, of a kind drawn from letters, either way round between two nodes.
func (g *generator) add(letters, a, b string) {
	letter := letters[g.IntN(len(letters))]
	if g.IntN(2) == 0 {
		a, b = b, a
	}
	e := netlist.Element{Name: fmt.Sprintf("%c%d", letter, len(g.circuit.Elements)), Nodes: [2]string{a, b}}
	e.Kind = map[byte]netlist.Kind{
		'R': netlist.Resistor, 'L': netlist.Inductor, 'C': netlist.Capacitor, 'S': netlist.Switch,
		'V': netlist.VoltageSource, 'E': netlist.VoltageSource, 'I': netlist.CurrentSource, 'G': netlist.CurrentSource,
	}[letter]
	switch letter {
	case 'V', 'I':
		e.Source = &netlist.Source{DC: g.value()}
	case 'E', 'G':
		e.Controls = []netlist.Term{{Gain: g.value(), Probe: g.probe()}}
	case 'S':
		e.Contact = &netlist.Contact{Closed: g.IntN(2) == 0, Times: []*expr.Node{g.value()}}
	default:
		e.Value = g.value()
		if letter != 'R' && g.IntN(2) == 0 {
			e.IC = g.value()
		}
		if letter == 'L' {
			g.coils = append(g.coils, e.Name)
		}
	}
	g.circuit.Elements = append(g.circuit.Elements, e)
}

func (g *generator) addOpAmp(plus, minus, out, reference string) {
	g.circuit.Elements = append(g.circuit.Elements, netlist.Element{
		Kind: netlist.OpAmp, Name: fmt.Sprint("U", len(g.circuit.Elements)),
		Inputs: [2]string{plus, minus}, Nodes: [2]string{out, reference},
	})
}

func (g *generator) couple(a, b string) {
	g.circuit.Elements = append(g.circuit.Elements, netlist.Element{
		Kind: netlist.Coupling, Name: fmt.Sprint("K", len(g.circuit.Elements)), Coils: [2]string{a, b}, Value: g.value(),
	})
}

const anyKind = "RRRLLCCVIEGS"

// addArm adds a series-parallel network of at most 2^depth elements.
func (g *generator) addArm(a, b string, depth int) {
	switch choice := g.IntN(4); {
	case depth == 0 || choice < 2:
		g.add("RLC", a, b)
	case choice == 2:
		middle := g.newNode()
		g.addArm(a, middle, depth-1)
		g.addArm(middle, b, depth-1)
	default:
		g.addArm(a, b, depth-1)
		g.addArm(a, b, depth-1)
	}
}

// tangle joins nodes at random, self-loops and islands included.
func (g *generator) tangle() {
	for range 1 + g.IntN(16) {
		g.newNode()
	}
	for range 1 + g.IntN(2*len(g.nodes)) {
		g.add(anyKind, g.node(), g.node())
	}
	for range g.IntN(3) * g.IntN(2) {
		g.addOpAmp(g.node(), g.node(), g.node(), g.nodes[g.IntN(2)*g.IntN(len(g.nodes))])
	}
	for i := 1; i < len(g.coils) && g.IntN(2) == 0; i++ {
		g.couple(g.coils[i], g.coils[g.IntN(i)])
	}
}

// cascade chains ladder sections, transformers and op-amp stages, and may end in a bridge.
func (g *generator) cascade() (output netlist.Probe) {
	at, rail := g.newNode(), netlist.Ground
	g.add("VI", at, rail)
	for range 1 + g.IntN(6) {
		next := g.newNode()
		switch g.IntN(7) {
		case 0:
			g.add("L", at, rail)
			if g.IntN(2) == 0 {
				rail = g.newNode()
			}
			g.add("L", next, rail)
			g.couple(g.coils[len(g.coils)-2], g.coils[len(g.coils)-1])
		case 1:
			input := g.newNode()
			g.addArm(at, input, 1)
			g.addArm(input, next, 2)
			g.addOpAmp(rail, input, next, rail)
		case 2:
			input := g.newNode()
			g.addArm(input, rail, 2)
			g.addArm(input, next, 2)
			g.addOpAmp(at, input, next, netlist.Ground)
		case 3:
			g.addOpAmp(at, next, next, netlist.Ground)
		default:
			g.addArm(at, next, 3)
			g.addArm(next, rail, 3)
		}
		at = next
	}
	if g.IntN(3) > 0 {
		return netlist.Probe{Plus: at, Minus: rail}
	}
	a, b := g.newNode(), g.newNode()
	for _, ends := range [][2]string{{at, a}, {at, b}, {a, rail}, {b, rail}, {a, b}}[:4+g.IntN(2)] {
		g.addArm(ends[0], ends[1], 1)
	}
	return netlist.Probe{Plus: a, Minus: b}
}

func randomCircuit(seed uint64) *netlist.Circuit {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 7)), nodes: []string{netlist.Ground}}
	var probes []netlist.Probe
	if seed%2 == 0 {
		g.tangle()
	} else {
		probes = append(probes, g.cascade())
	}
	for range g.IntN(4) {
		probes = append(probes, g.probe())
	}
	for _, p := range probes {
		term := netlist.Term{Gain: expr.Constant(big.NewRat(1, 1)), Probe: p}
		g.circuit.Outputs = append(g.circuit.Outputs, netlist.Output{Terms: []netlist.Term{term}})
	}
	return &g.circuit
}

// optionsFor marks the circuit's own outputs and takes the state from its ICs.
func optionsFor(c *netlist.Circuit, domain Domain) Options {
	opts := Options{Domain: domain, Outputs: c.Outputs, State: map[string]string{}}
	for _, e := range c.Elements {
		if !isZero(e.IC) {
			opts.State[e.Name] = e.IC.String()
		}
	}
	return opts
}

func mustDraw(t testing.TB, c *netlist.Circuit, opts Options) *Drawing {
	t.Helper()
	d, err := Draw(t.Context(), c, opts)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// checkBothDomains draws a circuit twice, checks each drawing, and returns them by domain.
func checkBothDomains(t *testing.T, c *netlist.Circuit) (drawings [2]*Drawing) {
	t.Helper()
	for _, domain := range []Domain{Time, Laplace} {
		opts := optionsFor(c, domain)
		d := mustDraw(t, c, opts)
		checkConnections(t, c, opts, d)
		checkClearance(t, d)
		if d.SVG() != mustDraw(t, c, opts).SVG() {
			t.Error("a second drawing differs from the first")
		}
		drawings[domain] = d
	}
	return drawings
}

func TestRandomNetworks(t *testing.T) {
	for seed := range uint64(300) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { checkBothDomains(t, randomCircuit(seed)) })
	}
}
