package batch

import (
	"bytes"
	"io"
	"os"
)

// maxFile is past the netlist readers' own limit, so that they are the ones to refuse.
const maxFile = 1 << 28

// ReadFile reads a file of any size that a netlist may have.
func ReadFile(path string) ([]byte, error) {
	var data bytes.Buffer
	file, err := os.Open(path)
	if err == nil {
		data.Grow(4 << 10)
		_, err = data.ReadFrom(io.LimitReader(file, maxFile))
		_ = file.Close()
	}
	if err != nil {
		return nil, unreadable(path, err)
	}
	return data.Bytes(), nil
}
