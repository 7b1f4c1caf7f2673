// Package identity names entities, links and rows so that they can be known again in a graph that was read anew,
// where types have other numbers and made-up ids have moved.
package identity

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/answer/cell"
	"striate/internal/lang/valuetext"
	"striate/schema"
)

// Entity is known by its type and id. An unknown party has no id, since the one that it is given is a position.
type Entity struct {
	Type string `json:"type"`
	ID   string `json:"id,omitempty"`
	Name string `json:"name,omitempty"` // for people
}

// OfEntity names an entity.
func OfEntity(s *schema.Schema, e engine.Entity) Entity {
	if e.Type == schema.NullEntity {
		return Entity{Type: s.Entity(e.Type).Name, Name: "an unknown party"}
	}
	return Entity{s.Entity(e.Type).Name, e.ID, cell.EntityName(s, e.Type, e.ID, e.Name)}
}

// Key is the same for the same entity.
func (e Entity) Key() string { return string(appendTexts(nil, e.Type, e.ID)) }

// Ref returns the zero Ref if the schema lacks the type, or the party is unknown.
func (e Entity) Ref(s *schema.Schema) engine.Ref {
	if t := s.EntityNamed(e.Type); t != nil && e.ID != "" {
		return engine.Ref{Type: t.Number, ID: e.ID}
	}
	return engine.Ref{}
}

func (e Entity) String() string { return cmp.Or(e.Name, e.ID) }

// Follow gives each entity the id and name that it has in a source, which differ once it is merged into another.
// It returns what the source says of each: the zero Entity for one that it lacks.
func Follow(ctx context.Context, source engine.Source, entities []*Entity) ([]engine.Entity, error) {
	s, places := source.Catalog().Schema, map[engine.Ref]int{}
	var refs []engine.Ref
	for _, e := range entities {
		if ref := e.Ref(s); ref.ID != "" && places[ref] == 0 {
			refs = append(refs, ref)
			places[ref] = len(refs)
		}
	}
	found := make([]engine.Entity, len(entities))
	if len(refs) == 0 {
		return found, nil
	}
	described, err := source.Describe(ctx, refs)
	if err != nil {
		return nil, err
	}
	for i, e := range entities {
		if place := places[e.Ref(s)]; place > 0 && described[place-1].ID != "" {
			found[i] = described[place-1]
			*e = OfEntity(s, found[i])
		}
	}
	return found, nil
}

// Link is known by its type, its ends and its id or, if the data gives it none, its values.
type Link struct {
	Type       string            `json:"type"`
	ID         string            `json:"id,omitempty"`
	From       Entity            `json:"from"`
	To         Entity            `json:"to"`
	Undirected bool              `json:"undirected,omitempty"`
	Values     map[string]string `json:"values,omitempty"` // by property; a null is empty
}

// OfLink names a link that was read with its ends and properties.
func OfLink(s *schema.Schema, l *engine.Link) Link {
	t := s.Relationship(l.Type)
	link := Link{Type: t.Name, From: OfEntity(s, l.From), To: OfEntity(s, l.To), Undirected: !t.Directional}
	if !isMadeUp(t, l.ID) {
		link.ID = l.ID
	}
	if len(l.Properties) > 0 {
		link.Values = make(map[string]string, len(l.Properties))
	}
	for i, v := range l.Properties {
		link.Values[t.Properties[i].Name] = spell(t.Properties[i].Type, v)
	}
	return link
}

// isMadeUp goes by the spelling, so that it also knows the positions in a file that was exported and read again.
func isMadeUp(t *schema.RelationshipType, id string) bool {
	number, found := strings.CutPrefix(id, t.Name+"#")
	return id == "" || found && strings.Trim(number, "0123456789") == ""
}

// spell writes a midnight as its date, since one new row with a time turns a column of dates into datetimes.
func spell(t *schema.Type, v schema.Value) string {
	if v.Kind() == schema.DateTime {
		return strings.TrimSuffix(valuetext.Spell(t, v), "T00:00:00")
	}
	return valuetext.Spell(t, v)
}

// EndsKey is the same for links of one type between the same entities.
func (l Link) EndsKey() string {
	from, to := l.From.Key(), l.To.Key()
	if l.Undirected && to < from {
		from, to = to, from
	}
	return string(appendTexts(nil, l.Type, from, to))
}

// Is reports whether two links are one. A property that only one of them has is a column that came or went.
func (l Link) Is(other Link) bool {
	if l.EndsKey() != other.EndsKey() {
		return false
	}
	if l.ID != "" && other.ID != "" {
		return l.ID == other.ID
	}
	for name, value := range l.Values {
		if theirs, shared := other.Values[name]; shared && theirs != value {
			return false
		}
	}
	return true
}

// String gives "Ada -calls-> Bram (minutes 5)".
func (l Link) String() string {
	arrow := "-> "
	if l.Undirected {
		arrow = "- "
	}
	return l.From.String() + " -" + l.Type + arrow + l.To.String() + l.details()
}

func (l Link) details() string {
	var details []string
	if l.ID != "" {
		details = append(details, "id "+l.ID)
	}
	for _, name := range slices.Sorted(maps.Keys(l.Values)) {
		if l.Values[name] != "" {
			details = append(details, name+" "+l.Values[name])
		}
	}
	if details == nil {
		return ""
	}
	return " (" + strings.Join(details, ", ") + ")"
}

// LinksBetween returns the links of any type from one entity to another, and those between them that have no direction.
// It reads those of whichever end has fewer. An end that is the zero Ref is any unknown party.
func LinksBetween(ctx context.Context, source engine.Source, from, to engine.Ref) (links []engine.Link, _ error) {
	ends := []engine.Ref{from, to}
	degrees, err := source.Degrees(ctx, ends)
	if err != nil {
		return nil, err
	}
	s := source.Catalog().Schema
	var counts [2]int64
	for end := range ends {
		degrees[end] = slices.DeleteFunc(slices.Clone(degrees[end]), func(d engine.Degree) bool {
			return d.Other != ends[1-end].Type || s.Relationship(d.Type).Directional && d.In != (end == 1)
		})
		for _, d := range degrees[end] {
			counts[end] += d.Count
		}
	}
	near := 0
	if from.ID == "" || to.ID != "" && counts[1] < counts[0] {
		near = 1
	}
	const page = 1000
	far := ends[1-near]
	for _, kind := range degrees[near] {
		for at := int64(0); at < kind.Count; at += page {
			some, err := source.Neighbours(ctx, ends[near], kind, at, page)
			if err != nil {
				return nil, err
			}
			for _, l := range some {
				if pair := [2]engine.Ref{l.From.Ref, l.To.Ref}; far.ID == "" ||
					pair == [2]engine.Ref{from, to} || pair == [2]engine.Ref{to, from} {
					links = append(links, l)
				}
			}
		}
	}
	return links, nil
}
