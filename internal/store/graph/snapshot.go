package graph

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"sync/atomic"

	"github.com/zeebo/xxh3"

	"striate/internal/files/atomicfile"
	"striate/internal/parallel"
	"striate/schema"
)

// A snapshot is, in order and little-endian:
//
//	header   the magic bytes, the version and the length of the plan, in 8 bytes each
//	plan     JSON: the schema and the numbers of a transfer
//	arrays   those of a transfer; they and the plan each end on a multiple of arrayAlignment
//	label    JSON: the graph's name, its notes and its sources; from version 2, arrays of origins follow
//	trailer  the length of the content (all before the label), its checksum and the label's, in 8 bytes each
const (
	snapshotMagic   = "\x89Striate"
	snapshotVersion = 2 // version 1 has no sparse adjacency lists, and its texts may be in any normal form
	headerSize      = 24
	trailerSize     = 24
	blockSize       = 2 << 20 // the content's checksum is that of its blocks', so that all cores can check it
)

type snapshotPlan struct {
	Schema  json.RawMessage `json:"schema"`
	Numbers []int64         `json:"numbers"`
}

// The reasons why Open refuses a file.
var (
	ErrNotSnapshot = errors.New("not a Striate snapshot")
	ErrDamaged     = errors.New("the snapshot is damaged")
	ErrNewer       = errors.New("the snapshot was written by a newer Striate")
)

func damaged(how string) error {
	return fmt.Errorf("%w (%s); copy it afresh or import its sources again", ErrDamaged, how)
}

// IsSnapshot reports whether a file starts as a snapshot does.
func IsSnapshot(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	start := make([]byte, len(snapshotMagic))
	_, err = io.ReadFull(file, start)
	return err == nil && string(start) == snapshotMagic
}

// Save writes a snapshot, replacing any file at path only once the new one is whole.
func (g *Graph) Save(path string) error { return atomicfile.Write(path, 0o666, g.WriteSnapshot) }

// WriteSnapshot writes what Save does.
func (g *Graph) WriteSnapshot(w io.Writer) error {
	schemaJSON, err := g.Schema.MarshalJSON()
	if err == nil {
		_, err = schema.Read(schemaJSON)
	}
	if err != nil {
		return fmt.Errorf("a snapshot with this schema would not open: %w", err)
	}
	content := newBlockHasher()
	if err := g.writeContent(io.MultiWriter(content, w)); err != nil {
		return err
	}
	label := xxh3.New()
	if err := g.writeLabel(io.MultiWriter(label, w)); err != nil {
		return err
	}
	_, err = w.Write(appendWords(nil, uint64(content.size), content.sum(), label.Sum64()))
	return err
}

func appendWords(out []byte, words ...uint64) []byte {
	for _, word := range words {
		out = binary.LittleEndian.AppendUint64(out, word)
	}
	return out
}

func word(data []byte, i int) uint64 { return binary.LittleEndian.Uint64(data[8*i:]) }

func (g *Graph) writeContent(w io.Writer) error {
	t := transfer{version: snapshotVersion}
	t.graph(g)
	schemaJSON, err := g.Schema.MarshalJSON()
	if err != nil {
		return err
	}
	plan, err := json.Marshal(snapshotPlan{schemaJSON, t.numbers})
	if err != nil {
		return err
	}
	start := append(appendWords([]byte(snapshotMagic), snapshotVersion, uint64(len(plan))), plan...)
	return writeAligned(w, start, t.arrays)
}

func writeAligned(w io.Writer, start []byte, arrays [][]byte) error {
	var zeros [arrayAlignment]byte
	for _, part := range append([][]byte{start}, arrays...) {
		if _, err := w.Write(part); err != nil {
			return err
		}
		if _, err := w.Write(zeros[:padding(len(part))]); err != nil {
			return err
		}
	}
	return nil
}

// Checksum identifies the schema and the data, whatever the graph's name and notes and wherever it was loaded from.
func (g *Graph) Checksum() string {
	g.checksumOnce.Do(func() {
		content := newBlockHasher()
		_ = g.writeContent(content) // only a writer can fail, and this one never does
		g.checksum = content.sum()
	})
	return fmt.Sprintf("%016x", g.checksum)
}

