// Package request lists the messages by which panes and dialogues ask the app for things.
//
// A model returns a request from its Update, or sends it through its job.Runner, and the app serves it before the
// next key. A tea.Cmd would let keys that were typed ahead overtake it.
package request

import (
	"context"
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/internal/builderapi"
	"striate/internal/cases/casefile"
	"striate/internal/sessionapi"
)

// Notice asks to show a sentence until the next key.
type Notice struct {
	Text  string
	Fault bool
}

// Failure returns the notice of an error.
func Failure(err error) Notice {
	return Notice{Text: strings.ReplaceAll(err.Error(), "\n", "; "), Fault: true}
}

// InShell tells a guest to run one of the server's commands. The server cannot know how they reached it.
func InShell(command string) Notice {
	return Notice{Text: "Run ssh -p <port> <host> " + command +
		" in your own shell, with the port and host that you connected to."}
}

// Close asks to close the dialogue that covers the panes.
type Close struct{}

// Reset asks to close every question and to offer the moves at the cursor.
type Reset struct{}

// Move asks to make one of the builder's moves.
type Move struct {
	*builderapi.Move
	Base       sessionapi.Revision // of the pattern on which it was chosen
	Confirmed  bool                // the user knows what else it removes
	KeepCursor bool                // it is no step in building, so the user stays where they are
	PivotFrom  *sessionapi.Cursor  // for a move made in the results, the place to go back to
	Notice     string              // said once it is made
	Then       tea.Msg             // asked for once it is made; may be nil
}

// Form asks to open the form of the pattern's parameters, at one of its lines.
type Form struct{ Marked int }

// UndoAnyway asks to take back a colleague's step.
type UndoAnyway struct{ Step *sessionapi.ColleagueError }

// Rename asks to name the pattern.
type Rename struct {
	Name string
	Base sessionapi.Revision
}

// Load asks to replace the pattern with an example or with earlier work.
type Load struct {
	Entry  sessionapi.Entry
	Notice string // said once it is loaded
}

// Open asks to replace the pattern with the one in a file.
type Open struct{ Path string }

// StartFrom asks to replace the pattern with a fresh one, and to leave a way back.
type StartFrom func(builderapi.Builder) (builderapi.Outcome, error)

// Save asks to write the pattern to a file or, with no path, to its own.
type Save struct {
	Path      string
	Overwrite bool
}

// Import asks to switch to another graph.
type Import struct {
	Path string
	Then tea.Msg // asked for once it is open; may be nil
}

// Reload asks to read the graph's files again, and to keep the pattern.
type Reload struct {
	Remap bool    // the user first changes how they are read
	Then  tea.Msg // served on the new graph; may be nil
}

// SaveCase asks to give the case a folder of its own.
type SaveCase struct{ Dir string }

// Keep asks to change the case, as sessionapi.Session.Keep does. Keys wait until it is done, and Esc stops it.
type Keep struct {
	Label  string // said to everyone, and logged
	Change casefile.Change
	Then   tea.Msg // served once the change is on show; may be nil
}

// Task asks for long work. Keys wait until it is done, and Esc stops it.
type Task struct {
	Doing   string // as in "Reading the case"
	Stopped string // what to say if it is; may be empty
	// Run works in the background, and may say what it is doing now. What it returns is served.
	Run func(ctx context.Context, say func(doing string)) tea.Msg
}

// Done asks to close every question, and to say what came of them.
type Done struct {
	Notice Notice
	Then   tea.Msg // served after that; may be nil
}

// ToResults asks to give the results the keys again.
type ToResults struct{}

// Copy asks to put a text on the viewer's clipboard.
type Copy struct{ What, Text string }

// Follow asks to go wherever the colleague with an ID goes.
type Follow struct{ ID int }

// Fork asks to copy the pattern into a new room, and to move there.
type Fork struct{ Room string }
