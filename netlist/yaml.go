package netlist

import (
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"
)

// A yamlReader walks a YAML document and writes the cards that it stands for. Scalars are taken as
// text, so no, on and 010 are names, and 0.1 never passes through a float.
type yamlReader struct {
	*loader
	file  string
	whole place
	lines []string
	depth int
}

func (l *loader) loadYAML(d *deck, text string) {
	d.fromYAML = true
	y := &yamlReader{loader: l, file: d.file, whole: fileAt(d.file), lines: strings.Split(text, "\n")}
	if len(text) > maxYAMLBytes {
		_ = l.stop(fileAt(d.file).errorf("a YAML netlist is past the size limit of %d MiB", maxYAMLBytes>>20))
		return
	}
	var document, second yaml.Node
	decoder := yaml.NewDecoder(strings.NewReader(text))
	err := decoder.Decode(&document)
	if err == nil {
		if err = decoder.Decode(&second); err == nil && !isNull(second.Content[0]) {
			y.failf(&second, "a file holds one netlist, and a second document starts here")
		}
	}
	if err != nil && !errors.Is(err, io.EOF) {
		_ = l.stop(y.syntaxError(err))
	} else if len(document.Content) > 0 {
		d.cards = l.nest(l.splice(y.netlist(d, document.Content[0]), false))
	}
}

// syntaxError places an error of the YAML parser, which reads "yaml: line 3: problem".
func (y *yamlReader) syntaxError(err error) error {
	message, line := strings.TrimPrefix(err.Error(), "yaml: "), 1
	if head, rest, ok := strings.Cut(message, ": "); ok {
		if n, err := strconv.Atoi(strings.TrimPrefix(head, "line ")); err == nil {
			message, line = rest, n
		}
	}
	if strings.Contains(message, "did not find expected") && strings.Contains(message, "',' or") {
		line++ // for these the parser counts lines from 0
		message += "; quote a value that holds brackets, commas or colons"
	}
	at := y.piece(&yaml.Node{Line: min(line, len(y.lines))})
	if strings.HasPrefix(strings.TrimLeft(at.line, " "), "\t") {
		message += "; YAML is indented with spaces, not tabs"
	}
	return Diagnostic{Pos: at.pos, Message: "this is not valid YAML: " + message, Source: at.line}
}

func (y *yamlReader) piece(n *yaml.Node) piece {
	p := piece{pos: Pos{y.file, n.Line, n.Column}}
	if n.Line >= 1 && n.Line <= len(y.lines) {
		p.line = y.lines[n.Line-1]
	}
	if n.Style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0 {
		p.pos.Column++
	}
	return p
}

func (y *yamlReader) place(n *yaml.Node) place {
	return place{card: &card{pieces: []piece{y.piece(n)}}}
}

func (y *yamlReader) failf(n *yaml.Node, format string, args ...any) {
	y.report(y.place(n).errorf(format, args...))
}

// follow resolves an alias. Every visit is paid for, which bounds aliases of aliases.
func (y *yamlReader) follow(n *yaml.Node) *yaml.Node {
	if n.Kind == yaml.AliasNode {
		n = n.Alias
	}
	if y.spend(y.whole, 4+4*len(n.Content)+len(n.Value)/8) != nil {
		return &yaml.Node{Kind: yaml.ScalarNode}
	}
	return n
}

func isNull(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.Value == "" && n.Style == 0 }

func isOpen(n *yaml.Node) bool {
	return n.Kind == yaml.ScalarNode && n.Style == 0 && strings.Count(n.Value, "(") > strings.Count(n.Value, ")")
}

// joined undoes YAML's split of an unquoted v(a,b) at its comma.
func (y *yamlReader) joined(head, tail *yaml.Node) *yaml.Node {
	both := *head
	both.Value += "," + tail.Value
	return y.follow(&both)
}

// items returns the items of a list; anything else is a list of one.
func (y *yamlReader) items(n *yaml.Node) (items []*yaml.Node) {
	if n == nil {
		return nil
	}
	if n = y.follow(n); n.Kind != yaml.SequenceNode {
		if isNull(n) {
			return nil
		}
		return []*yaml.Node{n}
	}
	for _, item := range n.Content {
		if item = y.follow(item); y.spend(y.whole, 16) != nil {
			return nil
		}
		if last := len(items) - 1; last >= 0 && n.Style&yaml.FlowStyle != 0 && isOpen(items[last]) {
			items[last] = y.joined(items[last], item)
		} else {
			items = append(items, item)
		}
	}
	return items
}

// An entry is a key with its value.
type entry struct{ key, value *yaml.Node }

