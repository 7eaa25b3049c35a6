package report

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"time"
)

// findBrowser returns the path of the named browser or, with no name, of an installed Chromium or Chrome.
func findBrowser(name string) (string, error) {
	if name != "" {
		path, err := exec.LookPath(name)
		if err != nil {
			return "", fmt.Errorf("--browser %s: %w", name, errors.Unwrap(err))
		}
		return path, nil
	}
	for _, name := range []string{
		"chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome",
		"/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
		"/Applications/Chromium.app/Contents/MacOS/Chromium",
		`C:\Program Files\Google\Chrome\Application\chrome.exe`,
	} {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", errors.New("a PDF is printed by Chromium or Chrome, and neither was found: install one, name one with " +
		"--browser PATH, or use --format latex, or print the HTML report from any browser")
}

// browserFlags start a browser with no window, no traffic of its own and a profile that nobody shares.
func browserFlags(profile string) []string {
	flags := []string{"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + profile}
	if os.Geteuid() == 0 { // Chromium's sandbox refuses to start as root
		flags = append(flags, "--no-sandbox")
	}
	return flags
}

// printPDF has a browser print a page.
func printPDF(ctx context.Context, browser string, page []byte) ([]byte, error) {
	scratch, err := os.MkdirTemp("", "ringdown-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	if scratch, err = filepath.Abs(scratch); err != nil {
		return nil, err
	}
	source, target := filepath.Join(scratch, "report.html"), filepath.Join(scratch, "report.pdf")
	if err := os.WriteFile(source, page, 0o600); err != nil {
		return nil, err
	}
	const patience = 2 * time.Minute
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	cmd := exec.CommandContext(ctx, browser, append(browserFlags(filepath.Join(scratch, "profile")),
		"--no-pdf-header-footer", "--print-to-pdf="+target, fileURL(source))...)
	cmd.WaitDelay = time.Second // for children that keep its output open
	output, err := cmd.CombinedOutput()
	if err == nil || errors.Is(err, exec.ErrWaitDelay) {
		if pdf, _ := os.ReadFile(target); bytes.HasPrefix(pdf, []byte("%PDF")) {
			return withoutDates(pdf), nil
		}
		err = errors.New("it wrote none")
	}
	lines := strings.Split(strings.TrimSpace(string(output)), "\n")
	return nil, fmt.Errorf("%s could not print the PDF: %w\n%s", browser, err, lines[len(lines)-1])
}

func fileURL(path string) string {
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
}

var pdfDate = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(/(?:Creation|Mod)Date \(D:)\d{14}`) })

// withoutDates makes a PDF the same from run to run. It keeps the length, on which the file's offsets rest.
func withoutDates(pdf []byte) []byte { return pdfDate().ReplaceAll(pdf, []byte("${1}19700101000000")) }
