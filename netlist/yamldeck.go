package netlist

import (
	"strings"

	"gopkg.in/yaml.v3"
)

// The keys of each mapping in a YAML netlist.
const (
	blockKeys   = " params functions models subcircuits elements initial spice "
	netlistKeys = " title description" + blockKeys + "include global temperature outputs time start ac measure expect step "
	timeKeys    = " stop step from start "
	acKeys      = " scale points from to list "
	stepKeys    = " name values from to by scale points "
	measureKeys = " name analysis find deriv max min max_at min_at pp avg rms integ param trig targ when at from to td rise fall cross "
)

// netlist returns the cards of a whole document.
func (y *yamlReader) netlist(d *deck, root *yaml.Node) (cards []*card) {
	keys := y.record(root, "a netlist", netlistKeys)
	if n := keys["title"]; n != nil && !isNull(n) {
		d.title = y.scalar(n)
	}
	for _, n := range y.items(keys["include"]) {
		cards = append(cards, y.include(n))
	}
	for _, n := range y.items(keys["global"]) {
		cards = append(cards, y.write(n, ".global").word(n).card())
	}
	if n := keys["temperature"]; n != nil {
		cards = append(cards, y.write(n, ".temp").value("", n).card())
	}
	cards = append(cards, y.block(keys)...)
	for _, n := range y.items(keys["outputs"]) {
		cards = append(cards, y.write(n, ".print").raw(n).card())
	}
	if y.start(d, keys["start"]); keys["time"] != nil {
		cards = append(cards, y.time(d, keys["time"]))
	}
	if keys["ac"] != nil {
		cards = append(cards, y.sweep(keys["ac"]))
	}
	for _, n := range y.items(keys["step"]) {
		cards = append(cards, y.step(n))
	}
	return append(append(cards, y.measurements(keys["measure"])...), y.expectations(keys["expect"])...)
}

func (y *yamlReader) include(n *yaml.Node) *card {
	if n.Kind != yaml.MappingNode {
		return y.write(n, `.include "`).put(n, y.scalar(n)+`"`).card()
	}
	keys := y.record(n, "a library", " file section ")
	w := y.write(n, `.lib "`+y.scalar(y.required(n, keys, "file"))+`"`)
	if section := keys["section"]; section != nil {
		w.word(section)
	}
	return w.card()
}

// required returns a key's value, or a stand-in after an error.
func (y *yamlReader) required(parent *yaml.Node, keys map[string]*yaml.Node, key string) *yaml.Node {
	if keys[key] != nil {
		return keys[key]
	}
	y.failf(parent, "%s is missing", key)
	return &yaml.Node{Kind: yaml.ScalarNode, Value: "1", Line: parent.Line, Column: parent.Column}
}

// block returns the cards that the netlist and a subcircuit may both have.
func (y *yamlReader) block(keys map[string]*yaml.Node) (cards []*card) {
	for _, e := range y.entries(keys["params"], "params") {
		cards = append(cards, y.write(e.key, ".param").word(e.key).value("=", e.value).card())
	}
	for _, e := range y.entries(keys["functions"], "functions") {
		cards = append(cards, y.write(e.key, ".func").raw(e.key).value("=", e.value).card())
	}
	for _, e := range y.entries(keys["models"], "models") {
		cards = append(cards, y.model(e))
	}
	for _, e := range y.entries(keys["subcircuits"], "subcircuits") {
		cards = append(cards, y.subcircuit(e)...)
	}
	for _, n := range y.items(keys["elements"]) {
		if n.Kind == yaml.ScalarNode {
			cards = append(cards, y.spice(n)...)
		} else if c := y.element(n); c != nil {
			cards = append(cards, c)
		}
	}
	for _, e := range y.entries(keys["initial"], "initial") {
		cards = append(cards, y.write(e.key, ".ic").raw(e.key).value("=", e.value).card())
	}
	for _, n := range y.items(keys["spice"]) {
		cards = append(cards, y.spice(n)...)
	}
	return cards
}

// spice returns the cards in a piece of SPICE text.
func (y *yamlReader) spice(n *yaml.Node) []*card {
	if n.Kind != yaml.ScalarNode {
		y.failf(n, "expected SPICE text")
	}
	if n.Style&yaml.LiteralStyle != 0 {
		return splitCards(y.file, n.Value, n.Line+1)
	}
	return splitCards(y.file, n.Value, n.Line)
}

func (y *yamlReader) model(e entry) *card {
	var kind *yaml.Node
	entries := y.entries(e.value, "a model")
	for _, p := range entries {
		if strings.EqualFold(p.key.Value, "type") {
			kind = p.value
		}
	}
	w := y.write(e.key, ".model").word(e.key).word(y.required(e.key, map[string]*yaml.Node{"type": kind}, "type"))
	for _, p := range entries {
		if p.value != kind {
			w.word(p.key).value("=", p.value)
		}
	}
	return w.card()
}

func (y *yamlReader) subcircuit(e entry) []*card {
	y.depth++
	defer func() { y.depth-- }()
	keys := y.record(e.value, "a subcircuit", " nodes"+blockKeys)
	header := y.write(e.key, ".subckt").word(e.key)
	for _, n := range y.items(keys["nodes"]) {
		header.word(n)
	}
	for _, p := range y.entries(keys["params"], "params") {
		header.word(p.key).value("=", p.value)
	}
	delete(keys, "params")
	return append(append([]*card{header.card()}, y.block(keys)...), y.write(e.key, ".ends").card())
}

