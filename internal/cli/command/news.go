package command

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"striate/engine"
	"striate/internal/answer/changes"
	"striate/internal/cases/casefile"
	"striate/internal/cases/identity"
	"striate/internal/cases/notes"
	"striate/internal/cases/overlay"
	"striate/internal/cases/runs"
	"striate/internal/text/safetext"
)

// exitNews says that a refresh went well, and found rows that are new or gone.
const exitNews = 4

const newsVersion = 1

// News is how the runs of a case's questions are printed.
type News struct{ format string }

// Bind adds the flag for that.
func (n *News) Bind(cmd *cobra.Command) {
	Format(cmd, &n.format, "table", "json")
}

type newsJSON struct {
	Version   int            `json:"version"`
	Changed   bool           `json:"changed"`
	Failed    bool           `json:"failed"`
	Warnings  []string       `json:"warnings"`
	Questions []questionJSON `json:"questions"`
}

type questionJSON struct {
	Name     string    `json:"name"`
	Error    string    `json:"error,omitempty"`
	Run      runs.Run  `json:"run,omitzero"`
	Since    time.Time `json:"since,omitzero"`
	Warnings []string  `json:"warnings,omitempty"`
	New      []rowJSON `json:"new"`
	Gone     []rowJSON `json:"gone"`
}

type rowJSON struct {
	Text  string `json:"text"`
	Notes string `json:"notes,omitempty"`
	identity.Row
}

// Write prints a refresh, with the notes on its rows and what is amiss with its case.
func (n *News) Write(w io.Writer, results []runs.Result, g overlay.Graph) error {
	all := newsOf(results, g.Notes, g.Warnings())
	return n.write(w, all, func(text io.Writer) {
		for _, q := range all.Questions {
			q.write(text, q.Name)
		}
		Say(text, runs.Summary(results))
	})
}

// WritePast prints runs of one question.
func (n *News) WritePast(w io.Writer, results []runs.Result) error {
	all := newsOf(results, nil, nil)
	return n.write(w, all, func(text io.Writer) {
		for _, q := range all.Questions {
			q.write(text, casefile.When(q.Run.At)+" by "+q.Run.By)
		}
	})
}

func (n *News) write(w io.Writer, all newsJSON, asText func(io.Writer)) error {
	if n.format == "json" {
		return WriteJSON(w, all)
	}
	var text strings.Builder
	asText(&text)
	_, err := io.WriteString(w, text.String())
	return err
}

func newsOf(results []runs.Result, index *notes.Index, warnings []string) newsJSON {
	all := newsJSON{Version: newsVersion, Warnings: append([]string{}, warnings...), Questions: []questionJSON{}}
	for _, r := range results {
		rows := func(rows []identity.Row) []rowJSON {
			said := []rowJSON{}
			for _, row := range rows {
				said = append(said, rowJSON{row.String(), notes.Say(index.InRow(r.Asked(), row)), row})
			}
			return said
		}
		q := questionJSON{r.Question, "", r.Run, r.Since, r.Warnings, rows(r.New), rows(r.Gone)}
		if r.Err != nil {
			q.Error = r.Err.Error()
		}
		all.Questions = append(all.Questions, q)
		all.Changed, all.Failed = all.Changed || r.Changed(), all.Failed || r.Err != nil
	}
	return all
}

func (q questionJSON) write(w io.Writer, title string) {
	line := func(format string, args ...any) { fmt.Fprintln(w, safetext.Visible(fmt.Sprintf(format, args...))) }
	switch {
	case q.Error != "":
		line("%s: FAILED: %s", title, strings.ReplaceAll(q.Error, "\n", "; "))
	case q.Run.First:
		line("%s: %s", title, q.Run)
	default:
		line("%s: %s (since %s)", title, q.Run, casefile.When(q.Since))
	}
	for _, warning := range q.Warnings {
		line("  %s", warning)
	}
	for i, row := range slices.Concat(q.New, q.Gone) {
		change := changes.New
		if i >= len(q.New) {
			change = changes.Gone
		}
		line("  %-4s  %s", change, row.Text)
		if row.Notes != "" {
			line("        %s", row.Notes)
		}
	}
}

// NewsError gives a refresh its exit code. A failure comes before news, which the output has all the same.
func NewsError(results []runs.Result) error {
	var failures []error
	for _, r := range results {
		if r.Err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", r.Question, r.Err))
		}
	}
	if failures == nil && slices.ContainsFunc(results, runs.Result.Changed) {
		return &ExitError{Code: exitNews}
	}
	return errors.Join(failures...)
}

// Limits bound each of the questions that one command asks.
type Limits struct {
	timeout Duration
	memory  Bytes
	now     moment
}

// Bind adds the flags for them.
func (l *Limits) Bind(cmd *cobra.Command) {
	l.timeout = Duration(defaultTimeout)
	cmd.Flags().Var(&l.timeout, "timeout", "stop a question that takes longer than this; 0 for no limit")
	cmd.Flags().Var(&l.memory, "memory", "stop a question that needs more memory than this, such as 512M or 4G")
	cmd.Flags().Var(&l.now, "now", nowUsage)
}

// Work does the work of one question.
func (l *Limits) Work(ctx context.Context, work func(context.Context, engine.Options) error) error {
	ctx, cancel := l.timeout.Bound(ctx)
	defer cancel()
	return work(ctx, engine.Options{Now: l.now.Time, Memory: int64(l.memory)})
}
