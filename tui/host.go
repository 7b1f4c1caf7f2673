package tui

import (
	"context"
	"errors"
	"fmt"
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/demo"
	"striate/internal/load"
	"striate/internal/sessionapi"
	"striate/internal/store/graph"
	"striate/internal/term/theme"
	"striate/sessions"
	"striate/tui/internal/importscreen"
	"striate/tui/internal/job"
	"striate/tui/internal/keys"
	"striate/tui/internal/loadscreen"
	"striate/tui/internal/request"
)

// host is the program on the user's own machine. It loads graphs, and gives the screen to an App for each.
type host struct {
	jobs  *job.Runner
	local Local
	theme *theme.Theme
	size  tea.WindowSizeMsg
	app   *App  // nil until the first graph is loaded
	err   error // why it was not

	source   engine.Source // the app's
	loading  job.Job
	progress *loadscreen.Model
	question *importscreen.Model // what the importer needs to know
	queue    keys.Queue          // typed ahead of the graph
}

func newHost(ctx context.Context, local Local, look theme.Look) *host {
	size := tea.WindowSizeMsg{Width: 80, Height: 24}
	return &host{jobs: job.NewRunner(ctx), local: local, theme: theme.New(look), size: size}
}

func (h *host) Init() tea.Cmd {
	h.jobs.Do(tea.RequestBackgroundColor)
	h.jobs.Do(func() tea.Msg {
		<-h.jobs.Context().Done()
		return tea.Quit()
	})
	h.load()
	return h.jobs.Flush()
}

func (h *host) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	h.theme.Adapt(msg)
	h.jobs.Finish(msg)
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		h.size = msg
	case importscreen.DoneMsg:
		h.question, h.local.Import = nil, msg.Options
		h.load()
	case importscreen.CancelMsg:
		h.giveUp(nil)
	}
	h.route(msg)
	return h, h.jobs.Flush()
}

// route passes input to whatever has the screen, and all else to everything.
func (h *host) route(msg tea.Msg) {
	switch {
	case h.question != nil && keys.Pressed(msg, keys.Quit):
		h.jobs.Do(tea.Quit)
	case h.loading.Running() && h.queue.Impatient(msg):
		h.giveUp(nil)
	case h.loading.Running() && keys.IsInput(msg):
		h.queue.Add(msg)
	case h.question != nil && keys.IsInput(msg):
		h.jobs.Do(h.question.Update(msg))
	default:
		if h.loading.Running() {
			h.jobs.Do(h.progress.Update(msg))
		}
		if h.question != nil {
			h.jobs.Do(h.question.Update(msg))
		}
		h.tellApp(msg)
	}
}

func (h *host) tellApp(msg tea.Msg) {
	if h.app == nil {
		return
	}
	_, cmd := h.app.Update(msg)
	h.jobs.Do(cmd)
	if wanted, ok := h.app.forHost.(request.Import); ok && !h.loading.Running() && h.question == nil {
		h.local.Sources, h.local.Import, h.local.PatternPath = []string{wanted.Path}, load.Options{}, ""
		h.queue, h.app.queue = h.app.queue, keys.Queue{}
		h.load()
	}
}

func (h *host) load() {
	sources, options := h.local.Sources, h.local.Import
	progress, clock := loadscreen.New(h.theme, sources)
	h.progress, options.Progress = progress, progress.Report
	h.jobs.Do(clock)
	h.jobs.Start(&h.loading, func(ctx context.Context) func() {
		if len(sources) == 0 {
			g := demo.Graph()
			return func() { h.show(g, nil) }
		}
		g, report, err := load.Open(ctx, sources, options)
		if err != nil {
			return func() { h.ask(err) }
		}
		return func() { h.show(g, report) }
	})
}

// ask turns a failed load into a question, if there is one whose answer would help.
func (h *host) ask(err error) {
	question, answerable := importscreen.New(err, h.local.Import, h.theme)
	if !answerable {
		h.giveUp(err)
		return
	}
	h.question, h.queue = question, keys.Queue{}
	h.jobs.Do(question.Update(h.size))
}

// giveUp returns to the graph that was open, or ends the program if none was.
func (h *host) giveUp(err error) {
	h.loading.Stop()
	h.question, h.queue = nil, keys.Queue{}
	if h.app == nil {
		h.err = err
		h.jobs.Do(tea.Quit)
		return
	}
	h.app.forHost = nil
	h.app.failed(err)
}

// show starts an app on a graph, and closes the one before it.
func (h *host) show(g *graph.Graph, report *load.Report) {
	source, session := engine.FromGraph(g), sessionapi.Of(sessions.Start(g, h.local.StateDir, h.local.Limits))
	go source.Names(h.jobs.Context(), "a", nil, 1) //nolint:errcheck // it only builds the index ahead of the first search
	var problem error
	if h.app != nil {
		problem = errors.Join(h.app.Close(), h.source.Close())
	} else if h.local.PatternPath != "" {
		problem = session.Open(h.local.PatternPath)
	}
	h.app, h.source = newApp(h.jobs.Context(), session, h.theme.Look), source
	if report != nil {
		h.app.notice = importNotice(report)
	}
	h.app.failed(problem)
	h.app.queue, h.queue = h.queue, keys.Queue{}
	h.tellApp(h.size)
}

// importNotice gives the counts and one warning. More than one would cover the palette, so it says where they are.
func importNotice(report *load.Report) request.Notice {
	text, warnings, _ := strings.Cut(strings.TrimSpace(report.String()), "\n")
	if n := len(report.Warnings); n > 1 {
		text += fmt.Sprintf(". Type /about for %d notes.", n)
	} else if n == 1 {
		text += "; " + warnings
	}
	return request.Notice{Text: text, Fault: report.Rejected > 0}
}

func (h *host) View() tea.View {
	switch {
	case h.question != nil:
		return theme.Screen(h.question.View(h.size.Width, h.size.Height))
	case h.loading.Running() && h.progress.Slow():
		return theme.Screen(h.progress.View(h.size.Width, h.size.Height))
	case h.app != nil:
		return h.app.View()
	}
	return theme.Screen(nil)
}
