package runs

import (
	"context"
	"fmt"
	"os"
	"strings"

	"striate/internal/cases/casefile"
	"striate/internal/cases/measures"
	"striate/internal/lang/words"
)

// Asking says how a case's questions are asked. Its zero value asks them all in silence.
type Asking struct {
	// First names the one question to ask, and that only if it was never run. It gives a refresh a run to compare with.
	First string
	// Progress is told of each question as it is begun.
	Progress func(question string, done, total int)
	// Tell is given the results before they are kept, so that they are news again if it fails or is killed.
	Tell func([]Result) error
}

// AskAll asks the questions and keeps their runs. One that fails does not stop the others, and says so in its Result.
// The caller holds the lock.
func (a Asker) AskAll(ctx context.Context, how Asking) (results []Result, _ error) {
	names := a.Graph.Files.Names(casefile.Questions)
	for i, name := range names {
		if how.First != "" && (name != how.First || wasRun(a.Folder, name)) {
			continue
		}
		if how.Progress != nil {
			how.Progress(name, i, len(names))
		}
		results = append(results, a.ask(ctx, name))
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	if how.Tell != nil {
		if err := how.Tell(results); err != nil {
			return nil, err
		}
	}
	for _, r := range results {
		if r.Err != nil {
			continue
		}
		if err := a.Folder.WriteFile(fileOf(r.Question), r.file); err != nil {
			return nil, err
		}
	}
	if len(a.Graph.Files.Names(casefile.Measures)) > 0 { // those that were taken again need not be at every opening
		if _, err := a.Folder.Update(ctx, measures.Renew(ctx, a.Graph.Source)); err != nil {
			return nil, err
		}
	}
	return results, nil
}

func wasRun(folder casefile.Folder, question string) bool {
	_, err := os.Stat(folder.Path(fileOf(question)))
	return err == nil
}

// Summary gives "3 questions: 2 new, 1 gone".
func Summary(results []Result) string {
	var added, gone, failed, first int
	for _, r := range results {
		added, gone = added+len(r.New), gone+len(r.Gone)
		if r.Err != nil {
			failed++
		} else if r.Run.First {
			first++
		}
	}
	var parts []string
	if added+gone > 0 {
		parts = append(parts, words.Figure(added)+" new", words.Figure(gone)+" gone")
	} else if failed+first < len(results) {
		parts = append(parts, "nothing new")
	}
	if first > 0 {
		parts = append(parts, fmt.Sprint(first, " run for the first time"))
	}
	if failed > 0 {
		parts = append(parts, fmt.Sprint(failed, " FAILED"))
	}
	switch len(results) {
	case 0:
		return "the case has no questions"
	case 1:
		return "1 question: " + strings.Join(parts, ", ")
	}
	return fmt.Sprintf("%d questions: %s", len(results), strings.Join(parts, ", "))
}
