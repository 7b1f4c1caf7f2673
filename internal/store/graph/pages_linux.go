package graph

import "golang.org/x/sys/unix"

// Both calls are hints. A kernel that refuses one is only slower.

func preferHugePages(memory []byte) { _ = unix.Madvise(memory, unix.MADV_HUGEPAGE) }

func prefault(memory []byte) { _ = unix.Madvise(memory, unix.MADV_POPULATE_READ) }
