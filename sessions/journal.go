package sessions

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"

	"striate/internal/files/atomicfile"
	"striate/internal/sessionapi"
)

const journalVersion = 1

// journal keeps a history on disk as JSON lines: the first version, then a line for each change.
// Appending a line costs the same however long the history is, and a line cut short by a crash is ignored.
type journal struct {
	path  string
	file  *os.File // nil until the first change, and after a failure
	lines int
}

type journalLine struct {
	Version  int              `json:"version,omitempty"` // on the first line
	Document *document        `json:"document,omitempty"`
	Step     *sessionapi.Step `json:"step,omitempty"`
	Pattern  json.RawMessage  `json:"pattern,omitempty"`
	Move     int              `json:"move,omitempty"`
}

// record stores the change that led to h. It does not wait for the disk.
func (j *journal) record(c change, h history) error {
	if j.file == nil || j.lines > 3*maxSteps {
		return j.rewrite(h)
	}
	j.lines++
	if _, err := j.file.Write(encodeChange(c)); err != nil {
		j.close()
		return withoutPath(err)
	}
	return nil
}

func (j *journal) rewrite(h history) error {
	j.close()
	first := h.versions[0]
	data := encodeLine(journalLine{
		Version: journalVersion, Document: new(h.documents[first.document]), Pattern: writeTree(first.stored()),
	})
	changes := h.changes()
	for _, c := range changes {
		data = append(data, encodeChange(c)...)
	}
	if err := atomicfile.WriteUnsynced(j.path, 0o600, data); err != nil {
		return err
	}
	file, err := os.OpenFile(j.path, os.O_WRONLY|os.O_APPEND, 0)
	j.file, j.lines = file, len(changes)
	return err
}

func (j *journal) close() {
	if j.file != nil {
		j.file.Close()
		j.file = nil
	}
}

func encodeChange(c change) []byte {
	line := journalLine{Document: c.document, Step: c.step, Move: c.move}
	if c.step != nil {
		line.Pattern = writeTree(c.version.stored())
	}
	return encodeLine(line)
}

func encodeLine(line journalLine) []byte { return append(marshal(line), '\n') }

func readJournal(path string) (history, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return history{}, err
	}
	return decodeJournal(data)
}

// decodeJournal returns the history up to the first line that is damaged.
func decodeJournal(data []byte) (history, error) {
	head, rest, _ := bytes.Cut(data, []byte("\n"))
	var first journalLine
	err := json.Unmarshal(head, &first)
	if first.Version > journalVersion {
		return history{}, &newerError{"this history", first.Version, journalVersion}
	}
	if err != nil || first.Version < 1 || first.Document == nil {
		return history{}, errors.New("this is not a history of patterns")
	}
	p, err := readTree(first.Pattern)
	if err != nil {
		return history{}, fmt.Errorf("the history's first pattern: %w", err)
	}
	h := newHistory(p, *first.Document)
	for line := range bytes.Lines(rest) {
		c, ok := decodeChange(line, h)
		if !ok {
			break
		}
		h = h.with(c)
	}
	return h, nil
}

func decodeChange(data []byte, h history) (change, bool) {
	var line journalLine
	if json.Unmarshal(data, &line) != nil {
		return change{}, false
	}
	if line.Step == nil {
		return change{document: line.Document, move: line.Move}, h.canMove(line.Move)
	}
	p, err := readTree(line.Pattern)
	doc := h.document()
	if line.Document != nil {
		doc = *line.Document
	}
	return change{document: line.Document, step: line.Step, version: version{pattern: p, document: doc.Number}}, err == nil
}
