package exportdialog

import (
	"context"
	"fmt"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/load/extract"
	"striate/internal/sessionapi"
	"striate/tui/internal/editor"
	"striate/tui/internal/filedialog"
	"striate/tui/internal/palette"
	"striate/tui/internal/request"
)

// PieceMsg asks for the answer, and what is near it, to be saved as a snapshot.
type PieceMsg struct {
	steps     int
	path      string
	overwrite bool
}

var pieceSizes = []string{"the answer alone", "all within 1 step", "all within 2 steps", "all within 3 steps"}

// AskPiece returns the question of how much to take, or the notice of why there is nothing to ask.
func AskPiece(e *editor.Editor) tea.Msg {
	if !e.Runnable() {
		return request.Notice{Text: "Build a pattern first: its answer says which piece to take."}
	}
	var choices []palette.Choice
	for steps, words := range pieceSizes {
		help := "Every entity that near to the answer, and every link between two of them"
		if steps == 0 {
			help = "The entities and links that matched"
		}
		target := filedialog.Target{Title: "Save the snapshot as", Verb: "write", Name: e.Name(), Suffix: ".striate"}
		where := target.Ask(func(path string) tea.Msg { return PieceMsg{steps: steps, path: path} })
		choices = append(choices, palette.Choice{Words: words, Help: help, Pick: where})
	}
	return palette.Question{Title: "Save as a snapshot", Hint: "how much", Verb: "choose",
		Search: palette.Among(choices...)}
}

// WritePiece returns the task of saving a snapshot, or a question if the file exists.
func WritePiece(file PieceMsg, e *editor.Editor) tea.Msg {
	if !file.overwrite && filedialog.Exists(file.path) {
		file.overwrite = true
		return filedialog.ConfirmOverwrite(&sessionapi.OverwriteError{Path: file.path}, file)
	}
	session, state := e.Session, e.State
	run := func(ctx context.Context, _ func(string)) tea.Msg {
		piece, err := file.write(ctx, session, state)
		if err != nil {
			return request.Failure(fmt.Errorf("not saved: %w", err))
		}
		again := request.Load{Entry: sessionapi.Entry{Pattern: state.Pattern}}
		return request.Done{Then: palette.Question{
			Title: "Open it now?", Verb: "choose", Shape: palette.FullWidth,
			Body: []string{fmt.Sprintf("Wrote %s to %s.", piece, filedialog.Short(file.path))},
			Search: palette.Among(
				palette.Choice{Words: "no, stay on the whole graph", Pick: palette.Back{}},
				palette.Choice{Words: "yes, open the piece", Pick: request.Import{Path: file.path, Then: again}},
			),
		}}
	}
	return request.Task{Doing: "Exporting", Stopped: nothingWritten, Run: run}
}

func (file PieceMsg) write(
	ctx context.Context, session sessionapi.Session, state sessionapi.State,
) (piece *extract.Piece, err error) {
	answer, err := session.Match(ctx, state)
	if err != nil {
		return nil, err
	}
	err = session.Work(ctx, func(ctx context.Context, options engine.Options) error {
		piece, err = extract.Take(ctx, answer,
			extract.Options{Steps: file.steps, Limit: extract.DefaultLimit, Match: options})
		if err != nil {
			return err
		}
		return piece.Save(ctx, file.path)
	})
	return piece, err
}
