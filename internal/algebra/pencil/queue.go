package pencil

// line names a row (2r) or a column (2c + 1).
type line int32

const noLine line = -1

func rowLine(r int32) line { return line(2 * r) }
func colLine(c int32) line { return line(2*c + 1) }

func (l line) index() int32 { return int32(l >> 1) }
func (l line) isRow() bool  { return l&1 == 0 }

// queue holds lines by their number of cells, with constant-time changes.
type queue struct {
	heads []line // by count
	links []link // by line
	least int32  // no queued count is lower
}

// link is a line's place in the list for its count, which is 0 if it is not queued.
type link struct {
	previous, next line
	count          int32
}

// push adds a line that is not queued, unless it is empty.
func (q *queue) push(l line, count int32) {
	if count == 0 {
		return
	}
	for int(count) >= len(q.heads) {
		q.heads = append(q.heads, noLine)
	}
	next := q.heads[count]
	if next != noLine {
		q.links[next].previous = l
	}
	q.links[l] = link{noLine, next, count}
	q.heads[count] = l
	q.least = min(q.least, count)
}

func (q *queue) remove(l line) {
	at := q.links[l]
	if at.count == 0 {
		return
	}
	if at.previous == noLine {
		q.heads[at.count] = at.next
	} else {
		q.links[at.previous].next = at.next
	}
	if at.next != noLine {
		q.links[at.next].previous = at.previous
	}
	q.links[l].count = 0
}

// first returns a line of the least count if that is at most limit, or noLine.
func (q *queue) first(limit int32) line {
	for ; q.least <= limit && int(q.least) < len(q.heads); q.least++ {
		if l := q.heads[q.least]; l != noLine {
			return l
		}
	}
	return noLine
}
