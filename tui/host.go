package tui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/cases/casefile"
	"striate/internal/cases/sources"
	"striate/internal/load"
	"striate/internal/sessionapi"
	"striate/internal/term/foreground"
	"striate/internal/term/theme"
	"striate/internal/tuiapi"
	"striate/sessions"
	"striate/tui/internal/command"
	"striate/tui/internal/filedialog"
	"striate/tui/internal/importscreen"
	"striate/tui/internal/job"
	"striate/tui/internal/keys"
	"striate/tui/internal/loadscreen"
	"striate/tui/internal/reader"
	"striate/tui/internal/request"
)

// host is the program on the user's own machine. It loads graphs, and gives the screen to an App for each.
type host struct {
	jobs  *job.Runner
	local tuiapi.Local
	theme *theme.Theme
	size  tea.WindowSizeMsg
	app   *App  // nil until the first graph is loaded
	err   error // why it was not

	open     graphFiles // the app's
	next     graphFiles // those that are being loaded, or asked about
	loading  job.Job
	progress *loadscreen.Model
	question *importscreen.Model // what the importer needs to know
	help     *reader.Model       // over that question; may be nil
	queue    keys.Queue          // typed ahead of the graph
}

// graphFiles is where a graph is read from and how and, once it has been, what came of it.
type graphFiles struct {
	sources.Sources
	folder      casefile.Folder // of their case; zero for the one that needs no folder of its own
	keepPattern bool            // they are the files that are open, read again
	answered    bool            // the user has made choices about how to read them
	then        tea.Msg         // what the app is to do with them; may be nil

	source engine.Source
	opened sessionapi.Case
	report *load.Report // nil for the demo
}

// filesOf takes one path that is a case's folder for that case.
func filesOf(named sources.Sources) graphFiles {
	if len(named.Paths) == 1 && casefile.Is(named.Paths[0]) {
		return graphFiles{folder: casefile.Folder{Dir: named.Paths[0]}}
	}
	return graphFiles{Sources: named}
}

func (f *graphFiles) isCase() bool { return f.folder.Dir != "" }

// asks reports whether the user is asked about the load. What was settled for a case is not asked again.
func (f *graphFiles) asks() bool { return f.answered || !f.isCase() && f.then == nil }

// read loads the graph and lays its case over it.
func (f graphFiles) read(ctx context.Context, stateDir string, progress func(load.Progress)) (graphFiles, error) {
	from := f.Sources
	from.Options.Progress, from.Options.Review, from.Options.Ask = progress, true, f.asks()
	stamp := from.Stamp()
	source, report, err := from.Open(ctx)
	if err != nil {
		return f, err
	}
	f.source, f.report = source, report
	f.opened = sessionapi.OpenCase(ctx, cmp.Or(f.folder, f.Unnamed(stateDir)), source, stamp)
	return f, nil
}

func (f *graphFiles) close() error {
	source := f.source
	f.source = nil
	if source == nil {
		return nil
	}
	return source.Close()
}

func newHost(ctx context.Context, local tuiapi.Local, look theme.Look) *host {
	return &host{
		jobs: job.NewRunner(ctx), local: local, theme: theme.New(look), size: tea.WindowSizeMsg{Width: 80, Height: 24},
		next: filesOf(local.Graph),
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
	case tea.KeyPressMsg:
		const untilDrawn = 3 * time.Second / theme.FrameRate / 2
		foreground.Claim(untilDrawn)
	case tea.WindowSizeMsg:
		h.size = msg
	case importscreen.DoneMsg:
		h.question, h.next.Options, h.next.answered = nil, msg.Options, true
		h.load()
	case importscreen.AcceptMsg:
		h.show()
	case importscreen.CancelMsg:
		h.giveUp(nil)
	}
	h.route(msg)
	if h.help != nil {
		h.help.SetSize(image.Pt(h.size.Width, max(h.size.Height-1, 0)))
	}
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
		h.answer(msg)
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
		h.next = filesOf(sources.Sources{Paths: []string{r.Path}})
		h.next.then = r.Then
		h.load()
	case request.Reload:
		h.next = graphFiles{Sources: h.open.Sources, folder: h.open.folder, keepPattern: true, then: r.Then}
		if r.Remap {
			h.remap()
		} else {
			h.load()
		}
	case request.SaveCase:
		h.saveCase(casefile.Folder{Dir: r.Dir})
	}
}

// saveCase gives the work a folder of its own, and goes on there.
func (h *host) saveCase(folder casefile.Folder) {
	ctx, session := h.jobs.Context(), h.app.editor.Session
	moved := session.State().Opened()
	err := h.open.NewCase(ctx, folder, &moved.Folder)
	if err == nil {
		moved.Folder, h.open.folder = folder, folder
		err = session.UseCase("saved the case", moved)
	}
	h.app.pending, h.app.queue, h.queue = nil, h.queue, keys.Queue{}
	h.app.showCase("Saved the case. Open it again with: striate " + filedialog.Short(folder.Dir))
	h.app.failed(err)
	h.tellApp(h.size)
}

