// Package runs asks a case's questions, and keeps their answers so as to tell what is new the next time.
package runs

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"path"
	"slices"
	"time"

	"striate/internal/cases/casefile"
	"striate/internal/cases/identity"
	"striate/internal/lang/words"
)

const (
	version = 1

	// mostRuns of a question are remembered, each with the rows that went in it.
	mostRuns = 1000
)

// Run is one time that a question was asked.
type Run struct {
	Number  int       `json:"number"`
	At      time.Time `json:"at"`
	By      string    `json:"by"`
	Graph   string    `json:"graph"`   // its checksum
	Pattern string    `json:"pattern"` // as in identity.Question
	Rows    int       `json:"rows"`
	Links   int       `json:"links,omitempty"` // that its matches fold, each of which is kept as a row of its own
	New     int       `json:"new"`
	Gone    int       `json:"gone"`
	First   bool      `json:"first,omitempty"`  // there was no run with rows of this kind to compare it with
	Edited  bool      `json:"edited,omitempty"` // the question has changed since the run before
}

// String gives "12 rows: 2 new, 1 gone".
func (r Run) String() string {
	said := words.Figure(r.Rows) + " rows"
	if r.Rows == 1 {
		said = "1 row"
	}
	switch {
	case r.First && r.Edited:
		return said + "; the question now asks for other rows, so there is nothing to compare"
	case r.First:
		return said + ", the first run"
	case r.New+r.Gone == 0:
		said += ", nothing new"
	default:
		said += ": " + words.Figure(r.New) + " new, " + words.Figure(r.Gone) + " gone"
	}
	if r.Edited {
		said += "; the question was edited since the run before"
	}
	return said
}

// History is a question's runs, and every row that was in one.
// It is one file, so that a run is kept whole or not at all.
type History struct {
	Runs []Run // oldest first

	head head
	rows []row
}

type head struct {
	casefile.Versioned
	Shape   string           `json:"shape"`           // what a row is a choice of
	Links   bool             `json:"links,omitempty"` // the links that the matches fold are kept too
	Columns identity.Columns `json:"linkProperties,omitempty"`
}

// row is a row and the runs that it was in.
type row struct {
	Since int `json:"since,omitempty"`
	Gone  int `json:"gone,omitempty"` // the first run that lacked it
	identity.Row
}

// line is a run or a row.
type line struct {
	Run *Run `json:"run,omitempty"`
	row
}

func fileOf(question string) string {
	return path.Join(casefile.Runs, casefile.FileName(question)+".jsonl")
}

// Read returns a question's history, which is empty if it was never run.
func Read(folder casefile.Folder, question string) (History, error) {
	data, err := folder.ReadFile(fileOf(question))
	if errors.Is(err, fs.ErrNotExist) {
		return History{}, nil
	}
	if err != nil {
		return History{}, err
	}
	head, lines, err := casefile.DecodeLines[head, line](fileOf(question), data, version)
	h := History{head: head}
	for _, l := range lines {
		if l.Run != nil {
			h.Runs = append(h.Runs, *l.Run)
		} else {
			h.rows = append(h.rows, l.row)
		}
	}
	// A file that was cut at the end of a line would make old rows seem new.
	if last, ran := h.Last(); err == nil && (!ran || last.Rows+last.Links != len(h.present())) {
		err = casefile.Fault(fileOf(question), errors.New("some of its rows are missing; delete it to start afresh"))
	}
	if err != nil {
		return History{}, err
	}
	return h, nil
}

// Last returns the newest run, if there is one.
func (h History) Last() (Run, bool) {
	if len(h.Runs) == 0 {
		return Run{}, false
	}
	return h.Runs[len(h.Runs)-1], true
}

func (h History) present() (rows []*row) {
	for i := range h.rows {
		if h.rows[i].Gone == 0 {
			rows = append(rows, &h.rows[i])
		}
	}
	return rows
}

// Results returns each run, oldest first, with the rows that came and went in it.
func (h History) Results(question string) []Result {
	results, byNumber := make([]Result, len(h.Runs)), map[int]*Result{}
	for i, run := range h.Runs {
		results[i] = Result{Question: question, Run: run}
		if i > 0 {
			results[i].Since = h.Runs[i-1].At
		}
		if !run.First {
			byNumber[run.Number] = &results[i]
		}
	}
	for _, r := range h.rows {
		if came := byNumber[r.Since]; came != nil {
			came.New = append(came.New, r.Row)
		}
		if went := byNumber[r.Gone]; went != nil {
			went.Gone = append(went.Gone, r.Row)
		}
	}
	for i, r := range results {
		results[i].New, results[i].Gone = withoutImplied(r.New), withoutImplied(r.Gone)
	}
	return results
}

// isLink tells a link that some match folds from a row of the answer.
func isLink(r identity.Row) bool { return len(r.Entities) == 0 && len(r.Links) == 1 }

// withoutImplied leaves out the links between the entities of one of the matches, which that match stands for.
func withoutImplied(rows []identity.Row) []identity.Row {
	together := map[[2]string]bool{}
	for _, r := range rows {
		for _, a := range r.Entities {
			for _, b := range r.Entities {
				together[[2]string{a.Key(), b.Key()}] = true
			}
		}
	}
	return slices.DeleteFunc(rows, func(r identity.Row) bool {
		return isLink(r) && together[[2]string{r.Links[0].From.Key(), r.Links[0].To.Key()}]
	})
}

// Status says in a line what a question's last run found.
func Status(folder casefile.Folder, question string) string {
	h, err := Read(folder, question)
	last, ran := h.Last()
	switch {
	case err != nil:
		return err.Error()
	case !ran:
		return "not run yet"
	}
	return last.String() + " (" + casefile.When(last.At) + ")"
}

func (h History) encode() []byte {
	lines := make([]line, 0, len(h.Runs)+len(h.rows))
	for i := range h.Runs {
		lines = append(lines, line{Run: &h.Runs[i]})
	}
	for _, r := range h.rows {
		lines = append(lines, line{row: r})
	}
	return casefile.EncodeLines(h.head, lines)
}

// tidy forgets the oldest runs, and orders the rows so that those which stay keep their lines.
func (h *History) tidy() {
	h.Runs = h.Runs[max(len(h.Runs)-mostRuns, 0):]
	type sorted struct {
		text, key string
		row
	}
	var rows []sorted
	for _, r := range h.rows {
		if r.Gone == 0 || r.Gone >= h.Runs[0].Number {
			rows = append(rows, sorted{r.String(), r.EntitiesKey(), r})
		}
	}
	slices.SortFunc(rows, func(a, b sorted) int {
		return cmp.Or(cmp.Compare(a.text, b.text), cmp.Compare(a.key, b.key), a.Since-b.Since, a.Gone-b.Gone)
	})
	h.rows = h.rows[:0]
	for _, r := range rows {
		h.rows = append(h.rows, r.row)
	}
}

// Lock keeps other programs from running a case's questions until unlock is called.
func Lock(ctx context.Context, folder casefile.Folder) (unlock func(), err error) {
	return folder.Lock(ctx, "runs")
}
