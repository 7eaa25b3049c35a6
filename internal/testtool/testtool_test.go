package testtool

import (
	"os"
	"testing"
)

type recorder struct {
	testing.TB
	outcome string
}

func (r *recorder) Skip(...any)           { r.outcome = "skipped" }
func (r *recorder) Fatalf(string, ...any) { r.outcome = "failed" }

func TestRequire(t *testing.T) {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	for strict, want := range map[string]string{"": "skipped", "1": "failed"} {
		t.Setenv(strictVariable, strict)
		r := &recorder{TB: t}
		if path := Require(r, "no-such-program", self); path != self || r.outcome != "" {
			t.Errorf("with the second program present: path %q, outcome %q", path, r.outcome)
		}
		if Require(r, "no-such-program"); r.outcome != want {
			t.Errorf("with %s=%q the test was %q, want %s", strictVariable, strict, r.outcome, want)
		}
	}
}
