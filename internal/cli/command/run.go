package command

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/charmbracelet/x/term"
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

	answerHelp = "an item for each choice of entities, one for everything matched,\n" +
		"or one for each choice of entities and links"
)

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
	Choice(cmd, &r.answer, "answer", answerHelp, byEntities, union, byLinks)
	r.choseAnswer = func() bool { return flags.Changed("answer") }
	Choice(cmd, &r.format, "format", "the form of the output", render.Formats()...)
	r.look.Bind(cmd)
	flags.Var(&r.width, "width", "the columns that a chart should fit (default: the terminal's)")
	flags.BoolVar(&r.origins, "origins", false, "add columns for the file and line that each entity and link came from")
	flags.BoolVar(&r.count, "count", false, "print only the number of items in the whole answer")
	flags.Var(&r.limit, "limit", "print at most this many items, and say if there are more")
	flags.Var(&r.timeout, "timeout", "stop a match that takes longer than this; 0 for no limit")
	flags.Var(&r.now, "now", nowUsage)
	flags.BoolVar(&r.explain, "explain", false, "print the plan to stderr, with the rows and time of each step")
}

// Answer matches a pattern and writes its answer to stdout, and all else to stderr.
func (r *Run) Answer(ctx context.Context, source engine.Source, p pattern.Pattern, stdout, stderr io.Writer) error {
	if file, ok := stdout.(*os.File); ok && r.format == "xlsx" && !r.count && term.IsTerminal(file.Fd()) {
		return errors.New("a workbook cannot be shown in a terminal: send it to a file with > results.xlsx")
	}
	if r.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Duration(r.timeout))
		defer cancel()
	}
	checked := engine.Check(ctx, source, p)
	if err := checked.Err(); err != nil {
		return err
	}
	for _, warning := range checked.Warnings() {
		Say(stderr, warning)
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
	if r.count {
		count, err := r.countOf(ctx, answer)
		if err == nil {
			_, err = fmt.Fprintln(stdout, count)
		}
		return err
	}
	if r.origins && !answer.Source().Catalog().Origins {
		Say(stderr, "warning: this graph does not know where its entities and links were read from")
	}
	options := render.ExportOptions{
		Format: r.format, Listing: r.listing(), Union: r.answer == union, Limit: int64(r.limit), Origins: r.origins,
	}
	// The other formats are read by programs, to which the form of the answer must not depend on the pattern.
	if r.format == "table" && !r.choseAnswer() && sheet.IsAboutLinks(answer) {
		options.Listing = engine.Assignments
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
	return err
}

func (r *Run) sayTruncated(stderr io.Writer) {
	Say(stderr, fmt.Sprintf("truncated by --limit %d: the answer has more", r.limit))
}

func (r *Run) listing() engine.Listing {
	if r.answer == byLinks {
		return engine.Assignments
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
