package tui

import (
	"context"
	"fmt"
	"strings"
	"sync/atomic"

	tea "charm.land/bubbletea/v2"

	"striate/internal/demo"
	"striate/internal/load"
	"striate/internal/sessionapi"
	"striate/internal/store/graph"
	"striate/internal/term/theme"
	"striate/internal/text/safetext"
	"striate/sessions"
	"striate/tui/internal/importscreen"
	"striate/tui/internal/job"
)

// host is the program on the user's own machine. It loads graphs, and gives the screen to an App for each.
type host struct {
	jobs  *job.Runner
	local Local
	theme *theme.Theme
	size  tea.WindowSizeMsg
	app   *App  // nil until the first graph is loaded
	err   error // why it was not

	loading, ticking job.Job
	progress         *atomic.Pointer[load.Progress]
	slow             bool                // the load has lasted long enough to be shown
	question         *importscreen.Model // what the importer needs to know
	queue            queue               // typed ahead of the graph
}

func newHost(ctx context.Context, local Local, look theme.Look) *host {
	return &host{jobs: job.NewRunner(ctx), local: local, theme: theme.New(look), size: tea.WindowSizeMsg{Width: 80, Height: 24}}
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
	h.jobs.Finish(msg)
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		h.size = msg
	case tea.BackgroundColorMsg, tea.ColorProfileMsg:
		*h.theme = *theme.New(h.theme.Observe(msg))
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
	case h.question != nil && pressed(msg, keyQuit):
		h.jobs.Do(tea.Quit)
	case h.loading.Running() && h.queue.impatient(msg):
		h.giveUp(nil)
	case h.loading.Running() && isInput(msg):
		h.queue.add(msg)
	case h.question != nil && isInput(msg):
		h.jobs.Do(h.question.Update(msg))
	default:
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
	if h.app.wanted != "" && !h.loading.Running() && h.question == nil {
		h.local.Sources, h.local.Import, h.local.PatternPath = []string{h.app.wanted}, load.Options{}, ""
		h.queue, h.app.queue = h.app.queue, queue{}
		h.load()
	}
}

func (h *host) load() {
	sources, options, progress := h.local.Sources, h.local.Import, new(atomic.Pointer[load.Progress])
	options.Progress = func(p load.Progress) { progress.Store(&p) }
	h.progress, h.slow = progress, false
	h.tick()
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

func (h *host) tick() {
	h.jobs.After(&h.ticking, tickRate, func() {
		if h.loading.Running() {
			h.slow = true
			h.tick()
		}
	})
}

// ask turns a failed load into a question, if there is one whose answer would help.
func (h *host) ask(err error) {
	question, answerable := importscreen.New(err, h.local.Import, h.theme)
	if !answerable {
		h.giveUp(err)
		return
	}
	h.question, h.queue = question, queue{}
	h.jobs.Do(question.Update(h.size))
}

// giveUp returns to the graph that was open, or ends the program if none was.
func (h *host) giveUp(err error) {
	h.loading.Stop()
	h.question, h.queue = nil, queue{}
	if h.app == nil {
		h.err = err
		h.jobs.Do(tea.Quit)
		return
	}
	h.app.wanted = ""
	h.app.failed(err)
}

// show starts an app on a graph. The graph before it is never closed: a cancelled run may still be reading it.
func (h *host) show(g *graph.Graph, report *load.Report) {
	go g.PrepareSearch()
	session := sessionapi.Of(sessions.Start(g, h.local.StateDir, h.local.Limits))
	var problem error
	if h.app != nil {
		problem = h.app.Close()
	} else if h.local.PatternPath != "" {
		problem = session.Open(h.local.PatternPath)
	}
	h.app = New(h.jobs.Context(), session, h.theme.Look)
	if report != nil {
		h.app.notice = importNotice(report)
	}
	h.app.failed(problem)
	h.app.queue, h.queue = h.queue, queue{}
	h.tellApp(h.size)
}

// importNotice gives the counts and one warning. More than one would cover the palette, so it says where they are.
func importNotice(report *load.Report) notice {
	text, warnings, _ := strings.Cut(strings.TrimSpace(report.String()), "\n")
	if n := len(report.Warnings); n > 1 {
		text += fmt.Sprintf(". Type /about for %d notes.", n)
	} else if n == 1 {
		text += "; " + warnings
	}
	return notice{text, report.Rejected > 0}
}

func (h *host) View() tea.View {
	switch {
	case h.question != nil:
		return fullScreen(h.question.View(h.size.Width, h.size.Height))
	case h.loading.Running() && h.slow:
		return fullScreen(h.viewLoading())
	case h.app != nil:
		return h.app.View()
	}
	return fullScreen(nil)
}

func (h *host) viewLoading() []string {
	t := h.theme
	width, height := theme.Inside(h.size.Width, h.size.Height)
	lines := append(make([]string, height/3), t.Strong.Render(safetext.Visible(strings.Join(h.local.Sources, ", "))), "")
	if p := h.progress.Load(); p != nil {
		share := min(float64(p.Done)/float64(max(p.Total, 1)), 1)
		length := max(min(width-5, 60), 0)
		filled := int(share * float64(length))
		bar := t.Key.Render(strings.Repeat(t.Block, filled)) + t.Border.Render(strings.Repeat(t.Horizontal, length-filled))
		lines = append(lines, fmt.Sprintf("%s %3.0f%%", bar, share*100), t.Dim.Render(safetext.Visible(p.Step)))
	}
	return t.Frame(theme.Pane{
		Title: "Loading", Footer: t.Key.Render("esc") + t.Dim.Render(" stop"), Focused: true,
		Width: h.size.Width, Height: h.size.Height, Lines: lines,
	})
}
