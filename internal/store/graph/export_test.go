package graph

import (
	"slices"

	"github.com/zeebo/xxh3"
)

// DecodeSnapshot opens a snapshot that is in memory, so that tests can try thousands.
func DecodeSnapshot(data []byte) (*Graph, error) { return decodeSnapshot(data, false) }

// OpenAsOnWindows reads a snapshot into memory.
func OpenAsOnWindows(path string) (*Graph, error) { return open(path, false) }

// Content returns the part of a snapshot that its main checksum covers.
func Content(snapshot []byte) []byte { return snapshot[:word(snapshot[len(snapshot)-trailerSize:], 0)] }

// Sealed makes a snapshot with the right checksums out of any content.
func Sealed(content []byte) []byte {
	label := []byte("{}")
	sum, _ := sumBlocks(content)
	return appendWords(slices.Concat(content, label), uint64(len(content)), sum, xxh3.Hash(label))
}
