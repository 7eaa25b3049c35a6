package chart

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"io"
	"math"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ringdown-go/ringdown/internal/testtool"
)

// document is an SVG read back.
type document struct {
	ViewBox string `xml:"viewBox,attr"`
	Paths   []struct {
		D      string `xml:"d,attr"`
		Stroke string `xml:"stroke,attr"`
		Fill   string `xml:"fill,attr"`
	} `xml:"g>path"`
	Texts []string `xml:"g>text"`
	areas []Area
}

func read(t *testing.T, c Chart) document {
	t.Helper()
	svg, areas, err := InlineSVG(c)
	if err != nil {
		t.Fatal(err)
	}
	d := document{areas: areas}
	if err := xml.Unmarshal([]byte(svg), &d); err != nil {
		t.Fatal(err)
	}
	return d
}

// polylines decodes path data into page coordinates, as x + iy.
func polylines(data string) [][]complex128 {
	var lines [][]complex128
	number := regexp.MustCompile(`-?[\d.]+`)
	for _, part := range strings.Split(data, "M")[1:] {
		var line []complex128
		var at complex128
		for pair := range slices.Chunk(number.FindAllString(part, -1), 2) {
			x, _ := strconv.ParseFloat(pair[0], 64)
			y, _ := strconv.ParseFloat(pair[1], 64)
			at += complex(x, y)
			line = append(line, at)
		}
		lines = append(lines, line)
	}
	return lines
}

// drawn is the lines of a colour in the units of the data, as a page's script would find them.
func (d document) drawn(stroke string, a Area) [][]complex128 {
	var lines [][]complex128
	for _, path := range d.Paths {
		for _, line := range polylines(path.D) {
			if y := imag(line[0]); path.Stroke != stroke || y < a.Y || y > a.Y+a.Height {
				continue
			}
			for i, p := range line {
				across, down := (real(p)-a.X)/a.Width, (imag(p)-a.Y)/a.Height
				x := a.XMin + across*(a.XMax-a.XMin)
				if a.LogX {
					x = a.XMin * math.Pow(a.XMax/a.XMin, across)
				}
				line[i] = complex(x, a.YMax-down*(a.YMax-a.YMin))
			}
			lines = append(lines, line)
		}
	}
	return lines
}

const soleColor = "#0072b2"

func curveOf(t *testing.T, c Curve) [][]complex128 {
	t.Helper()
	d := read(t, Waveforms{Panels: []Panel{{Curves: []Curve{c}}}})
	return d.drawn(soleColor, d.areas[0])
}

func near(a, b complex128) bool {
	return math.Abs(real(a-b)) < 0.01 && math.Abs(imag(a-b)) < 0.01
}

