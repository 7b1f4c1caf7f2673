package casework

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/internal/answer/changes"
	"striate/internal/cases/casefile"
	"striate/internal/cases/identity"
	"striate/internal/cases/notes"
	"striate/internal/cases/report"
	"striate/internal/cases/runs"
	"striate/internal/cases/sources"
	"striate/internal/files/atomicfile"
	"striate/internal/lang/words"
	"striate/internal/sessionapi"
	"striate/tui/internal/filedialog"
	"striate/tui/internal/palette"
	"striate/tui/internal/request"
)

// mostListed bounds the rows of news in one list, which is searched at every key.
const mostListed = 2000

func progress(doing string, say func(string)) func(string, int, int) {
	return func(question string, done, total int) {
		say(fmt.Sprintf("%s %d of %d: %s", doing, done+1, total, question))
	}
}

// Refresh runs every question, and lists what is new. On a server it first has the sources read again.
func (w Work) Refresh() tea.Msg {
	return request.Task{Doing: "Reading the sources", Run: func(ctx context.Context, say func(string)) tea.Msg {
		if err := w.Session.Reload(ctx); err != nil {
			return request.Failure(err)
		}
		results, err := w.Session.Ask(ctx, runs.Asking{Progress: progress("Running question", say)})
		switch {
		case err != nil:
			return request.Failure(err)
		case len(results) == 0:
			return done("The case has no questions to run. Type /keep to add one.")
		}
		w.State = w.Session.State()
		said := []string{runs.Summary(results) + "."}
		if read := w.State.Base.Catalog().Notes; len(read) > 0 { // the first says if any rows were rejected
			said[0] += " " + read[0] + "."
		}
		for _, warning := range w.State.Opened().Graph.Warnings() {
			said = append(said, "Warning: "+warning+".")
		}
		return w.news("What is new", results, said...)
	}}
}

// news lists runs, the eventful ones first, each with its rows that are new or gone.
func (w Work) news(title string, results []runs.Result, said ...string) palette.Question {
	var eventful, quiet []palette.Choice
	for _, r := range results {
		heading := w.question(r.Question, r.Run.String())
		if !r.Since.IsZero() {
			heading.Help += "; the run before was on " + casefile.When(r.Since)
		}
		if r.Err != nil {
			heading.Detail, heading.Help = "FAILED", strings.ReplaceAll(r.Err.Error(), "\n", "; ")
		} else if len(r.Warnings) > 0 {
			heading.Detail, heading.Help = heading.Detail+"; warning", strings.Join(r.Warnings, "; ")
		}
		if r.Err == nil && !r.Changed() {
			quiet = append(quiet, heading)
		} else {
			eventful = append(append(eventful, heading), w.rows(r, mostListed/len(results))...)
		}
	}
	return palette.Question{
		Title: title, Body: said, Hint: "a name", Verb: "choose", Shape: palette.WholeScreen,
		Search: palette.Among(slices.Concat(eventful, quiet)...),
	}
}

func (w Work) rows(r runs.Result, most int) (choices []palette.Choice) {
	open := w.open(r.Question)
	add := func(change string, rows []identity.Row) {
		for _, row := range rows[:min(len(rows), most)] {
			found := w.State.Verdicts.InRow(r.Asked(), row)
			c := palette.Choice{Words: fmt.Sprintf("%-4s  %s", change, row), Indent: 1, Pick: open}
			c.Help = cmp.Or(notes.Say(found), row.String())
			if len(found) > 0 && found[0].Row {
				c.Detail = string(found[0].Verdict())
			} else if len(found) > 0 {
				c.Detail = "noted"
			}
			choices = append(choices, c)
		}
		if more := len(rows) - most; more > 0 {
			choices = append(choices, palette.Choice{
				Words: fmt.Sprintf("and %s more that are %s", words.Figure(more), change), Indent: 1,
				Help: "The command striate case runs lists them all",
			})
		}
	}
	add(changes.New, r.New)
	add(changes.Gone, r.Gone)
	return choices
}

// PastRuns lists the runs in which anything changed, and each question's first and last, the newest first.
func (w Work) PastRuns() tea.Msg {
	return w.reading(func(_ context.Context, w Work) tea.Msg {
		var all []runs.Result
		for _, name := range w.State.Case.Names(casefile.Questions) {
			history, err := runs.Read(w.State.Folder, name)
			if err != nil {
				return request.Failure(err)
			}
			results := history.Results(name)
			for i, r := range slices.Backward(results) {
				if r.Changed() || r.Run.First || i == len(results)-1 {
					all = append(all, r)
				}
			}
		}
		if all == nil {
			return done("No question has been run yet. Type /keep to add one.")
		}
		slices.SortStableFunc(all, func(a, b runs.Result) int { return b.Run.At.Compare(a.Run.At) })
		var choices []palette.Choice
		for _, r := range all {
			when := casefile.When(r.Run.At)
			choices = append(choices, palette.Choice{
				Words: when + "  " + r.Question, Detail: r.Run.String(), Help: "Run by " + r.Run.By,
				Pick: request.Task{Run: func(context.Context, func(string)) tea.Msg {
					return w.news("The run of "+when, []runs.Result{r}, "Run by "+r.Run.By+".")
				}},
			})
		}
		return palette.Question{
			Title: "Past runs", Hint: "a question or a date", Verb: "see", Shape: palette.WholeScreen,
			Search: palette.Among(choices...),
		}
	})
}

// Report asks where to write the case's report.
func (w Work) Report() tea.Msg {
	viewer := w.Session.Viewer()
	if !viewer.Files {
		return request.InShell("report " + viewer.Room + " > report.html")
	}
	name := cmp.Or(Name(viewer, w.State), w.State.Source.Catalog().Name)
	target := filedialog.Target{Title: "Write the report to", Verb: "write", Name: name + " report", Suffix: ".html"}
	return target.Ask(func(path string) tea.Msg {
		if filedialog.Exists(path) {
			return filedialog.ConfirmOverwrite(&sessionapi.OverwriteError{Path: path}, w.writeReport(name, path))
		}
		return w.writeReport(name, path)
	})
}

func (w Work) writeReport(name, path string) tea.Msg {
	return request.Task{Doing: "Making the report", Run: func(ctx context.Context, say func(string)) tea.Msg {
		var made report.Report
		err := atomicfile.Write(path, 0o666, func(file io.Writer) error {
			err := w.Session.Reread(ctx)
			if err == nil {
				made, err = report.Make(ctx, w.Session.State().Opened(), report.Options{
					Name: name, By: w.Session.Viewer().Author(), Rows: report.DefaultRows,
					Work: w.Session.Work, Progress: progress("Reporting on question", say),
				})
			}
			if err == nil {
				_, err = file.Write(made.HTML)
			}
			return err
		})
		state := w.Session.State()
		switch wrote := "Wrote the report to " + filedialog.Short(path); {
		case errors.Is(err, sources.ErrChanged): // which another path would not mend
			return doneBut(fmt.Errorf("no report was written: %w", err))
		case err != nil:
			return request.Failure(fmt.Errorf("no report was written: %w", err))
		case made.Failures != nil:
			return doneBut(fmt.Errorf("%s, without an answer to %w", wrote, made.Failures))
		case state.Unsaved && state.Case.Get(casefile.Questions, state.Pattern.Name) != nil:
			return doneBut(fmt.Errorf("%s, without your changes to %s: /keep it, and write the report again",
				wrote, state.Pattern.Name))
		default:
			return done(wrote)
		}
	}}
}
