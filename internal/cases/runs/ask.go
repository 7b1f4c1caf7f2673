package runs

import (
	"context"
	"fmt"
	"strings"
	"time"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/cases/casefile"
	"striate/internal/cases/identity"
	"striate/internal/cases/overlay"
	"striate/internal/cases/questions"
	"striate/internal/lang/words"
)

// MaxRows is the most rows of an answer that are kept. Part of an answer cannot be compared, so a larger one fails.
const MaxRows = 100_000

// Result is what came of asking one question.
type Result struct {
	Question  string
	Run       Run
	Since     time.Time // of the run before; zero if there was none
	New, Gone []identity.Row
	Warnings  []string
	Err       error // if so, the rest is empty and the question's history stays as it was

	file []byte
}

// Changed reports whether a row is new or gone.
func (r Result) Changed() bool { return len(r.New)+len(r.Gone) > 0 }

// Asked returns the question as it was in this run.
func (r Result) Asked() identity.Question {
	return identity.Question{Name: r.Question, Pattern: r.Run.Pattern}
}

// Asker asks the questions of one case.
type Asker struct {
	Folder casefile.Folder
	Graph  overlay.Graph
	By     string
	// Work runs each use of the engine within its limits.
	Work func(context.Context, func(context.Context, engine.Options) error) error
}

// ask runs a question and compares its answer with the last. It writes nothing.
func (a Asker) ask(ctx context.Context, question string) Result {
	result := Result{Question: question}
	err := a.Work(ctx, func(ctx context.Context, options engine.Options) error {
		return a.compare(ctx, options, &result)
	})
	if err != nil {
		return Result{Question: question, Err: err}
	}
	return result
}

func (a Asker) compare(ctx context.Context, options engine.Options, result *Result) error {
	source := a.Graph.Source
	h, err := Read(a.Folder, result.Question)
	if err != nil {
		return err
	}
	answer, err := Match(ctx, a.Graph, result.Question, options)
	if err != nil {
		return err
	}
	now, err := read(ctx, answer)
	if err != nil {
		return err
	}
	last, ran := h.Last()
	run := Run{
		Number: last.Number + 1, At: time.Now().UTC().Truncate(time.Second), By: a.By,
		Pattern: identity.OfQuestion(answer.Pattern()).Pattern, Rows: len(now.rows), Links: len(now.links),
	}
	run.First, run.Edited = h.head.Shape != now.Shape, ran && last.Pattern != run.Pattern
	run.Graph, err = source.Checksum(ctx)
	if err == nil && len(a.Graph.Files.Names(casefile.Decisions)) > 0 {
		err = h.follow(ctx, source)
	}
	if err != nil {
		return err
	}
	h.add(run, now.head, append(now.rows, now.links...))
	*result = h.Results(result.Question)[len(h.Runs)-1]
	result.Run.New, result.Run.Gone = len(result.New), len(result.Gone)
	h.Runs[len(h.Runs)-1] = result.Run
	result.Warnings, result.file = now.warnings, h.encode()
	return casefile.CheckSize(fileOf(result.Question), result.file)
}

// Match answers one of a case's questions.
func Match(ctx context.Context, g overlay.Graph, question string, options engine.Options) (engine.Answer, error) {
	file, err := questions.Get(g.Files, question)
	if err != nil {
		return nil, err
	}
	checked := engine.Check(ctx, g.Source, file.Pattern)
	if err := checked.Err(); err != nil {
		return nil, err
	}
	return g.Source.Match(ctx, checked, options)
}

// reading is an answer as a history keeps it.
type reading struct {
	head
	rows, links []identity.Row
	warnings    []string
}

func read(ctx context.Context, answer engine.Answer) (reading, error) {
	listing := sheet.Lead(answer)
	rows, more, err := rowsOf(ctx, answer, listing)
	if more {
		const tooMany = "the answer has more than the %s rows that a case keeps; narrow the question"
		return reading{}, &engine.LimitError{Reason: fmt.Sprintf(tooMany, words.Figure(MaxRows))}
	}
	r := reading{rows: rows, warnings: answer.Pattern().Warnings()}
	r.Version, r.Shape = version, shapeOf(answer, listing)
	// One more payment between the same two parties makes no new match, but it is news.
	if err == nil && listing == engine.Matches && len(answer.Reported().Links) > 0 {
		r.links, more, err = rowsOf(ctx, answer, engine.Relationships)
		r.Links = !more
	}
	if more {
		const tooMany = "warning: its matches have more than %s links, so only the matches are compared"
		r.links, r.warnings = nil, append(r.warnings, fmt.Sprintf(tooMany, words.Figure(MaxRows)))
	}
	if listing == engine.Assignments || r.Links {
		r.Columns = identity.ColumnsOf(answer.Source().Catalog().Schema)
	}
	return r, err
}

func rowsOf(
	ctx context.Context, answer engine.Answer, listing engine.Listing,
) (rows []identity.Row, more bool, err error) {
	more, err = sheet.Each(ctx, answer, identity.View(listing), MaxRows, func(row *engine.Row) error {
		rows = append(rows, identity.OfRow(answer, listing, row))
		return nil
	})
	return rows, more, err
}

func shapeOf(answer engine.Answer, listing engine.Listing) string {
	tags := strings.Join(answer.Reported().Tags, " ")
	switch listing {
	case engine.Totals:
		return "totals"
	case engine.Assignments:
		return "links of " + tags
	}
	return "matches of " + tags
}

// follow makes the last run's rows of the entities that theirs were merged into, so that a merge is not news.
func (h *History) follow(ctx context.Context, source engine.Source) error {
	var rows []*identity.Row
	for _, r := range h.present() {
		rows = append(rows, &r.Row)
	}
	return identity.FollowRows(ctx, source, rows)
}

// add pairs the rows of a run with those of the last. They are counted, since links without ids can be all alike.
func (h *History) add(run Run, now head, rows []identity.Row) {
	shared, unpaired := now.Columns.Shared(h.head.Columns), map[string][]*row{}
	for _, r := range h.present() {
		r.Gone = run.Number
		if isLink(r.Row) && !now.Links && !run.First {
			r.Gone = forgotten
		} else if key := r.Key(shared); !run.First {
			unpaired[key] = append(unpaired[key], r)
		}
	}
	var added []row
	for _, r := range rows {
		key := r.Key(shared)
		old := unpaired[key]
		if isLink(r) && !h.head.Links { // it cannot be told since when
			added = append(added, row{Row: r})
			continue
		}
		if len(old) == 0 {
			added = append(added, row{Since: run.Number, Row: r})
			continue
		}
		old[0].Gone, old[0].Row, unpaired[key] = 0, r, old[1:]
		if len(r.Links) == 0 && !r.HasUnknown() {
			for _, merged := range old[1:] { // two matches that a merge has made one
				merged.Gone = forgotten
			}
		}
	}
	h.head, h.Runs, h.rows = now, append(h.Runs, run), append(h.rows, added...)
	h.tidy()
}

// forgotten is before the first run, so that tidy drops the row.
const forgotten = -1
