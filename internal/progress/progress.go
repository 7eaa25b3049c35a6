// Package progress shows that long work is under way, on a terminal and nowhere else.
package progress

import (
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// Meter counts finished work. It stays out of sight until the work has taken a while.
type Meter struct {
	done     atomic.Int64
	stop     chan struct{}
	stopOnce sync.Once
	drawing  sync.WaitGroup
}

const (
	patience = time.Second
	redraw   = 100 * time.Millisecond
)

// Start returns a meter for total units of work, or a spinner where total is 0.
func Start(w io.Writer, description string, total int) *Meter {
	m := &Meter{stop: make(chan struct{})}
	if file, ok := w.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		m.drawing.Add(1)
		go m.draw(w, description, total, patience)
	}
	return m
}

// Add records finished work. It is safe for concurrent use.
func (m *Meter) Add(units int) { m.done.Add(int64(units)) }

// Stop erases the meter. Call it before writing anything else to the terminal.
func (m *Meter) Stop() {
	m.stopOnce.Do(func() { close(m.stop) })
	m.drawing.Wait()
}

// draw ignores the terminal's errors: they must not stop the work.
func (m *Meter) draw(w io.Writer, description string, total int, wait time.Duration) {
	defer m.drawing.Done()
	select {
	case <-m.stop:
		return
	case <-time.After(wait):
	}
	options := []progressbar.Option{progressbar.OptionSetWriter(w), progressbar.OptionSetDescription(description)}
	if total > 0 {
		options = append(options, progressbar.OptionShowCount())
	} else {
		total = -1
	}
	bar := progressbar.NewOptions(total, options...)
	for ticker := time.NewTicker(redraw); ; {
		if done := m.done.Load(); done > 0 {
			_ = bar.Set64(done)
		} else {
			_ = bar.RenderBlank() // Set64 draws only what has moved
		}
		select {
		case <-m.stop:
			_, _ = io.WriteString(w, "\r\x1b[K")
			return
		case <-ticker.C:
		}
	}
}
