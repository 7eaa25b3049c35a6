package present

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"runtime"
	"strconv"

	"golang.org/x/sync/errgroup"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/signal"
)

// csvColumn is one signal's next block of samples, as text with a comma before each.
type csvColumn struct {
	name   string
	grid   *signal.Grid
	values []float64
	text   []byte
	unread []byte
}

func (c *csvColumn) advance(ctx context.Context) error {
	count, err := c.grid.Read(ctx, c.values)
	if err != nil {
		return fmt.Errorf("%s: %w", c.name, err)
	}
	c.text = c.text[:0]
	for _, value := range c.values[:count] {
		c.text = strconv.AppendFloat(append(c.text, ','), value, 'g', -1, 64)
	}
	c.unread = c.text
	return nil
}

// next returns the next field with its comma.
func (c *csvColumn) next() (field []byte) {
	end := bytes.IndexByte(c.unread[1:], ',') + 1
	if end == 0 {
		end = len(c.unread)
	}
	field, c.unread = c.unread[:end], c.unread[end:]
	return field
}

// WriteCSV streams a header, then the time and each signal's value at evenly spaced points.
func WriteCSV(ctx context.Context, out io.Writer, signals []Named, w Window, points int) (err error) {
	defer exact.Recover(&err)
	forms, w, err := w.Fit(ctx, signals)
	if err != nil {
		return err
	}
	const fieldBytes = 24
	block, step := min(points, signal.GridBlock), w.To.Sub(w.From).Quo(exact.Int(int64(points-1)))
	header, columns := []string{"time"}, make([]csvColumn, len(signals))
	for i, n := range signals {
		header = append(header, document.CSVText(n.Name))
		columns[i] = csvColumn{name: n.Name, grid: forms[i].Grid(w.From, step, points), values: make([]float64, block), text: make([]byte, 0, fieldBytes*block)}
	}
	if err := csv.NewWriter(out).WriteAll([][]string{header}); err != nil {
		return err
	}
	from, to, buffer := w.From.Float64(), w.To.Float64(), bufio.NewWriter(out)
	var line []byte
	for row := range points {
		if row%block == 0 {
			if err := advanceAll(ctx, columns); err != nil {
				return err
			}
		}
		// 15 digits hide the rounding of the time, which the samples do not suffer.
		line = strconv.AppendFloat(line[:0], (from*float64(points-1-row)+to*float64(row))/float64(points-1), 'g', 15, 64)
		for i := range columns {
			line = append(line, columns[i].next()...)
		}
		line = append(line, '\n')
		if _, err := buffer.Write(line); err != nil {
			return err
		}
	}
	return buffer.Flush()
}

func advanceAll(ctx context.Context, columns []csvColumn) error {
	var group errgroup.Group
	group.SetLimit(2 * runtime.GOMAXPROCS(0))
	errs := make([]error, len(columns))
	for i := range columns {
		group.Go(func() error {
			errs[i] = columns[i].advance(ctx)
			return nil
		})
	}
	_ = group.Wait()
	return cmp.Or(errs...) // the first column's, whichever failed first
}
