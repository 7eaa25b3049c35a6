package main

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/netlist/expr"
)

// parseFormula reads a formula argument as a textbook writes it. It may start with its own name, as
// in "H(s) = 1/(s + 1)".
func parseFormula(text string) (*expr.Node, error) {
	if name, node, err := expr.ParseEquation(text); err == nil && isLabel(name) {
		return node, nil
	}
	node, err := expr.Parse(text, expr.Textbook)
	return node, formulaError(text, err)
}

// readFormula is parseFormula for a function of one variable, s or t. It reads at and RCs as products,
// with a note, and refuses what would be taken for a constant by mistake.
func readFormula(text, variable string, scope exact.Scope) (node *expr.Node, notes []string, err error) {
	if node, err = parseFormula(text); err != nil {
		return nil, nil, err
	}
	node, notes = expr.Separate(node, text, []string{variable}, func(name string) bool {
		_, hasValue := scope.Values[name]
		return hasValue || scope.Positive[name]
	})
	node.Walk(func(n *expr.Node) {
		for _, argument := range []string{variable, "t"} {
			if n.WrittenAsFunction(text, argument) && err == nil {
				err = &expr.Error{Offset: n.Offset, Message: fmt.Sprintf("%s is not a known function; for a product, write %[1]s*%s", n.Name, argument)}
			}
		}
	})
	return node, append(notes, lostCarets(text)...), formulaError(text, err)
}

// lostCarets gives a note for each 3e-2t, which is what copying 3e^(-2t) from a typeset page leaves, but
// which reads as 0.03t. With a mantissa of 1, the number is surely meant.
func lostCarets(texts ...string) (notes []string) {
	for _, text := range texts {
		if !strings.Contains(text, "e-") && !strings.Contains(text, "e−") {
			continue
		}
		flattened := regexp.MustCompile(`(?:^|[^\pL\d_.])(([\d.]*)e[-−]([\d.]*[st]))\b`)
		for _, match := range flattened.FindAllStringSubmatch(text, -1) {
			if whole, factor, exponent := match[1], match[2], match[3]; factor != "1" {
				notes = append(notes, fmt.Sprintf("%s is not read as an exponential; for one, write %se^(-%s)", whole, factor, exponent))
			}
		}
	}
	return notes
}

// isLabel reports whether a node is f, f(t) or F(s), which the parser takes for a product.
func isLabel(n *expr.Node) bool {
	switch n.Op {
	case expr.Mul:
		return n.Args[0].Op == expr.Name && n.Args[1].Op == expr.Name && n.Args[1].Name == "s"
	case expr.Call: // H(s)
		return n.Name == "u" && n.Args[0].Op == expr.Name && n.Args[0].Name == "s"
	}
	return n.Op == expr.Name && n.Primes == 0
}

// formulaError adds to an *expr.Error the text, with a caret under its place. Other errors, and nil,
// are returned as they are.
func formulaError(text string, err error) error {
	var fault *expr.Error
	if !errors.As(err, &fault) {
		return err
	}
	offset := min(max(fault.Offset, 0), len(text))
	before, after := excerpt(strings.TrimLeft(text[:offset], " ")), excerpt(text[offset:])
	const context = 50
	if len(before) > context {
		before = append([]rune("…"), before[len(before)-context:]...)
	}
	if len(after) > context {
		after = append(after[:context], '…')
	}
	return fmt.Errorf("%s\n  %s%s\n  %*s^", err.Error(), string(before), string(after), len(before), "")
}

// excerpt returns text with a space for each character that would move a terminal's cursor.
func excerpt(text string) []rune {
	runes := []rune(text)
	for i, r := range runes {
		if !unicode.IsPrint(r) {
			runes[i] = ' '
		}
	}
	return runes
}

// positiveScope gives names the values of --set: numbers with SI suffixes, or formulas, which may use
// one another. The symbols listed as positive are taken to be so.
func positiveScope(set map[string]string, positive []string) (exact.Scope, error) {
	scope := exact.Scope{Values: map[string]exact.Value{}, Positive: map[string]bool{}}
	for _, name := range positive {
		scope.Positive[name] = true
	}
	pending := map[string]*expr.Node{}
	for _, name := range slices.Sorted(maps.Keys(set)) {
		if name == "s" || name == "t" || name == "pi" || name == "e" {
			return scope, fmt.Errorf("--set cannot give %s a value", name)
		}
		var err error
		if pending[name], err = parseQuantity(set[name]); err != nil {
			return scope, fmt.Errorf("--set %s: %w", name, err)
		}
	}
	isPending := func(name string) bool { return pending[name] != nil }
	for len(pending) > 0 {
		names := slices.Sorted(maps.Keys(pending))
		i := slices.IndexFunc(names, func(name string) bool { return !slices.ContainsFunc(pending[name].Names(), isPending) })
		if i < 0 {
			return scope, fmt.Errorf("--set %s: the values depend on themselves", strings.Join(names, ", "))
		}
		value, err := scope.Evaluate(pending[names[i]])
		if err != nil {
			return scope, fmt.Errorf("--set %s: %w", names[i], formulaError(set[names[i]], err))
		}
		scope.Values[names[i]] = value
		delete(pending, names[i])
	}
	return scope, nil
}

// parseQuantity reads 4.7k or 10uF as a netlist does, and anything else, such as 2pi, as a formula.
func parseQuantity(text string) (*expr.Node, error) {
	units := []string{"", "f", "h", "v", "a", "s", "hz", "ohm", "ω"}
	if n, err := expr.ParseLiteral(text); err == nil && n.Suffix != "" && slices.Contains(units, strings.ToLower(n.Unit)) {
		return expr.Constant(n.Value), nil
	}
	return parseFormula(text)
}

// protectFormulas puts a space before each formula argument that starts with a minus sign, so that it
// is not taken for a flag.
func protectFormulas(root *cobra.Command, args []string) []string {
	cmd, _, err := root.Find(args)
	if err != nil || !slices.Contains([]string{"tf", "ilt", "laplace", "conv", "ode"}, cmd.Name()) {
		return args
	}
	cmd.InitDefaultHelpFlag()
	cmd.Flags().AddFlagSet(cmd.InheritedFlags())
	args = slices.Clone(args)
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		switch isFlag, takesNext := classifyArgument(cmd, args[i]); {
		case takesNext:
			i++
		case !isFlag && len(args[i]) > 1 && args[i][0] == '-':
			args[i] = " " + args[i]
		}
	}
	return args
}

// classifyArgument says whether an argument is a flag, and whether the next one is its value.
func classifyArgument(cmd *cobra.Command, arg string) (isFlag, takesNext bool) {
	if name, long := strings.CutPrefix(arg, "--"); long {
		flag := cmd.Flags().Lookup(name)
		return true, flag != nil && flag.NoOptDefVal == ""
	}
	if len(arg) < 2 || arg[0] != '-' || arg[1] >= utf8.RuneSelf {
		return false, false
	}
	flag, attached := cmd.Flags().ShorthandLookup(arg[1:2]), arg[2:]
	if flag == nil {
		return false, false
	}
	takesValue := flag.NoOptDefVal == ""
	return attached == "" || takesValue && isAttachedValue(attached), takesValue && attached == ""
}

// isAttachedValue tells -oy, -o=y and -ov(out) from -omega/s and -i' = i.
func isAttachedValue(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return first == '=' || unicode.IsLetter(first) && !strings.ContainsAny(text, " +-*/^=")
}
