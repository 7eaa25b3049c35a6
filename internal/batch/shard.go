package batch

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"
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

// Of returns the shard's part of a listing. A file's shard depends on its Name alone, so jobs agree
// wherever their checkouts lie, and a new file moves no other.
func (s Shard) Of(l Listing) Listing {
	if s.Count == 0 {
		return l
	}
	elsewhere := func(file File) bool {
		hash := sha256.Sum256([]byte(file.Name))
		return binary.BigEndian.Uint64(hash[:])%uint64(s.Count) != uint64(s.Index-1)
	}
	return Listing{
		Circuits: slices.DeleteFunc(slices.Clone(l.Circuits), elsewhere),
		Orphans:  slices.DeleteFunc(slices.Clone(l.Orphans), elsewhere),
		Skipped:  slices.DeleteFunc(slices.Clone(l.Skipped), func(skipped Skipped) bool { return elsewhere(skipped.File) }),
	}
}
