package importscreen

import (
	"striate/internal/load"
	"striate/internal/term/theme"
)

// AcceptMsg says that the graph that was reviewed is to be shown as it is.
type AcceptMsg struct{}

// Review shows what a load made, before it is accepted. It reports false if there is nothing to decide.
func Review(_ *load.Report, _ load.Options, _ *theme.Theme) (*Model, bool) { return nil, false }

// Reopen shows the mapping of the graph that is open. It reports false if that has no table to map.
func Reopen(_ *load.Report, _ load.Options, _ *theme.Theme) (*Model, bool) { return nil, false }
