// Package ast holds a V1 pattern as its elements.
package ast

import "encoding/json"

// The limits of a pattern file.
const (
	MaxBytes    = 16 << 20
	MaxElements = 1000
	MaxItems    = 5000 // of any other list
)

// Pattern is a V1 pattern, valid or not. It is never changed once shared: an edit works on a Clone.
type Pattern struct {
	Schema       string
	Name         string
	Elements     []Element
	Nonidentical []TagPair
	Order        []TagPair
	Unknown      map[string]json.RawMessage // other top-level keys, "striate" among them
}

// TagPair is two entity tags that must differ or, under Order, be ordered A < B.
type TagPair struct {
	A, B    string
	OrEqual bool // under Order: A ≤ B
}

// Element returns the element with that number, or nil.
func (p *Pattern) Element(id ID) *Element {
	for i := range p.Elements {
		if p.Elements[i].ID == id {
			return &p.Elements[i]
		}
	}
	return nil
}

// Blank returns the pattern with nothing in it but its start.
func Blank(schemaName string) *Pattern {
	return &Pattern{Schema: schemaName, Elements: []Element{{Kind: Start}}}
}

// IsBlank reports whether a pattern holds nothing but its start. Such a pattern is neither run nor marked as faulty.
func (p *Pattern) IsBlank() bool {
	if len(p.Elements) != 1 {
		return len(p.Elements) == 0
	}
	start := p.Elements[0]
	return start.Kind == Start && len(start.Next)+len(start.Chained) == 0
}
