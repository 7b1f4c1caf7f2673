package tui

import (
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"striate/internal/demo"
	"striate/internal/load/builtin"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/terminal"
	"striate/sessions"
)

func TestMain(m *testing.M) {
	if os.Getenv(panickingVariable) != "" {
		runPanickingApp()
	}
	terminal.Main(m)
}

var demoGraph = sync.OnceValue(demo.Graph)

// driver is an event loop that a test steps by hand, so that it decides what comes before what.
type driver struct {
	testing.TB
	app    *App
	inbox  chan tea.Msg
	outbox []tea.Msg // every message that a command has produced
}

func drive(tb testing.TB, session sessionapi.Session, look theme.Look) *driver {
	d := &driver{TB: tb, app: newApp(tb.Context(), session, look), inbox: make(chan tea.Msg)}
	tb.Cleanup(func() { d.app.Close() })
	d.launch(d.app.Init())
	d.settle()
	return d
}

func startDemo(tb testing.TB, limits sessions.Limits) sessionapi.Session {
	return sessionapi.Of(sessions.Start(builtin.FromGraph(demoGraph()), tb.TempDir(), limits))
}

func driveDemo(tb testing.TB) *driver {
	return drive(tb, startDemo(tb, sessions.Limits{}), theme.Look{})
}

func (d *driver) launch(cmd tea.Cmd) {
	if cmd == nil {
		return
	}
	ended := d.app.jobs.Context().Done()
	go func() {
		switch msg := cmd().(type) {
		case nil:
		case tea.BatchMsg:
			for _, cmd := range msg {
				d.launch(cmd)
			}
		default:
			select {
			case d.inbox <- msg:
			case <-ended:
			}
		}
	}()
}

func (d *driver) send(msg tea.Msg) {
	_, cmd := d.app.Update(msg)
	d.launch(cmd)
}

// burst types keys with no background work finishing between them.
func (d *driver) burst(script string) {
	for _, msg := range terminal.Messages(d, script) {
		d.send(msg)
	}
}

func (d *driver) keys(script string) {
	d.Helper()
	d.burst(script)
	d.settle()
}

func (d *driver) until(what string, done func() bool) {
	d.Helper()
	deadline := time.After(time.Minute)
	for !done() {
		select {
		case msg := <-d.inbox:
			d.outbox = append(d.outbox, msg)
			d.send(msg)
		case <-deadline:
			d.Fatalf("never saw %s:\n%s", what, d.screen())
		}
	}
}

// pass handles whatever comes for a while. It is for tests on a clock of their own.
func (d *driver) pass(while time.Duration) {
	for end := time.After(while); ; {
		select {
		case msg := <-d.inbox:
			d.outbox = append(d.outbox, msg)
			d.send(msg)
		case <-end:
			return
		}
	}
}

// sent reports whether a command has produced a message.
func (d *driver) sent(msg tea.Msg) bool {
	return slices.ContainsFunc(d.outbox, func(m tea.Msg) bool { return reflect.DeepEqual(m, msg) })
}

// settle waits for all background work but the counts beside moves.
func (d *driver) settle() {
	d.Helper()
	a := d.app
	d.until("the work end", func() bool {
		return a.queue.Empty() && !a.palette.Searching() && !a.run.Matching() && !a.run.Counting() &&
			!a.readings.Comparing() && !a.task.Running() &&
			!a.results.Busy() && a.editor.State.Revision == a.editor.Session.State().Revision
	})
}

func (d *driver) settleCounts() {
	d.Helper()
	d.settle()
	d.until("the counts", func() bool { return !d.app.palette.Counting() && !d.app.results.Counting() })
}

func (d *driver) screen() string { return ansi.Strip(d.app.View().Content) }

// sees waits until the screen shows all the texts.
func (d *driver) sees(texts ...string) {
	d.Helper()
	for _, text := range texts {
		d.until("«"+text+"»", func() bool { return strings.Contains(d.screen(), text) })
	}
}

func (d *driver) pattern() string { return notation.Format(d.app.editor.Session.State().Pattern) }

var colours = regexp.MustCompile(`\x1b\[[0-9;:]*m`)

// driveLimited is for tests that may build any pattern, however costly.
func driveLimited(tb testing.TB, look theme.Look) *driver {
	return drive(tb, startDemo(tb, sessions.Limits{Time: 100 * time.Millisecond}), look)
}
