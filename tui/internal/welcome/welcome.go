// Package welcome fills the pattern's pane while there is no pattern: with a first move, or with work to resume.
package welcome

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"striate/engine"
	"striate/internal/builderapi"
	"striate/internal/lang/ast"
	"striate/internal/lang/words"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/render"
	"striate/schema"
	"striate/tui/internal/browser"
	"striate/tui/internal/editor"
)

// Model is the pane's content.
type Model struct {
	theme       *theme.Theme
	session     sessionapi.Session
	catalog     *engine.Catalog
	english     func(*ast.Pattern) string
	firstMove   func() FirstMove
	hasExamples func() bool
	interrupted *sessionapi.Entry // on offer to be resumed
}

// FirstMove is a type to start with, and a few letters that find it. An empty graph has no Type.
type FirstMove struct {
	Type    *schema.EntityType
	Letters string
}

// New looks for a session that was cut off.
func New(ctx context.Context, t *theme.Theme, e *editor.Editor, b builderapi.Builder) *Model {
	catalog := e.Source.Catalog()
	m := &Model{
		theme: t, session: e.Session, catalog: catalog,
		english:     func(p *ast.Pattern) string { return render.English(e.Check(ctx, p)) },
		firstMove:   sync.OnceValue(func() FirstMove { return findFirstMove(catalog, b) }),
		hasExamples: sync.OnceValue(func() bool { return len(browser.Examples(catalog.Schema)) > 0 }),
	}
	m.findInterrupted()
	return m
}

// FirstMove returns the move to suggest.
func (m *Model) FirstMove() FirstMove { return m.firstMove() }

// shortWords would be read as part of the advice, as in "Type or and press enter".
var shortWords = strings.Fields("am an as at be by do he if in is it me my no of on or so to up us we")

// findFirstMove suggests the type with the most kinds of link, and asks the builder which letters find it.
func findFirstMove(catalog *engine.Catalog, b builderapi.Builder) FirstMove {
	if len(catalog.Schema.EntityTypes) == 0 {
		return FirstMove{}
	}
	links := map[int]int{}
	for _, kind := range catalog.Links {
		links[kind.From]++
		links[kind.To]++
	}
	eType := slices.MaxFunc(catalog.Schema.EntityTypes, func(x, y *schema.EntityType) int {
		return links[x.Number] - links[y.Number]
	})
	menu, name := b.At(b.Blank(), 0), []rune(strings.ToLower(eType.Label()))
	for n := 2; n < len(name); n++ {
		if slices.Contains(shortWords, string(name[:n])) {
			continue
		}
		if found := menu.Search(string(name[:n])).Offers; len(found) > 0 && found[0].Words == eType.Label() {
			return FirstMove{eType, string(name[:n])}
		}
	}
	return FirstMove{eType, string(name)}
}

// View returns the pane's title and lines.
func (m *Model) View(width, height int) (string, []string) {
	if m.interrupted != nil {
		return "Welcome", m.viewResumeOffer(width, height)
	}
	return "Welcome", m.viewAdvice(width, height)
}

func (m *Model) viewAdvice(width, height int) []string {
	t := m.theme
	lines := append(t.Paragraph(holdings(m.catalog), t.Strong, width), "")
	if m.session.Viewer().ReadOnly {
		const wait = "This room has no pattern yet. You will see it as the others build it."
		return append(lines, t.Paragraph(wait, t.Dim, width)...)
	}
	if first := m.firstMove(); first.Type != nil {
		const advice = "Type `%s` and press `enter` to list every %s, or type a question."
		lines = append(lines, t.Instruction(fmt.Sprintf(advice, first.Letters, words.EntityNoun(first.Type)), width)...)
	}
	const next = "Then keep typing what should come next. The results follow each step."
	lines = append(lines, t.Instruction(next, width)...)
	lines = append(lines, "")
	open := "open earlier work"
	if m.hasExamples() {
		open = "open an example or earlier work"
	}
	for _, way := range []struct{ key, does string }{
		{"f2", "take the five-step tour"},
		{"ctrl+o", open},
		{"ctrl+g", "see what is in the graph"},
	} {
		lines = append(lines, t.Fit(t.Key.Render(way.key), 8)+t.Dim.Render(way.does))
	}
	if len(lines) < height {
		lines = slices.Insert(lines, 0, "")
	}
	return lines
}

func holdings(catalog *engine.Catalog) string {
	var entities, links int64
	for _, eType := range catalog.Schema.EntityTypes {
		entities += catalog.Entities[eType.Number]
	}
	for _, kind := range catalog.Links {
		links += kind.Count
	}
	return fmt.Sprintf("The graph %s holds %s and %s.",
		catalog.Name, words.Count(entities, "entity"), words.Count(links, "link"))
}
