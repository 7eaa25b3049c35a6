package progress

import (
	"bytes"
	"io"
	"strings"
	"testing"
)

func TestNothingIsDrawnInAPipe(t *testing.T) {
	var out bytes.Buffer
	m := Start(&out, "checking", 4)
	m.Add(4)
	m.Stop()
	m.Stop()
	if out.Len() > 0 {
		t.Errorf("wrote %q", &out)
	}
}

func TestMeterIsShownAndErased(t *testing.T) {
	t.Run("bar", func(t *testing.T) { requireDrawn(t, 3, 4, "3/4") })
	t.Run("spinner", func(t *testing.T) { requireDrawn(t, 0, 0, "checking") })
}

func requireDrawn(t *testing.T, done, total int, want string) {
	screen, terminal := io.Pipe()
	m := &Meter{stop: make(chan struct{})}
	m.Add(done)
	m.drawing.Add(1)
	go m.draw(terminal, "checking", total, 0)

	var shown string
	for buffer := make([]byte, 512); !strings.Contains(shown, want); {
		n, _ := screen.Read(buffer)
		shown += string(buffer[:n])
	}
	go func() {
		m.Stop()
		_ = terminal.Close()
	}()
	rest, err := io.ReadAll(screen)
	if err != nil || !strings.Contains(shown, "checking") || !strings.HasSuffix(string(rest), "\r\x1b[K") {
		t.Errorf("drew %q then %q (%v)", shown, rest, err)
	}
}
