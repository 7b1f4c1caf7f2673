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

	"striate/internal/term/keyboard"
	"striate/internal/term/theme"
	"striate/internal/tuiapi"
	"striate/pattern"
)

var errPanic = errors.New("the app stopped on a fault of its own, shown above; " +
	"your work is kept, and is offered when you start it again")

func init() { tuiapi.Run = run }

func run(ctx context.Context, local tuiapi.Local, options ...tea.ProgramOption) error {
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
