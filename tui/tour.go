package tui

import (
	"fmt"
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/sessionapi"
	"striate/internal/store/graph"
	"striate/internal/term/theme"
	"striate/schema"
)

// tour is a line of advice below the panes, which moves on as the user does each thing.
type tour struct {
	stops []tourStop
	step  int // from 1; 0 when there is no tour
}

type tourStop struct {
	advice string
	done   func() bool
}

func (a *App) startTour() {
	first := a.opening()
	if first.eType == nil {
		a.tell("This graph is empty, so there is nothing to tour.")
		return
	}
	if !a.state.Blank() && !a.replaced(a.session.Load(sessionapi.Entry{})) {
		return
	}
	a.interrupted = nil
	a.resetPalette()
	link, value := a.tourWords(first.eType)
	has := func(test func(ast.Element) bool) func() bool {
		return func() bool { return slices.ContainsFunc(a.state.Pattern.Elements, test) }
	}
	a.tour = tour{step: 1, stops: []tourStop{
		{
			"A question starts with a kind of thing. Type `" + first.letters + "` and press `enter`.",
			func() bool { return !a.state.Blank() },
		},
		{
			"Follow a link: type " + link + " and press `enter`. Each number says how many matches that move would leave.",
			has(func(e ast.Element) bool { return e.Kind.IsLink() || len(a.graph.Tables) == 0 }),
		},
		{
			"Narrow it down: type " + value + " and press `enter`. The sentence under the diagram says what you have asked.",
			has(func(e ast.Element) bool { return e.Con != nil }),
		},
		{
			"Press `tab` for the results, and `enter` on a row to see that match drawn into the diagram.",
			func() bool { return a.diagram.options.Match != nil },
		},
		{
			"Every step can be taken back. Press `ctrl+z` now.",
			func() bool { return len(a.state.Undone) > 0 },
		},
	}}
}

// tourWords returns what to type for a link from a type and for a constraint on what it leads to, as far as the graph has them.
func (a *App) tourWords(from *schema.EntityType) (link, value string) {
	link, value = "the name of one in the list", "a property's name or one of its values"
	var best *graph.Table
	for _, table := range a.graph.Tables {
		to := a.graph.Schema.Entity(table.ToType)
		if table.FromType != from.Number || to == from || to.Number == schema.NullEntity {
			continue
		}
		i := slices.IndexFunc(to.Properties, func(p schema.Property) bool { return len(p.Type.Categories) > 0 })
		if best == nil || i >= 0 {
			best, link = table, "`"+strings.ToLower(to.Label())+"`"
		}
		if i >= 0 {
			return link, "`" + to.Properties[i].Type.Categories[0].Display + "`"
		}
	}
	return link, value
}

func (a *App) advanceTour() {
	for a.tour.step > 0 && a.tour.stops[a.tour.step-1].done() {
		if a.tour.step++; a.tour.step > len(a.tour.stops) {
			a.tour = tour{}
			a.focusOn(onPalette)
			a.tell("That is the tour. Press ? for all the keys, and ctrl+o for past runs and any examples.")
		}
		a.arrange()
	}
}

func (a *App) tourLines() []string {
	if a.tour.step == 0 || a.overlay != nil || a.size.Y < lowBody+3 {
		return nil
	}
	t := a.theme
	badge := t.Inverse.Render(fmt.Sprintf(" tour %d/%d ", a.tour.step, len(a.tour.stops)))
	lines := make([]string, 2)
	copy(lines, a.keyed(a.tour.stops[a.tour.step-1].advice, a.size.X-theme.Width(badge)-2))
	return []string{badge + " " + lines[0], t.Fit(t.Dim.Render(" esc ends"), theme.Width(badge)+1) + lines[1]}
}
