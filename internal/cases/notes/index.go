package notes

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/cases/casefile"
	"striate/internal/cases/identity"
	"striate/internal/text/unitext"
	"striate/schema"
)

// Thing is an entity, a link or a match, with all that was said of it.
type Thing struct {
	About          // as the graph has it now
	Notes   []Note // oldest first, and as they are stored
	Warning string // why the notes may not be about what they seem to be
}

// Verdict returns the newest, which is Open until someone gives one.
func (t *Thing) Verdict() Verdict {
	for _, note := range slices.Backward(t.Notes) {
		if note.Verdict != "" {
			return note.Verdict
		}
	}
	return Open
}

// Newest returns the last note.
func (t *Thing) Newest() Note { return t.Notes[len(t.Notes)-1] }

// Said gives every note, the newest first.
func (t *Thing) Said() string {
	var said []string
	for _, note := range slices.Backward(t.Notes) {
		said = append(said, note.String())
	}
	if t.Newest().Verdict == "" {
		said[0] = string(t.Verdict()) + ": " + said[0]
	}
	if t.Warning != "" {
		said[0] += " [" + t.Warning + "]"
	}
	return strings.Join(said, "; earlier, ")
}

// Index finds the notes on the things of one graph. It is never changed. A nil Index has none.
type Index struct {
	things   []*Thing
	schema   *schema.Schema
	entities map[engine.Ref]*Thing
	links    map[string][]*Thing // by their ends
	matches  map[string][]*Thing // by their entities
}

// Find reads a case's notes for a graph, where they follow entities that were merged. It returns nil if there are none.
func Find(ctx context.Context, source engine.Source, files casefile.Files) (*Index, error) {
	all, err := Read(files)
	if len(all) == 0 || err != nil {
		return nil, err
	}
	x := &Index{
		schema: source.Catalog().Schema, entities: map[engine.Ref]*Thing{},
		links: map[string][]*Thing{}, matches: map[string][]*Thing{},
	}
	rows, entities := make([]*identity.Row, len(all)), make([]*identity.Entity, len(all))
	for i, note := range all {
		rows[i], entities[i] = &identity.Row{}, &identity.Entity{}
		switch {
		case note.Entity != nil:
			*entities[i] = *note.Entity
		case note.Link != nil:
			rows[i].Links = []identity.Link{*note.Link}
		default:
			*rows[i] = note.Match.Row
		}
	}
	found, err := identity.Follow(ctx, source, entities)
	if err == nil {
		err = identity.FollowRows(ctx, source, rows)
	}
	if err != nil {
		return nil, err
	}
	for i, note := range all {
		switch {
		case note.Entity != nil:
			x.add(About{Entity: entities[i]}, note).Warning = doubt(*note.Entity, *entities[i], found[i])
		case note.Link != nil:
			x.add(About{Link: &rows[i].Links[0]}, note)
		default:
			x.add(About{Match: &Match{note.Match.Question, *rows[i]}}, note)
		}
	}
	return x, nil
}

// doubt warns of an id that now has another name, since some data gives old ids to new things.
func doubt(then, now identity.Entity, found engine.Entity) string {
	switch {
	case found.ID == "":
		return warnGone
	case then.ID == now.ID && then.Name != "" && unitext.Fold(then.Name) != unitext.Fold(now.Name):
		return fmt.Sprintf("its id then stood for %q", then.Name)
	}
	return ""
}

func (x *Index) add(about About, note Note) *Thing {
	thing := x.On(about)
	if thing == nil {
		thing = &Thing{About: about}
		x.things = append(x.things, thing)
		switch {
		case about.Entity != nil:
			x.entities[x.keyOf(*about.Entity)] = thing
		case about.Link != nil:
			x.links[about.Link.EndsKey()] = append(x.links[about.Link.EndsKey()], thing)
		default:
			x.matches[about.Match.EntitiesKey()] = append(x.matches[about.Match.EntitiesKey()], thing)
		}
	}
	thing.Notes = append(thing.Notes, note)
	return thing
}

// keyOf keeps apart the entities of types that the graph no longer has.
func (x *Index) keyOf(e identity.Entity) engine.Ref {
	if ref := e.Ref(x.schema); ref.ID != "" {
		return ref
	}
	return engine.Ref{Type: -1, ID: e.Key()}
}

// On returns a thing's notes, or nil.
func (x *Index) On(about About) *Thing {
	switch {
	case x == nil:
		return nil
	case about.Entity != nil:
		return x.entities[x.keyOf(*about.Entity)]
	case about.Link != nil:
		return first(x.links[about.Link.EndsKey()], func(t *Thing) bool { return t.Link.Is(*about.Link) })
	}
	m := about.Match
	return first(x.matches[m.EntitiesKey()], func(t *Thing) bool {
		return t.Match.Is(m.Question) && slices.EqualFunc(t.Match.Links, m.Links, identity.Link.Is)
	})
}

func first(things []*Thing, is func(*Thing) bool) *Thing {
	if i := slices.IndexFunc(things, is); i >= 0 {
		return things[i]
	}
	return nil
}

// OnEntity returns an entity's notes, or nil.
func (x *Index) OnEntity(ref engine.Ref) *Thing {
	if x == nil {
		return nil
	}
	return x.entities[ref]
}

// OnLink returns the notes on a link that was read with its ends and properties, or nil.
func (x *Index) OnLink(link *engine.Link) *Thing {
	if x == nil || len(x.links) == 0 {
		return nil
	}
	return x.On(About{Link: new(identity.OfLink(x.schema, link))})
}

// Marks gives each entity's verdict, for a picture.
func (x *Index) Marks() map[engine.Ref]string {
	marks := map[engine.Ref]string{}
	if x != nil {
		for ref, thing := range x.entities {
			marks[ref] = string(thing.Verdict())
		}
	}
	return marks
}

// All lists the things in the order of their first notes.
func (x *Index) All() []*Thing {
	if x == nil {
		return nil
	}
	return x.things
}
