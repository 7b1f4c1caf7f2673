// Package history holds the line of patterns that undo and redo walk along.
package history

import (
	"cmp"
	"maps"
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/sessionapi"
)

// MaxSteps is how far back undo reaches.
const MaxSteps = 1000

// History is a line of patterns and a place on it. It is a value: a change makes a new one.
type History struct {
	Steps     []sessionapi.Step // Steps[i] leads from Versions[i] to Versions[i+1]
	Versions  []Version         // never empty
	At        int
	documents map[int]Document
}

// Version is one pattern of a history.
type Version struct {
	Pattern  *ast.Pattern
	Document int
	Named    *ast.Pattern // nil for a pattern that was read from a journal, and so has names itself
}

// Stored returns the pattern in the spelling that keeps its meaning on newer data.
func (v Version) Stored() *ast.Pattern { return cmp.Or(v.Named, v.Pattern) }

// Document is what several versions in a row have in common. Undoing an Open returns to the one before,
// so that Save cannot write one file's pattern over another file.
type Document struct {
	Number int    `json:"number"`
	Notes  string `json:"notes,omitempty"`
	Path   string `json:"path,omitempty"`
	OnDisk string `json:"onDisk,omitempty"` // checksum of the file when last read or written
	Saved  string `json:"saved,omitempty"`  // checksum of what Save would have written then
}

// Change is the unit in which a history grows and is stored.
type Change struct {
	Document *Document
	Step     *sessionapi.Step
	Version  Version // where Step leads
	Move     int     // steps forward, or back if negative
}

// New returns a history without steps.
func New(first Version, doc Document) History {
	first.Document = doc.Number
	return History{Versions: []Version{first}, documents: map[int]Document{doc.Number: doc}}
}

// Version returns the present version.
func (h History) Version() Version { return h.Versions[h.At] }

// Document returns the present version's document.
func (h History) Document() Document { return h.documents[h.Version().Document] }

// CanMove reports whether there is a version that many steps on.
func (h History) CanMove(by int) bool { return 0 <= h.At+by && h.At+by < len(h.Versions) }

// UnusedDocument returns a number for a new document.
func (h History) UnusedDocument() int { return slices.Max(slices.Collect(maps.Keys(h.documents))) + 1 }

// With returns the history after a change.
func (h History) With(c Change) History {
	if c.Document != nil {
		h.documents = maps.Clone(h.documents)
		h.documents[c.Document.Number] = *c.Document
	}
	if c.Step != nil {
		first := max(0, h.At+1-MaxSteps)
		h.Steps = append(slices.Clip(h.Steps[first:h.At]), *c.Step)
		h.Versions = append(slices.Clip(h.Versions[first:h.At+1]), c.Version)
		h.At = len(h.Steps)
	}
	h.At += c.Move
	return h
}

// ByName returns the history with each pattern as it is stored, which holds on a graph that is numbered afresh.
func (h History) ByName() History {
	h.Versions = slices.Clone(h.Versions)
	for i, v := range h.Versions {
		h.Versions[i] = Version{Pattern: v.Stored(), Document: v.Document}
	}
	return h
}

// Changes returns the first version with its document, and then the shortest way from there to this history.
func (h History) Changes() []Change {
	all := []Change{{Version: h.Versions[0], Document: new(h.documents[h.Versions[0].Document])}}
	for i := range h.Steps {
		c := Change{Step: &h.Steps[i], Version: h.Versions[i+1]}
		if number := c.Version.Document; number != h.Versions[i].Document {
			c.Document = new(h.documents[number])
		}
		all = append(all, c)
	}
	if back := h.At - len(h.Steps); back != 0 {
		all = append(all, Change{Move: back})
	}
	return all
}
