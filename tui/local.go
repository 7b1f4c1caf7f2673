package tui

import (
	"context"
	"errors"
	"os"
	"runtime"
	"strconv"
	"strings"
	"sync"

	tea "charm.land/bubbletea/v2"

	"striate/internal/load"
	"striate/internal/term/theme"
	"striate/pattern"
	"striate/sessions"
)

// leaveRoomForKeys adds threads that matches do not use. With none idle, the runtime looks for input only every 10 ms.
var leaveRoomForKeys = sync.OnceFunc(func() { runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + 2) })

// Local says what the app opens on the user's own machine.
type Local struct {
	Sources     []string // of the graph; none means the demo
	Import      load.Options
	PatternPath string // may be empty
	ASCII       bool
	StateDir    string
	Limits      sessions.Limits
}

var errPanic = errors.New("the app stopped on a fault of its own, shown above; your work is kept, and is offered when you start it again")

// Run loads the graph, asking what the importer cannot infer, and shows the app until the user quits.
// If ctx ends or the app panics, the terminal is restored and the work is kept to be resumed.
func Run(ctx context.Context, local Local, options ...tea.ProgramOption) error {
	if local.PatternPath != "" {
		// A mistyped name is refused before a large graph is loaded for it.
		if _, err := pattern.ReadFile(local.PatternPath); err != nil {
			return err
		}
	}
	leaveRoomForKeys()
	host := newHost(ctx, local, theme.Look{ASCII: local.ASCII, Light: lightByEnvironment()})
	defer host.jobs.Close()
	program := tea.NewProgram(host, append(options, tea.WithoutSignalHandler(), tea.WithFPS(theme.FrameRate))...)
	_, err := program.Run()
	if errors.Is(err, tea.ErrProgramPanic) {
		err = errPanic
	}
	switch {
	case host.app == nil:
		return errors.Join(err, host.err)
	case err != nil || ctx.Err() != nil:
		return errors.Join(err, host.app.abandon())
	}
	return host.app.Close()
}

// lightByEnvironment reads the background from COLORFGBG, for terminals that do not answer when asked.
func lightByEnvironment() bool {
	colours := os.Getenv("COLORFGBG")
	background, err := strconv.Atoi(colours[strings.LastIndexByte(colours, ';')+1:])
	return err == nil && (background == 7 || background > 8)
}
