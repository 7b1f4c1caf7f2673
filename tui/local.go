package tui

import (
	"cmp"
	"context"
	"errors"
	"os"
	"slices"
	"strconv"
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/internal/load"
	"striate/internal/term/keyboard"
	"striate/internal/term/theme"
	"striate/pattern"
	"striate/sessions"
)

// Local says what the app opens on the user's own machine.
type Local struct {
	Sources     []string // the graph's files or folders; none means the demo
	PatternPath string   // may be empty
	ASCII       bool
	StateDir    string
	Limits      sessions.Limits

	// How the files are read, as by the flags --mapping, --date-order, --decimal, --encoding and --rejects.
	MappingFile, DateOrder, DecimalMark, Encoding, RejectsFile string

	SeparateIDs bool // as by --separate-ids
}

func (l Local) loadOptions() load.Options {
	return load.Options{
		DateOrder: load.DateOrder(l.DateOrder), DecimalMark: load.DecimalMark(l.DecimalMark),
		MappingFile: l.MappingFile, Encoding: l.Encoding, RejectsFile: l.RejectsFile, SeparateIDs: l.SeparateIDs,
	}
}

var errPanic = errors.New("the app stopped on a fault of its own, shown above; " +
	"your work is kept, and is offered when you start it again")

// Run loads the graph, asking what the importer cannot infer, and shows the app until the user quits.
// If ctx ends or the app panics, the terminal is restored and the work is kept to be resumed, and Run says why.
func Run(ctx context.Context, local Local, options ...tea.ProgramOption) error {
	if local.PatternPath != "" {
		// A mistyped name is refused before a large graph is loaded for it.
		if _, err := pattern.ReadFile(local.PatternPath); err != nil {
			return err
		}
	}
	host := newHost(ctx, local, theme.Look{ASCII: local.ASCII, Light: lightByEnvironment()})
	defer host.jobs.Close()
	own := []tea.ProgramOption{
		tea.WithoutSignalHandler(), tea.WithFPS(theme.FrameRate), tea.WithEnvironment(theme.Environ(os.Environ())),
	}
	_, err := tea.NewProgram(host, slices.Concat(own, keyboard.Local(), options)...).Run()
	if errors.Is(err, tea.ErrProgramPanic) {
		err = errPanic
	}
	err = cmp.Or(err, context.Cause(ctx))
	return host.close(err)
}

// lightByEnvironment reads the background from COLORFGBG, for terminals that do not answer when asked.
func lightByEnvironment() bool {
	colours := os.Getenv("COLORFGBG")
	background, err := strconv.Atoi(colours[strings.LastIndexByte(colours, ';')+1:])
	return err == nil && (background == 7 || background > 8)
}
