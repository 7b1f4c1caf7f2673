// Package schemaview shows what a graph holds: its types and links, and how it was loaded.
package schemaview

import (
	"context"
	"fmt"
	"slices"

	tea "charm.land/bubbletea/v2"

	"striate/builder"
	"striate/engine"
	"striate/internal/lang/words"
	"striate/internal/term/theme"
	"striate/schema"
	"striate/tui/internal/palette"
	"striate/tui/internal/reader"
	"striate/tui/internal/request"
)

type view struct {
	theme   *theme.Theme
	catalog *engine.Catalog
}

// Ask lists each entity type with the links that leave it. Picking either starts a pattern from it.
func Ask(t *theme.Theme, catalog *engine.Catalog) palette.Question {
	v := view{t, catalog}
	var choices []palette.Choice
	for _, eType := range catalog.Schema.EntityTypes {
		choices = append(choices, v.entityChoice(eType))
		for _, kind := range catalog.Links {
			if kind.From == eType.Number {
				choices = append(choices, v.linkChoice(kind))
			}
		}
	}
	return palette.Question{
		Title: "Schema", Hint: "search types and links", Verb: "start from it",
		Shape: palette.FullHeight, Previews: true, Search: palette.Among(choices...),
	}
}

func (v view) entityChoice(eType *schema.EntityType) palette.Choice {
	t, count := v.theme, words.Figure(v.catalog.Entities[eType.Number])
	start := func(b *builder.Builder) (builder.Outcome, error) { return b.StartFromType(eType.Number) }
	return palette.Choice{
		Words: eType.Label(), Detail: count, Help: "Start a new pattern from any " + eType.Label(),
		Pick: request.StartFrom(start),
		Preview: func(width, height int) (string, []string) {
			links := v.links(eType, width)
			properties := t.AtMost(v.properties(eType.Properties, width), max(height/2, height-len(links)))
			return eType.Label() + ": " + count, t.AtMost(slices.Concat(properties, links), height)
		},
	}
}

func (v view) linkChoice(kind engine.LinkCount) palette.Choice {
	t, count := v.theme, words.Figure(kind.Count)
	start := func(b *builder.Builder) (builder.Outcome, error) {
		return b.StartFromLink(kind.Type, kind.From, kind.To)
	}
	return palette.Choice{
		Words: v.linkWords(kind), Indent: 2, Detail: count, Help: "Start a new pattern from this link",
		Pick: request.StartFrom(start),
		Preview: func(width, height int) (string, []string) {
			link := v.catalog.Schema.Relationship(kind.Type)
			lines := append([]string{t.Plain(v.linkWords(kind)), ""}, v.properties(link.Properties, width)...)
			return link.Label() + ": " + count, t.AtMost(lines, height)
		},
	}
}

func (v view) linkWords(kind engine.LinkCount) string {
	s := v.catalog.Schema
	link, arrow := s.Relationship(kind.Type), "→"
	if !link.Directional {
		arrow = "↔"
	}
	from, to := s.Entity(kind.From), s.Entity(kind.To)
	return fmt.Sprintf("%s %s %s %s", from.Label(), link.Label(), arrow, to.Label())
}

func (v view) links(eType *schema.EntityType, width int) []string {
	t := v.theme
	var lines []string
	for _, kind := range v.catalog.Links {
		if kind.From == eType.Number || kind.To == eType.Number {
			count := t.Dim.Render(words.Figure(kind.Count))
			lines = append(lines, t.Spread(t.Plain(v.linkWords(kind)), count, width))
		}
	}
	if lines == nil {
		return nil
	}
	return slices.Insert(lines, 0, "", t.Strong.Render("Links"))
}

func (v view) properties(properties []schema.Property, width int) []string {
	t := v.theme
	if len(properties) == 0 {
		return []string{t.Dim.Render("No properties")}
	}
	lines := []string{t.Strong.Render("Properties")}
	for _, property := range properties {
		kind := property.Type.String()
		if property.Units != "" {
			kind += ", " + property.Units
		}
		lines = append(lines, t.Spread(t.Plain(property.Label()), t.Dim.Render(t.Cut(t.Plain(kind), width/2)), width))
	}
	return lines
}

// About shows a graph's checksum, and what was inferred when it was imported.
func About(ctx context.Context, t *theme.Theme, source engine.Source) tea.Msg {
	checksum, err := source.Checksum(ctx)
	if err != nil {
		return request.Failure(err)
	}
	catalog := source.Catalog()
	facts := append([]string{"Checksum " + checksum, ""}, catalog.Notes...)
	return reader.New(t, catalog.Name, func(width int) []string {
		var lines []string
		for _, fact := range facts {
			lines = append(lines, t.Paragraph(fact, theme.Ink{}, width)...)
		}
		return lines
	})
}
