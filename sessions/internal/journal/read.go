package journal

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"os"

	"striate/internal/lang/ast"
	"striate/pattern"
	"striate/sessions/internal/history"
)

// ErrNewer is wrapped by the refusal of a journal that a later release wrote.
var ErrNewer = errors.New("upgrade Striate to open it")

// Contents is what could be read of a journal.
type Contents struct {
	History history.History // without versions if no pattern could be read
	Data    string          // the checksum of the graph; empty if it is not known
	Damaged int             // lines that could not be read
}

// Empty reports whether there is no history.
func (c Contents) Empty() bool { return len(c.History.Versions) == 0 }

// Read reads a journal of any version up to this release's.
func Read(path string) (Contents, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return Contents{}, err
	}
	return Decode(data)
}

// Decode passes over damaged lines. Each step holds its whole pattern, so those after one are still right.
func Decode(data []byte) (Contents, error) {
	var c Contents
	known := texts{}
	for text := range bytes.Lines(data) {
		if text[len(text)-1] == 0 {
			break // the change was still being stored, so nobody saw it
		}
		l, whole := decodeLine(text)
		if l.Version > version {
			const newer = "this history has version %d, and this Striate reads up to version %d: %w"
			return Contents{}, fmt.Errorf(newer, l.Version, version, ErrNewer)
		}
		if !whole || !c.add(l, known) {
			c.Damaged++
		}
	}
	return c, nil
}

// add reports whether the line made sense.
func (c *Contents) add(l line, known texts) bool {
	maps.Copy(known, l.Texts)
	if l.Pattern == nil {
		possible := l.Step == nil && !c.Empty() && c.History.CanMove(l.Move)
		if possible {
			c.History = c.History.With(history.Change{Document: l.Document, Move: l.Move})
		}
		return possible
	}
	read, err := pattern.Read(l.Pattern)
	p := ast.Of(read)
	if err != nil || !known.returnTo(p, l.Long) {
		return false
	}
	if l.CRC == "" { // version 1
		p.MarkSavedWithoutTypes()
	}
	var doc history.Document
	if l.Document != nil {
		doc = *l.Document
	} else if !c.Empty() {
		doc = c.History.Document()
	}
	reached := history.Version{Pattern: p, Document: doc.Number}
	if c.Empty() {
		c.History, c.Data = history.New(reached, doc), l.Data
		return true
	}
	c.History = c.History.With(history.Change{Document: l.Document, Step: l.Step, Version: reached})
	return l.Step != nil
}
