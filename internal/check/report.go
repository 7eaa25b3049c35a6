package check

import (
	"encoding/xml"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"
	"time"

	"github.com/ringdown-go/ringdown/internal/textfile"
)

// details returns the problems and the differences, at most so many of each kind; 0 is no limit.
func (r Result) details(limit int) []string {
	var lines []string
	list := func(count int, item func(i int) string) {
		for i := range count {
			if i == limit && limit > 0 && count > limit+1 {
				lines = append(lines, fmt.Sprintf("and %d more (--verbose shows all)", count-limit))
				return
			}
			for line := range strings.Lines(item(i)) {
				lines = append(lines, textfile.Printable(strings.TrimSuffix(line, "\n")))
			}
		}
	}
	list(len(r.Problems), func(i int) string { return r.Problems[i] })
	list(len(r.Differences), func(i int) string { return r.Differences[i].String() })
	if r.Plot != "" {
		lines = append(lines, "plot: "+textfile.Printable(r.Plot))
	}
	return lines
}

// Text writes the result for a terminal. Unless verbose, it is empty for a pass and brief for a failure.
func (r Result) Text(verbose bool) string {
	name, limit := textfile.Printable(r.Path), 8
	if verbose {
		limit = 0
	}
	switch {
	case r.Failed():
		return "FAIL  " + name + "\n      " + strings.Join(r.details(limit), "\n      ") + "\n"
	case r.Status == Skipped:
		return "skip  " + name + ": " + strings.Join(r.details(0), " ") + "\n"
	case r.Status == Written:
		return "wrote " + name + ".golden\n"
	case verbose:
		return "ok    " + name + "\n"
	}
	return ""
}

// Summary counts results by status.
type Summary struct {
	Passed  int `json:"passed"`
	Written int `json:"written"`
	Failed  int `json:"failed"`
	Broken  int `json:"broken"`
	Skipped int `json:"skipped"`
}

// Add counts one more result.
func (s *Summary) Add(r Result) {
	switch r.Status {
	case Passed:
		s.Passed++
	case Written:
		s.Written++
	case Failed:
		s.Failed++
	case Broken:
		s.Broken++
	case Skipped:
		s.Skipped++
	}
}

// OK reports whether nothing failed.
func (s Summary) OK() bool { return s.Failed+s.Broken == 0 }

// String writes "18 passed, 2 failed".
func (s Summary) String() string {
	text := strconv.Itoa(s.Passed) + " passed"
	names := []string{"written", "failed", "skipped"}
	for i, count := range []int{s.Written, s.Failed + s.Broken, s.Skipped} {
		if count > 0 {
			text += fmt.Sprintf(", %d %s", count, names[i])
		}
	}
	return text
}

type junitSuite struct {
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Skipped  int         `xml:"skipped,attr"`
	Time     string      `xml:"time,attr"`
	Cases    []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string       `xml:"name,attr"`
	Class   string       `xml:"classname,attr"`
	Time    string       `xml:"time,attr"`
	Failure *junitDetail `xml:"failure"`
	Error   *junitDetail `xml:"error"`
	Skipped *junitDetail `xml:"skipped"`
}

type junitDetail struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// WriteJUnit writes a test case for each result. A broken circuit is an error, and any other fault a
// failure. What XML cannot hold of a name becomes U+FFFD.
func WriteJUnit(w io.Writer, results []Result) error {
	const detailLimit = 100
	seconds := func(d time.Duration) string { return strconv.FormatFloat(d.Seconds(), 'f', 3, 64) }
	var summary Summary
	var total time.Duration
	cases := make([]junitCase, len(results))
	for i, r := range results {
		summary.Add(r)
		total += r.Duration
		cases[i] = junitCase{Name: r.Name, Class: strings.ReplaceAll(path.Join("ringdown", path.Dir(r.Name)), "/", "."), Time: seconds(r.Duration)}
		if lines := r.details(detailLimit); len(lines) > 0 {
			switch detail := (&junitDetail{lines[0], strings.Join(lines, "\n")}); r.Status {
			case Broken:
				cases[i].Error = detail
			case Skipped:
				cases[i].Skipped = &junitDetail{Message: detail.Message}
			default:
				cases[i].Failure = detail
			}
		}
	}
	if _, err := io.WriteString(w, xml.Header); err != nil {
		return err
	}
	encoder := xml.NewEncoder(w)
	encoder.Indent("", "  ")
	err := encoder.Encode(struct {
		XMLName xml.Name   `xml:"testsuites"`
		Suite   junitSuite `xml:"testsuite"`
	}{Suite: junitSuite{"ringdown check", len(results), summary.Failed, summary.Broken, summary.Skipped, seconds(total), cases}})
	if err == nil {
		_, err = io.WriteString(w, "\n")
	}
	return err
}
