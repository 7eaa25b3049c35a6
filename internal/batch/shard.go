package batch

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"
)

// Shard is one of Count parts of a batch, counted from 1. The zero Shard is the whole batch.
type Shard struct{ Index, Count int }

// ParseShard reads "I/N".
func ParseShard(text string) (Shard, error) {
	first, second, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(first)
	count, countErr := strconv.Atoi(second)
	if indexErr != nil || countErr != nil || index < 1 || index > count {
		return Shard{}, fmt.Errorf("a shard is I/N with 1 ≤ I ≤ N, such as 2/8, not %q", text)
	}
	return Shard{index, count}, nil
}

// Holds reports whether a file belongs to the shard. That depends on its Name alone, so jobs agree
// wherever their checkouts lie, and a new file moves no other.
func (s Shard) Holds(file File) bool {
	if s.Count == 0 {
		return true
	}
	hash := sha256.Sum256([]byte(file.Name))
	return binary.BigEndian.Uint64(hash[:])%uint64(s.Count) == uint64(s.Index-1)
}