func render(t *testing.T, c Chart, format Format) []byte {
	t.Helper()
	var b bytes.Buffer
	if err := Write(&b, c, format); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

func TestEverythingStaysOnThePage(t *testing.T) {
	for name, c := range gallery() {
		p, err := paint(c, SVG)
		if err != nil {
			t.Fatal(name, err)
		}
		for _, s := range p.shapes {
			for _, point := range slices.Concat(s.lines...) {
				if inside := point.X >= 0 && point.X <= pageWidth && point.Y <= 0 && point.Y >= -p.height(); !inside {
					t.Fatalf("%s: a shape reaches %v", name, point)
				}
			}
		}
		for _, l := range p.labels {
			width := p.measure(l.text, l.size)
			if left := float64(l.at.X) - float64(l.anchor)*float64(width); !l.upright && (left < 0 || left+float64(width) > pageWidth) {
				t.Errorf("%s: %q runs off the page", name, l.text)
			}
		}
	}
}

func TestJumpsAreVerticalAndGapsAreOpen(t *testing.T) {
	got := curveOf(t, Curve{
		T: []float64{-1, -0.5, 0, 0, 1, 2, 3, 4},
		Y: []float64{0, 0, 0, 2, 2, math.NaN(), 1, 0},
	})
	want := [][]complex128{{-1, 0, 2i, 1 + 2i}, {3 + 1i, 4}}
	if !slices.EqualFunc(got, want, func(a, b []complex128) bool { return slices.EqualFunc(a, b, near) }) {
		t.Errorf("drew %v, want %v", got, want)
	}
}

func TestThinningKeepsTheEnvelope(t *testing.T) {
	c := sampled(Total, "", 0, 1, 200_000, ringing(1, 1, 6e4))
	c.Y[150_000] = 2
	line := curveOf(t, c)[0]
	if len(line) > 4*2*pageWidth {
		t.Errorf("%d points were kept", len(line))
	}
	if !slices.ContainsFunc(line, func(p complex128) bool { return near(p, 0.75+2i) }) {
		t.Error("the spike is lost")
	}
	for at := 0.01; at < 1; at += 0.02 {
		for _, sign := range []float64{-1, 1} {
			want := complex(at, sign*math.Exp(-at))
			if !slices.ContainsFunc(line, func(p complex128) bool { return near(p, want) }) {
				t.Errorf("the envelope misses %v", want)
			}
		}
	}
}

func TestBodeFollowsTheResponse(t *testing.T) {
	d := read(t, Bode{Curves: []Response{lowPass("", 0.5, 10, 1e5)}})
	line := d.drawn(soleColor, d.areas[0])[0]
	if len(line) < 10 {
		t.Fatalf("only %d points", len(line))
	}
	for _, p := range line {
		w := real(p) / 1000
		if want := -10 * math.Log10(1-w*w+w*w*w*w); math.Abs(imag(p)-want) > 0.1 {
			t.Errorf("at %g Hz the gain is drawn as %g dB, want %g", real(p), imag(p), want)
		}
	}
}

func TestPolesAreWhereTheyBelong(t *testing.T) {
	d := read(t, poleMap())
	a := d.areas[0]
	var centres []complex128
	for _, stroke := range d.drawn("#d55e00", a) {
		centres = append(centres, (stroke[0]+stroke[1])/2)
	}
	if want := []complex128{-4 + 2i, -4 + 2i, -4 - 2i, -4 - 2i, -1, -1}; !slices.EqualFunc(centres, want, near) {
		t.Errorf("crosses at %v, want %v", centres, want)
	}
	if ratio := (a.XMax - a.XMin) / a.Width / ((a.YMax - a.YMin) / a.Height); math.Abs(ratio-1) > 1e-9 {
		t.Errorf("the scales differ by %g", ratio)
	}
}

func TestLabels(t *testing.T) {
	charts := gallery()
	for name, wanted := range map[string][]string{
		"rlc":         {"Time [ms]", "v(out) [V]", "i(L1) [mA]", "−10", "zero-input"},
		"impulses":    {awkwardText, "3δ", "2δ", "δ", "−δ", "1e−6·δ′"},
		"sweep100":    {"R1 = 1 Ω", "R1 = 100 Ω"},
		"dense":       {"Dense 電圧"},
		"awkward":     {"5.000001", "Values that are infinite or undefined are left out."},
		"bode":        {"10 Hz", "1 kHz", "100 kHz", "−180", "Gain [dB]"},
		"poles":       {"−4 + 2j", "−1 (2)", "2 (3)", "region of convergence"},
		"poles-stiff": {"Re s [Mrad/s]", "−1", "−20"},
		"locus":       {"critically damped, R1 = 20 Ω", "start", "end"},
	} {
		texts := read(t, charts[name]).Texts
		for _, want := range wanted {
			if !slices.Contains(texts, want) {
				t.Errorf("%s lacks %q among %q", name, want, texts)
			}
		}
	}
}

func TestControlCharactersLeaveTheSVGValid(t *testing.T) {
	if got, want := read(t, PoleZero{Title: "a\x00b\tc\xff"}).Texts[0], "a[U+0000]b c\uFFFD"; got != want {
		t.Errorf("the title is %q, want %q", got, want)
	}
}

func TestOutputRepeats(t *testing.T) {
	for _, format := range []Format{SVG, PNG, PDF} {
		if !bytes.Equal(render(t, jumpsAndImpulses(), format), render(t, jumpsAndImpulses(), format)) {
			t.Errorf("two %s files differ", format)
		}
	}
}

func TestPNGAgreesWithSVG(t *testing.T) {
	c := Waveforms{Panels: []Panel{{Curves: []Curve{{T: []float64{0, 1}, Y: []float64{3, 3}}}}}}
	img, err := png.Decode(bytes.NewReader(render(t, c, PNG)))
	if err != nil {
		t.Fatal(err)
	}
	a := read(t, c).areas[0]
	y := a.Y + a.Height*(a.YMax-3)/(a.YMax-a.YMin)
	if r, g, b, _ := img.At(int(2*a.X+a.Width), int(2*y)).RGBA(); r>>8<<16|g>>8<<8|b>>8 != blue {
		t.Errorf("the curve's pixel is %x %x %x", r, g, b)
	}
}

func TestPDFKeepsText(t *testing.T) {
	c := jumpsAndImpulses()
	c.Title += " 🙂"
	extract := exec.Command(testtool.Require(t, "pdftotext"), "-", "-")
	extract.Stdin = bytes.NewReader(render(t, c, PDF))
	text, err := extract.Output()
	if want := awkwardText + " [U+1F642]"; err != nil || !strings.Contains(string(text), want) {
		t.Errorf("pdftotext gave %q, %v; want %q in it", text, err, want)
	}
}

func TestBadDataIsRefused(t *testing.T) {
	wave := func(c Curve) Chart { return Waveforms{Panels: []Panel{{Curves: []Curve{c}}}} }
	for want, c := range map[string]Chart{
		"no waveform":           Waveforms{},
		"too many":              Waveforms{Panels: make([]Panel, MaxPanels+1)},
		"1 times but 0 values":  wave(Curve{T: []float64{0}}),
		"number 2 is 0":         wave(Curve{T: []float64{1, 0}, Y: []float64{0, 0}}),
		"unknown role":          wave(Curve{Role: -1}),
		"no frequency response": Bode{},
		"cannot show 0 Hz":      Bode{Curves: []Response{{Hz: []float64{0}}}},
		"too far out":           PoleZero{Poles: []Point{{At: complex(math.Inf(1), 0)}}},
	} {
		if err := Write(io.Discard, c, SVG); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestFormatOf(t *testing.T) {
	for path, want := range map[string]Format{"a.svg": SVG, "b.c/D.PNG": PNG, "e.pdf": PDF, "f.jpg": "", "svg": ""} {
		if got, err := FormatOf(path); got != want || (err != nil) != (want == "") {
			t.Errorf("FormatOf(%q) = %q, %v", path, got, err)
		}
	}
}

func TestExtremeRangesGiveFiniteDrawings(t *testing.T) {
	values := []float64{0, 5e-324, -1e-300, 2e-295, 1e-9, 1, 1 + 1e-15, 1 + 1e-9, -3, 1e306, -1e306, math.MaxFloat64}
	for _, a := range values {
		for _, b := range values {
			both, z := []float64{min(a, b), max(a, b)}, complex(a, b)
			for _, c := range []Chart{
				Waveforms{Panels: []Panel{{Curves: []Curve{{T: both, Y: both, Impulses: []Impulse{{a, 0, b}}}}}}},
				Bode{Curves: []Response{{"", both, both, both}}},
				PoleZero{Poles: []Point{{z, 2}}, ROC: &Strip{a, b}},
				Locus{Branches: [][]complex128{{z, complex(b, a)}}},
			} {
				p, err := paint(c, SVG)
				if err != nil {
					continue // refused, as data out of range may be
				}
				for _, s := range p.shapes {
					for _, point := range slices.Concat(s.lines...) {
						if !drawable(float64(point.X+point.Y)) || point.X > pageWidth || point.Y > 0 {
							t.Fatalf("%T of %g and %g reaches %v", c, a, b, point)
						}
					}
				}
			}
		}
	}
}

func BenchmarkInlineSVG(b *testing.B) {
	charts := gallery()
	for _, name := range []string{"rlc", "bode", "poles", "locus", "sweep100", "dense"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, _, err := InlineSVG(charts[name]); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
