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

	open     graphFiles // the app's
	next     graphFiles // those that are being loaded, or asked about
	loading  job.Job
	progress *loadscreen.Model
	question *importscreen.Model // what the importer needs to know
	queue    keys.Queue          // typed ahead of the graph
}

// graphFiles is where a graph is read from and how and, once it has been, what came of it.
type graphFiles struct {
	paths       []string // none for the demo
	options     load.Options
	keepPattern bool // they are the files that are open, read again

	source engine.Source
	report *load.Report // nil for the demo
}

func (f *graphFiles) close() error {
	source := f.source
	f.source = nil
	if source == nil {
		return nil
	}
	return source.Close()
}

func newHost(ctx context.Context, local Local, look theme.Look) *host {
	return &host{
		jobs: job.NewRunner(ctx), local: local, theme: theme.New(look), size: tea.WindowSizeMsg{Width: 80, Height: 24},
		next: graphFiles{paths: local.Sources, options: local.loadOptions()},
	}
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
		h.question, h.next.options = nil, msg.Options
		h.load()
	case importscreen.AcceptMsg:
		h.show()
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

// tellApp passes a message on, and starts on whatever the app then asks of its host.
func (h *host) tellApp(msg tea.Msg) {
	if h.app == nil {
		return
	}
	_, cmd := h.app.Update(msg)
	h.jobs.Do(cmd)
	if h.app.pending == nil || h.loading.Running() || h.question != nil {
		return
	}
	h.queue, h.app.queue = h.app.queue, keys.Queue{}
	switch r := h.app.pending.(type) {
	case request.Import:
		h.next = graphFiles{paths: []string{r.Path}}
		h.load()
	case request.Reload:
		h.next = graphFiles{paths: h.open.paths, options: h.open.options, keepPattern: true}
		if r.Remap {
			h.remap()
		} else {
			h.load()
		}
	}
}

func (h *host) remap() {
	if h.open.report != nil {
		if question, ok := importscreen.Reopen(h.open.report, h.open.options, h.theme); ok {
			h.ask(question)
			return
		}
	}
	h.giveUp(errors.New("this graph was not read from tables, so it has no mapping to change"))
}

func (h *host) load() {
	_ = h.next.close() // it was only looked at
	paths, options := h.next.paths, h.next.options
	progress, clock := loadscreen.New(h.theme, paths)
	h.progress, options.Progress = progress, progress.Report
	options.Review, options.Ask = true, true
	h.jobs.Do(clock)
	h.jobs.Start(&h.loading, func(ctx context.Context) func() {
		if len(paths) == 0 {
			g := demo.Graph()
			return func() { h.loaded(engine.FromGraph(g), nil) }
		}
		g, report, err := load.Open(ctx, paths, options)
		if err != nil {
			return func() { h.refused(err) }
		}
		return func() { h.loaded(engine.FromGraph(g), report) }
	})
}

// refused turns a failed load into a question, if there is one whose answer would help.
func (h *host) refused(err error) {
	if question, answerable := importscreen.New(err, h.next.options, h.theme); answerable {
		h.ask(question)
	} else {
		h.giveUp(err)
	}
}

// loaded shows a graph, after asking whether it makes sense if there is anything to decide.
func (h *host) loaded(source engine.Source, report *load.Report) {
	h.next.source, h.next.report = source, report
	if report != nil {
		if question, ok := importscreen.Review(report, h.next.options, h.theme); ok {
			h.ask(question)
			return
		}
	}
	h.show()
}

// ask drops the keys that were typed ahead, which were not answers to this question.
func (h *host) ask(question *importscreen.Model) {
	h.question, h.queue = question, keys.Queue{}
	h.jobs.Do(question.Update(h.size))
}

// giveUp returns to the graph that was open, or ends the program if none was.
func (h *host) giveUp(err error) {
	h.loading.Stop()
	h.question, h.queue = nil, keys.Queue{}
	err = errors.Join(err, h.next.close())
	if h.app == nil {
		h.err = err
		h.jobs.Do(tea.Quit)
		return
	}
	h.app.pending = nil
	h.app.failed(err)
}

// show starts an app on the graph that was loaded, and closes the one before it.
func (h *host) show() {
	source := h.next.source
	go func() { _, _ = source.Names(h.jobs.Context(), "a", nil, 1) }() // builds the index ahead of the first search
	session := sessionapi.Of(sessions.Start(source, h.local.StateDir, h.local.Limits))
	var problem error
	switch {
	case h.app == nil && h.local.PatternPath != "":
		problem = session.Open(h.local.PatternPath)
	case h.next.keepPattern:
		problem = h.app.editor.CarryTo(session)
	}
	if h.app != nil {
		problem = errors.Join(problem, h.app.Close(), h.open.close())
	}
	h.open, h.next, h.question = h.next, graphFiles{}, nil
	h.app = newApp(h.jobs.Context(), session, h.theme.Look)
	h.app.hosted = true
	if h.open.report != nil {
		h.app.notice = importNotice(h.open.report)
	}
	h.app.failed(problem)
	h.app.queue, h.queue = h.queue, keys.Queue{}
	h.tellApp(h.size)
}

// close ends the session and frees the graph. After an error the session is left to be resumed.
func (h *host) close(err error) error {
	switch {
	case h.app == nil:
		err = errors.Join(err, h.err)
	case err != nil:
		err = errors.Join(err, h.app.abandon())
	default:
		err = h.app.Close()
	}
	return errors.Join(err, h.open.close(), h.next.close())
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
