package ast

import (
	"encoding/json"
	"maps"
	"slices"
)

// Clone returns a deep copy.
func (p *Pattern) Clone() *Pattern {
	c := *p
	c.Elements = cloneEach(p.Elements, Element.Clone)
	c.Nonidentical = slices.Clone(p.Nonidentical)
	c.Order = slices.Clone(p.Order)
	c.Unknown = cloneUnknown(p.Unknown)
	return &c
}

// Clone returns a deep copy.
func (e Element) Clone() Element {
	e.Next, e.Chained = slices.Clone(e.Next), slices.Clone(e.Chained)
	e.Type, e.Con = clonePointer(e.Type), clonePointer(e.Con)
	e.Types, e.TypeTags = slices.Clone(e.Types), slices.Clone(e.TypeTags)
	e.PathRels, e.PathEntities = cloneEach(e.PathRels, PathItem.clone), cloneEach(e.PathEntities, PathItem.clone)
	e.Segments = cloneEach(e.Segments, Segment.clone)
	e.Per, e.Els = e.Per.clone(), e.Els.clone()
	e.Counted = cloneEach(e.Counted, slices.Clone[[]string])
	e.Parameters, e.Unknown = slices.Clone(e.Parameters), cloneUnknown(e.Unknown)
	return e
}

func (i PathItem) clone() PathItem {
	i.Con = clonePointer(i.Con)
	return i
}

func (s Segment) clone() Segment {
	s.Con, s.Patterns = clonePointer(s.Con), slices.Clone(s.Patterns)
	return s
}

func (k Key) clone() Key {
	k.Tags, k.Exprs = slices.Clone(k.Tags), slices.Clone(k.Exprs)
	k.EntityTypes, k.RelTypes = slices.Clone(k.EntityTypes), slices.Clone(k.RelTypes)
	return k
}

func cloneEach[T any](items []T, clone func(T) T) []T {
	items = slices.Clone(items)
	for i := range items {
		items[i] = clone(items[i])
	}
	return items
}

func clonePointer[T any](p *T) *T {
	if p == nil {
		return nil
	}
	return new(*p)
}

func cloneUnknown(unknown map[string]json.RawMessage) map[string]json.RawMessage {
	unknown = maps.Clone(unknown)
	for key, raw := range unknown {
		unknown[key] = slices.Clone(raw)
	}
	return unknown
}
