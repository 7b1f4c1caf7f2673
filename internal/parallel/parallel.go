// Package parallel shares work among the cores.
package parallel

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Each calls work with every number below n, on all cores, the caller's included.
// A panic is raised again on the caller's goroutine, where a server can contain it.
func Each(n int, work func(i int)) {
	var next atomic.Int64
	var left sync.WaitGroup
	var panicked atomic.Pointer[string]
	left.Add(n)
	do := func(i int) {
		defer left.Done()
		defer debug.SetPanicOnFault(debug.SetPanicOnFault(true)) // a mapped file may have been cut short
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
