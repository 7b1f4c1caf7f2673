// Package tui is the terminal app: a pattern's diagram, the palette of its legal moves, and its results.
//
// New gives the app as a Bubble Tea model, to embed in another.
package tui

import (
	"context"
	"errors"
	"image"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/builderapi"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/sessions"
	"striate/tui/internal/editor"
	"striate/tui/internal/job"
	"striate/tui/internal/keys"
	"striate/tui/internal/layout"
	"striate/tui/internal/matching"
	"striate/tui/internal/palette"
	"striate/tui/internal/patternpane"
	"striate/tui/internal/presence"
	"striate/tui/internal/readings"
	"striate/tui/internal/request"
	"striate/tui/internal/resultspane"
	"striate/tui/internal/review"
	"striate/tui/internal/tour"
	"striate/tui/internal/welcome"
)

// Look is what a viewer's terminal can show. The zero Look is a dark colour terminal with Unicode.
// The app changes Light and NoColour when Bubble Tea reports the terminal's background and colours.
type Look struct {
	Light    bool // the background is light
	NoColour bool
	ASCII    bool
}

// App is one viewer's screen on a session. It is a tea.Model that is updated in place.
type App struct {
	jobs    *job.Runner
	theme   *theme.Theme
	builder builderapi.Builder
	editor  *editor.Editor
	run     *matching.Run
	queries *queries

	pattern  *patternpane.Model
	palette  *palette.Model
	results  *resultspane.Model
	readings *readings.Model
	welcome  *welcome.Model
	tour     tour.Model
	reviews  review.Desk
	dialogue dialogue // covers the panes; may be nil
	beneath  dialogue // comes back when the help is closed; may be nil
	notice   request.Notice

	size      image.Point
	places    layout.Places
	standIn   []string // the welcome or a preview, framed, in place of the pattern; may be nil
	focus     focus
	askedFrom focus // where Esc leads from the question that is open
	zoomed    bool
	scrolling bool // the plain arrows scroll the diagram

	queue     keys.Queue
	listening job.Job
	task      task
	source    engine.Source       // the builder's
	shown     sessionapi.Revision // of the pattern in the panes
	theirs    bool                // a colleague made that pattern
	returnTo  *sessionapi.Cursor  // where to go once it is matched
	following int                 // a colleague's ID, or 0
	news      presence.News
	warned    bool    // that ending the session would lose work
	quitting  job.Job // the deadline of a ctrl+c that waits behind keys typed ahead

	hosted  bool    // by Run, which alone can load graphs and reach the system's clipboard
	pending tea.Msg // what the host has been asked; input waits until it is done
}

type focus int

const (
	onPalette focus = iota
	onResults
)

// dialogue is a screen that takes all input until it is closed.
type dialogue interface {
	// Update returns a request, or nil.
	Update(tea.Msg) tea.Msg
	SetSize(image.Point)
	View() []string
	Hints() []theme.Hint
	// Close is called before it goes. An error keeps it open.
	Close() error
}

// LeftMsg says that a guest has left the room for the lobby. Close the App then.
type LeftMsg struct{}

// New returns the app for a session, which it takes over. Its background work ends with ctx.
// Pass it every message, a tea.WindowSizeMsg among the first. When the user quits it returns tea.Quit.
func New(ctx context.Context, session sessions.Session, look Look) *App {
	return newApp(ctx, sessionapi.Of(session), theme.Look(look))
}

func newApp(ctx context.Context, session sessionapi.Session, look theme.Look) *App {
	ctx, queries := watchQueries(ctx)
	jobs, t := job.NewRunner(ctx), theme.New(look)
	a := &App{
		jobs: jobs, theme: t, queries: queries, run: matching.New(jobs),
		pattern: patternpane.New(t), palette: palette.New(jobs, t),
		readings: readings.New(jobs, t), size: image.Pt(80, 24),
	}
	a.join(session)
	if a.editor.State.Path != "" {
		a.offerForm()
	}
	a.arrange()
	return a
}

// Init starts the first match and listens to the session.
func (a *App) Init() tea.Cmd { return a.jobs.Flush() }

// Update handles one message, and returns the same App.
func (a *App) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	a.theme.Adapt(msg)
	switch size, resized := msg.(tea.WindowSizeMsg); {
	case resized:
		a.size = image.Pt(max(size.Width, 0), max(size.Height, 0))
		a.pattern.FollowCursor()
	case keys.IsInput(msg):
		a.receive(msg)
	case !a.jobs.Finish(msg):
		a.tellResults(msg)
	}
	a.settle()
	for {
		input, ok := a.queue.Next(a.waits)
		if !ok {
			break
		}
		a.handle(input)
		a.settle()
	}
	if a.editor.Session.Viewer().Room != "" {
		a.editor.Session.SetCursor(a.position())
	}
	a.countMoves()
	return a, a.jobs.Flush()
}

// settle serves what the panes' jobs have asked for, and brings the screen into line.
func (a *App) settle() {
	for asked := range a.jobs.Sent() {
		a.serve(asked)
	}
	a.pattern.SetMatch(a.results.Match())
	inPicture := a.focus == onResults && a.results.ShowsPicture()
	if a.tour.Advance(tour.Progress{State: a.editor.State, InPicture: inPicture}) {
		a.tell("That is the tour. Press ctrl+z to take back a step, and ? for all the keys.")
	}
	a.arrange()
}

// Close stops the app's work and closes its session, which after a fork is not the one it started with.
func (a *App) Close() error {
	return errors.Join(a.abandon(), a.editor.Session.Close())
}

// abandon stops the app's work and stores what is still being written, but leaves the session to be resumed.
func (a *App) abandon() error {
	a.jobs.Close()
	a.results.Close()
	if a.dialogue == nil {
		return nil
	}
	return a.dialogue.Close()
}
