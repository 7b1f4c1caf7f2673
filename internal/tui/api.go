// Package tui is the terminal app.
package tui

import (
	"context"

	tea "charm.land/bubbletea/v2"

	"striate/internal/importer"
	"striate/internal/sessions"
	"striate/internal/tui/theme"
)

// Local says what the app opens on the user's own machine.
type Local struct {
	Sources     []string // of the graph; none means the demo
	Import      importer.Options
	PatternPath string // may be empty
	ASCII       bool
	StateDir    string
	Limits      sessions.Limits
}

// Run loads the graph, asking what the importer cannot infer, and shows the app until the user quits.
// If ctx ends or the app panics, the terminal is restored and the work is kept to be resumed.
func Run(ctx context.Context, local Local) error { panic("unbuilt") }

// App is one viewer's screen on a session.
type App struct{}

// LeftMsg says that a guest has left the room for the lobby. Close the App then.
type LeftMsg struct{}

// New returns the app for a session, which it takes over. Its background work ends with ctx.
// It needs a tea.WindowSizeMsg, and names paths only if the session's viewer may.
func New(ctx context.Context, session sessions.Session, look theme.Look) *App { panic("unbuilt") }

// Init starts the first match and listens to the session.
func (a *App) Init() tea.Cmd { panic("unbuilt") }

// Update handles one message, in place.
func (a *App) Update(msg tea.Msg) (tea.Model, tea.Cmd) { panic("unbuilt") }

// View draws the screen.
func (a *App) View() tea.View { panic("unbuilt") }

// Close stops the app's work and closes its session, which after a fork is not the one it started with.
func (a *App) Close() error { panic("unbuilt") }
