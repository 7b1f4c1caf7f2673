package command

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/cases/notes"
	"striate/internal/cases/overlay"
	"striate/internal/engineapi"
	"striate/pattern"
	"striate/render"
)

const (
	defaultTimeout = 10 * time.Minute
	nowUsage       = "the time that now stands for in expressions (default: the present)"
)

// The forms of an answer.
const (
	byEntities = "entities"
	union      = "union"
	byLinks    = "all"
	totals     = "totals"

	answerHelp = "an item is a choice of entities, everything matched, or a choice of entities and links"
)

// totalsFormats leaves out JSON, which has the totals in any case, and the formats that hold a graph.
var totalsFormats = []string{"table", "csv", "csv-bom", "xlsx", "html"}

// Run is the choices about one run of a pattern.
type Run struct {
	Memory  Bytes  // Bind makes no flag for it, since on a server it is not the guest's to choose
	Notes   string // the pattern's, for a report
	Columns int    // of a guest's terminal, which stdout cannot tell

	Verdicts *notes.Index   // the case's, for a column of their own
	Old      *overlay.Graph // if set, only the rows are written that one of the two graphs lacks

	answer                  string
	format                  string
	count, explain, origins bool
	choseAnswer             func() bool
	look                    Look
	width                   Count
	limit                   Count
	timeout                 Duration
	now                     moment
}

// Bind adds a run's flags to a command.
func (r *Run) Bind(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	r.timeout = Duration(defaultTimeout)
	Choice(cmd, &r.answer, "answer", answerHelp+", or a group of a count or a sum",
		byEntities, union, byLinks, totals)
	r.choseAnswer = func() bool { return flags.Changed("answer") }
	Format(cmd, &r.format, render.Formats()...)
	r.look.Bind(cmd)
	flags.Var(&r.width, "width", "the columns that a chart should fit (default: the terminal's)")
	flags.BoolVar(&r.origins, "origins", false, "add columns for the file and line that each entity and link came from")
	flags.BoolVar(&r.count, "count", false, "print only the number of items in the whole answer")
	flags.Var(&r.limit, "limit", "print at most this many items, and say if there are more")
	flags.Var(&r.timeout, "timeout", "stop a match that takes longer than this; 0 for no limit")
	flags.Var(&r.now, "now", nowUsage)
	flags.BoolVar(&r.explain, "explain", false, "print the plan to stderr, with the rows and time of each step")
}

// Check returns a pattern's errors or, if it has none, prints its warnings.
func Check(ctx context.Context, source engine.Source, p pattern.Pattern, stderr io.Writer) (pattern.Checked, error) {
	checked := engine.Check(ctx, source, p)
	if err := checked.Err(); err != nil {
		return checked, err
	}
	for _, warning := range checked.Warnings() {
		Say(stderr, warning)
	}
	return checked, nil
}

// Answer matches a pattern and writes its answer to stdout, and all else to stderr.
func (r *Run) Answer(ctx context.Context, source engine.Source, p pattern.Pattern, stdout, stderr io.Writer) error {
	if r.answer == totals && !r.count && !slices.Contains(totalsFormats, r.format) {
		return Usagef("--answer totals needs one of the formats %s", strings.Join(totalsFormats, ", "))
	}
	if r.format == "xlsx" && !r.count && IsTerminal(stdout) {
		return errors.New("a workbook cannot be shown in a terminal: send it to a file with > results.xlsx")
	}
	ctx, cancel := r.timeout.Bound(ctx)
	defer cancel()
	checked, err := Check(ctx, source, p, stderr)
	if err != nil {
		return err
	}
	options := engine.Options{Now: r.now.Time, Memory: int64(r.Memory)}
	if r.Old != nil { // it is the same moment for both
		options.Now = cmp.Or(options.Now, time.Now())
	}
	progress := new(engineapi.Progress)
	ctx = progress.Watch(ctx)
	stderr, stopWatching := warnIfSlow(progress, stderr)
	defer stopWatching()
	result, err := source.Match(ctx, checked, options)
	if err == nil {
		if noted := r.Verdicts.Annotate(result); r.Old != nil {
			err = r.writeChanges(ctx, noted, options, stdout, stderr)
		} else {
			err = r.write(ctx, noted, stdout, stderr)
		}
		if r.explain {
			Say(stderr, result.Explain())
		}
	}
	if _, named := errors.AsType[*engine.LimitError](err); !named && errors.Is(err, context.DeadlineExceeded) {
		return &ExitError{exitLimit, "the run stopped at its time limit"}
	}
	return err
}

func (r *Run) write(ctx context.Context, answer engine.Answer, stdout, stderr io.Writer) error {
	if r.answer == totals && !sheet.HasTotals(answer) {
		return errors.New("--answer totals: the pattern has no count or sum")
	}
	if r.count {
		count, err := r.countOf(ctx, answer)
		if err == nil {
			_, err = fmt.Fprintln(stdout, count)
		}
		return err
	}
	if r.origins && !answer.Source().Catalog().Origins {
		Warn(stderr, "this graph does not know where its entities and links were read from")
	}
	options := render.ExportOptions{
		Format: r.format, Listing: r.listing(), Union: r.answer == union, Limit: int64(r.limit), Origins: r.origins,
	}
	// The other formats are read by programs, to which the form of the answer must not depend on the pattern.
	isForPeople := r.format == "table" && !r.choseAnswer()
	if isForPeople && sheet.IsAboutLinks(answer) {
		options.Listing = engine.Assignments
	}
	if isForPeople || r.answer == totals {
		order := sheet.Query{}.InFirstOrder(answer, options.Listing)
		options.Sort, options.Descending = order.Sort, order.Descending
	}
	options.Notes = r.Notes
	if r.format == "chart" {
		options.Width, options.ASCII = cmp.Or(int(r.width), r.Columns, TerminalWidth(stdout)), r.look.ASCII
		stdout, options.Theme = r.look.Colours(stdout)
	}
	_, more, err := render.Export(ctx, stdout, answer, options)
	if err == nil && more {
		r.sayTruncated(stderr)
	}
	if err == nil && isForPeople && len(answer.Reported().Tags) > 0 && sheet.Lead(answer) == engine.Totals {
		Say(stderr, "these rows are the matches; --answer totals prints each total once, the largest first")
	}
	return err
}

func (r *Run) sayTruncated(stderr io.Writer) {
	Say(stderr, fmt.Sprintf("truncated by --limit %d: the answer has more", r.limit))
}

func (r *Run) listing() engine.Listing {
	switch r.answer {
	case byLinks:
		return engine.Assignments
	case totals:
		return engine.Totals
	}
	return engine.Matches
}

// countOf counts a union as one item, or none.
func (r *Run) countOf(ctx context.Context, answer engine.Answer) (int64, error) {
	if r.answer != union {
		return sheet.Count(ctx, answer, r.listing())
	}
	if empty, err := answer.Empty(ctx); empty || err != nil {
		return 0, err
	}
	return 1, nil
}
