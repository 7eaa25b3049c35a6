package report

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/proto"

	"github.com/ringdown-go/ringdown/internal/testtool"
)

// startBrowser starts the installed browser as the PDF printer does, and connects to it.
func startBrowser(t *testing.T) *rod.Browser {
	program := testtool.Require(t, "chromium", "chromium-browser", "google-chrome")
	profile := must(os.MkdirTemp("", "ringdown-"))
	cmd := exec.Command(program, append(browserFlags(profile), "--remote-debugging-port=0", "about:blank")...)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
		os.RemoveAll(profile)
	})
	for deadline := time.Now().Add(2 * time.Minute); time.Now().Before(deadline); time.Sleep(50 * time.Millisecond) {
		address, _ := os.ReadFile(filepath.Join(profile, "DevToolsActivePort"))
		if port, path, written := strings.Cut(string(address), "\n"); written {
			browser := rod.New().ControlURL("ws://127.0.0.1:" + port + strings.TrimSpace(path)).NoDefaultDevice().MustConnect()
			t.Cleanup(func() { _ = browser.Close() })
			return browser.Timeout(2 * time.Minute)
		}
	}
	t.Fatal("the browser did not start")
	return nil
}

// watch records a page's requests, and what it says on the console.
func watch(page *rod.Page) (events func() []string) {
	var mu sync.Mutex
	var seen []string
	record := func(event string) {
		mu.Lock()
		defer mu.Unlock()
		seen = append(seen, event)
	}
	go page.EachEvent(
		func(e *proto.NetworkRequestWillBeSent) {
			if e.Type != proto.NetworkResourceTypeDocument || !strings.HasPrefix(e.Request.URL, "file:") {
				record("request for " + e.Request.URL)
			}
		},
		func(e *proto.RuntimeExceptionThrown) { record("exception: " + e.ExceptionDetails.Text) },
		func(e *proto.RuntimeConsoleAPICalled) { record("console." + string(e.Type)) },
		func(e *proto.LogEntryAdded) { record("log: " + e.Entry.Text) },
	)()
	return func() []string {
		mu.Lock()
		defer mu.Unlock()
		return seen
	}
}

// layoutFaults lists what is wrong with a page as the browser has laid it out.
const layoutFaults = `() => {
	const faults = [], box = e => e.getBoundingClientRect();
	const fractions = [...document.querySelectorAll("mfrac")];
	if (!fractions.length) faults.push("no fractions");
	for (const f of fractions) {
		const [top, bottom] = [...f.children].map(box);
		if (!(top.height > 0 && top.bottom <= bottom.top + 1)) faults.push("not stacked: " + f.textContent);
	}
	for (const e of document.querySelectorAll("math, svg")) if (!(box(e).width > 0)) faults.push("not drawn: " + e.textContent);
	for (const e of document.querySelectorAll("math *")) if (!(e instanceof MathMLElement)) faults.push("not MathML: " + e.tagName);
	if (document.documentElement.scrollWidth > innerWidth) faults.push("wider than the screen");
	return faults.join("; ");
}`

func TestInABrowser(t *testing.T) {
	dir, entries := writeAll(t, Options{Format: HTML}, awkwardJobs(t))
	page := startBrowser(t).MustPage()
	events := watch(page)
	open := func(name string, width int) {
		loaded := page.WaitEvent(&proto.PageLoadEventFired{}) // which, unlike a listener in the page, needs no script
		page.MustSetViewport(width, 800, 1, false).MustNavigate(fileURL(filepath.Join(dir, name)))
		loaded()
	}
	for _, e := range entries {
		for _, width := range []int{1200, 360} {
			open(e.File, width)
			if faults := page.MustEval(layoutFaults).Str(); faults != "" {
				t.Errorf("%s at %d pixels: %s", e.File, width, faults)
			}
		}
	}
	open(indexFile, 360)
	if links := page.MustElements("td a"); len(links) != len(entries) {
		t.Errorf("the index has %d links", len(links))
	}

	open("awkward-é.html", 1200)
	if title, heading := page.MustInfo().Title, page.MustElement("h1").MustText(); title != awkwardTitle || heading != awkwardTitle {
		t.Errorf("the title is %q and the heading %q", title, heading)
	}
	requireAll(t, "the page", page.MustEval(`() => document.body.textContent`).Str(), "=5−4e−1000tV")
	checkReadout(t, page)
	if seen := events(); len(seen) > 0 {
		t.Errorf("the pages are not quiet: %q", seen)
	}

	// The watch itself must be able to see something.
	page.MustEval(`() => console.error("seen")`)
	for i := 0; len(events()) == 0; i++ {
		if time.Sleep(10 * time.Millisecond); i > 6000 {
			t.Fatal("the watch sees nothing")
		}
	}

	if err := (proto.EmulationSetScriptExecutionDisabled{Value: true}).Call(page); err != nil {
		t.Fatal(err)
	}
	open("series-rlc.html", 1200)
	if faults := page.MustEval(layoutFaults).Str(); faults != "" || page.MustHas(".readout") || len(page.MustElements("svg")) != 5 {
		t.Errorf("without scripts: %s", faults)
	}
}

// checkReadout points at the waveform of lowPass above the label of 2 ms.
func checkReadout(t *testing.T, page *rod.Page) {
	point := page.MustEval(`() => {
		const svg = document.querySelector("[data-readout] svg");
		svg.scrollIntoView({block: "center"});
		const labels = [...svg.querySelectorAll("text[text-anchor=middle]")].filter(e => e.textContent == "2");
		const label = labels.at(-1).getBoundingClientRect();
		return {x: label.x + label.width / 2, y: label.y - 80};
	}`)
	readout := page.MustElement(".readout")
	if readout.MustVisible() {
		t.Error("the readout shows before the pointer comes")
	}
	page.Mouse.MustMoveTo(point.Get("x").Num(), point.Get("y").Num())
	text := readout.MustWaitVisible().MustText()
	match := regexp.MustCompile(`^t = (\S+) ms\nv\(o_1#\) = (\S+) V\nzero-input = (\S+) mV\nzero-state = (\S+) V$`).FindStringSubmatch(text)
	if match == nil {
		t.Fatalf("the readout is %q", text)
	}
	decay := math.Exp(-must(strconv.ParseFloat(match[1], 64)))
	for i, want := range [][2]float64{{2, 0.03}, {5 - 4*decay, 1e-5}, {1000 * decay, 1e-3}, {5 - 5*decay, 1e-5}} {
		if got := must(strconv.ParseFloat(match[i+1], 64)); math.Abs(got-want[0]) > want[1] {
			t.Errorf("line %d of the readout is %g, not %g", i+1, got, want[0])
		}
	}
	page.Mouse.MustMoveTo(2, 2)
	readout.MustWaitInvisible()
}
