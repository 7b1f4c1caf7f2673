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
