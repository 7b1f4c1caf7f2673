package vector

import (
	"math"

	"striate/engine/internal/budget"
)

// Best keeps the K greatest scores of each of some numbered lists.
type Best struct {
	K       int
	Account budget.Account

	heaps [][]int64 // each with its least on top
}

// Reset empties the lists and keeps their memory.
func (b *Best) Reset() {
	for i := range b.heaps {
		b.heaps[i] = b.heaps[i][:0]
	}
	b.heaps = b.heaps[:0]
}

// See adds a score to each of some lists.
func (b *Best) See(lists []uint32, scores []int64) {
	for i, list := range lists {
		if more := int(list) + 1 - len(b.heaps); more > 0 {
			b.heaps = budget.Grow(b.Account, b.heaps, more)[:list+1]
		}
		if heap := b.heaps[list]; len(heap) < b.K {
			b.heaps[list] = siftUp(budget.Append(b.Account, heap, scores[i]))
		} else if b.K > 0 && scores[i] > heap[0] {
			heap[0] = scores[i]
			siftDown(heap)
		}
	}
}

// Threshold returns the least score that may be among the K greatest of a list, or tie with the last of them.
func (b *Best) Threshold(list uint32) int64 {
	if int(list) < len(b.heaps) && len(b.heaps[list]) == b.K && b.K > 0 {
		return b.heaps[list][0]
	}
	return math.MinInt64
}

// container/heap would box each score.

func siftUp(heap []int64) []int64 {
	for i := len(heap) - 1; i > 0 && heap[i] < heap[(i-1)/2]; i = (i - 1) / 2 {
		heap[i], heap[(i-1)/2] = heap[(i-1)/2], heap[i]
	}
	return heap
}

func siftDown(heap []int64) {
	for i, child := 0, 1; child < len(heap); i, child = child, 2*child+1 {
		if child+1 < len(heap) && heap[child+1] < heap[child] {
			child++
		}
		if heap[i] <= heap[child] {
			return
		}
		heap[i], heap[child] = heap[child], heap[i]
	}
}
