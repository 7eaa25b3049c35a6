package netlist

import (
	"maps"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"
)

const (
	// attributeKeys are written to the card as key={value}.
	attributeKeys = " ic m rser lser rpar cpar rlshunt tc1 tc2 temp dtemp scale l w laplace "
	elementKeys   = " name type nodes value control coils dc ac phase closes opens model state subcircuit params" + attributeKeys
)

// elementTypes maps each type to the letter of its card; an op-amp is an E, and is o here.
func elementTypes() map[string]byte {
	return map[string]byte{
		"resistor": 'r', "inductor": 'l', "capacitor": 'c', "coupling": 'k', "voltage": 'v', "current": 'i',
		"vcvs": 'e', "cccs": 'f', "vccs": 'g', "ccvs": 'h', "switch": 's', "opamp": 'o', "subcircuit": 'x',
	}
}

// ownKeys lists the keys that an element of a letter takes, besides its name, type and nodes.
func ownKeys(letter byte) string {
	switch letter {
	case 'r', 'l', 'c':
		return " value model" + attributeKeys
	case 'v', 'i', 'b':
		return " value dc ac phase" + attributeKeys
	case 'e', 'f', 'g', 'h':
		return " value control" + attributeKeys
	case 'k':
		return " value coils "
	case 's':
		return " closes opens control model state "
	case 'o':
		return " control "
	case 'x':
		return " subcircuit params m "
	}
	return elementKeys
}

// element returns an element's card, or nil if it has an error.
func (y *yamlReader) element(n *yaml.Node) *card {
	before := len(y.errors)
	keys := y.record(n, "an element", elementKeys)
	name := y.required(n, keys, "name")
	w := (&cardWriter{yamlReader: y}).word(name)
	letter := y.letter(w.text.String(), keys["type"])
	for _, key := range strings.Fields(elementKeys)[3:] {
		if keys[key] != nil && !isListed(ownKeys(letter), key) {
			y.failf(keys[key], "%s: %s does not apply to this type of element", clip(name.Value), key)
		}
	}
	if len(y.errors) > before {
		return nil
	}
	if w.terminals(n, keys, letter); len(y.errors) > before {
		return nil
	}
	w.elementBody(n, keys, letter)
	for _, key := range strings.Fields(attributeKeys) {
		w.value(key+"=", keys[key])
	}
	c := w.card()
	if c.keyword, c.letter = "", letter; letter == 'o' {
		c.letter = 'e'
	}
	return c
}

func (y *yamlReader) letter(name string, kind *yaml.Node) byte {
	if kind == nil {
		if letter := strings.ToLower(name[:1])[0]; letter != 'o' {
			return letter
		}
		return 'u' // no supported element
	}
	text, types := strings.ToLower(y.scalar(kind)), elementTypes()
	text = strings.TrimSuffix(strings.NewReplacer("-", "", "_", "", " ", "").Replace(text), "source")
	if letter, ok := types[text]; ok {
		return letter
	}
	if len(text) == 1 && strings.IndexByte("rlckviefghbsx", text[0]) >= 0 {
		return text[0]
	}
	y.failf(kind, "only linear elements are supported, and %s is of the unknown type %q%s",
		clip(name), clip(kind.Value), suggest(text, slices.Collect(maps.Keys(types))))
	return 0
}

// terminals writes an element's nodes, and then what controls it.
func (w *cardWriter) terminals(n *yaml.Node, keys map[string]*yaml.Node, letter byte) {
	key := "nodes"
	if letter == 'k' && keys["nodes"] == nil {
		key = "coils"
	} else if letter == 'k' {
		w.alone(keys, "nodes", "coils")
	}
	nodes, control := w.items(w.required(n, keys, key)), w.items(keys["control"])
	if strings.IndexByte("egso", letter) >= 0 && len(nodes) == 4 && control == nil { // as SPICE lists them
		nodes, control = nodes[:2], nodes[2:]
		keys["control"] = keys["nodes"]
	}
	wanted := 2
	if letter == 'f' || letter == 'h' {
		wanted = 1
	}
	switch {
	case keys[key] == nil:
	case strings.IndexByte("rlcviefghbso", letter) >= 0 && len(nodes) != 2:
		w.failf(keys[key], "expected two nodes, found %d", len(nodes))
	case (control != nil || letter == 'o') && len(control) != wanted:
		w.failf(w.required(n, keys, "control"), "expected %d name(s) in control, found %d", wanted, len(control))
	}
	for _, node := range nodes {
		w.word(node)
	}
	if letter == 'o' {
		w.put(n, " opamp")
	}
	for _, node := range control {
		w.word(node)
	}
}

func (w *cardWriter) elementBody(n *yaml.Node, keys map[string]*yaml.Node, letter byte) {
	switch letter {
	case 'v', 'i', 'b':
		w.source(keys)
	case 'x':
		w.word(w.required(n, keys, "subcircuit"))
		for _, p := range w.entries(keys["params"], "params") {
			w.word(p.key).value("=", p.value)
		}
	case 's':
		for _, action := range [...]string{"closes", "opens"} {
			for _, time := range w.items(keys[action]) {
				w.value(action+"=", time)
			}
		}
	case 'e', 'f', 'g', 'h':
		if keys["control"] == nil {
			w.value("value=", w.required(n, keys, "value"))
			break
		}
		fallthrough
	default:
		w.value("", keys["value"])
	}
	for _, key := range [...]string{"model", "state"} {
		if keys[key] != nil {
			w.word(keys[key])
		}
	}
}

// source writes a value, which may be all that follows the nodes on a SPICE card.
func (w *cardWriter) source(keys map[string]*yaml.Node) {
	if n := keys["value"]; n != nil {
		if w.raw(n); n.Tag == "!!null" {
			w.failf(n, "expected a value")
		}
	}
	if keys["phase"] != nil && keys["ac"] == nil {
		w.failf(keys["phase"], "phase needs ac")
	}
	w.value("dc ", keys["dc"]).value("ac ", keys["ac"]).value("", keys["phase"])
}
