package tui

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/internal/sessionapi"
	"striate/internal/term/theme"
)

// notice is a message that stays until the next key.
type notice struct {
	text  string
	fault bool
}

func (a *App) tell(text string) { a.notice = notice{text: text} }

// failed shows an error, if there is one.
func (a *App) failed(err error) bool {
	if err != nil {
		a.notice = notice{strings.ReplaceAll(err.Error(), "\n", "; "), true}
	}
	return err != nil
}

// View draws the screen.
func (a *App) View() tea.View { return fullScreen(a.lines()) }

func fullScreen(lines []string) tea.View {
	view := tea.NewView(strings.Join(lines, "\n"))
	view.AltScreen, view.MouseMode = true, tea.MouseModeCellMotion
	return view
}

func (a *App) lines() []string {
	body := a.places.body
	if body.Min.Y == 0 {
		return a.viewBody()
	}
	lines := slices.Concat([]string{a.viewHeader()}, a.viewBody(), a.tourLines())
	foot := a.viewFoot()
	lines = append(lines[:min(len(lines), a.size.Y-len(foot))], foot...)
	for y := min(body.Max.Y, len(lines)-len(foot)); y < len(lines); y++ {
		lines[y] = a.theme.Cut(lines[y], a.size.X)
	}
	return lines
}

func (a *App) viewBody() []string {
	l := a.places
	if a.overlay != nil {
		return a.overlay.view(l.body.Dx(), l.body.Dy())
	}
	lines := make([]string, l.body.Dy())
	put := func(top int, block []string) {
		for y, line := range block {
			lines[top-l.body.Min.Y+y] += line
		}
	}
	if !l.palette.Empty() {
		put(l.palette.Min.Y, a.viewPalette())
	}
	if !l.pattern.Empty() {
		put(l.pattern.Min.Y, a.viewPattern())
	}
	if !l.results.Empty() {
		put(l.results.Min.Y, a.viewResults())
	}
	return lines
}

func (a *App) viewHeader() string {
	t := a.theme
	left := t.Inverse.Render(" striate ") + " " + a.plain(a.graph.Name)
	for _, name := range []string{a.session.Viewer().Room, a.patternName()} {
		if name != "" {
			left += t.Dim.Render(t.Text(" › ")) + t.Strong.Render(a.plain(name))
		}
	}
	if a.state.Unsaved && a.patternName() != "" {
		left += "*"
	}
	return t.Spread(left, a.viewStanding()+" ", a.size.X)
}

func (a *App) patternName() string {
	if a.state.Path == "" {
		return a.state.Pattern.Name
	}
	return cmp.Or(a.state.Pattern.Name, strings.TrimSuffix(filepath.Base(a.state.Path), sessionapi.PatternSuffix))
}

// viewStanding says whether the work is safe or, in a room, who is there.
func (a *App) viewStanding() string {
	t := a.theme
	switch {
	case a.state.Warning != "":
		return t.Error.Render(t.Cut(t.Alert+" "+a.plain(a.state.Warning), a.size.X*2/3))
	case a.inRoom():
		return a.viewPeople(a.size.X / 2)
	case a.state.Unsaved:
		return t.Dim.Render(t.Hollow + " draft autosaved")
	case a.state.Path != "":
		return t.Good.Render(t.Bullet + " saved")
	}
	return ""
}

// viewFoot returns the status and the key hints. A long message takes the place of the hints, and then of the panes.
func (a *App) viewFoot() []string {
	t, status := a.theme, ""
	switch {
	case a.notice.text != "":
		style := t.Good
		if a.notice.fault {
			style = t.Error
		}
		lines := a.shorten(a.paragraph(a.notice.text, style, a.size.X-1), max(a.size.Y/4, 2), a.size.X-1)
		if len(lines) > 1 {
			return indented(lines)
		}
		status = lines[0]
	case a.exporting.Running():
		status = t.Warning.Render(t.Text("Exporting…"))
	case len(a.queue.inputs) > 0 && a.focus == onResults && a.slow():
		status = t.Warning.Render("Your keys are waiting for the results. Esc drops them and stops the run.")
	case a.overlay == nil && a.focus == onPalette && !a.zoomed:
		status = a.paletteStatus()
	}
	return []string{" " + status, t.Hints(a.size.X, a.hints()...)}
}

func indented(lines []string) []string {
	for i := range lines {
		lines[i] = " " + lines[i]
	}
	return lines
}

func hints(keysAndWords ...string) []theme.Hint {
	var all []theme.Hint
	for pair := range slices.Chunk(keysAndWords, 2) {
		all = append(all, theme.Hint{Key: pair[0], Does: pair[1]})
	}
	return all
}

func (a *App) hints() []theme.Hint {
	p := a.palette.top()
	switch {
	case a.exporting.Running():
		return hints("esc", "stop")
	case a.overlay != nil:
		return a.overlay.hints()
	case a.following != 0:
		return hints("any key", "stops following")
	case a.focus == onResults:
		return a.resultsHints()
	case a.palette.asking() && slices.ContainsFunc(p.choices, func(c choice) bool { return c.fill != "" }):
		return hints("enter", p.verb, "tab", "complete", "↑↓", "select", "esc", "back")
	case a.palette.asking():
		return hints("enter", p.verb, "↑↓", "select", "esc", "back")
	case a.palette.inUse():
		return hints("enter", p.verb, "↑↓", "select", "esc", "clear", "tab", "results")
	case a.zoomed:
		return hints("←↑↓→", "move", "shift+arrows", "scroll", "^k", "compact", "esc", "back")
	case a.session.Viewer().ReadOnly:
		return hints("←↑↓→", "move", "tab", "results", "/", "commands", "?", "help", "^l", "leave")
	case a.state.Blank():
		return hints("type", "to search", "enter", "start", "↑↓", "select", "/", "commands", "?", "help", "^c", "quit")
	case a.slow():
		return hints("esc", "stop", "type", "to search", "enter", "add", "←↑↓→", "move", "^z", "undo", "?", "help")
	case a.canGoBack():
		return hints("^p", "go back", "type", "to search", "enter", "add", "←↑↓→", "move", "tab", "results", "?", "help")
	}
	return hints("type", "to search", "enter", "add", "←↑↓→", "move", "tab", "results", "^z", "undo", "?", "help",
		"space", "browse", "del", "delete", "/", "commands", "^s", "save")
}
