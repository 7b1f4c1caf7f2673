package tui

import (
	"fmt"
	"slices"

	"striate/builder"
	"striate/internal/lang/words"
	"striate/internal/sessionapi"
	"striate/internal/store/graph"
	"striate/internal/term/theme"
	"striate/schema"
)

// showSchema lists each entity type with the links that leave it. Picking either starts a pattern from it.
func (a *App) showSchema() {
	var choices []choice
	for _, eType := range a.graph.Schema.EntityTypes {
		choices = append(choices, choice{
			words: eType.Label(), detail: words.Figure(a.graph.Entities(eType.Number).Len()),
			help:    "Start a new pattern from any " + eType.Label(),
			preview: a.previewEntityType(eType),
			pick:    func() { a.startFrom(a.builder.StartFromType(eType.Number)) },
		})
		for _, table := range a.graph.Tables {
			if table.FromType != eType.Number {
				continue
			}
			choices = append(choices, choice{
				words: a.linkWords(table), indent: 2, detail: words.Figure(table.Rels.Len()),
				help:    "Start a new pattern from this link",
				preview: a.previewLink(table),
				pick:    func() { a.startFrom(a.builder.StartFromLink(table.Type, table.FromType, table.ToType)) },
			})
		}
	}
	a.ask(question{
		title: "Schema", hint: "search types and links", verb: "start from it", shape: fullHeight, previews: true, search: among(choices...),
	})
}

// startFrom replaces the pattern with a fresh one, and leaves a way back.
func (a *App) startFrom(outcome builder.Outcome, err error) {
	from := a.detourFromHere()
	if !a.failed(err) && a.replaced(a.session.Load(sessionapi.Entry{Pattern: outcome.Pattern})) {
		a.moveCursor(outcome.Cursor)
		a.tookDetour(from)
	}
}

func (a *App) linkWords(table *graph.Table) string {
	s := a.graph.Schema
	link, arrow := s.Relationship(table.Type), "→"
	if !link.Directional {
		arrow = "↔"
	}
	return fmt.Sprintf("%s %s %s %s", s.Entity(table.FromType).Label(), link.Label(), arrow, s.Entity(table.ToType).Label())
}

func (a *App) previewEntityType(eType *schema.EntityType) preview {
	return func(width, height int) (string, []string) {
		links := []string{"", a.theme.Strong.Render("Links")}
		for _, table := range a.graph.Tables {
			if table.FromType == eType.Number || table.ToType == eType.Number {
				links = append(links, a.theme.Spread(a.plain(a.linkWords(table)), a.theme.Dim.Render(words.Figure(table.Rels.Len())), width))
			}
		}
		if len(links) == 2 {
			links = nil
		}
		properties := a.atMost(a.viewProperties(eType.Properties, width), max(height/2, height-len(links)))
		title := eType.Label() + ": " + words.Figure(a.graph.Entities(eType.Number).Len())
		return title, a.atMost(slices.Concat(properties, links), height)
	}
}

func (a *App) previewLink(table *graph.Table) preview {
	return func(width, height int) (string, []string) {
		link := a.graph.Schema.Relationship(table.Type)
		lines := append([]string{a.plain(a.linkWords(table)), ""}, a.viewProperties(link.Properties, width)...)
		return link.Label() + ": " + words.Figure(table.Rels.Len()), a.atMost(lines, height)
	}
}

func (a *App) viewProperties(properties []schema.Property, width int) []string {
	t := a.theme
	if len(properties) == 0 {
		return []string{t.Dim.Render("No properties")}
	}
	lines := []string{t.Strong.Render("Properties")}
	for _, property := range properties {
		kind := property.Type.String()
		if property.Units != "" {
			kind += ", " + property.Units
		}
		lines = append(lines, t.Spread(a.plain(property.Label()), t.Dim.Render(t.Cut(a.plain(kind), width/2)), width))
	}
	return lines
}

func (a *App) showGraphNotes() {
	facts := append([]string{"Checksum " + a.graph.Checksum(), ""}, a.graph.Notes...)
	a.cover(&reader{app: a, title: a.plain(a.graph.Name), lines: func(width int) []string {
		var lines []string
		for _, fact := range facts {
			lines = append(lines, theme.Wrap(a.plain(fact), width)...)
		}
		return lines
	}})
}
