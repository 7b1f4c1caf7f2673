package graph

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"unsafe"
)

// eachInParallel calls work with every number below n, on all cores, the caller's included.
// A panic is raised again on the caller's goroutine, where a server can contain it.
func eachInParallel(n int, work func(i int)) {
	var next atomic.Int64
	var left sync.WaitGroup
	var panicked atomic.Pointer[string]
	left.Add(n)
	do := func(i int) {
		defer left.Done()
		defer debug.SetPanicOnFault(debug.SetPanicOnFault(true)) // see Graph.Guard
		defer func() {
			if cause := recover(); cause != nil {
				panicked.Store(new(fmt.Sprintf("%v\n%s", cause, debug.Stack())))
			}
		}()
		work(i)
	}
	drain := func() {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			do(i)
		}
	}
	for range min(n, runtime.GOMAXPROCS(0)) - 1 {
		go drain()
	}
	drain()
	left.Wait() // for the work, not for a helper that has yet to be scheduled
	if cause := panicked.Load(); cause != nil {
		panic(*cause)
	}
}

// chunkRows is the unit of parallel work on rows. As a multiple of 64, it gives each chunk its own words of a bitset.
const chunkRows = 1 << 16

func chunkCount(rows int) int { return (rows + chunkRows - 1) / chunkRows }

// eachChunk covers the rows with calls of work, in parallel.
func eachChunk(rows int, work func(lo, hi int)) {
	eachInParallel(chunkCount(rows), func(i int) { work(i*chunkRows, min((i+1)*chunkRows, rows)) })
}

// allocate makes an array that will be read or written at random. T must hold no pointers.
func allocate[T any](n int) []T {
	items := make([]T, n)
	if memory := asBytes(items); len(memory) >= 4<<20 {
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
