package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// TestTranscripts runs the commands in the console blocks of the README and the docs, and compares what
// they print with the page. With RINGDOWN_UPDATE=1 it rewrites the pages.
func TestTranscripts(t *testing.T) {
	root, err := filepath.Abs(filepath.Join("..", ".."))
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	if err := os.CopyFS("examples", os.DirFS(filepath.Join(root, "examples"))); err != nil {
		t.Fatal(err)
	}
	for _, page := range []string{
		"README.md", "docs/commands.md", "docs/symbolic.md", "docs/json.md", "docs/laplace.md",
		"docs/transfer.md", "docs/sweep.md", "docs/check.md", "docs/reports.md",
	} {
		t.Run(page, func(t *testing.T) { checkTranscripts(t, filepath.Join(root, page)) })
	}
}

func checkTranscripts(t *testing.T, path string) {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	page := strings.ReplaceAll(string(data), "\r\n", "\n")
	transcript := regexp.MustCompile("(?s)```console\n\\$ ringdown ([^\n]*)\n.*?```\n")
	word := regexp.MustCompile(`'([^']*)'|"([^"]*)"|(\S+)`)
	if found, want := len(transcript.FindAllString(page, -1)), strings.Count(page, "$ ringdown"); found != want || found == 0 {
		t.Fatalf("%d of the page's %d commands are in transcripts", found, want)
	}
	fresh := transcript.ReplaceAllStringFunc(page, func(block string) string {
		command := transcript.FindStringSubmatch(block)[1]
		var args []string
		for _, match := range word.FindAllStringSubmatch(command, -1) {
			args = append(args, strings.Join(match[1:], ""))
		}
		var out strings.Builder
		run(t.Context(), args, strings.NewReader(""), &out, &out)
		return "```console\n$ ringdown " + command + "\n" + out.String() + "```\n"
	})
	if os.Getenv("RINGDOWN_UPDATE") != "" {
		if err := os.WriteFile(path, []byte(fresh), 0o600); err != nil {
			t.Fatal(err)
		}
	} else if difference := cmp.Diff(page, fresh); difference != "" {
		t.Errorf("the page is out of date (RINGDOWN_UPDATE=1 rewrites it):\n%s", difference)
	}
}