func decodeSnapshot(data []byte, mapped bool) (*Graph, error) {
	content, label, checksum, err := verify(data)
	if err != nil {
		return nil, err
	}
	var plan snapshotPlan
	planEnd := headerSize + int(min(word(content, 2), uint64(len(content)-headerSize)))
	if json.Unmarshal(content[headerSize:planEnd], &plan) != nil {
		return nil, damaged("its table of contents is unreadable")
	}
	s, err := schema.Read(plan.Schema)
	if err != nil {
		return nil, damaged("its schema is unreadable: " + err.Error())
	}
	g := newGraph("", s)
	arrays := content[min(planEnd+padding(planEnd), len(content)):]
	t := transfer{version: word(content, 1), opening: true, mapped: mapped, numbers: plan.Numbers, data: arrays}
	t.graph(g)
	if t.broken || len(t.numbers) > 0 || len(t.data) > 0 {
		return nil, damaged("its parts do not fit together")
	}
	if err := g.readLabel(label); err != nil {
		return nil, err
	}
	if t.version == 1 {
		if err := g.normalizeTexts(); err != nil {
			return nil, damaged(err.Error())
		}
	}
	g.checksumOnce.Do(func() { g.checksum = checksum })
	return g, nil
}

func verify(data []byte) (content, label []byte, checksum uint64, err error) {
	if !bytes.HasPrefix(data, []byte(snapshotMagic)) {
		return nil, nil, 0, ErrNotSnapshot
	}
	if len(data) < headerSize+trailerSize {
		return nil, nil, 0, damaged("it is cut short")
	}
	if version := word(data, 1); version > snapshotVersion {
		const format = "%w (format %d; this one reads up to %d): upgrade, or import its sources again"
		return nil, nil, 0, fmt.Errorf(format, ErrNewer, version, snapshotVersion)
	}
	body, trailer := data[:len(data)-trailerSize], data[len(data)-trailerSize:]
	size := word(trailer, 0)
	if size < headerSize || size > uint64(len(body)) || xxh3.Hash(body[size:]) != word(trailer, 2) {
		return nil, nil, 0, damaged("it is cut short, or its end has changed")
	}
	checksum, readable := sumBlocks(body[:size])
	if !readable {
		return nil, nil, 0, damaged("a part of it cannot be read")
	}
	if checksum != word(trailer, 1) {
		return nil, nil, 0, damaged("its checksum does not match")
	}
	return body[:size], body[size:], checksum, nil
}

func sumBlocks(content []byte) (checksum uint64, readable bool) {
	sums := make([]uint64, (len(content)+blockSize-1)/blockSize)
	var faulted atomic.Bool
	parallel.Each(len(sums), func(i int) {
		// A disk error under a mapping arrives as a memory fault.
		defer func() { faulted.CompareAndSwap(false, recover() != nil) }()
		block := content[i*blockSize : min((i+1)*blockSize, len(content))]
		prefault(block)
		sums[i] = xxh3.Hash(block)
	})
	return xxh3.Hash(asBytes(sums)), !faulted.Load()
}

// A blockHasher computes what sumBlocks does, from a stream.
type blockHasher struct {
	block *xxh3.Hasher
	sums  []uint64
	size  int
}

func newBlockHasher() *blockHasher { return &blockHasher{block: xxh3.New()} }

func (h *blockHasher) Write(data []byte) (int, error) {
	for rest := data; len(rest) > 0; {
		n, _ := h.block.Write(rest[:min(len(rest), blockSize-h.size%blockSize)])
		rest, h.size = rest[n:], h.size+n
		if h.size%blockSize == 0 {
			h.sums = append(h.sums, h.block.Sum64())
			h.block.Reset()
		}
	}
	return len(data), nil
}

func (h *blockHasher) sum() uint64 {
	sums := h.sums
	if h.size%blockSize != 0 {
		sums = append(sums, h.block.Sum64())
	}
	return xxh3.Hash(asBytes(sums))
}
