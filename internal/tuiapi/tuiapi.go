// Package tuiapi lets the command run the app on the user's own files, which package tui does not promise to other
// modules.
package tuiapi

import (
	"context"

	tea "charm.land/bubbletea/v2"

	"striate/internal/cases/sources"
	"striate/sessions"
)

// Local says what the app opens on the user's own machine.
type Local struct {
	Graph       sources.Sources
	PatternPath string // may be empty
	ASCII       bool
	StateDir    string
	Limits      sessions.Limits
}

// Run loads the graph, asking what the importer cannot infer, and shows the app until the user quits.
// If ctx ends or the app panics, the terminal is restored and the work is kept to be resumed, and Run says why.
// Package tui sets it, so a caller imports that too.
var Run func(ctx context.Context, local Local, options ...tea.ProgramOption) error
