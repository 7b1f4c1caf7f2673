package graph

import (
	"runtime"
	"unsafe"

	"striate/internal/parallel"
)

// chunkRows is the unit of parallel work on rows. As a multiple of 64, it gives each chunk its own words of a bitset.
const chunkRows = 1 << 16

func chunkCount(rows int) int { return (rows + chunkRows - 1) / chunkRows }

// eachChunk covers the rows with calls of work, in parallel.
func eachChunk(rows int, work func(lo, hi int)) {
	parallel.Each(chunkCount(rows), func(i int) { work(i*chunkRows, min((i+1)*chunkRows, rows)) })
}

// allocate makes an array that will be read or written at random. T must hold no pointers.
func allocate[T any](n int) []T {
	items := make([]T, n)
	if memory := asBytes(items); len(memory) >= 2<<20 {
		preferHugePages(memory)
	}
	return items
}

// reclaim collects the arrays that a step of a large build has just dropped, so that the next step reuses their
// memory. Left to itself, the collector would wait for the heap to double. With so few pointers, it is quick.
func reclaim(rows int) {
	if rows >= 1<<21 {
		runtime.GC()
	}
}

func asBytes[T any](items []T) []byte {
	var item T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(items))), len(items)*int(unsafe.Sizeof(item)))
}
