// Package attach holds what the layers of a case that attach values to entities have in common.
package attach

import (
	"context"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/lang/datatype"
	"striate/schema"
)

// Add returns a source that shows more attachments than the one under it, and has more warnings.
func Add(
	ctx context.Context, under engine.Source, more []*engine.Attachment, warnings []string,
) (engine.Source, error) {
	if len(more)+len(warnings) == 0 {
		return under, nil
	}
	var all []*engine.Attachment
	for _, a := range under.Catalog().Attached {
		all = append(all, a.Attachment)
	}
	source, err := under.With(ctx, append(all, more...))
	if err != nil {
		return nil, err
	}
	source.Catalog().Warnings = slices.Concat(under.Catalog().Warnings, warnings)
	return source, nil
}

// NewSet makes the attachment for a named set. Entities of every type have its property.
func NewSet(name, about string, members []engine.Ref) *engine.Attachment {
	return &engine.Attachment{
		Name: datatype.SetProperty(name), About: about, Type: datatype.Membership, Refs: members,
	}
}

// Key identifies an entity in a file. It names the type, since an import numbers types afresh.
type Key struct {
	Type string `json:"type"`
	ID   string `json:"id"`
}

// KeyOf returns an entity's key.
func KeyOf(s *schema.Schema, ref engine.Ref) Key { return Key{s.Entity(ref.Type).Name, ref.ID} }

// noType is a number that no entity type has.
const noType = -1

// Ref returns the ref for a key. If the schema lacks its type, no graph has that entity.
func (k Key) Ref(s *schema.Schema) engine.Ref {
	if t := s.EntityNamed(k.Type); t != nil {
		return engine.Ref{Type: t.Number, ID: k.ID}
	}
	return engine.Ref{Type: noType, ID: k.ID}
}

// Compare orders keys by type and id.
func (k Key) Compare(other Key) int {
	if k.Type != other.Type {
		return strings.Compare(k.Type, other.Type)
	}
	return strings.Compare(k.ID, other.ID)
}

// described is how many entities are asked for in one call.
const described = 5000

// Named returns each ref's entity without its properties, or the zero Entity if the graph lacks it.
func Named(ctx context.Context, source engine.Source, refs []engine.Ref) ([]engine.Entity, error) {
	var all []engine.Entity
	for batch := range slices.Chunk(refs, described) {
		entities, err := source.Describe(ctx, batch)
		if err != nil {
			return nil, err
		}
		for _, e := range entities {
			all = append(all, engine.Entity{Ref: e.Ref, Name: e.Name})
		}
	}
	return all, nil
}
