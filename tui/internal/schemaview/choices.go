package schemaview

import (
	"fmt"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/builderapi"
	"striate/internal/lang/words"
	"striate/internal/text/unitext"
	"striate/schema"
	"striate/tui/internal/palette"
	"striate/tui/internal/request"
)

// start is a type, or a kind of link, from which a pattern can begin.
type start struct {
	eType int               // the type, or the one that the link leaves
	link  *engine.LinkCount // nil for a type
}

func (s start) request() request.StartFrom {
	return func(b builderapi.Builder) (builderapi.Outcome, error) {
		if s.link == nil {
			return b.StartFromType(s.eType)
		}
		return b.StartFromLink(s.link.Type, s.link.From, s.link.To)
	}
}

func (s start) properties(in *schema.Schema) []schema.Property {
	if s.link == nil {
		return in.Entity(s.eType).Properties
	}
	return in.Relationship(s.link.Type).Properties
}

func typeChoice(c *engine.Catalog, eType int) palette.Choice {
	return palette.Choice{
		Words: c.Schema.Entity(eType).Label(), Detail: words.Figure(c.Entities[eType]), Pick: start{eType: eType},
	}
}

func linkChoice(s *schema.Schema, kind *engine.LinkCount) palette.Choice {
	link, arrow := s.Relationship(kind.Type), "→"
	if !link.Directional {
		arrow = "↔"
	}
	return palette.Choice{
		Words:  fmt.Sprintf("%s %s %s %s", s.Entity(kind.From).Label(), link.Label(), arrow, s.Entity(kind.To).Label()),
		Detail: words.Figure(kind.Count), Pick: start{kind.From, kind},
	}
}

// search finds types and kinds of link by their words. A type whose name starts with the text comes first.
func search(c *engine.Catalog, text string) []palette.Choice {
	var types, links []palette.Choice
	for _, t := range c.Schema.EntityTypes {
		types = append(types, typeChoice(c, t.Number))
	}
	for i := range c.Links {
		links = append(links, linkChoice(c.Schema, &c.Links[i]))
	}
	found := palette.Filter(slices.Concat(types, links), text)
	rank := func(choice palette.Choice) int {
		if choice.Pick.(start).link == nil && strings.HasPrefix(unitext.Fold(choice.Words), unitext.Fold(text)) {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(found, func(a, b palette.Choice) int { return rank(a) - rank(b) })
	return found
}

// details lists a type, its kinds of link, and its properties.
func details(c *engine.Catalog, eType int) []palette.Choice {
	own := typeChoice(c, eType)
	all := []palette.Choice{own}
	for i, kind := range c.Links {
		if kind.From == eType || kind.To == eType {
			all = append(all, linkChoice(c.Schema, &c.Links[i]))
		}
	}
	for _, p := range c.Schema.Entity(eType).Properties {
		all = append(all, palette.Choice{Words: own.Words + "." + p.Label(), Detail: typeWords(p), Pick: own.Pick})
	}
	return all
}

func typeWords(p schema.Property) string {
	if p.Units != "" {
		return p.Type.String() + ", " + p.Units
	}
	return p.Type.String()
}

// around returns the part of a catalog that is one type, its kinds of link, and the types at their other ends.
func around(c *engine.Catalog, eType int) *engine.Catalog {
	part, types := *c, *c.Schema
	part.Schema = &types
	part.Links = slices.DeleteFunc(slices.Clone(c.Links), func(kind engine.LinkCount) bool {
		return kind.From != eType && kind.To != eType
	})
	types.EntityTypes = slices.DeleteFunc(slices.Clone(types.EntityTypes), func(t *schema.EntityType) bool {
		joins := func(kind engine.LinkCount) bool { return kind.From == t.Number || kind.To == t.Number }
		return t.Number != eType && !slices.ContainsFunc(part.Links, joins)
	})
	unused := func(t *schema.RelationshipType) bool {
		return !slices.ContainsFunc(part.Links, func(kind engine.LinkCount) bool { return kind.Type == t.Number })
	}
	types.RelationshipTypes = slices.DeleteFunc(slices.Clone(types.RelationshipTypes), unused)
	return &part
}
