// Package journal keeps a history on disk as JSON lines: the first version, then a line for each change.
// Appending a line costs the same however long the history is, and a damaged line loses only itself.
package journal

import (
	"os"

	"striate/internal/files/atomicfile"
	"striate/sessions/internal/disk"
	"striate/sessions/internal/history"
)

// Suffix ends a journal's name.
const Suffix = ".history"

// A journal is written afresh once it has doubled, and grown by slack bytes more.
const slack = 1 << 20

// Journal writes one history's file.
type Journal struct {
	Path string
	Data string // the checksum of the graph, if it is to be recorded

	file        *os.File // nil until the first change, and after a failure
	size, limit int
	written     texts
}

// Record stores the change that led to h. It does not wait for the disk.
func (j *Journal) Record(c history.Change, h history.History) error {
	if j.file == nil || j.size > j.limit {
		return j.rewrite(h)
	}
	line := lineOf(c, j.written).encode()
	// The file grows first. A kill within the write then leaves zeros at its end, which a file that was cut lacks.
	err := j.file.Truncate(int64(j.size + len(line)))
	if err == nil {
		_, err = j.file.WriteAt(line, int64(j.size))
	}
	j.size += len(line)
	if err != nil {
		j.Close()
	}
	return disk.Cause(err)
}

func (j *Journal) rewrite(h history.History) error {
	j.Close()
	j.written = texts{}
	var data []byte
	for i, c := range h.Changes() {
		l := lineOf(c, j.written)
		if i == 0 {
			l.Version, l.Data = version, j.Data
		}
		data = append(data, l.encode()...)
	}
	if err := atomicfile.WriteUnsynced(j.Path, 0o600, data); err != nil {
		return err
	}
	file, err := os.OpenFile(j.Path, os.O_WRONLY, 0)
	j.file, j.size, j.limit = file, len(data), 2*len(data)+slack
	return err
}

// Close lets go of the file. The next change writes it whole.
func (j *Journal) Close() {
	if j.file != nil {
		j.file.Close()
		j.file = nil
	}
}
