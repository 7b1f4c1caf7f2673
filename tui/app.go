// Package tui is the terminal app: a pattern's diagram, the palette of its legal moves, and its results.
package tui

import (
	"context"
	"errors"
	"image"
	"sync"

	tea "charm.land/bubbletea/v2"

	"striate/builder"
	"striate/internal/demo/gallery"
	"striate/internal/lang/ast"
	"striate/internal/sessionapi"
	"striate/internal/store/graph"
	"striate/internal/term/theme"
	"striate/tui/internal/job"
	"striate/tui/internal/resultspane"
)

// App is one viewer's screen on a session.
type App struct {
	jobs     *job.Runner
	session  sessionapi.Session
	graph    *graph.Graph
	builder  *builder.Builder
	theme    *theme.Theme
	commands []command

	state   sessionapi.State
	cursor  ast.ID
	undone  []ast.ID // where the cursor was before each undo that redo can take back
	detours []detour

	size    image.Point
	places  layout
	focus   focus
	zoomed  bool
	diagram diagram
	palette palette
	results *resultspane.Model
	overlay overlay // covers the panes; may be nil
	notice  notice

	run       run
	exporting job.Job
	listening job.Job
	queue     queue

	opening     func() opening
	examples    func() []gallery.Example
	tour        tour
	interrupted *sessionapi.Entry // on offer to be resumed
	following   int               // a colleague's seat, or 0
	wanted      string            // the source of another graph, for the program around the app to load
}

type focus int

const (
	onPalette focus = iota
	onResults
)

// overlay is a screen that takes all input until it is closed.
type overlay interface {
	handle(msg tea.Msg)
	view(width, height int) []string
	hints() []theme.Hint
	// leave is called before it goes. An error keeps it open.
	leave() error
}

// LeftMsg says that a guest has left the room for the lobby. Close the App then.
type LeftMsg struct{}

// New returns the app for a session, which it takes over. Its background work ends with ctx.
// It needs a tea.WindowSizeMsg, and names paths only if the session's viewer may.
func New(ctx context.Context, session sessionapi.Session, look theme.Look) *App {
	g := session.Graph()
	a := &App{
		jobs: job.NewRunner(ctx), graph: g, builder: builder.New(g), theme: theme.New(look),
		commands: commands(), size: image.Pt(80, 24),
	}
	a.opening, a.examples = sync.OnceValue(a.findOpening), sync.OnceValue(a.findExamples)
	a.join(session)
	a.arrange()
	return a
}

// join starts to show a session.
func (a *App) join(session sessionapi.Session) {
	a.session, a.state = session, session.State()
	a.results = resultspane.New(a.jobs.Context(), session)
	a.detours, a.undone, a.following = nil, nil, 0
	a.cursor = a.firstPlace()
	a.offerResume()
	a.patternChanged()
	a.resetPalette()
	a.listen()
}

func (a *App) listen() {
	changed := a.session.Changed()
	a.jobs.Start(&a.listening, func(ctx context.Context) func() {
		select {
		case _, open := <-changed:
			if !open {
				return nil
			}
		case <-ctx.Done():
		}
		return func() {
			a.listen()
			a.catchUp()
		}
	})
}

// Init starts the first match and listens to the session.
func (a *App) Init() tea.Cmd { return a.jobs.Flush() }

// Update handles one message, in place.
func (a *App) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		a.size = image.Pt(max(msg.Width, 0), max(msg.Height, 0))
		a.diagram.adrift = false
	case tea.BackgroundColorMsg, tea.ColorProfileMsg:
		a.theme = theme.New(a.theme.Observe(msg))
	default:
		if isInput(msg) {
			a.receive(msg)
		} else if !a.jobs.Finish(msg) {
			a.tellResults(msg)
		}
	}
	a.arrange()
	a.drain()
	a.diagram.setMatch(a.results.Match())
	a.arrange()
	a.advanceTour()
	a.shareCursor()
	a.countMoves()
	return a, a.jobs.Flush()
}

// Close stops the app's work and closes its session, which after a fork is not the one it started with.
func (a *App) Close() error {
	return errors.Join(a.abandon(), a.session.Close())
}

// abandon stops the app's work and stores what is still being written, but leaves the session to be resumed.
func (a *App) abandon() error {
	a.jobs.Close()
	a.results.Close()
	if a.overlay == nil {
		return nil
	}
	return a.overlay.leave()
}

func (a *App) cover(o overlay) {
	if a.overlay != nil && a.failed(a.overlay.leave()) {
		return
	}
	a.overlay = o
}
