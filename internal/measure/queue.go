package measure

// step is a vertex and the length of a way to it.
type step struct {
	length float64
	vertex uint32
}

// queue is a binary heap with the shortest step on top. container/heap would allocate for every step.
type queue []step

func (q *queue) push(s step) {
	*q = append(*q, s)
	heap, at := *q, len(*q)-1
	for ; at > 0 && heap[(at-1)/2].length > s.length; at = (at - 1) / 2 {
		heap[at] = heap[(at-1)/2]
	}
	heap[at] = s
}

func (q *queue) pop() step {
	heap, size := *q, len(*q)-1
	top, last, at := heap[0], heap[size], 0
	for child := 1; child < size; child = 2*at + 1 {
		if child+1 < size && heap[child+1].length < heap[child].length {
			child++
		}
		if heap[child].length >= last.length {
			break
		}
		heap[at], at = heap[child], child
	}
	heap[at], *q = last, heap[:size]
	return top
}
