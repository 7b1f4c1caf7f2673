package sessions

import (
	"cmp"
	"maps"
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/sessionapi"
)

// maxSteps is how far back undo reaches.
const maxSteps = 1000

// history is a line of patterns and a place on it. It is a value: a change makes a new one.
type history struct {
	steps     []sessionapi.Step // steps[i] leads from versions[i] to versions[i+1]
	versions  []version         // never empty
	at        int
	documents map[int]document
}

type version struct {
	pattern  *ast.Pattern
	document int
	portable *ast.Pattern // nil for a pattern that was read from a store, and so is portable itself
}

func (v version) stored() *ast.Pattern { return cmp.Or(v.portable, v.pattern) }

// document is what several versions in a row have in common. Undoing an Open returns to the one before,
// so that Save cannot write one file's pattern over another file.
type document struct {
	Number int    `json:"number"`
	Notes  string `json:"notes,omitempty"`
	Path   string `json:"path,omitempty"`
	OnDisk string `json:"onDisk,omitempty"` // checksum of the file when last read or written
	Saved  string `json:"saved,omitempty"`  // checksum of what Save would have written then
}

// change is the unit in which a history grows and is stored.
type change struct {
	document *document
	step     *sessionapi.Step
	version  version // where step leads
	move     int     // steps forward, or back if negative
}

func newHistory(p *ast.Pattern, doc document) history {
	return history{versions: []version{{pattern: p, document: doc.Number}}, documents: map[int]document{doc.Number: doc}}
}

func (h history) pattern() *ast.Pattern { return h.versions[h.at].pattern }

func (h history) document() document { return h.documents[h.versions[h.at].document] }

func (h history) canMove(by int) bool { return 0 <= h.at+by && h.at+by < len(h.versions) }

func (h history) unusedDocument() int { return slices.Max(slices.Collect(maps.Keys(h.documents))) + 1 }

func (h history) with(c change) history {
	if c.document != nil {
		h.documents = maps.Clone(h.documents)
		h.documents[c.document.Number] = *c.document
	}
	if c.step != nil {
		first := max(0, h.at+1-maxSteps)
		h.steps = append(slices.Clip(h.steps[first:h.at]), *c.step)
		h.versions = append(slices.Clip(h.versions[first:h.at+1]), c.version)
		h.at = len(h.steps)
	}
	h.at += c.move
	return h
}

// changes returns the shortest way from the first version to this history.
func (h history) changes() []change {
	var all []change
	for i := range h.steps {
		c := change{step: &h.steps[i], version: h.versions[i+1]}
		if number := c.version.document; number != h.versions[i].document {
			c.document = new(h.documents[number])
		}
		all = append(all, c)
	}
	if back := h.at - len(h.steps); back != 0 {
		all = append(all, change{move: back})
	}
	return all
}
