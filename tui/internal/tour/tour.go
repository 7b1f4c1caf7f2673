// Package tour is a line of advice below the panes, which moves on as the user does each thing.
package tour

import (
	"fmt"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/schema"
	"striate/tui/internal/welcome"
)

// Progress is what the user has done so far.
type Progress struct {
	sessionapi.State
	MatchDrawn bool
}

// Model is a tour. The zero Model is one that has ended.
type Model struct {
	stops []stop
	at    int
}

type stop struct {
	advice string
	done   func(Progress) bool
}

// New starts a tour of a graph, from an empty pattern.
func New(catalog *engine.Catalog, first welcome.FirstMove) Model {
	link, value := suggest(catalog, first.Type)
	has := func(test func(ast.Element) bool) func(Progress) bool {
		return func(p Progress) bool { return slices.ContainsFunc(p.Pattern.Elements, test) }
	}
	return Model{stops: []stop{
		{
			"A question starts with a kind of thing. Type `" + first.Letters + "` and press `enter`.",
			func(p Progress) bool { return !p.Blank() },
		},
		{
			"Follow a link: type " + link + " and press `enter`. " +
				"Each number says how many matches that move would leave.",
			has(func(e ast.Element) bool { return e.Kind.IsLink() || len(catalog.Links) == 0 }),
		},
		{
			"Narrow it down: type " + value + " and press `enter`. " +
				"The sentence under the diagram says what you have asked.",
			has(func(e ast.Element) bool { return e.Con != nil }),
		},
		{
			"Press `tab` for the results, and `enter` on a row to see that match drawn into the diagram.",
			func(p Progress) bool { return p.MatchDrawn },
		},
		{
			"Every step can be taken back. Press `ctrl+z` now.",
			func(p Progress) bool { return len(p.Undone) > 0 },
		},
	}}
}

// suggest returns what to type for a link from a type and for a constraint on what it leads to,
// as far as the graph has them.
func suggest(catalog *engine.Catalog, from *schema.EntityType) (link, value string) {
	link, value = "the name of one in the list", "a property's name or one of its values"
	found := false
	for _, kind := range catalog.Links {
		to := catalog.Schema.Entity(kind.To)
		if kind.From != from.Number || to == from || to.Number == schema.NullEntity {
			continue
		}
		i := slices.IndexFunc(to.Properties, func(p schema.Property) bool { return len(p.Type.Categories) > 0 })
		if !found || i >= 0 {
			found, link = true, "`"+strings.ToLower(to.Label())+"`"
		}
		if i >= 0 {
			return link, "`" + to.Properties[i].Type.Categories[0].Display + "`"
		}
	}
	return link, value
}

// Running reports whether there is advice to show.
func (m *Model) Running() bool { return m.at < len(m.stops) }

// Advance passes the stops that are done, and reports whether that ended the tour.
func (m *Model) Advance(p Progress) (ended bool) {
	for m.Running() && m.stops[m.at].done(p) {
		m.at++
		ended = !m.Running()
	}
	return ended
}

// View returns the advice as two lines, or none once the tour has ended.
func (m *Model) View(t *theme.Theme, width int) []string {
	if !m.Running() {
		return nil
	}
	badge := t.Inverse.Render(fmt.Sprintf(" tour %d/%d ", m.at+1, len(m.stops)))
	lines := make([]string, 2)
	copy(lines, t.Instruction(m.stops[m.at].advice, width-theme.Width(badge)-2))
	return []string{badge + " " + lines[0], t.Fit(t.Dim.Render(" esc ends"), theme.Width(badge)+1) + lines[1]}
}
