package tui

import (
	"fmt"
	"slices"
	"strings"

	"striate/internal/lang/check"
	"striate/internal/lang/words"
	"striate/internal/term/theme"
	"striate/render"
	"striate/schema"
)

// opening is a first move to suggest: a type, and a few letters that find it.
type opening struct {
	eType   *schema.EntityType
	letters string
}

// findOpening suggests the type with the most kinds of link, and asks the builder which letters find it.
func (a *App) findOpening() opening {
	if len(a.graph.Schema.EntityTypes) == 0 {
		return opening{}
	}
	links := map[int]int{}
	for _, table := range a.graph.Tables {
		links[table.FromType]++
		links[table.ToType]++
	}
	eType := slices.MaxFunc(a.graph.Schema.EntityTypes, func(x, y *schema.EntityType) int { return links[x.Number] - links[y.Number] })
	menu, name := a.builder.At(a.builder.Blank(), 0), []rune(strings.ToLower(eType.Label()))
	for n := 2; n < len(name); n++ {
		if found := menu.Search(string(name[:n])).Offers; len(found) > 0 && found[0].Words == eType.Label() {
			return opening{eType, string(name[:n])}
		}
	}
	return opening{eType, string(name)}
}

// keyed draws a sentence in which each `quoted` part is something to type or press.
func (a *App) keyed(sentence string, width int) []string {
	var lines []string
	quoted := false
	for _, line := range a.paragraph(sentence, theme.Ink{}, width) {
		parts := strings.Split(line, "`")
		for i, part := range parts {
			if quoted = quoted != (i > 0); quoted {
				parts[i] = a.theme.Accent.Render(part)
			}
		}
		lines = append(lines, strings.Join(parts, ""))
	}
	return lines
}

// welcome fills the pattern's pane while there is no pattern.
func (a *App) welcome(width, height int) []string {
	t, g := a.theme, a.graph
	if a.interrupted != nil {
		return a.viewResumeOffer(width, height)
	}
	holds := fmt.Sprintf("%s holds %s entities and %s links.", g.Name, words.Figure(g.EntityCount()-g.Entities(schema.NullEntity).Len()), words.Figure(g.RelCount()))
	lines := append(a.paragraph(holds, t.Strong, width), "")
	if a.session.Viewer().ReadOnly {
		return append(lines, a.paragraph("This room has no pattern yet. You will see it as the others build it.", t.Dim, width)...)
	}
	if first := a.opening(); first.eType != nil {
		advice := fmt.Sprintf("Type `%s` and press `enter` to list every %s, or type a name.", first.letters, words.EntityNoun(first.eType))
		lines = append(lines, a.keyed(advice, width)...)
	}
	lines = append(lines, a.keyed("Then keep typing what should come next. The results follow each step.", width)...)
	lines = append(lines, "")
	shelf := "open earlier work"
	if len(a.examples()) > 0 {
		shelf = "open an example or earlier work"
	}
	for _, way := range [][2]string{{"f2", "take the five-step tour"}, {"ctrl+o", shelf}, {"ctrl+g", "see what is in the graph"}} {
		lines = append(lines, t.Fit(t.Key.Render(way[0]), 8)+t.Dim.Render(way[1]))
	}
	if len(lines) < height {
		lines = slices.Insert(lines, 0, "")
	}
	return lines
}

// offerResume looks for a session that was cut off. The offer is the palette's first line, so it never swallows a key.
func (a *App) offerResume() {
	a.interrupted = nil
	if entries := a.session.Interrupted(); len(entries) > 0 && a.state.Blank() {
		a.interrupted = &entries[0]
	}
}

func (a *App) resumeChoices() []choice {
	if a.interrupted == nil || !a.state.Blank() {
		return nil
	}
	entry := *a.interrupted
	return []choice{{words: "resume where you were", help: "Bring back the pattern, its notes and its undo history", pick: func() {
		if a.replaced(a.session.Load(entry)) {
			a.tell("Resumed, with the undo history.")
		}
	}}}
}

func (a *App) viewResumeOffer(width, height int) []string {
	entry := *a.interrupted
	lines := a.paragraph("Your last session was cut off "+Ago(entry.Time)+". Nothing is lost.", a.theme.Strong, width)
	lines = append(lines, a.keyed("Press `enter` to resume it, or `esc` to leave it in the history (`ctrl+o`).", width)...)
	english := render.English(check.OnGraph(entry.Pattern, a.graph.Schema, a.graph))
	return slices.Concat([]string{""}, lines, []string{""}, a.shorten(a.paragraph(english, a.theme.Dim, width), height-len(lines)-2, width))
}

func (a *App) dismissResume() {
	if a.interrupted != nil && a.state.Blank() && !a.failed(a.session.Dismiss(*a.interrupted)) {
		a.offerResume()
		a.resetPalette()
	}
}
