package resultspane

import (
	"context"
	"strings"
	"sync"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"striate/engine"
	"striate/internal/demo"
	"striate/internal/store/graph"
	"striate/internal/term/theme"
	"striate/internal/testkit/ask"
)

const (
	herds = "(A:Person) -owns->[A1{2} per left of right ≥ 5] (B:Horse) {1: color = white}"
	// endless has far more matches than could be gone through.
	endless = "all((A:Horse) {1: weight} | (B:Horse) | (C:Horse) | (D:Horse))"
)

var demoGraph = sync.OnceValue(demo.Graph)

// worker fails all work while err is set.
type worker struct {
	mu  sync.Mutex
	err error
}

func (w *worker) failWith(err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.err = err
}

func (w *worker) Work(ctx context.Context, work func(context.Context, engine.Options) error) error {
	w.mu.Lock()
	err := w.err
	w.mu.Unlock()
	if err != nil {
		return err
	}
	return work(ctx, engine.Options{})
}

// driver runs a pane as the app does: commands in the background, and keys held back while it is busy.
type driver struct {
	testing.TB
	*Model
	worker   *worker
	theme    *theme.Theme
	messages chan tea.Msg
}

func drive(t testing.TB, g *graph.Graph, text string) *driver {
	d := &driver{TB: t, worker: &worker{}, theme: theme.New(theme.Look{}), messages: make(chan tea.Msg, 100)}
	d.Model = New(t.Context(), d.worker, d.theme)
	t.Cleanup(d.Close)
	d.resize(70, 8)
	d.show(g, text)
	return d
}

func (d *driver) resize(width, height int) { d.run(d.Arrange(width, height, true)) }

func (d *driver) show(g *graph.Graph, text string) {
	d.Helper()
	result := ask.Graph(d, g, text)
	d.run(d.Begin(nil))
	d.run(d.Show(result, nil, 2*time.Millisecond))
	d.until(func() bool { return !d.Busy() })
}

func (d *driver) run(cmd tea.Cmd) {
	if cmd != nil {
		go func() { d.messages <- cmd() }()
	}
}

func (d *driver) until(done func() bool) {
	d.Helper()
	for deadline := time.After(time.Minute); !done(); {
		select {
		case msg := <-d.messages:
			if batch, ok := msg.(tea.BatchMsg); ok {
				for _, cmd := range batch {
					d.run(cmd)
				}
				continue
			}
			d.send(msg)
		case <-deadline:
			d.Fatalf("gave up waiting on\n%s", d.screen())
		}
	}
}

func (d *driver) send(msg tea.Msg) Event {
	event, cmd := d.Update(msg)
	d.run(cmd)
	return event
}

var namedKeys = map[string]rune{
	"up": tea.KeyUp, "down": tea.KeyDown, "left": tea.KeyLeft, "right": tea.KeyRight, "enter": tea.KeyEnter,
	"esc":  tea.KeyEscape,
	"home": tea.KeyHome, "end": tea.KeyEnd, "pgdown": tea.KeyPgDown, "pgup": tea.KeyPgUp, "space": tea.KeySpace,
}

func keyPress(name string) tea.KeyPressMsg {
	if code, named := namedKeys[name]; named {
		return tea.KeyPressMsg{Code: code}
	}
	return tea.KeyPressMsg{Code: rune(name[0]), Text: name}
}

// press presses keys, given between spaces, and returns the event of the last.
func (d *driver) press(keys string) (event Event) {
	d.Helper()
	for name := range strings.FieldsSeq(keys) {
		event = d.send(keyPress(name))
		d.until(func() bool { return !d.Busy() })
	}
	return event
}

func (d *driver) screen() string {
	return ansi.Strip(strings.Join(d.View(d.theme), "\n"))
}

func (d *driver) wait(texts ...string) {
	d.Helper()
	for _, text := range texts {
		d.until(func() bool { return strings.Contains(d.screen(), text) })
	}
}

func (d *driver) idle() {
	d.Helper()
	d.until(func() bool {
		_, working := d.workingSince()
		return !working && !d.countingLinks.Running()
	})
}
