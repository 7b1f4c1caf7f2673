//go:build !unix

package keyboard

import (
	tea "charm.land/bubbletea/v2"
)

// Local returns no options: the console of Windows hands over whole keys, and not bytes.
func Local() []tea.ProgramOption { return nil }