func (y *yamlReader) start(d *deck, n *yaml.Node) {
	if n == nil {
		return
	}
	start := strings.ToLower(y.scalar(n))
	if start != "ic" && start != "op" {
		y.failf(n, "start is ic or op; the first time shown is from")
	} else if d.start != "" && d.start != start {
		y.failf(n, "start is given twice")
	}
	d.start = start
}

func (y *yamlReader) time(d *deck, n *yaml.Node) *card {
	keys := y.record(n, "time", timeKeys)
	y.start(d, keys["start"])
	return y.write(n, ".tran").value("step=", keys["step"]).value("stop=", keys["stop"]).value("start=", keys["from"]).card()
}

func (y *yamlReader) sweep(n *yaml.Node) *card {
	keys := y.record(n, "ac", acKeys)
	w := y.write(n, ".ac")
	if keys["list"] != nil {
		y.alone(keys, "list", "scale", "points", "from", "to")
		return w.list(keys["list"]).card()
	}
	if w.scale(keys["scale"], "dec"); keys["points"] == nil {
		w.put(n, " 20")
	}
	return w.value("", keys["points"]).value("", y.required(n, keys, "from")).value("", y.required(n, keys, "to")).card()
}

// alone refuses other keys beside one.
func (y *yamlReader) alone(keys map[string]*yaml.Node, key string, others ...string) {
	for _, other := range others {
		if keys[other] != nil {
			y.failf(keys[other], "%s does not go with %s", other, key)
		}
	}
}

func (w *cardWriter) list(n *yaml.Node) *cardWriter {
	w.put(n, " list")
	for _, item := range w.items(n) {
		w.value("", item)
	}
	return w
}

func (w *cardWriter) scale(n *yaml.Node, otherwise string) {
	if n == nil {
		w.text.WriteString(" " + otherwise)
	} else if w.word(n); !isListed(" lin dec oct ", strings.ToLower(n.Value)) {
		w.failf(n, "scale is lin, dec or oct")
	}
}

func (y *yamlReader) step(n *yaml.Node) *card {
	w := y.write(n, ".step")
	if n.Kind == yaml.ScalarNode {
		return w.raw(n).card()
	}
	keys := y.record(n, "step", stepKeys)
	if w.word(y.required(n, keys, "name")); keys["values"] != nil {
		y.alone(keys, "values", "from", "to", "by", "scale", "points")
		return w.list(keys["values"]).card()
	}
	w.scale(keys["scale"], "lin")
	spacing, other := "by", "points"
	if scale := keys["scale"]; scale != nil && !strings.EqualFold(scale.Value, "lin") {
		spacing, other = other, spacing
	}
	y.alone(keys, "this scale", other)
	return w.value("", y.required(n, keys, "from")).value("", y.required(n, keys, "to")).value("", y.required(n, keys, spacing)).card()
}

// measurements reads a mapping from names to measurements, or a list of them with their names.
func (y *yamlReader) measurements(n *yaml.Node) (cards []*card) {
	if n != nil && n.Kind == yaml.MappingNode {
		for _, e := range y.entries(n, "measure") {
			cards = append(cards, y.measurement(e.key, e.value))
		}
		return cards
	}
	for _, item := range y.items(n) {
		switch {
		case item.Kind == yaml.ScalarNode:
			cards = append(cards, y.write(item, ".meas").raw(item).card())
		case item.Kind == yaml.MappingNode && len(item.Content) == 2:
			cards = append(cards, y.measurements(item)...)
		default:
			cards = append(cards, y.measurement(nil, item))
		}
	}
	return cards
}

func (y *yamlReader) measurement(name, n *yaml.Node) *card {
	w := y.write(n, ".meas")
	if n.Kind == yaml.ScalarNode {
		text := y.scalar(n)
		if first, rest, _ := strings.Cut(text, " "); isListed(" tran ac ", strings.ToLower(first)) {
			body := *n
			body.Value, body.Column = rest, n.Column+len(first)+1
			w.put(n, " "+first)
			n = &body
		}
		return w.word(name).raw(n).card()
	}
	keys := y.record(n, "a measurement", measureKeys)
	if name == nil {
		name = y.required(n, keys, "name")
	}
	if analysis := keys["analysis"]; analysis != nil {
		w.word(analysis)
	}
	w.word(name)
	for _, key := range strings.Fields(measureKeys)[2:] {
		if keys[key] != nil {
			w.put(keys[key], " "+key).raw(keys[key])
		}
	}
	return w.card()
}

// expectations reads a list of expectations, or a mapping from each subject to the rest of one.
func (y *yamlReader) expectations(n *yaml.Node) (cards []*card) {
	add := func(w *cardWriter) {
		c := w.card()
		c.keyword, cards = expectKeyword, append(cards, c)
	}
	for _, item := range y.items(n) {
		if item.Kind != yaml.MappingNode {
			add(y.write(item, expectKeyword).raw(item))
			continue
		}
		for _, e := range y.entries(item, "expect") {
			w := y.write(e.key, expectKeyword).word(e.key)
			if strings.IndexAny(y.scalar(e.value), "<>=!≤≥≠≈") != 0 {
				w.put(e.value, " =")
			}
			add(w.raw(e.value))
		}
	}
	return cards
}
