package sessionapi

import (
	"errors"
	"fmt"
)

// Refusals that the app may want to tell apart.
var (
	ErrReadOnly      = errors.New("your key is read-only: you can look, but not change anything")
	ErrNoFiles       = errors.New("files on the server cannot be named from here; a room saves itself")
	ErrNoPath        = errors.New("this pattern has no file yet")
	ErrNothingToUndo = errors.New("nothing to undo")
	ErrNothingToRedo = errors.New("nothing to redo")
	ErrNotesChanged  = errors.New("a colleague changed the notes while you were writing")
	ErrClosed        = errors.New("the session has ended")
)

// ColleagueError says that Undo would take back someone else's step.
type ColleagueError struct {
	Step     Step
	Revision Revision // of the pattern when the question was asked
}

func (e *ColleagueError) Error() string {
	return fmt.Sprintf("the last step is %s's: %s", e.Step.Author, e.Step.Label)
}

// OverwriteError says that Save would replace a file that holds something else.
type OverwriteError struct {
	Path    string
	Changed bool // it is this session's file, changed by someone else
}

func (e *OverwriteError) Error() string {
	if e.Changed {
		return e.Path + " was changed by someone else"
	}
	return e.Path + " already exists"
}
