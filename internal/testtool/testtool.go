// Package testtool finds the outside programs that integration tests use.
package testtool

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

const strictVariable = "RINGDOWN_REQUIRE_TOOLS"

// Require returns the path of the first of the named programs that is installed.
// If none is, it skips the test, or fails it when RINGDOWN_REQUIRE_TOOLS is 1.
func Require(t testing.TB, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	missing := "this test needs " + strings.Join(names, " or ") + ", which is not installed"
	if os.Getenv(strictVariable) == "1" {
		t.Fatalf("%s (%s=1 forbids skipping it)", missing, strictVariable)
	} else {
		t.Skip(missing)
	}
	return ""
}
