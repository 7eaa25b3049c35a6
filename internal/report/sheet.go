package report

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/ringdown-go/ringdown/internal/textfile"
	"github.com/ringdown-go/ringdown/netlist"
	"github.com/ringdown-go/ringdown/netlist/expr"
)

// record is a line of a CSV file, without the empty fields at its end.
type record struct {
	pos    netlist.Pos
	fields []string
}

func (r record) field(i int) string {
	if i < len(r.fields) {
		return r.fields[i]
	}
	return ""
}

// sheet is a CSV file as a spreadsheet saves it: in any encoding, with any separator and decimal mark.
type sheet struct {
	header  record
	records []record
	decimal string // the mark that the file's unambiguous numbers use; "" if they do not say
	comma   rune   // the separator
	legacy  bool   // it is not Unicode, and was read as Windows-1252
}

// readSheet takes for the header the first line that names something settable. The separator is the
// one with which that line names the most.
func readSheet(path string, isSettable func(string) bool) (*sheet, error) {
	fault := func(message string) error { return netlist.Diagnostic{Pos: netlist.Pos{File: path}, Message: message} }
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fault("cannot read it: " + errors.Unwrap(err).Error())
	}
	text, legacy, err := textfile.Decode(data)
	if err != nil {
		return nil, fault("this is not a text file: save the sheet as CSV in UTF-8")
	}
	var best *sheet
	var bestErr error
	most := 0
	for _, comma := range ",;\t|" {
		records, err := readRecords(path, text, comma)
		if at, names := findHeader(records, isSettable); names > most {
			best, bestErr, most = &sheet{header: records[at], records: records[at+1:], comma: comma, legacy: legacy}, err, names
		}
	}
	switch {
	case best == nil:
		return nil, fault("no line names a parameter, symbol or element of the netlist: the header should, as in name,R1,C1")
	case bestErr != nil:
		return nil, bestErr
	case len(best.records) == 0:
		return nil, fault("there is no row under the header")
	}
	best.findDecimalMark()
	return best, nil
}

// readRecords returns the lines that hold something, as far as they can be read.
func readRecords(path, text string, comma rune) (records []record, err error) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = comma, -1, comma != '\t'
	for {
		fields, err := reader.Read()
		var fault *csv.ParseError
		if errors.As(err, &fault) {
			return records, netlist.Diagnostic{Pos: netlist.Pos{File: path, Line: fault.StartLine}, Message: fault.Err.Error()}
		} else if errors.Is(err, io.EOF) {
			return records, nil
		}
		for i, field := range fields {
			fields[i] = strings.TrimSpace(field)
		}
		for len(fields) > 0 && fields[len(fields)-1] == "" {
			fields = fields[:len(fields)-1]
		}
		if line, _ := reader.FieldPos(0); len(fields) > 0 {
			records = append(records, record{netlist.Pos{File: path, Line: line}, fields})
		}
	}
}

func findHeader(records []record, isSettable func(string) bool) (at, names int) {
	const searched = 20
	for at, r := range records[:min(len(records), searched)] {
		for _, field := range r.fields {
			if isName(field) && isSettable(field) {
				names++
			}
		}
		if names > 0 {
			return at, names
		}
	}
	return 0, 0
}

func isName(field string) bool {
	return field != "" && !unicode.IsDigit(rune(field[0])) && !strings.ContainsAny(field, " \t\n,;|=")
}

func (s *sheet) holds(column int, is func(string) bool) bool {
	return slices.ContainsFunc(s.records, func(r record) bool { return is(r.field(column)) })
}

// numeral matches a sign, digits with any marks among them, and an exponent or a suffix.
var numeral = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^([-+−]?)([.,]?\d(?:[\d.,]|[ '’]\d{3})*)([eE][-+]?\d+)? ?((?:[\pL\pS]+\d*)?)$`)
})

// grouped matches digits in threes, as in 1,000 and 12.500.000.
var grouped = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[1-9]\d{0,2}([., '’]\d{3})+$`) })

// decimalMark returns the decimal mark that digits show, or "" if they have none or could be read either way.
func decimalMark(digits string) string {
	last := strings.LastIndexAny(digits, ".,")
	if last < 0 {
		return ""
	}
	mark := digits[last : last+1]
	if grouped().MatchString(digits) && strings.Trim(strings.ReplaceAll(digits, mark, ""), "0123456789") == "" {
		return ""
	}
	return mark
}

// findDecimalMark takes the mark on which the numbers agree, if they do.
func (s *sheet) findDecimalMark() {
	marks := map[string]bool{}
	for _, r := range s.records {
		for _, field := range r.fields {
			if parts := numeral().FindStringSubmatch(field); parts != nil {
				marks[decimalMark(parts[2])] = true
			}
		}
	}
	if marks["."] != marks[","] {
		s.decimal = map[bool]string{true: ".", false: ","}[marks["."]]
	}
}

// formulaField matches the only arithmetic that a field may hold: a fraction, or anything in braces. A
// date, a range such as 1-2, or an accountant's (3) would otherwise pass for some other number.
var formulaField = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(-?\d+/\d+|\{.*\})$`) })

func isNumber(field string) bool {
	return numeral().MatchString(field) || formulaField().MatchString(field)
}

// number returns a field as a netlist writes it. It never guesses between 1,500 and 1.5.
func (s *sheet) number(field string) (string, error) {
	if field == "" {
		return "", errors.New("the value is missing")
	}
	text := field
	if parts := numeral().FindStringSubmatch(field); parts != nil {
		digits, err := s.plainDigits(parts[2], parts[3]+parts[4] != "")
		if err != nil {
			return "", fmt.Errorf("%q %w", field, err)
		}
		text = strings.NewReplacer("−", "-", "+", "").Replace(parts[1]) + digits + parts[3] + parts[4]
	}
	if node, err := expr.Parse(text, expr.Netlist); err == nil && isNumber(field) {
		if _, constant := node.Float(); constant {
			return text, nil
		}
	}
	return "", fmt.Errorf("%q is not a number", field)
}

// plainDigits writes digits with a decimal point and no grouping. Those that an exponent or a suffix
// scales are not grouped.
func (s *sheet) plainDigits(digits string, scaled bool) (string, error) {
	mark := decimalMark(digits)
	if marks := strings.Count(digits, ".") + strings.Count(digits, ","); mark == "" && marks == 1 {
		switch own := strings.Trim(digits, "0123456789"); {
		case s.decimal != "":
			mark = s.decimal
		case scaled, own == "." && s.comma != ';', own == "," && s.comma == ';':
			mark = own
		default:
			return "", errors.New("may have a decimal mark or a thousands separator: save the sheet without digit grouping")
		}
	}
	whole, fraction, hasFraction := digits, "", false
	if mark != "" {
		whole, fraction, hasFraction = strings.Cut(digits, mark)
	}
	isDigits := func(text string) bool { return strings.Trim(text, "0123456789") == "" }
	if !isDigits(fraction) || !isDigits(whole) && !grouped().MatchString(whole) {
		return "", errors.New("is not a number")
	}
	if whole = strings.NewReplacer(".", "", ",", "", " ", "", "'", "", "’", "").Replace(whole); hasFraction {
		return whole + "." + fraction, nil
	}
	return whole, nil
}
