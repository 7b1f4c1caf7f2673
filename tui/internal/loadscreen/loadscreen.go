// Package loadscreen shows how far the loading of a graph has come.
package loadscreen

import (
	"strings"
	"sync/atomic"
	"time"

	"charm.land/bubbles/v2/progress"
	"charm.land/bubbles/v2/spinner"
	tea "charm.land/bubbletea/v2"

	"striate/internal/load"
	"striate/internal/term/theme"
)

// Model is the screen of one load.
type Model struct {
	theme   *theme.Theme
	sources []string
	latest  atomic.Pointer[load.Progress]
	spinner spinner.Model
	slow    bool
}

// New returns the screen, and the command that starts its clock.
func New(t *theme.Theme, sources []string) (*Model, tea.Cmd) {
	const frame = 150 * time.Millisecond
	m := &Model{theme: t, sources: sources}
	m.spinner = spinner.New(spinner.WithSpinner(spinner.Spinner{Frames: t.Spinner, FPS: frame}))
	first := m.spinner.Tick()
	return m, tea.Tick(frame, func(time.Time) tea.Msg { return first })
}

// Report takes the importer's progress, from any goroutine.
func (m *Model) Report(p load.Progress) { m.latest.Store(&p) }

// Update takes any message.
func (m *Model) Update(msg tea.Msg) (cmd tea.Cmd) {
	m.spinner, cmd = m.spinner.Update(msg)
	m.slow = m.slow || cmd != nil
	return cmd
}

// Slow reports whether the load has lasted long enough to be shown.
func (m *Model) Slow() bool { return m.slow }

// View returns exactly height lines of width cells.
func (m *Model) View(width, height int) []string {
	t := m.theme
	insideWidth, insideHeight := theme.Inside(width, height)
	title := t.Accent.Render(m.spinner.View()) + " " + t.Strong.Render(t.Plain(strings.Join(m.sources, ", ")))
	lines := append(make([]string, insideHeight/3), title, "")
	if p := m.latest.Load(); p != nil {
		bar := progress.New(
			progress.WithWidth(min(insideWidth, 65)),
			progress.WithFillCharacters([]rune(t.Block)[0], []rune(t.Horizontal)[0]),
		)
		bar.FullColor, bar.EmptyColor = t.Key.GetForeground(), t.Border.GetForeground()
		lines = append(lines, bar.ViewAs(float64(p.Done)/float64(max(p.Total, 1))), t.Dim.Render(t.Plain(p.Step)))
	}
	return t.Frame(theme.Pane{
		Title: "Loading", Footer: t.Key.Render("esc") + t.Dim.Render(" stop"), Focused: true,
		Width: width, Height: height, Lines: lines,
	})
}