func (h *host) remap() {
	if h.open.report != nil {
		if question, ok := importscreen.Reopen(h.open.report, h.open.Options, h.theme); ok {
			h.ask(question)
			return
		}
	}
	h.giveUp(errors.New("this graph was not read from tables, so it has no mapping to change"))
}

func (h *host) load() {
	_ = h.next.close() // it was only looked at
	if h.next.isCase() && !h.next.answered {
		from, err := sources.Of(h.next.folder)
		if err != nil {
			h.giveUp(err)
			return
		}
		h.next.Sources = from
	}
	files := h.next
	progress, clock := loadscreen.New(h.theme, files.Paths)
	h.progress = progress
	h.jobs.Do(clock)
	h.jobs.Start(&h.loading, func(ctx context.Context) func() {
		read, err := files.read(ctx, h.local.StateDir, progress.Report)
		if err != nil {
			return func() { h.refused(err) }
		}
		return func() { h.loaded(read) }
	})
}

// refused turns a failed load into a question, if there is one whose answer would help.
func (h *host) refused(err error) {
	if question, answerable := importscreen.New(err, h.next.Options, h.theme); answerable {
		h.ask(question)
	} else {
		h.giveUp(err)
	}
}

// loaded shows a graph, after asking whether it makes sense if there is anything to decide.
func (h *host) loaded(read graphFiles) {
	h.next = read
	if report := read.report; report != nil && read.asks() {
		if question, ok := importscreen.Review(report, h.next.Options, h.theme); ok {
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

// show gives the app the graph that was loaded, or starts an app on it, and closes the graph before it.
func (h *host) show() {
	next := h.next
	source := next.opened.Graph.Source
	if !source.Catalog().Remote {
		go func() { _, _ = source.Names(h.jobs.Context(), "a", nil, 1) }() // builds the index ahead of the first search
	}
	var problem error
	if next.keepPattern {
		problem = h.app.editor.Session.UseCase("read the sources again", next.opened)
		h.app.pending = nil
		h.app.showCase("")
	} else {
		problem = h.start(next)
	}
	if state := h.app.editor.State; next.isCase() && !next.keepPattern && state.Blank() && !state.Case.Empty() {
		next.then = command.Find(command.Case)
	}
	if next.isCase() && next.answered {
		problem = errors.Join(problem, next.KeepIn(h.jobs.Context(), next.folder))
	}
	problem = errors.Join(problem, h.open.close(), next.opened.Fault)
	h.open, h.next, h.question = next, graphFiles{}, nil
	h.app.notice = openingNotice(next)
	if !h.app.failed(problem) {
		h.app.serve(next.then)
	}
	h.app.queue, h.queue = h.queue, keys.Queue{}
	h.tellApp(h.size)
}

// start closes the app first, so that its case can be opened again where it was left.
func (h *host) start(files graphFiles) (problem error) {
	if h.app != nil {
		problem = h.app.Close()
	}
	session := sessionapi.Of(sessions.Start(files.source, h.local.StateDir, h.local.Limits))
	problem = errors.Join(problem, session.UseCase("opened the case", files.opened))
	if h.app == nil && h.local.PatternPath != "" {
		problem = errors.Join(problem, session.Open(h.local.PatternPath))
	}
	h.app = newApp(h.jobs.Context(), session, h.theme.Look)
	h.app.hosted = true
	return problem
}

// openingNotice says what was read, and what earlier work makes the graph other than its files.
func openingNotice(files graphFiles) (notice request.Notice) {
	if files.report != nil {
		notice = importNotice(files.report)
	}
	said := []string{strings.TrimSuffix(notice.Text, ".")}
	if g := files.opened.Graph; !files.isCase() && !files.keepPattern && !g.Files.Empty() {
		said = append(said, "Your earlier work on this graph is here: type /case")
	}
	if warnings := files.opened.Graph.Warnings(); len(warnings) > 0 {
		said, notice.Fault = append(said, "Warning: "+strings.Join(warnings, "; ")), true
	}
	if len(said) > 1 {
		notice.Text = strings.TrimPrefix(strings.Join(said, ". "), ". ") + "."
	}
	return notice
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
	case h.help != nil:
		return theme.Screen(append(h.help.View(), h.theme.Hints(h.size.Width, h.help.Hints()...)))
	case h.question != nil:
		return theme.Screen(h.question.View(h.size.Width, h.size.Height))
	case h.loading.Running() && h.progress.Slow():
		return theme.Screen(h.progress.View(h.size.Width, h.size.Height))
	case h.app != nil:
		return h.app.View()
	}
	return theme.Screen(nil)
}
