package present_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/measure"
	"github.com/ringdown-go/ringdown/internal/present"
	"github.com/ringdown-go/ringdown/netlist"
)

func TestMeasurementsAsTextAndJSON(t *testing.T) {
	third, half := 1e-3/3, 0.5
	outcome := &measure.Outcome{
		Measurements: []measure.Measurement{{Name: "rise", Unit: "s", Value: &third}, {Name: "top", Unit: "V", Value: &half}, {Name: "late", Unit: "s"}},
		Verdicts:     []measure.Verdict{{Text: "top > 1", Pos: netlist.Pos{File: "a.cir", Line: 7}, Detail: "top is 500 mV"}},
	}
	page := document.Document{Blocks: present.Options{}.MeasurementBlocks(outcome)}
	text := strings.Join(strings.Fields(page.Text()), " ")
	for _, want := range []string{"rise ≈ 333.333 µs", "top 500 mV", "late no value", "top > 1 FAILED top is 500 mV"} {
		if !strings.Contains(text, want) {
			t.Errorf("%q lacks %q", text, want)
		}
	}
	got, err := json.Marshal([]any{present.MeasurementsJSON(outcome), present.ExpectationsJSON(outcome)})
	const want = `[{"late":null,"rise":0.0003333333333333333,"top":0.5},[{"text":"top \u003e 1","file":"a.cir","line":7,"met":false,"detail":"top is 500 mV"}]]`
	if err != nil || string(got) != want {
		t.Errorf("got %s (%v)", got, err)
	}
}