// entries returns the entries of a mapping, with those that << merges in after its own.
func (y *yamlReader) entries(n *yaml.Node, what string) (entries []entry) {
	if n == nil {
		return nil
	}
	if n = y.follow(n); n.Kind != yaml.MappingNode || y.depth > maxNesting {
		if y.depth > maxNesting {
			_ = y.stop(y.place(n).errorf("the document is nested past the limit of %d, or holds itself", maxNesting))
		} else if !isNull(n) {
			y.failf(n, "expected %s, as keys with values", what)
		}
		return nil
	}
	own, merged := y.pairs(n, what)
	seen := map[string]bool{}
	for i, e := range append(own, merged...) {
		if key := strings.ToLower(e.key.Value); !seen[key] {
			seen[key], entries = true, append(entries, e)
		} else if i < len(own) {
			y.failf(e.key, "%s is given twice", clip(e.key.Value))
		}
	}
	return entries
}

func (y *yamlReader) pairs(n *yaml.Node, what string) (own, merged []entry) {
	for pair := range slices.Chunk(n.Content, 2) {
		e, last := entry{y.follow(pair[0]), y.follow(pair[1])}, len(own)-1
		split := last >= 0 && n.Style&yaml.FlowStyle != 0 && isNull(e.value) && e.key.Value != ""
		switch {
		case e.key.Value == "<<":
			y.depth++
			for _, source := range y.items(e.value) {
				merged = append(merged, y.entries(source, what)...)
			}
			y.depth--
		case split && (isOpen(own[last].value) || isDigit(e.key.Value[0])): // the latter is a decimal comma
			own[last].value = y.joined(own[last].value, e.key)
		default:
			own = append(own, e)
		}
	}
	return own, merged
}

// record returns a mapping's values by key, and refuses any key that is not in the list.
func (y *yamlReader) record(n *yaml.Node, what, keys string) map[string]*yaml.Node {
	values := map[string]*yaml.Node{}
	for _, e := range y.entries(n, what) {
		if key := strings.ToLower(e.key.Value); isListed(keys, key) && !strings.Contains(key, " ") {
			values[key] = e.value
		} else if hint := suggest(key, strings.Fields(keys)); hint != "" {
			y.failf(e.key, "unknown key %q in %s%s", clip(e.key.Value), what, hint)
		} else {
			y.failf(e.key, "unknown key %q in %s; the keys are: %s", clip(e.key.Value), what, strings.Join(strings.Fields(keys), ", "))
		}
	}
	return values
}

// scalar returns a node's text on one line. An unquoted {2*r}, which YAML takes for a mapping, is text too.
func (y *yamlReader) scalar(n *yaml.Node) string {
	if n.Kind == yaml.MappingNode && n.Style&yaml.FlowStyle != 0 {
		var parts []string
		for pair := range slices.Chunk(n.Content, 2) {
			if pair[0].Kind == yaml.ScalarNode && isNull(pair[1]) {
				parts = append(parts, pair[0].Value)
			}
		}
		if 2*len(parts) == len(n.Content) {
			return "{" + strings.Join(parts, ",") + "}"
		}
	}
	text := strings.TrimSpace(strings.ReplaceAll(n.Value, "\n", " "))
	if n.Kind != yaml.ScalarNode || text == "" {
		y.failf(n, "expected a single value")
		return "1"
	}
	return text
}

// A cardWriter puts a card together from a document's nodes.
type cardWriter struct {
	*yamlReader
	text   strings.Builder
	pieces []piece
}

func (y *yamlReader) write(at *yaml.Node, start string) *cardWriter {
	w := &cardWriter{yamlReader: y}
	return w.put(at, start)
}

// put adds text that has its source at a node.
func (w *cardWriter) put(at *yaml.Node, text string) *cardWriter {
	p := w.piece(at)
	p.offset = w.text.Len()
	w.pieces = append(w.pieces, p)
	w.text.WriteString(text)
	return w
}

// raw adds a node's text as SPICE would have it.
func (w *cardWriter) raw(n *yaml.Node) *cardWriter { return w.put(n, " ").put(n, w.plainText(n)) }

func (w *cardWriter) plainText(n *yaml.Node) string { return strings.Map(plain, w.scalar(n)) }

// word adds a name, which must not be able to pass for more than one.
func (w *cardWriter) word(n *yaml.Node) *cardWriter {
	text := w.plainText(n)
	s := scanner{card: &card{text: text, pieces: []piece{{}}}}
	if s.word("").text != text {
		w.failf(n, "%q cannot be a name: it holds a space, a comma, a bracket or =", clip(text))
		text = "_"
	}
	if w.text.Len() > 0 {
		w.text.WriteByte(' ')
	}
	return w.put(n, text)
}

// value adds an expression after a prefix such as "ic=", if the node is there.
func (w *cardWriter) value(prefix string, n *yaml.Node) *cardWriter {
	if n == nil {
		return w
	}
	text := w.plainText(n)
	if n.Tag == "!!null" {
		w.failf(n, "expected a value")
	}
	if strings.Count(text, "{") != strings.Count(text, "}") || strings.Index(text, "}") < strings.Index(text, "{") {
		w.failf(n, "the braces do not match")
		text = "1"
	}
	w.put(n, " "+prefix+"{").put(n, text).text.WriteByte('}')
	return w
}

func (w *cardWriter) card() *card {
	return (&card{text: w.text.String(), pieces: w.pieces, strict: true}).classify()
}
