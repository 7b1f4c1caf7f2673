package notes

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/cases/identity"
	"striate/schema"
)

// mostListed is how many of the things that some words could mean are listed in the refusal to choose.
const mostListed = 10

// OfEntity says that a note is on an entity.
func OfEntity(s *schema.Schema, e engine.Entity) About {
	return About{Entity: new(identity.OfEntity(s, e))}
}

// OfLink says that a note is on a link, which was read whole.
func OfLink(s *schema.Schema, l *engine.Link) About { return About{Link: new(identity.OfLink(s, l))} }

// OfMatch says that a note is on a row of matches or, read whole, of assignments.
func OfMatch(answer engine.Answer, listing engine.Listing, row *engine.Row) About {
	match := &Match{identity.OfQuestion(answer.Pattern()), identity.OfRow(answer, listing, row)}
	if match.HasUnknown() { // who is told from the others only by the links
		match.Links = identity.LinksIn(answer.Source().Catalog().Schema, row)
	}
	return About{Match: match}
}

// EntityNamed finds the one entity with an id or a whole name, which may have "TYPE:" before it.
func EntityNamed(ctx context.Context, source engine.Source, text string) (About, error) {
	e, err := entityNamed(ctx, source, text)
	if err != nil {
		return About{}, err
	}
	return OfEntity(source.Catalog().Schema, e), nil
}

func entityNamed(ctx context.Context, source engine.Source, text string) (engine.Entity, error) {
	s := source.Catalog().Schema
	types, name := s.EntityTypes, text
	if prefix, rest, found := strings.Cut(text, ":"); found && s.EntityNamed(prefix) != nil {
		types, name = []*schema.EntityType{s.EntityNamed(prefix)}, rest
	}
	var refs []engine.Ref
	var numbers []int
	for _, t := range types {
		refs, numbers = append(refs, engine.Ref{Type: t.Number, ID: name}), append(numbers, t.Number)
	}
	described, err := source.Describe(ctx, refs)
	if err != nil {
		return engine.Entity{}, err
	}
	fitting := slices.DeleteFunc(slices.Clone(described), func(e engine.Entity) bool { return e.ID == "" })
	if len(fitting) == 0 {
		found, err := source.Names(ctx, name, numbers, mostListed+1)
		if err != nil {
			return engine.Entity{}, err
		}
		for _, f := range found {
			if f.Exact {
				fitting = append(fitting, f.Entity)
			}
		}
	}
	return only(fitting, fmt.Sprintf("entity with the id or name %q", text), func(e engine.Entity) string {
		return fmt.Sprintf("%s:%s  %s", s.Entity(e.Type).Name, e.ID, e.Name)
	})
}

// only never chooses among several.
func only[T any](fitting []T, wanted string, say func(T) string) (none T, _ error) {
	switch len(fitting) {
	case 0:
		return none, errors.New("there is no " + wanted)
	case 1:
		return fitting[0], nil
	}
	lines := []string{"there is more than one " + wanted + ":"}
	for _, f := range fitting[:min(len(fitting), mostListed)] {
		lines = append(lines, "  "+say(f))
	}
	if len(fitting) > mostListed {
		lines = append(lines, "  and more")
	}
	return none, errors.New(strings.Join(lines, "\n"))
}

// LinkNamed finds the one link between two entities that has one of some ids, or any id if there are none.
// An end that is empty is an unknown party.
func LinkNamed(ctx context.Context, source engine.Source, from, to string, ids []string) (About, error) {
	var ends [2]engine.Entity
	for i, text := range []string{from, to} {
		if text == "" {
			continue
		}
		var err error
		if ends[i], err = entityNamed(ctx, source, text); err != nil {
			return About{}, err
		}
	}
	links, err := identity.LinksBetween(ctx, source, ends[0].Ref, ends[1].Ref)
	if err != nil {
		return About{}, err
	}
	s := source.Catalog().Schema
	links = slices.DeleteFunc(links, func(l engine.Link) bool { return ids != nil && !slices.Contains(ids, l.ID) })
	wanted := fmt.Sprintf("such link from %s to %s", identity.OfEntity(s, ends[0]), identity.OfEntity(s, ends[1]))
	link, err := only(links, wanted, func(l engine.Link) string {
		return fmt.Sprintf("--link '%s'  %s", l.ID, identity.OfLink(s, &l))
	})
	if err != nil {
		return About{}, err
	}
	return OfLink(s, &link), nil
}

var errEnough = errors.New("enough rows")

// MatchNamed finds the one match that has some entities, by tag. With the ids of links, it finds an assignment.
func MatchNamed(ctx context.Context, answer engine.Answer, entities map[string]string, ids []string) (About, error) {
	tags, refs := answer.Reported().Tags, map[int]engine.Ref{}
	for tag, text := range entities {
		if !slices.Contains(tags, tag) {
			return About{}, fmt.Errorf("the question's matches have no tag %q, only: %s", tag, strings.Join(tags, " "))
		}
		e, err := entityNamed(ctx, answer.Source(), text)
		if err != nil {
			return About{}, err
		}
		refs[slices.Index(tags, tag)] = e.Ref
	}
	listing := engine.Matches
	if ids != nil || sheet.Lead(answer) == engine.Assignments {
		listing = engine.Assignments
	}
	var fitting []*engine.Row
	_, err := sheet.Each(ctx, answer, engine.View{Listing: listing, Whole: true}, 0, func(row *engine.Row) error {
		for i, ref := range refs {
			if row.Entities[i].Ref != ref {
				return nil
			}
		}
		if has := linkIDs(row); !slices.ContainsFunc(ids, func(id string) bool { return !slices.Contains(has, id) }) {
			fitting = append(fitting, row)
		}
		if len(fitting) > mostListed {
			return errEnough
		}
		return nil
	})
	if err != nil && !errors.Is(err, errEnough) {
		return About{}, err
	}
	row, err := only(fitting, "such match", func(row *engine.Row) string {
		var flags []string
		for i, e := range row.Entities {
			if e.ID != "" {
				flags = append(flags, fmt.Sprintf("--tag '%s=%s'", tags[i], e.ID))
			}
		}
		for _, id := range linkIDs(row) {
			if listing == engine.Assignments {
				flags = append(flags, "--link '"+id+"'")
			}
		}
		return strings.Join(flags, " ") + "  " + identity.OfRow(answer, listing, row).String()
	})
	if err != nil {
		return About{}, err
	}
	return OfMatch(answer, listing, row), nil
}

func linkIDs(row *engine.Row) (ids []string) {
	for _, matches := range row.Links {
		for _, link := range slices.Concat(matches...) {
			ids = append(ids, link.ID)
		}
	}
	return ids
}
