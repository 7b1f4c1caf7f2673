package tui

import (
	"image"
	"slices"

	tea "charm.land/bubbletea/v2"

	"striate/internal/term/theme"
	"striate/tui/internal/bars"
	"striate/tui/internal/layout"
	"striate/tui/internal/patternpane"
	"striate/tui/internal/presence"
)

// arrange places the panes and scrolls each to its cursor. It runs after every change, so that drawing changes nothing.
func (a *App) arrange() {
	blank := a.editor.State.Blank()
	a.places = layout.Arrange(layout.Needs{
		Screen: a.size, TourLines: len(a.viewTour()), Zoomed: a.zoomed,
		ReadingLines: len(a.viewReadings()),
		InResults:    a.focus == onResults, ResultsList: a.results.ShowsList(),
		ResultsPicture: a.results.ShowsPicture(),
		Question:       a.palette.Question(), PaletteWidth: a.palette.Widen(),
		FitPattern: func(limit image.Point) int {
			if blank {
				return 0
			}
			return a.pattern.Fit(limit, a.zoomed)
		},
	})
	a.palette.SetSize(a.places.Palette.Size())
	if place := a.places.Results; !place.Empty() {
		a.jobs.Do(a.results.Arrange(place.Dx(), place.Dy(), a.focus == onResults))
	}
	if a.dialogue != nil {
		a.dialogue.SetSize(a.places.Body.Size())
	}
	a.standIn = nil
	switch preview := a.palette.Preview(); {
	case a.places.Pattern.Empty():
	case preview != nil && a.focus == onPalette:
		a.standIn = patternpane.StandIn(a.theme, preview, a.palette.Leaves(), a.places.Pattern.Size())
	case blank:
		a.standIn = patternpane.StandIn(a.theme, a.welcome.View, "", a.places.Pattern.Size())
	default:
		a.pattern.Place(a.places.Pattern.Size(), a.editor.Cursor)
	}
}

// View draws the screen. It changes nothing.
func (a *App) View() tea.View {
	lines := a.viewBody()
	if a.places.Body.Min.Y == 0 {
		return theme.Screen(lines)
	}
	lines = slices.Insert(lines, 0, bars.Header(a.theme, a.editor, a.following, a.size.X))
	for _, line := range a.viewTour() {
		lines = append(lines, a.theme.Cut(line, a.size.X))
	}
	footer := bars.Footer(a.theme, a.notice, a.withQuery(a.status()), a.hints(), a.size)
	return theme.Screen(append(lines[:min(len(lines), a.size.Y-len(footer))], footer...))
}

func (a *App) viewBody() []string {
	if a.dialogue != nil {
		return a.dialogue.View()
	}
	t, e, places := a.theme, a.editor, a.places
	lines := make([]string, places.Body.Dy())
	put := func(place image.Rectangle, block []string) {
		for y, line := range block {
			lines[place.Min.Y-places.Body.Min.Y+y] += line
		}
	}
	if !places.Palette.Empty() {
		put(places.Palette, a.palette.View(a.focus == onPalette))
	}
	switch place := places.Pattern; {
	case place.Empty():
	case a.standIn != nil:
		put(place, a.standIn)
	default:
		peers := presence.Peers(t, presence.Colleagues(e.State.People, e.Session.Viewer()))
		put(place, a.pattern.View(peers, e.State.Notes))
	}
	switch place := places.Results; {
	case place.Empty():
	case e.Runnable() || e.State.Blank():
		put(place, a.results.View(t))
	default:
		put(place, patternpane.Repairs(t, e.State.Report, e.Cursor, place.Size()))
	}
	put(places.Readings, a.viewReadings()[:places.Readings.Dy()])
	return lines
}

func (a *App) viewReadings() []string {
	return append(a.viewAttached(), a.readings.View(a.size, !a.editor.Session.Viewer().ReadOnly)...)
}

func (a *App) viewTour() []string {
	if a.dialogue != nil || !layout.HasRoomForTour(a.size) {
		return nil
	}
	return a.tour.View(a.theme, a.size.X)
}

// status is the line that shows while there is no notice.
func (a *App) status() string {
	t := a.theme
	switch {
	case a.taskStatus() != "":
		return a.taskStatus()
	case !a.queue.Empty() && a.focus == onResults && a.slow():
		return t.Warning.Render("Your keys are waiting for the results. Esc drops them and stops the run.")
	case a.dialogue == nil && a.focus == onPalette && !a.zoomed:
		return a.palette.Status()
	}
	return ""
}

func (a *App) hints() []theme.Hint {
	of := theme.HintsOf
	building := of("type", "to search", "enter", "add", "←↑↓→", "move")
	switch {
	case a.taskStatus() != "":
		return of("esc", "stop")
	case a.dialogue != nil:
		return a.dialogue.Hints()
	case a.scrolling:
		return of("←↑↓→", "scroll the diagram", "esc", "done")
	case a.following != 0:
		return of("any key", "stops following")
	case a.focus == onResults:
		return a.resultsHints()
	case a.palette.InUse():
		return a.palette.Hints()
	case a.zoomed:
		return of("←↑↓→", "move", "shift+arrows or /scroll", "scroll", "^k", "compact", "esc", "back")
	case a.editor.Session.Viewer().ReadOnly:
		return of("←↑↓→", "move", "tab", "results", "/", "commands", "?", "help", "^l", "leave")
	case a.editor.State.Blank():
		return of("type", "to search", "enter", "start", "↑↓", "select", "/", "commands", "?", "help", "^c", "quit")
	case a.slow():
		return slices.Concat(of("esc", "stop"), building, of("^z", "undo", "?", "help"))
	case a.editor.CanGoBack():
		return slices.Concat(of("^p", "go back"), building, of("tab", "results", "?", "help"))
	}
	return slices.Concat(building, of("tab", "results", "^z", "undo", "?", "help"),
		of("space", "browse", "del", "delete", "/", "commands", "^s", "save"))
}

// resultsHints puts the ways out early, where a narrow screen still shows them.
func (a *App) resultsHints() []theme.Hint {
	own := a.results.Hints()
	if a.results.Typing() {
		return own
	}
	if a.slow() {
		own = append(theme.HintsOf("esc", "stop"), own...)
	}
	first := min(len(own), 1)
	ways := theme.HintsOf("tab", "pattern", "?", "help")
	return slices.Concat(own[:first], ways, own[first:], theme.HintsOf("^f", "full screen"))
}
